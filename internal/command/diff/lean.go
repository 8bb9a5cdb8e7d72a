package diff

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/report"
)

// Functions are decided side by side, each in the hope that the other changed ones are identical, so that it need not
// look into them. A proof says which of them it leaned on. It is asked for again if one turns out otherwise.

// accounts tell a question which changed declarations it may take for unchanged, and which unedited ones it may not.
type accounts struct{ accounted, differing map[string]bool }

func (r *run) accounts() accounts {
	a := accounts{map[string]bool{}, map[string]bool{}}
	for _, name := range r.outline.Harmless {
		a.accounted[name] = true
	}
	for _, f := range r.functions {
		if t := r.tasks[f]; t != nil && t.Changed() && t.isComparable() && t.Pre == "" && r.mayBeIdentical(t) {
			a.accounted[f.Name] = true
		} else if f.Changed() && f.InBoth() {
			a.differing[f.Name] = true
		}
	}
	return a
}

func (r *run) mayBeIdentical(t *task) bool {
	if t.row == nil || t.differs {
		return !r.finished[t] && !t.differs
	}
	return t.row.Verdict == Proved && t.row.Proof.Identical && t.row.Proof.Termination != report.NotTogether && !isSampled(t.row)
}

// leanedOn lists the changed functions that a proof took to be identical.
func (r *run) leanedOn(row *Row) []*task {
	if row == nil || row.Verdict != Proved || len(row.Proof.LeansOn) == 0 {
		return nil
	}
	return slices.DeleteFunc(r.all(), func(t *task) bool { return !t.isComparable() || !slices.Contains(row.Proof.LeansOn, t.Name) })
}

// fallen lists the tasks whose proofs leaned on a function that is not identical.
func (r *run) fallen() []*task {
	for _, t := range r.all() {
		t.differs = !r.mayBeIdentical(t)
	}
	fallen := slices.DeleteFunc(r.all(), func(t *task) bool {
		return !slices.ContainsFunc(r.leanedOn(t.row), func(other *task) bool { return other.differs })
	})
	for _, t := range fallen {
		t.willDo = !t.Observant && !slices.ContainsFunc(r.leanedOn(t.row), func(other *task) bool { return other.row == nil || other.row.Verdict != Proved })
	}
	for _, t := range fallen {
		t.hopeful, t.row = t.row, nil
		delete(r.finished, t)
	}
	return fallen
}

// isBrief reports whether a task is worth only a brief try: it is a probe, or its earlier proof will do.
func (t *task) isBrief() bool { return t.probe || t.willDo }

// review goes over the verdicts once all are in, and withdraws each proof that rests on something which is not proved.
func (r *run) review() {
	tasks := r.all()
	for _, t := range tasks {
		if t.hopeful != nil && (t.row == nil || t.row.Verdict == Unknown) && !t.Observant && !t.probe {
			t.row = t.hopeful
		}
	}
	r.reviewCaveats()
	for again := true; again; {
		again = false
		for _, t := range tasks {
			if t.row == nil || t.row.Verdict != Proved {
				continue
			}
			if unproved := r.unprovedUnder(t); unproved != nil {
				t.withdrawFor(unproved)
				again = true
			}
		}
	}
	for _, t := range tasks {
		if t.row != nil && t.row == t.hopeful {
			t.row.Assumptions = append(t.row.Assumptions, fmt.Sprintf("it cannot tell apart the versions of %s, which behave alike", listed(t.row.Proof.LeansOn)))
		}
	}
}

// unprovedUnder names the changed functions that are not proved and that t may come to, other than by a call that its proof looked into.
func (r *run) unprovedUnder(t *task) (names []string) {
	leanedOn := r.leanedOn(t.row)
	for _, other := range r.all() {
		hasCode := other.isComparable() || other.Kind == outline.StartUp && other.Doubt != ""
		if other == t || !other.Changed() || !hasCode || other.row != nil && other.row.Verdict == Proved {
			continue
		}
		isUnsettled := other.row != nil || !r.finished[other]
		isOpen := isUnsettled && !r.isHidden(other.function) && (!other.Resigned || holds(other.IsDispatched))
		if slices.Contains(leanedOn, other) || isOpen && (r.outline.MayDispatch(t.Item, other.Item) || t.mayCallBack(other)) {
			names = append(names, other.Name)
		}
	}
	return names
}

func (t *task) withdrawFor(unproved []string) {
	verb := "is"
	if len(unproved) > 1 {
		verb = "are"
	}
	t.withdraw(fmt.Sprintf("alike if %s %s", listed(unproved), verb), "settle "+unproved[0]+" first", readTheChange)
	t.row.Doubt.AlikeIf = unproved
	t.row.Doubt.Covered = []string{"its own edit is proved harmless, but it may come to other code that has changed, as through an interface or a function value"}
}

// withdraw makes a verdict unknown. A counterexample is kept as a suspect.
func (t *task) withdraw(reason string, try ...string) {
	before := t.row
	t.row = t.doubtRow(reason, try...)
	t.row.Sides, t.row.Seconds, t.row.Phases, t.row.Doubt.Suspect = before.Sides, before.Seconds, before.Phases, before.Counterexample
}

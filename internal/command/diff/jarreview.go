package diff

import (
	"context"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm"
)

// A jarReview withdraws the verdicts that rest on two versions of a class being one class, where they are not.
type jarReview struct {
	old, new *jar
	change   *Change
}

// objection says why a function is not worth asking about, or is empty. For Go code j is nil.
func (j *jarReview) objection(ctx context.Context, f *function) string {
	if j == nil {
		return ""
	}
	caveats, err := jvm.CaveatsOf(ctx, j.old.methods[f.name], j.new.methods[f.name])
	if err != nil {
		return err.Error()
	}
	return caveats.Incomparable
}

// review goes over the verdicts once all are in.
func (j *jarReview) review(ctx context.Context, tasks []*task) {
	overrides, proved := map[*task][]string{}, map[*function]bool{}
	for _, t := range tasks {
		if t.row == nil || t.row.Verdict != Proved && t.row.Verdict != Refuted {
			continue
		}
		switch caveats, err := jvm.CaveatsOf(ctx, j.old.methods[t.name], j.new.methods[t.name]); {
		case err != nil:
			t.withdraw(err.Error(), readTheChange)
		case t.row.Verdict == Refuted && caveats.Counterexample != "":
			t.withdraw(caveats.Counterexample, readTheChange)
		case t.row.Verdict == Proved:
			overrides[t], proved[t.function] = caveats.Overrides, true
		}
	}
	for again := true; again; {
		again = false
		for _, t := range tasks {
			if !proved[t.function] {
				continue
			}
			if changed := j.unprovedUnder(overrides[t], proved); changed != nil {
				t.withdraw(fmt.Sprintf("code that is not modelled may call back into %s, which changed and is not proved alike", changed.name),
					"settle that function first", readTheChange)
				proved[t.function], again = false, true
			}
		}
	}
}

const readTheChange = "read the change, and pass over it with -skip if it is meant"

// unprovedUnder returns a function that changed, is not proved, and is named or is reached from one that is, or nil.
func (j *jarReview) unprovedUnder(named []string, proved map[*function]bool) *function {
	caller := &function{}
	for _, f := range j.change.functions {
		if _, found := slices.BinarySearch(named, f.name); found {
			caller.uses = append(caller.uses, f)
		}
	}
	decided := func(f *function) bool { return f.changed() || proved[f] }
	for _, f := range caller.nearest(func(g *function) []*function { return g.uses }, decided) {
		if !proved[f] {
			return f
		}
	}
	return nil
}

// withdraw makes a verdict unknown. A counterexample is kept as a suspect.
func (t *task) withdraw(reason string, try ...string) {
	before := t.row
	t.row = t.doubtRow(reason, "")
	t.row.Sides, t.row.Seconds = before.Sides, before.Seconds
	t.row.Doubt.Try, t.row.Doubt.Suspect = try, before.Counterexample
}

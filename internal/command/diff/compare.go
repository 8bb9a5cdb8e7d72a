package diff

import (
	"cmp"
	"context"
	"errors"
	"go/types"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/report"
)

const (
	readTheChange   = "read the change, and pass over it with -skip if it is meant"
	skipIfResigned  = "pass over it with -skip if the new signature is meant"
	helperAtStartUp = "it runs at start-up and uses code that differs, and was not proved to do what it did"
)

// settleByOutline reports whether a task needs no question asked, and if so gives it any row that it has.
func (r *run) settleByOutline(t *task) bool {
	switch isTable := t.Kind == outline.StartUp && t.Doubt == "" && t.after == nil; {
	case isTable && (t.New != nil || t.Internal || t.Unlisted || r.classes != nil), !t.InBoth() && t.Unlisted && t.Doubt == "":
	case r.skips(t.function):
		t.row = t.plainRow(skipped)
	case (t.Doubt != "" || t.after != nil) && holds(t.CanRestate):
		return false
	case t.Doubt != "":
		t.row = t.doubtRow(t.Doubt, readTheChange)
	case t.Old == nil:
		t.row = t.plainRow(Added)
	case t.New == nil:
		t.row = t.plainRow(Removed)
	case t.Kind != outline.Function && t.after != nil:
		t.row = t.doubtRow(helperAtStartUp, readTheChange)
	case t.Resigned && (t.Internal || r.isHidden(t.function)):
		t.row = t.plainRow(replaced)
	case t.Resigned:
		t.row = t.doubtRow("its signature changed", skipIfResigned)
	case t.Changed() || t.after != nil:
		return false
	}
	r.report(t, true)
	return true
}

// compare asks whether the two versions of a function behave alike.
func (r *run) compare(ctx context.Context, t *task, accounts accounts, limit time.Duration) {
	start := time.Now()
	row, err := r.ask(ctx, t, accounts, limit)
	switch {
	case ctx.Err() != nil:
		return // it was cut short
	case t.Kind == outline.StartUp:
		row, err = t.startUpRow(row), nil
	case errors.As(err, new(types.Error)):
		r.abort(err)
		return
	case errors.Is(err, law.ErrSignature):
		row, err = t.doubtRow(err.Error(), readTheChange), nil
	case err != nil && t.Pre != "":
		row = t.doubtRow(err.Error(), "mend its //pequod:pre, which is a Go expression over its parameters")
	case err != nil:
		row = t.doubtRow(err.Error(), "pass over it with -skip")
	}
	took := time.Since(start)
	row.Seconds = took.Round(time.Millisecond).Seconds()
	t.row, t.err, t.outOfTime = row, err, row.Verdict == Unknown && row.Sides != nil && took > limit/2
	if t.probe && row.Verdict != Refuted || row.Verdict == Unknown && t.after == nil && !row.Fault && holds(t.IsSameCode) {
		t.row, t.err, t.outOfTime = nil, nil, false
	}
}

// startUpRow takes what was found of restated start-up, if anything was. A counterexample may begin in a state that start-up is never in.
func (t *task) startUpRow(found *Row) *Row {
	isObserved := slices.ContainsFunc(t.users, func(user *function) bool { return user.Observant })
	if found != nil && found.Verdict == Proved && (found.Proof.Identical || !isObserved) {
		return found
	}
	row := t.doubtRow(cmp.Or(t.Doubt, helperAtStartUp), readTheChange)
	if found != nil {
		row.Sides, row.Phases, row.Doubt.Suspect = found.Sides, found.Phases, found.Counterexample
	}
	return row
}

func (r *run) ask(ctx context.Context, t *task, accounts accounts, limit time.Duration) (*Row, error) {
	start := time.Now()
	sides, err := r.open(ctx, t.Item)
	if err != nil {
		return nil, err
	}
	if reason := r.objection(ctx, t); reason != "" {
		return t.doubtRow(reason, readTheChange), nil
	}
	opening := time.Since(start)
	options := r.Options.Options
	options.Timeout, options.Pre, options.SameMapOrder, options.Asker = limit, t.Pre, true, check.AskedByDiff
	options.Accounted, options.Differing = accounts.accounted, accounts.differing
	options.NoCondition = r.NoCondition || limit < r.Timeout || r.isHidden(t.function)
	if t.Kind == outline.StartUp { // what holds of other functions once start-up is over need not hold during it
		options.Accounted, options.Public, options.NoCondition = map[string]bool{}, false, true
	}
	result, err := check.Pair(ctx, sides[0], sides[1], options)
	if err != nil {
		return nil, err
	}
	if result.Phases.Seconds == nil {
		result.Phases.Seconds = map[string]float64{}
	}
	result.Phases.Seconds["outline"] = r.took.Round(time.Millisecond).Seconds()
	result.Phases.Seconds["open"] = opening.Round(time.Millisecond).Seconds()
	if t.Pre != "" && result.Verdict == report.Proved {
		result.Assumptions = append(result.Assumptions,
			"callers meet its //pequod:pre: calls are not checked against it, but the module's own callers are compared whether they meet it or not")
	}
	row := t.newRow(result)
	row.Sides = sides
	return row, nil
}

// isSampled reports whether a proof about a generic function is for a few type arguments, which need not be its callers'.
func isSampled(row *Row) bool {
	return row.Sides[0].IsGeneric() && slices.ContainsFunc(row.Assumptions, func(text string) bool { return strings.Contains(text, "type arguments") })
}

package trial

import (
	"cmp"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// Compare compares two outcomes of the sides of ev, which may come from the compiled code, as the clause asks.
// Only the interpreter sees what clean-up a panic causes, so that is taken from the runs of ev if they have it.
func (t *Trial) Compare(ev *Evidence, a, b value.Outcome) *value.Difference {
	for i, o := range []*value.Outcome{&a, &b} {
		if seen := ev.Runs[i].Outcome.Panic; seen != nil && o.Panic != nil && ev.Runs[1-i].Outcome.Panic != nil {
			known := *o.Panic
			known.Deliberate, known.CleanUp = seen.Deliberate, seen.CleanUp
			if ev.Guess == "" {
				known.Value = seen.Value
			} else if isText(seen.Value) { // the compiled code knows better what it says
				known.Value = value.Value{Type: &ir.Type{Kind: ir.StringType, ID: "string", Name: "string"}, Text: known.Text}
			}
			o.Panic = &known
		}
	}
	return t.compare(t.Ignored(), a, b)
}

func isText(thrown value.Value) bool {
	_, isError := thrown.ErrorText()
	return isError || thrown.Object != nil && thrown.Object.Type.Kind == ir.StringType
}

func (t *Trial) compare(ignore difference.Kinds, a, b value.Outcome) *value.Difference {
	if ignore.Has(difference.Logging) {
		logs := func(call value.Call) bool { return law.IsLogging(call.Name) }
		a.Calls, b.Calls = slices.DeleteFunc(slices.Clone(a.Calls), logs), slices.DeleteFunc(slices.Clone(b.Calls), logs)
	}
	d := value.CompareIgnoring(ignore, a, b, t.inputNames())
	if d == nil && t.ComparesPanicValues() && !ignore.Has(difference.ErrorText|difference.StateAtPanic|difference.OldPanics) {
		return comparePanicValues(ignore, a, b)
	}
	return d
}

func comparePanicValues(ignore difference.Kinds, a, b value.Outcome) *value.Difference {
	hasValue := func(p *value.Panic) bool { return p != nil && p.Deliberate && p.Value.Type != nil }
	if !hasValue(a.Panic) || !hasValue(b.Panic) {
		return nil
	}
	d := value.CompareValuesIgnoring(ignore, a.Panic.Value, b.Panic.Value)
	if d == nil {
		return nil
	}
	return &value.Difference{Aspect: value.InPanic, Guess: cmp.Or(a.Guess, b.Guess, d.Guess)}
}

// Removers lists the ways to ignore the difference that ev shows. Each is one kind or, where no one will do, two together.
func (t *Trial) Removers(ev *Evidence) []difference.Kinds {
	if t.Law().Kind != law.Equivalent || len(ev.Runs) != 2 {
		return nil
	}
	a, b := ev.Runs[0].Outcome, ev.Runs[1].Outcome
	removes := func(kinds difference.Kinds) bool {
		switch {
		case kinds == difference.OtherGoroutines:
			return ev.Interleaved
		case kinds == difference.Subclasses:
			return slices.ContainsFunc(ev.Input.Objects(), func(o *value.Object) bool {
				return o.Kind == value.Stub && o.Type.Kind == ir.JavaObjectType && o.Type.Java == ir.JavaClass
			})
		case !ev.Alike || ev.Difference == nil:
			return kinds == difference.OldPanics && a.Panic != nil && !a.Panic.Exit
		}
		return t.compare(t.Ignored()|kinds, a, b) == nil
	}
	kinds := slices.Collect((difference.All &^ t.Ignored()).Each())
	if single := slices.DeleteFunc(slices.Clone(kinds), func(kind difference.Kinds) bool { return !removes(kind) }); len(single) > 0 {
		return single
	}
	for i, kind := range kinds {
		if j := slices.IndexFunc(kinds[:i], func(other difference.Kinds) bool { return removes(kind | other) }); j >= 0 {
			return []difference.Kinds{kind | kinds[j]}
		}
	}
	return nil
}

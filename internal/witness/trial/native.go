package trial

import (
	"context"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// This file is for those who run inputs elsewhere than in the core: on the compiled code, or to label them.

// Value is the content of an input that t made.
func Value(in core.Input) value.Input { return unwrap(in).value }

// Input readies a value for t's methods.
func (t *Trial) Input(v value.Input) core.Input { return t.wrap(v) }

// Admits reports whether in meets the precondition, with no guess.
func (t *Trial) Admits(ctx context.Context, in value.Input) bool {
	guess, err := t.examine(ctx, t.wrap(in), sampleFuel).admit()
	return guess == "" && err == nil
}

// Unrun is the evidence for giving in to both sides, still without outcomes. It is nil unless the
// clause is that two functions behave alike on one input.
func (t *Trial) Unrun(in value.Input) *Evidence {
	if !t.IsAlikeOnly() || t.Law().Kind != law.Equivalent || t.unmatched != "" {
		return nil
	}
	ev := &Evidence{Input: in, Names: t.inputNames(), Alike: true}
	for _, side := range t.Sides {
		ev.Runs = append(ev.Runs, Run{Function: side.Function, Proc: t.Proc(side.Function), Text: side.Text, Input: in})
	}
	return ev
}

// SuitsBothVersions reports whether a difference shows more than that in was made for one version of a type.
func (t *Trial) SuitsBothVersions(ctx context.Context, in value.Input, d *value.Difference) bool {
	return t.examine(ctx, t.wrap(in), sampleFuel).versionDoubt(d) == ""
}

// Predict gives the calls that the clause makes on an admitted input, whether or not it holds. It leaves out those
// whose outcome the interpreter cannot foretell: they make a guess, run long, or depend on what Go leaves open.
func (t *Trial) Predict(ctx context.Context, in value.Input) []Run {
	usual, ample := t.examine(ctx, t.wrap(in), sampleFuel), t.examine(ctx, t.wrap(in), sampleFuel)
	ample.rechoose = func(w interp.World) interp.World { return roomy{w, map[*ir.Term]bool{}} }
	runs, others := usual.allRuns(), ample.allRuns()
	if len(runs) != len(others) {
		return nil
	}
	var certain []Run
	for i, r := range runs {
		if r.Outcome.Guess == "" && !r.Outcome.Untracked && !r.Endless && !r.goesOn() && value.Compare(r.Outcome, others[i].Outcome, nil) == nil {
			certain = append(certain, r)
		}
	}
	return certain
}

// Runs gives the calls that the clause makes on an admitted input, but for those that run long.
func (t *Trial) Runs(ctx context.Context, in value.Input) []Run {
	return t.examine(ctx, t.wrap(in), sampleFuel).allRuns()
}

func (e *examination) allRuns() []Run {
	ev := &Evidence{}
	if e.Claim != nil {
		e.traceClaim(ev)
		return ev.Runs
	}
	for _, c := range e.Calls {
		if r, made := e.rerun(c); made {
			ev.Runs = append(ev.Runs, r)
		}
	}
	return ev.Runs
}

// Minimize goes on shrinking a counterexample where the core's budget ended. It gives the best so far when ctx ends.
func (t *Trial) Minimize(ctx context.Context, in core.Input) core.Input {
	const fuel = 1 << 18
	if t.Judge(ctx, in, fuel) != core.Broken {
		return in
	}
	return t.wrap(value.Minimize(ctx, Value(in), func(simpler value.Input) bool { return t.Judge(ctx, t.wrap(simpler), fuel) == core.Broken }))
}

package core

import (
	"context"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/schedule"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

func (d *decision) answer(ctx context.Context) Answer {
	ending := MayNotEnd
	if d.Found.Proof != nil && d.Counterexample == nil {
		ending = termination(ctx, d.Found.Proof)
		// The proof is silent on an input for which one side alone ends, and that is a counterexample.
		if ending == MayNotEnd && len(d.question.Sides) == 2 && d.question.Source != ProverAlone {
			d.Counterexample = d.Refuter.Sample(ctx, 1)
		}
	}
	answer := Answer{Tested: d.Refuter.Tested(), Explored: d.Refuter.Explored()}
	switch {
	case d.Counterexample != nil:
		answer.Verdict, answer.Counterexample, answer.Strategy = Refuted, d.Counterexample, d.Refuter.Method()
		answer.Contradiction = d.contradiction(ctx)
	case d.Found.Proof != nil && answer.Tested == 0 && schedule.IsVacuous(ctx, d.question, d.Found.Strategy):
		answer.Verdict = Vacuous
	case d.Found.Proof != nil:
		return proved(answer, d.Found, ending)
	default:
		answer.Counterexample = d.Refuter.Suspect()
		answer.Reason, answer.Stuck = d.obstacle(ctx)
		answer.Unsettled, answer.Called = d.Regions.Frontier.Places, d.Regions.Frontier.Called
		if answer.Unprovable = d.Refuter.Unprovable(); answer.Unprovable {
			answer.Called = d.Refuter.Called()
		}
		if fault := d.Searcher.Fault(); fault != nil {
			return blamingSolver(answer, fault)
		}
	}
	return answer
}

// contradiction describes a counterexample to what was proved. A proof speaks only of runs that end, so an endless one is none.
func (d *decision) contradiction(ctx context.Context) string {
	if d.Found.Proof == nil {
		return ""
	}
	in := d.Counterexample
	_, err := interp.New(d.question.Program).Run(context.WithoutCancel(ctx), d.question.Main, in.Args(), interp.Options{World: in.World(), Memoize: true})
	if err != nil {
		return ""
	}
	return fmt.Sprintf("the strategy %q proved a claim to which %s found a counterexample", d.Found.Strategy.Name, d.Refuter.Method())
}

func blamingSolver(answer Answer, fault error) Answer {
	answer.Reason, answer.Faulty = "the solver failed: "+fault.Error(), true
	return answer
}

func (d *decision) obstacle(ctx context.Context) (reason string, places []ir.Pos) {
	for _, loop := range d.Searcher.Loops() {
		if loop.Pos.Line > 0 && !slices.Contains(places, loop.Pos) {
			places = append(places, loop.Pos)
		}
	}
	switch {
	case len(d.Refuter.Called()) > 0:
		return "it fails for some behaviour of the code that is not modelled, but no input was found that brings that about", nil
	case d.Refuter.Unprovable():
		return "the solver has a run in which it fails, but no input was found that follows that run", places
	case ctx.Err() != nil:
		return "time ran out", places
	case d.GaveUp && len(d.Regions.Frontier.Places) > 0:
		return "the two sides stop making the same calls, and they are too large to be compared as a whole", places
	case len(places) > 0:
		return "no invariant was found that is strong enough for the loops and recursive calls", places
	}
	return "the solver could not settle the question, although no loop is involved", nil
}

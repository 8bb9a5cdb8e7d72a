package core

import (
	"context"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/search"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

func (d *decision) answer(ctx context.Context) Answer {
	termination := MayNotEnd
	if d.found.Proof != nil && d.counterexample == nil {
		termination = d.termination(ctx)
		// The proof is silent on an input for which one side alone ends, and that is a counterexample.
		if termination == MayNotEnd && len(d.question.Sides) == 2 && d.question.Source != ProverAlone {
			d.counterexample = d.refuter.Sample(ctx, 1)
		}
	}
	answer := Answer{Tested: d.refuter.Tested(), Explored: d.refuter.Explored()}
	switch {
	case d.counterexample != nil:
		answer.Verdict, answer.Counterexample, answer.Strategy = Refuted, d.counterexample, d.refuter.Method()
		answer.Contradiction = d.contradiction(ctx)
	case d.found.Proof != nil && answer.Tested == 0 && d.isVacuous(ctx):
		answer.Verdict = Vacuous
	case d.found.Proof != nil:
		answer.Verdict, answer.Lemmas, answer.Termination = Proved, describe(d.found), termination
		answer.Enumerated, answer.Strategy = d.found.Proof.Enumerated(), d.found.Strategy.Name
	default:
		answer.Counterexample = d.refuter.Suspect()
		answer.Reason, answer.Stuck = d.obstacle(ctx)
		if fault := d.searcher.Fault(); fault != nil {
			return blamingSolver(answer, fault)
		}
	}
	return answer
}

// contradiction describes a counterexample to what was proved. A proof speaks only of runs that end, so an endless one is none.
func (d *decision) contradiction(ctx context.Context) string {
	if d.found.Proof == nil {
		return ""
	}
	in := d.counterexample
	_, err := interp.New(d.question.Program).Run(context.WithoutCancel(ctx), d.question.Main, in.Args(), interp.Options{World: in.World(), Memoize: true})
	if err != nil {
		return ""
	}
	return fmt.Sprintf("the strategy %q proved a claim to which %s found a counterexample", d.found.Strategy.Name, d.refuter.Method())
}

func blamingSolver(answer Answer, fault error) Answer {
	answer.Reason, answer.Faulty = "the solver failed: "+fault.Error(), true
	return answer
}

// isVacuous reports whether even false can be proved under the question's assumptions.
func (d *decision) isVacuous(ctx context.Context) bool {
	absurd := d.question
	main := *absurd.Program.Procs[absurd.Main]
	main.Results = slices.Concat([]*ir.Term{ir.False}, main.Results[1:])
	absurd.Program = ir.NewProgram(absurd.Program.Reachable(absurd.Main)...)
	absurd.Program.Add(&main)
	searcher := search.New(absurd)
	return slices.ContainsFunc(search.Absurdities(d.found.Strategy), func(strategy search.Strategy) bool {
		ctx, cancel := smt.WithBudget(ctx, openingWork)
		defer cancel()
		return searcher.Attempt(ctx, strategy).Proof != nil
	})
}

func (d *decision) termination(ctx context.Context) Termination {
	proof, sides := d.found.Proof, d.question.Sides
	switch {
	case proof.AlwaysEnds(ctx):
		return AlwaysEnds
	case len(sides) == 2 && proof.EndTogether(ctx, sides[0], sides[1]):
		return EndTogether
	}
	return MayNotEnd
}

func (d *decision) obstacle(ctx context.Context) (reason string, places []ir.Pos) {
	for _, loop := range d.searcher.Loops() {
		if loop.Pos.Line > 0 && !slices.Contains(places, loop.Pos) {
			places = append(places, loop.Pos)
		}
	}
	switch {
	case ctx.Err() != nil:
		return "time ran out", places
	case len(places) > 0:
		return "no invariant was found that is strong enough for the loops and recursive calls", places
	}
	return "the solver could not settle the question, although no loop is involved", nil
}

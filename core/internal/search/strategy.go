package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Strategy is one way to look for a proof.
type Strategy struct {
	Name   string
	Form   form
	Detail detail
	Effort smt.Effort

	Grouping    grouping
	InLockstep  bool // ignore the offsets and strides that the samples suggest
	Summaries   bool // also find a lemma for each procedure alone
	Bounds      bool // propose bounds on every number, although wrapping often breaks them
	Goals       goals
	Regions     bool // align the sides' steps instead, and prove each edit on its own
	Enumerate   bool // run every input instead, if they are few
	Recurrences bool // let invariants call the program's own recursive functions

	source  source
	resumed bool // it was cut short before
}

// Resumed is the strategy, to be followed again after it was cut short. The answers that it had are remembered.
func (s Strategy) Resumed() Strategy {
	s.resumed = true
	return s
}

// form is how the program is simplified first.
type form uint8

const (
	sharing  form = iota // what both sides call stays a call
	rolled               // only loops and recursion are left
	inlined              // loops of a few rounds are gone
	counted              // and those of any small, constant number
	unrolled             // so are all those whose rounds are bounded
)

// detail is how much the invariants can say. Each level includes those before it.
type detail uint8

const (
	plain     detail = iota // equalities, and the ranges of counters
	lockstep                // the same for each way of ending
	linear                  // linear equations, orders, parts of memory, the claim itself
	nonlinear               // polynomials, congruences, clauses
)

// goals is whether the claim itself is proposed as the postcondition of a product.
type goals uint8

const (
	withGoals goals = iota
	onlyGoals
	withoutGoals
)

// grouping is which calls are related.
type grouping uint8

const (
	noGroups grouping = iota
	bestPairs
	everyPair
	allTogether
	relays
	eachAlone // no two: each loop is written out
)

// WithoutLemmas is the strategy of asking the solver outright.
var WithoutLemmas = Strategy{Name: "without lemmas", Form: inlined}

// VacuityChecks lists the ways to prove false, where a strategy has proved a claim that no run has been seen to reach.
func VacuityChecks(proved Strategy) []Strategy {
	return []Strategy{
		WithoutLemmas, proved,
		{Name: "each procedure alone", Form: inlined, Summaries: true, Detail: linear, Bounds: true, source: fitted{}},
		writingOut,
	}
}

var writingOut = Strategy{Name: "written out", Form: inlined, Grouping: eachAlone, Detail: linear, source: writtenOut{}}

// Cheap is how many of the first strategies usually take only moments.
const Cheap = 5

// RegionStrategies lists the ways to prove two sides alike one edit at a time: with what they share left as calls, and then not.
func (s *Searcher) RegionStrategies() []Strategy {
	if len(s.question.Sides) != 2 || s.question.Sides[0] == s.question.Sides[1] || s.question.Source == question.SpacerSource {
		return nil
	}
	return []Strategy{{Name: "regions", Form: sharing, Regions: true}, {Name: "regions, inlined", Form: rolled, Regions: true}}
}

// Strategies lists the ways to look for a proof, the cheap and common first.
func (s *Searcher) Strategies(ctx context.Context) []Strategy {
	closedForms := Strategy{Name: "closed forms", Form: inlined, Summaries: true, Detail: nonlinear}
	strategies := []Strategy{
		{Name: "shared calls", Form: sharing},
		{Name: "plain lockstep", Form: sharing, Grouping: bestPairs},
		{Name: "lockstep", Form: sharing, Grouping: bestPairs, Detail: lockstep},
		{Name: "inlined lockstep", Form: inlined, Grouping: bestPairs, Detail: lockstep},
		{Name: "linear, towards the claim", Form: inlined, Grouping: bestPairs, Detail: linear, Goals: onlyGoals},
		writingOut,
		{Name: "linear", Form: inlined, Grouping: bestPairs, Detail: linear, Goals: withoutGoals},
	}
	together := Strategy{Name: "all together", Form: inlined, Grouping: allTogether, Summaries: true, Detail: linear, Goals: onlyGoals}
	switch numeric := s.hasClosedForms(ctx); {
	case numeric && len(s.question.Sides) == 0: // a law of arithmetic is seldom proved in lockstep
		strategies = slices.Insert(strategies, 1, closedForms)
	case numeric:
		strategies = append(strategies, closedForms)
	case len(s.question.Sides) == 0 && s.repeatsALoop(ctx):
		strategies = slices.Insert(strategies, Cheap-1, together)
	}
	if s.hasCountedLoops(ctx) {
		strategies = slices.Insert(strategies, Cheap, Strategy{Name: "counted loops unrolled", Form: counted})
	}
	strategies = append(strategies, []Strategy{
		{Name: "every input", Enumerate: true},
		{Name: "unrolled", Form: unrolled, Grouping: bestPairs, Detail: linear},
		{Name: "relay", Form: inlined, Grouping: relays, Detail: linear, Goals: onlyGoals},
		{Name: "nonlinear", Form: inlined, Grouping: bestPairs, Detail: nonlinear},
		closedForms,
		together,
		{Name: "recurrences", Form: inlined, Summaries: true, Recurrences: true, Detail: linear},
		{Name: "bounds", Form: inlined, Grouping: bestPairs, InLockstep: true, Summaries: true, Detail: linear, Bounds: true},
		{Name: "all pairs", Form: inlined, Grouping: everyPair, Summaries: true, Detail: linear},
		{Name: "all together, in full", Form: inlined, Grouping: allTogether, Summaries: true, Detail: linear},
		{Name: "closed forms with bounds", Form: inlined, Summaries: true, Detail: nonlinear, Bounds: true},
		{Name: "linear, harder", Form: inlined, Grouping: bestPairs, Detail: linear, Effort: smt.Normal},
		{Name: "closed forms, harder", Form: inlined, Summaries: true, Detail: nonlinear, Bounds: true, Effort: smt.Normal},
		{Name: "unrolled, harder", Form: unrolled, Grouping: bestPairs, Summaries: true, Detail: linear, Effort: smt.Normal},
		{Name: "everything", Form: rolled, Grouping: everyPair, InLockstep: true, Summaries: true, Detail: nonlinear, Bounds: true, Effort: smt.Normal},
		{Name: "everything together", Form: inlined, Grouping: allTogether, Summaries: true, Detail: nonlinear, Bounds: true, Effort: smt.Normal},
		{Name: "unrolled, hardest", Form: unrolled, Grouping: bestPairs, Detail: linear, Effort: smt.Thorough},
	}...)
	for i := range strategies {
		if strategies[i].source == nil {
			strategies[i].source = fitted{}
		}
	}
	switch s.question.Source {
	case question.FittedSource:
		return strategies
	case question.SpacerSource:
		return append(slices.Repeat([]Strategy{WithoutLemmas}, Cheap), spacerStrategies()...)
	case question.AnySource, question.ProverAlone:
	}
	return append(strategies, spacerStrategies()...)
}

// hasCountedLoops reports whether every loop runs for a constant number of rounds at most, and some are too long to be inlined anyway.
func (s *Searcher) hasCountedLoops(ctx context.Context) bool {
	const mostCounted = 4
	loops := prepare.Loops(s.program(ctx, sharing).Program, s.question.Main)
	if len(loops) == 0 || len(loops) > mostCounted {
		return false
	}
	rounds := s.form(ctx, counted).Unroll
	return len(rounds) > len(s.form(ctx, inlined).Unroll) && !slices.ContainsFunc(s.Loops(), func(loop *ir.Proc) bool { return rounds[loop.Name] == 0 })
}

// repeatsALoop reports whether the question runs one loop three times or more, as transitivity does.
func (s *Searcher) repeatsALoop(ctx context.Context) bool {
	calls := map[string]int{}
	program := s.program(ctx, inlined)
	return slices.ContainsFunc(program.Main.Steps, func(step ir.Step) bool {
		if step.Kind == ir.CallStep && program.Procs[step.Term.Name].Outside == nil {
			calls[step.Term.Name]++
		}
		return calls[step.Term.Name] > 2
	})
}

// hasClosedForms guesses that closed forms are the way: the question is about recursive
// functions of a few integers, or about one such loop with nothing to relate it to.
func (s *Searcher) hasClosedForms(ctx context.Context) bool {
	const fewParams = 3
	program := s.program(ctx, sharing)
	procs := filter(program.Reachable(program.Main.Name), func(p *ir.Proc) bool { return p != program.Main })
	return !slices.ContainsFunc(procs, func(p *ir.Proc) bool {
		return p.Signature == nil && len(procs) > 1 || len(p.Params) > fewParams || len(filter(p.Params, isInt)) < len(p.Params)
	})
}

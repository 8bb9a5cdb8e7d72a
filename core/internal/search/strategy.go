package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/smt"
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
	Recurrences bool // let invariants call the program's own recursive functions

	source source
}

// form is how the program is simplified first.
type form uint8

const (
	sharing  form = iota // what both sides call stays a call
	inlined              // only loops and recursion are left
	unrolled             // short loops are gone too
)

// detail is how much the invariants can say. Each level includes those before it.
type detail uint8

const (
	lockstep  detail = iota // equalities, and the ranges of counters
	linear                  // linear equations, orders, parts of memory, the claim itself
	nonlinear               // polynomials, congruences, clauses
)

// grouping is which calls are related.
type grouping uint8

const (
	noGroups grouping = iota
	bestPairs
	everyPair
	allTogether
	relays
)

// WithoutLemmas is the strategy of asking the solver outright.
var WithoutLemmas = Strategy{Name: "without lemmas", Form: inlined}

// Cheap is how many of the first strategies usually take only moments.
const Cheap = 3

// Strategies lists the ways to look for a proof, the cheap and common first.
func (s *Searcher) Strategies(ctx context.Context) []Strategy {
	strategies := []Strategy{
		{Name: "shared calls", Form: sharing},
		{Name: "lockstep", Form: sharing, Grouping: bestPairs},
		{Name: "inlined lockstep", Form: inlined, Grouping: bestPairs},
		{Name: "linear", Form: inlined, Grouping: bestPairs, Detail: linear},
		{Name: "unrolled", Form: unrolled, Grouping: bestPairs, Detail: linear},
		{Name: "closed forms", Form: inlined, Summaries: true, Detail: nonlinear, Effort: smt.Normal},
		{Name: "relay", Form: inlined, Grouping: relays, Detail: linear},
		{Name: "all together", Form: inlined, Grouping: allTogether, Detail: linear},
		{Name: "linear with summaries", Form: inlined, Grouping: everyPair, Summaries: true, Detail: linear, Effort: smt.Normal},
		{Name: "nonlinear", Form: inlined, Grouping: bestPairs, Detail: nonlinear, Effort: smt.Normal},
		{Name: "recurrences", Form: inlined, Summaries: true, Recurrences: true, Detail: linear, Effort: smt.Normal},
		{Name: "unrolled, harder", Form: unrolled, Grouping: bestPairs, Summaries: true, Detail: linear, Effort: smt.Normal},
		{Name: "everything", Form: inlined, Grouping: everyPair, InLockstep: true, Summaries: true, Detail: nonlinear, Effort: smt.Normal},
		{Name: "everything together", Form: inlined, Grouping: allTogether, Summaries: true, Detail: nonlinear, Effort: smt.Normal},
		{Name: "unrolled, hardest", Form: unrolled, Grouping: bestPairs, Detail: linear, Effort: smt.Thorough},
	}
	for i := range strategies {
		strategies[i].source = fitted{}
	}
	switch s.question.Source {
	case question.FittedSource:
		return strategies
	case question.SpacerSource:
		return append(slices.Repeat([]Strategy{WithoutLemmas}, Cheap), spacerStrategies()...)
	case question.AnySource:
	}
	return append(strategies, spacerStrategies()...)
}

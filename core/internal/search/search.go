// Package search looks for proofs. Nothing in it is trusted: it hands its
// lemmas to package proof.
//
// An attempt first synchronizes: it decides which calls to relate, and at what
// offsets and strides, from the look of the code and from sample runs. Each
// product of procedures is a node. A source then proposes far more candidates
// for each node's pre- and postcondition than can be true, and Syn weakens them
// until they are inductive.
package search

import (
	"context"
	"fmt"
	"maps"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
)

// Searcher holds what the attempts at one question share. It is not safe for concurrent use.
type Searcher struct {
	question question.Question
	runs     []*run
	sampled  bool
	forms    map[form]proof.Form
	tried    map[string]bool
	checker  *proof.Checker
	answers  map[queryKey]smt.Answer
	simplest *prepare.Program // the last that was built with its loops rolled
	fault    error
}

// New returns a searcher for a question.
func New(q question.Question) *Searcher {
	return &Searcher{
		question: q, checker: proof.NewChecker(q.Program, q.Main, q.Sides),
		forms: map[form]proof.Form{}, tried: map[string]bool{}, answers: map[queryKey]smt.Answer{},
	}
}

// Result is the end of one attempt.
type Result struct {
	Strategy Strategy
	Proof    *proof.Proof // if the checker accepted one
	Lemmas   []Lemma      // what it rests on, for a person to read
	// Frontier is where the sides part, if the strategy finds that out.
	Frontier question.Frontier
	// Model, if any, falsifies the claim under the lemmas that were found. It may lead to a counterexample.
	Model question.Model
	// CutShort says that the context ended first, so the strategy may yet succeed if it is resumed.
	CutShort bool
}

// Lemma is a lemma of a proof, or the invariant of loops as its Pre.
type Lemma struct {
	proof.Lemma
	Strides []int // the rounds that each call takes in a step
}

type attempt struct {
	*Searcher
	Strategy
	program   *prepare.Program
	ranker    *proof.Ranker
	nodes     []*node
	summaries map[string]*node
	failure   smt.Answer

	loops     map[string]*member
	shapes    map[string]shape
	recursive map[string]bool
	traced    map[historyKey][]history
}

// Attempt follows one strategy.
func (s *Searcher) Attempt(ctx context.Context, strategy Strategy) Result {
	result := s.attempt(ctx, strategy)
	result.Strategy, result.CutShort = strategy, result.Proof == nil && ctx.Err() != nil
	return result
}

// Fault is the last failure of a solver process, if there was one.
func (s *Searcher) Fault() error { return s.fault }

func (s *Searcher) attempt(ctx context.Context, strategy Strategy) Result {
	if strategy.Enumerate {
		return s.enumerate(ctx)
	}
	if strategy.Regions {
		return s.alignRegions(ctx, strategy.Form)
	}
	program := s.program(ctx, strategy.Form)
	if ctx.Err() != nil {
		return Result{}
	}
	a := &attempt{
		Searcher: s, Strategy: strategy, program: program, ranker: s.checker.Ranker(program), summaries: map[string]*node{},
		loops: map[string]*member{}, shapes: map[string]shape{}, recursive: map[string]bool{}, traced: map[historyKey][]history{},
	}
	var runs []*run
	if (a.Grouping != noGroups && a.Grouping != eachAlone || a.Summaries) && len(s.Loops()) > 0 {
		runs = s.samples(ctx)
	}
	if !a.synchronize(runs) {
		return Result{}
	}
	for _, n := range a.nodes[1:] {
		if ctx.Err() != nil {
			return Result{}
		}
		n.pre, n.post = a.source.propose(ctx, a, n)
	}
	key := a.fingerprint()
	if s.tried[key] && !a.resumed || a.Recurrences && len(a.nodes[0].defined) == 0 {
		return Result{}
	}
	s.tried[key] = true
	a.dump("proposed")
	// Written-out candidates are seldom wrong but often too few, and that is quick to see.
	if a.Grouping == eachAlone && !a.claimFollows(ctx) || !a.Syn(ctx) {
		a.dump("failed")
		return Result{Model: question.Model(a.failure.Model)}
	}
	a.dump("inductive")
	return a.submit(ctx)
}

// fingerprint is the same for strategies that come to the very same candidates.
func (a *attempt) fingerprint() string {
	key := fmt.Sprint(a.claimEffort())
	for _, n := range a.nodes {
		key += fmt.Sprint(" ", ir.Apply("node", ir.Bool, append(a.facts(n, 0, nil), n.post.claims()...)...).Hash())
	}
	return key
}

// Loops lists the loops and recursive procedures of the question, in the simplest form that is at hand.
func (s *Searcher) Loops() []*ir.Proc {
	if s.simplest != nil {
		return prepare.Loops(s.simplest.Program, s.question.Main)
	}
	return prepare.Loops(s.question.Program, s.question.Main)
}

func (s *Searcher) samples(ctx context.Context) []*run {
	if !s.sampled {
		s.runs = collectRuns(ctx, s.question)
		s.sampled = ctx.Err() == nil
	}
	return s.runs
}

func (s *Searcher) program(ctx context.Context, f form) *prepare.Program {
	program := s.checker.Program(ctx, s.form(ctx, f))
	if ctx.Err() == nil && (f == rolled || f == sharing && s.simplest == nil) {
		s.simplest = program
	}
	return program
}

func (s *Searcher) form(ctx context.Context, f form) proof.Form {
	chosen, known := s.forms[f]
	if known {
		return chosen
	}
	chosen.KeepShared = f == sharing
	if f >= inlined {
		chosen.Unroll = s.tripCounts(ctx, s.program(ctx, rolled), f)
		maps.DeleteFunc(chosen.Unroll, func(_ string, rounds int) bool { return rounds == 0 })
	}
	if len(chosen.Unroll) == 0 {
		chosen.Unroll = nil
	}
	if ctx.Err() == nil {
		s.forms[f] = chosen
	}
	return chosen
}

package search

import (
	"context"
	"errors"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/search/regions"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// submit hands the inductive candidates to the checker. Most are true but
// idle, so a small proof is first offered with its equations alone, which read better.
func (a *attempt) submit(ctx context.Context) Result {
	const mostToTrim = 3
	var result Result
	var allStrides [][]int
	var full, trimmed []proof.Lemma
	for _, n := range a.nodes {
		lemma := n.lemma()
		lemma.Unfold, lemma.Define = n.unfolds, n.defined
		for _, e := range n.edges {
			lemma.Uses = append(lemma.Uses, proof.Use{Lemma: e.target.id, Sites: e.sites})
		}
		lemma.Cuts = n.cuts
		full = append(full, lemma)
		lemma.Cuts = nil
		if !n.isRoot() {
			lemma.Pre, lemma.Post = n.equations(n.pre[:min(len(n.pre), 1)]), n.equations(n.post)
		}
		trimmed = append(trimmed, lemma)

		var strides []int
		for _, m := range n.members {
			strides = append(strides, m.stride)
		}
		allStrides = append(allStrides, strides)
	}
	form := a.form(ctx, a.Form)
	if len(full) > 1 && len(full) <= mostToTrim && a.Detail >= linear {
		result.Proof, _ = a.checker.Check(ctx, proof.Certificate{Form: form, Lemmas: trimmed}, smt.Quick)
	}
	if result.Proof == nil {
		var err error
		result.Proof, err = a.checker.Check(ctx, proof.Certificate{Form: form, Lemmas: full}, smt.Thorough)
		a.log("checked: %v", err)
	}
	if result.Proof != nil {
		for i, lemma := range result.Proof.Certificate().Lemmas {
			if i > 0 && len(lemma.Post) > 0 && !slices.Contains(lemma.Pre, ir.False) {
				result.Lemmas = append(result.Lemmas, Lemma{lemma, allStrides[i]})
			}
		}
	}
	return result
}

func (s *Searcher) alignRegions(ctx context.Context, f form) Result {
	form := s.form(ctx, f)
	form.KeepCalls = true
	aligned := regions.Align(ctx, s.checker, s.checker.Program(ctx, form), s.ask)
	result := Result{Frontier: aligned.Frontier}
	if aligned.Moves != nil {
		var err error
		result.Proof, err = s.checker.Check(ctx, proof.Certificate{Form: form, Moves: aligned.Moves}, smt.Thorough)
		trace.Log("regions", "checked: %v", err)
	}
	for _, loops := range aligned.Loops {
		result.Lemmas = append(result.Lemmas, Lemma{loops, slices.Repeat([]int{1}, len(loops.Calls))})
	}
	return result
}

func (s *Searcher) enumerate(ctx context.Context) Result {
	checked, err := s.checker.Check(ctx, proof.Certificate{Enumerate: true}, smt.Quick)
	result := Result{Proof: checked}
	var failing proof.FalseOn
	if errors.As(err, &failing) {
		result.Model = question.Model{}
		for i, param := range s.question.Program.Procs[s.question.Main].Params {
			result.Model[param] = failing[i]
		}
	}
	return result
}

// equations lists the claims that equate the node's own variables and outputs, or give them their signs.
func (n *node) equations(inv invariant) []*ir.Term {
	own := n.variables()
	var kept []*ir.Term
	for _, c := range inv.each() {
		subject, _, limit := proof.ConstantBound(c.fact)
		isSign := subject != nil && subject.Op == ir.OpVar && limit.Sign() == 0 && len(n.members) == 1
		foreign := slices.ContainsFunc(unknowns(c.fact), func(t *ir.Term) bool { return t.Op == ir.OpVar && !slices.Contains(own, t) })
		if (c.fact.Op == ir.OpEq || c.fact.Op == ir.OpAnd || isSign) && !foreign {
			kept = append(kept, c.term())
		}
	}
	return kept
}

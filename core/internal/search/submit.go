package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
)

// submit hands the inductive candidates to the checker. Most are true but
// idle, so a small proof is first offered with its equations alone, which read better.
func (a *attempt) submit(ctx context.Context) Result {
	const mostToTrim = 3
	var result Result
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
		result.Strides = append(result.Strides, strides)
	}
	if len(full) > 1 && len(full) <= mostToTrim && a.Detail >= linear {
		result.Proof, _ = a.solver.Check(ctx, a.program, trimmed, smt.Quick)
	}
	if result.Proof == nil {
		var err error
		result.Proof, err = a.solver.Check(ctx, a.program, full, smt.Thorough)
		a.log("checked: %v", err)
	}
	return result
}

func (s *Searcher) enumerate(ctx context.Context) Result {
	program := s.program(ctx, rolled)
	checked, failing := proof.Enumerate(ctx, s.question.Program, program)
	result := Result{Proof: checked}
	if failing != nil {
		result.Model = question.Model{}
		for i, param := range program.Main.Params {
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

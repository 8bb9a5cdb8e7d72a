package regions

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

// conclude shows the claim, once all of main's steps are done.
func (a *aligner) conclude(ctx context.Context) bool {
	results := a.Results(0)
	if results == nil {
		return false
	}
	claim := results[0]
	if comparesChosenArrays(claim) {
		if cases, ok := a.byCases(ctx, ir.True, claim); ok {
			cut := proof.Cut{From: cases, Given: ir.True, Show: []*ir.Term{claim}, Opaque: atomsOf(claim)}
			if a.Apply(ctx, proof.Move{Rule: proof.Show, Cut: cut}, checkingEffort) == nil {
				a.moves = append(a.moves, proof.Move{Rule: proof.Show, Cut: cut})
			}
		}
	}
	if !a.proves(ctx, widest, ir.True, claim) {
		return false
	}
	a.apply(ctx, proof.Move{Rule: proof.Return, Tasks: []int{0}, Terms: slices.Concat([]*ir.Term{ir.True}, results[1:])})
	return !a.failed
}

// byCases takes a claim apart, and returns the facts that it has shown of the parts. A claim compares
// memory only for some ways of ending, and offers a simple way to be alike before a thorough one.
func (a *aligner) byCases(ctx context.Context, given, claim *ir.Term) (facts []*ir.Term, ok bool) {
	isCompound := func(t *ir.Term) bool { return isConnective(t) && comparesChosenArrays(t) }
	switch {
	case isCompound(claim) && claim.Op == ir.OpIte:
		facts, ok = a.byCases(ctx, ir.And(given, claim.Args[0]), claim.Args[1])
		if ok {
			others, ok := a.byCases(ctx, ir.And(given, ir.Not(claim.Args[0])), claim.Args[2])
			return append(facts, others...), ok
		}
		return nil, false
	case isCompound(claim) && claim.Op == ir.OpOr:
		for _, part := range claim.Args {
			if !comparesChosenArrays(part) {
				given = ir.And(given, ir.Not(part))
			}
		}
		return a.byCases(ctx, given, claim.Args[slices.IndexFunc(claim.Args, comparesChosenArrays)])
	}
	var goals []*ir.Term
	for _, part := range ir.Conjuncts(claim) {
		if !isCompound(part) {
			goals, facts = append(goals, part), append(facts, ir.Implies(given, part))
		} else if more, ok := a.byCases(ctx, given, part); ok {
			facts = append(facts, more...)
		} else {
			return nil, false
		}
	}
	return facts, a.proves(ctx, widest, given, goals...)
}

// atomsOf lists what the connectives of a condition join.
func atomsOf(cond *ir.Term) []*ir.Term {
	var atoms []*ir.Term
	seen := map[*ir.Term]bool{}
	for pending := []*ir.Term{cond}; len(pending) > 0; pending = pending[1:] {
		switch t := pending[0]; {
		case seen[t]:
		case isConnective(t):
			seen[t], pending = true, append(pending, t.Args...)
		default:
			seen[t], atoms = true, append(atoms, t)
		}
	}
	return atoms
}

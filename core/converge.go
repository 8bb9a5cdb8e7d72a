package core

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Converge rewrites two versions of a procedure towards each other, by replacing small terms with
// others that the solver proves equal. Each computes what it did, and is returned as it was if nothing in it changed.
func Converge(ctx context.Context, a, b *ir.Proc) (*ir.Proc, *ir.Proc) {
	if !slices.EqualFunc(a.Params, b.Params, func(x, y *ir.Term) bool { return x.Sort == y.Sort }) {
		return a, b
	}
	renamed := a.Rewritten(ir.Substitution(a.Params, b.Params))
	renamed.Params = b.Params
	merged, changed := smt.Sweep(ctx, slices.Concat(renamed.Terms(), b.Terms()), smt.Normal)
	if !changed {
		return a, b
	}
	return rewrittenOr(a, renamed, merged), rewrittenOr(b, b, merged)
}

// rewrittenOr rewrites proc. It returns original if that changes nothing, or brings in a call that only the other version makes.
func rewrittenOr(original, proc *ir.Proc, r *ir.Rewriter) *ir.Proc {
	rewritten := proc.Rewritten(r)
	isForeign := func(t *ir.Term) bool {
		return t.Op == ir.OpCall && !slices.ContainsFunc(rewritten.Steps, func(step ir.Step) bool { return step.Term == t })
	}
	if terms := rewritten.Terms(); slices.Equal(terms, proc.Terms()) || slices.ContainsFunc(ir.Subterms(terms...), isForeign) {
		return original
	}
	return rewritten
}

package proof

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Entails reports whether the solver shows that facts imply every goal: all at
// once if that is easy, and otherwise one by one, for each may suit another encoding.
func Entails(ctx context.Context, facts, goals []*ir.Term, effort smt.Effort) bool {
	denying := func(goal *ir.Term) []*ir.Term { return slices.Concat(facts, []*ir.Term{ir.Not(goal)}) }
	if len(goals) > 1 && smt.Check(ctx, smt.Query{Facts: denying(ir.And(goals...))}).Status == smt.Unsat {
		return true
	}
	return !slices.ContainsFunc(goals, func(goal *ir.Term) bool {
		return Solve(ctx, smt.Query{Facts: denying(goal), Effort: effort}).Status != smt.Unsat
	})
}

// Solve asks a query as exactly as its effort allows. Where products are
// involved it first splits into cases, until the hypotheses that say what calls
// return are unconditional: then they are substituted, and polynomials cancel.
func Solve(ctx context.Context, q smt.Query) smt.Answer {
	const mostSplits = 5
	if !slices.ContainsFunc(ir.Subterms(q.Facts...), isProduct) {
		q.Exact = true
		return smt.Check(ctx, q)
	}
	return solveByCases(ctx, q, mostSplits)
}

func isProduct(t *ir.Term) bool { return t.Op == ir.OpMul && !t.Args[1].IsConst() }

func solveByCases(ctx context.Context, q smt.Query, splits int) smt.Answer {
	cond := undecidedCondition(q.Facts)
	if splits == 0 || cond == nil {
		q.Exact = true
		return smt.Check(ctx, q)
	}
	quick := q
	quick.Effort = smt.Quick
	answer := smt.Check(ctx, quick)
	if answer.Status == smt.Unsat || answer.Status == smt.Sat && !answer.Approximate || ctx.Err() != nil {
		return answer
	}
	for _, branch := range []*ir.Term{cond, ir.Not(cond)} {
		narrowed := q
		narrowed.Facts = slices.Concat(q.Facts, []*ir.Term{branch})
		if answer = solveByCases(ctx, narrowed, splits-1); answer.Status != smt.Unsat {
			break
		}
	}
	return answer
}

// undecidedCondition finds a condition that an equation for a call's output depends on. Any choice would be sound.
func undecidedCondition(facts []*ir.Term) *ir.Term {
	const propagations = 4
	conjuncts := ir.Conjuncts(ir.And(facts...))
	for range propagations {
		var known ir.Rewriter
		for _, fact := range conjuncts {
			known.Assume(fact)
		}
		for i, fact := range conjuncts {
			if fact.Op == ir.OpOr {
				conjuncts[i] = known.Operands(fact)
			}
		}
		conjuncts = ir.Conjuncts(ir.And(conjuncts...))
	}
	for _, fact := range conjuncts {
		if fact.Op == ir.OpOr && givesOutput(fact.Args[len(fact.Args)-1]) {
			return fact.Args[0]
		}
	}
	return nil
}

func givesOutput(t *ir.Term) bool {
	if t.Op == ir.OpAnd || t.Op == ir.OpOr {
		return slices.ContainsFunc(t.Args, givesOutput)
	}
	return t.Op == ir.OpEq && t.Args[0].Sort.IsInt() && slices.ContainsFunc(t.Args, func(side *ir.Term) bool {
		return side.Op == ir.OpOut || side.Op == ir.OpAdd && slices.ContainsFunc(side.Args, func(x *ir.Term) bool { return x.Op == ir.OpOut })
	})
}

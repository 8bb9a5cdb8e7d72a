package smt

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const deepestSplit = 4

// refutedByCases splits on the condition that facts mention most, and reports
// whether both cases are unsatisfiable. In each case guarded equations become
// plain ones and are substituted into products, which no linear solver would do.
func refutedByCases(ctx context.Context, facts []*ir.Term, depth int) bool {
	condition := commonestCondition(facts)
	if condition == nil || depth == 0 {
		return false
	}
	for _, literal := range []*ir.Term{condition, ir.Not(condition)} {
		q := Query{Facts: append(slices.Clip(facts), literal), brief: true}
		s := simplify(q.Facts)
		answer := check(ctx, q, s)
		if answer.Status == Sat && !answer.Approximate || answer.Status != Unsat && !refutedByCases(ctx, s.facts, depth-1) {
			return false
		}
	}
	return true
}

// commonestCondition looks among the conditions of choices, and those that guard facts about calls.
func commonestCondition(facts []*ir.Term) *ir.Term {
	var best *ir.Term
	uses := map[*ir.Term]int{}
	count := func(t *ir.Term, weight int) {
		for t.Op == ir.OpNot || t.Op == ir.OpAnd || t.Op == ir.OpOr {
			t = t.Args[0]
		}
		if uses[t] += weight; uses[t] > uses[best] {
			best = t
		}
	}
	aboutCalls := map[*ir.Term]bool{}
	for _, t := range ir.Subterms(facts...) {
		aboutCalls[t] = t.Op == ir.OpOut || slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return aboutCalls[arg] })
		if t.Op == ir.OpIte {
			count(t.Args[0], 3)
		}
	}
	for _, fact := range facts {
		if fact.Op == ir.OpOr && aboutCalls[fact] {
			count(fact, 2)
		}
	}
	return best
}

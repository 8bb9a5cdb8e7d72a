package proof

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Solver remembers the queries that were unsatisfiable, so that checking what
// the search has just asked costs nothing. The zero Solver is ready for one goroutine.
type Solver struct{ unsatisfiable map[*ir.Term]bool }

// Ask answers a query. If it is to be exact and involves products, it is first split into cases until
// the hypotheses that say what calls return are unconditional: then they are substituted, and polynomials cancel.
func (s *Solver) Ask(ctx context.Context, q smt.Query) smt.Answer {
	const mostSplits = 5
	key := ir.Apply("query", ir.Bool, q.Facts...)
	if s.unsatisfiable[key] {
		return smt.Answer{Status: smt.Unsat}
	}
	splits := 0
	if q.Exact && slices.ContainsFunc(ir.Subterms(q.Facts...), IsProduct) {
		splits = mostSplits
	}
	answer := solveByCases(ctx, q, splits)
	if answer.Status == smt.Unsat {
		if s.unsatisfiable == nil {
			s.unsatisfiable = map[*ir.Term]bool{}
		}
		s.unsatisfiable[key] = true
	}
	return answer
}

// Entails reports whether facts imply every goal: all at once if that is easy,
// and otherwise one by one, for each may suit another encoding.
func (s *Solver) Entails(ctx context.Context, facts, goals []*ir.Term, effort smt.Effort) bool {
	if len(goals) > 1 && s.Ask(ctx, smt.Query{Facts: Cut{From: facts, Given: ir.True, Show: goals}.Denial()}).Status == smt.Unsat {
		return true
	}
	return !slices.ContainsFunc(goals, func(goal *ir.Term) bool {
		return !s.upholds(ctx, Cut{From: facts, Given: ir.True, Show: []*ir.Term{goal}}, effort)
	})
}

func (s *Solver) upholds(ctx context.Context, cut Cut, effort smt.Effort) bool {
	return s.Ask(ctx, smt.Query{Facts: cut.Denial(), Effort: effort, Exact: true}).Status == smt.Unsat
}

// IsProduct reports whether t multiplies two terms that are not constants.
func IsProduct(t *ir.Term) bool { return t.Op == ir.OpMul && !t.Args[1].IsConst() }

func solveByCases(ctx context.Context, q smt.Query, splits int) smt.Answer {
	var cond *ir.Term
	if splits > 0 {
		cond = undecidedCondition(q.Facts)
	}
	if cond == nil {
		return smt.Check(ctx, q)
	}
	quick := q
	quick.Effort, quick.Exact = smt.Quick, false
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

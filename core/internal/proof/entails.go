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
	follows := func(goal *ir.Term, effort smt.Effort) bool {
		return smt.Check(ctx, smt.Query{Facts: slices.Concat(facts, []*ir.Term{ir.Not(goal)}), Effort: effort}).Status == smt.Unsat
	}
	if len(goals) > 1 && follows(ir.And(goals...), smt.Quick) {
		return true
	}
	return !slices.ContainsFunc(goals, func(goal *ir.Term) bool { return !follows(goal, effort) })
}

// Package spacer finds candidate invariants as Zhou, Heath and Harris do: it
// bounds a product of recursive procedures ([Bound]), writes Horn clauses for
// every way to synchronize them ([ConstructCHC]) and has Z3's Spacer solve them.
//
// Spacer's answer holds for that bound only. For the triangle numbers it may
// know that acc = x + 1 after one round of each side and acc = 2x + 3 after two,
// and neither is inductive. So the nodes that stand for one product are
// generalised together, here to tri0(n) + acc = tri1Aux(x, acc).
//
// Nothing here is trusted, which lets the clauses use unbounded integers and
// forget whatever is not linear arithmetic.
package spacer

import (
	"context"

	"github.com/pequod-go/pequod/internal/ir"
)

// A Triple says that when Given holds and the Entry calls end, Claim holds.
type Triple struct {
	Given *ir.Term
	Entry []*ir.Term // the calls, whose outputs Given and Claim may mention
	Claim *ir.Term
}

// Candidates proposes what holds before and after calls, the procedures of
// the triple on variables of their own, when each takes its stride of rounds at a step.
// It reports false if the bounded triple is not valid or Spacer gave up.
func Candidates(ctx context.Context, program *ir.Program, triple Triple, calls []*ir.Term, strides []int, bound int) (pre, post []*ir.Term, ok bool) {
	grid, ok := Bound(program, calls, strides, bound)
	if !ok {
		return nil, nil, false
	}
	solution, ok := ConstructCHC(grid, triple).solve(ctx)
	if !ok {
		return nil, nil, false
	}
	pre, post = generalize(ctx, grid, triple, solution)
	return pre, post, true
}

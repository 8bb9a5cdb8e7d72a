// Package converge rewrites two versions of a procedure towards each other, without changing what either computes.
//
// After an edit, every term that depends on it differs between the versions, though only the lowest
// differ in earnest. So random values suggest which small terms of one version equal a term of
// the other, the solver proves that of the two alone, and one replaces the other. What was built on
// them is then one term again. Only [canDiffer] and [replacement] are trusted: the rest merely suggests.
package converge

import (
	"context"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// These bound the work on one pair of procedures. Above a difference that the samples miss, every guess fails.
const (
	mostGuesses  = 40
	mostFailures = 4
)

// Procs returns a and b, each as it was if nothing in it was rewritten. They need not be linked.
func Procs(ctx context.Context, a, b *ir.Proc) (*ir.Proc, *ir.Proc) {
	if !slices.EqualFunc(a.Params, b.Params, func(x, y *ir.Term) bool { return x.Sort == y.Sort }) {
		return a, b
	}
	renamed := a.Rewritten(ir.Substitution(a.Params, b.Params))
	renamed.Params = b.Params
	sides := [2]*ir.Proc{renamed, b}
	guesser, tried := newGuesser(), map[guess]bool{}
	for failures := 0; failures < mostFailures && len(tried) < mostGuesses && ctx.Err() == nil; {
		terms := newCensus(sides)
		g, found := guesser.next(terms, tried)
		if !found {
			break
		}
		switch tried[g] = true; canDiffer(ctx, terms, g) {
		case smt.Unsat:
			from, to := replacement(terms, g)
			side := terms.sideOf(from)
			sides[side] = sides[side].Rewritten(ir.Substitution([]*ir.Term{from}, []*ir.Term{to}))
		case smt.Sat:
			failures++
		default:
			failures = mostFailures // the guesses that are left are larger still
		}
	}
	if sides[0] == renamed {
		return a, sides[1]
	}
	return sides[0], sides[1]
}

// canDiffer is Unsat if the terms of a guess are equal whatever the shared terms below them hold.
// It looks ever deeper into those, for the edit may rely on how they were computed.
func canDiffer(ctx context.Context, terms *census, g guess) smt.Status {
	var asked *ir.Term
	effort := smt.Normal
	for _, depth := range []int{0, 2, 5} {
		c := cutter{census: terms, done: map[*ir.Term]*ir.Term{}, open: map[*ir.Term]int{}}
		c.reach(g.own, depth)
		c.reach(g.other, depth)
		if differ := ir.Ne(c.cut(g.own), c.cut(g.other)); differ != asked {
			if status := smt.Check(ctx, smt.Query{Facts: []*ir.Term{differ}, Effort: effort, Exact: true}).Status; status != smt.Sat {
				return status
			}
			asked, effort = differ, smt.Quick
		}
	}
	return smt.Sat
}

// A cutter puts a variable of its own in place of each term that it has not opened.
type cutter struct {
	*census
	open map[*ir.Term]int // with the depth that was left
	done map[*ir.Term]*ir.Term
}

// reach opens what is in one version only, and depth levels of what is shared. Sums, products and
// comparisons cost no level: their operands may have been merged into a larger one on the other side.
func (c *cutter) reach(t *ir.Term, depth int) {
	if c.isShared(t) && !slices.Contains([]ir.Op{ir.OpAdd, ir.OpMul, ir.OpNot, ir.OpLt, ir.OpEq, ir.OpConv, ir.OpConst}, t.Op) {
		depth--
	}
	if left, seen := c.open[t]; depth < 0 || !isArithmetic(t) || seen && left >= depth {
		return
	}
	c.open[t] = depth
	for _, arg := range t.Args {
		c.reach(arg, depth)
	}
}

func (c *cutter) cut(t *ir.Term) *ir.Term {
	if c.done[t] != nil {
		return c.done[t]
	}
	if _, open := c.open[t]; open {
		args := make([]*ir.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = c.cut(arg)
		}
		c.done[t] = ir.Rebuild(t, args)
	} else {
		c.done[t] = ir.Var(strconv.Itoa(len(c.done)), t.Sort)
	}
	return c.done[t]
}

// replacement turns a proved equation into a term to replace, and its equal. A sum may have been
// merged into larger ones, so it is better to solve for one addend, which is whole wherever it occurs.
func replacement(terms *census, g guess) (from, to *ir.Term) {
	if !g.own.Sort.IsInt() || g.own.Op != ir.OpAdd {
		return g.own, g.other
	}
	for _, zero := range []*ir.Term{ir.Minus(g.own, g.other), ir.Minus(g.other, g.own)} {
		addends := zero.Args
		if zero.Op != ir.OpAdd {
			addends = []*ir.Term{zero}
		}
		for _, addend := range addends {
			if rest := ir.Minus(addend, zero); addend.Op != ir.OpMul && terms.isSmall(addend) && !terms.isUnder(addend, rest) {
				return addend, rest
			}
		}
	}
	return g.own, g.other
}

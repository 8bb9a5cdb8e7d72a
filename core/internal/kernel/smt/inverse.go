package smt

import (
	"github.com/pequod-go/pequod/internal/ir"
)

// Multiplying by an odd number is a bijection on machine integers, and hash
// functions are full of it. Undoing it here spares the solver a multiplier.

// largeOddMultiple takes apart x * c, for an odd c that is costly to multiply by.
func largeOddMultiple(t *ir.Term) (x *ir.Term, c uint64, ok bool) {
	if t.Op != ir.OpMul || !t.Sort.IsInt() || len(t.Args) != 2 || !t.Args[1].IsConst() {
		return nil, 0, false
	}
	c = t.Args[1].Value.Bits
	return t.Args[0], c, c%2 == 1 && nearestZero(t.Args[1]).BitLen() > cheapWidth
}

// inverse is the inverse of an odd number modulo 2^64. Each of Newton's steps doubles the bits that are right.
func inverse(odd uint64) uint64 {
	x := odd
	for range 5 {
		x *= 2 - odd*x
	}
	return x
}

// cancelled divides an equality of integers by a large odd factor, if then none is left.
func cancelled(equality *ir.Term) *ir.Term {
	gap := ir.Minus(equality.Args[0], equality.Args[1])
	if c, found := largeOddCoefficient(gap); found {
		divided := ir.Mul(gap, ir.Uint(gap.Sort, inverse(c)))
		if _, left := largeOddCoefficient(divided); !left {
			return ir.Eq(divided, ir.Zero(gap.Sort))
		}
	}
	return equality
}

func addends(t *ir.Term) []*ir.Term {
	if t.Op == ir.OpAdd {
		return t.Args
	}
	return []*ir.Term{t}
}

func largeOddCoefficient(t *ir.Term) (uint64, bool) {
	for _, addend := range addends(t) {
		if _, c, ok := largeOddMultiple(addend); ok {
			return c, true
		}
	}
	return 0, false
}

// changeOfVariables renames x * c to x, for each variable x that facts use in no other way.
func changeOfVariables(facts []*ir.Term) *ir.Rewriter {
	users := map[*ir.Term]int{}
	terms := ir.Subterms(facts...)
	for _, t := range terms {
		for _, arg := range t.Args {
			if t.Op != ir.OpCall {
				users[arg]++
			}
		}
	}
	r := &ir.Rewriter{}
	for _, t := range terms {
		if x, c, ok := largeOddMultiple(t); ok && x.Op == ir.OpVar && users[x] == 1 {
			r.Bind(x, ir.Mul(x, ir.Uint(x.Sort, inverse(c))))
		}
	}
	return r
}

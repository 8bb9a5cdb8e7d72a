package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// splitDividends rewrites x*y as (x/c*c + x%c)*y wherever facts also have (x/c)*y, for a constant c.
// The large products then cancel, as in a round of long multiplication, and the one that is left has a small factor.
func splitDividends(facts []*ir.Term) *ir.Rewriter {
	terms := ir.Subterms(facts...)
	split := map[*ir.Term]*ir.Term{} // by product, without its coefficient
	for _, t := range terms {
		factors := variableFactors(t)
		for i, quotient := range factors {
			if whole := recombined(quotient); whole != nil {
				others := ir.Mul(slices.Delete(slices.Clone(factors), i, i+1)...)
				split[ir.Mul(quotient.Args[0], others)] = ir.Mul(whole, others)
			}
		}
	}
	r := &ir.Rewriter{}
	for _, t := range terms {
		if factors := variableFactors(t); factors != nil && split[ir.Mul(factors...)] != nil {
			r.Bind(t, ir.Mul(append([]*ir.Term{split[ir.Mul(factors...)]}, t.Args[len(factors):]...)...))
		}
	}
	return r
}

// variableFactors lists the factors of a product of two or more machine integers, other than its coefficient.
func variableFactors(t *ir.Term) []*ir.Term {
	if t.Op != ir.OpMul || !t.Sort.IsInt() || t.Args[1].IsConst() {
		return nil
	}
	if last := len(t.Args) - 1; t.Args[last].IsConst() {
		return t.Args[:last]
	}
	return t.Args
}

// recombined is the dividend of a quotient by a constant, made up of that quotient and the remainder. It is nil for any other term.
func recombined(quotient *ir.Term) *ir.Term {
	if quotient.Op != ir.OpDiv && quotient.Op != ir.OpShr || !quotient.Args[1].IsConst() {
		return nil
	}
	x, by, one := quotient.Args[0], quotient.Args[1], ir.Int(quotient.Sort, 1)
	if quotient.Op == ir.OpDiv {
		return ir.Add(ir.Mul(quotient, by), ir.Rem(x, by))
	}
	return ir.Add(ir.Shl(quotient, by), ir.BitAnd(x, ir.Minus(ir.Shl(one, by), one)))
}

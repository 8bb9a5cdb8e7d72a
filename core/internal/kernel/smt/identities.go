package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// identity rewrites t by a law that holds of all values but takes a solver a
// multiplier, a divider or a float adder to see. It returns t if none applies.
func identity(t *ir.Term) *ir.Term {
	switch t.Op {
	case ir.OpMul, ir.OpDiv, ir.OpRem:
		return byShift(t)
	case ir.OpFSub:
		return ir.FAdd(t.Args[0], ir.FNeg(t.Args[1]))
	case ir.OpFMul, ir.OpFDiv:
		return floatProduct(t)
	case ir.OpFAbs:
		return magnitude(t)
	case ir.OpFNeg:
		return negated(t.Args[0])
	case ir.OpFRound:
		if ir.Rounding(t.Index) == ir.Upward {
			return ir.FNeg(ir.FRound(ir.FNeg(t.Args[0]), ir.Downward))
		}
	}
	return t
}

func isShiftedOne(t *ir.Term) bool { return t.Op == ir.OpShl && t.Args[0] == ir.Int(t.Sort, 1) }

// byShift handles 1 << k as an operand. It holds too where that is zero.
func byShift(t *ir.Term) *ir.Term {
	if t.Op == ir.OpMul {
		i := slices.IndexFunc(t.Args, isShiftedOne)
		if i < 0 || len(t.Args) == 2 && t.Args[1].IsConst() {
			return t
		}
		return ir.Shl(ir.Mul(slices.Delete(slices.Clone(t.Args), i, i+1)...), t.Args[i].Args[1])
	}
	switch x, y := t.Args[0], t.Args[1]; {
	case t.Sort.Signed || !isShiftedOne(y):
		return t
	case t.Op == ir.OpDiv:
		return ir.Shr(x, y.Args[1])
	default:
		return ir.BitAnd(x, ir.Minus(y, ir.Int(y.Sort, 1)))
	}
}

func negated(x *ir.Term) *ir.Term {
	if x.Op == ir.OpFNeg {
		return x.Args[0]
	}
	return ir.FNeg(x)
}

// floatProduct moves signs outward, and spares a multiplication by one.
func floatProduct(t *ir.Term) *ir.Term {
	x, y := t.Args[0], t.Args[1]
	switch {
	case x.Op == ir.OpFNeg:
		return ir.FNeg(ir.Rebuild(t, []*ir.Term{x.Args[0], y}))
	case y.Op == ir.OpFNeg, y.IsConst() && y.Value.Float() < 0:
		return ir.FNeg(ir.Rebuild(t, []*ir.Term{x, negated(y)}))
	case y == ir.Float(t.Sort, 1):
		return x
	}
	return t
}

// magnitude gives |x - y| and |y - x| one form.
func magnitude(t *ir.Term) *ir.Term {
	x := t.Args[0]
	if x.Op == ir.OpFNeg {
		return ir.FAbs(x.Args[0])
	}
	if x.Op == ir.OpFAdd {
		if opposite := ir.FAdd(negated(x.Args[0]), negated(x.Args[1])); opposite.Hash() < x.Hash() {
			return ir.FAbs(opposite)
		}
	}
	return t
}

package smt

import (
	"math"
	"math/big"

	"github.com/pequod-go/pequod/internal/ir"
)

// Among the integers a float is its ordinal: its place in the order
//
//	-Inf ... -0  +0 ... +Inf  NaN
//
// counted from +0. That is its encoding if the sign is clear, and -1 less the
// rest of it if not. Comparisons, signs and bits are then exact, and only
// arithmetic is left uninterpreted.

const mostLandmarks = 10 // literals that one conversion is compared with

func floatEncoding(sort *ir.Sort, f float64) *big.Int {
	return new(big.Int).SetUint64(ir.FBits(ir.Float(sort, f)).Value.Bits)
}

func nanOrdinal(sort *ir.Sort) *big.Int { return sum(floatEncoding(sort, math.Inf(1)), one) }

func ordinal(sort *ir.Sort, f float64) *big.Int {
	switch {
	case math.IsNaN(f):
		return nanOrdinal(sort)
	case math.Signbit(f):
		return difference(minusOne, floatEncoding(sort, -f))
	}
	return floatEncoding(sort, f)
}

func mirrored(x string) string { return app("-", "(- 1)", x) }

func (n *integers) isNaN(x *ir.Term) string {
	return n.let("=", n.term(x), numeral(nanOrdinal(x.Sort)))
}

func (n *integers) float(t *ir.Term) string {
	nan := nanOrdinal(t.Sort)
	var text string
	switch t.Op {
	case ir.OpConst:
		return numeral(ordinal(t.Sort, t.Value.Float()))
	case ir.OpFNeg:
		return n.let("ite", n.isNaN(t.Args[0]), numeral(nan), mirrored(n.term(t.Args[0])))
	case ir.OpFAbs:
		x := n.term(t.Args[0])
		return n.let("ite", app("<", x, "0"), mirrored(x), x)
	case ir.OpFFromBits:
		bits, sign := n.term(t.Args[0]), numeral(powerOfTwo(t.Sort.Width-1))
		signed := n.let(">=", bits, sign)
		magnitude := n.let("ite", signed, app("-", bits, sign), bits)
		return n.let("ite", app(">=", magnitude, numeral(nan)), numeral(nan), app("ite", signed, mirrored(magnitude), magnitude))
	case ir.OpFAdd, ir.OpFSub, ir.OpFMul, ir.OpFDiv, ir.OpFSqrt, ir.OpFRound, ir.OpConv:
		text = n.abstract(t)
		n.propagateNaN(t, text)
		if t.Op == ir.OpConv || t.Op == ir.OpFRound {
			n.monotone(t, text)
		}
	default:
		text = n.structure(t)
	}
	n.assert(between(text, interval{negation(nan), nan}))
	return text
}

func (n *integers) propagateNaN(t *ir.Term, result string) {
	for _, arg := range t.Args {
		if arg.Sort.IsFloat() {
			n.assert(app("=>", n.isNaN(arg), app("=", result, numeral(nanOrdinal(t.Sort)))))
		}
	}
}

// monotone places the result of a conversion or a rounding among its results at the formula's own literals.
func (n *integers) monotone(t *ir.Term, result string) {
	x := t.Args[0]
	literals := n.literals[x.Sort]
	for _, literal := range append([]*ir.Term{ir.Zero(x.Sort)}, literals[:min(len(literals), mostLandmarks)]...) {
		if x.Sort.IsFloat() && math.IsNaN(literal.Value.Float()) {
			continue
		}
		at, there := n.term(literal), n.term(ir.Rebuild(t, []*ir.Term{literal}))
		above := app(">=", n.term(x), at)
		if x.Sort.IsFloat() {
			above = app("and", above, app("not", n.isNaN(x)))
		}
		n.assert(app("=>", above, app(">=", result, there)), app("=>", app("<=", n.term(x), at), app("<=", result, there)))
	}
}

func (n *integers) floatBits(x *ir.Term) string {
	v := n.term(x)
	signed := app("+", numeral(powerOfTwo(x.Sort.Width-1)), mirrored(v))
	return n.let("ite", n.isNaN(x), numeral(floatEncoding(x.Sort, math.NaN())), app("ite", app("<", v, "0"), signed, v))
}

func (n *integers) floatComparison(t *ir.Term) string {
	x, y := t.Args[0], t.Args[1]
	zerosMerged := func(t *ir.Term) string {
		v := n.term(t)
		return n.let("ite", app("<", v, "0"), app("+", v, "1"), v)
	}
	relation := map[ir.Op]string{ir.OpFLt: "<", ir.OpFLe: "<=", ir.OpFEq: "="}[t.Op]
	return n.let("and", app("not", n.isNaN(x)), app("not", n.isNaN(y)), app(relation, zerosMerged(x), zerosMerged(y)))
}

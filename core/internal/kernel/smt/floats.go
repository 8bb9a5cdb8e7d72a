package smt

import (
	"fmt"
	"math"

	"github.com/pequod-go/pequod/internal/ir"
)

var floatFunctions = map[ir.Op]string{
	ir.OpFLt: "fp.lt", ir.OpFLe: "fp.leq", ir.OpFEq: "fp.eq", ir.OpFNeg: "fp.neg", ir.OpFAbs: "fp.abs",
	ir.OpFAdd: "fp.add RNE", ir.OpFSub: "fp.sub RNE", ir.OpFMul: "fp.mul RNE", ir.OpFDiv: "fp.div RNE", ir.OpFSqrt: "fp.sqrt RNE",
}

var roundingModes = map[ir.Rounding]string{
	ir.ToNearestEven: "RNE", ir.ToNearestAway: "RNA", ir.TowardZero: "RTZ", ir.Upward: "RTP", ir.Downward: "RTN",
}

// floatFormat gives the bits of the exponent and of the significand.
func floatFormat(s *ir.Sort) string {
	if s == ir.F32 {
		return "8 24"
	}
	return "11 53"
}

func toFloat(s *ir.Sort) string { return "(_ to_fp " + floatFormat(s) + ")" }

// float encodes a float, or an integer made from one.
func (v *vectors) float(t *ir.Term) string {
	switch t.Op {
	case ir.OpConst:
		return v.let(toFloat(t.Sort), v.term(ir.FBits(t)))
	case ir.OpFFromBits:
		return v.let(toFloat(t.Sort), v.term(t.Args[0]))
	case ir.OpFBits:
		x := v.term(t.Args[0])
		return v.let("ite", app("fp.isNaN", x), vector(floatEncoding(t.Args[0].Sort, math.NaN()), t.Sort.Width), app("fp.to_ieee_bv", x))
	case ir.OpFMul, ir.OpFDiv, ir.OpFSqrt:
		if v.abstract {
			return v.encoder.abstract(t)
		}
	case ir.OpFRound:
		return v.let("fp.roundToIntegral", roundingModes[ir.Rounding(t.Index)], v.term(t.Args[0]))
	case ir.OpConv:
		return v.floatConversion(t.Args[0], t.Sort)
	}
	if function := floatFunctions[t.Op]; function != "" {
		return v.let(function, v.operands(t)...)
	}
	return v.structure(t)
}

func (v *vectors) floatConversion(x *ir.Term, to *ir.Sort) string {
	text := v.term(x)
	switch {
	case x.Sort.IsInt() && !x.Sort.Signed:
		return v.let("(_ to_fp_unsigned "+floatFormat(to)+")", "RNE", text)
	case to.IsFloat():
		return v.let(toFloat(to), "RNE", text)
	}
	limits := sortIntervals[to]
	lowest, _ := limits.lo.Float64()
	beyond, _ := sum(limits.hi, one).Float64()
	truncated := app(fmt.Sprintf("(_ %s %d)", bySign(to.Signed, "fp.to_sbv", "fp.to_ubv"), to.Width), "RTZ", text)
	return v.let("ite", app("fp.isNaN", text), vector(zero, to.Width),
		app("ite", app("fp.geq", text, v.term(ir.Float(x.Sort, beyond))), vector(limits.hi, to.Width),
			app("ite", app("fp.leq", text, v.term(ir.Float(x.Sort, lowest))), vector(limits.lo, to.Width), truncated)))
}

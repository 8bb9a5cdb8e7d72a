package ir

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func edgeValues(sort *Sort) []Value {
	var values []Value
	if !sort.IsFloat() {
		for _, n := range []int64{0, 1, -1, int64(sort.MinBits()), int64(sort.MaxBits())} {
			values = append(values, IntValue(sort, n))
		}
		return values
	}
	for _, f := range []float64{0, 1, 2, 3, 0.25, 5e-324, 1e-45, 1 << 100, math.MaxFloat32, math.MaxFloat64, math.Inf(1)} {
		values = append(values, FloatValue(sort, f), FloatValue(sort, -f))
	}
	return append(values, FloatValue(sort, math.NaN()))
}

// requireSameOnEdges compares a term over x and y with its normal form, on all pairs of edge values.
func requireSameOnEdges(t *testing.T, written *Term) {
	built := normalised(written)
	for _, x := range edgeValues(written.Sort) {
		for _, y := range edgeValues(written.Sort) {
			e := Evaluator{Free: func(v *Term, _ []Value) (Value, error) { return map[string]Value{"x": x, "y": y}[v.Name], nil }}
			values, err := e.EvalAll([]*Term{written, built})
			require.NoError(t, err)
			require.True(t, values[0].Equal(values[1]), "%v became %v, which differs at %v, %v", written, built, x, y)
		}
	}
}

func TestEveryChoiceBetweenComparedValuesKeepsItsValue(t *testing.T) {
	for sort, comparisons := range map[*Sort][]Op{I8: {OpEq, OpLt}, U64: {OpEq, OpLt}, F64: {OpEq, OpFEq, OpFLt, OpFLe}} {
		operands := []*Term{Var("x", sort), Var("y", sort), Zero(sort)}
		for _, op := range comparisons {
			for n := range 81 {
				a, b, c, d := operands[n%3], operands[n/3%3], operands[n/9%3], operands[n/27]
				requireSameOnEdges(t, raw(OpIte, sort, raw(op, Bool, a, b), c, d))
			}
		}
	}
}

func TestFloatRulesKeepEdgeValues(t *testing.T) {
	for _, sort := range []*Sort{F32, F64} {
		x := Var("x", sort)
		for _, op := range []Op{OpFAdd, OpFSub, OpFMul, OpFDiv} {
			requireSameOnEdges(t, raw(op, sort, x, x))
			for _, c := range edgeValues(sort) {
				requireSameOnEdges(t, raw(op, sort, x, Const(sort, c)))
			}
		}
	}
}

func TestNearMissesOfFloatRulesStayApart(t *testing.T) {
	x, y := Var("x", F64), Var("y", F64)
	assert.Same(t, y, Ite(Eq(x, y), x, y))
	assert.NotSame(t, y, Ite(FEq(x, y), x, y), "-0 == +0")
	assert.Same(t, FMul(x, Float(F64, 2)), FAdd(x, x))
	assert.NotSame(t, FMul(x, Float(F64, 1.0/3)), FDiv(x, Float(F64, 3)))
}

package smt

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

func TestShiftIdentities(t *testing.T) {
	for _, sort := range []*ir.Sort{ir.I8, ir.U8} {
		x, y := ir.Var("x", sort), ir.Var("y", sort)
		power := ir.Shl(ir.Int(sort, 1), y)
		for _, term := range []*ir.Term{ir.Mul(x, power, ir.Int(sort, 3)), ir.Div(x, power), ir.Rem(x, power)} {
			checkEverywhere(t, term, x, y, ir.True)
		}
	}
}

func TestFloatIdentities(t *testing.T) {
	g := &generator{Rand: rand.New(rand.NewPCG(1, 3))}
	for _, sort := range []*ir.Sort{ir.F32, ir.F64} {
		x, y, _ := variables(sort, "x y z")
		for _, pair := range [][2]*ir.Term{
			{ir.FMul(x, ir.Float(sort, -2)), ir.FNeg(ir.FAdd(x, x))},
			{ir.FDiv(ir.FNeg(x), ir.FNeg(y)), ir.FDiv(ir.FMul(x, ir.Float(sort, 1)), y)},
			{ir.FAbs(ir.FSub(x, y)), ir.FAbs(ir.FNeg(ir.FSub(y, x)))},
			{ir.FRound(x, ir.Downward), ir.FNeg(ir.FRound(ir.FNeg(x), ir.Upward))},
		} {
			f := lower(nil, pair[:])
			require.Equal(t, f.term(pair[0]), f.term(pair[1]))
			for range 2000 {
				var e ir.Evaluator
				e.Bind(x, g.value(sort))
				e.Bind(y, g.value(sort))
				values, err := e.EvalAll([]*ir.Term{pair[0], pair[1], f.term(pair[0])})
				require.NoError(t, err)
				require.True(t, values[0] == values[2] && values[1] == values[2], "%v: %v", pair, values)
			}
		}
		// These differ in the sign of zero.
		f := lower(nil, nil)
		assert.NotEqual(t, f.term(ir.FSub(x, y)), f.term(ir.FNeg(ir.FSub(y, x))))
	}
}

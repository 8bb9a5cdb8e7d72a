package core_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

var x, y = ir.Var("x", ir.I8), ir.Var("y", ir.I8)

func tiny(n int64) *ir.Term { return ir.Int(ir.I8, n) }

// around puts an edit in the middle of a long computation.
func around(edit func(*ir.Term) *ir.Term) *ir.Proc {
	t := x
	for k := range int64(20) {
		if k == 2 {
			t = edit(t)
		}
		t = ir.Add(ir.Ite(ir.Lt(t, y), y, ir.Neg(t)), ir.Mul(t, tiny(3)), tiny(k))
	}
	return &ir.Proc{Name: "f", Params: []*ir.Term{x, y}, Results: []*ir.Term{t}}
}

func abs(t *ir.Term) *ir.Term { return ir.Ite(ir.Lt(t, tiny(0)), ir.Neg(t), t) }

func branchless(t *ir.Term) *ir.Term {
	sign := ir.Shr(t, tiny(7))
	return ir.Minus(ir.BitXor(t, sign), sign)
}

func TestAnEditThatKeepsTheValueDisappears(t *testing.T) {
	for _, pair := range [][2]func(*ir.Term) *ir.Term{{abs, branchless}, {branchless, abs}} {
		a, b := core.Converge(t.Context(), around(pair[0]), around(pair[1]))
		assert.Same(t, a.Results[0], b.Results[0])
	}
}

// The edit is wrong on one input in 65,536, which the samples miss.
func TestNeitherSideChangesItsMeaning(t *testing.T) {
	wrong := func(t *ir.Term) *ir.Term {
		return ir.Ite(ir.And(ir.Eq(x, tiny(100)), ir.Eq(y, tiny(-77))), ir.Add(abs(t), tiny(1)), branchless(t))
	}
	before := []*ir.Proc{around(abs), around(wrong)}
	a, b := core.Converge(t.Context(), before[0], before[1])
	require.NotSame(t, a.Results[0], b.Results[0])

	kept := []*ir.Term{ir.And(ir.Eq(a.Results[0], before[0].Results[0]), ir.Eq(b.Results[0], before[1].Results[0]))}
	machine := interp.New(ir.NewProgram(&ir.Proc{Name: "f", Params: a.Params, Results: kept}))
	for k := range int64(256) {
		for _, j := range []int64{-77, 0, k} {
			same, err := machine.Run(t.Context(), "f", []ir.Value{ir.IntValue(ir.I8, k), ir.IntValue(ir.I8, j)}, interp.Options{})
			require.NoError(t, err)
			require.True(t, same[0].Bool(), "x = %d, y = %d", k, j)
		}
	}
}

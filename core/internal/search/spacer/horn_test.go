package spacer

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

var n, x, acc = ir.Var("n", ir.I32), ir.Var("x", ir.I32), ir.Var("acc", ir.I32)

func i32(k int64) *ir.Term          { return ir.Int(ir.I32, k) }
func result(call *ir.Term) *ir.Term { return ir.Out(call, 0, ir.I32) }

// triangles is the paper's example.
func triangles() *ir.Program {
	down, along := ir.Call("tri0", ir.Minus(n, i32(1))), ir.Call("tri1Aux", ir.Minus(x, i32(1)), ir.Add(acc, x))
	return ir.NewProgram(
		&ir.Proc{
			Name: "tri0", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.Lt(i32(0), n), Term: down}},
			Results: []*ir.Term{ir.Ite(ir.Lt(i32(0), n), ir.Add(n, result(down)), i32(0))},
		},
		&ir.Proc{
			Name: "tri1Aux", Params: []*ir.Term{x, acc}, Steps: []ir.Step{{Guard: ir.Lt(i32(0), x), Term: along}},
			Results: []*ir.Term{ir.Ite(ir.Lt(i32(0), x), result(along), acc)},
		},
	)
}

func implies(t *testing.T, facts []*ir.Term, claim *ir.Term) bool {
	return smt.Check(t.Context(), smt.Query{Facts: append(facts, ir.Not(claim))}).Status == smt.Unsat
}

func TestTriangleLemma(t *testing.T) {
	calls := []*ir.Term{ir.Call("tri0", n), ir.Call("tri1Aux", x, acc)}
	candidates := func(start int64) (pre, post []*ir.Term, ok bool) {
		input := ir.Var("input", ir.I32)
		entry := []*ir.Term{ir.Call("tri0", input), ir.Call("tri1Aux", input, i32(start))}
		triple := Triple{Given: ir.True, Entry: entry, Claim: ir.Eq(result(entry[0]), result(entry[1]))}
		return Candidates(t.Context(), triangles(), triple, calls, []int{1, 1}, 3)
	}
	pre, post, ok := candidates(0)
	require.True(t, ok)
	t.Log(pre, post)
	assert.True(t, implies(t, pre[:1], ir.Eq(n, x)))
	assert.True(t, implies(t, post[:2], ir.Eq(ir.Add(result(calls[0]), acc), result(calls[1]))))
	assert.False(t, implies(t, post[:2], ir.Eq(result(calls[0]), result(calls[1]))))

	_, _, ok = candidates(1)
	assert.False(t, ok, "the bounded programs differ")
}

func TestSelfComposition(t *testing.T) {
	holds := func(least int64) bool {
		program, call := triangles(), ir.Call("tri0", n)
		program.Add(&ir.Proc{
			Name: "main", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.True, Term: call}},
			Results: []*ir.Term{ir.Le(i32(least), result(call))},
		})
		return SelfComposition(t.Context(), program, "main")
	}
	assert.True(t, holds(0))
	assert.False(t, holds(1))
}

package prepare_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

func num(v int64) *ir.Term          { return ir.Int(ir.I8, v) }
func result(call *ir.Term) *ir.Term { return ir.Out(call, 0, ir.I8) }

// countdown adds weight to what next makes of n - 1, down to zero.
func countdown(name, param, next string, weight int64) *ir.Proc {
	n := ir.Var(param, ir.I8)
	again, call := ir.Lt(num(0), n), ir.Call(next, ir.Minus(n, num(1)))
	return &ir.Proc{
		Name: name, Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: again, Term: call}},
		Results: []*ir.Term{ir.Ite(again, ir.Add(result(call), num(weight)), n)},
	}
}

func difference(a, b string, procs ...*ir.Proc) *ir.Program {
	n := ir.Var("n", ir.I8)
	first, second := ir.Call(a, n), ir.Call(b, n)
	return ir.NewProgram(append(procs, &ir.Proc{
		Name: "main", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.True, Term: first}, {Guard: ir.True, Term: second}},
		Results: []*ir.Term{ir.Minus(result(first), result(second))},
	})...)
}

func TestEqualCodeBecomesOneTerm(t *testing.T) {
	program := difference("f", "p",
		countdown("f", "a", "g", 1), countdown("g", "b", "f", 2), countdown("p", "c", "q", 1), countdown("q", "d", "p", 2))
	assert.Equal(t, num(0), prepare.Simplify(t.Context(), program, "main", prepare.Options{}).Main.Results[0])
}

func TestDifferentOutsideCallsStayApart(t *testing.T) {
	outside := func(name string) *ir.Proc {
		return &ir.Proc{Name: name, Params: []*ir.Term{ir.Var("n", ir.I8)}, Results: []*ir.Term{num(0)}, Outside: &ir.Outside{}}
	}
	program := difference("f", "p", countdown("f", "a", "read", 1), countdown("p", "a", "write", 1), outside("read"), outside("write"))
	assert.NotEqual(t, num(0), prepare.Simplify(t.Context(), program, "main", prepare.Options{}).Main.Results[0])
}

func TestEveryFormComputesTheSame(t *testing.T) {
	program := difference("entry", "q",
		countdown("entry", "n", "f", 7), countdown("f", "a", "g", 1), countdown("g", "b", "f", 2),
		countdown("p", "c", "q", 1), countdown("q", "d", "p", 2), countdown("unreached", "n", "f", 0))
	for _, options := range []prepare.Options{{}, {KeepShared: true}, {Unroll: func(string) int { return 3 }}} {
		simplified := prepare.Simplify(t.Context(), program, "main", options)
		assert.Len(t, simplified.Threads, len(simplified.Main.Steps))
		assert.NotContains(t, simplified.Procs, "unreached")
		before, after := interp.New(program), interp.New(simplified.Program)
		for n := range int64(256) {
			args := []ir.Value{ir.IntValue(ir.I8, n)}
			want, err := before.Run(t.Context(), "main", args, interp.Options{})
			require.NoError(t, err)
			got, err := after.Run(t.Context(), "main", args, interp.Options{})
			require.NoError(t, err)
			require.Equal(t, want, got, "n = %d", n)
		}
	}
}

func TestAConditionSimplifiesOnlyWhatItGuards(t *testing.T) {
	n := ir.Var("n", ir.I8)
	positive := ir.Lt(num(0), n)
	shared := ir.Call("f", ir.Ite(positive, n, num(3)))
	guarded := ir.Call("f", ir.Ite(positive, num(5), n))
	program := ir.NewProgram(countdown("f", "a", "f", 2), &ir.Proc{
		Name: "main", Params: []*ir.Term{n},
		Steps:   []ir.Step{{Guard: positive, Term: shared}, {Guard: positive, Term: guarded}, {Guard: ir.Not(positive), Term: shared}},
		Results: []*ir.Term{ir.Add(result(shared), ir.Ite(positive, result(guarded), num(0)))},
	})
	steps := prepare.Simplify(t.Context(), program, "main", prepare.Options{}).Main.Steps
	assert.Equal(t, []*ir.Term{shared, ir.Call("f", num(5)), shared}, []*ir.Term{steps[0].Term, steps[1].Term, steps[2].Term})
}

func TestOnlyAResultThatRecursionKeepsIsSettled(t *testing.T) {
	n := ir.Var("n", ir.I8)
	again, call := ir.Lt(num(0), n), ir.Call("f", ir.Minus(n, num(1)))
	outs := []*ir.Term{result(call), ir.Out(call, 1, ir.I8), ir.Out(call, 2, ir.I8)}
	f := &ir.Proc{Name: "f", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: again, Term: call}}, Results: []*ir.Term{
		ir.Ite(again, outs[0], num(7)), ir.Ite(again, ir.Add(outs[1], num(1)), num(7)), ir.Ite(again, outs[2], n),
	}}
	main := &ir.Proc{Name: "main", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.True, Term: call}}, Results: outs}
	results := prepare.Simplify(t.Context(), ir.NewProgram(f, main), "main", prepare.Options{}).Main.Results
	assert.Equal(t, []*ir.Term{num(7), outs[1], outs[2]}, results)
}

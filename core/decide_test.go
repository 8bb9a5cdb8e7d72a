package core_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

var n, acc = ir.Var("n", ir.I32), ir.Var("acc", ir.I32)

func num(v int64) *ir.Term          { return ir.Int(ir.I32, v) }
func result(call *ir.Term) *ir.Term { return ir.Out(call, 0, ir.I32) }

// numbers is the inputs of a question about the one number n.
type (
	numbers struct{ machine *interp.Machine }
	number  int64
)

func (x number) Args() []ir.Value  { return []ir.Value{ir.IntValue(ir.I32, int64(x))} }
func (number) World() interp.World { return nil }

func (numbers) Generate(random *rand.Rand, size int) core.Input {
	return number(random.Int64N(int64(4+size*size)) - 2)
}

func (numbers) Mutate(random *rand.Rand, in core.Input, _ []int64) core.Input {
	return number(in.Args()[0].Int() + random.Int64N(3) - 1)
}

func (numbers) Shrink(in core.Input) []core.Input {
	if x := in.Args()[0].Int(); x > 0 {
		return []core.Input{number(x / 2), number(x - 1)}
	}
	return nil
}

func (numbers) FromModel(model core.Model) core.Input { return number(model[n].Int()) }

func (s numbers) Judge(ctx context.Context, in core.Input, fuel int64) core.Finding {
	results, err := s.machine.Run(ctx, "main", in.Args(), interp.Options{Fuel: fuel})
	switch {
	case errors.Is(err, interp.ErrAssumption):
		return core.Rejected
	case err != nil:
		return core.Inconclusive
	case results[0].Bool():
		return core.Holds
	}
	return core.Broken
}

// triangles compares the sum of 1 to n with a loop that adds up weight(n), on the inputs that pre admits.
func triangles(weight, pre *ir.Term) core.Question {
	again, down := ir.Lt(num(0), n), ir.Minus(n, num(1))
	inner, next := ir.Call("sum", down), ir.Call("loop", down, ir.Add(acc, weight))
	first, second := ir.Call("sum", n), ir.Call("loop", n, num(0))
	program := ir.NewProgram(
		&ir.Proc{
			Name: "sum", Pos: ir.Pos{File: "sum.go", Line: 3}, Params: []*ir.Term{n},
			Steps: []ir.Step{{Guard: again, Term: inner}}, Results: []*ir.Term{ir.Ite(again, ir.Add(n, result(inner)), num(0))},
		},
		&ir.Proc{
			Name: "loop", Params: []*ir.Term{n, acc},
			Steps: []ir.Step{{Guard: again, Term: next}}, Results: []*ir.Term{ir.Ite(again, result(next), acc)},
		},
		&ir.Proc{
			Name: "main", Params: []*ir.Term{n}, Results: []*ir.Term{ir.Eq(result(first), result(second))},
			Steps: []ir.Step{{Kind: ir.AssumeStep, Guard: ir.True, Term: pre}, {Guard: ir.True, Term: first}, {Guard: ir.True, Term: second}},
		})
	return core.Question{Program: program, Main: "main", Inputs: numbers{interp.New(program)}, Sides: []int{1, 2}}
}

func decide(t *testing.T, q core.Question, limit time.Duration) core.Answer {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	answer, err := core.Decide(ctx, q)
	require.NoError(t, err)
	return answer
}

func TestEachSourceAloneProvesTheTriangle(t *testing.T) {
	fitted, spacer := triangles(n, ir.True), triangles(n, ir.True)
	fitted.Source, spacer.Source = core.FittedSource, core.SpacerSource
	for _, q := range []core.Question{fitted, spacer} {
		answer := decide(t, q, time.Minute)
		require.Equal(t, core.Proved, answer.Verdict)
		assert.Equal(t, core.AlwaysEnds, answer.Termination)
		assert.NotEmpty(t, answer.Strategy)
		require.Len(t, answer.Lemmas, 1)
		assert.Len(t, answer.Lemmas[0].Calls, 2)
	}
}

// offAt is n, except at one value.
func offAt(value int64) *ir.Term { return ir.Ite(ir.Eq(n, num(value)), num(0), n) }

func TestFindsTheSmallestCounterexample(t *testing.T) {
	answer := decide(t, triangles(offAt(37), ir.True), time.Minute)
	require.Equal(t, core.Refuted, answer.Verdict)
	assert.Equal(t, number(37), answer.Counterexample)
	assert.NotEmpty(t, answer.Strategy)
	assert.Empty(t, answer.Contradiction)
}

func TestADifferenceThatNoSampleShowsIsNotProved(t *testing.T) {
	answer := decide(t, triangles(offAt(2_000_000_000), ir.True), time.Second)
	assert.Equal(t, core.Unknown, answer.Verdict)
	assert.Equal(t, []ir.Pos{{File: "sum.go", Line: 3}}, answer.Stuck)
}

func TestAPreconditionCanRuleOutTheDifference(t *testing.T) {
	assert.Equal(t, core.Proved, decide(t, triangles(offAt(2_000_000_000), ir.Lt(n, num(2_000_000_000))), time.Minute).Verdict)
}

func TestAPreconditionThatNothingMeets(t *testing.T) {
	assert.Equal(t, core.Vacuous, decide(t, triangles(n, ir.And(ir.Lt(n, num(0)), ir.Lt(num(5), n))), time.Minute).Verdict)
}

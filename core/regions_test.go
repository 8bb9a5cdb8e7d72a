package core_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

var world, i = ir.Var("world", ir.Ref), ir.Var("i", ir.I32)

// A script builds a procedure of n and the world that calls the outside procedure "ask", and returns a number.
type script struct {
	proc         *ir.Proc
	world, value *ir.Term
}

func worldly(name string, line int, params ...*ir.Term) *ir.Proc {
	return &ir.Proc{
		Name: name, Pos: ir.Pos{File: "a.go", Line: line}, Params: slices.Concat([]*ir.Term{world}, params), Results: []*ir.Term{num(0), ir.Nil},
		ParamRegions: append([]*ir.Region{ir.World}, make([]*ir.Region, len(params))...), ResultRegions: []*ir.Region{nil, ir.World},
	}
}

// call makes a call under a guard, and adds what it returns to the value.
func (s *script) call(guard *ir.Term, name string, args ...*ir.Term) {
	call := ir.Call(name, slices.Concat([]*ir.Term{s.world}, args)...)
	s.proc.Steps = append(s.proc.Steps, ir.Step{Guard: guard, Term: call, Pos: ir.Pos{File: "a.go", Line: len(s.proc.Steps) + 1}})
	s.world, s.value = ir.Ite(guard, ir.Out(call, 1, ir.Ref), s.world), ir.Ite(guard, ir.Add(s.value, result(call)), s.value)
}

// asking is a loop over i and n that asks for say while more holds, and sums the answers.
func asking(name string, more, say, next *ir.Term) *ir.Proc {
	loop := worldly(name, 100, i, n, acc)
	ask := ir.Call("ask", world, say)
	again := ir.Call(name, ir.Out(ask, 1, ir.Ref), next, n, ir.Add(acc, result(ask)))
	loop.Steps = []ir.Step{{Guard: more, Term: ask, Pos: loop.Pos}, {Guard: more, Term: again}}
	loop.Results = []*ir.Term{ir.Ite(more, result(again), acc), ir.Ite(more, ir.Out(again, 1, ir.Ref), world)}
	return loop
}

const padding = 20

// edited compares two long procedures that differ only in the middle.
func edited(before, after func(*script), loops ...*ir.Proc) core.Question {
	ask := worldly("ask", 0, n)
	ask.Outside = &ir.Outside{}
	program := ir.NewProgram(append(loops, ask)...)
	main := &ir.Proc{Name: "main", Params: []*ir.Term{n, world}}
	for side, edit := range []func(*script){before, after} {
		s := &script{worldly(fmt.Sprint("side", side), 1, n), world, n}
		for k := range int64(2 * padding) {
			if k == padding {
				edit(s)
			}
			s.call(ir.Lt(n, num(k)), "ask", num(k))
		}
		s.proc.Results = []*ir.Term{s.value, s.world}
		program.Add(s.proc)
		main.Steps = append(main.Steps, ir.Step{Guard: ir.True, Term: ir.Call(s.proc.Name, world, n)})
	}
	a, b := main.Steps[0].Term, main.Steps[1].Term
	main.Results = []*ir.Term{ir.And(ir.Eq(result(a), result(b)), ir.Eq(ir.Out(a, 1, ir.Ref), ir.Out(b, 1, ir.Ref)))}
	program.Add(main)
	return core.Question{Program: program, Main: "main", Inputs: quietInputs{}, Sides: []int{0, 1}, Tentative: true}
}

// quietInputs has only the number 0 and a silent world, so whatever is settled is the prover's doing.
type (
	quietInputs struct{}
	quiet       struct{}
)

func (quiet) Args() []ir.Value    { return make([]ir.Value, 2) }
func (quiet) World() interp.World { return quiet{} }

func (quiet) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	return interp.QuietResults(proc, args), nil
}
func (quiet) Apply(*ir.Term, []ir.Value) (ir.Value, error)                { return ir.Value{}, nil }
func (quietInputs) Generate(*rand.Rand, int) core.Input                   { return quiet{} }
func (quietInputs) Mutate(*rand.Rand, core.Input, []int64) core.Input     { return quiet{} }
func (quietInputs) Shrink(core.Input) []core.Input                        { return nil }
func (quietInputs) FromModel(core.Model) core.Input                       { return nil }
func (quietInputs) Judge(context.Context, core.Input, int64) core.Finding { return core.Holds }

func looping(name string, start *ir.Term) func(*script) {
	return func(s *script) { s.call(ir.True, name, start, n, num(0)) }
}

var (
	up   = asking("up", ir.Lt(i, n), i, ir.Add(i, num(1)))
	down = asking("down", ir.Lt(num(0), i), ir.Minus(n, i), ir.Minus(i, num(1)))
)

func TestRegionsProveAnEditInALongProcedure(t *testing.T) {
	big := ir.Lt(num(9), n)
	for name, q := range map[string]core.Question{
		"a term": edited(
			func(s *script) { s.call(ir.True, "ask", ir.Rem(n, num(8))) },
			func(s *script) { s.call(ir.True, "ask", ir.Minus(n, ir.Mul(ir.Div(n, num(8)), num(8)))) }),
		"a loop": edited(looping("up", num(0)), looping("down", n), up, down),
		"a peeled round": edited(looping("up", num(0)), func(s *script) {
			s.call(ir.Lt(num(0), n), "ask", num(0))
			s.call(ir.Lt(num(0), n), "up", num(1), n, num(0))
		}, up),
		"two branches made one": edited(func(s *script) {
			yes, no := *s, *s
			yes.call(big, "up", num(1), n, num(0))
			no.call(ir.Not(big), "up", num(2), n, num(0))
			s.world, s.value = ir.Ite(big, yes.world, no.world), ir.Ite(big, yes.value, no.value)
		}, looping("up", ir.Ite(big, num(1), num(2))), up),
	} {
		t.Run(name, func(t *testing.T) {
			answer := decide(t, q, time.Minute)
			require.Equal(t, core.Proved, answer.Verdict, answer.Reason)
			assert.Equal(t, "regions", answer.Strategy)
			assert.Equal(t, core.AlwaysEnds, answer.Termination)
		})
	}
}

func TestRegionsNameWhereTheSidesPart(t *testing.T) {
	const rare = 1_000_003
	odd := asking("odd", ir.Lt(i, n), ir.Ite(ir.Eq(i, num(rare)), num(0), i), ir.Add(i, num(1)))
	short := asking("short", ir.And(ir.Lt(i, n), ir.Ne(i, num(rare))), i, ir.Add(i, num(1)))
	for name, c := range map[string]struct {
		q    core.Question
		line int
	}{
		"a term": {edited(
			func(s *script) { s.call(ir.True, "ask", n) },
			func(s *script) { s.call(ir.Ne(n, num(rare)), "ask", n) }), padding + 1},
		"a loop's argument": {edited(looping("up", num(0)), looping("odd", num(0)), up, odd), 100},
		"a loop's limit":    {edited(looping("up", num(0)), looping("short", num(0)), up, short), 100},
	} {
		t.Run(name, func(t *testing.T) {
			answer := decide(t, c.q, time.Minute)
			require.Equal(t, core.Unknown, answer.Verdict)
			assert.Contains(t, answer.Unsettled, ir.Pos{File: "a.go", Line: c.line})
			assert.Equal(t, []string{"ask"}, answer.Called)
		})
	}
}

func TestLoopsWithNoRankingEndTogetherOnlyInLockstep(t *testing.T) {
	more := ir.Ne(acc, num(7))
	one, other := asking("one", more, i, ir.Add(i, num(2))), asking("other", more, ir.Add(i, num(1)), ir.Add(i, num(2)))
	answer := decide(t, edited(looping("one", num(0)), looping("other", num(-1)), one, other), time.Minute)
	require.Equal(t, core.Proved, answer.Verdict)
	assert.Equal(t, core.EndTogether, answer.Termination)

	next := ir.Call("hangs", ir.Add(i, num(2)))
	hangs := &ir.Proc{Name: "hangs", Params: []*ir.Term{i}, Steps: []ir.Step{{Guard: ir.Ne(i, num(0)), Term: next}}}
	answer = decide(t, edited(func(*script) {}, func(s *script) {
		s.proc.Steps = append(s.proc.Steps, ir.Step{Guard: ir.True, Term: ir.Call("hangs", n)})
	}, hangs), time.Minute)
	require.Equal(t, core.Proved, answer.Verdict, "where both end, they agree")
	assert.Equal(t, core.MayNotEnd, answer.Termination)
}

func TestACertificateProvesItsOwnQuestionOnly(t *testing.T) {
	wrongWay := asking("down", ir.Lt(num(0), i), i, ir.Minus(i, num(1)))
	for name, pair := range map[string][2]core.Question{
		"lemmas": {triangles(n, ir.True), triangles(offAt(2_000_000_000), ir.True)},
		"moves":  {edited(looping("up", num(0)), looping("down", n), up, down), edited(looping("up", num(0)), looping("down", n), up, wrongWay)},
	} {
		t.Run(name, func(t *testing.T) {
			found := decide(t, pair[0], time.Minute)
			require.Equal(t, core.Proved, found.Verdict)
			encoded, err := found.Certificate.Encode()
			require.NoError(t, err)

			checked, err := core.Check(t.Context(), pair[0], encoded)
			require.NoError(t, err)
			assert.Equal(t, core.Proved, checked.Verdict)
			assert.Equal(t, found.Lemmas, checked.Lemmas)
			assert.Equal(t, found.Termination, checked.Termination)

			_, err = core.Check(t.Context(), pair[1], encoded)
			require.ErrorContains(t, err, "does not prove")
			for _, damaged := range []string{"", "{}", string(encoded[:len(encoded)/2]), strings.ReplaceAll(string(encoded), `"Uses":[`, `"Uses":[99999999,`)} {
				_, err = core.Check(t.Context(), pair[0], []byte(damaged))
				assert.Error(t, err)
			}
		})
	}
}

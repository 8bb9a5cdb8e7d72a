package interp_test

import (
	"context"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

var n, sum = ir.Var("n", ir.I64), ir.Var("sum", ir.I64)

func number(i int64) *ir.Term { return ir.Int(ir.I64, i) }

func numbers(ns ...int64) (values []ir.Value) {
	for _, i := range ns {
		values = append(values, ir.IntValue(ir.I64, i))
	}
	return values
}

// recursive is a procedure that, while guard holds, returns the sum of its calls and extra.
func recursive(name string, params []*ir.Term, guard, base, extra *ir.Term, calls ...[]*ir.Term) *ir.Proc {
	p := &ir.Proc{Name: name, Params: params}
	for _, args := range calls {
		call := ir.Call(name, args...)
		p.Steps = append(p.Steps, ir.Step{Guard: guard, Term: call})
		extra = ir.Add(extra, ir.Out(call, 0, ir.I64))
	}
	p.Results = []*ir.Term{ir.Ite(guard, extra, base)}
	return p
}

func machine() *interp.Machine {
	one, less := []*ir.Term{n}, func(by int64) *ir.Term { return ir.Minus(n, number(by)) }
	positive, flip := ir.Lt(number(0), n), ir.BitXor(n, number(1))
	return interp.New(ir.NewProgram(
		recursive("loop", []*ir.Term{n, sum}, positive, sum, number(0), []*ir.Term{less(1), ir.Add(sum, n)}),
		recursive("tri", one, positive, number(0), n, []*ir.Term{less(1)}),
		recursive("fib", one, ir.Lt(number(1), n), n, number(0), []*ir.Term{less(1)}, []*ir.Term{less(2)}),
		recursive("spin", one, positive, n, number(0), []*ir.Term{ir.Ite(ir.Lt(number(9), n), less(1), flip)}),
		recursive("count", []*ir.Term{n, sum}, positive, sum, number(0), []*ir.Term{ir.Ite(ir.Lt(number(9), n), less(1), flip), ir.Add(sum, number(1))}),
		recursive("wait", []*ir.Term{n, sum}, positive, sum, number(0), []*ir.Term{ir.Ite(ir.Lt(sum, number(99)), n, number(0)), ir.Add(sum, number(1))}),
		recursive("dive", one, positive, n, n, []*ir.Term{ir.Ite(ir.Lt(number(9), n), less(1), flip)}),
	))
}

func TestRunsEndAsTheyShould(t *testing.T) {
	m := machine()
	for _, c := range []struct {
		proc    string
		args    []ir.Value
		options interp.Options
		want    int64
		err     error
	}{
		{proc: "loop", args: numbers(1_000_000, 0), want: 500000500000},
		{proc: "loop", args: numbers(100, 0), options: interp.Options{Fuel: 101}, want: 5050},
		{proc: "loop", args: numbers(100, 0), options: interp.Options{Fuel: 100}, err: interp.ErrOutOfFuel},
		{proc: "tri", args: numbers(10_000), want: 50005000},
		{proc: "tri", args: numbers(1 << 40), err: interp.ErrOutOfFuel},
		{proc: "fib", args: numbers(20), want: 6765},
		{proc: "fib", args: numbers(90), options: interp.Options{Fuel: 1000}, err: interp.ErrOutOfFuel},
		{proc: "fib", args: numbers(90), options: interp.Options{Fuel: 1000, Memoize: true}, want: 2880067194370816120},
		{proc: "spin", args: numbers(1), want: 0},
		{proc: "spin", args: numbers(500), err: interp.ErrNeverEnds},
		{proc: "count", args: numbers(500, 0), err: interp.ErrNeverEnds},
		{proc: "wait", args: numbers(1, 0), want: 100},
		{proc: "dive", args: numbers(1), want: 1},
		{proc: "dive", args: numbers(500), err: interp.ErrNeverEnds},
	} {
		got, err := m.Run(t.Context(), c.proc, c.args, c.options)
		if assert.ErrorIs(t, err, c.err, "%+v", c); c.err == nil {
			assert.Equal(t, numbers(c.want), got, "%+v", c)
		}
	}
}

func TestRunHonoursItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := machine().Run(ctx, "loop", numbers(1<<60, 0), interp.Options{Fuel: 1 << 60, OnStep: func(*ir.Proc, ir.Step) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestRunsShareAMachine(t *testing.T) {
	m := machine()
	var group sync.WaitGroup
	for i := range int64(8) {
		group.Go(func() {
			got, err := m.Run(t.Context(), "tri", numbers(100+i), interp.Options{})
			assert.NoError(t, err)
			assert.Equal(t, numbers((100+i)*(101+i)/2), got)
		})
	}
	group.Wait()
}

func TestTreeHasEachIteration(t *testing.T) {
	var tree interp.Tree
	_, err := machine().Run(t.Context(), "loop", numbers(2, 0), interp.Options{Tree: &tree})
	require.NoError(t, err)
	for i, call := range []*interp.Tree{&tree, tree.Calls[0], tree.Calls[0].Calls[0]} {
		assert.Equal(t, [][]ir.Value{numbers(2, 0), numbers(1, 2), numbers(0, 3)}[i], call.Args)
		assert.Equal(t, numbers(3), call.Results)
	}
}

func TestStepsAreObserved(t *testing.T) {
	positive := ir.Lt(number(0), n)
	m := interp.New(ir.NewProgram(&ir.Proc{Name: "f", Params: []*ir.Term{n}, Steps: []ir.Step{
		{Kind: ir.OverflowStep, Guard: positive, Term: ir.MulOverflows(n, n), Note: "n * n"},
		{Kind: ir.AssumeStep, Guard: positive, Term: ir.Ne(n, number(7)), Note: "not 7"},
	}}))
	observe := func(arg int64) (notes []string, compared []ir.Value, err error) {
		_, err = m.Run(t.Context(), "f", numbers(arg), interp.Options{
			OnOverflow: func(step ir.Step) { notes = append(notes, step.Note) },
			OnCompare:  func(_ *ir.Term, x, y ir.Value) { compared = append(compared, x, y) },
		})
		return notes, compared, err
	}

	notes, compared, err := observe(1 << 40)
	assert.NoError(t, err)
	assert.Equal(t, []string{"n * n"}, notes)
	assert.Equal(t, numbers(0, 1<<40, 1<<40, 7), compared)

	notes, _, _ = observe(-1 << 40)
	assert.Empty(t, notes)

	_, _, err = observe(7)
	var stop *interp.Stop
	require.ErrorAs(t, err, &stop)
	assert.ErrorIs(t, err, interp.ErrAssumption)
	assert.Equal(t, "not 7", stop.Step.Note)
}

// The shared term is first computed while the call has not been made, where it does not matter.
func TestALateCallIsSeenBySharedTerms(t *testing.T) {
	call := ir.Call("id", n)
	shared := ir.Lt(number(0), ir.Out(call, 0, ir.I64))
	never := ir.Lt(n, number(0))
	m := interp.New(ir.NewProgram(&ir.Proc{Name: "id", Params: []*ir.Term{n}, Results: []*ir.Term{n}}, &ir.Proc{
		Name: "f", Params: []*ir.Term{n}, Results: []*ir.Term{shared},
		Steps: []ir.Step{{Guard: never, Term: call}, {Kind: ir.AssumeStep, Guard: ir.And(shared, never), Term: ir.False}, {Guard: ir.True, Term: call}},
	}))
	got, err := m.Run(t.Context(), "f", numbers(5), interp.Options{})
	require.NoError(t, err)
	assert.True(t, got[0].Bool())
}

func TestOnlyAssumptionsWithAWitnessAreTakenAsMet(t *testing.T) {
	for function, want := range map[string]error{ir.Witness + "rank": nil, "rank": interp.ErrAssumption} {
		fact := ir.Step{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Lt(number(0), ir.Apply(function, ir.I64))}
		_, err := interp.New(ir.NewProgram(&ir.Proc{Name: "f", Steps: []ir.Step{fact}})).Run(t.Context(), "f", nil, interp.Options{World: quietWorld{}})
		assert.ErrorIs(t, err, want)
	}
}

type quietWorld struct{}

func (quietWorld) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	return interp.QuietResults(proc, args), nil
}

func (quietWorld) Apply(*ir.Term, []ir.Value) (ir.Value, error) { return ir.Value{}, nil }

func TestOutsideCallsChangeTheWorldByTheirArguments(t *testing.T) {
	world := ir.Var("world", ir.Ref)
	m := interp.New(ir.NewProgram(&ir.Proc{
		Name: "log", Outside: &ir.Outside{}, Params: []*ir.Term{n, world}, Results: []*ir.Term{world},
		ParamRegions: []*ir.Region{nil, ir.World}, ResultRegions: []*ir.Region{ir.World},
	}))
	after := func(arg int64) ir.Value {
		results, err := m.Run(t.Context(), "log", numbers(arg, 0), interp.Options{World: quietWorld{}})
		require.NoError(t, err)
		return results[0]
	}
	assert.True(t, after(1).Equal(after(1)))
	assert.False(t, after(1).Equal(after(2)))

	_, err := m.Run(t.Context(), "log", numbers(1, 0), interp.Options{})
	assert.ErrorIs(t, err, interp.ErrNoWorld)
}

func TestShortCutsAgreeWithCompute(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sorts := []*ir.Sort{ir.I8, ir.I16, ir.I32, ir.I64, ir.U8, ir.U16, ir.U32, ir.U64}
	for _, sort := range sorts {
		x, y := ir.Var("x", sort), ir.Var("y", sort)
		results := []*ir.Term{
			ir.Add(x, y, ir.Int(sort, -3)), ir.Mul(x, y, x), ir.Div(x, y), ir.Rem(x, y), ir.BitAnd(x, y), ir.BitOr(x, y), ir.BitNot(x),
			ir.Shl(x, y), ir.Shr(x, y), ir.Lt(x, y), ir.Eq(x, y), ir.Lt(ir.Conv(x, ir.Big), ir.Conv(y, ir.Big)),
			ir.Ite(ir.Or(ir.Le(x, y), ir.AddOverflows(x, y)), x, y), ir.Conv(ir.Conv(x, ir.F32), sort),
		}
		for _, to := range sorts {
			results = append(results, ir.Conv(x, to))
		}
		m := interp.New(ir.NewProgram(&ir.Proc{Name: "f", Params: []*ir.Term{x, y}, Results: results}))
		for range 500 {
			args := []ir.Value{ir.IntValue(sort, int64(random.Uint64())>>random.IntN(64)), ir.IntValue(sort, int64(random.Uint64())>>random.IntN(64))}
			var reference ir.Evaluator
			reference.Bind(x, args[0])
			reference.Bind(y, args[1])
			want, err := reference.EvalAll(results)
			require.NoError(t, err)
			got, err := m.Run(t.Context(), "f", args, interp.Options{})
			require.NoError(t, err)
			require.Equal(t, want, got, "%v on %v", sort, args)
		}
	}
}

// BenchmarkLoop times one iteration: a comparison, two additions and the tail call.
func BenchmarkLoop(b *testing.B) {
	_, err := machine().Run(b.Context(), "loop", numbers(int64(b.N), 0), interp.Options{Fuel: 1 << 60})
	require.NoError(b, err)
}

package link_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

var (
	cells   = ir.ArrayOf(ir.Ref, ir.I64)
	x       = ir.NewRegion(ir.Region{Name: "x", Sort: cells, Family: "int"})
	y       = ir.NewRegion(ir.Region{Name: "y", Sort: cells, Family: "int"})
	wild    = ir.NewRegion(ir.Region{Name: "*", Sort: cells, Family: "int", Wild: true})
	private = ir.NewRegion(ir.Region{Name: "private", Sort: cells, Private: true})
	counter = ir.NewRegion(ir.Region{Name: "count", Sort: ir.I64, Counter: true})

	p, state = ir.Var("p", ir.Ref), ir.Var("state", ir.State)
)

func number(n int64) *ir.Term { return ir.Int(ir.I64, n) }

func load(region *ir.Region, state, key *ir.Term) *ir.Term {
	return ir.Select(ir.Read(region, state), key)
}

func store(region *ir.Region, state, value *ir.Term) *ir.Term {
	return ir.Write(region, state, ir.Store(ir.Read(region, state), p, value))
}

// proc takes p and a state, makes calls, and returns a number and a state.
func proc(name string, result, after *ir.Term, calls ...*ir.Term) *ir.Proc {
	made := &ir.Proc{Name: name, Params: []*ir.Term{p, state}, Results: []*ir.Term{result, after}}
	for _, call := range calls {
		made.Steps = append(made.Steps, ir.Step{Guard: ir.True, Term: call})
	}
	return made
}

func stateAfter(call *ir.Term) *ir.Term { return ir.Out(call, 1, ir.State) }

func linked(t *testing.T, program *ir.Program, options link.Options) *ir.Program {
	result, err := link.Link(program, "main", options)
	require.NoError(t, err)
	require.NoError(t, sanity.Check(result))
	return result
}

func regions(list []*ir.Region) (names []string) {
	for _, region := range list {
		if region != nil {
			names = append(names, region.Name)
		}
	}
	return names
}

func TestProceduresGetOnlyTheirRegions(t *testing.T) {
	pure := ir.Call("pure", p, state)
	copied := ir.Call("copy", p, stateAfter(pure))
	program := linked(t, ir.NewProgram(
		proc("pure", number(1), state),
		proc("copy", number(0), store(y, state, load(x, state, p))),
		proc("unreached", load(wild, state, p), state),
		proc("main", load(x, stateAfter(copied), p), stateAfter(copied), pure, copied),
	), link.Options{})

	assert.Equal(t, []string{"copy", "main", "pure"}, program.Names())
	assert.Equal(t, []*ir.Term{p}, program.Procs["pure"].Params)
	assert.Equal(t, []string{"x", "y"}, regions(program.Procs["copy"].ParamRegions))
	assert.Equal(t, []string{"y"}, regions(program.Procs["copy"].ResultRegions))
	assert.Equal(t, "[x[p] copy(p, x, y).1]", fmt.Sprint(program.Procs["main"].Results))
}

func TestAWildStoreIsSeenByItsFamily(t *testing.T) {
	after := func(region *ir.Region) *ir.Term {
		return linked(t, ir.NewProgram(proc("main", load(x, store(region, state, number(7)), p), state)), link.Options{}).Procs["main"].Results[0]
	}
	assert.Same(t, number(7), after(wild))
	assert.Equal(t, "x[p]", after(y).String())
}

func TestOutsideCallsSparePrivateRegions(t *testing.T) {
	for memory, want := range map[bool][]string{true: {"world", "x"}, false: {"world"}} {
		outside, call := proc("outside", number(0), state), ir.Call("outside", p, state)
		outside.Outside = &ir.Outside{Memory: memory}
		program := ir.NewProgram(outside, proc("main", ir.Add(load(x, stateAfter(call), p), load(private, state, p)), stateAfter(call), call))

		assert.Equal(t, want, regions(linked(t, program, link.Options{}).Procs["outside"].ResultRegions))
		read, written := link.Footprint(program, "main")
		assert.Equal(t, []string{"private", "world", "x"}, regions(read))
		assert.Equal(t, want, regions(written))
	}
}

func TestCountersStartAtZeroOnlyInTheOutermostCall(t *testing.T) {
	count := ir.Add(ir.Read(counter, state), number(1))
	counted := ir.Write(counter, state, count)
	again, call := ir.Ne(p, ir.Nil), ir.Call("main", ir.Nil, counted)
	main := proc("main", ir.Ite(again, ir.Out(call, 0, ir.I64), count), ir.Ite(again, stateAfter(call), counted), call)
	main.Steps[0].Guard = again

	program := linked(t, ir.NewProgram(main), link.Options{})
	got, err := interp.New(program).Run(t.Context(), "main", []ir.Value{ir.RefValue(ir.NewCtor("some", ir.Box))}, interp.Options{})
	require.NoError(t, err)
	assert.Equal(t, int64(2), got[0].Int())
}

func TestChoosingBetweenStates(t *testing.T) {
	other := ir.Var("other", ir.State)
	choose := &ir.Proc{Name: "choose", Params: []*ir.Term{state, other}, Results: []*ir.Term{other}}
	call := ir.Call("choose", state, store(x, state, number(7)))
	program := linked(t, ir.NewProgram(choose, proc("main", load(x, ir.Out(call, 0, ir.State), p), state, call)), link.Options{})

	got, err := interp.New(program).Run(t.Context(), "main", make([]ir.Value, len(program.Procs["main"].Params)), interp.Options{})
	require.NoError(t, err)
	assert.Equal(t, int64(7), got[0].Int())
}

func static(i int64) *ir.Term { return ir.Make(ir.NewCtor(fmt.Sprint("table", i), ir.Static)) }

func withTables(count int64, procs ...*ir.Proc) *ir.Program {
	program := ir.NewProgram(procs...)
	for i := range count {
		program.Fixed = append(program.Fixed, ir.Fixed{Region: x, Key: static(i), Content: number(100 + i)})
	}
	return program
}

func TestADirectLoadOfATableCostsNothing(t *testing.T) {
	program := linked(t, withTables(3, proc("main", ir.Add(load(wild, state, static(1)), load(y, state, p)), state)), link.Options{})
	assert.Equal(t, "[y[p] + 101]", fmt.Sprint(program.Procs["main"].Results))
	assert.Empty(t, program.Fixed)
}

func TestALoadThroughAPointerSeesTablesAndMemory(t *testing.T) {
	for _, count := range []int64{2, 9} {
		main := proc("main", number(0), state)
		main.Results = nil
		for _, key := range []*ir.Term{p, static(0), static(1)} {
			call := ir.Call("get", key, store(x, state, number(7)))
			main.Steps = append(main.Steps, ir.Step{Guard: ir.True, Term: call})
			main.Results = append(main.Results, ir.Out(call, 0, ir.I64))
		}
		for i := range count {
			main.Results = append(main.Results, static(i))
		}
		program := linked(t, withTables(count+1, main, proc("get", load(x, state, p), state)), link.Options{})

		assert.Len(t, program.Fixed, int(count))
		got, err := interp.New(program).Run(t.Context(), "main", make([]ir.Value, 2), interp.Options{})
		require.NoError(t, err)
		assert.Equal(t, []ir.Value{{Bits: 7}, {Bits: 100}, {Bits: 101}}, got[:3])
	}
}

func TestOverflowSteps(t *testing.T) {
	main := proc("main", number(0), state)
	overflows := ir.Eq(p, ir.Nil)
	overflow := ir.Step{Kind: ir.OverflowStep, Guard: ir.True, Term: overflows}
	assume := ir.Step{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Not(overflows)}
	main.Steps = []ir.Step{overflow}
	for options, want := range map[link.Options][]ir.Step{
		{}:                       nil,
		{KeepOverflow: true}:     {overflow},
		{AssumeNoOverflow: true}: {assume},
		{KeepOverflow: true, AssumeNoOverflow: true}: {overflow, assume},
	} {
		assert.Equal(t, want, linked(t, ir.NewProgram(main), options).Procs["main"].Steps)
	}
}

func TestFaultyProgramsAreErrors(t *testing.T) {
	for want, main := range map[string]*ir.Proc{
		"no procedure main": proc("other", number(0), state),
		"does not define":   proc("main", number(0), state, ir.Call("missing")),
		"do not fit":        proc("main", number(0), state, ir.Call("main", p)),
		"used as a value":   proc("main", ir.Apply("f", ir.I64, state), state),
	} {
		_, err := link.Link(ir.NewProgram(main), "main", link.Options{})
		assert.ErrorContains(t, err, want)
	}
}

package value_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	lt "github.com/pequod-go/pequod/internal/ir/memory/memorytest"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type codeError struct{ code int }

func (codeError) Error() string { return "failed" }

func TestValuesCompareDeeply(t *testing.T) {
	const alike = "alike"
	for i, c := range []struct {
		a, b  value.Value
		where string
	}{
		{of([]int{1}), of([]int{1, 2}[:1]), alike},
		{of([]int{}), of([]int(nil)), ""},
		{of(map[int]int{}), of(map[int]int(nil)), ""},
		{of(math.NaN()), of(-math.NaN()), alike},
		{of(0.0), of(math.Copysign(0, -1)), ""},
		{of(&node{next: &node{pair: [2]int{0, 1}}}), of(&node{next: &node{}}), ".next.pair[1]"},
		{of(map[string]int{"a": 1, "b": 2}), of(map[string]int{"b": 2, "a": 1}), alike},
		{of(map[string]int{"a": 1}), of(map[string]int{"a": 2}), `["a"]`},
		{of(map[string]int{"a": 0}), of(map[string]int{"b": 0}), `["a"]`},
		{of(map[string]int{}), of(map[string]int{"b": 0}), `["b"]`},
		{of[any](1), of[any](int64(1)), ""},
		{of(errors.New("a")), of(errors.New("a")), alike},
		{of(errors.New("a")), of(errors.New("b")), ""},
		{of(errors.New("a")), of(fmt.Errorf("%w", errors.New("a"))), ""},
		{of(fmt.Errorf("a%w", errors.New("b"))), of(fmt.Errorf("%w", errors.New("ab"))), alike},
	} {
		where := alike
		if diff := value.CompareValues(c.a, c.b); diff != nil {
			where = diff.Where
			assert.Empty(t, diff.Guess, "case %d", i)
		}
		assert.Equal(t, c.where, where, "case %d", i)
	}
}

func TestErrorsOfUnknownTextAreInDoubt(t *testing.T) {
	a, b := of[error](codeError{1}), of[error](codeError{2})
	assert.Equal(t, "the text of a codeError", value.CompareValues(a, b).Guess)
	a.Object.Message, b.Object.Message = new("failed"), new("failed")
	assert.True(t, value.Equal(a, b))
}

func TestPanics(t *testing.T) {
	thrown := func(class string) value.Outcome { return value.Outcome{Panic: &value.Panic{Class: class}} }
	assert.Nil(t, value.Compare(thrown(""), thrown("A"), nil))
	assert.Nil(t, value.Compare(thrown("A"), thrown("A"), nil))
	assert.NotNil(t, value.Compare(thrown("A"), thrown("B"), nil))
	assert.NotNil(t, value.Compare(value.Outcome{}, thrown(""), nil))
}

func TestSharingAndFinalStateCount(t *testing.T) {
	signature := fields(lt.TypeOf[[]int]())
	outcome := func(in value.Input, body func(*memory.Memory, memory.Slice) memory.Slice) value.Outcome {
		return function(t, signature, signature, func(m *memory.Memory, args []terms) terms {
			return body(m, memory.SliceOf(intType, args[0])).Leaves()
		}).run(in)
	}
	same := func(_ *memory.Memory, s memory.Slice) memory.Slice { return s }
	copied := func(m *memory.Memory, s memory.Slice) memory.Slice {
		return m.AppendSlice(m.MakeSlice(intType, n(0), n(0)), s)
	}
	scribbled := func(m *memory.Memory, s memory.Slice) memory.Slice {
		m.Append(s, terms{n(7)})
		return s
	}
	in := input(of([]int{1, 2}[:1]))

	diff := value.Compare(outcome(in, same), outcome(in, copied), names)
	require.NotNil(t, diff)
	assert.True(t, diff.Sharing)
	assert.Equal(t, "[]int{1}, sharing memory with a", value.NewPrinter(in, names).Value(diff.A))

	diff = value.Compare(outcome(in, same), outcome(in, scribbled), names)
	require.NotNil(t, diff)
	assert.Equal(t, "(the array under a)[1]: 2, 7", fmt.Sprintf("%s: %v, %v", diff.Where, diff.A, diff.B))

	empty := input(of([]int{}))
	assert.Nil(t, value.Compare(outcome(empty, same), outcome(empty, copied), names), "nothing can be changed through it")
}

type visitor interface{ Visit(n *node) int }

// visiting calls v.Visit(n) some times, and returns the last result and n.key.
func visiting(t *testing.T, outside ir.Outside, times int) subject {
	t.Helper()
	params := fields(lt.TypeOf[visitor](), lt.TypeOf[*node]())
	visit := lt.Proc("Visit", params, func(*memory.Memory, []terms) terms { return terms{n(0)} })
	visit.Steps, visit.Outside = nil, &outside
	visit.Signature = &ir.Signature{Name: "visitor.Visit", Receiver: true, Params: params, Results: fields(intType)}
	var steps []ir.Step
	main := lt.Proc("main", params, func(m *memory.Memory, args []terms) terms {
		last := n(0)
		for range times {
			call := ir.Call("Visit", append(slices.Concat(args...), m.State)...)
			steps = append(steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: call})
			last, m.State = ir.Out(call, 0, ir.I64), ir.Out(call, 2, ir.State)
		}
		return terms{last, m.Load(memory.Deref(args[1], params[1].Type.Elem).Field(0))[0]}
	})
	main.Steps = steps
	return subjectOf(t, ir.NewProgram(main, visit), params, fields(intType, intType))
}

func TestStubsFollowTheScript(t *testing.T) {
	stub := ir.Outside{Stub: true, Memory: true}
	s := visiting(t, stub, 3)
	in := s.find(func(in value.Input) bool {
		out := s.run(in)
		return in.Args[0].Object != nil && in.Args[1].Object != nil && out.Results[0].Int() > 0 &&
			out.Results[1].Int() > 0 && in.Args[1].Target().Items[0].Int() == 0
	})
	out, printer := s.run(in), value.NewPrinter(in, names)
	require.Len(t, out.Calls, 3)
	assert.Equal(t, "a = a stub visitor; b = &node{}", show(in))
	assert.Equal(t, "a.Visit(&node{})", printer.Call(out.Calls[0]))
	assert.Equal(t, "sets b.key = 1 and returns 1", printer.Reply(out.Calls[0]))
	assert.Equal(t, "a.Visit(&node{key: 1})", printer.Call(out.Calls[2]))
	assert.Equal(t, &value.Difference{Aspect: value.InCalls, Index: 2, Where: "call 3"}, value.Compare(out, visiting(t, stub, 2).run(in), names))
}

func TestADifferenceAfterAMadeUpReplyIsAGuess(t *testing.T) {
	in := input(value.Zero(lt.TypeOf[visitor]()), of(&node{}))
	guess := func(outside ir.Outside, times int) string {
		return value.Compare(visiting(t, outside, times).run(in), visiting(t, outside, times+1).run(in), names).Guess
	}
	assert.Empty(t, guess(ir.Outside{}, 0), "the first call is made whatever it returns")
	assert.Equal(t, "visitor.Visit", guess(ir.Outside{}, 1))
	assert.Equal(t, "visitor.Visit", guess(ir.Outside{Unsupported: "assembly"}, 0))
}

func TestAStubMayChangeWhatItCaptured(t *testing.T) {
	s := visiting(t, ir.Outside{Stub: true, Memory: true}, 1)
	in := input(value.Zero(lt.TypeOf[visitor]()), of(&node{}))
	for captured, want := range map[*ir.Type]int64{in.Args[1].Type: 5, lt.TypeOf[*record](): 0} {
		write := value.Write{Arg: 1, Captured: captured, Path: []int{0, 0}, Value: of(5)}
		in.Script = []value.Script{{Callee: "Visit", Replies: []value.Reply{{Writes: []value.Write{write}}}}}
		assert.Equal(t, want, s.run(in).Results[1].Int())
	}
}

func TestAStubSeesMemoryAndMayPanic(t *testing.T) {
	s := visiting(t, ir.Outside{Stub: true, Memory: true}, 1)
	call := func(key int) []ir.Value {
		in := input(value.Zero(lt.TypeOf[visitor]()), of(&node{key: key}))
		in.Script = []value.Script{{Callee: "Visit", Replies: []value.Reply{{Panics: true}}}}
		encoding := s.Encode(in)
		results, err := encoding.Call(s.program.Procs["Visit"], encoding.Args(s.program.Procs["Visit"]))
		require.NoError(t, err)
		return results
	}
	one, two := call(1), call(2)
	assert.Equal(t, value.StubPanic, one[1].Node().Args[0].Text())
	world := slices.Index(s.program.Procs["Visit"].ResultRegions, ir.World)
	assert.False(t, one[world].Equal(two[world]))
}

func TestTheCapacityOfAJavaCollectionIsNotCompared(t *testing.T) {
	numbers := lt.JavaArray(lt.JavaInt)
	list := func(name string, size uint64, elements ...int32) value.Value {
		class := lt.Class(name, ir.Field{Name: "elementData", Type: numbers}, ir.Field{Name: "size", Type: lt.JavaInt})
		data := &value.Object{Kind: value.Array, Type: numbers, Items: of(elements).Elements()}
		items := []value.Value{{Type: numbers, Object: data}, {Type: lt.JavaInt, Bits: size}}
		return value.Value{Type: class, Object: &value.Object{Kind: value.Instance, Type: class, Items: items}}
	}
	const arrayList = "java.util.ArrayList"
	assert.True(t, value.Equal(list(arrayList, 1, 7), list(arrayList, 1, 7, 0)))
	assert.Empty(t, value.CompareValues(list(arrayList, 1, 7, 0), list(arrayList, 2, 7, 0)).Guess)
	assert.Equal(t, "new java.util.ArrayList{7}", list(arrayList, 1, 7, 0).String())
	assert.Contains(t, value.CompareValues(list("java.util.Vector", 1, 7), list("java.util.Vector", 1, 7, 0)).Guess, "inner layout")
	assert.Empty(t, value.CompareValues(list("Mine", 1, 7), list("Mine", 1, 7, 0)).Guess)
}

func TestALibraryCallMayDoWhatAnotherCallDoes(t *testing.T) {
	calling := func(calls ...value.Call) value.Outcome { return value.Outcome{Calls: calls} }
	library, send := value.Call{Callee: "a", Name: "fmt.Fprintf", Library: true}, value.Call{Callee: "b", Name: "send"}
	assert.Equal(t, "fmt.Fprintf", value.Compare(calling(send), calling(library), nil).Guess)
	assert.Empty(t, value.Compare(calling(), calling(library), nil).Guess)
	assert.Empty(t, value.Compare(calling(send), calling(value.Call{Callee: "c", Name: "close"}), nil).Guess)
}

package replay

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A script of calls, each with the check of its result, made in one Run.
type session struct {
	program *ir.Program
	calls   []Call
	checks  []func(*testing.T, Result)
}

func fields(types ...*ir.Type) []ir.Field {
	list := make([]ir.Field, len(types))
	for i, t := range types {
		list[i].Type = t
	}
	return list
}

// add declares f with the types of the input's arguments and of results. It may call every stub of the program.
func (s *session) add(f Func, input value.Input, results []ir.Field, check func(*testing.T, Result)) *Call {
	f.Proc = f.Package + "." + f.Member
	p := &ir.Proc{Name: f.Proc, Signature: &ir.Signature{Name: f.Member, Results: results}}
	for _, arg := range input.Args {
		p.Signature.Params = append(p.Signature.Params, ir.Field{Type: arg.Type})
	}
	for _, name := range s.program.Names() {
		if s.program.Procs[name].Outside != nil {
			p.Steps = append(p.Steps, ir.Step{Guard: ir.True, Term: ir.Call(name)})
		}
	}
	s.program.Add(p)
	s.calls, s.checks = append(s.calls, Call{Func: f, Input: input}), append(s.checks, check)
	return &s.calls[len(s.calls)-1]
}

func (s *session) run(t *testing.T) {
	t.Helper()
	results, err := Run(t.Context(), s.program, s.calls)
	require.NoError(t, err)
	for i, check := range s.checks {
		t.Run(s.calls[i].Func.Member, func(t *testing.T) { check(t, results[i]) })
	}
}

func stubProc(name string, params, results []ir.Field) *ir.Proc {
	signature := &ir.Signature{Name: name, Receiver: true, Params: params, Results: results}
	return &ir.Proc{Name: name, Outside: &ir.Outside{Stub: true}, Signature: signature}
}

func args(values ...value.Value) value.Input { return value.Input{Args: values} }

func scalar(t *ir.Type, n int64) value.Value { return value.Value{Type: t, Bits: uint64(n)} }

func ints(values []value.Value) []int64 {
	list := make([]int64, len(values))
	for i, v := range values {
		list[i] = v.Int()
	}
	return list
}

func returns(want ...int64) func(*testing.T, Result) {
	return func(t *testing.T, r Result) {
		t.Helper()
		require.Nil(t, r.Outcome.Panic)
		assert.Equal(t, want, ints(r.Outcome.Results))
	}
}

func neverEnds(t *testing.T, r Result) {
	t.Helper()
	assert.True(t, r.Endless)
}

func TestAnObjectThatIsNoInputCannotBeAStub(t *testing.T) {
	calling := func(function *ir.Term) *ir.Program {
		return ir.NewProgram(&ir.Proc{Name: "f", Steps: []ir.Step{{Guard: ir.True, Term: ir.Call("call", function)}}},
			&ir.Proc{Name: "call", Outside: &ir.Outside{Stub: true}})
	}
	assert.NoError(t, Safe(calling(ir.Var("input", ir.Ref)), "f"))
	assert.ErrorContains(t, Safe(calling(ir.Apply("initial hook", ir.Ref)), "f"), "initialiser")
}

func TestOnlySafeCodeIsRun(t *testing.T) {
	for name, c := range map[string]struct {
		outside ir.Outside
		safe    bool
	}{
		"os.Remove":   {ir.Outside{}, false},
		"assembly":    {ir.Outside{Unsupported: "no body"}, false},
		"Mutex.Lock":  {ir.Outside{Harmless: true}, true},
		"Reader.Read": {ir.Outside{Stub: true}, true},
	} {
		calling := func(caller, callee string) *ir.Proc {
			return &ir.Proc{Name: caller, Steps: []ir.Step{{Guard: ir.False, Term: ir.Call(callee)}}}
		}
		program := ir.NewProgram(calling("f", "g"), calling("g", name), &ir.Proc{Name: name, Outside: &c.outside})
		if c.safe {
			assert.NoError(t, Safe(program, "f"))
			continue
		}
		_, err := Run(t.Context(), program, []Call{{Func: Func{Proc: "f"}}})
		require.ErrorIs(t, err, ErrUnavailable)
		assert.ErrorContains(t, err, name)
	}
}

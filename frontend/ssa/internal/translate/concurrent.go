package translate

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// While one goroutine waits on a channel, others may change anything.
var synchronises = ir.Outside{Memory: true}

// channelType drops a channel type's name and direction, which make no difference to an operation.
func channelType(t types.Type) types.Type { return types.NewChan(types.SendRecv, describe.Elem(t)) }

func (f *frame) makeChannel(in *ssa.MakeChan) value {
	size := f.index(in.Size)
	f.check(ir.Le(zero, size), "makechan: size out of range", ir.True)
	f.guessIf(ir.True, ownSynchroniser)
	made := f.event("make", ir.Outside{}, []types.Type{types.Typ[types.Int64]}, []value{valueOf(size)}, []types.Type{channelType(in.Type())})
	f.assume(ir.Ne(made.terms[0], ir.Nil))
	return made
}

func (f *frame) send(in *ssa.Send) {
	params := []types.Type{channelType(in.Chan.Type()), describe.Elem(in.Chan.Type())}
	f.event("send", synchronises, params, []value{f.value(in.Chan), f.value(in.X)}, nil)
}

func (f *frame) receive(in *ssa.UnOp) value {
	results := []types.Type{describe.Elem(in.X.Type()), types.Typ[types.Bool]}
	received := f.event("receive", synchronises, []types.Type{channelType(in.X.Type())}, []value{f.value(in.X)}, results)
	if in.CommaOk {
		return received
	}
	return received.parts[0]
}

// noteSynchroniser comes before an operation on a value of package sync. On one that the run has made, nobody else need see that.
func (f *frame) noteSynchroniser(pointer value) {
	f.guessIf(ir.IsFresh(f.leaves(pointer)[0]), ownSynchroniser)
}

// selectChannel gives the index of the case that is taken, or -1 for the default, and then what was received.
// The order of the cases means nothing, so the outside call has them sorted by their kind.
func (f *frame) selectChannel(in *ssa.Select) value {
	states := slices.SortedStableFunc(slices.Values(in.States), func(a, b *ssa.SelectState) int { return strings.Compare(caseKind(a), caseKind(b)) })
	for i := 1; i < len(states); i++ {
		f.guessIf(ir.Truth(caseKind(states[i-1]) == caseKind(states[i])), selectedCase)
	}
	selected := f.selectAmong(states, in.Blocking)
	taken, parts := selected[0].terms[0], slices.Clone(selected[:2])
	for i, state := range in.States {
		at := slices.Index(states, state)
		parts[0] = valueOf(ir.Ite(ir.Eq(taken, ir.Int(describe.Int, int64(at))), ir.Int(describe.Int, int64(i)), parts[0].terms[0]))
		if state.Dir == types.RecvOnly { // these come first
			parts = append(parts, selected[2+at])
		}
	}
	return value{parts: parts}
}

func caseKind(state *ssa.SelectState) string {
	return operationOf(state) + " " + describe.TypeID(channelType(state.Chan.Type()))
}

func operationOf(state *ssa.SelectState) string {
	if state.Dir == types.SendOnly {
		return "send"
	}
	return "receive"
}

// selectAmong returns the index of the case that is taken, whether a value came, and the value for each case that receives.
func (f *frame) selectAmong(states []*ssa.SelectState, blocks bool) []value {
	name, least := "select", int64(0)
	var params []types.Type
	var args []value
	results := []types.Type{types.Typ[types.Int], types.Typ[types.Bool]}
	for _, state := range states {
		name, params, args = name+" "+operationOf(state), append(params, channelType(state.Chan.Type())), append(args, f.value(state.Chan))
		if elem := describe.Elem(state.Chan.Type()); state.Dir == types.SendOnly {
			params, args = append(params, elem), append(args, f.value(state.Send))
		} else {
			results = append(results, elem)
		}
	}
	if !blocks {
		name, least = name+" default", -1
	}
	selected := f.event(name, synchronises, params, args, results).parts
	if blocks && len(states) == 0 && !load.FirstEdition { // nothing more ever happens, as after an exit
		f.wanted.exits = true
		f.throwIf(ir.True, programExit)
	}
	taken := ir.Conv(selected[0].terms[0], ir.I64)
	f.assume(ir.And(ir.Le(number(least), taken), ir.Lt(taken, number(int64(len(states))))))
	return selected
}

// spawn translates a go statement. The function is an argument of the call, and is told apart by its code.
func (f *frame) spawn(in *ssa.Go) {
	c, name := f.prepareCall(&in.Call), "go"
	f.guessIf(ir.True, otherGoroutine)
	if builtin, ok := c.Value.(*ssa.Builtin); ok {
		f.event(fmt.Sprint(name, " ", builtin.Name()), synchronises, c.argTypes, c.args, nil)
		return
	}
	calleeType := c.Value.Type().Underlying()
	if c.IsInvoke() {
		name, calleeType = name+" "+methodName(c.Method), anyType
	} else if c.callee.closure != nil {
		calleeType = signatureOf(nil, nil) // a method's type here would leave out its receiver
	}
	args := append([]value{c.callee}, f.allFilled(c.args, c.Signature().Params())...)
	f.event(name, synchronises, append([]types.Type{calleeType}, c.argTypes...), args, nil)
}

// doOnce makes sync.Once.Do an outside call that says whether to call the function, if that is one to be analysed.
func (f *frame) doOnce(do *ssa.Function, args []value) bool {
	callee := f.knownClosure(args[1])
	if callee == nil || describe.PackageOf(callee.function) == nil || describe.PackageOf(callee.function).Standard {
		return false
	}
	f.check(ir.Not(f.isNil(args[0])), nilDereference)
	f.noteSynchroniser(args[0])
	first := f.event("sync.Once.Do", synchronises, []types.Type{do.Signature.Recv().Type()}, args[:1], []types.Type{types.Typ[types.Bool]})
	f.choose(first.terms[0], func() []*ir.Term { return f.leaves(f.callFunction(*callee, nil)) }, func() []*ir.Term { return nil })
	return true
}

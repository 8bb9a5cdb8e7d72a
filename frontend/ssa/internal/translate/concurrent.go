package translate

import (
	"fmt"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
)

// While one goroutine waits on a channel, others may change anything.
var synchronises = ir.Outside{Memory: true}

// channelType drops a channel type's name and direction, which make no difference to an operation.
func channelType(t types.Type) types.Type { return types.NewChan(types.SendRecv, describe.Elem(t)) }

func (f *frame) makeChannel(in *ssa.MakeChan) value {
	size := f.index(in.Size)
	f.check(ir.Le(zero, size), "makechan: size out of range", ir.True)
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

// selectChannel gives the index of the case that is taken, or -1 for the default, and then what was received.
func (f *frame) selectChannel(in *ssa.Select) value {
	name, least := "select", int64(0)
	var params, results []types.Type
	var args []value
	for _, state := range in.States {
		params, args = append(params, channelType(state.Chan.Type())), append(args, f.value(state.Chan))
		if state.Dir == types.SendOnly {
			name, params, args = name+" send", append(params, describe.Elem(state.Chan.Type())), append(args, f.value(state.Send))
		} else {
			name += " receive"
		}
	}
	if !in.Blocking {
		name, least = name+" default", -1
	}
	for result := range in.Type().(*types.Tuple).Variables() {
		results = append(results, result.Type())
	}
	selected := f.event(name, synchronises, params, args, results)
	taken := ir.Conv(selected.parts[0].terms[0], ir.I64)
	f.assume(ir.And(ir.Le(number(least), taken), ir.Lt(taken, number(int64(len(in.States))))))
	return selected
}

// spawn translates a go statement. The function is an argument of the call, and is told apart by its code.
func (f *frame) spawn(in *ssa.Go) {
	c, name := f.prepareCall(&in.Call), "go"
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
	first := f.event("sync.Once.Do", synchronises, []types.Type{do.Signature.Recv().Type()}, args[:1], []types.Type{types.Typ[types.Bool]})
	f.choose(first.terms[0], func() []*ir.Term { return f.leaves(f.callFunction(*callee, nil)) }, func() []*ir.Term { return nil })
	return true
}

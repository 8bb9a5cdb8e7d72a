package translate

import (
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func (f *frame) translate(instruction ssa.Instruction) {
	f.markOpenOrders(instruction)
	switch in := instruction.(type) {
	case *ssa.Phi: // set on the way in
	case ssa.Value:
		f.name = assignedName(in)
		f.values[in] = f.evaluate(in)
	case *ssa.Store:
		f.storeInstruction(in)
	case *ssa.MapUpdate:
		f.mapUpdate(in)
	case *ssa.Send:
		f.send(in)
	case *ssa.Go:
		f.spawn(in)
	case *ssa.Defer:
		f.pushDefer(in)
	case *ssa.RunDefers: // the Return that follows does that
	case *ssa.Jump:
		f.block.Jump(f.edge(in.Block(), 0))
	case *ssa.If:
		f.branch(in)
	case *ssa.Panic:
		f.throw(in)
	case *ssa.Return:
		if !f.runDefers(in) {
			f.ret(in)
		}
	default:
		f.refuse(fmt.Sprintf("has the instruction %s", instruction))
	}
}

func (f *frame) evaluate(v ssa.Value) value {
	switch in := v.(type) {
	case *ssa.Alloc:
		return f.alloc(in)
	case *ssa.UnOp:
		return f.unary(in)
	case *ssa.BinOp:
		return f.binary(in)
	case *ssa.Call:
		if len(in.Call.Args) == 1 && f.isRunesToEncode(in.Call.Args[0]) {
			return f.encodeUTF16(in)
		}
		return f.call(f.prepareCall(&in.Call), in)
	case *ssa.Extract:
		return f.value(in.Tuple).parts[in.Index]
	case *ssa.Field:
		return value{terms: memory.FieldOf(describe.Type(in.X.Type()), f.terms(in.X), in.Field)}
	case *ssa.FieldAddr:
		return f.fieldAddress(in)
	case *ssa.MakeClosure:
		return value{closure: &closure{in.Fn.(*ssa.Function), f.valuesOf(in.Bindings)}}
	case *ssa.ChangeType:
		return f.changeType(in)
	case *ssa.Convert:
		if f.isRunesToEncode(in) {
			return f.value(in.X)
		}
		return f.convert(in)
	case *ssa.MakeInterface:
		return value{boxed: &boxed{in.X.Type(), f.value(in.X)}}
	case *ssa.ChangeInterface:
		converted := f.value(in.X)
		converted.declared = in.X.Type()
		return converted
	case *ssa.TypeAssert:
		return f.typeAssert(in)
	case *ssa.MakeChan:
		return f.makeChannel(in)
	case *ssa.Select:
		return f.selectChannel(in)
	}
	return f.evaluateCollection(v)
}

func (f *frame) evaluateCollection(v ssa.Value) value {
	switch in := v.(type) {
	case *ssa.Index:
		return f.indexValue(in)
	case *ssa.IndexAddr:
		return f.indexAddress(in)
	case *ssa.Slice:
		return f.slice(in)
	case *ssa.SliceToArrayPointer:
		return f.arrayPointer(in)
	case *ssa.MakeSlice:
		return f.makeSlice(in)
	case *ssa.MakeMap:
		return f.makeMap(in)
	case *ssa.Lookup:
		return f.lookup(in)
	case *ssa.Range:
		return f.startRange(in)
	case *ssa.Next:
		return f.next(in)
	}
	f.refuse(fmt.Sprintf("has the instruction %s", v))
	return value{}
}

func (f *frame) unary(in *ssa.UnOp) value {
	switch in.Op {
	case token.MUL:
		return f.loadInstruction(in)
	case token.ARROW:
		return f.receive(in)
	default:
		return f.negate(in)
	}
}

func (f *frame) changeType(in *ssa.ChangeType) value {
	v := f.value(in.X)
	if types.IsInterface(in.X.Type()) {
		v.declared = in.X.Type()
	}
	return v
}

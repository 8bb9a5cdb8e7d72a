package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// builtin calls a built-in function. If the call is not deferred, result is its instruction.
func (f *frame) builtin(name string, c call, result ssa.Value) value {
	var first *ir.Type
	if len(c.args) > 0 {
		first = describe.Type(c.argTypes[0])
	}
	switch name {
	case "len", "cap":
		return f.length(name, c.argTypes[0], c.args[0])
	case "append", "copy":
		if holdsBuilder(describe.Elem(c.argTypes[0])) {
			f.refuse("copies a strings.Builder")
		}
		if name == "copy" {
			return f.copyTo(first.Elem, c.args[0], c.args[1], describe.Type(c.argTypes[1]))
		}
		return f.appendTo(first, c.args[0], c.args[1], describe.Type(c.argTypes[1]))
	case "delete":
		key := f.key(c.argTypes[0], c.args[0], c.args[1])
		f.changeMap(c.argTypes[0], c.args[0], func(m *memory.Memory, mp memory.Map) { m.Delete(mp, key) })
	case "clear":
		f.clear(c.argTypes[0], c.args[0])
	case "min", "max":
		best := c.args[0].terms[0]
		for _, arg := range c.args[1:] {
			best = f.extreme(name == "max", best, arg.terms[0])
		}
		return valueOf(best)
	case "real":
		return valueOf(c.args[0].terms[0])
	case "imag":
		return valueOf(c.args[0].terms[1])
	case "complex":
		return value{terms: f.leaves(c.args...)}
	case "panic": // deferred
		thrown := f.leaves(c.args[0])[0]
		f.throwIf(ir.True, ir.Ite(ir.Eq(thrown, ir.Nil), f.runtimeError("panic called with nil argument", thrown), thrown))
	case "recover":
		return f.recover(result)
	case "close", "print", "println":
		return f.event(name, ir.Outside{Memory: name == "close"}, c.argTypes, c.args, nil)
	case "ssa:wrapnilchk":
		if c.args[0].local == nil {
			f.check(ir.Ne(c.args[0].terms[0], ir.Nil), "value method called using nil pointer", ir.True)
		}
		return c.args[0]
	case "ssa:deferstack":
		return valueOf(ir.Nil)
	default:
		return f.unsafeBuiltin(name, c)
	}
	return value{}
}

func (f *frame) length(name string, t types.Type, x value) value {
	switch described := describe.Type(t); described.Kind {
	case ir.StringType:
		return intValue(ir.Len(x.terms[0]))
	case ir.SliceType:
		if name == "cap" {
			return intValue(memory.SliceOf(described.Elem, x.terms).Cap)
		}
		return intValue(memory.SliceOf(described.Elem, x.terms).Len)
	case ir.MapType:
		return intValue(f.onMap(t, x, func(m *memory.Memory, mp memory.Map) []*ir.Term { return []*ir.Term{m.MapLen(mp)} })[0])
	case ir.ArrayType:
		return intValue(number(described.Len))
	case ir.PointerType:
		return intValue(number(described.Elem.Len))
	default:
		return f.event(name+" of channel", ir.Outside{}, []types.Type{t}, []value{x}, []types.Type{types.Typ[types.Int]})
	}
}

func (f *frame) clear(t types.Type, x value) {
	switch described := describe.Type(t); {
	case described.Kind == ir.MapType:
		f.changeMap(t, x, (*memory.Memory).ClearMap)
	case x.local != nil && described.Elem.Kind == ir.ScalarType:
		f.overwrite(x, ir.Zero(ir.ArrayOf(ir.I64, described.Elem.Sort)), memory.SliceOf(described.Elem, x.terms).Len)
	default:
		s := memory.SliceOf(described.Elem, f.leaves(x))
		f.update(func(m *memory.Memory) { m.Clear(s) })
	}
}

// unsafeBuiltin calls a function of package unsafe. Sizeof and Alignof get here only from generic code.
func (f *frame) unsafeBuiltin(name string, c call) value {
	uintptrSort := describe.Type(types.Typ[types.Uintptr]).Sort
	switch name {
	case "Sizeof":
		return valueOf(ir.Int(uintptrSort, load.Sizes.Sizeof(c.argTypes[0])))
	case "Alignof":
		return valueOf(ir.Int(uintptrSort, load.Sizes.Alignof(c.argTypes[0])))
	}
	f.refuse("calls unsafe." + name)
	return value{}
}

package translate

import (
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func (f *frame) convert(in *ssa.Convert) value {
	from, to, x := describe.Type(in.X.Type()), describe.Type(in.Type()), f.value(in.X)
	switch {
	case from.Kind == ir.OpaqueType || to.Kind == ir.OpaqueType:
		return f.convertUnsafe(in.X.Type(), in.Type(), x)
	case from.Kind == ir.StringType && to.Kind == ir.StringType:
		return x
	case to.Kind == ir.StringType:
		return f.toString(from, x)
	case from.Kind == ir.StringType && to.Elem.Sort == ir.U8:
		return f.newSlice(in, []*ir.Term{ir.Elems(x.terms[0])}, func(m *memory.Memory) memory.Slice { return m.SliceOfText(to.Elem, x.terms[0]) })
	case from.Kind == ir.StringType && onlyMeasured(in):
		n := ir.Conv(f.callRuntime("CountRunes", x).terms[0], ir.I64)
		return valueOf(ir.Nil, zero, n, n)
	case from.Kind == ir.StringType:
		return f.callRuntime("Runes", x)
	case to.Kind == ir.ComplexType:
		return valueOf(ir.Conv(x.terms[0], to.Sort), ir.Conv(x.terms[1], to.Sort))
	case from.Sort.IsFloat() && to.Sort.IsInt():
		return valueOf(truncate(x.terms[0], to.Sort))
	}
	return valueOf(ir.Conv(x.terms[0], to.Sort))
}

// onlyMeasured reports whether all that is done with v is to take its length.
func onlyMeasured(v ssa.Value) bool {
	return !slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		call, ok := user.(*ssa.Call)
		if !ok {
			return true
		}
		builtin, ok := call.Call.Value.(*ssa.Builtin)
		return !ok || builtin.Name() != "len"
	})
}

func (f *frame) toString(from *ir.Type, x value) value {
	switch {
	case from.Kind == ir.SliceType && from.Elem.Sort == ir.U8:
		return valueOf(f.text(x, from.Elem))
	case from.Kind == ir.SliceType:
		return f.callRuntime("Text", x)
	}
	r := ir.Conv(x.terms[0], ir.I32)
	if !ir.I32.Holds(from.Sort) {
		r = ir.Ite(ir.Eq(ir.Conv(r, from.Sort), x.terms[0]), r, ir.Int(ir.I32, -1))
	}
	return f.callRuntime("EncodeRune", valueOf(r))
}

// truncate converts a float to an integer. The specification leaves the result open when it is out of range.
func truncate(x *ir.Term, to *ir.Sort) *ir.Term {
	aboveLeast, limit := ir.FLt(ir.Float(x.Sort, -1), x), math.Ldexp(1, to.Width)
	if to.Signed {
		limit /= 2
		aboveLeast = ir.FLe(ir.Float(x.Sort, -limit), x)
	}
	inRange := ir.And(aboveLeast, ir.FLt(x, ir.Float(x.Sort, limit)))
	return ir.Ite(inRange, ir.Conv(x, to), ir.Apply(truncation(x.Sort, to), to, x))
}

// convertUnsafe models an unsafe.Pointer as a box around a pointer, which can come out only as the type that went in.
func (f *frame) convertUnsafe(from, to types.Type, x value) value {
	source, target := describe.Type(from), describe.Type(to)
	switch {
	case source.Kind == target.Kind:
		return x
	case source.Kind == ir.PointerType:
		pointer := f.leaves(x)
		return valueOf(ir.Ite(ir.Eq(pointer[0], ir.Nil), ir.Nil, ir.Make(unsafeCtor(source), pointer...)))
	case target.Kind == ir.PointerType:
		ref, ctor := x.terms[0], unsafeCtor(target)
		if ref.Op == ir.OpIte && ref.Args[1] == ir.Nil && ir.Is(ctor, ref.Args[2]) == ir.False {
			f.refuse(reinterprets)
		}
		f.abandonIf(ir.And(ir.Ne(ref, ir.Nil), ir.Not(ir.Is(ctor, ref))), reinterprets)
		return f.admit(target, []*ir.Term{ir.Get(ctor, 0, ref), ir.Get(ctor, 1, ref)})
	case source.Kind == ir.OpaqueType:
		return valueOf(ir.Apply(addressOf, target.Sort, x.terms[0]))
	}
	f.refuse(pointerFromNumber)
	return value{}
}

const (
	reinterprets      = "reinterprets memory through an unsafe.Pointer"
	pointerFromNumber = "makes an unsafe.Pointer from a number"
)

func unsafeCtor(pointer *ir.Type) *ir.Ctor {
	return ir.NewCtor("unsafe.Pointer(*"+pointer.Elem.ID+")", ir.Box, ir.Ref, ir.I64)
}

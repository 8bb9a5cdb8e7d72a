package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func (f *frame) typeAssert(in *ssa.TypeAssert) value {
	x := f.value(in.X)
	found, ok := f.assert(x, in.X.Type(), in.AssertedType)
	if in.CommaOk {
		return value{parts: []value{found, valueOf(ok)}}
	}
	if f.exactPanics && ok != ir.True {
		f.check(ok, "interface conversion", f.leaves(x)[0], ir.Text(describe.TypeID(in.X.Type())+" to "+describe.TypeID(in.AssertedType)))
	} else {
		f.check(ok, "interface conversion")
	}
	return found
}

// assert is x.(wanted), for an interface x of type declared.
func (f *frame) assert(x value, declared, wanted types.Type) (found value, ok *ir.Term) {
	t := describe.Type(wanted)
	if t.Kind != ir.InterfaceType {
		f.requireIdentity(wanted)
	}
	if box := f.knownBox(x); box != nil {
		switch {
		case t.Kind == ir.InterfaceType && describe.Implements(box.typ, wanted):
			return x, ir.True
		case t.Kind != ir.InterfaceType && describe.BoxCtor(box.typ) == describe.BoxCtor(wanted):
			return box.value, ir.True
		}
		return value{terms: memory.Zero(t)}, ir.False
	}
	ref := x.terms[0]
	if t.Kind != ir.InterfaceType {
		f.noteType(wanted, f.job.side)
		return f.admit(t, memory.Unbox(t, ref)), memory.Holds(t, ref)
	}
	ok = ir.Ne(ref, ir.Nil)
	for method := range wanted.Underlying().(*types.Interface).Methods() {
		if ok != ir.False && describe.MethodOf(declared, method) == nil {
			ok = ir.And(ok, f.ask(hasMethod{method}, ref))
		}
	}
	return valueOf(ir.Ite(ok, ref, ir.Nil)), ok
}

// requireIdentity refuses a dynamic type that the translator could not tell from another.
func (f *frame) requireIdentity(t types.Type) {
	if describe.IsLocalToGeneric(t) {
		f.refuse("needs the identity of a type that a generic function declares")
	}
	if pointer := describe.Type(t); f.exactPanics && pointer.Kind == ir.PointerType && pointer.Elem.Package == "runtime" && describe.Implements(t, describe.ErrorType) {
		f.refuse("tells one kind of run-time panic from another")
	}
}

func (f *frame) equalOperands(in *ssa.BinOp) *ir.Term {
	x, y := f.value(in.X), f.value(in.Y)
	if isNilConstant(in.X) {
		return f.isNil(y)
	}
	if isNilConstant(in.Y) {
		return f.isNil(x)
	}
	return f.equal(in.X.Type(), x, y)
}

func isNilConstant(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (f *frame) isNil(v value) *ir.Term {
	if v.local != nil || v.closure != nil || v.boxed != nil || v.place != nil {
		return ir.False
	}
	return ir.Eq(v.terms[0], ir.Nil)
}

// equal is x == y, which panics if it comes to two interfaces that hold one type that cannot be compared.
func (f *frame) equal(t types.Type, x, y value) *ir.Term {
	if types.IsInterface(t) {
		return f.equalInterfaces(x, y)
	}
	a, b, described := f.leaves(x), f.leaves(y), describe.Type(t)
	if !describe.Contains(t, comparesOddly) {
		return memory.Equal(described, a, b)
	}
	equal := ir.True
	and := func(t types.Type, a, b []*ir.Term) {
		equal = f.choose(equal, func() []*ir.Term { return []*ir.Term{f.equal(t, value{terms: a}, value{terms: b})} },
			func() []*ir.Term { return []*ir.Term{ir.False} })[0]
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for i := range u.NumFields() {
			if u.Field(i).Name() != "_" {
				and(u.Field(i).Type(), memory.FieldOf(described, a, i), memory.FieldOf(described, b, i))
			}
		}
	case *types.Array:
		if u.Len() > mostSpelledOut {
			f.refuse("compares long arrays of interfaces")
		}
		for i := range u.Len() {
			and(u.Elem(), memory.ElementOf(described, a, number(i)), memory.ElementOf(described, b, number(i)))
		}
	default: // two unsafe.Pointers of different types may yet be one address
		return ir.Or(ir.Eq(a[0], b[0]), ir.And(ir.Ne(a[0], ir.Nil), ir.Ne(b[0], ir.Nil),
			ir.Eq(ir.Apply(addressOf, addressSort, a[0]), ir.Apply(addressOf, addressSort, b[0]))))
	}
	return equal
}

var addressSort = ir.IntOf(describe.Int.Width, false)

func comparesOddly(t types.Type) bool {
	return types.IsInterface(t) || describe.Type(t).Kind == ir.OpaqueType
}

func (f *frame) equalInterfaces(x, y value) *ir.Term {
	if f.knownBox(x) == nil {
		x, y = y, x
	}
	box := f.knownBox(x)
	switch {
	case box != nil:
		return f.equalToBox(*box, y)
	case x.terms[0] == ir.Nil || y.terms[0] == ir.Nil:
		return ir.Eq(x.terms[0], y.terms[0])
	}
	return f.callDynamic(equality{}, boolResult, []value{x, y}).terms[0]
}

var boolResult = types.NewTuple(types.NewParam(0, nil, "", types.Typ[types.Bool]))

func (f *frame) equalToBox(box boxed, y value) *ir.Term {
	if f.knownBox(y) == nil && isRegular(box.typ) {
		return ir.Eq(f.leaves(value{boxed: &box})[0], y.terms[0])
	}
	other, same := f.assert(y, nil, box.typ)
	if !types.Comparable(box.typ) {
		f.check(ir.Not(same), uncomparable, ir.Text(describe.TypeID(box.typ)))
		return ir.False
	}
	return f.choose(same, func() []*ir.Term { return []*ir.Term{f.equal(box.typ, box.value, other)} },
		func() []*ir.Term { return []*ir.Term{ir.False} })[0]
}

const uncomparable = "comparing uncomparable type"

// isRegular reports whether two values of t are == exactly when their boxes are one term.
func isRegular(t types.Type) bool {
	return types.Comparable(t) && memory.Keyable(&ir.Type{Kind: ir.MapType, Key: describe.Type(t)}) == nil && !describe.Contains(t, comparesOddly)
}

package memory

import (
	"github.com/pequod-go/pequod/internal/ir"
)

// HasMethod begins the name of the uninterpreted function that says whether an interface value
// of an unknown type has a method. The method's name and signature follow: "type.has Close() error".
const HasMethod = "type.has"

// BoxCtor is the constructor of the interface values that hold a t. Its fields
// are the leaves of t, with each array cut to a sequence so that equal arrays make equal boxes.
func BoxCtor(t *ir.Type) *ir.Ctor { return packingCtor(t.ID+versionMark(t), t) }

// BoxedID is the ID of the type that ctor is the [BoxCtor] of.
func BoxedID(ctor *ir.Ctor) string { return Unmarked(ctor.Name) }

func packingCtor(name string, t *ir.Type) *ir.Ctor {
	var sorts []*ir.Sort
	for _, leaf := range Leaves("", t) {
		if leaf.Sort.Kind == ir.ArraySort {
			leaf.Sort = ir.SeqOf(leaf.Sort.Elem)
		}
		sorts = append(sorts, leaf.Sort)
	}
	return ir.NewCtor(name, ir.Box, sorts...)
}

// Box is the interface value that holds v, of type t.
func Box(t *ir.Type, v []*ir.Term) *ir.Term { return ir.Make(BoxCtor(t), Trimmed(t, v)...) }

// Holds says whether the interface value ref holds a t.
func Holds(t *ir.Type, ref *ir.Term) *ir.Term { return ir.Is(BoxCtor(t), ref) }

// Unbox is the t that ref holds, or zero. Pass it to [Memory.Admit] before it is used.
func Unbox(t *ir.Type, ref *ir.Term) []*ir.Term { return unpack(BoxCtor(t), t, ref) }

func unpack(ctor *ir.Ctor, t *ir.Type, ref *ir.Term) []*ir.Term {
	v := make([]*ir.Term, len(ctor.Fields))
	for i, leaf := range Leaves("", t) {
		if v[i] = ir.Get(ctor, i, ref); leaf.Sort.Kind == ir.ArraySort {
			v[i] = ir.Elems(v[i])
		}
	}
	return v
}

// Trimmed is v with each array leaf as the sequence of just the elements that the type has.
func Trimmed(t *ir.Type, v []*ir.Term) []*ir.Term {
	trimmed := make([]*ir.Term, len(v))
	for i, span := range Spans(t) {
		if trimmed[i] = v[i]; v[i].Sort.Kind == ir.ArraySort {
			trimmed[i] = ir.View(v[i], zero, number(span))
		}
	}
	return trimmed
}

// Equal is Go's a == b. Interfaces are equal when they are one Ref: what that
// gets wrong, boxed floats and types that cannot be compared, is the caller's to handle.
func Equal(t *ir.Type, a, b []*ir.Term) *ir.Term {
	var parts []*ir.Term
	switch {
	case t.Kind == ir.StructType:
		for i, f := range t.Fields {
			if f.Name != "_" {
				parts = append(parts, Equal(f.Type, FieldOf(t, a, i), FieldOf(t, b, i)))
			}
		}
	case t.Kind == ir.ArrayType && (t.Len <= mostUnrolled || !equalIsIdentity(t)):
		for i := range t.Len {
			parts = append(parts, Equal(t.Elem, ElementOf(t, a, number(i)), ElementOf(t, b, number(i))))
		}
	case t.Kind == ir.SliceType, t.Kind == ir.PointerType && (a[0] == ir.Nil || b[0] == ir.Nil):
		return ir.Eq(a[0], b[0])
	default:
		a, b = Trimmed(t, a), Trimmed(t, b)
		for i := range a {
			if a[i].Sort.IsFloat() {
				parts = append(parts, ir.FEq(a[i], b[i]))
			} else {
				parts = append(parts, ir.Eq(a[i], b[i]))
			}
		}
	}
	return ir.And(parts...)
}

// mostUnrolled is the length of the longest array that is handled element by element.
const mostUnrolled = 8

// equalIsIdentity reports whether values of t are == exactly when their leaves are the same.
func equalIsIdentity(t *ir.Type) bool {
	t, _ = Flat(t)
	for _, f := range t.Fields {
		if t.Kind == ir.StructType && (f.Name == "_" && Count(f.Type) > 0 || !equalIsIdentity(f.Type)) {
			return false
		}
	}
	return t.Kind != ir.ComplexType && (t.Kind != ir.ScalarType || !t.Sort.IsFloat())
}

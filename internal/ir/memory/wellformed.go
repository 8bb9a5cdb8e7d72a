package memory

import (
	"math"

	"github.com/pequod-go/pequod/internal/ir"
)

// MaxLen bounds the lengths of strings, slices and maps: no address space holds more.
const MaxLen = 1 << 48

// mostElements bounds the capacity of a slice of elem.
func mostElements(elem *ir.Type) int64 {
	for _, span := range Spans(elem) {
		if span > 0 {
			return MaxLen / Width(elem)
		}
	}
	return math.MaxInt64
}

// WellFormed holds of every real value of t: lengths are in range, nil has one
// form, and a JVM reference is of a class that the type admits.
func WellFormed(t *ir.Type, v []*ir.Term) *ir.Term {
	var facts []*ir.Term
	EachPart(t, v, func(t *ir.Type, v []*ir.Term) { facts = append(facts, partWellFormed(t, v)) })
	return ir.And(facts...)
}

// EachPart visits the parts of v that are neither structs nor arrays. It leaves out those in long arrays.
func EachPart(t *ir.Type, v []*ir.Term, visit func(*ir.Type, []*ir.Term)) {
	switch t.Kind {
	case ir.StructType:
		for i, f := range t.Fields {
			EachPart(f.Type, FieldOf(t, v, i), visit)
		}
	case ir.ArrayType:
		if elem, width := Flat(t); width <= mostUnrolled && width > 0 && elem.Kind != ir.ScalarType {
			for i := range t.Len {
				EachPart(t.Elem, ElementOf(t, v, number(i)), visit)
			}
		}
	default:
		visit(t, v)
	}
}

func partWellFormed(t *ir.Type, v []*ir.Term) *ir.Term {
	switch t.Kind {
	case ir.StringType:
		return between(zero, ir.Len(v[0]), lengthLimit(t, MaxLen))
	case ir.PointerType:
		return ir.Implies(isNil(v[0]), ir.Eq(v[1], zero))
	case ir.SliceType:
		s := SliceOf(t.Elem, v)
		return ir.And(between(zero, s.Len, s.Cap), ir.Le(s.Cap, lengthLimit(t, mostElements(t.Elem))), ir.Le(zero, s.Off), s.fitsInMemory(),
			ir.Implies(isNil(s.Base), ir.And(ir.Eq(s.Cap, zero), ir.Eq(s.Off, zero))))
	case ir.JavaObjectType, ir.JavaArrayType:
		return javaWellFormed(t, v[0])
	default:
		return ir.True
	}
}

func lengthLimit(t *ir.Type, most int64) *ir.Term {
	if t.Sort == ir.I32 {
		most = min(most, math.MaxInt32)
	}
	return number(most)
}

// Admit assumes what holds of any value that the run comes by: it is well formed, and
// refers to nothing that is yet to be allocated. Loads do this themselves.
func (m *Memory) Admit(t *ir.Type, v []*ir.Term) {
	EachPart(t, v, func(t *ir.Type, v []*ir.Term) {
		m.assume(partWellFormed(t, v))
		if ctor := allocator(t); ctor != nil {
			m.assumeAllocated(ctor, v[0])
			if m.HasTemporaries != nil && m.HasTemporaries(ctor) {
				m.assumeAllocated(TemporaryCtor(ctor), v[0])
			}
		}
	})
}

func (m *Memory) assumeAllocated(ctor *ir.Ctor, ref *ir.Term) {
	m.assume(ir.Le(ir.Get(ctor, 0, ref), ir.Read(counterOf(ctor), m.State)))
}

// allocator is the constructor of the allocations that a t most plainly refers to, or nil.
func allocator(t *ir.Type) *ir.Ctor {
	switch {
	case t.Kind == ir.PointerType, t.Kind == ir.SliceType:
		return ObjectCtor(t.Elem)
	case t.Kind == ir.MapType:
		return MapCtor(t)
	case t.IsJava() && t.Java != ir.JavaAbstract && t.Java != ir.JavaEnum:
		return ClassCtor(t)
	}
	return nil
}

package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// MayEqual holds whenever a and b, of the same types and each in its own state, are deeply equal.
// It is the counterpart of [Claims.Values], for a law in which equality is the premise.
func MayEqual(a []Typed, stateA *ir.Term, b []Typed, stateB *ir.Term) *ir.Term {
	n := necessary{memory.NewMemory(stateA), memory.NewMemory(stateB)}
	var facts []*ir.Term
	for i := range a {
		facts = append(facts, n.value(a[i].Type, a[i].Leaves, b[i].Leaves, 0))
	}
	return ir.And(facts...)
}

type necessary struct{ a, b *memory.Memory }

func (n necessary) value(t *ir.Type, a, b []*ir.Term, depth int) *ir.Term {
	switch {
	case isPlain(t):
		return sameLeaves(Typed{t, a}, Typed{t, b})
	case t.Kind == ir.StructType:
		var facts []*ir.Term
		for i, f := range t.Fields {
			if f.Name != "_" {
				facts = append(facts, n.value(f.Type, memory.FieldOf(t, a, i), memory.FieldOf(t, b, i), depth))
			}
		}
		return ir.And(facts...)
	case t.Kind == ir.ArrayType, depth == deepest:
		return ir.True
	}
	nilA, nilB := ir.Eq(a[0], ir.Nil), ir.Eq(b[0], ir.Nil)
	return ir.And(ir.Eq(nilA, nilB), ir.Or(nilA, n.contents(t, a, b, depth+1)))
}

func (n necessary) contents(t *ir.Type, a, b []*ir.Term, depth int) *ir.Term {
	switch {
	case t.Kind == ir.PointerType:
		return n.value(t.Elem, n.a.Load(memory.Deref(a, t.Elem)), n.b.Load(memory.Deref(b, t.Elem)), depth)
	case t.Kind == ir.SliceType:
		return n.slices(memory.SliceOf(t.Elem, a), memory.SliceOf(t.Elem, b))
	case t.Kind == ir.JavaArrayType:
		return n.slices(memory.ArraySlice(t, a[0]), memory.ArraySlice(t, b[0]))
	case t.Kind != ir.JavaObjectType:
		return ir.True
	case t.Java == ir.JavaString:
		return ir.Eq(memory.StringText(a[0]), memory.StringText(b[0]))
	case t.Java == ir.JavaBoxed:
		return ir.Eq(memory.BoxedValue(t, a[0]), memory.BoxedValue(t, b[0]))
	case t.Java == ir.JavaEnum:
		return ir.Eq(a[0], b[0])
	}
	var facts []*ir.Term
	for _, f := range t.Fields {
		facts = append(facts, n.value(f.Type, []*ir.Term{n.a.GetField(a[0], f)}, []*ir.Term{n.b.GetField(b[0], f)}, depth))
	}
	return ir.And(facts...)
}

func (n necessary) slices(s, t memory.Slice) *ir.Term {
	if !isPlain(s.Elem) {
		return ir.Eq(s.Len, t.Len)
	}
	return ir.And(ir.Eq(s.Len, t.Len), allEqual(n.a.Contents(s), n.b.Contents(t)))
}

// isPlain reports whether equal values of t have the same leaves.
func isPlain(t *ir.Type) bool {
	t, _ = memory.Flat(t)
	return !refers(t) && !slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return f.Name == "_" || !isPlain(f.Type) })
}

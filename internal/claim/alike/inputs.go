package alike

import (
	"regexp"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Admitted holds of all well-typed inputs: they are well formed, existed before
// the run, and overlap only where their types allow. A JVM receiver's being there is the caller's to add.
func Admitted(inputs []Typed) *ir.Term {
	var facts []*ir.Term
	var references []Typed
	for _, in := range inputs {
		facts = append(facts, memory.WellFormed(in.Type, in.Leaves))
		memory.EachPart(in.Type, in.Leaves, func(t *ir.Type, v []*ir.Term) {
			if refers(t) {
				references = append(references, Typed{t, v})
			}
		})
	}
	for i, v := range references {
		ref := v.Leaves[0]
		switch v.Type.Kind {
		case ir.SliceType, ir.MapType: // a table that a caller could get hold of would not be constant
			facts = append(facts, ir.IsOld(ref))
		default: // but a sentinel or an enum constant can be passed in
			facts = append(facts, ir.Not(ir.IsFresh(ref)))
		}
		for _, other := range references[:i] {
			if apart(v.Type, other.Type) {
				facts = append(facts, ir.Or(ir.Eq(ref, ir.Nil), ir.Ne(ref, other.Leaves[0])))
			}
		}
	}
	return ir.And(facts...)
}

// apart reports whether references of two types use the same regions, yet can never refer to the same object.
func apart(a, b *ir.Type) bool {
	if a.Kind == ir.MapType && b.Kind == ir.MapType {
		return memory.Shape(a) == memory.Shape(b) && (distinct(a.Key, b.Key) || distinct(a.Elem, b.Elem))
	}
	isAddress := func(t *ir.Type) bool { return t.Kind == ir.PointerType || t.Kind == ir.SliceType }
	if !isAddress(a) || !isAddress(b) {
		return false
	}
	x, _ := memory.Flat(a.Elem)
	y, _ := memory.Flat(b.Elem)
	switch {
	case !distinct(x, y) || memory.Shape(x) != memory.Shape(y):
		return false
	case a.Kind == ir.SliceType && b.Kind == ir.SliceType:
		return true
	}
	// A pointer converts to one whose element has the same underlying type.
	return memory.ObjectCtor(x) != memory.ObjectCtor(y) && slices.ContainsFunc(x.Fields, func(f ir.Field) bool {
		return slices.ContainsFunc(y.Fields, func(g ir.Field) bool { return g.Name == f.Name })
	})
}

// distinct reports whether two types differ in more than their struct tags, which a conversion ignores.
func distinct(a, b *ir.Type) bool { return withoutTags(a.ID) != withoutTags(b.ID) }

var tag = regexp.MustCompile(` "(?:[^"\\]|\\.)*"`)

func withoutTags(id string) string { return tag.ReplaceAllString(id, "") }

package sanity

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// CheckType says whether t has the parts that its kind needs, and does not hold itself by value.
// It does not check the types that t refers to.
func CheckType(t *ir.Type) error {
	if !isComplete(t) {
		return fmt.Errorf("the type %q lacks a part that its kind needs", t.ID)
	}
	if holds(t, t, map[*ir.Type]bool{}) {
		return fmt.Errorf("the type %q contains itself", t.ID)
	}
	return nil
}

func isComplete(t *ir.Type) bool {
	if slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return f.Type == nil }) {
		return false
	}
	switch t.Kind {
	case ir.ScalarType, ir.ComplexType:
		return t.Sort != nil && t.Sort.IsScalar()
	case ir.PointerType, ir.SliceType, ir.ArrayType, ir.JavaArrayType:
		return t.Elem != nil && t.Len >= 0
	case ir.MapType:
		return t.Key != nil && t.Elem != nil
	}
	return true
}

func holds(outer, inner *ir.Type, seen map[*ir.Type]bool) bool {
	if outer == nil || seen[outer] {
		return false
	}
	seen[outer] = true
	within := func(part *ir.Type) bool { return part == inner || holds(part, inner, seen) }
	return outer.Kind == ir.ArrayType && within(outer.Elem) ||
		outer.Kind == ir.StructType && slices.ContainsFunc(outer.Fields, func(f ir.Field) bool { return within(f.Type) })
}

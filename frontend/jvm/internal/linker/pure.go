package linker

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
)

// IsConstant reports whether every value of a type is sure never to change.
func (l *Linker) IsConstant(t cf.Type) bool {
	if !t.IsReference() || IsValue(t) || model.IsImmutable(t) {
		return true
	}
	class, err := l.ClassOf(t)
	return err == nil && class.Builtin && class.IsEnum()
}

// Purity reports whether a call of m, with inputs of these types, is a function of their values.
// The elements of an array of primitives count as its value, and an array that it returns is a new one.
func (l *Linker) Purity(m *cf.Method, inputs []cf.Type) (model.Purity, bool) {
	purity, pure := model.PurityOf(m)
	if !pure || l.FirstEdition || model.FormulaFor(m) != nil || l.Models.For(m) != nil {
		return purity, false
	}
	mayChange := func(t cf.Type) bool { return !l.IsConstant(t) && (!t.IsArray() || t.Elem().IsReference()) }
	looksInside := cf.ObjectType(m.Class.Name) != cf.ClassType // isInstance asks only for a class
	result := m.Result
	if result.IsArray() {
		result = result.Elem()
	}
	return purity, l.IsConstant(result) && (!looksInside || !slices.ContainsFunc(inputs, mayChange))
}

// InputTypes returns the narrowest types known for the operands of a call of m.
func (l *Linker) InputTypes(m *cf.Method, operands []frames.Value) []cf.Type {
	return l.narrowed(m.Inputs(), operands)
}

// IsCreated reports whether a class's constructors are read as static methods that return the new value.
func (l *Linker) IsCreated(t cf.Type) bool {
	return IsValue(t) || !l.FirstEdition && model.IsImmutable(t)
}

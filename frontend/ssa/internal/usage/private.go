package usage

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// Only its own package can name an unexported field or function, so all its uses can be found.
// They are matched by name, which sees through interfaces, type arguments and conversions between structs.

// isPrivate reports whether object is used only where its name is written in its package.
func isPrivate(object types.Object) bool {
	if field, ok := object.(*types.Var); object == nil || ok && (field == nil || field.Embedded()) {
		return false
	}
	p := load.Owner(object.Pkg())
	return !token.IsExported(object.Name()) && p != nil && !p.Standard
}

// everyUse reports whether ok holds of each instruction of the declarations that spell the name of object.
func everyUse(object types.Object, ok func(ssa.Instruction) bool) bool {
	for _, user := range load.Owner(object.Pkg()).Spelling(object.Name()) {
		functions, known := codeOf(user)
		if !known {
			return false
		}
		for _, function := range functions {
			for _, block := range function.Blocks {
				if slices.ContainsFunc(block.Instrs, func(instruction ssa.Instruction) bool { return !ok(instruction) }) {
					return false
				}
			}
		}
	}
	return true
}

// fieldOf returns a field of the struct that v is or points to, or nil if that is of a type parameter.
func fieldOf(v ssa.Value, index int) *types.Var {
	t := v.Type().Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	if fields, ok := t.(*types.Struct); ok {
		return fields.Field(index)
	}
	return nil
}

// fieldKeeps reports whether whatever is read from a private field, of any struct, is only read in turn.
func (t *tracker) fieldKeeps(field *types.Var) bool {
	if t.followed(field) {
		return true
	}
	mayBeIt := func(other *types.Var) bool { return other == nil || other.Name() == field.Name() }
	return everyUse(field, func(instruction ssa.Instruction) bool {
		switch in := instruction.(type) {
		case *ssa.FieldAddr:
			return !mayBeIt(fieldOf(in.X, in.Field)) || t.keeps(in, false)
		case *ssa.Field:
			return !mayBeIt(fieldOf(in.X, in.Field)) || t.readOnly(in, false)
		}
		return true
	})
}

// callersOnlyRead reports whether function is private, and is called, and nothing is done with its results but read them.
func (t *tracker) callersOnlyRead(function *ssa.Function) bool {
	object := function.Object()
	if !isPrivate(object) || describe.Decl(function) == nil {
		return false
	}
	if t.followed(object) {
		return true
	}
	called := false
	return everyUse(object, func(instruction ssa.Instruction) bool {
		call, isCall := instruction.(*ssa.Call)
		for _, operand := range instruction.Operands(nil) {
			if isNamed(*operand, object.Name()) && (!isCall || operand != &call.Call.Value) {
				return false
			}
		}
		if !isCall || !isNamed(call.Call.Value, object.Name()) && (!call.Call.IsInvoke() || call.Call.Method.Name() != object.Name()) {
			return true
		}
		called = true
		return t.readOnly(call, false)
	}) && called
}

// isNamed reports whether v is a function or method of that name, or a wrapper of one.
func isNamed(v ssa.Value, name string) bool {
	function, ok := v.(*ssa.Function)
	return ok && function.Object() != nil && function.Object().Name() == name
}

// followed reports whether the uses of object have been taken up before, and notes that they now are.
func (t *tracker) followed(object types.Object) bool {
	before := t.names[object]
	t.names[object] = true
	return before
}

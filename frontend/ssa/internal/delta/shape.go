package delta

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// partsOf lists the types that t is written with. A declared type is written with its type arguments alone.
func partsOf(t types.Type) (parts []types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return slices.Collect(t.TypeArgs().Types())
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Signature:
		return append(partsOf(t.Params()), partsOf(t.Results())...)
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	}
	return parts
}

// namedIn lists the declared types that t is written with, t among them.
func namedIn(t types.Type) (found []*types.Named) {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		found = append(found, named)
	}
	for _, part := range partsOf(t) {
		found = append(found, namedIn(part)...)
	}
	return found
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// shape spells t with the definitions of the declared types in it, but for the members of package-level
// structs and interfaces, which are judged where they are declared.
func (v *version) shape(t types.Type) string {
	if v.shapes[t] == "" {
		text, queue := describe.TypeID(t), namedIn(t)
		for seen := map[string]bool{}; len(queue) > 0; queue = queue[1:] {
			named, id := queue[0], describe.TypeID(queue[0])
			if seen[id] || !v.outlined[load.Owner(named.Obj().Pkg())] {
				continue
			}
			seen[id] = true
			_, isStruct := named.Underlying().(*types.Struct)
			if (isStruct || types.IsInterface(named)) && declOf(named) != nil {
				text += fmt.Sprintf(" %T", named.Underlying())
			} else {
				text, queue = text+" "+describe.TypeID(named.Underlying()), append(queue, namedIn(named.Underlying())...)
			}
		}
		v.shapes[t] = text
	}
	return v.shapes[t]
}

// demands spells the methods of an interface, and is empty for any other type.
func demands(t types.Type) string {
	if !types.IsInterface(t) {
		return ""
	}
	return describe.TypeID(t.Underlying())
}

// promotes reports whether t is a type that is wanted, or a pointer to one, or embeds one.
func promotes(t types.Type, wanted func(*types.Named) bool) bool {
	embedded := closure([]types.Type{t}, func(t types.Type) (inner []types.Type) {
		if fields, ok := pointee(t).Underlying().(*types.Struct); ok {
			for field := range fields.Fields() {
				if named, ok := types.Unalias(pointee(field.Type())).(*types.Named); ok && field.Embedded() {
					inner = append(inner, named.Origin())
				}
			}
		}
		return inner
	})
	return slices.ContainsFunc(embedded, func(t types.Type) bool {
		named, ok := types.Unalias(pointee(t)).(*types.Named)
		return ok && wanted(named)
	})
}

// layout spells all that a value of t holds in itself.
func (v *version) layout(t types.Type) string {
	switch underlying := t.Underlying().(type) {
	case *types.Array:
		return fmt.Sprint(underlying.Len(), v.layout(underlying.Elem()))
	case *types.Struct:
		if v.layouts[underlying] == "" {
			var fields []string
			for field := range underlying.Fields() {
				fields = append(fields, field.Name()+" "+v.layout(field.Type()))
			}
			v.layouts[underlying] = load.Digest(fields...)
		}
		return v.layouts[underlying]
	}
	return v.shape(t)
}

// publicFields spells the fields that code in another package, or an encoder, can see.
func publicFields(s *types.Struct) string {
	var fields []string
	for i := range s.NumFields() {
		if field := s.Field(i); isVisible(field) {
			fields = append(fields, fmt.Sprint(field.Name(), " ", describe.TypeID(field.Type()), field.Embedded(), s.Tag(i)))
		}
	}
	return strings.Join(fields, ";")
}

// publicMethods spells what code in another package can see of an interface: its exported methods, and whether it has others.
func publicMethods(t types.Type) string {
	text, isSealed := "", false
	for method := range t.Underlying().(*types.Interface).Methods() {
		if isSealed = isSealed || !method.Exported(); method.Exported() {
			text += method.Name() + describe.TypeID(method.Type()) + ";"
		}
	}
	return fmt.Sprint(text, isSealed)
}

// isVisible reports whether a field is exported, or promotes fields that may be.
func isVisible(field *types.Var) bool {
	inner, isStruct := pointee(field.Type()).Underlying().(*types.Struct)
	return field.Exported() || field.Embedded() && isStruct && slices.ContainsFunc(slices.Collect(inner.Fields()), func(f *types.Var) bool {
		return f.Exported() || f.Embedded()
	})
}

// shows reports whether printing or encoding a t may come to a type that is wanted. Neither follows a pointer in a
// private field, which reflection in general can, if deep is set.
func shows(t types.Type, deep bool, wanted func(*types.Named) bool) bool {
	type visit struct {
		id     string
		hidden bool
	}
	seen := map[visit]bool{}
	var walk func(t types.Type, hidden bool) bool
	walk = func(t types.Type, hidden bool) bool {
		if named, ok := types.Unalias(t).(*types.Named); ok {
			here := visit{describe.TypeID(named), hidden}
			if seen[here] || wanted(named) {
				return !seen[here]
			}
			seen[here] = true
		}
		switch underlying := t.Underlying().(type) {
		case *types.Struct:
			return slices.ContainsFunc(slices.Collect(underlying.Fields()), func(field *types.Var) bool {
				return walk(field.Type(), hidden || !field.Exported() && !field.Embedded())
			})
		case *types.Pointer:
			return (deep || !hidden) && walk(underlying.Elem(), hidden)
		case *types.Signature, *types.Chan:
			return false
		}
		return slices.ContainsFunc(partsOf(t.Underlying()), func(part types.Type) bool { return walk(part, hidden) })
	}
	return walk(t, false)
}

// lendingDepth is how far into its arguments a library is taken to look for something to call back,
// as a *bufio.Writer finds the io.Writer in it.
const lendingDepth = 4

// callablesIn lists the types in t whose values bring code with them: interfaces, functions and types that have methods.
func callablesIn(t types.Type) []types.Type {
	depths := map[types.Type]int{t: 0}
	return slices.DeleteFunc(closure([]types.Type{t}, func(outer types.Type) []types.Type {
		if isFunction(outer) || depths[outer] == lendingDepth {
			return nil
		}
		parts := partsOf(outer.Underlying())
		for _, part := range parts {
			if _, known := depths[part]; !known {
				depths[part] = depths[outer] + 1
			}
		}
		return parts
	}), func(part types.Type) bool {
		_, isNamed := types.Unalias(part).(*types.Named)
		return !isNamed && !isFunction(part) && !types.IsInterface(part)
	})
}

func isFunction(t types.Type) bool {
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

// isForeign reports whether d is a function that is written in another language.
func isForeign(d *load.Decl) bool {
	if d == nil || d.Package.Standard {
		return false
	}
	function, ok := d.Syntax().(*ast.FuncDecl)
	return ok && function.Body == nil
}

// declOf returns the declaration of a type, or nil if it is local or predeclared.
func declOf(t *types.Named) *load.Decl { return load.DeclOf(t.Origin().Obj()) }

// typeOf returns the type that d declares, or nil if it does not compile.
func typeOf(d *load.Decl) types.Type {
	if object, err := d.Object(d.Name()); err == nil && object != nil {
		return object.Type()
	}
	return nil
}

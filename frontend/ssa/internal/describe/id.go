package describe

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// TypeID is t in Go syntax, with full import paths. It is the same for identical types, and for two versions of one type.
func TypeID(t types.Type) string { return spell(t, unmarked) }

// VersionedTypeID is TypeID, but it also tells apart the versions of a type whose fields or methods have changed.
func VersionedTypeID(t types.Type) string { return spell(t, (*load.Decl).Label) }

// Declarations lists those of the named types that t is written with.
func Declarations(t types.Type) (named []*load.Decl) {
	spell(t, func(d *load.Decl) string {
		named = append(named, d)
		return ""
	})
	return named
}

// IsLocalToGeneric reports whether t is made of a type that a generic function declares.
// Each instance of the function has a type of its own, which [TypeID] tells from the others only by its structure.
func IsLocalToGeneric(t types.Type) bool {
	s := speller{mark: unmarked}
	s.write("", t)
	return len(s.locals) > 0
}

func unmarked(*load.Decl) string { return "" }

// A speller writes a type in full. It follows each declared type's name with its mark.
type speller struct {
	strings.Builder
	mark   func(*load.Decl) string
	locals []*types.Named // those of generic functions that have been met
}

func spell(t types.Type, mark func(*load.Decl) string) string {
	s := speller{mark: mark}
	s.write("", t)
	return s.String()
}

func (s *speller) write(prefix string, t types.Type) {
	s.WriteString(prefix)
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		s.WriteString(types.Typ[t.Kind()].String())
	case *types.Named:
		s.named(t)
	case *types.Pointer:
		s.write("*", t.Elem())
	case *types.Slice:
		s.write("[]", t.Elem())
	case *types.Array:
		s.write(fmt.Sprintf("[%d]", t.Len()), t.Elem())
	case *types.Map:
		s.write("map[", t.Key())
		s.write("]", t.Elem())
	case *types.Chan:
		s.write([]string{types.SendRecv: "chan (", types.SendOnly: "chan<- (", types.RecvOnly: "<-chan ("}[t.Dir()], t.Elem())
		s.WriteString(")")
	case *types.Tuple:
		s.list("(", t.Len(), ", ", ")", func(i int) { s.write("", t.At(i).Type()) })
	case *types.Signature:
		s.signature("func", t)
	case *types.Struct:
		s.list("struct{", t.NumFields(), "; ", "}", func(i int) { s.field(t.Field(i), t.Tag(i)) })
	case *types.Interface:
		s.list("interface{", t.NumMethods(), "; ", "}", func(i int) { s.signature(t.Method(i).Name(), t.Method(i).Signature()) })
	default:
		s.WriteString(t.String())
	}
}

func (s *speller) list(open string, n int, separator, end string, item func(int)) {
	s.WriteString(open)
	for i := range n {
		if i > 0 {
			s.WriteString(separator)
		}
		item(i)
	}
	s.WriteString(end)
}

func (s *speller) signature(name string, t *types.Signature) {
	params := t.Params()
	s.list(name+"(", params.Len(), ", ", ")", func(i int) {
		if slice, ok := params.At(i).Type().(*types.Slice); ok && t.Variadic() && i == params.Len()-1 {
			s.write("...", slice.Elem())
		} else {
			s.write("", params.At(i).Type())
		}
	})
	if results := t.Results(); results.Len() == 1 {
		s.write(" ", results.At(0).Type())
	} else if results.Len() > 1 {
		s.write(" ", results)
	}
}

func (s *speller) field(field *types.Var, tag string) {
	if !field.Embedded() {
		s.WriteString(field.Name() + " ")
	} else if isAlias(field.Type()) { // it names the field
		s.WriteString(field.Name() + " = ")
	}
	s.write("", field.Type())
	if tag != "" {
		fmt.Fprintf(s, " %q", tag)
	}
}

func isAlias(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return t != types.Unalias(t)
}

func (s *speller) named(t *types.Named) {
	object := t.Obj()
	if object.Pkg() != nil {
		s.WriteString(object.Pkg().Path() + ".")
	}
	s.WriteString(object.Name())
	if d := load.DeclOf(object); d != nil {
		s.WriteString(s.mark(d))
	} else if p := load.Owner(object.Pkg()); p != nil {
		s.local(p, t)
	}
	if args := t.TypeArgs(); args.Len() > 0 {
		s.list("[", args.Len(), ", ", "]", func(i int) { s.write("", args.At(i)) })
	}
}

// local tells apart the types declared inside functions, and inside the instances of a generic one.
func (s *speller) local(p *load.Package, t *types.Named) {
	d, ordinal := p.Enclosing(t.Obj().Pos())
	if d == nil {
		return
	}
	fmt.Fprintf(s, "·%s·%d", d.Name(), ordinal)
	if s.WriteString(s.mark(d)); d.Generic() && !slices.Contains(s.locals, t) {
		s.locals = append(s.locals, t)
		s.write("=", t.Underlying())
	}
}

package delta

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// A version is the outlined declarations of one workspace.
type version struct {
	*load.Workspace
	outlined map[*load.Package]bool
	outlines map[*load.Decl]*load.Outline
	decls    []*load.Decl // in source order
	users    map[*load.Decl][]*load.Decl
	showers  map[*load.Decl][]*load.Decl // the reverse of Outline.Shows

	codes      map[*load.Decl]*code
	shapes     map[types.Type]string
	layouts    map[*types.Struct]string
	interfaces map[string][]declaredInterface // by the name of a method
}

func newVersion(w, other *load.Workspace) (*version, error) {
	outlines, err := w.Outlines(other)
	if err != nil {
		return nil, err
	}
	v := &version{
		Workspace: w, outlined: map[*load.Package]bool{}, outlines: map[*load.Decl]*load.Outline{},
		users: map[*load.Decl][]*load.Decl{}, showers: map[*load.Decl][]*load.Decl{},
		codes: map[*load.Decl]*code{}, shapes: map[types.Type]string{}, layouts: map[*types.Struct]string{},
		interfaces: map[string][]declaredInterface{},
	}
	for _, p := range w.Unshared(other) {
		v.outlined[p] = true
	}
	for i, o := range outlines {
		if o.IsModel() || o.IsFunction() && memberName(o.Name()) == "_" {
			continue
		}
		v.outlines[o.Decl], v.decls = &outlines[i], append(v.decls, o.Decl)
		for _, used := range o.Uses {
			v.users[used] = append(v.users[used], o.Decl)
		}
		for _, shown := range o.Shows {
			v.showers[shown] = append(v.showers[shown], o.Decl)
		}
	}
	return v, nil
}

// closure lists start and all that edges lead to from there, the nearest first.
func closure[T comparable](start []T, edges func(T) []T) []T {
	var found []T
	seen := map[T]bool{}
	for queue := slices.Clone(start); len(queue) > 0; queue = queue[1:] {
		if next := queue[0]; !seen[next] {
			seen[next], found, queue = true, append(found, next), append(queue, edges(next)...)
		}
	}
	return found
}

func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, each := range list {
		set[each] = true
	}
	return set
}

// dependents lists the declarations whose meaning can depend on the types or constant values of decls.
// A value can come to some code only through declarations that it names, and through the types that those are written with.
func (v *version) dependents(decls ...*load.Decl) []*load.Decl {
	shown := closure(decls, func(d *load.Decl) []*load.Decl { return v.showers[d] })
	all := slices.Clone(shown)
	for _, d := range shown {
		all = append(all, v.users[d]...)
	}
	return closure(all, func(*load.Decl) []*load.Decl { return nil })
}

func (v *version) isListed(p *load.Package) bool { return slices.Contains(v.Roots, p) }

// live is the declarations that the listed packages, and the start-up of all, may come to.
func (v *version) live() map[*load.Decl]bool {
	roots := slices.DeleteFunc(slices.Clone(v.decls), func(d *load.Decl) bool {
		return !v.isListed(d.Package) && !d.IsInit() && (!d.IsVariable() || !hasCall(d))
	})
	return setOf(closure(roots, func(d *load.Decl) []*load.Decl {
		if o := v.outlines[d]; o != nil {
			return slices.Concat(o.Uses, d.Methods())
		}
		return nil
	}))
}

// exposed is the declarations that code outside can name, and the types of the values that it can get from them.
func (v *version) exposed(isOpen func(*load.Package) bool) map[*load.Decl]bool {
	roots := slices.DeleteFunc(slices.Clone(v.decls), func(d *load.Decl) bool {
		return !isOpen(d.Package) || !slices.ContainsFunc(d.Names(), token.IsExported)
	})
	return setOf(closure(roots, func(d *load.Decl) []*load.Decl {
		o := v.outlines[d]
		if o == nil {
			return nil
		}
		spec, isType := d.Syntax().(*ast.TypeSpec)
		if !isType {
			return o.Shows
		}
		reached := slices.DeleteFunc(slices.Clone(d.Methods()), func(m *load.Decl) bool { return !token.IsExported(memberName(m.Name())) })
		fields, isStruct := spec.Type.(*ast.StructType)
		if !isStruct {
			return append(reached, o.Shows...)
		}
		for _, field := range fields.Fields.List {
			if len(field.Names) == 0 || slices.ContainsFunc(field.Names, (*ast.Ident).IsExported) {
				reached = append(reached, d.Mentioned(field.Type)...)
			}
		}
		return reached
	}))
}

func hasCode(d *load.Decl) bool { return d.IsFunction() || d.IsVariable() }

func hasCall(d *load.Decl) bool {
	for node := range ast.Preorder(d.Syntax()) {
		if _, ok := node.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}

// memberName is m for "T.m".
func memberName(name string) string { return name[strings.LastIndex(name, ".")+1:] }

// heading spells the written signature of a function, without the names of its parameters.
func heading(d *load.Decl) string {
	function, ok := d.Syntax().(*ast.FuncDecl)
	if !ok {
		return ""
	}
	var text []string
	for _, list := range []*ast.FieldList{function.Recv, function.Type.TypeParams, function.Type.Params, function.Type.Results} {
		if text = append(text, "|"); list == nil {
			continue
		}
		for _, field := range list.List {
			text = append(text, slices.Repeat(append(d.Tokens(field.Type), ","), max(len(field.Names), 1))...)
		}
	}
	for _, mentioned := range d.Imports(function.Type) {
		text = append(text, mentioned.ImportPath)
	}
	return strings.Join(text, " ")
}

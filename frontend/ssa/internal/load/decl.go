package load

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A Decl is the unit of loading: a function, a type, one line of variables, or constants that depend on their order.
type Decl struct {
	Package *Package

	file     *file
	node     ast.Node // *ast.FuncDecl, *ast.TypeSpec, *ast.ValueSpec or *ast.GenDecl
	keyword  token.Token
	names    []string
	receiver string
	generic  bool
	methods  []*Decl

	declared       bool
	bodyChecked    bool
	err            error
	bodyErr        error
	initializers   []*types.Initializer
	built          *ssa.Function
	mentioned      *mentions
	throughHelpers map[*Decl]bool
	own, deep      string
}

// split cuts a declaration into units.
func split(p *Package, f *file, decl ast.Decl) []*Decl {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		d := &Decl{Package: p, file: f, node: decl, keyword: token.FUNC, generic: decl.Type.TypeParams != nil}
		if decl.Recv != nil && len(decl.Recv.List) == 1 {
			var genericReceiver bool
			d.receiver, genericReceiver = baseName(decl.Recv.List[0].Type)
			d.generic = d.generic || genericReceiver
		} else if decl.Name.Name != "init" {
			d.names = declaredNames(decl.Name)
		}
		return []*Decl{d}
	case *ast.GenDecl:
		var units []*Decl
		for _, spec := range decl.Specs {
			d := &Decl{Package: p, file: f, node: spec, keyword: decl.Tok}
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				d.names, d.generic = declaredNames(spec.Name), spec.TypeParams != nil
			case *ast.ValueSpec:
				d.names = declaredNames(spec.Names...)
			default:
				continue
			}
			units = append(units, d)
		}
		if decl.Tok == token.CONST && dependsOnOrder(decl) {
			group := &Decl{Package: p, file: f, node: decl, keyword: decl.Tok}
			for _, d := range units {
				group.names = append(group.names, d.names...)
			}
			return []*Decl{group}
		}
		return units
	}
	return nil
}

func declaredNames(idents ...*ast.Ident) []string {
	var names []string
	for _, ident := range idents {
		if ident.Name != "_" {
			names = append(names, ident.Name)
		}
	}
	return names
}

func dependsOnOrder(constants *ast.GenDecl) bool {
	for node := range ast.Preorder(constants) {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 0 {
			return true
		}
		if ident, ok := node.(*ast.Ident); ok && ident.Name == "iota" {
			return true
		}
	}
	return false
}

// baseName returns T for a receiver type such as *T[K], and whether it has type parameters.
func baseName(expr ast.Expr) (name string, generic bool) {
	for {
		switch e := ast.Unparen(expr).(type) {
		case *ast.StarExpr:
			expr = e.X
		case *ast.IndexExpr:
			expr, generic = e.X, true
		case *ast.IndexListExpr:
			expr, generic = e.X, true
		case *ast.Ident:
			return e.Name, generic
		default:
			return "", generic
		}
	}
}

func (d *Decl) function() *ast.FuncDecl {
	function, _ := d.node.(*ast.FuncDecl)
	return function
}

// Name returns "f", "T.m", or the first name that d declares.
func (d *Decl) Name() string {
	switch function := d.function(); {
	case d.receiver != "":
		return d.receiver + "." + function.Name.Name
	case function != nil:
		return function.Name.Name
	case len(d.names) == 0:
		return "_"
	}
	return d.names[0]
}

// Pos returns where the declaration starts.
func (d *Decl) Pos() token.Pos { return d.node.Pos() }

// End returns where the declaration ends.
func (d *Decl) End() token.Pos { return d.node.End() }

// Generic reports whether d needs type arguments.
func (d *Decl) Generic() bool { return d.generic }

// IsFunction reports whether d declares a function or a method.
func (d *Decl) IsFunction() bool { return d.function() != nil }

// IsVariable reports whether d declares variables.
func (d *Decl) IsVariable() bool { return d.keyword == token.VAR }

// IsInit reports whether d is one of its package's init functions.
func (d *Decl) IsInit() bool { return d.IsFunction() && d.Name() == "init" }

// IsModel reports whether d comes from Pequod, standing in for the real declaration.
func (d *Decl) IsModel() bool { return d.file.isModel }

// ReceiverName returns the name of the type that d is a method of, or "".
func (d *Decl) ReceiverName() string { return d.receiver }

func (d *Decl) text() []byte {
	in := Fset.File(d.Pos())
	return d.file.text[in.Offset(d.Pos()):in.Offset(d.End())]
}

// MayEmbed reports whether the variables of d may be given the content of files.
func (d *Decl) MayEmbed() bool {
	spec, ok := d.node.(*ast.ValueSpec)
	return ok && len(spec.Values) == 0 && bytes.Contains(d.file.text, []byte("//go:embed"))
}

// SetByToolchain reports whether the variable name may be set from outside Go source: through the linker, or by assembly.
func (d *Decl) SetByToolchain(name string) bool {
	if d.IsModel() {
		return false
	}
	if slices.ContainsFunc(d.Package.files, func(f *file) bool { return bytes.Contains(f.text, []byte("//go:linkname "+name)) }) {
		return true
	}
	return slices.ContainsFunc(d.Package.AssemblyFiles(), func(file string) bool {
		text, err := d.Package.read(file)
		return err != nil || bytes.Contains(text, []byte("·"+name))
	})
}

// DeclOf returns the declaration of a package-level object or a method, or nil.
func DeclOf(object types.Object) *Decl {
	p := Owner(object.Pkg())
	if p == nil {
		return nil
	}
	function, ok := object.(*types.Func)
	if !ok || function.Signature().Recv() == nil {
		if p.Types.Scope().Lookup(object.Name()) != object {
			return nil
		}
		return p.index[object.Name()]
	}
	receiver := types.Unalias(function.Origin().Signature().Recv().Type())
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	if named, ok := receiver.(*types.Named); ok {
		return p.index[named.Obj().Name()+"."+object.Name()]
	}
	return nil
}

// Enclosing returns the declaration that holds pos, and the place of pos in it.
func (p *Package) Enclosing(pos token.Pos) (d *Decl, localTypesBefore int) {
	for _, d := range p.decls {
		if d.Pos() <= pos && pos < d.End() {
			for node := range ast.Preorder(d.node) {
				if spec, ok := node.(*ast.TypeSpec); ok && spec.Name.Pos() < pos {
					localTypesBefore++
				}
			}
			return d, localTypesBefore
		}
	}
	return nil, 0
}

// Variables returns the variables that d, which has been checked, declares.
func (d *Decl) Variables() []*types.Var {
	var variables []*types.Var
	for _, name := range d.names {
		if v, ok := d.Package.Types.Scope().Lookup(name).(*types.Var); ok {
			variables = append(variables, v)
		}
	}
	return variables
}

// Compare orders two declarations of one package as the compiler sees them.
func (d *Decl) Compare(other *Decl) int {
	return slices.Index(d.Package.decls, d) - slices.Index(d.Package.decls, other)
}

package load

import (
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// An Extern is what a function that a snippet calls but does not declare stands for.
type Extern struct {
	Signature *types.Signature
	Proc      string        // the procedure to call, or
	Function  *ssa.Function // the Go function
	Version   string        // of the workspace that Function was found in
}

// A Snippet is a file of Go that is not on disk.
type Snippet struct {
	Name, Text string
	Types      map[string]types.Type
	Externs    map[string]Extern
}

// Compile type-checks s as if it were one more file of the packages in scope, and returns it as a package of its own.
// The first of them lends its import path, which opens its unexported fields and methods to s.
func (w *Workspace) Compile(ctx context.Context, s Snippet, scope []*Package) (*Package, []error) {
	f, err := parse(s.Name, []byte(s.Text))
	if err != nil {
		return nil, []error{err}
	}
	for _, spec := range f.Imports {
		if _, err := w.Import(ctx, importPath(spec)); err != nil {
			return nil, []error{types.Error{Fset: Fset, Pos: spec.Path.Pos(), Msg: err.Error()}}
		}
	}
	p, faults := w.checkSnippet(s, f, scope)
	if len(faults) > 0 && p != nil && nameFields(f, p.info) {
		return w.checkSnippet(s, f, scope)
	}
	return p, faults
}

// nameFields gives keys to the struct literals of f that have none, and reports whether there were any.
// The type checker lets only the declaring package itself set unexported fields by position.
func nameFields(f *file, info *types.Info) (changed bool) {
	for node := range ast.Preorder(f.File) {
		literal, ok := node.(*ast.CompositeLit)
		if !ok || info.TypeOf(literal) == nil {
			continue
		}
		t := info.TypeOf(literal).Underlying()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		fields, ok := t.(*types.Struct)
		for i, element := range literal.Elts {
			if _, keyed := element.(*ast.KeyValueExpr); ok && !keyed && fields.NumFields() == len(literal.Elts) {
				key := &ast.Ident{NamePos: element.Pos(), Name: fields.Field(i).Name()}
				literal.Elts[i], changed = &ast.KeyValueExpr{Key: key, Colon: element.Pos(), Value: element}, true
			}
		}
	}
	return changed
}

func (w *Workspace) checkSnippet(s Snippet, f *file, scope []*Package) (*Package, []error) {
	l := &listing{ImportPath: "spec", Name: "spec", Module: &module{GoVersion: newestLanguage()}}
	if len(scope) > 0 {
		l.ImportPath, l.Name = scope[0].ImportPath, scope[0].Name
	}
	p := newPackage(w, l, nil)
	p.parsed, p.externs = true, map[*types.Func]Extern{}
	p.enter([]*file{f})
	own := slices.Clone(p.decls)
	for name, t := range s.Types {
		p.Types.Scope().Insert(types.NewTypeName(token.NoPos, p.Types, name, t))
	}
	for name, extern := range s.Externs {
		function := types.NewFunc(token.NoPos, p.Types, name, extern.Signature)
		p.Types.Scope().Insert(function)
		p.externs[function] = extern
	}
	if err := p.borrow(f, scope); err != nil {
		return nil, []error{err}
	}
	declare(own)
	var faults []error
	for _, d := range own {
		if d.err != nil && !slices.ContainsFunc(faults, func(err error) bool { return err.Error() == d.err.Error() }) {
			faults = append(faults, d.err)
		}
	}
	return p, faults
}

// borrow makes the declarations of scope that f may refer to visible in p.
func (p *Package) borrow(f *file, scope []*Package) error {
	for node := range ast.Preorder(f.File) {
		ident, ok := node.(*ast.Ident)
		if !ok || p.index[ident.Name] != nil || f.imports[ident.Name] != nil || p.Types.Scope().Lookup(ident.Name) != nil {
			continue
		}
		for _, lender := range scope {
			if d := lender.Lookup(ident.Name); d != nil {
				object, err := d.Object(ident.Name)
				if err != nil {
					return err
				}
				p.Types.Scope().Insert(object)
				p.index[ident.Name] = d
				break
			}
		}
	}
	return nil
}

// ExternOf returns what function stands for, if a snippet got it from outside.
func ExternOf(function *ssa.Function) (Extern, bool) {
	object, ok := function.Object().(*types.Func)
	if !ok || Owner(object.Pkg()) == nil {
		return Extern{}, false
	}
	extern, ok := Owner(object.Pkg()).externs[object]
	return extern, ok
}

// IsSnippet reports whether p was made by Compile.
func (p *Package) IsSnippet() bool { return p.externs != nil }

// Instance returns the generic function d with type arguments, which are Go source that may use s.Types and the imports in s.Text.
func (d *Decl) Instance(ctx context.Context, s Snippet, typeArgs string) (*ssa.Function, []error) {
	const holder = "pequodInstance"
	s.Text += "\nfunc " + holder + "() interface{} { return " + d.Name() + typeArgs + " }"
	p, faults := d.Package.Workspace.Compile(ctx, s, []*Package{d.Package})
	if len(faults) > 0 {
		return nil, faults
	}
	built, err := p.Lookup(holder).Build()
	if err != nil {
		return nil, []error{err}
	}
	for _, instruction := range built.Blocks[0].Instrs {
		if box, ok := instruction.(*ssa.MakeInterface); ok {
			if function, ok := box.X.(*ssa.Function); ok {
				return function, nil
			}
		}
	}
	return nil, []error{fmt.Errorf("%s%s is not a function", d.Name(), typeArgs)}
}

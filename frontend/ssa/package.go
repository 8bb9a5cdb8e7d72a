package ssa

import (
	"context"
	"fmt"
	"go/types"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// A Package is one Go package of a workspace.
type Package struct {
	workspace *Workspace
	loaded    *load.Package
}

// Path returns the import path. That of an external test package ends in "_test".
func (p *Package) Path() string { return p.loaded.ImportPath }

// Name returns the name in the package clause.
func (p *Package) Name() string { return p.loaded.Name }

// Dir returns the folder that holds the source.
func (p *Package) Dir() string { return p.loaded.Dir }

// Err returns why the package's files cannot be parsed, or nil. Such a package has no names.
func (p *Package) Err() error {
	lock.Lock()
	defer lock.Unlock()
	return p.loaded.Parse()
}

// Imports returns the paths that the package imports, by the names that its files give them.
func (p *Package) Imports() map[string]string {
	lock.Lock()
	defer lock.Unlock()
	return p.loaded.ImportNames()
}

// Names returns the package-level names, sorted.
func (p *Package) Names() []string {
	lock.Lock()
	defer lock.Unlock()
	return p.loaded.Names()
}

// FuncNames returns the declared functions and methods, as "f" and "T.m", in source order.
func (p *Package) FuncNames() []string {
	lock.Lock()
	defer lock.Unlock()
	var names []string
	for _, d := range p.loaded.Functions() {
		names = append(names, d.Name())
	}
	return names
}

// Object returns what a package-level name declares, or nil if nothing has that name.
func (p *Package) Object(ctx context.Context, name string) (types.Object, error) {
	lock.Lock()
	defer lock.Unlock()
	if err := p.ready(ctx); err != nil {
		return nil, err
	}
	d := p.loaded.Lookup(name)
	if d == nil {
		return nil, nil
	}
	object, err := d.Object(name)
	if err != nil {
		return nil, fmt.Errorf("%s does not compile: %w", name, err)
	}
	return object, nil
}

func (p *Package) ready(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return p.loaded.Parse()
}

// Func returns the function "f" or the method "T.m", which may be promoted or belong to *T, or nil if there is none.
// Type arguments go where Go has them: "Max[int]", "Stack[string].Push".
func (p *Package) Func(ctx context.Context, name string) (*Func, error) {
	lock.Lock()
	defer lock.Unlock()
	if err := p.ready(ctx); err != nil {
		return nil, err
	}
	base, typeArgs, method := splitName(name)
	d := p.loaded.Lookup(base)
	switch {
	case d == nil || d.IsFunction() != (method == ""):
		return nil, nil
	case typeArgs != "":
		return p.instance(ctx, name, nil)
	case method == "":
		return p.declared(d)
	case p.loaded.Lookup(name) != nil:
		return p.declared(p.loaded.Lookup(name))
	}
	object, err := d.Object(base)
	if _, isType := object.(*types.TypeName); err != nil || !isType || d.Generic() {
		return nil, err
	}
	return p.method(name, object.Type(), method)
}

// splitName takes "T[a.B].m" apart into "T", "[a.B]" and "m".
func splitName(name string) (base, typeArgs, method string) {
	if open, end := strings.Index(name, "["), strings.LastIndex(name, "]"); 0 <= open && open < end {
		return name[:open], name[open : end+1], strings.TrimPrefix(name[end+1:], ".")
	}
	base, method, _ = strings.Cut(name, ".")
	return base, "", method
}

func (p *Package) declared(d *load.Decl) (*Func, error) {
	f := &Func{pkg: p, name: d.Name(), decl: d}
	object, err := d.Object(d.Name())
	if err != nil {
		f.fault = err
		if load.IsForeign(err) {
			return f, nil
		}
		return nil, fmt.Errorf("%s does not compile: %w", d.Name(), err)
	}
	f.signature = object.(*types.Func).Signature()
	if !d.Generic() {
		f.function, err = load.Stub(object.(*types.Func))
	}
	return f, err
}

// method returns the method of t or, failing that, of *t.
func (p *Package) method(name string, t types.Type, method string) (*Func, error) {
	if types.IsInterface(t) {
		return nil, nil
	}
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		selection := types.NewMethodSet(receiver).Lookup(p.loaded.Types, method)
		if selection == nil {
			continue
		}
		function, err := load.Method(receiver, selection.Obj().(*types.Func))
		if err != nil {
			return nil, err
		}
		return &Func{pkg: p, name: name, decl: load.DeclOf(selection.Obj()), function: function, signature: function.Signature}, nil
	}
	return nil, nil
}

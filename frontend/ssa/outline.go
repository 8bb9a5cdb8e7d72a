package ssa

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Declaration is a function, an init function, a type, or a line of variables or group of constants, judged by its syntax alone.
type Declaration struct {
	Package *Package
	Name    string // "f", "T.m", "init", or the first name that it declares
	Keyword token.Token
	Pos     ir.Pos
	// Fingerprint is a hash of its own code, apart from comments and layout, and of the versions of the modules that it names.
	Fingerprint string
	// Uses is the declarations of the same outline that it may refer to, erring on the side of more.
	// Those of a variable include the init functions that name it.
	Uses []*Declaration
	// HasValue is set for variables that are given an initial value.
	HasValue bool

	decl *load.Decl
}

// Outline lists the declarations of w that could mean something else in other, without type-checking any.
// It leaves out published modules, and the packages that are the same in both, down to all that they import.
func (w *Workspace) Outline(other *Workspace) ([]*Declaration, error) {
	lock.Lock()
	defer lock.Unlock()
	outlines, err := w.loaded.Outlines(other.loaded)
	if err != nil {
		return nil, err
	}
	declarations, byDecl := make([]*Declaration, len(outlines)), map[*load.Decl]*Declaration{}
	for i, o := range outlines {
		declarations[i] = &Declaration{
			Package: &Package{w, o.Package}, Name: o.Name(), Keyword: o.Keyword, Pos: describe.Position(o.Pos()),
			Fingerprint: o.Fingerprint, HasValue: o.HasValue, decl: o.Decl,
		}
		byDecl[o.Decl] = declarations[i]
	}
	for i, o := range outlines {
		for _, used := range slices.Concat(o.Uses, o.Inits) {
			if byDecl[used] != nil {
				declarations[i].Uses = append(declarations[i].Uses, byDecl[used])
			}
		}
	}
	return declarations, nil
}

// IsTable reports whether d declares unexported variables that nothing changes after
// initialisation. Their values are then part of the functions that use them, and of nothing else.
func (d *Declaration) IsTable() bool {
	lock.Lock()
	defer lock.Unlock()
	if d.Keyword != token.VAR || d.Name == "_" {
		return false
	}
	if _, err := d.decl.Object(d.Name); err != nil {
		return false
	}
	for _, v := range d.decl.Variables() {
		if v.Exported() || !usage.OfGlobal(v).Frozen {
			return false
		}
	}
	return true
}

// Check returns why the body of f does not compile, or nil.
func (f *Func) Check() error {
	lock.Lock()
	defer lock.Unlock()
	if f.function == nil {
		return nil
	}
	if _, err := load.Body(f.function); err != nil && !load.IsForeign(err) {
		return fmt.Errorf("%s does not compile: %w", f.name, err)
	}
	return nil
}

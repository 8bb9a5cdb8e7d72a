package ssa

import (
	"context"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/frontend/ssa/internal/delta"
	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/outline"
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
// It leaves out the packages that are the same in both, down to all that they import, and published ones that only w has.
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
	return delta.IsTable(d.decl)
}

// LoadVersions loads two versions of some packages at once, the older with the current one as its Base.
// It returns an error for each, and the older only if the current one was loaded.
func LoadVersions(ctx context.Context, current, older Config) (workspaces [2]*Workspace, errs [2]error) {
	var listed [2]load.Listed
	var commands sync.WaitGroup
	for i, c := range []Config{current, older} {
		commands.Go(func() {
			listed[i], errs[i] = load.List(ctx, load.Config{
				Dir: c.Dir, Patterns: c.Patterns, Tests: c.Tests, BuildFlags: c.BuildFlags, Env: c.Env, Overlay: c.Overlay, Version: c.Version,
			})
		})
	}
	commands.Wait()
	lock.Lock()
	defer lock.Unlock()
	var base *load.Workspace
	for i := 0; i < len(listed) && errs[0] == nil && errs[i] == nil; i++ {
		base, errs[i] = load.Open(listed[i], base)
		workspaces[i] = &Workspace{loaded: base}
	}
	return workspaces, errs
}

// Versions says what is known of two workspaces that are versions of the same packages.
type Versions struct {
	Files       []string // the files that differ, by their paths in the new version
	WholeModule bool     // the matched packages are all that can import the internal ones
}

// Compare outlines the change to w from old, which was loaded with w as its Base.
// Where unexported names were changed, it returns another workspace to use for old, in which they have their new spelling.
func (w *Workspace) Compare(ctx context.Context, old *Workspace, versions Versions) (*outline.Change, *Workspace, error) {
	lock.Lock()
	renames, respelt := delta.Renames(old.loaded, w.loaded)
	lock.Unlock()
	if len(renames) > 0 {
		var err error
		if old, err = old.withFiles(ctx, respelt, w); err != nil {
			return nil, nil, err
		}
	}
	lock.Lock()
	defer lock.Unlock()
	change, err := delta.Compare(ctx, old.loaded, w.loaded, delta.Options{Files: versions.Files, WholeModule: versions.WholeModule, Renames: renames, Lock: &lock})
	return change, old, err
}

// StartUpName is that of the function which [Workspace.WithStartUp] adds.
const StartUpName = delta.StartUpName

// WithStartUp loads a copy of w in which a package has one more function. That runs its init functions if
// variable is "init", and otherwise the initialiser of that variable. The copy shares what it can with base.
func (w *Workspace) WithStartUp(ctx context.Context, path, variable string, base *Workspace) (*Workspace, error) {
	p, err := w.Import(ctx, path)
	if err != nil {
		return nil, err
	}
	lock.Lock()
	files := delta.Restate(p.loaded, variable)
	lock.Unlock()
	return w.withFiles(ctx, files, base)
}

func (w *Workspace) withFiles(ctx context.Context, files map[string][]byte, base *Workspace) (*Workspace, error) {
	config := w.Config()
	config.Overlay, config.Base = map[string][]byte{}, base
	maps.Copy(config.Overlay, w.loaded.Overlay)
	maps.Copy(config.Overlay, files)
	return Load(ctx, config)
}

// SyntaxError returns why one of the packages that w does not share with other cannot be parsed, or nil.
func (w *Workspace) SyntaxError(other *Workspace) error {
	lock.Lock()
	defer lock.Unlock()
	for _, p := range w.loaded.Unshared(other.loaded) {
		if err := p.Parse(); err != nil {
			return err
		}
	}
	return nil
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

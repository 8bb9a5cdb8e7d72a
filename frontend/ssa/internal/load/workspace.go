// Package load finds Go source and turns it into types and SSA form, one declaration at a time.
//
// A package's files are parsed when something in it is first named. A declaration is type-checked when it is first
// named, together with the declarations that it mentions. A function's body is checked and built when it is first
// called. So the cost of a question follows the code that it reaches, not the size of the module.
//
// Nothing here is safe for concurrent use.
package load

import (
	"context"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Fset holds the positions of all loaded source.
var Fset = token.NewFileSet()

// owners finds the package that declares an object, in whichever workspace.
var owners = map[*types.Package]*Package{}

// Config says what to load.
type Config struct {
	Dir        string
	Patterns   []string
	Tests      bool
	BuildFlags []string
	Env        []string
	Overlay    map[string][]byte
	Version    string
}

// A Workspace is the packages of one version of a module, and those that they import.
type Workspace struct {
	Config
	Roots    []*Package // those that the patterns match, each followed by its external test package
	base     *Workspace
	packages map[string]*Package
}

// Listed is the answer of the go command to a Config. Getting it touches no shared state.
type Listed struct {
	config   Config
	listings []*listing
}

// List runs the go command for config.
func List(ctx context.Context, config Config) (Listed, error) {
	if len(config.Patterns) == 0 {
		return Listed{config: config}, nil
	}
	listings, err := list(ctx, config, config.Tests, config.Patterns)
	return Listed{config, listings}, err
}

// Open makes a workspace of listed. It shares with base, which may be nil, the packages that are the same in both.
func Open(listed Listed, base *Workspace) (*Workspace, error) {
	w := &Workspace{Config: listed.config, base: base, packages: map[string]*Package{}}
	for _, l := range listed.listings {
		p := w.add(l, w.Tests && !l.DepOnly)
		if l.DepOnly {
			continue
		}
		if err := p.listError(); err != nil {
			return nil, err
		}
		w.Roots = append(w.Roots, p)
		if w.Tests && len(l.XTestGoFiles) > 0 {
			external := *l
			external.ImportPath, external.Name = l.ImportPath+"_test", l.Name+"_test"
			external.GoFiles, external.Imports = l.XTestGoFiles, l.XTestImports
			w.Roots = append(w.Roots, newPackage(w, &external, external.GoFiles))
		}
	}
	return w, nil
}

// add enters a package whose imports have been entered.
func (w *Workspace) add(l *listing, withTests bool) *Package {
	if p := w.packages[l.ImportPath]; p != nil && l.DepOnly {
		return p
	}
	files := slices.Clone(l.GoFiles)
	if withTests {
		files = append(files, l.TestGoFiles...)
	}
	p := w.shared(l, files)
	if p == nil {
		p = newPackage(w, l, files)
	}
	w.packages[l.ImportPath] = p
	return p
}

// shared returns the base workspace's package if it is the same as l, down to all that it imports.
func (w *Workspace) shared(l *listing, files []string) *Package {
	if w.base == nil {
		return nil
	}
	p := w.base.packages[l.ImportPath]
	if p == nil || p.Dir != l.Dir || !slices.Equal(p.fileNames, files) || p.languageVersion() != l.languageVersion() {
		return nil
	}
	others := slices.Concat(l.NativeFiles, l.EmbedFiles)
	if !slices.Equal(others, slices.Concat(p.NativeFiles, p.EmbedFiles)) {
		return nil
	}
	for _, name := range slices.Concat(files, others) {
		path := filepath.Join(l.Dir, name)
		if w.Overlay[path] != nil || w.base.Overlay[path] != nil {
			return nil
		}
	}
	for _, path := range l.Imports {
		if w.packages[path] != w.base.packages[path] {
			return nil
		}
	}
	return p
}

// Import returns any package that the module can load.
func (w *Workspace) Import(ctx context.Context, path string) (*Package, error) {
	if w.packages[path] == nil {
		if path == "" || strings.Contains(path, "...") || slices.Contains([]string{"all", "std", "cmd", "tool", "work"}, path) {
			return nil, fmt.Errorf("%q is not the import path of one package", path)
		}
		listings, err := list(ctx, w.Config, false, []string{path})
		if err != nil {
			return nil, err
		}
		for _, l := range listings {
			l.DepOnly = true
			w.add(l, false)
		}
	}
	p := w.packages[path]
	if p == nil {
		return nil, fmt.Errorf("no package has the import path %q", path)
	}
	return p, p.listError()
}

// Known returns the packages listed so far that have source, by import path.
func (w *Workspace) Known() []*Package {
	var known []*Package
	for _, path := range slices.Sorted(maps.Keys(w.packages)) {
		if p := w.packages[path]; p.listError() == nil {
			known = append(known, p)
		}
	}
	return known
}

// Owner returns the loaded package that pkg describes, or nil.
func Owner(pkg *types.Package) *Package { return owners[pkg] }

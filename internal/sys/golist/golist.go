// Package golist asks the go command, through golang.org/x/tools/go/packages, which files make up which packages.
// Nothing is parsed, compiled or type-checked.
package golist

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// Config says how the go command is to see the source.
type Config struct {
	Dir     string            // where it runs; "" is the current folder
	Flags   []string          // such as -tags
	Env     []string          // added to its environment
	Overlay map[string][]byte // contents to read in place of files, by absolute path
	Tests   bool              // also list the tests of the matched packages, and what they import
}

// A Package is what the go command says of one. Its files are named from its Dir.
type Package struct {
	ImportPath, Name, Dir string
	Standard              bool
	DepOnly               bool // no pattern matches it
	Module                *Module
	Error                 error

	GoFiles                            []string // those that use cgo come last
	TestGoFiles, XTestGoFiles          []string
	NativeFiles                        []string // in other languages, or compiled already
	EmbedFiles                         []string
	Imports, TestImports, XTestImports []string
	ImportMap                          map[string]string // the import paths that source spells differently, by that spelling
}

// A Module is the one that a package belongs to.
type Module = packages.Module

const mode = packages.NeedName | packages.NeedFiles | packages.NeedEmbedFiles | packages.NeedImports | packages.NeedDeps |
	packages.NeedModule | packages.NeedForTest

// List gives the packages that patterns match and all that they import, each after those that it imports outside its tests.
func List(ctx context.Context, config Config, patterns ...string) ([]*Package, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("the go command is not on PATH, and Pequod needs it to find Go source: install Go or add its bin folder to PATH")
	}
	folder, err := scratch.New()
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	flags := config.Flags
	if len(config.Overlay) > 0 {
		// go/packages can write an overlay itself, but leaves it behind if this process is killed.
		flag, err := OverlayFlag(folder.Path, config.Overlay)
		if err != nil {
			return nil, err
		}
		flags = append(slices.Clone(flags), flag)
	}
	var queries []string
	for _, pattern := range patterns {
		queries = append(queries, "pattern="+pattern) // so that none is taken for another kind of query
	}
	var roots []*packages.Package
	folder.Host(func(env []string) { // go/packages starts the go command out of the reach of Ctrl-C
		roots, err = packages.Load(&packages.Config{
			Context: ctx, Mode: mode, Dir: config.Dir, BuildFlags: flags, Tests: config.Tests,
			Env: slices.Concat(os.Environ(), config.Env, env, []string{"GOPACKAGESDRIVER=off"}),
		}, queries...)
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		_, complaint, found := strings.Cut(err.Error(), "stderr: ")
		if found {
			err = errors.New(strings.TrimSpace(complaint))
		}
		return nil, fmt.Errorf("go list %s: %w", strings.Join(patterns, " "), err)
	}
	return flatten(roots), nil
}

// flatten folds the variants of packages that are built for tests into the plain ones.
func flatten(roots []*packages.Package) (listed []*Package) {
	byPath, standard := map[string]*Package{}, map[string]bool{}
	roots = slices.DeleteFunc(roots, func(p *packages.Package) bool { return p.Name == "main" && strings.HasSuffix(p.ID, ".test") })
	plain := slices.DeleteFunc(slices.Clone(roots), func(p *packages.Package) bool { return p.ForTest != "" })
	for p := range packages.Postorder(slices.Concat(plain, roots)) {
		switch tested := byPath[p.ForTest]; {
		case tested != nil && p.PkgPath == p.ForTest:
			tested.TestGoFiles = slices.DeleteFunc(namesIn(p.Dir, p.GoFiles), func(name string) bool { return slices.Contains(tested.GoFiles, name) })
			tested.TestImports = tested.noteImports(p)
		case tested != nil && p.PkgPath == p.ForTest+"_test":
			tested.XTestGoFiles, tested.XTestImports = namesIn(p.Dir, p.GoFiles), tested.noteImports(p)
		case byPath[p.PkgPath] == nil:
			l := &Package{
				ImportPath: p.PkgPath, Name: p.Name, Dir: p.Dir, Standard: isStandard(p, standard), DepOnly: !slices.Contains(plain, p), Module: p.Module,
				GoFiles: namesIn(p.Dir, p.GoFiles), NativeFiles: namesIn(p.Dir, p.OtherFiles), EmbedFiles: namesIn(p.Dir, p.EmbedFiles),
				ImportMap: map[string]string{},
			}
			if l.Imports = l.noteImports(p); len(p.Errors) > 0 {
				l.Error = errors.New(p.Errors[0].Msg)
			}
			byPath[p.PkgPath], listed = l, append(listed, l)
		}
	}
	return listed
}

// noteImports lists what a variant of l imports.
func (l *Package) noteImports(variant *packages.Package) (paths []string) {
	for _, spelling := range slices.Sorted(maps.Keys(variant.Imports)) {
		path := variant.Imports[spelling].PkgPath
		if paths = append(paths, path); path != spelling {
			l.ImportMap[spelling] = path
		}
	}
	return paths
}

func namesIn(dir string, files []string) (names []string) {
	for _, file := range files {
		names = append(names, filepath.ToSlash(strings.TrimPrefix(file, dir+string(filepath.Separator))))
	}
	return names
}

// isStandard reports whether p lies where its import path says, in a tree that also has package unsafe. known holds the trees looked at.
func isStandard(p *packages.Package, known map[string]bool) bool {
	tree, isThere := strings.CutSuffix(p.Dir, string(filepath.Separator)+filepath.FromSlash(p.PkgPath))
	if _, looked := known[tree]; isThere && !looked {
		_, err := os.Stat(filepath.Join(tree, "unsafe", "unsafe.go"))
		known[tree] = filepath.Base(tree) == "src" && err == nil
	}
	return isThere && known[tree]
}

// OverlayFlag writes overlay into a new folder below folder, and returns the flag that makes the go command read it.
func OverlayFlag(folder string, overlay map[string][]byte) (string, error) {
	folder, err := os.MkdirTemp(folder, "overlay")
	if err != nil {
		return "", err
	}
	replace := map[string]string{}
	for path, content := range overlay {
		replace[path] = filepath.Join(folder, fmt.Sprint(len(replace), filepath.Ext(path)))
		if err := os.WriteFile(replace[path], content, 0o600); err != nil {
			return "", err
		}
	}
	index, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "overlay.json")
	return "-overlay=" + path, os.WriteFile(path, index, 0o600)
}

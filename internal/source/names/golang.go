package names

import (
	"cmp"
	"context"
	"fmt"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/sys/gitrev"
)

type revisionKey struct{ dir, name, commit string }

var (
	workspaces memo[string, *ssa.Workspace]
	revisions  memo[revisionKey, *ssa.Workspace]
	bare       memo[string, *ssa.Workspace]
)

// Workspace loads the Go package of the scope's folder, if there is one.
func (s *Scope) Workspace(ctx context.Context) (*ssa.Workspace, error) {
	switch {
	case s.around != nil:
		return s.around, nil
	case outlineOf(s.dir).files == 0:
		return s.Bare(), nil
	case s.underTest:
		return ssa.UnderTest(ctx)
	}
	return workspaces.get(s.dir, func() (*ssa.Workspace, error) {
		return ssa.Load(ctx, ssa.Config{Dir: s.dir, Tests: true})
	})
}

// Bare is a workspace without that package, which costs nothing to load.
func (s *Scope) Bare() *ssa.Workspace {
	w, _ := bare.get(s.dir, func() (*ssa.Workspace, error) { return ssa.Empty(s.dir), nil })
	return w
}

// Declares reports whether the Go package may declare ident at its top level. It does not load the package.
func (s *Scope) Declares(ident string) bool { return outlineOf(s.dir).declared[ident] }

// workspaceAt loads the package as it was at a git revision.
func (s *Scope) workspaceAt(ctx context.Context, revision string) (*ssa.Workspace, error) {
	rev, err := gitrev.Open(ctx, s.dir, revision)
	if err != nil {
		return nil, err
	}
	live, err := s.Workspace(ctx)
	if err != nil {
		return nil, err
	}
	return revisions.get(revisionKey{s.dir, revision, rev.Commit}, func() (*ssa.Workspace, error) {
		config := live.Config()
		config.Overlay, config.Version = rev.Overlay, revision
		return ssa.Load(ctx, config)
	})
}

// goFunctions finds n in w: in the package under test, and in a package that a prefix of n names.
func goFunctions(ctx context.Context, w *ssa.Workspace, n name) ([]*Function, error) {
	type place struct {
		pkg    *ssa.Package
		member string
	}
	var places []place
	for _, pkg := range w.Packages() {
		places = append(places, place{pkg, n.path})
	}
	for _, qualifier := range qualifiers(n.path) {
		for _, pkg := range packagesNamed(ctx, w, qualifier) {
			places = append(places, place{pkg, strings.TrimPrefix(n.path, qualifier+".")})
		}
	}
	var found []*Function
	for _, p := range places {
		f, err := p.pkg.Func(ctx, p.member)
		if err != nil {
			return nil, err
		}
		if f != nil {
			found = append(found, FromGo(w, f, n.text))
		}
	}
	return found, ctx.Err()
}

// qualifiers lists the prefixes of a name that could be a package: "gopkg.in/yaml" and "gopkg.in/yaml.v3" in "gopkg.in/yaml.v3.Marshal".
func qualifiers(name string) []string {
	name, _, _ = strings.Cut(name, "[")
	start := strings.LastIndex(name, "/") + 1
	var prefixes []string
	for i := start; i < len(name); i++ {
		if name[i] == '.' && (start > 0 || len(prefixes) == 0) {
			prefixes = append(prefixes, name[:i])
		}
	}
	return prefixes
}

// ImportPath gives the package that an identifier such as bits stands for, or "".
func (s *Scope) ImportPath(ctx context.Context, ident string) (string, error) {
	if startsUpper(ident) && outlineOf(s.dir).imported[ident] == nil {
		return "", nil
	}
	w, err := s.Workspace(ctx)
	if err != nil {
		return "", err
	}
	var paths []string
	for _, pkg := range packagesNamed(ctx, w, ident) {
		paths = append(paths, pkg.Path())
	}
	switch len(paths) {
	case 0:
		return "", ctx.Err()
	case 1:
		return paths[0], nil
	}
	return "", fmt.Errorf("the package name %s fits %s: write the one you mean in full", ident, strings.Join(paths, " and "))
}

// packagesNamed takes a path as it is. For a bare name it looks at what the package
// under test imports, then at the standard library, then at the module's other packages.
func packagesNamed(ctx context.Context, w *ssa.Workspace, qualifier string) []*ssa.Package {
	if strings.Contains(qualifier, "/") {
		return importAll(ctx, w, []string{qualifier})
	}
	var imported []string
	for _, pkg := range w.Packages() {
		if slices.Contains(pkg.Names(), qualifier) {
			return nil
		}
		if path := pkg.Imports()[qualifier]; path != "" {
			imported = append(append(imported, path), outlineOf(pkg.Dir()).imported[qualifier]...) // its files may disagree
		}
	}
	if slices.Contains(imported, qualifier) { // there is no fuller way to write it
		imported = []string{qualifier}
	}
	if len(imported) > 0 {
		return importAll(ctx, w, imported)
	}
	if standard := importAll(ctx, w, standardPackages(qualifier)); len(standard) > 0 {
		return standard
	}
	return slices.DeleteFunc(w.Known(), func(pkg *ssa.Package) bool { return pkg.Name() != qualifier })
}

func importAll(ctx context.Context, w *ssa.Workspace, paths []string) []*ssa.Package {
	var packages []*ssa.Package
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		if pkg, err := w.Import(ctx, path); err == nil { // a path that does not load is a name that fits nothing
			packages = append(packages, pkg)
		}
	}
	return packages
}

// nestedStandard lists the standard packages, below the top level, that a specification is likely to call.
var nestedStandard = strings.Fields(`
	container/heap container/list container/ring crypto/subtle encoding/ascii85 encoding/base32 encoding/base64
	encoding/binary encoding/csv encoding/hex encoding/json go/token hash/adler32 hash/crc32 hash/crc64 hash/fnv
	image/color io/fs math/big math/bits math/cmplx net/http net/netip net/url path/filepath sync/atomic
	unicode/utf16 unicode/utf8`)

// standardPackages guesses the path of the standard package of that name.
func standardPackages(ident string) []string {
	for _, nested := range nestedStandard {
		if path.Base(nested) == ident {
			return []string{nested}
		}
	}
	if token.IsIdentifier(ident) && ident == strings.ToLower(ident) && !slices.Contains(goPatterns, ident) {
		return []string{ident}
	}
	return nil
}

// goPatterns are the words that the go command takes for many packages.
var goPatterns = []string{"all", "cmd", "main", "std", "tool", "work"}

// goNames lists the names that n might have been meant for.
func goNames(ctx context.Context, w *ssa.Workspace, n name) []string {
	var known []string
	for _, pkg := range w.Packages() {
		known = append(known, pkg.FuncNames()...)
	}
	for _, qualifier := range qualifiers(n.path) {
		for _, pkg := range packagesNamed(ctx, w, qualifier) {
			for _, member := range pkg.FuncNames() {
				known = append(known, qualifier+"."+member)
			}
		}
	}
	return known
}

// startDir is where `go test` started the process, whatever folder a test changes to.
var startDir, _ = os.Getwd()

// Relative shortens a path for a report: from the scope's folder if it is below it, else to its last two parts.
func (s *Scope) Relative(file string) string {
	if !filepath.IsAbs(file) {
		return file
	}
	if relative, err := filepath.Rel(cmp.Or(s.base, s.dir), file); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return filepath.Base(filepath.Dir(file)) + "/" + filepath.Base(file)
}

// Holds reports whether file may be the user's own: it is below the folder that paths are relative to, or its place is not known.
func (s *Scope) Holds(file string) bool {
	relative, err := filepath.Rel(cmp.Or(s.base, s.dir), file)
	return err == nil && filepath.IsLocal(relative) || !filepath.IsAbs(file) && !strings.HasPrefix(file, "java/")
}

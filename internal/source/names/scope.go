package names

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/source/store"
)

// A Scope is where names are looked up: a folder with its Go package and its
// testdata/pequod, and a class path. It serves one question, on one goroutine.
type Scope struct {
	dir       string
	underTest bool
	classPath []string
	library   *jvm.Library   // once it is needed
	around    *ssa.Workspace // if set, it has the Go package
	base      string         // what paths are relative to, if not dir
}

// NewScope returns the scope of dir or, if that is "", of the package whose tests are running.
func NewScope(dir string, classPath []string) (*Scope, error) {
	s := &Scope{dir: startDir, underTest: dir == ""}
	var err error
	if dir != "" {
		if s.dir, err = filepath.Abs(dir); err != nil {
			return nil, err
		}
	}
	for _, entries := range classPath {
		for _, entry := range filepath.SplitList(entries) {
			if entry, err = filepath.Abs(entry); err != nil {
				return nil, err
			}
			s.classPath = append(s.classPath, entry)
		}
	}
	return s, nil
}

// Around is the scope in which f was written, if it is Go source. Paths stay relative to the folder of s.
func (s *Scope) Around(f *Function) *Scope {
	if f.Go == nil || f.Go.Package().Dir() == "" {
		return s
	}
	return &Scope{dir: f.Go.Package().Dir(), classPath: s.classPath, around: f.workspace.Around(f.Go.Package()), base: s.dir}
}

// Resolve finds the one function that text names.
func (s *Scope) Resolve(ctx context.Context, text string) (*Function, error) {
	found, err := s.Overloads(ctx, text)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		return nil, ambiguous(text, found)
	}
	return found[0], nil
}

func ambiguous(text string, found []*Function) error {
	var lines strings.Builder
	for _, f := range found {
		lines.WriteString("\n    " + f.FullName())
	}
	return fmt.Errorf("%s is ambiguous: write the one you mean in full:%s", text, lines.String())
}

// Overloads is like Resolve, but a name may fit several methods of one JVM class.
func (s *Scope) Overloads(ctx context.Context, text string) ([]*Function, error) {
	n, err := parse(text)
	if err != nil {
		return nil, err
	}
	if n.version != "" {
		return s.older(ctx, n)
	}
	found, err := s.javaMethods(n)
	if err != nil {
		return nil, err
	}
	if s.mayBeGo(n, len(found) > 0) {
		inGo, err := s.currentGo(ctx, n)
		if err != nil {
			return nil, err
		}
		if found = append(found, inGo...); len(found) > 1 && len(inGo) > 0 {
			return nil, ambiguous(text, found)
		}
	}
	if len(found) == 0 {
		if found, err = s.libraryMethods(n); err != nil {
			return nil, err
		}
	}
	if len(found) == 0 {
		return nil, s.notFound(ctx, n)
	}
	return found, nil
}

// mayBeGo spares loading the Go package for a name that is plainly the JVM's.
func (s *Scope) mayBeGo(n name, isJava bool) bool {
	o := outlineOf(s.dir)
	switch {
	case n.params != nil:
		return false
	case o.declared[n.root()], o.imported[n.root()] != nil, strings.Contains(n.path, "/"):
		return true
	}
	return !isJava && !isPlatformClass(n.path) && !startsUpper(n.root())
}

func (s *Scope) currentGo(ctx context.Context, n name) ([]*Function, error) {
	w, err := s.Workspace(ctx)
	if err != nil {
		return nil, err
	}
	return goFunctions(ctx, w, n)
}

// GoFunction finds a function of the work tree, or returns nil.
func (s *Scope) GoFunction(ctx context.Context, text string) *Function {
	n, err := parse(text)
	if err != nil {
		return nil
	}
	if found, _ := s.currentGo(ctx, n); len(found) == 1 {
		return found[0]
	}
	return nil
}

// GoNames lists what the Go package declares, for suggestions.
func (s *Scope) GoNames() []string {
	return slices.Collect(maps.Keys(outlineOf(s.dir).declared))
}

func (s *Scope) units() ([]*store.Unit, error) {
	dir := filepath.Join(s.dir, store.Folder)
	return storedUnits.get(stampOf(dir), func() ([]*store.Unit, error) { return store.Open(dir) })
}

// older finds f@label among the pins, and then in git.
func (s *Scope) older(ctx context.Context, n name) ([]*Function, error) {
	units, err := s.units()
	if err != nil {
		return nil, err
	}
	if found, err := pinned(units, n); len(found) > 0 || err != nil {
		return found, err
	}
	w, err := s.workspaceAt(ctx, n.version)
	if err != nil {
		return nil, fmt.Errorf("%s is not pinned (pequod-gen -pin %s %s would pin it), and %w%s", n.text, n.version, n.path, err, DidYouMean(n.text, pinNames(units)))
	}
	found, err := goFunctions(ctx, w, n)
	switch {
	case err != nil:
		return nil, fmt.Errorf("at %s: %w", n.version, err)
	case len(found) > 1:
		return nil, ambiguous(n.text, found)
	case len(found) == 0:
		return nil, fmt.Errorf("there is no function %s at %s%s", n.path, n.version, DidYouMean(n.path, goNames(ctx, w, n)))
	}
	return found, nil
}

func (s *Scope) notFound(ctx context.Context, n name) error {
	known := s.javaNames(n)
	if n.params == nil && !isPlatformClass(n.path) {
		w, err := s.Workspace(ctx)
		if err != nil {
			return err
		}
		known = append(known, goNames(ctx, w, n)...)
		for _, qualifier := range qualifiers(n.path) {
			if _, err := w.Import(ctx, qualifier); err != nil && strings.Contains(qualifier, "/") && len(qualifiers(n.path)) == 1 {
				return fmt.Errorf("there is no function %s: %w", n.text, err)
			}
		}
	}
	hint := DidYouMean(n.text, known)
	if class, _, ok := n.asMethod(); hint == "" && ok && !s.Declares(n.root()) && startsUpper(class[strings.LastIndex(class, ".")+1:]) {
		hint = fmt.Sprintf("; if it is a JVM method, extract it with `pequod-gen %s.java` or `pequod-gen -cp PATH %s`, or set Spec.ClassPath", n.root(), class)
	}
	return fmt.Errorf("there is no function %s%s", n.text, hint)
}

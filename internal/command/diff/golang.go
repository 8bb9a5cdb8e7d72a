package diff

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/gitrev"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// OfRevision is the change from a git revision to the work tree, or from A to B if revision is A..B,
// in the Go packages that patterns match in dir.
func OfRevision(ctx context.Context, dir, revision string, patterns []string) (*Change, error) {
	return newChange(func(c *Change) (*outline.Change, error) {
		span, err := gitrev.OpenSpan(ctx, dir, revision)
		if err != nil {
			return nil, err
		}
		return c.outlineGo(ctx, span, dir, patterns)
	})
}

// A goSide is one version of some Go packages.
type goSide struct {
	*gitrev.Revision
	root      string // where it is read from, which is the work tree unless it had to be copied
	workspace *ssa.Workspace
}

func (c *Change) outlineGo(ctx context.Context, span *gitrev.Span, dir string, patterns []string) (*outline.Change, error) {
	old, new := &goSide{Revision: span.Old}, &goSide{Revision: span.New}
	if err := c.load(ctx, old, new, dir, patterns); err != nil {
		return nil, err
	}
	for _, sides := range [][2]*goSide{{new, old}, {old, new}} {
		if err := sides[0].workspace.SyntaxError(sides[1].workspace); err != nil {
			return nil, sides[0].broken(err)
		}
	}
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	versions := ssa.Versions{WholeModule: err == nil && slices.Contains(patterns, "./...")}
	for _, file := range span.Changed {
		versions.Files = append(versions.Files, rebase(file, new.Root, new.root))
	}
	var o *outline.Change
	o, old.workspace, err = new.workspace.Compare(ctx, old.workspace, versions)
	c.shown = func(file string) string { return rebase(rebase(file, old.root, old.Root), new.root, new.Root) }
	c.open = func(ctx context.Context, item *outline.Item) ([]*names.Function, error) {
		if item.Kind == outline.StartUp {
			return openStartUp(ctx, *old, *new, item)
		}
		return openBoth(ctx, old, new, item, item.Old.Member, item.New.Member)
	}
	return o, err
}

// openStartUp makes functions of some start-up, in workspaces of their own.
func openStartUp(ctx context.Context, old, new goSide, item *outline.Item) (_ []*names.Function, err error) {
	if new.workspace, err = new.workspace.WithStartUp(ctx, item.New.Package, item.New.Member, new.workspace); err != nil {
		return nil, err
	}
	if old.workspace, err = old.workspace.WithStartUp(ctx, item.Old.Package, item.Old.Member, new.workspace); err != nil {
		return nil, err
	}
	return openBoth(ctx, &old, &new, item, ssa.StartUpName, ssa.StartUpName)
}

func openBoth(ctx context.Context, old, new *goSide, item *outline.Item, oldName, newName string) ([]*names.Function, error) {
	before, err := old.open(ctx, item.Old, oldName)
	if err != nil {
		return nil, err
	}
	after, err := new.open(ctx, item.New, newName)
	return []*names.Function{before, after}, err
}

// load lists the packages of both sides: at once, unless the old side's patterns depend on what the new side has.
func (c *Change) load(ctx context.Context, old, new *goSide, dir string, patterns []string) error {
	current, err := c.configure(ctx, new, dir)
	if err != nil {
		return err
	}
	older, err := c.configure(ctx, old, dir)
	if err != nil {
		return err
	}
	namesPackages := slices.ContainsFunc(patterns, isOnePackage)
	if current.Patterns, older.Version = patterns, old.Name; !namesPackages {
		older.Patterns = patterns
	}
	workspaces, errs := ssa.LoadVersions(ctx, current, older)
	if errs[0] != nil {
		return errs[0]
	}
	if new.workspace, old.workspace = workspaces[0], workspaces[1]; len(new.workspace.Packages()) == 0 {
		return fmt.Errorf("%s matches no Go package; run this in a module, with a pattern such as ./... in its top folder", strings.Join(patterns, " "))
	}
	if older.Patterns, older.Base = old.patterns(new), new.workspace; namesPackages && len(older.Patterns) > 0 {
		old.workspace, errs[1] = ssa.Load(ctx, older)
	}
	if errs[1] != nil {
		return old.broken(errs[1])
	}
	return nil
}

func isOnePackage(pattern string) bool { return !strings.Contains(pattern, "...") }

// configure has a side read as an overlay on the work tree. The go command takes no list of vendored modules
// from an overlay, so a side that has another list is read from a copy.
func (c *Change) configure(ctx context.Context, s *goSide, dir string) (ssa.Config, error) {
	if s.root = s.Root; !slices.ContainsFunc(s.Changed, func(file string) bool { return strings.HasSuffix(filepath.ToSlash(file), "/vendor/modules.txt") }) {
		return ssa.Config{Dir: dir, Overlay: s.Overlay}, nil
	}
	folder, err := scratch.New()
	if err != nil {
		return ssa.Config{}, err
	}
	s.root, c.closers = folder.Path, append(c.closers, folder.Close)
	return ssa.Config{Dir: rebase(dir, s.Root, s.root)}, s.Export(ctx, s.root)
}

// rebase gives the path under to of a file under from. Any other file keeps its path.
func rebase(file, from, to string) string {
	if within, err := filepath.Rel(from, file); err == nil && filepath.IsLocal(within) {
		return filepath.Join(to, within)
	}
	return file
}

// patterns leaves out the packages that are named outright but are newer than s, which the go command would reject.
func (s *goSide) patterns(new *goSide) []string {
	all := new.workspace.Config().Patterns
	patterns := slices.DeleteFunc(slices.Clone(all), isOnePackage)
	if len(patterns) == len(all) {
		return patterns
	}
	for _, pkg := range new.workspace.Packages() {
		if s.hasGoFiles(rebase(pkg.Dir(), new.root, new.Root)) {
			patterns = append(patterns, pkg.Path())
		}
	}
	return patterns
}

func (s *goSide) hasGoFiles(dir string) bool {
	candidates := slices.Collect(maps.Keys(s.Overlay))
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		candidates = append(candidates, filepath.Join(dir, entry.Name()))
	}
	return slices.ContainsFunc(candidates, func(path string) bool {
		if filepath.Dir(path) != dir || filepath.Ext(path) != ".go" {
			return false
		}
		_, err := s.ReadFile(path)
		return err == nil
	})
}

func (s *goSide) broken(err error) error {
	if s.Name == "" {
		return fmt.Errorf("in the work tree, %w\nMend it until go build passes", err)
	}
	return fmt.Errorf("at %s, %w\nCompare with a revision that builds, name only the packages that did, or run go mod download if a module is missing", s.Name, err)
}

// open returns the function name of the package of place, which reports call by the name of place.
func (s *goSide) open(ctx context.Context, place *outline.Place, name string) (*names.Function, error) {
	pkg, err := s.workspace.Import(ctx, place.Package)
	if err != nil {
		return nil, s.broken(err)
	}
	f, err := pkg.Func(ctx, name)
	if f != nil && err == nil {
		err = f.Check()
	}
	switch {
	case err != nil:
		return nil, s.broken(err)
	case f == nil:
		return nil, fmt.Errorf("%s cannot be compared: its receiver is generic or is not declared", place.Member)
	}
	return names.FromGo(s.workspace, f, strings.TrimSuffix(place.Member+"@"+s.Name, "@")), nil
}

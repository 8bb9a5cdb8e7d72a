package diff

import (
	"context"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/gitrev"
)

// OfRevision is the change from a git revision to the work tree, in the Go packages that patterns match in dir.
func OfRevision(ctx context.Context, dir, revision string, patterns []string) (*Change, error) {
	rev, err := gitrev.Open(ctx, dir, revision)
	if err != nil {
		return nil, err
	}
	now, err := ssa.Load(ctx, ssa.Config{Dir: dir, Patterns: patterns})
	if err != nil {
		return nil, err
	}
	if len(now.Packages()) == 0 {
		return nil, fmt.Errorf("%s matches no Go package; run this in a module, with a pattern such as ./... in its top folder", strings.Join(patterns, " "))
	}
	then := ssa.Empty(dir)
	config := now.Config()
	config.Overlay, config.Version, config.Patterns = rev.Overlay, revision, patternsAt(rev, now)
	if len(config.Patterns) > 0 {
		if then, err = ssa.Load(ctx, config); err != nil {
			return nil, brokenAt(revision, err)
		}
	}
	new, err := goSide{workspace: now}.outline(then)
	if err != nil {
		return nil, brokenAt("", err)
	}
	old, err := goSide{workspace: then, revision: revision}.outline(now)
	if err != nil {
		return nil, brokenAt(revision, err)
	}
	return newChange(old, new), nil
}

// patternsAt leaves out the packages that are named outright but are newer than the revision, which the go command would reject.
func patternsAt(rev *gitrev.Revision, now *ssa.Workspace) []string {
	patterns := slices.DeleteFunc(now.Config().Patterns, func(pattern string) bool { return !strings.Contains(pattern, "...") })
	if len(patterns) == len(now.Config().Patterns) {
		return patterns
	}
	for _, pkg := range now.Packages() {
		if hadGoFiles(rev, pkg.Dir()) {
			patterns = append(patterns, pkg.Path())
		}
	}
	return patterns
}

func hadGoFiles(rev *gitrev.Revision, dir string) bool {
	var candidates []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		candidates = append(candidates, filepath.Join(dir, entry.Name()))
	}
	for path := range rev.Overlay {
		candidates = append(candidates, path)
	}
	return slices.ContainsFunc(candidates, func(path string) bool {
		if filepath.Dir(path) != dir || filepath.Ext(path) != ".go" {
			return false
		}
		_, err := rev.ReadFile(path)
		return err == nil
	})
}

func brokenAt(revision string, err error) error {
	if revision == "" {
		return fmt.Errorf("in the work tree, %w\nMend it until go build passes", err)
	}
	return fmt.Errorf("at %s, %w\nCompare with a revision that builds, name only the packages that did, or run go mod download if a module is missing", revision, err)
}

// A goSide is one version of some Go packages.
type goSide struct {
	workspace *ssa.Workspace
	revision  string // empty for the work tree
}

func (s goSide) outline(other *ssa.Workspace) (version, error) {
	declarations, err := s.workspace.Outline(other)
	listed := map[string]bool{}
	for _, pkg := range s.workspace.Packages() {
		listed[pkg.Path()] = true
	}
	v := version{}
	for _, d := range declarations {
		isListed := listed[d.Package.Path()]
		switch {
		case isFunction(d):
			e := v.add(fullName(d), d, d.Uses)
			e.unlisted, e.open = !isListed, func(ctx context.Context) (*names.Function, error) { return s.open(ctx, d) }
			if receiver, _, isMethod := strings.Cut(d.Name, "."); isMethod {
				e.receiver = token.TYPE.String() + " " + d.Package.Path() + "." + receiver
			}
			continue
		case isListed && (d.Keyword == token.FUNC && d.Name == "init" || d.Keyword == token.VAR && !isAssertion(d)):
			v.addInitialiser(d)
		}
		v.add(dataName(d), d, d.Uses).unlisted = true
	}
	for _, e := range v {
		slices.Sort(e.uses)
		e.uses = slices.Compact(e.uses)
	}
	return v, err
}

func isFunction(d *ssa.Declaration) bool {
	return d.Keyword == token.FUNC && d.Name != "init" && memberName(d) != "_"
}

// isAssertion guesses whether d is like "var _ Interface = T{}", which does nothing at run time.
func isAssertion(d *ssa.Declaration) bool {
	return d.Name == "_" && !slices.ContainsFunc(d.Uses, isFunction)
}

func memberName(d *ssa.Declaration) string { return d.Name[strings.LastIndex(d.Name, ".")+1:] }

func fullName(d *ssa.Declaration) string { return d.Package.Path() + "." + d.Name }

// dataName names the entry that passes a change in a type, constant or variable on to those that use it.
func dataName(d *ssa.Declaration) string { return d.Keyword.String() + " " + fullName(d) }

// add may be called again for one name, as a package may have many init functions.
func (v version) add(name string, d *ssa.Declaration, uses []*ssa.Declaration) *entry {
	if v[name] == nil {
		v[name] = &entry{pos: d.Pos, private: !token.IsExported(memberName(d))}
	}
	e := v[name]
	e.fingerprint += d.Fingerprint
	for _, used := range uses {
		if isFunction(used) {
			e.uses = append(e.uses, fullName(used))
		} else {
			e.uses = append(e.uses, dataName(used))
		}
	}
	return e
}

// addInitialiser makes sure that a change in what runs before main is not passed over. Functions are compared
// on any value of a variable that can be assigned, so no verdict on them would show a new initial value.
func (v version) addInitialiser(d *ssa.Declaration) {
	e := v.add(fullName(d), d, slices.DeleteFunc(slices.Clone(d.Uses), func(used *ssa.Declaration) bool {
		return used.Keyword == token.TYPE || used.Keyword == token.FUNC && !isFunction(used)
	}))
	e.isInitialiser, e.private = d.Keyword == token.FUNC || d.Name == "_", false
	e.isVariable, e.acts = d.Keyword == token.VAR, func() bool { return callsOnVariable(d) }
	e.open = func(context.Context) (*names.Function, error) {
		if d.Keyword == token.VAR && !d.HasValue || d.IsTable() && !e.acts() {
			return nil, nil
		}
		return nil, errInitialiser
	}
}

// callsOnVariable reports whether d leads to a function that uses a variable which can change.
func callsOnVariable(d *ssa.Declaration) bool {
	seen := map[*ssa.Declaration]bool{d: true}
	for pending := []*ssa.Declaration{d}; len(pending) > 0; pending = pending[1:] {
		for _, used := range pending[0].Uses {
			if used.Keyword == token.VAR && pending[0] != d && !used.IsTable() {
				return true
			}
			if isFunction(used) && !seen[used] {
				seen[used], pending = true, append(pending, used)
			}
		}
	}
	return false
}

func (s goSide) open(ctx context.Context, d *ssa.Declaration) (*names.Function, error) {
	f, err := d.Package.Func(ctx, d.Name)
	if f != nil && err == nil {
		err = f.Check()
	}
	switch {
	case err != nil:
		return nil, brokenAt(s.revision, err)
	case f == nil:
		return nil, brokenAt(s.revision, fmt.Errorf("the receiver of %s is not declared", fullName(d)))
	}
	return names.FromGo(s.workspace, f, strings.TrimSuffix(d.Name+"@"+s.revision, "@")), nil
}

// Package ssa is the Go frontend: it loads Go source and translates functions into Pequod's IR.
//
// Source is checked one declaration at a time, as it is reached, so the scope of a [types.Package] that
// comes from here is incomplete and may grow. Ask a [Package] for names instead.
// Everything in this package is safe for concurrent use.
package ssa

import (
	"context"
	"os"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/translate"
)

// lock guards all loaded source, which workspaces share and which grows on demand.
var lock sync.Mutex

// Config says what to load.
type Config struct {
	Dir        string   // where the go command runs; "" is the current folder
	Patterns   []string // package patterns; none means "."
	Tests      bool     // include the _test.go files of the matched packages
	BuildFlags []string
	Env        []string          // added to the environment of the go command
	Overlay    map[string][]byte // contents to read in place of files, by absolute path
	Version    string            // a label, such as "HEAD~1", for functions that differ from those of other workspaces
	Base       *Workspace        // a workspace with which to share the packages that are the same in both
}

// A Workspace is one version of a module's packages and of all that they import.
type Workspace struct {
	loaded *load.Workspace
	survey *translate.Survey
	home   *load.Package // if set, it stands for the packages that were named
}

// Load lists the packages that config names. Their source is read later, as it is needed.
func Load(ctx context.Context, config Config) (*Workspace, error) {
	if len(config.Patterns) == 0 {
		config.Patterns = []string{"."}
	}
	return open(ctx, config)
}

// Empty returns a workspace with no package under test, which can still import any package.
func Empty(dir string) *Workspace {
	w, _ := open(context.Background(), Config{Dir: dir}) // without patterns nothing can fail
	return w
}

func open(ctx context.Context, c Config) (*Workspace, error) {
	listed, err := load.List(ctx, load.Config{
		Dir: c.Dir, Patterns: c.Patterns, Tests: c.Tests, BuildFlags: c.BuildFlags, Env: c.Env, Overlay: c.Overlay, Version: c.Version,
	})
	if err != nil {
		return nil, err
	}
	lock.Lock()
	defer lock.Unlock()
	var base *load.Workspace
	if c.Base != nil {
		base = c.Base.loaded
	}
	loaded, err := load.Open(listed, base)
	if err != nil {
		return nil, err
	}
	return &Workspace{loaded: loaded}, nil
}

// startDir is where `go test` started this process: the folder of the package under test, whatever a test changes to.
var startDir, _ = os.Getwd()

var underTest struct {
	sync.Mutex
	workspace *Workspace
}

// UnderTest loads, once a process, the package whose tests are running, as it was built for them.
func UnderTest(ctx context.Context) (*Workspace, error) {
	underTest.Lock()
	defer underTest.Unlock()
	if underTest.workspace != nil {
		return underTest.workspace, nil
	}
	config := Config{Dir: startDir, Tests: true}
	if info, ok := debug.ReadBuildInfo(); ok && testing.Testing() {
		config.BuildFlags, config.Env = buildSettings(info.Settings)
	}
	var err error
	underTest.workspace, err = Load(ctx, config)
	return underTest.workspace, err
}

// buildSettings picks out the settings of a binary that decide which files it was built from.
func buildSettings(settings []debug.BuildSetting) (flags, env []string) {
	for _, s := range settings {
		switch s.Key {
		case "-tags", "-race", "-msan", "-asan":
			flags = append(flags, s.Key+"="+s.Value)
		case "CGO_ENABLED", "GOOS", "GOARCH", "GOAMD64", "GOARM64", "GOEXPERIMENT":
			env = append(env, s.Key+"="+s.Value)
		}
	}
	return flags, env
}

// Config returns what w was loaded with, as the Base of another workspace.
// Set its Overlay and Version to load the same packages as they were at another time.
func (w *Workspace) Config() Config {
	c := w.loaded.Config
	return Config{
		Dir: c.Dir, Patterns: slices.Clone(c.Patterns), Tests: c.Tests, BuildFlags: slices.Clone(c.BuildFlags),
		Env: slices.Clone(c.Env), Overlay: c.Overlay, Version: c.Version, Base: w,
	}
}

// BuildFlags returns the flags with which the go command builds the source that w reads.
func (w *Workspace) BuildFlags() []string { return slices.Clone(w.loaded.BuildFlags) }

// Packages returns the packages that the patterns match, each followed by its external test package.
func (w *Workspace) Packages() []*Package { return w.wrap(w.roots()) }

// Around is w with one of its packages as the package under test.
func (w *Workspace) Around(p *Package) *Workspace {
	around := *w
	around.home = p.loaded
	return &around
}

func (w *Workspace) roots() []*load.Package {
	if w.home != nil {
		return []*load.Package{w.home}
	}
	return w.loaded.Roots
}

// Known returns the matched packages and all that they, or calls of Import, have brought in.
func (w *Workspace) Known() []*Package {
	lock.Lock()
	defer lock.Unlock()
	return w.wrap(w.loaded.Known())
}

// Import returns any package that the module can load.
func (w *Workspace) Import(ctx context.Context, path string) (*Package, error) {
	lock.Lock()
	defer lock.Unlock()
	p, err := w.loaded.Import(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Package{w, p}, nil
}

func (w *Workspace) wrap(loaded []*load.Package) []*Package {
	packages := make([]*Package, len(loaded))
	for i, p := range loaded {
		packages[i] = &Package{w, p}
	}
	return packages
}

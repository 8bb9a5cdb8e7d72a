package load

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/sys/golist"
)

// A listing is what the go command says of one package.
type listing golist.Package

type module = golist.Module

// list asks the go command about the packages that patterns match and all that they import, dependencies first.
func list(ctx context.Context, config Config, tests bool, patterns []string) (listings []*listing, err error) {
	listed, err := golist.List(ctx, golist.Config{Dir: config.Dir, Flags: config.BuildFlags, Env: config.Env, Overlay: config.Overlay, Tests: tests}, patterns...)
	for _, p := range listed {
		listings = append(listings, (*listing)(p))
	}
	return listings, err
}

// filesEnding lists the package's native files that have one of some extensions.
func (l *listing) filesEnding(extensions ...string) []string {
	return slices.DeleteFunc(slices.Clone(l.NativeFiles), func(name string) bool { return !slices.Contains(extensions, filepath.Ext(name)) })
}

// AssemblyFiles lists those of the package.
func (l *listing) AssemblyFiles() []string { return l.filesEnding(".s", ".S", ".sx") }

// otherFiles lists the inputs besides Go source that fingerprints cover. Stored IR depends on their order.
func (l *listing) otherFiles() []string {
	return slices.Concat(l.AssemblyFiles(), l.filesEnding(".c"), l.filesEnding(".h", ".hh", ".hpp", ".hxx"), l.EmbedFiles)
}

// languageVersion is the version of Go that the package is written in, or "" for the newest.
func (l *listing) languageVersion() string {
	switch {
	case l.Standard:
		return ""
	case l.Module == nil:
		return "go1.21"
	case l.Module.GoVersion == "":
		return "go1.16"
	}
	return "go" + l.Module.GoVersion
}

// release names the published version that the package belongs to, or is "" if its files can be edited.
func (l *listing) release() string {
	switch {
	case l.Standard:
		return "std"
	case l.Module == nil || l.Module.Replace != nil || strings.Contains(filepath.ToSlash(l.Dir), "/vendor/"):
		return ""
	}
	return l.Module.Version
}

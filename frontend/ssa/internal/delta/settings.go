package delta

import (
	"bytes"
	"cmp"
	goversion "go/version"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// settings are the lines of a go.mod or go.work file that change what the standard library does.
// The other lines only choose packages, which are compared themselves.
type settings struct {
	language string // such as go1.22
	debug    []string
	line     int
	text     []byte
}

func (v *version) settingsIn(file string) (s settings, found bool) {
	text, overlaid := v.Overlay[file]
	if !overlaid {
		text, _ = os.ReadFile(file)
	}
	var goLine *modfile.Go
	var debug []*modfile.Godebug
	if work, err := modfile.ParseWork(file, text, nil); err == nil && len(text) > 0 && filepath.Base(file) == "go.work" {
		goLine, debug = work.Go, work.Godebug
	} else if module, err := modfile.Parse(file, text, nil); err == nil && len(text) > 0 {
		goLine, debug = module.Go, module.Godebug
	} else {
		return settings{}, false
	}
	if s = (settings{language: "go1.16", line: 1, text: text}); goLine != nil {
		s.language, s.line = goversion.Lang("go"+goLine.Version), goLine.Syntax.Start.Line
	}
	for _, setting := range debug {
		s.debug = append(s.debug, setting.Key+"="+setting.Value)
	}
	slices.Sort(s.debug)
	return s, true
}

// compareSettings doubts a change in the defaults of GODEBUG.
func (c *comparison) compareSettings() {
	for _, file := range c.Files {
		name := filepath.Base(file)
		isMain := slices.ContainsFunc(c.new.Roots, func(p *load.Package) bool {
			return name == "go.mod" && p.Module != nil && p.Module.Dir == filepath.Dir(file) || name == "go.work" && strings.HasPrefix(p.Dir, filepath.Dir(file))
		})
		if !isMain {
			continue
		}
		before, was := c.old.settingsIn(filepath.Join(c.old.Dir, relative(c.new.Dir, file)))
		after, is := c.new.settingsIn(file)
		pos := ir.Pos{File: file, Line: max(after.line, 1)}
		if !was || !is || bytes.Equal(before.text, after.text) { // an overlay cannot take a file away
			c.doubt(name, pos, "only one version has it, and it decides what goes into the build")
			continue
		}
		if !slices.Equal(before.debug, after.debug) {
			c.doubt(name, pos, "its godebug settings were [%s] and are [%s]", strings.Join(before.debug, " "), strings.Join(after.debug, " "))
		}
		if switched := c.new.switchedBetween(before.language, after.language); switched != nil {
			c.doubt(name, pos, "going from %s to %s changes what the standard library does: see GODEBUG=%s",
				before.language, after.language, strings.Join(switched, ", "))
		}
	}
}

var godebugEntry = regexp.MustCompile(`\{Name: "(\w+)", Package: "([\w/]+)"[^}]*Changed: (\d+)`)

// switchedBetween lists the GODEBUG settings that bear on the build and have other defaults in two versions of the language.
// It reads the installed Go's own table.
func (v *version) switchedBetween(a, b string) (names []string) {
	if a == b || a == "" || b == "" {
		return nil
	}
	used, root := map[string]bool{}, ""
	for _, p := range v.Known() {
		if p.Standard {
			root = cmp.Or(root, strings.TrimSuffix(p.Dir, filepath.FromSlash(p.ImportPath)))
			// These trees act through packages that a program seldom imports itself.
			used[p.ImportPath] = used[p.ImportPath] || strings.HasPrefix(p.ImportPath, "crypto") || strings.HasPrefix(p.ImportPath, "net") || strings.HasPrefix(p.ImportPath, "mime")
			continue
		}
		for _, path := range p.Imports {
			used[path] = true
		}
	}
	crosses := func(release string) bool {
		return goversion.Compare(a, release) < 0 != (goversion.Compare(b, release) < 0)
	}
	if crosses("go1.21") && slices.ContainsFunc(v.decls, func(d *load.Decl) bool { return slices.Contains(d.Tokens(d.Syntax()), "recover") }) {
		names = append(names, "panicnil")
	}
	if root == "" {
		return names
	}
	table, _ := os.ReadFile(filepath.Join(root, "internal", "godebugs", "table.go"))
	entries := godebugEntry.FindAllStringSubmatch(string(table), -1)
	if entries == nil {
		return append(names, "any")
	}
	for _, entry := range entries {
		if used[entry[2]] && crosses("go1."+entry[3]) && !slices.Contains(names, entry[1]) {
			names = append(names, entry[1])
		}
	}
	return names
}

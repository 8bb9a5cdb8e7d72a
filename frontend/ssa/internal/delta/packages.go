package delta

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

func (v *version) packages() []*load.Package {
	return slices.SortedFunc(maps.Keys(v.outlined), func(a, b *load.Package) int { return strings.Compare(a.ImportPath, b.ImportPath) })
}

// movedPackages pairs each listed package that is gone with a new one in its folder, or else with one that has most of its names, or its name.
func movedPackages(old, new *version) map[string]string {
	onlyIn := func(v, other *version) []*load.Package {
		return slices.DeleteFunc(slices.Clone(v.Roots), func(p *load.Package) bool {
			return slices.ContainsFunc(other.Known(), func(q *load.Package) bool { return q.ImportPath == p.ImportPath })
		})
	}
	gone, come, moved := onlyIn(old, new), onlyIn(new, old), map[string]string{}
	for _, matches := range []func(p, q *load.Package) bool{
		func(p, q *load.Package) bool { return p.Dir == q.Dir },
		func(p, q *load.Package) bool {
			kept := slices.DeleteFunc(p.Names(), func(name string) bool { return name == "main" || q.Lookup(name) == nil })
			return 2*len(kept) > max(len(p.Names()), len(q.Names()))
		},
		func(p, q *load.Package) bool {
			return p.Name == q.Name && (p.Name != "main" || len(gone) == 1 && len(come) == 1)
		},
	} {
		for _, p := range gone {
			if at := slices.IndexFunc(come, func(q *load.Package) bool { return matches(p, q) }); at >= 0 && moved[p.ImportPath] == "" {
				moved[p.ImportPath] = come[at].ImportPath
				come = slices.Delete(come, at, at+1)
			}
		}
	}
	return moved
}

var qualifier = regexp.MustCompile(`[\w~/-][\w.~/-]*\.`)

// unmoved respells the qualified names in a text about the old version with the new import paths.
func (c *comparison) unmoved(text string) string {
	if len(c.moved) == 0 {
		return text
	}
	return qualifier.ReplaceAllStringFunc(text, func(name string) string {
		path := strings.TrimSuffix(name, ".")
		return cmp.Or(c.moved[path], path) + "."
	})
}

// doubt adds an item for a change to something that is not a declaration.
func (c *comparison) doubt(name string, pos ir.Pos, format string, args ...any) {
	place := &outline.Place{Pos: pos}
	c.extras = append(c.extras, &outline.Item{Name: name, Kind: outline.Data, Old: place, New: place, Doubt: fmt.Sprintf(format, args...)})
}

// comparePackages looks at what a package has besides its declarations.
func (c *comparison) comparePackages() {
	for _, old := range c.old.packages() {
		for _, new := range c.new.packages() {
			if c.pathOf(old) == new.ImportPath {
				c.comparePackage(old, new)
			}
		}
	}
}

func (c *comparison) comparePackage(old, new *load.Package) {
	top := ir.Pos{File: new.Dir}
	for name := range new.Sources {
		top = ir.Pos{File: filepath.Join(new.Dir, name), Line: 1}
		break
	}
	if old.ImportPath != new.ImportPath {
		place := &outline.Place{Pos: top}
		c.extras = append(c.extras, &outline.Item{Name: new.ImportPath, Kind: outline.Data, Old: place, New: place, Formerly: old.ImportPath})
	}
	if (old.Name == "main") != (new.Name == "main") {
		c.doubt(new.ImportPath, top, "the package was called %s and is called %s", old.Name, new.Name)
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.NativeFiles, new.NativeFiles)))) {
		file, isInBoth := filepath.Join(new.Dir, name), slices.Contains(old.NativeFiles, name) && slices.Contains(new.NativeFiles, name)
		if !isInBoth || old.DigestOf([]string{name}) != new.DigestOf([]string{name}) {
			c.doubt(new.ImportPath+"/"+name, ir.Pos{File: file, Line: 1}, "it is an input of the build that is not Go, and it changed")
		}
	}
	before, after := directivesOf(old), directivesOf(new)
	for _, text := range slices.Sorted(maps.Keys(symmetricDifference(before, after))) {
		c.doubt(new.ImportPath, cmp.Or(after[text], top), "only one version has this directive or C preamble: %.80s", strings.Join(strings.Fields(text), " "))
	}
	if a, b := c.reordered(old, new); a != nil {
		c.doubt(new.ImportPath, a.Pos(), "the initialisers of %s and %s have changed places, and one may affect the other", a.New.Member, b.New.Member)
	}
	c.compareImports(old, new, top)
}

func symmetricDifference[T any](a, b map[string]T) map[string]T {
	difference := map[string]T{}
	for _, sides := range [][2]map[string]T{{a, b}, {b, a}} {
		for key, value := range sides[0] {
			if _, shared := sides[1][key]; !shared {
				difference[key] = value
			}
		}
	}
	return difference
}

// directive matches the comments that may change what a program does. Those that only steer the compiler, the build
// or a generator are left out, as is go:embed, which belongs to its variable.
var (
	directive         = regexp.MustCompile(`^//(go:\w+|export )`)
	harmlessDirective = regexp.MustCompile(`^//go:(build|embed|fix|generate|nocheckptr|noinline|norace|nosplit)\b`)
)

// directivesOf gives the places of a package's directives and C preambles, by their texts.
func directivesOf(p *load.Package) map[string]ir.Pos {
	found := map[string]ir.Pos{}
	for name, text := range p.Sources {
		file, number := filepath.Join(p.Dir, name), 0
		for line := range strings.Lines(string(text)) {
			number, line = number+1, strings.TrimSpace(line)
			if strings.HasPrefix(line, "//") && directive.MatchString(line) && !harmlessDirective.MatchString(line) && (line[2] == 'g' || p.UsesCgo()) {
				found[line] = ir.Pos{File: file, Line: number}
			}
		}
		if p.UsesCgo() {
			found[preambleOf(text)] = ir.Pos{File: file, Line: 1}
		}
	}
	delete(found, "")
	return found
}

func preambleOf(text []byte) (preamble string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly|parser.ParseComments)
	if err != nil {
		return string(text)
	}
	for _, decl := range file.Decls {
		for _, spec := range decl.(*ast.GenDecl).Specs {
			if spec := spec.(*ast.ImportSpec); spec.Path.Value == `"C"` {
				for _, comment := range cmp.Or(spec.Doc, decl.(*ast.GenDecl).Doc, &ast.CommentGroup{}).List {
					preamble += comment.Text + "\n"
				}
			}
		}
	}
	return preamble
}

// registering are the standard packages whose initialisation other packages can notice.
var registering = strings.Fields(`crypto/md5 crypto/sha1 crypto/sha256 crypto/sha3 crypto/sha512 crypto/tls/fipsonly expvar
	image/gif image/jpeg image/png net/http/pprof time/tzdata`)

// compareImports doubts a listed package that has come to link, or no longer links, one that acts at start-up.
func (c *comparison) compareImports(old, new *load.Package, pos ir.Pos) {
	if !c.new.isListed(new) {
		return
	}
	linked := func(p *load.Package) map[string]*load.Package {
		byPath := map[string]*load.Package{}
		for dependency := range p.Dependencies() {
			byPath[c.pathOf(dependency)] = dependency
		}
		return byPath
	}
	before, after := linked(old), linked(new)
	difference := symmetricDifference(before, after)
	for _, path := range slices.Sorted(maps.Keys(difference)) {
		if c.isImportedBelow(path, before, after) || !actsAtStartUp(difference[path]) {
			continue
		}
		verb := "now links"
		if after[path] == nil {
			verb = "no longer links"
		}
		c.doubt(new.ImportPath, pos, "it %s %s, which may register itself or otherwise act at start-up", verb, path)
	}
}

// isImportedBelow reports whether another listed package that both versions link has the same change, and so has its row.
func (c *comparison) isImportedBelow(path string, before, after map[string]*load.Package) bool {
	links := func(p *load.Package) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(p.Dependencies())), func(q *load.Package) bool { return c.pathOf(q) == path })
	}
	for other, p := range after {
		if before[other] != nil && c.new.outlined[p] && c.new.isListed(p) && links(p) != links(before[other]) {
			return true
		}
	}
	return false
}

func actsAtStartUp(p *load.Package) bool {
	if p.Standard {
		return slices.Contains(registering, p.ImportPath)
	}
	return slices.ContainsFunc(p.Decls(), (*load.Decl).IsInit) || slices.ContainsFunc(p.Decls(), func(d *load.Decl) bool { return d.IsVariable() && acts(d) })
}

// includable matches the files that native code may include from anywhere.
var includable = regexp.MustCompile(`\.(h|hh|hpp|hxx|inc|inl|def|c|cc|cpp|cxx|s|S|a|o|so)$`)

// accountForFiles returns the changed files that no package of the build takes in.
func (c *comparison) accountForFiles() (leftOut []string) {
	inputs, folders := map[string]bool{}, map[string]bool{}
	var editable []*load.Package
	for _, v := range []*version{c.old, c.new} {
		for _, p := range v.Known() {
			if p.IsPublished() && !v.isListed(p) {
				continue
			}
			dir := filepath.Join(c.new.Dir, relative(v.Dir, p.Dir))
			for _, name := range slices.Concat(p.GoFiles, p.NativeFiles, p.EmbedFiles) {
				inputs[filepath.Join(dir, name)] = true
			}
			folders[dir], editable = true, append(editable, p)
		}
	}
	for _, file := range c.Files {
		switch name := filepath.Base(file); {
		case inputs[file] && filepath.Ext(name) == ".syso" && c.old.Overlay[file] == nil:
			c.doubt(filepath.ToSlash(relative(c.new.Dir, file)), ir.Pos{File: file, Line: 1}, "it is linked into the build, and it is new")
		case inputs[file] || slices.Contains([]string{"go.mod", "go.sum", "go.work", "go.work.sum", "modules.txt"}, name):
		case includable.MatchString(name) && (!folders[filepath.Dir(file)] || !strings.EqualFold(filepath.Ext(name), ".s")) && slices.ContainsFunc(editable, isNative):
			c.doubt(filepath.ToSlash(relative(c.new.Dir, file)), ir.Pos{File: file, Line: 1}, "native code in the build may include it, and it changed")
		default:
			leftOut = append(leftOut, file)
		}
	}
	return leftOut
}

func isNative(p *load.Package) bool { return len(p.NativeFiles) > 0 || p.UsesCgo() }

func relative(dir, path string) string {
	if short, err := filepath.Rel(dir, path); err == nil {
		return short
	}
	return path
}

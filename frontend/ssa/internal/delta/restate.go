package delta

import (
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// StartUpName is that of the function which [Restate] adds.
const StartUpName = "PequodStartUp"

// Restate gives the files of a package that differ once some of its start-up can be called: its init functions
// in order if variable is "init", or else the initialiser of that variable.
//
// The init functions become plain ones in either case. No variable that they or the new function assign is then
// taken for a constant, so a proof about that function holds in whatever state start-up finds them.
func Restate(p *load.Package, variable string) map[string][]byte {
	texts, calls, home := map[string][]byte{}, "", ""
	for name, text := range p.Sources {
		texts[name] = text
	}
	files := map[string][]byte{}
	for i, d := range slices.Backward(p.Decls()) { // so that offsets stay valid
		if !d.IsInit() {
			continue
		}
		at, name := load.Fset.PositionFor(d.Syntax().(*ast.FuncDecl).Name.Pos(), false), fmt.Sprint("pequodInit", i)
		text := sourceOf(at.Filename, files, texts)
		files[at.Filename] = slices.Concat(text[:at.Offset], []byte(name), text[at.Offset+len("init"):])
		calls, home = name+"(); "+calls, at.Filename
	}
	added := fmt.Sprintf("\nfunc %s() { %s}\n", StartUpName, calls)
	if d := p.Lookup(variable); d != nil {
		spec := d.Syntax().(*ast.ValueSpec)
		from, to := load.Fset.PositionFor(spec.Values[0].Pos(), false), load.Fset.PositionFor(spec.End(), false)
		var names []string
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
		home = from.Filename
		added = fmt.Sprintf("\nfunc %sInits() { %s}\nfunc %[1]s() { %[3]s = /*line %s:%d:%d*/%s }\n", StartUpName, calls,
			strings.Join(names, ", "), from.Filename, from.Line, from.Column, sourceOf(home, nil, texts)[from.Offset:to.Offset])
	}
	files[home] = slices.Concat(sourceOf(home, files, texts), []byte(added))
	return files
}

func sourceOf(path string, edited, byName map[string][]byte) []byte {
	if text, ok := edited[path]; ok {
		return text
	}
	return byName[filepath.Base(path)]
}

// canRestate reports whether a proof about the restated versions of some start-up would settle it.
func (c *comparison) canRestate(p *pair) bool {
	if !p.InBoth() || p.latest().Name() == "_" || p.old[0].Package.UsesCgo() || p.new[0].Package.UsesCgo() {
		return false
	}
	if p.keyword == token.FUNC {
		return true
	}
	old, new := p.old[0], p.new[0]
	typesOf := func(v *version, d *load.Decl) (shapes []string) {
		if _, err := d.Object(d.Name()); err != nil || len(d.Syntax().(*ast.ValueSpec).Values) == 0 || d.Surroundings() != "" {
			return nil
		}
		for _, variable := range d.Variables() {
			shapes = append(shapes, variable.Name(), v.shape(variable.Type()))
		}
		return shapes
	}
	before, after := typesOf(c.old, old), typesOf(c.new, new)
	return before != nil && slices.Equal(before, after) && c.keepsItsTurn(p)
}

// keepsItsTurn reports whether a variable is initialised when it was, as far as anything can tell. That depends on the variables that it needs.
func (c *comparison) keepsItsTurn(p *pair) bool {
	needed := func(v *version, d *load.Decl) (names []string) {
		for _, other := range closure([]*load.Decl{d}, v.usesOf) {
			if other.IsVariable() && other.Package == d.Package {
				names = append(names, other.Name())
			}
		}
		return slices.Sorted(slices.Values(names))
	}
	return slices.Equal(needed(c.old, p.old[0]), needed(c.new, p.new[0])) ||
		!slices.ContainsFunc(slices.Concat(p.old[0].Package.Decls(), p.new[0].Package.Decls()), func(d *load.Decl) bool { return d.IsVariable() && acts(d) })
}

func (v *version) usesOf(d *load.Decl) []*load.Decl {
	if o := v.outlines[d]; o != nil {
		return o.Uses
	}
	return nil
}

package delta

import (
	"bytes"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// A Rename is an unexported identifier of a package that the new version spells differently.
type Rename struct{ Package, From, To string }

// Renames guesses which unexported names were changed, and returns the files of old as they read with the new names.
//
// The guess need not be right. Swapping two unexported identifiers throughout a package leaves its meaning
// as it was, except to reflection, which [Compare] accounts for.
func Renames(old, new *load.Workspace) (renames []Rename, files map[string][]byte) {
	files = map[string][]byte{}
	for _, before := range old.Unshared(new) {
		at := slices.IndexFunc(new.Known(), func(p *load.Package) bool { return p.ImportPath == before.ImportPath })
		if at < 0 || !canRename(before) {
			continue
		}
		swaps := guessRenames(before, new.Known()[at])
		for _, from := range slices.Sorted(maps.Keys(swaps)) {
			renames = append(renames, Rename{before.ImportPath, from, swaps[from]})
			swaps[swaps[from]] = from
		}
		for name, text := range before.Sources {
			if respelt := respell(text, swaps); !bytes.Equal(respelt, text) {
				files[filepath.Join(before.Dir, name)] = respelt
			}
		}
	}
	return renames, files
}

// canRename reports whether only Go source knows the package's unexported names.
func canRename(p *load.Package) bool {
	for _, text := range p.Sources {
		if bytes.Contains(text, []byte("//go:linkname")) {
			return false
		}
	}
	return !p.IsPublished() && !isNative(p)
}

// guessRenames pairs the names that only one version declares, wherever two declarations differ in nothing else.
func guessRenames(old, new *load.Package) map[string]string {
	gone, come := declaredNames(old), declaredNames(new)
	for name := range gone {
		if come[name] {
			delete(gone, name)
			delete(come, name)
		}
	}
	reserved := old.ImportNames()
	swaps, taken := map[string]string{}, map[string]bool{}
	if len(gone) == 0 || len(come) == 0 {
		return swaps
	}
	namesFunction := map[string]bool{}
	for _, d := range old.Functions() {
		namesFunction[memberName(d.Name())] = true
	}
	before, after := masked(old, gone), masked(new, come)
	for _, key := range slices.Sorted(maps.Keys(before)) {
		if len(before[key]) != 1 || len(after[key]) != 1 {
			continue
		}
		d, twin := before[key][0], after[key][0]
		spelt := twin.Tokens(twin.Syntax())
		for i, from := range d.Tokens(d.Syntax()) {
			// One function called in place of another is not that function renamed.
			to, isOwn := spelt[i], !namesFunction[from] || d.IsFunction() && memberName(d.Name()) == from
			if gone[from] && isOwn && swaps[from] == "" && !taken[to] && reserved[from]+reserved[to] == "" {
				swaps[from], taken[to] = to, true
			}
		}
	}
	return swaps
}

// declaredNames lists the unexported names of a package's declarations, fields and methods, but for those that mean something to Go.
func declaredNames(p *load.Package) map[string]bool {
	names := map[string]bool{}
	for _, d := range p.Decls() {
		maps.Copy(names, setOf(append([]string{memberName(d.Name())}, d.Names()...)))
		for node := range ast.Preorder(d.Syntax()) {
			var members *ast.FieldList
			switch node := node.(type) {
			case *ast.StructType:
				members = node.Fields
			case *ast.InterfaceType:
				members = node.Methods
			default:
				continue
			}
			for _, member := range members.List {
				for _, name := range member.Names {
					names[name.Name] = true
				}
			}
		}
	}
	maps.DeleteFunc(names, func(name string, _ bool) bool {
		return token.IsExported(name) || types.Universe.Lookup(name) != nil || slices.Contains([]string{"_", "init", "main", p.Name}, name)
	})
	return names
}

// masked groups the declarations that have one of names in them by what they are apart from those.
func masked(p *load.Package, names map[string]bool) map[string][]*load.Decl {
	groups := map[string][]*load.Decl{}
	for _, d := range p.Decls() {
		tokens, hasOne := d.Tokens(d.Syntax()), false
		for i, text := range tokens {
			if names[text] {
				tokens[i], hasOne = "?", true
			}
		}
		if key := d.Keyword().String() + "\x00" + strings.Join(tokens, "\x00"); hasOne {
			groups[key] = append(groups[key], d)
		}
	}
	return groups
}

func respell(text []byte, swaps map[string]string) []byte {
	if len(swaps) == 0 {
		return text
	}
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, text, nil, 0)
	var out []byte
	for copied := 0; ; {
		switch pos, kind, name := s.Scan(); {
		case kind == token.EOF:
			return append(out, text[copied:]...)
		case kind == token.IDENT && swaps[name] != "":
			out = append(append(out, text[copied:file.Offset(pos)]...), swaps[name]...)
			copied = file.Offset(pos) + len(name)
		}
	}
}

// noteRenames gives functions their former names, and doubts the types whose names, or whose fields' names, may be printed.
func (c *comparison) noteRenames() {
	for _, p := range c.sorted() {
		for _, r := range c.Renames {
			if !p.InBoth() || p.Old.Package != r.Package {
				continue
			}
			if d := p.new[0]; p.keyword == token.FUNC && memberName(d.Name()) == r.To {
				p.Formerly = strings.TrimSuffix(p.Name, r.To) + r.From
			} else if p.keyword == token.TYPE && p.Doubt == "" && declares(d, r.To) {
				if inspectors, place := c.new.inspectors(d, spellsNames, false); inspectors != nil {
					p.Doubt = r.From + " is now called " + r.To + ", which printing or reflection can show: a value goes into an interface at " + place
				}
			}
		}
	}
}

// declares reports whether name is that of the type d or of one of its fields.
func declares(d *load.Decl, name string) bool {
	t := typeOf(d)
	if t == nil || d.Name() == name {
		return true
	}
	fields, ok := t.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool { return field.Name() == name })
}

// spellsNames reports whether what is done with a box may show the names of its type and fields.
func spellsNames(user *load.Decl, b box) bool {
	return !slices.Contains(printers, b.sink) || hasVerb(user, "%T", "%+v", "%#v")
}

package load

import (
	"bytes"
	"go/ast"
	"slices"
)

// mentions is what some syntax may refer to, judged by names alone: a local that hides a package-level name counts too.
type mentions struct {
	decls   []*Decl
	imports []*Package
	cgo     bool
}

// mentionsOf finds the package-level declarations that nodes of d may refer to.
// It does not look into an imported package for which skip, if not nil, holds.
func (d *Decl) mentionsOf(skip func(*Package) bool, nodes ...ast.Node) *mentions {
	m, seen := new(mentions), map[*Decl]bool{nil: true}
	add := func(p *Package, name string) {
		if p != d.Package && !slices.Contains(m.imports, p) {
			m.imports = append(m.imports, p)
		}
		if p != d.Package && skip != nil && skip(p) {
			return
		}
		if found := p.Lookup(name); !seen[found] {
			seen[found] = true
			m.decls = append(m.decls, found)
		}
	}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Field:
			ast.Inspect(node.Type, visit)
			return false
		case *ast.SelectorExpr:
			if x, ok := node.X.(*ast.Ident); ok {
				if imported := d.file.imports[x.Name]; imported != nil {
					add(imported, node.Sel.Name)
				}
				m.cgo = m.cgo || x.Name == "C" && d.file.importsC()
			}
			ast.Inspect(node.X, visit)
			return false
		case *ast.Ident:
			add(d.Package, node.Name)
			if node.IsExported() {
				for _, imported := range d.file.dots {
					add(imported, node.Name)
				}
			}
		}
		return true
	}
	for _, node := range nodes {
		ast.Inspect(node, visit)
	}
	return m
}

// Users returns the declarations of the package that may refer to the package-level name.
func (p *Package) Users(name string) []*Decl {
	var users []*Decl
	for _, d := range p.decls {
		if bytes.Contains(d.text(), []byte(name)) && slices.Contains(d.allMentions().decls, p.index[name]) {
			users = append(users, d)
		}
	}
	return users
}

// Spelling returns the declarations of the package that have name in them, whatever it refers to.
func (p *Package) Spelling(name string) []*Decl {
	return slices.DeleteFunc(slices.Clone(p.decls), func(d *Decl) bool { return !bytes.Contains(d.text(), []byte(name)) || d.uses(name) == 0 })
}

// allMentions is what d, body and all, may refer to outside published releases.
func (d *Decl) allMentions() *mentions {
	if d.mentioned == nil {
		d.mentioned = d.mentionsOf(func(p *Package) bool { return p.release() != "" }, d.parts(true)...)
	}
	return d.mentioned
}

// parts returns the syntax of d that can refer to other declarations.
func (d *Decl) parts(withBody bool) []ast.Node {
	function := d.function()
	if function == nil {
		return []ast.Node{d.node}
	}
	parts := []ast.Node{function.Type}
	if function.Recv != nil {
		parts = append(parts, function.Recv)
	}
	if withBody && function.Body != nil {
		parts = append(parts, function.Body)
	}
	return parts
}

// Reached returns d and the declarations that it may come to by name, outside other packages that are published.
// A type brings its methods, and a variable the init functions that mention it if withInits is set.
func (d *Decl) Reached(withInits bool) []*Decl {
	reached, seen := []*Decl{d}, map[*Decl]bool{d: true}
	for i := 0; i < len(reached); i++ {
		next := slices.Concat(reached[i].allMentions().decls, reached[i].methods)
		if withInits {
			next = append(next, reached[i].initFunctions()...)
		}
		for _, other := range next {
			if !seen[other] {
				seen[other], reached = true, append(reached, other)
			}
		}
	}
	return reached
}

package load

import (
	"go/ast"
	"go/token"
	"slices"
)

// An Outline is what can be told of a declaration from its syntax alone.
type Outline struct {
	*Decl
	Keyword token.Token
	// Fingerprint covers its own code, and the versions of the published packages that it names.
	Fingerprint string
	// Uses is what it may refer to outside those packages. A method counts if its name is selected from anything,
	// and so do the types of a function's results, which a caller can use without naming.
	Uses []*Decl
	// Inits is the init functions that may give a variable its value.
	Inits []*Decl
	// HasValue is set for a variable that need not start as zero.
	HasValue bool
}

// Outlines describes the declarations of the packages that are neither published nor shared with other.
func (w *Workspace) Outlines(other *Workspace) ([]Outline, error) {
	var packages []*Package
	methods := map[string][]*Decl{}
	for _, p := range w.Known() {
		if p.release() != "" && !slices.Contains(w.Roots, p) || other.packages[p.ImportPath] == p {
			continue
		}
		if err := p.Parse(); err != nil {
			return nil, err
		}
		packages = append(packages, p)
		for _, d := range p.decls {
			if d.receiver != "" {
				methods[d.function().Name.Name] = append(methods[d.function().Name.Name], d)
			}
		}
	}
	var outlines []Outline
	for _, p := range packages {
		imported := map[*Package]bool{}
		p.addImports(imported)
		for _, d := range p.decls {
			outlines = append(outlines, d.outline(methods, imported))
		}
	}
	return outlines, nil
}

func (p *Package) addImports(set map[*Package]bool) {
	for _, path := range p.Imports {
		if imported := p.Imported(path); imported != nil && !set[imported] && imported.release() == "" {
			set[imported] = true
			imported.addImports(set)
		}
	}
}

func (d *Decl) outline(methods map[string][]*Decl, imported map[*Package]bool) Outline {
	parts := []string{d.OwnFingerprint()}
	for _, p := range d.allMentions().imports {
		if p.release() != "" {
			parts = append(parts, p.sealed())
		}
	}
	o := Outline{Decl: d, Keyword: d.keyword, Fingerprint: Digest(parts...), Uses: slices.Clone(d.allMentions().decls), Inits: d.initFunctions()}
	if spec, ok := d.node.(*ast.ValueSpec); ok && d.IsVariable() {
		o.HasValue = len(spec.Values) > 0 || d.SetByToolchain(d.Name())
	}
	for _, name := range d.selectors() {
		for _, method := range methods[name] {
			if method.Package == d.Package || token.IsExported(name) && imported[method.Package] {
				o.Uses = append(o.Uses, method)
			}
		}
	}
	for _, used := range o.Uses {
		if function := used.function(); function != nil && function.Type.Results != nil {
			o.Uses = append(o.Uses, used.mentionsOf(func(p *Package) bool { return p.release() != "" }, function.Type.Results).decls...)
		}
	}
	return o
}

// selectors lists the names that follow a dot in d.
func (d *Decl) selectors() []string {
	var names []string
	for node := range ast.Preorder(d.node) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			names = append(names, selector.Sel.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

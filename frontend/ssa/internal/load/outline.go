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
	// Uses is what it may refer to among the outlined packages. A method counts if its name is selected from anything,
	// and so do the types of a function's results, which a caller can use without naming.
	Uses []*Decl
	// Shows is the part of Uses on which the meaning of code that names it can depend: all but a function's body.
	Shows []*Decl
	// Inits is the init functions that may give a variable its value.
	Inits []*Decl
	// HasValue is set for a variable that need not start as zero.
	HasValue bool
}

// Unshared lists the packages that could mean something else in other. A published one counts only if both have it.
func (w *Workspace) Unshared(other *Workspace) []*Package {
	return slices.DeleteFunc(w.Known(), func(p *Package) bool {
		twin := other.packages[p.ImportPath]
		return twin == p || !slices.Contains(w.Roots, p) && (p.Standard || p.release() != "" && twin == nil)
	})
}

// Outlines describes the declarations of the packages that w does not share with other, in source order.
func (w *Workspace) Outlines(other *Workspace) ([]Outline, error) {
	packages := w.Unshared(other)
	o := outliner{outlined: map[*Package]bool{}, methods: map[string][]*Decl{}}
	for _, p := range packages {
		if err := p.Parse(); err != nil {
			return nil, err
		}
		o.outlined[p] = true
		for _, d := range p.decls {
			if d.receiver != "" {
				o.methods[d.function().Name.Name] = append(o.methods[d.function().Name.Name], d)
			}
		}
	}
	var outlines []Outline
	for _, p := range packages {
		imported := p.Dependencies()
		for _, d := range p.decls {
			outlines = append(outlines, o.outline(d, imported))
		}
	}
	return outlines, nil
}

// Dependencies is the packages that p imports, directly or not.
func (p *Package) Dependencies() map[*Package]bool {
	set := map[*Package]bool{}
	for queue := []*Package{p}; len(queue) > 0; queue = queue[1:] {
		for _, path := range queue[0].Imports {
			if imported := queue[0].Imported(path); imported != nil && !set[imported] {
				set[imported], queue = true, append(queue, imported)
			}
		}
	}
	return set
}

type outliner struct {
	outlined map[*Package]bool
	methods  map[string][]*Decl // by their own names
}

func (o outliner) mentions(d *Decl, nodes ...ast.Node) *mentions {
	return d.mentionsOf(func(p *Package) bool { return !o.outlined[p] }, nodes...)
}

func (o outliner) outline(d *Decl, imported map[*Package]bool) Outline {
	parts, mentioned := []string{d.OwnFingerprint()}, o.mentions(d, d.parts(true)...)
	for _, p := range mentioned.imports {
		if p.release() != "" {
			parts = append(parts, p.sealed())
		}
	}
	result := Outline{Decl: d, Keyword: d.keyword, Fingerprint: Digest(parts...), Uses: mentioned.decls, Inits: d.initFunctions()}
	if spec, ok := d.node.(*ast.ValueSpec); ok && d.IsVariable() {
		result.HasValue = len(spec.Values) > 0 || d.SetByToolchain(d.Name()) || len(d.Directives("go:embed")) > 0
	}
	for _, name := range d.selectors() {
		for _, method := range o.methods[name] {
			if method.Package == d.Package || token.IsExported(name) && imported[method.Package] {
				result.Uses = append(result.Uses, method)
			}
		}
	}
	for _, used := range result.Uses {
		if function := used.function(); function != nil && function.Type.Results != nil {
			result.Uses = append(result.Uses, o.mentions(used, function.Type.Results).decls...)
		}
	}
	if result.Shows = result.Uses; d.IsFunction() {
		result.Shows = o.mentions(d, d.parts(false)...).decls
	}
	return result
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

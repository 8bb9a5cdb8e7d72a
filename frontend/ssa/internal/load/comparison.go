package load

import (
	"go/ast"
	"slices"

	"github.com/pequod-go/pequod/internal/ir/abstract"
)

// A Comparison tells which declarations mean the same in two versions of a module, with all that they can reach.
// It errs towards finding a change. It goes by syntax alone, unless that finds one which the plan does not pass over.
type Comparison struct {
	versions   [2]*Workspace
	plan       abstract.Plan
	nodes      map[declPair]*pairNode
	reaches    map[reachKey]Reach
	boxed      func(*Decl) ([]*Decl, error)
	dispatched map[*Package]map[string]bool
}

type reachKey struct {
	declPair
	exposed bool
}

// A Reach is what the code of a declaration can come to.
type Reach struct {
	Changed bool // something that is not accounted for differs between the versions
	Edited  bool // the declaration itself does
	Retyped bool // a type or variable that is accounted for does
	// Called and Reached are the changed declarations that it comes to and passes over: by their names, and by any route.
	Called, Reached []string
}

// A declPair is the two versions of a declaration. One is nil if that version lacks it.
type declPair [2]*Decl

type pairNode struct {
	name      string
	changed   bool
	mentions  []declPair
	methods   []declPair
	selectors []string
}

// Compare starts a comparison of a and b. The plan says which changes to pass over.
// Boxed lists the types whose methods the code of a declaration may put within reach of code that does not name them.
func Compare(a, b *Workspace, plan abstract.Plan, boxed func(*Decl) ([]*Decl, error)) *Comparison {
	return &Comparison{
		versions: [2]*Workspace{a, b}, plan: plan, boxed: boxed,
		nodes: map[declPair]*pairNode{}, reaches: map[reachKey]Reach{}, dispatched: map[*Package]map[string]bool{},
	}
}

// FullName is the name of d after the import path of its package.
func (d *Decl) FullName() string { return d.Package.ImportPath + "." + d.Name() }

// Reach follows d, which is of either version. Exposed says that any method of it, if it is a type, may be called.
func (c *Comparison) Reach(d *Decl, exposed bool) Reach {
	if d.Package.Standard {
		return Reach{}
	}
	pair := c.pairOf(d)
	if pair[0] != d && pair[1] != d {
		return Reach{Changed: true, Edited: true}
	}
	key := reachKey{pair, exposed}
	reach, known := c.reaches[key]
	if !known {
		if reach = c.follow(pair, true, false); reach.Changed && !reach.Edited {
			reach = c.follow(pair, exposed, true)
		}
		c.reaches[key] = reach
	}
	return reach
}

func (c *Comparison) pairOf(d *Decl) declPair {
	return declPair{c.versions[0].lookup(d), c.versions[1].lookup(d)}
}

// lookup returns w's version of d, or nil.
func (w *Workspace) lookup(d *Decl) *Decl {
	for _, p := range append(slices.Clone(w.Roots), w.packages[d.Package.ImportPath]) {
		if p != nil && p.ImportPath == d.Package.ImportPath {
			return p.Lookup(d.Name())
		}
	}
	return nil
}

func (p declPair) either() *Decl {
	if p[1] != nil {
		return p[1]
	}
	return p[0]
}

// isShared reports whether the packages are the same in both versions, down to all that they import.
func (p declPair) isShared() bool {
	return p[0] == p[1] || p[0] != nil && p[1] != nil && p[0].Package.release() != "" && p[0].Package.sealed() == p[1].Package.sealed()
}

func (c *Comparison) node(pair declPair) *pairNode {
	if c.nodes[pair] == nil {
		node := &pairNode{name: pair.either().FullName(), changed: pair[0] == nil || pair[1] == nil}
		if !node.changed {
			node.compare(pair[0], pair[1])
		}
		c.nodes[pair] = node
	}
	return c.nodes[pair]
}

func (n *pairNode) compare(a, b *Decl) {
	before, after := slices.Concat(a.allMentions().decls, a.initFunctions()), slices.Concat(b.allMentions().decls, b.initFunctions())
	n.changed = a.Package.release() != "" || b.Package.release() != "" || !a.hasSameCode(b) ||
		!slices.EqualFunc(before, after, func(x, y *Decl) bool { return x.FullName() == y.FullName() }) ||
		!slices.EqualFunc(a.allMentions().imports, b.allMentions().imports, sameRelease)
	n.methods, n.selectors = pairByName(a.methods, b.methods), a.selectors()
	if n.changed { // what it mentions still matters if it is accounted for
		n.mentions = slices.DeleteFunc(pairByName(before, after), func(p declPair) bool { return p[0] == nil || p[1] == nil })
		return
	}
	for i := range before {
		n.mentions = append(n.mentions, declPair{before[i], after[i]})
	}
}

func sameRelease(a, b *Package) bool {
	return a.release() == "" && b.release() == "" || a.sealed() == b.sealed()
}

func pairByName(before, after []*Decl) (pairs []declPair) {
	positions := map[string]int{}
	for version, decls := range [2][]*Decl{before, after} {
		for _, d := range decls {
			if _, known := positions[d.FullName()]; !known {
				positions[d.FullName()], pairs = len(pairs), append(pairs, declPair{})
			}
			pairs[positions[d.FullName()]][version] = d
		}
	}
	return pairs
}

// interfaceMethods is the names of the methods that the interfaces of p declare.
func (c *Comparison) interfaceMethods(p *Package) map[string]bool {
	if c.dispatched[p] == nil {
		c.dispatched[p] = map[string]bool{}
		for _, f := range p.files {
			for node := range ast.Preorder(f.File) {
				if declared, ok := node.(*ast.InterfaceType); ok {
					for _, method := range declared.Methods.List {
						for _, name := range method.Names {
							c.dispatched[p][name.Name] = true
						}
					}
				}
			}
		}
	}
	return c.dispatched[p]
}

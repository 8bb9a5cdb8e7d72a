package load

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir/abstract"
)

// A Comparison tells which declarations mean the same in two versions of a module, with all that they can reach.
// It goes by syntax alone, so it checks no types, and errs towards finding a change.
type Comparison struct {
	versions   [2]*Workspace
	plan       abstract.Plan
	nodes      map[declPair]*pairNode
	reaches    map[declPair]Reach
	dispatched map[*Package]map[string]bool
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
func Compare(a, b *Workspace, plan abstract.Plan) *Comparison {
	return &Comparison{
		versions: [2]*Workspace{a, b}, plan: plan,
		nodes: map[declPair]*pairNode{}, reaches: map[declPair]Reach{}, dispatched: map[*Package]map[string]bool{},
	}
}

// FullName is the name of d after the import path of its package.
func (d *Decl) FullName() string { return d.Package.ImportPath + "." + d.Name() }

// Reach follows d, which is of either version.
func (c *Comparison) Reach(d *Decl) Reach {
	if d.Package.Standard {
		return Reach{}
	}
	pair := declPair{c.versions[0].lookup(d), c.versions[1].lookup(d)}
	if pair[0] != d && pair[1] != d {
		return Reach{Changed: true, Edited: true}
	}
	reach, known := c.reaches[pair]
	if !known {
		reach = c.follow(pair)
		c.reaches[pair] = reach
	}
	return reach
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

// follow first visits what is named, and then the methods that an interface or reflection could find.
func (c *Comparison) follow(start declPair) Reach {
	t := traversal{Comparison: c, start: start, seen: map[declPair]bool{}, selected: map[string]bool{}, unselected: map[string][]declPair{}, leans: map[string]bool{}}
	t.visit(start)
	called := slices.Sorted(maps.Keys(t.leans))
	for i := 0; i < len(t.dynamic); i++ {
		t.visit(t.dynamic[i])
	}
	return Reach{Changed: t.changed, Edited: t.changed && t.leans[start.either().FullName()], Retyped: t.retyped, Called: called, Reached: slices.Sorted(maps.Keys(t.leans))}
}

type traversal struct {
	*Comparison
	start            declPair
	seen             map[declPair]bool
	selected         map[string]bool       // the names that follow a dot in the code so far
	unselected       map[string][]declPair // the other methods of the types so far, by name
	dynamic          []declPair
	leans            map[string]bool
	changed, retyped bool
}

func (t *traversal) visit(from declPair) {
	for pending := []declPair{from}; len(pending) > 0 && !t.changed; {
		pair := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; t.seen[pair] || pair.isShared() {
			continue
		}
		t.seen[pair] = true
		node := t.node(pair)
		if t.plan.Accounted[node.name] && pair.either().IsFunction() {
			if pair[0] != nil && pair[1] != nil {
				t.leans[node.name] = true
			}
			continue
		}
		if node.changed && !t.plan.Accounted[node.name] || t.plan.Differing[node.name] {
			t.leans[node.name], t.changed = true, pair == t.start || !t.plan.Hopeful
			continue
		}
		t.retyped = t.retyped || node.changed
		pending = append(pending, node.mentions...)
		for _, name := range node.selectors {
			t.selected[name], pending = true, append(pending, t.unselected[name]...)
			delete(t.unselected, name)
		}
		for _, method := range node.methods {
			name := method.either().function().Name.Name
			if t.selected[name] {
				pending = append(pending, method)
				continue
			}
			t.unselected[name] = append(t.unselected[name], method)
			if token.IsExported(name) || slices.ContainsFunc(method[:], func(d *Decl) bool { return d != nil && t.interfaceMethods(d.Package)[name] }) {
				t.dynamic = append(t.dynamic, method)
			}
		}
	}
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
	n.changed = a.Package.release() != "" || b.Package.release() != "" || a.OwnFingerprint() != b.OwnFingerprint() ||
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

package load

import (
	"go/token"
	"maps"
	"slices"
)

// A traversal finds the [Reach] of one declaration.
//
// A method that no code names may still be found through an interface or by reflection, if its type is exposed to
// those. By syntax alone every type is. With types, only one that goes into an interface is, with all that it leads to.
type traversal struct {
	*Comparison
	start            declPair
	typed            bool
	seen, exposed    map[declPair]bool
	selected         map[string]bool       // the names that follow a dot in the code so far
	unselected       map[string][]declPair // the other methods of the types so far, by name
	dynamic          []declPair
	leans            map[string]bool
	changed, retyped bool
}

// mostTyped bounds the declarations that are type-checked for one traversal. Past it, every type is exposed.
const mostTyped = 2000

// follow first visits what is named, and then the methods of the exposed types.
func (c *Comparison) follow(start declPair, exposed, typed bool) Reach {
	t := traversal{
		Comparison: c, start: start, typed: typed, seen: map[declPair]bool{}, exposed: map[declPair]bool{},
		selected: map[string]bool{}, unselected: map[string][]declPair{}, leans: map[string]bool{},
	}
	t.visit(start)
	called := slices.Sorted(maps.Keys(t.leans))
	if exposed {
		t.expose(start)
	}
	for len(t.dynamic) > 0 {
		next := t.dynamic[0]
		t.dynamic = t.dynamic[1:]
		t.visit(next)
	}
	return Reach{
		Changed: t.changed, Edited: t.changed && t.leans[start.either().FullName()], Retyped: t.retyped,
		Called: called, Reached: slices.Sorted(maps.Keys(t.leans)),
	}
}

func (t *traversal) visit(from declPair) {
	for pending := []declPair{from}; len(pending) > 0 && !t.changed; {
		pair := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; t.seen[pair] || pair.isShared() {
			continue
		}
		t.seen[pair] = true
		if node := t.node(pair); t.passesThrough(pair, node) {
			pending = append(append(pending, node.mentions...), t.selectedMethods(node)...)
			t.exposeWhatItBoxes(pair, node)
		}
	}
}

// passesThrough notes any change in pair, and reports whether to go on to what it mentions.
func (t *traversal) passesThrough(pair declPair, node *pairNode) bool {
	switch {
	case t.plan.Accounted[node.name] && pair.either().IsFunction():
		if pair[0] != nil && pair[1] != nil {
			t.leans[node.name] = true
			t.exposeWhatItBoxes(pair, node)
		}
		return false
	case node.changed && !t.plan.Accounted[node.name] || t.plan.Differing[node.name]:
		t.leans[node.name], t.changed = true, pair == t.start || !t.plan.Hopeful
		return false
	}
	t.retyped = t.retyped || node.changed
	return true
}

// selectedMethods lists the methods that node adds to those which the code so far may name.
func (t *traversal) selectedMethods(node *pairNode) (methods []declPair) {
	for _, name := range node.selectors {
		t.selected[name], methods = true, append(methods, t.unselected[name]...)
		delete(t.unselected, name)
	}
	for _, method := range node.methods {
		if name := method.methodName(); t.selected[name] {
			methods = append(methods, method)
		} else {
			t.unselected[name] = append(t.unselected[name], method)
		}
	}
	return methods
}

func (p declPair) methodName() string { return p.either().function().Name.Name }

func (t *traversal) exposeWhatItBoxes(pair declPair, node *pairNode) {
	if t.typed && len(t.seen) < mostTyped {
		if boxed, err := t.boxed(pair.either()); err == nil {
			t.exposeAll(boxed)
			return
		}
	}
	t.expose(pair)
	for _, mentioned := range node.mentions {
		t.expose(mentioned)
	}
}

func (t *traversal) exposeAll(decls []*Decl) {
	for _, d := range decls {
		if pair := t.pairOf(d); pair.either() != nil {
			t.expose(pair)
		}
	}
}

// expose does nothing unless pair is a type.
func (t *traversal) expose(pair declPair) {
	if t.exposed[pair] || pair.isShared() || pair.either().keyword != token.TYPE {
		return
	}
	t.exposed[pair], t.dynamic = true, append(t.dynamic, pair)
	node := t.node(pair)
	for _, mentioned := range node.mentions {
		t.expose(mentioned)
	}
	for _, method := range node.methods {
		name, d := method.methodName(), method.either()
		if !token.IsExported(name) && !slices.ContainsFunc(method[:], func(d *Decl) bool { return d != nil && t.interfaceMethods(d.Package)[name] }) {
			continue
		}
		t.dynamic = append(t.dynamic, method)
		if results := d.function().Type.Results; results != nil { // a template can go on from them
			t.exposeAll(d.mentionsOf(func(p *Package) bool { return p.release() != "" }, results).decls)
		}
	}
}

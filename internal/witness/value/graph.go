package value

import "slices"

// roots lists the values that in holds directly.
func (in *Input) roots() []*Value {
	var roots []*Value
	for i := range in.Args {
		roots = append(roots, &in.Args[i])
	}
	for _, script := range in.Script {
		for _, reply := range script.Replies {
			for i := range reply.Results {
				roots = append(roots, &reply.Results[i])
			}
			for i := range reply.Writes {
				roots = append(roots, &reply.Writes[i].Value)
			}
		}
	}
	return roots
}

// graph lists the parts of an input, in an order that its clones share. It stays out of constants.
type graph struct {
	slots   []*Value // every value that is not an aggregate
	objects []*Object
	users   map[*Object][]*Value
}

func (in *Input) graph() *graph {
	g := &graph{users: map[*Object][]*Value{}}
	for _, root := range in.roots() {
		g.addValue(root)
	}
	for _, global := range in.Globals {
		g.addObject(global.Home)
	}
	// Breadth first, so that a long list does not make a deep recursion.
	for done := 0; done != len(g.objects); done++ {
		g.addValues(g.objects[done].Keys)
		g.addValues(g.objects[done].Items)
	}
	return g
}

func (g *graph) addValues(values []Value) {
	for i := range values {
		g.addValue(&values[i])
	}
}

func (g *graph) addValue(v *Value) {
	if isAggregate(v.Type) {
		g.addValues(v.Items)
		return
	}
	g.slots = append(g.slots, v)
	if v.Object != nil && !v.Object.isConstant() {
		g.addObject(v.Object)
		g.users[v.Object] = append(g.users[v.Object], v)
	}
}

func (g *graph) addObject(o *Object) {
	if _, seen := g.users[o]; !seen {
		g.users[o] = nil
		g.objects = append(g.objects, o)
	}
}

// Objects lists the objects that in reaches, except for the program's constants.
func (in Input) Objects() []*Object { return in.graph().objects }

// Numbered gives an ID to each object of in that has an identity, and returns in. An input that is built by hand needs this before use.
func (in Input) Numbered() Input {
	id := 0
	for _, o := range in.Objects() {
		o.ID, o.Interned = 0, o.Interned && (o.Kind != Boxed || isCached(o.Items[0]))
		if o.Kind != Enum && !o.Interned && (o.Kind != Boxed || o.Type.IsJava()) {
			id++
			o.ID = id
		}
	}
	return in
}

// cloner copies values, keeping what they share.
type cloner map[*Object]*Object

func (in Input) clone() Input {
	c := cloner{}
	out := Input{Args: c.values(in.Args), Globals: slices.Clone(in.Globals), Script: slices.Clone(in.Script)}
	for i, global := range in.Globals {
		out.Globals[i].Home = c.object(global.Home)
	}
	for i, script := range in.Script {
		out.Script[i].Replies = make([]Reply, len(script.Replies))
		for j, reply := range script.Replies {
			out.Script[i].Replies[j] = Reply{Results: c.values(reply.Results), Writes: slices.Clone(reply.Writes), Panics: reply.Panics}
		}
	}
	return out
}

func (c cloner) values(values []Value) []Value {
	copies := slices.Clone(values)
	for i, v := range values {
		if v.Items != nil || v.Object != nil {
			copies[i] = c.value(v)
		}
	}
	return copies
}

func (c cloner) value(v Value) Value {
	v.Items, v.Object, v.Path = c.values(v.Items), c.object(v.Object), slices.Clone(v.Path)
	return v
}

func (c cloner) object(o *Object) *Object {
	if o == nil || o.isConstant() {
		return o
	}
	if c[o] == nil {
		twin := *o
		c[o] = &twin
		twin.Items, twin.Keys, twin.Chars = c.values(o.Items), c.values(o.Keys), slices.Clone(o.Chars)
	}
	return c[o]
}

// shallowCopy is v with aggregates of its own, referring to the same objects.
func shallowCopy(v Value) Value {
	v.Items, v.Path = slices.Clone(v.Items), slices.Clone(v.Path)
	for i, item := range v.Items {
		v.Items[i] = shallowCopy(item)
	}
	return v
}

// dropRepeatedKeys makes every map of in a map again, after its keys were changed.
func (in Input) dropRepeatedKeys() {
	for _, o := range in.Objects() {
		seen := map[string]bool{}
		for i := 0; i < len(o.Keys); {
			key := fingerprint(o.Keys[i])
			if seen[key] || !hashable(o.Keys[i]) {
				o.Keys, o.Items = slices.Delete(o.Keys, i, i+1), slices.Delete(o.Items, i, i+1)
				continue
			}
			seen[key] = true
			i++
		}
	}
}

// cutBoxCycles empties each interface that an edit has made a part of its own content, which no Go value can be.
func (g *graph) cutBoxCycles() {
	open := map[*Object]bool{} // false once it is done
	var visit func(v *Value)
	visit = func(v *Value) {
		for i := range v.Items {
			visit(&v.Items[i])
		}
		box := v.Object
		if box == nil || !isGoBox(box) || box.isConstant() {
			return
		}
		if isOpen, seen := open[box]; isOpen {
			v.Object = nil
		} else if !seen {
			open[box] = true
			visit(&box.Items[0])
			open[box] = false
		}
	}
	for _, slot := range g.slots {
		visit(slot)
	}
}

// finished makes an input that was just built or edited fit for use.
func (in Input) finished() Input {
	g := in.graph()
	g.cutBoxCycles()
	in.repairLibraryValues(g)
	in.Numbered().dropRepeatedKeys()
	return in
}

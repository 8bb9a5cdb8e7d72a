package value

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// resizable reports whether o's number of items can change, with its users following.
func (g *graph) resizable(o *Object) bool {
	if o.Kind != Cells {
		return o.Kind == Map || o.Kind == Array
	}
	users := g.users[o]
	return o.Name == "" && !slices.ContainsFunc(users, func(v *Value) bool { return v.Type.Elem.Kind == ir.ArrayType && len(v.Path) == 1 })
}

// spans reports whether v is a slice of its object's own items, rather than a reference into one of them.
func spans(v *Value) bool { return v.Type.Kind == ir.SliceType && len(v.Path) == 1 }

// remove takes the items from lo up to hi out of a resizable object, unless something points into them. It spoils the graph.
func (g *graph) remove(o *Object, lo, hi int) bool {
	inside := func(v *Value) bool { return o.Kind == Cells && !spans(v) && v.Path[0] >= lo && v.Path[0] < hi }
	if slices.ContainsFunc(g.users[o], inside) {
		return false
	}
	g.follow(o, func(i int) int { return i - max(0, min(i, hi)-lo) }, func(i int) int { return i - max(0, min(i, hi)-lo) })
	if o.Items = slices.Delete(o.Items, lo, hi); o.Kind == Map {
		o.Keys = slices.Delete(o.Keys, lo, hi)
	}
	return true
}

// insert puts items into a resizable sequence. It spoils the graph.
func (g *graph) insert(o *Object, at int, items []Value) {
	moved := func(i int) int {
		if i >= at {
			return i + len(items)
		}
		return i
	}
	g.follow(o, func(i int) int { return moved(i-1) + 1 }, moved)
	o.Items = slices.Insert(o.Items, at, items...)
}

// follow updates the users of o, given where the start of a slice moves to, and where any other index does.
func (g *graph) follow(o *Object, start, other func(int) int) {
	if o.Kind != Cells {
		return
	}
	for _, v := range g.users[o] {
		from, move := v.Path[0], other
		if spans(v) {
			move = start
			v.Len, v.Cap = other(from+v.Len)-start(from), other(from+v.Cap)-start(from)
		}
		v.Path = append([]int{move(from)}, v.Path[1:]...)
	}
}

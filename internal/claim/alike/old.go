package alike

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// isOld holds when the reference v leads straight to nothing that a run allocated.
func (d *deep) isOld(v Typed, at path) *ir.Term {
	if !d.allocates {
		return ir.True
	}
	ref := v.Leaves[0]
	facts := []*ir.Term{ir.Or(ir.Truth(!d.mayAllocate(v.Type)), ir.Not(ir.IsFresh(ref)))}
	if kind := v.Type.Kind; kind != ir.PointerType && kind != ir.SliceType && kind != ir.MapType && kind != ir.JavaArrayType {
		for _, ctor := range d.made {
			if ctor.Kind == ir.Box && slices.ContainsFunc(ctor.Fields, memory.HoldsRefs) {
				facts = append(facts, ir.Not(ir.Is(ctor, ref)))
			}
		}
	}
	cases := []*ir.Term{ir.And(facts...)}
	if cases[0] == ir.True {
		return ir.True
	}
	for _, original := range d.originalsAt(at.key)[v.Type.ID] {
		// What the code cannot have read is of no use, and would bring more regions into every outside call.
		if !slices.ContainsFunc(ir.Subterms(original), func(t *ir.Term) bool { return t.Op == ir.OpRead && !related(d.used, t.Region) }) {
			cases = append(cases, ir.Eq(ref, original))
		}
	}
	return ir.Or(cases...)
}

// related reports whether regions has one that may hold the same variables as r.
func related(regions map[*ir.Region]bool, r *ir.Region) bool {
	for other := range regions {
		if other == r || r.Family != "" && other.Family == r.Family && (r.Wild || other.Wild) {
			return true
		}
	}
	return false
}

// mayBeOwn reports whether a t may lead to an object that the runs make or to a constant. Only those are compared by content.
func (c *Claims) mayBeOwn(t *ir.Type) bool {
	var regions []*ir.Region
	switch t.Kind {
	case ir.PointerType, ir.SliceType:
		regions = memory.Deref([]*ir.Term{ir.Nil, zero}, t.Elem).Regions()
	case ir.MapType:
		regions = memory.MapOf(t, ir.Nil).Regions()
	default:
		return true
	}
	fixed := map[*ir.Region]bool{}
	for _, entry := range c.program.Fixed {
		fixed[entry.Region] = true
	}
	return c.mayAllocate(t) || slices.ContainsFunc(regions, func(r *ir.Region) bool { return related(fixed, r) })
}

// structAllocation begins the name of the constructor of every allocation of structs.
var structAllocation = strings.TrimSuffix(memory.ObjectCtor(&ir.Type{Kind: ir.StructType}).Name, "}")

// mayAllocate reports whether the runs make any object that a well-typed t could refer to, or into.
func (c *Claims) mayAllocate(t *ir.Type) bool {
	switch t.Kind {
	case ir.PointerType, ir.SliceType:
		// An allocation of the struct around it would have cleared the regions of all its parts.
		within := !slices.ContainsFunc(memory.Deref([]*ir.Term{ir.Nil, zero}, t.Elem).Regions(), func(r *ir.Region) bool { return !related(c.stored, r) })
		own := memory.ObjectCtor(t.Elem)
		return slices.ContainsFunc(c.made, func(ctor *ir.Ctor) bool {
			return ctor == own || within && strings.HasPrefix(ctor.Name, structAllocation) ||
				t.Elem.Kind == ir.ScalarType && ctor == memory.ClassCtor(&ir.Type{Kind: ir.JavaArrayType, Elem: t.Elem}) // in a port
		})
	case ir.MapType:
		return slices.Contains(c.made, memory.MapCtor(t))
	case ir.InterfaceType, ir.FuncType: // these are boxes, which have no identity
		return false
	default:
		return true
	}
}

// originals are references that the inputs led to before the runs, by the ID of their type.
// None can be to a new object, which the solver does not know of the initial memory.
type originals map[string][]*ir.Term

const mostOriginals = 8 // of one type

// originalsAt looks into slices and maps at key, which is where a copy of one would have the same reference.
func (d *deep) originalsAt(key Typed) originals {
	var skolem *ir.Term
	if len(key.Leaves) > 0 {
		skolem = key.Leaves[0]
	}
	if d.originals[skolem] == nil {
		c := collector{originals: originals{}, memory: memory.NewMemory(d.initial), key: key}
		for _, in := range d.inputs {
			c.collect(in, root)
		}
		d.originals[skolem] = c.originals
	}
	return d.originals[skolem]
}

type collector struct {
	originals
	memory   *memory.Memory
	key      Typed
	followed int
}

func (c *collector) collect(v Typed, at path) {
	memory.EachPart(v.Type, v.Leaves, func(t *ir.Type, leaves []*ir.Term) {
		if !refers(t) || len(c.originals[t.ID]) == mostOriginals {
			return
		}
		c.originals[t.ID] = append(c.originals[t.ID], leaves[0])
		if c.followed++; at.mayFollow(t) && c.followed < mostFollowed {
			for _, held := range c.heldBy(Typed{t, leaves}) {
				c.collect(held, path{followed: append(slices.Clip(at.followed), t)})
			}
		}
	})
}

// heldBy lists what a reference leads to.
func (c *collector) heldBy(v Typed) (held []Typed) {
	switch t, isIndex := v.Type, c.key.Type == indexType; {
	case t.Kind == ir.PointerType:
		return []Typed{{t.Elem, c.memory.Load(memory.Deref(v.Leaves, t.Elem))}}
	case t.Kind == ir.SliceType && isIndex:
		return []Typed{{t.Elem, c.memory.Load(memory.SliceOf(t.Elem, v.Leaves).Element(c.key.Leaves[0]))}}
	case t.Kind == ir.JavaArrayType && isIndex:
		return []Typed{{t.Elem, c.memory.Load(memory.ArraySlice(t, v.Leaves[0]).Element(c.key.Leaves[0]))}}
	case t.Kind == ir.MapType && c.key.Type != nil && c.key.Type.ID == t.Key.ID && sameLayout(c.key.Type, t.Key) && memory.Keyable(t) == nil:
		entry, _ := c.memory.Lookup(memory.MapOf(t, v.Leaves[0]), c.key.Leaves)
		return []Typed{{t.Elem, entry}}
	case t.Kind == ir.JavaObjectType && t.Java == ir.JavaClass:
		for _, f := range t.Fields {
			held = append(held, Typed{f.Type, []*ir.Term{c.memory.GetField(v.Leaves[0], f)}})
		}
	}
	return held
}

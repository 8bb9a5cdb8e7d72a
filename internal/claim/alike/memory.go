package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// oldUntouched holds when the objects that existed before are the same in both
// states, and lead to no new ones, whose addresses would mean different things in the two.
func (c *Claims) oldUntouched(a, b *ir.Term) *ir.Term {
	if !c.allocates {
		return c.sameMemory(a, b)
	}
	var facts []*ir.Term
	if c.leaks {
		before := ir.Read(ir.World, c.initial)
		facts = append(facts, ir.Eq(ir.Read(ir.World, a), before), ir.Eq(ir.Read(ir.World, b), before))
	}
	for _, region := range c.written {
		old, content := func(state *ir.Term) *ir.Term { return ir.Read(region, state) }, region.Sort
		if content.Key == ir.Ref {
			old, content = func(state *ir.Term) *ir.Term { return ir.OldPart(ir.Read(region, state)) }, content.Elem
		}
		if memory.HoldsRefs(content) {
			facts = append(facts, ir.Eq(old(a), old(c.initial)), ir.Eq(old(b), old(c.initial)))
		} else {
			facts = append(facts, ir.Eq(old(a), old(b)))
		}
	}
	return ir.And(facts...)
}

// oldMemory holds when the objects that existed before are alike in the two
// states. New objects may hang from the variables that the inputs point to, from
// their maps and from globals: those are compared deeply, and then put back as they were.
func (d *deep) oldMemory() *ir.Term {
	if !d.allocates {
		return d.oldUntouched(d.a, d.b)
	}
	a, b := memory.NewMemory(d.a), memory.NewMemory(d.b)
	var facts []*ir.Term
	for _, v := range d.variables() {
		before, inA, inB := v.load(memory.NewMemory(d.initial)), v.load(memory.NewMemory(d.a)), v.load(memory.NewMemory(d.b))
		facts = append(facts, ir.Or(ir.And(sameLeaves(inA, before), sameLeaves(inB, before)), d.value(inA, inB, root)))
		v.store(a, before.Leaves)
		v.store(b, before.Leaves)
	}
	for _, m := range d.oldMaps() {
		unchanged := ir.True
		for _, region := range m.Values {
			content := func(state *ir.Term) *ir.Term { return ir.Select(ir.Read(region, state), m.Ref) }
			unchanged = ir.And(unchanged, ir.Eq(content(d.a), content(d.initial)), ir.Eq(content(d.b), content(d.initial)))
			for _, side := range []*memory.Memory{a, b} {
				side.State = ir.Write(region, side.State, ir.Store(ir.Read(region, side.State), m.Ref, content(d.initial)))
			}
		}
		facts = append(facts, ir.Or(unchanged, d.maps(m, m, root)))
	}
	return ir.And(append(facts, d.oldUntouched(a.State, b.State))...)
}

// oldMaps lists the maps that may be given references to new objects, and are inputs or fields of what those point to.
func (c *Claims) oldMaps() []memory.Map {
	var found []memory.Map
	add := func(t *ir.Type, leaves []*ir.Term) {
		if t.Kind != ir.MapType || refers(t.Key) || !refers(t.Elem) || memory.Keyable(t) != nil {
			return
		}
		if m := memory.MapOf(t, leaves[0]); c.stored[m.Values[0]] && c.mayAllocate(t.Elem) {
			found = append(found, m)
		}
	}
	for _, in := range c.inputs {
		if in.Type.Kind == ir.PointerType {
			in = Typed{in.Type.Elem, memory.NewMemory(c.initial).Load(memory.Deref(in.Leaves, in.Type.Elem))}
		}
		memory.EachPart(in.Type, in.Leaves, add)
	}
	return found
}

// variable is a Go variable or a JVM field.
type variable struct {
	load  func(*memory.Memory) Typed
	store func(*memory.Memory, []*ir.Term)
}

// variables lists those that hold references, may be written, and are one step from the inputs or are global.
func (c *Claims) variables() []variable {
	var variables []variable
	for _, in := range c.inputs {
		switch in.Type.Kind {
		case ir.PointerType:
			variables = append(variables, c.within(memory.Deref(in.Leaves, in.Type.Elem))...)
		case ir.JavaObjectType:
			variables = append(variables, c.fields(in)...)
		default:
		}
	}
	for _, global := range c.program.Globals {
		if place := memory.Global(global.Name, global.Type); slices.Contains(c.made, place.Base.Ctor) {
			variables = append(variables, c.within(place)...)
		}
	}
	return variables
}

func (c *Claims) within(p memory.Place) []variable {
	if p.Type.Kind == ir.StructType {
		var variables []variable
		for i := range p.Type.Fields {
			variables = append(variables, c.within(p.Field(i))...)
		}
		return variables
	}
	if p.Type.Kind == ir.ArrayType || !refers(p.Type) || !c.writes(p.Regions()[0]) {
		return nil
	}
	return []variable{{
		load:  func(m *memory.Memory) Typed { return Typed{p.Type, m.Load(p)} },
		store: func(m *memory.Memory, v []*ir.Term) { m.Store(p, v) },
	}}
}

func (c *Claims) fields(object Typed) []variable {
	var variables []variable
	for _, f := range object.Type.Fields {
		if ref := object.Leaves[0]; refers(f.Type) && c.writes(memory.FieldRegion(f)) {
			variables = append(variables, variable{
				load:  func(m *memory.Memory) Typed { return Typed{f.Type, []*ir.Term{m.GetField(ref, f)}} },
				store: func(m *memory.Memory, v []*ir.Term) { m.PutField(ref, f, v[0]) },
			})
		}
	}
	return variables
}

func (c *Claims) writes(region *ir.Region) bool {
	return slices.ContainsFunc(c.written, func(w *ir.Region) bool { return w == region || w.Wild && w.Family == region.Family })
}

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
// states. New objects may hang from the variables that the inputs point to and
// from globals: those are compared deeply, and then put back as they were.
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
	return ir.And(append(facts, d.oldUntouched(a.State, b.State))...)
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

package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// New objects are compared by content, since their addresses mean nothing. But once one hangs from the caller's memory,
// it matters what else refers to it: a later write through one reference shows through the other.

// A visit is a new, mutable object of each side that the comparison took to match.
type visit struct {
	when  *ir.Term  // they are reached
	parts []address // the object's own, and then those of its fields
	each  bool      // it stands for many, by a skolem
}

// An address is where one variable is on each side.
type address struct {
	shape string // only variables of one shape can be the same one
	a, b  memory.Place
}

// enter notes a visit, unless it is within an error, and gives the way to what the objects hold.
func (d *deep) enter(at path, parts ...address) path {
	at = at.given(ir.Not(ir.IsOld(parts[0].a.Base)))
	if d.sharing && !at.inError && at.when != ir.False {
		d.visits = append(d.visits, visit{at.when, parts, at.key.Type != nil})
	}
	return at
}

// wholeAt is the address of objects that nothing points into.
func wholeAt(shape string, x, y *ir.Term) address {
	zero := ir.Zero(ir.I64)
	return address{shape, memory.Place{Base: x, Index: zero}, memory.Place{Base: y, Index: zero}}
}

// partsAt lists the addresses of two variables, and of their fields at any depth.
func partsAt(p, q memory.Place) []address {
	if p.Type.Kind == ir.ArrayType && q.Type.Kind == ir.ArrayType {
		return partsAt(p.Element(ir.Zero(ir.I64)), q.Element(ir.Zero(ir.I64)))
	}
	parts := []address{{memory.Shape(p.Type), p, q}}
	for i, f := range p.Type.Fields {
		if j := fieldNamed(q.Type, f.Name); p.Type.Kind == ir.StructType && j >= 0 {
			parts = append(parts, partsAt(p.Field(i), q.Field(j))...)
		}
	}
	return parts
}

// keptAndReturned holds when the old memory and the results are alike, and new objects that the
// old memory leads to are shared, within it and with the results, in the same way on both sides.
func (d *deep) keptAndReturned(a, b []Typed) *ir.Term {
	facts := []*ir.Term{d.oldMemory()}
	kept := len(d.visits)
	facts = append(facts, d.all(a, b))
	// Two elements of one slice or map may share too, and naming both takes a second set of skolems.
	if slices.ContainsFunc(d.visits[:kept], func(v visit) bool { return v.each }) {
		d.followed = 0
		d.oldMemory()
	}
	for i, u := range d.visits[:kept] {
		for _, v := range d.visits[i+1:] {
			facts = append(facts, ir.Implies(ir.And(u.when, v.when), ir.And(placedAlike(u.parts[0], v.parts), placedAlike(v.parts[0], u.parts[1:]))))
		}
	}
	return ir.And(facts...)
}

// placedAlike holds when whole is in the same allocation as any of parts on both sides or on neither, and at the same distance.
func placedAlike(whole address, parts []address) *ir.Term {
	var facts []*ir.Term
	for _, part := range parts {
		if part.shape == whole.shape {
			together := ir.Eq(whole.a.Base, part.a.Base)
			facts = append(facts, ir.Eq(together, ir.Eq(whole.b.Base, part.b.Base)),
				ir.Implies(together, ir.Eq(ir.Minus(whole.a.Index, part.a.Index), ir.Minus(whole.b.Index, part.b.Index))))
		}
	}
	return ir.And(facts...)
}

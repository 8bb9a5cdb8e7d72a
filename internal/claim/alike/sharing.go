package alike

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An object that existed before the call must be the same one on both sides. New objects are compared by content, since
// their addresses mean nothing. But it matters what else refers to one: a later write through one reference shows through the other.

// seesIdentity reports whether it counts which objects a path leads to.
func (d *deep) seesIdentity(at path) bool {
	if at.errors > 0 {
		return !d.byValue && !d.Ignore.Has(difference.ErrorIdentity)
	}
	return !d.byValue && !d.Ignore.Has(difference.Sharing)
}

// unshared holds when neither reference is to the caller's memory, or that does not matter. A constant table is no more than its content.
func (d *deep) unshared(x, y *ir.Term, at path) *ir.Term {
	return ir.Or(ir.Truth(!d.seesIdentity(at)), ir.And(ir.Not(ir.IsOld(x)), ir.Not(ir.IsOld(y))))
}

// neitherExisted holds when both references are to new objects or to the two versions of one constant, or that does not matter.
func (d *deep) neitherExisted(x, y *ir.Term, at path) *ir.Term {
	cases := []*ir.Term{ir.Truth(!d.seesIdentity(at)), ir.And(ir.IsFresh(x), ir.IsFresh(y))}
	for _, versions := range d.constants {
		if len(versions) > 1 {
			cases = append(cases, ir.And(isAnyOf(versions, x), isAnyOf(versions, y)))
		}
	}
	return ir.Or(cases...)
}

func isAnyOf(ctors []*ir.Ctor, x *ir.Term) *ir.Term {
	var cases []*ir.Term
	for _, ctor := range ctors {
		cases = append(cases, ir.Is(ctor, x))
	}
	return ir.Or(cases...)
}

// A visit is a new, mutable object of each side that the comparison took to match.
type visit struct {
	when  *ir.Term  // they are reached
	parts []address // the object's own, and then those of its fields
	each  bool      // it stands for many, by a skolem
}

// An address is where some cells are on each side.
type address struct {
	shape string // only cells of one shape can be the same ones
	a, b  extent
}

// An extent is the cells that a reference leads to. Appending to a slice writes to those between its length and its capacity.
type extent struct{ base, start, length, capacity *ir.Term }

var (
	zero = ir.Zero(ir.I64)
	one  = ir.Int(ir.I64, 1)
)

// enter notes a visit, and gives the way to what the objects hold.
func (d *deep) enter(at path, parts ...address) path {
	if !d.seesIdentity(at) {
		return at
	}
	at = at.given(ir.Not(ir.And(ir.IsOld(parts[0].a.base), ir.IsOld(parts[0].b.base))))
	if at.when != ir.False {
		d.visits = append(d.visits, visit{at.when, parts, at.key.Type != nil})
	}
	return at
}

// wholeAt is the address of objects that nothing points into.
func wholeAt(shape string, x, y *ir.Term) address {
	return address{shape, extent{x, zero, one, one}, extent{y, zero, one, one}}
}

// partsAt lists the addresses of two variables, and of their fields at any depth.
func partsAt(p, q memory.Place) []address {
	return partsOf(p, q, extent{length: one, capacity: one}, extent{length: one, capacity: one})
}

// elementsAt is like partsAt, for all the elements of two slices.
func elementsAt(s, t memory.Slice) []address {
	return partsOf(s.Element(zero), t.Element(zero), extent{length: s.Len, capacity: s.Cap}, extent{length: t.Len, capacity: t.Cap})
}

// partsOf is given how many variables there are from p and q on.
func partsOf(p, q memory.Place, a, b extent) []address {
	for p.Type.Kind == ir.ArrayType && q.Type.Kind == ir.ArrayType {
		p, q, a, b = p.Element(zero), q.Element(zero), a.times(p.Type.Len), b.times(q.Type.Len)
	}
	a.base, a.start, b.base, b.start = p.Base, p.Index, q.Base, q.Index
	parts := []address{{shapeOf(p.Type), a, b}}
	for i, f := range p.Type.Fields {
		if j := fieldNamed(q.Type, f.Name); p.Type.Kind == ir.StructType && j >= 0 {
			parts = append(parts, partsOf(p.Field(i), q.Field(j), a, b)...)
		}
	}
	return parts
}

func (e extent) times(n int64) extent {
	return extent{length: ir.Mul(e.length, ir.Int(ir.I64, n)), capacity: ir.Mul(e.capacity, ir.Int(ir.I64, n))}
}

// shapeOf tells structs apart by the names of their fields, which no conversion changes.
func shapeOf(t *ir.Type) string {
	if t.Kind != ir.StructType {
		return memory.Shape(t)
	}
	var names []string
	for _, f := range t.Fields {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return "{" + strings.Join(names, ",") + "}"
}

// visiting gives what compare claims, and the visits that it makes. Two elements of one slice or map
// may share too, and naming both takes a second set of skolems: so those visits come twice.
func (d *deep) visiting(compare func() *ir.Term) (*ir.Term, []visit) {
	d.visits, d.followed = nil, 0
	claim := compare()
	first := d.visits
	if slices.ContainsFunc(first, func(v visit) bool { return v.each }) {
		d.visits, d.followed = nil, 0
		compare()
		first = append(first, slices.DeleteFunc(d.visits, func(v visit) bool { return !v.each })...)
	}
	return claim, first
}

// sharedAlike holds when each of visits meets the others, and those in earlier, in the same way on both sides.
func sharedAlike(visits, earlier []visit) *ir.Term {
	var facts []*ir.Term
	for i, u := range visits {
		for _, v := range slices.Concat(earlier, visits[:i]) {
			facts = append(facts, ir.Implies(ir.And(u.when, v.when), ir.And(placedAlike(u.parts[0], v.parts), placedAlike(v.parts[0], u.parts[1:]))))
		}
	}
	return ir.And(facts...)
}

// placedAlike holds when whole meets any of parts on both sides or on neither, and then at the same distance and as far.
func placedAlike(whole address, parts []address) *ir.Term {
	var facts []*ir.Term
	for _, part := range parts {
		if part.shape == whole.shape {
			meet := whole.a.meets(part.a)
			facts = append(facts, ir.Eq(meet, whole.b.meets(part.b)), ir.Implies(meet, ir.And(
				ir.Eq(whole.a.distance(part.a), whole.b.distance(part.b)),
				ir.Eq(whole.a.reach(part.a), whole.b.reach(part.b)), ir.Eq(part.a.reach(whole.a), part.b.reach(whole.b)))))
		}
	}
	return ir.And(facts...)
}

func (e extent) distance(to extent) *ir.Term { return ir.Minus(to.start, e.start) }

func (e extent) meets(other extent) *ir.Term {
	if e.capacity == one && other.capacity == one {
		return ir.And(ir.Eq(e.base, other.base), ir.Eq(e.start, other.start))
	}
	return ir.And(ir.Eq(e.base, other.base), ir.Lt(zero, e.capacity), ir.Lt(zero, other.capacity),
		ir.Lt(e.distance(other), e.capacity), ir.Lt(other.distance(e), other.capacity))
}

// reach is how far from its start e can be written, up to the end of other's length.
func (e extent) reach(other extent) *ir.Term {
	end := ir.Add(e.distance(other), other.length)
	return ir.Ite(ir.Lt(end, e.capacity), end, e.capacity)
}

package value

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Besides content, a caller sees which object a reference leads to. One that existed before the call must be the
// same on both sides. New ones must be shared in the same way, since a write through one reference shows through another.

// seesIdentity reports whether it counts which objects p refers to.
func (c *comparer) seesIdentity(p pair) bool {
	if p.inError {
		return !c.byValue && !c.ignore.Has(difference.ErrorIdentity)
	}
	return !c.byValue && !c.ignore.Has(difference.Sharing)
}

// identities compares two references that are not nil.
func (c *comparer) identities(p pair) {
	x, y := constantAddress(p.a), constantAddress(p.b)
	switch {
	case !shareAlike(p.a, p.b):
		c.differ(p, true)
	case x != nil || y != nil:
		c.constants(p, x, y)
	case isNew(p.a) && isNew(p.b) && !c.overlapAlike(extentOf(p.a), extentOf(p.b)):
		c.differ(p, true)
	}
}

// shares reports whether v refers to an object of the input that can be told from a copy.
func shares(v Value) bool { return v.Object.ID != 0 && hasIdentity(v) }

func isNew(v Value) bool { return v.Object.ID == 0 && !v.Object.isConstant() && isMutable(v) }

func hasIdentity(v Value) bool {
	o := v.Object
	return isMutable(v) || o.Kind == Instance && !memory.IsValueClass(o.Type) || o.Kind == Opaque && v.address != nil
}

func isMutable(v Value) bool {
	switch o := v.Object; {
	case v.Type.Kind == ir.PointerType:
		return hasContent(v.Type.Elem)
	case v.Type.Kind == ir.SliceType:
		return extentOf(v).capacity > 0 && hasContent(v.Type.Elem)
	case o.Kind == Array:
		return len(o.Items) > 0
	default:
		return o.Kind == Map || o.Kind == Instance && !o.Type.Immutable()
	}
}

func hasContent(t *ir.Type) bool {
	if t.Kind == ir.StructType {
		return slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return hasContent(f.Type) })
	}
	return t.Kind != ir.ArrayType || t.Len > 0 && hasContent(t.Elem)
}

func shareAlike(a, b Value) bool {
	if !shares(a) || !shares(b) {
		return shares(a) == shares(b)
	}
	if a.Type.IsJava() != b.Type.IsJava() {
		// The lengths are known to be equal, so the slice is all of the array.
		return a.Object.ID == b.Object.ID
	}
	return a.Object.ID == b.Object.ID && slices.Equal(a.Path, b.Path) && a.Cap == b.Cap
}

// constantAddress is where v leads if that is an object of the program's own, such as a sentinel error, and otherwise nil.
// A Go slice or map that nothing changes is no more than its content.
func constantAddress(v Value) *address {
	switch {
	case v.Object.ID != 0 || v.Type.Kind == ir.SliceType || v.Type.Kind == ir.MapType || !hasIdentity(v):
	case v.address != nil && v.address.base.Origin() != ir.OriginFresh:
		return v.address
	case v.address == nil && v.Object.isConstant():
		return &address{base: v.Object.Ref}
	}
	return nil
}

// constants notes a difference in identity, which is reported only if there is none in content.
func (c *comparer) constants(p pair, x, y *address) {
	var doubt string
	if x != nil && y != nil {
		a, b := x.base.Node().Ctor, y.base.Node().Ctor
		bothStatic := a.Kind == ir.Static && b.Kind == ir.Static
		switch {
		case x.at == y.at && (x.base.Equal(y.base) || bothStatic && memory.ConstantName(a) == memory.ConstantName(b)):
			return
		case bothStatic && (memory.ConstantName(a) != a.Name || memory.ConstantName(b) != b.Name):
			doubt = fmt.Sprintf("whether %s is %s under another name", memory.ConstantName(a), memory.ConstantName(b))
		}
	}
	if c.inIdentity == nil || c.inIdentity.Guess != "" {
		c.inIdentity = c.difference(p, true)
		c.inIdentity.Identity, c.inIdentity.Guess = true, doubt
	}
}

// An extent is the cells that a reference to a new object leads to.
type extent struct {
	in                      allocation
	start, length, capacity int64
}

// An allocation is known by its address in the interpreter, or else by the object and the way into it.
type allocation struct {
	hash   uint64
	object *Object
	path   string
}

func extentOf(v Value) extent {
	e := extent{in: allocation{object: v.Object}, length: 1, capacity: 1}
	switch {
	case v.Type.Kind == ir.PointerType:
		e.length, e.capacity = memory.Width(v.Type.Elem), memory.Width(v.Type.Elem)
	case v.Type.Kind == ir.SliceType:
		e.length, e.capacity = int64(v.Len)*memory.Width(v.Type.Elem), int64(v.Cap)*memory.Width(v.Type.Elem)
	case v.Object.Kind == Array:
		e.length, e.capacity = int64(len(v.Object.Items)), int64(len(v.Object.Items))
	}
	if v.address != nil {
		e.in, e.start, e.capacity = allocation{hash: v.address.base.Hash()}, v.address.at, cmp.Or(v.address.capacity, e.capacity)
	} else if last := len(v.Path) - 1; last >= 0 {
		if e.start = int64(v.Path[last]); last > 0 {
			e.in.path = fmt.Sprint(v.Path[:last])
		}
	}
	return e
}

// An overlap is how two extents lie, if their capacities meet: how far apart they start, and how far into the other's length each can reach.
type overlap struct {
	meet                  bool
	distance, forth, back int64
}

func overlapOf(u, v extent) overlap {
	distance := v.start - u.start
	if u.in != v.in || distance >= u.capacity || -distance >= v.capacity {
		return overlap{}
	}
	return overlap{true, distance, min(u.capacity, distance+v.length), min(v.capacity, u.length-distance)}
}

// overlapAlike notes that a and b stand for each other, and reports whether they meet the earlier pairs in the same way.
func (c *comparer) overlapAlike(a, b extent) bool {
	const mostCompared = 64 // the rows of one large grid would otherwise take quadratic time
	both, alike := [2]extent{a, b}, true
	for side, own := range both {
		earlier := c.extents[side][own.in]
		for _, other := range earlier[max(0, len(earlier)-mostCompared):] {
			alike = alike && overlapOf(other[0], a) == overlapOf(other[1], b)
		}
		c.extents[side][own.in] = append(earlier, both)
	}
	return alike
}

package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

func (c *comparer) references(p pair) {
	a, b := p.a.Object, p.b.Object
	if a == nil || b == nil {
		if a != b {
			c.differ(p, false)
		}
		return
	}
	key := pairKey{a, b, [2]*Value{start(p.a), start(p.b)}, p.a.Type.ID, [2]int{p.a.Len, p.b.Len}, p.doubt != ""}
	if !c.assumed[key] {
		c.assumed[key] = true
		c.contents(p)
	}
	if c.sharing && p.doubt == "" && (!shareAlike(p.a, p.b) || !c.pairUp(p.a, p.b) && c.aspect == InMemory) {
		c.differ(p, true)
	}
}

// An identity tells one new, mutable variable from another.
type identity struct {
	object *Object
	start  *Value
}

// pairUp notes that a and b stand for each other, if both are new and mutable. It reports false if either
// already stands for something else. That is a difference once the caller's memory leads to them.
func (c *comparer) pairUp(a, b Value) bool {
	isNew := func(v Value) bool {
		return v.Object.ID == 0 && !v.Object.isConstant() && isMutable(v) && (v.Type.Kind != ir.SliceType || v.Len > 0)
	}
	if !isNew(a) || !isNew(b) {
		return true
	}
	both, consistent := [2]identity{{a.Object, start(a)}, {b.Object, start(b)}}, true
	for side, own := range both {
		if partner, known := c.partners[side][own]; known {
			consistent = consistent && partner == both[1-side]
		} else {
			c.partners[side][own] = both[1-side]
		}
	}
	return consistent
}

// start identifies the first cell that a pointer or slice refers to.
func start(v Value) *Value {
	if len(v.Path) == 0 || len(v.siblings()) == 0 {
		return nil
	}
	return &v.siblings()[0]
}

// shares reports whether v refers to memory of the input that can be changed through it.
func shares(v Value) bool { return v.Object.ID != 0 && isMutable(v) }

func isMutable(v Value) bool {
	switch o := v.Object; {
	case v.Type.Kind == ir.PointerType:
		return hasContent(v.Type.Elem)
	case v.Type.Kind == ir.SliceType:
		return v.Cap > 0 && hasContent(v.Type.Elem)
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

func isSequence(v Value) bool { return v.Type.Kind == ir.SliceType || v.Object.Kind == Array }

func (c *comparer) contents(p pair) {
	switch a, b := p.a.Object, p.b.Object; {
	case p.a.Type.Kind == ir.PointerType:
		where := p.where
		if kind := p.a.Type.Elem.Kind; kind != ir.StructType && kind != ir.ArrayType {
			where = &route{from: where, text: "*"}
		}
		c.compareSoon(pair{p.a.Target(), p.b.Target(), where, p.doubt})
	case isSequence(p.a) && isSequence(p.b) && (p.a.Type.Kind == ir.SliceType || p.b.Type.Kind == ir.SliceType):
		c.elements(p)
	case a.Kind == Opaque || b.Kind == Opaque:
		if !a.Ref.Equal(b.Ref) {
			p.doubt = "values of type " + p.a.Type.Name + ", which cannot be compared"
			c.differ(p, false)
		}
	case a.Kind != b.Kind, a.Kind != Map && a.Kind != Stub && a.Type.ID != b.Type.ID:
		if hidesLayout(a.Type) && hidesLayout(b.Type) {
			p.doubt = "whether a " + a.Type.ID + " passes for a " + b.Type.ID
		}
		c.differ(p, false)
	default:
		c.objects(p, a, b)
	}
}

// objects compares two objects of one kind and type.
func (c *comparer) objects(p pair, a, b *Object) {
	switch a.Kind {
	case Map:
		c.entries(p, a, b)
	case Boxed:
		c.boxes(p, a, b)
	case Array:
		c.elements(pair{whole(a), whole(b), p.where, p.doubt})
	case Instance:
		c.instances(p, a, b)
	default:
		if a.Kind == Stub && a.ID != b.ID || a.Kind == Enum && constantName(a) != constantName(b) || !slices.Equal(a.Chars, b.Chars) {
			c.differ(p, false)
		}
	}
}

func constantName(o *Object) string { return o.Type.Constants[o.Ordinal] }

func (c *comparer) boxes(p pair, a, b *Object) {
	textA, knownA := p.a.ErrorText()
	textB, knownB := p.b.ErrorText()
	switch {
	case knownA && knownB:
		if textA != textB {
			c.differ(p, false)
		}
	case a.Type.HasMethod("Error"):
		c.compareSoon(pair{a.Items[0], b.Items[0], p.where, "the text of a " + a.Type.Name})
	default:
		c.compareSoon(pair{a.Items[0], b.Items[0], p.where, p.doubt})
	}
}

func (c *comparer) entries(p pair, a, b *Object) {
	unmatched := map[string][]int{}
	for j, key := range b.Keys {
		unmatched[fingerprint(key)] = append(unmatched[fingerprint(key)], j)
	}
	entry := func(key, x, y Value) pair {
		return pair{x, y, &route{from: p.where, text: "[" + key.String() + "]"}, p.doubt}
	}
	for i, key := range a.Keys {
		id := fingerprint(key)
		matches := unmatched[id]
		if len(matches) == 0 {
			c.differ(entry(key, a.Items[i], Value{}), false)
			return
		}
		both := entry(key, a.Items[i], b.Items[matches[0]])
		if unmatched[id] = matches[1:]; key.Object != nil && key.Object.ID == 0 && key.Object.Kind == Cells {
			both.doubt = "a map whose keys are new objects"
		}
		c.compareSoon(both)
	}
	for _, key := range b.Keys {
		if left := unmatched[fingerprint(key)]; len(left) > 0 {
			c.differ(entry(key, Value{}, b.Items[left[0]]), false)
			return
		}
	}
}

// fingerprint is the same for keys that Go takes for one. An object that the run made has no identity, and stands for its content.
func fingerprint(v Value) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d %q %v", v.Bits, v.Text, v.Path)
	items := v.Items
	switch o := v.Object; {
	case o == nil:
	case o.Kind == Boxed:
		text.WriteString(o.Type.ID)
		items = o.Items
	case o.ID > 0 && o.Kind != String:
		fmt.Fprintf(&text, "#%d", o.ID)
	default:
		return v.String()
	}
	for _, item := range items {
		text.WriteString("(" + fingerprint(item) + ")")
	}
	return text.String()
}

// hashable reports whether a map can have v as a key that is found again.
func hashable(v Value) bool {
	items := v.Items
	switch kind := v.Type.Kind; {
	case kind == ir.SliceType, kind == ir.MapType, kind == ir.FuncType, kind == ir.ScalarType && v.Type.Sort.IsFloat():
		return false
	case v.Object != nil && v.Object.Kind == Boxed:
		items = v.Object.Items
	}
	return !slices.ContainsFunc(items, func(item Value) bool { return !hashable(item) })
}

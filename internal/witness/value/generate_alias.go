package value

import (
	"cmp"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// spot is a run of n cells of one type in an object: an array, or one field.
type spot struct {
	object  *Object
	path    []int // of the first
	n       int
	indexed bool // they are elements, which a slice can refer to
}

// alias draws a reference of type t into an object that exists already, if one has a place for it.
func (g *generator) alias(t *ir.Type) (Value, bool) {
	if t.Kind != ir.PointerType && t.Kind != ir.SliceType {
		return g.sameObject(t)
	}
	var spots []spot
	for _, o := range g.objects {
		if o.Kind == Cells {
			spots = g.spots(spots, spot{o, []int{0}, len(o.Items), o.Name == ""}, o.Type, t)
		}
	}
	w := width(t.Elem)
	spots = slices.DeleteFunc(spots, func(s spot) bool {
		return w == 0 || s.n < w || !s.indexed && (t.Kind == ir.SliceType || t.Elem.Kind == ir.ArrayType)
	})
	if len(spots) == 0 {
		return Value{}, false
	}
	s := pick(g, spots...)
	n, from := s.n/w, 0
	if g.odds(60) {
		from = g.upTo(pick(g, min(n-1, 1), n-1))
	}
	v := Value{Type: t, Object: s.object, Path: slices.Clone(s.path)}
	v.Path[len(v.Path)-1] += from * w
	if t.Kind == ir.SliceType {
		v.Cap = n - from
		v.Len = pick(g, v.Cap, g.upTo(v.Cap), max(v.Cap-1, 0))
	}
	return v, true
}

// spots appends the places that a reference of type want can refer to within s, whose cells are of type t.
func (g *generator) spots(found []spot, s spot, t, want *ir.Type) []spot {
	if t.ID == flat(want.Elem).ID || want.Kind == ir.PointerType && convertible(t, want.Elem) {
		return append(found, s)
	}
	if t.Kind != ir.StructType || s.n == 0 {
		return found
	}
	path := slices.Clone(s.path)
	path[len(path)-1] += g.random.IntN(s.n)
	for i, f := range t.Fields {
		field := spot{s.object, append(slices.Clip(path), i), width(f.Type), f.Type.Kind == ir.ArrayType}
		if field.indexed {
			field.path = append(field.path, 0)
		}
		if f.Name != "_" {
			found = g.spots(found, field, flat(f.Type), want)
		}
	}
	return found
}

func (g *generator) sameObject(t *ir.Type) (Value, bool) {
	var candidates []*Object
	for _, o := range g.objects {
		if o.Kind != Cells && !isGoBox(o) && (o.Type.ID == t.ID || o.Kind == Map && convertible(o.Type, t) || t.IsJava() && o.Kind != Stub && admits(t, o.Type)) {
			candidates = append(candidates, o)
		}
	}
	for _, o := range g.objects { // such as io.EOF
		if o.Name != "" && o.Type.ID == t.ID && len(o.Items) == 1 && o.Items[0].Object != nil {
			candidates = append(candidates, o.Items[0].Object)
		}
	}
	if len(candidates) == 0 {
		return Value{}, false
	}
	return Value{Type: t, Object: pick(g, candidates...)}, true
}

// isGoBox reports whether o is the content of an interface, which has the type of that content without being one.
func isGoBox(o *Object) bool { return o.Kind == Boxed && !o.Type.IsJava() }

// convertible reports whether two Go types have one underlying type, so that a pointer to one converts to a pointer to the other.
func convertible(a, b *ir.Type) bool { return cmp.Or(a.Underlying, a.ID) == cmp.Or(b.Underlying, b.ID) }

package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func (c *comparer) references(p pair) {
	a, b := p.a.Object, p.b.Object
	if (c.ignore.Has(difference.NilVsEmpty) || memory.HidesNil(p.a.Type)) && isEmpty(p.a) && isEmpty(p.b) && (!p.a.Type.IsJava() || !p.b.Type.IsJava()) {
		return
	}
	if a == nil || b == nil {
		if a != b {
			c.differ(p, false)
		}
		return
	}
	key := pairKey{a, b, [2]*Value{start(p.a), start(p.b)}, p.a.Type.ID, [2]int{p.a.Len, p.b.Len}, p.doubt != "", p.inError}
	if !c.assumed[key] {
		c.assumed[key] = true
		c.contents(p)
	}
	if p.doubt == "" && c.seesIdentity(p) {
		c.identities(p)
	}
}

// isEmpty reports whether v is a slice, a map or a JVM array with nothing in it, or a nil slice or map.
func isEmpty(v Value) bool {
	switch v.Type.Kind {
	case ir.SliceType:
		return v.Len == 0
	case ir.MapType:
		return v.Object == nil || len(v.Object.Keys) == 0
	default:
		return v.Object != nil && v.Object.Kind == Array && len(v.Object.Items) == 0
	}
}

// start identifies the first cell that a pointer or slice refers to.
func start(v Value) *Value {
	if len(v.Path) == 0 || len(v.siblings()) == 0 {
		return nil
	}
	return &v.siblings()[0]
}

func isSequence(v Value) bool { return v.Type.Kind == ir.SliceType || v.Object.Kind == Array }

func (c *comparer) contents(p pair) {
	switch a, b := p.a.Object, p.b.Object; {
	case p.a.Type.Kind == ir.PointerType:
		where := p.where
		if kind := p.a.Type.Elem.Kind; kind != ir.StructType && kind != ir.ArrayType {
			where = &route{from: where, text: "*"}
		}
		c.compareSoon(p.at(where, p.a.Target(), p.b.Target()))
	case isSequence(p.a) && isSequence(p.b) && (p.a.Type.Kind == ir.SliceType || p.b.Type.Kind == ir.SliceType):
		c.elements(p)
	case isError(p.a) && isError(p.b) && c.errors(p):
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
		c.compareSoon(p.with(a.Items[0], b.Items[0]))
	case Array:
		c.elements(p.with(whole(a), whole(b)))
	case Instance:
		c.instances(p, a, b)
	default:
		if a.Kind == Stub && a.ID != b.ID || a.Kind == Enum && constantName(a) != constantName(b) || !slices.Equal(a.Chars, b.Chars) {
			c.differ(p, false)
		}
	}
}

func constantName(o *Object) string { return o.Type.Constants[o.Ordinal] }

func isError(v Value) bool {
	return v.Type.Kind == ir.InterfaceType && (v.Type.HasMethod("Error") || v.Object.Type.HasMethod("Error"))
}

// errors compares two Go errors by their text, and by what errors.Is and errors.As can see. It reports
// false if they are not of one known type, which is a difference like any other.
func (c *comparer) errors(p pair) bool {
	a, b := p.a.Object, p.b.Object
	seesText, seesIdentity := !c.ignore.Has(difference.ErrorText), !c.ignore.Has(difference.ErrorIdentity)
	textA, knownA := p.a.ErrorText()
	textB, knownB := p.b.ErrorText()
	sameType := a.Kind == Boxed && b.Kind == Boxed && a.Type.ID == b.Type.ID
	switch {
	case !seesText && !seesIdentity:
	case seesText && knownA && knownB && textA != textB:
		c.differ(p, false)
	case knownA && knownB && (!seesIdentity || c.byValue && sameType):
	case !sameType && !seesIdentity && (a.Kind != Stub || b.Kind != Stub || a.ID != b.ID):
		p.doubt = "the text of a " + a.Type.Name
		c.differ(p, false)
	case !sameType:
		return false
	default:
		content := p.with(a.Items[0], b.Items[0])
		if content.inError = true; c.byValue || !seesIdentity {
			content.doubt = "the text of a " + a.Type.Name
		}
		c.compareSoon(content)
	}
	return true
}

func (c *comparer) entries(p pair, a, b *Object) {
	unmatched := map[string][]int{}
	for j, key := range b.Keys {
		unmatched[fingerprint(key)] = append(unmatched[fingerprint(key)], j)
	}
	entry := func(key, x, y Value) pair {
		return p.at(&route{from: p.where, text: "[" + key.String() + "]"}, x, y)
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

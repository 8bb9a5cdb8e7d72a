package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// deep compares values in the state a with values in the state b, by their types.
type deep struct {
	*Claims
	a, b *ir.Term
	// byValue is the == of a law: no identity counts, and errors go by their type and text.
	byValue bool
	// oldAlike holds when each old object is alike in the two states.
	oldAlike  *ir.Term
	followed  int
	visits    []visit
	originals map[*ir.Term]originals // by skolem
}

// Past these limits on following references, only old objects are alike.
const (
	deepest      = 4
	mostFollowed = 200
)

// A path is the way from a root to a value.
type path struct {
	followed []*ir.Type // the types of the references on it
	when     *ir.Term   // it is taken
	key      Typed      // the last index or key on it, which is a skolem; zero if there is none
	errors   int        // how many it leads into
}

var root = path{when: ir.True}

// mayFollow stops at a recursive type, which would multiply the claim to little purpose.
func (at path) mayFollow(t *ir.Type) bool {
	depth := len(at.followed)
	return depth < deepest && (t.Kind == ir.InterfaceType && depth < deepest-1 || !slices.Contains(at.followed, t))
}

func (at path) given(fact *ir.Term) path {
	at.when = ir.And(at.when, fact)
	return at
}

// toEach goes on to the element at every key for which exists holds.
func (at path) toEach(key Typed, exists *ir.Term) path {
	at.key = key
	return at.given(exists)
}

func (c *Claims) deep(a, b *ir.Term) *deep {
	return &deep{Claims: c, a: a, b: b, oldAlike: ir.True, originals: map[*ir.Term]originals{}}
}

func (d *deep) memories() (a, b *memory.Memory) { return memory.NewMemory(d.a), memory.NewMemory(d.b) }

func (d *deep) all(a, b []Typed) *ir.Term {
	facts := []*ir.Term{ir.Truth(len(a) == len(b))}
	for i := range min(len(a), len(b)) {
		facts = append(facts, d.value(a[i], b[i], root))
	}
	return ir.And(facts...)
}

func (d *deep) value(a, b Typed, at path) *ir.Term {
	a, b = asPorted(a, b), asPorted(b, a)
	switch kind := a.Type.Kind; {
	case kind != b.Type.Kind || a.Type.Len != b.Type.Len:
		return ir.False
	case !refers(a.Type) && sameLayout(a.Type, b.Type):
		return sameLeaves(a, b)
	case kind == ir.StructType:
		return d.structs(a, b, at)
	case kind == ir.ArrayType:
		return d.everyIndex(ir.Int(ir.I64, a.Type.Len), at, func(i *ir.Term, at path) *ir.Term {
			return d.value(Typed{a.Type.Elem, memory.ElementOf(a.Type, a.Leaves, i)}, Typed{b.Type.Elem, memory.ElementOf(b.Type, b.Leaves, i)}, at)
		})
	case !refers(a.Type):
		return ir.False
	}
	x, y := a.Leaves[0], b.Leaves[0]
	sameOld := ir.And(sameLeaves(a, b), d.isOld(a, at))
	cases := []*ir.Term{ir.And(ir.Eq(x, ir.Nil), ir.Eq(y, ir.Nil)), ir.And(sameOld, d.oldAlike)}
	if d.Ignore.Has(difference.NilVsEmpty) && (a.Type.Kind == ir.SliceType || a.Type.Kind == ir.MapType) || memory.HidesNil(a.Type) {
		cases = append(cases, ir.And(isEmpty(a, d.a), isEmpty(b, d.b)))
	}
	if isError(a.Type) {
		cases = append(cases, d.errorCases(x, y)...)
	}
	if d.seesIdentity(at) && !d.mayBeOwn(a.Type) && !d.mayBeOwn(b.Type) {
		return ir.Or(append(cases, bothWithoutRoom(a, b))...)
	}
	if d.followed++; at.mayFollow(a.Type) && d.followed < mostFollowed {
		present := ir.And(ir.Ne(x, ir.Nil), ir.Ne(y, ir.Nil))
		at.followed = append(slices.Clip(at.followed), a.Type)
		cases = append(cases, ir.And(present, d.contents(a, b, at.given(ir.And(present, ir.Not(sameOld))))))
	}
	return ir.Or(cases...)
}

func isEmpty(v Typed, state *ir.Term) *ir.Term {
	if v.Type.Kind == ir.SliceType {
		return ir.Eq(memory.SliceOf(v.Type.Elem, v.Leaves).Len, zero)
	}
	ref := v.Leaves[0]
	return ir.Or(ir.Eq(ref, ir.Nil), ir.Eq(ir.Select(ir.Read(memory.MapOf(v.Type, ref).Size, state), ref), zero))
}

// bothWithoutRoom holds of two slices that are not nil, but through which nothing can be read or written.
func bothWithoutRoom(a, b Typed) *ir.Term {
	if a.Type.Kind != ir.SliceType {
		return ir.False
	}
	s, t := memory.SliceOf(a.Type.Elem, a.Leaves), memory.SliceOf(b.Type.Elem, b.Leaves)
	return ir.And(ir.Ne(s.Base, ir.Nil), ir.Ne(t.Base, ir.Nil), ir.Eq(s.Cap, zero), ir.Eq(t.Cap, zero))
}

// asPorted is v as a slice, if it is a JVM array and other is a slice.
func asPorted(v, other Typed) Typed {
	if v.Type.Kind != ir.JavaArrayType || other.Type.Kind != ir.SliceType {
		return v
	}
	return Typed{&ir.Type{Kind: ir.SliceType, Elem: v.Type.Elem}, memory.ArraySlice(v.Type, v.Leaves[0]).Leaves()}
}

func (d *deep) structs(a, b Typed, at path) *ir.Term {
	facts := []*ir.Term{ir.Truth(len(a.Type.Fields) == len(b.Type.Fields))}
	for i, f := range a.Type.Fields {
		j := fieldNamed(b.Type, f.Name)
		if j < 0 {
			return ir.False
		}
		if f.Name != "_" {
			facts = append(facts, d.value(fieldOf(a, i), fieldOf(b, j), at))
		}
	}
	return ir.And(facts...)
}

func fieldNamed(t *ir.Type, name string) int {
	return slices.IndexFunc(t.Fields, func(f ir.Field) bool { return f.Name == name })
}

func fieldOf(v Typed, i int) Typed {
	return Typed{v.Type.Fields[i].Type, memory.FieldOf(v.Type, v.Leaves, i)}
}

var indexType = &ir.Type{Kind: ir.ScalarType, Sort: ir.I64}

func (d *deep) everyIndex(n *ir.Term, at path, claim func(i *ir.Term, at path) *ir.Term) *ir.Term {
	i := d.skolem(indexType)[0]
	exists := ir.And(ir.Le(ir.Zero(ir.I64), i), ir.Lt(i, n))
	return ir.Implies(exists, claim(i, at.toEach(Typed{indexType, []*ir.Term{i}}, exists)))
}

// contents compares what two references that are not nil refer to.
func (d *deep) contents(a, b Typed, at path) *ir.Term {
	x, y := a.Leaves[0], b.Leaves[0]
	switch a.Type.Kind {
	case ir.PointerType:
		p, q := memory.Deref(a.Leaves, a.Type.Elem), memory.Deref(b.Leaves, b.Type.Elem)
		return ir.And(d.neitherExisted(x, y, at), d.places(p, q, d.enter(at, partsAt(p, q)...)))
	case ir.SliceType:
		return d.slices(memory.SliceOf(a.Type.Elem, a.Leaves), memory.SliceOf(b.Type.Elem, b.Leaves), at)
	case ir.MapType:
		at = d.enter(at, wholeAt(memory.Shape(a.Type), x, y))
		return ir.And(d.unshared(x, y, at), d.maps(memory.MapOf(a.Type, x), memory.MapOf(b.Type, y), at))
	case ir.InterfaceType:
		return d.boxes(a.Type, x, y, at)
	case ir.JavaObjectType, ir.JavaArrayType:
		return d.objects(a.Type, x, y, at)
	default:
		return ir.False
	}
}

func (d *deep) places(p, q memory.Place, at path) *ir.Term {
	a, b := d.memories()
	return d.value(Typed{p.Type, a.Load(p)}, Typed{q.Type, b.Load(q)}, at)
}

func (d *deep) slices(s, t memory.Slice, at path) *ir.Term {
	private := func(s memory.Slice) *ir.Term { return ir.Or(d.unshared(s.Base, s.Base, at), ir.Eq(s.Cap, zero)) }
	at = d.enter(at, elementsAt(s, t)...)
	var elements *ir.Term
	if a, b := d.memories(); !refers(s.Elem) && sameLayout(s.Elem, t.Elem) {
		elements = allEqual(a.Contents(s), b.Contents(t))
	} else {
		elements = d.everyIndex(s.Len, at, func(i *ir.Term, at path) *ir.Term { return d.places(s.Element(i), t.Element(i), at) })
	}
	return ir.And(private(s), private(t), ir.Eq(s.Len, t.Len), elements)
}

func (d *deep) maps(m, n memory.Map, at path) *ir.Term {
	if refers(m.Type.Key) || !sameLayout(m.Type.Key, n.Type.Key) {
		return ir.False
	}
	parts := func(mp memory.Map, state *ir.Term) (parts []*ir.Term) {
		for _, region := range mp.Regions() {
			parts = append(parts, ir.Select(ir.Read(region, state), mp.Ref))
		}
		return parts
	}
	if !refers(m.Type.Elem) && sameLayout(m.Type.Elem, n.Type.Elem) {
		return allEqual(parts(m, d.a), parts(n, d.b))
	}
	a, b := d.memories()
	key := d.skolem(m.Type.Key)
	inA, hasA := a.Lookup(m, key)
	inB, hasB := b.Lookup(n, key)
	return ir.And(ir.Eq(hasA, hasB), ir.Implies(hasA, d.value(Typed{m.Type.Elem, inA}, Typed{n.Type.Elem, inB}, at.toEach(Typed{m.Type.Key, key}, hasA))))
}

// boxes compares interface values that hold a type that the runs put in one.
func (d *deep) boxes(declared *ir.Type, x, y *ir.Term, at path) *ir.Term {
	var cases []*ir.Term
	for _, ctor := range d.made {
		t := d.types[ctor]
		if t == nil || t.IsJava() || ir.Is(ctor, x) == ir.False || isError(declared) && !t.HasMethod("Error") {
			continue
		}
		inside := at.given(ir.Is(ctor, x))
		if t.HasMethod("Error") { // a chain has a limit of its own, which is lower once much has been followed
			if inside.errors++; inside.errors > longestChain || inside.errors > 1 && d.followed > mostFollowed/2 {
				continue
			}
			inside.followed = nil
		}
		var content *ir.Term
		if _, ok := t.MessageField(); ok {
			content = d.wrapped(t, x, y, inside)
		} else {
			content = d.value(Typed{t, memory.Unbox(t, x)}, Typed{t, memory.Unbox(t, y)}, inside)
		}
		cases = append(cases, ir.And(ir.Is(ctor, x), ir.Is(ctor, y), content))
	}
	return ir.Or(cases...)
}

// objects compares JVM references of the static type t.
func (d *deep) objects(t *ir.Type, x, y *ir.Term, at path) *ir.Term {
	classes := slices.Clone(memory.Classes(t))
	for _, ctor := range d.made {
		if class := d.types[ctor]; class != nil && class.IsJava() && t.Java == ir.JavaAbstract && !t.Closed && !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	var cases []*ir.Term
	for _, class := range classes {
		both := ir.And(memory.IsInstance(class, x), memory.IsInstance(class, y))
		if ctor := memory.ClassCtor(t); class == t && t.Kind == ir.JavaArrayType && t.Elem.IsJava() { // its own class may be an unknown one below t
			both = ir.And(ir.Is(ctor, x), ir.Is(ctor, y), ir.Eq(memory.ArrayClass(x), memory.ArrayClass(y)))
		}
		cases = append(cases, ir.And(both, d.instances(class, x, y, at.given(both))))
	}
	return ir.Or(cases...)
}

func (d *deep) instances(class *ir.Type, x, y *ir.Term, at path) *ir.Term {
	switch {
	case class.Kind == ir.JavaArrayType:
		return d.slices(memory.ArraySlice(class, x), memory.ArraySlice(class, y), at)
	case class.Java == ir.JavaString:
		return ir.Eq(memory.StringText(x), memory.StringText(y))
	case class.Java == ir.JavaBoxed:
		return ir.Eq(memory.BoxedValue(class, x), memory.BoxedValue(class, y))
	case class.Java == ir.JavaEnum:
		return ir.Eq(x, y)
	}
	var facts []*ir.Term
	if !memory.IsValueClass(class) {
		facts = append(facts, d.neitherExisted(x, y, at))
	}
	if !class.Immutable() {
		at = d.enter(at, wholeAt(class.ID, x, y))
	}
	a, b := d.memories()
	for _, f := range class.Fields {
		facts = append(facts, d.value(Typed{f.Type, []*ir.Term{a.GetField(x, f)}}, Typed{f.Type, []*ir.Term{b.GetField(y, f)}}, at))
	}
	return ir.And(facts...)
}

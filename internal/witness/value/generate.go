package value

import (
	"math/rand/v2"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// The sizes that [Space.Generate] takes, from 0.
const (
	SmallSize = 3
	MaxSize   = 10
)

// generator draws one input. Its habits are drawn first and kept throughout,
// because a bug that needs several like choices at once is rarely met by independent ones.
type generator struct {
	*Space
	random *rand.Rand
	size   int
	hints  []int64

	nilOdds, aliasOdds, echoOdds int // in a hundred
	signed                       bool
	alphabet                     []rune

	budget  int // of values, past which everything is as small as it can be
	depth   int
	objects []*Object // finished or under way, for aliases to point into
	earlier []Value   // scalars, strings and aggregates, for later ones to repeat
}

func (s *Space) generator(random *rand.Rand, size int) *generator {
	g := &generator{Space: s, random: random, size: size, budget: 60 * (size + 1)}
	g.nilOdds, g.aliasOdds, g.echoOdds = pick(g, 0, 0, 5, 20), pick(g, 0, 0, 0, 30), pick(g, 0, 10, 30)
	g.signed = g.odds(30)
	if !g.small() {
		g.aliasOdds, g.echoOdds, g.signed = pick(g, 0, 0, 25, 70), pick(g, 0, 15, 35, 60), g.odds(60)
	}
	g.alphabet = g.newAlphabet()
	return g
}

// Generate draws an input. Up to SmallSize, integers are small and sequences short, so that loops
// take a few rounds. Past it come boundaries, the program's own constants, odd floats and text, and long runs.
func (s *Space) Generate(random *rand.Rand, size int) Input {
	g := s.generator(random, size)
	var in Input
	for _, global := range s.globals {
		in.Globals = append(in.Globals, g.global(global))
	}
	for _, param := range s.params {
		g.budget = max(g.budget, 20*(size+1))
		v := g.value(param.Type)
		if param.Name == "this" && param.Type.IsJava() && v.Object == nil {
			v = g.fresh(param.Type)
		}
		in.Args = append(in.Args, v)
	}
	for _, callee := range s.callees {
		if script := g.script(callee); len(script.Replies) > 0 {
			in.Script = append(in.Script, script)
		}
	}
	return in.finished()
}

func (g *generator) global(global ir.Global) Global {
	t, home := global.Type, newHome(global)
	if n, ok := g.mined.lengths[global.Address[0].Ctor]; ok && t.Kind == ir.SliceType && n*size(t.Elem) < mostCells/4 {
		array := g.allocate(Cells, flat(t.Elem), flat(t.Elem), n*width(t.Elem))
		home.Items = []Value{{Type: t, Object: array, Path: []int{0}, Len: n, Cap: n}}
	} else {
		home.Items = g.cells(home.Type, width(t))
	}
	return Global{Name: global.Name, Type: t, Home: g.add(home)}
}

func (g *generator) small() bool { return g.size <= SmallSize }

func (g *generator) odds(percent int) bool { return g.random.IntN(100) < percent }

// upTo is a number from 0 to n.
func (g *generator) upTo(n int) int { return g.random.IntN(n + 1) }

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

// pickEarly favours the start of a long list.
func pickEarly[T any](g *generator, choices []T) T {
	const early = 24
	if g.odds(70) {
		choices = choices[:min(len(choices), early)]
	}
	return pick(g, choices...)
}

func (g *generator) value(t *ir.Type) Value {
	g.budget--
	if v, ok := g.echo(t); ok {
		return v
	}
	v := Value{Type: t}
	switch t.Kind {
	case ir.ScalarType:
		v.Bits = g.scalar(t.Sort)
	case ir.StringType:
		v.Text = g.text()
	case ir.ComplexType:
		v.Items = g.cells(partOf(t), 2)
	case ir.StructType:
		v.Items = g.fields(t)
	case ir.ArrayType:
		v.Items = g.cells(flat(t), width(t))
	default:
		v = g.reference(t)
	}
	if v.Object == nil || g.depth == 0 {
		g.earlier = append(g.earlier, v)
	}
	return v
}

// echo repeats an earlier value of the type, exactly or nearly, in memory of its own.
func (g *generator) echo(t *ir.Type) (Value, bool) {
	if len(g.earlier) == 0 || !g.odds(g.echoOdds) {
		return Value{}, false
	}
	const tries = 6
	for try := range tries {
		v := pick(g, g.earlier...)
		if try == 0 {
			v = g.earlier[len(g.earlier)-1]
		}
		if v.Type.ID != t.ID || v.Object == nil && !isAggregate(t) && t.Kind != ir.ScalarType && t.Kind != ir.StringType {
			continue
		}
		if v.Object == nil {
			v = shallowCopy(v)
		} else {
			v = g.separated(v)
		}
		if g.odds(40) {
			g.nudge(&v)
		}
		return v, true
	}
	return Value{}, false
}

// separated is a deep copy of v that shares only globals with it.
func (g *generator) separated(v Value) Value {
	c := cloner{}
	for _, o := range g.objects {
		if o.Name != "" {
			c[o] = o
		}
	}
	return c.value(v)
}

func (g *generator) fields(t *ir.Type) []Value {
	items := make([]Value, len(t.Fields))
	for i, f := range t.Fields {
		// The zero value is the only one that means anything in a lock.
		if f.Name == "_" || f.Type.Package == "sync" {
			items[i] = Zero(f.Type)
		} else {
			items[i] = g.value(f.Type)
		}
	}
	return items
}

// cells draws n values of t, which is not an array.
func (g *generator) cells(t *ir.Type, n int) []Value {
	items := zeros(t, n)
	g.fill(items)
	return items
}

// fill draws the elements of a sequence, which are zero so far.
func (g *generator) fill(items []Value) {
	if len(items) == 0 {
		return
	}
	t := items[0].Type
	const longestVaried = 40
	period := len(items)
	if len(items) > longestVaried && g.odds(70) || g.odds(5) {
		period = 1 + g.upTo(pick(g, 0, 0, 2))
	}
	period = min(period, max(g.budget, longestVaried)*pick(g, 1, 1, 10))
	for i := range items {
		switch {
		case t.Kind == ir.ScalarType && i < period && isCharacterSort(t.Sort) && g.odds(g.textOdds()):
			items[i].Bits = t.Sort.Wrap(uint64(pick(g, g.alphabet...)))
		case i < period:
			items[i] = g.value(t)
		default:
			items[i] = shallowCopy(items[i-period])
		}
	}
	if t.Kind == ir.ScalarType || t.Kind == ir.StringType {
		g.arrange(items)
	}
}

func isCharacterSort(sort *ir.Sort) bool { return sort == ir.U8 || sort == ir.U16 }

func (g *generator) textOdds() int { return len(g.alphabet) % 3 * 45 }

// arrange sometimes sorts scalars, or makes them consecutive.
func (g *generator) arrange(items []Value) {
	switch t := items[0].Type; {
	case g.odds(20):
		slices.SortFunc(items, compareScalars)
	case g.odds(4):
		slices.SortFunc(items, compareScalars)
		slices.Reverse(items)
	case g.odds(6) && t.Kind == ir.ScalarType && t.Sort.IsInt():
		for i := range items {
			items[i].Bits = t.Sort.Wrap(items[0].Bits + uint64(i))
		}
	}
}

func (g *generator) reference(t *ir.Type) Value {
	odds := g.nilOdds
	switch {
	case t.ID == "error":
		odds = 55
	case g.budget < 0 && g.depth > 0, g.depth > 3+g.size:
		odds = 100
	case g.depth > 1 && t.Java == ir.JavaClass:
		odds += 6 * g.depth
	}
	if g.odds(odds) {
		return Value{Type: t}
	}
	if g.odds(g.aliasOdds) || t.ID == "error" && g.odds(30) {
		if v, ok := g.alias(t); ok {
			return v
		}
	}
	return g.fresh(t)
}

// fresh draws a reference to a new object, where the type has any.
func (g *generator) fresh(t *ir.Type) Value {
	g.depth++
	defer func() { g.depth-- }()
	v := Value{Type: t}
	switch t.Kind {
	case ir.PointerType:
		if size(t.Elem) <= mostCells/4 {
			v.Object, v.Path = g.allocate(Cells, flat(t.Elem), flat(t.Elem), width(t.Elem)), []int{0}
		}
	case ir.SliceType:
		return g.slice(t)
	case ir.MapType:
		v.Object = g.entries(t)
	case ir.InterfaceType:
		v.Object = g.dynamic(t)
	case ir.FuncType, ir.ChanType:
		v.Object = g.add(&Object{Kind: Stub, Type: t})
	case ir.JavaObjectType, ir.JavaArrayType:
		v.Object = g.javaObject(t)
	default:
	}
	return v
}

func (g *generator) add(o *Object) *Object {
	g.objects = append(g.objects, o)
	return o
}

// allocate makes the object known before it fills it, so that it can come to refer to itself.
func (g *generator) allocate(kind Kind, t, elem *ir.Type, n int) *Object {
	o := g.add(&Object{Kind: kind, Type: t, Items: zeros(elem, n)})
	drawn := g.cells(elem, n)
	copy(o.Items, drawn)
	return o
}

func (g *generator) slice(t *ir.Type) Value {
	v := Value{Type: t, Len: g.length(t.Elem)}
	before, spare := 0, 0
	if g.odds(30) {
		spare = 1 + g.upTo(3)
	}
	if g.odds(20) {
		before = 1 + g.upTo(2)
	}
	if size(t.Elem) > mostCells/16 {
		v.Len, before, spare = 0, 0, 0
	}
	w := width(t.Elem)
	v.Cap, v.Path = v.Len+spare, []int{before * w}
	v.Object = g.allocate(Cells, flat(t.Elem), flat(t.Elem), (before+v.Cap)*w)
	return v
}

// length draws the length of a sequence of elem, or of a string if that is nil.
func (g *generator) length(elem *ir.Type) int {
	longest := 2 + 2*g.size
	switch {
	case g.budget < 0:
		return g.upTo(1)
	case g.depth > 1:
		return g.upTo(min(longest, 4))
	case g.small():
		return g.upTo(longest)
	case g.odds(55):
		return g.upTo(4)
	case g.odds(55):
		return g.upTo(longest)
	}
	longest = 1 << (g.size + 1)
	if elem != nil {
		longest = min(longest, mostCells/16/max(size(elem), 1))
	}
	if n := g.constant() + int64(g.upTo(2)-1); n >= 0 && n <= int64(longest) {
		return int(n)
	}
	return min(longest, 1<<(2+g.upTo(g.size-SmallSize))+g.upTo(2)-1)
}

func (g *generator) entries(t *ir.Type) *Object {
	o := g.add(&Object{Kind: Map, Type: t})
	if memory.Keyable(t) != nil {
		return o
	}
	const mostDrawn = 24
	n := g.length(t.Elem)
	for range min(n, mostDrawn) {
		key, item := g.value(t.Key), g.value(t.Elem)
		o.Keys, o.Items = append(o.Keys, key), append(o.Items, item)
	}
	if n > mostDrawn {
		o.Keys, o.Items = o.Keys[:1], o.Items[:1] // the rest may repeat, and the size matters
		padMap(o, n)
	}
	return o
}

// dynamic draws the content of an interface: one of the program's own constants or types, or a stub.
func (g *generator) dynamic(t *ir.Type) *Object {
	if len(g.mined.boxes) > 0 && g.odds(30) {
		box := pick(g, g.mined.boxes...)
		if dynamic := g.types[box.Ctor]; dynamic != nil && implements(dynamic, t) {
			d := g.decoder(nil)
			if o := d.object(t, closedValue(box)); d.finish() == nil && isPlain(o.Items[0]) {
				return o
			}
		}
	}
	stubOdds := 60
	if len(t.Methods) == 0 || t.ID == "error" {
		stubOdds = 5
	}
	types := g.implementations(t)
	if len(types) == 0 || g.odds(stubOdds) || len(g.mined.questions) > 0 && g.odds(40) {
		return g.stub(t)
	}
	dynamic := pickEarly(g, types)
	return &Object{Kind: Boxed, Type: dynamic, Items: []Value{g.value(dynamic)}}
}

// isPlain reports whether v refers to nothing but constants.
func isPlain(v Value) bool {
	return (v.Object == nil || v.Object.isConstant() && v.Object.Kind == Cells) && !slices.ContainsFunc(v.Items, func(item Value) bool { return !isPlain(item) })
}

func (g *generator) javaObject(t *ir.Type) *Object {
	classes := memory.Classes(t)
	if samples := samplesAmong(classes); len(samples) > 0 {
		classes = samples
	} else if len(classes) == 0 || !t.Closed && t.Java == ir.JavaAbstract && g.odds(20) {
		return g.add(&Object{Kind: Stub, Type: t})
	}
	o := &Object{Type: pick(g, classes...)}
	switch class := o.Type; {
	case class.Kind == ir.JavaArrayType:
		return g.allocate(Array, class, class.Elem, g.length(class.Elem))
	case class.Java == ir.JavaString:
		o.Kind, o.Chars, o.Interned = String, g.chars(), g.odds(50)
	case class.Java == ir.JavaBoxed:
		o.Kind, o.Items = Boxed, []Value{g.value(class.Elem)}
		o.Interned = isCached(o.Items[0]) && g.odds(90)
	case class.Java == ir.JavaEnum && len(class.Constants) == 0:
		return nil
	case class.Java == ir.JavaEnum:
		o.Kind, o.Ordinal = Enum, g.random.IntN(len(class.Constants))
	default:
		o.Kind, o.Items = Instance, zeroFields(class)
		g.add(o)
		copy(o.Items, g.fields(class))
		return o
	}
	return g.add(o)
}

package hunt

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// The languages of a pair.
const (
	goPair   = "go"
	javaPair = "java"
	portPair = "port" // the first side in Java, the second in Go
)

// A Pair is two functions that may or may not behave alike.
type Pair struct {
	seed       uint64
	language   string
	shape      *shape
	locals     []*node
	helperType typ
	sides      [2]function

	statements          [2][]string // of a service, which has none of the last three
	alikeByConstruction bool
}

// Generate makes the pair of a seed: a random function, and a copy that has been rewritten and perhaps mutated.
func Generate(seed uint64) Pair {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0)), types: []typ{i8, i16, u16, i32, i32, i64}}
	g.seed, g.language = seed, pick(g, goPair, goPair, goPair, goPair, goPair, goPair, javaPair, javaPair, javaPair, portPair)
	if g.language == goPair && seed%4 == 0 {
		g.service()
		return g.Pair
	}
	switch g.language {
	case goPair:
		g.shape, g.types = pick(g, goShapes...), append(g.types, u8, u32, u64)
	case javaPair:
		g.shape = pick(g, javaShapes...)
	default:
		g.shape = scalarShape
	}
	original := g.function()
	edited := original.clone()
	for range 1 + g.rand.IntN(3) {
		g.edit(&edited, rewrites)
	}
	if g.chance(40) {
		g.edit(&edited, mutations)
	}
	g.sides = [2]function{original, edited}
	return g.Pair
}

type generator struct {
	Pair
	rand  *rand.Rand
	types []typ
	scope scope
}

// A scope says what the code being generated may use.
type scope struct {
	values    []*node
	loops     int
	breakable bool
	attempted bool // inside an attempt, which Go prints as a closure, so that it cannot return
	helper    bool // inside the helper, which has no inputs but n and x
}

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

func (g *generator) function() function {
	for i := range 1 + g.rand.IntN(3) {
		g.locals = append(g.locals, named(pick(g, g.types...), fmt.Sprint("v", i)))
	}
	g.scope.values = slices.Clone(g.locals)
	for _, name := range g.shape.scalars {
		g.scope.values = append(g.scope.values, named(i8, name), named(i8, name))
	}
	g.helperType = pick(g, g.types...)
	f := function{body: g.block(2+g.rand.IntN(3), 2), answer: as(i64, g.locals[0].clone())}
	for _, local := range g.locals[1:] {
		f.answer = infix(f.answer, pick(g, "+", "-", "^"), as(i64, local.clone()))
	}
	g.scope = scope{helper: true, values: []*node{named(i32, "n"), named(g.helperType, "x")}}
	f.base, f.next = g.integer(g.helperType, 1), g.integer(g.helperType, 1)
	f.step = infix(named(g.helperType, "r"), pick(g, arithmetic...), g.integer(g.helperType, 1))
	for i, slot := range f.slots() {
		(*slot).id = i + 1
	}
	return f
}

func (g *generator) block(size, depth int) *node {
	b := statement(block)
	for range size {
		b.kids = append(b.kids, g.statement(depth))
	}
	return b
}

func (g *generator) statement(depth int) *node {
	switch roll := g.rand.IntN(100); {
	case roll < 22 && depth > 0:
		return g.loop(depth)
	case roll < 38 && depth > 0:
		return statement(branch, g.condition(1), g.block(1+g.rand.IntN(2), depth-1), g.block(g.rand.IntN(2), depth-1))
	case roll < 42 && depth > 0 && !g.scope.attempted:
		return g.attempt(depth)
	case roll >= 94 && !g.scope.attempted:
		return statement(result, g.condition(1), as(i64, g.integer(pick(g, g.types...), 1)))
	case roll >= 86 && g.scope.breakable:
		return &node{form: leave, name: pick(g, "break", "continue"), kids: []*node{g.condition(1)}}
	case roll >= 82 && roll < 86 && g.shape == sliceShape:
		return statement(copyAll)
	case roll >= 78 && roll < 86 && g.shape == mapShape:
		return statement(remove, g.condition(0))
	}
	return g.assignment()
}

func (g *generator) assignment() *node {
	target := pick(g, g.locals...).clone()
	if g.shape != scalarShape && g.shape != textShape && g.chance(45) {
		target = g.memory()
	}
	if g.chance(55) {
		return statement(assign, target, infix(target.clone(), pick(g, arithmetic...), g.integer(target.typ, 1)))
	}
	return statement(assign, target, g.integer(target.typ, 2))
}

func (g *generator) attempt(depth int) *node {
	defer func(outer scope) { g.scope = outer }(g.scope)
	g.scope.attempted, g.scope.breakable = true, false
	return statement(attempt, g.block(2, depth-1), g.block(1, 0))
}

func (g *generator) loop(depth int) *node {
	defer func(outer scope) { g.scope = outer }(g.scope)
	counter, bound := named(i32, fmt.Sprint("i", g.scope.loops)), g.bound()
	g.scope.values = append(slices.Clone(g.scope.values), counter, counter)
	g.scope.loops++
	g.scope.breakable = true
	body := g.block(1+g.rand.IntN(3), depth-1)
	if g.shape == textShape && g.chance(50) {
		return &node{form: runes, name: counter.name, kids: []*node{body}}
	}
	from := number(i32, pick[int64](g, 0, 0, 0, 1))
	return &node{form: loopUp, name: counter.name, value: pick[int64](g, 1, 1, 1, 2), kids: []*node{from, bound, body}}
}

// bound makes a count of iterations or of recursive calls: at most 127, and at most 7 inside a loop.
func (g *generator) bound() *node {
	switch {
	case g.chance(12):
		return number(i32, 1+g.rand.Int64N(5))
	case len(g.shape.slices) > 0 || g.shape == textShape || g.shape == mapShape:
		return g.length()
	}
	n := as(i32, named(i8, pick(g, g.shape.scalars...)))
	if g.scope.loops > 0 || g.chance(25) {
		return infix(n, "&", number(i32, 7))
	}
	return n
}

func (g *generator) length() *node {
	n := &node{form: length, typ: i32, name: "s"}
	if g.shape == mapShape {
		n.name = "m"
	} else if g.shape != textShape {
		n.name = pick(g, g.shape.slices...)
	}
	return n
}

func (g *generator) condition(depth int) *node {
	if depth > 0 && g.chance(25) {
		return infix(g.condition(depth-1), pick(g, "&&", "||"), g.condition(depth-1))
	}
	t := pick(g, g.scope.values...).typ
	return infix(g.integer(t, depth), pick(g, comparisons...), g.operand(t, 0))
}

// operand is like integer, but is often a literal.
func (g *generator) operand(t typ, depth int) *node {
	if g.chance(45) {
		return g.literal(t)
	}
	return g.integer(t, depth)
}

func (g *generator) integer(t typ, depth int) *node {
	switch roll := g.rand.IntN(100); {
	case depth <= 0 || roll < 12:
		return as(t, g.leaf())
	case roll < 20:
		return as(t, g.integer(pick(g, g.types...), depth))
	case roll < 25:
		return prefix(pick(g, "-", "^"), g.integer(t, depth-1))
	case roll < 30:
		return &node{form: extreme, typ: t, name: pick(g, "min", "max"), kids: []*node{g.integer(t, depth-1), g.operand(t, depth-1)}}
	case roll < 38:
		return infix(g.integer(t, depth-1), pick(g, shifts...), g.shiftCount(t))
	case roll < 43 && !g.scope.helper:
		return as(t, &node{form: recurse, typ: g.helperType, kids: []*node{g.bound(), g.integer(g.helperType, 0)}})
	}
	return infix(g.integer(t, depth-1), pick(g, arithmetic...), g.operand(t, depth-1))
}

func (g *generator) shiftCount(t typ) *node {
	if g.chance(25) {
		return g.integer(i32, 0)
	}
	return number(i32, pick(g, 1, 2, 3, int64(t.bits()-1), int64(t.bits())))
}

func (g *generator) literal(t typ) *node {
	if g.chance(80) {
		return number(t, pick[int64](g, 0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, -1))
	}
	top := int64(1) << (t.bits() - 1)
	return number(t, pick(g, top, top-1, top>>1, 100, 255, g.rand.Int64()))
}

func (g *generator) leaf() *node {
	if g.shape != scalarShape && !g.scope.helper && g.chance(45) {
		return g.memory()
	}
	return pick(g, g.scope.values...).clone()
}

// memory makes a place that the caller can see.
func (g *generator) memory() *node {
	switch {
	case g.shape == textShape:
		return &node{form: element, typ: u8, name: "s", kids: []*node{g.index()}}
	case g.shape == mapShape:
		key := infix(g.index(), pick(g, comparisons...), number(i32, g.rand.Int64N(2)))
		return &node{form: element, typ: i8, name: "m", kids: []*node{key}}
	case len(g.shape.places) == 0 || len(g.shape.slices) > 0 && g.chance(35):
		return &node{form: element, typ: i8, name: pick(g, g.shape.slices...), kids: []*node{g.index()}}
	}
	return named(i8, pick(g, g.shape.places...))
}

func (g *generator) index() *node {
	switch {
	case g.scope.loops > 0 && g.chance(75):
		return named(i32, fmt.Sprint("i", g.scope.loops-1))
	case g.chance(70):
		return number(i32, g.rand.Int64N(2))
	}
	return as(i32, pick(g, g.scope.values...).clone())
}

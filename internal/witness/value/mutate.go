package value

import (
	"math/rand/v2"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pequod-go/pequod/internal/ir"
)

// Mutate changes a little of an input. Hints are numbers worth trying in it, such as those that a run compared it with.
func (s *Space) Mutate(random *rand.Rand, in Input, hints []int64) Input {
	in = in.clone()
	g := s.generator(random, SmallSize+1+random.IntN(MaxSize-SmallSize))
	g.hints = hints
	for range pick(g, 1, 1, 1, 2, 3) {
		parts := in.graph()
		g.objects, g.earlier = parts.objects, nil
		if len(parts.slots) == 0 {
			break
		}
		if len(parts.objects) > 0 && g.odds(25) && g.resize(parts, pick(g, parts.objects...)) {
			continue
		}
		for range min(len(parts.slots), 8) {
			if v := *pick(g, parts.slots...); v.Object == nil {
				g.earlier = append(g.earlier, v)
			}
		}
		slot := pickEarly(g, parts.slots)
		if g.odds(20) {
			*slot = g.value(slot.Type)
		} else {
			g.nudge(slot)
		}
	}
	return in.finished()
}

// nudge changes one part of v, or of what it refers to.
func (g *generator) nudge(v *Value) {
	switch o := v.Object; {
	case v.Type.Kind == ir.StringType:
		v.Text = string(edit(g, []byte(v.Text), utf8.AppendRune))
	case v.Type.Kind == ir.ScalarType:
		v.Bits = g.nearScalar(*v)
	case isAggregate(v.Type):
		g.nudgeOne(v.Items)
	case o == nil || o.isConstant() || o.Kind == Enum || o.Kind == Stub || o.Kind == Boxed && o.Type.IsJava():
		*v = g.reference(v.Type)
	case o.Kind == String:
		o.Chars = edit(g, o.Chars, utf16.AppendRune)
	case v.Type.Kind == ir.SliceType && g.odds(20):
		v.Len = g.upTo(v.Cap)
	case g.odds(90): // not always, for there are cycles
		g.nudgeOne(o.Items)
	}
}

func (g *generator) nudgeOne(items []Value) {
	if len(items) > 0 {
		g.nudge(&items[g.random.IntN(len(items))])
	}
}

func (g *generator) nearScalar(v Value) uint64 {
	switch sort := v.Type.Sort; {
	case sort == ir.Bool:
		return 1 - v.Bits
	case sort.IsFloat():
		f := v.Float()
		return ir.FloatValue(sort, pick(g, -f, f+1, f-1, f*2, f/2, g.nearFloat(sort, f), g.float(sort))).Bits
	case g.small():
		return sort.Wrap(v.Bits + 1)
	case len(g.hints) > 0 && g.odds(50):
		return sort.Wrap(uint64(g.constant() + pick[int64](g, 0, 0, 1, -1)))
	default:
		n := v.Int()
		return sort.Wrap(uint64(pick(g, n+1, n-1, n+g.smallInteger(sort), -n, n*2, n/2, n^1<<g.random.IntN(sort.Width), n+g.constant(), g.integer(sort))))
	}
}

// edit inserts, removes, repeats or replaces a little of a text.
func edit[T byte | uint16](g *generator, text []T, encode func([]T, rune) []T) []T {
	at, letter := g.upTo(len(text)), pick(g, g.alphabet...)
	if n := g.constant(); len(g.hints) > 0 && n >= 0 && utf8.ValidRune(rune(n)) && g.odds(70) {
		letter = rune(n)
	}
	switch roll := g.random.IntN(100); {
	case at == len(text) || roll < 20:
		return slices.Insert(text, at, encode(nil, letter)...)
	case roll < 35:
		return slices.Delete(text, at, at+1)
	case roll < 45:
		return slices.Insert(text, pick(g, 0, at, len(text)), phrase(g, encode)...)
	case roll < 52:
		return slices.Insert(text, at, slices.Clone(text[at:at+1+g.upTo(min(len(text)-at-1, 8))])...)
	case roll < 62:
		return slices.Replace(text, at, at+1, encode(nil, g.otherCase(rune(text[at])))...)
	case roll < 72:
		text[at] = pick(g, T(letter), text[at]+1, text[at]-1)
		return text
	}
	return slices.Replace(text, at, at+1, encode(nil, letter)...)
}

// resize adds or removes elements of a sequence or entries of a map, and reports whether it could.
func (g *generator) resize(parts *graph, o *Object) bool {
	if !parts.resizable(o) {
		return false
	}
	at := g.upTo(len(o.Items))
	if at < len(o.Items) && g.odds(40) {
		return parts.remove(o, at, at+1)
	}
	if o.Kind == Map {
		key, item := g.value(o.Type.Key), g.value(o.Type.Elem)
		o.Keys, o.Items = append(o.Keys, key), append(o.Items, item)
		return true
	}
	n := 1
	if wanted := g.constant() - int64(len(o.Items)); wanted > 0 && wanted < 1<<g.size && g.odds(30) {
		n = int(wanted) + g.upTo(1)
	}
	elem := o.Type
	if o.Kind == Array {
		elem = elem.Elem
	}
	if size(elem)*(n+len(o.Items)) > mostCells/16 {
		return false
	}
	g.objects = nil // an alias into o would not know that its cells move
	parts.insert(o, at, g.cells(elem, n))
	return true
}

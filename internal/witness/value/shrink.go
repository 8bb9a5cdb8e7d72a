package value

import (
	"context"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// step simplifies a clone of an input, given with its graph, and reports whether it could.
type step func(in *Input, g *graph) bool

// Shrink lists inputs that are simpler than in, the boldest changes first. It lists fewer for a larger input.
func Shrink(in Input) []Input {
	const work, fewest, most = 1 << 17, 24, 600
	g := in.graph()
	limit := min(most, max(fewest, work/(len(g.slots)+1)))
	var simpler []Input
	for simplify := range steps(in, g) {
		candidate := in.clone()
		if simplify(&candidate, candidate.graph()) {
			if simpler = append(simpler, candidate.finished()); len(simpler) == limit {
				break
			}
		}
	}
	return simpler
}

// Minimize simplifies in for as long as the result still fails. Unlike a caller of [Shrink] it comes
// to every step, however large the input, and after a success it goes on from that step.
func Minimize(ctx context.Context, in Input, fails func(Input) bool) Input {
	work := 1 << 22 // values that may be copied
	g := in.graph()
	all := slices.Collect(steps(in, g))
	for next, failures := 0, 0; failures < len(all) && work > 0 && ctx.Err() == nil; work -= len(g.slots) + 100 {
		next %= len(all)
		if candidate := in.clone(); all[next](&candidate, candidate.graph()) && fails(candidate.finished()) && candidate.Key() != in.Key() {
			in, failures = candidate, 0
			g = in.graph()
			all = slices.Collect(steps(in, g))
		} else {
			next, failures = next+1, failures+1
		}
	}
	return in
}

// steps address the parts of an input by their positions in its graph, which are the same in its clones.
func steps(in Input, g *graph) iter.Seq[step] {
	return func(yield func(step) bool) {
		const fine = math.MaxInt
		for _, more := range []func() []step{
			func() []step { return append(scriptSteps(in), dropMonotonic) },
			func() []step { return removalSteps(g, 1, 8) },
			func() []step { return referenceSteps(g) },
			func() []step { return uniformSteps(g) },
			func() []step { return removalSteps(g, 8, fine) },
			func() []step { return scalarSteps(g, true) },
			func() []step { return scalarSteps(g, false) },
			func() []step { return tradeSteps(g) },
			func() []step { return countedRemovalSteps(g) },
			func() []step { return lengthSteps(g) },
		} {
			for _, s := range more() {
				if !yield(s) {
					return
				}
			}
		}
	}
}

func scriptSteps(in Input) []step {
	var steps []step
	for i, script := range in.Script {
		steps = append(steps, func(in *Input, _ *graph) bool {
			in.Script = slices.Delete(in.Script, i, i+1)
			return true
		})
		for j, reply := range script.Replies {
			steps = append(steps, func(in *Input, _ *graph) bool {
				in.Script[i].Replies = slices.Delete(in.Script[i].Replies, j, j+1)
				return len(in.Script[i].Replies) > 0
			})
			if reply.Panics {
				steps = append(steps, func(in *Input, _ *graph) bool {
					in.Script[i].Replies[j].Panics = false
					return true
				})
			}
			for k := range reply.Writes {
				steps = append(steps, func(in *Input, _ *graph) bool {
					reply := &in.Script[i].Replies[j]
					reply.Writes = slices.Delete(reply.Writes, k, k+1)
					return true
				})
			}
		}
	}
	return steps
}

// chunks cuts n things into 1, 2, 4, ... parts, and yields the parts of each cut into at least fewest and under most.
// Of a fine cut of a long sequence it yields only the ends.
func chunks(n, fewest, most int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		const mostParts = 48
		for length, parts := n, 1; length > 0 && parts < most; length, parts = length/2, parts*2 {
			for hi := n; hi > 0 && parts >= fewest; hi -= length {
				atEnd := hi == n || hi <= length
				if (atEnd || n/length <= mostParts) && !yield(max(hi-length, 0), hi) {
					return
				}
			}
		}
	}
}

// removalSteps shorten sequences, maps and texts.
func removalSteps(g *graph, fewest, most int) []step {
	var steps []step
	for i, o := range g.objects {
		if g.resizable(o) {
			for lo, hi := range chunks(len(o.Items), fewest, most) {
				steps = append(steps, func(_ *Input, g *graph) bool { return g.remove(g.objects[i], lo, hi) })
			}
		}
		for lo, hi := range chunks(len(o.Chars), fewest, most) {
			steps = append(steps, func(_ *Input, g *graph) bool {
				g.objects[i].Chars = slices.Delete(g.objects[i].Chars, lo, hi)
				return true
			})
		}
	}
	for _, group := range slices.Concat(scalarGroups(g, true), scalarGroups(g, false)) {
		v := *g.slots[group[0]]
		for lo, hi := range chunks(len(v.Text), fewest, most) {
			steps = append(steps, setAll(group, Value{Text: v.Text[:lo] + v.Text[hi:]}))
		}
	}
	return steps
}

// lengthSteps try each shorter length of a text or a sequence of numbers: its start, its end, and one element repeated.
// Where a difference depends on all the digits, as an overflow does, taking out a few of them seldom keeps it.
func lengthSteps(g *graph) []step {
	const shortest, longest = 4, 64
	var steps []step
	for i, v := range g.slots {
		for n := 1; len(v.Text) >= shortest && n < min(len(v.Text), longest); n++ {
			largest := string([]byte{slices.Max([]byte(v.Text))})
			for _, text := range []string{v.Text[:n], v.Text[len(v.Text)-n:], strings.Repeat(largest, n), v.Text[:1] + strings.Repeat(largest, n-1)} {
				steps = append(steps, setAll([]int{i}, Value{Text: text}))
			}
		}
	}
	for i, o := range g.objects {
		for n := 1; len(o.Chars) >= shortest && n < min(len(o.Chars), longest); n++ {
			for _, chars := range [][]uint16{o.Chars[:n], slices.Repeat([]uint16{slices.Max(o.Chars)}, n)} {
				steps = append(steps, func(_ *Input, g *graph) bool {
					g.objects[i].Chars = slices.Clone(chars)
					return true
				})
			}
		}
		if len(o.Items) < shortest || o.Kind == Map || !g.resizable(o) || o.Items[0].Type.Kind != ir.ScalarType {
			continue
		}
		largest := slices.MaxFunc(o.Items, compareScalars)
		for n := 1; n < min(len(o.Items), longest); n++ {
			steps = append(steps, func(_ *Input, g *graph) bool { return g.remove(g.objects[i], n, len(o.Items)) }, func(_ *Input, g *graph) bool {
				copy(g.objects[i].Items, slices.Repeat([]Value{largest}, n))
				return g.remove(g.objects[i], n, len(o.Items))
			})
		}
	}
	return steps
}

// referenceSteps cut references, undo sharing, and drop spare capacity.
func referenceSteps(g *graph) []step {
	var steps []step
	for i, v := range g.slots {
		if v.Object == nil {
			continue
		}
		change := func(to func(Value) Value) {
			steps = append(steps, func(_ *Input, g *graph) bool {
				*g.slots[i] = to(*g.slots[i])
				return true
			})
		}
		change(func(v Value) Value { return Value{Type: v.Type} })
		if len(g.users[v.Object]) > 1 || len(v.Path) > 1 || v.Object.Name != "" && !v.Object.isConstant() {
			if isFlat(v.Object) {
				change(unshared)
			}
		}
		if v.Object.Kind == Stub && v.Type.Kind == ir.InterfaceType && len(v.Type.Methods) == 0 {
			change(func(v Value) Value {
				return Value{Type: v.Type, Object: &Object{Kind: Boxed, Type: stringType, Items: zeros(stringType, 1)}}
			})
		}
		if v.Cap > v.Len {
			change(func(v Value) Value { v.Cap = v.Len; return v })
		}
		if v.Len > 0 && (len(g.users[v.Object]) > 1 || !spans(v)) {
			change(func(v Value) Value { v.Len /= 2; return v })
		}
		if next, ok := successor(*v); ok {
			change(func(v Value) Value { return v.Object.Items[0].Items[next] })
		}
	}
	return append(steps, javaSteps(g)...)
}

// successor finds the field through which a pointer to a node leads to another node, so that the first can be cut out.
func successor(v Value) (field int, ok bool) {
	if v.Type.Kind != ir.PointerType || len(v.Path) > 1 || len(v.Object.Items) != 1 || v.Type.Elem.Kind != ir.StructType {
		return 0, false
	}
	field = slices.IndexFunc(v.Object.Items[0].Items, func(f Value) bool { return f.Type.ID == v.Type.ID && f.Object != nil })
	return field, field >= 0 && !reaches(v.Object.Items[0].Items[field], v.Object)
}

func reaches(v Value, o *Object) bool { return slices.Contains(Input{Args: []Value{v}}.Objects(), o) }

// isFlat reports whether o refers to nothing, so that copying it cannot go on for ever.
func isFlat(o *Object) bool {
	return len(Input{Args: slices.Concat(o.Keys, o.Items)}.Objects()) == 0 && o.Kind != Enum && !o.Interned
}

// unshared is v with memory of its own.
func unshared(v Value) Value {
	if v.Object.Kind != Cells {
		return cloner{}.value(v)
	}
	n := width(v.Type.Elem)
	if v.Type.Kind == ir.SliceType {
		n *= v.Cap
	}
	v.Object, v.Path = &Object{Kind: Cells, Type: flat(v.Type.Elem), Items: cloner{}.values(v.siblings()[:n])}, []int{0}
	return v
}

func javaSteps(g *graph) []step {
	var steps []step
	for i, o := range g.objects {
		change := func(edit func(*Object)) {
			steps = append(steps, func(_ *Input, g *graph) bool {
				edit(g.objects[i])
				return true
			})
		}
		if o.Ordinal > 0 {
			change(func(o *Object) { o.Ordinal = 0 })
		}
		if !o.Interned && (o.Kind == String || o.Kind == Boxed && o.Type.IsJava() && isCached(o.Items[0])) {
			change(func(o *Object) { o.Interned = true })
		}
		for j, c := range o.Chars {
			if c != 'a' {
				change(func(o *Object) { o.Chars[j] = 'a' })
			}
		}
	}
	return steps
}

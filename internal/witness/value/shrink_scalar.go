package value

import (
	"math"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

// uniformSteps zero many scalars at once: all of them, then each half, and so on.
func uniformSteps(g *graph) []step {
	var set []int
	for i, v := range g.slots {
		if v.Bits != 0 || v.Text != "" {
			set = append(set, i)
		}
	}
	var steps []step
	for lo, hi := range chunks(len(set), 1, 16) {
		if hi-lo > 1 {
			steps = append(steps, setAll(set[lo:hi], Value{}))
		}
	}
	return steps
}

// scalarGroups lists the slots of each value that occurs more than once, which often
// must change together; or else, if repeated is false, each slot alone.
func scalarGroups(g *graph, repeated bool) [][]int {
	type key struct {
		sort *ir.Sort
		bits uint64
		text string
	}
	var groups [][]int
	position := map[key]int{}
	for i, v := range g.slots {
		if v.Bits == 0 && v.Text == "" {
			continue
		}
		k := key{v.Type.Sort, v.Bits, v.Text}
		if at, seen := position[k]; seen && repeated {
			groups[at] = append(groups[at], i)
		} else {
			position[k], groups = len(groups), append(groups, []int{i})
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return repeated && len(group) == 1 })
}

func setAll(slots []int, to Value) step {
	return func(_ *Input, g *graph) bool {
		for _, i := range slots {
			g.slots[i].Bits, g.slots[i].Text = to.Bits, to.Text
		}
		return true
	}
}

// scalarSteps tries the boldest change to every scalar, then the next boldest, and so on.
func scalarSteps(g *graph, repeated bool) []step {
	var rounds [][]step
	for _, group := range scalarGroups(g, repeated) {
		for round, simpler := range simplerScalars(*g.slots[group[0]]) {
			if round == len(rounds) {
				rounds = append(rounds, nil)
			}
			rounds[round] = append(rounds[round], setAll(group, simpler))
		}
	}
	return slices.Concat(rounds...)
}

func simplerScalars(v Value) []Value {
	var simpler []Value
	switch sort := v.Type.Sort; {
	case v.Type.Kind == ir.StringType:
		for i := range min(len(v.Text), longestText) {
			if v.Text[i] != 'a' {
				simpler = append(simpler, Value{Text: v.Text[:i] + "a" + v.Text[i+1:]})
			}
		}
	case sort.IsFloat():
		for _, f := range simplerFloats(v.Float(), sort) {
			simpler = append(simpler, Value{Bits: math.Float64bits(f)})
		}
	default:
		for _, n := range simplerIntegers(v.Bits, sort) {
			simpler = append(simpler, Value{Bits: n})
		}
	}
	return simpler
}

// simplerIntegers lists numbers nearer zero: small ones, the boundaries of narrower types, and a bisection up to n.
func simplerIntegers(n uint64, sort *ir.Sort) []uint64 {
	if sort == ir.Bool {
		return []uint64{0}
	}
	magnitude, sign := n, uint64(1)
	if sort.Signed && int64(n) < 0 {
		magnitude, sign = -n, math.MaxUint64
	}
	var simpler []uint64
	try := func(m uint64) {
		if m < magnitude && !slices.Contains(simpler, m*sign) {
			simpler = append(simpler, m*sign)
		}
	}
	for _, m := range []uint64{0, 1, 2, magnitude & math.MaxUint8, 1 << 7, 1 << 8, 1 << 15, 1 << 16, 1 << 31, 1 << 32, magnitude & math.MaxUint32} {
		try(m)
	}
	if sign != 1 && n != sort.MinBits() {
		simpler = append(simpler, magnitude)
	}
	for gap := magnitude / 2; gap > 0; gap /= 2 {
		try(magnitude - gap)
	}
	return simpler
}

// simplerFloats lists floats that are shorter to write than f, or as short and smaller.
func simplerFloats(f float64, sort *ir.Sort) []float64 {
	candidates := []float64{0, 1, -1, 2, 0.5, -0.5, math.Abs(f), math.Trunc(f), math.Trunc(f / 2), math.Trunc(f/2) + f - math.Trunc(f)}
	for digits := range 16 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(f, 'e', digits, sort.Width), 64) // it parses, if only to an infinity
		candidates = append(candidates, rounded)
	}
	var simpler []float64
	for _, c := range candidates {
		c = ir.FloatValue(sort, c).Float()
		longer := len(float(c, sort)) - len(float(f, sort))
		if (longer < 0 || longer == 0 && math.Abs(c) < math.Abs(f)) && !slices.Contains(simpler, c) {
			simpler = append(simpler, c)
		}
	}
	return simpler
}

// setIntegers lists the slots that hold an integer other than zero, unless there are too many to try together.
func setIntegers(g *graph) []int {
	const most = 8
	var set []int
	for i, v := range g.slots {
		if v.Type.Kind == ir.ScalarType && v.Type.Sort.IsInt() && v.Bits != 0 {
			set = append(set, i)
		}
	}
	if len(set) > most {
		return nil
	}
	return set
}

// tradeSteps zero one integer and make up for it in another: by keeping their sum or their difference, or by taking a third's value.
func tradeSteps(g *graph) []step {
	var steps []step
	set := setIntegers(g)
	for _, i := range set {
		for _, j := range set {
			x, y := *g.slots[i], *g.slots[j]
			if i == j || x.Type.Sort != y.Type.Sort {
				continue
			}
			trades := []uint64{y.Bits - x.Bits, y.Bits + x.Bits}
			for _, k := range set {
				if len(set) <= 4 && k != i && k != j {
					trades = append(trades, g.slots[k].Bits)
				}
			}
			for _, traded := range trades {
				steps = append(steps, func(_ *Input, g *graph) bool {
					g.slots[i].Bits, g.slots[j].Bits = 0, y.Type.Sort.Wrap(traded)
					return true
				})
			}
		}
	}
	return steps
}

// countedRemovalSteps shorten a sequence together with an integer that may be its length, or an index into it.
func countedRemovalSteps(g *graph) []step {
	var steps []step
	for i, o := range g.objects {
		for _, j := range setIntegers(g) {
			count := g.slots[j].Int()
			if count < 0 || count > int64(len(o.Items)) || !g.resizable(o) {
				continue
			}
			for n := int(count); n > 0; n /= 2 {
				for _, lo := range slices.Compact([]int{0, (len(o.Items) - n) / 2, len(o.Items) - n}) {
					steps = append(steps, func(_ *Input, g *graph) bool {
						g.slots[j].Bits -= uint64(n)
						return g.remove(g.objects[i], lo, lo+n)
					})
				}
			}
		}
	}
	return steps
}

package converge

import (
	"math/rand/v2"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// largestEdit is how many operators a term may have that the other version lacks.
const largestEdit = 40

// A census says which version has which terms.
type census struct {
	order [2][]*ir.Term
	has   [2]map[*ir.Term]bool
	// own counts the operators, in a term of one version only, down to shared terms.
	// It is missing if there are too many, or if one of them is not arithmetic.
	own map[*ir.Term]int
}

func newCensus(sides [2]*ir.Proc) *census {
	c := &census{own: map[*ir.Term]int{}}
	for i, proc := range sides {
		c.order[i], c.has[i] = ir.Subterms(slices.Concat(proc.Params, proc.Terms())...), map[*ir.Term]bool{}
		for _, t := range c.order[i] {
			c.has[i][t] = true
		}
	}
	for _, t := range slices.Concat(c.order[0], c.order[1]) {
		if c.isShared(t) || !isArithmetic(t) {
			continue
		}
		size := 1
		for _, arg := range t.Args {
			if size += c.own[arg]; !c.isShared(arg) && !c.isSmall(arg) {
				size += largestEdit
			}
		}
		if size <= largestEdit {
			c.own[t] = size
		}
	}
	return c
}

func (c *census) isShared(t *ir.Term) bool { return t.IsConst() || c.has[0][t] && c.has[1][t] }

func (c *census) isSmall(t *ir.Term) bool { return c.own[t] > 0 }

func (c *census) sideOf(t *ir.Term) int {
	if c.has[0][t] {
		return 0
	}
	return 1
}

// isUnder reports whether part, which is in one version only, occurs in whole.
func (c *census) isUnder(part, whole *ir.Term) bool {
	return part == whole || !c.isShared(whole) && slices.ContainsFunc(whole.Args, func(arg *ir.Term) bool { return c.isUnder(part, arg) })
}

// isArithmetic reports whether t is computed from numbers and truth values alone.
func isArithmetic(t *ir.Term) bool {
	return t.Op.Computable() && t.Sort.IsScalar() && !slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return !arg.Sort.IsScalar() })
}

// A guess is that own, which is small and in one version only, always equals other.
type guess struct{ own, other *ir.Term }

const samples = 96

// A trace is a term's values on the random samples.
type trace struct {
	sort   *ir.Sort
	values [samples]uint64
}

type guesser struct {
	traces map[*ir.Term]*trace
}

func newGuesser() *guesser { return &guesser{traces: map[*ir.Term]*trace{}} }

// next is the smallest guess that the samples bear out and that has not been tried.
func (g *guesser) next(terms *census, tried map[guess]bool) (best guess, found bool) {
	least := 2*largestEdit + 1
	for side, order := range terms.order {
		others := g.byTrace(terms, 1-side)
		for _, own := range order {
			if !terms.isSmall(own) || terms.own[own] >= least || !g.trace(own).varies() {
				continue
			}
			for _, other := range others[*g.trace(own)] {
				size := terms.own[own] + terms.own[other]
				if candidate := (guess{own, other}); size < least && !tried[candidate] && !tried[guess{other, own}] && other != own {
					best, least, found = candidate, size, true
				}
			}
		}
	}
	return best, found
}

// byTrace indexes the terms of one version that the other could use, and the negations of its conditions.
func (g *guesser) byTrace(terms *census, side int) map[trace][]*ir.Term {
	const mostAlike = 3
	index := map[trace][]*ir.Term{}
	for _, t := range terms.order[side] {
		if !t.Sort.IsScalar() || !terms.isShared(t) && !terms.isSmall(t) {
			continue
		}
		forms := []*ir.Term{t}
		if t.Sort == ir.Bool && !terms.has[side][ir.Not(t)] {
			forms = append(forms, ir.Not(t))
		}
		for _, form := range forms {
			alike := append(index[*g.trace(form)], form)
			index[*g.trace(form)] = alike[max(0, len(alike)-mostAlike):]
		}
	}
	return index
}

func (g *guesser) trace(t *ir.Term) *trace {
	if known := g.traces[t]; known != nil {
		return known
	}
	result := &trace{sort: t.Sort}
	g.traces[t] = result
	if !isArithmetic(t) {
		random := rand.New(rand.NewPCG(t.Hash(), 0))
		for i := range samples {
			result.values[i] = draw(random, t.Sort, i).Bits
		}
		return result
	}
	operands, args := make([]*trace, len(t.Args)), make([]ir.Value, len(t.Args))
	for j, arg := range t.Args {
		operands[j] = g.trace(arg)
	}
	for i := range samples {
		for j, operand := range operands {
			args[j].Bits = operand.values[i]
		}
		value, _ := ir.Compute(t, args) // arithmetic cannot fail
		result.values[i] = value.Bits
	}
	return result
}

// draw gives the inputs of one sample about the same size, so that small ones are often equal.
func draw(random *rand.Rand, sort *ir.Sort, sample int) ir.Value {
	widths := []int{2, 3, 5, 8, 12, 64}
	n := int64(random.Uint64()) >> (64 - widths[sample%len(widths)])
	switch {
	case sort == ir.Bool:
		return ir.BoolValue(random.IntN(2) == 0)
	case sort.IsFloat():
		return ir.FloatValue(sort, float64(n)/4)
	}
	return ir.IntValue(sort, n)
}

// varies rules out the conditions that chance never meets, which would all seem equal.
func (t *trace) varies() bool {
	return slices.ContainsFunc(t.values[1:], func(value uint64) bool { return value != t.values[0] })
}

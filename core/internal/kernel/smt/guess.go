package smt

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// guessWork is how many terms a guess may compute: some ten milliseconds' worth.
const guessWork = 300_000

// A guess is a local search for values that satisfy facts about numbers. It
// finds the overflowing product or the odd float that costs a solver seconds.
// It can only ever lead to Sat.
type guess struct {
	*rand.Rand
	facts    []*ir.Term
	terms    []*ir.Term // operands first
	args     [][]int    // beside terms
	values   []ir.Value // beside terms
	operands []ir.Value // room for those of one term
	index    map[*ir.Term]int
	leaves   map[*ir.Term][]*ir.Term // the scalar unknowns of an atom
}

// guessModel starts from a model that is nearly right, and returns values for the unknowns of facts or nil.
func guessModel(facts []*ir.Term, start Model, work int) Model {
	g := &guess{Rand: rand.New(rand.NewPCG(1, 2)), facts: facts, index: map[*ir.Term]int{}, leaves: map[*ir.Term][]*ir.Term{}}
	for i, t := range ir.Subterms(facts...) {
		var args []int
		for _, arg := range t.Args {
			args = append(args, g.index[arg])
		}
		g.index[t], g.terms, g.args, g.values = i, append(g.terms, t), append(g.args, args), append(g.values, start[t])
	}
	failing := g.failing()
	for ; len(failing) > 0; work -= 2*len(g.terms) + 30 {
		if work < 0 {
			return nil
		}
		failing = g.move(failing)
	}
	model := Model{}
	for _, t := range unknowns(facts) {
		model[t] = g.value(t)
	}
	return model
}

func (g *guess) value(t *ir.Term) ir.Value { return g.values[g.index[t]] }

func (g *guess) compute(i int) {
	if t := g.terms[i]; t.Op.Computable() {
		g.operands = g.operands[:0]
		for _, arg := range g.args[i] {
			g.operands = append(g.operands, g.values[arg])
		}
		g.values[i], _ = ir.Compute(t, g.operands) // only sequences can fail, and the result is checked later
	}
}

// failing computes every term, and lists the facts that are false.
func (g *guess) failing() []*ir.Term {
	for i := range g.terms {
		g.compute(i)
	}
	return slices.DeleteFunc(slices.Clone(g.facts), func(fact *ir.Term) bool { return g.value(fact).Bool() })
}

// move changes one unknown of a false fact, and mostly takes that back if more facts are then false.
func (g *guess) move(failing []*ir.Term) []*ir.Term {
	atom := g.culprit(failing[g.IntN(len(failing))])
	if _, known := g.leaves[atom]; !known {
		g.leaves[atom] = slices.DeleteFunc(unknowns([]*ir.Term{atom}), func(t *ir.Term) bool { return !t.Sort.IsScalar() })
	}
	if len(g.leaves[atom]) == 0 {
		return failing
	}
	leaf := g.leaves[atom][g.IntN(len(g.leaves[atom]))]
	before := g.value(leaf)
	g.values[g.index[leaf]] = g.candidate(leaf, atom)
	after := g.failing()
	if len(after) <= len(failing) || g.IntN(8*(len(after)-len(failing))) == 0 {
		return after
	}
	g.values[g.index[leaf]] = before
	return g.failing()
}

// culprit walks down the connectives of t to an atom whose change would help to change t.
func (g *guess) culprit(t *ir.Term) *ir.Term {
	for t.Op == ir.OpNot || t.Op == ir.OpAnd || t.Op == ir.OpOr || t.Op == ir.OpEq && t.Args[0].Sort == ir.Bool {
		operands := slices.DeleteFunc(slices.Clone(t.Args), func(arg *ir.Term) bool {
			return t.Op != ir.OpNot && t.Op != ir.OpEq && g.value(arg).Bool() != g.value(t).Bool()
		})
		t = operands[g.IntN(len(operands))]
	}
	return t
}

func (g *guess) candidate(leaf, atom *ir.Term) ir.Value {
	sort, now := leaf.Sort, g.value(leaf)
	switch {
	case sort == ir.Bool:
		return ir.BoolValue(!now.Bool())
	case sort.IsFloat() && len(atom.Args) == 2 && atom.Args[0].Sort.IsFloat() && g.IntN(4) > 0:
		return ir.FloatValue(sort, g.root(leaf, atom))
	case sort.IsFloat():
		return ir.FloatValue(sort, g.float(now.Float()))
	}
	nudge, sign := int64(g.IntN(3)-1), int64(1-2*g.IntN(2))
	options := []int64{
		int64(g.IntN(8)) * sign, now.Int() + sign, sign<<g.IntN(sort.Width) + nudge,
		int64(g.Uint64()) >> g.IntN(64), int64(sort.MaxBits()) + nudge, now.Int() ^ 1<<g.IntN(sort.Width),
	}
	if len(atom.Args) == 2 { // close the gap between the two sides
		closed := now.Int() + sign*(g.value(atom.Args[0]).Int()-g.value(atom.Args[1]).Int())
		options = append(options, closed, closed, closed, closed+nudge, closed+nudge)
	}
	return ir.IntValue(sort, options[g.IntN(len(options))])
}

// root looks by the secant method for a value of leaf that makes the two sides of an atom equal.
func (g *guess) root(leaf, atom *ir.Term) float64 {
	const mostSteps = 24
	terms := ir.Subterms(atom)
	gap := func(x float64) float64 {
		g.values[g.index[leaf]] = ir.FloatValue(leaf.Sort, x)
		for _, t := range terms {
			g.compute(g.index[t])
		}
		return g.value(atom.Args[0]).Float() - g.value(atom.Args[1]).Float()
	}
	before, x := float64(g.IntN(40)-8), float64(40+g.IntN(40))
	for range mostSteps {
		next := x - gap(x)*(x-before)/(gap(x)-gap(before))
		if math.IsNaN(next) || math.IsInf(next, 0) || next == x {
			break
		}
		before, x = x, next
	}
	return x
}

func (g *guess) float(now float64) float64 {
	options := []float64{
		0, math.NaN(), math.Inf(1), math.MaxFloat64, math.SmallestNonzeroFloat64, float64(g.IntN(12)) / 2,
		math.Ldexp(1, g.IntN(70)), g.NormFloat64(), math.Nextafter(now, 0), math.Nextafter(now, 2*now),
	}
	return math.Copysign(options[g.IntN(len(options))], float64(1-2*g.IntN(2)))
}

package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// A monomial is the sorted indices of the numbers that it multiplies.
type monomial []int

func (m monomial) isMultipleOf(other monomial) bool {
	rest := slices.Clone(m)
	for _, factor := range other {
		at := slices.Index(rest, factor)
		if at < 0 {
			return false
		}
		rest = slices.Delete(rest, at, at+1)
	}
	return true
}

// An equation says that a sum of monomials with these coefficients is zero.
type equation struct {
	monomials    []monomial
	coefficients []int64
}

// isIrreducible is false of a multiple of a simpler equation that holds only in some of the samples.
func (e equation) isIrreducible() bool {
	last := e.monomials[len(e.monomials)-1]
	return len(last) < 2 || !slices.ContainsFunc(last, func(factor int) bool {
		for i, m := range e.monomials {
			if e.coefficients[i] != 0 && !slices.Contains(m, factor) {
				return false
			}
		}
		return true
	})
}

// equations finds the polynomial relations, up to the attempt's degree, that all samples satisfy.
func (a *attempt) equations(n *node, samples []*sample, numbers []*ir.Term, about func(*ir.Term) bool) []*ir.Term {
	numbers, rows := tabulate(samples, trace.AtMost(numbers, 24))
	exact := n.assumesNoOverflow() || a.Bounds
	confirmed := func(found []equation) []*ir.Term {
		var atoms []*ir.Term
		for _, e := range filter(found, equation.isIrreducible) {
			atoms = append(atoms, e.atoms(numbers, exact)...)
		}
		return filter(atoms, func(atom *ir.Term) bool {
			return (about == nil || about(atom)) && len(where(samples, atom)) == len(samples)
		})
	}
	found, free := dependencies(rows, len(numbers), nil)
	atoms := confirmed(found)
	if a.Detail < nonlinear {
		return atoms
	}
	for _, isResult := range n.resultChoices(numbers, about) {
		found, _ = dependencies(rows, len(numbers), products(free, isResult))
		if more := confirmed(found); len(more) > len(atoms) {
			return more
		}
	}
	return atoms
}

// resultChoices lists ways to tell the numbers that a polynomial gives from those that it is in:
// the outputs; or, before a call, the accumulators, and failing that each counter.
func (n *node) resultChoices(numbers []*ir.Term, about func(*ir.Term) bool) []func(int) bool {
	if about != nil {
		return []func(int) bool{func(i int) bool { return about(numbers[i]) }}
	}
	counters := n.changingCounters()
	choices := []func(int) bool{func(i int) bool { return n.isChanging(numbers[i]) && !slices.Contains(counters, numbers[i]) }}
	for _, counter := range counters {
		choices = append(choices, func(i int) bool { return numbers[i] == counter })
	}
	return choices
}

// dependencies finds the equations among the columns of rows and some of their products, and the columns that are independent.
func dependencies(rows [][]int64, columns int, products []monomial) (found []equation, free []int) {
	const spareRows = 4
	monomials := []monomial{{}}
	for i := range columns {
		monomials = append(monomials, monomial{i})
	}
	space := newColumnSpace(len(rows))
	var kept, dependent []monomial
	for _, m := range slices.Concat(monomials, products) {
		if len(rows) < len(kept)+spareRows || slices.ContainsFunc(dependent, m.isMultipleOf) {
			continue
		}
		coefficients, independent := space.add(column(rows, m))
		switch {
		case independent && len(m) == 1:
			kept, free = append(kept, m), append(free, m[0])
		case independent:
			kept = append(kept, m)
		case coefficients != nil:
			dependent, found = append(dependent, m), append(found, equation{append(slices.Clone(kept), m), coefficients})
		default:
			dependent = append(dependent, m)
		}
	}
	return found, free
}

// products lists monomials of two and three factors, those of inputs alone first. None has two outputs.
func products(factors []int, isResult func(int) bool) []monomial {
	const mostForSquares, mostForCubes = 8, 4
	var inputs, outputs []int
	for _, factor := range factors {
		if isResult(factor) {
			outputs = append(outputs, factor)
		} else {
			inputs = append(inputs, factor)
		}
	}
	inputs = trace.AtMost(inputs, mostForSquares)
	var squares, cubes, mixed []monomial
	for i, x := range inputs {
		for j, y := range inputs[i:] {
			squares = append(squares, monomial{x, y})
			for _, z := range inputs[i+j:] {
				if len(inputs) <= mostForCubes {
					cubes = append(cubes, monomial{x, y, z})
				}
			}
		}
		for _, out := range trace.AtMost(outputs, 3) {
			mixed = append(mixed, monomial{x, out})
		}
	}
	return slices.Concat(squares, mixed, cubes)
}

// tabulate keeps the numbers that are mostly too small to have wrapped, and the distinct rows in which they all are.
func tabulate(samples []*sample, numbers []*ir.Term) ([]*ir.Term, [][]int64) {
	const mostRows, enoughRows = 200, 30
	if fromSmallRuns := filter(samples, func(s *sample) bool { return s.run.small }); len(fromSmallRuns) >= enoughRows {
		samples = fromSmallRuns
	}
	small := func(s *sample, t *ir.Term) (int64, bool) {
		v, ok := s.value(t)
		x, limit := signed(t.Sort, v), int64(1)<<(t.Sort.Width/2+4)
		return x, ok && -limit < x && x < limit
	}
	numbers = filter(numbers, func(t *ir.Term) bool {
		return 3*len(filter(samples, func(s *sample) bool { _, ok := small(s, t); return ok })) > len(samples)
	})
	var rows [][]int64
	for _, s := range samples {
		row := make([]int64, 0, len(numbers))
		for _, t := range numbers {
			if x, ok := small(s, t); ok {
				row = append(row, x)
			}
		}
		if len(row) == len(numbers) && !slices.ContainsFunc(rows, func(old []int64) bool { return slices.Equal(old, row) }) {
			rows = append(rows, row)
		}
	}
	return numbers, trace.AtMost(rows, mostRows)
}

func column(rows [][]int64, m monomial) []residue {
	values := make([]residue, len(rows))
	for i, row := range rows {
		values[i] = 1
		for _, factor := range m {
			values[i] = values[i].times(residueOf(row[factor]))
		}
	}
	return values
}

// assumesNoOverflow reports whether the node's arithmetic is exact, so that equations hold without wrapping.
func (n *node) assumesNoOverflow() bool {
	return slices.ContainsFunc(n.members, func(m *member) bool {
		return slices.ContainsFunc(m.steps, func(step ir.Step) bool {
			return step.Kind == ir.AssumeStep && step.Term.Op == ir.OpNot && isOverflow(step.Term.Args[0])
		})
	})
}

// atoms writes an equation, which holds of small numbers, in the forms that may hold of all:
// with wrapping and, if nothing overflows, without.
func (e equation) atoms(numbers []*ir.Term, exact bool) []*ir.Term {
	var sorts []*ir.Sort
	linear := true
	for i, m := range e.monomials {
		for _, factor := range m {
			if e.coefficients[i] != 0 {
				sorts, linear = append(sorts, numbers[factor].Sort), linear && len(m) == 1
			}
		}
	}
	if len(sorts) == 0 {
		return nil
	}
	byWidth := func(s, t *ir.Sort) int { return s.Width - t.Width }
	subject := e.subject()
	divisor := int64(0)
	if subject >= 0 {
		divisor = e.coefficients[subject]
	}
	var atoms []*ir.Term
	if exact {
		atoms = append(atoms, ir.Eq(e.sum(numbers, ir.Big, -1), ir.Zero(ir.Big)))
	}
	if !linear && max(divisor, -divisor) > 1 {
		if exact {
			return atoms
		}
		// If d*x is a polynomial until x wraps, it stays congruent to it modulo d times the range of x.
		half := ir.Int(ir.Big, 1<<(numbers[e.monomials[subject][0]].Sort.Width/2))
		modulus := ir.Mul(half, half, ir.Int(ir.Big, max(divisor, -divisor)))
		return []*ir.Term{ir.Eq(ir.Rem(e.sum(numbers, ir.Big, -1), modulus), ir.Zero(ir.Big))}
	}
	for _, sort := range distinct([]*ir.Sort{slices.MaxFunc(sorts, byWidth), slices.MinFunc(sorts, byWidth)}) {
		if subject < 0 {
			atoms = append(atoms, ir.Eq(e.sum(numbers, sort, -1), ir.Zero(sort)))
			continue
		}
		x, rest := ir.Conv(numbers[e.monomials[subject][0]], sort), e.sum(numbers, sort, subject)
		if divisor > 0 {
			rest = ir.Neg(rest)
		}
		atoms = append(atoms, ir.Eq(ir.Mul(x, ir.Int(sort, max(divisor, -divisor))), rest))
	}
	return atoms
}

// subject picks the monomial to solve for: a late number that is in no product, with a unit coefficient if possible.
func (e equation) subject() int {
	best := -1
	for i, m := range e.monomials {
		inProduct := false
		for k, other := range e.monomials {
			inProduct = inProduct || len(other) > 1 && e.coefficients[k] != 0 && other.isMultipleOf(m)
		}
		unit := func(i int) bool { return e.coefficients[i] == 1 || e.coefficients[i] == -1 }
		isLinear := len(e.monomials[len(e.monomials)-1]) == 1
		if len(m) == 1 && e.coefficients[i] != 0 && !inProduct && (best < 0 || unit(i) || !unit(best) || !isLinear) {
			best = i
		}
	}
	return best
}

// sum adds up, in a sort, all monomials but one.
func (e equation) sum(numbers []*ir.Term, sort *ir.Sort, except int) *ir.Term {
	addends := []*ir.Term{ir.Zero(sort)}
	for i, m := range e.monomials {
		if i == except || e.coefficients[i] == 0 {
			continue
		}
		var factors []*ir.Term
		for _, factor := range m {
			factors = append(factors, ir.Conv(numbers[factor], sort))
		}
		addends = append(addends, ir.Mul(append(factors, ir.Int(sort, e.coefficients[i]))...))
	}
	return ir.Add(addends...)
}

package search

import (
	"math/big"
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// counterBounds proposes that a member's counters stay in range.
func (a *attempt) counterBounds(m *member) []*ir.Term {
	counters := trace.AtMost(m.counters(), 8)
	if a.Detail >= linear {
		counters = distinct(slices.Concat(counters, trace.AtMost(m.tallies(), 2)))
	}
	atoms := slices.Concat(signs(filter(counters, m.changes)), orderings(counters, m.changes))
	for _, cond := range m.conditions(24) {
		for i, operand := range cond.Args {
			if cond.Op == ir.OpLt && operand.IsConst() && !operand.Value.IsZero() && !slices.ContainsFunc(surface(cond, 24), isRead) {
				compared := filter(unknowns(cond.Args[1-i]), func(t *ir.Term) bool { return m.changes(t) && t.Sort == operand.Sort })
				atoms = append(atoms, bounds(compared, []int64{operand.Value.Int()})...)
			}
		}
	}
	if a.Detail >= linear {
		atoms = append(atoms, signs(counters)...)
	}
	return atoms
}

// signs proposes that numbers are at least -1, 0 or 1, or at most 0.
func signs(numbers []*ir.Term) []*ir.Term {
	var atoms []*ir.Term
	for _, x := range numbers {
		zero := ir.Zero(x.Sort)
		atoms = append(atoms, ir.Lt(zero, x))
		if x.Sort.Signed {
			atoms = append(atoms, ir.Le(zero, x), ir.Le(ir.Int(x.Sort, -1), x), ir.Le(x, zero))
		}
	}
	return atoms
}

func bounds(numbers []*ir.Term, constants []int64) []*ir.Term {
	var atoms []*ir.Term
	for _, x := range numbers {
		for _, c := range constants {
			limit := ir.Int(x.Sort, c)
			atoms = append(atoms, ir.Lt(x, limit), ir.Le(x, limit), ir.Le(limit, x))
		}
	}
	return atoms
}

// constantBounds proposes the constants that the node compares with as bounds.
func (a *attempt) constantBounds(n *node, numbers []*ir.Term) []*ir.Term {
	var constants []int64
	for _, m := range n.members {
		for _, cond := range m.conditions(8) {
			for _, operand := range cond.Args {
				if c, ok := operand.Int64(); ok && c != 0 {
					constants = append(constants, c)
				}
			}
		}
	}
	return bounds(trace.AtMost(numbers, 4), trace.AtMost(distinct(constants), 3))
}

// orderings proposes every order between two numbers, of which one must be wanted unless that is nil.
func orderings(numbers []*ir.Term, wanted func(*ir.Term) bool) []*ir.Term {
	var atoms []*ir.Term
	numbers = distinct(numbers)
	for i, x := range numbers {
		for _, y := range numbers[i+1:] {
			if wanted != nil && !wanted(x) && !wanted(y) {
				continue
			}
			if p, q, ok := commonSort(x, y); ok {
				atoms = append(atoms, ir.Lt(p, q), ir.Le(p, q), ir.Lt(q, p), ir.Le(q, p))
			}
		}
	}
	return atoms
}

func commonSort(x, y *ir.Term) (p, q *ir.Term, ok bool) {
	switch {
	case x.Sort.Holds(y.Sort):
		return x, ir.Conv(y, x.Sort), true
	case y.Sort.Holds(x.Sort):
		return ir.Conv(x, y.Sort), y, true
	}
	return nil, nil, false
}

// relations lists the parities of numbers and the comparisons between them, which a Bool result may amount to.
func relations(numbers []*ir.Term) []*ir.Term {
	var conditions []*ir.Term
	for i, x := range numbers {
		conditions = append(conditions, ir.Eq(ir.Rem(x, ir.Int(x.Sort, 2)), ir.Zero(x.Sort)))
		for _, y := range numbers[i+1:] {
			if p, q, ok := commonSort(x, y); ok {
				conditions = append(conditions, ir.Eq(p, q), ir.Lt(p, q), ir.Lt(q, p))
			}
		}
	}
	return conditions
}

// moduli lists the steps of the node's counters and, in more detail, what the program divides by.
func (a *attempt) moduli(n *node) []int64 {
	var moduli []int64
	for _, m := range n.members {
		for k, variable := range m.variables {
			if m.isChain() && isInt(variable) {
				if step := ir.Minus(m.recursive[0].Term.Args[k], variable); step.IsConst() {
					c := signed(step.Sort, step.Value)
					moduli = append(moduli, max(c, -c))
				}
			}
		}
	}
	if a.Detail >= nonlinear {
		for _, proc := range a.program.Reachable(a.program.Main.Name) {
			for _, t := range ir.Subterms(proc.Terms()...) {
				if t.Op == ir.OpRem && t.Args[1].IsConst() {
					moduli = append(moduli, t.Args[1].Value.Int())
				}
			}
		}
	}
	return trace.AtMost(filter(distinct(moduli), func(m int64) bool { return 2 <= m && m <= 100 }), 4)
}

// congruences finds the numbers, and the differences of two, that leave one remainder in every sample.
func congruences(samples []*sample, numbers []*ir.Term, moduli []int64, about func(*ir.Term) bool) []*ir.Term {
	const enoughSamples = 12
	if len(samples) < enoughSamples {
		return nil
	}
	var atoms []*ir.Term
	for _, m := range moduli {
		free := trace.AtMost(numbers, 8)
		congruent := func(x *ir.Term) bool {
			v, _ := samples[0].value(x)
			remainder := new(big.Int).Mod(ir.Big.Number(v), big.NewInt(m)).Int64()
			atom := ir.Eq(ir.Rem(ir.Add(x, ir.Int(ir.Big, -remainder)), ir.Int(ir.Big, m)), ir.Zero(ir.Big))
			always := !slices.ContainsFunc(samples, func(s *sample) bool { return !s.holds(atom) })
			if always && (about == nil || about(x)) {
				atoms = append(atoms, atom)
			}
			return always
		}
		free = filter(free, func(x *ir.Term) bool { return !congruent(ir.Conv(x, ir.Big)) })
		for i, x := range free {
			for _, y := range free[:i] {
				congruent(ir.Minus(ir.Conv(x, ir.Big), ir.Conv(y, ir.Big)))
			}
		}
	}
	return atoms
}

// clauses finds the minimal disjunctions of two or three literals that hold in every sample.
func clauses(samples []*sample, conditions []*ir.Term, about func(*ir.Term) bool) []*ir.Term {
	const mostConditions, mostClauses = 12, 48
	type partial struct {
		literals []*ir.Term
		fails    *big.Int // the samples in which every literal is false
		next     int
	}
	var singles []partial
	varies := func(cond *ir.Term) bool { count := len(where(samples, cond)); return 0 < count && count < len(samples) }
	for _, cond := range trace.AtMost(filter(conditions, varies), mostConditions) {
		for _, literal := range []*ir.Term{cond, ir.Not(cond)} {
			fails := new(big.Int)
			for i, s := range samples {
				if !s.holds(literal) {
					fails.SetBit(fails, i, 1)
				}
			}
			singles = append(singles, partial{[]*ir.Term{literal}, fails, len(singles) + 1})
		}
	}
	var found [][]*ir.Term
	level := singles
	for range 2 {
		var longer []partial
		for _, p := range level {
			for _, q := range singles[p.next:] {
				joined := partial{slices.Concat(p.literals, q.literals), new(big.Int).And(p.fails, q.fails), q.next}
				subsumed := func(clause []*ir.Term) bool {
					return len(distinct(slices.Concat(joined.literals, clause))) == len(joined.literals)
				}
				if joined.fails.Sign() != 0 {
					longer = append(longer, joined)
				} else if !slices.ContainsFunc(found, subsumed) {
					found = append(found, joined.literals)
				}
			}
		}
		level = longer
	}
	var atoms []*ir.Term
	for _, literals := range found {
		if clause := ir.Or(literals...); clause != ir.True && (about == nil || about(clause)) {
			atoms = append(atoms, clause)
		}
	}
	return trace.AtMost(atoms, mostClauses)
}

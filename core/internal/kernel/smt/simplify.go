package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const mostSimplifications = 8

// simplified is a set of facts after what each says outright has been
// substituted into the others, where the IR's normal forms then often finish the job.
type simplified struct {
	facts  []*ir.Term
	rounds []*ir.Rewriter
	merged bool // see [simplified.merge]
}

func simplify(facts []*ir.Term) *simplified {
	s := &simplified{facts: conjuncts(facts)}
	for range mostSimplifications {
		before := s.facts
		if s.substitute(); s.contradictory() || slices.Equal(before, s.facts) {
			break
		}
	}
	s.apply(changeOfVariables(s.facts))
	s.apply(splitDividends(s.facts))
	return s
}

func (s *simplified) apply(r *ir.Rewriter) {
	s.facts, s.rounds = conjuncts(r.Terms(s.facts)), append(s.rounds, r)
}

func conjuncts(facts []*ir.Term) []*ir.Term { return ir.Conjuncts(ir.And(facts...)) }

func (s *simplified) contradictory() bool { return slices.Contains(s.facts, ir.False) }

// term gives what t has become: in a solution of the new facts, it has the value that t has in one of the old.
func (s *simplified) term(t *ir.Term) *ir.Term {
	for _, round := range s.rounds {
		t = round.Term(t)
	}
	return t
}

// substitute reads each fact as "subject is value" and replaces the subject
// everywhere else. The fact itself stays, unless its subject is a variable.
func (s *simplified) substitute() {
	s.facts = append(squeezed(s.facts), s.facts...)
	known := solutions{}
	subjects := make([]*ir.Term, len(s.facts))
	for i, fact := range s.facts {
		subjects[i] = known.learn(fact)
	}
	r := &ir.Rewriter{}
	r.Replace = func(t *ir.Term) *ir.Term {
		if value := known[t]; value != nil {
			return r.Term(value)
		}
		return nil
	}
	var facts []*ir.Term
	for i, subject := range subjects {
		switch {
		case subject == nil:
			facts = append(facts, r.Term(s.facts[i]))
		case subject.Op != ir.OpVar:
			facts = append(facts, ir.Eq(r.Operands(subject), r.Term(subject)))
		}
	}
	s.facts, s.rounds = conjuncts(facts), append(s.rounds, r)
}

// squeezed lists the equalities that follow where two comparisons leave room for one value.
func squeezed(facts []*ir.Term) []*ir.Term {
	holds := map[*ir.Term]bool{}
	for _, fact := range facts {
		holds[fact] = true
	}
	var equalities []*ir.Term
	for _, fact := range facts {
		switch {
		case fact.Op == ir.OpLt: // so neither x + 1 nor y - 1 wraps
			x, y := fact.Args[0], fact.Args[1]
			next := ir.Add(x, ir.Int(x.Sort, 1))
			if holds[ir.Le(y, next)] || holds[ir.Le(ir.Add(y, ir.Int(y.Sort, -1)), x)] {
				equalities = append(equalities, ir.Eq(next, y))
			}
		case fact.Op == ir.OpNot && fact.Args[0].Op == ir.OpLt:
			if x, y := fact.Args[0].Args[0], fact.Args[0].Args[1]; holds[ir.Le(x, y)] {
				equalities = append(equalities, ir.Eq(x, y))
			}
		}
	}
	return equalities
}

// solutions maps terms to what they equal. It has no cycles.
type solutions map[*ir.Term]*ir.Term

// learn records the most useful reading of fact, and returns its subject or nil.
func (known solutions) learn(fact *ir.Term) *ir.Term {
	for _, reading := range readings(fact) {
		subject, value := reading[0], reading[1]
		if !subject.IsConst() && known[subject] == nil && !known.reaches(value, subject, map[*ir.Term]bool{}) {
			known[subject] = value
			return subject
		}
	}
	return nil
}

// reaches reports whether substituting into t could come upon target.
func (known solutions) reaches(t, target *ir.Term, seen map[*ir.Term]bool) bool {
	if t == target {
		return true
	}
	if t.Closed() || seen[t] {
		return false
	}
	seen[t] = true
	if value := known[t]; value != nil && known.reaches(value, target, seen) {
		return true
	}
	return slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return known.reaches(arg, target, seen) })
}

// readings lists pairs {subject, value} whose equality is equivalent to fact, the best first.
func readings(fact *ir.Term) [][2]*ir.Term {
	if fact.Op == ir.OpNot {
		return [][2]*ir.Term{{fact.Args[0], ir.False}}
	}
	var pairs [][2]*ir.Term
	if fact.Op == ir.OpEq {
		x, y := fact.Args[0], fact.Args[1]
		pairs = append([][2]*ir.Term{{x, y}, {y, x}}, isolations(x, y)...)
		pairs = slices.DeleteFunc(pairs, func(p [2]*ir.Term) bool { return rank(p[0]) == 0 && (p[0].Closed() || !p[1].IsConst()) })
		slices.SortStableFunc(pairs, func(p, q [2]*ir.Term) int { return rank(q[0]) - rank(p[0]) })
	}
	return append(pairs, [2]*ir.Term{fact, ir.True})
}

// isolations solves x == y for each addend that has the coefficient 1 or -1.
func isolations(x, y *ir.Term) [][2]*ir.Term {
	if !x.Sort.IsInt() || x.Op != ir.OpAdd && y.Op != ir.OpAdd {
		return nil
	}
	var pairs [][2]*ir.Term
	for _, gap := range []*ir.Term{ir.Minus(x, y), ir.Minus(y, x)} {
		for _, addend := range gap.Args {
			if gap.Op == ir.OpAdd && rank(addend) > 0 {
				pairs = append(pairs, [2]*ir.Term{addend, ir.Minus(addend, gap)})
			}
		}
	}
	return pairs
}

// rank says how much is gained by replacing t: nothing, if it has structure of its own.
func rank(t *ir.Term) int {
	switch t.Op {
	case ir.OpVar:
		return 3
	case ir.OpOut, ir.OpApply:
		return 2
	case ir.OpSelect, ir.OpAt, ir.OpLen, ir.OpGet:
		if !t.Closed() {
			return 1
		}
	}
	return 0
}

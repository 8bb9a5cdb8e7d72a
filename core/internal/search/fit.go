package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A source proposes the candidates of a node. Nothing that it proposes is believed.
type source interface {
	propose(ctx context.Context, a *attempt, n *node) (pre, post invariant)
}

// fitted is the source that fits templates to the samples of a node.
type fitted struct{}

// A vocabulary is what one end of a node can speak of.
type vocabulary struct {
	modes    []*ir.Term
	features []*ir.Term // equated with each other
	numbers  []*ir.Term // related by polynomials; outputs come last
	atoms    []*ir.Term
	literals []*ir.Term // combined into clauses
	about    func(*ir.Term) bool
}

func (fitted) propose(ctx context.Context, a *attempt, n *node) (pre, post invariant) {
	before, after := a.preVocabulary(ctx, n), a.postVocabulary(n)
	pre, post = a.fit(n, before), a.fit(n, after)
	if moved := n.hasMoved(); moved != nil && a.Detail >= linear {
		pre = append(pre, a.boundsOnceMoved(n, moved))
	}
	return pre, append(post, proposed(a.goalsAt(n)))
}

func (a *attempt) fit(n *node, v vocabulary) invariant {
	const mostModes = 20
	var inv invariant
	for _, mode := range atMost(distinct(slices.Concat([]*ir.Term{ir.True}, v.modes)), mostModes) {
		samples := where(n.samples, mode)
		c := newConjunction(mode, v.features, v.atoms, v.about)
		c.fit(samples)
		if a.Detail >= linear && len(samples) > 0 {
			numbers := c.representatives(v.numbers)
			c.atoms = append(c.atoms, a.equations(n, samples, numbers, v.about)...)
			c.atoms = append(c.atoms, congruences(samples, numbers, a.moduli(n), v.about)...)
			if mode == ir.True {
				c.atoms = append(c.atoms, clauses(samples, c.representatives(v.literals), v.about)...)
			}
			c.cached = nil
		}
		inv = append(inv, c)
	}
	return inv
}

// boundsOnceMoved proposes the ranges that hold from the second round on: i <= n, say, unless n is negative.
func (a *attempt) boundsOnceMoved(n *node, moved *ir.Term) *conjunction {
	var atoms []*ir.Term
	for _, m := range n.members {
		atoms = append(atoms, a.counterBounds(m)...)
	}
	c := newConjunction(moved, nil, atoms, nil)
	c.fit(where(n.samples, moved))
	return c
}

// hasContext reports whether a node has one way in, so that it can speak of the state in which it was entered.
func (n *node) hasContext() bool { return n.entered == 1 && (len(n.members) > 1 || n.parent.isRoot()) }

func (a *attempt) preVocabulary(ctx context.Context, n *node) vocabulary {
	var v vocabulary
	if n.hasContext() {
		v.features, v.numbers = a.entryTerms(n)
		v.atoms = a.inheritedFacts(n)
	}
	entryNumbers := v.numbers
	for _, m := range n.members {
		v.features = slices.Concat(v.features, m.variables, conversions(n, m, m.changingVariables(), (*member).changingVariables))
		v.atoms = append(v.atoms, a.counterBounds(m)...)
		if a.Detail >= linear {
			v.addState(m)
		}
	}
	if a.Detail >= linear {
		v.features = append(v.features, writtenPrefixes(n)...)
		v.atoms = append(v.atoms, a.goalSoFar(n)...)
		v.atoms = append(v.atoms, orderings(slices.Concat(entryNumbers, n.changingCounters()), n.isChanging)...)
	}
	if a.Detail >= nonlinear {
		for _, m := range n.members {
			v.literals = append(v.literals, m.conditions(14/len(n.members))...)
			v.atoms = append(v.atoms, signs(filter(m.variables, isInt))...)
		}
		v.atoms = append(v.atoms, orderings(atMost(filter(n.variables(), isInt), 8), nil)...)
	}
	if a.Recurrences {
		v.features = append(v.features, a.recurrenceTerms(ctx, n)...)
		v.modes = atMost(n.members[0].guardModes(), 1)
	}
	return v
}

// addState adds what can be said of a member's state besides its parameters themselves.
func (v *vocabulary) addState(m *member) {
	readings := m.readings(12)
	v.features = append(v.features, readings...)
	numbers := filter(m.variables, isInt)
	for _, variable := range m.changingVariables() {
		switch {
		case isMemory(variable):
			v.features = append(v.features, ir.OldPart(variable))
		case variable.Sort == ir.Ref:
			v.features = append(v.features, ir.IsFresh(variable), ir.Eq(variable, ir.Nil))
		case variable.Sort.Kind == ir.SeqSort:
			numbers = append(numbers, ir.Len(variable))
			v.features = append(v.features, ir.Len(variable))
		case isInt(variable):
			v.features = append(v.features, ir.Eq(variable, ir.Zero(variable.Sort)))
		}
	}
	for _, cond := range m.conditions(16) {
		v.atoms = append(v.atoms, cond, ir.Not(cond))
	}
	v.atoms = append(v.atoms, m.assumedOfNextState()...)
	measured := filter(readings, func(t *ir.Term) bool {
		return isInt(t) && t.Op != ir.OpAt && (t.Op != ir.OpSelect || !m.changes(t.Args[1]))
	})
	v.numbers = slices.Concat(v.numbers, numbers, measured)
}

func (a *attempt) postVocabulary(n *node) vocabulary {
	isOutput := map[*ir.Term]bool{}
	v := vocabulary{about: func(t *ir.Term) bool {
		return slices.ContainsFunc(unknowns(t), func(leaf *ir.Term) bool { return isOutput[leaf] })
	}}
	var outs []*ir.Term
	for _, m := range n.members {
		for _, out := range m.outs {
			isOutput[out] = true
		}
		outs = slices.Concat(outs, m.outs, conversions(n, m, m.outs, func(m *member) []*ir.Term { return m.outs }))
		v.modes = append(v.modes, m.exitModes()...)
	}
	if a.Detail == lockstep {
		v.features = outs
		return v
	}
	inputs := filter(n.variables(), func(variable *ir.Term) bool {
		return slices.ContainsFunc(outs, func(out *ir.Term) bool { return out.Sort == variable.Sort })
	})
	v.features = slices.Concat(inputs, outs)
	for _, t := range slices.Concat(inputs, outs) {
		if isMemory(t) {
			v.features = append(v.features, ir.OldPart(t))
		}
	}
	numbers := filter(n.variables(), isInt)
	results := filter(outs, func(t *ir.Term) bool { return isInt(t) && isOutput[t] })
	v.numbers = slices.Concat(numbers, results)
	for _, m := range n.members {
		own := atMost(filter(m.outs, func(out *ir.Term) bool { return isInt(out) && (a.Detail >= nonlinear || m.isPosition(out)) }), 6)
		v.atoms = slices.Concat(v.atoms, signs(own), orderings(slices.Concat(atMost(m.counters(), 4), own), v.about))
		if len(n.members) == 1 || a.Detail >= nonlinear {
			v.modes = append(v.modes, m.guardModes()...)
		}
	}
	if a.Detail >= nonlinear {
		comparisons := relations(atMost(numbers, 4))
		v.features = slices.Concat(comparisons, v.features)
		v.atoms = slices.Concat(v.atoms, orderings(atMost(results, 6), nil), a.constantBounds(n, results))
		v.literals = atMost(slices.Concat(filter(outs, func(t *ir.Term) bool { return t.Sort == ir.Bool }), comparisons), 14)
	}
	return v
}

// conversions lets a member's integers be equated with those of other sorts that another member has more of.
func conversions(n *node, m *member, terms []*ir.Term, of func(*member) []*ir.Term) []*ir.Term {
	count := func(terms []*ir.Term, sort *ir.Sort) int {
		return len(filter(terms, func(t *ir.Term) bool { return t.Sort == sort }))
	}
	var converted []*ir.Term
	for _, other := range n.members {
		for _, theirs := range filter(of(other), isInt) {
			if count(of(other), theirs.Sort) <= count(terms, theirs.Sort) {
				continue
			}
			for _, ours := range filter(terms, isInt) {
				if other != m && count(terms, ours.Sort) > count(of(other), ours.Sort) {
					converted = append(converted, ir.Conv(ours, theirs.Sort))
				}
			}
		}
	}
	return distinct(converted)
}

func (n *node) isChanging(t *ir.Term) bool {
	return slices.ContainsFunc(n.members, func(m *member) bool { return m.changes(t) })
}

func (n *node) changingCounters() []*ir.Term {
	var counters []*ir.Term
	for _, m := range n.members {
		counters = append(counters, filter(m.counters(), m.changes)...)
	}
	return atMost(counters, 6)
}

package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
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
	relative bool       // features are equated with each other only, not with constants
	about    func(*ir.Term) bool
}

func (fitted) propose(ctx context.Context, a *attempt, n *node) (pre, post invariant) {
	pre = a.fit(n, a.preVocabulary(ctx, n))
	if moved := n.hasMoved(); moved != nil && a.Detail >= linear {
		pre = append(pre, a.boundsWhen(n, moved), n.stateUntilMoved(moved))
	}
	if n.parent.isRelay() && n.members[len(n.members)-1].isChain() { // a second half of a loop often starts where a test changes its answer
		pre = append(pre, a.boundsWhen(n, n.members[len(n.members)-1].recursive[0].Guard))
	}
	goals := a.goalsAt(n)
	if a.Goals == withoutGoals && len(n.members) > 1 {
		goals = nil
	}
	if a.Goals != onlyGoals || len(goals) == 0 || len(n.members) == 1 {
		post = a.fit(n, a.postVocabulary(n))
	}
	return pre, append(post, proposed(goals))
}

// withoutIdle drops the old parts of memories, unless some sample has a fresh object in a memory of that sort.
func (n *node) withoutIdle(features []*ir.Term) []*ir.Term {
	holdsFresh := map[*ir.Sort]bool{}
	for _, t := range features {
		if t.Op == ir.OpOldPart && !holdsFresh[t.Sort] {
			holdsFresh[t.Sort] = slices.ContainsFunc(n.samples, func(s *sample) bool { return s.holds(ir.Ne(t, t.Args[0])) })
		}
	}
	return filter(features, func(t *ir.Term) bool { return t.Op != ir.OpOldPart || holdsFresh[t.Sort] })
}

func (a *attempt) fit(n *node, v vocabulary) invariant {
	const mostModes = 20
	var inv invariant
	v.features = n.withoutIdle(v.features)
	for _, mode := range trace.AtMost(distinct(slices.Concat([]*ir.Term{ir.True}, v.modes)), mostModes) {
		samples := where(n.samples, mode)
		c := newConjunction(mode, v.features, v.atoms, v.about)
		if v.relative {
			c.forgetConstants()
		}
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

// boundsWhen proposes the ranges that hold in a mode, such as from the second round on: i <= n, say, unless n is negative.
func (a *attempt) boundsWhen(n *node, mode *ir.Term) *conjunction {
	var atoms []*ir.Term
	for _, m := range n.members {
		atoms = append(atoms, a.counterBounds(m)...)
	}
	c := newConjunction(mode, nil, atoms, nil)
	c.fit(where(n.samples, mode))
	return c
}

// stateUntilMoved proposes that numbers have their first values in the first round, which is often a special case.
func (n *node) stateUntilMoved(moved *ir.Term) *conjunction {
	var atoms []*ir.Term
	args := n.parent.argsAt(n.entry)
	for k, variable := range n.variables() {
		if variable.Sort.IsScalar() && n.isChanging(variable) && fitsIn(args[k], largestInherited) {
			atoms = append(atoms, ir.Eq(variable, args[k]))
		}
	}
	c := newConjunction(ir.Not(moved), nil, atoms, nil)
	c.fit(where(n.samples, c.mode))
	return c
}

// hasContext reports whether a node has one way in, so that it can speak of the state in which it was entered.
func (n *node) hasContext() bool { return n.entered == 1 && (!n.isSummary || n.parent.isRoot()) }

func (a *attempt) preVocabulary(ctx context.Context, n *node) vocabulary {
	var v vocabulary
	if n.hasContext() {
		v.features, v.numbers = a.entryTerms(n)
		v.atoms = slices.Concat(n.inductionEquations(), a.inheritedFacts(n))
	}
	entryNumbers := v.numbers
	for _, m := range n.members {
		v.features = slices.Concat(v.features, m.variables, conversions(n, m, m.changingVariables(), (*member).changingVariables))
		v.atoms = append(v.atoms, a.counterBounds(m)...)
		if !n.hasContext() {
			v.atoms = append(v.atoms, orderings(trace.AtMost(m.counters(), 6), nil)...)
		}
		if a.Detail >= linear {
			v.addState(m)
		}
	}
	if a.Detail >= linear {
		v.features = slices.Concat(v.features, writtenPrefixes(n), a.workSoFar(n), n.foldsBefore())
		v.atoms = slices.Concat(v.atoms, a.goalSoFar(n), n.frames(), n.matchedSoFar())
		v.atoms = append(v.atoms, orderings(slices.Concat(entryNumbers, n.changingCounters()), n.isChanging)...)
	}
	if a.Detail >= nonlinear {
		left := filter(a.workLeft(n), func(t *ir.Term) bool { return !proof.IsProduct(t) })
		v.features, v.numbers = slices.Concat(v.features, left), slices.Concat(v.numbers, left)
		for _, m := range n.members {
			v.literals = append(v.literals, m.conditions(32)...)
			if slices.ContainsFunc(m.changingVariables(), func(t *ir.Term) bool { return t.Sort == ir.Bool }) {
				v.features = append(v.features, relations(trace.AtMost(filter(m.counters(), m.changes), 2))...)
			}
		}
	}
	if a.Bounds || a.Detail >= nonlinear && n.assumesNoOverflow() {
		numbers := trace.AtMost(filter(n.variables(), isInt), 8)
		v.atoms = slices.Concat(v.atoms, signs(numbers), orderings(numbers, nil))
	}
	if a.Recurrences {
		v.features = append(v.features, a.recurrenceTerms(ctx, n)...)
		v.modes = n.members[0].roundsAhead()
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
		case isInt(variable) && slices.ContainsFunc(m.changingVariables(), isRef): // an empty slice may be nil
			v.features = append(v.features, ir.Eq(variable, ir.Zero(variable.Sort)))
		}
	}
	for _, reading := range filter(readings, func(t *ir.Term) bool { return t.Op == ir.OpGet && m.changes(t) }) {
		v.atoms = append(v.atoms, ir.Is(reading.Ctor, reading.Args[0])) // a string or a box that is replaced each round
	}
	for _, cond := range m.conditions(16) {
		v.atoms = append(v.atoms, cond, ir.Not(cond))
	}
	v.atoms = append(v.atoms, m.assumedOfNextState()...)
	v.numbers = slices.Concat(filter(readings, isInt), v.numbers, numbers)
}

func (a *attempt) postVocabulary(n *node) vocabulary {
	isOwn := map[*ir.Term]bool{}
	v := vocabulary{about: func(t *ir.Term) bool {
		return slices.ContainsFunc(unknowns(t), func(leaf *ir.Term) bool { return isOwn[leaf] })
	}}
	var outs []*ir.Term
	for _, m := range n.members {
		for _, out := range m.outs {
			isOwn[out] = true
		}
		handedBack := filter(m.results, m.isVariable) // its callers know it by this name
		outs = slices.Concat(handedBack, outs, m.openOuts(), conversions(n, m, m.openOuts(), (*member).openOuts))
		v.modes = append(v.modes, m.exitModes()...)
	}
	tested, compared := a.callerTerms(n)
	for _, m := range n.members {
		tested = append(tested, m.readAtExit()...)
	}
	if a.Detail < linear {
		v.features = slices.Concat(outs, tested)
		if a.Detail == plain {
			v.features, v.modes, v.relative = outs, nil, true
		}
		return v
	}
	inputs := filter(n.variables(), func(variable *ir.Term) bool {
		return slices.ContainsFunc(outs, func(out *ir.Term) bool { return out.Sort == variable.Sort })
	})
	v.features = slices.Concat(inputs, outs, tested, n.foldsAfter())
	for _, t := range slices.Concat(inputs, outs) {
		if isMemory(t) {
			v.features = append(v.features, ir.OldPart(t))
		}
	}
	numbers := filter(n.variables(), isInt)
	var ranged []*ir.Term
	results := filter(outs, func(t *ir.Term) bool { return isInt(t) && isOwn[t] })
	v.numbers = slices.Concat(numbers, results, compared)
	for _, m := range n.members {
		own := trace.AtMost(filter(m.openOuts(), func(out *ir.Term) bool { return isInt(out) && (a.Bounds || m.isPosition(out)) }), 6)
		ranged = append(ranged, own...)
		limits := slices.Concat(trace.AtMost(m.counters(), 4), trace.AtMost(m.tallies(), 2))
		if a.Bounds {
			limits = trace.AtMost(slices.Concat(limits, filter(m.changingVariables(), isInt)), 7)
		}
		v.atoms = slices.Concat(v.atoms, m.exitConditions(), signs(own), orderings(slices.Concat(limits, own), v.about))
		if n.isSummary || a.Detail >= nonlinear {
			v.modes = append(v.modes, m.guardModes()...)
		}
		if n.isSummary { // a zero divisor, say, may settle how it ends
			for _, cond := range m.find(2, func(t *ir.Term) bool { return isCondition(t) && !m.changes(t) }) {
				v.atoms = append(v.atoms, cond, ir.Not(cond))
			}
		}
	}
	if a.Detail >= nonlinear || a.Bounds {
		v.atoms = slices.Concat(v.atoms, orderings(trace.AtMost(ranged, 6), nil), a.constantBounds(n, ranged))
	}
	if a.Detail >= nonlinear {
		comparisons := relations(trace.AtMost(numbers, 4))
		v.features = slices.Concat(comparisons, v.features)
		v.literals = trace.AtMost(slices.Concat(filter(outs, func(t *ir.Term) bool { return t.Sort == ir.Bool }), comparisons), 14)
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
	return trace.AtMost(counters, 6)
}

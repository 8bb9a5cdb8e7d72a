package flow

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// paths is the acyclic graph of the places that one procedure's execution has got to.
type paths struct {
	places []*place // in topological order
	facts  map[*ir.Term][]fact
}

// A place is a block or an inner loop being executed, or an end of the procedure.
type place struct {
	index     int
	guard     *ir.Term // holds when a run gets here
	dominator *place
	in, out   []*edge  // exactly one edge out is taken
	between   []*place // those on a path from the dominator to here, latest first, the dominator included

	leadsTo *place   // the latest place whose between has this one
	outcome *ir.Term // scratch for decide
}

// An edge is taken from a place if cond holds there.
type edge struct {
	from, to *place
	cond     *ir.Term
	target   *Block     // nil for a return
	values   []*ir.Term // of target's live variables, or the results
}

// A fact is a condition's value at a place, and so at all that the place dominates.
type fact struct {
	at    *place
	holds bool
}

func (p *place) leave(cond *ir.Term, target *Block, values []*ir.Term) *edge {
	e := &edge{from: p, cond: cond, target: target, values: values}
	p.out = append(p.out, e)
	return e
}

// join adds the place that edges lead to. With no edges it is the procedure's start.
func (ps *paths) join(edges []*edge) *place {
	p := &place{index: len(ps.places), guard: ir.True, in: edges}
	ps.places = append(ps.places, p)
	if len(edges) == 0 {
		return p
	}
	for _, e := range edges {
		e.to = p
	}
	ps.findDominator(p)
	reached := p.decide(func(*edge) *ir.Term { return ir.True }, ir.False)
	p.guard = ir.And(p.dominator.guard, reached)
	ps.learn(p, reached)
	return p
}

// findDominator walks back from p, latest place first, until all the paths have come together.
func (ps *paths) findDominator(p *place) {
	open, latest := 0, 0
	follow := func(edges []*edge) {
		for _, e := range edges {
			if e.from.leadsTo != p {
				e.from.leadsTo = p
				open, latest = open+1, max(latest, e.from.index)
			}
		}
	}
	follow(p.in)
	for _, q := range slices.Backward(ps.places[:latest+1]) {
		if q.leadsTo != p {
			continue
		}
		p.between = append(p.between, q)
		if open--; open == 0 {
			p.dominator = q
			return
		}
		follow(q.in)
	}
}

// decide builds the term that is leaf(e) when a run from p's dominator arrives at p by the edge e,
// and miss when it does not arrive. Either may be nil, which stands for whatever is simplest.
// Branches that make no difference fall away, so a diamond leaves no trace after it.
// It is valid only until the next join.
func (p *place) decide(leaf func(*edge) *ir.Term, miss *ir.Term) *ir.Term {
	for _, q := range p.between {
		q.outcome = nil
		for _, e := range slices.Backward(q.out) {
			outcome := miss
			if e.to == p {
				outcome = leaf(e)
			} else if e.to != nil && e.to.leadsTo == p {
				outcome = e.to.outcome
			}
			if q.outcome == nil {
				q.outcome = outcome
			} else if outcome != nil {
				q.outcome = ir.Ite(e.cond, outcome, q.outcome)
			}
		}
	}
	return p.dominator.outcome
}

// merge is the value at p of something whose value along each edge into p is given.
// Where that is nil, or a state that was never set, the value does not matter.
func (p *place) merge(along func(*edge) *ir.Term) *ir.Term {
	first := along(p.in[0])
	if !slices.ContainsFunc(p.in[1:], func(e *edge) bool { return along(e) != first }) {
		return first
	}
	merged := p.decide(func(e *edge) *ir.Term {
		if value := along(e); value != unsetState {
			return value
		}
		return nil
	}, nil)
	if merged == nil {
		return unsetState
	}
	return merged
}

var unsetState = ir.Zero(ir.State)

// values merges what the edges into p carry.
func (p *place) values() []*ir.Term {
	values := make([]*ir.Term, len(p.in[0].values))
	for i := range values {
		values[i] = p.merge(func(e *edge) *ir.Term { return e.values[i] })
	}
	return values
}

func (ps *paths) learn(at *place, cond *ir.Term) {
	holds := cond.Op != ir.OpNot
	if !holds {
		cond = cond.Args[0]
	}
	if !cond.IsConst() {
		ps.facts[cond] = append(ps.facts[cond], fact{at, holds})
	}
}

// settle returns True or False if an earlier branch has decided cond at p, as with a repeated nil check.
func (ps *paths) settle(p *place, cond *ir.Term) *ir.Term {
	if cond.Op == ir.OpNot {
		return ir.Not(ps.settle(p, cond.Args[0]))
	}
	const mostTried = 4
	facts := ps.facts[cond]
	for _, f := range slices.Backward(facts[max(0, len(facts)-mostTried):]) {
		if f.at.dominates(p) {
			return ir.Truth(f.holds)
		}
	}
	return cond
}

func (p *place) dominates(q *place) bool {
	for q.index > p.index {
		q = q.dominator
	}
	return p == q
}

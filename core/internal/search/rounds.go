package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// Loops that visit the elements in different orders, or in two passes against one, never line up.
// But the state of many a loop after any number of rounds can be written down: its counters
// have moved so far, these elements hold those values, the first match was there.
// Each loop then has a lemma of its own, and the solver compares the results.

// writtenOut is the source that proposes the state after each round, and so the results.
type writtenOut struct{}

func (writtenOut) propose(_ context.Context, a *attempt, n *node) (pre, post invariant) {
	p := newProgress(n.members[0], n.parent.argsAt(n.entry))
	done := p.roundsDone()
	last, ends := p.lastRound()
	if done == nil || last == nil {
		return nil, nil
	}
	always := slices.Concat(a.inheritedFacts(n), standingFacts(n))
	soFar := append(p.appended(done), ir.Le(ir.Zero(ir.I64), done), ir.Le(done, last))
	for _, variable := range p.variables {
		if value := p.after(variable, done); value != nil && p.changes(variable) {
			soFar = append(soFar, ir.Eq(variable, value))
		} else if value != nil {
			always = append(always, ir.Eq(variable, value))
		}
	}
	pre = invariant{proposed(distinct(always)), proposed(distinct(soFar))}
	post = invariant{proposed([]*ir.Term{ends}), proposed(distinct(p.outcome(last)))}
	pre[1].mode, post[1].mode = ends, ends
	return pre, post
}

// outcome lists what may hold of the outputs of a loop that ends in the given round.
func (p *progress) outcome(last *ir.Term) []*ir.Term {
	var leaving ir.Rewriter // in the last round, the outputs of the next do not matter
	leaving.Assume(ir.Not(p.recursive[0].Guard))
	for _, out := range p.proc.Outs(p.recursive[0].Term) {
		leaving.Bind(out, ir.Zero(out.Sort))
	}
	results := leaving.Terms(p.results)
	var facts []*ir.Term
	for _, out := range p.openOuts() {
		if value := p.after(results[out.Index], last); value != nil {
			facts = append(facts, ir.Eq(out, value))
		}
	}
	for _, fact := range p.appended(last) {
		facts = append(facts, p.restated(fact, last, results))
	}
	return facts
}

// restated turns a fact about the variables in the last round into one about the outputs that hand them back.
// It is True if that cannot be done.
func (p *progress) restated(fact, last *ir.Term, results []*ir.Term) *ir.Term {
	handedBack := ir.True
	restated := p.substituted(fact, func(x *ir.Term) *ir.Term {
		if value := p.variableAfter(x, last); value != nil {
			return value
		}
		for i, result := range results {
			if replaced := replaces(x, result); replaced != nil && replaced != ir.True {
				handedBack = ir.And(handedBack, ir.Not(replaced))
				return p.outs[i]
			}
		}
		return nil
	})
	if handedBack = p.after(handedBack, last); restated == nil || handedBack == nil {
		return ir.True
	}
	return ir.Implies(handedBack, restated)
}

// standingFacts proposes that a loop's arrays are apart, and that its first counts are not negative.
func standingFacts(n *node) []*ir.Term {
	args := n.parent.argsAt(n.entry)
	facts := signs(filter(args, func(t *ir.Term) bool { return isInt(t) && !t.IsConst() && !isUnknown(t) }))
	refs := trace.AtMost(distinct(filter(args, isRef)), 4)
	for i, x := range refs {
		for _, y := range refs[:i] {
			facts = append(facts, ir.Ne(x, y))
		}
	}
	return facts
}

// writeOut gives each loop at sites whose rounds can be counted a node of its own.
func (a *attempt) writeOut(root *node, sites []int) {
	for _, site := range sites {
		call := root.grid.Sites[site].Call
		m := a.loop(call.Name)
		if !m.isLoop() || len(a.nodes) >= mostNodes {
			continue
		}
		p := newProgress(m, call.Args)
		if last, _ := p.lastRound(); last != nil && p.roundsDone() != nil {
			target := a.newNode(root, []int{site})
			recursive, _ := target.unfold(0)
			target.addEdge(&edge{target: target, sites: recursive, when: ir.True})
			root.addEdge(&edge{target: target, sites: []int{site}, when: ir.True})
		}
	}
}

// A progress works out the state of a loop after some rounds, an I64, from the arguments that it is entered with.
type progress struct {
	*member
	entry       []*ir.Term
	start, next map[*ir.Term]*ir.Term // by variable
	depth       int                   // of the positions in use
	underWay    map[*ir.Term]bool
}

func newProgress(m *member, entry []*ir.Term) *progress {
	p := &progress{member: m, entry: entry, start: map[*ir.Term]*ir.Term{}, next: map[*ir.Term]*ir.Term{}, underWay: map[*ir.Term]bool{}}
	for k, variable := range m.variables {
		p.start[variable], p.next[variable] = entry[k], m.recursive[0].Term.Args[k]
	}
	return p
}

// step is by how much every round moves an integer, or nil.
func (p *progress) step(t *ir.Term) *ir.Term {
	if !isInt(t) {
		return nil
	}
	step := ir.Minus(ir.Substitution(p.variables, p.recursive[0].Term.Args).Term(t), t)
	if slices.ContainsFunc(ir.Subterms(step), func(t *ir.Term) bool { return p.behavior[t] != steady }) {
		return nil
	}
	return step
}

// pace is the step of an integer if that is a constant, and otherwise 0. It sees through a conversion.
func (p *progress) pace(t *ir.Term) int64 {
	if t.Op == ir.OpConv {
		t = t.Args[0]
	}
	if step := p.step(t); step != nil && step.IsConst() {
		return signed(step.Sort, step.Value)
	}
	return 0
}

// roundsDone counts the rounds so far by the slowest counter. It is nil if there is none.
func (p *progress) roundsDone() *ir.Term {
	var done *ir.Term
	slowest := int64(1 << 10)
	for _, counter := range filter(p.counters(), p.changes) {
		if pace := p.pace(counter); pace != 0 && max(pace, -pace) < slowest {
			slowest = max(pace, -pace)
			moved := ir.Minus(ir.Conv(counter, ir.I64), ir.Conv(p.read(counter, ir.Zero(ir.I64)), ir.I64))
			done = ir.Div(ir.Mul(moved, ir.Int(ir.I64, pace/slowest)), ir.Int(ir.I64, slowest))
		}
	}
	return done
}

// lastRound is the number of the round in which the loop ends, or nil. It is right only if ends
// holds, which is in doubt for i <= n: that never fails if n is the greatest integer.
func (p *progress) lastRound() (last, ends *ir.Term) {
	guard := p.recursive[0].Guard
	for _, cond := range ir.Conjuncts(guard) {
		limit := p.roundsWhile(cond)
		if limit == nil {
			continue
		}
		if ends = ir.True; cond.Op == ir.OpNot && !cond.Args[0].Args[0].IsConst() && p.behavior[cond.Args[0].Args[0]] == steady {
			bound := p.read(cond.Args[0].Args[0], limit)
			ends = ir.Ne(bound, ir.Uint(bound.Sort, bound.Sort.MaxBits()))
		}
		return p.atEachPosition(func(position *ir.Term) *ir.Term {
			if stops := p.read(ir.Not(guard), position); stops != nil {
				return smt.Peak(position, stops, limit)
			}
			return nil
		}), ends
	}
	return nil, nil
}

// roundsWhile is for how many rounds a comparison of a counter with a limit holds, or nil.
func (p *progress) roundsWhile(cond *ir.Term) *ir.Term {
	atom, slack := cond, int64(0)
	if cond.Op == ir.OpNot {
		atom, slack = cond.Args[0], 1
	}
	if atom.Op != ir.OpLt || !isInt(atom.Args[0]) {
		return nil
	}
	low, high := atom.Args[slack], atom.Args[1-slack]
	pace := p.pace(low) - p.pace(high)
	isRegular := func(t *ir.Term) bool { return p.behavior[t] == steady || p.pace(t) != 0 }
	if pace <= 0 || !isRegular(low) || !isRegular(high) {
		return nil
	}
	zero, gap := ir.Zero(ir.I64), ir.Minus(ir.Conv(high, ir.I64), ir.Conv(low, ir.I64))
	return p.read(ir.Ite(cond, ir.Div(ir.Add(gap, ir.Int(ir.I64, slack+pace-1)), ir.Int(ir.I64, pace)), zero), zero)
}

func (p *progress) atEachPosition(build func(position *ir.Term) *ir.Term) *ir.Term {
	p.depth++
	defer func() { p.depth-- }()
	return build(ir.Var("position"+variableMark+string(rune('0'+p.depth)), ir.I64))
}

// after is what t is after some rounds, or nil if that cannot be written down.
func (p *progress) after(t, rounds *ir.Term) *ir.Term {
	return p.substituted(t, func(variable *ir.Term) *ir.Term { return p.variableAfter(variable, rounds) })
}

// read is like after, but takes it that a round reads no element that an earlier one has written.
func (p *progress) read(t, rounds *ir.Term) *ir.Term {
	return p.substituted(t, func(variable *ir.Term) *ir.Term {
		if variable.Sort.Kind == ir.ArraySort {
			return p.start[variable]
		}
		return p.variableAfter(variable, rounds)
	})
}

func (p *progress) substituted(t *ir.Term, valueOf func(variable *ir.Term) *ir.Term) *ir.Term {
	var r ir.Rewriter
	for _, leaf := range ir.Subterms(t) {
		if leaf.Op == ir.OpCall && p.behavior[leaf] == computed {
			return nil
		}
		if p.isVariable(leaf) {
			value := valueOf(leaf)
			if value == nil {
				return nil
			}
			r.Bind(leaf, value)
		}
	}
	return r.Term(t)
}

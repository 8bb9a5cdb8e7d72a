package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// inPlace puts the node's own calls in place of those that it was entered by. That keeps a
// term's value from round to round if the calls are loops, for every round of a loop has the loop's results.
func (n *node) inPlace() *ir.Rewriter {
	rewriter := &ir.Rewriter{}
	for j, site := range n.entry {
		rewriter.Bind(n.parent.grid.Sites[site].Call, n.calls[j])
	}
	return rewriter
}

// goalsAt proposes the claim itself as a postcondition: outright, and where no later loop is entered.
func (a *attempt) goalsAt(n *node) []*ir.Term {
	root := n.parent
	if a.Detail < linear || !root.isRoot() || !n.hasContext() {
		return nil
	}
	known := []*ir.Term{root.guardOf(n.entry), root.edgeInto(n).when}
	for _, fact := range root.grid.Facts {
		if fact.Assumed && !isUnderAny(fact.Path, root, n.entry) || !fact.Assumed && isAboveAny(fact.Path[1:], root, n.entry) {
			known = append(known, ir.Implies(fact.Guard, fact.Term))
		}
	}
	nothingLater := ir.True
	for _, site := range root.grid.Sites {
		if len(site.Path) == 2 && dependsOnAny(site.Guard, root, n.entry) {
			nothingLater = ir.And(nothingLater, ir.Not(site.Guard))
		}
	}
	goal := ir.Implies(ir.And(known...), a.program.Main.Results[0])
	return filter(distinct(n.inPlace().Terms([]*ir.Term{goal, ir.Implies(nothingLater, goal)})), func(goal *ir.Term) bool {
		return !slices.ContainsFunc(n.samples, func(s *sample) bool { v, ok := s.value(goal); return ok && !v.Bool() })
	})
}

func dependsOnAny(t *ir.Term, n *node, sites []int) bool {
	terms := ir.Subterms(t)
	return slices.ContainsFunc(sites, func(site int) bool { return slices.Contains(terms, n.grid.Sites[site].Call) })
}

// isAboveAny reports whether a path below the root of the root node leads to one of sites.
func isAboveAny(below proof.Path, root *node, sites []int) bool {
	return len(below) > 0 && slices.ContainsFunc(sites, func(site int) bool {
		path := root.grid.Sites[site].Path[1:]
		return len(path) > len(below) && path.Under(below)
	})
}

// goalSoFar lists the claim's comparisons, with each result of a loop replaced by the variable that it is taken from.
func (a *attempt) goalSoFar(n *node) []*ir.Term {
	if !n.parent.isRoot() || !n.hasContext() {
		return nil
	}
	var soFar ir.Rewriter
	for j, m := range n.members {
		for i, out := range m.proc.Outs(n.parent.grid.Sites[n.entry[j]].Call) {
			if variables := filter(m.exitValues(i), m.isVariable); len(variables) > 0 {
				soFar.Bind(out, variables[0])
			} else if len(n.samples) > 0 && out.Sort.IsScalar() { // how the loop ends: take one way
				v, _ := n.samples[0].value(m.outs[i])
				soFar.Bind(out, ir.Const(out.Sort, v))
			}
		}
	}
	var atoms []*ir.Term
	for _, t := range surface(a.program.Main.Results[0], 200) {
		if !isCondition(t) || !fitsIn(t, 24) {
			continue
		}
		if now := soFar.Term(t); now != t && !mentionsAny(now, n.parent, n.entry) {
			atoms = slices.Concat(atoms, []*ir.Term{now, ir.Not(now)}, n.oncePassed(now))
		}
	}
	return trace.AtMost(atoms, 24)
}

// oncePassed proposes that a condition about some position is settled once the first counter is past it.
// The position is any value at all, so this says something of every element so far.
func (n *node) oncePassed(cond *ir.Term) []*ir.Term {
	var atoms []*ir.Term
	for _, counter := range trace.AtMost(n.changingCounters(), 1) {
		for _, position := range unknowns(cond) {
			if position.Op == ir.OpVar && position.Sort == counter.Sort && !slices.Contains(n.variables(), position) {
				atoms = append(atoms, ir.Implies(ir.Lt(position, counter), cond), ir.Implies(ir.Lt(position, counter), ir.Not(cond)))
			}
		}
	}
	return atoms
}

// callerTerms lists what the caller makes of a node's outputs: the conditions that it tests, and the numbers that it compares.
func (a *attempt) callerTerms(n *node) (conditions, numbers []*ir.Term) {
	const largest, most = 14, 6
	if !n.hasContext() {
		return nil, nil
	}
	var roots []*ir.Term
	if n.parent.isRoot() {
		roots = []*ir.Term{a.program.Main.Results[0]}
	}
	for _, m := range n.parent.members {
		roots = append(roots, m.results...)
	}
	for _, site := range n.parent.grid.Sites {
		roots = append(roots, site.Guard)
	}
	isMade := func(t *ir.Term) bool { return !isUnknown(t) && fitsIn(t, largest) && mentionsAny(t, n.parent, n.entry) }
	for _, t := range filter(ir.Subterms(roots...), isCondition) {
		if isMade(t) {
			conditions = append(conditions, t)
		}
		if t.Op == ir.OpEq && isInt(t.Args[0]) {
			numbers = append(numbers, filter(t.Args, isMade)...)
		}
	}
	inPlace := n.inPlace()
	return inPlace.Terms(trace.AtMost(conditions, most)), inPlace.Terms(trace.AtMost(distinct(numbers), most))
}

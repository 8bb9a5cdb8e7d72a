package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// Where the claim compares a lone loop with a formula, that formula also describes the loop halfway.

// workLeft lists the claim's own formulas over a loop's first arguments, each followed by the same over its
// variables: if the loop is to find n % d, then that is still r % d.
func (a *attempt) workLeft(n *node) []*ir.Term {
	const largest, most = 120, 3
	if !n.parent.isRoot() || !n.hasContext() || len(n.members) > 1 {
		return nil
	}
	var now ir.Rewriter
	for k, arg := range n.parent.argsAt(n.entry) {
		if variable := n.variables()[k]; !arg.IsConst() && isInt(arg) && n.isChanging(variable) {
			now.Bind(arg, variable)
		}
	}
	var terms []*ir.Term
	for _, t := range surface(a.program.Main.Results[0], 40) {
		isFormula := isInt(t) && !isUnknown(t) && t.Op != ir.OpIte && fitsIn(t, largest) && !slices.ContainsFunc(ir.Subterms(t), isOutput)
		if isFormula && now.Term(t) != t {
			terms = append(terms, t, now.Term(t))
		}
	}
	return trace.AtMost(terms, 2*most)
}

// workSoFar lists terms of the claim with a loop's progress in place of its
// limit: if the loop is to clear n elements, it has so far cleared i.
func (a *attempt) workSoFar(n *node) []*ir.Term {
	if !n.parent.isRoot() || !n.hasContext() || len(n.members) > 1 || !n.members[0].isLoop() {
		return nil
	}
	m, wholes := n.members[0], a.wholeWork(n)
	var parts []*ir.Term
	for _, soFar := range m.limitsSoFar(ir.Substitution(m.variables, n.parent.argsAt(n.entry))) {
		parts = append(parts, soFar.Terms(wholes)...)
	}
	parts = filter(parts, func(t *ir.Term) bool { return !slices.Contains(wholes, t) })
	slices.SortStableFunc(parts, func(s, t *ir.Term) int { return len(surface(s, 200)) - len(surface(t, 200)) })
	var simplest []*ir.Term
	for _, variable := range m.workVariables() {
		if i := slices.IndexFunc(parts, func(t *ir.Term) bool { return varyAlike(n.samples, variable, t) }); i >= 0 {
			simplest = append(simplest, parts[i])
		}
	}
	return simplest
}

// workVariables lists the variables that change, other than those that only count the rounds.
func (m *member) workVariables() []*ir.Term {
	counters, p := m.counters(), newProgress(m, m.variables)
	return filter(m.changingVariables(), func(x *ir.Term) bool { return !slices.Contains(counters, x) || p.pace(x) == 0 })
}

// wholeWork lists the formulas that the claim may compare the loop's results with.
func (a *attempt) wholeWork(n *node) []*ir.Term {
	variables := n.members[0].workVariables()
	isWork := func(t *ir.Term) bool {
		return !t.Closed() && !slices.ContainsFunc(ir.Subterms(t), isOutput) &&
			slices.ContainsFunc(variables, func(variable *ir.Term) bool { return variable.Sort == t.Sort })
	}
	var wholes []*ir.Term
	for _, t := range surface(a.program.Main.Results[0], 400) {
		if t.Op == ir.OpEq && dependsOnAny(t, n.parent, n.entry) {
			wholes = append(wholes, filter(slices.Concat(surface(t.Args[0], 6), surface(t.Args[1], 6)), isWork)...)
		}
	}
	return trace.AtMost(distinct(wholes), 12)
}

// limitsSoFar lists ways to put how far a counter has come in place of how far it is to go.
func (m *member) limitsSoFar(atEntry *ir.Rewriter) []*ir.Rewriter {
	var ways []*ir.Rewriter
	for _, cond := range filter(m.conditions(4), hasOp(ir.OpLt)) {
		for i, counter := range cond.Args {
			if !m.changes(counter) || m.changes(cond.Args[1-i]) {
				continue
			}
			limit, done := atEntry.Term(cond.Args[1-i]), counter
			if limit.IsConst() { // it counts down from the limit
				limit = atEntry.Term(counter)
				done = ir.Minus(limit, counter)
			}
			if limit.Op == ir.OpConv && isInt(limit.Args[0]) {
				limit, done = limit.Args[0], ir.Conv(done, limit.Args[0].Sort)
			}
			for _, behind := range []int64{0, -1} {
				if !limit.IsConst() {
					ways = append(ways, ir.Substitution([]*ir.Term{limit}, []*ir.Term{ir.Add(done, ir.Int(done.Sort, behind))}))
				}
			}
		}
	}
	return ways
}

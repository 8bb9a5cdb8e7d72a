package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// A lemma may mention variables that are not its own. They keep their values
// from one hypothesis to the next, so a node can speak of the state in which it
// was entered, and even of the claim itself.

const largestInherited = 40

// entryTerms lists the arguments that a node is entered with, and those of them that are where a counter started.
func (a *attempt) entryTerms(n *node) (features, starts []*ir.Term) {
	for j, m := range n.members {
		counters := m.counters()
		for k, arg := range n.parent.grid.Sites[n.entry[j]].Call.Args {
			variable := m.variables[k]
			switch {
			case m.stride == 0:
				features = append(features, n.inPlace().Term(arg))
			case !fitsIn(arg, largestInherited) && (a.Detail < linear || !n.parent.isRoot()):
			case !m.changes(variable) && (a.Detail >= linear || !isMemory(arg)):
				features = append(features, arg)
			case a.Detail < linear:
			case isMemory(arg):
				features = append(features, ir.OldPart(arg))
			case arg.Sort.Kind == ir.SeqSort && !arg.IsConst():
				whole, left := ir.Len(arg), ir.Len(variable)
				features = append(features, ir.Sub(arg, ir.Minus(whole, left), left), ir.Sub(arg, ir.Zero(ir.I64), left))
				for _, counter := range filter(n.changingCounters(), func(t *ir.Term) bool { return t.Sort == ir.I64 && t.Op == ir.OpVar }) {
					features = append(features, ir.Sub(arg, counter, left))
				}
				starts = append(starts, whole)
			case isInt(arg) && !arg.IsConst():
				features = append(features, arg)
				if slices.Contains(counters, variable) || a.Detail >= nonlinear {
					starts = append(starts, arg)
				}
			}
		}
	}
	return features, distinct(starts)
}

// inheritedFacts lists what is known where a node is entered and concerns its
// arguments: as it stands, and with each argument read as the parameter.
func (a *attempt) inheritedFacts(n *node) []*ir.Term {
	const mostInherited = 48
	parent := n.parent
	known := ir.Conjuncts(parent.guardOf(n.entry))
	for _, fact := range parent.grid.Facts {
		if fact.Assumed && !isUnderAny(fact.Path, parent, n.entry) {
			known = append(known, ir.Conjuncts(fact.Term)...)
		}
	}
	known = append(known, parent.pre.claims()...)
	if e := parent.edgeInto(n); e != nil {
		known = append(known, ir.Conjuncts(e.when)...)
	}

	asParameters := ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		if t.Op == ir.OpOut {
			return t
		}
		return nil
	}}
	concerns := map[*ir.Term]bool{}
	variables := n.variables()
	for k, arg := range parent.argsAt(n.entry) {
		for _, unknown := range filter(unknowns(arg), func(t *ir.Term) bool { return t.Sort.Kind != ir.ArraySort }) {
			concerns[unknown] = true
		}
		if !arg.IsConst() && n.isChanging(variables[k]) {
			asParameters.Bind(arg, variables[k])
		}
	}
	facts := trace.AtMost(filter(distinct(known), func(fact *ir.Term) bool {
		return fitsIn(fact, largestInherited) && !mentionsAny(fact, parent, n.entry) && !slices.ContainsFunc(fact.Args, isOverflow) &&
			slices.ContainsFunc(unknowns(fact), func(t *ir.Term) bool { return concerns[t] })
	}), mostInherited)
	return slices.Concat(facts, asParameters.Terms(facts))
}

func isUnderAny(path proof.Path, n *node, sites []int) bool {
	return slices.ContainsFunc(sites, func(site int) bool { return path.Under(n.grid.Sites[site].Path) })
}

func mentionsAny(t *ir.Term, n *node, sites []int) bool {
	return slices.ContainsFunc(unknowns(t), func(unknown *ir.Term) bool {
		return unknown.Op == ir.OpOut && slices.ContainsFunc(sites, func(site int) bool { return n.grid.Sites[site].Call == unknown.Args[0] })
	})
}

// assumedOfNextState reads what a round assumes of the next round's arguments as a fact about the parameters.
func (m *member) assumedOfNextState() []*ir.Term {
	if !m.isChain() {
		return nil
	}
	var back ir.Rewriter
	for k, next := range m.recursive[0].Term.Args {
		if !next.IsConst() {
			back.Bind(next, m.variables[k])
		}
	}
	var facts []*ir.Term
	for _, step := range m.steps {
		if step.Kind != ir.AssumeStep {
			continue
		}
		for _, assumed := range ir.Conjuncts(step.Term) {
			if fact := back.Term(assumed); fact != assumed && fitsIn(fact, 12) && !slices.ContainsFunc(unknowns(fact), isOutput) && !slices.ContainsFunc(fact.Args, isOverflow) {
				facts = append(facts, fact)
			}
		}
	}
	return facts
}

// inductionEquations ties each variable that moves by a steady amount to the first counter: both tell how many steps there have been.
func (n *node) inductionEquations() []*ir.Term {
	type induction struct{ travelled, step *ir.Term }
	var moving []induction
	n.eachLoopInContext(func(m *member, atEntry *ir.Rewriter) {
		next := ir.Substitution(m.variables, m.recursive[0].Term.Args)
		for _, x := range slices.Concat(m.changingVariables(), filter(m.readings(12), m.isCell)) {
			if x.Sort.Kind == ir.SeqSort {
				x = ir.Len(x)
			}
			if !isInt(x) || !fitsIn(atEntry.Term(x), largestInherited) {
				continue
			}
			step := ir.Minus(next.Term(x), x)
			if fitsIn(step, 8) && !slices.ContainsFunc(unknowns(step), func(t *ir.Term) bool { return m.behavior[t] != steady }) {
				moving = append(moving, induction{ir.Minus(x, atEntry.Term(x)), ir.Mul(step, ir.Int(x.Sort, int64(m.stride)))})
			}
		}
	})
	first := slices.IndexFunc(moving, func(x induction) bool { return x.step.IsConst() })
	var equations []*ir.Term
	for i, x := range moving {
		if first < 0 || i == first {
			continue
		}
		sort, counter := x.step.Sort, moving[first]
		pace, step := signed(counter.step.Sort, counter.step.Value), x.step
		if own := signed(sort, step.Value); step.IsConst() && pace != 0 && own%pace == 0 {
			pace, step = 1, ir.Int(sort, own/pace)
		}
		equations = append(equations, ir.Eq(ir.Mul(x.travelled, ir.Int(sort, pace)), ir.Mul(ir.Conv(counter.travelled, sort), step)))
	}
	return equations
}

// hasMoved holds once the node's first counter is no longer where it started. It is nil if there is none.
func (n *node) hasMoved() *ir.Term {
	if !n.hasContext() {
		return nil
	}
	variables, args := n.variables(), n.parent.argsAt(n.entry)
	for _, counter := range n.changingCounters() {
		if k := slices.Index(variables, counter); k >= 0 && fitsIn(args[k], largestInherited) {
			return ir.Ne(counter, args[k])
		}
	}
	return nil
}

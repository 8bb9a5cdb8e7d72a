package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Syn is the paper's last step, and Houdini's algorithm: it keeps the largest set of candidates that is
// inductive along the edges, and reports whether the claim follows from it.
// The queries of a round in which nothing has to be weakened are the proof.
func (a *attempt) Syn(ctx context.Context) bool {
	for ctx.Err() == nil {
		weakened := false
		for _, n := range a.nodes {
			n.cuts = nil
			for i, e := range n.edges {
				for e.when != ir.False && a.weakenPre(ctx, n, i) {
					weakened = true
				}
			}
		}
		// Candidates only weaken, so a claim that does not follow now never will.
		if !a.claimFollows(ctx) {
			return false
		}
		for _, n := range slices.Backward(a.nodes[1:]) {
			for a.weakenPost(ctx, n) {
				weakened = true
			}
		}
		if !weakened {
			return ctx.Err() == nil
		}
	}
	return false
}

func (a *attempt) claimFollows(ctx context.Context) bool {
	root := a.nodes[0]
	whole := proof.Cut{From: a.facts(root, len(root.edges), nil), Given: ir.True, Show: root.post.claims()}
	if a.Grouping != eachAlone || len(whole.Show) != 1 {
		return a.follows(ctx, whole)
	}
	// Where every loop is entered, their results are plain equations, which are substituted into each other.
	usual, unusual, both := whole, whole, whole
	for _, e := range root.edges {
		usual.Given = ir.And(usual.Given, root.guardOf(e.sites))
	}
	unusual.Given = ir.Not(usual.Given)
	both.From = []*ir.Term{ir.Implies(usual.Given, whole.Show[0]), ir.Implies(unusual.Given, whole.Show[0])}
	return a.follows(ctx, usual) && a.follows(ctx, unusual) && a.follows(ctx, both)
}

// follows reports whether a cut of the root holds.
func (a *attempt) follows(ctx context.Context, cut proof.Cut) bool {
	query := smt.Query{Facts: cut.Denial(), Effort: a.claimEffort(), Exact: true, Model: true}
	if a.failure = a.ask(ctx, query); a.failure.Status == smt.Unknown && query.Effort == smt.Quick {
		query.Effort = smt.Normal
		a.failure = a.ask(ctx, query)
	}
	a.log("the claim's negation: %v, approximate: %v", a.failure.Status, a.failure.Approximate)
	a.nodes[0].cuts = append(a.nodes[0].cuts, cut)
	return a.failure.Status == smt.Unsat
}

// claimEffort is more than usual when there are no lemmas, for then the claim is the only query.
func (a *attempt) claimEffort() smt.Effort {
	if !slices.ContainsFunc(a.nodes[0].grid.Sites[1:], func(site proof.Site) bool { return a.isRecursive(site.Call.Name) }) {
		return max(a.Effort, smt.Normal)
	}
	return a.Effort
}

// weakenPre checks that an edge establishes its target's precondition, and reports whether that had to be weakened.
func (a *attempt) weakenPre(ctx context.Context, n *node, index int) bool {
	e := n.edges[index]
	earlier := func(path proof.Path) bool {
		return !slices.ContainsFunc(e.sites, func(site int) bool {
			at := n.grid.Sites[site].Path
			return at.Under(path) || a.thread(n, at) == a.thread(n, path) && !path.Before(at)
		})
	}
	if n.isRelay() && e.target == n {
		earlier = nil // the precondition of a waiting call speaks of another's outputs
	}
	instance, made := n.grid.Instance(e.target.calls, e.sites)
	o := obligation{attempt: a, facts: a.facts(n, index, earlier), given: ir.And(made, e.when), isPre: true, invariant: e.target.pre, instance: instance}
	if o.weaken(ctx) {
		return true
	}
	lemma := e.target.lemma()
	applied := proof.Cut{From: []*ir.Term{n.grid.Hypothesis(&lemma, e.sites)}, Given: o.given, Show: []*ir.Term{instance.Term(ir.And(lemma.Post...))}}
	for _, pre := range instance.Terms(lemma.Pre) {
		applied.From = append(applied.From, ir.Implies(o.given, pre))
	}
	n.cuts = append(append(n.cuts, o.cuts...), applied)
	return false
}

func (a *attempt) weakenPost(ctx context.Context, n *node) bool {
	o := obligation{attempt: a, facts: a.facts(n, len(n.edges), nil), given: ir.True, invariant: n.post, instance: &ir.Rewriter{}}
	weakened := o.weaken(ctx)
	n.cuts = append(n.cuts, o.cuts...)
	return weakened
}

// facts lists what may be assumed in a node, from the steps that are wanted or, given nil, from all.
// So many of its edges are known to establish their preconditions, which then need no mention.
func (a *attempt) facts(n *node, established int, wanted func(proof.Path) bool) []*ir.Term {
	facts := n.pre.claims()
	for _, fact := range n.grid.Facts {
		if wanted == nil || wanted(fact.Path) {
			facts = append(facts, ir.Implies(fact.Guard, fact.Term))
		}
	}
	for i, e := range n.edges {
		if wanted != nil && slices.ContainsFunc(e.sites, func(site int) bool { return !wanted(n.grid.Sites[site].Path) }) {
			continue
		}
		lemma := e.target.lemma()
		if i < established && e.when != ir.False {
			instance, made := n.grid.Instance(lemma.Calls, e.sites)
			facts = append(facts, ir.Implies(ir.And(made, e.when), instance.Term(ir.And(lemma.Post...))))
		} else {
			facts = append(facts, n.grid.Hypothesis(&lemma, e.sites))
		}
	}
	for _, call := range n.defined {
		facts = append(facts, proof.Definition(a.program.Program, call))
	}
	return facts
}

type queryKey struct {
	facts, watch *ir.Term
	effort       smt.Effort
	exact        bool
}

// ask remembers every answer, for strategies that differ a little retrace each other's steps.
func (s *Searcher) ask(ctx context.Context, query smt.Query) smt.Answer {
	key := queryKey{ir.Apply("facts", ir.Bool, query.Facts...), ir.Apply("watch", ir.Bool, query.Watch...), query.Effort, query.Exact}
	answer, known := s.answers[key]
	if known {
		return answer
	}
	switch answer = s.checker.Ask(ctx, query); {
	case ctx.Err() != nil:
	case answer.Failed():
		s.fault = answer.Fault
	default:
		s.answers[key] = answer
	}
	return answer
}

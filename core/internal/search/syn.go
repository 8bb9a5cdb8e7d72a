package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/proof"
	"github.com/pequod-go/pequod/core/internal/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Syn is the paper's last step: it keeps the largest set of candidates that is
// inductive along the edges, and reports whether the claim follows from it.
// Whatever the solver shows to fail is weakened by the solver's model.
func (a *attempt) Syn(ctx context.Context) bool {
	for ctx.Err() == nil {
		weakened := false
		for _, n := range a.nodes {
			for _, e := range n.edges {
				for e.when != ir.False && a.weakenPre(ctx, n, e) {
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
	facts := append(a.facts(root, nil), ir.Not(ir.And(root.post.claims()...)))
	answer := a.ask(ctx, smt.Query{Facts: facts, Effort: a.claimEffort(), Exact: true, Model: true})
	if answer.Status == smt.Unknown && a.claimEffort() == smt.Quick {
		answer = a.ask(ctx, smt.Query{Facts: facts, Effort: smt.Normal, Exact: true, Model: true})
	}
	a.failure = answer
	a.log("the claim's negation: %v, approximate: %v", answer.Status, answer.Approximate)
	return answer.Status == smt.Unsat
}

// claimEffort is more than usual when there are no lemmas, for then the claim is the only query.
func (a *attempt) claimEffort() smt.Effort {
	if !slices.ContainsFunc(a.nodes[0].grid.Sites[1:], func(site proof.Site) bool { return a.isRecursive(site.Call.Name) }) {
		return max(a.Effort, smt.Normal)
	}
	return a.Effort
}

// weakenPre checks that an edge establishes its target's precondition, and reports whether that had to be weakened.
func (a *attempt) weakenPre(ctx context.Context, n *node, e *edge) bool {
	earlier := func(path proof.Path) bool {
		return !slices.ContainsFunc(e.sites, func(site int) bool {
			at := n.grid.Sites[site].Path
			return at.Under(path) || a.thread(n, at) == a.thread(n, path) && !path.Before(at)
		})
	}
	instance, made := n.grid.Instance(e.target.calls, e.sites)
	return a.weaken(ctx, append(a.facts(n, earlier), made, e.when), e.target.pre, instance)
}

func (a *attempt) weakenPost(ctx context.Context, n *node) bool {
	return a.weaken(ctx, a.facts(n, nil), n.post, &ir.Rewriter{})
}

// facts lists what may be assumed in a node, from the steps that are wanted or, given nil, from all.
func (a *attempt) facts(n *node, wanted func(proof.Path) bool) []*ir.Term {
	facts := n.pre.claims()
	for _, fact := range n.grid.Facts {
		if wanted == nil || wanted(fact.Path) {
			facts = append(facts, ir.Implies(fact.Guard, fact.Term))
		}
	}
	for _, e := range n.edges {
		if wanted == nil || !slices.ContainsFunc(e.sites, func(site int) bool { return !wanted(n.grid.Sites[site].Path) }) {
			lemma := e.target.lemma()
			facts = append(facts, n.grid.Hypothesis(&lemma, e.sites))
		}
	}
	for _, call := range n.defined {
		facts = append(facts, proof.Definition(a.program.Program, call))
	}
	return facts
}

// weaken tries all the claims of an invariant at once, and one by one if the solver cannot cope with that.
func (a *attempt) weaken(ctx context.Context, facts []*ir.Term, inv invariant, instance *ir.Rewriter) bool {
	claims := inv.each()
	if len(claims) == 0 || ctx.Err() != nil {
		return false
	}
	switch a.challenge(ctx, facts, inv, claims, instance, smt.Quick, false) {
	case stands:
		return false
	case fell:
		return true
	}
	for _, c := range claims {
		switch a.challenge(ctx, facts, inv, []claim{c}, instance, a.Effort, true) {
		case fell:
			return true
		case undecided:
			a.trace("undecided", []*ir.Term{c.fact}, nil)
			c.from.ban(c.fact)
			return true
		}
	}
	return false
}

type outcome uint8

const (
	stands outcome = iota
	fell
	undecided
)

// challenge asks for a state in which one of the claims fails, and weakens the invariant by it.
func (a *attempt) challenge(ctx context.Context, facts []*ir.Term, inv invariant, claims []claim, instance *ir.Rewriter, effort smt.Effort, exact bool) outcome {
	var goals, probes []*ir.Term
	for _, c := range claims {
		goals = append(goals, instance.Term(c.term()))
	}
	for _, c := range inv {
		if len(claims) > 1 || c == claims[0].from {
			probes = append(probes, instance.Terms(c.probes())...)
		}
	}
	probes = filter(distinct(probes), func(t *ir.Term) bool { return !t.IsConst() })
	answer := a.ask(ctx, smt.Query{Facts: slices.Concat(facts, []*ir.Term{ir.Not(ir.And(goals...))}), Watch: probes, Effort: effort, Exact: exact})
	switch {
	case answer.Status == smt.Unsat:
		return stands
	case answer.Status != smt.Sat || len(answer.Watched) != len(probes), answer.Approximate && !exact && a.Detail >= linear:
		return undecided
	}
	before := inv.claims()
	for _, c := range inv {
		if len(claims) > 1 || c == claims[0].from {
			c.weaken(modelObserver(probes, answer.Watched, instance))
		}
	}
	a.trace("weakened", before, inv.claims())
	if slices.Equal(before, inv.claims()) {
		return undecided
	}
	return fell
}

func modelObserver(probes []*ir.Term, values []ir.Value, instance *ir.Rewriter) observer {
	model := make(map[*ir.Term]ir.Value, len(probes))
	for i, probe := range probes {
		model[probe] = values[i]
	}
	return func(t *ir.Term) (ir.Value, bool) {
		if t = instance.Term(t); t.IsConst() && hasOffsets(t.Sort) {
			return t.Value, true
		}
		v, known := model[t]
		return v, known
	}
}

// ask remembers the queries that were unsatisfiable, for Syn asks again after every change elsewhere.
func (s *Searcher) ask(ctx context.Context, query smt.Query) smt.Answer {
	key := ir.Apply("query", ir.Bool, query.Facts...)
	if s.unsatisfiable[key] {
		return smt.Answer{Status: smt.Unsat}
	}
	solve := smt.Check
	if query.Exact {
		solve, query.Exact = proof.Solve, false
	}
	answer := solve(ctx, query)
	if answer.Status == smt.Unsat {
		s.unsatisfiable[key] = true
	}
	if answer.Fault != nil && ctx.Err() == nil {
		s.fault = answer.Fault
	}
	return answer
}

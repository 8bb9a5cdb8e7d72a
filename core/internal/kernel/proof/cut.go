package proof

import (
	"context"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Cut is one query on the way to a conclusion: from facts already at hand, and
// a further condition, it shows some terms. That the condition implies each is then at hand too.
type Cut struct {
	From  []*ir.Term
	Given *ir.Term
	Show  []*ir.Term
	// Opaque terms are read as variables. That forgets how they were computed, so any choice is sound.
	Opaque []*ir.Term
	// SameArrays makes the goals stronger and much easier: two choices among arrays are equal only if they choose the same term.
	SameArrays bool
}

// Abstracted is the cut with variables in place of its opaque terms. Its own
// variables are renamed too, so that no two things get one name. Its goals imply the original ones.
func (c Cut) Abstracted() Cut {
	if len(c.Opaque) == 0 {
		return c
	}
	opaque := make(map[*ir.Term]bool, len(c.Opaque))
	for _, t := range c.Opaque {
		opaque[t] = true
	}
	count := 0
	r := ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		if !opaque[t] && t.Op != ir.OpVar {
			return nil
		}
		count++
		return ir.Var(strconv.Itoa(count), t.Sort)
	}}
	goals := leafByLeaf{abstract: &r, opaque: opaque, sameArrays: c.SameArrays, done: map[*ir.Term]*ir.Term{}}
	abstract := Cut{Given: r.Term(c.Given), From: r.Terms(c.From)}
	for _, goal := range c.Show {
		abstract.Show = append(abstract.Show, goals.restate(goal))
	}
	return abstract
}

// Denial lists the terms that cannot all hold if the cut is right.
func (c Cut) Denial() []*ir.Term {
	c = c.Abstracted()
	return slices.Concat(c.From, []*ir.Term{c.Given, ir.Not(ir.And(c.Show...))})
}

// derive puts what a cut shows at hand, if it does follow from what is.
func (s *Solver) derive(ctx context.Context, cut Cut, atHand map[*ir.Term]bool, effort smt.Effort) error {
	if cut.Given == nil || slices.ContainsFunc(cut.From, func(fact *ir.Term) bool { return !atHand[fact] }) || !s.upholds(ctx, cut, effort) {
		return errUnsupported
	}
	for _, shown := range cut.Show {
		atHand[ir.Implies(cut.Given, shown)] = true
	}
	return nil
}

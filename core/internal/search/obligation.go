package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// An obligation is to show an instance of an invariant from some facts.
type obligation struct {
	*attempt
	facts     []*ir.Term
	given     *ir.Term
	isPre     bool
	invariant invariant
	instance  *ir.Rewriter
	cuts      []proof.Cut // the queries that showed it
}

// weaken reports whether the invariant had to be weakened. It tries all the
// claims at once, and one by one if the solver cannot cope with that.
func (o *obligation) weaken(ctx context.Context) bool {
	claims, weakened := o.showLightClaims(ctx, o.invariant.each())
	if weakened || len(claims) == 0 || ctx.Err() != nil {
		return weakened
	}
	if outcome := o.challenge(ctx, claims, smt.Query{}); outcome != undecided {
		return outcome == fell
	}
	for _, c := range claims {
		effort := o.Effort
		if o.Detail >= linear && c.isPromising() {
			effort = max(effort, smt.Normal)
		}
		switch outcome := o.challenge(ctx, []claim{c}, smt.Query{Effort: effort, Exact: true}); {
		case ctx.Err() != nil:
			return false
		case outcome == undecided:
			o.traceLost("undecided", []*ir.Term{c.fact}, nil)
			c.from.ban(c.fact)
			return true
		case outcome == fell:
			return true
		}
	}
	return false
}

// isHeavy reports whether a fact takes quantifiers or products, which slow down every query that it is in.
func isHeavy(fact *ir.Term) bool {
	return slices.ContainsFunc(ir.Subterms(fact), func(t *ir.Term) bool {
		return t.Op == ir.OpOldPart || t == fact && t.Op == ir.OpEq && (t.Args[0].Op == ir.OpCopy || t.Args[1].Op == ir.OpCopy) || t.Op == ir.OpEq && slices.ContainsFunc(t.Args, isCompoundSeq) || proof.IsProduct(t)
	})
}

func isCompoundSeq(t *ir.Term) bool {
	return t.Op == ir.OpView || t.Op == ir.OpSub || t.Op == ir.OpConcat
}

// showLightClaims settles what it can without the heavy facts, and returns the
// other claims. A bound on the inputs that fails here is seldom saved by them, and is given up.
func (o *obligation) showLightClaims(ctx context.Context, claims []claim) (rest []claim, weakened bool) {
	facts := filter(o.facts, func(fact *ir.Term) bool { return !isHeavy(fact) })
	if len(facts) == len(o.facts) && !slices.ContainsFunc(claims, func(c claim) bool { return isHeavy(c.fact) }) {
		return claims, false
	}
	light := filter(claims, func(c claim) bool { return !isHeavy(c.fact) && c.fact != ir.False })
	for len(light) > 0 {
		cut := o.cut(facts, light)
		answer := o.ask(ctx, smt.Query{Facts: cut.Denial(), Watch: cut.Show})
		if answer.Status == smt.Unsat {
			o.cuts = append(o.cuts, cut)
			break
		}
		var standing []claim
		for i, holds := range answer.Watched {
			if c := light[i]; holds.Bool() {
				standing = append(standing, c)
			} else if o.isPre && o.Effort == smt.Quick && o.Grouping != eachAlone && !answer.Approximate && c.isBound() {
				o.traceLost("weakened", []*ir.Term{c.term()}, nil)
				c.from.ban(c.fact)
				weakened = true
			}
		}
		if weakened || len(standing) == len(light) {
			return claims, weakened
		}
		light = standing
	}
	return filter(claims, func(c claim) bool { return !slices.Contains(light, c) }), false
}

// isPromising reports whether a claim is that two variables or outputs are always equal, which is seldom an accident.
func (c claim) isPromising() bool {
	return c.from.mode == ir.True && c.fact.Op == ir.OpEq && isUnknown(c.fact.Args[0]) && isUnknown(c.fact.Args[1])
}

func (c claim) isBound() bool { return c.fact.Op == ir.OpLt || c.fact.Op == ir.OpNot }

func (o *obligation) cut(facts []*ir.Term, claims []claim) proof.Cut {
	cut := proof.Cut{From: facts, Given: o.given}
	for _, c := range claims {
		cut.Show = append(cut.Show, o.instance.Term(c.term()))
	}
	return cut
}

type outcome uint8

const (
	stands outcome = iota
	fell
	undecided
)

// challenge asks for a state in which one of the claims fails, and weakens the invariant by it.
func (o *obligation) challenge(ctx context.Context, claims []claim, query smt.Query) outcome {
	concerned := filter(o.invariant, func(c *conjunction) bool { return len(claims) > 1 || c == claims[0].from })
	worthIt := func(fact *ir.Term) bool {
		return !isHeavy(fact) || slices.ContainsFunc(claims, func(c claim) bool { return c.fact == fact })
	}
	var probes []*ir.Term
	for _, c := range concerned {
		probes = append(probes, o.instance.Terms(c.probes(worthIt))...)
	}
	cut := o.cut(o.facts, claims)
	query.Facts = cut.Denial()
	query.Watch = filter(distinct(probes), func(t *ir.Term) bool { return !t.IsConst() })
	answer := o.ask(ctx, query)
	switch {
	case answer.Status == smt.Unsat:
		o.cuts = append(o.cuts, cut)
		return stands
	case answer.Status != smt.Sat || len(answer.Watched) != len(query.Watch), answer.Approximate && !query.Exact && o.Detail >= linear:
		return undecided
	}
	before := o.invariant.claims()
	for _, c := range concerned {
		c.weaken(o.observer(query.Watch, answer.Watched))
	}
	if slices.Equal(before, o.invariant.claims()) {
		return undecided
	}
	o.traceLost("weakened", before, o.invariant.claims())
	return fell
}

func (o *obligation) observer(watched []*ir.Term, values []ir.Value) observer {
	model := make(map[*ir.Term]ir.Value, len(watched))
	for i, t := range watched {
		model[t] = values[i]
	}
	return func(t *ir.Term) (ir.Value, bool) {
		if t = o.instance.Term(t); t.IsConst() && hasOffsets(t.Sort) {
			return t.Value, true
		}
		v, known := model[t]
		if !known && t.Sort == ir.Bool {
			return ir.BoolValue(true), true
		}
		return v, known
	}
}

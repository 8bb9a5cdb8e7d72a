package regions

import (
	"context"
	"math"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// sides is a set of the two sides.
type sides uint8

const (
	bothSides sides = 3
	edited    sides = 4 // the term was one side's own when the other adopted it
)

// use records that a side computes some terms. What lies outside the sides counts as shared.
func (c *common) use(side int, terms ...*ir.Term) {
	by := bothSides
	if side >= 0 {
		by = 1 << side
	}
	for _, t := range terms {
		if c.users[t]&by != by {
			if c.users[t] |= by; t.Op != ir.OpOut {
				c.use(side, t.Args...)
			}
		}
	}
}

// keepInView marks the terms that are so far one side's own, so that queries go on seeing how they were computed.
func (c *common) keepInView(terms ...*ir.Term) {
	for _, t := range terms {
		if users := c.users[t]; users != bothSides && users&edited == 0 && t.Op != ir.OpOut {
			c.users[t] |= edited
			c.keepInView(t.Args...)
		}
	}
}

// A reach is how far a query may look into the code that both sides share.
type reach uint8

const (
	glance reach = iota // as far as near, but two choices among arrays are equal only if they choose the same term
	near
	wide
	widest
)

// widths says what each reach sees.
var widths = [...]struct {
	levels int // of shared operators below the region
	latest int // conditions of the path that are looked into in any case
	hops   int // times that related conditions and premises are drawn in
	around int // levels below those
}{
	near:   {levels: 1, latest: 2, hops: 2},
	wide:   {levels: 4, latest: 12, hops: 3, around: 2},
	widest: {levels: unlimited, latest: unlimited, hops: 8, around: unlimited},
}

// A view is one way to frame a query.
type view struct {
	reach      reach
	sameArrays bool // as in a [proof.Cut]
	allOrNone  bool // the goals are of no use unless all hold
}

const unlimited = math.MaxInt32

// proves puts it at hand that given implies each goal, if it can.
func (a *aligner) proves(ctx context.Context, most reach, given *ir.Term, goals ...*ir.Term) bool {
	return !slices.Contains(a.establish(ctx, most, given, goals, true), false)
}

// holding does so for as many of the goals as it can, and says for which.
func (a *aligner) holding(ctx context.Context, most reach, given *ir.Term, goals []*ir.Term) []bool {
	return a.establish(ctx, most, given, goals, false)
}

func (a *aligner) establish(ctx context.Context, most reach, given *ir.Term, goals []*ir.Term, allOrNone bool) []bool {
	isShown := func(goal *ir.Term) bool { return a.AtHand(ir.Implies(given, goal)) }
	for _, sameArrays := range []bool{true, false} {
		for r := near; r <= max(most, near); r++ {
			open := slices.DeleteFunc(slices.Clone(goals), func(goal *ir.Term) bool { return isShown(goal) || goal == ir.False && !allOrNone })
			isWorthIt := most != glance
			if sameArrays {
				isWorthIt = most == glance || slices.ContainsFunc(open, comparesChosenArrays)
			}
			if len(open) == 0 || !isWorthIt || a.showSome(ctx, view{r, sameArrays, allOrNone}, given, open) {
				break
			}
		}
	}
	shown := make([]bool, len(goals))
	for i, goal := range goals {
		shown[i] = isShown(goal)
	}
	return shown
}

func comparesChosenArrays(goal *ir.Term) bool {
	budget := 1000
	var walk func(*ir.Term) bool
	walk = func(t *ir.Term) bool {
		if budget--; t.Op == ir.OpEq {
			return t.Args[0].Sort.Kind == ir.ArraySort && t.Args[0].Op == ir.OpIte && t.Args[1].Op == ir.OpIte
		}
		return budget > 0 && t.Op != ir.OpNot && isConnective(t) && slices.ContainsFunc(t.Args, walk)
	}
	return walk(goal)
}

// showSome drops the goals that the solver's models falsify, and shows the rest. It reports whether a wider reach would see no more.
func (a *aligner) showSome(ctx context.Context, v view, given *ir.Term, goals []*ir.Term) (complete bool) {
	const mostModels = 10
	complete = true
	for models := 0; len(goals) > 0 && models < mostModels && ctx.Err() == nil; models++ {
		cut, whole := a.cut(v, given, goals)
		complete = complete && whole
		isLast := v.allOrNone && !v.sameArrays && (v.reach == widest || whole) // until then, a wider view is the likelier cure
		answer := a.challenge(ctx, cut, v.allOrNone, isLast)
		a.log("  %v, %d goals, %d premises, %d opaque: %v", v, len(goals), len(cut.From), len(cut.Opaque), answer.Status)
		if answer.Status == smt.Unsat {
			a.apply(ctx, proof.Move{Rule: proof.Show, Cut: cut})
			break
		}
		var standing []*ir.Term
		for i, holds := range answer.Watched {
			if holds.Bool() {
				standing = append(standing, goals[i])
			}
		}
		if len(goals) > 1 && (answer.Status == smt.Unknown && (isLast || !v.allOrNone) || len(standing) == len(goals)) {
			half := len(goals) / 2
			first := a.showSome(ctx, v, given, goals[:half])
			return a.showSome(ctx, v, given, goals[half:]) && first
		}
		goals = standing
	}
	return complete
}

// challenge asks for a state in which a goal of the cut fails. Unless all must hold, the answer says which do.
func (a *aligner) challenge(ctx context.Context, cut proof.Cut, allOrNone, isLast bool) smt.Answer {
	abstract := cut.Abstracted()
	query := smt.Query{Facts: abstract.Denial(), Exact: isLast}
	if !allOrNone && len(cut.Show) > 1 {
		query.Watch = abstract.Show
	}
	answer := a.ask(ctx, query)
	if answer.Status == smt.Unknown && allOrNone || answer.Approximate && isLast {
		query.Effort = smt.Normal
		return a.ask(ctx, query)
	}
	return answer
}

// cut frames a query. It also reports whether that leaves out nothing which a wider reach would bring in.
func (a *aligner) cut(v view, given *ir.Term, goals []*ir.Term) (cut proof.Cut, whole bool) {
	width := widths[v.reach]
	w := &window{users: a.users, levels: width.levels, open: map[*ir.Term]int{}, visible: map[*ir.Term]bool{}}
	w.show(given, 0)
	for _, goal := range goals {
		w.lookInto(atomOf(goal), width.levels)
	}
	for _, cond := range slices.Clone(w.conditions[max(0, len(w.conditions)-width.latest):]) {
		w.lookInto(cond, width.levels)
	}
	cut = proof.Cut{Given: given, Show: goals, SameArrays: v.sameArrays}
	premises := slices.DeleteFunc(slices.Clone(a.Premises), func(p proof.Premise) bool { return a.spent[p.Fact()] })
	settled := false
	for hop := 0; hop < width.hops && !settled; hop++ {
		var related []proof.Premise
		premises = slices.DeleteFunc(premises, func(p proof.Premise) bool {
			if !w.touches(p.Term) {
				return false
			}
			related = append(related, p)
			return true
		})
		conditions := slices.DeleteFunc(slices.Clone(w.conditions), func(cond *ir.Term) bool {
			return w.isOpen(cond) || isLeaf(cond) || !slices.ContainsFunc(cond.Args, w.touches)
		})
		for _, p := range related {
			cut.From = append(cut.From, p.Fact())
			w.show(p.Guard, 0)
			w.lookInto(atomOf(p.Term), width.around)
		}
		for _, cond := range conditions {
			w.lookInto(cond, width.around)
		}
		settled = len(related)+len(conditions) == 0
	}
	whole = settled
	for _, t := range w.order {
		if !w.isOpen(t) && t.Op != ir.OpVar {
			cut.Opaque, whole = append(cut.Opaque, t), whole && t.Op == ir.OpOut
		}
	}
	return cut, whole
}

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
	near reach = iota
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
	for r := near; r <= most; r++ {
		open := slices.DeleteFunc(slices.Clone(goals), isShown)
		if !allOrNone {
			open = slices.DeleteFunc(open, func(goal *ir.Term) bool { return goal == ir.False })
		}
		if len(open) == 0 || a.showSome(ctx, r, given, open, allOrNone) {
			break
		}
	}
	shown := make([]bool, len(goals))
	for i, goal := range goals {
		shown[i] = isShown(goal)
	}
	return shown
}

// showSome drops the goals that the solver's models falsify, and shows the rest. It reports whether a wider reach would see no more.
func (a *aligner) showSome(ctx context.Context, r reach, given *ir.Term, goals []*ir.Term, allOrNone bool) (complete bool) {
	complete = true
	const mostModels = 10
	for models := 0; len(goals) > 0 && models < mostModels && ctx.Err() == nil; models++ {
		cut, whole := a.cut(r, given, goals)
		complete = complete && whole
		abstract := cut.Abstracted()
		query := smt.Query{Facts: abstract.Denial(), Exact: allOrNone}
		if !allOrNone && len(goals) > 1 {
			query.Watch = abstract.Show
		}
		answer := a.ask(ctx, query)
		if doubtful := answer.Status == smt.Unknown || answer.Approximate; doubtful && allOrNone {
			query.Effort = smt.Normal
			answer = a.ask(ctx, query)
		}
		a.log("  reach %d, %d goals, %d premises, %d opaque: %v", r, len(goals), len(cut.From), len(cut.Opaque), answer.Status)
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
		if answer.Status == smt.Unknown && len(goals) > 1 || len(standing) == len(goals) {
			half := len(goals) / 2
			first := a.showSome(ctx, r, given, goals[:half], allOrNone)
			return a.showSome(ctx, r, given, goals[half:], allOrNone) && first
		}
		goals = standing
	}
	return complete
}

// cut frames a query. It also reports whether that leaves out nothing which a wider reach would bring in.
func (a *aligner) cut(r reach, given *ir.Term, goals []*ir.Term) (cut proof.Cut, whole bool) {
	width := widths[r]
	w := &window{users: a.users, levels: width.levels, open: map[*ir.Term]int{}, visible: map[*ir.Term]bool{}}
	w.show(given, 0)
	for _, goal := range goals {
		w.lookInto(atomOf(goal), width.levels)
	}
	for _, cond := range slices.Clone(w.conditions[max(0, len(w.conditions)-width.latest):]) {
		w.lookInto(cond, width.levels)
	}
	cut = proof.Cut{Given: given, Show: goals}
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

// A window is the part of the terms that a query sees. What is visible but not open is opaque.
type window struct {
	users      map[*ir.Term]sides
	levels     int
	open       map[*ir.Term]int // with the levels that were left
	visible    map[*ir.Term]bool
	order      []*ir.Term // of the visible terms
	conditions []*ir.Term // the shared ones among those, which are opened only if they are related to the rest
}

func (w *window) isOpen(t *ir.Term) bool {
	_, open := w.open[t]
	return open
}

func isLeaf(t *ir.Term) bool { return t.Op == ir.OpVar || t.Op == ir.OpOut }

func isConnective(t *ir.Term) bool {
	return t.Op == ir.OpNot || t.Op == ir.OpAnd || t.Op == ir.OpOr || t.Op == ir.OpIte && t.Sort == ir.Bool
}

// isSlight reports whether opening t costs no level: normal forms may have merged it into other terms on one side, or it is part of a read.
func isSlight(t *ir.Term) bool {
	switch t.Op {
	case ir.OpAdd, ir.OpConv, ir.OpMake, ir.OpGet, ir.OpIs, ir.OpOrigin, ir.OpLen, ir.OpLt, ir.OpEq:
		return true
	case ir.OpMul:
		return t.Args[1].IsConst()
	}
	return t.Op == ir.OpSelect && t.Sort.Kind == ir.ArraySort
}

// show makes t visible, and opens it if it is one side's own or if levels are left.
func (w *window) show(t *ir.Term, levels int) {
	shared := w.users[t] == bothSides
	if t.Closed() {
		return
	}
	if !w.visible[t] {
		w.visible[t], w.order = true, append(w.order, t)
		if shared && t.Sort == ir.Bool && !isConnective(t) {
			w.conditions = append(w.conditions, t)
		}
	}
	switch {
	case !shared:
		w.lookInto(t, max(levels, w.levels))
	case isConnective(t):
		w.lookInto(t, 0)
	case t.Sort == ir.Bool:
	case isSlight(t):
		w.lookInto(t, levels)
	case levels == unlimited:
		w.lookInto(t, levels)
	case levels > 1 || levels > 0 && t.Sort.Kind != ir.ArraySort:
		w.lookInto(t, levels-1)
	}
}

func (w *window) lookInto(t *ir.Term, levels int) {
	if !w.visible[t] && !t.Closed() {
		w.visible[t], w.order = true, append(w.order, t)
	}
	if left, open := w.open[t]; isLeaf(t) || open && left >= levels {
		return
	}
	w.open[t] = levels
	for _, arg := range t.Args {
		w.show(arg, levels)
	}
	if t.Op == ir.OpEq && w.users[t] == 0 {
		w.openUncommon(t.Args[0], t.Args[1])
	}
}

// openUncommon opens the choices that only one operand of a goal's equation makes. The other
// side may have them elsewhere, and yet reach their leaves here in another way.
func (w *window) openUncommon(x, y *ir.Term) {
	nodes := [2][]*ir.Term{choicesIn(x), choicesIn(y)}
	count := map[*ir.Term]int{}
	for _, t := range slices.Concat(nodes[0], nodes[1]) {
		count[t]++
	}
	for _, t := range slices.Concat(nodes[0], nodes[1]) {
		if count[t] == 1 && t.Op == ir.OpIte {
			w.lookInto(t, 0)
		}
	}
}

// choicesIn lists the nodes and leaves of a tree of Ite.
func choicesIn(t *ir.Term) []*ir.Term {
	found, seen := []*ir.Term{t}, map[*ir.Term]bool{t: true}
	for next := 0; next < len(found); next++ {
		if found[next].Op != ir.OpIte {
			continue
		}
		for _, branch := range found[next].Args[1:] {
			if !seen[branch] {
				found, seen[branch] = append(found, branch), true
			}
		}
	}
	return found
}

func atomOf(literal *ir.Term) *ir.Term {
	if literal.Op == ir.OpNot {
		return literal.Args[0]
	}
	return literal
}

// touches reports whether a visible term is in t, near its top.
func (w *window) touches(t *ir.Term) bool {
	budget := 60
	var walk func(*ir.Term) bool
	walk = func(t *ir.Term) bool {
		budget--
		return w.visible[t] || budget > 0 && (isSlight(t) || isConnective(t)) && slices.ContainsFunc(t.Args, walk)
	}
	return walk(t)
}

package regions

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostRivals = 24 // ready calls of a side that are tried as partners; a switch has one in each case
	lookBack   = 3  // passed calls of a procedure that are tried likewise
	mostLoops  = 4  // pairs of loops that are tried at one point
)

// matchSome matches a call of one side with one of the other, and reports whether it found any.
func (a *aligner) matchSome(ctx context.Context, calls []int) bool {
	pairs := a.pairs(calls)
	sameTerm := func(pair [2]int) bool { return a.Tasks[pair[0]].Term == a.Tasks[pair[1]].Term }
	sameProc := func(pair [2]int) bool { return a.callee(pair[0]) == a.callee(pair[1]) }
	for _, isWanted := range []func([2]int) bool{sameTerm, sameProc} {
		for _, pair := range pairs {
			if isWanted(pair) && a.tryOnce(pair, func() bool { return a.matchCalls(ctx, pair[0], pair[1]) }) {
				return true
			}
		}
		if slices.ContainsFunc(a.heads(calls), func(id int) bool { return a.repeatsPassed(ctx, id, isWanted) }) {
			return true
		}
	}
	loops := slices.DeleteFunc(pairs, func(pair [2]int) bool {
		_, first := nextRound(a.callee(pair[0]))
		_, second := nextRound(a.callee(pair[1]))
		return !first || !second
	})
	return slices.ContainsFunc(trace.AtMost(loops, mostLoops), func(pair [2]int) bool {
		return a.tryOnce([2]int{-pair[0], -pair[1]}, func() bool { return a.relateLoops(ctx, pair[0], pair[1]) })
	})
}

func (a *aligner) tryOnce(key [2]int, try func() bool) bool {
	if a.tried[key] {
		return false
	}
	a.tried[key] = true
	return try()
}

// pairs lists the ways to choose a call from each side: first those under the same guard, then the earliest.
func (a *aligner) pairs(calls []int) [][2]int {
	var bySide [2][]int
	for _, id := range calls {
		if side := a.Side(id); side >= 0 && len(bySide[side]) < mostRivals {
			bySide[side] = append(bySide[side], id)
		}
	}
	var alike, others [][2]int
	for sum := range len(bySide[0]) + len(bySide[1]) {
		for i, x := range bySide[0] {
			switch j := sum - i; {
			case j < 0 || j >= len(bySide[1]):
			case a.Tasks[x].Guard == a.Tasks[bySide[1][j]].Guard:
				alike = append(alike, [2]int{x, bySide[1][j]})
			default:
				others = append(others, [2]int{x, bySide[1][j]})
			}
		}
	}
	return append(alike, others...)
}

// matchCalls makes one call of two calls of a procedure, on the paths where both are made.
func (a *aligner) matchCalls(ctx context.Context, x, y int) bool {
	first, second := a.Tasks[x], a.Tasks[y]
	same := equations(first.Term.Args, second.Term.Args)
	if len(first.Path) == 1 && len(same) > 0 {
		return false
	}
	// Whether the guards agree can wait for the claim, unless the sides' ending together depends on it.
	if first.Guard == second.Guard || a.alwaysEnds(ctx, x) && (len(same) == 0 || a.proves(ctx, near, second.Guard, first.Guard)) {
		if !a.proves(ctx, widest, second.Guard, same...) {
			return false
		}
		if first.Guard != second.Guard {
			a.loose = append(a.loose, [2]int{x, y})
		}
		a.restate(ctx, y, second.Guard, first.Term.Args)
		a.pass(ctx, x, y)
		return true
	}
	if !a.proves(ctx, widest, ir.And(first.Guard, second.Guard), same...) {
		return false
	}
	tasks := len(a.Tasks)
	x, y, overlap := a.alignGuards(ctx, x, y)
	if overlap && a.proves(ctx, widest, a.Tasks[y].Guard, same...) {
		a.restate(ctx, y, a.Tasks[y].Guard, first.Term.Args)
		a.pass(ctx, x, y)
	}
	return len(a.Tasks) > tasks || a.Tasks[x].Stage == proof.Done
}

// repeatsPassed matches a call with one that the other side has already made: on other paths too, or sooner.
func (a *aligner) repeatsPassed(ctx context.Context, id int, isWanted func([2]int) bool) bool {
	t, tries := a.Tasks[id], 0
	for _, earlier := range slices.Backward(a.passed) {
		pair := [2]int{earlier, id}
		if a.Side(earlier)+a.Side(id) != 1 || !isWanted(pair) {
			continue
		}
		args := a.Tasks[earlier].Term.Args
		if tries++; tries > lookBack || !a.sameWorld(earlier, id) {
			continue
		}
		if a.tryOnce(pair, func() bool { return a.proves(ctx, wide, t.Guard, equations(t.Term.Args, args)...) }) {
			a.restate(ctx, id, t.Guard, args)
			a.pass(ctx, id)
			return true
		}
	}
	return false
}

// sameWorld is false of a call that plainly follows an earlier one, for it starts from the world which that left.
func (a *aligner) sameWorld(earlier, id int) bool {
	k := slices.Index(a.callee(id).ParamRegions, ir.World)
	if k < 0 {
		return true
	}
	before, now := a.Tasks[earlier].Term.Args[k], a.Tasks[id].Term.Args[k]
	choices := choicesIn(now)
	return slices.ContainsFunc(choicesIn(before), func(world *ir.Term) bool { return slices.Contains(choices, world) })
}

func (a *aligner) restate(ctx context.Context, id int, guard *ir.Term, args []*ir.Term) {
	if t := a.Tasks[id]; guard != t.Guard || !slices.Equal(args, t.Term.Args) {
		a.apply(ctx, proof.Move{Rule: proof.Restate, Tasks: []int{id}, Cond: guard, Terms: args})
		a.use(a.Side(id), a.Tasks[id].Term)
	}
}

// alignGuards gives two calls the same guard. Where one is made without the other, that is split off as a leftover.
func (a *aligner) alignGuards(ctx context.Context, x, y int) (partOfX, partOfY int, overlap bool) {
	guardX, guardY := a.Tasks[x].Guard, a.Tasks[y].Guard
	within := a.holding(ctx, widest, ir.True, []*ir.Term{ir.Implies(guardX, guardY), ir.Implies(guardY, guardX)})
	if !within[0] && !within[1] && a.proves(ctx, wide, guardX, ir.Not(guardY)) {
		return x, y, false
	}
	if !within[0] {
		x = a.split(ctx, x, guardY)
	}
	if !within[1] {
		y = a.split(ctx, y, guardX)
	}
	guardX, guardY = a.Tasks[x].Guard, a.Tasks[y].Guard
	if a.failed || !a.proves(ctx, widest, ir.True, ir.Implies(guardX, guardY), ir.Implies(guardY, guardX)) {
		return x, y, false
	}
	a.restate(ctx, y, guardX, a.Tasks[y].Term.Args)
	return x, y, true
}

// split returns the part of a call that is made under a condition.
func (a *aligner) split(ctx context.Context, id int, cond *ir.Term) int {
	a.log("splits %s", a.title(id))
	if a.apply(ctx, proof.Move{Rule: proof.Split, Tasks: []int{id}, Cond: cond}); a.failed {
		return id
	}
	parts := a.Tasks[id].Parts
	a.note(parts[1], func(n *note) { n.leftover, n.peeled = true, a.notes[id].peeled })
	return parts[0]
}

func equations(xs, ys []*ir.Term) []*ir.Term {
	var equal []*ir.Term
	for i, x := range xs {
		if x != ys[i] {
			equal = append(equal, ir.Eq(x, ys[i]))
		}
	}
	return equal
}

// slots are the arguments or outputs of a call, with the regions of memory that they stand for.
type slots struct {
	terms   []*ir.Term
	regions []*ir.Region
}

func (s slots) region(i int) *ir.Region {
	if i < len(s.regions) {
		return s.regions[i]
	}
	return nil
}

// adopt replaces each of own by one of theirs that is equal to it under a guard, where there is one.
// With inOrder, a term that is not memory is compared only with the one at its own place.
func (a *aligner) adopt(ctx context.Context, guard *ir.Term, own, theirs slots, inOrder bool) []*ir.Term {
	var goals []*ir.Term
	var choices [][2]int
	for i, x := range own.terms {
		for j, y := range theirs.terms {
			alike := x.Sort == y.Sort && own.region(i) == theirs.region(j) && (!inOrder || own.region(i) != nil || i == j)
			if alike && (inOrder || !x.IsConst() && !slices.Contains(theirs.terms, x) && !slices.Contains(own.terms, y)) {
				goals, choices = append(goals, ir.Eq(x, y)), append(choices, [2]int{i, j})
			}
		}
	}
	most := wide
	if inOrder {
		most = glance // these are the sides' own outputs, and the claim has its turn next
	}
	adopted := slices.Clone(own.terms)
	for k, holds := range slices.Backward(a.holding(ctx, most, guard, goals)) {
		if holds {
			adopted[choices[k][0]] = theirs.terms[choices[k][1]]
		}
	}
	return adopted
}

package regions

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostUnmatched = 2    // calls on the world; one that only a run-time fault follows does no harm
	mostPeeled    = 2    // rounds of one loop
	mostTasks     = 6000 // unfolding can be exponential
)

// A scope is the tasks that a sweep sees to: those from the first on, but for the next rounds of the loops that it is inside.
type scope struct {
	first int
	loops []int
}

func (a *aligner) isIn(s scope, id int) bool {
	return id >= s.first && !slices.ContainsFunc(s.loops, func(loop int) bool { return a.Continues(id, loop) })
}

// run finishes the tasks of a scope, and reports whether it could.
func (a *aligner) run(ctx context.Context, s scope) bool {
	for ctx.Err() == nil && !a.failed && a.unmatched <= mostUnmatched && len(a.Tasks) < mostTasks {
		calls := a.advance(ctx, s)
		switch {
		case a.clearLeftover(ctx, calls), a.matchSome(ctx, calls), a.dropDead(ctx, calls), a.unfoldSome(ctx, calls), a.returnUnpartnered(ctx, s):
		case ctx.Err() != nil:
		case len(calls) == 0:
			return !slices.ContainsFunc(a.agenda, func(id int) bool { return a.isIn(s, id) })
		default:
			a.goAlone(ctx, calls)
		}
	}
	return false
}

// advance makes the moves that involve no choice, and lists the calls that are then ready.
func (a *aligner) advance(ctx context.Context, s scope) []int {
	for {
		var calls []int
		before := len(a.moves)
		for _, id := range slices.Clone(a.agenda) {
			switch {
			case !a.isIn(s, id) || a.failed:
			case a.Tasks[id].Stage == proof.Expanded:
				if partner := a.notes[id].partner; partner == 0 || a.Tasks[partner].Stage == proof.Done {
					a.giveBack(ctx, id)
				}
			case !a.wake(id):
			case a.Tasks[id].Guard == ir.False:
				a.pass(ctx, id)
			case a.Tasks[id].Kind == ir.CallStep:
				calls = append(calls, id)
			case !slices.ContainsFunc(calls, func(call int) bool { return a.Side(call)+a.Side(id) != 1 && !a.alwaysEnds(ctx, call) }):
				a.pass(ctx, id) // an assumption counts only once it is sure to be reached
			}
		}
		if len(a.moves) == before {
			return calls
		}
	}
}

// wake reports whether a task is ready, and records its terms as its side's.
func (a *aligner) wake(id int) bool {
	if !a.Wake(id) {
		return false
	}
	if !a.notes[id].seen {
		a.note(id, func(n *note) { n.seen = true })
		a.use(a.Side(id), a.Tasks[id].Guard, a.Tasks[id].Term)
	}
	return true
}

func (a *aligner) pass(ctx context.Context, ids ...int) {
	a.apply(ctx, proof.Move{Rule: proof.Pass, Tasks: ids})
	if a.Tasks[ids[0]].Kind == ir.CallStep && a.Tasks[ids[0]].Guard != ir.False {
		a.log("passes %s", a.title(ids...))
		a.passed = append(a.passed, ids...)
	}
}

func (a *aligner) alwaysEnds(ctx context.Context, id int) bool {
	return a.ranker.AlwaysEnds(ctx, a.Tasks[id].Term.Name)
}

// giveBack returns from an expanded task, if its parts are done, with those outputs of its partner that it can.
func (a *aligner) giveBack(ctx context.Context, id int) bool {
	outs := a.Results(id)
	if outs == nil {
		return false
	}
	a.use(a.Side(id), outs...)
	if partner := a.notes[id].partner; partner != 0 && a.Tasks[partner].Stage == proof.Done {
		own, theirs := slots{outs, a.callee(id).ResultRegions}, slots{a.Tasks[partner].Outs, a.callee(partner).ResultRegions}
		a.keepInView(theirs.terms...)
		outs = a.adopt(ctx, a.Tasks[id].Guard, own, theirs, len(a.Tasks[id].Path) == 1)
		a.use(a.Side(id), outs...)
	}
	a.apply(ctx, proof.Move{Rule: proof.Return, Tasks: []int{id}, Terms: outs})
	return true
}

// returnUnpartnered gives up waiting for a partner, which may have calls left that belong with later ones of this side.
func (a *aligner) returnUnpartnered(ctx context.Context, s scope) bool {
	return slices.ContainsFunc(slices.Clone(a.agenda), func(id int) bool {
		return a.isIn(s, id) && len(a.Tasks[id].Path) > 1 && a.giveBack(ctx, id)
	})
}

// clearLeftover sees to what remains of a match before it can be mistaken for the partner of something else.
func (a *aligner) clearLeftover(ctx context.Context, calls []int) bool {
	for _, id := range calls {
		if !a.notes[id].leftover {
			continue
		}
		a.note(id, func(n *note) { n.leftover = false })
		if a.drop(ctx, id) {
			return true
		}
		if next, ok := nextRound(a.callee(id)); ok && a.notes[id].peeled < mostPeeled {
			goesOn := ir.Substitution(a.callee(id).Params, a.Tasks[id].Term.Args).Term(next.Guard)
			if a.proves(ctx, near, a.Tasks[id].Guard, ir.Not(goesOn)) {
				a.peel(ctx, id, true)
				return true
			}
		}
	}
	return false
}

// drop passes a call that is never made.
func (a *aligner) drop(ctx context.Context, id int) bool {
	t := a.Tasks[id]
	if a.notes[id].live || !a.proves(ctx, wide, ir.True, ir.Not(t.Guard)) {
		a.note(id, func(n *note) { n.live = true })
		return false
	}
	a.apply(ctx, proof.Move{Rule: proof.Restate, Tasks: []int{id}, Cond: ir.False, Terms: t.Term.Args})
	a.pass(ctx, id)
	return true
}

func (a *aligner) dropDead(ctx context.Context, calls []int) bool {
	return slices.ContainsFunc(a.heads(calls), func(id int) bool { return len(a.Tasks[id].Path) > 1 && a.drop(ctx, id) })
}

// heads lists the first of the calls on each side.
func (a *aligner) heads(calls []int) []int {
	var heads []int
	for _, id := range calls {
		if !slices.ContainsFunc(heads, func(head int) bool { return a.Side(head) == a.Side(id) }) {
			heads = append(heads, id)
		}
	}
	return heads
}

// peel unfolds one round of a loop.
func (a *aligner) peel(ctx context.Context, id int, isLast bool) {
	a.log("peels %s", a.title(id))
	a.unfold(ctx, id)
	for _, part := range a.Tasks[id].Parts {
		a.note(part, func(n *note) { n.leftover, n.peeled = isLast, a.notes[id].peeled+1 })
	}
}

// unfoldSome looks into one call that has no partner: by choice, one that leads to what the other side calls.
func (a *aligner) unfoldSome(ctx context.Context, calls []int) bool {
	heads := a.heads(calls)
	leadsToOther := func(id int) bool {
		return slices.ContainsFunc(heads, func(other int) bool {
			return a.Tasks[other].Term.Name != a.Tasks[id].Term.Name && a.reaches(a.Tasks[id].Term.Name, a.Tasks[other].Term.Name)
		})
	}
	plain := slices.DeleteFunc(slices.Clone(heads), func(id int) bool { return a.callee(id).Outside != nil || a.isRecursive(id) })
	if len(plain) > 0 && (!slices.ContainsFunc(heads, leadsToOther) || slices.ContainsFunc(plain, leadsToOther) || !actsOnWorld(a.callee(plain[0]))) {
		if i := slices.IndexFunc(plain, func(id int) bool { return leadsToOther(id) || !actsOnWorld(a.callee(id)) }); i >= 0 && len(a.Tasks[plain[0]].Path) > 1 {
			plain = plain[i : i+1]
		}
		a.unfoldTogether(ctx, plain)
		return true
	}
	for _, id := range heads {
		if _, isLoop := nextRound(a.callee(id)); isLoop && leadsToOther(id) && a.notes[id].peeled < mostPeeled {
			a.peel(ctx, id, false)
			return true
		}
	}
	a.unfoldTogether(ctx, plain)
	return len(plain) > 0
}

// unfoldTogether unfolds calls. If they are one from each side, the second will try to adopt the outputs of the first.
func (a *aligner) unfoldTogether(ctx context.Context, ids []int) {
	for _, id := range ids {
		a.log("unfolds %s", a.title(id))
		a.unfold(ctx, id)
		if first := slices.IndexFunc(ids, func(id int) bool { return a.Side(id) == 0 }); first >= 0 && a.Side(id) == 1 {
			a.note(id, func(n *note) { n.partner = ids[first] })
		}
	}
}

// goAlone takes a call without a partner: one that leaves the world alone if there is one, for it may only have moved.
func (a *aligner) goAlone(ctx context.Context, calls []int) {
	heads := a.heads(calls)
	id := heads[max(0, slices.IndexFunc(heads, func(id int) bool { return a.Side(id) < 0 || !actsOnWorld(a.callee(id)) }))]
	a.log("%s has no partner", a.title(id))
	frontier := a.frontierAt(heads)
	acts := a.Side(id) >= 0 && actsOnWorld(a.callee(id))
	if _, isLoop := nextRound(a.callee(id)); isLoop && a.relateLoops(ctx, id) {
		acts = false
	} else {
		a.pass(ctx, id)
	}
	if acts {
		a.unmatched++
	}
	if a.Side(id) >= 0 && a.frontier.Steps == nil && (acts || a.isRecursive(id)) {
		a.frontier = frontier
	}
}

func actsOnWorld(proc *ir.Proc) bool { return slices.Contains(proc.ResultRegions, ir.World) }

func (a *aligner) isRecursive(id int) bool {
	return a.reaches(a.Tasks[id].Term.Name, a.Tasks[id].Term.Name)
}

// reaches reports whether a procedure can lead to a call of another.
func (c *common) reaches(from, to string) bool {
	if c.reach[from] == nil {
		c.reach[from] = map[string]bool{}
		for _, proc := range c.program.Reachable(c.program.Procs[from].Callees()...) {
			c.reach[from][proc.Name] = true
		}
	}
	return c.reach[from][to]
}

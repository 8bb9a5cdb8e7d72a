package regions

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

// nextRound is the one call by which a procedure repeats itself, if it is a loop.
func nextRound(proc *ir.Proc) (next ir.Step, isLoop bool) {
	isOwn := func(step ir.Step) bool { return step.Kind == ir.CallStep && step.Term.Name == proc.Name }
	if i := slices.IndexFunc(proc.Steps, isOwn); i >= 0 && i == len(proc.Steps)-1 {
		return proc.Steps[i], true
	}
	return ir.Step{}, false
}

// relateLoops takes a loop of each side in lockstep, or one loop alone, to its last round. It changes nothing if it fails.
func (a *aligner) relateLoops(ctx context.Context, ids ...int) bool {
	entry := a.fork()
	if len(ids) == 2 {
		x, y, overlap := entry.alignGuards(ctx, ids[0], ids[1])
		if !overlap {
			return false
		}
		ids = []int{x, y}
		own, theirs := slots{entry.Tasks[y].Term.Args, entry.callee(y).ParamRegions}, slots{entry.Tasks[x].Term.Args, entry.callee(x).ParamRegions}
		entry.restate(ctx, y, entry.Tasks[y].Guard, entry.adopt(ctx, entry.Tasks[y].Guard, own, theirs, false))
		entry.note(y, func(n *note) { n.partner = x })
	}
	last, ok := entry.houdini(ctx, ids)
	if ok {
		*a = *last
	} else if last != nil && a.frontier.Steps == nil && len(ids) == 2 {
		if a.frontier = last.frontier; a.frontier.Steps == nil {
			a.frontier = last.firstLoose(ctx)
		}
	}
	return ok
}

// houdini drops candidates until the rest are an invariant. It returns the state after the last round that it tried.
func (a *aligner) houdini(ctx context.Context, ids []int) (last *aligner, ok bool) {
	loops := a.newLoops(ids)
	candidates := a.surviving(ctx, loops, loops.candidates(), ids)
	for ctx.Err() == nil && loops.keepWorld(candidates) {
		a.log("tries %d candidates for %s", len(candidates), a.title(ids...))
		last = a.fork()
		next := last.runRound(ctx, loops, candidates)
		if next == nil {
			break
		}
		kept := last.surviving(ctx, loops, candidates, next)
		if len(kept) == len(candidates) {
			last.apply(ctx, proof.Move{Rule: proof.Repeat, Tasks: next})
			for _, id := range next {
				last.note(id, func(n *note) { *n = note{leftover: true} })
			}
			return last, !last.failed
		}
		candidates = kept
	}
	return last, false
}

// surviving keeps the candidates that hold of the arguments of some calls, wherever they are all made.
func (a *aligner) surviving(ctx context.Context, loops *loops, candidates []candidate, calls []int) []candidate {
	guard, instance := a.GuardOf(calls), ir.Substitution(loops.variables, a.ArgsOf(calls))
	goals := instance.Terms(claimsOf(candidates))
	holds := a.holding(ctx, near, guard, goals)
	var kept []candidate
	for i, c := range candidates {
		if holds[i] || c.isVital && a.proves(ctx, wide, guard, goals[i]) {
			kept = append(kept, c)
		}
	}
	return kept
}

// runRound enters loops with an invariant and goes through their bodies. It returns the calls of their next rounds, or nil.
func (a *aligner) runRound(ctx context.Context, loops *loops, candidates []candidate) (next []int) {
	ids, guard, invariant := loops.tasks, a.Tasks[loops.tasks[0]].Guard, claimsOf(candidates)
	a.apply(ctx, proof.Move{Rule: proof.Enter, Tasks: ids, Variables: loops.variables, Terms: invariant})
	if a.failed {
		return nil
	}
	defined := definitions(candidates)
	lemma := proof.Lemma{Pre: loops.describe(candidates, defined)}
	for _, id := range ids {
		call := a.Tasks[id].Term
		lemma.Calls = append(lemma.Calls, call)
		if args := defined.Terms(call.Args); a.proves(ctx, wide, guard, equations(call.Args, args)...) {
			a.restate(ctx, id, guard, args)
		}
	}
	a.spend(guard, candidates)
	a.loops = append(a.loops, lemma)

	body, unmatched := scope{first: len(a.Tasks), loops: ids}, a.unmatched
	for _, id := range ids {
		a.unfold(ctx, id)
	}
	if !a.run(ctx, body) || a.unmatched > unmatched+1 {
		return nil
	}
	for _, id := range ids {
		i := slices.IndexFunc(a.Tasks[id].Parts, func(part int) bool { return a.Continues(part, id) })
		if i < 0 || !a.wake(a.Tasks[id].Parts[i]) {
			return nil
		}
		next = append(next, a.Tasks[id].Parts[i])
	}
	return next
}

// spend sets aside the equations of variables that have been replaced, unless another candidate is about them.
func (a *aligner) spend(guard *ir.Term, candidates []candidate) {
	others := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return c.variable != nil })
	mentioned := ir.Subterms(claimsOf(others)...)
	for i, c := range candidates {
		if c.variable != nil {
			isFirst := slices.IndexFunc(candidates, func(other candidate) bool { return other.variable == c.variable }) == i
			a.spent[ir.Implies(guard, c.claim)] = isFirst && !slices.Contains(mentioned, c.variable)
		}
	}
}

// definitions replaces each variable that the candidates define by the first of its values.
func definitions(candidates []candidate) *ir.Rewriter {
	values := map[*ir.Term]*ir.Term{}
	for _, c := range slices.Backward(candidates) {
		if c.variable != nil {
			values[c.variable] = c.value
		}
	}
	r := &ir.Rewriter{}
	r.Replace = func(t *ir.Term) *ir.Term {
		switch {
		case values[t] != nil:
			return r.Term(values[t]) // a value mentions only earlier variables
		case t.Op == ir.OpOut:
			return t
		}
		return nil
	}
	return r
}

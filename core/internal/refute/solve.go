package refute

import (
	"context"
	"math"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostClauses = 4 // of the claim, that are attacked one by one
	mostMixed   = 4 // terms that are driven to their extremes
	spareLength = 8 // elements of a short input, beyond one for each round of a loop
)

// bounded is Main with its loops and recursion unrolled.
type bounded struct {
	facts   []*ir.Term // the assumptions hold, and no call is cut off
	claim   *ir.Term
	outside []ir.Step
	bySide  [2][]ir.Step // those of outside that each side makes
	quiet   []*ir.Term   // the outside calls leave memory alone
	partial bool         // some loop or call was cut off sooner than the depth
}

// Solve asks the solver for a counterexample in which no loop or recursion is entered more than depth times in a row.
func (r *Refuter) Solve(ctx context.Context, depth int, effort smt.Effort) question.Input {
	if r.broken != nil {
		return r.broken
	}
	r.begin("bounded solving")
	b := r.bound(ctx, r.Program, r.Sides, depth)
	switch r.solve(ctx, b, effort, ir.Not(b.claim)) {
	case smt.Unsat:
		if !b.partial {
			r.explored = max(r.explored, depth-1) // the last entry may do no more than find that the loop is over
		}
		return nil
	case smt.Unknown, smt.Sat:
	}
	// The model may have been too large to run, or made only the claim false and not the law.
	for i, goal := range b.preferences(depth) {
		if i > 0 {
			effort = smt.Quick
		}
		if r.broken == nil && ctx.Err() == nil && !r.asked[goal] {
			r.solve(ctx, b, effort, goal)
		}
		r.asked[goal] = r.asked[goal] || i > 0 && ctx.Err() == nil
	}
	return r.broken
}

func (r *Refuter) bound(ctx context.Context, program *ir.Program, sides []int, depth int) *bounded {
	unrolled := prepare.Simplify(ctx, program, r.Main, prepare.Options{Unroll: func(string) int { return depth }})
	main := unrolled.Main
	b := &bounded{claim: main.Results[0], partial: unrolled.CutShort}
	for i, step := range main.Steps {
		switch {
		case step.Kind == ir.AssumeStep:
			b.facts = append(b.facts, ir.Implies(step.Guard, step.Term))
		case step.Kind != ir.CallStep:
		case r.Program.Procs[step.Term.Name].Outside == nil:
			b.facts = append(b.facts, ir.Not(step.Guard))
		default:
			b.outside = append(b.outside, step)
			if side := slices.Index(sides, unrolled.Threads[i]); side >= 0 {
				b.bySide[side] = append(b.bySide[side], step)
			}
			b.quiet = append(b.quiet, memoryKept(r.Program.Procs[step.Term.Name], step.Term)...)
		}
	}
	return b
}

func memoryKept(proc *ir.Proc, call *ir.Term) []*ir.Term {
	var kept []*ir.Term
	for _, out := range proc.Outs(call) {
		if before := keptMemory(proc, out); before != nil {
			kept = append(kept, ir.Eq(out, before))
		}
	}
	return kept
}

// keptMemory is what an output of a call of proc was before the call, if it is a region of memory.
func keptMemory(proc *ir.Proc, out *ir.Term) *ir.Term {
	if out.Index >= len(proc.ResultRegions) {
		return nil
	}
	region := proc.ResultRegions[out.Index]
	if before := slices.Index(proc.ParamRegions, region); region != nil && region != ir.World && before >= 0 {
		return out.Args[0].Args[before]
	}
	return nil
}

// preferences lists goals that are likelier to make a real counterexample.
func (b *bounded) preferences(depth int) []*ir.Term {
	short, quiet := b.short(int64(depth+spareLength)), ir.And(b.quiet...)
	broken := ir.Not(b.claim)
	list := []*ir.Term{ir.And(broken, short, quiet), ir.And(broken, short), ir.And(broken, b.short(1<<10), quiet)}
	if clauses := ir.Conjuncts(b.claim); len(clauses) > 1 {
		for _, clause := range clauses[:min(len(clauses), mostClauses)] {
			list = append(list, ir.And(ir.Not(clause), short, quiet))
		}
	}
	for _, extreme := range b.extremes() {
		list = append(list, ir.And(extreme, short, quiet))
	}
	seen := map[*ir.Term]bool{broken: true}
	return slices.DeleteFunc(list, func(t *ir.Term) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}

// extremes drives the outputs of bit mixing to the ends of their range, where
// code tends to go wrong and which no random input reaches.
func (b *bounded) extremes() []*ir.Term {
	var mixed []*ir.Term
	for _, t := range ir.Subterms(b.claim) {
		if t.Op != ir.OpLt && t.Op != ir.OpDiv && t.Op != ir.OpRem {
			continue
		}
		for _, operand := range t.Args {
			if isMixed(operand) && !slices.Contains(mixed, operand) {
				mixed = append(mixed, operand)
			}
		}
	}
	var goals []*ir.Term
	for _, t := range mixed[:min(len(mixed), mostMixed)] {
		goals = append(goals, ir.Eq(t, ir.Uint(t.Sort, t.Sort.MinBits())), ir.Eq(t, ir.Uint(t.Sort, t.Sort.MaxBits())))
	}
	return goals
}

func isMixed(t *ir.Term) bool {
	switch t.Op {
	case ir.OpAdd, ir.OpConv:
		return t.Sort.IsInt() && slices.ContainsFunc(t.Args, isMixed)
	case ir.OpMul:
		return t.Sort.IsInt()
	}
	return t.Op == ir.OpBitXor || t.Op == ir.OpBitOr
}

// short keeps lengths, capacities and offsets small. They are known by the huge bounds that are assumed of them.
func (b *bounded) short(most int64) *ir.Term {
	var small []*ir.Term
	for _, t := range ir.Subterms(b.facts...) {
		if t.Op != ir.OpLt || t.Args[0].Sort != ir.I64 {
			continue
		}
		limit, ok := t.Args[0].Int64()
		if size := t.Args[1]; ok && limit >= math.MaxInt32 && isLengthLimit(limit) {
			small = append(small, ir.Le(size, ir.Int(ir.I64, most)))
		}
	}
	return ir.And(small...)
}

// isLengthLimit recognises a power of two, or one less.
func isLengthLimit(n int64) bool { return n&(n-1) == 0 || n&(n+1) == 0 }

// solve tries the model, if there is one, of the bounded program and goal.
func (r *Refuter) solve(ctx context.Context, b *bounded, effort smt.Effort, goal *ir.Term) smt.Status {
	answer := smt.Check(ctx, b.query(goal, effort))
	if answer.Status != smt.Sat {
		return answer.Status
	}
	model, made := b.model(answer)
	if r.try(ctx, model) == nil && !answer.Approximate && b.isDeniedBy(goal) {
		r.noteUnprovable(b.outside, made)
	}
	return smt.Sat
}

func (b *bounded) query(goal *ir.Term, effort smt.Effort) smt.Query {
	query := smt.Query{Facts: append(slices.Clone(b.facts), goal), Effort: effort, Model: true}
	for _, step := range b.outside {
		query.Watch = append(query.Watch, step.Guard)
	}
	return query
}

// model leaves out of the answer to a query what the calls that are not made return.
func (b *bounded) model(answer smt.Answer) (model question.Model, made map[*ir.Term]bool) {
	model, made = question.Model{}, map[*ir.Term]bool{}
	for i, step := range b.outside {
		made[step.Term] = made[step.Term] || answer.Watched[i].Bool()
	}
	for t, value := range answer.Model {
		if t.Op != ir.OpOut || made[t.Args[0]] {
			model[t] = value
		}
	}
	return model, made
}

func (b *bounded) isDeniedBy(goal *ir.Term) bool {
	parts := ir.Conjuncts(goal)
	return !slices.ContainsFunc(ir.Conjuncts(ir.Not(b.claim)), func(t *ir.Term) bool { return !slices.Contains(parts, t) })
}

// noteUnprovable records a solution of the program in which the claim is false, although no run bears it out.
func (r *Refuter) noteUnprovable(outside []ir.Step, made map[*ir.Term]bool) {
	if r.unprovable {
		return
	}
	r.unprovable = true
	for _, step := range outside {
		if made[step.Term] && !slices.Contains(r.called, step.Term.Name) {
			r.called = append(r.called, step.Term.Name)
		}
	}
	if r.OnUnprovable != nil {
		r.OnUnprovable()
	}
}

package refute

import (
	"context"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// Aim solves for a short path to the edit, and leaves what lies beyond it to the interpreter.
// It tries the runs that reach the frontier and part there, and those that are over within a few steps.
func (r *Refuter) Aim(ctx context.Context, frontier question.Frontier) question.Input {
	r.begin("solving for the edit")
	for _, depth := range []int{1, 3} {
		if len(frontier.Steps) > 0 && r.broken == nil && ctx.Err() == nil {
			b := r.bound(ctx, shortened(frontier.Program, frontier.Steps, false), frontier.Sides, depth)
			status := r.solveQuietly(ctx, b, ir.And(b.parting(), b.short(int64(depth+spareLength))))
			trace.Log(r.method, "the sides part within depth %d: %v", depth, status)
		}
	}
	for _, calls := range []int{0, 3} {
		steps := map[string]int{}
		for _, side := range r.Sides {
			proc := r.Program.Procs[r.Program.Procs[r.Main].Steps[side].Term.Name]
			steps[proc.Name] = stepsBefore(proc, calls)
		}
		if r.broken == nil && ctx.Err() == nil {
			const depth = 2
			b := r.bound(ctx, shortened(r.Program, steps, true), r.Sides, depth)
			r.solve(ctx, b, smt.Quick, ir.And(ir.Not(b.claim), b.short(depth+spareLength), ir.And(b.quiet...)))
		}
	}
	return r.broken
}

// solveQuietly takes outside calls to leave memory alone, and their results for variables. That is far easier, and a path is all that is wanted.
func (r *Refuter) solveQuietly(ctx context.Context, b *bounded, goal *ir.Term) smt.Status {
	outs := map[*ir.Term]*ir.Term{}
	var quiet ir.Rewriter
	quiet.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpOut {
			return nil
		}
		if before := keptMemory(r.Program.Procs[t.Args[0].Name], t); before != nil {
			return quiet.Term(before)
		}
		variable := ir.Var("\x00out"+strconv.Itoa(len(outs)), t.Sort)
		outs[variable] = t
		return variable
	}
	query := b.query(goal, smt.Normal)
	query.Facts, query.Watch = quiet.Terms(query.Facts), quiet.Terms(query.Watch)
	answer := smt.Check(ctx, query)
	if answer.Status == smt.Sat {
		for variable, out := range outs {
			if value, known := answer.Model[variable]; known {
				answer.Model[out] = value
			}
		}
		model, _ := b.model(answer)
		r.try(ctx, model)
	}
	return answer.Status
}

// stepsBefore counts the steps of proc before it makes more than so many calls.
func stepsBefore(proc *ir.Proc, calls int) int {
	for i, step := range proc.Steps {
		if step.Kind == ir.CallStep {
			if calls--; calls < 0 {
				return i
			}
		}
	}
	return len(proc.Steps)
}

// shortened keeps only the first steps of some procedures. With mustEnd, runs that would make a later call are assumed away.
func shortened(program *ir.Program, steps map[string]int, mustEnd bool) *ir.Program {
	short := ir.NewProgram()
	for name, proc := range program.Procs {
		short.Add(proc)
		kept, isCut := steps[name]
		if !isCut || kept >= len(proc.Steps) {
			continue
		}
		var later ir.Rewriter
		for _, step := range proc.Steps[kept:] {
			if step.Kind == ir.CallStep && !slices.ContainsFunc(proc.Steps[:kept], func(earlier ir.Step) bool { return earlier.Term == step.Term }) {
				for _, out := range program.Procs[step.Term.Name].Outs(step.Term) {
					later.Bind(out, ir.Zero(out.Sort))
				}
			}
		}
		cut := *proc
		cut.Steps, cut.Results = slices.Clone(proc.Steps[:kept]), later.Terms(proc.Results)
		for _, step := range proc.Steps[kept:] {
			if mustEnd && step.Kind == ir.CallStep {
				cut.Steps = append(cut.Steps, ir.Step{Kind: ir.AssumeStep, Guard: later.Term(step.Guard), Term: ir.False})
			}
		}
		short.Add(&cut)
	}
	return short
}

// parting holds if one side makes one of its last outside calls, and the other makes no call like it.
func (b *bounded) parting() *ir.Term {
	const latest = 6
	var ways []*ir.Term
	for _, own := range b.bySide {
		for _, step := range own[max(0, len(own)-latest):] {
			ways = append(ways, ir.And(step.Guard, ir.Not(ir.And(alsoMade(b.bySide[0], step), alsoMade(b.bySide[1], step)))))
		}
	}
	return ir.Or(ways...)
}

// alsoMade holds if one of calls is made with the arguments of step.
func alsoMade(calls []ir.Step, step ir.Step) *ir.Term {
	const latest = 12
	var ways []*ir.Term
	for _, other := range calls[max(0, len(calls)-latest):] {
		if other.Term.Name == step.Term.Name {
			same := []*ir.Term{other.Guard}
			for i, arg := range other.Term.Args {
				if arg.Sort.Kind != ir.ArraySort {
					same = append(same, ir.Eq(arg, step.Term.Args[i]))
				}
			}
			ways = append(ways, ir.And(same...))
		}
	}
	return ir.Or(ways...)
}

package proof

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Ranker shows that procedures end on every input, whatever they assume.
// A machine integer has finitely many values, so any one that every recursive
// call moves in the same direction is a ranking.
type Ranker struct {
	solver  *Solver
	program *ir.Program
	ends    map[string]bool
}

func newRanker(solver *Solver, program *ir.Program) *Ranker {
	return &Ranker{solver: solver, program: program, ends: map[string]bool{}}
}

// AlwaysEnds reports whether a ranking was found for a procedure and all that it calls.
// Calls that leave the analysed code are taken to return.
func (r *Ranker) AlwaysEnds(ctx context.Context, name string) bool {
	if known, asked := r.ends[name]; asked {
		return known
	}
	r.ends[name] = false // mutual recursion finds this, and fails
	defer func() {
		if !r.ends[name] && ctx.Err() != nil {
			delete(r.ends, name)
		}
	}()
	proc := r.program.Procs[name]
	var recursive []ir.Step
	for _, step := range proc.Steps {
		switch {
		case step.Kind != ir.CallStep:
		case step.Term.Name == name:
			recursive = append(recursive, step)
		case !r.AlwaysEnds(ctx, step.Term.Name):
			return false
		}
	}
	r.ends[name] = len(recursive) == 0 ||
		slices.ContainsFunc(measures(proc, recursive[0]), func(measure *ir.Term) bool { return r.falls(ctx, proc, recursive, measure) })
	return r.ends[name]
}

func (r *Ranker) falls(ctx context.Context, proc *ir.Proc, recursive []ir.Step, measure *ir.Term) bool {
	var goals []*ir.Term
	for _, step := range recursive {
		next := ir.Substitution(proc.Params, step.Term.Args).Term(measure)
		goals = append(goals, ir.Implies(step.Guard, ir.Lt(next, measure)))
	}
	cut := Cut{Given: ir.True, Show: []*ir.Term{ir.And(goals...)}}
	cut.Opaque = slices.DeleteFunc(ir.Subterms(cut.Show...), func(t *ir.Term) bool { return t.Op != ir.OpOut })
	return r.solver.upholds(ctx, cut, smt.Quick)
}

// measures proposes terms over the parameters that change and that the recursion's guard reads.
func measures(proc *ir.Proc, recursive ir.Step) []*ir.Term {
	const mostMeasures = 6
	tested := ir.Subterms(recursive.Guard)
	var counters, others []*ir.Term
	for i, param := range proc.Params {
		next := recursive.Term.Args[i]
		if next == param || !slices.Contains(tested, param) {
			continue
		}
		if param.Sort.Kind == ir.SeqSort {
			others = append(others, ir.Len(param))
		}
		if !param.Sort.IsInt() {
			continue
		}
		rising := ir.Minus(ir.Int(param.Sort, -1), param)
		switch step, constant := ir.Conv(ir.Minus(next, param), ir.IntOf(param.Sort.Width, true)).Int64(); {
		case constant && step > 0:
			counters = append(counters, rising)
		case constant:
			counters = append(counters, param)
			others = append(others, ir.Conv(param, ir.IntOf(param.Sort.Width, false))) // for one that stops at zero exactly
		default:
			magnitude := ir.Ite(ir.Lt(param, ir.Zero(param.Sort)), ir.Neg(param), param)
			others = append(others, ir.Conv(magnitude, ir.IntOf(param.Sort.Width, false)), rising)
		}
	}
	all := slices.Concat(counters, others)
	return all[:min(len(all), mostMeasures)]
}

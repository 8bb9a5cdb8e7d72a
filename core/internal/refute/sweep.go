package refute

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

const (
	mostSwept   = 4  // integer parameters
	mostAnchors = 4  // limits from the precondition
	mostMisses  = 32 // values in a row that are rejected or run too long, after which a sweep rests
)

// A sweep gives one integer parameter consecutive values, to find a lone bad one.
type sweep struct {
	parameter  int
	next, step int64
}

// integerParameters lists the positions of Main's integer parameters, other than parts of memory.
func (r *Refuter) integerParameters() []int {
	main := r.Program.Procs[r.Main]
	var positions []int
	for i, param := range main.Params {
		if param.Sort.IsInt() && (i >= len(main.ParamRegions) || main.ParamRegions[i] == nil) {
			positions = append(positions, i)
		}
	}
	return positions
}

// isNumeric reports whether the input is no more than two integers.
func (r *Refuter) isNumeric() bool {
	main := r.Program.Procs[r.Main]
	return len(main.Params) <= 2 && len(r.integerParameters()) == len(main.Params)
}

// with returns the input like base whose parameter at position is n, or nil.
func (r *Refuter) with(base question.Input, position int, n int64) question.Input {
	params := r.Program.Procs[r.Main].Params
	model := make(question.Model, len(params))
	for i, arg := range base.Args() {
		model[params[i]] = arg
	}
	model[params[position]] = ir.IntValue(params[position].Sort, n)
	return r.Inputs.FromModel(model)
}

// stretch makes loops long: it raises one number of a short run by steps, for as long as the run still ends.
func (r *Refuter) stretch(ctx context.Context, work, fuel int64) {
	positions := r.integerParameters()
	for more := r.budget(ctx, work); len(r.corpus) > 0 && more(); {
		base, choice := r.pickSeed().input, r.random.IntN(2*len(positions)+1)
		for n := 40 + r.random.Int64N(80); n < fuel && more(); n = 3*n + r.random.Int64N(n) {
			var in question.Input
			if choice < 2*len(positions) {
				in = r.with(base, positions[choice/2], n)
			} else {
				in = r.Inputs.Mutate(r.random, base, []int64{n})
			}
			if r.work += workPerRun; in == nil || r.test(ctx, in, interp.Options{Fuel: fuel}) == unfinished {
				break
			}
		}
		r.work += workPerRun
	}
}

// sweep advances each sweep in turn. It pays only where runs are few enough to try many.
func (r *Refuter) sweep(ctx context.Context, work, fuel int64) {
	if len(r.corpus) == 0 {
		return
	}
	if r.sweeps == nil {
		r.sweeps = r.planSweeps()
	}
	for _, s := range r.sweeps {
		base, misses := r.pickSeed().input, 0
		for more := r.budget(ctx, work/int64(len(r.sweeps))); misses < mostMisses && more(); s.next += s.step {
			if in := r.with(base, s.parameter, s.next); in != nil && r.test(ctx, in, interp.Options{Fuel: fuel}) == holds {
				misses = 0
			} else {
				misses++
			}
		}
		s.next -= int64(misses) * s.step
	}
}

// planSweeps goes outward from zero, and inward from each limit that the
// precondition sets: what overflows tends to do so at the far end.
func (r *Refuter) planSweeps() []*sweep {
	positions := r.integerParameters()
	if len(positions) > mostSwept {
		return nil
	}
	starts := []sweep{{next: 0, step: 1}, {next: -1, step: -1}}
	for _, limit := range r.limits() {
		starts = append(starts, sweep{next: limit, step: -max(-1, min(limit, 1))})
	}
	var sweeps []*sweep
	for _, position := range positions {
		for _, start := range starts {
			sweeps = append(sweeps, &sweep{position, start.next, start.step})
		}
	}
	return sweeps
}

// limits lists sizeable constants that the assumptions of Main compare against.
func (r *Refuter) limits() []int64 {
	var terms []*ir.Term
	for _, step := range r.Program.Procs[r.Main].Steps {
		if step.Kind != ir.AssumeStep {
			continue
		}
		for _, t := range ir.Subterms(step.Term) {
			if terms = append(terms, t); t.Op == ir.OpCall {
				terms = append(terms, ir.Subterms(r.Program.Procs[t.Name].Terms()...)...)
			}
		}
	}
	var limits []int64
	for _, t := range terms {
		for _, arg := range t.Args {
			n, ok := arg.Int64()
			if ok && t.Op == ir.OpLt && (n > mostMisses || n < -mostMisses) && !slices.Contains(limits, n) {
				limits = append(limits, n)
			}
		}
	}
	return limits[:min(len(limits), mostAnchors)]
}

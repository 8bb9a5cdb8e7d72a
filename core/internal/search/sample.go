package search

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

const sampleFuel = 1000

// A run is one admitted input on which the program ends soon, with the results of the calls asked about so far.
type run struct {
	machine *interp.Machine
	args    []ir.Value
	world   interp.World
	depth   int  // how many rounds of it to sample
	small   bool // its numbers are unlikely to wrap
	results map[callKey][]ir.Value
}

// A hash stands for the arguments: a collision would only mislead the search.
type callKey struct {
	proc string
	args uint64
}

func hashValues(values []ir.Value) uint64 {
	var h uint64
	for _, v := range values {
		h = h*0x9e3779b97f4a7c15 + v.Hash()
	}
	return h
}

func (r *run) call(proc string, args []ir.Value) ([]ir.Value, error) {
	key := callKey{proc, hashValues(args)}
	results, known := r.results[key]
	if !known {
		// The fuel bounds the time, so there is no deadline to honour.
		results, _ = r.machine.Run(context.Background(), proc, args, interp.Options{Fuel: sampleFuel, World: r.world, Memoize: true})
		r.results[key] = results
	}
	if results == nil {
		return nil, errNoValue
	}
	return results, nil
}

var errNoValue = errors.New("no value in this run")

// collectRuns draws mostly small inputs, which show the shape of an invariant, and some large ones, which weed out accidents.
func collectRuns(ctx context.Context, q question.Question) []*run {
	machine := interp.New(q.Program)
	random := rand.New(rand.NewPCG(1, 2))
	var runs []*run
	var admitted []question.Input
	seen := map[uint64]bool{}
	offer := func(in question.Input, small bool) {
		if in == nil || seen[hashValues(in.Args())] {
			return
		}
		seen[hashValues(in.Args())] = true
		r := &run{machine: machine, args: in.Args(), world: in.World(), small: small, results: map[callKey][]ir.Value{}}
		if _, err := r.call(q.Main, r.args); err == nil {
			runs, admitted = append(runs, r), append(admitted, in)
		}
	}
	draw := func(wanted, tries, least, most int) {
		for try, goal := 0, len(runs)+wanted; try < tries && len(runs) < goal && ctx.Err() == nil; try++ {
			if try > tries/4 && try%2 == 0 && len(admitted) > 0 {
				offer(q.Inputs.Mutate(random, admitted[random.IntN(len(admitted))], []int64{random.Int64N(20)}), false)
			} else {
				offer(q.Inputs.Generate(random, most-try%(most-least+1)), most <= question.SmallSize)
			}
		}
	}
	draw(48, 400, 1, question.SmallSize)
	draw(20, 40, question.SmallSize+1, question.MaxSize-3)
	// A node keeps only so many samples, and they should come from many runs of both kinds.
	random.Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	for i, r := range runs {
		r.depth = []int{18, 5, 6, 8}[i%4]
	}
	return runs
}

// A sample gives values to the variables of a node, as they were at some point of a run.
type sample struct {
	ir.Evaluator
	run    *run
	outer  *sample // the sample that this one was reached from, which knows the variables of enclosing nodes
	rounds int     // how many edges led here
}

func newSample(r *run, outer *sample, variables []*ir.Term, values []ir.Value) *sample {
	s := &sample{run: r, outer: outer}
	if outer != nil {
		s.rounds = outer.rounds + 1
	}
	s.Free = s.free
	for i, variable := range variables {
		s.Bind(variable, values[i])
	}
	return s
}

func (s *sample) free(t *ir.Term, args []ir.Value) (ir.Value, error) {
	switch {
	case t.Op == ir.OpOut:
		results, err := s.run.call(t.Args[0].Name, args)
		if err != nil {
			return ir.Value{}, err
		}
		return results[t.Index], nil
	case t.Op == ir.OpApply && s.run.world != nil:
		return s.run.world.Apply(t, args)
	case t.Op == ir.OpVar && s.outer != nil:
		return s.outer.Eval(t)
	}
	return ir.Value{}, errNoValue
}

func (s *sample) value(t *ir.Term) (ir.Value, bool) {
	v, err := s.Eval(t)
	return v, err == nil
}

func (s *sample) holds(cond *ir.Term) bool {
	v, ok := s.value(cond)
	return ok && v.Bool()
}

func where(samples []*sample, cond *ir.Term) []*sample {
	var chosen []*sample
	for _, s := range samples {
		if s.holds(cond) {
			chosen = append(chosen, s)
		}
	}
	return chosen
}

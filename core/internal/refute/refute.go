// Package refute looks for an input that breaks a law.
//
// It runs inputs (sample.go, sweep.go), solves the program unrolled to a depth
// (solve.go), and starts from the models of failed proof steps. The stages are
// resumable, so that the caller can interleave them with the search for a
// proof. Seeds are fixed and budgets are counted, so the same calls find the
// same input on any machine.
//
// Nothing here is trusted: only [question.Inputs.Judge] calls an input a counterexample.
package refute

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

// Work is counted in branches taken by the interpreter.
const (
	workPerRun    = 400       // for making an input and starting on it
	workPerCell   = 40        // and for each element in it
	shrinkWork    = 6_000_000 // for one counterexample
	suspectWork   = 300_000   // for shrinking the first input that is only suspect
	neighbourWork = 40_000    // for mutations of one model
	modelFuel     = 1 << 14
)

// Refuter is the state of the search for one question. It is for one goroutine at a time.
type Refuter struct {
	question.Question
	// OnUnprovable, if set, is called when [Refuter.Unprovable] becomes true.
	OnUnprovable func()

	machine  *interp.Machine
	random   *rand.Rand
	coverage *coverage
	corpus   []seed
	sweeps   []*sweep

	work     int64
	seen     map[uint64]bool   // the arguments that have been counted as tested
	asked    map[*ir.Term]bool // the lesser goals that the solver has had
	explored int
	method   string // the stage that is running, or that found the counterexample
	broken   question.Input
	suspect  question.Input

	unprovable bool
	called     []string
}

// A seed is an input that showed something new, with numbers that its run compared.
type seed struct {
	input   question.Input
	hints   []int64
	outcome outcome
}

// New starts a search.
func New(q question.Question) *Refuter {
	return &Refuter{
		Question: q, machine: interp.New(q.Program), random: rand.New(rand.NewPCG(1, 2)),
		coverage: newCoverage(), seen: map[uint64]bool{}, asked: map[*ir.Term]bool{},
	}
}

// Suspect returns an input that seems to break the law but rests on a guess about unmodelled code, or nil.
func (r *Refuter) Suspect() question.Input { return r.suspect }

// Tested counts the distinct admitted inputs that have been run to their end.
func (r *Refuter) Tested() int { return len(r.seen) }

// Explored is the greatest depth of loops and recursion within which the solver has ruled out a counterexample.
func (r *Refuter) Explored() int { return r.explored }

// Unprovable reports whether the solver has a run in which the claim is false, which no input has been found to follow.
func (r *Refuter) Unprovable() bool { return r.unprovable }

// Called lists the outside procedures that that run calls.
func (r *Refuter) Called() []string { return r.called }

// Method names the stage that found the counterexample.
func (r *Refuter) Method() string { return r.method }

func (r *Refuter) begin(method string) {
	if r.broken == nil {
		r.method = method
	}
}

// Try runs the input nearest to the model of a failed proof, and a few of its neighbours. Like the
// other stages it returns a shrunk counterexample, or nil.
func (r *Refuter) Try(ctx context.Context, model question.Model) question.Input {
	r.begin("a failed proof's model")
	return r.try(ctx, model)
}

func (r *Refuter) try(ctx context.Context, model question.Model) question.Input {
	in := r.Inputs.FromModel(model)
	if in == nil || r.broken != nil {
		return r.broken
	}
	start := r.observe(ctx, in, modelFuel)
	for more := r.budget(ctx, neighbourWork); more(); {
		r.observe(ctx, r.Inputs.Mutate(r.random, in, start.hints), shortFuel)
	}
	return r.broken
}

// budget returns a test of whether to go on with a stage that may do so much work.
func (r *Refuter) budget(ctx context.Context, work int64) func() bool {
	limit := r.work + work
	return func() bool { return r.work < limit && r.broken == nil && ctx.Err() == nil }
}

// An outcome is what running Main showed.
type outcome uint8

const (
	holds      outcome = iota
	doubtful           // the claim is false, or a run never ends
	rejected           // by an assumption
	unfinished         // out of fuel, or beyond the interpreter
)

func (r *Refuter) run(ctx context.Context, in question.Input, options interp.Options) outcome {
	r.work += workPerRun + workPerCell*cells(in)
	options.World, options.Memoize = in.World(), true
	if options.OnBranch == nil {
		options.OnBranch = func(*ir.Term, bool) { r.work++ }
	}
	results, err := r.machine.Run(ctx, r.Main, in.Args(), options)
	switch {
	case errors.Is(err, interp.ErrAssumption):
		return rejected
	case errors.Is(err, interp.ErrNeverEnds):
		return doubtful
	case errors.Is(err, interp.ErrOutOfFuel):
		r.work += options.Fuel // which copying may have burnt without a branch
		return unfinished
	case err != nil:
		return unfinished
	case results[0].Bool() && !r.Quantified:
		return holds
	}
	return doubtful
}

// cells is roughly how many elements an input has.
func cells(in question.Input) int64 {
	count := 0
	if large, ok := in.(question.Padded); ok {
		count = large.Padding() / 8
	}
	for _, arg := range in.Args() {
		count += len(arg.Seq()) / 8
		for _, inner := range arg.Entries() {
			count += inner.Count()
		}
	}
	return int64(count)
}

// test runs an input, and has it judged if the claim does not hold.
func (r *Refuter) test(ctx context.Context, in question.Input, options interp.Options) outcome {
	before := r.work
	result := r.run(ctx, in, options)
	if result == doubtful {
		r.work += 2 * (r.work - before)
		switch r.Inputs.Judge(ctx, in, options.Fuel) {
		case question.Broken:
			r.broken = r.shrink(ctx, in, question.Broken, options.Fuel, shrinkWork)
		case question.Suspect:
			if r.suspect == nil {
				r.suspect = r.shrink(ctx, in, question.Suspect, options.Fuel, suspectWork)
			}
		case question.Holds:
			result = holds
		case question.Rejected, question.Inconclusive:
		}
	}
	if result == holds {
		r.seen[ir.SeqValue(in.Args()).Hash()] = true
	}
	return result
}

// observe tests an input, and keeps it for mutation if it does something new.
func (r *Refuter) observe(ctx context.Context, in question.Input, fuel int64) seed {
	c := r.coverage
	c.start()
	result := r.test(ctx, in, interp.Options{Fuel: fuel, OnBranch: c.branch, OnCompare: c.compare})
	r.work += c.events
	s := seed{input: in, hints: c.hints, outcome: result}
	if c.finish() && result != unfinished {
		r.corpus = append(r.corpus, s)
	}
	return s
}

// shrink takes the first simpler input with the same finding, until there is none or the work is spent.
func (r *Refuter) shrink(ctx context.Context, in question.Input, finding question.Finding, fuel, work int64) question.Input {
	more := r.budget(ctx, work)
	for progress := true; progress; {
		progress = false
		for _, simpler := range r.Inputs.Shrink(in) {
			if !more() {
				return in
			}
			if r.run(ctx, simpler, interp.Options{Fuel: fuel}) == doubtful && r.Inputs.Judge(ctx, simpler, fuel) == finding {
				in, progress = simpler, true
				break
			}
		}
	}
	return in
}

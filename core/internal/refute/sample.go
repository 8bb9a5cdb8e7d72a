package refute

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/question"
)

const (
	firstRoundWork = 40_000 // of each kind of sampling; a few milliseconds in all
	roundGrowth    = 5
	lastGrowth     = 5 // the round from which they stay the same size
	shortFuel      = 600
	smallSeed      = 48 // cells
	mostFuel       = 1 << 22
)

// Sample runs inputs: generated ones, mutations of those that did something
// new, neighbouring integers in turn, and ever longer runs. Rounds count from
// 0, and each does about five times the work of the one before.
func (r *Refuter) Sample(ctx context.Context, round int) question.Input {
	r.begin("sampling")
	work := int64(firstRoundWork)
	for range min(round, lastGrowth) {
		work *= roundGrowth
	}
	fuel := int64(shortFuel) << min(round, lastGrowth)
	if round == 0 {
		r.generate(ctx, work, fuel)
		return r.broken
	}
	// Where the input is only a number or two, random ones soon have nothing new to show.
	varied, counted := work, work/2
	if r.isNumeric() {
		varied, counted = work/4, 2*work
	}
	r.generate(ctx, varied, fuel)
	r.mutate(ctx, varied, fuel)
	r.sweep(ctx, counted, fuel)
	r.stretch(ctx, counted, min(work/2, mostFuel))
	r.mutate(ctx, varied, fuel)
	return r.broken
}

func (r *Refuter) generate(ctx context.Context, work, fuel int64) {
	for i, more := 0, r.budget(ctx, work); more(); i++ {
		size := i % (question.MaxSize + 1)
		r.observe(ctx, r.Inputs.Generate(r.random, size), r.someOf(fuel))
	}
}

// someOf gives most runs little fuel, as many inputs would use up any amount.
func (r *Refuter) someOf(fuel int64) int64 {
	if r.random.IntN(8) == 0 {
		return fuel
	}
	return shortFuel
}

func (r *Refuter) mutate(ctx context.Context, work, fuel int64) {
	for more := r.budget(ctx, work); len(r.corpus) > 0 && more(); {
		s := r.pickSeed()
		in := r.Inputs.Mutate(r.random, s.input, s.hints)
		for r.random.IntN(3) == 0 {
			in = r.Inputs.Mutate(r.random, in, s.hints)
		}
		r.observe(ctx, in, r.someOf(fuel))
	}
}

// pickSeed favours inputs that are admitted, small and recent, which got furthest.
func (r *Refuter) pickSeed() seed {
	draw := func() seed { return r.corpus[max(r.random.IntN(len(r.corpus)), r.random.IntN(len(r.corpus)))] }
	s := draw()
	for tries := 0; tries < 3 && (s.outcome == rejected || cells(s.input) > smallSeed); tries++ {
		s = draw()
	}
	return s
}

package core

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/pequod-go/pequod/core/internal/refute"
	"github.com/pequod-go/pequod/core/internal/search"
	"github.com/pequod-go/pequod/core/internal/smt"
)

// Decide answers a question before ctx is done. The error is for a missing solver.
//
// Most questions yield to a few cheap steps, which run in a fixed order. After
// those, the search for a proof and the search for a counterexample run side by side.
func Decide(ctx context.Context, q Question) (Answer, error) {
	if _, err := SolverPath(); err != nil {
		return Answer{}, err
	}
	if err := smt.Ready(ctx); err != nil {
		return blamingSolver(Answer{}, err), nil
	}
	d := &decision{question: q, searcher: search.New(q), refuter: refute.New(q)}
	strategies := d.searcher.Strategies(ctx)
	d.open(ctx, strategies[:search.Cheap])
	if !d.settled() {
		d.race(ctx, strategies[search.Cheap:])
	}
	return d.answer(ctx), nil
}

type decision struct {
	question Question
	searcher *search.Searcher
	refuter  *refute.Refuter

	found          search.Result
	counterexample Input
}

func (d *decision) settled() bool { return d.found.Proof != nil || d.counterexample != nil }

func (d *decision) open(ctx context.Context, strategies []search.Strategy) {
	d.counterexample = d.refuter.Sample(ctx, 0)
	for _, strategy := range strategies {
		if d.settled() {
			return
		}
		// These are meant to be quick: one that is not gets its full turn later.
		const share = 8
		if d.found = d.attempt(ctx, strategy, share); d.found.Model != nil {
			d.counterexample = d.refuter.Try(ctx, d.found.Model)
		}
	}
}

// attempt gives a strategy one share of the time that is left.
func (d *decision) attempt(ctx context.Context, strategy search.Strategy, shares time.Duration) search.Result {
	ctx, cancel := shareOf(ctx, shares)
	defer cancel()
	return d.searcher.Attempt(ctx, strategy)
}

func shareOf(ctx context.Context, shares time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		left := time.Until(deadline)
		// Under a short limit, many slivers of time would each be too small to be of use.
		return context.WithTimeout(ctx, max(left/shares, min(left/2, time.Second)))
	}
	return context.WithCancel(ctx)
}

func (d *decision) race(ctx context.Context, strategies []search.Strategy) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	models := make(chan Model, len(strategies))
	crashed := make(chan string, 1)
	go func() {
		defer close(crashed)
		defer func() { // the caller can only recover a panic on its own goroutine
			if cause := recover(); cause != nil {
				crashed <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		if d.counterexample = d.hunt(ctx, models); d.counterexample != nil {
			stop()
		}
	}()
	d.prove(ctx, strategies, models)
	if d.found.Proof != nil {
		stop()
	}
	if cause, ok := <-crashed; ok {
		panic(cause)
	}
}

func (d *decision) prove(ctx context.Context, strategies []search.Strategy, models chan<- Model) {
	defer close(models)
	const share = 3
	for _, strategy := range strategies {
		if d.found = d.attempt(ctx, strategy, share); d.found.Proof != nil || ctx.Err() != nil {
			return
		}
		if d.found.Model != nil {
			models <- d.found.Model
		}
	}
	// Only now are the strategies that ran out of time worth all that is left.
	for _, strategy := range d.searcher.Unfinished() {
		if d.found = d.attempt(ctx, strategy, 1); d.found.Proof != nil || ctx.Err() != nil {
			return
		}
	}
}

// A hunt alternates ever longer sampling with ever deeper solving.
var huntStages = []struct {
	round  int
	depth  int
	effort smt.Effort
}{
	{1, 1, smt.Quick}, {2, 2, smt.Quick}, {3, 4, smt.Normal}, {4, 10, smt.Normal}, {5, 40, smt.Normal}, {6, 6, smt.Thorough},
}

func (d *decision) hunt(ctx context.Context, models <-chan Model) Input {
	if d.question.ProofOnly {
		return nil
	}
	tryModels := func(wait bool) Input {
		for wait || len(models) > 0 {
			model, open := <-models
			if !open {
				break
			}
			if in := d.refuter.Try(ctx, model); in != nil {
				return in
			}
		}
		return nil
	}
	for _, stage := range huntStages {
		if in := d.refuter.Sample(ctx, stage.round); in != nil {
			return in
		}
		const share = 4
		limited, cancel := shareOf(ctx, share)
		in := d.refuter.Solve(limited, stage.depth, stage.effort)
		cancel()
		if in == nil {
			in = tryModels(false)
		}
		if in != nil || ctx.Err() != nil {
			return in
		}
	}
	return tryModels(true)
}

package core

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/refute"
	"github.com/pequod-go/pequod/core/internal/search"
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
	if q.Source == ProverAlone {
		strategies := d.searcher.Strategies(ctx)
		d.prove(ctx, strategies, make(chan Model, len(strategies)*len(turns)))
	} else if left := d.open(ctx); !d.settled() {
		d.race(ctx, left)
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

// Turns are measured in the solver's work, so that the machine's load does not change who gets one.
const (
	openingWork smt.Work = 700_000 // for the cheap strategies together
	anyWork     smt.Work = math.MaxInt64
)

// turns is the work that each strategy may do in each pass. One that is cut short goes on in the next.
var turns = []smt.Work{2_500_000, 12_000_000, anyWork}

// open tries the cheap strategies for as long as they are cheap, and returns the strategies that are left.
func (d *decision) open(ctx context.Context) []search.Strategy {
	if d.counterexample = d.refuter.Sample(ctx, 0); d.settled() {
		return nil
	}
	strategies := d.searcher.Strategies(ctx)
	opening, cancel := smt.WithBudget(ctx, openingWork)
	defer cancel()
	for i, strategy := range strategies[:search.Cheap] {
		if d.settled() {
			break
		}
		const share = 8
		if d.found = d.attempt(opening, strategy, share); d.found.Model != nil {
			d.counterexample = d.refuter.Try(ctx, d.found.Model)
		}
		if d.found.CutShort {
			return slices.Concat([]search.Strategy{strategy.Resumed()}, strategies[i+1:])
		}
	}
	return strategies[search.Cheap:]
}

// attempt gives a strategy at most one share of the time that is left.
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
	models := make(chan Model, len(strategies)*len(turns))
	loops := len(d.searcher.Loops()) > 0
	crashed := make(chan string, 1)
	go func() {
		defer close(crashed)
		defer func() { // the caller can only recover a panic on its own goroutine
			if cause := recover(); cause != nil {
				crashed <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		if d.counterexample = d.hunt(ctx, models, loops); d.counterexample != nil {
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
	for _, work := range turns {
		share := time.Duration(3)
		if work == anyWork {
			share = 1
		}
		var unfinished []search.Strategy
		for _, strategy := range strategies {
			turn, cancel := smt.WithBudget(ctx, work)
			d.found = d.attempt(turn, strategy, share)
			cancel()
			switch {
			case d.found.Proof != nil || ctx.Err() != nil:
				return
			case d.found.CutShort:
				unfinished = append(unfinished, strategy.Resumed())
			case d.found.Model != nil:
				models <- d.found.Model
			}
		}
		strategies = unfinished
	}
}

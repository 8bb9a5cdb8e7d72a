// Package schedule decides who runs when: the strategies that look for a proof, and the stages that look for a counterexample.
// How much each may do is in budgets.go.
//
// Most questions yield to a few cheap steps, which run in a fixed order. After those, the two searches run side by side.
package schedule

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/refute"
	"github.com/pequod-go/pequod/core/internal/search"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/phase"
)

// Outcome is what the two searches came to.
type Outcome struct {
	Searcher *search.Searcher
	Refuter  *refute.Refuter

	Found          search.Result // with a Proof, if there is one
	Regions        search.Result // of aligning the sides, if that was tried
	Counterexample question.Input
	GaveUp         bool // although there were time and strategies left
}

type run struct {
	Outcome
	question.Question
	size     int // in terms
	loopless bool
}

// Run searches until the question is settled, nothing is left to try, or ctx ends.
func Run(ctx context.Context, q question.Question) *Outcome {
	r := &run{Question: q, Outcome: Outcome{Searcher: search.New(q), Refuter: refute.New(q)}}
	for _, proc := range q.Program.Reachable(q.Main) {
		r.size += len(ir.Subterms(proc.Terms()...))
	}
	switch strategies := r.open(ctx); {
	case r.settled():
	case q.Source == question.ProverAlone:
		r.prove(ctx, strategies, make(chan question.Model, len(strategies)*len(passes)))
	default:
		r.race(ctx, strategies)
	}
	if r.Found.Proof == nil {
		r.Found = r.Regions
	}
	return &r.Outcome
}

func (r *run) settled() bool { return r.Found.Proof != nil || r.Counterexample != nil }

// open takes the cheap steps, and returns the strategies that are left.
func (r *run) open(ctx context.Context) []search.Strategy {
	if r.refute(ctx, func() question.Input { return r.Refuter.Sample(ctx, 0) }) {
		return nil
	}
	// Small, closed pairs get fuller lemmas from the other strategies, and as quickly.
	regionsFirst := r.size >= largeQuestion || callsOut(r.Program)
	left := r.Searcher.RegionStrategies()
	if regionsFirst {
		if left = r.alignRegions(ctx); r.settled() || r.Regions.Proof != nil && r.size >= largeQuestion {
			r.Found = r.Regions
			return nil
		}
	} else {
		left = left[len(left)/2:] // there is little to save by leaving shared calls alone
	}
	if r.Tentative && !r.settled() && !r.isHopeless() && !r.Refuter.Unprovable() {
		r.refute(ctx, func() question.Input { return r.hunt(ctx, tentativeCheck, nil) })
	}
	if r.settled() || r.Refuter.Unprovable() || r.Tentative && r.isHopeless() {
		r.GaveUp = !r.settled()
		return nil
	}
	if len(left) > 0 && r.size >= largeQuestion { // the regions are still the best hope, and the hunt should not wait for the rest
		return append(left, r.Searcher.Strategies(ctx)...)
	}
	strategies := r.tryCheap(ctx, r.Searcher.Strategies(ctx))
	if r.Regions.Proof != nil && r.Found.Proof == nil {
		r.Found = r.Regions
	}
	return slices.Insert(strategies, min(beforeRegions, len(strategies)), left...)
}

func callsOut(program *ir.Program) bool {
	for _, proc := range program.Procs {
		if proc.Outside != nil {
			return true
		}
	}
	return false
}

// isHopeless reports whether the question is too large to be taken whole, after its regions did not line up.
func (r *run) isHopeless() bool {
	return r.size >= largeQuestion && r.Regions.Strategy.Regions && !r.Regions.CutShort
}

// refute takes a step of the search for a counterexample, and reports whether it found one.
func (r *run) refute(ctx context.Context, step func() question.Input) bool {
	if r.Source != question.ProverAlone {
		defer phase.Start(ctx, phase.Refute)()
		r.Counterexample = step()
	}
	return r.Counterexample != nil
}

// alignRegions returns the strategies that are still worth a later turn. A proof that
// leaves termination open does not settle the question yet, for another may show more.
func (r *run) alignRegions(ctx context.Context) (unfinished []search.Strategy) {
	budget, cancel := smt.WithBudget(ctx, regionsWork)
	defer cancel()
	strategies := r.Searcher.RegionStrategies()
	for i, strategy := range strategies {
		var result search.Result
		var meanwhile []stage
		if r.size >= largeQuestion {
			meanwhile = samplingStages
		}
		r.sideBySide(ctx, func(ctx context.Context) question.Input { return r.hunt(ctx, meanwhile, nil) }, cancel, func() bool {
			result = r.attempt(budget, strategy, regionsShares)
			return true
		})
		if i == 0 || result.Proof != nil {
			r.Regions = result
		}
		switch {
		case r.Counterexample != nil:
			return nil
		case result.Proof != nil:
			if result.Proof.EndTogether(ctx) || result.Proof.AlwaysEnds(ctx) {
				r.Found = result
			}
			return nil
		case i == 0 && (r.size >= largeQuestion || r.Tentative) && r.refute(ctx, func() question.Input { return r.aim(ctx) }), r.Refuter.Unprovable():
			return nil
		case result.CutShort:
			return strategies[i:]
		}
	}
	return nil
}

// tryCheap tries the first strategies for as long as they are cheap, and returns those that are left.
func (r *run) tryCheap(ctx context.Context, strategies []search.Strategy) []search.Strategy {
	if r.isHopeless() {
		return strategies
	}
	opening, cancel := smt.WithBudget(ctx, openingWork)
	defer cancel()
	for i, strategy := range strategies[:search.Cheap] {
		if r.Found = r.attempt(opening, strategy, openingShares); r.Found.Model != nil {
			r.refute(ctx, func() question.Input { return r.Refuter.Try(ctx, r.Found.Model) })
		}
		if r.settled() {
			return nil
		}
		if r.Found.CutShort {
			return slices.Concat([]search.Strategy{strategy.Resumed()}, strategies[i+1:])
		}
	}
	return strategies[search.Cheap:]
}

// attempt gives a strategy at most one share of the time that is left.
func (r *run) attempt(ctx context.Context, strategy search.Strategy, shares time.Duration) search.Result {
	defer phase.Start(ctx, phase.Prove)()
	ctx, cancel := shareOf(ctx, shares)
	defer cancel()
	return r.Searcher.Attempt(ctx, strategy)
}

func shareOf(ctx context.Context, shares time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		left := time.Until(deadline)
		// Under a short limit, many slivers of time would each be too small to be of use.
		return context.WithTimeout(ctx, max(left/shares, min(left/2, time.Second)))
	}
	return context.WithCancel(ctx)
}

func (r *run) race(ctx context.Context, strategies []search.Strategy) {
	hunting := stages
	switch {
	case r.Tentative && r.GaveUp:
		hunting = nil
	case r.Tentative:
		hunting, r.GaveUp = tentativeStages, true
	case r.size >= largeQuestion:
		hunting, r.GaveUp = slices.Concat(largeStages, stages[1:2]), r.isHopeless()
	}
	models := make(chan question.Model, len(strategies)*len(passes))
	r.loopless = len(r.Searcher.Loops()) == 0
	proving, stopProving := context.WithCancel(ctx)
	defer stopProving()
	r.Refuter.OnUnprovable = stopProving
	hunt := func(ctx context.Context) question.Input { return r.hunt(ctx, hunting, models) }
	r.sideBySide(ctx, hunt, stopProving, func() bool {
		r.prove(proving, strategies, models)
		return r.Found.Proof != nil
	})
}

// sideBySide hunts while prove runs. A counterexample calls stopProving, and prove says whether the hunt is to stop too.
func (r *run) sideBySide(ctx context.Context, hunt func(context.Context) question.Input, stopProving func(), prove func() (stopHunting bool)) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	crashed := make(chan string, 1)
	go func() {
		defer close(crashed)
		defer func() { // the caller can only recover a panic on its own goroutine
			if cause := recover(); cause != nil {
				crashed <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		if r.refute(ctx, func() question.Input { return hunt(ctx) }) {
			stopProving()
		}
	}()
	if prove() {
		stop()
	}
	if cause, ok := <-crashed; ok {
		panic(cause)
	}
}

func (r *run) prove(ctx context.Context, strategies []search.Strategy, models chan<- question.Model) {
	defer close(models)
	left := anyWork
	if r.Tentative {
		left = tentativeWork
	} else if r.isHopeless() {
		left = lastHopeWork
	}
	for _, work := range passes {
		shares := passShares
		if work == anyWork {
			shares = 1
		}
		var unfinished []search.Strategy
		for _, strategy := range strategies {
			allowed := min(work, left)
			if strategy.Regions && work == passes[0] && r.size < largeQuestion {
				allowed = min(allowed, smallRegionsWork)
			}
			turn, cancel := smt.WithBudget(ctx, allowed)
			r.Found = r.attempt(turn, strategy, shares)
			cancel()
			if strategy.Regions && r.Regions.Frontier.Places == nil && r.Regions.Proof == nil {
				r.Regions.Frontier = r.Found.Frontier
			}
			// Proposing candidates asks nothing of the solver, and takes time in proportion to the program.
			switch left -= smt.Spent(turn) + workPerTerm*smt.Work(r.size); {
			case r.Found.Proof != nil || ctx.Err() != nil || left <= 0:
				return
			case r.Found.CutShort:
				unfinished = append(unfinished, strategy.Resumed())
			case r.Found.Model != nil:
				models <- r.Found.Model
			}
		}
		strategies = unfinished
	}
}

// IsVacuous reports whether even false can be proved under the assumptions of a question, whose claim a strategy has proved.
func IsVacuous(ctx context.Context, q question.Question, proved search.Strategy) bool {
	main := *q.Program.Procs[q.Main]
	main.Results = slices.Concat([]*ir.Term{ir.False}, main.Results[1:])
	q.Program = ir.NewProgram(q.Program.Reachable(q.Main)...)
	q.Program.Add(&main)
	searcher := search.New(q)
	return slices.ContainsFunc(search.VacuityChecks(proved), func(strategy search.Strategy) bool {
		ctx, cancel := smt.WithBudget(ctx, vacuityWork)
		defer cancel()
		return searcher.Attempt(ctx, strategy).Proof != nil
	})
}

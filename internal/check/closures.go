package check

import (
	"context"
	"maps"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

const (
	mostRepeats  = 2 // a second call shows what a closure keeps between calls
	appliedShare = 4 // the part of the time limit for each number of calls
)

// compareClosures settles, if it can, a question whose sides make function values that differ. The rung of sub is the next to be asked.
func (q *question) compareClosures(ctx context.Context, sub *question) *report.Result {
	l, unmatched := q.ladder, sub.code.Findings.UnmatchedClosures
	if unmatched {
		if result := q.proveByBehaviour(ctx); result != nil || l.replanned {
			return result
		}
	}
	if l.hasCalled || !q.returnsCode() {
		return nil
	}
	if l.hasCalled = true; !unmatched {
		if result := sub.askBriefly(ctx); result != nil || l.replanned {
			return result
		}
	}
	return q.refuteByCalling(ctx)
}

func (q *question) proveByBehaviour(ctx context.Context) *report.Result {
	plan := q.ladder.plan
	plan.ByBehaviour, plan.Open = true, maps.Clone(plan.Open)
	sub, err := q.abstracted(ctx, plan)
	if err != nil {
		return nil
	}
	sub.options.Exact = true
	result := sub.askBriefly(ctx)
	if q.ladder.byBehaviour = sub; sub.rung.isUnprovable {
		q.ladder.byBehaviour = nil
	}
	q.ladder.inClosures = sub.rung.suspects
	return result
}

// retryByBehaviour gives the whole search to the only question that can prove closures alike.
func (q *question) retryByBehaviour(ctx context.Context) *report.Result {
	sub := q.ladder.byBehaviour
	if q.ladder.byBehaviour = nil; sub == nil {
		return nil
	}
	sub.rung, sub.summaries, sub.limit = nil, nil, timeLeft(ctx)/2
	if result, err := sub.askRung(ctx); err == nil && result != nil && result.Verdict == report.Proved {
		return result
	}
	return nil
}

// returnsCode reports whether the sides may differ in what a function that they return does.
func (q *question) returnsCode() bool {
	f := q.functions[0]
	return q.law.Kind == law.Equivalent && q.options.Pre == "" && !q.options.aside && f.Applies == nil && f.Go != nil && f.Go.ReturnsCode()
}

// refuteByCalling looks for a difference in what the functions that the sides return do. It returns nil if it finds none.
func (q *question) refuteByCalling(ctx context.Context) *report.Result {
	for repeats := 1; repeats <= mostRepeats; repeats++ {
		a, errA := q.functions[0].Applied(ctx, repeats)
		b, errB := q.functions[1].Applied(ctx, repeats)
		if a == nil || b == nil || errA != nil || errB != nil {
			return nil
		}
		sub := *q
		sub.functions, sub.limit, sub.options.Accounted = []*names.Function{a, b}, q.limit/appliedShare, nil
		sub.ladder = sub.newLadder()
		switch result, err := sub.climb(ctx); {
		case err != nil || result.Verdict == report.Unknown:
			return nil
		case result.Verdict == report.Refuted:
			q.options.trail.functions.Store(&sub.functions)
			return result
		}
	}
	return nil
}

package check

import (
	"context"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A second call shows what a closure keeps between calls.
const (
	mostRepeats  = 2
	appliedShare = 4 // the part of the time limit for each number of calls
)

// returnsCode reports whether the sides may differ in what a function that they return does.
func (q *question) returnsCode() bool {
	return q.law.Kind == law.Equivalent && q.options.Pre == "" && q.functions[0].Applies == nil && q.functions[0].Go != nil && q.functions[0].Go.ReturnsCode()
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
		sub.functions, sub.code, sub.limit, sub.alikeIf = []*names.Function{a, b}, nil, q.limit/appliedShare, nil
		sub.options.Accounted = nil
		switch result, err := sub.answer(ctx); {
		case err != nil || result.Verdict == report.Unknown:
			return nil
		case result.Verdict == report.Refuted:
			return result
		}
	}
	return nil
}

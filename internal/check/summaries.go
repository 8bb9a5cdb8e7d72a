package check

import (
	"context"
	"slices"
	"time"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// The parts of the time limit for a search with summaries. A law about one function more often needs the library's loops.
const (
	comparisonShare   = 3
	lawShare          = 10
	longestSummarised = 4 * time.Second // a proof by summaries is quick or not to be had
)

// withLibraries first asks with library functions as uninterpreted ones, and then, if it used any, with their source.
func (q *question) withLibraries(ctx context.Context) (*report.Result, error) {
	if slices.ContainsFunc(q.functions, func(f *names.Function) bool { return f.Go == nil }) {
		return q.climb(ctx) // a pin or a JVM method has no summaries to meet them
	}
	first := *q
	first.summaries = new(bool)
	result, err := first.climb(ssa.WithSummaries(ctx, first.summaries))
	if err != nil || !*first.summaries || result.Verdict != report.Unknown || result.Fault || result.Doubt.AlikeIf != nil || ctx.Err() != nil {
		return result, err
	}
	second, err := q.climb(ctx)
	if ctx.Err() != nil && (err != nil || second.Verdict == report.Unknown) {
		return result, nil // it says more than that time ran out
	}
	return second, err
}

// searchLimit leaves time for the more exact questions that can follow.
func (q *question) searchLimit() time.Duration {
	switch {
	case q.rung != nil:
		return q.limit / rungShare
	case q.summaries == nil || !*q.summaries:
		return q.limit
	case q.compares():
		return min(q.limit/comparisonShare, longestSummarised)
	}
	return min(q.limit/lawShare, longestSummarised/4)
}

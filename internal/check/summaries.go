package check

import (
	"context"
	"slices"
	"time"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// The parts of the time limit for a search with summaries. A law about one function more often needs the library's loops.
const (
	comparisonShare   = 3
	lawShare          = 10
	longestSummarised = 4 * time.Second // a proof by summaries is quick or not to be had
)

// answerBySummaries asks with library functions as uninterpreted ones. It returns nil if their source has to be read.
func (q *question) answerBySummaries(ctx context.Context) (*report.Result, error) {
	if slices.ContainsFunc(q.functions, func(f *names.Function) bool { return f.Go == nil }) {
		return nil, nil // a pin or a JVM method has no summaries to meet them
	}
	first := *q
	first.summaries = new(bool)
	result, err := first.narrowestAnswer(ssa.WithSummaries(ctx, first.summaries))
	if err == nil && *first.summaries && result.Verdict == report.Unknown && result.Doubt.AlikeIf == nil && ctx.Err() == nil {
		return nil, nil
	}
	*q = first
	return result, err
}

// searchLimit leaves time to try again without summaries.
func (q *question) searchLimit() time.Duration {
	switch {
	case q.summaries == nil || !*q.summaries || q.rung != nil:
		return q.limit
	case q.law.Kind == law.Equivalent || q.law.Kind == law.Identical:
		return min(q.limit/comparisonShare, longestSummarised)
	}
	return min(q.limit/lawShare, longestSummarised/4)
}

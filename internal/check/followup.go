package check

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// Builds keeps the compiled code of a run's questions, so that they share it. The zero Builds is ready, and must be closed.
type Builds = replay.Builds

// auditBuilds serves the audited questions of a test binary, which has no moment at which to close it.
var auditBuilds Builds

// A trail is what the attempts at a question leave for the work that follows its verdict.
type trail struct {
	limit     time.Duration                     // of the whole question
	functions atomic.Pointer[[]*names.Function] // as they were resolved
	latest    atomic.Pointer[clause]            // that was linked, and whose runs are real ones
	evidence  atomic.Pointer[finding]           // the last counterexample or suspect
	hunted    atomic.Pointer[attempt]
	agreed    atomic.Int64 // inputs on which hunts saw no difference
}

func (t *trail) resolved() []*names.Function {
	if functions := t.functions.Load(); functions != nil {
		return slices.Clone(*functions)
	}
	return nil
}

// A finding is an input that breaks a clause, or seems to.
type finding struct {
	*clause
	*trial.Evidence
}

func (o Options) audits() bool { return o.Audit || env.Audit.On() }

func (o Options) wantsCondition() bool {
	return !o.NoCondition && !env.Search.On() && (env.OnlyWhen.Get() == "" || env.OnlyWhen.On())
}

// followUp does what a verdict calls for. None of it can lose the verdict by running out of time.
func (q *question) followUp(ctx context.Context, result *report.Result, end time.Time) *report.Result {
	try := func(limit time.Duration, work func(context.Context) *report.Result) {
		better, _ := q.within(ctx, limit, func(ctx context.Context) (*report.Result, error) { return work(ctx), nil })
		if better != nil && (better.Verdict != report.Unknown || better.Fault) {
			result = better
		}
	}
	// allow is the time for a step. A test's Timeout covers them all.
	allow := func(limit time.Duration) time.Duration {
		if q.options.Asker == AskedByTest {
			return min(limit, time.Until(end))
		}
		return limit
	}
	latest := q.options.trail.latest.Load()
	if latest == nil || result.Fault {
		return result
	}
	if result.Verdict == report.Unknown {
		try(allow(q.limit), latest.hunt)
	}
	if refuted, found := result, q.options.trail.evidence.Load(); refuted.Verdict == report.Refuted && found != nil && q.options.wantsCondition() {
		// A fault in the search for a condition casts no doubt on a counterexample that was run.
		if try(allow(q.conditionLimit()), func(ctx context.Context) *report.Result { return found.delimit(ctx, *refuted) }); result.Fault && !q.options.audits() {
			return refuted
		}
	}
	if proved := result; proved.Verdict == report.Proved && q.options.audits() {
		try(nativeLimit, func(ctx context.Context) *report.Result { return latest.audit(ctx, *proved) })
	}
	return result
}

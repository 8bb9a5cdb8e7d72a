package check

import (
	"context"
	"slices"
	"sync"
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
	limit        time.Duration                     // of the whole question
	functions    atomic.Pointer[[]*names.Function] // as they were resolved
	latest       atomic.Pointer[clause]            // that was linked, and whose runs are real ones
	evidence     atomic.Pointer[finding]           // the last counterexample or suspect
	hunted       atomic.Pointer[attempt]
	agreed       atomic.Int64             // inputs on which hunts saw no difference
	privateState atomic.Pointer[[]string] // what is assumed of it, once that has been inferred

	readExamples sync.Once
	examples     []string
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

// isOfTheWhole reports whether the clause compares the two functions themselves. A proof
// about a few calls of what they return would say nothing of the calls after those.
func (f *finding) isOfTheWhole() bool {
	return len(f.harness.Sides) == 2 && f.harness.Sides[0].Function.Applies == nil
}

func (o Options) audits() bool { return o.Audit || env.Audit.On() }

func (o Options) wantsCondition() bool {
	return !o.NoCondition && !env.Search.On() && (env.OnlyWhen.Get() == "" || env.OnlyWhen.On())
}

// askAgain asks the whole question with other options.
func (q *question) askAgain(ctx context.Context, options Options, limit time.Duration) (*report.Result, *trail) {
	functions := q.options.trail.resolved()
	options.trail = &trail{limit: q.options.trail.limit}
	options.trail.functions.Store(&functions)
	// The limit that it divides among its steps is ampler than the clock, since the first step that can succeed tends to.
	again := &question{law: q.law, functions: slices.Clone(functions), options: options, scope: q.scope, limit: 2 * limit, solver: q.solver}
	result, err := again.within(ctx, limit, again.answer)
	if err != nil {
		return unknown(nil), options.trail
	}
	return result, options.trail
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
	// A function that is in doubt only on account of others is not worth a build: they get theirs.
	if result.Verdict == report.Unknown && (q.options.Asker != AskedByDiff || q.changedSpans() != nil || q.options.trail.evidence.Load() != nil) {
		try(allow(q.limit), latest.hunt)
	}
	if found := q.options.trail.evidence.Load(); result.Verdict == report.Refuted && found != nil && q.options.Public {
		// It may turn a refutation into a doubt, but running out of time is no reason to.
		if seen, _ := q.within(ctx, allow(2*q.limit), func(ctx context.Context) (*report.Result, error) { return q.asOutsiders(ctx, found), nil }); seen != nil && (seen.Doubt == nil || seen.Doubt.Covered != nil) {
			result = seen
		}
		if result.Verdict == report.Refuted {
			result.Counterexample.Origin = q.options.trail.evidence.Load().origin()
		}
	}
	if refuted, found := result, q.options.trail.evidence.Load(); refuted.Verdict == report.Refuted && found != nil && q.options.wantsCondition() {
		// A fault in the search for a condition casts no doubt on a counterexample that was run.
		if try(allow(q.conditionLimit()), func(ctx context.Context) *report.Result { return found.delimit(ctx, *refuted, q.options.trail) }); result.Fault && !q.options.audits() {
			return refuted
		}
	}
	if proved := result; proved.Verdict == report.Proved && q.options.audits() && q.options.trail.latest.Load() != nil {
		try(nativeLimit, func(ctx context.Context) *report.Result { return q.options.trail.latest.Load().audit(ctx, *proved) })
	}
	return result
}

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

// A followUp is the work that a verdict calls for. None of it can lose the verdict by running out of time.
type followUp struct {
	*question
	result *report.Result
	end    time.Time // of the time limit
}

func (q *question) followUp(ctx context.Context, result *report.Result, end time.Time) *report.Result {
	trail, f := q.options.trail, &followUp{q, result, end}
	if trail.latest.Load() == nil || result.Fault {
		return result
	}
	// A function that is in doubt only on account of others is not worth a build: they get theirs.
	if f.is(report.Unknown) && (q.options.Asker != AskedByDiff || q.changedSpans() != nil || trail.evidence.Load() != nil) {
		f.try(ctx, f.allow(q.limit), trail.latest.Load().hunt)
	}
	if f.is(report.Refuted) && trail.evidence.Load() != nil && q.options.Public {
		f.try(ctx, f.allow(2*q.limit), func(ctx context.Context) *report.Result { return q.asOutsiders(ctx, trail.evidence.Load()) })
	}
	if found := trail.evidence.Load(); f.is(report.Refuted) && found != nil {
		f.explain(ctx, found)
	}
	if proved, latest := *f.result, trail.latest.Load(); f.is(report.Proved) && latest != nil && q.options.audits() {
		f.try(ctx, nativeLimit, func(ctx context.Context) *report.Result { return latest.audit(ctx, proved) })
	}
	return f.result
}

func (f *followUp) explain(ctx context.Context, found *finding) {
	if refuted := *f.result; f.options.Public {
		f.try(ctx, f.allow(nativeLimit), func(ctx context.Context) *report.Result { return found.withOrigin(ctx, refuted) })
	}
	if refuted := *f.result; f.is(report.Refuted) && f.options.wantsCondition() {
		f.try(ctx, f.allow(f.conditionLimit()), func(ctx context.Context) *report.Result { return found.delimit(ctx, refuted, f.options.trail) })
	}
}

func (f *followUp) is(verdict report.Verdict) bool {
	return f.result.Verdict == verdict && !f.result.Fault
}

// allow is the time for a step. A test's Timeout covers them all.
func (f *followUp) allow(limit time.Duration) time.Duration {
	if f.options.Asker == AskedByTest {
		return min(limit, time.Until(f.end))
	}
	return limit
}

// try takes the result of work, if that gives one in time. A fault after a
// counterexample was run casts no doubt on it, and is reported only to those who audit.
func (f *followUp) try(ctx context.Context, limit time.Duration, work func(context.Context) *report.Result) {
	var given atomic.Pointer[report.Result]
	last, _ := f.within(ctx, limit, func(ctx context.Context) (*report.Result, error) {
		given.Store(work(ctx))
		return given.Load(), nil
	})
	if last != nil && (last == given.Load() || last.Fault && (!f.is(report.Refuted) || f.options.audits())) {
		f.result = last
	}
}

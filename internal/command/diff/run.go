package diff

import (
	"context"
	"errors"
	"go/types"
	"maps"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// Options say how to decide a change.
type Options struct {
	check.Options // for each function; reports give paths relative to Dir

	Skip  *regexp.Regexp // functions that were meant to change
	Only  *regexp.Regexp // if set, all other functions are skipped
	Shard Shard
	// Progress, if set, is told of each function as work on it starts and ends. Calls do not overlap.
	Progress func(name string, done, total int)
}

// A task is the work on one function.
type task struct {
	*function
	after []*function // the helpers on whose account it is decided; none if it changed itself
	quiet bool        // those helpers are alike, so it is reported only if it differs
	done  chan struct{}

	row        *Row  // nil if there is nothing to report
	err        error // why the question could not be asked
	noticeable bool  // its callers may be able to tell the versions apart
	isTable    bool  // it needs no verdict, for those on its users cover it
	standIn    *standIn
}

type run struct {
	Options
	jars  *jarReview
	tasks map[*function]*task
	cores chan struct{}
	abort context.CancelCauseFunc

	mu       sync.Mutex
	finished int
}

// Decide gives a verdict on each function that the change touches. It uses all cores.
// If ctx ends, it returns the verdicts reached so far along with the error.
func (c *Change) Decide(ctx context.Context, options Options) (*Outcome, error) {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	r := &run{Options: options, jars: c.jars, tasks: map[*function]*task{}, cores: make(chan struct{}, runtime.GOMAXPROCS(0)), abort: abort}
	var all []*task
	for wave := r.firstWave(c); len(wave) > 0; wave = r.callersOf(wave) {
		var group sync.WaitGroup
		for _, t := range wave {
			group.Go(func() { r.perform(ctx, t) })
		}
		group.Wait()
		if all = append(all, wave...); ctx.Err() != nil {
			break
		}
	}
	if r.jars != nil {
		r.jars.review(context.WithoutCancel(ctx), all)
	}
	if ctx.Err() != nil {
		return r.outcome(all), context.Cause(ctx)
	}
	// One function that cannot be asked about is its own trouble. When none can, as with no solver, it is the run's.
	asked := slices.DeleteFunc(slices.Clone(all), func(t *task) bool { return t.err == nil && (t.row == nil || t.row.Sides == nil) })
	if len(asked) > 0 && !slices.ContainsFunc(asked, func(t *task) bool { return t.err == nil }) {
		return nil, asked[0].err
	}
	return r.outcome(all), nil
}

func (r *run) firstWave(c *Change) (wave []*task) {
	touched := c.touched()
	bystanders := c.bystanders(touched)
	maps.DeleteFunc(bystanders, func(f *function, _ []*function) bool { return r.skips(f) })
	for _, f := range r.Shard.share(slices.SortedFunc(slices.Values(slices.AppendSeq(touched, maps.Keys(bystanders))), byIndex)) {
		t := r.newTask(f)
		t.after, t.quiet = bystanders[f], bystanders[f] != nil && !slices.ContainsFunc(bystanders[f], isErrorMethod)
		wave = append(wave, t)
	}
	return wave
}

// isErrorMethod reports whether f gives errors their text. A change in that is never refuted through its users, only left unknown.
func isErrorMethod(f *function) bool { return strings.HasSuffix(f.name, ".Error") }

func (r *run) newTask(f *function) *task {
	r.tasks[f] = &task{function: f, done: make(chan struct{})}
	return r.tasks[f]
}

func (r *run) skips(f *function) bool {
	return r.Skip != nil && r.Skip.MatchString(f.name) || r.Only != nil && !r.Only.MatchString(f.name)
}

// callersOf makes tasks of the callers that the verdicts of a wave leave in question.
func (r *run) callersOf(wave []*task) (next []*task) {
	for _, helper := range wave {
		if !helper.noticeable || !helper.private() {
			continue
		}
		alike := helper.row == nil || helper.row.Verdict == Proved
		for _, caller := range helper.callers() {
			t := r.tasks[caller]
			if t != nil && t.quiet && t.row == nil && !alike && !slices.Contains(next, t) {
				t = nil // it was passed over in silence, which is now not enough
			}
			if t == nil && !r.skips(caller) {
				t = r.newTask(caller)
				t.quiet, next = true, append(next, t)
			}
			if slices.Contains(next, t) {
				t.after, t.quiet = append(t.after, helper.function), t.quiet && alike
			}
		}
	}
	return next
}

// callers lists the users of f, looking through those that are unlisted.
func (f *function) callers() []*function {
	return f.nearest(func(g *function) []*function { return g.users }, func(g *function) bool { return !g.latest().unlisted })
}

// nearest follows edges from f, and lists the first function on each path that is wanted.
func (f *function) nearest(edges func(*function) []*function, wanted func(*function) bool) (found []*function) {
	seen := map[*function]bool{f: true}
	for pending := slices.Clone(edges(f)); len(pending) > 0; pending = pending[1:] {
		if g := pending[0]; !seen[g] {
			if seen[g] = true; wanted(g) {
				found = append(found, g)
			} else {
				pending = append(pending, edges(g)...)
			}
		}
	}
	return found
}

func (r *run) perform(ctx context.Context, t *task) {
	defer close(t.done)
	// A task waits only for those before it in the order, so that a cycle of calls is no deadlock.
	var standIns []*standIn
	for _, callee := range t.nearest(func(g *function) []*function { return g.uses }, r.hasTask) {
		if callee.index < t.index {
			<-r.tasks[callee].done
			standIns = append(standIns, r.tasks[callee].standIn)
		}
	}
	r.cores <- struct{}{}
	defer func() { <-r.cores }()
	r.progress(t, 0)
	if ctx.Err() == nil {
		r.settle(ctx, t, standIns)
	}
	if ctx.Err() != nil {
		t.row = nil // it was cut short
	}
	r.progress(t, 1)
}

func (r *run) hasTask(f *function) bool { return r.tasks[f] != nil && f.inBoth() }

func (r *run) progress(t *task, finished int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.finished += finished; r.Progress != nil {
		r.Progress(t.name, r.finished, len(r.tasks))
	}
}

func (r *run) settle(ctx context.Context, t *task, standIns []*standIn) {
	switch {
	case r.skips(t.function):
		t.row = t.plainRow(skipped)
	case t.inBoth() || t.latest().isInitialiser:
		r.examine(ctx, t, standIns)
	case t.latest().isVariable:
		if t.latest().acts() {
			t.row = t.doubtRow(errInitialiser.Error(), readTheChange)
		}
	case t.old == nil:
		t.row = t.plainRow(Added)
	default:
		t.row = t.plainRow(Removed)
	}
}

func (r *run) examine(ctx context.Context, t *task, standIns []*standIn) {
	sides, err := t.open(ctx)
	switch {
	case errors.Is(err, errInitialiser):
		t.row = t.doubtRow(err.Error(), readTheChange)
	case errors.As(err, new(types.Error)):
		r.abort(err)
	case err != nil:
		t.row, t.err = t.doubtRow(err.Error(), "pass over it with -skip"), err
	case sides == nil:
		t.isTable = true
	default:
		r.compare(ctx, t, sides, standIns)
	}
	if t.quiet && t.row != nil && t.row.Verdict != Refuted {
		t.row = nil
	}
}

// open returns the old and the new function, or nil if there is nothing to compare.
func (t *task) open(ctx context.Context) (sides []*names.Function, err error) {
	for _, e := range []*entry{t.old, t.new} {
		if e == nil {
			continue
		}
		side, err := e.open(ctx)
		if err != nil {
			return nil, err
		}
		sides = append(sides, side)
	}
	if len(sides) < 2 || slices.Contains(sides, nil) {
		return nil, nil
	}
	return sides, nil
}

// quietShare is the fraction of the time limit for a question whose answer is only reported if it is a difference.
const quietShare = 5

func (r *run) compare(ctx context.Context, t *task, sides []*names.Function, standIns []*standIn) {
	if reason := r.jars.objection(ctx, t.function); reason != "" {
		t.row = t.doubtRow(reason, readTheChange)
		return
	}
	options := r.Options.Options
	options.SameMapOrder, options.Rewrite = true, substitute(standIns)
	if t.quiet {
		options.Timeout /= quietShare
	}
	start := time.Now()
	result, err := check.Pair(ctx, sides[0], sides[1], options)
	switch {
	case errors.Is(err, law.ErrSignature) && t.private():
		t.row, t.noticeable = t.plainRow(replaced), true
		return
	case errors.Is(err, law.ErrSignature):
		t.row = t.doubtRow(err.Error(), "pass over it with -skip if the new signature is meant")
		return
	case err != nil:
		t.row, t.err = t.doubtRow(err.Error(), "pass over it with -skip"), err
		return
	}
	t.row = t.newRow(result)
	t.row.Sides, t.row.Seconds = sides, time.Since(start).Round(time.Millisecond).Seconds()
	t.noticeable = result.Verdict == report.Refuted
	awaited := len(t.nearest(func(g *function) []*function { return g.users }, r.hasTask)) > 0
	if result.Verdict != report.Proved || !awaited && (!t.private() || len(t.users) == 0) {
		return
	}
	// A generic function was proved for a few type arguments, which need not be its callers'.
	options.Timeout = max(r.Timeout/quietShare, min(2*time.Since(start), r.Timeout))
	identical := proveIdentical(ctx, sides, options, result.Proof)
	if t.noticeable = identical == nil || sides[0].IsGeneric(); awaited {
		t.standIn = newStandIn(ctx, sides, identical, standIns)
	}
}

package diff

import (
	"context"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// Options say how to decide a change.
type Options struct {
	check.Options // for each function; reports give paths relative to Dir

	// Total is the time after which each function that is left gets only a brief try. Zero is no limit.
	Total time.Duration
	Skip  *regexp.Regexp // what was meant to change
	Only  *regexp.Regexp // if set, all else is skipped
	Shard Shard
	// Progress, if set, is told of each function as work on it starts and ends. Calls do not overlap.
	Progress func(name string, done, total int)
	// Emit, if set, is given each row of the outcome once, as soon as nothing can change it. Calls do not overlap.
	Emit func(*Row)
}

// A task is the work on one function.
type task struct {
	*function
	after []*function // what it is decided on account of; nothing if it changed itself
	probe bool        // it is tried briefly, and reported only if it differs

	row       *Row            // nil if there is nothing to report
	err       error           // why the question could not be asked
	outOfTime bool            // more time might settle it
	hopeful   *Row            // an earlier proof, which took for identical a function that is not
	differs   bool            // it has been found not to be identical
	willDo    bool            // all that it leaned on does behave alike
	callbacks []*outline.Item // what the JVM's libraries may run on its behalf
	caveats   *jvm.Caveats
	emitted   bool
}

type run struct {
	Options
	*Change
	tasks    map[*function]*task
	deadline time.Time // zero if there is none
	abort    context.CancelCauseFunc

	mu       sync.Mutex
	finished map[*task]bool
}

// Decide gives a verdict on all that the change touches. It uses all cores.
// If ctx ends, it returns the verdicts reached so far along with the error.
func (c *Change) Decide(ctx context.Context, options Options) (*Outcome, error) {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	r := &run{Options: options, Change: c, tasks: map[*function]*task{}, abort: abort, finished: map[*task]bool{}}
	var builds check.Builds
	defer builds.Close()
	if r.Builds = &builds; r.Total > 0 {
		r.deadline = time.Now().Add(r.Total - c.took)
	}
	for wave := r.firstWave(); len(wave) > 0 && ctx.Err() == nil; wave = r.nextWave() {
		r.settle(ctx, wave)
	}
	if ctx.Err() == nil {
		r.settle(ctx, r.witnesses())
	}
	r.review()
	if ctx.Err() != nil {
		return r.outcome(), context.Cause(ctx)
	}
	// One function that cannot be asked about is its own trouble. When none can, as with no solver, it is the run's.
	asked := slices.DeleteFunc(r.all(), func(t *task) bool { return t.err == nil && (t.row == nil || t.row.Sides == nil) })
	if len(asked) > 0 && !slices.ContainsFunc(asked, func(t *task) bool { return t.err == nil }) {
		return nil, asked[0].err
	}
	return r.outcome(), nil
}

// all lists the tasks in order of name.
func (r *run) all() (tasks []*task) {
	for _, f := range r.functions {
		if t := r.tasks[f]; t != nil {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

func (r *run) firstWave() (wave []*task) {
	changed := slices.DeleteFunc(slices.Clone(r.functions), func(f *function) bool { return !f.Changed() && f.Formerly == "" })
	for _, f := range r.Shard.share(changed, r.isHelper) {
		wave = append(wave, r.newTask(f))
	}
	return wave
}

func (r *run) newTask(f *function) *task {
	r.tasks[f] = &task{function: f}
	return r.tasks[f]
}

func (r *run) skips(f *function) bool {
	return r.Skip != nil && r.Skip.MatchString(f.Name) || r.Only != nil && !r.Only.MatchString(f.Name)
}

// isHelper reports whether all the code that can name f is at hand, so that its callers show what a difference in it comes to.
func (r *run) isHelper(f *function) bool { return f.Private || f.Unlisted || r.Public && f.Internal }

// isHidden reports whether f counts only through its callers.
func (r *run) isHidden(f *function) bool {
	return f.isComparable() && (f.Unlisted || r.Public && f.Internal) && !holds(f.IsDispatched)
}

// nextWave lists the proofs that leaned on something in vain, or else the callers that the verdicts so far leave in question.
func (r *run) nextWave() (wave []*task) {
	if wave = r.fallen(); len(wave) > 0 {
		return wave
	}
	for _, t := range r.all() {
		var required, probed []*function
		switch r.needOf(t) {
		case verdicts:
			required = t.callers()
		case probes:
			probed = t.callers()
			fallthrough
		case observers:
			required = t.observers()
		}
		for _, caller := range required {
			wave = r.enlist(wave, caller, t.function, false)
		}
		for _, caller := range probed[:min(len(probed), mostProbes)] {
			wave = r.enlist(wave, caller, t.function, true)
		}
	}
	return wave
}

// enlist adds a task for f to wave, on account of cause, unless f has had as good a one.
func (r *run) enlist(wave []*task, f, cause *function, isProbe bool) []*task {
	t := r.tasks[f]
	switch {
	case r.skips(f) || isProbe && f.Kind != outline.Function:
		return wave
	case t == nil || t.row == nil && !isProbe && !slices.Contains(wave, t) && (t.probe || t.after == nil):
		t = r.newTask(f)
		t.probe, wave = true, append(wave, t)
	case !slices.Contains(wave, t):
		return wave
	}
	if t.probe = t.probe && isProbe; !slices.Contains(t.after, cause) {
		t.after = append(t.after, cause)
	}
	return wave
}

// A need is what the outcome of a task asks of its function's callers.
type need int

const (
	nothing   need = iota
	observers      // verdicts on those that can tell apart what only behaves alike
	probes         // those, and a brief look at the others
	verdicts
)

// mostProbes bounds the functions that are tried briefly on account of one other.
const mostProbes = 4

func (r *run) needOf(t *task) need {
	switch {
	case t.Kind == outline.StartUp && t.Edited: // a table
		return verdicts
	case t.row == nil || !t.isComparable() || t.row.Verdict == skipped:
		return nothing
	case t.row.Verdict == replaced, t.row.Verdict == Refuted && r.isHelper(t.function), t.row.Verdict == Unknown && r.isHidden(t.function):
		return verdicts
	case t.row.Verdict != Proved:
		return nothing
	case t.Pre != "", r.isHelper(t.function) && isSampled(t.row):
		return verdicts
	case t.row.Proof.Identical:
		return nothing
	case r.isHelper(t.function):
		return probes
	}
	return observers
}

// witnesses makes tasks of the functions that may show a change which cannot be judged itself.
func (r *run) witnesses() (wave []*task) {
	for _, t := range r.all() {
		if t.row == nil || t.row.Verdict != Unknown {
			continue
		}
		for _, item := range t.Witnesses[:min(len(t.Witnesses), mostProbes)] {
			if f := r.byItem[item]; f != nil && f.isComparable() && !r.isHidden(f) {
				wave = r.enlist(wave, f, t.function, true)
			}
		}
	}
	return wave
}

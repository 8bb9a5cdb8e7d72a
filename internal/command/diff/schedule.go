package diff

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"
)

const (
	briefShare    = 5 // a brief try has at most this fraction of a function's time limit
	shortestBrief = 300 * time.Millisecond
)

// settle gives each task its row. If the time that is left might not do for all, each first gets a brief try.
func (r *run) settle(ctx context.Context, tasks []*task) {
	tasks = slices.DeleteFunc(slices.Clone(tasks), r.settleByOutline)
	if len(tasks) == 0 {
		return
	}
	cores := runtime.GOMAXPROCS(0)
	share, brief := r.Timeout, r.Timeout/briefShare
	if !r.deadline.IsZero() {
		share = time.Until(r.deadline) / time.Duration((len(tasks)+cores-1)/cores)
		brief = min(brief, max(share/2, shortestBrief))
	}
	accounts := r.accounts()
	if share < r.Timeout {
		r.each(ctx, tasks, cores, func(t *task) (final bool) {
			r.compare(ctx, t, accounts, brief)
			return !t.outOfTime || t.isBrief()
		})
		tasks = slices.DeleteFunc(tasks, func(t *task) bool { return !t.outOfTime || t.isBrief() })
	}
	r.each(ctx, tasks, cores, func(t *task) (final bool) {
		limit := r.Timeout
		if !r.deadline.IsZero() {
			limit = min(limit, time.Until(r.deadline))
		}
		if t.isBrief() {
			limit = brief
		}
		if !t.outOfTime || limit > 2*brief {
			r.compare(ctx, t, accounts, max(limit, brief))
		}
		if t.outOfTime && !t.isBrief() && limit < r.Timeout && t.row != nil {
			t.row.Doubt.Try = slices.Insert(t.row.Doubt.Try, 0, "raise -total: the whole run was out of time")
		}
		return true
	})
}

// each does work on the tasks in order, on some cores.
func (r *run) each(ctx context.Context, tasks []*task, cores int, work func(*task) (final bool)) {
	queue := make(chan *task, len(tasks))
	for _, t := range tasks {
		queue <- t
	}
	close(queue)
	var workers sync.WaitGroup
	for range cores {
		workers.Go(func() {
			for t := range queue {
				if ctx.Err() == nil {
					r.report(t, false)
					r.report(t, work(t))
				}
			}
		})
	}
	workers.Wait()
}

// report tells of the progress on a task, and gives out its row if nothing can change that any more.
func (r *run) report(t *task, finished bool) {
	isFinal := finished && r.Emit != nil && r.isFinal(t)
	r.mu.Lock()
	defer r.mu.Unlock()
	if finished {
		r.finished[t] = true
	}
	if isFinal {
		r.emit(t)
	}
	if r.Progress != nil {
		r.Progress(t.Name, min(len(r.finished), len(r.tasks)), len(r.tasks))
	}
}

func (r *run) isFinal(t *task) bool {
	switch {
	case t.row == nil:
		return false
	case t.row.Sides == nil:
		return !r.isHidden(t.function)
	case r.classes != nil || t.hopeful != nil:
		return false
	case t.row.Verdict == Proved:
		return len(t.row.Proof.LeansOn) == 0 && !r.outline.MayDispatch(t.Item, nil)
	}
	return !r.isHelper(t.function)
}

package check

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/pequod-go/pequod/internal/report"
)

// A clock is a context with a time limit that can be paused, so that building the user's code need not count against it.
type clock struct {
	context.Context                 //nolint:containedctx // it is one
	outer           context.Context //nolint:containedctx // without the limit

	mu       sync.Mutex
	deadline time.Time
	timer    *time.Timer
}

type clockKey struct{}

func startClock(outer context.Context, limit time.Duration) (c *clock, stop func()) {
	ctx, cancel := context.WithCancelCause(outer)
	c = &clock{Context: ctx, outer: outer, deadline: time.Now().Add(limit), timer: time.AfterFunc(limit, func() { cancel(context.DeadlineExceeded) })}
	return c, func() {
		c.timer.Stop()
		cancel(nil)
	}
}

func (c *clock) Deadline() (time.Time, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if outer, ok := c.outer.Deadline(); ok && outer.Before(c.deadline) {
		return outer, true
	}
	return c.deadline, true
}

func (c *clock) Value(key any) any {
	if key == (clockKey{}) {
		return c
	}
	return c.Context.Value(key)
}

// pause stops the clock until resume is called. It gives a context that is without the limit.
func (c *clock) pause() (ctx context.Context, resume func()) {
	if !c.timer.Stop() {
		return c, func() {}
	}
	since := time.Now()
	return c.outer, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.deadline = c.deadline.Add(time.Since(since))
		c.timer.Reset(time.Until(c.deadline))
	}
}

// nativeLimit bounds a build and its runs, when the time limit does not.
const nativeLimit = 3 * time.Minute

// offTheClock is for work on the compiled code. A test's Timeout is a promise about the whole call, so there the clock runs on.
func (q *question) offTheClock(ctx context.Context) (_ context.Context, done func()) {
	c, timed := ctx.Value(clockKey{}).(*clock)
	if !timed || q.options.Asker == AskedByTest {
		return ctx, func() {}
	}
	outer, resume := c.pause()
	free, cancel := context.WithTimeout(outer, nativeLimit)
	detach := context.AfterFunc(ctx, cancel)
	return free, func() {
		detach()
		cancel()
		resume()
	}
}

// timedOut tells a limit that was reached from a cancellation.
func timedOut(ctx context.Context) bool {
	return errors.Is(context.Cause(ctx), context.DeadlineExceeded)
}

// A stage is a part of the work on a question.
type stage func(context.Context) (*report.Result, error)

// within runs work on a goroutine of its own, so that neither a panic nor a step that ignores its context can break a promise.
// The work is told to stop a little early, to leave it time to say what it has covered.
func (q *question) within(outer context.Context, limit time.Duration, work stage) (*report.Result, error) {
	const longestNotice = 500 * time.Millisecond
	notice := min(limit/10, longestNotice)
	ctx, stop := startClock(outer, limit-notice)
	defer stop()

	type answer struct {
		result *report.Result
		err    error
	}
	done := make(chan answer, 1)
	go func() {
		result, err := recovering(func() (*report.Result, error) { return work(ctx) })
		done <- answer{result, err}
	}()
	var a answer
	select {
	case a = <-done:
	case <-ctx.Done():
		select {
		case a = <-done:
		case <-time.After(notice):
			a.err = ctx.Err()
		}
	}
	if a.err != nil && ctx.Err() != nil && !errors.Is(a.err, errVacuous) {
		return q.outOfTime(ctx), nil
	}
	return a.result, a.err
}

func recovering(work func() (*report.Result, error)) (result *report.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = internalFault(fmt.Sprint(cause), debug.Stack()), nil
		}
	}()
	return work()
}

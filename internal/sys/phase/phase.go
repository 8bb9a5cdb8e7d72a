// Package phase records where the time of one question goes. The record travels in a context, so any stage can add to it.
package phase

import (
	"context"
	"maps"
	"sync"
	"time"
)

// A Name is a phase, as JSON output spells it.
type Name string

// The phases. Some run side by side, and Prove and Refute are parts of Search, so they need not add up to the whole.
const (
	Load      Name = "load"      // finding and type-checking the functions
	Translate Name = "translate" // to IR, and the law to a harness
	Link      Name = "link"
	Search    Name = "search" // all the time in the core
	Prove     Name = "prove"
	Refute    Name = "refute"
	Build     Name = "build"  // compiling the user's code, which is part of Replay or Audit
	Replay    Name = "replay" // running a counterexample on it
	OnlyWhen  Name = "only_when"
	Audit     Name = "audit"
)

// Times is the time spent in each phase. It is safe for concurrent use.
type Times struct {
	mu      sync.Mutex
	spent   map[Name]time.Duration
	running map[Name]run
}

// A run is the calls of Start for one phase that have not been stopped. Time in which they overlap counts once.
type run struct {
	since time.Time
	depth int
}

type key struct{}

// Record gives a context in which [Start] adds to new Times.
func Record(ctx context.Context) (context.Context, *Times) {
	t := &Times{spent: map[Name]time.Duration{}, running: map[Name]run{}}
	return context.WithValue(ctx, key{}, t), t
}

// Start begins a phase, as in `defer phase.Start(ctx, phase.Link)()`. It does nothing if ctx has no record.
func Start(ctx context.Context, name Name) (stop func()) {
	t, recording := ctx.Value(key{}).(*Times)
	if !recording {
		return func() {}
	}
	t.nest(name, 1)
	return sync.OnceFunc(func() { t.nest(name, -1) })
}

func (t *Times) nest(name Name, change int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now, r := time.Now(), t.running[name]
	if r.depth > 0 {
		t.spent[name] += now.Sub(r.since)
	}
	t.running[name] = run{now, r.depth + change}
}

// Seconds gives the time so far in each phase that has begun, to the millisecond.
func (t *Times) Seconds() map[string]float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	spent := maps.Clone(t.spent)
	for name, r := range t.running {
		if r.depth > 0 {
			spent[name] += time.Since(r.since)
		}
	}
	seconds := map[string]float64{}
	for name, d := range spent {
		seconds[string(name)] = float64(d.Round(time.Millisecond).Milliseconds()) / 1000
	}
	return seconds
}

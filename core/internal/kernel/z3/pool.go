package z3

import (
	"context"
	"runtime"
	"sync"
)

// solvers is the one pool of the program.
var solvers = newPool(min(runtime.NumCPU(), runtime.GOMAXPROCS(0)))

// A pool keeps at most a fixed number of processes, started when first needed.
type pool struct {
	slots chan struct{} // one entry for each process in use
	mu    sync.Mutex
	idle  []*process
}

func newPool(size int) *pool { return &pool{slots: make(chan struct{}, size)} }

func (pl *pool) acquire(ctx context.Context) (*process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	select {
	case pl.slots <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	path := configuredPath()
	for p := pl.takeIdle(); p != nil; p = pl.takeIdle() {
		if p.path == path && p.alive() {
			return p, nil
		}
		p.stop()
	}
	p, err := start(path)
	if err != nil {
		<-pl.slots
	}
	return p, err
}

func (pl *pool) takeIdle() *process {
	pl.mu.Lock()
	defer pl.mu.Unlock()
	if len(pl.idle) == 0 {
		return nil
	}
	p := pl.idle[len(pl.idle)-1]
	pl.idle = pl.idle[:len(pl.idle)-1]
	return p
}

// release takes a process back, and keeps it only if it is in a known state.
func (pl *pool) release(p *process, healthy bool) {
	if healthy {
		pl.mu.Lock()
		pl.idle = append(pl.idle, p)
		pl.mu.Unlock()
	} else {
		p.stop()
	}
	<-pl.slots
}

package smt

import (
	"context"
	"sync/atomic"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
)

// Work measures what queries cost, whatever the machine and its load. A million is about a second.
type Work int64

const (
	workPerRequest = 2000
	workPerStep    = 3 // of the method whose steps are slowest
)

type budgetKey struct{}

type budget struct {
	work Work
	left atomic.Int64
	end  context.CancelFunc
}

// WithBudget returns a context that ends when a request is due after so much work has been done under it.
func WithBudget(ctx context.Context, work Work) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	b := &budget{work: work, end: cancel}
	b.left.Store(int64(work))
	return context.WithValue(ctx, budgetKey{}, b), cancel
}

// Spent is the work that has been done under a context from [WithBudget].
func Spent(ctx context.Context) Work {
	if b, limited := ctx.Value(budgetKey{}).(*budget); limited {
		return b.work - Work(b.left.Load())
	}
	return 0
}

// askWithinBudget never cuts a request short, for its work would be lost.
func askWithinBudget(ctx context.Context, m *method, request z3.Request) z3.Reply {
	b, limited := ctx.Value(budgetKey{}).(*budget)
	if !limited {
		return askOnce(ctx, request)
	}
	if b.left.Load() <= 0 {
		b.end()
	}
	reply := askOnce(ctx, request)
	steps := int64(reply.Steps)
	if reply.Fault != nil {
		steps = int64(request.Steps)
	}
	b.left.Add(-workPerRequest - int64(len(request.Script)) - steps*workPerStep/int64(m.share))
	return reply
}

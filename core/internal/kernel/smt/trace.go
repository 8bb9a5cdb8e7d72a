package smt

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/sys/env"
)

// traceFolder, if set, receives every script sent to the solver, with how it fared.
var (
	traceFolder = env.SMTTrace.Get()
	traced      atomic.Int64
)

func ask(ctx context.Context, m *method, request z3.Request) z3.Reply {
	start := time.Now()
	reply := askWithinBudget(ctx, m, request)
	if traceFolder != "" {
		text := fmt.Sprintf("; %s %v candidate=%t steps=%d ms=%d fault=%v\n(set-option :rlimit %d)\n%s\n%s\n", m.name,
			reply.Status, reply.Candidate, reply.Steps, time.Since(start).Milliseconds(), reply.Fault, request.Steps, request.Script, request.Check)
		name := fmt.Sprintf("%d-%05d.smt2", os.Getpid(), traced.Add(1))
		_ = os.WriteFile(filepath.Join(traceFolder, name), []byte(text), 0o600) // a debugging aid must not change the answer
	}
	return reply
}

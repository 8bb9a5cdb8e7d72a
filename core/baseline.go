package core

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/search/spacer"
)

// SelfComposition is a baseline for benchmarks. It hands the question to Spacer
// with the two sides one after the other, and reports whether Spacer accepts
// the claim, over unbounded integers, before ctx ends. That is not a verdict.
func SelfComposition(ctx context.Context, q Question) bool {
	program := prepare.Simplify(ctx, q.Program, q.Main, prepare.Options{})
	return spacer.SelfComposition(ctx, program.Program, program.Main.Name)
}

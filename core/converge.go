package core

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/kernel/converge"
	"github.com/pequod-go/pequod/internal/ir"
)

// Converge rewrites two versions of a procedure towards each other, by replacing small terms with
// others that the solver proves equal. Each computes what it did, and is returned as it was if nothing in it changed.
func Converge(ctx context.Context, a, b *ir.Proc) (*ir.Proc, *ir.Proc) {
	return converge.Procs(ctx, a, b)
}

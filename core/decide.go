package core

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/schedule"
)

// Decide answers a question before ctx is done. The error is for a missing solver.
func Decide(ctx context.Context, q Question) (Answer, error) {
	if _, err := SolverPath(); err != nil {
		return Answer{}, err
	}
	if err := smt.Ready(ctx); err != nil {
		return blamingSolver(Answer{}, err), nil
	}
	return (&decision{q, schedule.Run(ctx, q)}).answer(ctx), nil
}

type decision struct {
	question Question
	*schedule.Outcome
}

package schedule

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
)

// hunt alternates ever longer sampling with ever deeper solving, and tries the models of failed proofs, if there is a channel of them.
func (r *run) hunt(ctx context.Context, stages []stage, models <-chan question.Model) question.Input {
	if r.ProofOnly {
		return nil
	}
	for _, stage := range stages {
		if len(r.Refuter.Called()) > 0 && stage.round > lastUsefulRound {
			break
		}
		if stage.round > 0 {
			if in := r.Refuter.Sample(ctx, stage.round); in != nil {
				return in
			}
		}
		if r.loopless && !r.Tentative && !r.Refuter.Unprovable() {
			stage.work = anyWork
		}
		var in question.Input
		if stage.depth > 0 && (len(r.Refuter.Called()) == 0 || stage.effort == smt.Quick) {
			in = r.solve(ctx, stage)
		}
		if in == nil {
			in = r.tryModels(ctx, models, false)
		}
		if in != nil || ctx.Err() != nil {
			return in
		}
	}
	return r.tryModels(ctx, models, models != nil)
}

func (r *run) tryModels(ctx context.Context, models <-chan question.Model, wait bool) question.Input {
	for wait || len(models) > 0 {
		model, open := <-models
		if !open {
			break
		}
		if in := r.Refuter.Try(ctx, model); in != nil {
			return in
		}
	}
	return nil
}

func (r *run) solve(ctx context.Context, stage stage) question.Input {
	ctx, cancel := shareOf(ctx, solveShares)
	defer cancel()
	ctx, end := smt.WithBudget(ctx, stage.work)
	defer end()
	return r.Refuter.Solve(ctx, stage.depth, stage.effort)
}

// aim samples a little more, and then solves for a short path to where the sides part.
func (r *run) aim(ctx context.Context) question.Input {
	if r.ProofOnly {
		return nil
	}
	if in := r.Refuter.Sample(ctx, 1); in != nil {
		return in
	}
	ctx, cancel := shareOf(ctx, solveShares)
	defer cancel()
	ctx, end := smt.WithBudget(ctx, aimWork)
	defer end()
	return r.Refuter.Aim(ctx, r.Regions.Frontier)
}

package core

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
)

type huntStage struct {
	round  int
	depth  int
	effort smt.Effort
	work   smt.Work // if there are loops: a shallow unrolling that is hard is seldom worth the wait
}

// A hunt alternates ever longer sampling with ever deeper solving.
var huntStages = []huntStage{
	{1, 1, smt.Quick, 400_000}, {2, 2, smt.Quick, 1_500_000}, {3, 4, smt.Normal, 8_000_000},
	{4, 10, smt.Normal, anyWork}, {5, 40, smt.Normal, anyWork}, {6, 6, smt.Thorough, anyWork},
}

func (d *decision) hunt(ctx context.Context, models <-chan Model, loops bool) Input {
	if d.question.ProofOnly {
		return nil
	}
	tryModels := func(wait bool) Input {
		for wait || len(models) > 0 {
			model, open := <-models
			if !open {
				break
			}
			if in := d.refuter.Try(ctx, model); in != nil {
				return in
			}
		}
		return nil
	}
	for _, stage := range huntStages {
		if in := d.refuter.Sample(ctx, stage.round); in != nil {
			return in
		}
		if !loops {
			stage.work = anyWork
		}
		in := d.solve(ctx, stage)
		if in == nil {
			in = tryModels(false)
		}
		if in != nil || ctx.Err() != nil {
			return in
		}
	}
	return tryModels(true)
}

func (d *decision) solve(ctx context.Context, stage huntStage) Input {
	const share = 4
	ctx, cancel := shareOf(ctx, share)
	defer cancel()
	ctx, end := smt.WithBudget(ctx, stage.work)
	defer end()
	return d.refuter.Solve(ctx, stage.depth, stage.effort)
}

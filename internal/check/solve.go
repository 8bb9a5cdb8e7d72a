package check

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/phase"
)

// Once an input is suspect, no proof can be found: the claim is false for some behaviour of the unmodelled code.
// So the core gets only a little longer, to shrink that input or find a certain one, before the compiled
// code is asked. If that settles nothing, the core gets a second look. Both are parts of the time limit.
const (
	suspectShare    = 40
	secondLookShare = 6
)

// solve gives the core at most the time in share, and interprets its answer.
func (c *clause) solve(ctx context.Context, share time.Duration) (*report.Result, error) {
	end := time.Now().Add(share)
	watched, stop := context.WithCancel(ctx)
	defer stop()
	q := c.trial.Question()
	q.ProofOnly = q.ProofOnly || c.options.Exact
	q.Tentative = c.rung != nil
	q.Inputs = watcher{c.inputs(), sync.OnceFunc(func() { time.AfterFunc(c.limit/suspectShare, stop) })}
	finishHunt := c.huntBeside(ctx, stop)
	answer, err := askCore(watched, q, share)
	if refuted := finishHunt(err == nil && answer.Verdict == core.Unknown); refuted != nil || err != nil {
		return refuted, err
	}
	cutShort := watched.Err() != nil && ctx.Err() == nil
	result, err := c.interpret(ctx, answer)
	if err != nil || !cutShort || result.Verdict != report.Unknown || c.options.Exact || c.rung != nil || c.options.aside {
		return result, err
	}
	answer, err = askCore(ctx, c.trial.Question(), min(time.Until(end), c.limit/secondLookShare))
	if err == nil && answer.Verdict != core.Unknown {
		return c.interpret(ctx, answer)
	}
	return result, nil
}

// A watcher tells when an input is judged suspect.
type watcher struct {
	core.Inputs
	onSuspect func()
}

func (w watcher) Judge(ctx context.Context, in core.Input, fuel int64) core.Finding {
	finding := w.Inputs.Judge(ctx, in, fuel)
	if finding == core.Suspect {
		w.onSuspect()
	}
	return finding
}

func askCore(ctx context.Context, q core.Question, limit time.Duration) (core.Answer, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	defer phase.Start(ctx, phase.Search)()
	switch source := env.Search.Get(); source {
	case "":
	case "fitted":
		q.Source = core.FittedSource
	case "spacer":
		q.Source = core.SpacerSource
	case "prover":
		q.Source = core.ProverAlone
	case "self-composition": // a baseline, whose answer nothing checks
		if core.SelfComposition(ctx, q) {
			return core.Answer{Reason: "Spacer accepts the self-composition, which is not a checked proof"}, nil
		}
		return core.Answer{Reason: "Spacer does not accept the self-composition"}, nil
	default:
		return core.Answer{}, fmt.Errorf("%s is %q: set it to fitted, spacer, prover or self-composition, or leave it empty", env.Search, source)
	}
	return core.Decide(ctx, q)
}

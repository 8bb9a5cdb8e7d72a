package check

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// This file says when to [hunt], and what to make of a find.

// huntBeside starts a hunt on the JVM if the core is slow to answer, and calls found if that succeeds. Its result ends the hunt, or else waits for it.
func (c *clause) huntBeside(ctx context.Context, found func()) (finish func(wait bool) *report.Result) {
	// Go code has to be built first, which would take a core from a proof that may yet succeed.
	if c.rung != nil || c.options.Exact || c.options.aside || len(c.functions) != 2 || c.functions[0].Go != nil {
		return func(bool) *report.Result { return nil }
	}
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan *report.Result, 1)
	timer := time.AfterFunc(c.limit/huntDelayShare, func() {
		result, _ := recovering(func() (*report.Result, error) { return c.hunt(ctx), nil })
		if done <- result; result != nil {
			found()
		}
	})
	return func(wait bool) *report.Result {
		defer cancel()
		if timer.Stop() {
			return nil
		}
		if !wait {
			cancel()
		}
		return <-done
	}
}

// hunt returns a refutation or nil. It is tried once for a clause and a suspect.
func (c *clause) hunt(ctx context.Context) *report.Result {
	start := attempt{c, c.options.trail.evidence.Load()}
	if last := c.options.trail.hunted.Swap(&start); last != nil && *last == start || !c.guesses() {
		return nil
	}
	defer phase.Start(ctx, phase.Replay)()
	ctx, done := c.offTheClock(ctx)
	defer done()
	ev := c.findNatively(ctx, huntBatches)
	if ev == nil {
		return nil
	}
	c.options.trail.evidence.Store(&finding{c, ev})
	return &report.Result{Verdict: report.Refuted, Counterexample: c.confirmedByHunt(ctx, ev), Phases: report.Phases{Strategy: "compiled code"}}
}

func (c *clause) confirmedByHunt(ctx context.Context, ev *trial.Evidence) *report.Counterexample {
	counterexample := c.describe(ev)
	counterexample.Replayed, counterexample.Evidence = true, confirmedNatively
	c.advise(ctx, counterexample, ev)
	return counterexample
}

// An attempt is what a hunt starts from.
type attempt struct {
	clause  *clause
	suspect *finding
}

// guesses reports whether the interpreter may have had to make something up.
func (c *clause) guesses() bool {
	outside, unsupported := c.unmodelled()
	found := c.options.trail.evidence.Load()
	return hasInexactFunction(c.trial.Linked) || unsupported != nil || len(abstract.Hidden(c.trial.Linked, law.MainProc)) > 0 || slices.ContainsFunc(outside, func(p *ir.Proc) bool { return !p.Outside.Stub }) || found != nil && found.Guess != ""
}

// hasInexactFunction reports whether the program applies a library function for which the interpreter makes up a result.
func hasInexactFunction(program *ir.Program) bool {
	for _, proc := range program.Procs {
		for _, t := range ir.Subterms(proc.Terms()...) {
			if t.Op != ir.OpApply || len(t.Args) == 0 || strings.HasPrefix(t.Name, memory.HasMethod) {
				continue
			}
			if f, known := pure.Lookup(t.Name); !known || !f.Exact {
				return true
			}
		}
	}
	return false
}

// plainer gives evidence that a reader will take more seriously than ev, or else ev. The interpreter may have come upon a
// panic where ordinary results differ too, or have given package variables values that they never have.
func (c *clause) plainer(ctx context.Context, ev *trial.Evidence) *trial.Evidence {
	ctx, done := c.offTheClock(ctx)
	defer done()
	h := c.newHunt(ctx)
	if h == nil || h.sides[0].Go == nil || c.options.Asker == AskedByTest || ev.Runs[0].Endless || ev.Runs[1].Endless {
		return ev
	}
	defer phase.Start(ctx, phase.Replay)()
	h.effort = replay.NoBuild
	if panics(ev.Runs[0].Outcome, ev.Runs[1].Outcome) {
		if other, _ := h.firstDifference(ctx, h.draw(1), false); other != nil {
			return h.shrink(ctx, other)
		}
	}
	if in := h.realistic(ev.Input); len(in.Globals) < len(ev.Input.Globals) {
		if other := h.steady(ctx, in); other != nil {
			return other
		}
	}
	return ev
}

func (c *clause) findNatively(ctx context.Context, batches int) *trial.Evidence {
	h := c.newHunt(ctx)
	if h == nil {
		return nil
	}
	var end time.Time
	for batch := range batches {
		ev, usable := h.firstDifference(ctx, h.draw(batch), true)
		if batch == 0 { // the build is done
			end = time.Now().Add(c.options.trail.limit / huntShare / 2)
		}
		switch {
		case ev != nil:
			return h.shrink(ctx, ev)
		case !usable || time.Now().After(end):
			return nil
		}
	}
	return nil
}

package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir/text"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

var errVacuous = errors.New("no input meets the precondition")

// A clause is one question for the core.
type clause struct {
	*question
	harness       *law.Harness
	typeArguments string
	trial         *trial.Trial
	certificate   *core.Certificate // of its proof, once there is one
}

// title tells the clause from the others of its law. It is empty if there are none.
func (c *clause) title() string {
	if c.typeArguments == "" {
		return c.harness.Name
	}
	return strings.TrimSpace(c.harness.Name + " with the type arguments " + c.typeArguments)
}

// decide gives the core the time in share. What follows may take until ctx ends.
func (c *clause) decide(ctx context.Context, share time.Duration) (*report.Result, error) {
	linked := phase.Start(ctx, phase.Link)
	if c.options.excluded != nil {
		c.harness = excluding(c.harness, c.options.excluded)
	}
	var err error
	c.trial, err = trial.New(c.harness, c.options.AssumeNoOverflow)
	linked()
	if err != nil {
		return internalFault(err.Error(), nil), nil //nolint:nilerr // the question was a fair one
	}
	if !c.options.Exact {
		c.options.trail.latest.Store(c)
	}
	if env.Dump.On() {
		fmt.Fprintf(os.Stderr, "# %s %s\n%s\n", statement(c.law, c.options.spec()).Holds, c.title(), text.Print(c.trial.Linked))
	}
	shelf := c.shelf()
	if result := c.recall(ctx, shelf); result != nil {
		return result, nil
	}
	result, err := c.solve(ctx, share)
	if err == nil && result.Verdict == report.Proved {
		shelf.keep(c.certificate)
	}
	return result, err
}

// interpret turns the core's answer into a result.
func (c *clause) interpret(ctx context.Context, answer core.Answer) (*report.Result, error) {
	result, err := c.resultOf(ctx, answer)
	if c.rung != nil {
		c.rung.noteObstacle(c.trial.Linked, answer)
	}
	if err == nil && result.Verdict != report.Unknown {
		result.Phases.Strategy = cmp.Or(result.Phases.Strategy, answer.Strategy)
	}
	return result, err
}

func (c *clause) resultOf(ctx context.Context, answer core.Answer) (*report.Result, error) {
	switch {
	case answer.Contradiction != "":
		return internalFault(answer.Contradiction, nil), nil
	case answer.Verdict == core.Vacuous:
		return c.vacuous()
	case answer.Verdict == core.Proved:
		c.certificate = answer.Certificate
		return c.checkMapOrder(ctx, c.proved(c.proofOf(answer))), nil
	case c.harness.Premise != "":
		return unknown(&report.Doubt{Reason: c.harness.Premise, Try: []string{"make the two changes one at a time", "if the wording does not matter, set " + c.ignoring(difference.ErrorText)}}), nil
	case c.options.Exact:
		if c.rung != nil && answer.Counterexample != nil {
			c.rung.noteSuspects(c.trial.Linked, c.trial.Evidence(ctx, answer.Counterexample))
		}
		return unknown(&report.Doubt{Reason: "they were not shown to be identical", Try: []string{"ask whether they are equivalent"}}), nil
	case answer.Counterexample != nil:
		evidence := c.trial.Evidence(ctx, c.minimized(ctx, answer))
		if evidence != nil {
			c.options.trail.evidence.Store(&finding{c, evidence})
		}
		if evidence != nil && (c.rung == nil || evidence.Guess == "" || !c.rung.noteSuspects(c.trial.Linked, evidence)) {
			return c.refuted(ctx, evidence, answer), nil
		}
		answer.Reason = cmp.Or(answer.Reason, "time ran out while a counterexample was being confirmed")
	}
	if c.rung != nil || c.options.aside { // no one reads this doubt
		return unknown(&report.Doubt{Reason: answer.Reason}), nil
	}
	return unknown(c.doubtOf(ctx, answer)), nil
}

// minimized is the answer's counterexample, shrunk further if someone is to read it.
func (c *clause) minimized(ctx context.Context, answer core.Answer) core.Input {
	if answer.Verdict != core.Refuted || c.options.aside {
		return answer.Counterexample
	}
	const share = 15
	ctx, cancel := context.WithTimeout(ctx, min(c.options.trail.limit/share, timeLeft(ctx)/4))
	defer cancel()
	return c.trial.Minimize(ctx, answer.Counterexample)
}

// vacuous is for a question that no run bears on. That is the asker's error only if there is a precondition to blame.
func (c *clause) vacuous() (*report.Result, error) {
	var further string
	switch noOverflow := c.settings().noOverflow; {
	case c.options.Pre == "" && c.options.AssumeNoOverflow:
		return unknown(&report.Doubt{
			Reason: "every run that ends has a signed overflow, so under " + noOverflow + " a proof would say nothing",
			Try:    []string{"leave out " + noOverflow + ": this code seems meant to wrap"},
		}), nil
	case c.options.Pre == "":
		return unknown(&report.Doubt{Reason: "no run ends, so a proof about the runs that end would say nothing", Try: []string{"check the parts that do end"}}), nil
	case c.options.AssumeNoOverflow:
		further = " without an overflow"
	}
	if c.law.Kind != law.Equivalent && c.law.Kind != law.Forall {
		further += fmt.Sprintf(" at every call that %s makes", c.law.Kind)
	}
	return nil, fmt.Errorf("%w %s%s, so a proof would say nothing: loosen Pre (an input on which it panics does not meet it)", errVacuous, c.options.Pre, further)
}

// checkMapOrder withdraws a proof, which takes both sides to range in one order, if the order is seen to matter.
func (c *clause) checkMapOrder(ctx context.Context, proved *report.Result) *report.Result {
	if c.options.SameMapOrder || c.options.Exact || !c.trial.RangesOverMap() {
		return proved
	}
	evidence := c.trial.DependsOnMapOrder(ctx)
	switch {
	case evidence != nil:
		suspect := c.describe(evidence)
		suspect.Clause = ""
		return unknown(&report.Doubt{
			Reason:  "the outcome depends on the order of a range over a map, which Go picks anew each time",
			Suspect: suspect,
			Covered: []string{"it is proved for runs that happen to range in the same order"},
			Try:     []string{"range over the sorted keys: slices.Sorted(maps.Keys(m))", "rule out the inputs on which the order shows, with " + c.settings().pre},
		})
	case ctx.Err() != nil:
		return c.outOfTime(ctx)
	}
	return proved
}

// overflowShare is the part of the time limit that goes to the side question of whether overflow is all that is wrong.
const overflowShare = 20

// holdsWithoutOverflow reports whether the clause is quickly proved under AssumeNoOverflow.
func (c *clause) holdsWithoutOverflow(ctx context.Context) bool {
	if c.options.AssumeNoOverflow || env.Search.On() {
		return false
	}
	result, _ := recovering(func() (*report.Result, error) {
		t, err := trial.New(c.harness, true)
		if err != nil {
			return nil, err
		}
		answer, err := askCore(ctx, t.Question(), c.limit/overflowShare)
		if answer.Verdict != core.Proved {
			return nil, err
		}
		return &report.Result{Verdict: report.Proved}, nil
	})
	return result != nil && result.Verdict == report.Proved
}

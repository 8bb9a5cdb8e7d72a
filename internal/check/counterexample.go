package check

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// refuted confirms evidence and words it. While the compiled code is built, it asks whether overflow is all that is wrong.
func (c *clause) refuted(ctx context.Context, ev *trial.Evidence, answer core.Answer) *report.Result {
	switch {
	case !c.options.aside:
	case ev.Guess == "": // it only serves as a sample
		return &report.Result{Verdict: report.Refuted}
	default:
		return unknown(&report.Doubt{Reason: restsOn(ev.Guess)})
	}
	onlyOverflow := make(chan bool, 1)
	overflows := ev.Overflows != nil || slices.ContainsFunc(ev.Runs, func(r trial.Run) bool { return r.Overflows != nil })
	go func() { onlyOverflow <- overflows && c.holdsWithoutOverflow(ctx) }()

	confirmed := c.confirm(ctx, ev)
	if confirmed.objection == "" && confirmed.complete() {
		ev = c.plainer(ctx, ev)
	}
	counterexample := c.describe(ev)
	if <-onlyOverflow {
		counterexample.Overflow = c.overflowSentence()
	}
	if confirmed.objection != "" {
		if result := c.hunt(ctx); result != nil {
			return result
		}
		return unknown(c.unconfirmed(confirmed, counterexample, answer))
	}
	counterexample.Replayed, counterexample.Evidence = confirmed.complete(), confirmed.sentence(ev.Runs)
	c.advise(ctx, counterexample, ev)
	return &report.Result{Verdict: report.Refuted, Counterexample: counterexample}
}

// advise says what can be done about a confirmed counterexample.
func (c *clause) advise(ctx context.Context, counterexample *report.Counterexample, ev *trial.Evidence) {
	removers := c.trial.Removers(ev)
	for _, kinds := range removers {
		counterexample.Ignorable = append(counterexample.Ignorable, kinds.String())
	}
	counterexample.Advice, counterexample.Keep = c.ignoreSentence(removers), c.keep(ctx, ev)
}

func (c *clause) overflowSentence() string {
	switch {
	case c.law.Kind == law.Equivalent && c.options.Post == "" && c.typeArguments == "":
		return "Without overflow they are equivalent."
	case c.title() != "":
		return "Without overflow, " + c.title() + " holds."
	}
	return "Without overflow it holds."
}

func (c *clause) unconfirmed(confirmed confirmation, suspect *report.Counterexample, answer core.Answer) *report.Doubt {
	doubt := &report.Doubt{Covered: covered(answer)}
	if c.edit().blameUnsupported(doubt) {
		return c.titled(doubt)
	}
	if _, unsupported := c.unmodelled(); unsupported != nil {
		doubt.Covered = nil // the runs made up what that code does
	}
	doubt.Reason, doubt.Suspect = "this input seems to be a counterexample, but "+confirmed.objection, suspect
	doubt.Try = []string{
		"run this input in a test of your own, to see whether the difference is real",
		"if it is not, have both sides make the same calls of code outside Pequod's model, with the same arguments",
	}
	return c.titled(doubt)
}

// keep writes an assertion that fails on this input, where one line of Go can.
func (c *clause) keep(ctx context.Context, ev *trial.Evidence) string {
	args, ok := value.NewPrinter(ev.Input, ev.Names).Literals()
	var calls []string
	for _, run := range ev.Runs {
		f := run.Function
		ok = ok && f.IsCurrentGo() && len(f.Signature.Results) == 1 && !f.Signature.Receiver && !run.Endless && !strings.Contains(f.Name, "/")
		call := f.Name + c.typeArguments + "(" + strings.Join(args, ", ")
		if ok && f.Go.Signature().Variadic() {
			call += "..."
		}
		calls = append(calls, call+")")
	}
	if !ok || ev.Interleaved || len(calls) == 0 || len(calls) == 2 && ev.Runs[0].Outcome.Panic != nil && ev.Runs[1].Outcome.Panic != nil {
		return ""
	}
	// A literal may name what a test cannot, such as another package's private field.
	if _, err := spec.Compile(ctx, c.scope, "Keep", "len([]any{"+strings.Join(calls, ", ")+"}) > 0", nil); err != nil {
		return ""
	}
	switch d := ev.Difference; {
	case c.law.Kind == law.Predicate:
		return fmt.Sprintf("assert.True(t, %s)", calls[0])
	case c.law.Kind == law.Equivalent && d != nil && !d.Sharing && (d.Aspect == value.InPanic || d.Aspect == value.InResults && showsInEqual(d)):
		return fmt.Sprintf("assert.Equal(t, %s, %s)", calls[0], calls[1])
	}
	return ""
}

// showsInEqual is false for -0 against +0, which == takes for one value.
func showsInEqual(d *value.Difference) bool {
	isZeroFloat := func(v value.Value) bool {
		return v.Type != nil && v.Type.Sort != nil && v.Type.Sort.IsFloat() && v.Float() == 0
	}
	return !isZeroFloat(d.A) || !isZeroFloat(d.B)
}

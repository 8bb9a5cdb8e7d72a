package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// refuted confirms evidence and words it. While the compiled code is built, it asks whether overflow is all that is wrong.
func (c *clause) refuted(ctx context.Context, ev *trial.Evidence, answer core.Answer) *report.Result {
	switch {
	case c.options.excluded == nil:
	case ev.Guess == "": // it only serves as a sample
		return &report.Result{Verdict: report.Refuted}
	default:
		return unknown(&report.Doubt{Reason: restsOn(ev.Guess)})
	}
	onlyOverflow := make(chan bool, 1)
	overflows := ev.Overflows != nil || slices.ContainsFunc(ev.Runs, func(r trial.Run) bool { return r.Overflows != nil })
	go func() { onlyOverflow <- overflows && c.holdsWithoutOverflow(ctx) }()

	confirmed := c.confirm(ctx, ev)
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
	counterexample.Keep = c.keep(ev)
	return &report.Result{Verdict: report.Refuted, Counterexample: counterexample}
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
	if _, unsupported := c.unmodelled(); unsupported != nil {
		c.blameUnsupported(doubt, unsupported)
		return c.titled(doubt)
	}
	doubt.Reason, doubt.Suspect = "this input seems to be a counterexample, but "+confirmed.objection, suspect
	doubt.Try = []string{
		"run this input in a test of your own, to see whether the difference is real",
		"if it is not, have both sides make the same calls of code outside Pequod's model, with the same arguments",
	}
	return c.titled(doubt)
}

// describe words an input and its runs.
func (c *clause) describe(ev *trial.Evidence) *report.Counterexample {
	printer := value.NewPrinter(ev.Input, ev.Names)
	text := &report.Counterexample{Clause: c.demand(ev)}
	for _, binding := range printer.Bindings() {
		text.Inputs = append(text.Inputs, report.Binding{Name: binding.Name, Value: binding.Text})
	}
	for _, run := range ev.Runs {
		call := report.Call{Text: callText(run), Outcome: outcomeText(run.Outcome, run.Endless, printer), Where: c.place(cmp.Or(run.End, run.Proc.Pos))}
		if run.Overflows != nil {
			call.Where, call.Note = c.place(run.Overflows[0].Pos), run.Overflows[0].Note
		}
		for _, pos := range run.Path {
			call.Path = append(call.Path, report.Line(pos))
		}
		text.Calls = append(text.Calls, call)
	}
	text.Difference = slices.Concat(outsideCalls(ev, printer), differenceText(ev, printer))
	for _, step := range ev.Overflows {
		text.Difference = append(text.Difference, "In the claim, "+step.Note+".")
	}
	if ev.Panic != nil {
		text.Difference = append(text.Difference, "The claim panics: "+ev.Panic.Text)
	}
	return text
}

// demand says what the clause asks, unless it is plain from the headline.
func (c *clause) demand(ev *trial.Evidence) string {
	demand := c.harness.Demand
	if demand != "" && !ev.Alike && slices.ContainsFunc(ev.Runs, func(r trial.Run) bool { return r.Outcome.Panic != nil }) {
		return "A call that the law makes must not panic. Rule such inputs out with Pre, if they cannot arise."
	}
	switch title := c.title(); {
	case c.harness.Name != "":
		return "It breaks " + title + ": " + demand
	case title != "":
		return strings.TrimSpace("This is " + title + ". " + demand)
	}
	return demand
}

// callText gives a call that a claim makes the values of its arguments, since it has no names for them.
func callText(run trial.Run) string {
	if run.Text != "" {
		return run.Text
	}
	var args []string
	for _, arg := range run.Input.Args {
		args = append(args, arg.String())
	}
	return run.Function.Call(args)
}

// outcomeText spells values with printer or, if that is nil, by their content alone.
func outcomeText(o value.Outcome, endless bool, printer *value.Printer) string {
	switch {
	case endless:
		return "never returns"
	case o.Panic != nil && o.Panic.Exit:
		return "exits"
	case o.Panic != nil && o.Panic.Class != "":
		return "throws " + o.Panic.Text
	case o.Panic != nil:
		return "panics: " + o.Panic.Text
	}
	var results []string
	for _, result := range o.Results {
		if printer == nil {
			results = append(results, result.String())
		} else {
			results = append(results, printer.Value(result))
		}
	}
	return strings.TrimSpace("returns " + strings.Join(results, ", "))
}

// differenceText points at the difference, unless the lines of the calls already show it plainly.
func differenceText(ev *trial.Evidence, printer *value.Printer) []string {
	d := ev.Difference
	if d == nil || d.Aspect == value.InPanic {
		return nil
	}
	spell := func(v value.Value) string {
		if v.Type == nil {
			return "absent"
		}
		return printer.Content(v)
	}
	if ev.Between[0] != "" {
		if d.Where == "" {
			return nil
		}
		return []string{fmt.Sprintf("%s%s is %s, but %s%[2]s is %[5]s.", ev.Between[0], d.Where, spell(d.A), ev.Between[1], spell(d.B))}
	}
	a, b := strings.TrimSuffix(ev.Runs[0].Text, ","), strings.TrimSuffix(ev.Runs[len(ev.Runs)-1].Text, ",")
	switch {
	case d.Sharing && d.A.Object.ID == 0 && d.B.Object.ID == 0:
		return []string{fmt.Sprintf("They differ in what else refers to the new %s, so a later write to it shows elsewhere on one side only.", d.Where)}
	case d.Sharing:
		return []string{fmt.Sprintf("They differ in what %s shares with the input, so a later write to one shows in the other on one side only.", d.Where)}
	case d.Aspect == value.InCalls && d.A.Type == nil:
		return []string{fmt.Sprintf("They first differ at %s.", d.Where)}
	case d.Aspect == value.InMemory:
		return []string{fmt.Sprintf("After %s, %s is %s. After %s, it is %s.", a, d.Where, spell(d.A), b, spell(d.B))}
	case d.Aspect == value.InCalls || strings.ContainsAny(d.Where, ".[*"):
		return []string{fmt.Sprintf("They first differ at %s: %s against %s.", d.Where, spell(d.A), spell(d.B))}
	}
	return nil
}

// outsideCalls lists the calls that each run makes of code outside the analysis, whose replies are part of the input.
func outsideCalls(ev *trial.Evidence, printer *value.Printer) []string {
	const most = 6
	first, differ := 0, ev.Difference != nil && ev.Difference.Aspect == value.InCalls
	if differ {
		first = max(ev.Difference.Index-most+2, 0)
	}
	var lines []string
	for _, run := range ev.Runs {
		calls := run.Outcome.Calls
		if len(calls) == 0 {
			if differ {
				lines = append(lines, callText(run)+" calls nothing outside.")
			}
			continue
		}
		lines = append(lines, callText(run)+" calls:")
		for i := first; i < min(len(calls), first+most); i++ {
			line := fmt.Sprintf("  %d. %s", i+1, printer.Call(calls[i]))
			if reply := printer.Reply(calls[i]); reply != "" {
				line += ", which " + reply
			}
			lines = append(lines, line)
		}
		if len(calls) > first+most {
			lines = append(lines, fmt.Sprintf("  and %d more", len(calls)-first-most))
		}
	}
	return lines
}

// keep writes an assertion that fails on this input, where one line of Go can.
func (c *clause) keep(ev *trial.Evidence) string {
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
	switch d := ev.Difference; {
	case ok && c.law.Kind == law.Predicate:
		return fmt.Sprintf("assert.True(t, %s)", calls[0])
	case ok && c.law.Kind == law.Equivalent && d != nil && !d.Sharing && (d.Aspect == value.InPanic || d.Aspect == value.InResults && showsInEqual(d)):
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

package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// describe words an input and its runs.
func (c *clause) describe(ev *trial.Evidence) *report.Counterexample {
	printer := value.NewPrinter(ev.Input, ev.Names)
	text := &report.Counterexample{Clause: c.demand(ev)}
	for _, binding := range printer.Bindings() {
		text.Inputs = append(text.Inputs, report.Binding{Name: binding.Name, Value: binding.Text})
	}
	for i, run := range ev.Runs {
		call := report.Call{Text: callText(run), Outcome: outcomeText(run.Outcome, run.Endless, printer), Where: c.place(endOf(run))}
		if overflows := ownOverflows(ev, i); len(overflows) > 0 {
			call.Where, call.Note = c.place(overflows[0].Pos), overflows[0].Note
		}
		for _, pos := range run.Path {
			call.Path = append(call.Path, report.Line(pos))
		}
		text.Calls = append(text.Calls, call)
	}
	text.Difference = slices.Concat(outsideCalls(ev, printer), c.unseenReplies(ev, printer), differenceText(ev, printer), panicText(ev))
	for _, step := range ev.Overflows {
		text.Difference = append(text.Difference, "In the claim, "+step.Note+".")
	}
	if ev.Panic != nil {
		text.Difference = append(text.Difference, "The claim panics: "+ev.Panic.Text)
	}
	return text
}

// endOf is the last line of its own that a run came to. One that calls what a function returns has that function's lines for its own.
func endOf(run trial.Run) ir.Pos {
	applies := run.Function.Applies
	if applies == nil {
		return cmp.Or(run.End, run.Proc.Pos)
	}
	from, to := applies.Function.Go.Pos(), applies.Function.Go.End()
	for _, pos := range slices.Backward(run.Path) {
		if pos.File == from.File && from.Line <= pos.Line && pos.Line <= to.Line {
			return pos
		}
	}
	return from
}

// ownOverflows leaves out the wrapping that two sides share, as in a hash: it does not tell them apart.
func ownOverflows(ev *trial.Evidence, i int) []ir.Step {
	if !ev.Alike || len(ev.Runs) != 2 {
		return ev.Runs[i].Overflows
	}
	return slices.DeleteFunc(slices.Clone(ev.Runs[i].Overflows), func(own ir.Step) bool {
		return slices.ContainsFunc(ev.Runs[1-i].Overflows, func(other ir.Step) bool { return other.Note == own.Note })
	})
}

// unseenReplies gives the scripts of the stubs that the list of calls does not show, such as an error's methods.
func (c *clause) unseenReplies(ev *trial.Evidence, printer *value.Printer) (lines []string) {
	for _, script := range stubScripts(c.harness.Program, ev.Input) {
		listed := slices.ContainsFunc(ev.Runs, func(r trial.Run) bool {
			return len(r.Outcome.Calls) <= mostCallsShown && slices.ContainsFunc(r.Outcome.Calls, func(call value.Call) bool { return call.Callee == script.Callee })
		})
		if text := printer.Script(script); !listed && text != "" {
			lines = append(lines, "The stub "+text+".")
		}
	}
	return lines
}

// panicText says why what came before two panics counts.
func panicText(ev *trial.Evidence) []string {
	if !ev.Alike || ev.Difference == nil || ev.Difference.Aspect == value.InPanic {
		return nil
	}
	if a, b := ev.Runs[0].Outcome.Panic, ev.Runs[len(ev.Runs)-1].Outcome.Panic; a == nil || b == nil || a.Exit {
		return nil
	}
	return []string{"A caller that recovers can see this: the failure is deliberate, or the sides clean up differently."}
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
	case o.Unfinished:
		return "is still running"
	case o.Panic != nil && o.Panic.Blocks:
		return "blocks for ever"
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
	case d.Identity:
		return []string{fmt.Sprintf("After %s, %s is %s. After %s, it is %s. A caller can tell them apart with == or errors.Is.", a, d.Where, identity(d.A), b, identity(d.B))}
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

// identity says which object v is.
func identity(v value.Value) string {
	if name := v.ConstantName(); name != "" {
		return name[strings.LastIndex(name, "/")+1:]
	}
	return "another object"
}

const mostCallsShown = 6

// outsideCalls lists the calls that each run makes of code outside the analysis, whose replies are part of the input.
func outsideCalls(ev *trial.Evidence, printer *value.Printer) []string {
	const most = mostCallsShown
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

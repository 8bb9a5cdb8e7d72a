package check

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
)

func unknown(doubt *report.Doubt) *report.Result {
	return &report.Result{Verdict: report.Unknown, Doubt: doubt}
}

func (q *question) outOfTime(ctx context.Context) *report.Result {
	if !timedOut(ctx) {
		return unknown(&report.Doubt{Reason: "the check was cancelled", Try: []string{"run it again, and let it finish"}})
	}
	return unknown(&report.Doubt{Reason: "time ran out", Try: []string{q.moreTime()}})
}

// internalFault keeps just the frames of the stack that lead to the fault.
func internalFault(cause string, stack []byte) *report.Result {
	const mostLines = 12
	lines := strings.Split(strings.TrimSpace(cause+"\n"+string(stack)), "\n")
	if i := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "panic(") }); i > 0 && i+2 <= len(lines) {
		lines = slices.Delete(lines, 1, i+2)
	}
	return &report.Result{Fault: true, Doubt: &report.Doubt{
		Reason: "Pequod has a fault, which says nothing about your code: " + strings.ReplaceAll(strings.Join(lines[:min(len(lines), mostLines)], "\n"), "\t", "    "),
		Try:    []string{"report it, with this message and the functions involved"},
	}}
}

// doubtOf explains why the core had no verdict.
func (c *clause) doubtOf(ctx context.Context, answer core.Answer) *report.Doubt {
	doubt := &report.Doubt{Reason: answer.Reason, Covered: covered(answer)}
	if answer.Faulty {
		doubt.Try = []string{"run `" + c.solver + " -version`, to see whether it is a working Z3, and check that the machine has memory to spare"}
		return doubt
	}
	if _, unsupported := c.unmodelled(); unsupported != nil {
		c.blameUnsupported(doubt, unsupported)
		return c.titled(doubt)
	}
	if len(answer.Stuck) > 0 {
		doubt.Reason += "\n" + c.loops(answer.Stuck)
		doubt.Try = append(doubt.Try,
			"check the change in smaller steps, each against a version whose loops differ in one way only",
			"bound the loops with Pre, as in n <= 16 or len(s) <= 8, for a proof of just those inputs")
	} else {
		doubt.Try = append(doubt.Try, "narrow the inputs with Pre: products and quotients of two variables, and floats, are the costliest")
	}
	if overflows := c.trial.Overflows(ctx); overflows != nil && c.holdsWithoutOverflow(ctx) {
		doubt.Reason = "only overflow stands in the way of a proof:\n" + strings.Join(c.overflowNotes(overflows), "\n")
		doubt.Covered = append(doubt.Covered, "it is proved for the runs in which no signed operation overflows")
		doubt.Try = []string{"set AssumeNoOverflow, if such runs do not matter to you", "rule them out with bounds in Pre"}
	}
	if strings.Contains(answer.Reason, "time") {
		doubt.Try = append(doubt.Try, c.moreTime())
	}
	return c.titled(doubt)
}

// loops says where the loops are. Those of Pequod's own models have no source to point at.
func (c *clause) loops(positions []ir.Pos) string {
	const most = 8
	var places []string
	for _, pos := range positions {
		if strings.Contains(pos.File, "(model)") {
			places = appendNew(places, "a library function")
		} else {
			places = appendNew(places, c.place(pos))
		}
	}
	return "The loops and recursion to be reasoned about are in " + strings.Join(places[:min(len(places), most)], ", ") + "."
}

func (c *clause) titled(doubt *report.Doubt) *report.Doubt {
	if title := c.title(); title != "" {
		doubt.Reason = "for " + title + ", " + doubt.Reason
	}
	return doubt
}

func (c *clause) overflowNotes(steps []ir.Step) []string {
	var notes []string
	for _, step := range steps {
		notes = append(notes, strings.TrimPrefix(c.place(step.Pos)+": "+step.Note, ": "))
	}
	return notes
}

func (c *clause) blameUnsupported(doubt *report.Doubt, procs []*ir.Proc) {
	const most = 5
	lines := []string{"Pequod cannot model some of the code:"}
	for _, proc := range procs[:min(len(procs), most)] {
		lines = append(lines, strings.TrimPrefix(fmt.Sprintf("%s: %s (in %s)", c.place(proc.Pos), proc.Outside.Unsupported, procName(proc)), ": "))
	}
	if len(procs) > most {
		lines = append(lines, fmt.Sprintf("and %d more places, which `pequod support` lists", len(procs)-most))
	}
	doubt.Reason = strings.Join(lines, "\n")
	doubt.Covered = nil // the runs made up what that code does
	doubt.Try = []string{
		"move that code into a helper that both sides call with the same arguments: a shared helper needs no model",
		"check the parts around it on their own",
	}
}

func covered(answer core.Answer) []string {
	var list []string
	if answer.Tested > 1 {
		list = append(list, fmt.Sprintf("it held on %d generated inputs, boundary values among them", answer.Tested))
	}
	if answer.Explored > 0 && len(answer.Stuck) > 0 {
		list = append(list, fmt.Sprintf("it holds on every input for which no loop or recursion goes past %d rounds", answer.Explored))
	}
	return list
}

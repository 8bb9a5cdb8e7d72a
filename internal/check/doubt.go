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
	advice := q.moreTime()
	if q.options.trail.latest.Load() == nil {
		advice += " (the code was still being read and translated)"
	}
	return unknown(&report.Doubt{Reason: "time ran out", Try: []string{advice}})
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
	e := c.edit()
	if e.blameUnsupported(doubt) {
		return c.titled(doubt)
	}
	if _, unsupported := c.unmodelled(); unsupported != nil {
		doubt.Covered = nil // the runs made up what that code does
	}
	e.blameReasoning(doubt, answer)
	if overflows := c.trial.Overflows(ctx); overflows != nil && c.holdsWithoutOverflow(ctx) {
		doubt.Reason = "only overflow stands in the way of a proof:\n" + strings.Join(c.overflowNotes(overflows), "\n")
		doubt.Covered = append(doubt.Covered, "it is proved for the runs in which no signed operation overflows")
		doubt.Try = []string{"set " + c.settings().noOverflow + ", if such runs do not matter to you", "rule them out with bounds in " + c.settings().pre}
	}
	if strings.Contains(answer.Reason, "time") || doubt.Try == nil {
		doubt.Try = append(doubt.Try, c.moreTime())
	}
	return c.titled(doubt)
}

// blameReasoning says what in the edit is hard: its loops, the libraries that it swaps, or its arithmetic.
func (e *edit) blameReasoning(doubt *report.Doubt, answer core.Answer) {
	const most = 8
	parting, loops, library := e.loops(answer.Unsettled), e.loops(answer.Stuck), e.libraryLoops()
	switch {
	case parting != nil:
		doubt.Reason += "\nThe two sides could not be matched from " + strings.Join(parting[:min(len(parting), most)], ", ") + " on."
	case loops != nil:
		doubt.Reason += "\nThe loops and recursion to be reasoned about are in " + strings.Join(loops[:min(len(loops), most)], ", ") + "."
	}
	if library != nil && len(answer.Stuck) > 0 {
		doubt.Reason += "\nIt takes reasoning about the loops inside " + inBrief(library) + "."
	}
	if len(answer.Stuck) > 0 {
		doubt.Try = append(doubt.Try,
			"check the change in smaller steps, each against a version that differs in one way only",
			"bound the loops, as in n <= 16 or len(s) <= 8, with "+e.settings().pre+", for a proof of just those inputs")
	} else if hard := e.hardArithmetic(); hard != nil {
		doubt.Reason += "\nThe code has " + strings.Join(hard, " and ") + ", which solvers find hard."
		doubt.Try = append(doubt.Try, "narrow the inputs with "+e.settings().pre)
	}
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

// blameUnsupported reports whether the edit has code without a model, and if so makes that the reason.
func (e *edit) blameUnsupported(doubt *report.Doubt) bool {
	const most = 5
	lines := e.unsupported()
	if lines == nil {
		return false
	}
	if len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("and %d more places, which `pequod support` lists", len(lines)-most))
	}
	doubt.Reason = "Pequod cannot model some of the code:\n" + strings.Join(lines, "\n")
	doubt.Covered = nil // the runs made up what that code does
	doubt.Try = []string{"have both sides call that code alike, with the same arguments: what they share needs no model"}
	if e.options.Asker != AskedByDiff {
		doubt.Try = append(doubt.Try, "check the parts around it on their own")
	}
	return true
}

// locate adds to a doubt what is known whatever its cause.
func (q *question) locate(doubt *report.Doubt) {
	if doubt.AlikeIf == nil {
		doubt.Unsettled = q.changedSpans()
	}
	if agreed := q.options.trail.agreed.Load(); agreed > 1 {
		doubt.Covered = append(doubt.Covered, fmt.Sprintf("the compiled code of both sides behaved alike on %d generated inputs", agreed))
	}
	if q.options.Asker == AskedByDiff && doubt.Unsettled != nil {
		doubt.Try = append(doubt.Try, lastResort)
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

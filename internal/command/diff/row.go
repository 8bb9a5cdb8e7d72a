package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A Verdict is what became of one function.
type Verdict string

// The verdicts.
const (
	Proved  Verdict = "proved"
	Refuted Verdict = "refuted"
	Unknown Verdict = "unknown"
	Added   Verdict = "added"
	Removed Verdict = "removed"

	// These never reach an Outcome.
	skipped  Verdict = "skipped"
	replaced Verdict = "replaced" // a private function has a new signature, so is as good as removed and added
)

// A Row is the verdict on one function. It is also a line of JSON output.
type Row struct {
	Function string  `json:"function"`
	Against  string  `json:"against,omitempty"` // the other function, if it has a name of its own
	Verdict  Verdict `json:"verdict"`
	File     string  `json:"file,omitempty"`
	Line     int     `json:"line,omitempty"`
	Summary  string  `json:"summary,omitempty"`
	Seconds  float64 `json:"seconds,omitempty"`
	// Through lists the private functions on whose account this one, itself unchanged, was decided.
	Through []string `json:"through,omitempty"`
	// Callers gives the verdicts on the callers of a private function that differs.
	Callers map[string]Verdict `json:"callers,omitempty"`
	*report.Result

	Pos   ir.Pos            `json:"-"` // File and Line, as the frontend has them
	Sides []*names.Function `json:"-"` // the two versions, if they were compared
}

// An Outcome is the verdicts on a whole change.
type Outcome struct {
	Rows    []*Row // in order of name
	Skipped int
}

// Count is the number of rows with a verdict.
func (o *Outcome) Count(verdict Verdict) (count int) {
	for _, row := range o.Rows {
		if row.Verdict == verdict {
			count++
		}
	}
	return count
}

// NewRow is the row for a function that has been decided.
func NewRow(function string, result *report.Result) *Row {
	return &Row{Function: function, Verdict: Verdict(result.Verdict.String()), Summary: result.Summary(), Result: result}
}

func (t *task) plainRow(verdict Verdict) *Row {
	return &Row{Function: t.name, Verdict: verdict, Pos: t.latest().pos}
}

func (t *task) newRow(result *report.Result) *Row {
	row := NewRow(t.name, result)
	row.Pos = t.latest().pos
	for _, helper := range t.after {
		row.Through = append(row.Through, helper.name)
	}
	return row
}

func (t *task) doubtRow(reason, try string) *Row {
	return t.newRow(&report.Result{
		Statement: report.Statement{Holds: fmt.Sprintf("%s behaves as it did", t.name)},
		Doubt:     &report.Doubt{Reason: reason, Try: []string{try}},
	})
}

func (r *run) outcome(tasks []*task) *Outcome {
	o := &Outcome{}
	for _, t := range tasks {
		if t.row == nil {
			continue
		}
		row := *t.row
		row.File, row.Line = relative(r.Dir, row.Pos.File), row.Pos.Line
		switch row.Verdict {
		case skipped:
			o.Skipped++
			continue
		case replaced:
			o.Rows = append(o.Rows, &Row{Function: t.name, Verdict: Removed, File: relative(r.Dir, t.old.pos.File), Line: t.old.pos.Line})
			row.Verdict, row.Summary = Added, "its signature changed"
		case Refuted:
			row.Callers = r.verdictsOnCallers(t)
		}
		o.Rows = append(o.Rows, &row)
	}
	slices.SortStableFunc(o.Rows, func(a, b *Row) int { return strings.Compare(a.Function, b.Function) })
	return o
}

// verdictsOnCallers looks past the callers that are private and differ in turn, to those that show whether anyone could tell.
func (r *run) verdictsOnCallers(helper *task) map[string]Verdict {
	if !helper.private() {
		return nil
	}
	verdictOn := func(f *function) Verdict {
		if t := r.tasks[f]; t != nil && t.row != nil && slices.Contains([]Verdict{Proved, Refuted, Added, Removed, replaced}, t.row.Verdict) {
			return t.row.Verdict
		}
		return Unknown
	}
	passesOn := func(f *function) bool {
		return !f.inBoth() && verdictOn(f) != Unknown || f.private() && (verdictOn(f) == Refuted || verdictOn(f) == replaced) || r.tasks[f] != nil && r.tasks[f].isTable
	}
	verdicts := map[string]Verdict{}
	for _, caller := range helper.nearest((*function).callers, func(f *function) bool { return !passesOn(f) }) {
		verdicts[caller.name] = verdictOn(caller)
	}
	return verdicts
}

package diff

import (
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/outline"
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
	// Through lists what has changed, on account of which this one, itself unchanged, was decided.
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
	// Absorbed names the functions that count only through their callers, and that are not proved though all of those are.
	Absorbed []string
	// LeftOut lists the changed files that are no input of the build.
	LeftOut []string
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
	return &Row{Function: t.Name, Verdict: verdict, Pos: t.Pos()}
}

func (t *task) newRow(result *report.Result) *Row {
	row := NewRow(t.Name, result)
	row.Pos = t.Pos()
	for _, cause := range t.after {
		row.Through = append(row.Through, cause.Name)
	}
	return row
}

func (t *task) doubtRow(reason string, try ...string) *Row {
	claim := t.Name + " behaves as it did"
	if t.Kind == outline.Data {
		claim = "the change to " + t.Name + " is harmless"
	}
	return t.newRow(&report.Result{Statement: report.Statement{Holds: claim}, Doubt: &report.Doubt{Reason: reason, Try: try}})
}

func (r *run) outcome() *Outcome {
	o := &Outcome{}
	for _, file := range r.outline.LeftOut {
		o.LeftOut = append(o.LeftOut, relative(r.Dir, r.shown(file)))
	}
	for _, t := range r.all() {
		if t.row != nil && t.row.Sides != nil && t.row.Verdict != Proved && r.isHelper(t.function) && !t.Unlisted {
			t.row.Callers = r.verdictsOnCallers(t)
		}
	}
	for _, t := range r.all() {
		switch {
		case t.row != nil && t.row.Verdict == skipped:
			o.Skipped++
			continue
		case t.row != nil && (t.row.Verdict == Unknown || t.row.Verdict == Refuted) && r.isHidden(t.function):
			if r.judgeByCallers(t) {
				o.Absorbed = append(o.Absorbed, t.Name)
				continue
			}
		}
		r.emit(t)
		o.Rows = append(o.Rows, r.rowsOf(t)...)
	}
	slices.SortStableFunc(o.Rows, func(a, b *Row) int { return strings.Compare(a.Function, b.Function) })
	return o
}

// judgeByCallers reports whether all the callers of a hidden function behave alike. It stays refuted only if one of them is.
func (r *run) judgeByCallers(t *task) bool {
	callers := r.verdictsOnCallers(t)
	verdicts := slices.Collect(maps.Values(callers))
	if !slices.Contains(verdicts, Refuted) && !slices.Contains(verdicts, Unknown) {
		return true
	}
	if t.row.Verdict == Refuted && !slices.Contains(verdicts, Refuted) {
		t.withdraw("it differs on some input, and whether its callers can give it one was not decided", readTheChange)
		if !t.Unlisted {
			t.row.Callers = callers
		}
	}
	return false
}

func (r *run) emit(t *task) {
	if r.Emit != nil && !t.emitted {
		t.emitted = true
		for _, row := range r.rowsOf(t) {
			r.Emit(row)
		}
	}
}

// rowsOf gives the rows of a task as the user sees them.
func (r *run) rowsOf(t *task) (rows []*Row) {
	add := func(row Row) {
		row.Pos.File = r.shown(row.Pos.File)
		row.File, row.Line = relative(r.Dir, row.Pos.File), row.Pos.Line
		rows = append(rows, &row)
	}
	switch {
	case t.row == nil && t.Formerly != "" && !r.skips(t.function):
		add(Row{Function: t.Formerly, Verdict: Removed, Pos: t.Old.Pos})
		add(Row{Function: t.Name, Verdict: Added, Pos: t.New.Pos, Summary: "it was called " + t.Formerly})
	case t.row == nil || t.row.Verdict == skipped || t.row.Verdict == replaced && t.Unlisted:
	case t.row.Verdict == replaced:
		add(Row{Function: t.Name, Verdict: Removed, Pos: t.Old.Pos})
		add(Row{Function: t.Name, Verdict: Added, Pos: t.New.Pos, Summary: "its signature changed"})
	default:
		add(*t.row)
	}
	return rows
}

// verdictsOnCallers looks past the helpers that differ in turn, to the callers that show whether anyone could tell.
func (r *run) verdictsOnCallers(helper *task) map[string]Verdict {
	if helper.row.Verdict == Unknown && !r.isHidden(helper.function) {
		return nil // they were not decided
	}
	verdictOn := func(f *function) Verdict {
		if t := r.tasks[f]; t != nil && t.row != nil && t.row.Verdict != skipped {
			return t.row.Verdict
		}
		return Unknown
	}
	passesOn := func(f *function) bool {
		verdict := verdictOn(f)
		if verdict == Unknown && r.tasks[f] != nil && r.needOf(r.tasks[f]) == verdicts {
			return true
		}
		return !f.InBoth() || holds(f.IsTable) || verdict == replaced ||
			verdict == Refuted && r.isHelper(f) && (!r.isHidden(helper.function) || r.isHidden(f))
	}
	found := map[string]Verdict{}
	for _, caller := range helper.nearestUsers(func(f *function) bool { return !passesOn(f) }) {
		found[caller.Name] = verdictOn(caller)
	}
	return found
}

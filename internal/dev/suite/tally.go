package suite

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// The marks of a row that got a definite verdict. Any other row is marked with its verdict.
const (
	Right = "right"
	Wrong = "WRONG"
)

// A Row is the answer to one case.
type Row struct {
	Case     Case
	Verdict  string
	Report   string
	Strategy string // that settled it
	Time     time.Duration
}

// Mark is Right, Wrong, Unknown or Error.
func (r Row) Mark() string {
	switch r.Verdict {
	case r.Case.Want:
		return Right
	case Proved, Refuted:
		return Wrong
	}
	return r.Verdict
}

// String is the row as one line of a table.
func (r Row) String() string {
	line := fmt.Sprintf("%-8s%7.2f s  %-13s %s (want %s) %s", r.Mark(), r.Time.Seconds(), r.Case.Kind, r.Case.Name, r.Case.Want, r.Strategy)
	return strings.TrimSpace(line)
}

// Detail is the row and, indented below it, its report.
func (r Row) Detail() string {
	return r.String() + "\n    " + strings.ReplaceAll(strings.TrimSpace(r.Report), "\n", "\n    ")
}

// Rows are the answers to several cases.
type Rows []Row

// Where keeps the rows that keep accepts.
func (rows Rows) Where(keep func(Row) bool) Rows {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !keep(r) })
}

// Marked keeps the rows that have one of marks.
func (rows Rows) Marked(marks ...string) Rows {
	return rows.Where(func(r Row) bool { return slices.Contains(marks, r.Mark()) })
}

// OfKind keeps the rows whose case is of one of kinds.
func (rows Rows) OfKind(kinds ...string) Rows {
	return rows.Where(func(r Row) bool { return slices.Contains(kinds, r.Case.Kind) })
}

// Failures keeps the rows that must fail a run: wrong verdicts, errors, and cases that are no longer decided.
func (rows Rows) Failures() Rows {
	return rows.Where(func(r Row) bool { return r.Mark() == Wrong || r.Mark() == Error || r.Lost() })
}

// Kinds lists the kinds of the rows, in order of first appearance.
func (rows Rows) Kinds() []string {
	var kinds []string
	for _, r := range rows {
		if !slices.Contains(kinds, r.Case.Kind) {
			kinds = append(kinds, r.Case.Kind)
		}
	}
	return kinds
}

// Times gives the median and the longest time of the rows, or zeros if there are none.
func (rows Rows) Times() (median, slowest time.Duration) {
	if len(rows) == 0 {
		return 0, 0
	}
	times := make([]time.Duration, len(rows))
	for i, r := range rows {
		times[i] = r.Time
	}
	slices.Sort(times)
	n := len(times)
	return (times[(n-1)/2] + times[n/2]) / 2, times[n-1]
}

// Summary tallies the rows in two lines: in all, then by kind.
func (rows Rows) Summary() string {
	var byKind []string
	for _, kind := range rows.Kinds() {
		of := rows.OfKind(kind)
		byKind = append(byKind, fmt.Sprintf("%s %d/%d", kind, len(of.Marked(Right)), len(of)))
	}
	right := rows.Marked(Right)
	median, slowest := right.Times()
	return fmt.Sprintf("%d/%d right, %d wrong, %d unknown, %d errors; right ones: median %.2f s, slowest %.2f s\n%s",
		len(right), len(rows), len(rows.Marked(Wrong)), len(rows.Marked(Unknown)), len(rows.Marked(Error)),
		median.Seconds(), slowest.Seconds(), strings.Join(byKind, "; "))
}

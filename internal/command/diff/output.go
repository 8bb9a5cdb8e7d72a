package diff

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/report/markdown"
)

// WriteJSON writes the row as one line.
func (row *Row) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(row)
}

// Text has a line for each row, and the reports on those that are not proved, the worst last.
// If verbose is set it has the proofs too.
func (o *Outcome) Text(verbose bool) string {
	var out strings.Builder
	for _, verdict := range []Verdict{Proved, Added, Removed, Unknown, Refuted} {
		for _, group := range o.groups(verdict) {
			var headings []string
			for _, row := range group {
				if headings = append(headings, row.heading()); len(group) > 1 && row.Doubt.Where() != "" {
					headings = append(headings, indented(report.Printable(row.Doubt.Where())))
				}
			}
			if group[0].Result == nil || verdict == Proved && !verbose {
				fmt.Fprintln(&out, headings[0])
			} else {
				fmt.Fprintf(&out, "\n%s\n\n%s\n", strings.Join(headings, "\n"), indented(detailsOf(group)))
			}
		}
	}
	if out.Len() == 0 {
		return ""
	}
	return strings.TrimLeft(out.String(), "\n") + "\n"
}

// groups lists the rows with a verdict. The unknown ones that have one cause, and nothing else to show, come together.
func (o *Outcome) groups(verdict Verdict) (groups [][]*Row) {
	byCause := map[string]int{}
	for _, row := range o.Rows {
		if row.Verdict != verdict {
			continue
		}
		if verdict == Unknown && row.Doubt.Suspect == nil && !row.Fault {
			if at, found := byCause[row.Doubt.Reason]; found {
				groups[at] = append(groups[at], row)
				continue
			}
			byCause[row.Doubt.Reason] = len(groups)
		}
		groups = append(groups, []*Row{row})
	}
	return groups
}

func detailsOf(group []*Row) string {
	if len(group) == 1 {
		return group[0].details()
	}
	shared := report.Result{
		Statement: report.Statement{Holds: fmt.Sprintf("these %d behave as they did", len(group))},
		Doubt:     &report.Doubt{Reason: "for each, " + group[0].Doubt.Reason, Try: group[0].Doubt.Try},
	}
	return shared.String()
}

// Summary is the outcome as a page for a pull request.
func (o *Outcome) Summary(title string) markdown.Summary {
	summary := markdown.Summary{Title: title, Tally: o.Tally()}
	for _, verdict := range []Verdict{Refuted, Unknown, Proved, Added, Removed} {
		for _, group := range o.groups(verdict) {
			section := markdown.Section{Verdict: string(verdict), IsOpen: verdict == Refuted}
			for _, row := range group {
				section.Subjects = append(section.Subjects, markdown.Subject{Name: row.Function, File: row.File, Line: row.Line})
			}
			if verdict == Refuted || verdict == Unknown {
				section.OnlyWhen, section.Report = group[0].OnlyWhen, detailsOf(group)
			}
			summary.Sections = append(summary.Sections, section)
		}
	}
	return summary
}

// Tally is one line that counts the verdicts, and what has none.
func (o *Outcome) Tally() string {
	tally := "no function changed"
	if len(o.Rows) > 0 || o.Skipped > 0 || len(o.Absorbed) > 0 {
		tally = fmt.Sprintf("%d proved, %d refuted, %d unknown", o.Count(Proved), o.Count(Refuted), o.Count(Unknown))
	}
	tally += counts(", ", []count{
		{o.Count(Added), "added"}, {o.Count(Removed), "removed"}, {o.Skipped, "skipped"}, {len(o.Absorbed), "judged through callers"},
	})
	return tally + o.noteOnLeftOut()
}

type count struct {
	number int
	what   string
}

func counts(prefix string, all []count) string {
	var parts []string
	for _, c := range all {
		if c.number > 0 {
			parts = append(parts, fmt.Sprint(c.number, " ", c.what))
		}
	}
	if parts == nil {
		return ""
	}
	return prefix + strings.Join(parts, ", ")
}

var (
	testFile   = regexp.MustCompile(`_test\.go$|(^|/)testdata/|` + testSources.String())
	sourceFile = regexp.MustCompile(`\.(go|s|S|c|h|cc|cpp|java|kt|class)$`)
)

// noteOnLeftOut counts the changed files that the build does not take in.
func (o *Outcome) noteOnLeftOut() string {
	tests, sources, others := count{what: "of tests"}, count{what: "of other platforms or packages"}, count{what: "other"}
	for _, file := range o.LeftOut {
		switch {
		case testFile.MatchString(file):
			tests.number++
		case sourceFile.MatchString(file):
			sources.number++
		default:
			others.number++
		}
	}
	return counts("; changed files outside the build: ", []count{tests, sources, others})
}

func (row *Row) heading() string {
	heading := fmt.Sprintf("%-8s %s", row.Verdict, report.Printable(row.Function))
	if row.Line > 0 {
		heading += fmt.Sprintf("  %s:%d", report.Printable(row.File), row.Line)
	}
	switch {
	case row.Result == nil && row.Summary != "":
		heading += "  (" + row.Summary + ")"
	case row.Result != nil && row.OnlyWhen != "":
		heading += "  (only when " + report.Printable(row.OnlyWhen) + ")"
	case row.Verdict == Proved && row.Statement.Given != "":
		heading += "  (given " + report.Printable(row.Statement.Given) + ")"
	case row.Verdict == Proved && row.Proof.Termination == report.NotTogether:
		heading += "  (where both versions end)"
	}
	return heading
}

func (row *Row) details() string {
	paragraphs := []string{row.String()}
	if len(row.Through) > 0 {
		paragraphs = append(paragraphs, "Its own code is the same, but it uses "+listed(row.Through)+".")
	}
	if row.Callers != nil {
		paragraphs = append(paragraphs, callersText(row.Callers))
	}
	return strings.Join(paragraphs, "\n\n")
}

func callersText(callers map[string]Verdict) string {
	with := func(verdict Verdict) []string {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(callers)), func(name string) bool { return callers[name] != verdict })
	}
	switch {
	case len(callers) == 0:
		return "It is private, and has no callers that both versions share."
	case len(with(Proved)) == len(callers):
		return "It is private, and its callers still behave alike: " + listed(with(Proved)) + "."
	}
	text := "It is private. Of its callers:"
	for _, group := range []struct {
		verdict Verdict
		words   string
	}{{Refuted, "these differ too"}, {Unknown, "these were not decided"}, {Proved, "these still behave alike"}} {
		if names := with(group.verdict); len(names) > 0 {
			text += fmt.Sprintf("\n  - %s: %s", group.words, listed(names))
		}
	}
	return text
}

func listed(names []string) string {
	const most = 6
	if len(names) > most {
		names = append(slices.Clone(names[:most]), fmt.Sprintf("and %d more", len(names)-most))
	}
	return report.Printable(strings.Join(names, ", "))
}

func indented(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if line != "" {
			lines[i] = "    " + line
		}
	}
	return strings.Join(lines, "\n")
}

// Annotations are the workflow commands that make GitHub Actions show what is not proved beside the code. root is the top of the checkout.
func (o *Outcome) Annotations(root string) string {
	message := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	var out strings.Builder
	for _, row := range o.Rows {
		if level := map[Verdict]string{Refuted: "error", Unknown: "warning"}[row.Verdict]; level != "" {
			properties := "title=" + property.Replace(fmt.Sprintf("Pequod %s: %s", row.Verdict, row.Function))
			if row.Pos.Line > 0 {
				properties = fmt.Sprintf("file=%s,line=%d,%s", property.Replace(relative(root, row.Pos.File)), row.Pos.Line, properties)
			}
			fmt.Fprintf(&out, "::%s %s::%s\n", level, properties, message.Replace(row.details()))
		}
	}
	return out.String()
}

func relative(dir, file string) string {
	if short, err := filepath.Rel(dir, file); err == nil && filepath.IsAbs(file) {
		file = short
	}
	return filepath.ToSlash(file)
}

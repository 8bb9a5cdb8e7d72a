package diff

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
)

// WriteJSON writes one object a line.
func (o *Outcome) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	for _, row := range o.Rows {
		if err := encoder.Encode(row); err != nil {
			return err
		}
	}
	return nil
}

// Text has a line for each function, and the reports on those that are not proved, the worst last.
// If verbose is set it has the proofs too.
func (o *Outcome) Text(verbose bool) string {
	var out strings.Builder
	for _, verdict := range []Verdict{Proved, Added, Removed, Unknown, Refuted} {
		for _, row := range o.Rows {
			if row.Verdict != verdict {
				continue
			}
			if row.Result == nil || verdict == Proved && !verbose {
				fmt.Fprintln(&out, row.heading())
			} else {
				fmt.Fprintf(&out, "\n%s\n\n%s\n", row.heading(), indented(row.details()))
			}
		}
	}
	if out.Len() == 0 {
		return ""
	}
	return strings.TrimLeft(out.String(), "\n") + "\n"
}

// Tally is one line that counts the verdicts.
func (o *Outcome) Tally() string {
	if len(o.Rows) == 0 && o.Skipped == 0 {
		return "no function changed"
	}
	tally := fmt.Sprintf("%d proved, %d refuted, %d unknown", o.Count(Proved), o.Count(Refuted), o.Count(Unknown))
	for _, verdict := range []Verdict{Added, Removed} {
		if count := o.Count(verdict); count > 0 {
			tally += fmt.Sprintf(", %d %s", count, verdict)
		}
	}
	if o.Skipped > 0 {
		tally += fmt.Sprintf(", %d skipped", o.Skipped)
	}
	return tally
}

func (row *Row) heading() string {
	heading := fmt.Sprintf("%-8s %s", row.Verdict, report.Printable(row.Function))
	if row.Line > 0 {
		heading += fmt.Sprintf("  %s:%d", report.Printable(row.File), row.Line)
	}
	switch {
	case row.Result == nil && row.Summary != "":
		heading += "  (" + row.Summary + ")"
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

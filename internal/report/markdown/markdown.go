// Package markdown writes the outcome of a change as a summary for a pull request.
package markdown

import (
	"fmt"
	"html"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
)

// A Summary is the rows of an outcome, the worst first.
type Summary struct {
	Title, Tally string
	Sections     []Section
}

// A Section is one or more subjects that have one verdict for one reason.
type Section struct {
	Verdict  string
	Subjects []Subject
	OnlyWhen string
	Report   string // as plain text; empty if the verdict says it all
	IsOpen   bool   // the report is shown without a click
}

// A Subject is a function, or something else that changed.
type Subject struct {
	Name, File string
	Line       int
}

// longest keeps a summary within what GitHub takes for a comment, which is 65,536 characters.
const longest = 60_000

// String is the summary in GitHub's Markdown. Text from the user's code can neither add markup nor end a block.
func (s Summary) String() string {
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n\n**%s**\n", code(s.Title), s.Tally)
	for i, section := range s.Sections {
		text := section.String()
		if section.Report == "" && (i == 0 || s.Sections[i-1].Report != "") {
			text = "\n" + text
		}
		if out.Len()+len(text) > longest {
			fmt.Fprintf(&out, "\n%d more are left out here; the command's own output has them all.\n", len(s.Sections)-i)
			break
		}
		out.WriteString(text)
	}
	return out.String()
}

func (s Section) String() string {
	var subjects []string
	for _, subject := range s.Subjects {
		text := code(subject.Name)
		if subject.Line > 0 {
			text += " at " + code(fmt.Sprint(subject.File, ":", subject.Line))
		}
		subjects = append(subjects, text)
	}
	heading := "<b>" + s.Verdict + "</b> " + strings.Join(subjects, ", ")
	if s.OnlyWhen != "" {
		heading += ", only when " + code(s.OnlyWhen)
	}
	if s.Report == "" {
		return "- " + heading + "\n"
	}
	fence, open := "```", ""
	for strings.Contains(s.Report, fence) {
		fence += "`"
	}
	if s.IsOpen {
		open = " open"
	}
	return fmt.Sprintf("\n<details%s><summary>%s</summary>\n\n%s\n%s\n%[3]s\n\n</details>\n", open, heading, fence, s.Report)
}

var markup = strings.NewReplacer("*", "&#42;", "_", "&#95;", "`", "&#96;", "[", "&#91;", "\\", "&#92;", "~", "&#126;", "$", "&#36;")

func code(text string) string {
	return "<code>" + markup.Replace(html.EscapeString(report.Printable(text))) + "</code>"
}

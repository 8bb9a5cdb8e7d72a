package names

import (
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/linediff"
)

// A Text is the source of one side of a comparison.
type Text struct {
	From, To ir.Pos
	File     string       // all of it; empty if it is not at hand
	Changed  map[int]bool // the lines of code in the function that the other side does not have
}

// Own is the text of the function alone.
func (t Text) Own() string {
	lines := strings.Split(t.File, "\n")
	if t.From.Line < 1 || t.To.Line < t.From.Line || t.To.Line > len(lines) {
		return ""
	}
	return strings.Join(lines[t.From.Line-1:t.To.Line], "\n")
}

// Texts gives the source of two functions, and how it differs.
func Texts(a, b *Function) (texts [2]Text) {
	const mostLines = 2000
	var lines [2][]string
	for i, f := range []*Function{a, b} {
		if f.Applies != nil {
			f = f.Applies.Function
		}
		t := &texts[i]
		t.From, t.To, t.File = f.Source()
		if all := strings.Split(t.File, "\n"); t.From.Line > 0 && t.From.Line <= len(all) && t.File != "" {
			if t.To.Line < t.From.Line {
				t.To = ir.Pos{File: t.From.File, Line: blockEnd(all, t.From.Line)}
			}
			lines[i] = all[t.From.Line-1 : min(t.To.Line, len(all), t.From.Line+mostLines)]
		}
	}
	var changed [2][]bool
	changed[0], changed[1] = linediff.Changed(lines[0], lines[1])
	for i := range texts {
		texts[i].Changed = map[int]bool{}
		for j, line := range lines[i] {
			if code := strings.Trim(line, " \t\r{}"); changed[i][j] && code != "" && !strings.HasPrefix(code, "//") {
				texts[i].Changed[texts[i].From.Line+j] = true
			}
		}
	}
	return texts
}

// blockEnd is the last line of the block whose first statement is at a line, which is all that a class file tells.
func blockEnd(lines []string, first int) int {
	indent := func(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }
	last := first
	for last < len(lines) && (strings.TrimSpace(lines[last]) == "" || indent(lines[last]) >= indent(lines[first-1])) {
		last++
	}
	return last
}

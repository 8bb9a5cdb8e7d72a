package html

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/linediff"
)

// listing is one side's source, as it is shown.
type listing struct {
	Source
	Call  *report.Call // what the side did on the counterexample
	Lines []line
}

type line struct {
	Number    int
	Text      string
	Changed   bool // the other side has no such line
	Unsettled bool
	Ran       bool
	Last      bool // the run left the function here
}

func listings(sides []Source, run *report.Counterexample) []listing {
	all := make([]listing, len(sides))
	for i, side := range sides {
		all[i] = listing{Source: side, Lines: excerpt(side)}
		all[i].File = filepath.Base(side.File)
		if run != nil && len(run.Calls) == len(sides) {
			all[i].Call = &run.Calls[i]
			markPath(all[i].Lines, side.File, run.Calls[i].Path)
		}
	}
	if len(all) == 2 && filepath.Ext(sides[0].File) == filepath.Ext(sides[1].File) {
		markChanges(all[0].Lines, all[1].Lines)
	}
	return all
}

func markUnsettled(sides []listing, spans []report.Span) {
	for i, side := range sides {
		for j, l := range side.Lines {
			side.Lines[j].Unsettled = slices.ContainsFunc(spans, func(s report.Span) bool { return s.Old == (i == 0) && s.From <= l.Number && l.Number <= s.To })
		}
	}
}

// literal matches what may hold a brace that opens no block.
var literal = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])+'|` + "`[^`]*`" + `|//.*|/\*.*?\*/`)

const mostLines = 2000

func excerpt(s Source) []line {
	texts := strings.Split(strings.ReplaceAll(strings.TrimPrefix(s.Text, "\ufeff"), "\r\n", "\n"), "\n")
	if s.Text == "" || s.From < 1 || s.From > len(texts) {
		return nil
	}
	from, to := s.From, s.To
	if to < from {
		from, to = enclosingBlock(texts, from, filepath.Ext(s.File) != ".go")
	}
	var lines []line
	margin := texts[from-1][:indentation(texts[from-1])]
	for n := from; n <= min(to, len(texts), from+mostLines); n++ {
		lines = append(lines, line{Number: n, Text: strings.TrimPrefix(texts[n-1], margin)})
	}
	return lines
}

func indentation(text string) int { return len(text) - len(strings.TrimLeft(text, " \t")) }

// enclosingBlock finds the lines of the function at a line. A class file gives
// only the first statement's line, so then the header is the nearest one above that is less indented.
func enclosingBlock(texts []string, at int, isStatement bool) (from, to int) {
	from = at
	for n := at - 1; isStatement && n >= 1; n-- {
		if text := texts[n-1]; strings.TrimSpace(text) != "" && indentation(text) < indentation(texts[at-1]) {
			if strings.Contains(text, "(") { // otherwise it is the class's, and the method fits one line
				from = n
			}
			break
		}
	}
	depth, opened := 0, false
	for to = from; to < len(texts); to++ {
		code := literal.ReplaceAllString(texts[to-1], "")
		depth += strings.Count(code, "{") - strings.Count(code, "}")
		if opened = opened || strings.Contains(code, "{"); opened && depth <= 0 {
			break
		}
	}
	return from, to
}

func markPath(lines []line, file string, path []report.Line) {
	last := -1
	for _, step := range path {
		if len(lines) == 0 || filepath.Base(step.File) != filepath.Base(file) {
			continue
		}
		if i := step.Line - lines[0].Number; i >= 0 && i < len(lines) {
			lines[i].Ran, last = true, i
		}
	}
	if last >= 0 {
		lines[last].Last = true
	}
}

// markChanges marks the lines that the other side lacks.
func markChanges(a, b []line) {
	if len(a) == 0 || len(b) == 0 {
		return
	}
	texts := func(lines []line) (texts []string) {
		for _, l := range lines {
			texts = append(texts, l.Text)
		}
		return texts
	}
	inA, inB := linediff.Changed(texts(a), texts(b))
	for i := range a {
		a[i].Changed = inA[i]
	}
	for i := range b {
		b[i].Changed = inB[i]
	}
}

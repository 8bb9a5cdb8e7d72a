// Package html writes results as one self-contained page: the sources side
// by side, a counterexample's path marked on each, and a proof's synchronization grids.
package html

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
)

// Entry is one question with its answer.
type Entry struct {
	Name   string
	Result report.Result
	Sides  []Source // in the order of a counterexample's calls
}

// Source is the code of one function.
type Source struct {
	Name, File string
	Text       string // all of the file, or empty if it is not at hand
	From, To   int    // lines; without To, the function ends where its braces close
}

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

type page struct {
	Title    string
	Tally    []tally
	Sections []section
}

type tally struct {
	Verdict report.Verdict
	Count   int
}

type section struct {
	Entry
	Headline string
	Open     bool
	Run      *report.Counterexample // or a suspect
	Listings []listing
	Grids    []grid
	// Rest is what the text report says that the page does not show in its own way.
	Rest string
}

// worstFirst is the order in which a reader wants the verdicts.
var worstFirst = []report.Verdict{report.Refuted, report.Unknown, report.Proved}

// Write writes the page. It has no scripts and loads nothing.
func Write(w io.Writer, title string, entries []Entry) error {
	p := page{Title: title}
	for _, verdict := range worstFirst {
		before := len(p.Sections)
		for _, entry := range entries {
			if entry.Result.Verdict == verdict {
				p.Sections = append(p.Sections, newSection(entry))
			}
		}
		if n := len(p.Sections) - before; n > 0 {
			p.Tally = append(p.Tally, tally{verdict, n})
		}
	}
	const mostOpen = 5
	for i := range p.Sections {
		p.Sections[i].Open = len(p.Sections) <= mostOpen || p.Sections[i].Result.Verdict == report.Refuted
	}
	if err := pageTemplate.Execute(w, p); err != nil {
		return fmt.Errorf("writing the HTML report: %w", err)
	}
	return nil
}

func newSection(entry Entry) section {
	result := entry.Result
	s := section{Entry: entry, Run: result.Counterexample}
	s.Headline = strings.TrimPrefix(result.Headline(), result.Verdict.String()+": ")
	if result.Doubt != nil {
		doubt := *result.Doubt
		s.Run, doubt.Suspect, result.Doubt = doubt.Suspect, nil, &doubt
	}
	if result.Proof != nil {
		for _, g := range result.Proof.Grids {
			s.Grids = append(s.Grids, newGrid(g))
		}
	}
	if result.Counterexample == nil {
		text := result.String()
		if len(s.Grids) > 0 {
			text = result.Brief()
		}
		_, s.Rest, _ = strings.Cut(strings.ReplaceAll(text, "\n    ", "\n"), "\n\n")
	}
	s.Listings = listings(entry.Sides, s.Run)
	if result.Doubt != nil {
		markUnsettled(s.Listings, result.Doubt.Unsettled)
	}
	return s
}

// Title is what the section is about.
func (s section) Title() string {
	names := make([]string, len(s.Sides))
	for i, side := range s.Sides {
		names[i] = side.Name
	}
	return cmp.Or(s.Name, strings.Join(slices.Compact(names), ", "))
}

// HasCode reports whether any side's source is shown.
func (s section) HasCode() bool {
	return slices.ContainsFunc(s.Listings, func(l listing) bool { return len(l.Lines) > 0 })
}

// HasUnsettled reports whether any line is marked so.
func (s section) HasUnsettled() bool {
	return s.Result.Doubt != nil && len(s.Result.Doubt.Unsettled) > 0
}

// OtherCalls are a counterexample's calls, if they are not shown under the sides.
func (s section) OtherCalls() []report.Call {
	if s.Run == nil || len(s.Run.Calls) == len(s.Sides) {
		return nil
	}
	return s.Run.Calls
}

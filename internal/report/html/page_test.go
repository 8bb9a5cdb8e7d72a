package html_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/report/html"
)

const goSource = `package p

func before(s string) int {
	if s == "}" {
		return 1
	}
	return 0
}

func after(s string) int {
	if s == "}" {
		return 2
	}
	return 0
}
`

var goSides = []html.Source{
	{Name: "before", File: "/src/p.go", Text: goSource, From: 3},
	{Name: "after", File: "/src/p.go", Text: goSource, From: 10, To: 15},
}

func render(t *testing.T, entries ...html.Entry) string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, html.Write(&page, "title", entries))
	return page.String()
}

// found lists the groups of each match, joined by spaces.
func found(page, pattern string) (all []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(page, -1) {
		all = append(all, strings.Join(strings.Fields(strings.Join(match[1:], " ")), " "))
	}
	return all
}

const rows = `<tr class="([^"]*)"><td>(\d+)`

func refuted(input string) html.Entry {
	return html.Entry{Name: "f", Sides: goSides, Result: report.Result{Verdict: report.Refuted, Counterexample: &report.Counterexample{
		Inputs: []report.Binding{{Name: "s", Value: input}},
		Calls: []report.Call{
			{Outcome: "returns 1", Path: []report.Line{{File: "p.go", Line: 4}, {File: "q.go", Line: 7}, {File: "p.go", Line: 5}}},
			{Outcome: "returns 2", Path: []report.Line{{File: "p.go", Line: 11}, {File: "p.go", Line: 12}, {File: "p.go", Line: 99}}},
		},
	}}}
}

func TestMarksPathsAndChanges(t *testing.T) {
	assert.Equal(t, []string{
		"changed 3", "ran 4", "ran last changed 5", "6", "7", "8",
		"changed 10", "ran 11", "ran last changed 12", "13", "14", "15",
	}, found(render(t, refuted(`"}"`)), rows))
}

func TestUsersTextStaysText(t *testing.T) {
	page := render(t, refuted(`"<script>"`))
	assert.NotContains(t, page, "<script")
	assert.Contains(t, page, "&lt;script&gt;")
}

func TestFindsAJavaMethodFromItsFirstStatement(t *testing.T) {
	source := "class A {\r\n  int f() {\r\n    int x = 1;\r\n    return x;\r\n  }\r\n  int g() { return 1; }\r\n}\r\n"
	page := render(t, html.Entry{Sides: []html.Source{
		{File: "A.java", Text: source, From: 3}, {File: "A.java", Text: source, From: 6}, {File: "B.java", From: 1},
	}})
	assert.Equal(t, []string{"2", "3", "4", "5", "6"}, found(page, rows))
	assert.Contains(t, page, "The source is not at hand.")
}

func TestDrawsUnevenStridesAfterTheCounterexamples(t *testing.T) {
	proved := html.Entry{Result: report.Result{Verdict: report.Proved, Proof: &report.Proof{Grids: []report.Grid{{
		Calls: []report.GridCall{{File: "p.go", Line: 4, Stride: 2}, {File: "p.go", Line: 11, Stride: 1}},
		Post:  []string{"sum == total"},
	}}}}}
	page := render(t, proved, refuted(""))
	assert.Equal(t, []string{"refuted", "proved"}, found(page, `<summary><span class="verdict (\w+)`))
	assert.Equal(t, []string{"0,0", "2,1", "4,2"}, found(page, `class="lemma">.*>(.*)</text>`))
	assert.Equal(t, 6, strings.Count(page, `class="taken"`))
	assert.Contains(t, page, "sum == total")
}

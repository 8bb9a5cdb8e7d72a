package check

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/condition"
)

// fixesBuilds lets the tests share one compilation. Its folder goes with the process.
var fixesBuilds Builds

func askOfFixes(t *testing.T, a, b string, options Options) *report.Result {
	t.Helper()
	options.Dir, options.Builds = "testdata/fixes", &fixesBuilds
	if options.Timeout == 0 {
		options.Timeout = 10 * time.Minute
	}
	result, err := Decide(t.Context(), law.Law{Kind: law.Equivalent, Functions: []string{a, b}}, options)
	require.NoError(t, err)
	return result
}

func TestAFixGetsItsCondition(t *testing.T) {
	for pair, want := range map[[2]string]string{
		{"header", "headerFixed"}: "len(data) < 4",
		{"fee", "feeFixed"}:       "amount == limit",
		{"sum", "sumChecked"}:     "sumChecked returns an error",
		{"count", "countCapped"}:  "countCapped reaches fixes.go:75",
		{"open", "openSafely"}:    "b == nil || b.n < 0",
	} {
		result := askOfFixes(t, pair[0], pair[1], Options{})
		require.Equal(t, report.Refuted, result.Verdict, "%v", result)
		assert.Equal(t, want, result.OnlyWhen)
	}
}

func TestAConditionThatMissesADifferenceIsNotProved(t *testing.T) {
	expression := func(text string) condition.Atom { return condition.Atom{Text: text} }
	reaching := func(line int) condition.Atom {
		return condition.Atom{Kind: condition.Reaches, Side: 1, Line: ir.Pos{Line: line}}
	}
	for _, c := range []struct {
		a, b string
		atom condition.Atom
		want report.Verdict
	}{
		{"header", "headerFixed", expression("len(data) < 4"), report.Proved},
		{"header", "headerFixed", expression("len(data) < 3"), report.Refuted},
		{"header", "headerSlipped", expression("len(data) < 4"), report.Refuted},
		{"open", "openSafely", expression("b.n < 0"), report.Refuted},
		{"header", "headerFixed", condition.Atom{Kind: condition.Panics}, report.Proved},
		{"header", "headerFixed", condition.Atom{Kind: condition.Panics, Side: 1}, report.Refuted},
		{"sum", "sumChecked", condition.Atom{Kind: condition.ReturnsError}, report.Refuted},
		{"header", "headerFixed", reaching(18), report.Proved},
		{"open", "openSafely", reaching(92), report.Refuted},
	} {
		scope, err := names.NewScope("testdata/fixes", nil)
		require.NoError(t, err)
		solver, err := core.SolverPath()
		require.NoError(t, err)
		q := &question{law: law.Law{Kind: law.Equivalent, Functions: []string{c.a, c.b}}, scope: scope, solver: solver}
		require.NoError(t, q.resolve(t.Context()))
		q.options.trail = &trail{limit: time.Hour}
		q.options.trail.functions.Store(&q.functions)
		c.atom.Line.File = q.functions[1].Go.Pos().File
		ctx, stop := startClock(t.Context(), time.Hour)
		rest, _ := (&delimiter{finding: &finding{clause: &clause{question: q}}}).askOutside(ctx, condition.Formula{{c.atom}})
		stop()
		assert.Equal(t, c.want, rest.Verdict, "%+v", c)
	}
}

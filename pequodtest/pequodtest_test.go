package pequodtest_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

// A recorder is a test that only notes its failures.
type recorder struct {
	testing.TB
	failures []string
	deadline time.Time
}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

func (r *recorder) Deadline() (time.Time, bool) { return r.deadline, !r.deadline.IsZero() }

func TestOnlyAProofPasses(t *testing.T) {
	passing := &recorder{TB: t}
	assert.True(t, pequodtest.Equiv(passing, "isEven", "isEvenByBit", pequodtest.Spec{}))
	assert.Empty(t, passing.failures)

	for want, c := range map[string]struct {
		law      pequodtest.Law
		deadline time.Time
	}{
		"n = -1":                 {law: pequodtest.Forall("n int8", "isEvenByOne(n) == isEvenByOne(n+2)")},
		"did you mean isEven?":   {law: pequodtest.Predicate("isEvn")},
		"the zero Law":           {},
		"unknown: could neither": {law: pequodtest.Equivalent("isEven", "isEvenByBit"), deadline: time.Now()},
	} {
		failing := &recorder{TB: t, deadline: c.deadline}
		assert.False(t, pequodtest.Holds(failing, c.law, pequodtest.Spec{Pre: "arg0 < 100 && arg0 > -100"}), want)
		require.Len(t, failing.failures, 1, want)
		assert.Contains(t, failing.failures[0], want)
	}
}

func TestResultHasItsEvidence(t *testing.T) {
	proved := check(pequodtest.Equivalent("isEven", "isEvenByBit"), pequodtest.Spec{})
	assert.True(t, proved.Proof.EndsTogether)
	assert.NotEmpty(t, proved.Assumptions)
	assert.Nil(t, proved.Counterexample)

	refuted := check(pequodtest.Predicate("isEven"), pequodtest.Spec{Pre: "n == 3"})
	assert.Equal(t, &pequodtest.Counterexample{
		Inputs: []pequodtest.Input{{Name: "n", Value: "3"}}, Calls: []pequodtest.Call{{Text: "isEven(n)", Outcome: "returns false"}}, Replayed: true,
	}, refuted.Counterexample)
	assert.Nil(t, refuted.Proof)

	assert.Equal(t, "time ran out", check(pequodtest.Injective("zigzag"), pequodtest.Spec{Timeout: 1}).Reason)
	assert.Equal(t, "unknown", pequodtest.Result{}.String())
}

func TestParallelAssertions(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", t.TempDir())
	done := make(chan pequodtest.Verdict)
	const count = 200
	for i := range count {
		go func() {
			law := pequodtest.Forall("n int", fmt.Sprintf("isEven(n+%d) == isEvenByBit(n)", 2*(i%50)))
			done <- check(law, pequodtest.Spec{}).Verdict
		}()
	}
	for range count {
		assert.Equal(t, pequodtest.Proved, <-done)
	}
}

// What the package exports is promised for good, so it must not mention a type of an internal package.
func TestNoInternalTypeIsExported(t *testing.T) {
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			if selector, ok := node.(*ast.SelectorExpr); ok {
				assert.Contains(t, []string{"context", "testing", "time"}, fmt.Sprint(selector.X), path)
			}
			_, isBody := node.(*ast.BlockStmt)
			return !isBody
		})
	}
}

package check

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/report"
)

func counterexampleOf(t *testing.T, a, b string, options Options) *report.Counterexample {
	t.Helper()
	options.NoCondition = true
	result := askOfFixes(t, a, b, options)
	require.Equal(t, report.Refuted, result.Verdict, "%v", result)
	return result.Counterexample
}

func TestEveryLineToKeepCompilesAndFails(t *testing.T) {
	var lines []string
	for _, pair := range [][2]string{{"fee", "feeFixed"}, {"late", "lateOrDue"}, {"isFull", "never"}, {"isNaN", "isNot"}, {"sign", "noSign"}, {"reject", "rejectKindly"}} {
		c := counterexampleOf(t, pair[0], pair[1], Options{})
		require.NotEmpty(t, c.Keep, "%v: %v", pair, c.Inputs)
		lines = append(lines, c.Keep)
	}
	assert.Empty(t, counterexampleOf(t, "left", "noneLeft", Options{}).Keep, "a test cannot set the fields of a strings.Reader")

	dir, err := filepath.Abs("testdata/fixes")
	require.NoError(t, err)
	test, overlay := filepath.Join(t.TempDir(), "keep_test.go"), filepath.Join(t.TempDir(), "overlay.json")
	require.NoError(t, os.WriteFile(test, fmt.Appendf(nil, `package fixes
import ("errors"; "math"; "math/big"; "testing"; "time"; "github.com/stretchr/testify/assert")
var _, _, _, _ = errors.New, math.NaN, big.NewInt, time.Now
func TestKeep(t *testing.T) { %s }`, strings.Join(lines, "\n")), 0o600))
	replace, err := json.Marshal(map[string]any{"Replace": map[string]string{filepath.Join(dir, "keep_test.go"): test}})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(overlay, replace, 0o600))
	binary := filepath.Join(t.TempDir(), "keep.exe")
	out, err := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary, dir).CombinedOutput()
	require.NoError(t, err, "%s\n%s", out, lines)
	out, _ = exec.CommandContext(t.Context(), binary).CombinedOutput()
	assert.Equal(t, len(lines), strings.Count(string(out), "Not equal"), "%s", out)
}

func TestLibraryValuesAreSpelledAsAPersonWould(t *testing.T) {
	assert.Equal(t, "time.Date(1970, time.January, 2, 0, 0, 0, 0, time.UTC)", counterexampleOf(t, "late", "lateOrDue", Options{}).Inputs[0].Value)
	assert.Equal(t, "big.NewInt(-1)", counterexampleOf(t, "sign", "noSign", Options{}).Inputs[0].Value)
}

func TestCounterexamplesAreShrunkToTheEnd(t *testing.T) {
	assert.Len(t, counterexampleOf(t, "parse", "parseSaturating", Options{}).Inputs[0].Value, len(`""`)+20)
	assert.Equal(t, "make([]int8, 3001)", counterexampleOf(t, "count", "size", Options{Pre: "len(xs) > 3000"}).Inputs[0].Value)
}

func TestWrappingThatBothSidesShareIsNotBlamed(t *testing.T) {
	for _, call := range counterexampleOf(t, "mix", "mixAgain", Options{Pre: "a == 1<<20"}).Calls {
		assert.Empty(t, call.Note)
	}
}

func TestARefutationSaysWhatWouldRemoveIt(t *testing.T) {
	c := counterexampleOf(t, "reject", "rejectKindly", Options{})
	assert.Equal(t, "This difference does not count with Ignore: pequodtest.ErrorText.", c.Advice)
	c = counterexampleOf(t, "reject", "rejectKnowably", Options{Asker: AskedByDiff})
	assert.Equal(t, "This difference does not count with -ignore error-identity.", c.Advice)
	assert.True(t, c.Replayed, c.Evidence)
	assert.Contains(t, c.Difference[0], "it is fixes.errEmpty")
	assert.Empty(t, counterexampleOf(t, "fee", "feeFixed", Options{}).Advice)
}

func TestAssumingAwayEveryRunIsUnknown(t *testing.T) {
	result := askOfFixes(t, "wrap", "wrap", Options{AssumeNoOverflow: true})
	assert.Equal(t, report.Unknown, result.Verdict)
	assert.Contains(t, result.Doubt.Reason, "every run that ends has a signed overflow")
}

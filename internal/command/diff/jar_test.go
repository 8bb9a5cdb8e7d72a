package diff_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/command/diff"
)

// compileVersion takes the old or the new side of each «old|new» in testdata/Library.java.
func compileVersion(t *testing.T, side int) string {
	marked, err := os.ReadFile("testdata/Library.java")
	require.NoError(t, err)
	parts := strings.Split(string(marked), "«")
	for i := 1; i < len(parts); i++ {
		choices, rest, _ := strings.Cut(parts[i], "»")
		parts[i] = strings.Split(choices, "|")[side] + rest
	}
	source, classes := filepath.Join(t.TempDir(), "Library.java"), t.TempDir()
	require.NoError(t, os.WriteFile(source, []byte(strings.Join(parts, "")), 0o600))
	require.NoError(t, jvm.Compile(t.Context(), []string{source}, nil, classes))
	return classes
}

func TestTwoVersionsOfJavaClasses(t *testing.T) {
	change, err := diff.OfJava(t.Context(), compileVersion(t, 0), compileVersion(t, 1), diff.Java{})
	require.NoError(t, err)
	defer change.Close()
	outcome, err := change.Decide(t.Context(), diff.Options{Options: check.Options{Timeout: 2 * time.Minute, NoCondition: true}})
	require.NoError(t, err)
	got := verdicts{}
	for _, row := range outcome.Rows {
		got[row.Function] = row.Verdict
	}
	assert.Equal(t, verdicts{
		"Label.toString()":     diff.Refuted,
		"Label.show()":         diff.Unknown,
		"Tidied.toString()":    diff.Proved,
		"Tidied.show()":        diff.Proved,
		"Lamp.isLit()":         diff.Unknown,
		"Colour":               diff.Unknown,
		"Colour.values()":      diff.Unknown,
		"Widened.isPositive()": diff.Unknown,
		"Renamed.get()":        diff.Unknown,
		"Retyped.length()":     diff.Unknown,
		"Thawed.get()":         diff.Refuted,
		"Squares.get(int)":     diff.Refuted,
		"Squares.square(int)":  diff.Refuted,
		"Squares.ones()":       diff.Added,
		"Limits.<clinit>()":    diff.Unknown,
	}, got)
	text := outcome.Text(false)
	for _, reason := range []string{
		"alike if Label.toString() is", "the constants of Colour changed", "the type of Widened.count changed", "only one version has the field Renamed.count",
	} {
		assert.Contains(t, strings.Join(strings.Fields(text), " "), reason)
	}
}

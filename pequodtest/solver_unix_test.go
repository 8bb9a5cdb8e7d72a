//go:build unix

package pequodtest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestAFaultySolverGivesUnknown(t *testing.T) {
	law := pequodtest.Forall("a, b, c int", "a >= b || b >= c || a < c")
	require.Equal(t, pequodtest.Proved, check(law, pequodtest.Spec{}).Verdict)
	z3, err := exec.LookPath("z3")
	require.NoError(t, err)

	// The first two lines that a solver reads ask for its version, and for an end mark.
	afterGreeting := `read -r line; read -r line; [ "$line" = '(echo "pequod-end-of-reply")' ] && echo '(:version "1") pequod-end-of-reply'; `
	for name, script := range map[string]string{
		"dies at once":         "exit 3",
		"hangs at once":        "sleep 60",
		"babbles at once":      "yes unsat",
		"dies later":           afterGreeting + "exit 3",
		"hangs later":          afterGreeting + "sleep 60",
		"babbles later":        afterGreeting + "yes unsat",
		"reports errors":       `"` + z3 + `" "$@" | while read -r line; do [ "$line" != unsat ] || echo '(error "x")'; echo "$line"; done`,
		"runs short of memory": afterGreeting + `echo '(error "out of memory")'; exit 101`,
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "fake z3")
			require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700))
			t.Setenv("PEQUOD_Z3", path)
			result, err := pequodtest.Check(t.Context(), law, pequodtest.Spec{Timeout: time.Second})
			require.NoError(t, err)
			assert.Equal(t, pequodtest.Unknown, result.Verdict, result)
			assert.Regexp(t, "the solver failed|time ran out", result.String())
		})
	}
}

// Package expect asserts verdicts on the package under test.
package expect

import (
	"strings"
	"testing"

	"github.com/pequod-go/pequod/pequodtest"
)

func Proved(t *testing.T, a, b string) {
	t.Helper()
	pequodtest.Equiv(t, a, b, pequodtest.Spec{})
}

// Replayed wants a counterexample that the compiled code confirms.
func Replayed(t *testing.T, a, b string) {
	t.Helper()
	if report := Refuted(t, a, b); !strings.Contains(report, "Confirmed by running the compiled code") {
		t.Errorf("not replayed:\n%s", report)
	}
}

func Refuted(t *testing.T, a, b string) string {
	t.Helper()
	result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent(a, b), pequodtest.Spec{})
	if err != nil || result.Verdict != pequodtest.Refuted {
		t.Fatalf("not refuted: %v\n%v", err, result)
	}
	return result.String()
}

package refactor

import (
	"testing"

	"github.com/pequod-go/pequod/pequodtest"
)

// With the old version in git, "countAbove@HEAD~1" would need no pin.
func TestRewriteChangesNothing(t *testing.T) {
	pequodtest.Equiv(t, "countAbove@before", "countAbove", pequodtest.Spec{})
}

// A Post says how two functions may differ.
func TestShiftRoundsDown(t *testing.T) {
	pequodtest.Equiv(t, "half", "halfByShift", pequodtest.Spec{Post: "ret0 == ret1 || n < 0 && ret0 == ret1+1"})
}

package comparator

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

var notNull = pequodtest.Spec{Pre: "a != nil && b != nil"}

func TestNaNBreaksTheContract(t *testing.T) {
	result, err := pequodtest.Check(t.Context(), pequodtest.Comparator("Reading.byWarmth"), notNull)
	require.NoError(t, err)
	assert.Equal(t, pequodtest.Refuted, result.Verdict)
	assert.Contains(t, result.String(), "consistency of ties")
	t.Log(result)
}

// A Pre can read the fields of a JVM object, and call Go.
func TestNothingElseDoes(t *testing.T) {
	pequodtest.Holds(t, pequodtest.Comparator("Reading.byWarmth"), pequodtest.Spec{Pre: "!math.IsNaN(a.celsius) && !math.IsNaN(b.celsius)"})
}

func TestMendedComparatorKeepsIt(t *testing.T) {
	pequodtest.Holds(t, pequodtest.Comparator("Reading.byWarmthMended"), notNull)
}

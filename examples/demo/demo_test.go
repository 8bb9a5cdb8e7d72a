package demo

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestProofFromJava(t *testing.T) {
	pequodtest.Equiv(t, "Tri.tri0", "Tri.tri1", pequodtest.Spec{})
}

func TestProofFromGo(t *testing.T) {
	pequodtest.Equiv(t, "tri0", "tri1", pequodtest.Spec{})
}

// Equiv would fail this test with the report. Check hands it over instead.
func TestCounterexample(t *testing.T) {
	result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent("mid", "midFast"), pequodtest.Spec{Pre: "0 <= lo && lo <= hi"})
	require.NoError(t, err)
	assert.Equal(t, pequodtest.Refuted, result.Verdict)
	t.Log(result)
}

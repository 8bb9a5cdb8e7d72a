package port

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestPortMatchesTheJava(t *testing.T) {
	// Java throws on a null array, where Go ranges over nothing.
	pequodtest.Equiv(t, "Frames.checksum", "checksum", pequodtest.Spec{Pre: "data != nil"})
	// A Go panic agrees with any exception, so bad indices need no Pre.
	pequodtest.Equiv(t, "Frames.field", "field", pequodtest.Spec{})
	pequodtest.Equiv(t, "Frames.flag", "flag", pequodtest.Spec{})
}

func TestPortThatKeepsTheSignOfAByteDiffers(t *testing.T) {
	result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent("Frames.checksum", "checksumSigned"), pequodtest.Spec{Pre: "data != nil"})
	require.NoError(t, err)
	assert.Equal(t, pequodtest.Refuted, result.Verdict)
	t.Log(result)
}

func TestLiteralPortOfAShiftDiffers(t *testing.T) {
	result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent("Frames.flag", "flagLiterally"), pequodtest.Spec{Pre: "bit >= 0"})
	require.NoError(t, err)
	require.Equal(t, pequodtest.Refuted, result.Verdict)
	assert.Equal(t, []pequodtest.Input{{Name: "bit", Value: "64"}}, result.Counterexample.Inputs)
	t.Log(result)
}

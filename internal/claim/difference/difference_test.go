package difference

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryKindReadsBackFromItsName(t *testing.T) {
	var read Kinds
	require.NoError(t, read.Set(All.String()))
	assert.Equal(t, All, read)
	assert.Len(t, All.Assumptions(), len(descriptions))
}

func TestAMisspeltKindListsTheChoices(t *testing.T) {
	var read Kinds
	assert.ErrorContains(t, read.Set("logging, error-txt"), `"error-txt" is no kind of difference: choose from error-identity,sharing`)
}

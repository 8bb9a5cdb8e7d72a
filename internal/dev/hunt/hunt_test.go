package hunt

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

func TestNoWrongVerdictOnRandomPairs(t *testing.T) {
	pairs := Seeds(1, 40)
	rows, err := Ask(t.Context(), pairs, Options{Timeout: 3 * time.Second})
	require.NoError(t, err)
	t.Log(rows.Summary())
	for _, row := range rows {
		i := slices.IndexFunc(pairs, func(p Pair) bool { return p.Name() == row.Case.Name })
		assert.Contains(t, []string{suite.Right, suite.Unknown}, row.Mark(), "%s\n%s", row.Detail(), pairs[i])
	}
	assert.Greater(t, len(rows.Marked(suite.Right)), len(rows)/3, "too few are decided for the test to mean much")
}

func TestTheProverAloneAcceptsNoPairThatDiffers(t *testing.T) {
	rows, err := Ask(t.Context(), Seeds(101, 60), Options{Timeout: time.Second, Prover: true})
	require.NoError(t, err)
	require.Greater(t, len(rows), 10)
	for _, row := range rows {
		assert.Equal(t, suite.Unknown, row.Mark(), row.Detail())
	}
}

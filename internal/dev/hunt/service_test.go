package hunt

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

func services(first uint64, seeds int) []Pair {
	return slices.DeleteFunc(Seeds(first, seeds), func(p Pair) bool { return p.shape != serviceShape })
}

func TestTheOracleSeesNoDifferenceBetweenSpellingsThatAreAlike(t *testing.T) {
	pairs := services(1, 1000)
	s, err := Label(t.Context(), t.TempDir(), pairs)
	require.NoError(t, err)
	wanted := map[string]int{}
	for _, c := range s.Cases {
		pair := pairs[slices.IndexFunc(pairs, func(p Pair) bool { return p.Name() == c.Name })]
		assert.Equal(t, pair.alikeByConstruction, c.Want == suite.Proved, "%s", pair)
		wanted[c.Want]++
	}
	assert.Greater(t, min(wanted[suite.Proved], wanted[suite.Refuted]), len(pairs)/8)
}

func TestTheProverAloneAcceptsNoServiceThatDiffers(t *testing.T) {
	rows, err := Ask(t.Context(), services(1, 240), Options{Timeout: time.Second, Prover: true})
	require.NoError(t, err)
	require.Greater(t, len(rows), 5)
	for _, row := range rows {
		assert.Equal(t, suite.Unknown, row.Mark(), row.Detail())
	}
}

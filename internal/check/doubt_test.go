package check

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// doubtAbout words an answer of the test's own, since which questions the core gives up on changes as it improves.
func doubtAbout(t *testing.T, pre string, answer core.Answer) *report.Doubt {
	t.Helper()
	scope, err := names.NewScope("testdata/fixture", nil)
	require.NoError(t, err)
	l := law.Law{Kind: law.Equivalent, Functions: []string{"mid", "midFast"}}
	q := &question{law: l, options: Options{Pre: pre, trail: &trail{limit: time.Hour}}, scope: scope, limit: time.Hour}
	require.NoError(t, q.resolve(t.Context()))
	clauses, err := q.clauses(t.Context())
	require.NoError(t, err)
	c := clauses[0]
	c.trial, err = trial.New(c.harness, false)
	require.NoError(t, err)
	return c.doubtOf(t.Context(), answer)
}

func TestOnlyOverflowBlocksTheProof(t *testing.T) {
	doubt := doubtAbout(t, "0 <= lo && lo <= hi", core.Answer{Reason: "no invariant"})
	assert.Equal(t, "only overflow stands in the way of a proof:\nfixture.go:17: lo + hi overflows int32", doubt.Reason)
	assert.Contains(t, doubt.Try[0], "AssumeNoOverflow")
}

func TestADoubtSaysWhereWhatWasCoveredAndWhatToTry(t *testing.T) {
	file, err := filepath.Abs("testdata/fixture/fixture.go")
	require.NoError(t, err)
	stuck := []ir.Pos{{File: file, Line: 13}, {File: file, Line: 40}, {File: "(model) strings.go", Line: 9}}
	doubt := doubtAbout(t, "", core.Answer{Reason: "time ran out", Stuck: stuck, Tested: 500, Explored: 8})
	assert.Equal(t, "time ran out\nThe loops and recursion to be reasoned about are in fixture.go:13.", doubt.Reason)
	require.Len(t, doubt.Covered, 2)
	assert.Contains(t, doubt.Covered[0], "500")
	assert.Contains(t, doubt.Covered[1], "8 rounds")
	assert.Contains(t, doubt.Try[len(doubt.Try)-1], "PEQUOD_TIMEOUT")
}

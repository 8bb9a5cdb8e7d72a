package mutants

import (
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoKilledMutantIsGreen(t *testing.T) {
	pequod, err := Build(t.Context(), t.TempDir())
	require.NoError(t, err)
	hunt := Hunt{Pequod: pequod, Packages: []string{"encoding/hex"}, Killed: 4, Seed: 1, Timeout: time.Second}
	killed := 0
	require.NoError(t, hunt.Run(t.Context(), func(r Result) {
		killed++
		assert.Contains(t, []Outcome{Refuted, Unknown}, r.Outcome, "%s\n%s", r, r.Report)
	}))
	assert.Equal(t, hunt.Killed, killed)
}

func TestTheHuntCatchesACommandThatPassesEverything(t *testing.T) {
	yes, err := exec.LookPath("true")
	require.NoError(t, err)
	var outcomes []Outcome
	hunt := Hunt{Pequod: yes, Packages: []string{"encoding/hex"}, Killed: 1, Seed: 1}
	require.NoError(t, hunt.Run(t.Context(), func(r Result) { outcomes = append(outcomes, r.Outcome) }))
	assert.Equal(t, []Outcome{Green}, outcomes)
}

func TestADisguiseExtractsTheMutatedFunction(t *testing.T) {
	const source = "package p\nfunc A() {}\nfunc (t *T) B(x int, ys ...int) int { return x }\nfunc C() {}\n"
	got := string(disguise([]byte(source), 3))
	assert.Contains(t, got, "func (t *T) extractedB(x int, ys ...int) int { return x }")
	assert.Contains(t, got, "func (t *T) B(x int, ys ...int) int { return t.extractedB(x, ys...) }")
}

package suite

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestSuites asks what is recorded as quickly decided; make suites asks the rest.
func TestSuites(t *testing.T) {
	if testing.Short() {
		t.Skip("the suites take minutes")
	}
	suites, err := Find(t.Context())
	require.NoError(t, err)
	for _, s := range suites {
		t.Run(s.Name(), func(t *testing.T) {
			for _, c := range s.Cases {
				require.NotZero(t, c.Expected, "%s is not recorded: run go run ./internal/dev/suite/runsuite -record %s", c.Name, s.Name())
			}
			quick := s.Quick()
			if len(quick.Cases) == 0 {
				return
			}
			rows, err := Run(t.Context(), quick, Options{Timeout: 30 * time.Second, Env: []string{Unaudited}})
			require.NoError(t, err)
			t.Log(rows.Summary())
			for _, row := range rows.Failures() {
				t.Error(row.Detail())
			}
		})
	}
}

func TestARecordMakesALostVerdictAFailure(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, WriteFiles(dir, map[string]string{"cases.json": `[
 {"name": "quick", "law": ["Commutative", "f"], "want": "proved"},
 {"name": "slow one", "law": ["Commutative", "f"], "want": "refuted"},
 {"name": "marginal", "law": ["Commutative", "f"], "want": "proved"},
 {"name": "undecided", "law": ["Commutative", "f"], "want": "proved"}]`}))
	s, err := Load(dir)
	require.NoError(t, err)
	rows := Rows{
		{Case: s.Cases[0], Verdict: Proved}, {Case: s.Cases[1], Verdict: Refuted, Time: time.Second},
		{Case: s.Cases[2], Verdict: Proved, Time: 20 * time.Second}, {Case: s.Cases[3], Verdict: Unknown},
	}
	require.NoError(t, Record(dir, rows, time.Minute))
	require.NoError(t, Record(dir, rows[:1], time.Minute), "the others keep their records")
	require.Error(t, Record(dir, Rows{{Case: s.Cases[0], Verdict: Refuted}}, time.Minute))

	s, err = Load(dir)
	require.NoError(t, err)
	assert.Len(t, s.Quick().Cases, 1)
	var lost []bool
	for _, c := range s.Cases {
		lost = append(lost, len(Rows{{Case: c, Verdict: Unknown}}.Failures()) == 1)
	}
	assert.Equal(t, []bool{true, true, false, false}, lost)
}

func TestRunMarksEveryKindOfAnswer(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, WriteFiles(dir, map[string]string{
		"go/code.go": `package cases

import "os"

func init() {
	if os.Getenv("SUITE_FIRST") == "0" {
		panic("the first case kills the process")
	}
}

func double(x int) int { return 2 * x }
func add(x int) int    { return x + x }
`,
		"cases.json": `[
 {"name": "dies", "law": ["Equivalent", "double", "add"], "want": "proved"},
 {"name": "right", "law": ["Equivalent", "double", "add"], "want": "proved"},
 {"name": "mislabelled", "law": ["Equivalent", "double", "add"], "want": "refuted"},
 {"name": "misspelt", "law": ["Equivalent", "double", "ad"], "want": "proved"}]`,
	}))
	s, err := Load(dir)
	require.NoError(t, err)
	rows, err := Run(t.Context(), s, Options{Timeout: time.Minute})
	require.NoError(t, err)
	var marks []string
	for _, row := range rows {
		marks = append(marks, row.Mark())
	}
	assert.Equal(t, []string{Error, Right, Wrong, Error}, marks)
	assert.Contains(t, rows[0].Report, "the first case kills the process")
}

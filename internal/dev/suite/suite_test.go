package suite

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A floor is the least number of right answers among some kinds of a suite's cases, or among all.
type floor struct {
	right int
	kinds []string
}

// The suites that every test run asks; make suites asks them all.
var tested = map[string]struct {
	limit  time.Duration
	floors []floor
}{
	"paper":    {30 * time.Second, []floor{{30, []string{"table"}}, {21, []string{"exact"}}, {5, []string{"example", "beyond"}}}},
	"integers": {30 * time.Second, []floor{{right: 47}}},
	"everyday": {30 * time.Second, []floor{{right: 54}}},
	"jvm":      {30 * time.Second, []floor{{right: 45}}},
	"reports":  {30 * time.Second, []floor{{right: 8}}},
	"passes":   {30 * time.Second, []floor{{right: 30}}},
	// Many of these are meant to stay undecided, and would take all the time that they are given.
	"nearmiss": {2 * time.Second, []floor{{right: 60}}},
	"corners":  {2 * time.Second, []floor{{right: 65}}},
}

func TestSuites(t *testing.T) {
	if testing.Short() {
		t.Skip("the suites take minutes")
	}
	suites, err := Find(t.Context(), slices.Sorted(maps.Keys(tested))...)
	require.NoError(t, err)
	for _, s := range suites {
		t.Run(s.Name(), func(t *testing.T) {
			rows, err := Run(t.Context(), s, Options{Timeout: tested[s.Name()].limit})
			require.NoError(t, err)
			t.Log(rows.Summary())
			for _, row := range rows.Marked(Wrong, Error) {
				t.Error(row.Detail())
			}
			for _, f := range tested[s.Name()].floors {
				counted := rows
				if f.kinds != nil {
					counted = rows.OfKind(f.kinds...)
				}
				assert.GreaterOrEqual(t, len(counted.Marked(Right)), f.right, "undecided: %v", counted.Marked(Unknown))
			}
		})
	}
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

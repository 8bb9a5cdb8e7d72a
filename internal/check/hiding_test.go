package check_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// Each of the shared functions reaches bulk, so is hidden, and has one effect that hiding it must not lose.
const sharingSource = `package m

type T struct{ seen, unseen int }

func double(x int) int        { return x + x }
func pure(x int) int          { return bulk(x) }
func twin(x int) int          { return bulk(x) }
func nearTwin(x int) int      { return bulk(x) + 1 }
func bumpSeen(t *T)           { t.seen += bulk(1) | 1 }
func bumpUnseen(t *T)         { t.unseen += bulk(1) | 1 }
func getUnseen(t *T) int      { return t.unseen + bulk(1) }
func set(p *int)              { *p = bulk(1) | 1 }
func fresh() *T               { return &T{unseen: bulk(1)} }
func spin(x int)              { for x == bulk(1) {} }
func apply(f func(), x int)   { f(); bulk(x) }

func edited(t *T, x int) int  { bumpUnseen(t); return pure(x*2) + getUnseen(t) + t.seen }
func edited2(t *T, x int) int { bumpUnseen(t); return twin(double(x)) + getUnseen(t) + t.seen }

func argument(x int) int  { return pure(x) }
func argument2(x int) int { return pure(x + 1) }
func callee(x int) int    { return pure(x) }
func callee2(x int) int   { return nearTwin(x) }
func read(t *T) int       { x := t.seen; bumpSeen(t); return x }
func read2(t *T) int      { bumpSeen(t); return t.seen }
func unseen(t *T)         { bumpUnseen(t) }
func unseen2(t *T)        { bumpUnseen(t); bumpUnseen(t) }
func order(t *T) int      { x := getUnseen(t); bumpUnseen(t); return x }
func order2(t *T) int     { bumpUnseen(t); return getUnseen(t) }
func wild(t *T) int       { x := t.seen; set(&t.seen); return x }
func wild2(t *T) int      { set(&t.seen); return t.seen }
func alloc() bool         { p := fresh(); return p == p }
func alloc2() bool        { return fresh() == fresh() }
func ends(x int) int      { pure(x); return 0 }
func ends2(x int) int     { pure(x); spin(bulk(1)); return 0 }
func cell(x int) int      { n := 0; m := n; apply(func() { n++ }, x); return m }
func cell2(x int) int     { n := 0; apply(func() { n++ }, x); return n }
`

func TestHidingSharedCodeLosesNoDifference(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	var bulk strings.Builder
	for i := range 700 {
		fmt.Fprintf(&bulk, "\tif x == %d {\n\t\treturn %d\n\t}\n", i, 2*i+3)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": sharingSource + "func bulk(x int) int {\n" + bulk.String() + "\treturn x\n}\n"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	scope, err := names.NewScope(dir, nil)
	require.NoError(t, err)
	ask := func(name string) *report.Result {
		a, errA := scope.Resolve(t.Context(), name)
		b, errB := scope.Resolve(t.Context(), name+"2")
		require.NoError(t, errors.Join(errA, errB))
		// Exact spares the search for a counterexample, and its replay.
		result, err := check.Pair(t.Context(), a, b, check.Options{Dir: dir, Timeout: 3 * time.Second, Exact: true, SameMapOrder: true})
		require.NoError(t, err)
		return result
	}

	assert.Contains(t, ask("edited").String(), "the code that both sides share")
	for _, name := range []string{"argument", "callee", "read", "unseen", "order", "wild", "alloc", "cell"} {
		assert.NotEqual(t, report.Proved, ask(name).Verdict, name)
	}
	if proof := ask("ends").Proof; proof != nil {
		assert.Equal(t, report.NotTogether, proof.Termination)
	}
}

package decide_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/decide"
	"github.com/pequod-go/pequod/internal/law"
	"github.com/pequod-go/pequod/internal/report"
)

// Each of the shared functions reaches bulk, so is hidden, and has one effect that hiding it must not lose.
const sharingSource = `package m

type T struct{ seen, unseen int }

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
func edited2(t *T, x int) int { bumpUnseen(t); return twin(x+x) + getUnseen(t) + t.seen }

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
	for i := range 600 {
		fmt.Fprintf(&bulk, "\tx = x>>3 ^ x*%d\n", 2*i+3)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": sharingSource + "func bulk(x int) int {\n" + bulk.String() + "\treturn x\n}\n"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	ask := func(name string) *report.Result {
		options := decide.Options{Dir: dir, Timeout: 2 * time.Minute}
		result, err := decide.Decide(t.Context(), law.Law{Kind: law.Equivalent, Functions: []string{name, name + "2"}}, options)
		require.NoError(t, err)
		return result
	}

	result := ask("edited")
	require.Equal(t, report.Proved, result.Verdict, result.String())
	assert.Contains(t, result.String(), "the code that both sides share")
	for _, name := range []string{"argument", "callee", "read", "unseen", "order", "wild", "alloc", "ends", "cell"} {
		result := ask(name)
		assert.Equal(t, report.Refuted, result.Verdict, result.String())
	}
}

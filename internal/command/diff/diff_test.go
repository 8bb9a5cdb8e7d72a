package diff_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

type (
	files    = map[string]string
	verdicts = map[string]diff.Verdict
)

func TestMain(m *testing.M) {
	os.Setenv("PEQUOD_CACHE", "off")
	os.Exit(m.Run())
}

func committed(t *testing.T, sources files) *gittest.Repo {
	sources["go.mod"] = "module m\n\ngo 1.26\n"
	return gittest.New(t, sources)
}

func decide(t *testing.T, repo *gittest.Repo, shard diff.Shard, patterns ...string) (*diff.Outcome, error) {
	change, err := diff.OfRevision(t.Context(), repo.Dir, "HEAD", patterns)
	if err != nil {
		return nil, err
	}
	defer change.Close()
	return change.Decide(t.Context(), diff.Options{Options: check.Options{Dir: repo.Dir, Timeout: 2 * time.Minute}, Shard: shard})
}

func verdictsOf(t *testing.T, repo *gittest.Repo, shard diff.Shard, patterns ...string) (verdicts, string) {
	outcome, err := decide(t, repo, shard, patterns...)
	require.NoError(t, err)
	got := verdicts{}
	for _, row := range outcome.Rows {
		got[strings.TrimPrefix(row.Function, "m.")] = row.Verdict
	}
	return got, outcome.Text(false)
}

func TestChanges(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		edits  []string // old, new, old, new...
		want   verdicts
		says   string
	}{
		"comments and layout": {
			source: "func F(x int) int { return x }",
			edits:  []string{"{ return x }", "{\n// Why.\nreturn x\n}"},
			want:   verdicts{},
		},
		"a constant": {
			source: "const a, b = 1, 2\nconst c = a + 1\nfunc A() int { return c }\nfunc B() int { return b }\nfunc C() int { return 0 }",
			edits:  []string{"= 1, 2", "= 3, 2"},
			want:   verdicts{"A": diff.Refuted, "B": diff.Proved},
		},
		"a table": {
			source: "var table = [2]int{1, 2}\nfunc First() int { return table[0] }\nfunc Any(i int) int { return table[i&1] }",
			edits:  []string{"{1, 2}", "{1, 3}"},
			want:   verdicts{"First": diff.Proved, "Any": diff.Refuted},
		},
		"a type that a caller never names": {
			source: "type n uint8\nfunc get(x int) n { return n(x & 255) }\nfunc F(x int) int { return int(get(x) + 1) }",
			edits:  []string{"n uint8", "n uint16"},
			want:   verdicts{"get": diff.Added, "F": diff.Refuted},
			says:   "its signature changed",
		},
		"an initial value": {
			source: "var Limit = 3\nfunc F() int { return Limit }",
			edits:  []string{"= 3", "= 4"},
			want:   verdicts{"Limit": diff.Unknown, "F": diff.Proved},
		},
		"helpers extracted, inlined and renamed": {
			source: "func inc(x int) int { return x + 1 }\nfunc neg(x int) int { return -x }\nfunc F(x int) int { return inc(x) * 3 }\nfunc G(x int) int { return neg(x) }",
			edits:  []string{"func inc(", "func next(", "func neg(x int) int { return -x }", "func triple(x int) int { return x * 3 }", "return inc(x) * 3", "return triple(next(x))", "return neg(x)", "return -x"},
			want:   verdicts{"inc": diff.Removed, "neg": diff.Removed, "next": diff.Added, "triple": diff.Added, "F": diff.Proved, "G": diff.Proved},
		},
		"the callers of a proved function cost nothing": {
			source: "func double(x int) int { return x * 2 }\nfunc F(x int) int { return double(x) }",
			edits:  []string{"x * 2", "x + x"},
			want:   verdicts{"double": diff.Proved},
		},
		"a proved callee stands in": {
			source: "func sum(n int) (s int) { for i := 0; i < n; i++ { s += i }; return s }\nfunc F(n int) int { return sum(n) * 2 }\nfunc G(n int) int { return sum(n) + 1 }",
			edits:  []string{"s += i", "s = s + 2*i - i", "sum(n) * 2", "sum(n) + sum(n)", "sum(n) + 1", "sum(n+1) + 1"},
			want:   verdicts{"sum": diff.Proved, "F": diff.Proved, "G": diff.Refuted},
		},
		"a helper differs where no caller goes": {
			source: "func half(x int) int { return x / 2 }\nfunc mid(x int) int { return half(x) }\nfunc F(x uint8) int { return mid(int(x)) }",
			edits:  []string{"x / 2", "x >> 1"},
			want:   verdicts{"half": diff.Refuted, "mid": diff.Refuted, "F": diff.Proved},
			says:   "its callers still behave alike: m.F.",
		},
		"a method differs for its caller": {
			source: "type T int\nfunc (t T) half() T { return t / 2 }\nfunc F(t T) T { return t.half() }",
			edits:  []string{"t / 2", "t >> 1"},
			want:   verdicts{"T.half": diff.Refuted, "F": diff.Refuted},
			says:   "these differ too: m.F",
		},
		"a callee that is only alike does not stand in": {
			source: "func fresh() []int { return make([]int, 0, 4) }\nfunc F() int { return cap(fresh()) }\nfunc G() int { return len(fresh()) }",
			edits:  []string{"0, 4", "0, 8"},
			want:   verdicts{"fresh": diff.Proved, "F": diff.Refuted},
		},
		"functions that call each other": {
			source: "func Even(n uint) bool { return n == 0 || Odd(n-1) }\nfunc Odd(n uint) bool { return n != 0 && Even(n-1) }",
			edits:  []string{"n == 0", "n < 1", "n != 0", "n > 0"},
			want:   verdicts{"Even": diff.Proved, "Odd": diff.Proved},
		},
		"a method that only a library calls": {
			source: "import \"fmt\"\ntype T int\nfunc F(x T) string { return fmt.Sprint(x) }\nfunc G(x T) T { return -x }\n//",
			edits:  []string{"//", `func (T) String() string { return "t" }`},
			want:   verdicts{"T.String": diff.Added, "F": diff.Refuted},
		},
		"a method that only satisfies an interface": {
			source: "type T int\ntype I interface{ m() }\nfunc F(x T) bool { _, ok := any(x).(I); return ok }\n//",
			edits:  []string{"//", "func (T) m() {}"},
			want:   verdicts{"T.m": diff.Added, "F": diff.Refuted},
		},
		"a generic helper at its caller's type": {
			source: "func same[T any](x T) T { return x }\nfunc F(x int8) int8 { return same(x) }",
			edits:  []string{"{ return x }", "{ if _, ok := any(x).(int8); ok { return *new(T) }; return x }"},
			want:   verdicts{"same": diff.Proved, "F": diff.Refuted},
		},
		"initialisers that write elsewhere": {
			source: "var Log []int\nfunc add(n int) int { Log = append(Log, n); return n }\nvar a = add(1)\n//",
			edits:  []string{"add(1)", "add(2)", "//", "var b = add(3)\nvar c = 4"},
			want:   verdicts{"a": diff.Unknown, "b": diff.Unknown},
		},
		"reordered fields in a map's values": {
			source: "type P struct{ X, Y int }\nvar M map[int]P\nfunc Same() int { return M[0].X }\nfunc Set() { M[0] = P{1, 2} }",
			edits:  []string{"X, Y int", "Y, X int"},
			want:   verdicts{"Same": diff.Proved, "Set": diff.Refuted},
		},
		"an Error method that hides a promoted one": {
			source: "type base struct{}\nfunc (base) Error() string { return \"a\" }\ntype E struct{ base }\nfunc F() error { return E{} }\n//",
			edits:  []string{"//", `func (E) Error() string { return "b" }`},
			want:   verdicts{"E.Error": diff.Added, "F": diff.Unknown},
		},
		"a public signature": {
			source: "func F(x int) int { return x }",
			edits:  []string{"x int", "x, y int"},
			want:   verdicts{"F": diff.Unknown},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source := "package m\n" + c.source + "\n"
			repo := committed(t, files{"m.go": source})
			repo.Write(files{"m.go": strings.NewReplacer(c.edits...).Replace(source)})
			got, text := verdictsOf(t, repo, diff.Shard{}, "./...")
			assert.Equal(t, c.want, got, text)
			assert.Contains(t, text, c.says)
		})
	}
}

func TestWhatCannotBeMatchedAcrossVersionsIsUnknown(t *testing.T) {
	t.Parallel()
	const source = `package m
import "fmt"
type P struct{ X, Y int }
var Hook func(P)
var ByKey map[P]int
func Unkeyed() { Hook(P{1, 2}) }
func Keyed() { Hook(P{X: 1}) }
func Key() int { return ByKey[P{X: 1}] }
func Show(p *P) { fmt.Println(p) }
var count int
func Next() int { count++; return count }
var State struct{ ready bool }
func Ready() bool { return State.ready }
`
	repo := committed(t, files{"m.go": source})
	repo.Write(files{"m.go": strings.NewReplacer("X, Y int", "Y, X int", "count", "total", "ready", "done").Replace(source)})
	change, err := diff.OfRevision(t.Context(), repo.Dir, "HEAD", []string{"./..."})
	require.NoError(t, err)
	defer change.Close()
	outcome, err := change.Decide(t.Context(), diff.Options{Options: check.Options{Timeout: 400 * time.Millisecond}}) // the search would use any time up
	require.NoError(t, err)
	require.Len(t, outcome.Rows, 6)
	for _, row := range outcome.Rows {
		assert.Equal(t, diff.Unknown, row.Verdict, outcome.Text(false))
	}
}

func TestPackagesComeGoAndLieOutsideThePatterns(t *testing.T) {
	repo := committed(t, files{
		"m.go":         "package m\nimport \"m/lib\"\nfunc F(x int) int { return lib.Same(x) }\nfunc G() int { return 0 }\n",
		"lib/lib.go":   "package lib\nfunc Same(x int) int { return x * 2 }\nfunc Other() int { return 1 }\n",
		"gone/gone.go": "package gone\nfunc F() {}\n",
	})
	require.NoError(t, os.RemoveAll(repo.Path("gone")))
	repo.Write(files{"lib/lib.go": "package lib\nfunc Same(x int) int { return x + x }\nfunc Other() int { return 1 }\n", "come/come.go": "package come\nfunc F() {}\n"})

	got, _ := verdictsOf(t, repo, diff.Shard{}, "./...")
	assert.Equal(t, verdicts{"m/lib.Same": diff.Proved, "m/gone.F": diff.Removed, "m/come.F": diff.Added}, got)
	got, _ = verdictsOf(t, repo, diff.Shard{}, ".", "./come")
	assert.Equal(t, verdicts{"F": diff.Proved, "m/come.F": diff.Added}, got)
	got, _ = verdictsOf(t, repo, diff.Shard{}, "./come")
	assert.Equal(t, verdicts{"m/come.F": diff.Added}, got)
}

func TestShardsReportEachFunctionOnce(t *testing.T) {
	source := "package m\n"
	want := verdicts{}
	for i := range 7 {
		source += fmt.Sprintf("func F%d(x int) int { return x * 2 }\n", i)
		want[fmt.Sprint("F", i)] = diff.Proved
	}
	repo := committed(t, files{"m.go": source})
	repo.Write(files{"m.go": strings.ReplaceAll(source, "x * 2", "x + x")})

	all := verdicts{}
	for i, count := range []int{3, 2, 2} {
		var shard diff.Shard
		require.NoError(t, shard.Set(fmt.Sprintf("%d/3", i+1)))
		got, _ := verdictsOf(t, repo, shard, "./...")
		assert.Len(t, got, count)
		maps.Copy(all, got)
	}
	assert.Equal(t, want, all)
}

func TestAnInterruptKeepsTheVerdictsSoFar(t *testing.T) {
	const source = "package m\nfunc F(x int) int { return x * 2 }\nfunc G(x int) int { return F(x) * 2 }\n"
	repo := committed(t, files{"m.go": source})
	repo.Write(files{"m.go": strings.ReplaceAll(source, "* 2", "<< 1")})
	change, err := diff.OfRevision(t.Context(), repo.Dir, "HEAD", []string{"."})
	require.NoError(t, err)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()

	outcome, err := change.Decide(ctx, diff.Options{Options: check.Options{Dir: repo.Dir, Timeout: 2 * time.Minute}, Progress: func(_ string, done, _ int) {
		if done == 1 {
			interrupt()
		}
	}})

	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "1 proved, 0 refuted, 0 unknown", outcome.Tally())
}

func TestCodeThatDoesNotCompileNamesTheRemedy(t *testing.T) {
	const sound = "package m\nfunc F() int { return 0 }\n"
	for _, broken := range []string{"package m\nfunc F() int { return x }\n", "package m\nfunc F() int {\n"} {
		repo := committed(t, files{"m.go": broken})
		repo.Write(files{"m.go": sound})
		_, err := decide(t, repo, diff.Shard{}, "./...")
		assert.ErrorContains(t, err, "at HEAD")
		assert.ErrorContains(t, err, "a revision that builds")

		repo.Commit(nil)
		repo.Write(files{"m.go": broken})
		_, err = decide(t, repo, diff.Shard{}, "./...")
		assert.ErrorContains(t, err, "in the work tree")
	}
}

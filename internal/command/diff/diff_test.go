package diff_test

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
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
	os.Setenv("GOFLAGS", "-toolexec=false") // nothing compiles, so counterexamples run in the interpreter, which is far quicker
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
			want:   verdicts{"A": diff.Refuted},
		},
		"a table": {
			source: "var table = [2]int{1, 2}\nfunc First() int { return table[0] }\nfunc Any(i int) int { return table[i&1] }",
			edits:  []string{"{1, 2}", "{1, 3}"},
			want:   verdicts{"First": diff.Proved, "Any": diff.Refuted},
		},
		"a type that a caller never names": {
			source: "type n uint8\nfunc get(x int) n { return n(x & 255) }\nfunc F(x int) int { return int(get(x) + 1) }",
			edits:  []string{"n uint8", "n uint16"},
			want:   verdicts{"get": diff.Unknown, "F": diff.Refuted},
		},
		"an initial value": {
			source: "var Limit = 3\nfunc F() int { return Limit }",
			edits:  []string{"= 3", "= 4"},
			want:   verdicts{"Limit": diff.Unknown},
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
			want:   verdicts{"T": diff.Unknown, "T.String": diff.Added, "F": diff.Refuted},
		},
		"a method that only satisfies an interface": {
			source: "type T int\ntype I interface{ m() }\nfunc F(x T) bool { _, ok := any(x).(I); return ok }\n//",
			edits:  []string{"//", "func (T) m() {}"},
			want:   verdicts{"T": diff.Unknown, "T.m": diff.Added, "F": diff.Refuted},
		},
		"a generic helper at its caller's type": {
			source: "func same[T any](x T) T { return x }\nfunc F(x int8) int8 { return same(x) }",
			edits:  []string{"{ return x }", "{ if _, ok := any(x).(int8); ok { return *new(T) }; return x }"},
			want:   verdicts{"same": diff.Refuted, "F": diff.Refuted},
		},
		"initialisers that write elsewhere": {
			source: "var Log []int\nfunc add(n int) int { Log = append(Log, n); return n }\nvar a = add(1)\n//",
			edits:  []string{"add(1)", "add(2)", "//", "var b = add(3)\nvar c = 4"},
			want:   verdicts{"a": diff.Unknown, "b": diff.Unknown},
		},
		"reordered fields in a map's values": {
			source: "type P struct{ X, Y int }\nvar M map[int]P\nfunc Same() int { return M[0].X }\nfunc Set() { M[0] = P{1, 2} }",
			edits:  []string{"X, Y int", "Y, X int"},
			want:   verdicts{"P": diff.Unknown, "Set": diff.Refuted},
		},
		"an Error method that hides a promoted one": {
			source: "type base struct{}\nfunc (base) Error() string { return \"a\" }\ntype E struct{ base }\nfunc F() error { return E{} }\n//",
			edits:  []string{"//", `func (E) Error() string { return "b" }`},
			want:   verdicts{"E.Error": diff.Refuted},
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

func TestWhatCannotBeMatchedAcrossVersionsIsNotProved(t *testing.T) {
	t.Parallel()
	got, text := decideMarked(t, diff.Options{Options: check.Options{Timeout: 400 * time.Millisecond}}, // the search would use any time up
		`type p struct{ «x, y¦y, x» int }
		var Hook func(p)
		var byKey map[p]int
		func Unkeyed() { Hook(p{1, 2}) }
		func Keyed() { Hook(p{x: 1}) }
		func Key() int { return byKey[p{1, 2}] }
		var «Count¦Total» int
		func Next() int { «Count¦Total»++; return 0 }`)
	for _, name := range []string{"Unkeyed", "Key", "Next"} {
		assert.Contains(t, []diff.Verdict{diff.Unknown, diff.Refuted}, got[name], text)
	}
	assert.NotContains(t, got, "Keyed")
}

func decideMarked(t *testing.T, options diff.Options, marked string, patterns ...string) (verdicts, string) {
	repo := diff.TwoVersions(t, marked)
	if patterns == nil {
		patterns = []string{"./..."}
	}
	change, err := diff.OfRevision(t.Context(), repo.Dir, "HEAD", patterns)
	require.NoError(t, err)
	defer change.Close()
	emitted := verdicts{}
	options.Dir, options.Timeout = repo.Dir, cmp.Or(options.Timeout, 2*time.Minute)
	options.Emit = func(row *diff.Row) { emitted[strings.TrimPrefix(row.Function, "m.")] = row.Verdict }
	outcome, err := change.Decide(t.Context(), options)
	require.NoError(t, err)
	got := verdicts{}
	for _, row := range outcome.Rows {
		got[strings.TrimPrefix(row.Function, "m.")] = row.Verdict
	}
	assert.Equal(t, got, emitted, "the rows that were given out as they came")
	return got, outcome.Text(true) + outcome.Tally()
}

func TestAProofThatMayComeToAnotherChangeIsConditional(t *testing.T) {
	const edit = "«¦_ = 0;»"
	for name, c := range map[string]struct {
		source string
		want   diff.Verdict
	}{
		"an interface":         {"type I interface{ g() int }\ntype T int\nfunc (T) g() int { return «1¦2» }\nfunc F(i I) int { " + edit + " return i.g() }", diff.Unknown},
		"a method in between":  {"type I interface{ M() int }\ntype T int\nfunc (T) M() int { return g() }\nfunc g() int { return «1¦2» }\nfunc F(i I) int { " + edit + " return i.M() }", diff.Unknown},
		"a function value":     {"func g() int { return «1¦2» }\nfunc Get() func() int { return g }\nfunc F(f func() int) int { " + edit + " return f() }", diff.Unknown},
		"a literal":            {"func g() func() int { return func() int { return «1¦2» } }\nfunc F(f func() int) int { " + edit + " return f() }", diff.Unknown},
		"a library's callback": {"import \"fmt\"\ntype T int\nfunc (T) String() string { return g() }\nfunc g() string { return «`a`¦`b`» }\nfunc F(x any) { " + edit + " fmt.Println(x) }", diff.Unknown},
		"another method":       {"type I interface{ h() int }\ntype T int\nfunc (T) g() int { return «1¦2» }\nfunc F(i I) int { " + edit + " return i.h() }", diff.Proved},
		"another result":       {"type I interface{ g() int64 }\ntype T int\nfunc (T) g() int { return «1¦2» }\nfunc F(i I) int64 { " + edit + " return i.g() }", diff.Proved},
		"a wider interface":    {"type I interface{ g() int; h() }\ntype T int\nfunc (T) g() int { return «1¦2» }\nfunc F(i I) int { " + edit + " return i.g() }", diff.Proved},
		"that, by embedding":   {"type I interface{ g() int; h() }\ntype T int\ntype U struct{ T }\nfunc (U) h() {}\nfunc (T) g() int { return «1¦2» }\nfunc F(i I) int { " + edit + " return i.g() }", diff.Unknown},
		"another signature":    {"func g() int { return «1¦2» }\nfunc Get() func() int { return g }\nfunc F(f func()) { " + edit + " f() }", diff.Proved},
		"a call that is dead":  {"func g(n int) int { return n + «1¦2» }\nfunc F(n uint8) int { " + edit + " if int(n) < 0 { return g(1) }; return 0 }", diff.Proved},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, text := decideMarked(t, diff.Options{Only: regexp.MustCompile("F$")}, c.source)
			assert.Equal(t, verdicts{"F": c.want}, got, text)
			assert.Equal(t, c.want == diff.Unknown, strings.Contains(text, "alike if"), text)
		})
	}
}

func TestJudgingThroughCallers(t *testing.T) {
	const half = "func half(n int) int { return «n / 2¦n >> 1» }\n"
	public := diff.Options{Options: check.Options{Public: true}}
	for name, c := range map[string]struct {
		options diff.Options
		source  string
		want    verdicts
		says    string
	}{
		"no caller can tell":   {public, half + "func mid(n int) int { return half(n) }\nfunc F(n uint8) int { return mid(int(n)) }", verdicts{"F": diff.Proved}, "2 judged through callers"},
		"one caller can":       {public, half + "func F(n uint8) int { return half(int(n)) }\nfunc G(n int) int { return half(n) }", verdicts{"half": diff.Refuted, "F": diff.Proved, "G": diff.Refuted}, ""},
		"an initialiser may":   {public, half + "var V = half(-1)", verdicts{"half": diff.Unknown, "V": diff.Unknown}, "it runs at start-up"},
		"an internal package":  {public, "import \"m/internal/p\"\nfunc F(n uint8) int { return p.Half(int(n)) }\n-- internal/p/p.go --\npackage p\nfunc Half(n int) int { return «n / 2¦n >> 1» }", verdicts{"F": diff.Proved}, ""},
		"a precondition":       {diff.Options{}, "//pequod:pre n >= 0\n" + half + "func F(n uint8) int { return half(int(n)) }", verdicts{"half": diff.Proved, "F": diff.Proved}, "(given n >= 0)"},
		"one that is broken":   {diff.Options{}, "//pequod:pre n >= 0\n" + half + "func F(n int8) int { return half(int(n)) }", verdicts{"half": diff.Proved, "F": diff.Refuted}, ""},
		"a capacity handed on": {diff.Options{}, "func fresh() []int { return make([]int, 0, «0¦4») }\nfunc mid() []int { return fresh() }\nfunc F() int { s := mid(); a := append(s, 1); _ = append(s, 2); return a[0] }", verdicts{"fresh": diff.Proved, "F": diff.Refuted}, ""},
		"a parameter gained":   {diff.Options{}, "func add(n«¦, k» int) int { return n + «1¦k» }\nfunc F(n int) int { return add(n«¦, 1») }", verdicts{"add": diff.Added, "F": diff.Proved}, "its signature changed"},
		"a name changed":       {diff.Options{}, "func «a¦b»() int { return 1 }\nfunc F() int { return «a¦b»() }\n-- m_test.go --\n//«1¦2»", verdicts{"a": diff.Removed, "b": diff.Added}, "outside the build: 1 of tests"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, text := decideMarked(t, c.options, c.source)
			assert.Equal(t, c.want, got, text)
			assert.Contains(t, text, c.says)
		})
	}
}

func TestAMethodOutsideThePatternsThatCallersCanReachIsJudgedItself(t *testing.T) {
	t.Parallel()
	got, text := decideMarked(t, diff.Options{}, `import "m/p"
		type S struct{ p.B }
-- p/p.go --
package p
		type B int
		func (B) Port() int { return «1¦2» }
		type Unused int
		func (Unused) Port() int { return «1¦2» }`, ".")
	assert.Equal(t, verdicts{"m/p.B.Port": diff.Refuted}, got, text)
}

func TestStartUpIsCompared(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   verdicts
	}{
		"a loop in init":             {"var squares [9]int\nfunc init() { for i := «0; i < 9; i++¦range 9» { squares[i] = i * i } }\nfunc F(i int) int { return squares[i] }", verdicts{"init": diff.Proved}},
		"one that stops short":       {"var squares [9]int\nfunc init() { for i := «0; i < 9; i++¦range 8» { squares[i] = i * i } }\nfunc F(i int) int { return squares[i] }", verdicts{"init": diff.Unknown}},
		"two init functions merged":  {"var a, b int\nfunc init() { a = 1« }\nfunc init() {¦;» b = a }", verdicts{"init": diff.Proved}},
		"a value read before init":   {"var a int\nfunc init() { a = 5 }\nvar V = «a¦5»\nvar W = a", verdicts{"V": diff.Unknown}},
		"a sentinel made otherwise":  {"import (\"errors\"; \"fmt\")\nvar _, _ = errors.New, fmt.Errorf\nvar ErrX = «fmt.Errorf¦errors.New»(\"x\")", verdicts{"ErrX": diff.Proved}},
		"a sentinel with other text": {"import \"errors\"\nvar ErrX = errors.New(«`x`¦`y`»)", verdicts{"ErrX": diff.Unknown}},
		"a handler rewritten":        {"type C struct{ Run func(int) int }\nvar Cmd = &C{Run: func(n int) int { return «n * 2¦n + n» }}", verdicts{"Cmd": diff.Proved}},
		"a handler broken":           {"type C struct{ Run func(int) int }\nvar Cmd = &C{Run: func(n int) int { return «n * 2¦n + 2» }}", verdicts{"Cmd": diff.Unknown}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var options diff.Options
			if slices.Contains(slices.Collect(maps.Values(c.want)), diff.Unknown) {
				options.Timeout = 2 * time.Second // the search might use any time up
			}
			got, text := decideMarked(t, options, c.source)
			assert.Equal(t, c.want, got, text)
		})
	}
}

func TestTwoRevisionsNeitherCheckedOut(t *testing.T) {
	t.Parallel()
	repo := diff.TwoVersions(t, "func F(x int) int { return «x * 2¦x + x» }\n«¦func G() {}»")
	repo.Commit(nil)
	repo.Commit(files{"m.go": "package m\nfunc F() {", "other.go": "package m\nfunc G() {}\n"})
	for _, revisions := range []string{"HEAD~2..HEAD~1", "HEAD~2...HEAD~1"} {
		change, err := diff.OfRevision(t.Context(), repo.Dir, revisions, []string{"./..."})
		require.NoError(t, err)
		outcome, err := change.Decide(t.Context(), diff.Options{Options: check.Options{Timeout: 2 * time.Minute}})
		require.NoError(t, err)
		assert.Equal(t, "1 proved, 0 refuted, 0 unknown, 1 added", outcome.Tally())
	}
}

func TestPackagesComeGoAndLieOutsideThePatterns(t *testing.T) {
	repo := committed(t, files{
		"m.go":         "package m\nimport \"m/lib\"\nfunc F(x int) int { return lib.Same(x) }\nfunc G() int { return 0 }\n",
		"lib/lib.go":   "package lib\nfunc Same(x int) int { return x * 2 }\nfunc Other() int { return 1 }\n",
		"gone/gone.go": "package gone\nfunc E() {}\n",
	})
	require.NoError(t, os.RemoveAll(repo.Path("gone")))
	repo.Write(files{"lib/lib.go": "package lib\nfunc Same(x int) int { return x + x }\nfunc Other() int { return 1 }\n", "come/come.go": "package come\nfunc F() {}\n"})

	got, _ := verdictsOf(t, repo, diff.Shard{}, "./...")
	assert.Equal(t, verdicts{"m/lib.Same": diff.Proved, "m/gone.E": diff.Removed, "m/come.F": diff.Added}, got)
	got, _ = verdictsOf(t, repo, diff.Shard{}, ".", "./come")
	assert.Equal(t, verdicts{"m/lib.Same": diff.Proved, "m/come.F": diff.Added}, got)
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
	const source = "package m\nfunc F(x int) int { return x * 2 }\nfunc G(x int) int { return x * 2 }\n"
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
	assert.Regexp(t, "^[12] proved, 0 refuted, 0 unknown$", outcome.Tally())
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

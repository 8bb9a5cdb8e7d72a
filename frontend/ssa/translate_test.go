package ssa_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

func TestAGlobalIsConstantOnlyIfNothingCanChangeIt(t *testing.T) {
	const prelude = `import ("fmt"; "slices"; "sort")
		var _, _, _ = fmt.Sprint, slices.Max[[]int], sort.Ints
		var table = []int{1, 2}
		func f() int { return table[0] }
		func first(s []int) []int { return s[:1] }
		`
	for use, constant := range map[string]bool{
		"func g() int { t := table; return slices.Max(t) + first(t)[0] }":                                               true,
		"func g() []int { return append([]int{0}, table...) }":                                                          true,
		"func init() { fill() }; func fill() { table[1] = 3 }":                                                          true,
		"func g(s []int) bool { return slices.Equal(s, table) }":                                                        true,
		"func g() { for _, s := range map[int][]int{0: table} { s[0]++ } }":                                             false,
		"var rows = [][]int{table}; func g() int { return rows[0][0] }":                                                 true,
		"var rows = [][]int{table}; func g() { rows[0][0]++ }":                                                          false,
		"func get() []int { return table }; func g() int { return get()[0] }":                                           true,
		"func get() []int { return table }; func g() { get()[0]++ }":                                                    false,
		"func get() []int { return table }; var G = get; var _ = len(get())":                                            false,
		"type T struct{}; func (T) get() []int { return table }; func g(i interface{ get() []int }) { i.get()[0]++ }":   false,
		"type T struct{ s []int; n int }; func G() *T { return &T{s: table} }; func (t *T) M() { t.n = t.s[0] }":        true,
		"type T struct{ s []int }; func G() *T { return &T{s: table} }; func (t T) M() { t.s[0]++ }":                    false,
		"type T struct{ s []int }; type U T; func G() *T { return &T{s: table} }; func (u *U) S() []int { return u.s }": false,
		"type T struct{ S []int }; func G() *T { return &T{S: table} }":                                                 false,
		"func g() { fmt.Println(table) }":                                                                               true,
		"func g() { fmt.Sscan(\"1\", &table[0]) }":                                                                      false,
		"type T []int; func (t T) String() string { t[0]++; return \"\" }; func g() { fmt.Println(T(table)) }":          false,
		"var p *[]int; func init() { p = &table }; func g() int { return (*p)[0] }":                                     true,
		"var p *[]int; func init() { p = &table }; func g() { *p = nil }":                                               false,
		"func bump() int { table[0]++; return 0 }; var _ = bump()":                                                      true,
		"func g() { table = nil }":                                         false,
		"func g() { table[0]++ }":                                          false,
		"func g() { t := table; func() { t[0]++ }() }":                     false,
		"func g() { first(table)[0]++ }":                                   false,
		"func g() { _ = append(table[:0], 5) }":                            false,
		"func g() { copy(table, table[1:]) }":                              false,
		"func g() { sort.Ints(table) }":                                    false,
		"func G() []int { return table }":                                  false,
		"func g(p **int) { *p = &table[0] }":                               false,
		"func g(use func(any)) { use(table) }":                             false,
		"var Alias = table":                                                false,
		"var Hook func(); func init() { Hook = func() { table[0]++ } }":    false,
		"var Leak []int; func init() { Leak = table }":                     false,
		"func init() { fill() }; func fill() { table[1]++ }; var G = fill": false,
	} {
		_, program := translate(t, lookUp(t, packageOf(t, prelude+use), "f"))
		assert.Equal(t, constant, len(program.Globals) == 0, use)
	}
}

func TestWhichGlobalsAreInputs(t *testing.T) {
	p := packageOf(t, `import (_ "embed"; "errors"; "os")
		var Exported, private = 1, 2
		var ErrGone = errors.New("gone")
		var home = os.Getenv("HOME")
		var next = func() func() int { n := 0; return func() int { n++; return n } }()
		//go:embed m.go
		var source string
		func exported() int { return Exported }
		func sentinel() error { return ErrGone }
		func uncomputed() string { return home }
		func stateful() int { return next() }
		var lists = map[int][]int{0: {1}}
		func bump() { for _, list := range lists { list[0]++ } }
		func ranged() int { return lists[0][0] }
		func embedded() string { return source }`)
	for name, isInput := range map[string]bool{"exported": true, "sentinel": false, "uncomputed": false, "stateful": true, "ranged": true, "embedded": false} {
		_, program := translate(t, lookUp(t, p, name))
		assert.Equal(t, isInput, len(program.Globals) > 0, name)
		assert.Equal(t, name == "sentinel", len(program.Assumptions) > 0, name)
	}
}

// computes marks a call that is no event in itself.
const computes = "computes"

func outsides(program *ir.Program) []ir.Outside {
	var found []ir.Outside
	for _, name := range program.Names() {
		if outside := program.Procs[name].Outside; outside != nil {
			found = append(found, *outside)
			if outside.Unsupported != "" {
				found[len(found)-1].Unsupported = computes
			}
		}
	}
	return found
}

func TestOutsideCallsSayWhatTheyCanDo(t *testing.T) {
	const prelude = `import ("fmt"; "io"; "os"; "sync"; "sync/atomic")
		var _, _, _ = fmt.Sprint, os.Remove, io.EOF
		func f(mu *sync.Mutex, once *sync.Once, n *atomic.Int32, w io.Writer, c chan int, s string, p *int, g func()) {`
	for body, want := range map[string][]ir.Outside{
		`_ = fmt.Sprintf("%s", s)`:                       nil,
		`_ = fmt.Sprintf(s, 1)`:                          nil,
		`_ = fmt.Errorf(s, 1)`:                           {{Harmless: true, Unsupported: computes}},
		`_ = fmt.Sprintf("%v", w)`:                       {{Memory: true, Unsupported: computes}},
		`new(atomic.Bool).Store(p == nil)`:               {{Memory: true, Unsupported: computes}},
		`fmt.Println(s)`:                                 {{}},
		`fmt.Sscan(s, p)`:                                {{Memory: true, Unsupported: computes}},
		`os.SameFile(nil, nil)`:                          {{Memory: true, Unsupported: computes}},
		`fmt.Printf("%s!", s); fmt.Println(1)`:           {{}},
		`os.Remove(s)`:                                   {{}},
		`mu.Lock()`:                                      {{Harmless: true}},
		`n.Add(1)`:                                       {{Memory: true, Unsupported: computes}},
		`fmt.Fprint(w, s)`:                               {{Memory: true, Stub: true}},
		`defer g()`:                                      {{Memory: true, Stub: true}},
		`go func() { os.Remove(s) }()`:                   {{Memory: true}},
		`once.Do(func() { os.Remove(s) })`:               {{}, {Memory: true}},
		`select { case c <- 1: case *p = <-c: default:}`: {{Memory: true}},
		`h := g; if p == nil { h = func() { os.Remove(s) } }; h()`: {{Memory: true, Stub: true}, {}},
	} {
		_, program := translate(t, lookUp(t, packageOf(t, prelude+body+"}"), "f"))
		require.NoError(t, sanity.Check(program), body)
		assert.Equal(t, want, outsides(program), body)
	}
}

func TestSupport(t *testing.T) {
	p := packageOf(t, `import ("io"; "os"; "strings"; "unsafe")
		func plain(w io.Writer, s string) { w.Write([]byte(strings.ToUpper(s))) }
		func generic[T comparable](x T) bool { return x == x }
		func opens() { os.Open("f") }
		func puns(x float32) int32 { return *(*int32)(unsafe.Pointer(&x)) }
		func callsPuns() int32 { return puns(1) }
		func sometimes(b []byte) string { if len(b) == 0 { return "" }; return unsafe.String(&b[0], 1) }
		func floatKeys(m map[float64]int) int { return m[0] }
		func copies(b *strings.Builder) strings.Builder { return *b }
		func recovers() { recover() }
		func defersInBody(s func(func() bool)) { for range s { defer opens() } }
		type guard struct{}
		func (guard) rescue() { recover() }
		func defersValue() { f := guard{}.rescue; defer f(); opens() }`)
	for name, want := range map[string]string{
		"plain":        "full ",
		"generic":      "full ",
		"opens":        "partial os.Open is an outside call (m.go:5)",
		"puns":         "none puns reinterprets memory through an unsafe.Pointer (m.go:6)",
		"callsPuns":    "partial puns reinterprets memory through an unsafe.Pointer (m.go:6)",
		"sometimes":    "partial sometimes calls unsafe.String (m.go:8)",
		"floatKeys":    "none floatKeys uses a map whose keys have floats or blank fields in them (m.go:9)",
		"copies":       "none copies copies a strings.Builder (m.go:10)",
		"recovers":     "none recovers calls recover, and is not called straight from a defer statement here (m.go:11)",
		"defersValue":  "none defersValue defers a method value that recovers (m.go:15)",
		"defersInBody": "none defersInBody defers a call inside a range over a function (m.go:12)",
	} {
		level, reason, err := lookUp(t, p, name).Support(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, string(level)+" "+reason)
	}
}

func TestMostOfTheTextPackagesIsFullySupported(t *testing.T) {
	w := load(t, ssa.Config{Patterns: strings.Fields("strings bytes strconv sort path unicode/utf8 math/bits encoding/hex")})
	levels := map[ssa.Level]int{}
	for _, p := range w.Packages() {
		for _, name := range p.FuncNames() {
			level, reason, err := lookUp(t, p, name).Support(t.Context())
			require.NoError(t, err)
			assert.NotContains(t, reason, "bug in Pequod")
			levels[level]++
		}
	}
	assert.GreaterOrEqual(t, levels[ssa.Full], 4*(levels[ssa.Partial]+levels[ssa.None]))
}

func TestUnmodelledFunctionsAreOneOnlyIfTheirCodeIs(t *testing.T) {
	p := packageOf(t, `import "unsafe"
		func a(x float32) int32 { return *(*int32)(unsafe.Pointer(&x)) }
		func b(x float32) int32 { return *(*int32)(unsafe.Pointer(&x)) + 1 }`)
	procs, _ := translate(t, lookUp(t, p, "a"), lookUp(t, p, "b"))
	assert.NotEqual(t, procs[0].Callees(), procs[1].Callees())
}

func TestLocalsThatDoNotEscapeNeedNoMemory(t *testing.T) {
	const prelude = `import ("bytes"; "fmt"; "slices"; "strings")
		var _, _, _, _ = bytes.Clone, fmt.Sprint, slices.Max[[]int], strings.Clone
		type pair struct{ a, b int }
		func (p *pair) bump() { p.a++ }
		var Kept *pair
		func f(s string) (n int) {`
	for body, usesMemory := range map[string]bool{
		`var p pair; p.bump(); return p.a`:                                                  false,
		`var b strings.Builder; fmt.Fprintf(&b, "%s!", s); return b.Len()`:                  false,
		`var b bytes.Buffer; b.WriteString(s); return b.Len()`:                              false,
		`seen := map[rune]bool{}; for _, r := range s { seen[r] = true }; return len(seen)`: false,
		`for c := range slices.Values([]byte(s)) { n += int(c) }; return n`:                 false,
		`defer func() { n++ }(); return len(make([]int, len(s)))`:                           false,
		`var p pair; Kept = &p; return p.a`:                                                 true,
		`var b bytes.Buffer; b.WriteString(s); return len(b.Bytes())`:                       true,
	} {
		procs, program := translate(t, lookUp(t, packageOf(t, prelude+body+"}"), "f"))
		read, _ := link.Footprint(program, procs[0].Name)
		read = slices.DeleteFunc(read, func(r *ir.Region) bool { return r == memory.CleanUps })
		assert.Equal(t, usesMemory, len(read) > 0, body)
	}
}

func TestTheFormsOfACountingLoopAreOneProcedure(t *testing.T) {
	var loops [][]*ir.Term
	for _, head := range []string{"i := 0; i < len(xs); i++", "i := range xs", "i := range len(xs)", "i := 1; i <= len(xs); i++"} {
		_, program := translate(t, lookUp(t, packageOf(t, "func f(xs []int) (sum int) { for "+head+" { sum += xs[i] }; return sum }"), "f"))
		loops = append(loops, program.Procs["m.f#loop1"].Results)
	}
	assert.True(t, slices.Equal(loops[0], loops[1]) && slices.Equal(loops[0], loops[2]))
	assert.False(t, slices.Equal(loops[0], loops[3]))
}

func TestOnlySignedSourceOperationsOverflow(t *testing.T) {
	_, program := translate(t, lookUp(t, packageOf(t, `func f(lo, hi int32, u uint, xs []int) int32 {
		for range xs { u += u << 1 }
		for range hi { lo-- }
		hi *= -lo
		return (lo + hi) / hi % lo
	}`), "f"))
	var notes []string
	for _, proc := range program.Procs {
		for _, step := range proc.Steps {
			if step.Kind == ir.OverflowStep {
				notes = append(notes, strings.TrimSuffix(step.Note, " overflows int32"))
			}
		}
	}
	assert.ElementsMatch(t, []string{"lo--", "-lo", "hi *= -lo", "lo + hi", "(lo + hi) / hi"}, notes)
}

func TestRecoveredPanicsCarryTheirOperandsOnlyIfTheyAreLookedAt(t *testing.T) {
	for use, want := range map[string]bool{"failed = r != nil": false, "failed = r == seen": true} {
		procs, _ := translate(t, lookUp(t, packageOf(t, `func f(s string, i int, seen any) (failed bool) {
			defer func() { r := recover(); `+use+` }()
			return s[i] == 0
		}`), "f"))
		hasText := slices.ContainsFunc(ir.Subterms(procs[0].Terms()...), func(t *ir.Term) bool { return strings.HasPrefix(t.Name, "panic.text") })
		assert.Equal(t, want, hasText, use)
	}
}

func TestWhatTheRestOfAProgramRulesOut(t *testing.T) {
	const prelude = `import ("fmt"; "log"; "os"; "runtime"; "strings")
		var _, _, _, _, _ = fmt.Sprint, log.Print, os.Exit, runtime.GC, strings.Cut
		`
	for source, want := range map[string]string{
		`func rescue() { recover() }
		func f(c bool) { h := func() {}; if c { h = rescue }; defer h() }`: "defers a function value or an interface method that may recover",
		`func f(x any) (ok bool) { defer func() { _, ok = recover().(*runtime.TypeAssertionError) }(); return x.(bool) }`: "tells one kind of run-time panic from another",
		`func own[T any]() any { type token struct{}; return token{} }
		func f() bool { return own[int]() == own[string]() }`: "needs the identity of a type that a generic function declares",
		`type loud struct{ error }
		func (loud) Format(fmt.State, rune) {}
		func f(err error, c bool) string { if c { err = loud{} }; return fmt.Sprint(err) }`: "fmt.Sprintf is library code",
	} {
		_, program := translate(t, lookUp(t, packageOf(t, prelude+source), "f"))
		assert.True(t, slices.ContainsFunc(program.Names(), func(name string) bool {
			outside := program.Procs[name].Outside
			return outside != nil && strings.Contains(outside.Unsupported, want)
		}), source)
	}
	for body, seesMemory := range map[string]bool{"": false, "os.Stdout = file": true, "log.SetOutput(file)": true} {
		_, program := translate(t, lookUp(t, packageOf(t, prelude+`func f(file *os.File) { fmt.Println(); `+body+"}"), "f"))
		assert.Equal(t, seesMemory, outsides(program)[0].Memory, body)
	}
}

func TestWhereARunIsOnlyAGuess(t *testing.T) {
	const prelude = `import "sync"
		func f(mu *sync.Mutex, a, b chan int, done chan bool, m map[any]int, x float64) {`
	for body, want := range map[string]string{
		`mu = new(sync.Mutex); mu.Lock()`:     "a lock or channel that the code makes for itself",
		`_ = make(chan int)`:                  "a lock or channel that the code makes for itself",
		`go mu.Unlock()`:                      "what another goroutine does",
		`select { case <-a: ; case <-b: }`:    "the cases of a select statement",
		`select { case <-a: ; case <-done: }`: "",
		`m[x]++`:                              "map.unhashable",
		`m["x"]++`:                            "",
	} {
		procs, _ := translate(t, lookUp(t, packageOf(t, prelude+body+"}"), "f"))
		guess := ""
		for _, term := range ir.Subterms(procs[0].Terms()...) {
			if term.Op == ir.OpApply && guess == "" {
				guess, _, _ = strings.Cut(term.Name, " [")
			}
		}
		assert.Equal(t, want, guess, body)
	}
}

func TestAKeyComesAgainOnlyIfTheLoopCanPutItBack(t *testing.T) {
	for body, again := range map[string]bool{
		"for k, v := range m { delete(m, k); m[k] = v }": true,
		"for k := range m { delete(m, k) }; m[0] = 1":    false,
		"for k := range m { m[k]++ }; clear(m)":          false,
	} {
		_, program := translate(t, lookUp(t, packageOf(t, "func f(m map[int]int) {"+body+"}"), "f"))
		found := false
		for _, proc := range program.Procs {
			found = found || slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool { return strings.HasPrefix(t.Name, "map.again") })
		}
		assert.Equal(t, again, found, body)
	}
}

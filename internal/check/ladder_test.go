package check_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

// In an edited source, «a¦b» is a in the old version and b in the new.
var edit = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)

// twoVersions returns a way to ask about the two versions of a function in source.
func twoVersions(t *testing.T, source string) func(name string) *report.Result {
	t.Setenv("PEQUOD_CACHE", "off")
	repo := gittest.New(t, map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": edit.ReplaceAllString(source, "$1")})
	repo.Write(map[string]string{"m.go": edit.ReplaceAllString(source, "$2")})
	return func(name string) *report.Result {
		result, err := check.Decide(t.Context(), equivalent(name+"@HEAD", name), check.Options{Dir: repo.Path("."), Timeout: 10 * time.Second, SameMapOrder: true})
		require.NoError(t, err, name)
		require.False(t, result.Fault, "%v", result)
		return result
	}
}

func assertVerdicts(t *testing.T, ask func(string) *report.Result, want report.Verdict, names string) {
	t.Helper()
	for name := range strings.FieldsSeq(names) {
		result := ask(name)
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
}

const besideLargeCallees = `package m

import (
	"errors"
	"go/parser"
	"go/token"
	"unsafe"
)

type T struct{ seen, limit int }

func parses(s string) bool { _, err := parser.ParseFile(token.NewFileSet(), "", s, 0); return err == nil }
func large(t *T, s string) int {
	for i := 0; i < 3; i++ {
		t.seen += int(*(*byte)(unsafe.Pointer(t)))
	}
	if parses(s) {
		return 1
	}
	return 0
}

func Loop(t *T, s string, n int) (sum int) {
	«for i := 0; i < n; i++¦for range n» {
		sum += large(t, s)
	}
	return sum
}

func Shallow(t *T, s string) error {
	if t == nil {
		return errors.New(«"No T"¦"no T"»)
	}
	large(t, s)
	return nil
}

func bump(t *T) { for range 2 { t.seen++ } }
func Moved(t *T) int { «x := t.seen; bump(t)¦bump(t); x := t.seen»; return x }
func Unrelated(t *T) int { «x := t.limit; bump(t)¦bump(t); x := t.limit»; return x }

func scale(x int) int { return «2¦3» * x }
func through(x int) (sum int) { for range 2 { sum += scale(x) }; return sum }
func Leans(x int) int { return «through(x) + 1¦1 + through(x)» }

type counter int
func (c counter) Size() int { return «1¦2» }
func sizes(s interface{ Size() int }) (sum int) { for range 2 { sum += s.Size() }; return sum }
func Boxes(x int) int { return «sizes(counter(0)) + x¦x + sizes(counter(0))» }

func made() interface{ Size() int } { for range 2 {}; return counter(0) }
func Dispatches(x int) int { return «made().Size() + x¦x + made().Size()» }

func (c counter) half() (n int) { for ; c > 0; c -= 2 { n++ }; return n }
func halves(c counter, s string) int { return c.half() + large(&T{}, s) }
func Bystander(c counter, s string) int { return «halves(c, s) + 1¦1 + halves(c, s)» }

func sizeOf[S interface{ Size() int }](s S) (sum int) { for range 2 { sum += s.Size() }; return sum }
func viaGeneric() int { return sizeOf(counter(0)) }
func Generic(x int) int { return «viaGeneric() + x¦x + viaGeneric()» }

func swallow() { for range 2 {}; recover() }
func Recovers(x int) { «defer swallow()¦defer func() { swallow() }()»; panic(x) }

func again(n int) []int { for range 2 {}; return Capacity(n) }
func Capacity(n int) []int {
	if n == 1 {
		return []int{cap(again(0))}
	}
	return make([]int, 0, «1¦2»)
}

func below(t *T, s string, n int) int { return large(t, s) + Recurs(t, s, n-1) }
func Recurs(t *T, s string, n int) int {
	«if n > 0 { return below(t, s, n) }; return 0¦if n <= 0 { return 0 }; return below(t, s, n)»
}
`

func TestUnchangedCalleesAreLeftOutAndHideNothing(t *testing.T) {
	ask := twoVersions(t, besideLargeCallees)
	assertVerdicts(t, ask, report.Proved, "Loop Unrelated Recurs Bystander")
	assert.Contains(t, ask("Loop").String(), "the code that both sides share (large)")
	assertVerdicts(t, ask, report.Refuted, "Shallow Moved Leans Boxes Dispatches Generic Capacity")
	assert.NotEqual(t, report.Proved, ask("Recovers").Verdict)
}

const temporaries = `package m

type Sink interface{ Put([]string) }

func Dropped(s Sink, a, b string) {
	«pair := append([]string{}, a, b); a, b = pair[1], pair[0]¦a, b = b, a»
	s.Put([]string{a})
	s.Put([]string{b})
}

func Handed(s Sink, a string) string {
	kept := append([]string{}, a)
	s.Put(«kept¦append([]string{}, a)»)
	return kept[0]
}

func Presized(name func(int) string, ids []int) []string {
	names := «[]string{}¦make([]string, 0, len(ids))»
	for _, id := range ids {
		names = append(names, name(id))
	}
	return names
}

func Reversed(name func(int) string) []string {
	a, b := name(0), name(1)
	return append([]string{}, «a, b¦b, a»)
}

func OneForBoth(name func(int) string) (a, b []string) {
	a = append(a, name(0))
	return a, «a¦append([]string{}, a...)»
}

func Lent(s Sink) []string {
	names := append([]string{}, "a")
	s.Put(names)
	return «names¦[]string{"a"}»
}
`

func TestTemporariesAreInvisibleBesideOtherObjectsOfTheirType(t *testing.T) {
	ask := twoVersions(t, temporaries)
	assertVerdicts(t, ask, report.Proved, "Dropped")
	assertVerdicts(t, ask, report.Refuted, "Handed Reversed OneForBoth Lent")
}

const closures = `package m

type Handler interface{ Serve(n int) }
type HandlerFunc func(int)
func (f HandlerFunc) Serve(n int) { f(n) }
type Options struct{ limit int; onDone func() int }

func Flattened(max int, next func(int)) func(int) {
	return func(n int) {
		«if n > max { next(max) } else { next(n) }¦next(min(n, max))»
	}
}
func Hoisted(a, b int) func(int) int {
	«¦sum := a + b»
	return func(n int) int { return n * «(a + b)¦sum» }
}
func Option(n int) func(*Options) { return func(o *Options) { «o.limit = n + n¦o.limit = 2 * n» } }
func Stored(o *Options, n int) { o.onDone = func() int { «if n > 0 { return n }; return 0¦return max(n, 0)» } }
func Nested(limit int) func(Handler) Handler {
	return func(next Handler) Handler {
		return HandlerFunc(func(n int) { «if n < limit { next.Serve(n) }¦if n >= limit { return }; next.Serve(n)» })
	}
}
func sumTo(n int) (sum int) { for i := range n { sum += i }; return sum }
func Reuses(n int) func() int { return func() int { return «sumTo(n) + sumTo(n)¦2 * sumTo(n)» } }
func Counts() func() int { n := 0; return func() int { «n++¦n += 1; _ = n»; return n } }

func Twice(max int, next func(int)) func(int) {
	return func(n int) {
		if n > max { next(max); «¦return» }
		next(n)
	}
}
func NestedDiffers(limit int) func(Handler) Handler {
	return func(next Handler) Handler { return HandlerFunc(func(n int) { if n «<¦<=» limit { next.Serve(n) } }) }
}
func Fallible(n int) (func() int, error) { return func() int { return n «+¦-» 1 }, nil }
func SecondCall() func() int { n := 0; return func() int { «n++¦n = 1»; return n } }
func Starts() func() int { n := «0¦1»; return func() int { n++; return «n¦+n» } }
func ChangedAfter() func() int { n := 0; f := func() int { return «n¦+n» }; n = «1¦2»; return f }
func ReadEarly(p *int) func() int { «¦x := *p»; return func() int { return «*p¦x» } }

func FifthCall(o *Options) { s := []int{0}; o.onDone = func() int { s[0]++; return «s[0]¦min(s[0], 4)» } }
func Endless(o *Options) { o.onDone = func() int { for { o.limit «++¦+= 1; _ = o» } }; o.limit = «1¦2» }
func Renews(o *Options, n int) { o.onDone = func() int { Renews(o, n); return «n¦-n» } }
`

func TestClosuresAreComparedByWhatTheyDo(t *testing.T) {
	ask := twoVersions(t, closures)
	assertVerdicts(t, ask, report.Proved, "Flattened Hoisted Option Stored Nested Reuses Counts")
	assertVerdicts(t, ask, report.Refuted, "Twice NestedDiffers Fallible SecondCall Starts ChangedAfter ReadEarly Endless")
	assertVerdicts(t, ask, report.Unknown, "FifthCall Renews")
}

const changedTypes = `package m

type settings struct{ limit int; «¦verbose bool;» names «[]string¦map[string]bool» }
type table struct{ cfg *settings; rows []table }
type Cursor struct{ t *table; pos int }

func (c *Cursor) Capped() bool { return «c.pos >= c.t.cfg.limit¦!(c.t.cfg.limit > c.pos)» }
func (c *Cursor) Table() *table { «return c.t¦t := c.t; return t» }
func (c *Cursor) Last() bool { return c.pos «>=¦>» c.t.cfg.limit }
func (c *Cursor) Names() int { return len(c.t.cfg.names) }
func (c *Cursor) Loud() { «_ = c.t.cfg.limit¦c.t.cfg.verbose = true» }
func Fresh() *settings { return &settings{«¦verbose: true»} }
`

func TestTwoVersionsOfATypeMatchByFieldAtAnyDepth(t *testing.T) {
	ask := twoVersions(t, changedTypes)
	assertVerdicts(t, ask, report.Proved, "Cursor.Capped Cursor.Table")
	assertVerdicts(t, ask, report.Refuted, "Cursor.Last")
	assertVerdicts(t, ask, report.Unknown, "Cursor.Names Cursor.Loud Fresh")
}

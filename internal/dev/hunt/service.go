package hunt

import (
	"fmt"
	"slices"
	"strings"
)

// A service is a random Go function with effects: it calls back, defers, panics, wraps errors and shares objects, and each
// side has its own version of the types. Its inputs cannot all be tried. So a pair is asked only if the oracle
// has seen it differ, or if it is alike by construction.

// A step is one statement of a service. A $ stands for the side's letter.
type step struct {
	alike  []string // spellings that no caller can tell apart
	misses []string
}

var steps = []step{
	// Memory, globals and faults.
	{[]string{"s.count += n", "s.add(n)", "func(p *int8) { *p = n + *p }(&s.count)"}, []string{"s.count -= n", "func(c int8) { c += n }(s.count)"}},
	{[]string{"total++", "func() { total = 1 + total }()"}, []string{"total--", "{ total := total; total++ }"}},
	{[]string{"v = s.items[n&3]", "v = func(i int8) int8 { return s.items[i&3] }(n)"}, []string{"v = s.items[n&1]"}},
	{[]string{"s.items = append(s.items, v)", "s.items = append(s.items, []int8{v}...)"}, []string{"s.items = append(s.items, n)"}},
	// Callbacks, closures and interfaces.
	{[]string{"v = put(v + n)", "{ call := put; v = call(n + v) }"}, []string{"v = put(v)", "put(v + n)"}},
	{[]string{"out.emit(v)", "{ emit := out.emit; emit(v) }", "sink(relay{out}).emit(v)"}, []string{"out.emit(n)", "sink(doubler{out}).emit(v)"}},
	{[]string{"for i := range n & 3 { out.emit(i) }", "for i := int8(0); i < n&3; i++ { out.emit(i) }"}, []string{"for i := range n & 3 { defer out.emit(i) }"}},
	{[]string{"{ get := func() int8 { return v }; v++; s.count = get() }", "v++; s.count = v"}, []string{"{ w := v; get := func() int8 { return w }; v++; s.count = get() }"}},
	// Deferred calls and panics.
	{[]string{"defer func() { s.count++ }()", "defer func() { s.add(1) }()"}, []string{"s.count++", "defer func(c int8) { s.count = c + 1 }(s.count)"}},
	{[]string{"defer out.emit(v)", "defer out.emit(v + 0)"}, []string{"defer func() { out.emit(v) }()", "out.emit(v)"}},
	{[]string{`if n == 2 { panic("two") }`, `if n-2 == 0 { panic("a two") }`}, []string{`if n == 3 { panic("two") }`, `if n == 2 { return }`}},
	{[]string{"defer func() { if recover() != nil { err = errBusy } }()"}, []string{"defer func() { _ = recover() }()"}},
	// Errors.
	{[]string{"err = errBusy", "err = func() error { return errBusy }()"}, []string{"err = errFull", `err = errors.New("busy")`}},
	{[]string{`if err != nil { err = fmt.Errorf("step: %w", err) }`, `if err != nil { err = fmt.Errorf("%s: %w", "step", err) }`}, []string{`if err != nil { err = fmt.Errorf("step: %v", err) }`}},
	{[]string{"err = &codeError{n}", "{ e := new(codeError); e.code = n; err = e }"}, []string{"err = &codeError{v}"}},
	{[]string{"s.last = err"}, []string{"s.last = errors.Unwrap(err)"}},
	{[]string{"if errors.Is(err, errBusy) { return }"}, []string{"if err == errBusy { return }"}},
	// Identity and sharing.
	{[]string{"r = &item${key: n, value: v}", "r = new(item$); r.value, r.key = v, n"}, []string{"r = &item${key: v, value: n}"}},
	{[]string{"s.head = r"}, []string{"if s.head = r; r != nil { c := *r; s.head = &c }"}},
	{[]string{"r = s.head"}, []string{"if r = s.head; r != nil { c := *r; r = &c }"}},
	{[]string{"x, y = make([]int8, 1), make([]int8, 1)", "{ all := make([]int8, 2); x, y = all[:1:1], all[1:] }"}, []string{"x = make([]int8, 1); y = x", "{ all := make([]int8, 2); x, y = all[:1], all[1:] }"}},
	{[]string{"x = s.items", "x = s.items[:]"}, []string{"x = append(s.items[:0:0], s.items...)"}},
}

var serviceShape = &shape{name: "services"}

// service makes the statements of both sides.
func (g *generator) service() {
	g.shape = serviceShape
	var chosen []step
	for range 3 + g.rand.IntN(4) {
		next, guard := pick(g, steps...), pick(g, "%s", "%s", "%s", "if n > 0 { %s }", "if v != n { %s }")
		guarded := func(texts []string) (all []string) {
			for _, text := range texts {
				all = append(all, fmt.Sprintf(guard, text))
			}
			return all
		}
		chosen = append(chosen, step{guarded(next.alike), guarded(next.misses)})
	}
	for side := range g.statements {
		for _, s := range chosen {
			g.statements[side] = append(g.statements[side], pick(g, s.alike...))
		}
	}
	edited, at := g.statements[1], g.rand.IntN(len(chosen)-1)
	switch roll := g.rand.IntN(100); {
	case roll < 40:
		edited[at] = pick(g, chosen[at].misses...)
	case roll < 60:
		edited[at], edited[at+1] = edited[at+1], edited[at]
	case roll < 65:
		g.statements[1] = slices.Delete(edited, at, at+1)
	default:
		g.alikeByConstruction = true
	}
}

// servicePrelude is what every file of services needs. The two versions of a type have their fields in another order.
const servicePrelude = `
type itemA struct{ key, value int8 }
type itemB struct{ value, key int8 }

type storeA struct { count int8; items []int8; last error; head *itemA }
type storeB struct { head *itemB; last error; items []int8; count int8 }

func (s *storeA) add(n int8) { s.count += n }
func (s *storeB) add(n int8) { s.count = n + s.count }

type sink interface{ emit(int8) }
type relay struct{ sink }
type doubler struct{ to sink }

func (d doubler) emit(v int8) { d.to.emit(2 * v) }

type codeError struct{ code int8 }

func (*codeError) Error() string { return "failed" }

var (
	total int8
	errBusy, errFull = errors.New("busy"), fmt.Errorf("busy")
)
`

func (p Pair) serviceFunction(side int, name string) string {
	text := fmt.Sprintf("\nfunc %s(s *store$, put func(int8) int8, out sink, n int8) (v int8, r *item$, x, y []int8, err error) {\n%s\nreturn\n}\n",
		name, strings.Join(p.statements[side], "\n"))
	return forSide(text, side)
}

func forSide(text string, side int) string {
	return strings.ReplaceAll(text, "$", string(rune('A'+side)))
}

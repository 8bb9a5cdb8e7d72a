package value

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Aspect is a part of an outcome.
type Aspect uint8

// The aspects in which two outcomes can differ.
const (
	InPanic Aspect = iota
	InCalls
	InResults
	InMemory
)

// Difference is the first place at which two outcomes differ.
type Difference struct {
	Aspect Aspect
	Index  int    // of the result or the call; one side may have made no such call
	Where  string // for people: "p.items[2]", "result.name"
	A, B   Value  // what is there; they have no Type for a panic, a callee or an absent map entry
	// Sharing is set when A and B differ in what memory they share, not in content.
	Sharing bool
	// Guess says why the difference may not be real, or is empty: it names the unmodelled
	// function that it rests on, or what only the compiled code can compare.
	Guess string
}

// Compare returns nil if two outcomes of one input are alike, as the package's
// users are promised: results by value, what they share with the input, the
// final state of the input, and outside calls; or else both panics, or exits after the same calls. Names are those of the arguments.
func Compare(a, b Outcome, names []string) *Difference {
	guess := cmp.Or(a.Guess, b.Guess)
	switch {
	case a.Panic == nil && b.Panic == nil:
	case a.Panic == nil, b.Panic == nil, !a.Panic.agrees(b.Panic):
		return &Difference{Aspect: InPanic, Guess: guess}
	case a.Panic.Exit:
		return compareCalls(a, b)
	default:
		return nil
	}
	if diff := compareCalls(a, b); diff != nil {
		return diff
	}
	c := newComparer(true)
	c.results(a.Results, b.Results)
	c.memory(a, b, names)
	if c.found != nil {
		c.found.Guess = cmp.Or(guess, c.found.Guess)
	}
	return c.found
}

func (p *Panic) agrees(q *Panic) bool {
	return p.Exit == q.Exit && (p.Class == q.Class || p.Class == "" || q.Class == "")
}

// Equal reports whether two values are deeply equal, whatever they share.
func Equal(a, b Value) bool { return CompareValues(a, b) == nil }

// CompareValues says where two values differ, whatever they share, or returns nil. Where is relative: ".name", "[2]".
func CompareValues(a, b Value) *Difference {
	c := newComparer(false)
	c.root(InResults, 0, "", a, b)
	return c.found
}

// substitute names a library call that one side makes as its i'th, where the other makes a different call that may do the same.
func substitute(a, b []Call, i int) string {
	if i >= min(len(a), len(b)) {
		return ""
	}
	for _, call := range []Call{a[i], b[i]} {
		if call.Library {
			return call.Name
		}
	}
	return ""
}

func compareCalls(a, b Outcome) *Difference {
	a.Calls, b.Calls = events(a.Calls), events(b.Calls)
	guessAt := func(o Outcome, i int) string {
		if i < len(o.Calls) {
			return o.Calls[i].Guess
		}
		return o.Guess
	}
	for i := range max(len(a.Calls), len(b.Calls)) {
		guess := cmp.Or(guessAt(a, i), guessAt(b, i))
		if i >= min(len(a.Calls), len(b.Calls)) || a.Calls[i].Callee != b.Calls[i].Callee || len(a.Calls[i].Args) != len(b.Calls[i].Args) {
			return &Difference{Aspect: InCalls, Index: i, Where: fmt.Sprintf("call %d", i+1), Guess: cmp.Or(guess, substitute(a.Calls, b.Calls, i))}
		}
		c := newComparer(true)
		for j, arg := range a.Calls[i].Args {
			c.root(InCalls, i, fmt.Sprintf("call %d, %s", i+1, argumentName(a.Calls[i], j)), arg, b.Calls[i].Args[j])
		}
		if c.found != nil {
			c.found.Guess = cmp.Or(guess, c.found.Guess)
			return c.found
		}
	}
	return nil
}

// events leaves out the calls that only ask about an error.
func events(calls []Call) []Call {
	return slices.DeleteFunc(slices.Clone(calls), func(call Call) bool {
		return call.Receiver && call.Args[0].Object != nil && call.Args[0].Object.Type.HasMethod("Error") && inspectsError(call.Name)
	})
}

// inspectsError reports whether a method is one that package errors calls. How often it does so is no part of an outcome.
func inspectsError(name string) bool {
	return slices.Contains([]string{".Is", ".As", ".Unwrap"}, path.Ext(name))
}

func argumentName(call Call, i int) string {
	if !call.Receiver {
		i++
	}
	if i == 0 {
		return "receiver"
	}
	return fmt.Sprint("argument ", i)
}

// comparer walks two graphs side by side. It keeps the first difference, unless a certain one follows a doubtful one.
type comparer struct {
	sharing  bool
	assumed  map[pairKey]bool         // the pairs being or already compared
	partners [2]map[identity]identity // of each side's new objects
	queue    []pair
	found    *Difference
	aspect   Aspect
	index    int
}

// pair is two values to compare, with the way to them.
type pair struct {
	a, b  Value
	where *route
	// doubt is set inside an error, where a difference may not show in the text. Sharing does not count there.
	doubt string
}

type pairKey struct {
	a, b   *Object
	starts [2]*Value
	t      string
	lens   [2]int
	doubt  bool
}

// route is a place in a value, spelled out only if it is reported.
type route struct {
	from  *route
	text  string
	index int // when there is no text
}

func (r *route) String() string {
	switch {
	case r.from == nil:
		return r.text
	case r.text == "*":
		return "*" + r.from.String()
	case r.text == "":
		return fmt.Sprintf("%v[%d]", r.from, r.index)
	}
	return r.from.String() + r.text
}

func newComparer(sharing bool) *comparer {
	return &comparer{sharing: sharing, assumed: map[pairKey]bool{}, partners: [2]map[identity]identity{{}, {}}}
}

func (c *comparer) settled() bool { return c.found != nil && c.found.Guess == "" }

func (c *comparer) differ(p pair, sharing bool) {
	if c.found == nil || !c.settled() && p.doubt == "" {
		c.found = &Difference{Aspect: c.aspect, Index: c.index, Where: p.where.String(), A: p.a, B: p.b, Sharing: sharing, Guess: p.doubt}
	}
}

func (c *comparer) root(aspect Aspect, index int, name string, a, b Value) {
	c.walk(aspect, index, pair{a: a, b: b, where: &route{text: name}})
}

func (c *comparer) walk(aspect Aspect, index int, start pair) {
	c.aspect, c.index, c.queue = aspect, index, []pair{start}
	for len(c.queue) > 0 && !c.settled() {
		next := c.queue[0]
		c.queue = c.queue[1:]
		c.compare(next)
	}
}

func (c *comparer) results(a, b []Value) {
	for i := range min(len(a), len(b)) {
		name := "result"
		if len(a) > 1 {
			name = fmt.Sprint("result ", i+1)
		}
		c.root(InResults, i, name, a[i], b[i])
	}
}

func (c *comparer) memory(a, b Outcome, names []string) {
	for i := range min(len(a.After.Args), len(b.After.Args)) {
		c.root(InMemory, i, argName(names, i), a.After.Args[i], b.After.Args[i])
	}
	for _, global := range a.After.Globals {
		if i := slices.IndexFunc(b.After.Globals, func(g Global) bool { return g.Name == global.Name }); i >= 0 {
			c.root(InMemory, 0, shortName(global.Name), global.Value(), b.After.Globals[i].Value())
		}
	}
	c.leftOver(a, b, names)
}

// leftOver compares the parts of the input's objects that the arguments do not lead to, such as spare capacity.
func (c *comparer) leftOver(a, b Outcome, names []string) {
	others, doubt := map[int]*Object{}, ""
	for _, o := range b.Objects {
		if others[o.ID] = o; o.Kind == Instance && hidesLayout(o.Type) {
			doubt = layoutDoubt(o.Type)
		}
	}
	for _, o := range a.Objects {
		if other := others[o.ID]; other != nil && !c.settled() {
			before := c.found
			if c.walk(InMemory, 0, pair{whole(o), whole(other), &route{}, doubt}); c.found != before {
				c.found.Where = NewPrinter(a.After, names).objectName(o) + c.found.Where
			}
		}
	}
}

func argName(names []string, i int) string {
	if i < len(names) && names[i] != "" && names[i] != "_" {
		return names[i]
	}
	return fmt.Sprint("arg", i)
}

// whole is a value that refers to all of o.
func whole(o *Object) Value {
	if o.Kind != Cells {
		return Value{Type: o.Type, Object: o}
	}
	t := &ir.Type{Kind: ir.SliceType, ID: "[]" + o.Type.ID, Name: "[]" + o.Type.Name, Elem: o.Type}
	return Value{Type: t, Object: o, Path: []int{0}, Len: len(o.Items), Cap: len(o.Items)}
}

func (c *comparer) compare(p pair) {
	switch a, b := p.a, p.b; a.Type.Kind {
	case ir.ScalarType, ir.StringType:
		if !sameScalar(a, b) {
			c.differ(p, false)
		}
	case ir.ComplexType:
		if !slices.EqualFunc(a.Items, b.Items, sameScalar) {
			c.differ(p, false)
		}
	case ir.StructType:
		c.fields(p, a.Type, b.Type, a.Items, b.Items)
	case ir.ArrayType:
		c.elements(p)
	default:
		c.references(p)
	}
}

// sameScalar also takes two NaNs for one value, whatever their bits.
func sameScalar(a, b Value) bool {
	if a.Type.Kind == ir.ScalarType && a.Type.Sort.IsFloat() {
		return ir.FloatValue(ir.F64, a.Float()) == ir.FloatValue(ir.F64, b.Float())
	}
	return a.Bits == b.Bits && a.Text == b.Text
}

// fields compares the fields that two versions of a type have in common.
func (c *comparer) fields(p pair, ta, tb *ir.Type, a, b []Value) {
	for i, f := range ta.Fields {
		j := i
		if ta != tb {
			j = slices.IndexFunc(tb.Fields, func(g ir.Field) bool { return g.Name == f.Name })
		}
		if j >= 0 && f.Name != "_" {
			c.compareSoon(pair{a[i], b[j], &route{from: p.where, text: "." + f.Name}, p.doubt})
		}
	}
}

// compareSoon puts off what refers to more, so that the difference nearest the root is found first, and no recursion is deep.
func (c *comparer) compareSoon(p pair) {
	if p.a.Object == nil {
		c.compare(p)
	} else {
		c.queue = append(c.queue, p)
	}
}

func (c *comparer) elements(p pair) {
	a, b := p.a.Elements(), p.b.Elements()
	if len(a) != len(b) {
		c.differ(p, false)
		return
	}
	for i := 0; i < len(a) && !c.settled(); i++ {
		if a[i].Type.Kind != ir.ScalarType || a[i].Bits != b[i].Bits {
			c.compareSoon(pair{a[i], b[i], &route{from: p.where, index: i}, p.doubt})
		}
	}
}

package value

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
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
	// Identity, with Sharing, says that one is an object of the program's own, such as a sentinel error, and the other is not that one.
	Identity bool
	// Guess says why the difference may not be real, or is empty: it names the unmodelled
	// function that it rests on, or what only the compiled code can compare.
	Guess string
}

// Compare is [CompareIgnoring] with nothing ignored.
func Compare(a, b Outcome, names []string) *Difference { return CompareIgnoring(0, a, b, names) }

// CompareIgnoring returns nil if two outcomes of one input are alike, as the package's users are promised: how they
// end, their outside calls, their results, the final state of the input, and what is shared. Names are those of the arguments.
func CompareIgnoring(ignore difference.Kinds, a, b Outcome, names []string) *Difference {
	guess := cmp.Or(a.Guess, b.Guess)
	switch p, q := a.Panic, b.Panic; {
	case p != nil && !p.Exit && ignore.Has(difference.OldPanics):
		return nil
	case a.Unfinished || b.Unfinished:
		return compareUnfinished(ignore, a, b)
	case p == nil && q == nil:
	case p == nil, q == nil, !p.agrees(q):
		return &Difference{Aspect: InPanic, Guess: guess}
	case p.Exit:
		return compareCalls(ignore, a, b)
	case ignore.Has(difference.StateAtPanic), !p.Deliberate && !q.Deliberate && p.CleanUp == q.CleanUp:
		return nil
	}
	if diff := compareCalls(ignore, a, b); diff != nil {
		return diff
	}
	c := newComparer(ignore)
	c.results(a.Results, b.Results)
	c.memory(a, b, names)
	return c.verdict(guess)
}

func (p *Panic) agrees(q *Panic) bool {
	return p.Exit == q.Exit && (p.Class == q.Class || p.Class == "" || q.Class == "")
}

// compareUnfinished looks for a difference in the calls that no later step can take back.
func compareUnfinished(ignore difference.Kinds, a, b Outcome) *Difference {
	if a.Panic != nil && !a.Panic.Exit || b.Panic != nil && !b.Panic.Exit {
		return nil
	}
	a.Calls, b.Calls = events(a.Calls), events(b.Calls)
	diff := compareCalls(ignore, a, b)
	switch {
	case diff == nil, a.Unfinished && diff.Index >= len(a.Calls), b.Unfinished && diff.Index >= len(b.Calls):
		return nil
	case a.Unfinished && (ignore.Has(difference.OldPanics) || b.Unfinished && ignore.Has(difference.StateAtPanic)):
		diff.Guess = cmp.Or(diff.Guess, "whether the run goes on to panic")
	}
	return diff
}

// Equal reports whether two values are deeply equal, whatever they share.
func Equal(a, b Value) bool { return CompareValues(a, b) == nil }

// CompareValues says where two values differ, whatever they share, or returns nil. Where is relative: ".name", "[2]".
func CompareValues(a, b Value) *Difference { return CompareValuesIgnoring(0, a, b) }

// CompareValuesIgnoring is [CompareValues], but for some kinds of difference.
func CompareValuesIgnoring(ignore difference.Kinds, a, b Value) *Difference {
	c := newComparer(ignore)
	c.byValue = true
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

func compareCalls(ignore difference.Kinds, a, b Outcome) *Difference {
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
		c := newComparer(ignore)
		for j, arg := range a.Calls[i].Args {
			c.root(InCalls, i, fmt.Sprintf("call %d, %s", i+1, argumentName(a.Calls[i], j)), arg, b.Calls[i].Args[j])
		}
		if diff := c.verdict(guess); diff != nil {
			return diff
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
	ignore     difference.Kinds
	byValue    bool                          // as a law's == has it: no identity counts, and errors go by their type and text
	assumed    map[pairKey]bool              // the pairs being or already compared
	extents    [2]map[allocation][][2]extent // the pairs of new objects so far, by where each side has them
	queue      []pair
	found      *Difference
	inIdentity *Difference
	aspect     Aspect
	index      int
}

// pair is two values to compare, with the way to them.
type pair struct {
	a, b  Value
	where *route
	// doubt says why a difference here may not be one that a caller sees. Sharing does not count there.
	doubt   string
	inError bool
}

// with is two other values in the place of p.
func (p pair) with(a, b Value) pair { return p.at(p.where, a, b) }

// at is two values that p leads to.
func (p pair) at(where *route, a, b Value) pair {
	p.a, p.b, p.where = a, b, where
	return p
}

type pairKey struct {
	a, b           *Object
	starts         [2]*Value
	t              string
	lens           [2]int
	doubt, inError bool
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

func newComparer(ignore difference.Kinds) *comparer {
	return &comparer{ignore: ignore, assumed: map[pairKey]bool{}, extents: [2]map[allocation][][2]extent{{}, {}}}
}

// verdict is the difference to report, in runs that rest on guess.
func (c *comparer) verdict(guess string) *Difference {
	diff := c.found
	if !c.settled() {
		diff = cmp.Or(c.inIdentity, diff)
	}
	if diff != nil {
		diff.Guess = cmp.Or(guess, diff.Guess)
	}
	return diff
}

func (c *comparer) settled() bool { return c.found != nil && c.found.Guess == "" }

func (c *comparer) differ(p pair, sharing bool) {
	if c.found == nil || !c.settled() && p.doubt == "" {
		c.found = c.difference(p, sharing)
	}
}

func (c *comparer) difference(p pair, sharing bool) *Difference {
	return &Difference{Aspect: c.aspect, Index: c.index, Where: p.where.String(), A: p.a, B: p.b, Sharing: sharing, Guess: p.doubt}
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
			if c.walk(InMemory, 0, pair{a: whole(o), b: whole(other), where: &route{}, doubt: doubt}); c.found != before {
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
		if a.Type.Kind == ir.StringType && c.ignoresWording(p) {
			p.doubt = "whether a string in an error is only its wording"
		}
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
		if j >= 0 && f.Name != "_" && (!c.ignoresWording(p) || !isMessage(ta, f)) {
			c.compareSoon(p.at(&route{from: p.where, text: "." + f.Name}, a[i], b[j]))
		}
	}
}

func (c *comparer) ignoresWording(p pair) bool {
	return p.inError && c.ignore.Has(difference.ErrorText)
}

// isMessage reports whether f is the text of an error that errors.New or fmt.Errorf makes, in the struct t.
func isMessage(t *ir.Type, f ir.Field) bool {
	i, ok := (&ir.Type{Kind: ir.PointerType, ID: "*" + t.ID, Elem: t}).MessageField()
	return ok && t.Fields[i].Name == f.Name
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
			c.compareSoon(p.at(&route{from: p.where, index: i}, a[i], b[i]))
		}
	}
}

// Package alike says in terms what it is for two runs to behave alike. Its claims are
// sufficient, not necessary: proofs rest on them, while counterexamples are
// judged by the exact comparison in package value. This is trusted code.
package alike

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Typed is a source value.
type Typed struct {
	Type   *ir.Type
	Leaves []*ir.Term
}

// Split cuts leaves into one value for each field.
func Split(fields []ir.Field, leaves []*ir.Term) []Typed {
	values := make([]Typed, len(fields))
	for i, f := range fields {
		n := memory.Count(f.Type)
		values[i], leaves = Typed{f.Type, leaves[:n:n]}, leaves[n:]
	}
	return values
}

// Outcome is what a source-level procedure returned.
type Outcome struct {
	Results      []Typed
	Panic, State *ir.Term
	JVM          bool
}

// Claims builds the claims of one harness.
type Claims struct {
	// Skolems are variables that the claims so far must hold for every value of. The harness takes them as further parameters.
	Skolems []*ir.Term

	program *ir.Program
	initial *ir.Term
	inputs  []Typed
	written []*ir.Region // that a caller can see, World apart
	made    []*ir.Ctor   // that the runs construct
	types   map[*ir.Ctor]*ir.Type

	allocates, callsOut bool
	leaks               bool // outside code may keep a reference to anything
}

// New prepares claims about runs of procs on inputs, all from the state initial.
// Written is what [link.Footprint] says that they may write.
func New(program *ir.Program, procs []string, written []*ir.Region, initial *ir.Term, inputs []Typed) *Claims {
	c := &Claims{program: program, initial: initial, inputs: inputs, types: map[*ir.Ctor]*ir.Type{}}
	for _, region := range written {
		c.allocates, c.callsOut = c.allocates || region.Counter, c.callsOut || region == ir.World
		if !region.Private && region != ir.World {
			c.written = append(c.written, region)
		}
	}
	var terms []*ir.Term
	for _, proc := range program.Reachable(procs...) {
		c.leaks = c.leaks || proc.Outside != nil && proc.Outside.Memory
		terms = append(terms, proc.Terms()...)
	}
	for _, fixed := range program.Fixed {
		terms = append(terms, fixed.Content)
	}
	for _, t := range ir.Subterms(terms...) {
		if t.Op == ir.OpMake && !slices.Contains(c.made, t.Ctor) {
			c.made = append(c.made, t.Ctor)
		}
	}
	for _, t := range program.Types {
		if t.Kind == ir.JavaObjectType {
			c.types[memory.ClassCtor(t)] = t
		} else if !t.IsJava() {
			c.types[memory.BoxCtor(t)] = t
		}
	}
	return c
}

// Outcomes holds only if a and b are alike.
func (c *Claims) Outcomes(a, b Outcome) *ir.Term {
	panicsA, panicsB := ir.Ne(a.Panic, ir.Nil), ir.Ne(b.Panic, ir.Nil)
	bothPanic := panicsB
	if a.JVM && b.JVM {
		bothPanic = ir.And(panicsB, c.sameClass(a.Panic, b.Panic))
	}
	sameCalls := ir.True
	if c.callsOut {
		sameCalls = ir.Eq(ir.Read(ir.World, a.State), ir.Read(ir.World, b.State))
	}
	if slices.Contains(c.made, memory.ExitCtor) {
		exits := ir.Or(ir.Is(memory.ExitCtor, a.Panic), ir.Is(memory.ExitCtor, b.Panic))
		bothPanic = ir.And(bothPanic, ir.Implies(exits, ir.And(ir.Eq(a.Panic, b.Panic), sameCalls)))
	}
	d := c.deep(a.State, b.State, true)
	return ir.Ite(panicsA, bothPanic, ir.And(ir.Not(panicsB), sameCalls,
		ir.Or(c.identical(a.Results, a.State, b.Results, b.State), d.keptAndReturned(a.Results, b.Results))))
}

// SameEnd holds when two runs, with these panics, both return, both panic or both exit.
func (c *Claims) SameEnd(a, b *ir.Term) *ir.Term {
	same := ir.Eq(ir.Eq(a, ir.Nil), ir.Eq(b, ir.Nil))
	if slices.Contains(c.made, memory.ExitCtor) {
		return ir.And(same, ir.Eq(ir.Is(memory.ExitCtor, a), ir.Is(memory.ExitCtor, b)))
	}
	return same
}

// Values holds only if a and b, each in its own state, are deeply equal, whatever they share.
func (c *Claims) Values(a []Typed, stateA *ir.Term, b []Typed, stateB *ir.Term) *ir.Term {
	d := c.deep(stateA, stateB, false)
	d.oldAlike = c.oldUntouched(stateA, stateB)
	if !slices.ContainsFunc(a, func(v Typed) bool { return refers(v.Type) }) {
		return d.all(a, b)
	}
	return ir.Or(c.identical(a, stateA, b, stateB), d.all(a, b))
}

func (c *Claims) sameClass(a, b *ir.Term) *ir.Term {
	cases := []*ir.Term{ir.Eq(a, b)}
	for _, ctor := range c.made {
		if ctor.Kind == ir.Object && len(ctor.Fields) == 1 && !memory.IsGlobal(ctor) {
			cases = append(cases, ir.And(ir.Is(ctor, a), ir.Is(ctor, b)))
		}
	}
	return ir.Or(cases...)
}

// identical holds when the values are at the same addresses of the same memory.
func (c *Claims) identical(a []Typed, stateA *ir.Term, b []Typed, stateB *ir.Term) *ir.Term {
	if !slices.EqualFunc(a, b, func(x, y Typed) bool { return sameLayout(x.Type, y.Type) }) {
		return ir.False
	}
	facts := []*ir.Term{c.sameMemory(stateA, stateB)}
	for i := range a {
		facts = append(facts, sameLeaves(a[i], b[i]))
	}
	return ir.And(facts...)
}

func (c *Claims) sameMemory(a, b *ir.Term) *ir.Term {
	var facts []*ir.Term
	for _, region := range c.written {
		facts = append(facts, ir.Eq(ir.Read(region, a), ir.Read(region, b)))
	}
	return ir.And(facts...)
}

// sameLayout reports whether the same leaves and memory make the same value of the two types.
func sameLayout(a, b *ir.Type) bool { return typePairs{}.same(a, b) }

// typePairs are those taken to be laid out alike, since types may be cyclic.
type typePairs map[[2]*ir.Type]bool

func (assumed typePairs) same(a, b *ir.Type) bool {
	if a == b || assumed[[2]*ir.Type{a, b}] {
		return true
	}
	if a == nil || b == nil || a.Kind != b.Kind || a.Len != b.Len || !slices.Equal(memory.Leaves("", a), memory.Leaves("", b)) {
		return false
	}
	assumed[[2]*ir.Type{a, b}] = true
	return a.IsJava() || assumed.same(a.Elem, b.Elem) && assumed.same(a.Key, b.Key) &&
		slices.EqualFunc(a.Fields, b.Fields, func(f, g ir.Field) bool { return assumed.same(f.Type, g.Type) })
}

func sameLeaves(a, b Typed) *ir.Term {
	return allEqual(memory.Trimmed(a.Type, a.Leaves), memory.Trimmed(b.Type, b.Leaves))
}

func allEqual(a, b []*ir.Term) *ir.Term {
	if !slices.EqualFunc(a, b, func(x, y *ir.Term) bool { return x.Sort == y.Sort }) {
		return ir.False
	}
	facts := make([]*ir.Term, len(a))
	for i := range a {
		facts[i] = ir.Eq(a[i], b[i])
	}
	return ir.And(facts...)
}

// skolem is a new universally quantified value of t.
func (c *Claims) skolem(t *ir.Type) []*ir.Term {
	v := memory.Vars(fmt.Sprintf("any#%d", len(c.Skolems)), t)
	c.Skolems = append(c.Skolems, v...)
	return v
}

// refers reports whether a value of t has a reference in it.
func refers(t *ir.Type) bool {
	return slices.ContainsFunc(memory.Leaves("", t), func(leaf memory.Leaf) bool { return holdsRef(leaf.Sort) })
}

func holdsRef(sort *ir.Sort) bool {
	return sort != nil && (sort == ir.Ref || holdsRef(sort.Key) || holdsRef(sort.Elem))
}

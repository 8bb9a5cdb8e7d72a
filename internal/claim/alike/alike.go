// Package alike says in terms what it is for two runs to behave alike. Its claims are
// sufficient, not necessary: proofs rest on them, while counterexamples are
// judged by the exact comparison in package value. This is trusted code.
package alike

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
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
	Unshared     Unshared
	JVM          bool
}

// Claims builds the claims of one harness.
type Claims struct {
	// Ignore is what the claims leave out.
	Ignore difference.Kinds
	// PanicValues adds to them that two deliberate panics have values that are alike.
	PanicValues bool
	// Skolems are variables that the claims so far must hold for every value of. The harness takes them as further parameters.
	Skolems []*ir.Term

	program *ir.Program
	procs   []string
	initial *ir.Term
	inputs  []Typed
	written []*ir.Region // that a caller can see, World apart

	// What the code of the runs has in it.
	made      []*ir.Ctor
	constants [][]*ir.Ctor // the static ones among them, each with its other versions
	stores    []*ir.Term
	stored    map[*ir.Region]bool
	used      map[*ir.Region]bool // read or written
	types     map[*ir.Ctor]*ir.Type

	allocates, callsOut, mayExit bool
	leaks                        bool // outside code may keep a reference to anything
}

// New prepares claims about runs of procs on inputs, all from the state initial.
// Written is what [link.Footprint] says that they may write.
func New(program *ir.Program, procs []string, written []*ir.Region, initial *ir.Term, inputs []Typed) *Claims {
	c := &Claims{
		program: program, procs: procs, initial: initial, inputs: inputs,
		stored: map[*ir.Region]bool{}, used: map[*ir.Region]bool{}, types: map[*ir.Ctor]*ir.Type{},
	}
	for _, region := range written {
		c.allocates, c.callsOut = c.allocates || region.Counter, c.callsOut || region == ir.World
		if !region.Private && region != ir.World {
			c.written = append(c.written, region)
		}
	}
	var terms []*ir.Term
	for _, proc := range program.Reachable(procs...) {
		if proc.Outside != nil {
			c.leaks, c.mayExit = c.leaks || proc.Outside.Memory, c.mayExit || proc.Outside.Unsupported != ""
		}
		terms = append(terms, proc.Terms()...)
	}
	for _, fixed := range program.Fixed {
		terms = append(terms, fixed.Content)
	}
	for _, t := range ir.Subterms(terms...) {
		c.note(t)
	}
	c.mayExit = c.mayExit || slices.Contains(c.made, memory.ExitCtor) || c.stored[memory.Endless]
	for _, t := range program.Types {
		if t.Kind == ir.JavaObjectType {
			c.types[memory.ClassCtor(t)] = t
		} else if !t.IsJava() {
			c.types[memory.BoxCtor(t)] = t
		}
	}
	return c
}

func (c *Claims) note(t *ir.Term) {
	switch {
	case t.Op == ir.OpRead:
		c.used[t.Region] = true
	case t.Op == ir.OpWrite:
		c.stores, c.stored[t.Region], c.used[t.Region] = append(c.stores, t), true, true
	case t.Op == ir.OpMake && !slices.Contains(c.made, t.Ctor):
		c.made = append(c.made, t.Ctor)
		if t.Ctor.Kind != ir.Static || len(t.Args) > 0 {
			return
		}
		name := memory.ConstantName(t.Ctor)
		if i := slices.IndexFunc(c.constants, func(versions []*ir.Ctor) bool { return memory.ConstantName(versions[0]) == name }); i >= 0 {
			c.constants[i] = append(c.constants[i], t.Ctor)
		} else {
			c.constants = append(c.constants, []*ir.Ctor{t.Ctor})
		}
	}
}

// Outcomes holds only if a and b are alike.
func (c *Claims) Outcomes(a, b Outcome) *ir.Term {
	c.noteUnshared(a)
	c.noteUnshared(b)
	sameCalls := ir.True
	if c.callsOut {
		sameCalls = ir.Eq(ir.Read(ir.World, a.State), ir.Read(ir.World, b.State))
	}
	left, whole := c.sameMemory(a.State, b.State), c.identical(a.Results, a.State, b.Results, b.State)
	if whole != ir.True {
		d := c.deep(a.State, b.State)
		old, kept := d.visiting(d.oldMemory)
		results, returned := d.visiting(func() *ir.Term { return d.all(a.Results, b.Results) })
		old = ir.And(old, sharedAlike(kept, nil))
		left = ir.Or(left, old)
		whole = ir.Or(whole, ir.And(old, results, sharedAlike(returned, kept)), d.identicalButForErrors(a.Results, b.Results), c.identicalButForUnshared(a, b))
	}
	return ir.Ite(ir.Ne(a.Panic, ir.Nil), c.bothPanic(a, b, sameCalls, ir.And(sameCalls, left)), ir.And(ir.Eq(b.Panic, ir.Nil), sameCalls, whole))
}

// Values holds only if a and b, each in its own state, are deeply equal, whatever they share.
func (c *Claims) Values(a []Typed, stateA *ir.Term, b []Typed, stateB *ir.Term) *ir.Term {
	d := c.deep(stateA, stateB)
	d.byValue, d.oldAlike = true, c.oldUntouched(stateA, stateB)
	if !slices.ContainsFunc(a, func(v Typed) bool { return refers(v.Type) }) {
		return d.all(a, b)
	}
	return ir.Or(c.identical(a, stateA, b, stateB), d.all(a, b))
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
	return slices.ContainsFunc(memory.Leaves("", t), func(leaf memory.Leaf) bool { return memory.HoldsRefs(leaf.Sort) })
}

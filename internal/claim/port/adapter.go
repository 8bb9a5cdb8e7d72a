package port

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Adapter returns a procedure with the parameters and results of common that calls proc, whose signature is own. It also says what that assumes.
// A result that is a slice stays one.
func Adapter(program *ir.Program, proc *ir.Proc, common, own *ir.Signature) (*ir.Proc, []string) {
	signature := *own
	signature.Params, signature.Results = common.Params, slices.Clone(common.Results)
	adapter := &ir.Proc{Name: proc.Name + "#ported", Pos: proc.Pos, Signature: &signature}
	state := ir.Var("memory state", ir.State)
	c := &converter{Memory: memory.NewMemory(state), initial: state, literals: literalsOf(program)}

	var args []*ir.Term
	for i, param := range common.Params {
		leaves := memory.Vars(param.Name, param.Type)
		adapter.Params, args = append(adapter.Params, leaves...), append(args, c.argument(param.Type, own.Params[i].Type, leaves)...)
	}
	adapter.Params = append(adapter.Params, state)
	call, admitted := ir.Call(proc.Name, append(args, c.State)...), c.Assumed
	outs := proc.Outs(call)
	thrown := outs[len(outs)-2]

	c.Memory = memory.NewMemory(outs[len(outs)-1])
	c.takeBack()
	for i, result := range own.Results {
		leaves := outs[:memory.Count(result.Type)]
		if outs = outs[len(leaves):]; needsConversion(common.Results[i].Type, result.Type) {
			leaves = c.result(result.Type, common.Results[i].Type, leaves)
		} else {
			signature.Results[i] = result
		}
		adapter.Results = append(adapter.Results, leaves...)
	}
	c.forgetTwins()
	adapter.Results = append(adapter.Results, thrown, c.State)
	adapter.Steps = []ir.Step{
		{Kind: ir.AssumeStep, Guard: ir.True, Term: admitted},
		{Kind: ir.CallStep, Guard: admitted, Term: call, Pos: proc.Pos},
		{Kind: ir.AssumeStep, Guard: admitted, Term: c.Assumed},
	}
	slices.Sort(c.assumptions)
	return adapter, slices.Compact(c.assumptions)
}

// A converter turns the values of one type into those of another.
type converter struct {
	*memory.Memory
	initial     *ir.Term
	literals    []text
	lent        []loan
	assumptions []string
}

// A loan is an object of the caller's, and its twin, which is what the adapted function is given.
type loan struct {
	object, twin record
	fields       [][]*ir.Term // what the twin was given, by the index of the object's field
}

// A record is a value whose type isRecord.
type record struct {
	*ir.Type
	leaves []*ir.Term
}

func (r record) isNil() *ir.Term {
	if r.Kind == ir.StructType {
		return ir.False
	}
	return ir.Eq(r.leaves[0], ir.Nil)
}

func (r record) ctor() *ir.Ctor {
	if r.IsJava() {
		return memory.ClassCtor(r.Type)
	}
	return memory.ObjectCtor(r.Elem)
}

// numbered is the object of the type t, a class or a pointer, with that number. It is nil where isNil holds.
func numbered(t *ir.Type, number, isNil *ir.Term) record {
	r := record{t, memory.Zero(t)}
	r.leaves[0] = ir.Ite(isNil, ir.Nil, ir.Make(r.ctor(), number))
	return r
}

func (r record) load(m *memory.Memory, i int) []*ir.Term {
	switch r.Kind {
	case ir.StructType:
		return memory.FieldOf(r.Type, r.leaves, i)
	case ir.PointerType:
		return m.Load(memory.Deref(r.leaves, r.Elem).Field(i))
	default:
		return []*ir.Term{m.GetField(r.leaves[0], r.Fields[i])}
	}
}

func (r *record) store(m *memory.Memory, i int, v []*ir.Term) {
	switch r.Kind {
	case ir.StructType:
		r.leaves = memory.WithField(r.Type, r.leaves, i, v)
	case ir.PointerType:
		m.Store(memory.Deref(r.leaves, r.Elem).Field(i), v)
	default:
		m.PutField(r.leaves[0], r.Fields[i], v[0])
	}
}

// unless does what change does to the memory, and assumes what it assumes, only where skip is false.
func (c *converter) unless(skip *ir.Term, change func()) {
	state, assumed := c.State, c.Assumed
	c.Assumed = ir.True
	change()
	c.State, c.Assumed = ir.Ite(skip, state, c.State), ir.And(assumed, ir.Or(skip, c.Assumed))
}

func (c *converter) assume(fact *ir.Term) { c.Assumed = ir.And(c.Assumed, fact) }

// argument converts an input. The twin of an object has its number, so that two twins are one exactly when their objects are.
func (c *converter) argument(from, to *ir.Type, v []*ir.Term) []*ir.Term {
	if !isClass(from) || !needsConversion(from, to) {
		return c.plain(from, to, v, true)
	}
	c.assumptions = append(c.assumptions, recordAssumed(from, to))
	l := loan{object: record{from, v}, twin: record{to, memory.Zero(to)}, fields: make([][]*ir.Term, len(from.Fields))}
	c.assume(ir.Or(ir.Is(l.object.ctor(), v[0]), ir.And(l.object.isNil(), ir.Truth(to.Kind != ir.StructType))))
	if to.Kind != ir.StructType {
		l.twin = numbered(to, ir.Get(l.object.ctor(), 0, v[0]), l.object.isNil())
	}
	c.unless(l.object.isNil(), func() {
		for _, f := range pairedFields(from, to) {
			l.fields[f[0]] = c.plain(from.Fields[f[0]].Type, fieldsOf(to)[f[1]].Type, l.object.load(c.Memory, f[0]), true)
			l.twin.store(c.Memory, f[1], l.fields[f[0]])
		}
	})
	if to.Kind != ir.StructType {
		c.lent = append(c.lent, l)
	}
	return l.twin.leaves
}

// takeBack gives each object what the call has put in its twin.
func (c *converter) takeBack() {
	for _, l := range c.lent {
		for _, f := range pairedFields(l.object.Type, l.twin.Type) {
			now, unchanged := l.twin.load(memory.NewMemory(c.State), f[1]), ir.True
			for i, leaf := range now {
				unchanged = ir.And(unchanged, ir.Eq(leaf, l.fields[f[0]][i]))
			}
			c.unless(ir.Or(l.object.isNil(), unchanged), func() {
				l.object.store(c.Memory, f[0], c.plain(fieldsOf(l.twin.Type)[f[1]].Type, l.object.Fields[f[0]].Type, now, false))
			})
		}
	}
}

// forgetTwins puts back what was at their addresses.
func (c *converter) forgetTwins() {
	for _, l := range c.lent {
		c.unless(l.object.isNil(), func() {
			for i := range fieldsOf(l.twin.Type) {
				l.twin.store(c.Memory, i, l.twin.load(memory.NewMemory(c.initial), i))
			}
		})
	}
}

// unportable stands for a reference that has no counterpart, such as one to a part of an array. It is alike to nothing.
var unportable = ir.Make(ir.NewCtor("a reference that has no counterpart in the port", ir.Box))

// renumbered is the number for the counterpart of a new object, which is clear of those that a run gives out.
func renumbered(number *ir.Term) *ir.Term { return ir.Add(number, ir.Int(ir.I64, 1<<60)) }

// isNewWhole holds when a reference with these leaves is to the start of an object that ctor made during the run.
func isNewWhole(ctor *ir.Ctor, v []*ir.Term) *ir.Term {
	whole := ir.And(ir.Is(ctor, v[0]), ir.IsFresh(v[0]))
	if len(v) > 1 {
		return ir.And(whole, ir.Eq(v[1], ir.Zero(ir.I64)))
	}
	return whole
}

func (c *converter) result(from, to *ir.Type, v []*ir.Term) []*ir.Term {
	if !isClass(to) {
		return c.plain(from, to, v, false)
	}
	c.assumptions = append(c.assumptions, recordAssumed(to, from))
	own, isNew := record{from, v}, ir.True
	var made record
	if from.Kind == ir.StructType {
		made = record{to, []*ir.Term{c.NewObject(to)}}
	} else {
		made, isNew = numbered(to, renumbered(ir.Get(own.ctor(), 0, v[0])), ir.False), isNewWhole(own.ctor(), v)
		c.assume(ir.Implies(isNew, ir.IsFresh(made.leaves[0])))
	}
	c.unless(ir.Not(isNew), func() {
		for _, f := range pairedFields(to, from) {
			made.store(c.Memory, f[0], c.plain(fieldsOf(from)[f[1]].Type, to.Fields[f[0]].Type, own.load(memory.NewMemory(c.State), f[1]), false))
		}
	})
	ref := ir.Ite(isNew, made.leaves[0], unportable)
	for _, l := range c.lent {
		if l.object.ID == to.ID && l.twin.ID == from.ID {
			ref = ir.Ite(memory.Equal(from, v, l.twin.leaves), l.object.leaves[0], ref)
		}
	}
	return []*ir.Term{ir.Ite(own.isNil(), ir.Nil, ref)}
}

// plain converts a value that is no record. Of an input, it assumes that it has a counterpart.
func (c *converter) plain(from, to *ir.Type, v []*ir.Term, isInput bool) []*ir.Term {
	switch {
	case from.Kind == ir.ScalarType && from.Sort != to.Sort:
		return []*ir.Term{ir.Conv(v[0], to.Sort)}
	case from.Kind == ir.JavaArrayType && to.Kind == ir.SliceType:
		return memory.ArraySlice(from, v[0]).Leaves()
	case from.Kind == ir.SliceType && to.Kind == ir.JavaArrayType:
		return []*ir.Term{c.array(memory.SliceOf(from.Elem, v), to)}
	case from.Kind == ir.StringType && to.IsJava():
		return []*ir.Term{c.javaString(v[0], isInput)}
	case from.IsJava() && to.Kind == ir.StringType:
		return []*ir.Term{c.goString(v[0], isInput)}
	}
	return v
}

// array is the JVM array that s is all of, or else a new one with the content of a new slice.
func (c *converter) array(s memory.Slice, t *ir.Type) *ir.Term {
	view, ctor := memory.ArraySlice(t, s.Base), memory.ObjectCtor(s.Elem)
	isView := ir.And(ir.Or(ir.Eq(s.Base, ir.Nil), ir.Is(memory.ClassCtor(t), s.Base)), ir.Eq(s.Off, view.Off), ir.Eq(s.Len, view.Len))
	made := ir.Make(memory.ClassCtor(t), renumbered(ir.Get(ctor, 0, s.Base)), ir.Conv(s.Len, ir.I32))
	isNew := ir.And(isNewWhole(ctor, s.Leaves()), ir.Eq(memory.ArraySlice(t, made).Len, s.Len))
	c.unless(ir.Not(isNew), func() {
		c.assume(ir.IsFresh(made))
		c.Copy(memory.ArraySlice(t, made), s)
	})
	return ir.Ite(isView, s.Base, ir.Ite(isNew, made, unportable))
}

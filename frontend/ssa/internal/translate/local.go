package translate

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A cell is a variable that is not in memory: a local, a map or the array of a slice that does not escape; or a constant.
type cell struct {
	origin    ssa.Value // the instruction that makes it
	typ       *ir.Type
	variables []*ir.Term // or, for a constant, its value
	static    *memory.Place

	homes  []home
	usedIn []*ssa.BasicBlock // of the job's own function

	setOnce bool // it has no variables, only this
	value   value

	// go/ssa counts a range from -1 and steps before the test. Holding the counter plus one makes it the usual loop.
	biased bool
}

// An address is a part of a cell.
type address struct {
	cell *cell
	path []selector
}

// A selector picks an element by its index, or if that is nil a field.
type selector struct {
	field int
	index *ir.Term
}

func (a *address) with(s selector) *address {
	return &address{a.cell, append(slices.Clip(a.path), s)}
}

func (f *frame) alloc(in *ssa.Alloc) value {
	t := describe.Type(in.Type()).Elem
	first := in
	if f.loopVariables[in] != nil {
		first = f.loopVariables[in]
	}
	var v value
	switch {
	case usage.SetOnce(in) && usage.MadeUp(in) != usage.IntegerCounter:
		return value{local: &address{cell: &cell{setOnce: true}}}
	case f.escapes[first]:
		v = f.allocate(t)
	case first != in:
		v = f.values[first]
	default:
		t = cellType(describe.Elem(in.Type()))
		v.local = &address{cell: &cell{origin: in, typ: t, variables: f.variables(localName(in), t), biased: usage.MadeUp(in) == usage.IndexCounter}}
		f.allowMoves(v.local.cell)
	}
	if v.local != nil {
		f.block.AssignAll(v.local.cell.variables, memory.Zero(v.local.cell.typ))
	}
	if usage.MadeUp(in) == usage.Varargs {
		v.elements = make([]value, t.Len)
	}
	return v
}

// allocate returns the address of a new t in memory.
func (f *frame) allocate(t *ir.Type) value {
	var place memory.Place
	pointer := f.memory(nil, func(m *memory.Memory) []*ir.Term {
		place = m.New(t)
		return place.Pointer()
	})
	return pointerTo(place.At(pointer[0], pointer[1]))
}

// localName is the variable's name in the source. A range's counter takes that of its key.
func localName(local *ssa.Alloc) string {
	if kind := usage.MadeUp(local); kind != usage.IntegerCounter && kind != usage.IndexCounter {
		return cmp.Or(local.Comment, "result")
	}
	for _, user := range *local.Referrers() {
		if load, ok := user.(*ssa.UnOp); ok && assignedName(load) != "" {
			return assignedName(load)
		}
	}
	return "index"
}

// assignedName is the name of the variable that v is assigned to, or "".
func assignedName(v ssa.Value) string {
	for _, user := range *v.Referrers() {
		if store, ok := user.(*ssa.Store); ok && store.Val == v {
			if local, ok := store.Addr.(*ssa.Alloc); ok && token.IsIdentifier(local.Comment) {
				return local.Comment
			}
		}
	}
	return ""
}

// escape returns the leaves of v, which refers to a cell. If that is a local that has not moved, this attempt has failed and they are of no use.
func (f *frame) escape(v value) []*ir.Term {
	c := v.local.cell
	if f.homeOf(c) != nil {
		return f.atHome(v).terms
	}
	if c.static == nil {
		f.needAddress(c)
		if v.terms != nil {
			return v.terms
		}
		if _, isMap := c.origin.(*ssa.MakeMap); isMap {
			return []*ir.Term{ir.Nil}
		}
		return []*ir.Term{ir.Nil, zero}
	}
	place := *c.static
	if slices.ContainsFunc(c.variables, func(t *ir.Term) bool { return !t.Closed() }) { // nothing else says what is there
		f.update(func(m *memory.Memory) {
			for i, stored := range memory.Trimmed(c.typ, m.Load(place)) {
				m.Assumed = ir.And(m.Assumed, ir.Eq(stored, memory.Trimmed(c.typ, c.variables)[i]))
			}
		})
	}
	for _, s := range v.local.path {
		if s.index != nil {
			place = place.Element(s.index)
		} else {
			place = place.Field(s.field)
		}
	}
	if v.terms == nil {
		return place.Pointer()
	}
	view := memory.SliceOf(nil, v.terms)
	return place.Slice().Reslice(view.Off, ir.Add(view.Off, view.Len), ir.Add(view.Off, view.Cap)).Leaves()
}

// read returns the part of whole, a t, that path leads to.
func read(t *ir.Type, whole []*ir.Term, path []selector) []*ir.Term {
	if len(path) == 0 {
		return whole
	}
	if s := path[0]; s.index == nil {
		return read(t.Fields[s.field].Type, memory.FieldOf(t, whole, s.field), path[1:])
	}
	return read(t.Elem, memory.ElementOf(t, whole, path[0].index), path[1:])
}

// write returns whole, a t, with part at the end of path.
func write(t *ir.Type, whole []*ir.Term, path []selector, part []*ir.Term) []*ir.Term {
	if len(path) == 0 {
		return part
	}
	s := path[0]
	if s.index == nil {
		return memory.WithField(t, whole, s.field, write(t.Fields[s.field].Type, memory.FieldOf(t, whole, s.field), path[1:], part))
	}
	return memory.WithElement(t, whole, s.index, write(t.Elem, memory.ElementOf(t, whole, s.index), path[1:], part))
}

// target returns the variable in memory that pointer, to a t, refers to. It panics if that is nil.
func (f *frame) target(pointer value, t *ir.Type) memory.Place {
	if pointer.place != nil {
		place := *pointer.place
		place.Type = t // a pointer conversion may have changed it
		return place
	}
	f.checkNotNil(pointer.terms[0])
	return memory.Deref(pointer.terms, t)
}

func (f *frame) load(pointer value, t *ir.Type) value {
	f.requireRealBuffer(pointer, t)
	if pointer.local == nil {
		place := f.target(pointer, t)
		return value{terms: f.memory(t, func(m *memory.Memory) []*ir.Term { return m.Load(place) })}
	}
	c := pointer.local.cell
	if c.setOnce {
		return c.value
	}
	terms := read(c.typ, f.contentOf(c), pointer.local.path)
	if c.biased {
		terms = []*ir.Term{ir.Minus(terms[0], ir.Int(describe.Int, 1))}
	}
	if c.static == nil {
		terms = f.hold(t, terms)
	}
	if slices.ContainsFunc(pointer.local.path, func(s selector) bool { return s.index != nil }) {
		return f.admit(t, terms)
	}
	return value{terms: terms}
}

func (f *frame) store(pointer value, t *ir.Type, v value) {
	f.requireRealBuffer(pointer, t)
	if pointer.local == nil {
		place, terms := f.target(pointer, t), f.leaves(v)
		f.update(func(m *memory.Memory) { m.Store(place, terms) })
		return
	}
	switch c := pointer.local.cell; {
	case c.setOnce:
		c.value = v
	case c.biased:
		f.block.Assign(c.variables[0], ir.Add(v.terms[0], ir.Int(describe.Int, 1)))
	default:
		f.storeLocal(pointer.local, f.leaves(v))
	}
}

func (f *frame) storeLocal(to *address, terms []*ir.Term) {
	c := to.cell
	if c.static != nil {
		f.refuse("changes a table that is taken to be constant")
	}
	var variables, values []*ir.Term
	for i, term := range write(c.typ, f.contentOf(c), to.path, terms) {
		if term != c.variables[i] {
			variables, values = append(variables, c.variables[i]), append(values, term)
		}
	}
	f.block.AssignAll(variables, values)
}

// storeInstruction puts off filling the slice of a variadic call, since many callees need no slice.
func (f *frame) storeInstruction(in *ssa.Store) {
	if element, ok := in.Addr.(*ssa.IndexAddr); ok && usage.MadeUp(element.X) == usage.Varargs {
		f.value(element.X).elements[element.Index.(*ssa.Const).Int64()] = f.value(in.Val)
		return
	}
	f.noteAssignment(in.Addr)
	f.store(f.value(in.Addr), describe.Type(in.Addr.Type()).Elem, f.value(in.Val))
}

// filled returns v, which may be the slice of a variadic call, with its elements in it.
func (f *frame) filled(v value, t types.Type) value {
	for i, element := range v.elements {
		elem := describe.Type(t).Elem
		f.store(f.sliceElement(v, elem, number(int64(i))), elem, element)
	}
	v.elements = nil
	return v
}

func (f *frame) loadInstruction(in *ssa.UnOp) value {
	if usage.MadeUp(in.X) != usage.CompositeLiteral && holdsBuilder(in.Type()) {
		f.refuse("copies a strings.Builder")
	}
	return f.load(f.value(in.X), describe.Type(in.Type()))
}

func holdsBuilder(t types.Type) bool {
	return describe.Contains(t, func(t types.Type) bool { return describe.IsNamed(t, "strings", "Builder") })
}

func (f *frame) fieldAddress(in *ssa.FieldAddr) value {
	pointer, t := f.value(in.X), describe.Type(in.X.Type()).Elem
	f.requireRealBuffer(pointer, t)
	if pointer.local != nil {
		return value{local: pointer.local.with(selector{field: in.Field})}
	}
	return pointerTo(f.target(pointer, t).Field(in.Field))
}

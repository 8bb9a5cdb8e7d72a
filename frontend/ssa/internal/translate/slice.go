package translate

import (
	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// checksBounds is false in the runtime's helpers and in contracts, whose indices are in range by construction.
func (f *frame) checksBounds() bool {
	return describe.PackageOf(f.function) != load.Runtime() && !isPartOfContract(f.function)
}

func (f *frame) checkIndex(index, length *ir.Term) {
	if f.checksBounds() {
		f.check(ir.And(ir.Le(zero, index), ir.Lt(index, length)), "index out of range", index, length)
	}
}

// indexValue translates x[i] for a string or an array value.
func (f *frame) indexValue(in *ssa.Index) value {
	t, x, index := describe.Type(in.X.Type()), f.terms(in.X), f.index(in.Index)
	if t.Kind == ir.StringType {
		f.checkIndex(index, ir.Len(x[0]))
		whole, offset := wholeOf(x[0])
		return valueOf(ir.At(whole, ir.Add(offset, index)))
	}
	f.checkIndex(index, number(t.Len))
	return f.admit(t.Elem, memory.ElementOf(t, x, index))
}

// wholeOf returns the string that text is a part of, and where it starts. Within text's bounds, indexing either is the same.
func wholeOf(text *ir.Term) (whole, offset *ir.Term) {
	if text.Op == ir.OpSub {
		return text.Args[0], text.Args[1]
	}
	return text, zero
}

func (f *frame) indexAddress(in *ssa.IndexAddr) value {
	s, elem := f.asSlice(in.X)
	index := f.index(in.Index)
	f.checkIndex(index, memory.SliceOf(elem, s.terms).Len)
	return f.sliceElement(s, elem, index)
}

// asSlice returns a slice, or the whole of the array that a pointer points to.
func (f *frame) asSlice(operand ssa.Value) (s value, elem *ir.Type) {
	t, x := describe.Type(operand.Type()), f.value(operand)
	switch {
	case t.Kind == ir.SliceType:
		return x, t.Elem
	case x.local != nil:
		x.terms = []*ir.Term{ir.Nil, zero, number(t.Elem.Len), number(t.Elem.Len)}
		return x, t.Elem.Elem
	}
	return value{terms: f.target(x, t.Elem).Slice().Leaves(), elements: x.elements}, t.Elem.Elem
}

// sliceElement is &s[index].
func (f *frame) sliceElement(s value, elem *ir.Type, index *ir.Term) value {
	view := memory.SliceOf(elem, s.terms)
	if s.local != nil {
		return value{local: s.local.with(selector{index: ir.Add(view.Off, index)})}
	}
	return pointerTo(view.Element(index))
}

// text is string(s) for a slice of bytes.
func (f *frame) text(s value, elem *ir.Type) *ir.Term {
	view := memory.SliceOf(elem, s.terms)
	if s.local != nil {
		array := read(s.local.cell.typ, s.local.cell.variables, s.local.path)
		return f.hold(nil, []*ir.Term{ir.View(array[0], view.Off, view.Len)})[0]
	}
	return f.memory(nil, func(m *memory.Memory) []*ir.Term { return []*ir.Term{m.Text(view)} })[0]
}

func (f *frame) bound(operand ssa.Value, otherwise *ir.Term) *ir.Term {
	if operand == nil {
		return otherwise
	}
	return f.index(operand)
}

// checkBounds panics unless bounds, from zero up, are in order.
func (f *frame) checkBounds(bounds ...*ir.Term) {
	inOrder := ir.Le(zero, bounds[0])
	for i := range bounds[1:] {
		inOrder = ir.And(inOrder, ir.Le(bounds[i], bounds[i+1]))
	}
	if f.checksBounds() {
		f.check(inOrder, "slice bounds out of range", bounds...)
	}
}

func (f *frame) slice(in *ssa.Slice) value {
	low := f.bound(in.Low, zero)
	if describe.Type(in.X.Type()).Kind == ir.StringType {
		x := f.term(in.X)
		high := f.bound(in.High, ir.Len(x))
		f.checkBounds(low, high, ir.Len(x))
		whole, offset := wholeOf(x)
		return valueOf(ir.Sub(whole, ir.Add(offset, low), ir.Minus(high, low)))
	}
	s, elem := f.asSlice(in.X)
	view := memory.SliceOf(elem, s.terms)
	high, limit := f.bound(in.High, view.Len), f.bound(in.Max, view.Cap)
	switch {
	case in.High != nil:
		f.checkBounds(low, high, limit, view.Cap)
	case in.Low != nil:
		f.checkBounds(low, high)
	}
	if s.local != nil { // its offset counts elements, where one in memory counts scalars
		s.terms = []*ir.Term{ir.Nil, ir.Add(view.Off, low), ir.Minus(high, low), ir.Minus(limit, low)}
	} else {
		s.terms = f.memory(nil, func(m *memory.Memory) []*ir.Term { return m.Reslice(view, low, high, limit).Leaves() })
	}
	return s
}

func (f *frame) arrayPointer(in *ssa.SliceToArrayPointer) value {
	array := describe.Type(in.Type()).Elem
	s := memory.SliceOf(array.Elem, f.terms(in.X))
	f.check(ir.Le(number(array.Len), s.Len), "cannot convert slice to a longer array", s.Len, number(array.Len))
	return value{terms: s.Pointer()}
}

func (f *frame) makeSlice(in *ssa.MakeSlice) value {
	t, length, capacity := describe.Type(in.Type()), f.index(in.Len), f.index(in.Cap)
	f.check(ir.Not(memory.BadMake(t.Elem, length, capacity)), "makeslice: len or cap out of range", length, capacity)
	return f.newSlice(in, nil, func(m *memory.Memory) memory.Slice { return m.MakeSlice(t.Elem, length, capacity) })
}

// newSlice returns the slice that allocate makes. Unless it escapes, its array is a cell, which holds content or else zeros.
func (f *frame) newSlice(in ssa.Value, content []*ir.Term, allocate func(*memory.Memory) memory.Slice) value {
	t := describe.Type(in.Type())
	if f.escapes[in] {
		return value{terms: f.memory(t, func(m *memory.Memory) []*ir.Term { return allocate(m).Leaves() })}
	}
	array := &ir.Type{Kind: ir.ArrayType, Elem: t.Elem, Len: 1} // its length is in the slice
	c, made := &cell{origin: in, typ: array, variables: f.variables(f.variableName(), array)}, allocate(memory.NewMemory(f.state))
	if content == nil {
		content = memory.Zero(array)
	}
	f.block.AssignAll(c.variables, content)
	f.assume(memory.WellFormed(t, made.Leaves()))
	return value{local: &address{cell: c}, terms: []*ir.Term{ir.Nil, zero, made.Len, made.Cap}}
}

// mostSpelledOut is the length of the longest slice of a local that append takes element by element.
const mostSpelledOut = 16

// appendTo translates append(s, more...).
func (f *frame) appendTo(t *ir.Type, s, more value, moreType *ir.Type) value {
	slice := memory.SliceOf(t.Elem, f.leaves(s))
	var grow func(*memory.Memory) memory.Slice
	if elements, ok := f.spelledOut(more, t.Elem); ok {
		grow = func(m *memory.Memory) memory.Slice { return m.Append(slice, elements...) }
	} else if text := f.sourceText(more, moreType); text != nil {
		grow = func(m *memory.Memory) memory.Slice { return m.AppendString(slice, text) }
	} else {
		source := memory.SliceOf(t.Elem, f.leaves(more))
		grow = func(m *memory.Memory) memory.Slice { return m.AppendSlice(slice, source) }
	}
	if memory.Count(t.Elem) == 0 && moreType.Kind == ir.SliceType { // such elements take no memory, and so their number can overflow
		total := ir.Conv(ir.Add(slice.Len, memory.SliceOf(t.Elem, more.terms).Len), describe.Int)
		f.check(ir.Le(ir.Zero(describe.Int), total), "growslice: len out of range")
	}
	return value{terms: f.memory(t, func(m *memory.Memory) []*ir.Term { return grow(m).Leaves() })}
}

// spelledOut returns the elements of s if they are few, and not in memory.
func (f *frame) spelledOut(s value, elem *ir.Type) (elements [][]*ir.Term, ok bool) {
	for _, element := range s.elements {
		elements = append(elements, f.leaves(element))
	}
	if s.elements != nil || s.local == nil {
		return elements, s.elements != nil
	}
	length, known := memory.SliceOf(elem, s.terms).Len.Int64()
	if !known || length > mostSpelledOut {
		return nil, false
	}
	for i := range length {
		elements = append(elements, f.load(f.sliceElement(s, elem, number(i)), elem).terms)
	}
	return elements, true
}

// sourceText returns the elements of a string, or of a slice of a local array of scalars, and otherwise nil.
func (f *frame) sourceText(source value, t *ir.Type) *ir.Term {
	switch {
	case t.Kind == ir.StringType:
		return source.terms[0]
	case source.local != nil && t.Elem.Kind == ir.ScalarType:
		return f.text(source, t.Elem)
	}
	return nil
}

// copyTo translates copy(dst, src).
func (f *frame) copyTo(elem *ir.Type, dst, src value, srcType *ir.Type) value {
	text := f.sourceText(src, srcType)
	if dst.local != nil && elem.Kind == ir.ScalarType {
		if text == nil {
			text = f.text(src, elem)
		}
		room := memory.SliceOf(elem, dst.terms).Len
		n := ir.Ite(ir.Lt(ir.Len(text), room), ir.Len(text), room)
		f.overwrite(dst, ir.Elems(text), n)
		return intValue(n)
	}
	to := memory.SliceOf(elem, f.leaves(dst))
	var from memory.Slice
	if text == nil {
		from = memory.SliceOf(elem, f.leaves(src))
	}
	copied := f.memory(nil, func(m *memory.Memory) []*ir.Term {
		if text != nil {
			return []*ir.Term{m.CopyString(to, text)}
		}
		return []*ir.Term{m.Copy(to, from)}
	})
	return intValue(copied[0])
}

// overwrite sets the first n elements of s, a slice of a cell's scalars, to those of array.
func (f *frame) overwrite(s value, array, n *ir.Term) {
	whole := read(s.local.cell.typ, s.local.cell.variables, s.local.path)[0]
	f.storeLocal(s.local, []*ir.Term{ir.Copy(whole, memory.SliceOf(nil, s.terms).Off, array, zero, n)})
}

func intValue(n *ir.Term) value { return valueOf(ir.Conv(n, describe.Int)) }

package memory

import (
	"math"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Slice is a Go slice, or the elements of a JVM array.
type Slice struct {
	Elem                *ir.Type
	Base, Off, Len, Cap *ir.Term

	private string
}

// SliceOf puts names to the leaves of a slice of elem.
func SliceOf(elem *ir.Type, v []*ir.Term) Slice {
	return Slice{Elem: elem, Base: v[0], Off: v[1], Len: v[2], Cap: v[3]}
}

// Leaves is the inverse of [SliceOf].
func (s Slice) Leaves() []*ir.Term { return []*ir.Term{s.Base, s.Off, s.Len, s.Cap} }

// Pointer is s converted to a pointer to an array.
func (s Slice) Pointer() []*ir.Term { return []*ir.Term{s.Base, s.Off} }

// Element is s[i].
func (s Slice) Element(i *ir.Term) Place {
	return Place{Type: s.Elem, Base: s.Base, Index: ir.Add(s.Off, times(i, Width(s.Elem))), home: ElementHome, private: s.private}
}

// Reslice is s[lo:hi:limit], where s is a whole array. Any other slice needs [Memory.Reslice].
func (s Slice) Reslice(lo, hi, limit *ir.Term) Slice {
	s.Off, s.Len, s.Cap = s.Element(lo).Index, ir.Minus(hi, lo), ir.Minus(limit, lo)
	return s
}

// Reslice is s[lo:hi:limit].
func (m *Memory) Reslice(s Slice, lo, hi, limit *ir.Term) Slice {
	if excess, known := ir.Minus(hi, s.Len).Int64(); hi != zero && s.Len != s.Cap && (!known || excess > 0) {
		m.State = ir.Write(spareIsRead(s.Elem), m.State, ir.True)
	}
	return s.Reslice(lo, hi, limit)
}

// spareIsRead says whether the program may lengthen a slice of elem into its spare capacity.
func spareIsRead(elem *ir.Type) *ir.Region {
	return ir.NewRegion(ir.Region{Name: "spare " + ObjectCtor(elem).Name, Sort: ir.Bool, Flag: true})
}

func (s Slice) fitsInMemory() *ir.Term {
	most := mostElements(s.Elem)
	if most == math.MaxInt64 {
		return ir.True
	}
	return ir.And(ir.Le(s.Cap, number(most)), ir.Le(s.Off, ir.Minus(number(MaxLen), times(s.Cap, Width(s.Elem)))))
}

// run is the part of one array that holds one leaf of every element of a slice.
type run struct {
	cell
	array, off *ir.Term
	span       int64 // scalars in an element
}

func (m *Memory) runs(s Slice) []run {
	var runs []run
	for _, c := range s.Element(zero).cells() {
		runs = append(runs, run{c, m.get(c.region, c.base), times(s.Off, c.scale), c.scale * Width(s.Elem)})
	}
	return runs
}

// Contents gives, for each leaf of the element type, the sequence of that leaf of every element.
func (m *Memory) Contents(s Slice) []*ir.Term {
	var seqs []*ir.Term
	for _, r := range m.runs(s) {
		seqs = append(seqs, ir.View(r.array, r.off, times(s.Len, r.span)))
	}
	return seqs
}

// Text is the elements of a slice of scalars, as a sequence: string(s).
func (m *Memory) Text(s Slice) *ir.Term { return m.Contents(s)[0] }

// BadMake holds when make([]elem, length, capacity) panics.
func BadMake(elem *ir.Type, length, capacity *ir.Term) *ir.Term {
	const neverAllocated = 1 << 56 // up to here, a failure is taken for running out of memory
	limit := max(neverAllocated, mostElements(elem))
	return ir.Or(ir.Lt(length, zero), ir.Lt(capacity, length), ir.Lt(number(limit), capacity))
}

// MakeSlice is make([]elem, length, capacity).
func (m *Memory) MakeSlice(elem *ir.Type, length, capacity *ir.Term) Slice {
	s := Slice{Elem: elem, Base: m.Allocate(ObjectCtor(elem)), Off: zero, Len: length, Cap: capacity}
	m.zeroed(s.Element(zero))
	m.assume(ir.Le(capacity, number(mostElements(elem))))
	return s
}

// SliceOfText is a new slice with the scalars of a sequence: []byte(text).
func (m *Memory) SliceOfText(elem *ir.Type, text *ir.Term) Slice {
	n := ir.Len(text)
	s := Slice{Elem: elem, Base: m.Allocate(ObjectCtor(elem)), Off: zero, Len: n, Cap: grownCap(elem, zero, n)}
	m.assume(ir.Le(n, s.Cap), s.fitsInMemory())
	m.set(ElementHome.Regions(elem)[0], s.Base, ir.Elems(text))
	return s
}

const growth = "append.cap"

// Growth is the assumption of a proof about a program that [Grows].
const Growth = "append picks the same capacity on both sides when the old capacity, the new length and the element type are the same"

// Grows reports whether a procedure lets Go choose a slice's capacity.
func Grows(proc *ir.Proc) bool {
	return slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool {
		return t.Op == ir.OpApply && strings.HasPrefix(t.Name, growth)
	})
}

func grownCap(elem *ir.Type, capacity, needed *ir.Term) *ir.Term {
	return ir.Apply(growth+" "+ObjectCtor(elem).Name, ir.I64, capacity, needed)
}

func init() {
	// Any capacity that is large enough is one that Go may choose.
	pure.Define(growth, true, func(args []ir.Value) ir.Value {
		return ir.IntValue(ir.I64, max(2*args[0].Int(), args[1].Int()))
	})
}

// Append is append(s, elems...).
func (m *Memory) Append(s Slice, elems ...[]*ir.Term) Slice {
	return m.extend(s, number(int64(len(elems))), func(leaf int, r run, at *ir.Term) *ir.Term {
		for i, elem := range elems {
			r.array = writeRun(r.array, ir.Add(at, number(int64(i)*r.span)), r.span, elem[leaf])
		}
		return r.array
	})
}

// AppendSlice is append(s, more...).
func (m *Memory) AppendSlice(s, more Slice) Slice {
	from := m.runs(more)
	return m.extend(s, more.Len, func(leaf int, r run, at *ir.Term) *ir.Term {
		return ir.Copy(r.array, at, from[leaf].array, from[leaf].off, times(more.Len, r.span))
	})
}

// AppendString is append(s, text...).
func (m *Memory) AppendString(s Slice, text *ir.Term) Slice {
	return m.extend(s, ir.Len(text), func(_ int, r run, at *ir.Term) *ir.Term {
		return ir.Copy(r.array, at, ir.Elems(text), zero, ir.Len(text))
	})
}

// extend lengthens s by n elements, which fill writes into each of its arrays.
//
// A slice that outgrows its array moves to a new base but keeps its offset and
// the array's term, so that only the base depends on whether it moved. What lay
// past the old capacity then shows in the new spare capacity, which ought to be
// zero. It is cleared only in a program that could look.
func (m *Memory) extend(s Slice, n *ir.Term, fill func(leaf int, r run, at *ir.Term) *ir.Term) Slice {
	if n == zero {
		return s
	}
	grown := s
	grown.Len = ir.Add(s.Len, n)
	fits := ir.Le(grown.Len, s.Cap)
	if s.Len == s.Cap {
		fits = ir.Eq(n, zero)
	}
	grown.Base = ir.Ite(fits, s.Base, m.Allocate(ObjectCtor(s.Elem)))
	grown.Cap = ir.Ite(fits, s.Cap, grownCap(s.Elem, s.Cap, grown.Len))
	m.assume(ir.Le(grown.Len, grown.Cap), grown.fitsInMemory())
	moved, cleared := grown.Element(zero).cells(), ir.And(ir.Read(spareIsRead(s.Elem), m.State), ir.Not(fits))
	for leaf, r := range m.runs(s) {
		used := times(s.Len, r.span)
		r.array = ir.Ite(cleared, ir.Copy(ir.Zero(r.array.Sort), r.off, r.array, r.off, used), r.array)
		m.set(r.region, moved[leaf].base, fill(leaf, r, ir.Add(r.off, used)))
	}
	return grown
}

func least(x, y *ir.Term) *ir.Term { return ir.Ite(ir.Lt(y, x), y, x) }

// Copy is copy(dst, src).
func (m *Memory) Copy(dst, src Slice) *ir.Term {
	n, from := least(dst.Len, src.Len), m.runs(src)
	for i, r := range m.runs(dst) {
		m.set(r.region, r.base, ir.Copy(r.array, r.off, from[i].array, from[i].off, times(n, r.span)))
	}
	return n
}

// CopyString is copy(dst, text).
func (m *Memory) CopyString(dst Slice, text *ir.Term) *ir.Term {
	n, r := least(dst.Len, ir.Len(text)), m.runs(dst)[0]
	m.set(r.region, r.base, ir.Copy(r.array, r.off, ir.Elems(text), zero, n))
	return n
}

// Clear is clear(s).
func (m *Memory) Clear(s Slice) {
	for _, r := range m.runs(s) {
		m.set(r.region, r.base, ir.Copy(r.array, r.off, ir.Zero(r.array.Sort), zero, times(s.Len, r.span)))
	}
}

// Fetch copies the array of s, unless s is nil, into each of its regions from another.
func (m *Memory) Fetch(s Slice, from func(*ir.Region) *ir.Region) {
	for _, c := range s.Element(zero).cells() {
		m.set(c.region, c.base, ir.Ite(isNil(s.Base), m.get(c.region, c.base), m.get(from(c.region), c.base)))
	}
}

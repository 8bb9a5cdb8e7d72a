package memory

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Leaf is one term of a source value.
type Leaf struct {
	Name string
	Sort *ir.Sort
}

// Leaves lists the leaves of a value of t, named as parts of name: "s.len", "p.x".
func Leaves(name string, t *ir.Type) []Leaf {
	switch t.Kind {
	case ir.ScalarType:
		return []Leaf{{name, t.Sort}}
	case ir.ComplexType:
		return []Leaf{{name + ".real", t.Sort}, {name + ".imag", t.Sort}}
	case ir.StringType:
		return []Leaf{{name, ir.SeqOf(ir.U8)}}
	case ir.PointerType:
		return []Leaf{{name, ir.Ref}, {name + ".index", ir.I64}}
	case ir.SliceType:
		return []Leaf{{name, ir.Ref}, {name + ".off", ir.I64}, {name + ".len", ir.I64}, {name + ".cap", ir.I64}}
	case ir.StructType:
		var leaves []Leaf
		for _, f := range t.Fields {
			leaves = append(leaves, Leaves(name+"."+f.Name, f.Type)...)
		}
		return leaves
	case ir.ArrayType:
		leaves := Leaves(name, t.Elem)
		for i, leaf := range leaves {
			if leaf.Sort.Kind != ir.ArraySort {
				leaves[i].Sort = ir.ArrayOf(ir.I64, leaf.Sort)
			}
		}
		return leaves
	default:
		return []Leaf{{name, ir.Ref}}
	}
}

// Count is the number of leaves of t.
func Count(t *ir.Type) int {
	switch t.Kind {
	case ir.ComplexType, ir.PointerType:
		return 2
	case ir.SliceType:
		return 4
	case ir.ArrayType:
		return Count(t.Elem)
	case ir.StructType:
		return fieldOffset(t, len(t.Fields))
	default:
		return 1
	}
}

func fieldOffset(t *ir.Type, field int) int {
	n := 0
	for _, f := range t.Fields[:field] {
		n += Count(f.Type)
	}
	return n
}

// Flat returns the innermost type of t that is not an array, and how many of it make one t.
func Flat(t *ir.Type) (elem *ir.Type, width int64) {
	for width = 1; t.Kind == ir.ArrayType; t = t.Elem {
		width *= t.Len
	}
	return t, width
}

// Width is the number of indices that one t takes up.
func Width(t *ir.Type) int64 {
	_, width := Flat(t)
	return width
}

// Spans gives, for each leaf of t, how many scalars it holds: 1, unless it is an array.
func Spans(t *ir.Type) []int64 {
	elem, width := Flat(t)
	if elem.Kind != ir.StructType {
		return slices.Repeat([]int64{width}, Count(elem))
	}
	var spans []int64
	for _, f := range elem.Fields {
		for _, span := range Spans(f.Type) {
			spans = append(spans, width*span)
		}
	}
	return spans
}

func eachLeaf(name string, t *ir.Type, term func(Leaf) *ir.Term) []*ir.Term {
	leaves := Leaves(name, t)
	terms := make([]*ir.Term, len(leaves))
	for i, leaf := range leaves {
		terms[i] = term(leaf)
	}
	return terms
}

// Vars is a value of t made of variables.
func Vars(name string, t *ir.Type) []*ir.Term {
	return eachLeaf(name, t, func(leaf Leaf) *ir.Term { return ir.Var(leaf.Name, leaf.Sort) })
}

// Zero is the zero value of t.
func Zero(t *ir.Type) []*ir.Term {
	return eachLeaf("", t, func(leaf Leaf) *ir.Term { return ir.Zero(leaf.Sort) })
}

// FieldOf is a field of the struct value v.
func FieldOf(t *ir.Type, v []*ir.Term, field int) []*ir.Term {
	from := fieldOffset(t, field)
	to := from + Count(t.Fields[field].Type)
	return v[from:to:to]
}

// WithField is the struct value v with a field replaced by x.
func WithField(t *ir.Type, v []*ir.Term, field int, x []*ir.Term) []*ir.Term {
	changed := slices.Clone(v)
	copy(FieldOf(t, changed, field), x)
	return changed
}

// ElementOf is an element of the array value v.
func ElementOf(t *ir.Type, v []*ir.Term, index *ir.Term) []*ir.Term {
	elem := Zero(t.Elem)
	for i, span := range Spans(t.Elem) {
		elem[i] = readRun(v[i], times(index, span), span, elem[i].Sort)
	}
	return elem
}

// WithElement is the array value v with an element replaced by x.
func WithElement(t *ir.Type, v []*ir.Term, index *ir.Term, x []*ir.Term) []*ir.Term {
	changed := make([]*ir.Term, len(v))
	for i, span := range Spans(t.Elem) {
		changed[i] = writeRun(v[i], times(index, span), span, x[i])
	}
	return changed
}

// readRun takes one leaf of the given sort out of an array of scalars.
func readRun(array, at *ir.Term, span int64, sort *ir.Sort) *ir.Term {
	if sort.Kind == ir.ArraySort {
		return ir.Copy(ir.Zero(sort), zero, array, at, number(span))
	}
	return ir.Select(array, at)
}

func writeRun(array, at *ir.Term, span int64, leaf *ir.Term) *ir.Term {
	if leaf.Sort.Kind == ir.ArraySort {
		return ir.Copy(array, at, leaf, zero, number(span))
	}
	return ir.Store(array, at, leaf)
}

var zero = number(0)

func number(n int64) *ir.Term { return ir.Int(ir.I64, n) }

func times(x *ir.Term, n int64) *ir.Term {
	if n == 1 {
		return x
	}
	return ir.Mul(x, number(n))
}

func between(lo, x, hi *ir.Term) *ir.Term { return ir.And(ir.Le(lo, x), ir.Le(x, hi)) }

func isNil(ref *ir.Term) *ir.Term { return ir.Eq(ref, ir.Nil) }

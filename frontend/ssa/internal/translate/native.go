package translate

import (
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// callNative applies a function that a proof knows nothing of, and that concrete runs compute with the real one.
func (f *frame) callNative(function *ssa.Function, entry library.Entry, args []value) value {
	var operands []*ir.Term
	for i, param := range describe.Params(function.Signature) {
		operands = append(operands, f.contentTerm(args[i], describe.Type(param.Type())))
	}
	known := foldNative(entry, operands)
	var results []value
	for i := range function.Signature.Results().Len() {
		t := describe.Type(function.Signature.Results().At(i).Type())
		content := ir.Apply(library.ResultName(describe.Qualified(function), i), contentSort(t), operands...)
		if known != nil {
			content = ir.Const(content.Sort, known[i])
		}
		results = append(results, f.withContent(t, content))
	}
	return tupleOf(results)
}

func contentSort(t *ir.Type) *ir.Sort {
	if t.Kind == ir.SliceType || t.Kind == ir.ArrayType {
		return ir.SeqOf(contentSort(t.Elem))
	}
	return memory.Zero(t)[0].Sort
}

// contentTerm is the one term by which a native function sees v, a t.
func (f *frame) contentTerm(v value, t *ir.Type) *ir.Term {
	switch {
	case t.Kind != ir.SliceType:
		return v.terms[0]
	case v.elements == nil:
		return f.text(v, t.Elem)
	}
	array := ir.Zero(ir.ArrayOf(ir.I64, contentSort(t.Elem)))
	for i, element := range v.elements {
		array = ir.Store(array, number(int64(i)), element.terms[0])
	}
	return ir.View(array, zero, number(int64(len(v.elements))))
}

// foldNative returns the results of a call whose operands are all constant, and otherwise nil.
// It leaves alone those that make poor literals: long sequences, and numbers past 64 bits.
func foldNative(entry library.Entry, operands []*ir.Term) []ir.Value {
	const longestFolded = 256
	values := make([]ir.Value, len(operands))
	for i, operand := range operands {
		if !operand.IsConst() {
			return nil
		}
		values[i] = operand.Value
	}
	results, _ := entry.Run(values)
	if slices.ContainsFunc(results, func(v ir.Value) bool { return v.Obj != nil && (len(v.Seq()) == 0 || len(v.Seq()) > longestFolded) }) {
		return nil
	}
	return results
}

// withContent is the inverse of contentTerm. A slice is a new one.
func (f *frame) withContent(t *ir.Type, content *ir.Term) value {
	if content.Sort.Kind == ir.SeqSort {
		f.assume(ir.And(ir.Le(zero, ir.Len(content)), ir.Le(ir.Len(content), number(memory.MaxLen))))
	}
	switch t.Kind {
	case ir.ArrayType:
		f.assume(ir.Eq(ir.Len(content), number(t.Len)))
		return valueOf(ir.Elems(content))
	case ir.SliceType:
		return value{terms: f.memory(t, func(m *memory.Memory) []*ir.Term { return m.SliceOfText(t.Elem, content).Leaves() })}
	default:
		return valueOf(content)
	}
}

// sortAtOnce puts the elements of a slice in ascending order, if equal ones cannot be told apart.
func (f *frame) sortAtOnce(elem *ir.Type, slice value) bool {
	if f.sortsBySteps || contentSort(elem).IsFloat() {
		return false
	}
	s := memory.SliceOf(elem, f.leaves(slice))
	f.update(func(m *memory.Memory) {
		sorted := ir.Apply(library.Ascending(contentSort(elem)), ir.SeqOf(contentSort(elem)), m.Text(s))
		m.Assumed = ir.And(m.Assumed, ir.Eq(ir.Len(sorted), s.Len))
		m.CopyString(s, ir.Sub(sorted, zero, s.Len))
	})
	return true
}

// callPure applies a function that depends on its arguments alone. Concrete runs can only guess at it.
func (f *frame) callPure(name string, signature *types.Signature, entry library.Entry, args []value) value {
	operands := f.leaves(args...)
	if entry.MayPanic {
		thrown := ir.Apply(name+" panic", ir.Ref, operands...)
		f.throwIf(ir.Ne(thrown, ir.Nil), thrown)
	}
	var results []value
	for i := range signature.Results().Len() {
		t := describe.Type(signature.Results().At(i).Type())
		var terms []*ir.Term
		for j, leaf := range memory.Leaves("", t) {
			terms = append(terms, ir.Apply(fmt.Sprint(name, " ", i, ".", j), leaf.Sort, operands...))
		}
		results = append(results, f.admit(t, terms))
	}
	return tupleOf(results)
}

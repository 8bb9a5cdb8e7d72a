package spec

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf16"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A helper is one operation on JVM values that an expression needs.
type helper struct {
	name   string // unique to what it does
	params []*ir.Type
	result *ir.Type
	// body gives the result's leaves from the parameters' leaves, and says when the operation panics.
	body func(m *memory.Memory, args []*ir.Term) (result []*ir.Term, panics *ir.Term)
}

var badAccess = ir.Make(ir.NewCtor("a null reference or an index out of range", ir.Box))

// helper declares h, and gives the name by which to call it.
func (f *file) helper(h helper) string {
	signature := &ir.Signature{Results: []ir.Field{{Type: ForGo(h.result)}}}
	var args []*ir.Term
	for i, t := range h.params {
		signature.Params = append(signature.Params, ir.Field{Type: ForGo(t)})
		args = append(args, memory.Vars(fmt.Sprint("arg", i), t)...)
	}
	state := ir.Var("state", ir.State)
	m := memory.NewMemory(state)
	result, panics := h.body(m, args)
	proc := &ir.Proc{
		Name:    "spec: " + h.name,
		Params:  append(args, state),
		Steps:   []ir.Step{{Kind: ir.AssumeStep, Guard: ir.Not(panics), Term: m.Assumed}},
		Results: append(slices.Clip(result), ir.Ite(panics, badAccess, ir.Nil), m.State),
	}
	f.result.Helpers = append(f.result.Helpers, proc)
	return f.extern("", ssa.Extern{Signature: f.signatureOf(signature), Proc: proc.Name})
}

// unary is a helper of one leaf to one leaf, which panics on null.
func unary(name string, from, to *ir.Type, op func(m *memory.Memory, ref *ir.Term) *ir.Term) helper {
	return helper{name, []*ir.Type{from}, to, func(m *memory.Memory, args []*ir.Term) ([]*ir.Term, *ir.Term) {
		return []*ir.Term{op(m, args[0])}, isNull(args[0])
	}}
}

// total is a helper that never panics.
func total(name string, params []*ir.Type, to *ir.Type, op func(m *memory.Memory, args []*ir.Term) []*ir.Term) helper {
	return helper{name, params, to, func(m *memory.Memory, args []*ir.Term) ([]*ir.Term, *ir.Term) { return op(m, args), ir.False }}
}

func isNull(ref *ir.Term) *ir.Term { return ir.Eq(ref, ir.Nil) }

func sliceOf(sort *ir.Sort) *ir.Type {
	elem := scalar(sort)
	return &ir.Type{Kind: ir.SliceType, ID: "[]" + elem.ID, Name: "[]" + elem.Name, Elem: elem}
}

func notNull(t *ir.Type) helper {
	return unary("receiver "+t.ID, t, t, func(_ *memory.Memory, ref *ir.Term) *ir.Term { return ref })
}

func getField(class *ir.Type, field ir.Field) helper {
	return unary("field "+class.ID+"."+field.Name, class, field.Type, func(m *memory.Memory, ref *ir.Term) *ir.Term { return m.GetField(ref, field) })
}

func unbox(t *ir.Type) helper {
	return unary("unbox "+t.ID, t, t.Elem, func(_ *memory.Memory, ref *ir.Term) *ir.Term { return memory.BoxedValue(t, ref) })
}

func box(t *ir.Type) helper {
	return total("box "+t.ID, []*ir.Type{t.Elem}, t, func(m *memory.Memory, args []*ir.Term) []*ir.Term {
		return []*ir.Term{m.BoxValue(t, args[0])}
	})
}

func enumConstant(enum *ir.Type, ordinal int) helper {
	return total(enum.ID+"."+enum.Constants[ordinal], nil, enum, func(*memory.Memory, []*ir.Term) []*ir.Term {
		return []*ir.Term{memory.EnumConstant(enum, ir.Int(ir.I32, int64(ordinal)))}
	})
}

// view is a JVM array as a slice of the same memory.
func view(t *ir.Type) helper {
	return total("view "+t.ID, []*ir.Type{t}, sliceOf(t.Elem.Sort), func(_ *memory.Memory, args []*ir.Term) []*ir.Term {
		return memory.ArraySlice(t, args[0]).Leaves()
	})
}

// newArray is a JVM array with a copy of a slice. It panics if no array is that long.
func newArray(t *ir.Type) helper {
	return helper{"array " + t.ID, []*ir.Type{sliceOf(t.Elem.Sort)}, t, func(m *memory.Memory, args []*ir.Term) ([]*ir.Term, *ir.Term) {
		s := memory.SliceOf(t.Elem, args)
		array := m.NewArray(t, ir.Conv(s.Len, ir.I32))
		m.Copy(memory.ArraySlice(t, array), s)
		return []*ir.Term{ir.Ite(isNull(s.Base), s.Base, array)}, ir.Lt(ir.Int(ir.I64, math.MaxInt32), s.Len)
	}}
}

// length is that of a String or an array. Like a nil slice, null has none.
func length(t *ir.Type) helper {
	return total("length "+t.ID, []*ir.Type{t}, scalar(ir.I64), func(_ *memory.Memory, args []*ir.Term) []*ir.Term {
		return []*ir.Term{lengthOf(t, args[0])}
	})
}

func lengthOf(t *ir.Type, ref *ir.Term) *ir.Term {
	if t.Java == ir.JavaString {
		return ir.Len(memory.StringText(ref))
	}
	return memory.ArraySlice(t, ref).Len
}

// element is one of a String's chars or an array's elements.
func element(t *ir.Type) helper {
	elem := t.Elem
	if t.Java == ir.JavaString {
		elem = scalar(ir.U16)
	}
	return helper{"element " + t.ID, []*ir.Type{t, scalar(ir.I64)}, elem, func(m *memory.Memory, args []*ir.Term) ([]*ir.Term, *ir.Term) {
		ref, i := args[0], args[1]
		outside := ir.Or(ir.Lt(i, ir.Zero(ir.I64)), ir.Le(lengthOf(t, ref), i))
		if t.Java == ir.JavaString {
			return []*ir.Term{ir.At(memory.StringText(ref), i)}, outside
		}
		return m.Load(memory.ArraySlice(t, ref).Element(i)), outside
	}}
}

func characters(t *ir.Type) helper {
	return helper{"characters", []*ir.Type{t}, sliceOf(ir.U16), func(m *memory.Memory, args []*ir.Term) ([]*ir.Term, *ir.Term) {
		return m.SliceOfText(scalar(ir.U16), memory.StringText(args[0])).Leaves(), isNull(args[0])
	}}
}

func newString(t *ir.Type) helper {
	return total("new string", []*ir.Type{sliceOf(ir.U16)}, t, func(m *memory.Memory, args []*ir.Term) []*ir.Term {
		return []*ir.Term{m.NewString(m.Text(memory.SliceOf(scalar(ir.U16), args)))}
	})
}

// goString lets only a string through, so that anything else is an error in an argument, and the next overload is tried.
func goString() helper {
	text := &ir.Type{Kind: ir.StringType, ID: "string", Name: "string"}
	return total("string", []*ir.Type{text}, text, func(_ *memory.Memory, args []*ir.Term) []*ir.Term { return args })
}

func stringLiteral(t *ir.Type, text string) helper {
	var chars []ir.Value
	for _, char := range utf16.Encode([]rune(text)) {
		chars = append(chars, ir.IntValue(ir.U16, int64(char)))
	}
	return total(fmt.Sprintf("%q", text), nil, t, func(*memory.Memory, []*ir.Term) []*ir.Term {
		return []*ir.Term{memory.StringLiteral(ir.Const(ir.SeqOf(ir.U16), ir.SeqValue(chars)))}
	})
}

// sameContent is Objects.equals on two Strings or two boxes.
func sameContent(t *ir.Type) helper {
	content := memory.StringText
	if t.Java == ir.JavaBoxed {
		content = func(ref *ir.Term) *ir.Term { return memory.BoxedValue(t, ref) }
	}
	return total("equal "+t.ID, []*ir.Type{t, t}, scalar(ir.Bool), func(_ *memory.Memory, args []*ir.Term) []*ir.Term {
		return []*ir.Term{ir.And(ir.Eq(isNull(args[0]), isNull(args[1])), ir.Eq(content(args[0]), content(args[1])))}
	})
}

func sameObject(t *ir.Type) helper {
	return total("same "+t.ID, []*ir.Type{t, t}, scalar(ir.Bool), func(m *memory.Memory, args []*ir.Term) []*ir.Term {
		m.State = ir.Write(memory.ValueIdentity, m.State, ir.True)
		return []*ir.Term{ir.Eq(args[0], args[1])}
	})
}

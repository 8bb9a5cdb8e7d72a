package memory

import (
	"math"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// A JVM reference is one Ref, whose constructor is its class. After the
// allocation's number it carries what never changes: an array's length, a
// string's text, a box's value. Number 0 is for interned strings and cached boxes.

var (
	stringCtor = ir.NewCtor("java.lang.String", ir.Object, ir.I64, ir.SeqOf(ir.U16))
	// Arrays of references are covariant, so they share a constructor and carry a ClassTag.
	referencesCtor = ir.NewCtor("Object[]", ir.Object, ir.I64, ir.I32, ir.Ref)
)

// ClassCtor is the constructor of the instances of a class or array type.
func ClassCtor(t *ir.Type) *ir.Ctor {
	switch {
	case t.Kind == ir.JavaArrayType && t.Elem.IsJava():
		return referencesCtor
	case t.Kind == ir.JavaArrayType:
		return ir.NewCtor(t.Elem.Sort.String()+"[]", ir.Object, ir.I64, ir.I32)
	case t.Java == ir.JavaString:
		return stringCtor
	case t.Java == ir.JavaBoxed:
		return ir.NewCtor(t.ID, ir.Object, ir.I64, t.Elem.Sort)
	case t.Java == ir.JavaEnum:
		return ir.NewCtor(t.ID+"{"+strings.Join(t.Constants, ",")+"}", ir.Static, ir.I32)
	}
	return ir.NewCtor(t.ID, ir.Object, ir.I64)
}

// ClassTag stands for the type t in an array of references.
func ClassTag(t *ir.Type) *ir.Term { return ir.Make(ir.NewCtor("class "+t.ID, ir.Box)) }

// ArrayClass is the ClassTag of the array type of ref, an array of references.
func ArrayClass(ref *ir.Term) *ir.Term { return ir.Get(referencesCtor, 2, ref) }

// IsInstance holds when the class of ref is exactly t.
func IsInstance(t *ir.Type, ref *ir.Term) *ir.Term {
	if ClassCtor(t) == referencesCtor {
		return ir.And(ir.Is(referencesCtor, ref), ir.Eq(ArrayClass(ref), ClassTag(t)))
	}
	return ir.Is(ClassCtor(t), ref)
}

// Classes lists the known classes that a reference of type t may have.
func Classes(t *ir.Type) []*ir.Type {
	if t.Java == ir.JavaAbstract {
		return t.Subtypes
	}
	return append([]*ir.Type{t}, t.Subtypes...)
}

// isLeafClass reports whether every instance of t has exactly that class.
func isLeafClass(t *ir.Type) bool {
	if t.Kind == ir.JavaArrayType {
		return !t.Elem.IsJava() || isLeafClass(t.Elem)
	}
	return t.Java >= ir.JavaString || t.Java == ir.JavaClass && t.Closed && len(t.Subtypes) == 0
}

func javaWellFormed(t *ir.Type, ref *ir.Term) *ir.Term {
	if t.Kind == ir.JavaArrayType && !isLeafClass(t) {
		return ir.And(ir.Or(isNil(ref), ir.Is(referencesCtor, ref)), payloadWellFormed(t, ref))
	}
	var facts []*ir.Term
	cases := []*ir.Term{isNil(ref)}
	for _, class := range Classes(t) {
		facts, cases = append(facts, payloadWellFormed(class, ref)), append(cases, IsInstance(class, ref))
	}
	if t.Closed || isLeafClass(t) {
		facts = append(facts, ir.Or(cases...))
	}
	return ir.And(facts...)
}

// payloadWellFormed also holds when ref is of another class, whose payload reads as zero.
func payloadWellFormed(t *ir.Type, ref *ir.Term) *ir.Term {
	switch {
	case t.Kind == ir.JavaArrayType:
		return ir.Le(ir.Zero(ir.I32), ArrayLength(t, ref))
	case t.Java == ir.JavaString:
		return between(zero, ir.Len(StringText(ref)), number(math.MaxInt32))
	case t.Java == ir.JavaEnum:
		last := ir.Int(ir.I32, int64(len(t.Constants)-1))
		return ir.Implies(IsInstance(t, ref), between(ir.Zero(ir.I32), Ordinal(t, ref), last))
	}
	return ir.True
}

// FieldRegion holds an instance field of every object.
func FieldRegion(f ir.Field) *ir.Region {
	return ir.NewRegion(ir.Region{Name: f.Owner + "." + f.Name, Sort: ir.ArrayOf(ir.Ref, Leaves("", f.Type)[0].Sort)})
}

// NewObject allocates an instance of class, with zero in its fields.
func (m *Memory) NewObject(class *ir.Type) *ir.Term {
	ref := m.Allocate(ClassCtor(class))
	for _, f := range class.Fields {
		m.clear(FieldRegion(f), ref)
	}
	return ref
}

// GetField reads an instance field.
func (m *Memory) GetField(ref *ir.Term, f ir.Field) *ir.Term {
	x := m.get(FieldRegion(f), ref)
	m.Admit(f.Type, []*ir.Term{x})
	return x
}

// PutField writes an instance field.
func (m *Memory) PutField(ref *ir.Term, f ir.Field, x *ir.Term) { m.set(FieldRegion(f), ref, x) }

// StaticField is the [Global] that holds a static field.
func StaticField(f ir.Field) Place { return Global(f.Owner+"."+f.Name, f.Type) }

// GetStatic reads a static field.
func (m *Memory) GetStatic(f ir.Field) *ir.Term { return m.Load(StaticField(f))[0] }

// PutStatic writes a static field.
func (m *Memory) PutStatic(f ir.Field, x *ir.Term) { m.Store(StaticField(f), []*ir.Term{x}) }

// NewArray allocates an array of type t, whose length is an I32.
func (m *Memory) NewArray(t *ir.Type, length *ir.Term) *ir.Term {
	ref := m.Allocate(ClassCtor(t), arrayPayload(t, length)...)
	m.zeroed(ArraySlice(t, ref).Element(zero))
	return ref
}

func arrayPayload(t *ir.Type, length *ir.Term) []*ir.Term {
	if t.Elem.IsJava() {
		return []*ir.Term{length, ClassTag(t)}
	}
	return []*ir.Term{length}
}

// ArrayLength is the length of an array of type t, as an I32.
func ArrayLength(t *ir.Type, ref *ir.Term) *ir.Term { return ir.Get(ClassCtor(t), 1, ref) }

// ArraySlice is the elements of an array of type t. Null gives the nil slice.
func ArraySlice(t *ir.Type, ref *ir.Term) Slice {
	n := ir.Conv(ArrayLength(t, ref), ir.I64)
	return Slice{Elem: t.Elem, Base: ref, Off: zero, Len: n, Cap: n}
}

// StringLiteral is the interned String with that text, a SeqOf(U16).
func StringLiteral(text *ir.Term) *ir.Term { return ir.Make(stringCtor, zero, text) }

// NewString allocates a String.
func (m *Memory) NewString(text *ir.Term) *ir.Term {
	m.assume(ir.Le(ir.Len(text), number(math.MaxInt32)))
	return m.Allocate(stringCtor, text)
}

// StringText is the text of a String.
func StringText(ref *ir.Term) *ir.Term { return ir.Get(stringCtor, 1, ref) }

// NewBoxed allocates an instance of the box class t.
func (m *Memory) NewBoxed(t *ir.Type, x *ir.Term) *ir.Term { return m.Allocate(ClassCtor(t), x) }

// BoxValue is valueOf(x) in the box class t, which has one instance for each small integer.
func (m *Memory) BoxValue(t *ir.Type, x *ir.Term) *ir.Term {
	cached := ir.Make(ClassCtor(t), zero, x)
	switch {
	case x.Sort.IsFloat():
		return m.NewBoxed(t, x)
	case x.Sort == ir.Bool, x.Sort == ir.I8:
		return cached
	}
	small := between(number(math.MinInt8), ir.Conv(x, ir.I64), number(math.MaxInt8))
	return ir.Make(ClassCtor(t), ir.Ite(small, zero, m.count(counterOf(ClassCtor(t)))), x)
}

// BoxedValue is the value in an instance of the box class t.
func BoxedValue(t *ir.Type, ref *ir.Term) *ir.Term { return ir.Get(ClassCtor(t), 1, ref) }

// EnumConstant is the constant of the enum t whose ordinal is an I32.
func EnumConstant(t *ir.Type, ordinal *ir.Term) *ir.Term { return ir.Make(ClassCtor(t), ordinal) }

// Ordinal is the ordinal of a constant of the enum t.
func Ordinal(t *ir.Type, ref *ir.Term) *ir.Term { return ir.Get(ClassCtor(t), 0, ref) }

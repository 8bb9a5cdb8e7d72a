package frames

import (
	"math"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// Null is the type of the null constant, a subtype of every reference type.
const Null classfile.Type = "L<null>;"

// A Def says where a value was made: it is the index of an instruction, or a [Param], or a [Caught].
type Def int

// Param is the definition of the method's i-th input, counting the receiver.
func Param(i int) Def { return Def(-1 - 2*i) }

// Caught is the definition of the exception that the handler at an instruction receives.
func Caught(handler int) Def { return Def(-2 - 2*handler) }

// A Value is what is known of a stack entry or local variable on every path to an instruction.
type Value struct {
	Type    classfile.Type // Int stands for the narrower types too; empty if the paths disagree
	Range   Range          // of an Int
	Exact   bool           // a reference's class is Type itself
	NonNull bool
	// Defs are the instructions that may have pushed a stack entry, or stored to a local variable.
	Defs []Def
}

// A Range is an interval of integers.
type Range struct{ Lo, Hi int32 }

// RangeOf returns the values of boolean, byte, char, short or int.
func RangeOf(t classfile.Type) Range {
	switch t {
	case classfile.Boolean:
		return Range{0, 1}
	case classfile.Byte:
		return Range{math.MinInt8, math.MaxInt8}
	case classfile.Char:
		return Range{0, math.MaxUint16}
	case classfile.Short:
		return Range{math.MinInt16, math.MaxInt16}
	}
	return Range{math.MinInt32, math.MaxInt32}
}

// Fits reports whether every integer in r is a value of type t.
func (r Range) Fits(t classfile.Type) bool { return r.join(RangeOf(t)) == RangeOf(t) }

func (r Range) join(other Range) Range { return Range{min(r.Lo, other.Lo), max(r.Hi, other.Hi)} }

// OnStack returns the type in which the JVM computes with values of type t.
func OnStack(t classfile.Type) classfile.Type {
	switch t {
	case classfile.Boolean, classfile.Byte, classfile.Char, classfile.Short:
		return classfile.Int
	}
	return t
}

func valueOf(t classfile.Type) Value { return Value{Type: OnStack(t), Range: RangeOf(t)} }

func instanceOf(t classfile.Type) Value { return Value{Type: t, Exact: true, NonNull: true} }

// fits reports whether v has the kind of type t: the same primitive type, or any reference.
func (v Value) fits(t classfile.Type) bool {
	return v.Type == OnStack(t) || v.Type.IsReference() && t.IsReference()
}

// join returns what holds of both values, and whether that says less than v does.
func (v Value) join(w Value, types Types) (joined Value, changed bool) {
	if v.Type == "" || !v.fits(w.Type) {
		return Value{}, v.Type != ""
	}
	joined = Value{Type: v.Type, Range: v.Range.join(w.Range), Exact: v.Exact && w.Exact, NonNull: v.NonNull && w.NonNull, Defs: v.Defs}
	switch {
	case v.Type == Null:
		joined.Type = w.Type
	case w.Type != Null && w.Type != v.Type:
		joined.Type, joined.Exact = types.Join(v.Type, w.Type), false
	}
	for _, def := range w.Defs {
		if at, found := slices.BinarySearch(joined.Defs, def); !found {
			joined.Defs = slices.Insert(slices.Clip(joined.Defs), at, def)
		}
	}
	return joined, joined.Type != v.Type || joined.Range != v.Range || joined.Exact != v.Exact ||
		joined.NonNull != v.NonNull || len(joined.Defs) != len(v.Defs)
}

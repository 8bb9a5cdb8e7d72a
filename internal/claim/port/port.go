// Package port lets two functions meet whose types are not the same, but hold the same values: Go's and
// Java's bytes and strings, a struct and a class with the same fields, or two such classes. This is trusted code.
//
// The two get one signature. A side whose own differs from that is called through an adapter,
// which converts the arguments, and then converts back the results and whatever the call has changed.
package port

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// WithUnsignedBytes returns the signature that a JVM method needs to meet golang, or nil if that has no []byte where it has a byte[].
// The method's code must then go through [Unsigned].
func WithUnsignedBytes(java, golang *ir.Signature) *ir.Signature {
	javas, golangs := slices.Concat(java.Params, java.Results), slices.Concat(golang.Params, golang.Results)
	for i := range min(len(javas), len(golangs)) {
		parts := [][2]*ir.Type{{javas[i].Type, golangs[i].Type}}
		for _, f := range pairedFields(javas[i].Type, golangs[i].Type) {
			parts = append(parts, [2]*ir.Type{javas[i].Type.Fields[f[0]].Type, fieldsOf(golangs[i].Type)[f[1]].Type})
		}
		if slices.ContainsFunc(parts, func(p [2]*ir.Type) bool {
			return isByteArray(p[0], ir.I8) && p[1].Kind == ir.SliceType && p[1].Elem.Sort == ir.U8
		}) {
			return unsigned{}.signature(java)
		}
	}
	return nil
}

// HasUnsignedBytes reports whether s is one that [WithUnsignedBytes] has made.
func HasUnsignedBytes(s *ir.Signature) bool {
	has := func(f ir.Field) bool { return isByteArray(f.Type, ir.U8) }
	return s.JVM && slices.ContainsFunc(slices.Concat(s.Params, s.Results), func(f ir.Field) bool { return has(f) || slices.ContainsFunc(f.Type.Fields, has) })
}

// A Type is one with its language, which a scalar does not show.
type Type struct {
	*ir.Type
	JVM bool
}

// Common returns the type by which two others meet, or nil. Same reports whether they need no conversion.
// It is Go's for strings, and otherwise the JVM's, or the first of two classes.
func Common(a, b Type, same func(a, b Type) bool) *ir.Type {
	if b.JVM && !a.JVM {
		a, b = b, a
	}
	switch {
	case same(a, b):
		return a.Type
	case !a.JVM:
		return nil
	case !b.JVM && isString(a.Type) && b.Kind == ir.StringType:
		return b.Type
	case !b.JVM && a.Sort == ir.I8 && b.Sort == ir.U8 && b.Kind == ir.ScalarType:
		return a.Type
	}
	fields := pairedFields(a.Type, b.Type)
	if fields == nil || slices.ContainsFunc(fields, func(f [2]int) bool {
		x, y := Type{a.Fields[f[0]].Type, true}, Type{fieldsOf(b.Type)[f[1]].Type, b.JVM}
		return !same(x, y) && (isRecord(x.Type) && !isString(x.Type) || Common(x, y, same) == nil)
	}) {
		return nil
	}
	return a.Type
}

func isString(t *ir.Type) bool { return t.Kind == ir.JavaObjectType && t.Java == ir.JavaString }

func isClass(t *ir.Type) bool { return t.Kind == ir.JavaObjectType && t.Java == ir.JavaClass }

// isRecord reports whether t is a class, a struct or a pointer to one.
func isRecord(t *ir.Type) bool {
	return isClass(t) || t.Kind == ir.StructType || t.Kind == ir.PointerType && t.Elem.Kind == ir.StructType
}

func fieldsOf(t *ir.Type) []ir.Field {
	if t.Kind == ir.PointerType {
		return t.Elem.Fields
	}
	return t.Fields
}

// pairedFields gives the indices of the fields that have one name, whatever its case. It is nil unless both are records, and all their fields pair up.
func pairedFields(a, b *ir.Type) [][2]int {
	if !isRecord(a) || !isRecord(b) || len(fieldsOf(a)) != len(fieldsOf(b)) {
		return nil
	}
	pairs := [][2]int{}
	for i, f := range fieldsOf(a) {
		j := slices.IndexFunc(fieldsOf(b), func(g ir.Field) bool { return strings.EqualFold(f.Name, g.Name) })
		if j < 0 || slices.ContainsFunc(pairs, func(p [2]int) bool { return p[1] == j }) {
			return nil
		}
		pairs = append(pairs, [2]int{i, j})
	}
	return pairs
}

// needsConversion reports whether a value of the common type must be converted for a side that has own.
func needsConversion(common, own *ir.Type) bool {
	switch common.Kind {
	case ir.ScalarType:
		return common.Sort != own.Sort
	case ir.StringType:
		return own.IsJava()
	default:
		return common.Kind == ir.JavaObjectType && (common.ID != own.ID || !own.IsJava())
	}
}

// NeedsAdapter reports whether a function of the signature own cannot be called as if it had common.
func NeedsAdapter(common, own *ir.Signature) bool {
	converts := func(a, b ir.Field) bool { return !needsConversion(a.Type, b.Type) }
	return !slices.EqualFunc(common.Params, own.Params, converts) || !slices.EqualFunc(common.Results, own.Results, converts)
}

// What a proof assumes of the values that meet.
const stringsAssumed = "a string is valid UTF-8, and stands for the String with the same characters: one that is not null, and has no lone surrogate"

func recordAssumed(class, other *ir.Type) string {
	text := fmt.Sprintf("a %s is of just that class, and stands for the %s with the same fields", class.Name, other.Name)
	if other.Kind == ir.StructType {
		return text + "; as an input, it is not null"
	}
	return text
}

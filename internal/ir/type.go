package ir

import "slices"

// TypeKind is the family that a source type belongs to.
type TypeKind uint8

// The families of source types.
const (
	ScalarType TypeKind = iota // a boolean, integer or float of Sort
	ComplexType
	StringType
	PointerType
	SliceType
	ArrayType
	StructType
	MapType
	InterfaceType
	FuncType
	ChanType
	OpaqueType     // one Ref that is only ever copied and compared
	JavaObjectType // a class or interface
	JavaArrayType
)

// JavaKind says how the instances of a JavaObjectType are represented.
type JavaKind uint8

// The kinds of Java classes.
const (
	JavaClass    JavaKind = iota // instances have Fields
	JavaAbstract                 // an interface or abstract class: only its Subtypes have instances
	JavaString
	JavaBoxed // Integer and its kin: an instance carries one value of Elem
	JavaEnum
)

// Type describes a source type, so that values can be laid out, generated, compared and printed.
// Types may be cyclic. The core never looks at them.
type Type struct {
	Kind       TypeKind
	ID         string // the same for identical types, also in two versions of a program; a JVM class's binary name
	Name       string // as the source spells it
	Underlying string // the ID of a named Go type's underlying type
	Package    string // the import path of a named Go type
	Sort       *Sort  // of a scalar or the parts of a complex; on a string or slice, I32 says that int has 32 bits
	Elem, Key  *Type
	Len        int64
	Fields     []Field    // in declaration order; a class lists its instance fields, inherited ones first
	Methods    []Field    // an interface's, each with a FuncType; for other Go types, the names in the method set
	Signature  *Signature // of a FuncType

	Java      JavaKind
	Constants []string // of an enum, by ordinal
	Subtypes  []*Type  // the known instantiable classes below this one, at any depth
	Closed    bool     // there are no others: the class is final, sealed or an enum
}

// HasMethod reports whether Methods lists the name.
func (t *Type) HasMethod(name string) bool {
	return slices.ContainsFunc(t.Methods, func(m Field) bool { return m.Name == name })
}

// IsJava reports whether t is a JVM reference type.
func (t *Type) IsJava() bool { return t.Kind == JavaObjectType || t.Kind == JavaArrayType }

// Immutable reports whether nothing in a JVM instance of exactly the class t can change, so that sharing one shows no more than copying it.
func (t *Type) Immutable() bool {
	return t.Kind == JavaObjectType && !slices.ContainsFunc(t.Fields, func(f Field) bool { return !f.Final })
}

// MessageField returns the index of the field that is the whole text of an
// error of the pointer type t, if t is one that errors.New or fmt.Errorf makes.
func (t *Type) MessageField() (int, bool) {
	if t.Kind != PointerType || !slices.Contains([]string{"*errors.errorString", "*fmt.wrapError", "*fmt.wrapErrors"}, t.ID) {
		return 0, false
	}
	field := slices.IndexFunc(t.Elem.Fields, func(f Field) bool { return f.Type.Kind == StringType })
	return field, field >= 0
}

// Field is a named part of a type or signature.
type Field struct {
	Name  string
	Type  *Type
	Owner string // the binary name of the class that declares a JVM field
	Final bool   // the JVM field is final
}

// Signature is the source-level type of a function. A receiver is the first parameter.
type Signature struct {
	Name     string // as a report shows the function
	JVM      bool
	Receiver bool
	Params   []Field
	Results  []Field
}

package ir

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

// Type describes a source type, so that values can be laid out, generated, compared and printed.
// Types may be cyclic. The core never looks at them.
type Type struct {
	Kind      TypeKind
	ID        string // the same for identical types, also in two versions of a program
	Name      string // as the source spells it
	Sort      *Sort
	Elem, Key *Type
	Len       int64
	Fields    []Field
	Methods   []Field    // of an interface, each with a FuncType
	Signature *Signature // of a FuncType
}

// Field is a named part of a type or signature.
type Field struct {
	Name string
	Type *Type
}

// Signature is the source-level type of a function. A receiver is the first parameter.
type Signature struct {
	Name     string // as a report shows the function
	JVM      bool
	Receiver bool
	Params   []Field
	Results  []Field
}

// Package value holds the concrete, source-level values that inputs and
// outcomes are made of. They form a graph, so that aliasing, overlap and cycles
// are explicit. The package generates, mutates, shrinks, prints and compares
// them, and translates them to and from the interpreter's flat memory.
package value

import (
	"math"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Value is a value of Type. The fields that its kind does not use are zero.
type Value struct {
	Type *ir.Type
	Bits uint64 // a scalar, as [ir.Value.Bits] has it
	Text string // a Go string
	// Items are a struct's fields, a complex number's parts, or an array's
	// elements. Arrays are flat: a [2][3]int has six.
	Items []Value

	// Object is what any other kind refers to, or nil for nil and null.
	Object *Object
	// Path locates a pointer's target or a slice's first element: an index into the
	// Object's Items, then into that item's Items, and so on. Arrays are located by their first element.
	Path     []int
	Len, Cap int // of a slice

	address *address // set on what the interpreter's run refers to beyond the input's objects
}

// An address is a place in the interpreter's memory.
type address struct {
	base     ir.Value
	at       int64
	capacity int64 // of a slice, in cells
}

// Kind says what an Object is.
type Kind uint8

// The kinds of objects.
const (
	Cells    Kind = iota // a Go allocation or a global: Items are of Type, which is not an array
	Map                  // a Go map of Type, from Keys to Items
	Boxed                // the content of a Go interface or a JVM box: Items[0]
	Stub                 // a function, channel or implementation of the interface Type, which follows the Script
	Opaque               // a closure, or anything else known only by its Ref
	Instance             // a JVM object of class Type: Items are its fields
	Array                // a JVM array of Type: Items are its elements
	String               // a JVM String: Chars
	Enum                 // a constant of the JVM enum Type: Ordinal
)

// Object is a thing that values refer to, and may share.
type Object struct {
	Kind Kind
	Type *ir.Type // for Boxed: the dynamic type, or the box class
	// ID is positive for an object of the input, and its state in an outcome has
	// the same ID. It is zero for what the run made, and for Go's Boxed, enums and constants.
	ID    int
	Items []Value
	Keys  []Value

	Chars    []uint16
	Ordinal  int
	Interned bool // a String is the literal, or a box is the one that valueOf gives

	// Name is set on a global, and on a constant of the program, such as a sentinel error.
	Name string
	// Ref is the fixed address of a global, a constant or an Opaque.
	Ref ir.Value
	// Message is the text of an error, on a Boxed, when running the compiled code has shown it.
	Message *string
}

// Input is what a run starts from. Treat it as immutable once it is built.
type Input struct {
	Args    []Value
	Globals []Global
	Script  []Script
}

// Global is a package-level or static variable.
type Global struct {
	Name string
	Type *ir.Type
	Home *Object // Cells
}

// Value is what the variable holds.
func (g Global) Value() Value { return load(g.Type, g.Home.Items) }

// Script says how one callee outside the analysed code behaves. Its n-th call,
// on whatever receiver, gets the n-th reply; later calls get the last. With no replies it returns zeros.
type Script struct {
	Callee  string // the Outside procedure
	Name    string // as a report shows it
	Replies []Reply
}

// Reply is what one outside call does.
type Reply struct {
	Results []Value
	Writes  []Write
	// Panics makes the call end, after its writes, in panic(StubPanic) or by throwing a StubException.
	Panics bool
}

// What a Reply that Panics raises.
const (
	StubPanic     = "stub"
	StubException = "java.lang.RuntimeException"
)

// Write is a change that an outside call makes through one of its arguments, unless that is nil or too short.
type Write struct {
	Arg int // the receiver or function value counts
	// Captured is set when Arg is one of the input's own arguments, which the callee
	// holds on to, rather than one of the call's. It is the type that the argument must have.
	Captured *ir.Type
	// Path is like Value.Path, but starts from what the argument refers to: the
	// index of an element, or 0 for a pointer's target, and then of fields. For a JVM object it is the field's index alone.
	Path  []int
	Value Value // a scalar or a Go string
}

// Outcome is what a caller can observe of one run.
type Outcome struct {
	Results []Value
	Panic   *Panic
	// After is the input as the run left it: the same Args and Globals, over copies of the objects.
	After Input
	// Objects are those copies, for every object with an ID, even one that After no longer reaches.
	Objects []*Object
	Calls   []Call
	// Unfinished says that the run was cut off. It then has only the Calls so far.
	Unfinished bool
	// Untracked says that a stub wrote to memory which the program never touches. The interpreter has no region for it, so After lacks the write.
	Untracked bool
	// Guess is the first unmodelled function whose behaviour the run made up, or empty.
	Guess string
}

// Panic is a Go panic or a JVM exception.
type Panic struct {
	Class string // of a JVM exception; empty for Go
	Text  string // for people
	// Exit says that it is no panic: the run ended the program or its thread. The outcome then has its Calls.
	Exit bool
	// Blocks, with Exit, says that the run does not end but waits for ever, as in an empty select.
	Blocks bool
	// Deliberate is set unless it may be a run-time fault, such as an index out of range.
	Deliberate bool
	// Value is what Go code panicked with. It has no Type unless the interpreter has seen it.
	Value Value
	// CleanUp is a digest of the deferred calls and handlers that ran because of it, and of the locks that it left held.
	CleanUp uint64
}

// Call is one call that left the analysed code.
type Call struct {
	Callee string // the Outside procedure
	Name   string // as a report shows it
	// Args are as they stood at the call, over their own copies of the objects.
	Args     []Value
	Receiver bool // Args[0] is a receiver or the function value
	// Library is set on a call of library code that acts on the world. A call of some other function may do the very same.
	Library bool
	Reply   Reply
	// Guess is the first guess that the run made before this call, or by making it at all.
	Guess string
}

// Zero is the zero value of t.
func Zero(t *ir.Type) Value {
	v := Value{Type: t}
	switch t.Kind {
	case ir.StructType:
		v.Items = zeroFields(t)
	case ir.ComplexType:
		v.Items = zeros(partOf(t), 2)
	case ir.ArrayType:
		elem, width := memory.Flat(t)
		v.Items = zeros(elem, int(width))
	default:
	}
	return v
}

func zeroFields(t *ir.Type) []Value {
	items := make([]Value, len(t.Fields))
	for i, f := range t.Fields {
		items[i] = Zero(f.Type)
	}
	return items
}

func zeros(t *ir.Type, n int) []Value {
	items := make([]Value, n)
	for i := range items {
		items[i] = Zero(t)
	}
	return items
}

var (
	float32Type = &ir.Type{Kind: ir.ScalarType, ID: "float32", Name: "float32", Sort: ir.F32}
	float64Type = &ir.Type{Kind: ir.ScalarType, ID: "float64", Name: "float64", Sort: ir.F64}
)

// partOf is the type of the real and imaginary parts of t.
func partOf(t *ir.Type) *ir.Type {
	if t.Sort == ir.F32 {
		return float32Type
	}
	return float64Type
}

// Bool is the content of a boolean.
func (v Value) Bool() bool { return v.Bits != 0 }

// Int is the content of an integer. A uint64 past MaxInt64 comes out negative.
func (v Value) Int() int64 { return int64(v.Bits) }

// Float is the content of a float of either width.
func (v Value) Float() float64 { return math.Float64frombits(v.Bits) }

// siblings are the items from the one that Path locates to the end of the array or struct around it.
func (v Value) siblings() []Value {
	items := v.Object.Items
	last := len(v.Path) - 1
	for _, i := range v.Path[:last] {
		items = items[i].Items
	}
	return items[v.Path[last]:]
}

// load is the t that begins at cells. An array shares its Items with them.
func load(t *ir.Type, cells []Value) Value {
	if t.Kind == ir.ArrayType {
		n := width(t)
		return Value{Type: t, Items: cells[:n:n]}
	}
	return cells[0]
}

func width(t *ir.Type) int { return int(memory.Width(t)) }

// Target is what a pointer that is not nil points to.
func (v Value) Target() Value { return load(v.Type.Elem, v.siblings()) }

// Elements lists the elements of a Go array, of a slice up to its length, or of a JVM array.
func (v Value) Elements() []Value {
	switch {
	case v.Type.Kind == ir.ArrayType:
		return grouped(v.Type.Elem, v.Items, int(v.Type.Len))
	case v.Object == nil:
		return nil
	case v.Type.IsJava():
		return v.Object.Items
	}
	return grouped(v.Type.Elem, v.siblings(), v.Len)
}

// grouped takes n values of elem from flat cells.
func grouped(elem *ir.Type, cells []Value, n int) []Value {
	if elem.Kind != ir.ArrayType {
		return cells[:n:n]
	}
	elems := make([]Value, n)
	for i := range elems {
		elems[i] = load(elem, cells[i*width(elem):])
	}
	return elems
}

// AsSlice is the JVM array v as a Go slice of type t over the same elements.
func (v Value) AsSlice(t *ir.Type) Value {
	if v.Object == nil {
		return Value{Type: t}
	}
	n := len(v.Object.Items)
	return Value{Type: t, Object: v.Object, Path: []int{0}, Len: n, Cap: n}
}

// ErrorText is what the Error method of the interface value v returns, where that is known without running it.
func (v Value) ErrorText() (string, bool) {
	if v.Object == nil || v.Object.Kind != Boxed || v.Object.Type.IsJava() {
		return "", false
	}
	if v.Object.Message != nil {
		return *v.Object.Message, true
	}
	if field, ok := v.Object.Type.MessageField(); ok && v.Object.Items[0].Object != nil {
		return v.Object.Items[0].Target().Items[field].Text, true
	}
	return "", false
}

// capturedBy returns the argument of in that w changes, if it is Captured and in has such a one.
func (w Write) capturedBy(in Input) (Value, bool) {
	if w.Captured == nil || w.Arg >= len(in.Args) || in.Args[w.Arg].Type.ID != w.Captured.ID {
		return Value{}, false
	}
	return in.Args[w.Arg], true
}

// isConstant reports whether o belongs to the program rather than to an input, which must leave it as it is.
func (o *Object) isConstant() bool { return o.ID == 0 && !o.Ref.IsZero() }

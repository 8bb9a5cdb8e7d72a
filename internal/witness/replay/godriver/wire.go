//go:build go1.22

package godriver

// A Node is the unit of the messages between package replay and its drivers. Node.java mirrors it.
type Node struct {
	Tag  byte
	Num  uint64
	Text string
	Kids []Node
}

// The tags of values. The comments give the meaning of the other fields.
const (
	List     = 'l' // Kids; also a struct's fields, a complex number's parts, or an array's elements, flat
	Nil      = 'n'
	Bits     = 'i' // Num, with a float of either width as a float64
	Text     = 's' // Text
	Ref      = 'r' // Num is an index into the objects; Kids are a slice's length and capacity, and then the path
	Boxed    = 'b' // a Go interface: Num is an index into the types, Kids are the content and any error text
	Constant = 'c' // what the variable of index Num holds
)

// The tags of objects. In an answer, Num is one more than the index of the input object, or zero for a new one.
const (
	Cells    = 'C' // Kids are an index into the types, and the items; Text may name a variable that refers to it
	Global   = 'G' // like Cells, with an index into the variables
	Table    = 'T' // what a constant variable refers to: Kids are an index into the variables
	Map      = 'M' // Kids are an index into the types, and then keys and values in turn
	Stub     = 'S' // Kids are an index into the stubs, and then methods: Text is the name, Num the index of a script
	Opaque   = 'O'
	Instance = 'I' // Text is a class; Kids are fields, with Text as Owner.name and the value as the one kid
	Array    = 'A' // Text is the array's class, as Class.getName has it; Kids are the elements
	String   = 'U' // Kids are the characters; Text is "interned" or empty
	Box      = 'B' // Text is the box's class; Kids are the value, and whether valueOf gives this instance
	Enum     = 'E' // Text is the class; Kids are the ordinal and, in an answer, the names of all the constants
)

// Captured tags a stub's write that goes through an argument of the replayed function, not of the stub's call.
const Captured = 'w'

// The tags of answers.
const (
	Returned = 'R' // Kids are a snapshot of the results, the calls made on stubs, and the types
	Panicked = 'P' // the same without results, and then a JVM exception's class; Text is for people
	Endless  = 'L'
	Failed   = 'F' // Text says why the call could not be made
)

// Number is a Bits node.
func Number(n int) Node { return Node{Tag: Bits, Num: uint64(n)} }

// ListOf is a List node.
func ListOf(kids ...Node) Node { return Node{Tag: List, Kids: kids} }

// Int is Num as an int.
func (n Node) Int() int { return int(n.Num) }

// Append adds the encoding of n to out.
func (n Node) Append(out []byte) []byte {
	out = appendNumber(append(out, n.Tag), n.Num, 8)
	out = append(appendNumber(out, uint64(len(n.Text)), 4), n.Text...)
	out = appendNumber(out, uint64(len(n.Kids)), 4)
	for _, kid := range n.Kids {
		out = kid.Append(out)
	}
	return out
}

func appendNumber(out []byte, n uint64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		out = append(out, byte(n>>(8*i)))
	}
	return out
}

// Parse decodes the node at the start of in, and returns the rest. It panics if the node is cut short.
func Parse(in []byte) (Node, []byte) {
	n := Node{Tag: in[0], Num: parseNumber(in[1:9])}
	end := 13 + parseNumber(in[9:13])
	n.Text = string(in[13:end])
	count, rest := parseNumber(in[end:end+4]), in[end+4:]
	for range count {
		var kid Node
		kid, rest = Parse(rest)
		n.Kids = append(n.Kids, kid)
	}
	return n, rest
}

func parseNumber(in []byte) (n uint64) {
	for _, b := range in {
		n = n<<8 | uint64(b)
	}
	return n
}

// IllTyped is the text of the failure to build an input that no program could make.
const IllTyped = "no program could make it"

// NoSandbox is the text of the failure to enter the sandbox.
const NoSandbox = "the kernel offers no sandbox"

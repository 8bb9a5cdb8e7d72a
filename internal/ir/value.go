package ir

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"
)

// Value is an immutable value of some sort, which the value does not record.
// The zero Value is the zero of every sort, and the only form of it.
type Value struct {
	// Bits holds a scalar: 0 or 1, an integer extended to 64 bits as its sort
	// is signed, or a float of either width as a float64 with one NaN.
	Bits uint64
	// Obj holds anything else.
	Obj Composite
}

// Composite is the content of a Value that is not a scalar.
type Composite interface {
	hashCode() uint64
	equal(Composite) bool
}

// Equal reports whether two values of one sort are the same, as [Eq] has it.
func (v Value) Equal(w Value) bool {
	return v.Bits == w.Bits && (v.Obj == w.Obj || v.Obj != nil && w.Obj != nil && v.Obj.equal(w.Obj))
}

// Hash agrees with Equal, and is the same in every process.
func (v Value) Hash() uint64 {
	if v.Obj != nil {
		return v.Obj.hashCode()
	}
	return scramble(v.Bits)
}

// IsZero reports whether v is the zero of its sort.
func (v Value) IsZero() bool { return v.Bits == 0 && v.Obj == nil }

// BoolValue is b.
func BoolValue(b bool) Value {
	if b {
		return Value{Bits: 1}
	}
	return Value{}
}

// Bool is the content of a Bool.
func (v Value) Bool() bool { return v.Bits != 0 }

// IntValue is n wrapped to an integer sort, or as it is in Big.
func IntValue(sort *Sort, n int64) Value {
	if sort == Big {
		return Value{Bits: uint64(n)}
	}
	return Value{Bits: sort.Wrap(uint64(n))}
}

// NumberValue is n wrapped to an integer sort, or as it is in Big.
func NumberValue(sort *Sort, n *big.Int) Value {
	if n.IsInt64() {
		return IntValue(sort, n.Int64())
	}
	if sort == Big {
		return Value{Obj: bigNumber{new(big.Int).Set(n)}}
	}
	low := new(big.Int).And(n, new(big.Int).SetUint64(math.MaxUint64))
	return Value{Bits: sort.Wrap(low.Uint64())}
}

// Int is the content of an integer. A U64 past MaxInt64 comes out negative.
func (v Value) Int() int64 { return int64(v.Bits) }

const nanBits = 0x7ff8000000000000

// FloatValue is f rounded to a float sort.
func FloatValue(sort *Sort, f float64) Value {
	if math.IsNaN(f) {
		return Value{Bits: nanBits}
	}
	if sort == F32 {
		f = float64(float32(f))
	}
	return Value{Bits: math.Float64bits(f)}
}

// Float is the content of an F32 or F64.
func (v Value) Float() float64 { return math.Float64frombits(v.Bits) }

type bigNumber struct{ *big.Int }

func (n bigNumber) hashCode() uint64 { return hashText(n.Text(16)) }

func (n bigNumber) equal(other Composite) bool {
	m, ok := other.(bigNumber)
	return ok && n.Cmp(m.Int) == 0
}

// Node is a Ref other than nil.
type Node struct {
	Ctor *Ctor
	Args []Value
	hash uint64
}

// RefValue is the reference that ctor builds from args, which it keeps.
func RefValue(ctor *Ctor, args ...Value) Value {
	return Value{Obj: &Node{Ctor: ctor, Args: args, hash: hashValues(ctor.hash, args)}}
}

// Node is the content of a Ref, or nil.
func (v Value) Node() *Node {
	n, _ := v.Obj.(*Node)
	return n
}

// Origin is the value of [Origin] on a Ref.
func (v Value) Origin() int64 {
	n := v.Node()
	for n != nil && n.Ctor.Kind == Interior {
		n = n.Args[0].Node()
	}
	switch {
	case n == nil:
	case n.Ctor.Kind == Static:
		return OriginStatic
	case n.Ctor.Kind == Object && n.Args[0].Int() > 0:
		return OriginFresh
	}
	return OriginOld
}

func (n *Node) hashCode() uint64 { return n.hash }

func (n *Node) equal(other Composite) bool {
	m, ok := other.(*Node)
	return ok && n.hash == m.hash && n.Ctor == m.Ctor && slices.EqualFunc(n.Args, m.Args, Value.Equal)
}

type sequence struct {
	elems []Value
	hash  atomic.Uint64 // on demand, so that taking a part costs nothing
}

// SeqValue is the sequence of elems, which it keeps.
func SeqValue(elems []Value) Value {
	if len(elems) == 0 {
		return Value{}
	}
	return Value{Obj: &sequence{elems: slices.Clip(elems)}}
}

// Seq is the elements of a sequence. The caller must not change them.
func (v Value) Seq() []Value {
	if s, ok := v.Obj.(*sequence); ok {
		return s.elems
	}
	return nil
}

// TextValue is the bytes of s as a SeqOf(U8).
func TextValue(s string) Value {
	elems := make([]Value, len(s))
	for i := range elems {
		elems[i].Bits = uint64(s[i])
	}
	return SeqValue(elems)
}

// Text is the content of a SeqOf(U8).
func (v Value) Text() string {
	text := make([]byte, len(v.Seq()))
	for i, elem := range v.Seq() {
		text[i] = byte(elem.Bits)
	}
	return string(text)
}

func (s *sequence) hashCode() uint64 {
	h := s.hash.Load()
	if h == 0 {
		h = hashValues(1, s.elems)
		s.hash.Store(h)
	}
	return h
}

func (s *sequence) equal(other Composite) bool {
	t, ok := other.(*sequence)
	return ok && slices.EqualFunc(s.elems, t.elems, Value.Equal)
}

func hashValues(h uint64, values []Value) uint64 {
	for _, v := range values {
		h = combine(h, v.Hash())
	}
	return h
}

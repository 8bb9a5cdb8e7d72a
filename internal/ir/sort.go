package ir

import (
	"fmt"
	"math/big"
	"sync"
)

// SortKind is the family that a Sort belongs to.
type SortKind uint8

// The families of sorts.
const (
	BoolSort  SortKind = iota
	IntSort            // a machine integer; arithmetic wraps
	BigSort            // a mathematical integer; only lemmas use it
	FloatSort          // IEEE 754, with a single NaN
	RefSort            // nil, or a constructor applied to values
	ArraySort          // a total map from Key to Elem, zero unless stored
	SeqSort            // an immutable sequence of Elem
	StateSort          // every region at once; linking removes it
	CallSort           // the outputs of a call, taken apart by Out
)

// Sort is the type of a term. Sorts are interned: compare them with ==.
type Sort struct {
	Kind      SortKind
	Width     int // bits of an integer or float
	Signed    bool
	Key, Elem *Sort
	name      string
}

// The sorts without parameters.
var (
	Bool    = &Sort{Kind: BoolSort, name: "bool"}
	I8      = &Sort{Kind: IntSort, Width: 8, Signed: true, name: "i8"}
	I16     = &Sort{Kind: IntSort, Width: 16, Signed: true, name: "i16"}
	I32     = &Sort{Kind: IntSort, Width: 32, Signed: true, name: "i32"}
	I64     = &Sort{Kind: IntSort, Width: 64, Signed: true, name: "i64"}
	U8      = &Sort{Kind: IntSort, Width: 8, name: "u8"}
	U16     = &Sort{Kind: IntSort, Width: 16, name: "u16"}
	U32     = &Sort{Kind: IntSort, Width: 32, name: "u32"}
	U64     = &Sort{Kind: IntSort, Width: 64, name: "u64"}
	Big     = &Sort{Kind: BigSort, Signed: true, name: "big"}
	F32     = &Sort{Kind: FloatSort, Width: 32, name: "f32"}
	F64     = &Sort{Kind: FloatSort, Width: 64, name: "f64"}
	Ref     = &Sort{Kind: RefSort, name: "ref"}
	State   = &Sort{Kind: StateSort, name: "state"}
	Outputs = &Sort{Kind: CallSort, name: "outputs"}
)

var (
	integerSorts  = []*Sort{I8, I16, I32, I64, U8, U16, U32, U64}
	compoundSorts sync.Map // [2]*Sort{key, elem} to *Sort; a nil key means a Seq
)

// BasicSorts lists the sorts without parameters.
func BasicSorts() []*Sort {
	return append([]*Sort{Bool, Big, F32, F64, Ref, State, Outputs}, integerSorts...)
}

// IntOf returns the integer sort of a width of 8, 16, 32 or 64 bits.
func IntOf(width int, signed bool) *Sort {
	for _, s := range integerSorts {
		if s.Width == width && s.Signed == signed {
			return s
		}
	}
	panic(IllSorted(fmt.Sprintf("no integer has %d bits", width)))
}

// ArrayOf returns the sort of total maps from key to elem.
func ArrayOf(key, elem *Sort) *Sort { return compound(key, elem) }

// SeqOf returns the sort of immutable sequences of elem.
func SeqOf(elem *Sort) *Sort { return compound(nil, elem) }

func compound(key, elem *Sort) *Sort {
	id := [2]*Sort{key, elem}
	known, ok := compoundSorts.Load(id)
	if !ok {
		s := &Sort{Kind: SeqSort, Elem: elem, name: "seq<" + elem.name + ">"}
		if key != nil {
			s = &Sort{Kind: ArraySort, Key: key, Elem: elem, name: "array<" + key.name + "," + elem.name + ">"}
		}
		known, _ = compoundSorts.LoadOrStore(id, s)
	}
	s, _ := known.(*Sort)
	return s
}

func (s *Sort) String() string { return s.name }

// IsInt reports whether s is a machine integer.
func (s *Sort) IsInt() bool { return s.Kind == IntSort }

// IsFloat reports whether s is F32 or F64.
func (s *Sort) IsFloat() bool { return s.Kind == FloatSort }

// IsScalar reports whether a value of s is all in [Value.Bits].
func (s *Sort) IsScalar() bool { return s == Bool || s.IsInt() || s.IsFloat() }

// Wrap reduces bits to the integer sort s, and sign- or zero-extends the result to 64 bits.
func (s *Sort) Wrap(bits uint64) uint64 {
	spare := uint(64 - s.Width)
	if s.Signed {
		return uint64(int64(bits<<spare) >> spare)
	}
	return bits << spare >> spare
}

// MinBits is the least value of the integer sort s, as [Value.Bits].
func (s *Sort) MinBits() uint64 {
	if s.Signed {
		return s.Wrap(1 << (s.Width - 1))
	}
	return 0
}

// MaxBits is the greatest value of the integer sort s, as [Value.Bits].
func (s *Sort) MaxBits() uint64 { return s.Wrap(s.MinBits() - 1) }

// Number is the mathematical integer that v stands for in s, an integer sort or Big.
func (s *Sort) Number(v Value) *big.Int {
	if n, ok := v.Obj.(bigNumber); ok {
		return new(big.Int).Set(n.Int)
	}
	if s.Signed {
		return big.NewInt(int64(v.Bits))
	}
	return new(big.Int).SetUint64(v.Bits)
}

// Holds reports whether every value of the integer sort other is also one of s.
func (s *Sort) Holds(other *Sort) bool {
	return s == Big || s == other || other != Big && s.Width > other.Width && (s.Signed || !other.Signed)
}

// IllSorted is what a term constructor panics with when its operands do not fit it.
// That is a bug in the caller, unless the caller is a parser, which recovers it.
type IllSorted string

func (e IllSorted) Error() string { return "ill-sorted term: " + string(e) }

func need(ok bool, op Op, operands ...*Term) {
	if ok {
		return
	}
	sorts := make([]*Sort, len(operands))
	for i, t := range operands {
		sorts[i] = t.Sort
	}
	panic(IllSorted(fmt.Sprintf("%v of %v", op, sorts)))
}

package ir

import (
	"errors"
	"fmt"
	"slices"
)

// ErrTooLarge reports a sequence that has no concrete form: its length is negative or past MaxSeqLen.
var ErrTooLarge = errors.New("a sequence is too long to build")

// MaxSeqLen is the length of the longest sequence that [Compute] builds.
const MaxSeqLen = 1 << 21

// Compute gives the value of t from the values of its operands. It is the
// definition of each computable operator: rewrites and encodings are tested against it.
func Compute(t *Term, args []Value) (Value, error) {
	switch op := t.Op; {
	case op == OpConst:
		return t.Value, nil
	case !op.Computable():
		return Value{}, fmt.Errorf("%v has no value of its own", op)
	case op <= OpEq:
		return computeLogic(op, args), nil
	case op == OpConv:
		return convert(t.Args[0].Sort, t.Sort, args[0]), nil
	case op <= OpMulOverflows:
		return computeInteger(op, t.Args[0].Sort, args), nil
	case op <= OpFFromBits:
		return computeFloat(t, args), nil
	case op <= OpOrigin:
		return computeRef(t, args), nil
	case op <= OpOldPart:
		return computeArray(op, args), nil
	}
	return computeSeq(t.Op, args)
}

func computeLogic(op Op, args []Value) Value {
	switch op {
	case OpNot:
		return BoolValue(!args[0].Bool())
	case OpAnd:
		return BoolValue(!slices.ContainsFunc(args, Value.IsZero))
	case OpOr:
		return BoolValue(slices.ContainsFunc(args, Value.Bool))
	case OpEq:
		return BoolValue(args[0].Equal(args[1]))
	}
	if args[0].Bool() {
		return args[1]
	}
	return args[2]
}

func computeRef(t *Term, args []Value) Value {
	switch t.Op {
	case OpMake:
		return RefValue(t.Ctor, slices.Clone(args)...)
	case OpOrigin:
		return IntValue(I8, args[0].Origin())
	}
	n := args[0].Node()
	switch {
	case n == nil || n.Ctor != t.Ctor:
		return Value{}
	case t.Op == OpIs:
		return BoolValue(true)
	}
	return n.Args[t.Index]
}

func computeArray(op Op, args []Value) Value {
	switch op {
	case OpSelect:
		return args[0].Select(args[1])
	case OpStore:
		return args[0].Store(args[1], args[2])
	case OpCopy:
		return copyElems(args[0], args[1].Bits, args[2], args[3].Bits, args[4].Int())
	}
	old := args[0]
	for key := range args[0].Entries() {
		if key.Origin() == OriginFresh {
			old = old.Store(key, Value{})
		}
	}
	return old
}

// copyElems walks the range or the stored elements, whichever is shorter.
func copyElems(dst Value, dstOff uint64, src Value, srcOff uint64, n int64) Value {
	if n <= int64(dst.Count()+src.Count()) {
		for i := range uint64(max(n, 0)) {
			dst = dst.Store(Value{Bits: dstOff + i}, src.Select(Value{Bits: srcOff + i}))
		}
		return dst
	}
	result := dst
	for key := range dst.Entries() {
		if key.Bits-dstOff < uint64(n) {
			result = result.Store(key, Value{})
		}
	}
	for key, elem := range src.Entries() {
		if i := key.Bits - srcOff; i < uint64(n) {
			result = result.Store(Value{Bits: dstOff + i}, elem)
		}
	}
	return result
}

func computeSeq(op Op, args []Value) (Value, error) {
	elems := args[0].Seq()
	switch op {
	case OpLen:
		return Value{Bits: uint64(len(elems))}, nil
	case OpAt:
		return elemAt(elems, args[1].Bits), nil
	case OpElems:
		return elemsOf(args[0]), nil
	case OpConcat:
		if len(elems)+len(args[1].Seq()) > MaxSeqLen {
			return Value{}, ErrTooLarge
		}
		return SeqValue(slices.Concat(elems, args[1].Seq())), nil
	}
	off, n := args[1].Bits, args[2].Bits
	if n > MaxSeqLen {
		return Value{}, ErrTooLarge
	}
	if op == OpSub && off <= uint64(len(elems)) && off+n <= uint64(len(elems)) {
		return SeqValue(elems[off : off+n]), nil
	}
	part := make([]Value, n)
	for i := range n {
		if op == OpSub {
			part[i] = elemAt(elems, off+i)
		} else {
			part[i] = args[0].Select(Value{Bits: off + i})
		}
	}
	return SeqValue(part), nil
}

func elemAt(elems []Value, index uint64) Value {
	if index < uint64(len(elems)) {
		return elems[index]
	}
	return Value{}
}

func elemsOf(seq Value) Value {
	var array Value
	for i, elem := range seq.Seq() {
		array = array.Store(Value{Bits: uint64(i)}, elem)
	}
	return array
}

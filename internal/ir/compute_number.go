package ir

import (
	"math"
	"math/big"
)

func computeInteger(op Op, sort *Sort, args []Value) Value {
	if sort == Big {
		return computeBig(op, args)
	}
	result := args[0].Bits
	for _, arg := range args[1:] {
		switch op {
		case OpLt:
			return BoolValue(sort.Signed && args[0].Int() < arg.Int() || !sort.Signed && result < arg.Bits)
		case OpAddOverflows, OpSubOverflows, OpMulOverflows:
			return BoolValue(overflowed(op, sort, args[0], arg))
		}
		result = sort.Wrap(wordOp(op, sort.Signed, result, arg.Bits))
	}
	return Value{Bits: result}
}

// wordOp works on operands extended to 64 bits. A negative shift count is then huge, as it should be.
func wordOp(op Op, signed bool, x, y uint64) uint64 {
	switch op {
	case OpAdd:
		return x + y
	case OpMul:
		return x * y
	case OpBitAnd:
		return x & y
	case OpBitOr:
		return x | y
	case OpBitXor:
		return x ^ y
	case OpShl:
		return x << y
	case OpShr:
		if signed {
			return uint64(int64(x) >> y)
		}
		return x >> y
	case OpRem:
		return x - y*wordOp(OpDiv, signed, x, y)
	}
	switch {
	case y == 0:
		return 0
	case signed:
		return uint64(int64(x) / int64(y))
	}
	return x / y
}

func overflowed(op Op, sort *Sort, x, y Value) bool {
	const small = 1 << 31
	if a, b := x.Int(), y.Int(); sort.Signed && -small <= min(a, b) && max(a, b) <= small {
		exact := a * b
		switch op {
		case OpAddOverflows:
			exact = a + b
		case OpSubOverflows:
			exact = a - b
		}
		return sort.Wrap(uint64(exact)) != uint64(exact)
	}
	exact, operand := sort.Number(x), sort.Number(y)
	switch op {
	case OpAddOverflows:
		exact.Add(exact, operand)
	case OpSubOverflows:
		exact.Sub(exact, operand)
	default:
		exact.Mul(exact, operand)
	}
	return sort.Number(NumberValue(sort, exact)).Cmp(exact) != 0
}

func computeBig(op Op, args []Value) Value {
	result := Big.Number(args[0])
	for _, arg := range args[1:] {
		switch y := Big.Number(arg); {
		case op == OpLt:
			return BoolValue(result.Cmp(y) < 0)
		case op == OpAdd:
			result.Add(result, y)
		case op == OpMul:
			result.Mul(result, y)
		case op == OpDiv && y.Sign() == 0:
			result = new(big.Int)
		case op == OpDiv:
			result.Quo(result, y)
		case y.Sign() != 0:
			result.Rem(result, y)
		}
	}
	return NumberValue(Big, result)
}

func convert(from, to *Sort, v Value) Value {
	switch {
	case from.IsFloat() && to.IsFloat():
		return FloatValue(to, v.Float())
	case from.IsFloat():
		return saturate(to, v.Float())
	case to == F32 && from.Signed: // directly, for rounding twice can differ
		return FloatValue(to, float64(float32(v.Int())))
	case to == F32:
		return FloatValue(to, float64(float32(v.Bits)))
	case to == F64 && from.Signed:
		return FloatValue(to, float64(v.Int()))
	case to == F64:
		return FloatValue(to, float64(v.Bits))
	case from == Big || to == Big:
		return NumberValue(to, from.Number(v))
	}
	return Value{Bits: to.Wrap(v.Bits)}
}

func saturate(to *Sort, f float64) Value {
	magnitudeBits := to.Width
	if to.Signed {
		magnitudeBits--
	}
	switch {
	case math.IsNaN(f):
		return Value{}
	case f >= math.Ldexp(1, magnitudeBits):
		return Value{Bits: to.MaxBits()}
	case f <= float64(int64(to.MinBits())):
		return Value{Bits: to.MinBits()}
	case to.Signed:
		return Value{Bits: uint64(int64(f))}
	}
	return Value{Bits: uint64(f)}
}

var roundings = [...]func(float64) float64{
	ToNearestEven: math.RoundToEven, ToNearestAway: math.Round, TowardZero: math.Trunc, Upward: math.Ceil, Downward: math.Floor,
}

func computeFloat(t *Term, args []Value) Value {
	x, y := args[0].Float(), args[len(args)-1].Float()
	switch t.Op {
	case OpFLt:
		return BoolValue(x < y)
	case OpFLe:
		return BoolValue(x <= y)
	case OpFEq:
		return BoolValue(x == y)
	case OpFBits:
		const nanBits32 = 0x7fc00000
		switch {
		case t.Sort == U64:
			return args[0]
		case math.IsNaN(x):
			return Value{Bits: nanBits32}
		}
		return Value{Bits: uint64(math.Float32bits(float32(x)))}
	case OpFFromBits:
		if t.Sort == F32 {
			x = float64(math.Float32frombits(uint32(args[0].Bits)))
		}
		return FloatValue(t.Sort, x)
	case OpFRound:
		return FloatValue(t.Sort, roundings[t.Index](x))
	}
	// A float64 has over twice the digits of a float32, so rounding its result again is exact.
	return FloatValue(t.Sort, floatOp(t.Op, x, y))
}

func floatOp(op Op, x, y float64) float64 {
	switch op {
	case OpFAdd:
		return x + y
	case OpFSub:
		return x - y
	case OpFMul:
		return x * y
	case OpFDiv:
		return x / y
	case OpFNeg:
		return -x
	case OpFAbs:
		return math.Abs(x)
	}
	return math.Sqrt(x)
}

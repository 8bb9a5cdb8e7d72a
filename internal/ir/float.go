package ir

// Rounding is the direction in which [FRound] finds a whole number.
type Rounding int

// The directions of IEEE 754.
const (
	ToNearestEven Rounding = iota
	ToNearestAway
	TowardZero
	Upward
	Downward
)

// FAdd is x + y, rounded to nearest even like all float arithmetic.
func FAdd(x, y *Term) *Term {
	if x == y && x.Sort.IsFloat() {
		return FMul(x, Float(x.Sort, 2))
	}
	return floatBinary(OpFAdd, x.Sort, x, y)
}

// FSub is x - y.
func FSub(x, y *Term) *Term { return floatBinary(OpFSub, x.Sort, x, y) }

// FMul is x * y.
func FMul(x, y *Term) *Term { return floatBinary(OpFMul, x.Sort, x, y) }

// FDiv is x / y.
func FDiv(x, y *Term) *Term {
	if reciprocal, exact := exactReciprocal(y); exact {
		return FMul(x, reciprocal)
	}
	return floatBinary(OpFDiv, x.Sort, x, y)
}

// exactReciprocal inverts a modest power of two, where dividing and multiplying round alike.
func exactReciprocal(y *Term) (*Term, bool) {
	const fractionMask, bias, modest = 1<<52 - 1, 1023, 100
	exponent := int(y.Value.Bits>>52&0x7ff) - bias
	if !y.IsConst() || !y.Sort.IsFloat() || y.Value.Bits&fractionMask != 0 || exponent < -modest || exponent > modest {
		return nil, false
	}
	return Float(y.Sort, 1/y.Value.Float()), true
}

// FLt is x < y, false when either is NaN.
func FLt(x, y *Term) *Term { return floatBinary(OpFLt, Bool, x, y) }

// FLe is x <= y, false when either is NaN.
func FLe(x, y *Term) *Term { return floatBinary(OpFLe, Bool, x, y) }

// FEq is x == y as IEEE 754 has it: NaN equals nothing, and -0 equals +0.
func FEq(x, y *Term) *Term { return floatBinary(OpFEq, Bool, x, y) }

// IsNaN holds when x is NaN.
func IsNaN(x *Term) *Term { return Not(FEq(x, x)) }

func floatBinary(op Op, result *Sort, x, y *Term) *Term {
	need(x.Sort == y.Sort && x.Sort.IsFloat(), op, x, y)
	if op == OpFAdd || op == OpFMul || op == OpFEq {
		x, y = ordered(x, y)
	}
	return node(op, result, x, y)
}

// FNeg is x with its sign flipped.
func FNeg(x *Term) *Term { return floatUnary(OpFNeg, x) }

// FAbs is x with its sign cleared.
func FAbs(x *Term) *Term { return floatUnary(OpFAbs, x) }

// FSqrt is the square root of x.
func FSqrt(x *Term) *Term { return floatUnary(OpFSqrt, x) }

func floatUnary(op Op, x *Term) *Term {
	need(x.Sort.IsFloat(), op, x)
	return node(op, x.Sort, x)
}

// FRound is x rounded to a whole number of the same sort.
func FRound(x *Term, mode Rounding) *Term {
	need(x.Sort.IsFloat() && mode >= ToNearestEven && mode <= Downward, OpFRound, x)
	return folded(Term{Op: OpFRound, Sort: x.Sort, Index: int(mode), Args: []*Term{x}})
}

// FBits is the encoding of x as a U32 or U64. NaN gives 0x7fc00000 or 0x7ff8000000000000.
func FBits(x *Term) *Term {
	need(x.Sort.IsFloat(), OpFBits, x)
	return node(OpFBits, IntOf(x.Sort.Width, false), x)
}

// FFromBits is the float that a U32 or U64 encodes.
func FFromBits(bits *Term) *Term {
	need(bits.Sort == U32 || bits.Sort == U64, OpFFromBits, bits)
	switch {
	case bits.Op == OpFBits:
		return bits.Args[0]
	case bits.Sort == U32:
		return node(OpFFromBits, F32, bits)
	}
	return node(OpFFromBits, F64, bits)
}

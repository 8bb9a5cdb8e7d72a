package big

import "pequod/rt"

// An Int keeps its real fields. Each method reads mathematical integers out of its operands, and stores one in its receiver.
// The real ones reuse the receiver's words, which shows only through a shallow copy.

func nativeMagnitude(words []Word) rt.Big
func nativeWords(magnitude rt.Big) []Word
func nativeText(x rt.Big, base int) string
func nativeParse(s string, base int) (x rt.Big, ok bool)
func nativeLeftover(s string, base int, before rt.Big) rt.Big
func nativeModularPower(x, y, m rt.Big) (power rt.Big, ok bool)
func nativeBitLen(x rt.Big) int
func nativePower(x, y rt.Big) rt.Big
func nativeBytes(x rt.Big) []byte
func nativeFromBytes(data []byte) rt.Big
func nativeBitwise(operator byte, x, y rt.Big) rt.Big
func nativeSqrt(x rt.Big) rt.Big

func numberIn(x *Int) rt.Big {
	n := nativeMagnitude(x.abs)
	rt.Know(n >= 0 && (n == 0) == (len(x.abs) == 0) && (n != 0 || !x.neg))
	rt.Know(len(x.abs) != 1 || n == rt.Big(x.abs[0]))
	if x.neg {
		return -n
	}
	return n
}

func storeIn(z *Int, n rt.Big) *Int {
	magnitude := absolute(n)
	z.neg, z.abs = n < 0, nativeWords(magnitude)
	rt.Know(nativeMagnitude(z.abs) == magnitude)
	return z
}

func absolute(n rt.Big) rt.Big {
	if n < 0 {
		return -n
	}
	return n
}

func signOf(n rt.Big) int {
	switch {
	case n < 0:
		return -1
	case n > 0:
		return 1
	}
	return 0
}

func _NewInt(x int64) *Int {
	z := new(Int)
	if !rt.IsConstantZero(x) {
		storeIn(z, rt.Big(x))
	}
	return z
}

func _Int_SetInt64(z *Int, x int64) *Int    { return storeIn(z, rt.Big(x)) }
func _Int_SetUint64(z *Int, x uint64) *Int  { return storeIn(z, rt.Big(x)) }
func _Int_SetBytes(z *Int, buf []byte) *Int { return storeIn(z, absolute(nativeFromBytes(buf))) }
func _Int_Abs(z, x *Int) *Int               { return storeIn(z, absolute(numberIn(x))) }
func _Int_Neg(z, x *Int) *Int               { return storeIn(z, -numberIn(x)) }
func _Int_Not(z, x *Int) *Int               { return storeIn(z, -numberIn(x)-1) }
func _Int_Add(z, x, y *Int) *Int            { return storeIn(z, numberIn(x)+numberIn(y)) }
func _Int_Sub(z, x, y *Int) *Int            { return storeIn(z, numberIn(x)-numberIn(y)) }
func _Int_Mul(z, x, y *Int) *Int            { return storeIn(z, numberIn(x)*numberIn(y)) }
func _Int_And(z, x, y *Int) *Int            { return storeIn(z, nativeBitwise('&', numberIn(x), numberIn(y))) }
func _Int_Or(z, x, y *Int) *Int             { return storeIn(z, nativeBitwise('|', numberIn(x), numberIn(y))) }
func _Int_Xor(z, x, y *Int) *Int            { return storeIn(z, nativeBitwise('^', numberIn(x), numberIn(y))) }
func _Int_Sign(x *Int) int                  { return signOf(numberIn(x)) }
func _Int_CmpAbs(x, y *Int) int             { return signOf(absolute(numberIn(x)) - absolute(numberIn(y))) }
func _Int_Int64(x *Int) int64               { return int64(numberIn(x)) }
func _Int_Uint64(x *Int) uint64             { return uint64(absolute(numberIn(x))) }
func _Int_String(x *Int) string             { return x.Text(10) }
func _Int_Bytes(x *Int) []byte              { return nativeBytes(absolute(numberIn(x))) }

func _Int_Set(z, x *Int) *Int {
	if z == nil && x == nil {
		return nil
	}
	return storeIn(z, numberIn(x))
}

func _Int_Cmp(x, y *Int) int {
	if x == nil && y == nil {
		return 0
	}
	return signOf(numberIn(x) - numberIn(y))
}

func _Int_IsInt64(x *Int) bool  { return numberIn(x) == rt.Big(x.Int64()) }
func _Int_IsUint64(x *Int) bool { return numberIn(x) == rt.Big(x.Uint64()) }

func _Int_BitLen(x *Int) int {
	n := absolute(numberIn(x))
	length := nativeBitLen(n)
	rt.Know(length >= 0 && (length == 0) == (n == 0))
	return length
}

func operandsOf(x, y *Int) (dividend, divisor rt.Big) {
	if dividend, divisor = numberIn(x), numberIn(y); divisor == 0 {
		panic("division by zero")
	}
	return dividend, divisor
}

// euclidean divides so that the remainder is not negative.
func euclidean(a, b rt.Big) (quotient, remainder rt.Big) {
	switch quotient, remainder = a/b, a%b; {
	case remainder >= 0:
		return quotient, remainder
	case b > 0:
		return quotient - 1, remainder + b
	}
	return quotient + 1, remainder - b
}

// Division checks its receivers first, so that nil is a fault before zero is a panic.

func _Int_Quo(z, x, y *Int) *Int {
	_ = z.neg
	a, b := operandsOf(x, y)
	return storeIn(z, a/b)
}

func _Int_Rem(z, x, y *Int) *Int {
	_ = z.neg
	a, b := operandsOf(x, y)
	return storeIn(z, a%b)
}

func _Int_Div(z, x, y *Int) *Int {
	_ = z.neg
	quotient, _ := euclidean(operandsOf(x, y))
	return storeIn(z, quotient)
}

func _Int_Mod(z, x, y *Int) *Int {
	_ = z.neg
	_, remainder := euclidean(operandsOf(x, y))
	return storeIn(z, remainder)
}

func _Int_QuoRem(z, x, y, r *Int) (*Int, *Int) {
	if _, _ = z.neg, r.neg; z == r {
		return quoRemIntoOne(z, x, y), r
	}
	a, b := operandsOf(x, y)
	return storeIn(z, a/b), storeIn(r, a%b)
}

// The result depends on how the real code uses the receiver's words. It is not modelled.
func quoRemIntoOne(z, x, y *Int) *Int

func _Int_Exp(z, x, y, m *Int) *Int {
	base, exponent := numberIn(x), numberIn(y)
	if m == nil {
		return storeIn(z, raise(base, max(exponent, 0)))
	}
	if power, ok := nativeModularPower(base, exponent, numberIn(m)); ok {
		return storeIn(z, power)
	}
	return nil
}

func raise(base, exponent rt.Big) rt.Big {
	n := nativePower(base, exponent)
	rt.Know((base <= 0 || n > 0) && (exponent != 0 || n == 1) && (exponent != 1 || n == base))
	return n
}

func _Int_Lsh(z, x *Int, n uint) *Int { return storeIn(z, numberIn(x)*raise(2, rt.Big(n))) }

func _Int_Rsh(z, x *Int, n uint) *Int {
	quotient, _ := euclidean(numberIn(x), raise(2, rt.Big(n)))
	return storeIn(z, quotient)
}

func _Int_Sqrt(z, x *Int) *Int {
	n := numberIn(x)
	if n < 0 {
		panic("square root of negative number")
	}
	return storeIn(z, nativeSqrt(n))
}

func _Int_Text(x *Int, base int) string {
	switch {
	case x == nil:
		return "<nil>"
	case base < 2 || base > MaxBase:
		panic("invalid base")
	}
	text := nativeText(numberIn(x), base)
	rt.Know(base != 10 || !x.IsInt64() || text == rt.Format("%d", x.Int64()))
	return text
}

func _Int_SetString(z *Int, s string, base int) (*Int, bool) {
	switch {
	case s == "":
		return nil, false
	case base < 0 || base == 1 || base > MaxBase:
		_ = z.neg
		panic("invalid number base " + rt.Format("%d", int64(base)))
	}
	if n, ok := nativeParse(s, base); ok {
		return storeIn(z, n), true
	}
	storeIn(z, nativeLeftover(s, base, numberIn(z)))
	return nil, false
}

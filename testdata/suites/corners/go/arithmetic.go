package cases

import "math"

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// tried is what f returns, or -1 if it panics.
func tried(f func() int64) (result int64) {
	defer func() {
		if recover() != nil {
			result = -1
		}
	}()
	return f()
}

func goMinOverMinusOne(k int32) int64 {
	x, y := int8(math.MinInt8+k), int8(k-1)|1
	return int64(x/y)*1000 + int64(x%y)
}

func goNegativeShift(k int32) int64 { return tried(func() int64 { return 8 >> (k - 1) }) }

func goHugeShift(k int32) int64 {
	count := uint64(k) << 32
	return int64(int8(-5)>>count) + int64(uint32(7)<<count)*10
}

func goUntypedShiftOperand(k int32) int64 {
	var narrow int8 = 1 << (k + 6)
	return int64(narrow)
}

func goSignExtension(k int32) int64 { return int64(uint32(int8(k-1))) + int64(int8(uint16(k*128))) }

func goSignedZero(k int32) int64 {
	zero := float64(k - 1)
	return bit(math.Signbit(min(zero, -zero))) + 2*bit(math.Signbit(max(zero, -zero))) + 4*bit(math.Signbit(0-zero))
}

func goNaNOrder(k int32) int64 {
	x := float64(k) / float64(k)
	return bit(x < 2) + 2*bit(!(x >= 2)) + 4*bit(x != x) + 8*bit(max(x, 5) == 5)
}

func goFloat32Rounding(k int32) int64 {
	return int64(float32(int64(1)<<53+int64(1)<<29+int64(k))) + int64(float32(1<<24)+float32(k))
}

func goComplexProduct(k int32) int64 {
	z := complex(float64(k), 2)
	return int64(real(z*z))*10 + int64(imag(z*z))
}

func goWideRuneConversion(k int32) int64 {
	return int64(len(string(rune(0xD7FF+k)) + string(rune(k-1))))
}

package bits

import "pequod/rt"

// Binary searches, where the real code has tables and multiplications that solvers choke on.

func Len8(x uint8) int   { return length(x, 8) }
func Len16(x uint16) int { return length(x, 16) }
func Len32(x uint32) int { return length(x, 32) }
func Len64(x uint64) int { return length(x, 64) }

func length[U uint8 | uint16 | uint32 | uint64](x U, width int) (n int) {
	if width > 32 && uint64(x) >= 1<<32 {
		x, n = U(uint64(x)>>32), 32
	}
	if width > 16 && uint32(x) >= 1<<16 {
		x, n = U(uint32(x)>>16), n+16
	}
	if width > 8 && uint16(x) >= 1<<8 {
		x, n = U(uint16(x)>>8), n+8
	}
	if x >= 1<<4 {
		x, n = x>>4, n+4
	}
	if x >= 1<<2 {
		x, n = x>>2, n+2
	}
	return n + int(min(x, 2))
}

func TrailingZeros8(x uint8) int   { return Len8(^x & (x - 1)) }
func TrailingZeros16(x uint16) int { return Len16(^x & (x - 1)) }
func TrailingZeros32(x uint32) int { return Len32(^x & (x - 1)) }
func TrailingZeros64(x uint64) int { return Len64(^x & (x - 1)) }

func OnesCount8(x uint8) int   { return OnesCount64(uint64(x)) }
func OnesCount16(x uint16) int { return OnesCount64(uint64(x)) }
func OnesCount32(x uint32) int { return OnesCount64(uint64(x)) }

func Reverse8(x uint8) uint8    { return uint8(Reverse32(uint32(x)) >> 24) }
func Reverse16(x uint16) uint16 { return uint16(Reverse32(uint32(x)) >> 16) }

// With a carry above 1 the compiled code and the source give different results.

func Add64(x, y, carry uint64) (sum, carryOut uint64) {
	if carry > 1 {
		return rt.Unspecified("sum", x, y, carry), rt.Unspecified("carry", x, y, carry)
	}
	if sum = x + y + carry; sum < x || sum == x && carry == 1 {
		carryOut = 1
	}
	return sum, carryOut
}

func Sub64(x, y, borrow uint64) (diff, borrowOut uint64) {
	if borrow > 1 {
		return rt.Unspecified("difference", x, y, borrow), rt.Unspecified("borrow", x, y, borrow)
	}
	if x < y || x == y && borrow == 1 {
		borrowOut = 1
	}
	return x - y - borrow, borrowOut
}

// The real ones are linked in from the runtime.
var (
	overflowError error = rt.NewError("runtime error: integer overflow")
	divideError   error = rt.NewError("runtime error: integer divide by zero")
)

// Package samples has a function for each corner of the language. Tests run them natively and in the interpreter.
package samples

import (
	"math"
	"math/cmplx"
)

func Arithmetic(x, y int8) (int8, int8, int8, int8, int8) { return x + y, x - y, x * y, -x, ^x }
func Division(x, y int32) (int32, int32)                  { return x / y, x % y }
func Unsigned(x, y uint16) (uint16, uint16, uint16)       { return x / y, x % y, x&^y | x ^ y }
func Shifts(x int16, n int8, u uint64) (int16, int16, uint64, uint8) {
	return x << u, x >> n, u >> n, uint8(1) << n
}

func Widths(x int64) (int8, uint16, uint64, float32, float64) {
	return int8(x), uint16(int8(x)), uint64(int32(x)), float32(x), float64(uint64(x))
}

func Truncations(x float64, y float32) (int64, uint64, int32, uint8, int16, uint32) {
	return int64(x), uint64(x), int32(y), uint8(x), int16(y), uint32(y)
}

func Floats(x, y float64) (float64, float64, bool, bool, bool, float32) {
	return float64(x*y) - 0.1, -x / y, x == y, x <= y, !(x > y), float32(x) + 0.1
}

func Extremes(x, y float64, a, b string, m, n int) (float64, float64, string, int) {
	return min(x, y), max(x, y, 0), min(a, b), max(m, n, 3)
}

func MathModels(x, y float64) []float64 {
	return []float64{math.Abs(x), math.Floor(x), math.Ceil(x), math.Trunc(x), math.Round(x), math.RoundToEven(x), math.Sqrt(x),
		math.Max(x, y), math.Min(x, y), math.Dim(x, y), math.Sin(x), math.Pow(x, y), math.Mod(x, y), math.Inf(int(y))}
}

func MathBits(x, y float64) (float64, bool, uint64, float64, int) {
	if x != x || y != y {
		return 0, false, 0, 0, 0
	}
	fraction, exponent := math.Frexp(x)
	return math.Copysign(x, y), math.Signbit(x), math.Float64bits(y), fraction, exponent
}

func Complex(a, b float64, c, d float32) (float64, float64, float32, bool) {
	x, y := complex(a, b), complex(c, d)
	z := -x + complex128(y) - cmplx.Conj(x)/(1+2i)
	return real(z), imag(z), real(y * y), x == complex128(y)
}

func ShortCircuit(xs []int, i int) bool { return i >= 0 && i < len(xs) && xs[i] > 0 || i == 7 }

func RangeInt(n int8, stop uint8) (sum int, last int8) {
	for last = range n {
		if uint8(last) == stop {
			break
		}
		for range 2 {
			sum += int(last)
		}
	}
	for i := range stop {
		i++
		sum += int(i)
	}
	for range n {
	}
	for range n {
		return sum, -last
	}
	return sum, last
}

func Labels(n, m uint8) (count int) {
outer:
	for i := uint8(0); i < n%8; i++ {
		for j := uint8(0); j < m%8; j++ {
			switch {
			case j == i:
				continue outer
			case i+j == 9:
				break outer
			case j == 1:
				count += 10
				fallthrough
			default:
				count++
			}
		}
	}
	return count
}

func Irreducible(n uint8, skip bool) (steps int) {
	if skip {
		goto second
	}
first:
	steps++
	n /= 2
second:
	steps += 2
	if n > 0 {
		goto first
	}
	return steps
}

func Recursion(n uint8) int {
	if n%16 < 2 {
		return int(n % 16)
	}
	return Recursion(n%16-1) + Recursion(n%16-2)
}

func bump(p *int) int { *p++; return *p }

func pair(a, b int) int { return 100*a + b }

func EvaluationOrder(x int, xs []int) (int, int, int, int) {
	a := x + bump(&x)
	b := pair(x, bump(&x))
	xs = append(xs, 1)
	c := xs[0] * bump(&xs[0])
	switch x {
	case bump(&x):
		c = 0
	}
	p, list := point{x, bump(&x)}, []any{x, bump(&x)}
	return x, bump(&x), a + b + p.x, c + list[0].(int)
}

func MisleadingNames(n uint8) (sum int) {
	var varargs [2]int
	rangeindex := 1
	for new := 0; new < int(n%4); new++ {
		func() { varargs[new%2] += rangeindex }()
		rangeindex++
	}
	return 10*varargs[0] + varargs[1]
}

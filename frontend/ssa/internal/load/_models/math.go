package math

import "pequod/rt"

// Known to the translator by name.
func Float32bits(f float32) uint32
func Float32frombits(b uint32) float32
func Float64bits(f float64) uint64
func Float64frombits(b uint64) float64
func Abs(x float64) float64
func Sqrt(x float64) float64
func Floor(x float64) float64
func Ceil(x float64) float64
func Trunc(x float64) float64
func Round(x float64) float64
func RoundToEven(x float64) float64

func Signbit(x float64) bool {
	if x != x {
		return Float64bits(x)>>63 != 0
	}
	return x < 0 || rt.IsNegativeZero(x)
}

func Copysign(f, sign float64) float64 {
	if Signbit(sign) {
		return -Abs(f)
	}
	return Abs(f)
}

// Unlike the built-in functions, these let an infinity win over NaN.

func Max(x, y float64) float64 {
	if x > MaxFloat64 || y > MaxFloat64 {
		return Inf(1)
	}
	return rt.Max(x, y)
}

func Min(x, y float64) float64 {
	if x < -MaxFloat64 || y < -MaxFloat64 {
		return Inf(-1)
	}
	return rt.Min(x, y)
}

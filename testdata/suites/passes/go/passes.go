package cases

import "strings"

func scaleTwice(s []int) {
	for i := range s {
		s[i] *= 2
	}
	for i := range s {
		s[i]++
	}
}

func scaleOnce(s []int) {
	for i, v := range s {
		s[i] = 2*v + 1
	}
}

// The two passes of these see each other's writes if the slices overlap.
func clearThenMark(a, b []int) {
	for i := range a {
		a[i] = 0
	}
	for i := range a {
		b[i] = 1
	}
}

func clearAndMark(a, b []int) {
	for i := range a {
		a[i], b[i] = 0, 1
	}
}

func squaresThenSum(s []int) int {
	squares := make([]int, len(s))
	for i, v := range s {
		squares[i] = v * v
	}
	return sumUp(squares)
}

func sumOfSquares(s []int) (total int) {
	for _, v := range s {
		total += v * v
	}
	return total
}

func reversedByIndex(s []int) []int {
	out := make([]int, len(s))
	for i, v := range s {
		out[len(s)-1-i] = v
	}
	return out
}

func reversedByAppend(s []int) []int {
	out := make([]int, 0, len(s))
	for i := len(s) - 1; i >= 0; i-- {
		out = append(out, s[i])
	}
	return out
}

func floored(s []int) []int {
	var out []int
	for _, v := range s {
		out = append(out, max(v, 0))
	}
	return out
}

func lowered(s string) string {
	b := []byte(s)
	for i, c := range b {
		if 'A' <= c && c <= 'Z' {
			b[i] = c + 'a' - 'A'
		}
	}
	return string(b)
}

func shifted(s string, by byte) string {
	var b strings.Builder
	for i := range len(s) {
		b.WriteByte(s[i] + by)
	}
	return b.String()
}

func obscure(s string) string { return shifted(s, 13) }
func reveal(s string) string  { return shifted(s, 243) }

func pack(words []uint16) []byte {
	out := make([]byte, 2*len(words))
	for i, w := range words {
		out[2*i], out[2*i+1] = byte(w>>8), byte(w)
	}
	return out
}

func unpack(b []byte) []uint16 {
	out := make([]uint16, len(b)/2)
	for i := range out {
		out[i] = uint16(b[2*i])<<8 | uint16(b[2*i+1])
	}
	return out
}

func unpackLittle(b []byte) []uint16 {
	out := make([]uint16, len(b)/2)
	for i := range out {
		out[i] = uint16(b[2*i+1])<<8 | uint16(b[2*i])
	}
	return out
}

func has(s []int, x int) bool {
	for _, v := range s {
		if v == x {
			return true
		}
	}
	return false
}

func byDoubling(a, b uint32) (product uint32) {
	for ; b > 0; a, b = a<<1, b>>1 {
		if b&1 == 1 {
			product += a
		}
	}
	return product
}

func bySubtracting(a, b uint32) uint32 {
	for a >= b {
		a -= b
	}
	return a
}

func backoff(tries int) int {
	delay := 100
	for range tries {
		delay = min(2*delay, 30000)
	}
	return delay
}

func thirds(n int32) (count int32) {
	for i := int32(1); i <= n; i++ {
		if i%3 == 0 {
			count++
		}
	}
	return count
}

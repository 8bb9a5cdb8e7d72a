package cases

import (
	"bytes"
	"slices"
	"strings"
)

func sumUp(s []int) (total int) {
	for _, v := range s {
		total += v
	}
	return total
}

func sumDown(s []int) (total int) {
	for i := len(s) - 1; i >= 0; i-- {
		total += s[i]
	}
	return total
}

func sumDownShort(s []int) (total int) {
	for i := len(s) - 1; i > 0; i-- {
		total += s[i]
	}
	return total
}

func sumByShrinking(s []int) (total int) {
	for ; len(s) > 0; s = s[:len(s)-1] {
		total += s[len(s)-1]
	}
	return total
}

func hashUp(s []uint32) (h uint32) {
	for _, v := range s {
		h = h*31 + v
	}
	return h
}

func hashDown(s []uint32) (h uint32) {
	for _, v := range slices.Backward(s) {
		h = h*31 + v
	}
	return h
}

func floatsUp(s []float64) (total float64) {
	for _, v := range s {
		total += v
	}
	return total
}

func floatsDown(s []float64) (total float64) {
	for _, v := range slices.Backward(s) {
		total += v
	}
	return total
}

func productUp(n uint32) uint32 {
	product := uint32(1)
	for i := range n {
		product *= i + 1
	}
	return product
}

func productDown(n uint32) uint32 {
	product := uint32(1)
	for ; n > 0; n-- {
		product *= n
	}
	return product
}

func peakUp(s []int) (peak int) {
	for _, v := range s {
		peak = max(peak, v)
	}
	return peak
}

func peakDown(s []int) (peak int) {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] > peak {
			peak = s[i]
		}
	}
	return peak
}

func lastSlash(s string) int {
	last := -1
	for i := range len(s) {
		if s[i] == '/' {
			last = i
		}
	}
	return last
}

func lastSlashByLibrary(s string) int  { return strings.LastIndexByte(s, '/') }
func firstSlashByLibrary(s string) int { return strings.IndexByte(s, '/') }

func ascending(s []int) bool {
	for i := 1; i < len(s); i++ {
		if s[i-1] > s[i] {
			return false
		}
	}
	return true
}

func ascendingByPairs(s []int) bool {
	for i := 1; i < len(s); i += 2 {
		if s[i-1] > s[i] {
			return false
		}
	}
	return true
}

func ascendingByLibrary(s []int) bool { return slices.IsSorted(s) }

func sameFromTheEnd(a, b []byte) bool {
	if len(a) != len(b) {
		return false
	}
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

func sameByLibrary(a, b []byte) bool { return bytes.Equal(a, b) }

func makeRoom(s []int) {
	for i := len(s) - 1; i > 0; i-- {
		s[i] = s[i-1]
	}
}

func makeRoomForwards(s []int) {
	for i := 1; i < len(s); i++ {
		s[i] = s[i-1]
	}
}

func makeRoomByCopy(s []int) {
	if len(s) > 0 {
		copy(s[1:], s)
	}
}

func sumByRecursion(s []int) int {
	if len(s) == 0 {
		return 0
	}
	return sumByRecursion(s[:len(s)-1]) + s[len(s)-1]
}

func hornerByLoop(c []int, x int) (value int) {
	for i := len(c) - 1; i >= 0; i-- {
		value = value*x + c[i]
	}
	return value
}

func hornerByRecursion(c []int, x int) int {
	if len(c) == 0 {
		return 0
	}
	return c[0] + x*hornerByRecursion(c[1:], x)
}

// Package demo has two pairs of functions: one that is equivalent, and one that only looks it.
package demo

//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen Tri.java

func tri0(n int) int {
	if n <= 0 {
		return 0
	}
	return n + tri0(n-1)
}

func tri1(n int) int {
	sum := 0
	for ; n > 0; n-- {
		sum += n
	}
	return sum
}

func mid(lo, hi int32) int32 {
	return lo + (hi-lo)/2
}

func midFast(lo, hi int32) int32 {
	return (lo + hi) / 2
}

package sort

import "math/bits"

// These are what the translator makes of Slice and its kin when it can see the type of the slice.

func sliceOf[S ~[]E, E any](s S, less func(i, j int) bool) {
	pdqsort_func(lessSwap{less, swapper(s)}, 0, len(s), bits.Len(uint(len(s))))
}

func sliceStableOf[S ~[]E, E any](s S, less func(i, j int) bool) {
	stable_func(lessSwap{less, swapper(s)}, len(s))
}

func sliceIsSortedOf[S ~[]E, E any](s S, less func(i, j int) bool) bool {
	for i := len(s) - 1; i > 0; i-- {
		if less(i, i-1) {
			return false
		}
	}
	return true
}

func swapper[S ~[]E, E any](s S) func(i, j int) {
	return func(i, j int) { s[i], s[j] = s[j], s[i] }
}

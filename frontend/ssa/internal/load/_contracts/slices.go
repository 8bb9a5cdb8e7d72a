package slices

import (
	"cmp"
	"pequod/rt"
)

func _Sort[S ~[]E, E cmp.Ordered](x S) {
	if !rt.SortAtOnce([]E(x)) {
		rt.Sort(false, len(x), func(i, j int) bool { return cmp.Less(x[i], x[j]) }, swapper(x))
	}
}

func _SortFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	rt.Sort(false, len(x), func(i, j int) bool { return compare(x[i], x[j]) < 0 }, swapper(x))
}

func _SortStableFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	rt.Sort(true, len(x), func(i, j int) bool { return compare(x[i], x[j]) < 0 }, swapper(x))
}

func swapper[S ~[]E, E any](x S) func(i, j int) {
	return func(i, j int) { x[i], x[j] = x[j], x[i] }
}

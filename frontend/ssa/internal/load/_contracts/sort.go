package sort

import "pequod/rt"

func _Sort(data Interface)   { sortData(false, data) }
func _Stable(data Interface) { sortData(true, data) }

func sortData(stable bool, data Interface) {
	rt.Sort(stable, data.Len(), func(i, j int) bool { return data.Less(i, j) }, func(i, j int) { data.Swap(i, j) })
}

func _sliceOf[S ~[]E, E any](s S, less func(i, j int) bool) { rt.Sort(false, len(s), less, swapper(s)) }

func _sliceStableOf[S ~[]E, E any](s S, less func(i, j int) bool) {
	rt.Sort(true, len(s), less, swapper(s))
}

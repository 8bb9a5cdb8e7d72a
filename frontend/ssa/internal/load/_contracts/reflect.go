package reflect

import "pequod/rt"

func _PtrTo(t Type) Type { return PointerTo(t) }

// slicesDeepEqual is what the translator makes of DeepEqual on slices whose elements are equal exactly when they are ==.
func slicesDeepEqual[S ~[]E, E comparable](a, b S) bool {
	return (a == nil) == (b == nil) && rt.Equal([]E(a), []E(b))
}

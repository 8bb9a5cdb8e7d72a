package slices

import "pequod/rt"

func Equal[S ~[]E, E comparable](s1, s2 S) bool { return rt.Equal([]E(s1), []E(s2)) }

// Known to the translator by name.
func overlaps[E any](a, b []E) bool

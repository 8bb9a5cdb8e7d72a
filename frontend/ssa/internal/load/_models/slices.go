package slices

// Known to the translator by name.
func overlaps[E any](a, b []E) bool

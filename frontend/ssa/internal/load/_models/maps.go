package maps

// Known to the translator by name.
func Clone[M ~map[K]V, K comparable, V any](m M) M

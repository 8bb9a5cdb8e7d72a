// Package memory is the memory model that both frontends share, as functions on terms.
//
// A source value is a list of leaves, each one term:
//
//	string                      its bytes, a sequence
//	pointer                     base, index
//	slice                       base, off, len, cap
//	map, chan, func, interface  one Ref, as is any JVM reference
//	complex                     real, imag
//	struct                      the leaves of its fields
//	array                       for each leaf of its element, an array of them
//
// In memory a leaf lives at region[base][index]. There is a region for each
// field name and shape of type, and one for the elements of each shape, so code
// that touches different fields touches different regions, and two versions of
// a struct still match. The address of an element is (base, off+i); that of a
// field is (field(base), index), where field is an Interior constructor.
//
// Arrays are flat. Indices count the innermost elements that are not arrays,
// and a pointer to an array is the address of its first element. So the
// elements of p.a, for a [4]int, start at (a(base), 4*index).
//
// Nothing here checks for nil or bounds: the frontends do that first.
package memory

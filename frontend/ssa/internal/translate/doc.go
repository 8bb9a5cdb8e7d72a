// Package translate turns Go functions in SSA form into IR procedures.
//
// A function becomes a procedure from the leaves of its arguments and the state to the leaves of its results,
// a panic value (nil for none) and the state.
//
// The translator keeps what it can out of memory. It first supposes that no local variable escapes, and holds each
// in variables of the flow graph. A pointer to one, a closure over one and the dynamic type of an interface are then
// facts known while translating, and a call that is given one is inlined. When such a pointer turns out to be
// needed as a term, the function is translated again with its variable in memory from that point on. So
//
//	var b strings.Builder
//	for x := range slices.Values(xs) { b.WriteString(x) }
//
// is one loop over an index and a string, with no closure and no allocation.
//
// Nothing is approximated in silence. A run that comes to something that is not modelled counts, as a whole,
// as a call of an outside procedure that says what and where that is.
//
// Like package load, it is not safe for concurrent use.
package translate

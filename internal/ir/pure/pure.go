// Package pure holds the real implementations of the functions that terms
// leave uninterpreted with [ir.Apply]. Proofs never use them; concrete runs do.
package pure

import (
	"strings"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
)

// Func computes one uninterpreted function.
type Func struct {
	Compute func(args []ir.Value) ir.Value
	// Exact is false when the real program may compute something else, so that a run that uses it rests on a guess.
	Exact bool

	partial func(args []ir.Value) (ir.Value, error)
}

// Run is Compute, but for an error on the arguments that a partial function declines.
func (f Func) Run(args []ir.Value) (ir.Value, error) {
	if f.partial != nil {
		return f.partial(args)
	}
	return f.Compute(args), nil
}

var funcs sync.Map // name to Func

// Define gives the function of that name its implementation. A name without a
// space also defines every name that continues it after one, such as "map.next i64".
func Define(name string, exact bool, compute func(args []ir.Value) ir.Value) {
	funcs.Store(name, Func{Compute: compute, Exact: exact})
}

// DefinePartial is Define for an exact function that declines some arguments, such as those that would take too long.
// Call it through [Func.Run].
func DefinePartial(name string, run func(args []ir.Value) (ir.Value, error)) {
	funcs.Store(name, Func{Exact: true, partial: run, Compute: func(args []ir.Value) ir.Value {
		result, _ := run(args)
		return result
	}})
}

// Lookup finds the implementation of a function.
func Lookup(name string) (Func, bool) {
	known, ok := funcs.Load(name)
	if !ok {
		family, _, _ := strings.Cut(name, " ")
		known, _ = funcs.Load(family)
	}
	f, ok := known.(Func)
	return f, ok
}

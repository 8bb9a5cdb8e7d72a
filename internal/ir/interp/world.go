package interp

import (
	"hash/fnv"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// World stands for what the program does not define. Each method must be a function of its arguments alone.
type World interface {
	// Call gives all the results of a procedure that has no body. See [QuietResults].
	Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error)
	// Apply gives the value of an [ir.Apply] term, whose Name says which function it is.
	Apply(function *ir.Term, args []ir.Value) (ir.Value, error)
}

var token = ir.NewCtor("world", ir.Box, ir.U64)

// QuietResults is a starting point for [World.Call]: the results of an outside call that returns zeros
// and leaves memory alone. Its world token is a hash of the old one, the procedure and the plain arguments.
func QuietResults(proc *ir.Proc, args []ir.Value) []ir.Value {
	name := fnv.New64a()
	name.Write([]byte(proc.Name))
	digest := []ir.Value{{Bits: name.Sum64()}}
	for i, arg := range args {
		if i >= len(proc.ParamRegions) || proc.ParamRegions[i] == nil || proc.ParamRegions[i] == ir.World {
			digest = append(digest, arg)
		}
	}
	results := make([]ir.Value, len(proc.Results))
	for i, region := range proc.ResultRegions {
		if region == ir.World {
			results[i] = ir.RefValue(token, ir.Value{Bits: ir.SeqValue(digest).Hash()})
		} else if before := slices.Index(proc.ParamRegions, region); region != nil && before >= 0 {
			results[i] = args[before]
		}
	}
	return results
}

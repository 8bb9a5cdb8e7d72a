package law

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/confine"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// confineSides hides from outside calls the temporaries of two sides, and the slices that they build only to return.
func (lw *lowering) confineSides(program *ir.Program, roots []string) *ir.Program {
	var candidates []int
	results := map[int]int{}
	a, b := lw.functions[0].Signature, lw.functions[1].Signature
	if lw.law.Kind == Equivalent && lw.spec.Post == "" && !a.JVM && !b.JVM {
		position := 0
		for i, result := range a.Results {
			if result.Type.Kind == ir.SliceType {
				candidates, results[position] = append(candidates, position), i
			}
			position += memory.Count(result.Type)
		}
	}
	program, positions := confine.UntilReturned(program, candidates, roots...)
	for _, position := range positions {
		lw.unshared = append(lw.unshared, results[position])
	}
	return program
}

// publish brings into the caller's memory the results of c that were kept private, given its outputs.
func (lw *lowering) publish(c *Call, outs []*ir.Term) {
	if !slices.Contains(lw.functions[:min(2, len(lw.functions))], c.Function) {
		return
	}
	c.unshared = alike.Unshared{Results: lw.unshared, State: c.state}
	m := memory.NewMemory(c.state)
	for i, result := range alike.Split(c.Function.Signature.Results, outs) {
		if slices.Contains(lw.unshared, i) {
			m.Fetch(memory.SliceOf(result.Type.Elem, result.Leaves), confine.Twin)
		}
	}
	c.state = m.State
}

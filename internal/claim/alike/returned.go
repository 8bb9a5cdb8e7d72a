package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Unshared says which results of a run are new slices that nothing else refers to.
type Unshared struct {
	Results []int
	// State is the run's, but without their elements.
	State *ir.Term
}

// noteUnshared counts the elements of such results as written, though the code of the run has them in private regions.
func (c *Claims) noteUnshared(o Outcome) {
	for _, i := range o.Unshared.Results {
		for _, region := range memory.SliceOf(o.Results[i].Type.Elem, o.Results[i].Leaves).Element(zero).Regions() {
			if c.stored[region], c.used[region] = true, true; !slices.Contains(c.written, region) {
				c.written = append(c.written, region)
			}
		}
	}
}

// identicalButForUnshared is like identical, but compares unshared slices by their elements.
// Unlike the deep comparison, it can hold after an outside call that may keep references.
func (c *Claims) identicalButForUnshared(a, b Outcome) *ir.Term {
	if len(a.Unshared.Results) == 0 || !slices.Equal(a.Unshared.Results, b.Unshared.Results) {
		return ir.False
	}
	var facts []*ir.Term
	var restA, restB []Typed
	for i, x := range a.Results {
		y := b.Results[i]
		if !slices.Contains(a.Unshared.Results, i) || !sameLayout(x.Type, y.Type) {
			restA, restB = append(restA, x), append(restB, y)
			continue
		}
		s, t := memory.SliceOf(x.Type.Elem, x.Leaves), memory.SliceOf(y.Type.Elem, y.Leaves)
		facts = append(facts, ir.Eq(s.Len, t.Len), allEqual(memory.NewMemory(a.State).Contents(s), memory.NewMemory(b.State).Contents(t)),
			ir.Or(ir.Truth(c.Ignore.Has(difference.NilVsEmpty)), ir.Eq(ir.Eq(s.Base, ir.Nil), ir.Eq(t.Base, ir.Nil))))
	}
	return ir.And(append(facts, c.identical(restA, a.Unshared.State, restB, b.Unshared.State))...)
}

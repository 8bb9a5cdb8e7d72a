package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// A fold is an associative operator other than +, which the linear equations cover.
type fold struct {
	applies func(*ir.Term) bool
	build   func(x, y *ir.Term) *ir.Term
}

func hasOp(op ir.Op) func(*ir.Term) bool { return func(t *ir.Term) bool { return t.Op == op } }

func isExtreme(t *ir.Term) bool { return t.Op == ir.OpIte && isInt(t) && t.Args[0].Op == ir.OpLt }

var folds = []fold{
	{isExtreme, func(x, y *ir.Term) *ir.Term { return ir.Ite(ir.Lt(x, y), x, y) }},
	{isExtreme, func(x, y *ir.Term) *ir.Term { return ir.Ite(ir.Lt(x, y), y, x) }},
	{proof.IsProduct, func(x, y *ir.Term) *ir.Term { return ir.Mul(x, y) }},
	{hasOp(ir.OpBitXor), ir.BitXor},
	{hasOp(ir.OpBitOr), ir.BitOr},
	{hasOp(ir.OpBitAnd), ir.BitAnd},
	{hasOp(ir.OpAnd), func(x, y *ir.Term) *ir.Term { return ir.And(x, y) }},
	{hasOp(ir.OpOr), func(x, y *ir.Term) *ir.Term { return ir.Or(x, y) }},
	{hasOp(ir.OpConcat), ir.Concat},
	{hasOp(ir.OpConcat), func(x, y *ir.Term) *ir.Term { return ir.Concat(y, x) }},
}

// foldedTerms relates an accumulator to a partial result that another member
// works out on its own: max(best, rest), say. It gives the terms of that form
// that one of targets equals in every sample. Held gives what an accumulator holds apart from the partial result.
func (n *node) foldedTerms(targets func(*member) []*ir.Term, held func(j int, accumulator *ir.Term) *ir.Term) []*ir.Term {
	samples := trace.AtMost(n.samples, 80)
	var found []*ir.Term
	for j, m := range n.members {
		other := n.members[1-j]
		for _, accumulator := range m.changingVariables() {
			for _, partial := range filter(targets(other), func(t *ir.Term) bool { return t.Sort == accumulator.Sort }) {
				for _, f := range folds {
					if !slices.ContainsFunc(m.terms, func(t *ir.Term) bool { return t.Sort == partial.Sort && f.applies(t) }) {
						continue
					}
					whole := f.build(held(j, accumulator), partial)
					equals := func(t *ir.Term) bool { return varyAlike(samples, t, whole) && !varyAlike(samples, t, partial) }
					if slices.ContainsFunc(targets(m), equals) {
						found = append(found, whole)
					}
				}
			}
		}
	}
	return trace.AtMost(found, 4)
}

func (n *node) atEntry(j int, variable *ir.Term) *ir.Term {
	return n.parent.grid.Sites[n.entry[j]].Call.Args[slices.Index(n.members[j].variables, variable)]
}

// foldsBefore is for two loops whose accumulators start from different values.
func (n *node) foldsBefore() []*ir.Term {
	if len(n.members) != 2 || !n.hasContext() {
		return nil
	}
	return n.foldedTerms((*member).changingVariables, n.atEntry)
}

// foldsAfter is for those, and for a loop against a recursion that has no accumulator.
func (n *node) foldsAfter() []*ir.Term {
	if len(n.members) != 2 {
		return nil
	}
	found := n.foldedTerms((*member).openOuts, func(_ int, accumulator *ir.Term) *ir.Term { return accumulator })
	if n.hasContext() {
		found = append(found, n.foldedTerms((*member).openOuts, n.atEntry)...)
	}
	return found
}

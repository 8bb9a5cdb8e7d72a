package search

import (
	"context"
	"fmt"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/search/spacer"
	"github.com/pequod-go/pequod/internal/ir"
)

// spacerSource is the paper's own source: Spacer's solution of the grid of all
// synchronizations, with each procedure copied bound times.
type spacerSource struct{ bound int }

// spacerStrategies is the paper's loop over growing bounds.
func spacerStrategies() []Strategy {
	var strategies []Strategy
	for _, bound := range []int{2, 3, 4} {
		for _, g := range []grouping{bestPairs, allTogether} {
			strategies = append(strategies, Strategy{
				Name: fmt.Sprintf("Spacer, bound %d", bound), Form: inlined, Grouping: g, Detail: linear, Effort: smt.Normal,
				source: spacerSource{bound},
			})
		}
	}
	return strategies
}

// propose has nothing to say of inner loops: the claim is not about their outputs.
func (s spacerSource) propose(ctx context.Context, a *attempt, n *node) (pre, post invariant) {
	root := n.parent
	if !root.isRoot() {
		return nil, nil
	}
	triple := spacer.Triple{Given: root.guardOf(n.entry), Claim: ir.And(root.post.claims()...)}
	for _, fact := range root.grid.Facts {
		triple.Given = ir.And(triple.Given, ir.Implies(fact.Guard, fact.Term))
	}
	var strides []int
	for j, site := range n.entry {
		triple.Entry, strides = append(triple.Entry, root.grid.Sites[site].Call), append(strides, n.members[j].stride)
	}
	before, after, _ := spacer.Candidates(ctx, a.program.Program, triple, n.calls, strides, s.bound)
	return invariant{proposed(before)}, invariant{proposed(after)}
}

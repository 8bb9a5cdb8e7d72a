package spacer

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// generalize finds what the nodes along the diagonal of the grid have in
// common: the equations of their affine hull, and each conjunct of one as a
// candidate for all.
func generalize(ctx context.Context, g *Grid, triple Triple, s solution) (pre, post []*ir.Term) {
	origin := make(node, len(g.members))
	args, all := g.state(origin, -1)
	before, after := newHull(onlyModelled(args)), newHull(onlyModelled(all))
	// Spacer keeps of a precondition only what it needs, so the way to the node is added to it.
	reached, state := triple.Given, g.entering(triple)
	for n := origin; n[0] < g.members[0].copies; {
		p, q := g.predicates(n, -1)
		pre, post = append(pre, s.meaning(p)...), append(post, s.meaning(q)...)
		before.include(ctx, reached, state)
		after.include(ctx, ir.And(reached, state.Term(ir.And(s.meaning(q)...))), state)
		for i, m := range g.members {
			for range m.stride {
				next, _ := g.state(n, i)
				reached, state = ir.And(reached, state.Term(m.recurs)), ir.Substitution(args, state.Terms(next))
			}
			n = n.with(i, n[i]+m.stride)
		}
	}
	return distinct(before.equations(), pre), distinct(after.equations(), post)
}

func distinct(lists ...[]*ir.Term) []*ir.Term {
	seen := map[*ir.Term]bool{ir.True: true, ir.False: true}
	return slices.DeleteFunc(slices.Concat(lists...), func(t *ir.Term) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}

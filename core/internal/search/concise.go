package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

// facts lists what is claimed when the mode holds. It leaves out what the rest
// plainly implies, which comes back if the rest is weakened.
func (c *conjunction) facts() []*ir.Term {
	switch {
	case c.cached != nil:
	case !c.seen:
		c.cached = filter([]*ir.Term{ir.False}, c.isAllowed)
	default:
		canonical, equations := c.variableEquations()
		c.cached = filter(distinct(slices.Concat(equations, c.otherEquations(canonical), c.strongestAtoms(canonical))), c.isAllowed)
	}
	return c.cached
}

func (c *conjunction) isAllowed(fact *ir.Term) bool {
	return fact != ir.True && fact != c.mode && !c.banned[fact]
}

func (c *conjunction) claims(peers class, i int) bool {
	return (c.about == nil || c.about(peers[i].term)) && !c.banned[peers.equation(i)]
}

func isUnknown(t *ir.Term) bool { return t.Op == ir.OpVar || t.Op == ir.OpOut }

// variableEquations lists the equations for variables and outputs, and a rewriter that applies them.
func (c *conjunction) variableEquations() (*ir.Rewriter, []*ir.Term) {
	canonical := &ir.Rewriter{}
	var equations []*ir.Term
	for _, peers := range c.classes {
		for i := 1; i < len(peers); i++ {
			if isUnknown(peers[i].term) && c.claims(peers, i) {
				canonical.Bind(peers[i].term, peers.value(i))
				equations = append(equations, peers.equation(i))
			}
		}
	}
	return canonical, equations
}

// otherEquations lists those for compound terms that do not follow by congruence.
func (c *conjunction) otherEquations(canonical *ir.Rewriter) []*ir.Term {
	var equations []*ir.Term
	implied := map[*ir.Term]bool{ir.True: true}
	for _, peers := range c.classes {
		for i := 1; i < len(peers); i++ {
			if isUnknown(peers[i].term) || !c.claims(peers, i) {
				continue
			}
			if form := canonical.Term(peers.equation(i)); !implied[form] {
				equations, implied[form] = append(equations, peers.equation(i)), true
			}
		}
	}
	return equations
}

func (c *conjunction) strongestAtoms(canonical *ir.Rewriter) []*ir.Term {
	atoms := filter(c.atoms, c.isAllowed)
	forms := canonical.Terms(atoms)
	implied := map[*ir.Term]bool{ir.True: true}
	for _, form := range forms {
		if form.Op == ir.OpLt {
			implied[ir.Le(form.Args[0], form.Args[1])] = true
			implied[ir.Ne(form.Args[0], form.Args[1])] = true
		}
	}
	var strongest []*ir.Term
	for i, form := range forms {
		if !implied[form] && !hasTighterBound(forms, i) {
			strongest, implied[form] = append(strongest, atoms[i]), true
		}
	}
	return strongest
}

// hasTighterBound reports whether forms[i] bounds a term by a constant, and another does so better or earlier.
func hasTighterBound(forms []*ir.Term, i int) bool {
	x, upper, limit := proof.ConstantBound(forms[i])
	for k := 0; x != nil && k < len(forms); k++ {
		if y, side, other := proof.ConstantBound(forms[k]); y == x && side == upper && k != i {
			if order := other.Cmp(limit); order == 0 && k < i || order != 0 && order < 0 == upper {
				return true
			}
		}
	}
	return false
}

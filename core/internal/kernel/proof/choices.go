package proof

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// leafByLeaf restates the equations of a goal between two trees of Ite: whichever leaf one tree
// chooses, the other chooses it too, or equals it. A solver would try every path through the code before an edit,
// but the conditions under which the trees reach it are the same terms, and so they drop out. The regions of memory
// that are only passed along all come to one goal besides.
type leafByLeaf struct {
	abstract   *ir.Rewriter
	opaque     map[*ir.Term]bool
	sameArrays bool
	done       map[*ir.Term]*ir.Term
}

// restate gives an abstract goal that implies t. It descends only to where a stronger part makes a stronger whole.
func (l *leafByLeaf) restate(t *ir.Term) *ir.Term {
	if l.done[t] != nil {
		return l.done[t]
	}
	switch {
	case l.opaque[t]:
		l.done[t] = l.abstract.Term(t)
	case t.Op == ir.OpAnd, t.Op == ir.OpOr:
		parts := make([]*ir.Term, len(t.Args))
		for i, part := range t.Args {
			parts[i] = l.restate(part)
		}
		l.done[t] = ir.Rebuild(t, parts)
	case t.Op == ir.OpIte:
		l.done[t] = ir.Ite(l.abstract.Term(t.Args[0]), l.restate(t.Args[1]), l.restate(t.Args[2]))
	case t.Op == ir.OpEq && l.isChoice(t.Args[0]) && l.isChoice(t.Args[1]):
		l.done[t] = l.equation(t.Args[0], t.Args[1])
	default:
		l.done[t] = l.abstract.Term(t)
	}
	return l.done[t]
}

func (l *leafByLeaf) isChoice(t *ir.Term) bool { return t.Op == ir.OpIte && !l.opaque[t] }

func (l *leafByLeaf) equation(x, y *ir.Term) *ir.Term {
	leaves, inX := l.choices(x)
	_, inY := l.choices(y)
	onlyChosen := l.sameArrays && x.Sort.Kind == ir.ArraySort
	var goals []*ir.Term
	for _, leaf := range leaves {
		if inX[leaf] == inY[leaf] {
			continue
		}
		ways := []*ir.Term{ir.Not(inX[leaf])}
		if inY[leaf] != nil {
			ways = append(ways, inY[leaf])
		}
		if !onlyChosen {
			ways = append(ways, ir.Eq(l.abstract.Term(leaf), l.abstract.Term(y)))
		}
		goals = append(goals, ir.Or(ways...))
	}
	return ir.And(goals...)
}

// choices lists the leaves of a tree, and gives the abstract condition under which each of its nodes is reached.
func (l *leafByLeaf) choices(tree *ir.Term) (leaves []*ir.Term, reached map[*ir.Term]*ir.Term) {
	var order []*ir.Term
	ways := map[*ir.Term][]*ir.Term{}
	var visit func(*ir.Term)
	visit = func(t *ir.Term) {
		if _, seen := ways[t]; seen {
			return
		}
		if ways[t] = nil; l.isChoice(t) {
			visit(t.Args[1])
			visit(t.Args[2])
		}
		order = append(order, t)
	}
	visit(tree)
	ways[tree], reached = []*ir.Term{ir.True}, map[*ir.Term]*ir.Term{}
	for _, t := range slices.Backward(order) {
		if reached[t] = ir.Or(ways[t]...); !l.isChoice(t) {
			leaves = append(leaves, t)
			continue
		}
		cond := l.abstract.Term(t.Args[0])
		ways[t.Args[1]] = append(ways[t.Args[1]], ir.And(reached[t], cond))
		ways[t.Args[2]] = append(ways[t.Args[2]], ir.And(reached[t], ir.Not(cond)))
	}
	return leaves, reached
}

package search

import (
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// isCell reports whether a term reads changing memory at a fixed address.
func (m *member) isCell(t *ir.Term) bool {
	if t.Op != ir.OpSelect || m.behavior[t.Args[1]] != steady {
		return false
	}
	return m.isVariable(t.Args[0]) && m.changes(t.Args[0]) || m.isCell(t.Args[0])
}

// frames proposes that a loop has changed only what its stores can have: one
// object, one element of it, or the elements that an advancing index has passed.
func (n *node) frames() []*ir.Term {
	var frames []*ir.Term
	n.eachLoopInContext(func(m *member, atEntry *ir.Rewriter) {
		var within func(array, updated *ir.Term)
		within = func(array, updated *ir.Term) {
			before := atEntry.Term(array)
			for _, store := range trace.AtMost(filter(surface(updated, 40), func(t *ir.Term) bool { return t.Op == ir.OpStore && t.Sort == array.Sort }), 2) {
				key := store.Args[1]
				if m.behavior[key] == steady {
					frames = append(frames, ir.Eq(array, ir.Store(before, key, ir.Select(array, key))))
					if array.Sort.Elem.Kind == ir.ArraySort {
						within(ir.Select(array, key), store.Args[2])
					}
				} else if start := atEntry.Term(key); m.advancesByOne(key) {
					frames = append(frames, ir.Eq(array, ir.Copy(before, start, array, start, ir.Minus(key, start))))
				}
			}
		}
		for k, variable := range m.variables {
			if variable.Sort.Kind == ir.ArraySort && m.changes(variable) {
				within(variable, m.recursive[0].Term.Args[k])
			}
		}
	})
	return frames
}

func (n *node) eachLoopInContext(visit func(m *member, atEntry *ir.Rewriter)) {
	for j, m := range n.members {
		if n.hasContext() && m.isChain() && m.stride > 0 {
			visit(m, ir.Substitution(m.variables, n.parent.grid.Sites[n.entry[j]].Call.Args))
		}
	}
}

func (m *member) advancesByOne(index *ir.Term) bool {
	if index.Sort != ir.I64 {
		return false
	}
	if index.Op == ir.OpConv { // a JVM index
		index = index.Args[0]
	}
	next := ir.Substitution(m.variables, m.recursive[0].Term.Args).Term(index)
	return isInt(index) && ir.Minus(next, index) == ir.Int(index.Sort, 1)
}

// matchedSoFar proposes, where a round compares or copies an element of one sequence with or to
// one of another, that the parts which the loop has passed are equal.
func (n *node) matchedSoFar() []*ir.Term {
	var equal []*ir.Term
	n.eachLoopInContext(func(m *member, atEntry *ir.Rewriter) {
		passed := func(whole, index *ir.Term) *ir.Term {
			start := atEntry.Term(index)
			if whole.Sort.Kind == ir.SeqSort {
				whole = ir.Elems(whole)
			}
			return ir.View(whole, start, ir.Minus(index, start))
		}
		advancing := func(t *ir.Term) bool { return isRead(t) && m.advancesByOne(t.Args[1]) }
		for _, t := range filter(m.terms, func(t *ir.Term) bool { return m.behavior[t] == changing }) {
			switch {
			case t.Op == ir.OpEq && advancing(t.Args[0]) && advancing(t.Args[1]):
				equal = append(equal, ir.Eq(passed(t.Args[0].Args[0], t.Args[0].Args[1]), passed(t.Args[1].Args[0], t.Args[1].Args[1])))
			case t.Op == ir.OpStore && m.advancesByOne(t.Args[1]) && advancing(t.Args[2]):
				equal = append(equal, ir.Eq(passed(t.Args[0], t.Args[1]), passed(atEntry.Term(t.Args[2].Args[0]), t.Args[2].Args[1])))
			}
		}
	})
	return trace.AtMost(equal, 4)
}

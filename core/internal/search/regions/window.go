package regions

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A window is the part of the terms that a query sees. What is visible but not open is opaque.
type window struct {
	users      map[*ir.Term]sides
	levels     int
	open       map[*ir.Term]int // with the levels that were left
	visible    map[*ir.Term]bool
	order      []*ir.Term // of the visible terms
	conditions []*ir.Term // the shared ones among those, which are opened only if they are related to the rest
}

func (w *window) isOpen(t *ir.Term) bool {
	_, open := w.open[t]
	return open
}

func isLeaf(t *ir.Term) bool { return t.Op == ir.OpVar || t.Op == ir.OpOut }

func isConnective(t *ir.Term) bool {
	return t.Op == ir.OpNot || t.Op == ir.OpAnd || t.Op == ir.OpOr || t.Op == ir.OpIte && t.Sort == ir.Bool
}

func isArithmetic(t *ir.Term) bool {
	return t.Sort.IsInt() && len(t.Args) == 2 && t.Args[0].Sort.IsInt()
}

// isSlight reports whether opening t costs no level: normal forms may have merged it into other terms on one side, or it is part of a read.
func isSlight(t *ir.Term) bool {
	switch t.Op {
	case ir.OpAdd, ir.OpConv, ir.OpMake, ir.OpGet, ir.OpIs, ir.OpOrigin, ir.OpLen, ir.OpLt, ir.OpEq:
		return true
	case ir.OpMul:
		return t.Args[1].IsConst()
	}
	return t.Op == ir.OpSelect && t.Sort.Kind == ir.ArraySort
}

// show makes t visible, and opens it if it is one side's own or if levels are left.
func (w *window) show(t *ir.Term, levels int) {
	shared := w.users[t] == bothSides
	if t.Closed() {
		return
	}
	if !w.visible[t] {
		w.visible[t], w.order = true, append(w.order, t)
		if shared && t.Sort == ir.Bool && !isConnective(t) {
			w.conditions = append(w.conditions, t)
		}
	}
	switch {
	case !shared:
		w.lookInto(t, max(levels, w.levels))
	case isConnective(t):
		w.lookInto(t, 0)
	case t.Sort == ir.Bool:
	case isSlight(t):
		w.lookInto(t, levels)
	case levels == unlimited:
		w.lookInto(t, levels)
	case levels > 1 || levels > 0 && t.Sort.Kind != ir.ArraySort:
		w.lookInto(t, levels-1)
	}
}

func (w *window) lookInto(t *ir.Term, levels int) {
	if !w.visible[t] && !t.Closed() {
		w.visible[t], w.order = true, append(w.order, t)
	}
	if left, open := w.open[t]; isLeaf(t) || open && left >= levels {
		return
	}
	w.open[t] = levels
	for _, arg := range t.Args {
		w.show(arg, levels)
	}
	if t.Op == ir.OpEq && w.users[t] == 0 {
		w.openUncommon(t.Args[0], t.Args[1])
	}
}

// openUncommon opens the choices that only one operand of a goal's equation makes. The other
// side may have them elsewhere, and yet reach their leaves here in another way.
func (w *window) openUncommon(x, y *ir.Term) {
	nodes := [2][]*ir.Term{choicesIn(x), choicesIn(y)}
	count := map[*ir.Term]int{}
	for _, t := range slices.Concat(nodes[0], nodes[1]) {
		count[t]++
	}
	for _, t := range slices.Concat(nodes[0], nodes[1]) {
		if count[t] == 1 && t.Op == ir.OpIte {
			w.lookInto(t, 0)
		}
	}
}

// choicesIn lists the nodes and leaves of a tree of Ite.
func choicesIn(t *ir.Term) []*ir.Term {
	found, seen := []*ir.Term{t}, map[*ir.Term]bool{t: true}
	for next := 0; next < len(found); next++ {
		if found[next].Op != ir.OpIte {
			continue
		}
		for _, branch := range found[next].Args[1:] {
			if !seen[branch] {
				found, seen[branch] = append(found, branch), true
			}
		}
	}
	return found
}

func atomOf(literal *ir.Term) *ir.Term {
	if literal.Op == ir.OpNot {
		return literal.Args[0]
	}
	return literal
}

// touches reports whether a visible term is in t, near its top.
func (w *window) touches(t *ir.Term) bool {
	budget := 60
	var walk func(*ir.Term) bool
	walk = func(t *ir.Term) bool {
		budget--
		return w.visible[t] || budget > 0 && (isSlight(t) || isConnective(t) || isArithmetic(t)) && slices.ContainsFunc(t.Args, walk)
	}
	return walk(t)
}

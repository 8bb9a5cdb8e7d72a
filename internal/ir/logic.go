package ir

import "slices"

// Not is the negation of x.
func Not(x *Term) *Term {
	need(x.Sort == Bool, OpNot, x)
	if x.Op == OpNot {
		return x.Args[0]
	}
	return node(OpNot, Bool, x)
}

// And holds when all of xs do. Operands keep their order, so that evaluating
// from the left meets a guard before what it guards.
func And(xs ...*Term) *Term { return junction(OpAnd, OpOr, True, False, xs) }

// Or holds when one of xs does.
func Or(xs ...*Term) *Term { return junction(OpOr, OpAnd, False, True, xs) }

// Implies holds unless x does and y does not.
func Implies(x, y *Term) *Term { return Or(Not(x), y) }

// widestFlattened keeps a long chain of guards linear in size.
const widestFlattened = 12

func junction(op, dual Op, unit, absorbing *Term, xs []*Term) *Term {
	var operands []*Term
	polarity := make(map[*Term]bool, len(xs))
	for _, x := range xs {
		need(x.Sort == Bool, op, x)
		parts := []*Term{x}
		if x.Op == op && len(x.Args) <= widestFlattened {
			parts = x.Args
		}
		for _, part := range parts {
			atom, positive := literal(part)
			known, seen := polarity[atom]
			switch {
			case part == absorbing, seen && known != positive:
				return absorbing
			case part != unit && !seen:
				polarity[atom] = positive
				operands = append(operands, part)
			}
		}
	}
	// a && (a || b) is a, and a && b && !(a && b) is false.
	present := func(part *Term) bool {
		atom, positive := literal(part)
		known, seen := polarity[atom]
		return seen && known == positive
	}
	operands = slices.DeleteFunc(operands, func(x *Term) bool { return x.Op == dual && slices.ContainsFunc(x.Args, present) })
	for _, x := range operands {
		if x.Op == OpNot && x.Args[0].Op == op && all(x.Args[0].Args, present) {
			return absorbing
		}
	}
	switch len(operands) {
	case 0:
		return unit
	case 1:
		return operands[0]
	}
	return intern(Term{Op: op, Sort: Bool, Args: operands})
}

func all(xs []*Term, holds func(*Term) bool) bool {
	return !slices.ContainsFunc(xs, func(x *Term) bool { return !holds(x) })
}

func literal(x *Term) (atom *Term, positive bool) {
	if x.Op == OpNot {
		return x.Args[0], false
	}
	return x, true
}

// Ite is x if c holds, and y otherwise.
func Ite(c, x, y *Term) *Term {
	need(c.Sort == Bool && x.Sort == y.Sort && x.Sort != Outputs, OpIte, c, x, y)
	switch {
	case c == True, x == y:
		return x
	case c == False:
		return y
	case c.Op == OpNot:
		return Ite(c.Args[0], y, x)
	case x.Op == OpIte && x.Args[0] == c:
		return Ite(c, x.Args[1], y)
	case y.Op == OpIte && y.Args[0] == c:
		return Ite(c, x, y.Args[2])
	case c.Op == OpEq && (c.Args[0] == x && c.Args[1] == y || c.Args[0] == y && c.Args[1] == x):
		return y
	case x == True, x == c:
		return Or(c, y)
	case x == False:
		return And(Not(c), y)
	case y == True:
		return Or(Not(c), x)
	case y == False, y == c:
		return And(c, x)
	case c.Op == OpLt && slices.Contains(c.Args, x) && slices.Contains(c.Args, y) && byHash(c.Args[0], c.Args[1]) > 0:
		// A minimum or maximum: on a tie either branch will do, so one way of writing it serves for all.
		return Ite(Lt(c.Args[1], c.Args[0]), y, x)
	}
	return intern(Term{Op: OpIte, Sort: x.Sort, Args: []*Term{c, x, y}})
}

// choosesAmong reports whether t is a small tree of Ite whose every leaf passes the test.
func choosesAmong(t *Term, leaf func(*Term) bool) bool {
	budget := 48
	var walk func(*Term) bool
	walk = func(t *Term) bool {
		if budget--; t.Op == OpIte {
			return budget > 0 && walk(t.Args[1]) && walk(t.Args[2])
		}
		return leaf(t)
	}
	return t.Op == OpIte && walk(t)
}

// onLeaves applies f to the leaves of a tree of Ite.
func onLeaves(t *Term, f func(*Term) *Term) *Term {
	if t.Op == OpIte {
		return Ite(t.Args[0], onLeaves(t.Args[1], f), onLeaves(t.Args[2], f))
	}
	return f(t)
}

// Eq holds when x and y are one value. Sequences and arrays compare by content.
// On floats this is identity (NaN is itself, -0 is not +0); [FEq] is IEEE's comparison.
func Eq(x, y *Term) *Term {
	need(x.Sort == y.Sort && x.Sort != State, OpEq, x, y)
	x, y = ordered(x, y)
	switch {
	case x == y:
		return True
	case y == True:
		return x
	case y == False:
		return Not(x)
	case x.Op == OpNot:
		return Not(Eq(x.Args[0], y))
	case y.Op == OpNot:
		return Not(Eq(x, y.Args[0]))
	case y.IsConst() && choosesAmong(x, isConstructed):
		return onLeaves(x, func(leaf *Term) *Term { return Eq(leaf, y) })
	case x.Sort == Ref:
		return refEq(x, y)
	case x.Sort.IsInt() && !x.IsConst() && (x.Op == OpAdd || y.Op == OpAdd):
		if gap := Minus(x, y); gap.IsConst() {
			return Truth(gap.Value.IsZero())
		}
	case x.Sort.Kind == SeqSort && y == Zero(y.Sort):
		return Eq(Len(x), Int(I64, 0))
	}
	return node(OpEq, Bool, x, y)
}

// Ne is the negation of [Eq].
func Ne(x, y *Term) *Term { return Not(Eq(x, y)) }

// Lt is x < y on integers, signed or not as their sort is.
func Lt(x, y *Term) *Term {
	needIntegers(OpLt, x, y)
	sort := x.Sort
	switch {
	case x == y:
		return False
	case sort != Big && (x.IsConst() && x.Value.Bits == sort.MaxBits() || y.IsConst() && y.Value.Bits == sort.MinBits()):
		return False
	case y.IsConst() && choosesAmong(x, (*Term).IsConst):
		return onLeaves(x, func(leaf *Term) *Term { return Lt(leaf, y) })
	case x.IsConst() && choosesAmong(y, (*Term).IsConst):
		return onLeaves(y, func(leaf *Term) *Term { return Lt(x, leaf) })
	}
	return node(OpLt, Bool, x, y)
}

// Le is x <= y on integers.
func Le(x, y *Term) *Term { return Not(Lt(y, x)) }

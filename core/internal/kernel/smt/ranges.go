package smt

import (
	"math/big"

	"github.com/pequod-go/pequod/internal/ir"
)

const rangeRounds = 3

// ranges gives each integer term an interval that holds its value wherever the facts hold.
type ranges struct {
	learnt  map[*ir.Term]interval
	subject []*ir.Term // the keys of learnt, in order
	cache   map[*ir.Term]interval
}

func isInteger(s *ir.Sort) bool { return s.IsInt() || s == ir.Big }

func newRanges(facts []*ir.Term) *ranges {
	r := &ranges{learnt: map[*ir.Term]interval{}, cache: map[*ir.Term]interval{}}
	for range rangeRounds {
		changed := false
		for _, fact := range facts {
			changed = r.learn(fact) || changed
		}
		if !changed {
			break
		}
		clear(r.cache)
	}
	return r
}

// learn reports whether fact narrowed an interval.
func (r *ranges) learn(fact *ir.Term) bool {
	switch {
	case fact.Op == ir.OpLt:
		return r.order(fact.Args[0], fact.Args[1], one)
	case fact.Op == ir.OpNot && fact.Args[0].Op == ir.OpLt:
		return r.order(fact.Args[0].Args[1], fact.Args[0].Args[0], zero)
	case fact.Op == ir.OpEq && isInteger(fact.Args[0].Sort):
		changed := r.narrow(fact.Args[0], r.of(fact.Args[1]))
		return r.narrow(fact.Args[1], r.of(fact.Args[0])) || changed
	}
	return false
}

// order learns that x + gap <= y.
func (r *ranges) order(x, y *ir.Term, gap *big.Int) bool {
	a, b := r.of(x), r.of(y)
	if !a.bounded() || !b.bounded() || sum(a.lo, gap).Cmp(b.hi) > 0 {
		return false
	}
	changed := r.narrow(x, interval{a.lo, difference(b.hi, gap)})
	return r.narrow(y, interval{sum(a.lo, gap), b.hi}) || changed
}

func (r *ranges) narrow(t *ir.Term, to interval) bool {
	before := r.of(t)
	after := before.meet(to)
	if before.inside(after) {
		return false
	}
	if _, seen := r.learnt[t]; !seen {
		r.subject = append(r.subject, t)
	}
	r.learnt[t], r.cache[t] = after, after
	if t.Op == ir.OpConv && isInteger(t.Args[0].Sort) && t.Sort.Holds(t.Args[0].Sort) {
		r.narrow(t.Args[0], after)
	}
	return true
}

func (r *ranges) of(t *ir.Term) interval {
	known, ok := r.cache[t]
	if !ok {
		known = r.unwrapped(t)
		if t.Sort != ir.Big {
			known = known.wrapped(sortIntervals[t.Sort])
		}
		known = known.meet(r.learnt[t])
		r.cache[t] = known
	}
	return known
}

// unwrapped covers a number that wraps to the value of t.
func (r *ranges) unwrapped(t *ir.Term) interval {
	switch t.Op {
	case ir.OpConst:
		return point(t.Sort.Number(t.Value))
	case ir.OpIte:
		return r.of(t.Args[1]).hull(r.of(t.Args[2]))
	case ir.OpAdd, ir.OpMul:
		return r.polynomial(t)
	case ir.OpConv:
		if isInteger(t.Args[0].Sort) {
			return r.of(t.Args[0])
		}
	case ir.OpDiv:
		return quotientInterval(r.of(t.Args[0]), r.of(t.Args[1]))
	case ir.OpRem:
		return remainderInterval(r.of(t.Args[0]), r.of(t.Args[1]))
	case ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor:
		return bitwiseInterval(t.Op, r.of(t.Args[0]), r.of(t.Args[1]))
	case ir.OpShr:
		if count, ok := t.Args[1].Int64(); ok {
			return r.of(t.Args[0]).floorDiv(powerOfTwo(int(count)))
		}
		return r.of(t.Args[0]).hull(point(zero))
	}
	return interval{}
}

func (r *ranges) polynomial(t *ir.Term) interval {
	var result interval
	for i, arg := range t.Args {
		operand := r.of(arg)
		if arg.IsConst() {
			operand = point(nearestZero(arg))
		}
		switch {
		case i == 0:
			result = operand
		case t.Op == ir.OpAdd:
			result = result.plus(operand)
		default:
			result = result.times(operand)
		}
	}
	return result
}

// nearestZero reads a literal as signed: the IR writes x - 1 as x + 255 in a byte.
func nearestZero(literal *ir.Term) *big.Int {
	if literal.Sort == ir.Big {
		return ir.Big.Number(literal.Value)
	}
	return big.NewInt(int64(ir.IntOf(literal.Sort.Width, true).Wrap(literal.Value.Bits)))
}

func quotientInterval(x, y interval) interval {
	switch {
	case !x.bounded():
		return x
	case y.bounded() && y.lo.Sign() > 0:
		by := func(c *big.Int) interval { return interval{new(big.Int).Quo(x.lo, c), new(big.Int).Quo(x.hi, c)} }
		return by(y.lo).hull(by(y.hi))
	case y.nonNegative():
		return x.hull(point(zero))
	}
	return x.hull(x.scaled(minusOne))
}

func remainderInterval(x, y interval) interval {
	result := x.hull(point(zero))
	if y.bounded() && !point(zero).inside(y) {
		most := difference(y.magnitude(), one)
		result = result.meet(interval{negation(most), most})
	}
	return result
}

func bitwiseInterval(op ir.Op, x, y interval) interval {
	switch {
	case op == ir.OpBitAnd && x.nonNegative() && y.nonNegative():
		return interval{zero, least(x.hi, y.hi)}
	case op == ir.OpBitAnd && x.nonNegative():
		return interval{zero, x.hi}
	case op == ir.OpBitAnd && y.nonNegative():
		return interval{zero, y.hi}
	case x.nonNegative() && y.nonNegative():
		return unsigned(greatest(x.hi, y.hi).BitLen())
	}
	return interval{}
}

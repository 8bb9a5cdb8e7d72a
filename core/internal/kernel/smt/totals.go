package smt

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

const mostTotalPairs = 3

// A combiner is an operator on machine integers that is associative and commutative.
type combiner struct {
	build func(x, y *ir.Term) *ir.Term
	unit  int64
}

var combiners = map[ir.Op]combiner{
	ir.OpAdd:    {func(x, y *ir.Term) *ir.Term { return ir.Add(x, y) }, 0},
	ir.OpMul:    {func(x, y *ir.Term) *ir.Term { return ir.Mul(x, y) }, 1},
	ir.OpBitXor: {ir.BitXor, 0},
	ir.OpBitOr:  {ir.BitOr, 0},
	ir.OpBitAnd: {ir.BitAnd, -1},
}

// Accumulated is what x becomes in count rounds, if each combines it by op with its share.
// The share at a position is what next makes of the operator's unit. It returns nil if op is not a combiner.
func Accumulated(op ir.Op, x, count, position *ir.Term, next func(x *ir.Term) *ir.Term) *ir.Term {
	c, known := combiners[op]
	if !known || !x.Sort.IsInt() {
		return nil
	}
	share := next(ir.Int(x.Sort, c.unit))
	if share == nil {
		return nil
	}
	return c.build(x, total(op, position, share, count))
}

// total combines by op the shares at the positions from 0 up to count.
func total(op ir.Op, position, share, count *ir.Term) *ir.Term {
	name, captured := define(position, share)
	return ir.Apply(totalPrefix+op.String()+" "+name, share.Sort, append(captured, count)...)
}

func operatorOf(total *ir.Term) ir.Op {
	name, _, _ := strings.Cut(strings.TrimPrefix(total.Name, totalPrefix), " ")
	op, _ := ir.OpNamed(name)
	return op
}

// relateTotals takes the last share off each total, and says when two totals have the same shares.
func (f *formula) relateTotals() {
	totals := slices.DeleteFunc(slices.Clone(f.terms), func(t *ir.Term) bool { return !isTotal(t) })
	pairs := 0
	for i, t := range totals {
		f.withoutLast(t)
		for _, u := range totals[:i] {
			sameShares := t.Name == u.Name && slices.Equal(t.Args[:len(t.Args)-1], u.Args[:len(u.Args)-1])
			if sameShares || t.Sort != u.Sort || operatorOf(t) != operatorOf(u) || pairs == mostTotalPairs {
				continue
			}
			pairs++
			// One loop may have started from an element, and the other from the unit.
			for _, pair := range [][2]*ir.Term{{t, u}, {f.withoutLast(t), u}, {t, f.withoutLast(u)}, {f.withoutFirst(t), u}, {t, f.withoutFirst(u)}} {
				f.matchShares(pair[0], pair[1])
			}
		}
	}
}

func countOf(total *ir.Term) *ir.Term { return total.Args[len(total.Args)-1] }

func lastPosition(t *ir.Term) *ir.Term { return ir.Minus(countOf(t), ir.Int(ir.I64, 1)) }

func (f *formula) withoutLast(t *ir.Term) *ir.Term {
	rest := ir.Apply(t.Name, t.Sort, append(slices.Clone(t.Args[:len(t.Args)-1]), lastPosition(t))...)
	return f.split(t, rest, valueAt(t, lastPosition(t)))
}

func (f *formula) withoutFirst(t *ir.Term) *ir.Term {
	position := f.variable(ir.I64)
	rest := total(operatorOf(t), position, valueAt(t, ir.Add(position, ir.Int(ir.I64, 1))), lastPosition(t))
	return f.split(t, rest, valueAt(t, ir.Zero(ir.I64)))
}

// split states that t, unless it is empty, is rest and one more share. It returns rest.
func (f *formula) split(t, rest, share *ir.Term) *ir.Term {
	c, zero := combiners[operatorOf(t)], ir.Zero(ir.I64)
	unit := ir.Int(t.Sort, c.unit)
	f.assert(ir.Eq(t, ir.Ite(ir.Lt(zero, countOf(t)), c.build(rest, share), unit)))
	f.assert(ir.Or(ir.Lt(zero, countOf(rest)), ir.Eq(rest, unit)))
	return rest
}

// matchShares states that two totals are equal if their shares are, in the same order or the opposite.
// Each new variable is read as a position at which the shares differ, if there is one.
func (f *formula) matchShares(t, u *ir.Term) {
	forward, backward := f.variable(ir.I64), f.variable(ir.I64)
	for _, at := range [][2]*ir.Term{{forward, forward}, {backward, ir.Minus(lastPosition(u), backward)}} {
		alike := ir.Implies(within(at[0], countOf(t)), ir.Eq(valueAt(t, at[0]), valueAt(u, at[1])))
		f.assert(ir.Implies(ir.And(ir.Eq(countOf(t), countOf(u)), alike), ir.Eq(t, u)))
	}
}

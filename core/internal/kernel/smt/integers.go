package smt

import (
	"math/big"

	"github.com/pequod-go/pequod/internal/ir"
)

// mostMaskEdges bounds the runs of ones in a mask that is encoded exactly, at two edges each.
const mostMaskEdges = 6

// integers encodes machine integers as mathematical ones. Since +, - and *
// commute with wrapping, a term is carried as a polynomial that is only
// congruent to its value, and wrapped when something observes it. In
//
//	(a + x) + y*n == a + (x + y*n)
//
// nothing does: the difference is a multiple of 2^width, namely zero.
type integers struct {
	algebra
	ranges           *ranges
	literals         map[*ir.Sort][]*ir.Term
	exacts, residues map[*ir.Term]polynomial
}

func newIntegerEncoder(f *formula, nonlinear bool) *encoder {
	e, r := newEncoder(f), f.ranges
	n := &integers{
		algebra: algebra{encoder: e, nonlinear: nonlinear, atoms: map[string]*atom{}, bounds: map[string]interval{}},
		ranges:  r, exacts: map[*ir.Term]polynomial{}, residues: map[*ir.Term]polynomial{},
	}
	e.numbers, n.literals = n, map[*ir.Sort][]*ir.Term{}
	for _, t := range f.terms {
		if t.IsConst() {
			n.literals[t.Sort] = append(n.literals[t.Sort], t)
		}
	}
	for _, t := range r.subject { // early, so that what the facts say of them saves wraps
		n.exact(t)
	}
	return e
}

func (n *integers) sort(*ir.Sort) string { return "Int" }

func (n *integers) isValue(name string, s *ir.Sort) string { return between(name, sortIntervals[s]) }

func (n *integers) value(t *ir.Term) string {
	if t.Sort.IsFloat() {
		return n.float(t)
	}
	return n.text(n.exact(t))
}

func (n *integers) comparison(t *ir.Term) string {
	x, y := t.Args[0], t.Args[1]
	switch {
	case x.Sort.IsFloat():
		return n.floatComparison(t)
	case t.Op == ir.OpLt:
		return n.less(n.exact(x), n.exact(y))
	}
	if text, ok := n.multipleOfConstant(x, y); ok {
		return text
	}
	if x.Sort == ir.Big {
		return n.isZero(n.exact(x).minus(n.exact(y)))
	}
	return n.divisible(n.residue(x).minus(n.residue(y)), powerOfTwo(x.Sort.Width), mostLifted)
}

// residue is congruent to the machine integer t modulo 2^width.
func (n *integers) residue(t *ir.Term) polynomial {
	p, done := n.residues[t]
	if done {
		return p
	}
	switch {
	case t.Op == ir.OpAdd, t.Op == ir.OpMul:
		p = n.combine(t, n.residue).reduced(powerOfTwo(t.Sort.Width))
		if values := n.interval(p); values.bounded() && values.signedBits() > widestKept {
			p = n.modulo(p, sortIntervals[t.Sort])
		}
	case t.Op == ir.OpIte:
		p = n.choice(n.term(t.Args[0]), n.residue(t.Args[1]), n.residue(t.Args[2]))
	case truncates(t):
		p = n.residue(t.Args[0])
	default:
		p = n.exact(t)
	}
	n.residues[t] = p
	return p
}

func truncates(t *ir.Term) bool {
	return t.Op == ir.OpConv && t.Sort.IsInt() && t.Args[0].Sort.IsInt() && t.Sort.Width <= t.Args[0].Sort.Width
}

// combine is the sum or product of the operands of t.
func (n *integers) combine(t *ir.Term, operand func(*ir.Term) polynomial) polynomial {
	p := operand(t.Args[0])
	for _, arg := range t.Args[1:] {
		if t.Op == ir.OpAdd {
			p = p.plus(operand(arg))
		} else {
			p = n.times(p, operand(arg), mostLifted)
		}
	}
	return p
}

// exact is the value of the integer t.
func (n *integers) exact(t *ir.Term) polynomial {
	p, done := n.exacts[t]
	if !done {
		p = n.bound(n.compute(t), n.ranges.of(t))
		n.exacts[t] = p
	}
	return p
}

func (n *integers) compute(t *ir.Term) polynomial {
	switch t.Op {
	case ir.OpConst:
		return constant(t.Sort.Number(t.Value))
	case ir.OpIte:
		return n.choice(n.term(t.Args[0]), n.exact(t.Args[1]), n.exact(t.Args[2]))
	case ir.OpAdd, ir.OpMul:
		if t.Sort == ir.Big {
			return n.combine(t, n.exact)
		}
		return n.into(t.Sort, n.residue(t))
	case ir.OpConv:
		return n.conversion(t)
	case ir.OpDiv, ir.OpRem:
		quotient, remainder := n.divide(n.exact(t.Args[0]), n.exact(t.Args[1]))
		if t.Op == ir.OpRem {
			return remainder
		}
		return n.into(t.Sort, quotient)
	case ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor:
		return n.bitwise(t)
	case ir.OpShl, ir.OpShr:
		return n.shift(t)
	case ir.OpFBits:
		return n.opaque(n.floatBits(t.Args[0]), interval{})
	}
	if applies(t, unwrappedName) { // a text of its own, as its interval holds only under its guard
		return n.opaque(app("+ 0", n.term(t.Args[0])), interval{})
	}
	return n.opaque(n.structure(t), interval{})
}

func (n *integers) into(sort *ir.Sort, p polynomial) polynomial {
	if sort == ir.Big {
		return p
	}
	return n.wrap(p, sortIntervals[sort])
}

func (n *integers) conversion(t *ir.Term) polynomial {
	switch x := t.Args[0]; {
	case x.Sort.IsFloat():
		result := n.abstract(t)
		n.assert(app("=>", n.isNaN(x), app("=", result, "0")))
		n.monotone(t, result)
		return n.opaque(result, interval{})
	case truncates(t):
		return n.into(t.Sort, n.residue(x))
	default:
		return n.into(t.Sort, n.exact(x))
	}
}

// bitwise reduces | and ^ to &, since x + y = (x|y) + (x&y) = (x^y) + 2*(x&y).
func (n *integers) bitwise(t *ir.Term) polynomial {
	x, y := t.Args[0], t.Args[1]
	both := n.and(x, y)
	switch t.Op {
	case ir.OpBitAnd:
		return both
	case ir.OpBitXor:
		both = both.plus(both)
	}
	result := n.exact(x).plus(n.exact(y)).minus(both)
	if n.interval(result).inside(n.ranges.of(t)) {
		return result
	}
	return n.sealed(result) // so that its interval survives in sums
}

func (n *integers) and(x, y *ir.Term) polynomial {
	if y.IsConst() {
		if masked, ok := n.mask(x, y.Sort.Number(y.Value)); ok {
			return masked
		}
	}
	if n.below(x, y) || n.below(y, x) {
		return constant(zero)
	}
	return n.bound(n.conjunction(n.exact(x), n.exact(y)), sortIntervals[x.Sort])
}

// below reports whether every bit that x may have set is lower than every such bit of y.
func (n *integers) below(x, y *ir.Term) bool {
	values := n.ranges.of(x)
	return values.nonNegative() && values.hi.BitLen() <= trailingZeros(y, mostLifted)
}

// trailingZeros counts low bits of t that are surely clear.
func trailingZeros(t *ir.Term, depth int) int {
	switch {
	case t.IsConst():
		return int(t.Sort.Number(t.Value).TrailingZeroBits())
	case t.Op == ir.OpMul, t.Op == ir.OpBitAnd:
		return trailingZeros(t.Args[len(t.Args)-1], 0)
	case depth > 0 && (t.Op == ir.OpAdd || t.Op == ir.OpBitOr || t.Op == ir.OpBitXor):
		fewest := t.Sort.Width
		for _, arg := range t.Args {
			fewest = min(fewest, trailingZeros(arg, depth-1))
		}
		return fewest
	}
	return 0
}

// mask is x & m. The run of ones from bit i up to bit j keeps x mod 2^j - x mod 2^i.
func (n *integers) mask(x *ir.Term, m *big.Int) (polynomial, bool) {
	edges, result := maskEdges(m), constant(zero)
	if len(edges) > mostMaskEdges {
		return result, false
	}
	if m.Sign() < 0 {
		result = n.exact(x)
	}
	for _, i := range edges {
		if low := n.modulo(n.residue(x), unsigned(i)); m.Bit(i) == 0 {
			result = result.plus(low)
		} else {
			result = result.minus(low)
		}
	}
	return result, true
}

// maskEdges lists the bits of m that differ from the bit below.
func maskEdges(m *big.Int) []int {
	var edges []int
	for i := 1; i <= m.BitLen(); i++ {
		if m.Bit(i) != m.Bit(i-1) {
			edges = append(edges, i)
		}
	}
	return edges
}

func (n *integers) shift(t *ir.Term) polynomial {
	x, count := t.Args[0], t.Args[1]
	switch {
	case t.Op == ir.OpShr && count.IsConst():
		return n.floor(n.exact(x), powerOfTwo(int(count.Value.Bits)))
	case !x.IsConst():
		return n.opaque(n.abstract(t), interval{})
	}
	by := func(i int) *ir.Term { return ir.Rebuild(t, []*ir.Term{x, ir.Int(count.Sort, int64(i))}) }
	table := by(x.Sort.Width)
	for i := range x.Sort.Width {
		table = ir.Ite(ir.Eq(count, ir.Int(count.Sort, int64(i))), by(i), table)
	}
	return n.sealed(n.exact(table))
}

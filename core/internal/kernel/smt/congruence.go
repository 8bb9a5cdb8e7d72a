package smt

import (
	"math/big"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostMultiples          = 4  // that are listed, in place of a remainder
	mostRelatedCongruences = 32 // pairs
)

// A congruence is a formula which says that p is a multiple of modulus.
type congruence struct {
	p       polynomial
	modulus *big.Int
	text    string
}

// divisible says that p is a multiple of m, by listing the multiples if they are few.
func (g *algebra) divisible(p polynomial, m *big.Int, lifts int) string {
	p = p.reduced(m)
	if values := g.interval(p); values.bounded() && values.size().Cmp(product(m, big.NewInt(mostMultiples))) <= 0 {
		options := []string{"false"}
		for n := product(floorDiv(values.hi, m), m); n.Cmp(values.lo) >= 0; n = difference(n, m) {
			options = append(options, g.isZero(p.shifted(negation(n))))
		}
		return g.let("or", options...)
	}
	if condition := p.condition(); condition != "" && lifts > 0 {
		yes, no := p.cases(condition)
		return g.let("ite", condition, g.divisible(yes, m, lifts-1), g.divisible(no, m, lifts-1))
	}
	if p.addends[0].coefficient.Sign() < 0 {
		p = p.scaled(minusOne)
	}
	text := g.let("or", g.isZero(p), app("=", g.let("mod", g.text(p), numeral(m)), "0"))
	g.subtractCongruences(congruence{p, m, text})
	return text
}

// subtractCongruences says that where two congruences hold so does their
// difference, and the like, if that is much simpler. Solvers are slow to see it.
func (g *algebra) subtractCongruences(c congruence) {
	if slices.ContainsFunc(g.congruences, func(d congruence) bool { return d.text == c.text }) || len(g.congruences) > 4*mostRelatedCongruences {
		return
	}
	earlier := g.congruences
	g.congruences = append(g.congruences, c)
	for _, d := range earlier {
		if d.modulus.Cmp(c.modulus) != 0 {
			continue
		}
		for _, gap := range []polynomial{c.p.minus(d.p), c.p.plus(d.p)} {
			gap = gap.reduced(c.modulus)
			if 2*len(gap.addends) <= min(len(c.p.addends), len(d.p.addends)) && g.subtracted < mostRelatedCongruences {
				g.subtracted++
				rest := g.divisible(gap, c.modulus, 0)
				g.assert(app("=>", c.text, app("=", d.text, rest)), app("=>", d.text, app("=", c.text, rest)))
			}
		}
	}
}

// multipleOfConstant encodes x == y, if that says of a remainder by a constant that it is zero.
func (n *integers) multipleOfConstant(x, y *ir.Term) (text string, ok bool) {
	if x.Op != ir.OpRem || !x.Args[1].Closed() || y != ir.Zero(y.Sort) {
		return "", false
	}
	divisor := n.exact(x.Args[1])
	if !divisor.isConstant() || divisor.constant.Sign() == 0 {
		return "", false
	}
	m := new(big.Int).Abs(divisor.constant)
	return n.divisible(n.congruent(x.Args[0], m, mostLifted*mostLifted), m, mostLifted), true
}

// congruent is congruent to the integer t modulo m. It leaves out each wrap that m makes invisible.
func (n *integers) congruent(t *ir.Term, m *big.Int, depth int) polynomial {
	switch {
	case t.Sort != ir.Big && new(big.Int).Mod(powerOfTwo(t.Sort.Width), m).Sign() == 0:
		return n.residue(t)
	case t.Sort != ir.Big, depth == 0:
		return n.exact(t)
	case t.Op == ir.OpMul: // a constant factor lets the others off that much of the modulus
		for _, factor := range t.Args {
			if factor.IsConst() {
				m = floorDiv(m, new(big.Int).GCD(nil, nil, m, ir.Big.Number(factor.Value)))
			}
		}
	case t.Op != ir.OpAdd && t.Op != ir.OpConv:
		return n.exact(t)
	}
	return n.combine(t, func(arg *ir.Term) polynomial { return n.congruent(arg, m, depth-1) })
}

package smt

import (
	"math/big"
	"slices"
	"strconv"
)

const (
	mostLifted    = 4   // nested choices lifted out of one product or congruence
	mostProducts  = 100 // monomials that one multiplication may make
	highestDegree = 8
	widestKept    = 300 // bits; past this a polynomial is of no more use than its wrapped value
)

// algebra is arithmetic on polynomials over the solver's integers.
type algebra struct {
	*encoder
	nonlinear bool // products are the solver's own, not an uninterpreted function

	atoms    map[string]*atom
	bounds   map[string]interval // by key, where more is known of a polynomial than its atoms tell
	products []abstractProduct
	related  int // pairs of products that have axioms

	congruences []congruence
	subtracted  int // pairs of them that have axioms
}

func (g *algebra) intern(key string, a atom) *atom {
	if g.atoms[key] == nil {
		a.id = len(g.atoms)
		g.atoms[key] = &a
	}
	return g.atoms[key]
}

// opaque is the value of an expression that is sure, by its form, to lie in values.
func (g *algebra) opaque(text string, values interval) polynomial {
	return g.intern(text, atom{text: text, values: values}).polynomial()
}

func (g *algebra) choice(condition string, yes, no polynomial) polynomial {
	yesKey, noKey := yes.key(), no.key()
	switch {
	case condition == "true", yesKey == noKey:
		return yes
	case condition == "false":
		return no
	}
	a := atom{condition: condition, yes: yes, no: no, values: g.interval(yes).hull(g.interval(no))}
	return g.intern(condition+"|"+yesKey+"|"+noKey, a).polynomial()
}

func (g *algebra) interval(p polynomial) interval {
	values := point(p.constant)
	for _, a := range p.addends {
		values = values.plus(a.atom.values.scaled(a.coefficient))
	}
	if len(g.bounds) == 0 || p.isConstant() {
		return values
	}
	return values.meet(g.bounds[p.key()])
}

// bound records that p lies in values, and tells the solver.
func (g *algebra) bound(p polynomial, values interval) polynomial {
	before := g.interval(p)
	if before.inside(values) {
		return p
	}
	g.assert(between(g.text(p), values))
	if a := p.lone(); a != nil {
		a.values = before.meet(values)
	} else {
		g.bounds[p.key()] = before.meet(values)
	}
	return p
}

func between(text string, values interval) string {
	return app("<=", numeral(values.lo), text, numeral(values.hi))
}

func (g *algebra) text(p polynomial) string {
	var parts []string
	for _, a := range p.addends {
		part := g.atomText(a.atom)
		if a.coefficient.Cmp(one) != 0 {
			part = app("*", numeral(a.coefficient), part)
		}
		parts = append(parts, part)
	}
	if p.lone() != nil {
		return parts[0]
	}
	if p.isConstant() {
		return numeral(p.constant)
	}
	return g.let("+", append(parts, numeral(p.constant))...)
}

func (g *algebra) atomText(a *atom) string {
	switch {
	case a.text != "":
	case a.condition != "":
		a.text = g.let("ite", a.condition, g.text(a.yes), g.text(a.no))
	default:
		a.text = g.productText(a)
	}
	return a.text
}

// less is p < q.
func (g *algebra) less(p, q polynomial) string {
	switch gap := g.interval(q.minus(p)); {
	case gap.bounded() && gap.lo.Sign() > 0:
		return "true"
	case gap.bounded() && gap.hi.Sign() <= 0:
		return "false"
	}
	return g.let("<", g.text(p), g.text(q))
}

func (g *algebra) isZero(p polynomial) string {
	if p.isConstant() {
		return strconv.FormatBool(p.constant.Sign() == 0)
	}
	left := p.mapped(func(n *big.Int) *big.Int { return greatest(n, zero) })
	x, y := g.text(left), g.text(left.minus(p))
	return g.let("=", min(x, y), max(x, y))
}

// modulo is the number in target that is congruent to p modulo the size of target.
func (g *algebra) modulo(p polynomial, target interval) polynomial {
	if g.interval(p).inside(target) {
		return p
	}
	m := target.size()
	p = p.reduced(m)
	periods := g.interval(p).periods(target)
	if !periods.bounded() || periods.size().Cmp(big.NewInt(3)) > 0 {
		rest := g.let("mod", g.text(p.shifted(negation(target.lo))), numeral(m))
		return g.opaque(rest, interval{zero, difference(m, one)}).shifted(target.lo)
	}
	result := p.shifted(negation(product(periods.hi, m)))
	for k := difference(periods.hi, one); k.Cmp(periods.lo) >= 0; k = difference(k, one) {
		offset := product(k, m)
		result = g.choice(g.less(constant(sum(target.hi, offset)), p), result, p.shifted(negation(offset)))
	}
	return g.bound(result, target)
}

// wrap is modulo with the case that p already fits set apart, so that products
// of wrapped values are products of polynomials wherever nothing overflows.
func (g *algebra) wrap(p polynomial, target interval) polynomial {
	values, wrapped := g.interval(p), g.modulo(p, target)
	if values.bounded() && (values.signedBits() > widestKept || values.periods(target).size().Cmp(big.NewInt(3)) <= 0) {
		return wrapped
	}
	return g.bound(g.choice(g.let("and", between(g.text(p), target)), p, wrapped), target)
}

// floor is p divided by a positive constant, rounded down.
func (g *algebra) floor(p polynomial, c *big.Int) polynomial {
	values := g.interval(p).floorDiv(c)
	switch {
	case p.multipleOf(c):
		return p.mapped(func(n *big.Int) *big.Int { return floorDiv(n, c) })
	case values.bounded() && values.lo.Cmp(values.hi) == 0:
		return constant(values.lo)
	}
	return g.opaque(g.let("div", g.text(p), numeral(c)), values)
}

// times multiplies out. Choices are lifted above the product, so that equal
// products have the same monomials on each path.
func (g *algebra) times(p, q polynomial, lifts int) polynomial {
	switch {
	case p.isConstant():
		return q.scaled(p.constant)
	case q.isConstant():
		return p.scaled(q.constant)
	}
	if condition := max(p.condition(), q.condition()); condition != "" && lifts > 0 {
		pYes, pNo := p.cases(condition)
		qYes, qNo := q.cases(condition)
		return g.choice(condition, g.times(pYes, qYes, lifts-1), g.times(pNo, qNo, lifts-1))
	}
	if len(p.addends)*len(q.addends) > mostProducts || degree(p)+degree(q) > highestDegree {
		p, q = g.sealed(p), g.sealed(q)
	}
	result := p.scaled(q.constant).plus(polynomial{zero, q.addends}.scaled(p.constant))
	for _, a := range p.addends {
		for _, b := range q.addends {
			m := g.monomial(slices.Concat(a.atom.asFactors(), b.atom.asFactors()))
			result = result.plus(m.polynomial().scaled(product(a.coefficient, b.coefficient)))
		}
	}
	return result
}

// sealed is p as one atom that is no product.
func (g *algebra) sealed(p polynomial) polynomial { return g.opaque(g.text(p), g.interval(p)) }

func (a *atom) asFactors() []*atom {
	if a.factors != nil {
		return a.factors
	}
	return []*atom{a}
}

func degree(p polynomial) int {
	most := 0
	for _, a := range p.addends {
		most = max(most, len(a.atom.factors), 1)
	}
	return most
}

func (g *algebra) monomial(factors []*atom) *atom {
	if len(factors) == 1 {
		return factors[0]
	}
	slices.SortFunc(factors, func(a, b *atom) int { return a.id - b.id })
	key, values := "*", point(one)
	for _, factor := range factors {
		key, values = key+" "+strconv.Itoa(factor.id), values.times(factor.values)
	}
	return g.intern(key, atom{factors: factors, values: values})
}

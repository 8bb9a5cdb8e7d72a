package smt

import (
	"slices"
	"strings"
)

// This file has the operations that linear arithmetic cannot express. Each is
// an uninterpreted function of mathematical integers, with a few true facts.

const mostRelatedProducts = 60

// An abstractProduct says that result stands for x times y.
type abstractProduct struct{ x, y, result string }

// The axioms speak of the operands X and Y, and of the results R and Q.
const (
	productAxioms = `(and
 (= (= R 0) (or (= X 0) (= Y 0)))
 (=> (and (> X 0) (> Y 0)) (and (>= R X) (>= R Y)))
 (=> (and (< X 0) (< Y 0)) (and (>= R (- X)) (>= R (- Y))))
 (=> (and (> X 0) (< Y 0)) (and (<= R (- X)) (<= R Y)))
 (=> (and (< X 0) (> Y 0)) (and (<= R X) (<= R (- Y))))
 (=> (= X 1) (= R Y)) (=> (= Y 1) (= R X))
 (=> (= X (- 1)) (= R (- Y))) (=> (= Y (- 1)) (= R (- X))))`

	// R is C times X, and Q is C times Y. Telling one step from more is enough to make quotients unique.
	relatedProductAxioms = `(and
 (=> (= (+ X 1) Y) (= (+ R C) Q))
 (=> (and (< (+ X 1) Y) (>= C 0)) (<= (+ R C C) Q))
 (=> (and (< (+ X 1) Y) (<= C 0)) (>= (+ R C C) Q)))`

	// With X = Q*Y + R, the first three lines define truncated division.
	divisionAxioms = `(and
 (=> (= Y 0) (and (= Q 0) (= R X)))
 (=> (> Y 0) (< (- Y) R Y)) (=> (< Y 0) (< Y R (- Y)))
 (=> (>= X 0) (<= 0 R X)) (=> (<= X 0) (<= X R 0))
 (=> (and (<= 0 X) (< X Y)) (= Q 0))
 (=> (and (<= Y X) (< X (* 2 Y))) (= Q 1)))`

	// R is X & Y in two's complement of unbounded width, so X + Y - R is X | Y.
	conjunctionAxioms = `(and
 (=> (>= X 0) (<= 0 R X)) (=> (>= Y 0) (<= 0 R Y))
 (=> (and (< X 0) (< Y 0)) (and (<= R X) (<= R Y)))
 (=> (or (< X 0) (< Y 0)) (< (+ X Y) R))
 (=> (= X Y) (= R X)))`
)

// axioms asserts a template, given pairs of a letter and what it stands for.
func (g *algebra) axioms(template string, meanings ...string) {
	g.assert(strings.NewReplacer(meanings...).Replace(template))
}

// binary applies the uninterpreted function of that name.
func (g *algebra) binary(name, x, y string) string {
	return g.let(g.declare(symbol{name: name}, "Int", "Int", "Int"), x, y)
}

func (g *algebra) commutative(name, x, y string) string {
	g.abstracted = true
	result := g.binary(name, x, y)
	g.assert(app("=", result, g.binary(name, y, x)))
	return result
}

func (g *algebra) productText(a *atom) string {
	last := len(a.factors) - 1
	x, y := g.atomText(g.monomial(slices.Clone(a.factors[:last]))), g.atomText(a.factors[last])
	if g.nonlinear {
		return g.let("*", x, y)
	}
	result := g.commutative("times", x, y)
	g.axioms(productAxioms, "X", x, "Y", y, "R", result)
	if a.values.bounded() {
		g.assert(between(result, a.values))
	}
	g.relate(abstractProduct{x, y, result})
	if x != y {
		g.relate(abstractProduct{y, x, result})
	}
	return result
}

// relate orders p against the earlier products that have the same first factor.
func (g *algebra) relate(p abstractProduct) {
	for _, q := range g.products {
		if q.x == p.x && g.related < mostRelatedProducts {
			g.related++
			g.axioms(relatedProductAxioms, "C", p.x, "X", p.y, "Y", q.y, "R", p.result, "Q", q.result)
			g.axioms(relatedProductAxioms, "C", p.x, "X", q.y, "Y", p.y, "R", q.result, "Q", p.result)
		}
	}
	g.products = append(g.products, p)
}

// divide is truncated division, with x/0 = 0 and x%0 = x.
func (g *algebra) divide(x, y polynomial) (quotient, remainder polynomial) {
	a, b := g.interval(x), g.interval(y)
	if y.isConstant() {
		quotient = g.divideByConstant(x, y)
		if remainder = x.minus(quotient.scaled(y.constant)); !remainder.isConstant() {
			remainder = g.bound(g.sealed(remainder), remainderInterval(a, b))
		}
		return g.bound(quotient, quotientInterval(a, b)), remainder
	}
	xText, yText := g.text(x), g.text(y)
	q, r := g.binary("quotient", xText, yText), g.binary("remainder", xText, yText)
	first := g.atoms[q] == nil
	quotient = g.bound(g.opaque(q, interval{}), quotientInterval(a, b))
	remainder = g.bound(g.opaque(r, interval{}), remainderInterval(a, b))
	if first {
		g.axioms(divisionAxioms, "X", xText, "Y", yText, "Q", q, "R", r)
		g.assert(g.isZero(g.times(quotient, y, mostLifted).plus(remainder).minus(x)))
	}
	return quotient, remainder
}

func (g *algebra) divideByConstant(x, y polynomial) polynomial {
	switch y.constant.Sign() {
	case 0:
		return y
	case -1:
		return g.divideByConstant(x, y.scaled(minusOne)).scaled(minusOne)
	}
	isNegative := g.less(x, constant(zero))
	if isNegative == "false" {
		return g.floor(x, y.constant)
	}
	return g.choice(isNegative, g.floor(x.scaled(minusOne), y.constant).scaled(minusOne), g.floor(x, y.constant))
}

// conjunction is x & y.
func (g *algebra) conjunction(x, y polynomial) polynomial {
	xText, yText := g.text(x), g.text(y)
	result := g.commutative("and", xText, yText)
	if g.atoms[result] == nil {
		g.axioms(conjunctionAxioms, "X", xText, "Y", yText, "R", result)
	}
	return g.opaque(result, interval{})
}

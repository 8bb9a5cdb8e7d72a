package smt

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// An atom is an integer that polynomials do not look into.
type atom struct {
	id     int
	values interval
	text   string // for a choice or a product, empty until it is needed

	// A choice is yes where condition holds, and no elsewhere.
	condition string
	yes, no   polynomial
	// A product has two or more factors, in order of id.
	factors []*atom
}

// An addend is a coefficient, never zero, times an atom.
type addend struct {
	coefficient *big.Int
	atom        *atom
}

// A polynomial is a constant plus addends in order of their atoms' ids. It is
// never changed, and two that are equal as written have one key.
type polynomial struct {
	constant *big.Int
	addends  []addend
}

func constant(n *big.Int) polynomial { return polynomial{constant: n} }

func (a *atom) polynomial() polynomial { return polynomial{zero, []addend{{one, a}}} }

func (p polynomial) isConstant() bool { return len(p.addends) == 0 }

// lone returns the atom that p is, or nil.
func (p polynomial) lone() *atom {
	if len(p.addends) == 1 && p.constant.Sign() == 0 && p.addends[0].coefficient.Cmp(one) == 0 {
		return p.addends[0].atom
	}
	return nil
}

func (p polynomial) key() string {
	var key strings.Builder
	key.WriteString(p.constant.String())
	for _, a := range p.addends {
		key.WriteString(" " + a.coefficient.String() + "*" + strconv.Itoa(a.atom.id))
	}
	return key.String()
}

func (p polynomial) plus(q polynomial) polynomial {
	all := slices.Concat(p.addends, q.addends)
	slices.SortFunc(all, func(a, b addend) int { return a.atom.id - b.atom.id })
	var merged []addend
	for _, a := range all {
		if last := len(merged) - 1; last >= 0 && merged[last].atom == a.atom {
			a.coefficient, merged = sum(a.coefficient, merged[last].coefficient), merged[:last]
		}
		if a.coefficient.Sign() != 0 {
			merged = append(merged, a)
		}
	}
	return polynomial{sum(p.constant, q.constant), merged}
}

func (p polynomial) minus(q polynomial) polynomial { return p.plus(q.scaled(minusOne)) }

func (p polynomial) shifted(n *big.Int) polynomial { return polynomial{sum(p.constant, n), p.addends} }

func (p polynomial) scaled(c *big.Int) polynomial {
	return p.mapped(func(n *big.Int) *big.Int { return product(n, c) })
}

// reduced is congruent to p modulo m, with coefficients as near zero as can be.
func (p polynomial) reduced(m *big.Int) polynomial {
	half := new(big.Int).Rsh(m, 1)
	return p.mapped(func(n *big.Int) *big.Int {
		if n.CmpAbs(half) <= 0 {
			return n
		}
		return difference(new(big.Int).Mod(sum(n, half), m), half)
	})
}

func (p polynomial) mapped(f func(*big.Int) *big.Int) polynomial {
	result := constant(f(p.constant))
	for _, a := range p.addends {
		if c := f(a.coefficient); c.Sign() != 0 {
			result.addends = append(result.addends, addend{c, a.atom})
		}
	}
	return result
}

// multipleOf reports whether every coefficient of p is a multiple of m.
func (p polynomial) multipleOf(m *big.Int) bool {
	rest := p.reduced(m)
	return rest.isConstant() && rest.constant.Sign() == 0
}

// condition returns that of the newest choice in p, or "".
func (p polynomial) condition() string {
	for _, a := range slices.Backward(p.addends) {
		if a.atom.condition != "" {
			return a.atom.condition
		}
	}
	return ""
}

// cases gives what p is where condition holds, and where it does not.
func (p polynomial) cases(condition string) (yes, no polynomial) {
	rest, yes, no := constant(p.constant), constant(zero), constant(zero)
	for _, a := range p.addends {
		if a.atom.condition == condition {
			yes, no = yes.plus(a.atom.yes.scaled(a.coefficient)), no.plus(a.atom.no.scaled(a.coefficient))
		} else {
			rest.addends = append(rest.addends, a)
		}
	}
	return rest.plus(yes), rest.plus(no)
}

func numeral(n *big.Int) string {
	if n.Sign() < 0 {
		return "(- " + negation(n).String() + ")"
	}
	return n.String()
}

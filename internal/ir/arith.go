package ir

import "slices"

// Sums and products of machine integers are kept as polynomials modulo 2^width:
// an OpAdd of monomials in canonical order, each an OpMul of its factors in
// canonical order, with a literal last in both. Big terms are left as written,
// for their coefficients need not fit a word.

const (
	mostMonomials = 24 // a product of sums is multiplied out up to this many terms
	mostFactors   = 16 // repeated squaring must not double a term's size each time
)

type monomial struct {
	coefficient uint64
	product     *Term // nil in the constant monomial
}

func needIntegers(op Op, xs ...*Term) {
	for _, x := range xs {
		need(x.Sort == xs[0].Sort && (x.Sort.IsInt() || x.Sort == Big), op, xs...)
	}
}

func operandsOf(op Op, t *Term) []*Term {
	if t.Op == op {
		return t.Args
	}
	return []*Term{t}
}

func monomials(t *Term) []monomial {
	addends := operandsOf(OpAdd, t)
	result := make([]monomial, len(addends))
	for i, addend := range addends {
		factors := operandsOf(OpMul, addend)
		if last := factors[len(factors)-1]; last.IsConst() {
			result[i] = monomial{last.Value.Bits, productOf(factors[:len(factors)-1])}
		} else {
			result[i] = monomial{1, addend}
		}
	}
	return result
}

func productOf(factors []*Term) *Term {
	switch len(factors) {
	case 0:
		return nil
	case 1:
		return factors[0]
	}
	return intern(Term{Op: OpMul, Sort: factors[0].Sort, Args: factors})
}

func polynomial(sort *Sort, parts []monomial) *Term {
	var constant uint64
	coefficients := make(map[*Term]uint64, len(parts))
	var products []*Term
	for _, m := range parts {
		if m.product == nil {
			constant += m.coefficient
			continue
		}
		if _, seen := coefficients[m.product]; !seen {
			products = append(products, m.product)
		}
		coefficients[m.product] += m.coefficient
	}
	slices.SortFunc(products, byHash)
	var addends []*Term
	for _, product := range products {
		switch c := sort.Wrap(coefficients[product]); c {
		case 0:
		case 1:
			addends = append(addends, product)
		default:
			addends = append(addends, productOf(append(operandsOf(OpMul, product), Uint(sort, c))))
		}
	}
	if sort.Wrap(constant) != 0 || len(addends) == 0 {
		addends = append(addends, Uint(sort, constant))
	}
	if len(addends) == 1 {
		return addends[0]
	}
	return intern(Term{Op: OpAdd, Sort: sort, Args: addends})
}

// Add is the wrapping sum of one or more integers.
func Add(xs ...*Term) *Term {
	need(len(xs) > 0, OpAdd)
	needIntegers(OpAdd, xs...)
	if xs[0].Sort == Big {
		return bigChain(OpAdd, 0, xs)
	}
	var parts []monomial
	for _, x := range xs {
		parts = append(parts, monomials(x)...)
	}
	return polynomial(xs[0].Sort, parts)
}

// Mul is the wrapping product of one or more integers.
func Mul(xs ...*Term) *Term {
	need(len(xs) > 0, OpMul)
	needIntegers(OpMul, xs...)
	if xs[0].Sort == Big {
		return bigChain(OpMul, 1, xs)
	}
	product := xs[0]
	for _, x := range xs[1:] {
		product = multiply(product, x)
	}
	return product
}

func multiply(x, y *Term) *Term {
	left, right := monomials(x), monomials(y)
	if len(left)*len(right) > mostMonomials && !x.IsConst() && !y.IsConst() {
		x, y = ordered(x, y)
		return productOf([]*Term{x, y})
	}
	var parts []monomial
	for _, l := range left {
		for _, r := range right {
			parts = append(parts, monomial{l.coefficient * r.coefficient, joinProducts(l.product, r.product)})
		}
	}
	return polynomial(x.Sort, parts)
}

func joinProducts(x, y *Term) *Term {
	if x == nil {
		return y
	}
	if y == nil {
		return x
	}
	factors := slices.Concat(operandsOf(OpMul, x), operandsOf(OpMul, y))
	if len(factors) > mostFactors {
		factors = []*Term{x, y}
	}
	slices.SortFunc(factors, byHash)
	return productOf(factors)
}

func bigChain(op Op, unit int64, xs []*Term) *Term {
	identity := Int(Big, unit)
	switch xs = slices.DeleteFunc(slices.Clone(xs), func(x *Term) bool { return x == identity }); len(xs) {
	case 0:
		return identity
	case 1:
		return xs[0]
	}
	return intern(Term{Op: op, Sort: Big, Args: xs})
}

// Neg is the wrapping negation of x.
func Neg(x *Term) *Term { return Mul(x, Int(x.Sort, -1)) }

// Minus is the wrapping difference x - y.
func Minus(x, y *Term) *Term { return Add(x, Neg(y)) }

// Div is x / y truncated toward zero and wrapped. Div(x, 0) is 0.
func Div(x, y *Term) *Term {
	needIntegers(OpDiv, x, y)
	if y == Int(y.Sort, 1) {
		return x
	}
	return node(OpDiv, x.Sort, x, y)
}

// Rem is x - Div(x, y)*y: it has the sign of x, and Rem(x, 0) is x.
func Rem(x, y *Term) *Term {
	needIntegers(OpRem, x, y)
	return node(OpRem, x.Sort, x, y)
}

// AddOverflows holds when the true sum of x and y is not a value of their sort.
func AddOverflows(x, y *Term) *Term { return overflows(OpAddOverflows, x, y) }

// SubOverflows holds when the true difference x - y is not a value of their sort.
func SubOverflows(x, y *Term) *Term { return overflows(OpSubOverflows, x, y) }

// MulOverflows holds when the true product of x and y is not a value of their sort.
func MulOverflows(x, y *Term) *Term { return overflows(OpMulOverflows, x, y) }

func overflows(op Op, x, y *Term) *Term {
	need(x.Sort == y.Sort && x.Sort.IsInt(), op, x, y)
	if op != OpSubOverflows {
		x, y = ordered(x, y)
	}
	if y == Zero(y.Sort) {
		return False
	}
	return node(op, Bool, x, y)
}

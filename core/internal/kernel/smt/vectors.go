package smt

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const (
	cheapWidth = 16  // bits up to which a multiplier or divider is never abstracted
	widestBig  = 300 // bits; a formula with a wider Big has no encoding as bit-vectors
)

// vectors encodes machine integers as bit-vectors, and floats as the solver's
// IEEE floats. A Big is a signed vector wide enough for its interval.
type vectors struct {
	*encoder
	ranges   *ranges
	factored map[*ir.Term]*ir.Term
	abstract bool // leave wide products, quotients and float arithmetic uninterpreted
}

func newVectorEncoder(f *formula, abstract bool) *encoder {
	e := newEncoder(f)
	v := &vectors{encoder: e, ranges: f.ranges, abstract: abstract, factored: map[*ir.Term]*ir.Term{}}
	e.numbers = v
	if !f.containers { // with no arrays or quantifiers, one value for each term is enough
		e.tokens = fmt.Sprintf("(_ BitVec %d)", bits.Len(uint(len(f.terms))))
	}
	return e
}

// fitsVectors reports whether t, if it is a Big, is computed from machine integers and small enough.
func fitsVectors(t *ir.Term, r *ranges) bool {
	if t.Sort != ir.Big {
		return !isContainer(t.Sort) || t.Sort.Elem != ir.Big && t.Sort.Key != ir.Big
	}
	values := r.of(t)
	return rank(t) == 0 && values.bounded() && values.signedBits() <= widestBig
}

func (v *vectors) sort(s *ir.Sort) string {
	if s.IsFloat() {
		return "(_ FloatingPoint " + floatFormat(s) + ")"
	}
	return fmt.Sprintf("(_ BitVec %d)", s.Width)
}

func (v *vectors) isValue(string, *ir.Sort) string { return "true" }

// width of a Big suffices whatever the facts say of it, so that they cannot be met by wrapping.
func (v *vectors) width(t *ir.Term) int {
	if t.Sort == ir.Big {
		return v.ranges.unwrapped(t).signedBits()
	}
	return t.Sort.Width
}

func vector(n *big.Int, width int) string {
	return fmt.Sprintf("(_ bv%v %d)", new(big.Int).Mod(n, powerOfTwo(width)), width)
}

func (v *vectors) resize(text string, from, to int, signed bool) string {
	switch {
	case to == from:
		return text
	case to < from:
		return v.let(fmt.Sprintf("(_ extract %d 0)", to-1), text)
	case signed:
		return v.let(fmt.Sprintf("(_ sign_extend %d)", to-from), text)
	}
	return v.let(fmt.Sprintf("(_ zero_extend %d)", to-from), text)
}

// at is the value of t modulo 2^width.
func (v *vectors) at(t *ir.Term, width int) string {
	return v.resize(v.term(t), v.width(t), width, t.Sort.Signed)
}

func (v *vectors) comparison(t *ir.Term) string {
	x, y := t.Args[0], t.Args[1]
	if x.Sort.IsFloat() {
		return v.let(floatFunctions[t.Op], v.operands(t)...)
	}
	relation := "="
	if t.Op == ir.OpLt {
		relation = bySign(x.Sort.Signed, "bvslt", "bvult")
	}
	width := max(v.width(x), v.width(y))
	return v.let(relation, v.at(x, width), v.at(y, width))
}

func bySign(signed bool, ifSigned, ifNot string) string {
	if signed {
		return ifSigned
	}
	return ifNot
}

var vectorFunctions = map[ir.Op]string{ir.OpAdd: "bvadd", ir.OpBitAnd: "bvand", ir.OpBitOr: "bvor", ir.OpBitXor: "bvxor"}

func (v *vectors) value(t *ir.Term) string {
	if t.Sort.IsFloat() || t.Op == ir.OpFBits || t.Op == ir.OpConv && t.Args[0].Sort.IsFloat() {
		return v.float(t)
	}
	text := v.integer(t, v.width(t))
	// Narrow operations rely on these bounds, so the fact that gave them must not be all that says so.
	if _, ok := v.ranges.learnt[t]; ok {
		values := v.ranges.of(t)
		below := bySign(t.Sort.Signed, "bvsle", "bvule")
		v.assert(app(below, vector(values.lo, v.width(t)), text), app(below, text, vector(values.hi, v.width(t))))
	}
	return text
}

func (v *vectors) integer(t *ir.Term, width int) string {
	switch t.Op {
	case ir.OpConst:
		return vector(t.Sort.Number(t.Value), width)
	case ir.OpIte:
		if sum := v.factor(t); sum.Op == ir.OpAdd {
			return v.term(sum)
		}
		return v.let("ite", v.term(t.Args[0]), v.at(t.Args[1], width), v.at(t.Args[2], width))
	case ir.OpAdd, ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor:
		args := make([]string, len(t.Args))
		for i, arg := range t.Args {
			args[i] = v.at(arg, width)
		}
		return v.let(vectorFunctions[t.Op], args...)
	case ir.OpMul:
		return v.product(t, width)
	case ir.OpDiv, ir.OpRem:
		return v.division(t)
	case ir.OpShl, ir.OpShr:
		return v.shift(t)
	case ir.OpConv:
		return v.at(t.Args[0], width)
	}
	if applies(t, unwrappedName) {
		return v.at(t.Args[0], width)
	}
	return v.structure(t)
}

// factor takes what both branches of a choice add out of it, so that a
// counter that is stepped under many conditions needs one wide adder.
func (v *vectors) factor(t *ir.Term) *ir.Term {
	if t.Op != ir.OpIte || t.Sort == ir.Big {
		return t
	}
	if v.factored[t] == nil {
		x, y := v.factor(t.Args[1]), v.factor(t.Args[2])
		v.factored[t] = t
		common := ir.Zero(t.Sort)
		for _, addend := range addends(x) {
			if !addend.IsConst() && slices.Contains(addends(y), addend) {
				common = ir.Add(common, addend)
			}
		}
		if !common.IsConst() {
			v.factored[t] = ir.Add(common, ir.Ite(t.Args[0], ir.Minus(x, common), ir.Minus(y, common)))
		}
	}
	return v.factored[t]
}

func (v *vectors) product(t *ir.Term, width int) string {
	coefficient, result := one, ""
	for _, arg := range t.Args {
		switch {
		case arg.IsConst():
			coefficient = product(coefficient, nearestZero(arg))
		case result == "":
			result = v.at(arg, width)
		default:
			x, y := result, v.at(arg, width)
			result = v.costly("bvmul", width, x, y)
			if v.abstracted {
				v.assert(app("=", result, v.costly("bvmul", width, y, x)))
			}
		}
	}
	if result == "" {
		return vector(coefficient, width)
	}
	return v.scale(result, coefficient, width)
}

func isPowerOfTwo(n *big.Int) bool { return n.Sign() > 0 && int(n.TrailingZeroBits()) == n.BitLen()-1 }

func (v *vectors) scale(x string, c *big.Int, width int) string {
	switch {
	case c.Cmp(one) == 0:
		return x
	case c.Sign() < 0 && c.BitLen() <= cheapWidth || isPowerOfTwo(negation(c)):
		return v.let("bvneg", v.scale(x, negation(c), width))
	case isPowerOfTwo(c) && c.BitLen() <= width:
		return v.let("bvshl", x, vector(big.NewInt(int64(c.BitLen()-1)), width))
	case c.BitLen() <= cheapWidth:
		return v.let("bvmul", vector(c, width), x)
	}
	result := v.costly("bvmul", width, vector(c, width), x)
	if v.abstract && c.Bit(0) == 1 {
		undo := vector(new(big.Int).ModInverse(c, powerOfTwo(width)), width)
		v.assert(app("=", x, v.costly("bvmul", width, undo, result)))
	}
	return result
}

// costly applies a function whose circuit is quadratic in the width.
func (v *vectors) costly(function string, width int, x, y string) string {
	if v.abstract && width > cheapWidth {
		v.abstracted = true
		sort := fmt.Sprintf("(_ BitVec %d)", width)
		function = v.declare(symbol{name: function, index: width}, sort, sort, sort)
	}
	return v.let(function, x, y)
}

// division works at the least width that holds its operands and its result.
func (v *vectors) division(t *ir.Term) string {
	operands := v.ranges.of(t.Args[0]).hull(v.ranges.of(t.Args[1]))
	signed, width := !operands.nonNegative(), max(operands.hi.BitLen(), 1)
	if signed {
		width = operands.signedBits()
	}
	if t.Sort != ir.Big {
		width = min(width, t.Sort.Width)
	}
	x, y := v.at(t.Args[0], width), v.at(t.Args[1], width)
	function := bySign(signed, "bvsdiv", "bvudiv")
	if t.Op == ir.OpRem {
		function = bySign(signed, "bvsrem", "bvurem")
	}
	var result string
	if divisor := t.Args[1]; divisor.IsConst() && isPowerOfTwo(divisor.Sort.Number(divisor.Value)) {
		result = v.let(function, x, y)
	} else {
		result = v.costly(function, width, x, y)
	}
	nothing := vector(zero, width)
	byZero := map[ir.Op]string{ir.OpDiv: nothing, ir.OpRem: x}[t.Op]
	return v.resize(v.let("ite", app("=", y, nothing), byZero, result), width, v.width(t), signed)
}

func (v *vectors) shift(t *ir.Term) string {
	width, countWidth := t.Sort.Width, t.Args[1].Sort.Width
	count := v.term(t.Args[1])
	if countWidth > width {
		most := vector(big.NewInt(int64(width)), countWidth)
		count = v.let("ite", app("bvult", count, most), count, most)
	}
	function := "bvshl"
	if t.Op == ir.OpShr {
		function = bySign(t.Sort.Signed, "bvashr", "bvlshr")
	}
	return v.let(function, v.term(t.Args[0]), v.resize(count, countWidth, width, false))
}

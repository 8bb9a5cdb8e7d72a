package smt

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

func isMultiple(t *ir.Term, m int64) *ir.Term {
	return ir.Eq(ir.Rem(t, ir.Int(ir.Big, m)), ir.Zero(ir.Big))
}

// byteTerms covers each rule of the encoders, on two variables of 8 bits.
func byteTerms(x, y *ir.Term) []*ir.Term {
	s := x.Sort
	c := func(n int64) *ir.Term { return ir.Int(s, n) }
	other := ir.IntOf(8, !s.Signed)
	big := func(t *ir.Term) *ir.Term { return ir.Conv(t, ir.Big) }
	wide := func(t *ir.Term) *ir.Term { return ir.Conv(t, ir.I16) }
	terms := []*ir.Term{
		ir.Add(x, y), ir.Minus(x, y), ir.Mul(x, y), ir.Div(x, y), ir.Rem(x, y), ir.Lt(x, y),
		ir.BitAnd(x, y), ir.BitOr(x, y), ir.BitXor(x, y), ir.Shl(x, y), ir.Shr(x, y), ir.Shr(x, ir.Mul(wide(y), wide(y))),
		ir.AddOverflows(x, y), ir.SubOverflows(x, y), ir.MulOverflows(x, y),
		ir.Eq(ir.Add(x, c(100)), ir.Neg(y)), ir.Eq(ir.Mul(x, c(37)), ir.Ite(ir.Lt(x, y), ir.Mul(y, y), c(3))),
		ir.Mul(wide(ir.Add(x, c(1))), wide(ir.Minus(y, x))), ir.Add(ir.Mul(x, y), ir.Mul(x, x)),
		ir.BitOr(ir.Mul(x, c(16)), ir.BitAnd(y, c(15))), ir.BitXor(ir.Mul(x, c(16)), ir.BitAnd(y, c(31))),
		ir.Conv(ir.Div(ir.Mul(big(x), ir.Int(ir.Big, -3)), big(y)), s), ir.Eq(ir.Rem(big(x), big(y)), ir.Int(ir.Big, 1)),
		ir.Div(ir.BitAnd(x, c(31)), ir.Shr(y, c(5))),
		isMultiple(ir.Add(ir.Mul(big(ir.Mul(x, y)), ir.Int(ir.Big, 6)), ir.Mul(big(x), ir.Int(ir.Big, 96))), 6*256),
		isMultiple(ir.Mul(big(ir.Add(x, y)), ir.Int(ir.Big, 6)), 4*256), isMultiple(big(ir.Minus(x, y)), 3),
		ir.Eq(ir.Eq(ir.Add(ir.Mul(x, x), ir.Mul(y, c(9))), c(4)), ir.Eq(ir.Add(ir.Mul(x, x), ir.Mul(y, c(25))), c(4))),
		ir.Ite(ir.Lt(x, y), ir.Ite(ir.Lt(x, c(9)), ir.Add(x, y, c(2)), ir.Add(x, c(1))), x),
		ir.Conv(x, other), ir.Conv(x, ir.U16), ir.Conv(ir.Mul(x, c(5)), ir.I32), ir.Conv(ir.Shr(wide(x), c(1)), other),
	}
	for n := range int64(256) {
		terms = append(terms, ir.Mul(x, c(n)), ir.Add(x, c(n)), ir.Div(x, c(n)), ir.Rem(x, c(n)), ir.Shr(x, c(n)), ir.Eq(ir.Rem(x, c(n)), c(0)),
			ir.BitAnd(x, c(n)), ir.BitOr(x, c(n)), ir.BitXor(x, c(n)), ir.Shl(c(n), x), ir.Shr(c(n), x))
	}
	return terms
}

// For every input, each encoding must compute what the IR does, and every
// axiom that it asserts must be true.
func TestEncodingsAtEightBits(t *testing.T) {
	for _, sort := range []*ir.Sort{ir.I8, ir.U8} {
		x, y := ir.Var("x", sort), ir.Var("y", sort)
		for _, term := range byteTerms(x, y) {
			checkEverywhere(t, term, x, y, ir.True)
		}
	}
}

func TestEncodingsUnderLearntBounds(t *testing.T) {
	for _, sort := range []*ir.Sort{ir.I8, ir.U8} {
		x, y := ir.Var("x", sort), ir.Var("y", sort)
		c := func(n int64) *ir.Term { return ir.Int(sort, n) }
		for _, given := range []*ir.Term{
			ir.And(ir.Le(c(0), x), ir.Lt(x, y), ir.Le(y, c(16))),
			ir.And(ir.Lt(x, c(3)), ir.Lt(c(126), y)),
			ir.And(ir.Not(ir.MulOverflows(x, y)), ir.Lt(ir.Add(x, y), c(9))),
		} {
			for _, term := range byteTerms(x, y)[:14] {
				checkEverywhere(t, term, x, y, given)
			}
		}
	}
}

func checkEverywhere(t *testing.T, term, x, y, given *ir.Term) {
	t.Helper()
	f := lower([]*ir.Term{given}, []*ir.Term{term})
	var scripts []*script
	for _, e := range []*encoder{newIntegerEncoder(f, false), newVectorEncoder(f, false)} {
		e.assertFormula(f)
		scripts = append(scripts, compileScript(t, e, e.term(f.term(term))))
	}
	ys := int64(1)
	if len(unknowns([]*ir.Term{term, given})) == 2 {
		ys = 256
	}
	reference := newReference(given, term)
	for i := range 256 * ys {
		inputs := map[*ir.Term]ir.Value{x: ir.IntValue(x.Sort, i), y: ir.IntValue(y.Sort, i>>8)}
		admitted, want := reference.run(inputs)
		for which, s := range scripts {
			got, holds := s.run(inputs[x].Int(), inputs[y].Int())
			if term.Sort.IsInt() && which == 1 {
				got = int64(term.Sort.Wrap(uint64(got)))
			}
			if holds != admitted || admitted && got != want.Int() {
				require.Fail(t, fmt.Sprintf("encoding %d of %v given %v, at %d, %d: %d (assertions hold: %t), want %d",
					which, term, given, inputs[x].Int(), inputs[y].Int(), got, holds, want.Int()))
			}
		}
	}
}

// A reference computes two terms with ir.Compute, faster than an Evaluator would.
type reference struct {
	terms       []*ir.Term
	operands    [][]int
	values      []ir.Value
	given, term int
}

func newReference(given, term *ir.Term) *reference {
	r := &reference{terms: ir.Subterms(given, term)}
	index := map[*ir.Term]int{}
	for i, t := range r.terms {
		index[t] = i
		var operands []int
		for _, arg := range t.Args {
			operands = append(operands, index[arg])
		}
		r.operands = append(r.operands, operands)
	}
	r.values, r.given, r.term = make([]ir.Value, len(r.terms)), index[given], index[term]
	return r
}

func (r *reference) run(inputs map[*ir.Term]ir.Value) (admitted bool, value ir.Value) {
	args := make([]ir.Value, 0, 8)
	for i, t := range r.terms {
		args = args[:0]
		for _, operand := range r.operands[i] {
			args = append(args, r.values[operand])
		}
		if t.Op == ir.OpVar {
			r.values[i] = inputs[t]
		} else {
			r.values[i], _ = ir.Compute(t, args)
		}
	}
	return r.values[r.given].Bool(), r.values[r.term]
}

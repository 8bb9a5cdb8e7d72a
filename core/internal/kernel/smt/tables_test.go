package smt

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

func sumOf(position, share, count *ir.Term) *ir.Term { return total(ir.OpAdd, position, share, count) }

func TestFactsAboutEveryElement(t *testing.T) {
	k, n, i := variables(ir.I64, "k n i")
	a, b, _ := variables(ir.ArrayOf(ir.I64, ir.I64), "a b c")
	one, last := i64(1), ir.Minus(n, i64(1))
	forward, backward := ir.Select(a, k), ir.Select(a, ir.Minus(last, k))
	greatest := func(element *ir.Term, last *ir.Term) *ir.Term {
		return ir.Substitution([]*ir.Term{k}, []*ir.Term{Peak(k, element, last)}).Term(element)
	}
	negative := ir.Lt(forward, i64(0))
	theorems := map[string]theorem{
		"table": {
			ir.And(ir.Eq(b, Table(k, ir.Add(forward, k))), ir.Lt(i64(0), i)),
			ir.Ne(ir.Select(b, i), ir.Select(a, i)), ir.Lt(ir.Select(a, i), ir.Select(b, i)),
		},
		"maximum from either end": {
			ir.Lt(one, n), ir.Eq(greatest(forward, last), greatest(backward, last)), ir.Eq(greatest(forward, n), greatest(backward, last)),
		},
		"first match": {
			ir.And(within(i, n), ir.Lt(ir.Select(a, i), i64(0))), ir.Le(Peak(k, negative, n), i), ir.Lt(Peak(k, negative, n), i),
		},
		"sum from either end": {
			ir.Lt(one, n), ir.Eq(sumOf(k, forward, n), sumOf(k, backward, n)), ir.Eq(sumOf(k, forward, last), sumOf(k, backward, last)),
		},
		"sum from its first element": {
			ir.Lt(i64(0), n), ir.Eq(sumOf(k, forward, n), ir.Add(ir.Select(a, i64(0)), sumOf(k, ir.Select(a, ir.Add(k, one)), last))),
			ir.Eq(sumOf(k, forward, n), sumOf(k, ir.Select(a, ir.Add(k, one)), last)),
		},
	}
	prove(t, theorems)
}

// byDefinition evaluates a peak or a total by going through its positions.
func (g *generator) byDefinition(t *ir.Term, args []ir.Value) (ir.Value, error) {
	if !IsTabular(t) {
		return g.free(t, args)
	}
	at := func(position int64) ir.Value {
		e := ir.Evaluator{Free: g.byDefinition}
		for i, arg := range t.Args {
			e.Bind(arg, args[i])
		}
		value, _ := e.Eval(valueAt(t, i64(position)))
		return value
	}
	limit := args[len(args)-1].Int()
	if limit > 100 {
		return ir.Value{}, errors.New("too long")
	}
	if isTotal(t) {
		c := combiners[operatorOf(t)]
		result := ir.Int(t.Sort, c.unit)
		for position := range limit {
			result = c.build(result, ir.Const(t.Sort, at(position)))
		}
		return result.Value, nil
	}
	best, sort := int64(0), valueAt(t, t).Sort
	for position := range limit + 1 {
		if below(ir.Const(sort, at(best)), ir.Const(sort, at(position))) == ir.True {
			best = position
		}
	}
	return ir.IntValue(ir.I64, best), nil
}

// Whatever is asserted of peaks and totals must allow the values that they really have.
func TestRandomPeaksAndTotalsKeepTheirValues(t *testing.T) {
	k, asked := ir.Var("k", ir.I64), 0
	for seed := range uint64(*rounds) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 4)), sorts: []*ir.Sort{ir.I64}, memory: true, values: map[*ir.Term]ir.Value{}}
		array, n := g.term(bytes, 0), g.term(ir.I64, 0)
		op := pick(g, ir.OpAdd, ir.OpMul, ir.OpBitXor, ir.OpBitOr, ir.OpBitAnd)
		var terms []*ir.Term
		for range 3 {
			count := ir.Add(n, i64(pick[int64](g, 0, 0, 1, -1)))
			element := ir.Select(array, pick(g, k, ir.Add(k, i64(1)), ir.Minus(n, k), ir.Minus(ir.Minus(n, i64(1)), k)))
			terms = append(terms, total(op, k, element, count), Peak(k, pick(g, element, ir.Lt(element, g.term(ir.U8, 0))), count))
		}
		e := ir.Evaluator{Free: g.byDefinition}
		terms = append(terms, unknowns(terms)...)
		values, err := e.EvalAll(terms)
		if err != nil {
			continue
		}
		var facts []*ir.Term
		for i, term := range terms {
			facts = append(facts, ir.Eq(term, ir.Const(term.Sort, values[i])))
		}
		asked++
		require.NotEqual(t, Unsat, attemptAsWritten(t, linear, facts).Status, "seed %d: %v", seed, facts)
	}
	assert.Greater(t, asked, *rounds/2)
}

func TestLongMultiplication(t *testing.T) {
	x, y, _ := variables(ir.I32, "x y z")
	num := func(n int64) *ir.Term { return ir.Int(ir.I32, n) }
	odd := ir.Eq(ir.BitAnd(x, num(1)), num(1))
	halved := func(half *ir.Term) *ir.Term {
		return ir.Eq(ir.Mul(x, y), ir.Add(ir.Mul(half, y, num(2)), ir.Ite(odd, y, num(0))))
	}
	prove(t, map[string]theorem{"halving": {ir.True, halved(ir.Shr(x, num(1))), halved(ir.Div(x, num(2)))}})
}

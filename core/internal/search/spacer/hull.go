package spacer

import (
	"context"
	"math/big"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// modest bounds the numbers of the states that a hull is made to include, so that nothing wraps.
const modest = 1 << 10

// A hull is the affine equations that all the states included so far satisfy.
type hull struct {
	terms []*ir.Term
	rows  [][]*big.Int // coefficients of the terms, then a constant; each sums to zero
}

// newHull starts empty: every term is zero, and so is one.
func newHull(terms []*ir.Term) *hull {
	h := &hull{}
	for _, t := range terms {
		switch t.Sort {
		case ir.Bool:
			t = ir.Ite(t, ir.Int(ir.I8, 1), ir.Zero(ir.I8))
		case ir.Ref:
			t = ir.Ite(ir.Eq(t, ir.Nil), ir.Zero(ir.I8), ir.Int(ir.I8, 1))
		}
		h.terms = append(h.terms, t)
	}
	for i := range len(terms) + 1 {
		row := make([]*big.Int, len(terms)+1)
		for j := range row {
			row[j] = new(big.Int)
		}
		row[i].SetInt64(1)
		h.rows = append(h.rows, row)
	}
	return h
}

// include widens the hull until the solver finds no state outside it where condition holds.
func (h *hull) include(ctx context.Context, condition *ir.Term, state *ir.Rewriter) {
	watch := state.Terms(h.terms)
	facts := []*ir.Term{condition}
	for _, t := range ir.Subterms(append(watch, condition)...) {
		if t.Sort.IsInt() && (t.Op == ir.OpVar || t.Op == ir.OpOut) {
			facts = append(facts, ir.Lt(number(t), ir.Int(ir.Big, modest)), ir.Lt(ir.Int(ir.Big, -modest), number(t)))
		}
	}
	for range len(h.rows) {
		outside := ir.Not(state.Term(ir.And(h.equations()...)))
		answer := smt.Check(ctx, smt.Query{Facts: append(slices.Clip(facts), outside), Watch: watch})
		if answer.Status != smt.Sat {
			return
		}
		var point []*big.Int
		for i, value := range answer.Watched {
			point = append(point, watch[i].Sort.Number(value))
		}
		h.add(append(point, big.NewInt(1)))
	}
}

// add gives up one equation that point breaks, and mends the others with it.
func (h *hull) add(point []*big.Int) {
	var pivot []*big.Int
	var kept [][]*big.Int
	for _, row := range h.rows {
		switch excess := dot(row, point); {
		case excess.Sign() == 0:
			kept = append(kept, row)
		case pivot == nil:
			pivot = row
		default:
			kept = append(kept, eliminate(row, dot(pivot, point), pivot, excess))
		}
	}
	h.rows = kept
}

func dot(x, y []*big.Int) *big.Int {
	total := new(big.Int)
	for i := range x {
		total.Add(total, new(big.Int).Mul(x[i], y[i]))
	}
	return total
}

// eliminate is a*x - b*y in lowest terms.
func eliminate(x []*big.Int, a *big.Int, y []*big.Int, b *big.Int) []*big.Int {
	row, divisor := make([]*big.Int, len(x)), new(big.Int)
	for i := range row {
		row[i] = new(big.Int).Sub(new(big.Int).Mul(a, x[i]), new(big.Int).Mul(b, y[i]))
		divisor.GCD(nil, nil, divisor, row[i])
	}
	for _, n := range row {
		n.Quo(n, divisor)
	}
	return row
}

// equations gives the hull in machine arithmetic, each in the widest sort that it mentions.
func (h *hull) equations() []*ir.Term {
	var equations []*ir.Term
	for _, row := range h.rows {
		sort := ir.I8
		for i, t := range h.terms {
			if row[i].Sign() != 0 && t.Sort.Width >= sort.Width {
				sort = t.Sort
			}
		}
		total := ir.Const(sort, ir.NumberValue(sort, row[len(h.terms)]))
		for i, t := range h.terms {
			total = ir.Add(total, ir.Mul(ir.Conv(t, sort), ir.Const(sort, ir.NumberValue(sort, row[i]))))
		}
		equations = append(equations, ir.Eq(total, ir.Zero(sort)))
	}
	return equations
}

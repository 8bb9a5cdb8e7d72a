package law

import (
	"go/types"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
)

func (lw *lowering) transitive() error {
	f := lw.functions[0]
	if !isBinary(f) || !returnsBool(f) {
		return lw.unsuitable(f, "a function of the form func(T, T) bool")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	lw.triangle("", "If it holds of x and y, and of y and z, it must hold of x and z.", func(xy, yz, xz *ir.Term) *ir.Term {
		return ir.Implies(ir.And(xy, yz), xz)
	})
	return nil
}

// swapped adds a clause about the results on (x, y) and (y, x).
func (lw *lowering) swapped(name, demand string, fact func(xy, yx *ir.Term) *ir.Term) {
	op := lw.clause(name, demand).operation(lw.functions[0])
	x, y := op.operand("x"), op.operand("y")
	op.require(fact(op.on(x, y).result(), op.on(y, x).result()))
}

// triangle adds a clause about the results on (x, y), (y, z) and (x, z).
func (lw *lowering) triangle(name, demand string, fact func(xy, yz, xz *ir.Term) *ir.Term) {
	op := lw.clause(name, demand).operation(lw.functions[0])
	x, y, z := op.operand("x"), op.operand("y"), op.operand("z")
	op.require(fact(op.on(x, y).result(), op.on(y, z).result(), op.on(x, z).result()))
}

// The clauses of the sort contract.
const (
	antisymmetry = "antisymmetry"
	transitivity = "transitivity"
	ties         = "consistency of ties"
)

func (lw *lowering) comparator() error {
	f := lw.functions[0]
	isCmp := len(f.Signature.Results) == 1 && resultOf(f, 0).Kind == ir.ScalarType && resultOf(f, 0).Sort.IsInt() && resultOf(f, 0).Sort.Signed
	if !isBinary(f) || !isCmp && !returnsBool(f) {
		return lw.unsuitable(f, "a function of the form func(T, T) int or func(T, T) bool")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	if isCmp {
		lw.cmpContract()
	} else {
		lw.lessContract()
	}
	return nil
}

func (lw *lowering) cmpContract() {
	negative := func(x *ir.Term) *ir.Term { return ir.Lt(x, ir.Zero(x.Sort)) }
	positive := func(x *ir.Term) *ir.Term { return ir.Lt(ir.Zero(x.Sort), x) }
	lw.swapped(antisymmetry, "swapping the arguments must reverse the sign.", func(xy, yx *ir.Term) *ir.Term {
		return ir.And(ir.Eq(negative(xy), positive(yx)), ir.Eq(positive(xy), negative(yx)))
	})
	lw.triangle(transitivity, "if x sorts before y, and y before z, then x must sort before z.", func(xy, yz, xz *ir.Term) *ir.Term {
		return ir.Implies(ir.And(negative(xy), negative(yz)), negative(xz))
	})
	lw.triangle(ties, "if x and y tie, they must compare alike with any z.", func(xy, yz, xz *ir.Term) *ir.Term {
		return ir.Implies(ir.Eq(xy, ir.Zero(xy.Sort)), ir.And(ir.Eq(negative(xz), negative(yz)), ir.Eq(positive(xz), positive(yz))))
	})
}

// lessContract says that less is a strict weak order. Given the first two clauses, the third says that ties are transitive, in three calls rather than six.
func (lw *lowering) lessContract() {
	lw.swapped(antisymmetry, "two values must not each be less than the other, nor one less than itself.", func(xy, yx *ir.Term) *ir.Term {
		return ir.Not(ir.And(xy, yx))
	})
	lw.triangle(transitivity, "if x is less than y, and y less than z, then x must be less than z.", func(xy, yz, xz *ir.Term) *ir.Term {
		return ir.Implies(ir.And(xy, yz), xz)
	})
	lw.triangle(ties, "if x is less than z, then y cannot tie with both: it must be greater than x or less than z.", func(xy, yz, xz *ir.Term) *ir.Term {
		return ir.Implies(xz, ir.Or(xy, yz))
	})
}

func isOrdered(t *ir.Type) bool { return t.Kind == ir.ScalarType || t.Kind == ir.StringType }

// monotone varies the arguments that have an order, and keeps the rest the same.
func (lw *lowering) monotone() error {
	f := lw.functions[0]
	all := slices.Concat(f.Signature.Params, f.Signature.Results)
	if len(f.Signature.Results) != 1 || !isOrdered(resultOf(f, 0).Type) ||
		!slices.ContainsFunc(f.Signature.Params, func(p ir.Field) bool { return isOrdered(p.Type) }) {
		return lw.unsuitable(f, "a function from numbers, strings or bools to one of those")
	}
	var stringOrder *spec.Expression
	if i := slices.IndexFunc(all, func(p ir.Field) bool { return p.Type.Kind == ir.StringType }); i >= 0 {
		text := types.Typ[types.String]
		var err error
		stringOrder, err = lw.compile("order", "x <= y", []spec.Param{{Name: "x", Type: all[i].Type, Go: text}, {Name: "y", Type: all[i].Type, Go: text}})
		if err != nil {
			return err
		}
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	h := lw.clause("", "If no argument decreases, the result must not.")
	first, second := h.twoInputs(lw.params, func(i int) bool { return isOrdered(lw.params[i].Type) })
	for i, p := range lw.params {
		if !isOrdered(p.Type) {
			h.Assumptions = append(h.Assumptions, p.Name+" has no order, and is the same in both calls")
			continue
		}
		steps, ordered := h.atMost(stringOrder, ir.True, first[i], second[i])
		h.admission = append(append(h.admission, steps...), assume(ir.True, ordered))
	}
	low, high := h.call(f, first...), h.call(f, second...)
	h.schedule()
	steps, ordered := h.atMost(stringOrder, ir.And(h.admitted, h.allReturn()), low.results[0], high.results[0])
	h.later = append(h.later, steps...)
	claim := ir.And(h.allReturn(), ordered)
	h.finish(claim, ir.Not(claim))
	return nil
}

// atMost is x <= y, with false before true.
func (h *Harness) atMost(stringOrder *spec.Expression, guard *ir.Term, x, y Operand) ([]ir.Step, *ir.Term) {
	switch a, b := x.leaves[0], y.leaves[0]; {
	case x.Type.Kind == ir.StringType:
		step, holds := h.evaluate(stringOrder, guard, []Operand{x, y}, initialState)
		return []ir.Step{step}, holds
	case a.Sort == ir.Bool:
		return nil, ir.Implies(a, b)
	case a.Sort.IsFloat():
		return nil, ir.FLe(a, b)
	default:
		return nil, ir.Le(a, b)
	}
}

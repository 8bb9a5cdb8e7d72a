package smt

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
)

func TestSimplifyFindsContradictions(t *testing.T) {
	x, y, z := variables(ir.I64, "x y z")
	plus := func(t *ir.Term, n int64) *ir.Term { return ir.Add(t, i64(n)) }
	f := func(t *ir.Term) *ir.Term { return ir.Apply("f", ir.I64, t) }
	for name, c := range map[string]struct{ given, clash, nearMiss *ir.Term }{
		"chain":     {ir.And(ir.Eq(x, y), ir.Eq(y, z)), ir.Ne(f(x), f(z)), ir.Ne(f(x), z)},
		"cycle":     {ir.And(ir.Eq(x, f(y)), ir.Eq(y, f(x))), ir.Ne(x, f(y)), ir.Ne(x, y)},
		"linear":    {ir.Eq(ir.Add(x, y), plus(z, 1)), ir.Ne(ir.Mul(ir.Add(x, y), z), ir.Mul(plus(z, 1), z)), ir.Ne(ir.Add(x, y), z)},
		"one step":  {ir.And(ir.Lt(x, y), ir.Ne(f(y), f(plus(x, 1)))), ir.Le(y, plus(x, 1)), ir.Le(y, plus(x, 2))},
		"step back": {ir.And(ir.Lt(i64(0), y), ir.Ne(y, i64(1))), ir.Le(plus(y, -1), i64(0)), ir.Le(plus(y, -2), i64(0))},
		"no room":   {ir.And(ir.Le(x, y), ir.Ne(f(x), f(y))), ir.Le(y, x), ir.Le(y, plus(x, 1))},
	} {
		assert.True(t, simplify([]*ir.Term{c.given, c.clash}).contradictory(), name)
		assert.False(t, simplify([]*ir.Term{c.given, c.nearMiss}).contradictory(), name)
	}
}

package regions

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
)

func TestEachGeneratorProposesItsExample(t *testing.T) {
	num := func(v int64) *ir.Term { return ir.Int(ir.I64, v) }
	n, i, left := ir.Var("n", ir.I64), ir.Var("i", ir.I64), ir.Var("left", ir.I64)
	sum, total, found := ir.Var("sum", ir.I64), ir.Var("total", ir.I64), ir.Var("found", ir.Bool)
	region := ir.NewRegion(ir.Region{Name: "lengths", Sort: ir.ArrayOf(ir.Ref, ir.I64)})
	before, memory, s := ir.Var("before", region.Sort), ir.Var("memory", region.Sort), ir.Var("s", ir.Ref)
	l := &loops{
		tasks: []int{1, 2}, tests: []*ir.Term{ir.Lt(i, n)}, reads: []*ir.Term{ir.Select(memory, s)},
		params: []param{
			{variable: i, entry: num(0), step: num(2)},
			{variable: sum, entry: num(0)},
			{variable: found, entry: ir.False},
			{variable: memory, entry: before, region: region},
			{loop: 1, variable: left, entry: n, step: num(-4)},
			{loop: 1, variable: total, entry: num(0)},
			{loop: 1, variable: ir.Var("length", ir.I64), entry: ir.Select(before, s), steady: true},
		},
	}
	assert.Contains(t, claimsOf(unchanged(l)), ir.Not(found))
	assert.NotContains(t, claimsOf(unchanged(l)), ir.Eq(i, num(0)), "a counter moves")
	assert.Contains(t, claimsOf(equalStates(l)), ir.Eq(total, sum))
	assert.Equal(t, []*ir.Term{ir.Eq(ir.Rem(i, num(2)), num(0)), ir.Eq(left, ir.Minus(n, ir.Mul(i, num(2))))}, claimsOf(inductionVariables(l)))
	assert.Equal(t, []*ir.Term{ir.Eq(ir.Select(memory, s), ir.Select(before, s))}, claimsOf(cachedReads(l)))
	assert.Subset(t, claimsOf(ranges(l)), []*ir.Term{ir.Le(i, n), ir.Le(num(0), i), ir.Or(ir.Eq(i, num(0)), ir.Le(i, n))})
}

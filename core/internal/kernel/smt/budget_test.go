package smt

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

func TestABudgetEndsAfterTheSameQueriesEachTime(t *testing.T) {
	x, y, z := variables(ir.I64, "x y z")
	cycle := Query{Facts: []*ir.Term{ir.Lt(x, y), ir.Lt(y, z), ir.Lt(z, x)}}
	answered := func(work Work) int {
		ctx, cancel := WithBudget(t.Context(), work)
		defer cancel()
		for count := range 100 {
			if Check(ctx, cycle).Status != Unsat {
				require.Error(t, ctx.Err())
				return count
			}
		}
		return -1
	}
	assert.Equal(t, 1, answered(1), "a request that has begun is finished")
	first := answered(20_000)
	assert.Greater(t, first, 2)
	assert.Equal(t, first, answered(20_000))
}

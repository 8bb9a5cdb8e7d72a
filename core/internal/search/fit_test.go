package search

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

var x, y, z = ir.Var("x", ir.I32), ir.Var("y", ir.I32), ir.Var("z", ir.I32)

func state(values ...int64) *sample {
	var bound []ir.Value
	for _, v := range values {
		bound = append(bound, ir.IntValue(ir.I32, v))
	}
	return newSample(&run{}, nil, []*ir.Term{x, y, z}[:len(values)], bound)
}

func TestDependenciesFindAClosedForm(t *testing.T) {
	var rows [][]int64
	for i := range int64(12) {
		rows = append(rows, []int64{i, i * (i + 1) / 2})
	}
	linear, free := dependencies(rows, 2, nil)
	assert.Empty(t, linear)
	found, _ := dependencies(rows, 2, products(free, func(i int) bool { return i == 1 }))
	require.Len(t, found, 1)
	assert.Equal(t, equation{[]monomial{{}, {0}, {1}, {0, 0}}, []int64{0, 1, -2, 1}}, found[0])
}

func TestAClosedFormSurvivesWrapping(t *testing.T) {
	triangle := equation{[]monomial{{0}, {1}, {0, 0}}, []int64{1, -2, 1}}
	atoms := triangle.atoms([]*ir.Term{x, y}, false)
	require.Len(t, atoms, 1)
	const large = 100_000
	assert.True(t, state(large, large*(large+1)/2).holds(atoms[0]))
	assert.False(t, state(large, large*(large+1)/2+1<<31).holds(atoms[0]), "the top bit counts")
}

func TestAConjunctionKeepsWhatNoStateContradicts(t *testing.T) {
	c := newConjunction(ir.True, []*ir.Term{x, y, z}, signs([]*ir.Term{x}), nil)
	assert.Equal(t, []*ir.Term{ir.False}, c.facts(), "no state has been seen")

	c.weaken(state(3, 4, 4).value)
	c.weaken(state(5, 6, 6).value)
	assert.ElementsMatch(t, []*ir.Term{ir.Eq(y, ir.Add(x, ir.Int(ir.I32, 1))), ir.Eq(z, ir.Add(x, ir.Int(ir.I32, 1))), ir.Lt(ir.Zero(ir.I32), x)}, c.facts())

	c.weaken(state(0, 9, 9).value)
	assert.ElementsMatch(t, []*ir.Term{ir.Eq(y, z), ir.Le(ir.Zero(ir.I32), x)}, c.facts())
}

func TestClausesAreMinimal(t *testing.T) {
	isZero := func(t *ir.Term) *ir.Term { return ir.Eq(t, ir.Zero(ir.I32)) }
	var samples []*sample
	for i := range int64(8) {
		if i&3 != 3 {
			samples = append(samples, state(i&1, i&2, i&4))
		}
	}
	assert.Equal(t, "[x == 0 || y == 0]", fmt.Sprint(clauses(samples, []*ir.Term{isZero(x), isZero(y), isZero(z)}, nil)))
}

func TestStridesComeFromTheLoopsLengths(t *testing.T) {
	var fast, slow track
	for rounds := range 20 {
		fast.histories, slow.histories = append(fast.histories, make(history, rounds/4+1)), append(slow.histories, make(history, rounds+1))
	}
	strides, even := bestStrides(slow, fast)
	assert.Equal(t, []int{4, 1}, strides)
	assert.True(t, even)
}

package proof_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

func terms(ts ...*ir.Term) []*ir.Term { return ts }

func show(given *ir.Term, from []*ir.Term, goals ...*ir.Term) proof.Move {
	return proof.Move{Rule: proof.Show, Cut: proof.Cut{From: from, Given: given, Show: goals}}
}

// The moves of counting, by their places.
const (
	entering, showingNext, repeating, showingClaim = 1, 4, 5, 9
)

// counting compares a count down from n to 0 with one from n+1 to 1, which returns one less. Wrap makes of the second's recursive call its result.
func counting(wrap func(*ir.Term) *ir.Term) (*ir.Program, []proof.Move) {
	p, q := ir.Var("p", ir.I32), ir.Var("q", ir.I32)
	less := func(t *ir.Term) *ir.Term { return ir.Minus(t, num(2)) }
	zero := recursive("zero", terms(x), ir.Ne(x, num(0)), terms(less(x)), same, x)
	one := recursive("one", terms(x), ir.Ne(x, num(1)), terms(less(x)), wrap, ir.Minus(x, num(1)))
	program := comparing(ir.Call("zero", n), ir.Call("one", ir.Add(n, num(1))), zero, one)

	invariant, bothGoOn := ir.Eq(q, ir.Add(p, num(1))), ir.And(ir.Ne(p, num(0)), ir.Ne(q, num(1)))
	first := ir.Ite(ir.Ne(p, num(0)), result(ir.Call("zero", less(p))), p)
	second := ir.Ite(ir.Ne(q, num(1)), wrap(result(ir.Call("one", less(q)))), ir.Minus(q, num(1)))
	return program, []proof.Move{
		{Rule: proof.Unfold, Tasks: []int{0}},
		{Rule: proof.Enter, Tasks: []int{1, 2}, Variables: terms(p, q), Terms: terms(invariant)},
		{Rule: proof.Unfold, Tasks: []int{1}},
		{Rule: proof.Unfold, Tasks: []int{2}},
		show(bothGoOn, terms(invariant), ir.Eq(less(q), ir.Add(less(p), num(1)))),
		{Rule: proof.Repeat, Tasks: []int{3, 4}},
		{Rule: proof.Pass, Tasks: []int{3, 4}},
		{Rule: proof.Return, Tasks: []int{1}, Terms: terms(first)},
		{Rule: proof.Return, Tasks: []int{2}, Terms: terms(second)},
		show(ir.True, terms(invariant, ir.Not(bothGoOn)), ir.Eq(first, second)),
		{Rule: proof.Return, Tasks: []int{0}, Terms: terms(ir.True)},
	}
}

func TestAcceptsLoopsInLockstep(t *testing.T) {
	program, moves := counting(same)
	checked, err := check(t, program, proof.Certificate{Moves: moves})
	require.NoError(t, err)
	assert.False(t, checked.EndTogether(t.Context()), "the last calls were passed without showing that they are not made")
}

func TestARecursionThatDoesMoreAfterItsCallIsNoLoop(t *testing.T) {
	program, moves := counting(func(r *ir.Term) *ir.Term { return ir.Add(r, num(1)) })
	_, err := check(t, program, proof.Certificate{Moves: moves})
	assert.ErrorContains(t, err, "move 5: it does not fit")
}

func TestRejectsDamagedMoves(t *testing.T) {
	const unsupported, misfit = "does not follow", "does not fit"
	type moves = []proof.Move
	without := func(i int) func(moves) moves { return func(m moves) moves { return slices.Delete(m, i, i+1) } }
	with := func(i int, extra ...proof.Move) func(moves) moves {
		return func(m moves) moves { return slices.Insert(m, i, extra...) }
	}
	for name, c := range map[string]struct {
		damage func(moves) moves
		want   string
	}{
		"an invariant that does not hold at first": {func(m moves) moves { m[entering].Terms = terms(ir.False); return m }, unsupported},
		"an invariant that is not shown again":     {without(showingNext), unsupported},
		"the last round without Repeat":            {without(repeating), unsupported},
		"the claim is not shown":                   {without(showingClaim), unsupported},
		"main does not return":                     {without(showingClaim + 1), "do not reach"},
		"a parameter as a loop's variable":         {func(m moves) moves { m[entering].Variables[0] = n; return m }, "not new"},
		"one variable for two arguments":           {func(m moves) moves { m[entering].Variables[0] = m[entering].Variables[1]; return m }, "not new"},
		"a variable that was spoken of before":     {with(entering, show(ir.False, nil, ir.Lt(ir.Var("p", ir.I32), n))), "not new"},
		"a round that repeats itself":              {with(entering+1, proof.Move{Rule: proof.Repeat, Tasks: []int{1, 2}}), misfit},
		"next rounds of the wrong loops":           {func(m moves) moves { m[repeating].Tasks = []int{4, 3}; return m }, misfit},
		"Repeat without Enter":                     {with(entering, proof.Move{Rule: proof.Repeat, Tasks: []int{1, 2}}), misfit},
		"other arguments":                          {with(entering, proof.Move{Rule: proof.Restate, Tasks: []int{2}, Cond: ir.True, Terms: terms(n)}), unsupported},
		"another guard":                            {with(entering, proof.Move{Rule: proof.Restate, Tasks: []int{1}, Cond: ir.False, Terms: terms(n)}), unsupported},
		"other outputs":                            {func(m moves) moves { m[repeating+2].Terms = terms(num(0)); return m }, unsupported},
		"a return before the parts are done":       {without(repeating + 1), misfit},
		"a task that is not there":                 {with(entering, proof.Move{Rule: proof.Pass, Tasks: []int{9}}), misfit},
		"a fact that is not at hand":               {with(entering, show(ir.True, terms(ir.False), ir.False)), unsupported},
	} {
		t.Run(name, func(t *testing.T) {
			program, moves := counting(same)
			_, err := check(t, program, proof.Certificate{Moves: c.damage(moves)})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

// holds asks whether a goal follows from nothing, with some terms opaque.
func holds(t *testing.T, goal *ir.Term, opaque ...*ir.Term) bool {
	main := &ir.Proc{Name: "main", Results: terms(ir.True)}
	_, err := check(t, ir.NewProgram(main), proof.Certificate{Moves: []proof.Move{
		{Rule: proof.Show, Cut: proof.Cut{Given: ir.True, Show: terms(goal), Opaque: opaque, SameArrays: true}},
		{Rule: proof.Unfold, Tasks: []int{0}},
		{Rule: proof.Return, Tasks: []int{0}, Terms: terms(ir.True)},
	}})
	return err == nil
}

func TestOpaqueTermsOnlyForget(t *testing.T) {
	half := ir.Div(n, num(2))
	assert.True(t, holds(t, ir.Le(half, num(1<<30))))
	assert.False(t, holds(t, ir.Le(half, num(1<<30)), half))
	assert.False(t, holds(t, ir.Eq(half, ir.Var("1", ir.I32)), half), "a variable cannot pass for an opaque term")
	assert.False(t, holds(t, ir.Eq(half, ir.Var("2", ir.I32)), half))
}

func TestTreesOfChoicesAreComparedLeafByLeaf(t *testing.T) {
	for _, sort := range []*ir.Sort{ir.I32, ir.ArrayOf(ir.I32, ir.I32)} {
		a, b, c := ir.Var("a", sort), ir.Var("b", sort), ir.Var("c", sort)
		low, high := ir.Lt(n, num(0)), ir.Lt(num(9), n)
		tree := ir.Ite(low, a, ir.Ite(high, b, c))
		assert.True(t, holds(t, ir.Eq(tree, ir.Ite(high, b, ir.Ite(low, a, c))), x))
		assert.False(t, holds(t, ir.Eq(tree, ir.Ite(high, b, ir.Ite(low, c, a))), x))
		assert.False(t, holds(t, ir.Eq(tree, ir.Ite(high, b, ir.Ite(low, a, c))), high), "the conditions no longer exclude each other")
		assert.False(t, holds(t, ir.Ne(tree, ir.Ite(low, b, a)), x), "a weaker equation would make its negation stronger")
	}
}

package proof_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

var n, x, acc = ir.Var("n", ir.I32), ir.Var("x", ir.I32), ir.Var("acc", ir.I32)

func num(v int64) *ir.Term          { return ir.Int(ir.I32, v) }
func result(call *ir.Term) *ir.Term { return ir.Out(call, 0, ir.I32) }

func recursive(name string, params []*ir.Term, again *ir.Term, args []*ir.Term, step func(*ir.Term) *ir.Term, base *ir.Term) *ir.Proc {
	call := ir.Call(name, args...)
	return &ir.Proc{
		Name: name, Params: params, Steps: []ir.Step{{Guard: again, Term: call}},
		Results: []*ir.Term{ir.Ite(again, step(result(call)), base)},
	}
}

func same(t *ir.Term) *ir.Term { return t }

// comparing is the program whose claim is that two calls on n return the same.
func comparing(a, b *ir.Term, procs ...*ir.Proc) *ir.Program {
	main := &ir.Proc{
		Name: "main", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.True, Term: a}, {Guard: ir.True, Term: b}},
		Results: []*ir.Term{ir.Eq(result(a), result(b))},
	}
	return ir.NewProgram(append(procs, main)...)
}

func check(t *testing.T, program *ir.Program, certificate proof.Certificate) (*proof.Proof, error) {
	return proof.NewChecker(program, "main", []int{0, 1}).Check(t.Context(), certificate, smt.Normal)
}

// triangles is the paper's example, with the accumulator starting at start and both sides going on while again holds.
func triangles(start int64, again func(*ir.Term) *ir.Term, stride int64) (*ir.Program, []proof.Lemma) {
	down := func(t *ir.Term) *ir.Term { return ir.Minus(t, num(stride)) }
	tri0 := recursive("tri0", []*ir.Term{n}, again(n), []*ir.Term{down(n)}, func(r *ir.Term) *ir.Term { return ir.Add(n, r) }, num(0))
	tri1 := recursive("tri1", []*ir.Term{x, acc}, again(x), []*ir.Term{down(x), ir.Add(acc, x)}, same, acc)
	program := comparing(ir.Call("tri0", n), ir.Call("tri1", n, num(start)), tri0, tri1)

	theorem := proof.Theorem(program.Procs["main"])
	theorem.Unfold, theorem.Uses = []int{0}, []proof.Use{{Lemma: 1, Sites: []int{1, 2}}}
	calls := []*ir.Term{ir.Call("tri0", n), ir.Call("tri1", x, acc)}
	return program, []proof.Lemma{theorem, {
		Calls: calls, Pre: []*ir.Term{ir.Eq(n, x)}, Post: []*ir.Term{ir.Eq(ir.Add(result(calls[0]), acc), result(calls[1]))},
		Unfold: []int{0, 1}, Uses: []proof.Use{{Lemma: 1, Sites: []int{2, 3}}},
	}}
}

func positive(t *ir.Term) *ir.Term { return ir.Lt(num(0), t) }

func TestAcceptsThePapersProof(t *testing.T) {
	program, lemmas := triangles(0, positive, 1)
	checked, err := check(t, program, proof.Certificate{Lemmas: lemmas})
	require.NoError(t, err)
	assert.True(t, checked.AlwaysEnds(t.Context()))
}

func TestRejectsDamagedProofs(t *testing.T) {
	const unsupported, notSmaller = "does not follow", "not smaller"
	falsePost := func(l []proof.Lemma) { l[1].Post = []*ir.Term{ir.False} }
	for name, c := range map[string]struct {
		damage func([]proof.Lemma)
		want   string
	}{
		"weakened postcondition":    {func(l []proof.Lemma) { l[1].Post = nil }, unsupported},
		"weakened precondition":     {func(l []proof.Lemma) { l[1].Pre = nil }, unsupported},
		"unreachable precondition":  {func(l []proof.Lemma) { l[1].Pre = []*ir.Term{ir.False} }, unsupported},
		"false postcondition":       {falsePost, unsupported},
		"no hypothesis":             {func(l []proof.Lemma) { l[1].Uses = nil }, unsupported},
		"lemma assumes itself":      {func(l []proof.Lemma) { falsePost(l); l[1].Uses[0].Sites = []int{0, 1} }, notSmaller},
		"theorem assumes itself":    {func(l []proof.Lemma) { l[0].Uses = []proof.Use{{Lemma: 0, Sites: []int{0}}} }, notSmaller},
		"calls of other procedures": {func(l []proof.Lemma) { l[1].Uses[0].Sites = []int{3, 2} }, "not about the calls"},
		"missing site":              {func(l []proof.Lemma) { l[1].Uses[0].Sites = []int{2, 9} }, "not about the calls"},
		"missing lemma":             {func(l []proof.Lemma) { l[1].Uses[0].Lemma = 7 }, "no lemma"},
		"missing site to unfold":    {func(l []proof.Lemma) { l[1].Unfold = []int{5} }, "no site"},
		"cut from a false premise": {func(l []proof.Lemma) {
			falsePost(l)
			l[1].Cuts = []proof.Cut{{From: []*ir.Term{ir.False}, Given: ir.True, Show: l[1].Post}}
		}, unsupported},
		"cut that does not hold": {func(l []proof.Lemma) {
			falsePost(l)
			l[1].Cuts = []proof.Cut{{From: l[1].Pre, Given: ir.True, Show: l[1].Post}}
		}, unsupported},
		"cut under a condition": {func(l []proof.Lemma) {
			falsePost(l)
			l[1].Cuts = []proof.Cut{{Given: ir.False, Show: l[1].Post}}
		}, unsupported},
		"another claim":         {func(l []proof.Lemma) { l[0].Post = []*ir.Term{ir.True} }, "not the claim"},
		"claim under a premise": {func(l []proof.Lemma) { l[0].Pre = []*ir.Term{ir.False} }, "not the claim"},
		"shared variable":       {func(l []proof.Lemma) { l[1].Calls[1] = ir.Call("tri1", n, acc) }, "distinct variables"},
		"constant argument":     {func(l []proof.Lemma) { l[1].Calls[1] = ir.Call("tri1", x, num(0)) }, "distinct variables"},
	} {
		t.Run(name, func(t *testing.T) {
			program, lemmas := triangles(0, positive, 1)
			c.damage(lemmas)
			_, err := check(t, program, proof.Certificate{Lemmas: lemmas})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestRejectsAGoodProofOfAnotherProgram(t *testing.T) {
	program, lemmas := triangles(1, positive, 1)
	_, err := check(t, program, proof.Certificate{Lemmas: lemmas})
	assert.ErrorContains(t, err, "does not follow")
}

func TestSmallerIsTheMultisetOrder(t *testing.T) {
	program, lemmas := triangles(0, positive, 1)
	grid := proof.NewGrid(program, lemmas[1].Calls)
	grid.Unfold(0) // site 2
	grid.Unfold(1) // site 3
	for _, sites := range [][]int{{2, 3}, {0, 3}, {2, 1}, {0}, {2, 2, 3}, {0, 3, 3}} {
		assert.True(t, grid.Smaller(sites), "%v", sites)
	}
	for _, sites := range [][]int{{0, 1}, {1, 0}, {0, 0}, {0, 2}, {0, 1, 2}, {1, 3, 2}} {
		assert.False(t, grid.Smaller(sites), "%v", sites)
	}
}

func TestAnEndlessProcedureDefinesNothing(t *testing.T) {
	// absurd(n) = absurd(n) + 1 has no solution, so as an equation it would prove anything.
	absurd := recursive("absurd", []*ir.Term{n}, ir.True, []*ir.Term{n}, func(r *ir.Term) *ir.Term { return ir.Add(r, num(1)) }, num(0))
	program, lemmas := triangles(1, positive, 1)
	program.Add(absurd)
	main := program.Procs["main"]
	main.Steps = append(main.Steps, ir.Step{Guard: ir.Eq(n, num(-5)), Term: ir.Call("absurd", n)})
	lemmas[0].Define = []*ir.Term{ir.Call("absurd", n)}
	_, err := check(t, program, proof.Certificate{Lemmas: lemmas})
	assert.ErrorContains(t, err, "may not end")
}

func TestLoopsInLockstepEndTogether(t *testing.T) {
	program, lemmas := triangles(0, func(t *ir.Term) *ir.Term { return ir.Ne(t, num(0)) }, 2) // odd numbers never reach 0
	checked, err := check(t, program, proof.Certificate{Lemmas: lemmas})
	require.NoError(t, err)
	assert.False(t, checked.AlwaysEnds(t.Context()))
	assert.True(t, checked.EndTogether(t.Context()))
}

func TestASideThatMayHangDoesNotEndTogether(t *testing.T) {
	ends := recursive("ends", []*ir.Term{n}, positive(n), []*ir.Term{ir.Minus(n, num(1))}, same, num(0))
	hangs := recursive("hangs", []*ir.Term{x}, ir.Ne(x, num(0)), []*ir.Term{ir.Minus(x, num(2))}, same, num(0))
	program := comparing(ir.Call("ends", n), ir.Call("hangs", n), ends, hangs)
	theorem := proof.Theorem(program.Procs["main"])
	theorem.Unfold, theorem.Uses = []int{0}, []proof.Use{{Lemma: 1, Sites: []int{1}}, {Lemma: 2, Sites: []int{2}}}
	lemmas := []proof.Lemma{theorem}
	for i, call := range []*ir.Term{ir.Call("ends", n), ir.Call("hangs", x)} {
		lemmas = append(lemmas, proof.Lemma{
			Calls: []*ir.Term{call}, Post: []*ir.Term{ir.Eq(result(call), num(0))}, Unfold: []int{0}, Uses: []proof.Use{{Lemma: i + 1, Sites: []int{1}}},
		})
	}
	checked, err := check(t, program, proof.Certificate{Lemmas: lemmas})
	require.NoError(t, err, "where both end, they agree")
	assert.False(t, checked.AlwaysEnds(t.Context()))
	assert.False(t, checked.EndTogether(t.Context()))
}

func TestEnumerationCoversExactlyTheAdmittedInputs(t *testing.T) {
	claiming := func(claim *ir.Term, assumed ...*ir.Term) (*proof.Proof, []ir.Value) {
		main := &ir.Proc{
			Name: "main", Params: []*ir.Term{n}, Results: []*ir.Term{claim},
			Steps: []ir.Step{{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.And(assumed...)}},
		}
		checked, err := check(t, ir.NewProgram(main), proof.Certificate{Enumerate: true})
		var failing proof.FalseOn
		errors.As(err, &failing)
		return checked, failing
	}
	small := []*ir.Term{ir.Le(num(-3), n), ir.Lt(n, num(5))}

	checked, _ := claiming(ir.Ne(n, num(5)), small...)
	require.NotNil(t, checked)
	assert.Equal(t, 8, checked.Enumerated())
	for _, edge := range []int64{-3, 4} {
		checked, failing := claiming(ir.Ne(n, num(edge)), small...)
		assert.Nil(t, checked)
		assert.Equal(t, []ir.Value{ir.IntValue(ir.I32, edge)}, failing)
	}
	checked, _ = claiming(ir.True, small[0])
	assert.Nil(t, checked, "too many inputs")
}

package refute

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

var n = ir.Var("n", ir.I64)

func i64(k int64) *ir.Term { return ir.Int(ir.I64, k) }

// number is the input of a question about one integer.
type number int64

func (k number) Args() []ir.Value  { return []ir.Value{ir.IntValue(ir.I64, int64(k))} }
func (number) World() interp.World { return nil }

// numbers generates only digits, so that anything larger is the refuter's own find.
type numbers struct {
	machine *interp.Machine
	verdict question.Finding // on an input that makes the claim false
}

func (numbers) Generate(random *rand.Rand, _ int) question.Input { return number(random.IntN(10)) }
func (numbers) FromModel(model question.Model) question.Input    { return number(model[n].Int()) }

func (numbers) Mutate(random *rand.Rand, in question.Input, hints []int64) question.Input {
	if len(hints) == 0 {
		return in
	}
	return number(hints[random.IntN(len(hints))])
}

func (numbers) Shrink(in question.Input) (simpler []question.Input) {
	k := in.Args()[0].Int()
	for step := k; step != 0; step /= 2 {
		simpler = append(simpler, number(k-step))
	}
	return simpler
}

func (s numbers) Judge(ctx context.Context, in question.Input, fuel int64) question.Finding {
	results, err := s.machine.Run(ctx, "main", in.Args(), interp.Options{Fuel: fuel})
	if errors.Is(err, interp.ErrNeverEnds) || err == nil && !results[0].Bool() {
		return s.verdict
	}
	return question.Holds
}

// ask claims something of n, and of the sum 1 + ... + n if it is wanted, for n up to limit.
func ask(limit int64, verdict question.Finding, claim func(sum *ir.Term) *ir.Term) *Refuter {
	total := ir.Var("total", ir.I64)
	more, next := ir.Lt(i64(0), n), ir.Call("sum", ir.Minus(n, i64(1)), ir.Add(total, n))
	call := ir.Call("sum", n, i64(0))
	main := &ir.Proc{Name: "main", Params: []*ir.Term{n}, Results: []*ir.Term{claim(ir.Out(call, 0, ir.I64))}}
	main.Steps = []ir.Step{{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Le(n, i64(limit))}}
	if main.Results[0] != claim(i64(0)) {
		main.Steps = append(main.Steps, ir.Step{Guard: ir.True, Term: call})
	}
	program := ir.NewProgram(main, &ir.Proc{
		Name: "sum", Params: []*ir.Term{n, total}, Steps: []ir.Step{{Guard: more, Term: next}},
		Results: []*ir.Term{ir.Ite(more, ir.Out(next, 0, ir.I64), total)},
	})
	return New(question.Question{Program: program, Main: "main", Inputs: numbers{interp.New(program), verdict}})
}

func sample(t *testing.T, r *Refuter, rounds int) (found question.Input) {
	for round := range rounds {
		found = r.Sample(t.Context(), round)
	}
	return found
}

// scrambled is false of one number only, and no comparison gives that away.
func scrambled(bad int64) func(*ir.Term) *ir.Term {
	const odd = 0x2545f4914f6cdd1d
	return func(*ir.Term) *ir.Term { return ir.Ne(ir.Mul(n, i64(odd)), i64(bad*odd)) }
}

func TestComparisonsGuideMutation(t *testing.T) {
	r := ask(1<<50, question.Broken, func(*ir.Term) *ir.Term { return ir.Ne(n, i64(987654321)) })
	assert.Equal(t, number(987654321), sample(t, r, 2))
}

func TestLongRunIsFoundAndShrunk(t *testing.T) {
	r := ask(1<<50, question.Broken, func(sum *ir.Term) *ir.Term { return ir.Eq(ir.Shr(sum, i64(24)), i64(0)) })
	assert.Equal(t, number(5793), sample(t, r, 3))
}

func TestSweepStartsFromTheLimit(t *testing.T) {
	assert.Equal(t, number(119_900), sample(t, ask(120_000, question.Broken, scrambled(119_900)), 3))
	assert.Nil(t, sample(t, ask(119_000, question.Broken, scrambled(119_900)), 3))
}

func TestSolveInvertsAHash(t *testing.T) {
	assert.Equal(t, number(1<<40+17), ask(1<<50, question.Broken, scrambled(1<<40+17)).Solve(t.Context(), 1, smt.Normal))
}

func TestSolveSaysHowDeepItLooked(t *testing.T) {
	r := ask(1<<50, question.Broken, func(sum *ir.Term) *ir.Term { return ir.Ne(sum, i64(21)) })
	assert.Nil(t, r.Solve(t.Context(), 6, smt.Normal))
	assert.Equal(t, 5, r.Explored(), "the claim fails after six rounds")
	assert.Equal(t, number(6), r.Solve(t.Context(), 7, smt.Normal))
	assert.Equal(t, 5, r.Explored())
}

func TestAnUnrollingThatIsCutShortCoversNothing(t *testing.T) {
	r := ask(1<<50, question.Broken, func(sum *ir.Term) *ir.Term { return ir.Ne(sum, i64(21)) })
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Nil(t, r.Solve(ended, 8, smt.Normal))
	assert.Zero(t, r.Explored())
}

func TestAnUnrollingThatOutgrowsItsRoomCoversNothing(t *testing.T) {
	left, right := ir.Call("tree", ir.Minus(n, i64(1))), ir.Call("tree", ir.Minus(n, i64(2)))
	more, call := ir.Lt(i64(1), n), ir.Call("tree", i64(25))
	program := ir.NewProgram(
		&ir.Proc{Name: "main", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: ir.True, Term: call}}, Results: []*ir.Term{ir.Ne(ir.Out(call, 0, ir.I64), n)}},
		&ir.Proc{
			Name: "tree", Params: []*ir.Term{n}, Steps: []ir.Step{{Guard: more, Term: left}, {Guard: more, Term: right}},
			Results: []*ir.Term{ir.Ite(more, ir.Add(ir.Out(left, 0, ir.I64), ir.Out(right, 0, ir.I64)), n)},
		})
	r := New(question.Question{Program: program, Main: "main", Inputs: numbers{interp.New(program), question.Broken}})
	assert.Nil(t, r.Solve(t.Context(), 40, smt.Quick))
	assert.Zero(t, r.Explored())
}

func TestOnlyTheJudgeRefutes(t *testing.T) {
	small := func(*ir.Term) *ir.Term { return ir.Lt(n, i64(5)) }
	acquitted, suspected := ask(100, question.Holds, small), ask(100, question.Suspect, small)
	assert.Nil(t, sample(t, acquitted, 1))
	assert.Nil(t, acquitted.Suspect())
	assert.Equal(t, 10, acquitted.Tested())
	require.Nil(t, suspected.Try(t.Context(), question.Model{n: {Bits: 77}}))
	assert.Equal(t, number(5), suspected.Suspect())
}

func TestSolveDrivesAHashToItsExtreme(t *testing.T) {
	abs := func(x *ir.Term) *ir.Term { return ir.Ite(ir.Lt(x, i64(0)), ir.Neg(x), x) }
	spread := ir.Add(ir.Mul(n, i64(0x2545f4914f6cdd1d)), i64(12345))
	hash, size := ir.BitXor(spread, ir.Shr(ir.BitAnd(spread, i64(1<<62-1)), i64(17))), ir.Add(ir.Rem(abs(ir.Div(n, i64(4))), i64(1000)), i64(3))
	r := ask(1<<63-1, question.Broken, func(*ir.Term) *ir.Term { return ir.Eq(ir.Rem(abs(hash), size), abs(ir.Rem(hash, size))) })
	assert.NotNil(t, r.Solve(t.Context(), 1, smt.Quick))
}

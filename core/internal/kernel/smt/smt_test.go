package smt

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
)

func i64(n int64) *ir.Term { return ir.Int(ir.I64, n) }

func variables(sort *ir.Sort, names string) (a, b, c *ir.Term) {
	name := strings.Fields(names)
	return ir.Var(name[0], sort), ir.Var(name[1], sort), ir.Var(name[2], sort)
}

// A theorem has a near miss: a claim much like it that is false.
type theorem struct{ given, claim, nearMiss *ir.Term }

func prove(t *testing.T, theorems map[string]theorem) {
	for name, th := range theorems {
		t.Run(name, func(t *testing.T) {
			status := func(claim *ir.Term) Status {
				// Under a disjunction the hypotheses reach the solver, not just the simplifier.
				p, q, _ := variables(ir.Bool, "p q r")
				facts := []*ir.Term{ir.Or(p, q), ir.Implies(p, th.given), ir.Implies(q, th.given), ir.Not(claim)}
				return Check(t.Context(), Query{Facts: facts, Effort: Normal}).Status
			}
			assert.Equal(t, Unsat, status(th.claim))
			assert.Equal(t, Sat, status(th.nearMiss))
		})
	}
}

func TestArithmetic(t *testing.T) {
	x, y, z := variables(ir.I64, "x y z")
	u, v, _ := variables(ir.U32, "u v w")
	f, g, _ := variables(ir.F64, "f g h")
	big := func(t *ir.Term) *ir.Term { return ir.Conv(t, ir.Big) }
	scramble := func(t *ir.Term) *ir.Term { return ir.BitXor(t, ir.Shr(t, i64(13))) }
	reciprocal := func(by uint64) *ir.Term {
		return ir.Conv(ir.Shr(ir.Mul(ir.Conv(u, ir.U64), ir.Uint(ir.U64, by)), i64(35)), ir.U32)
	}
	tenth := ir.Div(u, ir.Int(ir.U32, 10))
	previous := ir.Minus(y, i64(1))
	prove(t, map[string]theorem{
		"wrapping":   {ir.Lt(x, y), ir.Lt(x, ir.Add(x, i64(1))), ir.Lt(x, ir.Add(x, i64(2)))},
		"congruence": {ir.Eq(z, ir.Mul(x, previous)), ir.Eq(ir.Add(z, x), ir.Mul(x, y)), ir.Eq(ir.Add(z, y), ir.Mul(x, y))},
		"lifted wrap": {
			ir.And(ir.Lt(i64(0), y), ir.Eq(big(z), ir.Mul(big(x), big(previous)))),
			ir.Eq(ir.Add(big(z), big(x)), ir.Mul(big(x), big(y))), ir.Eq(big(z), ir.Mul(big(x), big(y))),
		},
		"cases": {
			ir.Eq(z, ir.Add(x, y)),
			ir.Eq(ir.Mul(ir.Ite(ir.Var("p", ir.Bool), z, ir.Add(x, y)), z), ir.Mul(z, z)), ir.Eq(ir.Mul(z, x), ir.Mul(z, y)),
		},
		"division":   {ir.True, ir.Eq(x, ir.Add(ir.Mul(ir.Div(x, y), y), ir.Rem(x, y))), ir.Le(i64(0), ir.Rem(x, y))},
		"reciprocal": {ir.True, ir.Eq(tenth, reciprocal(0xcccccccd)), ir.Eq(tenth, reciprocal(0xcccccccc))},
		"bits":       {ir.Ne(u, v), ir.Ne(scramble(u), scramble(v)), ir.Ne(ir.BitOr(u, v), u)},
		"magnitude": {
			ir.FLt(f, ir.Float(ir.F64, 0)), ir.Eq(ir.FAbs(f), ir.FNeg(f)), ir.FLt(ir.FAbs(f), ir.FAbs(g)),
		},
		"truncation": {
			ir.FLe(ir.Float(ir.F64, 2.5), f), ir.Le(i64(2), ir.Conv(f, ir.I64)), ir.Le(i64(3), ir.Conv(f, ir.I64)),
		},
		"float sum": {ir.True, ir.Eq(ir.FAdd(f, ir.FNeg(ir.Float(ir.F64, 0))), f), ir.Eq(ir.FAdd(f, ir.Float(ir.F64, 0)), f)},
	})
}

func TestStructures(t *testing.T) {
	i, j, n := variables(ir.I64, "i j n")
	a, b, c := variables(bytes, "a b c")
	s, r, w := variables(text, "s r w")
	p, q, _ := variables(ir.Ref, "p q o")
	m, k, _ := variables(region, "m k l")
	small := func(t *ir.Term) *ir.Term { return within(t, i64(1<<40)) }
	lengths := ir.And(small(ir.Len(s)), small(ir.Len(r)), small(ir.Len(w)))
	out := func(arg *ir.Term) *ir.Term { return ir.Out(ir.Call("f |)", arg), 0, ir.I64) }
	appended := func(array, off, elem *ir.Term) *ir.Term {
		return ir.View(ir.Store(array, ir.Add(off, n), elem), off, ir.Add(n, i64(1)))
	}
	digit := ir.At(ir.Text("0123456789abcdef"), i)
	prove(t, map[string]theorem{
		"concatenation": {lengths, ir.Eq(ir.Concat(s, ir.Concat(r, w)), ir.Concat(ir.Concat(s, r), w)), ir.Eq(ir.Concat(s, r), ir.Concat(r, s))},
		"append": {
			ir.And(small(i), small(j), small(n), ir.Eq(ir.View(a, i, n), ir.View(b, j, n))),
			ir.Eq(appended(a, i, digit), appended(b, j, digit)), ir.Eq(appended(a, i, digit), appended(b, i, digit)),
		},
		"copy": {
			ir.And(small(i), small(j), small(n), ir.Eq(c, ir.Copy(a, i, b, j, n))),
			ir.Eq(ir.View(c, i, n), ir.View(b, j, n)), ir.Eq(ir.View(c, i, n), ir.View(a, i, n)),
		},
		"old part": {
			ir.And(ir.Eq(ir.OldPart(m), ir.OldPart(k)), ir.IsOld(p), ir.IsFresh(q)),
			ir.Eq(ir.Select(ir.Store(m, q, a), p), ir.Select(k, p)), ir.Eq(ir.Select(m, q), ir.Select(k, q)),
		},
		"equal arguments": {
			ir.And(ir.Eq(ir.Len(s), i64(1)), ir.Eq(ir.At(s, i64(0)), ir.Int(ir.U8, 'x'))),
			ir.Eq(out(s), out(ir.Text("x"))), ir.Eq(out(s), out(ir.Text("y"))),
		},
		"constructors": {
			ir.And(ir.Is(object, p), ir.Is(object, q), ir.Eq(ir.Get(object, 0, p), ir.Get(object, 0, q))),
			ir.And(ir.Eq(p, q), ir.Ne(p, ir.Nil)), ir.IsOld(p),
		},
		"no cycles": {ir.True, ir.Ne(p, ir.Make(field, p)), ir.Ne(p, ir.Make(field, q))},
		"table":     {within(i, i64(16)), ir.Le(ir.Int(ir.U8, '0'), digit), ir.Lt(digit, ir.Int(ir.U8, 'f'))},
	})
}

func TestModelRebuildsMemory(t *testing.T) {
	p, q, _ := variables(ir.Ref, "p q o")
	s, alias, _ := variables(text, "s alias w")
	m := ir.Var("m", region)
	call := ir.Out(ir.Call("outside", p), 0, ir.F32)
	query := Query{Model: true, Watch: []*ir.Term{ir.Len(alias), ir.Eq(p, q)}, Facts: []*ir.Term{
		ir.Eq(alias, ir.Concat(s, ir.Text("!"))), ir.Eq(ir.Sub(s, i64(1), i64(2)), ir.Text("ok")), ir.Eq(ir.Len(s), i64(3)),
		ir.Is(field, p), ir.IsFresh(q), ir.Ne(p, q), ir.FLt(call, ir.Float(ir.F32, -1)),
		ir.Lt(ir.Select(ir.Select(m, p), i64(4)), ir.Select(ir.Select(m, q), ir.Len(s))),
	}}
	answer := Check(t.Context(), query)
	require.Equal(t, Sat, answer.Status)
	assert.Equal(t, []ir.Value{{Bits: 4}, {}}, answer.Watched)
	assert.Equal(t, "ok!", answer.Model[alias].Text()[1:])
	_, holds := confirm(query, answer.Model)
	assert.True(t, holds)
}

func TestEffortDecidesHowExactASatIs(t *testing.T) {
	x, y, _ := variables(ir.I64, "x y z")
	facts := []*ir.Term{within(x, i64(50)), within(y, i64(50)), ir.Eq(ir.Mul(x, y), i64(53))}
	quick := Check(t.Context(), Query{Facts: facts})
	assert.Equal(t, Answer{Status: Sat, Approximate: true}, quick)
	assert.Equal(t, Unsat, Check(t.Context(), Query{Facts: facts, Effort: Normal}).Status)
}

func TestMissingSolver(t *testing.T) {
	require.NoError(t, Ready(t.Context()))
	t.Setenv("PEQUOD_Z3", "no-such-solver")
	assert.ErrorContains(t, Ready(t.Context()), "install")
	x, y, _ := variables(ir.I64, "x y z")
	answer := Check(t.Context(), Query{Facts: []*ir.Term{ir.Lt(x, y), ir.Lt(y, x)}})
	assert.Equal(t, Unknown, answer.Status)
	assert.Error(t, answer.Fault)
}

func TestMergeSeesThroughASmallEdit(t *testing.T) {
	x, y, _ := variables(ir.I64, "x y z")
	digest := func(h *ir.Term) *ir.Term {
		for range 6 {
			h = ir.Div(ir.Mul(h, ir.BitXor(h, y)), i64(7))
		}
		return h
	}
	afterMerging := func(edited *ir.Term) []*ir.Term {
		s := simplify([]*ir.Term{ir.Ne(digest(ir.Ite(ir.Lt(x, y), x, y)), digest(edited))})
		s.merge(t.Context())
		return s.facts
	}
	lesser := ir.Ite(ir.Lt(y, x), y, x)
	assert.Equal(t, []*ir.Term{ir.False}, afterMerging(lesser))
	// No simulation comes upon this difference.
	rare := ir.Eq(ir.Mul(x, i64(3)), i64(987654321))
	assert.NotContains(t, afterMerging(ir.Ite(rare, y, lesser)), ir.False)
}

func TestMultiplicationIsUndone(t *testing.T) {
	x, y, _ := variables(ir.U64, "x y z")
	hash := func(t *ir.Term, factor uint64) *ir.Term {
		h := ir.Mul(ir.BitXor(t, ir.Shr(t, i64(31))), ir.Uint(ir.U64, factor))
		return ir.BitXor(h, ir.Shr(h, i64(29)))
	}
	const odd = 0x8d3f61c95a27e4b3
	collide := func(factor uint64) Status {
		return Check(t.Context(), Query{Facts: []*ir.Term{ir.Ne(x, y), ir.Eq(hash(x, factor), hash(y, factor))}, Effort: Normal}).Status
	}
	assert.Equal(t, Unsat, collide(odd))
	assert.Equal(t, Sat, collide(odd<<48&(1<<64-1)))

	answer := Check(t.Context(), Query{Facts: []*ir.Term{ir.Lt(ir.Add(ir.Mul(x, ir.Uint(ir.U64, odd)), ir.Int(ir.U64, 9)), ir.Int(ir.U64, 1))}, Model: true})
	require.Equal(t, Sat, answer.Status)
	assert.Zero(t, answer.Model[x].Bits*odd+9)
}

func TestEveryCaseMustBeRefuted(t *testing.T) {
	x, y, _ := variables(ir.I64, "x y z")
	out, guard := ir.Out(ir.Call("f", x), 0, ir.I64), ir.Lt(x, y)
	square := func(t *ir.Term) *ir.Term { return ir.Mul(t, t) }
	refuted := func(then, otherwise *ir.Term) bool {
		return refutedByCases(t.Context(), []*ir.Term{
			ir.Implies(guard, ir.Eq(out, then)), ir.Or(guard, ir.Eq(out, otherwise)), ir.Ne(square(out), square(ir.Minus(x, y))),
		}, deepestSplit)
	}
	assert.True(t, refuted(ir.Minus(y, x), ir.Minus(x, y)))
	assert.False(t, refuted(ir.Minus(y, x), ir.Add(x, y)))
	assert.False(t, refuted(ir.Add(y, x), ir.Minus(x, y)))
}

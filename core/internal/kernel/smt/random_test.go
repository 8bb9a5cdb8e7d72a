package smt

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

var rounds = flag.Int("rounds", 80, "random formulas in each of the smt package's property tests")

var (
	text    = ir.SeqOf(ir.U8)
	bytes   = ir.ArrayOf(ir.I64, ir.U8)
	region  = ir.ArrayOf(ir.Ref, bytes)
	counts  = ir.ArrayOf(text, ir.I64)
	object  = ir.NewCtor("object", ir.Object, ir.I64)
	field   = ir.NewCtor("field", ir.Interior, ir.Ref)
	boxed   = ir.NewCtor("boxed", ir.Box, text)
	static  = ir.NewCtor("static", ir.Static)
	numeric = []*ir.Sort{ir.I8, ir.U16, ir.I32, ir.U32, ir.I64, ir.U64}
)

// A generator makes random terms, and values for their variables.
type generator struct {
	*rand.Rand
	sorts  []*ir.Sort // that comparisons and conversions draw on
	memory bool
	calls  bool // terms may have uninterpreted functions
	values map[*ir.Term]ir.Value
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) value(s *ir.Sort) ir.Value {
	switch {
	case s == ir.Bool:
		return ir.BoolValue(g.IntN(2) == 0)
	case s.IsFloat():
		return ir.FloatValue(s, pick(g, 0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 0.5, -2.5, 1<<31, -1<<63, 1<<64, 5e-324, 1e-45, g.NormFloat64()*300))
	case s.IsInt() && g.memory:
		return ir.IntValue(s, pick[int64](g, 0, 0, 1, 1, 2, 2, 3, 4, -1, math.MaxInt64))
	case s.IsInt():
		return ir.IntValue(s, pick(g, 0, 1, -1, 7, int64(s.MinBits()), int64(s.MaxBits()), 1<<g.IntN(64), int64(g.Uint64())>>g.IntN(64)))
	case s == text:
		return ir.TextValue(pick(g, "", "\x01", "\x01\x02", "\x02\x00\x01"))
	case s == ir.Ref:
		o := ir.RefValue(object, g.value(ir.I64))
		return pick(g, ir.Value{}, o, ir.RefValue(field, o), ir.RefValue(boxed, g.value(text)), ir.RefValue(static))
	}
	var array ir.Value
	for range g.IntN(4) {
		array = array.Store(g.value(s.Key), g.value(s.Elem))
	}
	return array
}

func (g *generator) term(s *ir.Sort, depth int) *ir.Term {
	if depth > 0 && g.IntN(8) > 0 {
		of := func(s *ir.Sort) *ir.Term { return g.term(s, depth-1) }
		if g.calls && s.IsScalar() && g.IntN(5) == 0 {
			arg := of(pick(g, g.sorts...))
			return ir.Out(ir.Call(fmt.Sprint(arg.Sort, s), arg), 0, s)
		}
		if g.IntN(7) == 0 {
			return ir.Ite(of(ir.Bool), of(s), of(s))
		}
		return pick(g, g.operators(s, of)...)()
	}
	if g.IntN(4) == 0 {
		return ir.Const(s, g.value(s))
	}
	v := ir.Var(fmt.Sprint(s, g.IntN(2)), s)
	if _, ok := g.values[v]; !ok {
		g.values[v] = g.value(s)
	}
	return v
}

type options = []func() *ir.Term

func (g *generator) operators(s *ir.Sort, of func(*ir.Sort) *ir.Term) options {
	var all options
	binary := func(operand *ir.Sort, ops ...func(x, y *ir.Term) *ir.Term) {
		for _, op := range ops {
			all = append(all, func() *ir.Term { return op(of(operand), of(operand)) })
		}
	}
	add := func(x, y *ir.Term) *ir.Term { return ir.Add(x, y) }
	some := pick(g, g.sorts...)
	switch {
	case s == ir.Bool && some.IsFloat():
		binary(some, ir.Eq, ir.FLt, ir.FLe, ir.FEq)
	case s == ir.Bool && some.IsInt():
		binary(some, ir.Eq, ir.Lt, ir.Lt, ir.AddOverflows, ir.SubOverflows, ir.MulOverflows)
	case s == ir.Bool:
		binary(some, ir.Eq, ir.Ne)
	case s.IsFloat():
		binary(s, ir.FAdd, ir.FSub, ir.FMul, ir.FDiv)
		all = append(all, func() *ir.Term { return pick(g, ir.FNeg, ir.FAbs, ir.FSqrt)(of(s)) },
			func() *ir.Term { return ir.FRound(of(s), ir.Rounding(g.IntN(5))) },
			func() *ir.Term { return ir.FFromBits(of(ir.IntOf(s.Width, false))) },
			func() *ir.Term { return ir.Conv(of(some), s) })
	case s.IsInt() && g.memory:
		binary(s, add)
	case s.IsInt() && some.IsFloat():
		all = append(all, func() *ir.Term { return ir.Conv(of(some), s) }, func() *ir.Term { return ir.Conv(ir.FBits(of(some)), s) })
	case s.IsInt():
		binary(s, add, ir.Minus, func(x, y *ir.Term) *ir.Term { return ir.Mul(x, y) }, ir.Div, ir.Rem, ir.BitAnd, ir.BitOr, ir.BitXor)
		all = append(all, func() *ir.Term { return pick(g, ir.Shl, ir.Shr)(of(s), of(some)) },
			func() *ir.Term { return ir.Conv(of(some), s) }, func() *ir.Term { return ir.Conv(of(some), s) })
	}
	if g.memory {
		all = append(all, g.memoryOperators(s, of)...)
	}
	return all
}

func (g *generator) memoryOperators(s *ir.Sort, of func(*ir.Sort) *ir.Term) options {
	n := func() *ir.Term { return of(ir.I64) }
	store := func() *ir.Term { return ir.Store(of(s), of(s.Key), of(s.Elem)) }
	return map[*ir.Sort]options{
		ir.Bool: {
			func() *ir.Term { return ir.Is(pick(g, object, field, boxed), of(ir.Ref)) },
			func() *ir.Term { return pick(g, ir.IsFresh, ir.IsOld)(of(ir.Ref)) },
		},
		ir.U8: {func() *ir.Term { return ir.Select(of(bytes), n()) }, func() *ir.Term { return ir.At(of(text), n()) }},
		ir.I64: {
			func() *ir.Term { return ir.Len(of(text)) }, func() *ir.Term { return ir.Get(object, 0, of(ir.Ref)) },
			func() *ir.Term { return ir.Select(of(counts), of(text)) },
		},
		ir.Ref: {
			func() *ir.Term { return ir.Make(object, n()) }, func() *ir.Term { return ir.Make(field, of(ir.Ref)) },
			func() *ir.Term { return ir.Make(boxed, of(text)) }, func() *ir.Term { return ir.Get(field, 0, of(ir.Ref)) },
		},
		text: {
			func() *ir.Term { return ir.Sub(of(text), n(), n()) }, func() *ir.Term { return ir.View(of(bytes), n(), n()) },
			func() *ir.Term { return ir.Concat(of(text), of(text)) }, func() *ir.Term { return ir.Get(boxed, 0, of(ir.Ref)) },
		},
		bytes: {
			store, func() *ir.Term { return ir.Copy(of(bytes), n(), of(bytes), n(), n()) },
			func() *ir.Term { return ir.Elems(of(text)) }, func() *ir.Term { return ir.Select(of(region), of(ir.Ref)) },
		},
		region: {store, func() *ir.Term { return ir.OldPart(of(region)) }},
		counts: {store},
	}[s]
}

func (g *generator) free(t *ir.Term, args []ir.Value) (ir.Value, error) {
	if t.Op == ir.OpVar {
		return g.values[t], nil
	}
	callee := generator{Rand: rand.New(rand.NewPCG(ir.SeqValue(args).Hash(), 0)), memory: g.memory}
	return callee.value(t.Sort), nil
}

func generators() map[string]*generator {
	return map[string]*generator{
		"integers": {sorts: numeric},
		"floats":   {sorts: []*ir.Sort{ir.F32, ir.F64, ir.I32, ir.U64}},
		"memory":   {sorts: []*ir.Sort{ir.Bool, ir.U8, ir.I64, ir.Ref, text, bytes, region, counts}, memory: true},
	}
}

// claim returns facts that fix every variable, and a true claim about a random term.
func (g *generator) claim(depth int) (pins []*ir.Term, claim *ir.Term) {
	for {
		s := pick(g, g.sorts...)
		term := g.term(s, depth)
		e := ir.Evaluator{Free: g.free}
		_, err := e.EvalAll(unknowns([]*ir.Term{term}))
		value, failure := e.Eval(term)
		if err != nil || failure != nil || term.Closed() {
			continue
		}
		for _, v := range unknowns([]*ir.Term{term}) {
			fixed, _ := e.Eval(v)
			pins = append(pins, ir.Eq(v, ir.Const(v.Sort, fixed)))
		}
		return pins, ir.Eq(term, ir.Const(s, value))
	}
}

// No method may refute what is true. Simplifying is bypassed, as it would
// substitute the values and leave the encoders nothing to do.
func TestRandomTermsAgainstTheEvaluator(t *testing.T) {
	for name, g := range generators() {
		t.Run(name, func(t *testing.T) {
			proved := 0
			for seed := range uint64(*rounds) {
				g.Rand, g.values = rand.New(rand.NewPCG(seed, 1)), map[*ir.Term]ir.Value{}
				pins, claim := g.claim(1 + int(seed%3))
				for _, m := range []*method{pick(g, linear, newLinear, nonlinear), pick(g, cheapVectors, exactVectors)} {
					answer := attemptAsWritten(t, m, append(pins, claim))
					if !errors.Is(answer.Fault, z3.ErrTooSlow) { // which depends on the machine
						require.NoError(t, answer.Fault, "seed %d, method %s", seed, m.name)
					}
					require.NotEqual(t, Unsat, answer.Status, "seed %d, method %s: %v given %v", seed, m.name, claim, pins)
				}
				if attemptAsWritten(t, exactVectors, append(pins, ir.Not(claim))).Status == Unsat {
					proved++
				}
			}
			assert.Greater(t, proved, *rounds*9/10)
		})
	}
}

// Z3 substitutes a variable that an equation fixes, and folds the rest. Fixed by two
// comparisons, the value goes through its circuits, and through the encoders' intervals.
func TestRandomTermsWithHiddenValues(t *testing.T) {
	for _, name := range []string{"integers", "floats"} {
		g := generators()[name]
		for seed := range uint64(*rounds / 2) {
			g.Rand, g.values = rand.New(rand.NewPCG(seed, 3)), map[*ir.Term]ir.Value{}
			_, claim := g.claim(1 + int(seed%2))
			facts := []*ir.Term{claim}
			for _, v := range unknowns(facts) {
				x, value := v, ir.Const(v.Sort, g.values[v])
				if v.Sort.IsFloat() {
					x, value = ir.FBits(x), ir.FBits(value)
				}
				if x.Sort.IsInt() {
					facts = append(facts, ir.Le(x, value), ir.Le(value, x))
				}
			}
			for _, m := range []*method{linear, exactVectors} {
				require.NotEqual(t, Unsat, attemptAsWritten(t, m, facts).Status, "%s, seed %d, method %s: %v", name, seed, m.name, facts)
			}
		}
	}
}

func attemptAsWritten(t *testing.T, m *method, facts []*ir.Term) Answer {
	answer, _ := newPortfolio(Query{Facts: facts}, &simplified{facts: conjuncts(facts)}).attempt(t.Context(), m, stepLimits[Quick])
	return answer
}

// With only some variables fixed there is still a solution, and an exact model of numbers must be one.
func TestRandomModels(t *testing.T) {
	for name, g := range generators() {
		for seed := range uint64(*rounds) {
			g.Rand, g.values, g.calls = rand.New(rand.NewPCG(seed, 2)), map[*ir.Term]ir.Value{}, true
			pins, first := g.claim(2)
			_, second := g.claim(2)
			_, third := g.claim(1)
			q := Query{Facts: append(pins[1:], first, second, third), Model: true, Exact: seed%2 == 0}
			answer := Check(t.Context(), q)
			require.NotEqual(t, Unsat, answer.Status, "%s, seed %d: %v", name, seed, q.Facts)
			if answer.Status == Sat && !answer.Approximate && !g.memory {
				_, ok := confirm(q, answer.Model)
				require.True(t, ok, "%s, seed %d: %v in %v", name, seed, q.Facts, answer.Model)
			}
		}
	}
}

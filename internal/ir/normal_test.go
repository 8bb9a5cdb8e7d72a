package ir

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// raw builds a term as written, with no rewriting, to compare the constructors against.
func raw(op Op, sort *Sort, args ...*Term) *Term { return &Term{Op: op, Sort: sort, Args: args} }

// normalised builds the same term again through the constructors.
func normalised(t *Term) *Term {
	args := make([]*Term, len(t.Args))
	for i, arg := range t.Args {
		args[i] = normalised(arg)
	}
	return Rebuild(t, args)
}

var (
	testBox    = NewCtor("box", Box, I8)
	testObject = NewCtor("object", Object, I64)
	testField  = NewCtor("field", Interior, Ref)
	testStatic = NewCtor("static", Static)
	bytesArray = ArrayOf(I64, U8)
	testMemory = ArrayOf(Ref, U8)
	testSorts  = []*Sort{Bool, I8, U8, I16, I64, U64, F32, Ref, bytesArray, SeqOf(U8), testMemory}
)

type generator struct{ *rapid.T }

func (g generator) pick(n int) int { return rapid.IntRange(0, n-1).Draw(g.T, "choice") }

func (g generator) value(sort *Sort) Value {
	switch sort.Kind {
	case BoolSort:
		return BoolValue(g.pick(2) == 0)
	case IntSort:
		return IntValue(sort, []int64{0, 1, 2, 3, -1, -2, 7, 8, 100, int64(sort.MinBits()), int64(sort.MaxBits())}[g.pick(11)])
	case FloatSort:
		return FloatValue(sort, []float64{0, math.Copysign(0, -1), 1, 2, 0.5, 3, 1e-45, 3e38, math.NaN(), math.Inf(1)}[g.pick(10)])
	case RefSort:
		object := RefValue(testObject, IntValue(I64, int64(g.pick(3)-1)))
		return []Value{{}, object, RefValue(testField, object), RefValue(testBox, g.value(I8)), RefValue(testStatic)}[g.pick(5)]
	case SeqSort:
		return TextValue("ab\x00c"[:g.pick(5)])
	}
	var array Value
	for range g.pick(4) {
		array = array.Store(g.value(sort.Key), g.value(sort.Elem))
	}
	return array
}

func (g generator) term(sort *Sort, depth int) *Term {
	if depth == 0 || g.pick(6) == 0 {
		if g.pick(3) == 0 {
			return Const(sort, g.value(sort))
		}
		return Var([]string{"x", "y"}[g.pick(2)], sort)
	}
	of := func(s *Sort) *Term { return g.term(s, depth-1) }
	integer, some := testSorts[1+g.pick(5)], testSorts[g.pick(len(testSorts))]
	choices := []func() *Term{func() *Term { return raw(OpIte, sort, of(Bool), of(sort), of(sort)) }}
	add := func(operands []*Sort, ops ...Op) {
		for _, op := range ops {
			choices = append(choices, func() *Term {
				t := raw(op, sort)
				for _, operand := range operands {
					t.Args = append(t.Args, of(operand))
				}
				return t
			})
		}
	}
	withCtor := func(op Op, ctor *Ctor, operand *Sort) {
		choices = append(choices, func() *Term { return &Term{Op: op, Sort: sort, Ctor: ctor, Args: []*Term{of(operand)}} })
	}
	if sort.IsInt() {
		add([]*Sort{sort, sort}, OpAdd, OpAdd, OpMul, OpMul, OpDiv, OpRem, OpBitAnd, OpBitOr, OpBitXor)
		add([]*Sort{sort, integer}, OpShl, OpShr)
		add([]*Sort{integer}, OpConv, OpConv, OpConv)
	}
	switch sort {
	case Bool:
		add([]*Sort{Bool}, OpNot, OpNot)
		add([]*Sort{Bool, Bool, Bool}, OpAnd, OpOr)
		add([]*Sort{some, some}, OpEq, OpEq)
		add([]*Sort{integer, integer}, OpLt, OpEq, OpAddOverflows, OpSubOverflows, OpMulOverflows)
		withCtor(OpIs, testBox, Ref)
	case I8:
		add([]*Sort{Ref}, OpOrigin, OpOrigin)
		withCtor(OpGet, testBox, Ref)
	case U8:
		add([]*Sort{bytesArray, I64}, OpSelect, OpSelect, OpSelect)
		add([]*Sort{testMemory, Ref}, OpSelect, OpSelect)
		add([]*Sort{SeqOf(U8), I64}, OpAt, OpAt, OpAt)
	case I64:
		add([]*Sort{SeqOf(U8)}, OpLen, OpLen, OpLen)
	case F32:
		add([]*Sort{F32, F32}, OpFAdd, OpFSub, OpFMul, OpFDiv, OpFDiv)
	case Ref:
		withCtor(OpMake, testBox, I8)
		withCtor(OpMake, testObject, I64)
		withCtor(OpMake, testField, Ref)
	case bytesArray:
		add([]*Sort{sort, I64, U8}, OpStore)
		add([]*Sort{sort, I64, sort, I64, I64}, OpCopy)
		add([]*Sort{SeqOf(U8)}, OpElems)
	case testMemory:
		add([]*Sort{sort, Ref, U8}, OpStore)
		add([]*Sort{sort}, OpOldPart)
	case SeqOf(U8):
		add([]*Sort{sort, sort}, OpConcat)
		add([]*Sort{sort, I64, I64}, OpSub)
		add([]*Sort{bytesArray, I64, I64}, OpView)
	}
	return choices[g.pick(len(choices))]()
}

func TestRewritesKeepValues(t *testing.T) {
	check := rapid.Custom(func(rt *rapid.T) bool {
		g := generator{rt}
		written := g.term(testSorts[g.pick(len(testSorts))], 4)
		built := normalised(written)
		for range 4 {
			var e Evaluator
			e.Free = func(variable *Term, _ []Value) (Value, error) { return g.value(variable.Sort), nil }
			want, err := e.Eval(written)
			got, errBuilt := e.Eval(built)
			if err == nil && errBuilt == nil {
				require.True(t, want.Equal(got), "%v became %v", written, built)
			}
		}
		return true
	})
	for seed := range 12000 {
		check.Example(seed)
	}
}

func TestIntegerRulesHoldForAllBytes(t *testing.T) {
	for _, sort := range []*Sort{I8, U8} {
		x := Var("x", sort)
		for _, op := range []Op{OpAdd, OpMul, OpDiv, OpRem, OpBitAnd, OpBitOr, OpBitXor, OpShl, OpShr, OpLt, OpEq} {
			result := sort
			if op == OpLt || op == OpEq {
				result = Bool
			}
			for c := range int64(256) {
				k := Int(sort, c)
				forms := []*Term{raw(op, result, x, k), raw(op, result, k, x)}
				if result == sort {
					forms = append(forms, raw(op, sort, forms[0], Int(sort, 3)), raw(OpConv, I16, forms[0]))
				}
				for _, written := range forms {
					requireSameOnAllBytes(t, x, written)
				}
			}
		}
	}
}

func requireSameOnAllBytes(t *testing.T, x, written *Term) {
	built := normalised(written)
	var eval func(*Term, Value) Value
	eval = func(term *Term, input Value) Value {
		if term == x {
			return input
		}
		var args [3]Value
		for i, arg := range term.Args {
			args[i] = eval(arg, input)
		}
		v, _ := Compute(term, args[:len(term.Args)])
		return v
	}
	for n := range int64(256) {
		if input := IntValue(x.Sort, n); eval(written, input) != eval(built, input) {
			require.Failf(t, "a rewrite changed a value", "%v became %v, which differs at %d", written, built, n)
		}
	}
}

func TestComputeIsGoArithmetic(t *testing.T) {
	compute := func(op Op, sort *Sort, x, y int) int64 {
		v, err := Compute(raw(op, sort, Zero(sort), Zero(sort)), []Value{IntValue(sort, int64(x)), IntValue(sort, int64(y))})
		require.NoError(t, err)
		return v.Int()
	}
	for x := -128; x < 128; x += 3 {
		for y := -128; y < 128; y++ {
			a, b, u, w := int8(x), int8(y), uint8(x), uint8(y)
			got := []int64{compute(OpMul, I8, x, y), compute(OpShr, I8, x, y), compute(OpShr, U8, x, y), compute(OpShl, I8, x, y), compute(OpMulOverflows, I8, x, y)}
			want := []int64{int64(a * b), int64(a >> w), int64(u >> w), int64(a << w), BoolValue(x*y != int(a*b)).Int()}
			if y != 0 {
				got = append(got, compute(OpDiv, I8, x, y), compute(OpRem, I8, x, y), compute(OpDiv, U8, x, y))
				want = append(want, int64(a/b), int64(a%b), int64(u/w))
			}
			require.Equal(t, want, got, "x = %d, y = %d", x, y)
		}
	}
}

func TestEqualPolynomialsAreOneTerm(t *testing.T) {
	x, y, one := Var("x", I32), Var("y", I32), Int(I32, 1)
	assert.Same(t, Mul(Add(x, y), Minus(x, y)), Minus(Mul(x, x), Mul(y, y)))
	assert.Same(t, Mul(x, Int(I32, 31)), Minus(Shl(x, Int(U8, 5)), x))
	assert.NotSame(t, Conv(Add(x, one), I64), Add(Conv(x, I64), Int(I64, 1)), "widening does not commute with wrapping")
	assert.NotSame(t, x, Div(Mul(x, Int(I32, 2)), Int(I32, 2)))
}

func TestTermsStayUniqueAcrossCollections(t *testing.T) {
	kept := Add(Var("kept", I32), Int(I32, 1))
	for i := range int64(100_000) {
		Int(I64, i)
	}
	runtime.GC()
	assert.Same(t, kept, Add(Int(I32, 1), Var("kept", I32)))
}

func TestArraysCompareByContent(t *testing.T) {
	var up, down Value
	for i := range int64(300) {
		up, down = up.Store(IntValue(I64, i), IntValue(I64, i%7)), down.Store(IntValue(I64, 299-i), IntValue(I64, (299-i)%7))
	}
	assert.True(t, up.Equal(down))
	assert.False(t, up.Equal(down.Store(IntValue(I64, 8), IntValue(I64, 2))))
	for key := range up.Entries() {
		down = down.Store(key, Value{})
	}
	assert.True(t, down.IsZero())
}

func TestTermsPrintLikeGo(t *testing.T) {
	x, y := Var("x", I32), Var("y", I32)
	assert.Equal(t, "y <= x - 1", Le(y, Minus(x, Int(I32, 1))).String())
	assert.Equal(t, "int64(x / (y + 2))", Conv(Div(x, Add(y, Int(I32, 2))), I64).String())
}

func TestAMinimumHasOneForm(t *testing.T) {
	x, y := Var("x", I8), Var("y", I8)
	assert.Same(t, Ite(Lt(x, y), x, y), Ite(Lt(y, x), y, x))
	assert.Same(t, Ite(Lt(x, y), y, x), Ite(Le(y, x), x, y))
	assert.Same(t, Ite(Lt(x, y), y, x), Ite(Lt(y, x), x, y))
	assert.NotSame(t, Ite(Lt(x, y), x, y), Ite(Lt(y, x), x, y))
}

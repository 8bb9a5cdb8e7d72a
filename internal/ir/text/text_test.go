package text_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/text"
)

// everyOperator uses each operator and each form of literal.
func everyOperator() *ir.Proc {
	i, f, p, state := ir.Var("i", ir.I64), ir.Var("i", ir.F64), ir.Var("nil", ir.Ref), ir.Var("the (state)", ir.State)
	j, s, g := ir.Var("j#2", ir.I64), ir.Var("é", ir.SeqOf(ir.U8)), ir.FNeg(f)
	ctor := ir.NewCtor("same name", ir.Object, ir.I64, ir.Ref)
	memory := ir.Read(ir.NewRegion(ir.Region{Name: "same name", Sort: ir.ArrayOf(ir.Ref, ir.I64), Family: "int", Wild: true}), state)
	counter := ir.NewRegion(ir.Region{Name: "same name", Sort: ir.I64, Counter: true})
	call, less := ir.Call("outside \"call\"\n", i), ir.Lt(i, j)
	units := func(units ...uint64) *ir.Term {
		var values []ir.Value
		for _, unit := range units {
			values = append(values, ir.Value{Bits: unit})
		}
		return ir.Const(ir.SeqOf(ir.U16), ir.SeqValue(values))
	}
	return &ir.Proc{
		Name: "every", Pos: ir.Pos{File: "a b.go", Line: 3}, Params: []*ir.Term{i, j, f, p, s, state},
		Steps: []ir.Step{
			{Guard: less, Term: call, Pos: ir.Pos{File: "a b.go", Line: 4}},
			{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Or(ir.Not(less), ir.Is(ctor, p))},
			{Kind: ir.OverflowStep, Guard: ir.False, Term: ir.And(ir.AddOverflows(i, j), ir.SubOverflows(i, j), ir.MulOverflows(i, j)), Note: "i + j"},
		},
		Results: []*ir.Term{
			ir.Ite(less, ir.Out(call, 0, ir.I64), ir.Add(ir.Mul(i, j), ir.Div(i, j), ir.Rem(i, j))),
			ir.Conv(ir.BitAnd(ir.BitOr(i, j), ir.BitXor(ir.Shl(i, j), ir.Shr(i, j))), ir.Big),
			ir.FLt(ir.FAdd(f, g), ir.FSub(f, g)), ir.FLe(ir.FMul(f, g), ir.FDiv(f, g)), ir.FEq(ir.FAbs(f), ir.FSqrt(ir.FRound(f, ir.Upward))),
			ir.FBits(f), ir.FFromBits(ir.Conv(i, ir.U32)), ir.Eq(ir.Make(ctor, ir.Get(ctor, 0, p), ir.Nil), p), ir.Origin(p),
			ir.Make(ir.NewCtor("same name", ir.Box)), ir.Make(ir.NewCtor("", ir.Box)), ir.Make(ir.NewCtor("", ir.Static)),
			ir.OldPart(ir.Store(memory, p, i)), ir.Select(memory, p), ir.Write(counter, state, ir.Len(s)), ir.Apply("f", ir.U8, ir.At(s, i)),
			ir.Concat(ir.Sub(s, i, j), ir.View(ir.Copy(ir.Elems(s), i, ir.Elems(s), j, i), i, j)),
			ir.Int(ir.I64, math.MinInt64), ir.Uint(ir.U64, math.MaxUint64), ir.Int(ir.Big, -1), ir.Float(ir.F32, 0.1),
			ir.Float(ir.F64, math.NaN()), ir.Float(ir.F64, math.Inf(-1)), ir.Float(ir.F64, math.Copysign(0, -1)),
			ir.Text("\xff\r\n#"), units('a', 0xe9), units(0xd800), ir.Elems(ir.Text(strings.Repeat("ab", 40))), ir.Zero(ir.SeqOf(ir.Ref)),
		},
	}
}

func everything() *ir.Program {
	integer := &ir.Type{ID: "int", Name: "int", Sort: ir.I64}
	signature := &ir.Signature{Name: "T.m", JVM: true, Receiver: true, Params: []ir.Field{{Name: "x", Type: integer}}, Results: []ir.Field{{Type: integer}}}
	class := &ir.Type{
		Kind: ir.JavaObjectType, ID: "int", Name: "T", Package: "p", Underlying: "struct{}", Sort: ir.I32, Key: integer, Len: 2, Methods: []ir.Field{{Name: "m"}},
		Signature: signature, Java: ir.JavaEnum, Constants: []string{"A", "B"}, Closed: true,
	}
	class.Elem, class.Subtypes, class.Fields = class, []*ir.Type{class}, []ir.Field{{Name: "next", Type: class, Owner: "T", Final: true}}
	program := ir.NewProgram(everyOperator(), &ir.Proc{
		Name: "outside \"call\"\n", Params: []*ir.Term{ir.Var("x", ir.I64)}, Results: []*ir.Term{ir.Var("result", ir.I64)},
		Outside: &ir.Outside{Memory: true, Harmless: true, Stub: true, Unsupported: "why"}, Signature: signature,
	})
	table := ir.Make(ir.NewCtor("table", ir.Static))
	region := ir.NewRegion(ir.Region{Name: "r", Sort: ir.ArrayOf(ir.Ref, ir.Ref)})
	program.Fixed = []ir.Fixed{{Region: region, Key: table, Content: table}}
	program.Globals = []ir.Global{{Name: "g", Type: class, Address: []*ir.Term{table, ir.Int(ir.I64, 0)}, Gone: true}}
	program.Types, program.Assumptions = []*ir.Type{class, integer}, []string{"all is well"}
	return program
}

func TestRoundTrip(t *testing.T) {
	source := text.Print(everything())
	for _, saved := range [][]byte{source, append([]byte("\ufeff# saved on Windows\r\n"), bytes.ReplaceAll(source, []byte("\n"), []byte("\r\n"))...)} {
		parsed, err := text.Parse(saved)
		require.NoError(t, err, "%s", source)
		assert.True(t, reflect.DeepEqual(everything(), parsed), "%s", source)
		assert.Equal(t, string(source), string(text.Print(parsed)))
	}
}

// This fails when the IR gains an operator or a field that the round trip does not try.
func TestRoundTripLeavesNothingOut(t *testing.T) {
	program := everything()
	used := map[ir.Op]bool{}
	for _, term := range ir.Subterms(program.Procs["every"].Terms()...) {
		used[term.Op] = true
	}
	for op := range ir.OpWrite + 1 {
		assert.True(t, used[op], "%v", op)
	}
	class, outside := program.Types[0], program.Procs["outside \"call\"\n"]
	for _, record := range []any{*program, *class, class.Fields[0], *class.Signature, *outside.Outside, program.Globals[0], program.Fixed[0]} {
		for field, value := range reflect.ValueOf(record).Fields() {
			assert.False(t, value.IsZero(), "%T.%s", record, field.Name)
		}
	}
}

// People commit these files. The fixture must never be regenerated.
func TestVersion1StillOpens(t *testing.T) {
	source, err := os.ReadFile("testdata/version1.ir")
	require.NoError(t, err)
	program, err := text.Parse(source)
	require.NoError(t, err)
	assert.Subset(t, everyOperator().Results, program.Procs["every"].Results)

	linked, err := link.Link(program, "tri", link.Options{})
	require.NoError(t, err)
	results, err := interp.New(linked).Run(t.Context(), "tri", []ir.Value{{Bits: 100}}, interp.Options{})
	require.NoError(t, err)
	assert.Equal(t, int64(5050), results[0].Int())
}

func deepTerm(depth int) string {
	var source strings.Builder
	source.WriteString(`(proc "f" (param %0 f64)`)
	for i := range depth {
		fmt.Fprintf(&source, "(let %%%d (fneg %%%d))", i+1, i)
	}
	return source.String() + ")"
}

func TestBadTextIsAnErrorWithItsLine(t *testing.T) {
	for source, want := range map[string]string{
		`(proc "f"`:                                                "line 2: the text ends too soon",
		"\n" + `(proc "f" (result x))`:                             `line 3: "x" has not been defined`,
		`(proc "f" (result (add true 1:i8)))`:                      "line 2: ill-sorted",
		`(proc "f" (result 200:i8))`:                               "not a literal of i8",
		`(proc "f" (result (make "c")))`:                           `"c" has not been declared`,
		`(proc "f" (step (if true)))`:                              "incomplete",
		`(proc "f") (proc "f")`:                                    "declared twice",
		`(proc "f" (colour red))`:                                  "does not belong",
		`(uses "T")`:                                               "never declared",
		`(type "T" (kind pointer))`:                                "lacks a part",
		`(type "T" (kind array) (elem "T"))`:                       "contains itself",
		`(proc "f" (step (if true) (do (call "g"))))`:              "g is not defined",
		strings.Repeat("(a ", 1000):                                "nest more than",
		deepTerm(text.MaxTermDepth + 1):                            "deep",
		`(region "r" (sort ` + strings.Repeat("array<", 99) + "))": "not a sort",
	} {
		_, err := text.Parse([]byte("pequod-ir 1\n" + source))
		assert.ErrorContains(t, err, want, "%.60s", source)
	}
	_, err := text.Parse([]byte("pequod-ir 99\n"))
	assert.ErrorContains(t, err, "upgrade Pequod")
	_, err = text.Parse([]byte("package main\n"))
	assert.ErrorContains(t, err, "not Pequod's IR")
}

func FuzzParse(f *testing.F) {
	f.Add(text.Print(everything()))
	f.Add([]byte("pequod-ir 1\n" + deepTerm(3)))
	f.Fuzz(func(t *testing.T, source []byte) {
		program, err := text.Parse(source)
		if err != nil {
			return
		}
		_, err = text.Parse(text.Print(program))
		require.NoError(t, err)
	})
}

package ssa_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/frontend/ssa/testdata/samples"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/sanity"
	"github.com/pequod-go/pequod/internal/witness/value"
)

var runs = flag.Int("runs", 150, "inputs on which to compare each function with the compiled one")

const samplesPath = "github.com/pequod-go/pequod/frontend/ssa/testdata/samples"

func TestLanguageAgreesWithCompiledCode(t *testing.T) {
	exported := slices.DeleteFunc(imported(t, samplesPath).FuncNames(), func(name string) bool { return !token.IsExported(name) })
	require.Len(t, samples.All, len(exported), "every sample is listed")
	compareAll(t, samples.All)
}

func TestLibraryAgreesWithCompiledCode(t *testing.T) {
	require.GreaterOrEqual(t, len(library), 200)
	compareAll(t, library)
}

func imported(t *testing.T, path string) *ssa.Package {
	t.Helper()
	w, err := ssa.UnderTest(t.Context())
	require.NoError(t, err)
	p, err := w.Import(t.Context(), path)
	require.NoError(t, err)
	return p
}

func compareAll(t *testing.T, functions []any) {
	t.Helper()
	for _, function := range functions {
		native := reflect.ValueOf(function)
		name := runtime.FuncForPC(native.Pointer()).Name()
		t.Run(name[strings.LastIndex(name, "/")+1:], func(t *testing.T) {
			dot := strings.LastIndex(name, ".")
			newRunner(t, lookUp(t, imported(t, name[:dot]), name[dot+1:])).compare(t, name[dot+1:], native)
		})
	}
}

func lookUp(t *testing.T, p *ssa.Package, name string) *ssa.Func {
	t.Helper()
	f, err := p.Func(t.Context(), name)
	require.NoError(t, err)
	require.NotNil(t, f, name)
	return f
}

// A runner runs one function in the interpreter.
type runner struct {
	*value.Space
	signature *ir.Signature
	linked    *ir.Program
	main      *ir.Proc
	machine   *interp.Machine
}

func newRunner(t *testing.T, f *ssa.Func) runner {
	t.Helper()
	return newRunnerIn(t.Context(), t, f)
}

func newRunnerIn(ctx context.Context, t *testing.T, f *ssa.Func) runner {
	t.Helper()
	procs, program, err := ssa.Translate(ctx, f)
	require.NoError(t, err)
	require.NoError(t, sanity.Check(program))
	linked, err := link.Link(program, procs[0].Name, link.Options{})
	require.NoError(t, err)
	return runner{value.NewSpace(linked, procs[0].Signature.Params), procs[0].Signature, linked, linked.Procs[procs[0].Name], interp.New(linked)}
}

func (r runner) run(t *testing.T, input value.Input) (value.Outcome, error) {
	t.Helper()
	const fuel = 200_000
	encoding := r.Encode(input)
	world := encoding.Record()
	results, err := r.machine.Run(t.Context(), r.main.Name, encoding.Args(r.main), interp.Options{World: world, Fuel: fuel})
	if err != nil {
		return value.Outcome{}, err
	}
	return world.Outcome(r.main, r.signature.Results, results)
}

func (r runner) compare(t *testing.T, name string, native reflect.Value) {
	t.Helper()
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for i := range *runs {
		input := r.Generate(random, i%(3*value.SmallSize))
		for _, global := range input.Globals {
			require.Regexp(t, `^time\.`, global.Name, "tables are constants, but for the time zones")
		}
		if allocatesTooMuch(name, input) {
			continue
		}
		outcome, err := r.run(t, input)
		if errors.Is(err, interp.ErrOutOfFuel) || outcome.Guess == "unspecified" {
			continue
		}
		require.NoError(t, err, "on %v", input.Args)
		require.Empty(t, outcome.Calls, "on %v", input.Args)
		if args, ok := nativeArgs(native.Type(), input); ok {
			require.Equal(t, callNative(native, args), spellOutcome(outcome), "on %v", input.Args)
			compared++
		}
	}
	assert.Greater(t, compared, *runs/10)
}

// allocatesTooMuch reports whether input gives the function of that name a large count or precision.
func allocatesTooMuch(name string, input value.Input) bool {
	return slices.Contains([]string{"Repeat", "FormatFloat", "AppendFloat"}, name) &&
		slices.ContainsFunc(input.Args, func(arg value.Value) bool { return arg.Type.ID == "int" && arg.Int() > 2000 })
}

// nativeArgs builds the input, with its overlaps. It fails if a slice lies inside something other than an array.
func nativeArgs(function reflect.Type, input value.Input) (args []reflect.Value, ok bool) {
	arrays := map[*value.Object]reflect.Value{}
	ok = true
	var build func(t reflect.Type, v value.Value) reflect.Value
	build = func(t reflect.Type, v value.Value) reflect.Value {
		built := reflect.New(t).Elem()
		switch {
		case built.CanInt():
			built.SetInt(v.Int())
		case built.CanUint():
			built.SetUint(v.Bits)
		case built.CanFloat():
			built.SetFloat(v.Float())
		case t.Kind() == reflect.Bool:
			built.SetBool(v.Bool())
		case t.Kind() == reflect.String:
			built.SetString(v.Text)
		case len(v.Path) > 1:
			ok = false
		case v.Object != nil:
			if !arrays[v.Object].IsValid() {
				arrays[v.Object] = reflect.MakeSlice(t, len(v.Object.Items), len(v.Object.Items))
				for i, item := range v.Object.Items {
					arrays[v.Object].Index(i).Set(build(t.Elem(), item))
				}
			}
			built.Set(arrays[v.Object].Slice3(v.Path[0], v.Path[0]+v.Len, v.Path[0]+v.Cap))
		}
		return built
	}
	for i, arg := range input.Args {
		args = append(args, build(function.In(i), arg))
	}
	return args, ok
}

const panics = "panics"

// callNative spells the results, and then the arguments as the call left them.
func callNative(function reflect.Value, args []reflect.Value) (outcome string) {
	defer func() {
		if recover() != nil {
			outcome = panics
		}
	}()
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	return spellEach(append(call(args), args...), spellNative)
}

func spellOutcome(outcome value.Outcome) string {
	if outcome.Panic != nil {
		return panics
	}
	return spellEach(slices.Concat(outcome.Results, outcome.After.Args), spell)
}

func spellEach[V any](values []V, spell func(V) string) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = spell(v)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func spellNative(v reflect.Value) string {
	var parts []reflect.Value
	switch kind := v.Kind(); {
	case v.CanFloat():
		return fmt.Sprint(v.Float())
	case v.CanInt():
		return fmt.Sprint(v.Int())
	case v.CanUint():
		return fmt.Sprint(int64(v.Uint()))
	case kind == reflect.Bool:
		return fmt.Sprint(v.Bool())
	case kind == reflect.String:
		return fmt.Sprintf("%q", v.String())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Field(i))
		}
	case kind != reflect.Array && v.IsNil():
		return "nil"
	case kind == reflect.Pointer, kind == reflect.Interface:
		parts = append(parts, v.Elem())
	default:
		for i := range v.Len() {
			parts = append(parts, v.Index(i))
		}
	}
	return spellEach(parts, spellNative)
}

func spell(v value.Value) string {
	switch kind := v.Type.Kind; {
	case kind == ir.ScalarType && v.Type.Sort.IsFloat():
		return fmt.Sprint(v.Float())
	case kind == ir.ScalarType && v.Type.Sort == ir.Bool:
		return fmt.Sprint(v.Bool())
	case kind == ir.ScalarType:
		return fmt.Sprint(v.Int())
	case kind == ir.StringType:
		return fmt.Sprintf("%q", v.Text)
	case kind == ir.StructType:
		return spellEach(v.Items, spell)
	case kind != ir.ArrayType && v.Object == nil:
		return "nil"
	case kind == ir.PointerType:
		return spellEach([]value.Value{v.Target()}, spell)
	case kind == ir.InterfaceType:
		return spellEach(v.Object.Items, spell)
	}
	return spellEach(v.Elements(), spell)
}

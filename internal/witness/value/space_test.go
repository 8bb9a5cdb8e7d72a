package value_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
	lt "github.com/pequod-go/pequod/internal/ir/memory/memorytest"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type terms = []*ir.Term

type node struct {
	key  int
	pair [2]int
	next *node
}

type count int

type record struct {
	Name  string
	Cells [][2]int
	Index map[[2]int8]*node
	Extra any
	Z     complex128
}

var (
	intType = lt.TypeOf[int]()
	names   = []string{"a", "b", "c", "d", "e", "f", "g"}
)

func n(i int) *ir.Term { return ir.Int(ir.I64, int64(i)) }

func fields(types ...*ir.Type) []ir.Field {
	params := make([]ir.Field, len(types))
	for i, t := range types {
		params[i] = ir.Field{Name: names[i], Type: t}
	}
	return params
}

// subject is a linked procedure with its inputs.
type subject struct {
	*value.Space
	t       *testing.T
	program *ir.Program
	main    *ir.Proc
	machine *interp.Machine
	results []ir.Field
}

func subjectOf(t *testing.T, program *ir.Program, params, results []ir.Field) subject {
	t.Helper()
	linked, main := lt.Link(t, program, "main")
	return subject{value.NewSpace(linked, params), t, linked, main, interp.New(linked), results}
}

func function(t *testing.T, params, results []ir.Field, body lt.Body) subject {
	t.Helper()
	return subjectOf(t, ir.NewProgram(lt.Proc("main", params, body)), params, results)
}

func (s subject) run(in value.Input) value.Outcome {
	encoding := s.Encode(in)
	world := encoding.Record()
	results, err := s.machine.Run(s.t.Context(), "main", encoding.Args(s.main), interp.Options{World: world})
	require.NoError(s.t, err, show(in))
	out, err := world.Outcome(s.main, s.results, results)
	require.NoError(s.t, err)
	return out
}

func show(in value.Input) string {
	var lines []string
	for _, b := range value.NewPrinter(in, names).Bindings() {
		lines = append(lines, b.Name+" = "+b.Text)
	}
	return strings.Join(lines, "; ")
}

// find draws inputs until one passes the test, and shrinks it.
func (s subject) find(test func(value.Input) bool) value.Input {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 5000 {
		in := s.Generate(random, i%(value.MaxSize+1))
		if !test(in) {
			continue
		}
		for range 500 {
			simpler := value.Shrink(in)
			next := slices.IndexFunc(simpler, test)
			if next < 0 {
				return in
			}
			in = simpler[next]
		}
		require.FailNow(s.t, "shrinking goes on for ever", show(in))
	}
	require.FailNow(s.t, "no input passes the test")
	return value.Input{}
}

// touch reads every region that a value of t can reach, so that linking keeps them.
func touch(m *memory.Memory, t *ir.Type, depth int) (read terms) {
	if depth == 0 {
		return nil
	}
	p := memory.Global("probe", intType).Pointer()
	switch t.Kind {
	case ir.PointerType, ir.SliceType:
		read = m.Load(memory.Deref(p, t.Elem))
	case ir.JavaArrayType:
		read = m.Load(memory.ArraySlice(t, p[0]).Element(n(0)))
	case ir.MapType:
		for _, region := range memory.MapOf(t, p[0]).Regions() {
			read = append(read, ir.Read(region, m.State))
		}
	default:
	}
	for _, f := range t.Fields {
		if read = append(read, touch(m, f.Type, depth-1)...); t.IsJava() {
			read = append(read, m.GetField(p[0], f))
		}
	}
	if t.Elem != nil {
		read = append(read, touch(m, t.Elem, depth-1)...)
	}
	return read
}

// identity returns its arguments, which it assumes to be admitted.
func identity(t *testing.T, types ...*ir.Type) subject {
	t.Helper()
	params := fields(types...)
	_, leaves := lt.Args(params)
	proc := lt.Proc("main", params, func(m *memory.Memory, _ []terms) terms {
		m.Assumed = alike.Admitted(alike.Split(params, leaves))
		return slices.Clone(leaves)
	})
	for _, t := range types {
		proc.Results = append(proc.Results, touch(memory.NewMemory(lt.State), t, 6)...)
	}
	program := ir.NewProgram(proc)
	program.Types = []*ir.Type{intType, lt.TypeOf[*node](), lt.TypeOf[[2]int]()}
	return subjectOf(t, program, params, params)
}

func goTypes() []*ir.Type {
	return []*ir.Type{
		lt.TypeOf[[]node](), lt.TypeOf[*node](), lt.TypeOf[*record](), lt.TypeOf[[]int](),
		lt.TypeOf[*int](), lt.TypeOf[*[2]int](), lt.TypeOf[func()](),
	}
}

func javaTypes() []*ir.Type {
	cell := lt.Class("Cell", ir.Field{Name: "name", Type: lt.JavaString}, ir.Field{Name: "next"})
	cell.Fields[1].Type = cell
	return []*ir.Type{cell, lt.JavaArray(cell), lt.JavaArray(lt.JavaArray(lt.JavaInt)), lt.JavaInteger, lt.JavaSuit, lt.JavaString}
}

func TestInputsSurviveTheInterpreter(t *testing.T) {
	for _, types := range [][]*ir.Type{goTypes(), javaTypes()} {
		s, random := identity(t, types...), rand.New(rand.NewPCG(3, 4))
		for i := range 120 {
			drawn := s.Generate(random, i%7)
			simpler := append(value.Shrink(drawn), drawn)
			for _, in := range []value.Input{drawn, s.Mutate(random, drawn, []int64{9}), simpler[random.IntN(len(simpler))]} {
				same := value.Outcome{Results: in.Args, After: in, Objects: slices.DeleteFunc(in.Objects(), func(o *value.Object) bool { return o.ID == 0 })}
				require.Nil(t, value.Compare(same, s.run(in), names), show(in))
			}
		}
	}
}

func TestABoxNeverStandsInForWhatItHolds(t *testing.T) {
	table := lt.TypeOf[map[int]int]()
	params := fields(lt.TypeOf[any](), table)
	program := ir.NewProgram(lt.Proc("main", params, func(*memory.Memory, []terms) terms { return nil }))
	program.Types = []*ir.Type{table}
	s, random := subjectOf(t, program, params, nil), rand.New(rand.NewPCG(7, 8))
	for range 500 {
		if o := s.Mutate(random, s.Generate(random, 3), nil).Args[1].Object; o != nil {
			require.Equal(t, value.Map, o.Kind)
		}
	}
}

func TestABoxNeverHoldsItself(t *testing.T) {
	s, random := identity(t, lt.TypeOf[any]()), rand.New(rand.NewPCG(9, 10))
	box := &value.Object{Kind: value.Boxed, Type: lt.TypeOf[[1]any]()}
	holder := value.Value{Type: lt.TypeOf[any](), Object: box}
	box.Items = []value.Value{{Type: box.Type, Items: []value.Value{holder}}}
	for range 50 {
		if o := s.Mutate(random, value.Input{Args: []value.Value{holder}}, nil).Args[0].Object; o != nil && o.Type == box.Type {
			require.NotSame(t, o, o.Items[0].Items[0].Object)
		}
	}
}

func TestGenerationIsSeeded(t *testing.T) {
	s := identity(t, goTypes()...)
	draw := func(seed uint64) string { return show(s.Generate(rand.New(rand.NewPCG(seed, 0)), 5)) }
	first := draw(1)
	assert.Equal(t, first, draw(1))
	assert.NotEqual(t, first, draw(2))
}

func TestEditsLeaveTheirInputAlone(t *testing.T) {
	s, random := identity(t, goTypes()...), rand.New(rand.NewPCG(5, 6))
	for range 30 {
		in := s.Generate(random, 4)
		before := show(in)
		value.Shrink(in)
		s.Mutate(random, in, nil)
		require.Equal(t, before, show(in))
	}
}

func (s subject) model(in value.Input) map[*ir.Term]ir.Value {
	model := map[*ir.Term]ir.Value{}
	for i, arg := range s.Encode(in).Args(s.main) {
		model[s.main.Params[i]] = arg
	}
	return model
}

func TestAModelKeepsItsAliasing(t *testing.T) {
	s, random := identity(t, lt.TypeOf[[]node](), lt.TypeOf[[]node](), lt.TypeOf[*int](), lt.TypeOf[[]int]()), rand.New(rand.NewPCG(7, 8))
	for range 300 {
		in := s.Generate(random, 4)
		decoded, err := s.FromModel(s.main, s.model(in))
		require.NoError(t, err)
		for i, arg := range in.Args {
			require.True(t, value.Equal(arg, decoded.Args[i]), "%s\n%s", show(in), show(decoded))
			for j, other := range in.Args {
				if arg.Len > 0 && other.Object == arg.Object && other.Path[0] == arg.Path[0] && other.Cap+len(other.Path) > 1 && len(arg.Path) == 1 {
					require.Same(t, decoded.Args[i].Object, decoded.Args[j].Object, show(in))
				}
			}
		}
	}
}

func TestAModelCannotMakeASliceOfAField(t *testing.T) {
	type cell struct{ N int }
	s, random := identity(t, lt.TypeOf[*cell](), lt.TypeOf[*int](), lt.TypeOf[[]int]()), rand.New(rand.NewPCG(7, 8))
	tried := 0
	for range 300 {
		in := s.Generate(random, 4)
		if in.Args[0].Object == nil || in.Args[1].Object != in.Args[0].Object {
			continue
		}
		model, leaves, one := s.model(in), s.main.Params, ir.IntValue(ir.I64, 1)
		model[leaves[4]], model[leaves[5]], model[leaves[6]], model[leaves[7]] = model[leaves[2]], model[leaves[3]], one, one
		decoded, err := s.FromModel(s.main, model)
		require.NoError(t, err)
		require.NotSame(t, decoded.Args[0].Object, decoded.Args[2].Object)
		tried++
	}
	assert.Positive(t, tried)
}

func TestIllFormedModelsAreRepaired(t *testing.T) {
	for _, types := range [][]*ir.Type{goTypes(), javaTypes()} {
		s, random := identity(t, types...), rand.New(rand.NewPCG(9, 10))
		repaired := 0
		for range 200 {
			model := s.model(s.Generate(random, 2))
			for range 4 {
				param, other := s.main.Params[random.IntN(len(s.main.Params))], s.main.Params[random.IntN(len(s.main.Params))]
				switch param.Sort {
				case ir.I64:
					model[param] = ir.IntValue(ir.I64, []int64{-1, 3, 1 << 47, math.MinInt64, math.MaxInt64}[random.IntN(5)])
				case other.Sort:
					model[param] = model[other]
				default:
					model[param] = model[s.main.Params[0]]
					if param.Sort != ir.Ref {
						delete(model, param)
					}
				}
			}
			if in, err := s.FromModel(s.main, model); !errors.Is(err, value.ErrTooLarge) {
				require.NoError(t, err)
				s.run(in) // fails unless the input is admitted
				repaired++
			}
		}
		assert.Greater(t, repaired, 190)
	}
}

func TestFindsAndShrinks(t *testing.T) {
	ints, text, float := lt.TypeOf[[]int](), lt.TypeOf[string](), lt.TypeOf[float64]()
	for _, c := range []struct {
		want  string
		types []*ir.Type
		test  func(args []value.Value) bool
	}{
		{"a = 1000", []*ir.Type{intType}, func(v []value.Value) bool { return v[0].Int() >= 1000 }},
		{"a = math.Copysign(0, -1); b = math.NaN()", []*ir.Type{float, float}, func(v []value.Value) bool {
			return v[0].Bits == 1<<63 && math.IsNaN(v[1].Float())
		}},
		{`a = "a"; b = "a"`, []*ir.Type{text, text}, func(v []value.Value) bool { return v[0].Text != "" && v[0].Text == v[1].Text }},
		{"a = new(0); b = (*count)(a)", []*ir.Type{lt.TypeOf[*int](), lt.TypeOf[*count]()}, func(v []value.Value) bool {
			return v[0].Object != nil && v[0].Object == v[1].Object
		}},
		{"a = 0; b = 7", []*ir.Type{intType, intType}, func(v []value.Value) bool { return v[1].Int()-v[0].Int() == 7 && v[0].Int() >= 0 }},
		{"a = []int{0}; b = 1", []*ir.Type{ints, intType}, func(v []value.Value) bool { return v[0].Len > 0 && v[1].Int() == int64(v[0].Len) }},
		{"a = make([]int, 33)", []*ir.Type{ints}, func(v []value.Value) bool { return v[0].Len > 32 }},
		{"a = []int{0}[:0]", []*ir.Type{ints}, func(v []value.Value) bool { return v[0].Cap > v[0].Len }},
		{"a = []int{0, 0}; b = a[1:2]", []*ir.Type{ints, ints}, func(v []value.Value) bool {
			return v[0].Object == v[1].Object && v[0].Len > 1 && v[1].Len > 0 && v[1].Path[0] == v[0].Path[0]+1
		}},
		{"a = &node{next: a}; b = &a.key", []*ir.Type{lt.TypeOf[*node](), lt.TypeOf[*int]()}, func(v []value.Value) bool {
			return v[0].Object != nil && v[0].Target().Items[2].Object == v[0].Object && v[1].Object == v[0].Object && len(v[1].Path) == 2
		}},
		{`a = map[string]int{"": 1}`, []*ir.Type{lt.TypeOf[map[string]int]()}, func(v []value.Value) bool {
			return v[0].Object != nil && slices.ContainsFunc(v[0].Object.Items, func(x value.Value) bool { return x.Int() > 0 })
		}},
		{"a = new int[][]{new int[]{0}}; b = Suit.HEARTS", []*ir.Type{javaTypes()[2], lt.JavaSuit}, func(v []value.Value) bool {
			return v[1].Object != nil && v[1].Object.Ordinal == 1 && len(v[0].Elements()) > 0 && len(v[0].Elements()[0].Elements()) > 0
		}},
	} {
		assert.Equal(t, c.want, show(identity(t, c.types...).find(func(in value.Input) bool { return c.test(in.Args) })))
	}
	broken := identity(t, text).find(func(in value.Input) bool { return !utf8.ValidString(in.Args[0].Text) })
	assert.Len(t, broken.Args[0].Text, 1)
}

func TestDrawsTheProgramsConstants(t *testing.T) {
	s := function(t, fields(intType, lt.TypeOf[string]()), nil, func(_ *memory.Memory, args []terms) terms {
		return terms{ir.Eq(args[0][0], n(987654321)), ir.Eq(args[1][0], ir.Text("yes"))}
	})
	assert.Equal(t, `a = 987654322; b = ""`, show(s.find(func(in value.Input) bool { return in.Args[0].Int() == 987654322 })))
	assert.Equal(t, `a = 0; b = "ye\u017f"`, show(s.find(func(in value.Input) bool { return in.Args[1].Text == "ye\u017f" })))
}

// of is a real value without sharing.
func of[T any](x T) value.Value { return reflected(lt.TypeOf[T](), reflect.ValueOf(&x).Elem()) }

func reflected(t *ir.Type, r reflect.Value) value.Value {
	v := value.Value{Type: t}
	switch {
	case t.Kind == ir.StringType:
		v.Text = r.String()
	case r.CanInt():
		v.Bits = uint64(r.Int())
	case r.CanUint():
		v.Bits = r.Uint()
	case r.CanFloat():
		v.Bits = math.Float64bits(r.Float())
	case t.Kind == ir.StructType:
		for i, f := range t.Fields {
			v.Items = append(v.Items, reflected(f.Type, r.Field(i)))
		}
	case t.Kind == ir.ArrayType:
		for _, elem := range r.Seq2() {
			v.Items = append(v.Items, reflected(t.Elem, elem))
		}
	case r.IsNil():
	case t.Kind == ir.PointerType:
		v.Object, v.Path = &value.Object{Type: t.Elem, Items: []value.Value{reflected(t.Elem, r.Elem())}}, []int{0}
	case t.Kind == ir.SliceType:
		v.Object, v.Path, v.Len, v.Cap = &value.Object{Type: t.Elem}, []int{0}, r.Len(), r.Cap()
		for _, elem := range r.Slice(0, r.Cap()).Seq2() {
			v.Object.Items = append(v.Object.Items, reflected(t.Elem, elem))
		}
	case t.Kind == ir.MapType:
		v.Object = &value.Object{Kind: value.Map, Type: t}
		for key, elem := range r.Seq2() {
			v.Object.Keys, v.Object.Items = append(v.Object.Keys, reflected(t.Key, key)), append(v.Object.Items, reflected(t.Elem, elem))
		}
	default:
		dynamic := lt.Describe(r.Elem().Type())
		v.Object = &value.Object{Kind: value.Boxed, Type: dynamic, Items: []value.Value{reflected(dynamic, r.Elem())}}
	}
	return v
}

func input(args ...value.Value) value.Input { return value.Input{Args: args}.Numbered() }

func TestPrintsGoLiterals(t *testing.T) {
	for want, v := range map[string]value.Value{
		`[]byte("hi")`:                         of([]byte("hi")),
		`[]byte{0, 'a', 0xff}`:                 of([]byte{0, 'a', 0xff}),
		`[]node{{key: 1, next: &node{}}}`:      of([]node{{key: 1, next: &node{}}}),
		`new(int8(-3))`:                        of(new(int8(-3))),
		`[]any{1, int64(1), 1.0, (*int)(nil)}`: of([]any{1, int64(1), 1.0, (*int)(nil)}),
		`map[int]string{-1: "\xff", 2: ""}`:    of(map[int]string{2: "", -1: "\xff"}),
		`float32(math.Inf(-1))`:                of(float32(math.Inf(-1))),
		`errors.New("no")`:                     of(errors.New("no")),
		`"x" + strings.Repeat("a", 100)`:       of("x" + strings.Repeat("a", 100)),
	} {
		literals, ok := value.NewPrinter(input(v), names).Literals()
		assert.True(t, ok, want)
		assert.Equal(t, []string{want}, literals)
	}
	assert.Equal(t, `*fmt.wrapError("a: b")`, of(fmt.Errorf("a: %w", errors.New("b"))).String())
	assert.Equal(t, `"\"\n\ud800"`, value.Value{Type: lt.JavaString, Object: &value.Object{Kind: value.String, Chars: []uint16{'"', '\n', 0xd800}}}.String())
}

func TestSpellsOverlapThroughASharedArray(t *testing.T) {
	a := of([]int{1, 2, 3})
	b := a
	a.Len, b.Path, b.Len, b.Cap = 2, []int{1}, 1, 1
	assert.Equal(t, "shared = []int{1, 2, 3}; a = shared[:2]; b = shared[1:2:2]", show(input(a, b)))
	_, ok := value.NewPrinter(input(a, b), names).Literals()
	assert.False(t, ok)
}

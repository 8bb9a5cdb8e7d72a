package memory_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
	lt "github.com/pequod-go/pequod/internal/ir/memory/memorytest"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type terms = []*ir.Term

type row struct {
	tag  int
	grid [2][2]int
}

var intType, rowType = lt.TypeOf[int](), lt.TypeOf[row]()

func n(i int) *ir.Term { return ir.Int(ir.I64, int64(i)) }

// run gives the integers that body computes, and fails if an assumption does not hold.
func run(t *testing.T, body func(*memory.Memory) terms, fixed ...ir.Fixed) []int {
	t.Helper()
	var count int
	program := ir.NewProgram(lt.Proc("main", nil, func(m *memory.Memory, _ []terms) terms {
		results := body(m)
		count = len(results)
		return results
	}))
	program.Fixed = fixed
	linked, main := lt.Link(t, program, "main")
	world := value.NewSpace(linked, nil).Encode(value.Input{})
	results, err := interp.New(linked).Run(t.Context(), "main", world.Args(main), interp.Options{World: world})
	require.NoError(t, err)
	ints := make([]int, count)
	for i := range ints {
		ints[i] = int(results[i].Int())
	}
	return ints
}

func TestLeavesAreNamedAfterTheSource(t *testing.T) {
	assert.Equal(t, []memory.Leaf{
		{"v.p", ir.Ref}, {"v.p.index", ir.I64},
		{"v.rows.tag", ir.ArrayOf(ir.I64, ir.I64)}, {"v.rows.grid", ir.ArrayOf(ir.I64, ir.I64)},
	}, memory.Leaves("v", lt.TypeOf[struct {
		p    *int
		rows [3]row
	}]()))
	assert.Equal(t, []int64{3, 12}, memory.Spans(lt.TypeOf[[3]row]()))
}

func (r row) leaves() terms {
	grid := rowType.Fields[1].Type
	v := memory.Zero(grid)
	for i, line := range r.grid {
		w := memory.Zero(grid.Elem)
		for j, x := range line {
			w = memory.WithElement(grid.Elem, w, n(j), terms{n(x)})
		}
		v = memory.WithElement(grid, v, n(i), w)
	}
	return memory.WithField(rowType, memory.WithField(rowType, memory.Zero(rowType), 0, terms{n(r.tag)}), 1, v)
}

// grown is append with the model's choice of capacity.
func grown(s []row, more ...row) []row {
	if need := len(s) + len(more); need > cap(s) {
		s = append(make([]row, 0, max(2*cap(s), need)), s...)
	}
	return append(s, more...)
}

// slicePool runs random operations on real slices and on their models.
type slicePool struct {
	random *rand.Rand
	m      *memory.Memory
	real   [3][]row
	model  [3]memory.Slice
}

func (p *slicePool) step() {
	i, j, x := p.random.IntN(3), p.random.IntN(3), 1+p.random.IntN(99)
	fresh := row{x, [2][2]int{{x + 1, x + 2}, {x + 3, x + 4}}}
	switch p.random.IntN(7) {
	case 0:
		p.real[i], p.model[i] = make([]row, x%3, x%3+j), p.m.MakeSlice(rowType, n(x%3), n(x%3+j))
	case 1:
		p.real[i], p.model[i] = grown(p.real[j], fresh), p.m.Append(p.model[j], fresh.leaves())
	case 2:
		p.real[i], p.model[i] = grown(p.real[i], p.real[j]...), p.m.AppendSlice(p.model[i], p.model[j])
	case 3:
		hi := p.random.IntN(cap(p.real[j]) + 1)
		lo, limit := p.random.IntN(hi+1), hi+p.random.IntN(cap(p.real[j])-hi+1)
		p.real[i], p.model[i] = p.real[j][lo:hi:limit], p.m.Reslice(p.model[j], n(lo), n(hi), n(limit))
	case 4:
		copy(p.real[i], p.real[j])
		p.m.Copy(p.model[i], p.model[j])
	case 5:
		clear(p.real[i])
		p.m.Clear(p.model[i])
	default:
		if last := len(p.real[i]) - 1; last >= 0 {
			p.real[i][last].grid[1][:][0] = x
			p.m.Store(p.model[i].Element(n(last)).Field(1).Element(n(1)).Slice().Element(n(0)), terms{n(x)})
		}
	}
}

func (p *slicePool) observe() (want []int, got terms) {
	grid := rowType.Fields[1].Type
	for i, s := range p.real {
		want, got = append(want, len(s), cap(s)), append(got, p.model[i].Len, p.model[i].Cap)
		for j, r := range s {
			v := p.m.Load(p.model[i].Element(n(j)))
			want, got = append(want, r.tag), append(got, v[0])
			for k := range 4 {
				want = append(want, r.grid[k/2][k%2])
				got = append(got, memory.ElementOf(grid.Elem, memory.ElementOf(grid, memory.FieldOf(rowType, v, 1), n(k/2)), n(k%2))...)
			}
		}
	}
	return want, got
}

func TestSlicesBehaveAsGos(t *testing.T) {
	for seed := range uint64(150) {
		var want []int
		got := run(t, func(m *memory.Memory) (got terms) {
			p := slicePool{random: rand.New(rand.NewPCG(seed, 0)), m: m}
			for i := range p.model {
				p.model[i] = memory.SliceOf(rowType, memory.Zero(lt.TypeOf[[]row]()))
			}
			for range 12 {
				p.step()
			}
			want, got = p.observe()
			return got
		})
		require.Equal(t, want, got, "seed %d", seed)
	}
}

func TestGrowingAClippedSliceLeavesZerosToSpare(t *testing.T) {
	assert.Equal(t, []int{'a', 'b', 'x', 0, 'c'}, run(t, func(m *memory.Memory) terms {
		s := m.SliceOfText(lt.TypeOf[byte](), ir.Text("abcd"))
		longer := m.AppendString(s.Reslice(n(0), n(2), n(2)), ir.Text("x"))
		longer = m.Reslice(longer, n(0), n(4), longer.Cap)
		var bytes terms
		for i := range 4 {
			bytes = append(bytes, m.Load(longer.Element(n(i)))...)
		}
		return append(bytes, m.Load(s.Element(n(2)))...)
	}))
}

func TestAPointerReachesAnyKindOfVariable(t *testing.T) {
	assert.Equal(t, []int{1, 2, 3, 4, 0}, run(t, func(m *memory.Memory) (got terms) {
		r := m.New(rowType)
		line := r.Field(1).Element(n(1))
		places := []memory.Place{r.Field(0), line.Element(n(0)), m.New(intType), memory.Global("g", intType)}
		for i, p := range places {
			m.Store(memory.Deref(p.Pointer(), intType), terms{n(i + 1)})
		}
		for _, p := range append(places, line.Element(n(1))) {
			got = append(got, m.Load(p)...)
		}
		return got
	}))
}

func TestStaticVariablesKeepTheirValues(t *testing.T) {
	table := memory.Static("table", rowType)
	assert.Equal(t, []int{7, 3}, run(t, func(m *memory.Memory) terms {
		return append(m.Load(table.Field(0)), m.Load(table.Field(1).Element(n(1)).Element(n(0)))...)
	}, table.Fix(row{7, [2][2]int{{1, 2}, {3, 4}}}.leaves())...))
}

func TestMapsBehaveAsGos(t *testing.T) {
	type key struct{ x, y int }
	for seed := range uint64(40) {
		random, real := rand.New(rand.NewPCG(seed, 0)), map[key]int{}
		got := run(t, func(m *memory.Memory) terms {
			mp := m.MakeMap(lt.TypeOf[map[key]int]())
			for i := range 10 {
				if k := (key{random.IntN(2), random.IntN(2)}); random.IntN(3) > 0 {
					real[k] = i + 1
					m.Update(mp, terms{n(k.x), n(k.y)}, terms{n(i + 1)})
				} else {
					delete(real, k)
					m.Delete(mp, terms{n(k.x), n(k.y)})
				}
			}
			got, iterator := terms{m.MapLen(mp)}, m.StartRange(mp)
			for range len(real) + 1 {
				k, _, ok, rest := m.Next(mp, iterator)
				v, _ := m.Lookup(mp, k)
				got, iterator = append(got, ir.Ite(ok, v[0], n(-1))), rest
			}
			return got
		})
		require.Len(t, real, got[0])
		assert.ElementsMatch(t, slices.Collect(maps.Values(real)), got[1:len(got)-1])
		assert.Equal(t, -1, got[len(got)-1])
	}
	require.ErrorContains(t, memory.Keyable(lt.TypeOf[map[[2]float64]int]()), "floats")
}

func TestEqualIsGos(t *testing.T) {
	type reading struct {
		Level float64
		_     int
	}
	equal := func(a, b float64) *ir.Term {
		return memory.Equal(lt.TypeOf[reading](), terms{ir.Float(ir.F64, a), n(1)}, terms{ir.Float(ir.F64, b), n(2)})
	}
	zero := 0.0
	assert.Same(t, ir.True, equal(zero, -zero))
	assert.Same(t, ir.False, equal(zero/zero, zero/zero))

	long := lt.TypeOf[[20]int]()
	at := func(i int) terms { return memory.WithElement(long, memory.Zero(long), n(i), terms{n(1)}) }
	assert.Same(t, ir.False, memory.Equal(long, at(19), memory.Zero(long)))
	assert.Same(t, ir.True, memory.Equal(long, at(20), memory.Zero(long)), "what lies past the end is no part of an array")
	assert.Same(t, memory.Box(long, at(20)), memory.Box(long, memory.Zero(long)))
	assert.Same(t, n(1), memory.ElementOf(long, memory.Unbox(long, memory.Box(long, at(3))), n(3))[0])
	assert.Same(t, ir.False, memory.Holds(intType, memory.Box(lt.TypeOf[int64](), terms{n(1)})))
}

func TestWellFormedSlices(t *testing.T) {
	base := memory.Global("g", intType).Base
	for _, c := range []struct {
		t      *ir.Type
		leaves terms
		want   bool
	}{
		{lt.TypeOf[[]int](), terms{base, n(1), n(2), n(2)}, true},
		{lt.TypeOf[[]int](), terms{base, n(1), n(3), n(2)}, false},
		{lt.TypeOf[[]int](), terms{base, n(-1), n(2), n(2)}, false},
		{lt.TypeOf[[]int](), terms{ir.Nil, n(0), n(0), n(1)}, false},
		{lt.TypeOf[[]int](), terms{base, n(0), n(0), ir.Int(ir.I64, 1<<60)}, false},
		{lt.TypeOf[[]struct{}](), terms{base, n(0), n(0), ir.Int(ir.I64, 1<<60)}, true},
	} {
		assert.Same(t, ir.Truth(c.want), memory.WellFormed(c.t, c.leaves), "%s %v", c.t.Name, c.leaves)
	}
	assert.Same(t, ir.True, memory.BadMake(intType, n(2), n(1)))
	assert.Same(t, ir.False, memory.BadMake(intType, n(1), n(1)))
}

func TestJavaIdentity(t *testing.T) {
	assert.Equal(t, []int{1, 0, 1, 0, 0}, run(t, func(m *memory.Memory) terms {
		sameBox := func(x int64) *ir.Term {
			return ir.Eq(m.BoxValue(lt.JavaInteger, ir.Int(ir.I32, x)), m.BoxValue(lt.JavaInteger, ir.Int(ir.I32, x)))
		}
		text := ir.Unit(ir.Int(ir.U16, 'a'))
		return terms{sameBox(127), sameBox(128), sameBox(-128), sameBox(-129), ir.Eq(m.NewString(text), memory.StringLiteral(text))}
	}))
}

func TestJavaObjectsAndArrays(t *testing.T) {
	ints := lt.JavaArray(lt.JavaInt)
	class := lt.Class("Bag", ir.Field{Name: "items", Type: ints})
	table := memory.StaticArray(ints, "TABLE", 2)
	assert.Equal(t, []int{3, 9, 1}, run(t, func(m *memory.Memory) terms {
		bag, other := m.NewObject(class), m.NewObject(class)
		m.PutField(bag, class.Fields[0], m.NewArray(ints, ir.Int(ir.I32, 3)))
		items := memory.ArraySlice(ints, m.GetField(bag, class.Fields[0]))
		m.Copy(items, memory.ArraySlice(ints, table))
		return terms{items.Len, m.Load(items.Element(n(1)))[0], ir.Eq(m.GetField(other, class.Fields[0]), ir.Nil)}
	}, memory.FixElements(ints, table, terms{ir.Int(ir.I32, 8), ir.Int(ir.I32, 9)})))
}

func TestClosedTypesAdmitNoOtherClass(t *testing.T) {
	class, stranger := lt.Class("Bag"), terms{memory.Token(lt.Class("Other"))}
	assert.Same(t, ir.False, memory.WellFormed(class, stranger))
	class.Closed = false
	assert.Same(t, ir.True, memory.WellFormed(class, stranger))
	assert.Same(t, ir.True, memory.WellFormed(lt.JavaSuit, terms{memory.EnumConstant(lt.JavaSuit, ir.Int(ir.I32, 1))}))
	assert.Same(t, ir.False, memory.WellFormed(lt.JavaSuit, terms{memory.EnumConstant(lt.JavaSuit, ir.Int(ir.I32, 2))}))
}

package alike_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	lt "github.com/pequod-go/pequod/internal/ir/memory/memorytest"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type terms = []*ir.Term

func n(i int) *ir.Term { return ir.Int(ir.I64, int64(i)) }

// verdicts are what the claims and the exact comparison say of one input.
type verdicts struct {
	claimed, alike    bool // of outcomes
	claimedEqual      bool // of results, whatever they share
	equal, mayBeEqual bool
}

// pair is two bodies of one signature, and a harness that states the claims about them.
type pair struct {
	t               *testing.T
	params, results []ir.Field
	program         *ir.Program
	skolems         terms
}

func newPair(t *testing.T, params, results []ir.Field, a, b lt.Body) *pair {
	t.Helper()
	p := &pair{t: t, params: params, results: results, program: ir.NewProgram(lt.Proc("a", params, a), lt.Proc("b", params, b))}
	p.program.Types = []*ir.Type{intsType, errorType}
	_, leaves := lt.Args(params)
	_, written := link.Footprint(p.program, "a", "b")
	claims := alike.New(p.program, []string{"a", "b"}, written, lt.State, alike.Split(params, leaves))
	main := &ir.Proc{Name: "main", Params: append(leaves, lt.State)}
	var sides []alike.Outcome
	for _, name := range []string{"a", "b"} {
		call := ir.Call(name, main.Params...)
		outs := p.program.Procs[name].Outs(call)
		main.Steps = append(main.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: call})
		sides = append(sides, alike.Outcome{Results: alike.Split(results, outs), Panic: outs[len(outs)-2], State: outs[len(outs)-1]})
	}
	x, y := sides[0], sides[1]
	main.Results = terms{claims.Outcomes(x, y), claims.Values(x.Results, x.State, y.Results, y.State), alike.MayEqual(x.Results, x.State, y.Results, y.State)}
	p.skolems, main.Params = claims.Skolems, append(main.Params, claims.Skolems...)
	p.program.Add(main)
	return p
}

// runner links one procedure, and returns a function that runs it with every skolem at one value.
func (p *pair) runner(name string) (*value.Space, func(value.Input, int) ([]ir.Value, value.Outcome)) {
	linked, proc := lt.Link(p.t, p.program, name)
	space, machine := value.NewSpace(linked, p.params), interp.New(linked)
	return space, func(in value.Input, skolem int) (results []ir.Value, out value.Outcome) {
		encoding := space.Encode(in)
		args, world := encoding.Args(proc), encoding.Record()
		for i, param := range proc.Params {
			if slices.Contains(p.skolems, param) {
				args[i] = ir.IntValue(ir.I64, int64(skolem))
			}
		}
		results, err := machine.Run(p.t.Context(), name, args, interp.Options{World: world})
		if require.NoError(p.t, err); name != "main" {
			out, err = world.Outcome(proc, p.results, results)
			require.NoError(p.t, err)
		}
		return results, out
	}
}

// judge tries inputs whose first argument is not nil. No test has two skolems that must differ, or one past 2.
func (p *pair) judge(random *rand.Rand, inputs int) (all []verdicts) {
	space, main := p.runner("main")
	_, a := p.runner("a")
	_, b := p.runner("b")
	for len(all) < inputs {
		in := space.Generate(random, 1)
		if in.Args[0].Object == nil {
			continue
		}
		_, x := a(in, 0)
		_, y := b(in, 0)
		v := verdicts{true, value.Compare(x, y, nil) == nil, true, slices.EqualFunc(x.Results, y.Results, value.Equal), true}
		for skolem := range 3 {
			claims, _ := main(in, skolem)
			v.claimed, v.claimedEqual, v.mayBeEqual = v.claimed && claims[0].Bool(), v.claimedEqual && claims[1].Bool(), claims[2].Bool()
		}
		all = append(all, v)
	}
	return all
}

type holder struct {
	Count int
	Items []int
	Next  *holder
}

type result struct {
	S     []int
	P     *holder
	Rows  [][]int
	Index map[int][]int
	Boxed any
	Err   error
}

var (
	intType, intsType, holderType = lt.TypeOf[int](), lt.TypeOf[[]int](), lt.TypeOf[holder]()
	resultType, errorType         = lt.TypeOf[result](), lt.Describe(reflect.TypeOf(errors.New("")))
	goParams                      = []ir.Field{{Name: "h", Type: lt.TypeOf[*holder]()}, {Name: "s", Type: intsType}}
)

// machine is the variables of a test program: the fields of its result.
type machine struct {
	*memory.Memory
	h, p memory.Place
	s    memory.Slice
	out  terms
}

func (m *machine) clone(s memory.Slice) memory.Slice {
	return m.AppendSlice(m.MakeSlice(intType, n(0), n(0)), s)
}

func (m *machine) set(field int, v ...*ir.Term) {
	m.out = memory.WithField(resultType, m.out, field, v)
}

func (m *machine) fail(text string) {
	e := m.New(errorType.Elem)
	m.Store(e.Field(0), terms{ir.Text(text)})
	m.set(5, memory.Box(errorType, e.Pointer()))
}

var operations = map[string]func(*machine){
	"garbage": func(m *machine) { m.Append(m.clone(m.s), terms{n(9)}); m.New(holderType); m.New(errorType.Elem) },
	"clone":   func(m *machine) { m.s = m.clone(m.s) },
	"append":  func(m *machine) { m.s = m.Append(m.s, terms{n(1)}) },
	"clear":   func(m *machine) { m.Clear(m.s) },
	"empty":   func(m *machine) { m.s = m.s.Reslice(n(0), n(0), m.s.Cap) },
	"clip":    func(m *machine) { m.s.Cap = m.s.Len },
	"nil":     func(m *machine) { m.s = memory.SliceOf(intType, memory.Zero(intsType)) },
	"keep":    func(m *machine) { m.Store(m.p.Field(1), m.s.Leaves()) },
	"take":    func(m *machine) { m.s = memory.SliceOf(intType, m.Load(m.p.Field(1))) },
	"count":   func(m *machine) { m.Store(m.p.Field(0), terms{m.s.Len}) },
	"link":    func(m *machine) { m.Store(m.h.Field(2), m.p.Pointer()) },
	"copy":    func(m *machine) { v := m.Load(m.p); m.p = m.New(holderType); m.Store(m.p, v) },
	"next": func(m *machine) {
		next := m.Load(m.p.Field(2))
		isNil := ir.Eq(next[0], ir.Nil)
		m.p = m.p.At(ir.Ite(isNil, m.p.Base, next[0]), ir.Ite(isNil, m.p.Index, next[1]))
	},
	"rows": func(m *machine) {
		m.set(2, m.Append(m.MakeSlice(intsType, n(1), n(1)), m.s.Leaves()).Leaves()...)
	},
	"index": func(m *machine) {
		index := m.MakeMap(resultType.Fields[3].Type)
		m.Update(index, terms{n(2)}, m.s.Leaves())
		m.set(3, index.Ref)
	},
	"box":   func(m *machine) { m.set(4, memory.Box(intsType, m.s.Leaves())) },
	"fail":  func(m *machine) { m.fail("x") },
	"abort": func(m *machine) { m.fail("y") },
}

func program(source string) lt.Body {
	return func(mem *memory.Memory, args []terms) terms {
		h := memory.Deref(args[0], holderType)
		m := &machine{mem, h, h, memory.SliceOf(intType, args[1]), memory.Zero(resultType)}
		for name := range strings.FieldsSeq(source) {
			operations[name](m)
		}
		m.set(0, m.s.Leaves()...)
		m.set(1, m.p.Pointer()...)
		return m.out
	}
}

func goPair(t *testing.T, a, b string) *pair {
	t.Helper()
	return newPair(t, goParams, []ir.Field{{Type: resultType}}, program(a), program(b))
}

func TestClaimsAgreeWithTheExactComparison(t *testing.T) {
	names := slices.Sorted(maps.Keys(operations))
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[[2]bool]int{}
	for range 200 {
		var a []string
		for range 1 + random.IntN(5) {
			a = append(a, names[random.IntN(len(names))])
		}
		b := slices.Insert(slices.Clone(a), random.IntN(len(a)+1), names[random.IntN(len(names))])
		if random.IntN(2) == 0 {
			b = slices.Insert(b, 0, "garbage")
		}
		for _, v := range goPair(t, strings.Join(a, " "), strings.Join(b, " ")).judge(random, 8) {
			require.False(t, v.claimed && !v.alike, "outcomes of %v and %v", a, b)
			require.False(t, v.claimedEqual && !v.equal, "results of %v and %v", a, b)
			require.False(t, v.equal && !v.mayBeEqual, "results of %v and %v", a, b)
			seen[[2]bool{v.claimed, v.alike}]++
		}
	}
	assert.Greater(t, seen[[2]bool{true, true}], 5*seen[[2]bool{false, true}], "the claim is rarely too strong")
	assert.Greater(t, seen[[2]bool{false, false}], 250)
}

func always(all []verdicts) (claimed, alike bool) {
	return !slices.ContainsFunc(all, func(v verdicts) bool { return !v.claimed }), !slices.ContainsFunc(all, func(v verdicts) bool { return !v.alike })
}

func TestClaimsSeeThroughAllocation(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"clone", "clone clone", true},
		{"", "clone", false},
		{"clone keep", "garbage clone keep", true},
		{"clone keep nil", "clone keep clear nil", false},
		{"next clone keep nil", "next clone keep clear nil", false},
		{"copy link", "garbage copy link", true},
		{"clone rows index box fail", "garbage clone rows index box fail", true},
		{"clone box nil", "clone box clear nil", false},
		{"clone index nil", "clone index clear nil", false},
		{"fail", "abort", false},
		{"clone empty", "nil", false},
	} {
		claimed, alike := always(goPair(t, c.a, c.b).judge(rand.New(rand.NewPCG(3, 4)), 40))
		assert.Equal(t, [2]bool{c.want, c.want}, [2]bool{claimed, alike}, "%q and %q", c.a, c.b)
	}
}

func TestOnlyAJavaValueIsAlikeToItsCopy(t *testing.T) {
	for name, isValue := range map[string]bool{"java.util.Optional": true, "Label": false} {
		class := lt.Class(name, ir.Field{Name: "text", Type: lt.JavaString, Final: true})
		signature := []ir.Field{{Name: "label", Type: class}}
		same := func(_ *memory.Memory, args []terms) terms { return args[0] }
		copied := func(m *memory.Memory, args []terms) terms {
			ref, text := m.NewObject(class), m.GetField(args[0][0], class.Fields[0])
			m.PutField(ref, class.Fields[0], ir.Ite(ir.Eq(text, ir.Nil), text, m.NewString(memory.StringText(text))))
			return terms{ref}
		}
		claimed, alike := always(newPair(t, signature, signature, same, copied).judge(rand.New(rand.NewPCG(5, 6)), 20))
		assert.Equal(t, [2]bool{isValue, isValue}, [2]bool{claimed, alike})
	}
}

func TestPanicsAgreeUnlessTheirClassesDiffer(t *testing.T) {
	m := memory.NewMemory(lt.State)
	first, second, other := m.NewObject(lt.Class("A")), m.NewObject(lt.Class("A")), m.NewObject(lt.Class("B"))
	claims := alike.New(ir.NewProgram(&ir.Proc{Name: "f", Results: terms{first, other}}), []string{"f"}, nil, lt.State, nil)
	agree := func(a, b *ir.Term, jvm bool) *ir.Term {
		return claims.Outcomes(alike.Outcome{Panic: a, State: lt.State, JVM: true}, alike.Outcome{Panic: b, State: lt.State, JVM: jvm})
	}
	assert.Same(t, ir.True, agree(first, second, true))
	assert.Same(t, ir.False, agree(first, other, true))
	assert.Same(t, ir.True, agree(first, other, false))
	assert.Same(t, ir.False, agree(ir.Nil, other, false))
	assert.Same(t, ir.False, agree(first, ir.Nil, false))
}

func TestInputsOverlapOnlyWhereTheirTypesAllow(t *testing.T) {
	type count int
	old := memory.Global("g", intType).Base
	admitted := func(ref *ir.Term, a, b *ir.Type) *ir.Term {
		leaves := terms{ref, n(0), n(1), n(1)}
		return alike.Admitted([]alike.Typed{{Type: a, Leaves: leaves[:memory.Count(a)]}, {Type: b, Leaves: leaves[:memory.Count(b)]}})
	}
	assert.Same(t, ir.True, admitted(old, intsType, intsType))
	assert.Same(t, ir.True, admitted(old, intsType, lt.TypeOf[*count]()))
	assert.Same(t, ir.False, admitted(old, intsType, lt.TypeOf[[]count]()))
	assert.Same(t, ir.False, admitted(ir.Make(old.Ctor, n(1)), intsType, intsType))
}

package flow_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/internal/ir"
)

func number(n int64) *ir.Term { return ir.Int(ir.I64, n) }

func procsOf(t testing.TB, g *flow.Graph) []*ir.Proc {
	procs, err := g.Procs()
	require.NoError(t, err)
	return procs
}

// countUp adds "for i := 0; i < n; i++" after from. The body must end by jumping to next.
func countUp(g *flow.Graph, from *flow.Block, n *ir.Term) (i *ir.Term, body, next, done *flow.Block) {
	i = g.Variable("i", ir.I64)
	head, body, next, done := g.NewBlock(), g.NewBlock(), g.NewBlock(), g.NewBlock()
	from.Assign(i, number(0))
	from.Jump(head)
	head.Branch(ir.Lt(i, n), body, done)
	next.Assign(i, ir.Add(i, number(1)))
	next.Jump(head)
	return i, body, next, done
}

func TestLoopTakesOnlyWhatItNeeds(t *testing.T) {
	g := flow.New("f", ir.Pos{})
	n, later := g.Param("n", ir.I64), g.Param("later", ir.I64)
	g.Variable("i", ir.I64)
	sum, limit, step, unused := g.Variable("sum", ir.I64), g.Variable("limit", ir.I64), g.Variable("step", ir.I64), g.Variable("unused", ir.I64)
	g.Entry().AssignAll([]*ir.Term{limit, step}, []*ir.Term{n, number(3)})
	i, body, next, done := countUp(g, g.Entry(), limit)
	body.AssignAll([]*ir.Term{sum, unused}, []*ir.Term{ir.Add(sum, ir.Mul(step, n)), ir.Add(unused, i)})
	body.Jump(next)
	done.Return(sum, later)

	procs := procsOf(t, g)
	require.Len(t, procs, 2)
	assert.Equal(t, "[f#loop1(n, 0, 0).0 later]", fmt.Sprint(procs[0].Results))
	assert.Equal(t, "[n sum i]", fmt.Sprint(procs[1].Params))
	i = procs[1].Params[2]
	tail := ir.Call("f#loop1", n, ir.Add(sum, ir.Mul(n, number(3))), ir.Add(i, number(1)))
	assert.Equal(t, []*ir.Term{ir.Ite(ir.Lt(i, n), ir.Out(tail, 0, ir.I64), sum)}, procs[1].Results)
}

func TestPanicsLeaveALoopByOneExit(t *testing.T) {
	g := flow.New("f", ir.Pos{})
	n, thrown := g.Param("n", ir.I64), g.Variable("panic", ir.Ref)
	i, body, next, done := countUp(g, g.Entry(), n)
	unwind := g.NewBlock()
	for k := range int64(3) {
		fail, pass := g.NewBlock(), g.NewBlock()
		body.Branch(ir.Eq(i, number(k+10)), fail, pass)
		fail.Assign(thrown, ir.Make(ir.NewCtor("error", ir.Box, ir.I64), number(k)))
		fail.Jump(unwind)
		body = pass
	}
	body.Jump(next)
	done.Return(ir.Nil)
	unwind.Return(thrown)

	procs := procsOf(t, g)
	assert.Equal(t, "[f#loop1(n, 0).0 == 0 ? nil : f#loop1(n, 0).1]", fmt.Sprint(procs[0].Results))
}

func TestClosureStaysVisibleInALoop(t *testing.T) {
	g := flow.New("f", ir.Pos{})
	n, fn := g.Param("n", ir.I64), g.Variable("fn", ir.Ref)
	closure := ir.NewCtor("closure", ir.Box, ir.I64)
	g.Entry().Assign(fn, ir.Make(closure, n))
	_, body, next, done := countUp(g, g.Entry(), n)
	unknown := g.NewBlock()
	body.Branch(ir.Is(closure, fn), next, unknown)
	unknown.Call("outside", []*ir.Term{fn}, nil, ir.Pos{})
	unknown.Jump(next)
	done.Return()

	assert.Equal(t, []string{"f#loop1"}, procsOf(t, g)[1].Callees())
}

// diamonds is n times "if x < k && k < y { x++ }; check(x)".
func diamonds(n int) *flow.Graph {
	g := flow.New("f", ir.Pos{})
	x, y := g.Param("x", ir.I64), g.Param("y", ir.I64)
	b := g.Entry()
	for k := range int64(n) {
		second, then, joined := g.NewBlock(), g.NewBlock(), g.NewBlock()
		b.Branch(ir.Lt(x, number(k)), second, joined)
		second.Branch(ir.Lt(number(k), y), then, joined)
		then.Assign(x, ir.Add(x, number(1)))
		then.Jump(joined)
		joined.Call("check", []*ir.Term{x}, nil, ir.Pos{})
		b = joined
	}
	b.Return(x)
	return g
}

// checks is n times "if x == k { return k }; check(k)".
func checks(n int) *flow.Graph {
	g := flow.New("f", ir.Pos{})
	x, b := g.Param("x", ir.I64), g.Entry()
	for k := range int64(n) {
		fail, pass := g.NewBlock(), g.NewBlock()
		b.Branch(ir.Eq(x, number(k)), fail, pass)
		fail.Return(number(k))
		pass.Call("check", []*ir.Term{number(k)}, nil, ir.Pos{})
		b = pass
	}
	b.Return(x)
	return g
}

func TestBranchesThatRejoinLeaveNoGuard(t *testing.T) {
	steps := procsOf(t, diamonds(5))[0].Steps
	require.Len(t, steps, 5)
	for _, step := range steps {
		assert.Same(t, ir.True, step.Guard)
	}
}

func TestTermsGrowLinearly(t *testing.T) {
	size := func(g *flow.Graph) (operands int) {
		for _, term := range ir.Subterms(procsOf(t, g)[0].Terms()...) {
			operands += len(term.Args)
		}
		return operands
	}
	assert.Less(t, size(diamonds(1000)), 11*size(diamonds(100)))
	assert.Less(t, size(checks(1000)), 11*size(checks(100)))
}

func TestRepeatedTestIsDecidedOnlyUnderTheFirst(t *testing.T) {
	g := flow.New("f", ir.Pos{})
	c := g.Param("c", ir.Bool)
	first, never, joined, maybe, done := g.NewBlock(), g.NewBlock(), g.NewBlock(), g.NewBlock(), g.NewBlock()
	g.Entry().Branch(c, first, joined)
	first.Branch(c, joined, never)
	never.Call("never", nil, nil, ir.Pos{})
	never.Jump(joined)
	joined.Branch(c, done, maybe)
	maybe.Call("maybe", nil, nil, ir.Pos{})
	maybe.Jump(done)
	done.Return()

	assert.Equal(t, []ir.Step{{Guard: ir.Not(c), Term: ir.Call("maybe")}}, procsOf(t, g)[0].Steps)
}

func TestMistakesAreErrors(t *testing.T) {
	for want, build := range map[string]func(*flow.Graph){
		"has no jump":       func(*flow.Graph) {},
		"is not a variable": func(g *flow.Graph) { g.Entry().Return(ir.Var("stray", ir.I8)) },
		"assigning":         func(g *flow.Graph) { g.Entry().Assign(g.Variable("v", ir.I8), ir.True) },
		"after its end":     func(g *flow.Graph) { g.Entry().Return(); g.Entry().Return() },
		"returning both":    func(g *flow.Graph) { g.Entry().Return(); g.NewBlock().Return(ir.True) },
	} {
		g := flow.New("f", ir.Pos{})
		build(g)
		_, err := g.Procs()
		assert.ErrorContains(t, err, want)
	}
}

func BenchmarkSize(b *testing.B) {
	for _, n := range []int{100, 1000, 10000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				procsOf(b, diamonds(n))
				procsOf(b, checks(n))
			}
		})
	}
}

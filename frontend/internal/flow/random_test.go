package flow_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

// A sketch is a random block, kept in a form that can also be run directly.
type sketch struct {
	targets, values []*ir.Term
	logged          *ir.Term // passed to a call, whose result goes to the first variable
	cond            *ir.Term
	next            []int
}

type randomGraph struct {
	*rand.Rand
	variables []*ir.Term
	blocks    []sketch
}

func (r *randomGraph) variable() *ir.Term { return r.variables[r.IntN(len(r.variables))] }

func (r *randomGraph) value() *ir.Term {
	literal := ir.Int(ir.I8, r.Int64N(7)-3)
	return []*ir.Term{literal, r.variable(), ir.Add(r.variable(), literal), ir.BitXor(r.variable(), r.variable()), ir.Add(r.variable(), r.variable())}[r.IntN(5)]
}

func (r *randomGraph) sketch(blocks int) sketch {
	var s sketch
	for _, i := range r.Perm(len(r.variables))[:r.IntN(3)] {
		s.targets, s.values = append(s.targets, r.variables[i]), append(s.values, r.value())
	}
	if r.IntN(4) == 0 {
		s.logged = r.value()
	}
	s.cond = ir.Lt(r.variable(), r.value())
	for range []int{0, 1, 1, 2, 2, 2, 2}[r.IntN(7)] {
		s.next = append(s.next, r.IntN(blocks))
	}
	return s
}

func (r *randomGraph) build() ([]*ir.Proc, error) {
	g := flow.New("f", ir.Pos{})
	r.variables = []*ir.Term{g.Param("x", ir.I8), g.Param("y", ir.I8), g.Variable("x", ir.I8), g.Variable("z", ir.I8), g.Variable("w", ir.I8)}
	blocks := []*flow.Block{g.Entry()}
	for range r.IntN(14) {
		blocks = append(blocks, g.NewBlock())
	}
	g.NewBlock().Return(r.variables[1:3]...)
	for _, b := range blocks {
		s := r.sketch(len(blocks))
		r.blocks = append(r.blocks, s)
		b.AssignAll(s.targets, s.values)
		if s.logged != nil {
			b.Call("log", []*ir.Term{s.logged}, r.variables[:1], ir.Pos{})
		}
		switch len(s.next) {
		case 0:
			b.Return(r.variables[1:3]...)
		case 1:
			b.Jump(blocks[s.next[0]])
		default:
			b.Branch(s.cond, blocks[s.next[0]], blocks[s.next[1]])
		}
	}
	return g.Procs()
}

// run returns nil results if the graph takes too long.
func (r *randomGraph) run(args []ir.Value) (results, logged []ir.Value) {
	values := append(slices.Clone(args), make([]ir.Value, 3)...)
	eval := func(terms ...*ir.Term) []ir.Value {
		var e ir.Evaluator
		for i, v := range r.variables {
			e.Bind(v, values[i])
		}
		computed, _ := e.EvalAll(terms)
		return computed
	}
	s := r.blocks[0]
	for range 60 {
		for i, value := range eval(s.values...) {
			values[slices.Index(r.variables, s.targets[i])] = value
		}
		if s.logged != nil {
			logged = append(logged, eval(s.logged)...)
			values[0] = eval(ir.Add(s.logged, ir.Int(ir.I8, 1)))[0]
		}
		switch {
		case len(s.next) == 0:
			return values[1:3], logged
		case len(s.next) == 1 || eval(s.cond)[0].Bool():
			s = r.blocks[s.next[0]]
		default:
			s = r.blocks[s.next[1]]
		}
	}
	return nil, nil
}

// Random graphs have nested, overlapping and irreducible loops, dead code and unset variables.
func TestRandomGraphsRunAsTheirProcedures(t *testing.T) {
	n := ir.Var("n", ir.I8)
	log := &ir.Proc{Name: "log", Params: []*ir.Term{n}, Results: []*ir.Term{ir.Add(n, ir.Int(ir.I8, 1))}}
	throughLoops := 0
	for seed := range uint64(3000) {
		r := &randomGraph{Rand: rand.New(rand.NewPCG(seed, 0))}
		procs, err := r.build()
		require.NoError(t, err)
		program := ir.NewProgram(append(procs, log)...)
		require.NoError(t, sanity.Check(program), "seed %d", seed)
		for _, loop := range procs[1:] {
			_, isLoop := loop.TailCall()
			require.Equal(t, slices.Contains(loop.Callees(), loop.Name), isLoop, "seed %d", seed)
		}
		machine := interp.New(program)
		for range 4 {
			args := []ir.Value{ir.IntValue(ir.I8, r.Int64N(11)-5), ir.IntValue(ir.I8, r.Int64N(11)-5)}
			want, wantLogged := r.run(args)
			if want == nil {
				continue
			}
			logged := map[ir.Value]bool{}
			got, err := machine.Run(t.Context(), "f", args, interp.Options{OnCall: func(_, callee string, args, _ []ir.Value) {
				if callee == "log" {
					logged[args[0]] = true
				} else {
					throughLoops++
				}
			}})
			where := fmt.Sprintf("seed %d on %v", seed, args)
			require.NoError(t, err, where)
			require.Equal(t, want, got, where)
			require.Equal(t, setOf(wantLogged), logged, where)
		}
	}
	require.Greater(t, throughLoops, 1000)
}

func setOf(values []ir.Value) map[ir.Value]bool {
	set := map[ir.Value]bool{}
	for _, v := range values {
		set[v] = true
	}
	return set
}

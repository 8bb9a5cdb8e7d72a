package spacer

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostNodes = 130
	finished  = -1 // in a node: the member has returned
)

// A Grid is a product of procedures, each copied a bounded number of times.
// A call in the last copy is the paper's ⊥: no run goes through it.
type Grid struct {
	members []member
	nodes   []node
}

// A member is a procedure that calls itself at one place at most.
type member struct {
	call          *ir.Term // on variables
	outs, results []*ir.Term
	assumed       *ir.Term
	recurs        *ir.Term // the guard of next
	next          *ir.Term
	nextOuts      []*ir.Term
	stride        int
	copies        int
}

// A node says which copy of each member is about to run.
type node []int

func (n node) with(member, depth int) node {
	moved := slices.Clone(n)
	moved[member] = depth
	return moved
}

func (n node) pre() string  { return "pre" + fmt.Sprint([]int(n)) }
func (n node) post() string { return "post" + fmt.Sprint([]int(n)) }

// Bound copies each of calls n times its stride. It reports false for recursion that branches, or too large a grid.
func Bound(program *ir.Program, calls []*ir.Term, strides []int, n int) (*Grid, bool) {
	g := &Grid{nodes: []node{{}}}
	for i, call := range calls {
		m, ok := newMember(program.Procs[call.Name], call)
		if !ok {
			return nil, false
		}
		m.stride, m.copies = strides[i], n*strides[i]
		var longer []node
		for _, shorter := range g.nodes {
			for depth := finished; depth < m.copies; depth++ {
				longer = append(longer, append(slices.Clone(shorter), depth))
			}
		}
		g.members, g.nodes = append(g.members, m), longer
	}
	return g, len(g.nodes) <= mostNodes
}

func newMember(proc *ir.Proc, call *ir.Term) (member, bool) {
	steps, results := prepare.Body(proc, call)
	m := member{call: call, outs: proc.Outs(call), results: results, assumed: ir.True}
	for _, step := range steps {
		switch {
		case step.Kind == ir.AssumeStep:
			m.assumed = ir.And(m.assumed, ir.Implies(step.Guard, step.Term))
		case step.Kind == ir.CallStep && step.Term.Name == proc.Name:
			if m.next != nil {
				return member{}, false
			}
			m.recurs, m.next, m.nextOuts = step.Guard, step.Term, proc.Outs(step.Term)
		}
	}
	return m, m.next != nil
}

// state lists the arguments of the members still to run at n, and then their outputs.
// The member ahead, if there is one, is seen at its recursive call.
func (g *Grid) state(n node, ahead int) (args, all []*ir.Term) {
	var outs []*ir.Term
	for i, m := range g.members {
		switch {
		case n[i] == finished:
		case i == ahead:
			args, outs = append(args, m.next.Args...), append(outs, m.nextOuts...)
		default:
			args, outs = append(args, m.call.Args...), append(outs, m.outs...)
		}
	}
	return args, slices.Concat(args, outs)
}

func (g *Grid) predicates(n node, ahead int) (pre, post predicate) {
	args, all := g.state(n, ahead)
	return predicate{n.pre(), args}, predicate{n.post(), all}
}

// ConstructCHC writes the clauses for every synchronization at once. Each node
// has a pre- and a postcondition, and from each node any member may take the next
// step, so a path through the grid is one synchronization and a solution proves them all.
func ConstructCHC(g *Grid, triple Triple) *System {
	s := newSystem()
	origin := make(node, len(g.members))
	pre, post := g.predicates(origin, -1)
	entry := g.entering(triple)
	pre.args, post.args = entry.Terms(pre.args), entry.Terms(post.args)
	s.clause(&pre, triple.Given)
	s.clause(nil, ir.And(triple.Given, ir.Not(triple.Claim)), post)
	for _, n := range g.nodes {
		if slices.Max(n) == finished {
			s.clause(&predicate{name: n.post()}, ir.True)
		}
		for i := range g.members {
			if n[i] != finished {
				g.step(s, n, i)
			}
		}
	}
	return s
}

// entering replaces the members' variables by the arguments of the triple's calls.
func (g *Grid) entering(triple Triple) *ir.Rewriter {
	var variables, args []*ir.Term
	for i, m := range g.members {
		variables, args = append(variables, m.call.Args...), append(args, triple.Entry[i].Args...)
	}
	return ir.Substitution(variables, args)
}

// step writes the clauses by which member i either returns or calls its next copy.
func (g *Grid) step(s *System, n node, i int) {
	m := g.members[i]
	pre, post := g.predicates(n, -1)
	returns := m.assumed
	for k, out := range m.outs {
		returns = ir.And(returns, ir.Eq(out, m.results[k]))
	}
	move := func(to node, guard *ir.Term) {
		nextPre, nextPost := g.predicates(to, i)
		s.clause(&nextPre, guard, pre)
		s.clause(&post, ir.And(guard, returns), pre, nextPost)
	}
	move(n.with(i, finished), ir.Not(m.recurs))
	if n[i]+1 < m.copies {
		move(n.with(i, n[i]+1), m.recurs)
	}
}

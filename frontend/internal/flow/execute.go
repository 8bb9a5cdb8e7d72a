package flow

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// translation is what the procedures of one graph share.
type translation struct {
	graph   *Graph
	procs   []*ir.Proc
	current []*ir.Term // each variable's value; meaningful only while it is live
}

// An execution builds one procedure: the function's own, or a loop's.
type execution struct {
	*translation
	paths
	proc    *ir.Proc
	waiting map[*Block][]*edge // by target; returns wait at nil
}

func translate(g *Graph, body []part) []*ir.Proc {
	t := &translation{graph: g, current: make([]*ir.Term, len(g.variables))}
	for i, v := range g.variables {
		t.current[i] = ir.Zero(v.term.Sort)
	}
	for _, param := range g.params {
		t.current[g.numbers[param]] = param
	}
	x := t.newProc(g.name, g.pos)
	x.proc.Params = g.params
	x.run(body, t.valuesFor(body[0].head))
	if returns := x.waiting[nil]; len(returns) > 0 {
		x.proc.Results = x.join(returns).values()
	} else {
		for _, sort := range g.results {
			x.proc.Results = append(x.proc.Results, ir.Zero(sort))
		}
	}
	return t.procs
}

func (t *translation) newProc(name string, pos ir.Pos) *execution {
	x := &execution{translation: t, proc: &ir.Proc{Name: name, Pos: pos}, waiting: map[*Block][]*edge{}}
	x.facts = map[*ir.Term][]fact{}
	t.procs = append(t.procs, x.proc)
	return x
}

// valuesFor lists the current values of the variables that are live on entry to b.
func (t *translation) valuesFor(b *Block) []*ir.Term {
	values := make([]*ir.Term, len(b.live))
	for i, v := range b.live {
		values[i] = t.current[v]
	}
	return values
}

// run executes parts, given the values for the first. Edges to anywhere else are left waiting.
func (x *execution) run(parts []part, values []*ir.Term) {
	x.block(x.join(nil), parts[0].head, values)
	for _, p := range parts[1:] {
		edges := x.waiting[p.head]
		if len(edges) == 0 {
			continue
		}
		delete(x.waiting, p.head)
		if at := x.join(edges); p.loop == nil {
			x.block(at, p.head, at.values())
		} else {
			x.loop(at, p, at.values())
		}
	}
}

func (x *execution) block(at *place, b *Block, values []*ir.Term) {
	for i, v := range b.live {
		x.current[v] = values[i]
	}
	for _, in := range b.instructions {
		if in.step == nil {
			x.assign(in)
		} else {
			x.step(at, in)
		}
	}
	operands := make([]*ir.Term, len(b.operands))
	for i, operand := range b.operands {
		operands[i] = x.evaluate(operand)
	}
	switch len(b.successors) {
	case 0:
		x.wait(at.leave(ir.True, nil, operands))
	case 1:
		x.jump(at, ir.True, b.successors[0])
	default:
		cond := x.settle(at, operands[0])
		x.jump(at, cond, b.successors[0])
		x.jump(at, ir.Not(cond), b.successors[1])
	}
}

func (x *execution) jump(from *place, cond *ir.Term, to *Block) {
	if cond != ir.False {
		x.wait(from.leave(cond, to, x.valuesFor(to)))
	}
}

func (x *execution) wait(e *edge) { x.waiting[e.target] = append(x.waiting[e.target], e) }

func (x *execution) evaluate(e expression) *ir.Term {
	switch {
	case len(e.reads) == 0:
		return e.term
	case e.term.Op == ir.OpVar:
		return x.current[e.reads[0]]
	}
	var r ir.Rewriter
	for _, v := range e.reads {
		r.Bind(x.graph.variables[v].term, x.current[v])
	}
	return r.Term(e.term)
}

func (x *execution) assign(in instruction) {
	if !slices.Contains(in.needed, true) {
		return
	}
	values := make([]*ir.Term, len(in.targets))
	for i, needed := range in.needed {
		if needed {
			values[i] = x.evaluate(in.operands[i])
		}
	}
	for i, v := range in.targets {
		x.current[v] = values[i]
	}
}

func (x *execution) step(at *place, in instruction) {
	step := *in.step
	step.Guard, step.Term = at.guard, x.evaluate(in.operands[0])
	if step.Kind == ir.AssumeStep && step.Term == ir.True || step.Kind == ir.OverflowStep && step.Term == ir.False {
		return
	}
	x.proc.Steps = append(x.proc.Steps, step)
	for i, v := range in.targets {
		x.current[v] = ir.Out(step.Term, i, x.graph.variables[v].term.Sort)
	}
}

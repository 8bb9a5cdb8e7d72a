package flow

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A loopProc is the procedure being built for one loop.
type loopProc struct {
	*execution
	head   *Block
	params []*loopParam
	names  namer

	again   *ir.Term   // holds when the body jumps back to the head
	exits   []*Block   // where the loop leaves to, numbered as its first output has it if there are several
	outputs []*ir.Term // the results when the body leaves
}

// A loopParam is a candidate parameter. Those that nothing needs are dropped at the end.
type loopParam struct {
	term        *ir.Term
	first, next *ir.Term // its argument on entry, in the caller's terms, and in the tail call
	slot        int      // in head.live, if the loop assigns it; otherwise -1
}

// loop makes a procedure of p, calls it with values, and leaves by the edge that it chooses.
func (x *execution) loop(at *place, p part, values []*ir.Term) {
	pos := cmp.Or(p.head.Pos, x.graph.pos)
	name := fmt.Sprintf("%s#loop%d", x.graph.name, len(x.procs))
	l := &loopProc{execution: x.newProc(name, pos), head: p.head, names: namer{}}
	l.run(p.loop, l.bindParams(p, values))
	l.joinRepeats()
	sources := l.joinExits()
	l.dropUnneededParams()
	call := l.finish()
	x.proc.Steps = append(x.proc.Steps, ir.Step{Kind: ir.CallStep, Guard: at.guard, Term: call, Pos: pos})

	outs := l.proc.Outs(call)
	for i, exit := range l.exits {
		for _, v := range exit.live {
			x.current[v] = sources[v].fixed
			if x.current[v] == nil {
				x.current[v] = outs[sources[v].output]
			}
		}
		x.jump(at, l.exitIs(i, outs), exit)
	}
}

func (l *loopProc) exitIs(i int, outs []*ir.Term) *ir.Term {
	is := func(i int) *ir.Term { return ir.Eq(outs[0], ir.Int(ir.I32, int64(i))) }
	switch {
	case len(l.exits) == 1:
		return ir.True
	case len(l.exits) == 2 && i == 1:
		return ir.Not(is(0))
	}
	return is(i)
}

// bindParams returns the values that the body starts with, in terms of new parameters.
func (l *loopProc) bindParams(p part, values []*ir.Term) []*ir.Term {
	assigned := map[int]bool{}
	for _, b := range blocksOf(p.loop) {
		for _, in := range b.instructions {
			for i, v := range in.targets {
				assigned[v] = assigned[v] || in.needed[i]
			}
		}
	}
	inside := make([]*ir.Term, len(values))
	passed := map[*ir.Term]*ir.Term{}
	for slot, v := range p.head.live {
		if name := l.graph.variables[v].name; assigned[v] {
			inside[slot] = l.newParam(name, values[slot], slot)
		} else {
			inside[slot] = l.pass(name, values[slot], passed)
		}
	}
	return inside
}

func (l *loopProc) newParam(name string, first *ir.Term, slot int) *ir.Term {
	v := ir.Var(l.names.unique(name), first.Sort)
	l.params = append(l.params, &loopParam{term: v, first: first, next: v, slot: slot})
	return v
}

// pass brings in a value that the loop never changes. Constants and the constructor
// of a box stay visible, so that a call through a closure or an interface is still resolved.
func (l *loopProc) pass(name string, value *ir.Term, passed map[*ir.Term]*ir.Term) *ir.Term {
	switch {
	case value.Closed():
		return value
	case passed[value] != nil:
	case value.Op == ir.OpMake && value.Ctor.Kind == ir.Box:
		fields := make([]*ir.Term, len(value.Args))
		for i, field := range value.Args {
			fields[i] = l.pass(fmt.Sprintf("%s.%d", name, i), field, passed)
		}
		passed[value] = ir.Make(value.Ctor, fields...)
	default:
		passed[value] = l.newParam(name, value, -1)
	}
	return passed[value]
}

// joinRepeats merges the jumps back to the head into the guard and arguments of one tail call.
func (l *loopProc) joinRepeats() {
	edges := l.waiting[l.head]
	delete(l.waiting, l.head)
	if l.again = ir.False; len(edges) == 0 {
		return
	}
	at := l.join(edges)
	l.again = at.guard
	for _, param := range l.params {
		if param.slot >= 0 {
			param.next = at.merge(func(e *edge) *ir.Term { return e.values[param.slot] })
		}
	}
}

// A source says where the caller finds a variable after the loop: in a term of its own, or else in an output.
type source struct {
	fixed  *ir.Term
	output int
}

// joinExits merges the edges that leave the loop into its outputs, and returns the source of each variable.
func (l *loopProc) joinExits() map[int]source {
	edges := slices.Concat(slices.Collect(maps.Values(l.waiting))...)
	if len(edges) == 0 {
		return nil
	}
	slices.SortFunc(edges, asMet)
	var live []int
	for _, e := range edges {
		if !slices.Contains(l.exits, e.target) {
			l.exits, live = append(l.exits, e.target), append(live, e.target.live...)
		}
	}
	at := l.join(edges)
	if len(l.exits) > 1 {
		l.output(at.merge(func(e *edge) *ir.Term { return ir.Int(ir.I32, int64(slices.Index(l.exits, e.target))) }))
	}
	slices.Sort(live)
	sources, fixed := map[int]source{}, l.invariants()
	for _, v := range slices.Compact(live) {
		if value := soleValue(edges, v); value != nil && fixed.has(value) {
			sources[v] = source{fixed: fixed.outside.Term(value)}
			continue
		}
		zero := ir.Zero(l.graph.variables[v].term.Sort)
		sources[v] = source{output: l.output(at.merge(func(e *edge) *ir.Term { return cmp.Or(e.value(v), zero) }))}
	}
	return sources
}

// asMet orders edges as a run would come to them, so that two forms of one loop number their exits alike.
func asMet(a, b *edge) int {
	return cmp.Or(a.from.index-b.from.index, slices.Index(a.from.out, a)-slices.Index(b.from.out, b))
}

func (l *loopProc) output(value *ir.Term) int {
	if !slices.Contains(l.outputs, value) {
		l.outputs = append(l.outputs, value)
	}
	return slices.Index(l.outputs, value)
}

// value is what e carries for the variable v, or nil if v is dead at its target.
func (e *edge) value(v int) *ir.Term {
	if slot, live := slices.BinarySearch(e.target.live, v); live {
		return e.values[slot]
	}
	return nil
}

// soleValue is the value of v if it is the same along all the edges where v is live, or else nil.
func soleValue(edges []*edge, v int) *ir.Term {
	var sole *ir.Term
	for _, e := range edges {
		value := e.value(v)
		if sole != nil && value != nil && value != sole {
			return nil
		}
		sole = cmp.Or(sole, value)
	}
	return sole
}

// invariants knows the terms that have one value in every iteration.
type invariants struct {
	known   map[*ir.Term]bool
	outside ir.Rewriter // puts one in the caller's terms
}

func (l *loopProc) invariants() *invariants {
	inv := &invariants{known: map[*ir.Term]bool{}}
	for _, param := range l.params {
		inv.known[param.term] = param.next == param.term
		inv.outside.Bind(param.term, param.first)
	}
	return inv
}

func (inv *invariants) has(t *ir.Term) bool {
	is, known := inv.known[t]
	if !known {
		is = t.Closed() || t.Op != ir.OpOut && !slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return !inv.has(arg) })
		inv.known[t] = is
	}
	return is
}

func (l *loopProc) dropUnneededParams() {
	next := map[*ir.Term]*ir.Term{}
	for _, param := range l.params {
		next[param.term] = param.next
	}
	needed := map[*ir.Term]bool{}
	var need func(...*ir.Term)
	need = func(terms ...*ir.Term) {
		for _, t := range terms {
			if t != nil && !needed[t] {
				needed[t] = true
				need(t.Args...)
				need(next[t])
			}
		}
	}
	need(slices.Concat(l.proc.Terms(), l.outputs, []*ir.Term{l.again})...)
	l.params = slices.DeleteFunc(l.params, func(param *loopParam) bool { return !needed[param.term] })
}

// finish gives the procedure its parameters, tail call and results, and returns the call that enters it.
func (l *loopProc) finish() *ir.Term {
	var first, next []*ir.Term
	for _, param := range l.params {
		l.proc.Params = append(l.proc.Params, param.term)
		first, next = append(first, param.first), append(next, param.next)
	}
	tail := ir.Call(l.proc.Name, next...)
	if l.again != ir.False {
		l.proc.Steps = append(l.proc.Steps, ir.Step{Kind: ir.CallStep, Guard: l.again, Term: tail, Pos: l.proc.Pos})
	}
	for i, output := range l.outputs {
		l.proc.Results = append(l.proc.Results, ir.Ite(l.again, ir.Out(tail, i, output.Sort), output))
	}
	return ir.Call(l.proc.Name, first...)
}

package search

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// A loop that counts up and a recursion that counts down never line up. But if
// the recursive procedure always ends it is a mathematical function, and the
// loop's invariant can use it: a == fib(i).

// recurrenceTerms lists the values of the program's recursive functions at
// the node's counters that some variable of the node equals in every sample.
func (a *attempt) recurrenceTerms(ctx context.Context, n *node) []*ir.Term {
	if !n.parent.isRoot() || !n.hasContext() || len(n.members) != 1 || !n.members[0].isChain() {
		return nil
	}
	m, root := n.members[0], n.parent
	samples := trace.AtMost(where(n.samples, m.recursive[0].Guard), 60)
	isHeld := func(out *ir.Term) bool {
		return slices.ContainsFunc(m.changingVariables(), func(variable *ir.Term) bool { return varyAlike(samples, variable, out) })
	}
	var found []*ir.Term
	for _, site := range root.grid.Sites {
		if len(site.Path) != 2 || site.Call.Name == m.proc.Name || !a.ranker.AlwaysEnds(ctx, site.Call.Name) {
			continue
		}
		for _, call := range a.callsAtCounters(n, site.Call) {
			outs := a.program.Procs[call.Name].Outs(call)
			if slices.ContainsFunc(outs, isHeld) {
				found = append(found, outs...) // the others say that it does not panic
			}
		}
	}
	a.define(n, found)
	return found
}

// varyAlike reports whether two terms are equal in every sample, and not constant.
func varyAlike(samples []*sample, x, y *ir.Term) bool {
	if x.Sort != y.Sort {
		return false
	}
	values := map[uint64]bool{}
	for _, s := range samples {
		v, _ := s.value(x)
		if w, ok := s.value(y); !ok || !v.Equal(w) {
			return false
		}
		values[v.Hash()] = true
	}
	return len(values) > 1
}

// callsAtCounters varies one argument of a call: to near a counter, or to near the distance that it has come.
func (a *attempt) callsAtCounters(n *node, call *ir.Term) []*ir.Term {
	m, callee := n.members[0], a.loop(call.Name)
	var positions []*ir.Term
	for k, variable := range m.variables {
		if m.changes(variable) && slices.Contains(m.counters(), variable) {
			start := n.parent.grid.Sites[n.entry[0]].Call.Args[k]
			positions = append(positions, variable, ir.Minus(start, variable), ir.Minus(variable, start))
		}
	}
	var calls []*ir.Term
	for k, arg := range call.Args {
		if !isInt(arg) || !callee.changes(callee.variables[k]) {
			continue
		}
		for _, position := range positions {
			for shift := int64(-2); shift <= 2; shift++ {
				args := slices.Clone(call.Args)
				args[k] = ir.Add(ir.Conv(position, arg.Sort), ir.Int(arg.Sort, shift))
				calls = append(calls, ir.Call(call.Name, args...))
			}
		}
	}
	return distinct(append(calls, a.callsAtDepths(m, call, positions)...))
}

// callsAtDepths lists the calls that a linear recursion makes at a depth near a position, or near what is left
// of the loop. All its arguments may move, as those of a shrinking slice do.
func (a *attempt) callsAtDepths(loop *member, call *ir.Term, depths []*ir.Term) []*ir.Term {
	callee := a.loop(call.Name)
	if !callee.isChain() {
		return nil
	}
	for _, cond := range loop.conditions(2) {
		if cond.Op == ir.OpLt {
			depths = append(depths, ir.Minus(cond.Args[1], cond.Args[0]))
		}
	}
	var calls []*ir.Term
	p := newProgress(callee, call.Args)
	for _, depth := range depths {
		for shift := int64(-1); shift <= 1; shift++ {
			if deeper := p.substituted(ir.Call(call.Name, callee.variables...), func(x *ir.Term) *ir.Term {
				return p.stepped(x, ir.Add(ir.Conv(depth, ir.I64), ir.Int(ir.I64, shift)))
			}); deeper != nil {
				calls = append(calls, deeper)
			}
		}
	}
	return calls
}

// define gives each node the equations of the calls that the features of n become there.
func (a *attempt) define(n *node, outs []*ir.Term) {
	for _, from := range []*node{n, n.parent} {
		var calls []*ir.Term
		for _, e := range from.edges {
			if e.target != n || e.when == ir.False {
				continue
			}
			instance, _ := from.grid.Instance(n.calls, e.sites)
			for _, out := range outs {
				calls = append(calls, instance.Term(out.Args[0]))
			}
		}
		from.defined = distinct(slices.Concat(from.defined, calls, a.recursiveCalls(calls)))
	}
}

func (a *attempt) recursiveCalls(calls []*ir.Term) []*ir.Term {
	var inner []*ir.Term
	for _, call := range calls {
		for _, step := range newMember(a.program.Procs[call.Name], call).recursive {
			if step.Guard == ir.True {
				inner = append(inner, step.Term)
			}
		}
	}
	return inner
}

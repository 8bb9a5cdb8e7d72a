package alike

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// bothPanic holds only if b is alike to a, which panics or exits. State holds only if they leave the same calls and memory behind.
func (c *Claims) bothPanic(a, b Outcome, sameCalls, state *ir.Term) *ir.Term {
	facts := []*ir.Term{ir.Ne(b.Panic, ir.Nil)}
	if a.JVM && b.JVM {
		facts = append(facts, c.sameClass(a.Panic, b.Panic))
	}
	facts = append(facts, ir.Implies(ir.Or(c.exits(a.Panic), c.exits(b.Panic)), ir.And(ir.Eq(a.Panic, b.Panic), sameCalls)))
	if !c.Ignore.Has(difference.StateAtPanic) {
		endsProgram := ir.And(c.exits(a.Panic), ir.Not(ir.Get(memory.ExitCtor, 0, a.Panic))) // other goroutines outlive a Goexit
		facts = append(facts, ir.Or(state, endsProgram, ir.And(c.isFault(a), c.isFault(b), c.sameCleanUp(a.State, b.State))))
	}
	if c.PanicValues {
		facts = append(facts, c.samePanicValue(a, b))
	}
	return ir.Or(c.excused(a.Panic), ir.And(facts...))
}

var emptyInterface = &ir.Type{Kind: ir.InterfaceType, ID: "any", Name: "any"}

// samePanicValue holds if either panic is a fault or an exit, and otherwise only if the values are alike.
func (c *Claims) samePanicValue(a, b Outcome) *ir.Term {
	valueless := ir.Or(c.isFault(a), c.isFault(b), c.exits(a.Panic))
	if valueless == ir.True {
		return valueless
	}
	x, y := []Typed{{emptyInterface, []*ir.Term{a.Panic}}}, []Typed{{emptyInterface, []*ir.Term{b.Panic}}}
	// What it shares with the memory does not count, and that is compared anyway.
	return ir.Or(valueless, c.identical(x, a.State, y, b.State), c.deep(a.State, b.State).all(x, y))
}

// SameEnd holds when two runs, with these panics, both return, both panic or both exit.
func (c *Claims) SameEnd(a, b *ir.Term) *ir.Term {
	return ir.Or(c.excused(a), ir.And(ir.Eq(ir.Eq(a, ir.Nil), ir.Eq(b, ir.Nil)), ir.Eq(c.exits(a), c.exits(b))))
}

// excused holds when nothing is asked of the second side, since the first one has thrown this.
func (c *Claims) excused(thrown *ir.Term) *ir.Term {
	return ir.And(ir.Truth(c.Ignore.Has(difference.OldPanics)), ir.Ne(thrown, ir.Nil), ir.Not(c.exits(thrown)))
}

func (c *Claims) exits(thrown *ir.Term) *ir.Term {
	return ir.And(ir.Truth(c.mayExit), ir.Is(memory.ExitCtor, thrown))
}

func (c *Claims) sameClass(a, b *ir.Term) *ir.Term {
	cases := []*ir.Term{ir.Eq(a, b)}
	for _, ctor := range c.made {
		if ctor.Kind == ir.Object && len(ctor.Fields) == 1 && !memory.IsGlobal(ctor) {
			cases = append(cases, ir.And(ir.Is(ctor, a), ir.Is(ctor, b)))
		}
	}
	return ir.Or(cases...)
}

func (c *Claims) sameCleanUp(a, b *ir.Term) *ir.Term {
	var facts []*ir.Term
	for _, region := range []*ir.Region{memory.CleanUps, memory.LocksHeld} {
		if c.stored[region] {
			facts = append(facts, ir.Eq(ir.Read(region, a), ir.Read(region, b)))
		}
	}
	return ir.And(facts...)
}

// isFault holds only if the panic of o, given that it has one, is a run-time fault.
func (c *Claims) isFault(o Outcome) *ir.Term {
	if c.faults().onlyIn(nil, o.Panic) {
		return ir.True
	}
	return c.isAnyFault(o.Panic)
}

func (c *Claims) isAnyFault(thrown *ir.Term) *ir.Term {
	var cases []*ir.Term
	for _, ctor := range c.made {
		cases = append(cases, memory.IsFaultOf(ctor, thrown))
	}
	return ir.Or(cases...)
}

// faults finds the terms that are always nil or a run-time fault, which a proof would otherwise have to show through each loop.
type faults struct {
	program *ir.Program
	calls   map[string][]site // of each procedure
	seen    map[site]bool
}

type site struct {
	proc *ir.Proc
	term *ir.Term
}

func (c *Claims) faults() *faults {
	f := &faults{c.program, map[string][]site{}, map[site]bool{}}
	for _, proc := range c.program.Reachable(c.procs...) {
		for _, step := range proc.Steps {
			if step.Kind == ir.CallStep {
				f.calls[step.Term.Name] = append(f.calls[step.Term.Name], site{proc, step.Term})
			}
		}
	}
	for _, root := range c.procs {
		f.calls[root] = nil // its arguments may be anything
	}
	return f
}

// onlyIn follows a term of proc back to all its sources. Once it has failed, f is of no further use.
func (f *faults) onlyIn(proc *ir.Proc, t *ir.Term) bool {
	if t == ir.Nil || f.seen[site{proc, t}] {
		return true
	}
	f.seen[site{proc, t}] = true
	switch t.Op {
	case ir.OpMake:
		return memory.IsFaultOf(t.Ctor, t) == ir.True
	case ir.OpIte:
		return f.onlyIn(proc, t.Args[1]) && f.onlyIn(proc, t.Args[2])
	case ir.OpOut:
		callee := f.program.Procs[t.Args[0].Name]
		return callee != nil && callee.Outside == nil && f.onlyIn(callee, callee.Results[t.Index])
	case ir.OpVar:
		if proc == nil || f.calls[proc.Name] == nil {
			return false
		}
		i := slices.Index(proc.Params, t)
		return !slices.ContainsFunc(f.calls[proc.Name], func(call site) bool { return !f.onlyIn(call.proc, call.term.Args[i]) })
	default:
		return false
	}
}

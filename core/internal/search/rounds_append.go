package search

import (
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// An append may move a slice to a new array in any round, so where the slice lies cannot be
// written down. What it holds can: the same as if it had always had room.

// A move is a way for a reference to come to point at a new object.
type move struct {
	ref    *ir.Term
	when   []*ir.Term
	object *ir.Term
}

func (p *progress) moves() []move {
	var moves []move
	for _, ref := range filter(p.changingVariables(), isRef) {
		m, next := move{ref: ref}, p.next[ref]
		for ; next.Op == ir.OpIte && next.Args[1].Op == ir.OpMake && next.Args[1].Ctor.Kind == ir.Object; next = next.Args[2] {
			m.when, m.object = append(m.when, next.Args[0]), next.Args[1]
		}
		if next == ref && m.object != nil {
			moves = append(moves, m)
		}
	}
	return moves
}

// staying is the progress of the same loop if nothing moves.
func (p *progress) staying(moves []move) *progress {
	var stays ir.Rewriter
	for _, m := range moves {
		for _, when := range m.when {
			stays.Assume(ir.Not(when))
		}
	}
	step := p.recursive[0]
	step.Term = stays.Term(step.Term)
	proc := &ir.Proc{Name: p.proc.Name, Params: p.variables, Steps: []ir.Step{step}, Results: p.results}
	return newProgress(newMember(proc, ir.Call(proc.Name, p.variables...)), p.entry)
}

// appended lists what may hold after some rounds of the slices that a loop appends to, and of the memory around them.
func (p *progress) appended(rounds *ir.Term) []*ir.Term {
	moves := p.moves()
	if len(moves) == 0 {
		return nil
	}
	roomy := p.staying(moves)
	var facts []*ir.Term
	for _, m := range moves {
		facts = append(facts, p.whereabouts(m, rounds)...)
		for _, memory := range filter(p.changingVariables(), isMemory) {
			if filled := roomy.variableAfter(memory, rounds); filled != nil {
				facts = append(facts, ir.Eq(ir.Select(memory, m.ref), ir.Select(filled, p.start[m.ref])))
			}
		}
	}
	for _, memory := range filter(p.changingVariables(), isMemory) {
		facts = append(facts, ir.Eq(ir.OldPart(memory), ir.OldPart(p.start[memory])))
		for _, other := range p.steadyRefs() {
			facts = append(facts, ir.Eq(ir.Select(memory, other), ir.Select(p.start[memory], other)))
		}
	}
	return facts
}

func (p *progress) steadyRefs() []*ir.Term {
	var refs []*ir.Term
	for _, ref := range filter(p.variables, func(t *ir.Term) bool { return isRef(t) && !p.changes(t) }) {
		refs = append(refs, p.start[ref])
	}
	return refs
}

// whereabouts proposes that a slice is where it began, with the room that it had, or else in an array that this loop has made.
func (p *progress) whereabouts(m move, rounds *ir.Term) []*ir.Term {
	ctor, zero := m.object.Ctor, ir.Zero(ir.I64)
	allocated := trace.AtMost(filter(unknowns(m.object.Args[0]), p.isVariable), 1)
	if len(allocated) == 0 || allocated[0].Sort != ir.I64 {
		return nil
	}
	madeHere := func(ref *ir.Term) *ir.Term {
		return ir.And(ir.Is(ctor, ref), ir.Lt(p.start[allocated[0]], ir.Get(ctor, 0, ref)))
	}
	unmoved := ir.Eq(m.ref, p.start[m.ref])
	facts := []*ir.Term{
		ir.Le(zero, p.start[allocated[0]]), ir.Le(p.start[allocated[0]], allocated[0]), ir.Or(unmoved, ir.Lt(zero, rounds)),
		ir.Or(unmoved, ir.And(madeHere(m.ref), ir.Le(ir.Get(ctor, 0, m.ref), allocated[0]))),
	}
	for _, ref := range append(p.steadyRefs(), p.start[m.ref]) {
		facts = append(facts, ir.Not(madeHere(ref)))
	}
	sizes := filter(ir.Subterms(m.when...), func(t *ir.Term) bool { return p.isVariable(t) && isInt(t) })
	for _, room := range filter(sizes, func(t *ir.Term) bool { return p.step(t) == nil }) {
		facts = append(facts, ir.Implies(unmoved, ir.Eq(room, p.start[room])), ir.Eq(room, p.start[room]))
		for _, length := range filter(sizes, func(t *ir.Term) bool { return p.pace(t) > 0 && t.Sort == room.Sort }) {
			facts = append(facts, ir.Le(length, room), ir.Implies(unmoved, ir.Le(length, p.start[room])))
		}
	}
	return append(facts, unmoved)
}

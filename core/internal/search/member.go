package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// A member is one procedure of a product, in the node's variables, with the terms that its body is about.
type member struct {
	proc      *ir.Proc
	variables []*ir.Term
	outs      []*ir.Term
	steps     []ir.Step
	results   []*ir.Term
	recursive []ir.Step
	stride    int

	terms    []*ir.Term // of the guards, calls and results, operands first
	behavior map[*ir.Term]behavior
}

// behavior says what a term of the body depends on.
type behavior uint8

const (
	steady   behavior = iota // parameters that every recursive call passes on unchanged
	changing                 // some other parameter
	computed                 // the outputs of a call
)

func newMember(proc *ir.Proc, call *ir.Term) *member {
	m := &member{proc: proc, variables: call.Args, outs: proc.Outs(call), stride: 1, behavior: map[*ir.Term]behavior{}}
	m.steps, m.results = prepare.Body(proc, call)
	var roots []*ir.Term
	for _, step := range m.steps {
		if step.Kind != ir.CallStep {
			continue
		}
		roots = append(roots, step.Guard, step.Term)
		if step.Term.Name == proc.Name {
			m.recursive = append(m.recursive, step)
		}
	}
	for k, variable := range m.variables {
		if len(m.recursive) == 0 || slices.ContainsFunc(m.recursive, func(step ir.Step) bool { return step.Term.Args[k] != variable }) {
			m.behavior[variable] = changing
		}
	}
	m.terms = ir.Subterms(append(roots, m.results...)...)
	for _, t := range m.terms {
		for _, arg := range t.Args {
			m.behavior[t] = max(m.behavior[t], m.behavior[arg])
		}
		if t.Op == ir.OpCall {
			m.behavior[t] = computed
		}
	}
	return m
}

// isChain reports whether the recursion is linear, as a loop's is.
func (m *member) isChain() bool { return len(m.recursive) == 1 }

func (m *member) isLoop() bool {
	_, isTail := m.proc.TailCall()
	return isTail && m.isChain()
}

func (m *member) isVariable(t *ir.Term) bool { return slices.Contains(m.variables, t) }

func (m *member) changes(t *ir.Term) bool { return m.behavior[t] == changing }

func (m *member) changingVariables() []*ir.Term { return filter(m.variables, m.changes) }

// find lists, up to a limit, the small terms of the body that are wanted and can be read off the parameters.
func (m *member) find(limit int, wanted func(*ir.Term) bool) []*ir.Term {
	const largest = 24
	found := filter(m.terms, func(t *ir.Term) bool {
		return m.behavior[t] != computed && !t.Closed() && wanted(t) && fitsIn(t, largest) && !slices.ContainsFunc(surface(t, largest), isUpdate)
	})
	return trace.AtMost(found, limit)
}

// conditions lists the comparisons that the body makes.
func (m *member) conditions(limit int) []*ir.Term { return m.find(limit, isCondition) }

// readings lists what the body reads from memory and sequences, and its quotients and remainders.
func (m *member) readings(limit int) []*ir.Term {
	return m.find(limit, func(t *ir.Term) bool {
		return t.Op == ir.OpSelect || t.Op == ir.OpAt || t.Op == ir.OpLen || t.Op == ir.OpGet || t.Op == ir.OpRem || t.Op == ir.OpDiv
	})
}

// counters lists the integer parameters that are compared, and the steady terms that they are compared with.
func (m *member) counters() []*ir.Term {
	var found []*ir.Term
	var note func(*ir.Term)
	note = func(t *ir.Term) {
		switch {
		case t.Closed() || !t.Sort.IsInt():
		case t.Op == ir.OpVar || t.Op == ir.OpLen && t.Args[0].Op == ir.OpVar || m.behavior[t] == steady && t.Op != ir.OpSelect && t.Op != ir.OpAt:
			found = append(found, t)
		case t.Op == ir.OpAdd || t.Op == ir.OpMul || t.Op == ir.OpConv || t.Op == ir.OpDiv || t.Op == ir.OpShr:
			for _, arg := range t.Args {
				note(arg)
			}
		}
	}
	for _, t := range m.terms {
		if t.Op == ir.OpLt || t.Op == ir.OpEq {
			for _, operand := range t.Args {
				if m.behavior[operand] != computed {
					note(operand)
				}
			}
		}
	}
	return distinct(found)
}

// tallies lists the variables that some rounds raise by one and others leave alone.
func (m *member) tallies() []*ir.Term {
	if !m.isChain() {
		return nil
	}
	var tallies []*ir.Term
	for k, next := range m.recursive[0].Term.Args {
		if x := m.variables[k]; isInt(x) && next.Op == ir.OpIte && slices.Contains(next.Args, x) && slices.Contains(next.Args, ir.Add(x, ir.Int(x.Sort, 1))) {
			tallies = append(tallies, x)
		}
	}
	return tallies
}

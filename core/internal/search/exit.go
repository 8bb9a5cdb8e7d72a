package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// exitValues lists what a result can be when the procedure does not pass on that of a recursive call.
func (m *member) exitValues(index int) []*ir.Term {
	var leaves []*ir.Term
	seen := map[*ir.Term]bool{}
	var walk func(*ir.Term)
	walk = func(t *ir.Term) {
		switch {
		case seen[t]:
		case t.Op == ir.OpIte:
			seen[t] = true
			walk(t.Args[1])
			walk(t.Args[2])
		case t.Op != ir.OpOut || t.Args[0].Name != m.proc.Name || t.Index != index:
			seen[t] = true
			leaves = append(leaves, t)
		}
	}
	walk(m.results[index])
	return leaves
}

// openOuts lists the outputs that callers still need to be told about.
func (m *member) openOuts() []*ir.Term {
	return filter(m.outs, func(out *ir.Term) bool { return !m.results[out.Index].IsConst() && !m.isVariable(m.results[out.Index]) })
}

// isPosition reports whether an output is a counter, give or take a constant, unless it is a constant.
func (m *member) isPosition(out *ir.Term) bool {
	counters := slices.Concat(m.counters(), m.tallies())
	values := filter(m.exitValues(out.Index), func(value *ir.Term) bool { return !value.IsConst() })
	return len(values) > 0 && !slices.ContainsFunc(values, func(value *ir.Term) bool {
		return slices.ContainsFunc(unknowns(value), func(t *ir.Term) bool { return isInt(t) && !slices.Contains(counters, t) })
	})
}

// atExit maps a loop's variables to the outputs that they become.
func (m *member) atExit() *ir.Rewriter {
	final := &ir.Rewriter{}
	for i, out := range m.outs {
		for _, variable := range filter(m.exitValues(i), m.changes) {
			if variable.Op == ir.OpVar {
				final.Bind(variable, out)
			}
		}
	}
	return final
}

func (m *member) isKnownAtExit(t *ir.Term) bool {
	return fitsIn(t, 40) && !slices.ContainsFunc(unknowns(t), func(t *ir.Term) bool { return !slices.Contains(m.outs, t) && m.behavior[t] != steady })
}

// readAtExit lists the elements that a loop returns, in terms of the positions that it returns.
func (m *member) readAtExit() []*ir.Term {
	var read []*ir.Term
	for i := range m.outs {
		read = append(read, filter(m.exitValues(i), isRead)...)
	}
	return filter(m.atExit().Terms(read), m.isKnownAtExit)
}

// exitConditions says of a loop's outputs that the loop would not go on from them.
func (m *member) exitConditions() []*ir.Term {
	if !m.isLoop() {
		return nil
	}
	return filter([]*ir.Term{ir.Not(m.atExit().Term(m.recursive[0].Guard))}, m.isKnownAtExit)
}

// exitModes lists conditions on the outputs that tell the ways of ending apart.
func (m *member) exitModes() []*ir.Term {
	const mostExits = 8
	var modes []*ir.Term
	for i, out := range m.outs {
		values := m.exitValues(i)
		switch constants := filter(values, (*ir.Term).IsConst); {
		case out.Sort == ir.Bool:
			modes = append(modes, out, ir.Not(out))
		case len(values) < 2 || len(constants) == 0:
		case out.Sort.IsInt() && len(constants) == len(values) && len(values) <= mostExits:
			for _, value := range values {
				modes = append(modes, ir.Eq(out, value))
			}
		case out.Sort == ir.Ref && !slices.ContainsFunc(values, func(t *ir.Term) bool { return t.Op == ir.OpVar }):
			modes = append(modes, ir.Eq(out, ir.Nil), ir.Ne(out, ir.Nil))
		}
	}
	return modes
}

// guardModes splits on whether the procedure goes on for another round.
func (m *member) guardModes() []*ir.Term {
	if len(m.recursive) == 0 {
		return nil
	}
	var modes []*ir.Term
	for _, cond := range ir.Conjuncts(m.recursive[0].Guard) {
		atom := cond
		if atom.Op == ir.OpNot {
			atom = atom.Args[0]
		}
		if m.behavior[atom] == changing && fitsIn(cond, 12) && len(modes) < 4 {
			modes = append(modes, cond, ir.Not(cond))
		}
	}
	return modes
}

// roundsAhead lists conditions for one more round, and for two: what is computed for later rounds may overflow before the last.
func (m *member) roundsAhead() []*ir.Term {
	modes := trace.AtMost(m.guardModes(), 1)
	if len(modes) == 0 {
		return nil
	}
	return []*ir.Term{modes[0], ir.And(modes[0], ir.Substitution(m.variables, m.recursive[0].Term.Args).Term(modes[0]))}
}

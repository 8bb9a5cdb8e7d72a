package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// An edit is where two functions differ. What lies in the code that they share is not to blame for a doubt.
type edit struct {
	*clause
	texts [2]names.Text
	procs []*ir.Proc // that only one side runs; all, for a law that has no two sides
}

func (c *clause) edit() *edit {
	e := &edit{clause: c}
	if sides := c.harness.Sides; len(sides) == 2 && sides[0].Term.Name != sides[1].Term.Name {
		e.texts = names.Texts(sides[0].Function, sides[1].Function)
		a, b := c.harness.Program.Reachable(sides[0].Term.Name), c.harness.Program.Reachable(sides[1].Term.Name)
		e.procs = slices.DeleteFunc(slices.Concat(a, b), func(p *ir.Proc) bool { return slices.Contains(a, p) && slices.Contains(b, p) })
	} else {
		e.procs = c.harness.Program.Reachable(c.trial.Question().Main)
	}
	return e
}

func (e *edit) touches(pos ir.Pos) bool {
	return slices.ContainsFunc(e.texts[:], func(t names.Text) bool { return t.From.File == pos.File && t.Changed[pos.Line] })
}

// holds reports whether pos is within one of the functions, or may be.
func (e *edit) holds(pos ir.Pos) bool {
	return slices.ContainsFunc(e.texts[:], func(t names.Text) bool {
		return t.File == "" || t.From.File == pos.File && t.From.Line <= pos.Line && pos.Line <= t.To.Line
	})
}

// unsupported words the code without a model that the edit has, or calls.
func (e *edit) unsupported() (lines []string) {
	_, all := e.unmodelled()
	isBlamed := func(p *ir.Proc) bool {
		return slices.ContainsFunc(all, func(u *ir.Proc) bool { return u.Name == p.Name })
	}
	told := map[string]bool{}
	for _, proc := range e.procs {
		for _, step := range proc.Steps {
			if step.Kind != ir.CallStep || !e.touches(step.Pos) {
				continue
			}
			below := slices.DeleteFunc(e.harness.Program.Reachable(step.Term.Name), func(p *ir.Proc) bool { return !isBlamed(p) })
			for _, p := range below {
				told[p.Name] = true
			}
			if len(below) > 0 {
				lines = appendNew(lines, e.callOf(step, below[0]))
			}
		}
	}
	for _, proc := range e.procs {
		if isBlamed(proc) && !told[proc.Name] {
			lines = appendNew(lines, e.whyUnsupported(proc))
		}
	}
	return lines
}

func (e *edit) callOf(step ir.Step, unsupported *ir.Proc) string {
	callee := e.harness.Program.Procs[step.Term.Name]
	switch {
	case callee.Signature != nil && procName(callee) != procName(unsupported):
		return fmt.Sprintf("%s: the call of %s leads to code without a model: %s", e.place(step.Pos), procName(callee), unsupported.Outside.Unsupported)
	case e.holds(unsupported.Pos) || !e.isOwn(unsupported.Pos):
		return e.place(step.Pos) + ": " + unsupported.Outside.Unsupported
	}
	return fmt.Sprintf("%s: %s (%s)", e.place(step.Pos), unsupported.Outside.Unsupported, e.place(unsupported.Pos))
}

func (c *clause) whyUnsupported(proc *ir.Proc) string {
	text := proc.Outside.Unsupported
	if !strings.Contains(text, procName(proc)) {
		text += " (in " + procName(proc) + ")"
	}
	return strings.TrimPrefix(c.place(proc.Pos)+": "+text, ": ")
}

// isOwn reports whether pos is in the user's code, and not in a library or one of Pequod's models.
func (c *clause) isOwn(pos ir.Pos) bool {
	return !strings.Contains(pos.File, "(model)") && c.scope.Holds(pos.File)
}

// loops lists those among positions that the user can do something about.
func (e *edit) loops(positions []ir.Pos) (places []string) {
	for _, pos := range positions {
		onlyOneSide := slices.ContainsFunc(e.procs, func(p *ir.Proc) bool { return p.Pos == pos })
		if e.isOwn(pos) && (e.holds(pos) || onlyOneSide) {
			places = appendNew(places, e.place(pos))
		}
	}
	return places
}

// libraryLoops names the library functions with loops that only one side calls.
func (e *edit) libraryLoops() (functions []string) {
	loops := func(p *ir.Proc) bool { return strings.Contains(p.Name, "#loop") && slices.Contains(e.procs, p) }
	for _, proc := range e.procs {
		for _, name := range proc.Callees() {
			callee := e.harness.Program.Procs[name]
			if e.isOwn(proc.Pos) && callee != nil && callee.Signature != nil && !e.isOwn(callee.Pos) && slices.ContainsFunc(e.harness.Program.Reachable(name), loops) {
				functions = appendNew(functions, procName(callee))
			}
		}
	}
	return functions
}

// hardArithmetic names the kinds of operation in the functions that are costly for a solver.
func (e *edit) hardArithmetic() (kinds []string) {
	for _, proc := range e.procs {
		for _, t := range ir.Subterms(proc.Terms()...) {
			switch t.Op {
			case ir.OpFAdd, ir.OpFSub, ir.OpFMul, ir.OpFDiv, ir.OpFSqrt:
				kinds = appendNew(kinds, "floating-point arithmetic")
			case ir.OpMul, ir.OpDiv, ir.OpRem:
				if !slices.ContainsFunc(t.Args, (*ir.Term).IsConst) {
					kinds = appendNew(kinds, "products or quotients of two variables")
				}
			default:
			}
		}
	}
	return kinds
}

// unmodelled lists the procedures without a body that the clause reaches, but for the shared code that was left out on purpose.
func (c *clause) unmodelled() (outside, unsupported []*ir.Proc) {
	for _, name := range c.trial.Linked.Names() {
		switch proc := c.trial.Linked.Procs[name]; {
		case proc.Outside == nil, abstract.IsHidden(proc):
		case proc.Outside.Unsupported != "":
			unsupported = append(unsupported, proc)
		default:
			outside = append(outside, proc)
		}
	}
	return outside, unsupported
}

// changedSpans gives the lines in which two versions of a function differ: those of the newer, unless it only lacks some.
func (q *question) changedSpans() (spans []report.Span) {
	functions := q.options.trail.resolved()
	if len(functions) != 2 || q.options.Asker != AskedByDiff && functions[0].FullName() != functions[1].FullName() {
		return nil
	}
	texts := names.Texts(functions[0], functions[1])
	side := 1
	if len(texts[1].Changed) == 0 {
		side = 0
	}
	const widestGap = 2
	for _, line := range slices.Sorted(maps.Keys(texts[side].Changed)) {
		if last := len(spans) - 1; last >= 0 && line <= spans[last].To+widestGap {
			spans[last].To = line
		} else {
			spans = append(spans, report.Span{File: q.scope.Relative(texts[side].From.File), From: line, To: line, Old: side == 0})
		}
	}
	return spans
}

package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/witness/condition"
)

// A proof outside a condition is only as good as this file: it must drop no input on which the condition is not true.

// preOutside admits the inputs that pre does and on which f's expression is false. [excluding] adds those on which it panics.
func preOutside(pre string, f condition.Formula) string {
	switch expression := f.Expression(); {
	case expression == "":
		return pre
	case pre == "":
		return "!(" + expression + ")"
	default:
		return "(" + pre + ") && !(" + expression + ")"
	}
}

// excluding is for a harness whose Pre is from [preOutside]. It gives h without the runs that meet one of f's atoms about how a side goes.
func excluding(h *law.Harness, f condition.Formula) *law.Harness {
	narrow, program := *h, *h.Program
	narrow.Program, program.Procs = &program, maps.Clone(program.Procs)
	if f.Expression() != "" && h.Premise == "" {
		admitPanics(&program)
	}
	if len(h.Sides) != 2 || h.Premise != "" {
		return &narrow
	}
	for _, atom := range f.Atoms() {
		switch side := h.Sides[atom.Side]; atom.Kind {
		case condition.Expression:
		case condition.Reaches:
			excludeLine(&program, ownProcs(h, atom.Side), atom.Line)
		case condition.Panics, condition.ReturnsError:
			excludeEnding(&program, side, atom.Kind)
		}
	}
	return &narrow
}

// admitPanics makes Pre true where it would panic, since a condition that panics does not hold.
func admitPanics(program *ir.Program) {
	for _, name := range program.Procs[law.MainProc].Callees() {
		if pre := *program.Procs[name]; pre.Signature != nil && strings.HasSuffix(pre.Signature.Name, "pequodPre") {
			if pre.Outside != nil {
				panic("the condition has no model")
			}
			holds, thrown, state := pre.Results[0], pre.Results[1], pre.Results[2]
			pre.Results = []*ir.Term{ir.Or(ir.Ne(thrown, ir.Nil), holds), ir.Nil, state}
			program.Add(&pre)
			return
		}
	}
	panic("the harness has no Pre")
}

// ownProcs lists the procedures that only one side can run: not the other, nor Pre.
func ownProcs(h *law.Harness, side int) []*ir.Proc {
	roots := []string{h.Sides[1-side].Term.Name}
	for _, step := range h.Program.Procs[law.MainProc].Steps {
		if step.Kind == ir.CallStep && step.Term != h.Sides[side].Term {
			roots = append(roots, step.Term.Name)
		}
	}
	others := h.Program.Reachable(roots...)
	return slices.DeleteFunc(h.Program.Reachable(h.Sides[side].Term.Name), func(p *ir.Proc) bool { return slices.Contains(others, p) })
}

func excludeLine(program *ir.Program, procs []*ir.Proc, line ir.Pos) {
	for _, proc := range procs {
		narrow := *program.Procs[proc.Name]
		narrow.Steps = slices.Clone(narrow.Steps)
		for i, step := range narrow.Steps {
			if step.Kind == ir.LineStep && step.Pos == line {
				narrow.Steps[i] = ir.Step{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Not(step.Guard)}
			}
		}
		program.Add(&narrow)
	}
}

func excludeEnding(program *ir.Program, side *law.Call, kind condition.Kind) {
	outs := program.Procs[side.Term.Name].Outs(side.Term) // the results, what is thrown, and the state
	thrown := outs[len(outs)-2]
	excluded := ir.And(ir.Ne(thrown, ir.Nil), ir.Not(ir.Is(memory.ExitCtor, thrown)))
	if kind == condition.ReturnsError {
		excluded = ir.And(ir.Eq(thrown, ir.Nil), ir.Ne(outs[len(outs)-3], ir.Nil))
	}
	main := *program.Procs[law.MainProc]
	if i := slices.IndexFunc(main.Steps, func(step ir.Step) bool { return step.Term == side.Term }); i >= 0 {
		main.Steps = slices.Insert(slices.Clone(main.Steps), i+1, ir.Step{Kind: ir.AssumeStep, Guard: main.Steps[i].Guard, Term: ir.Not(excluded)})
	}
	program.Add(&main)
}

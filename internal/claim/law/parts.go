package law

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// AdmitProc only decides whether an input is admitted.
const AdmitProc = "Main: admit"

// OutcomeProc makes the i'th call, after those that it follows, and returns what that does. It assumes that the call is made.
func OutcomeProc(i int) string { return fmt.Sprint("Main: outcome ", i) }

// ArgumentsProc stops short of the call, and returns its arguments as if they were results.
func ArgumentsProc(i int) string { return fmt.Sprint("Main: arguments ", i) }

// LeftProc makes the call, and returns its arguments likewise.
func LeftProc(i int) string { return fmt.Sprint("Main: left ", i) }

// Parts gives a second program, and a procedure that reaches all of it. Its procedures take Main's inputs
// and each do one part of what Main does, so that the parts can be run apart and their outcomes read.
func (h *Harness) Parts() (*ir.Program, string) {
	procs := []*ir.Proc{h.proc(AdmitProc, h.admission)}
	for i, c := range h.Calls {
		steps := leadingTo(c)
		var args, results []*ir.Term
		for _, arg := range c.Args {
			args = append(args, arg.leaves...)
		}
		for _, result := range c.results {
			results = append(results, result.leaves...)
		}
		term, before := c.Term, c.before
		if c.After == nil && before != initialState { // the second side under a Post, which can as well start afresh
			var outs []*ir.Term
			term, outs = h.invoke(c.Function, c.Args, initialState)
			before, results = initialState, outs
		} else {
			results = append(results, c.thrown, c.state)
		}
		made := append(slices.Clip(steps), ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: term})
		procs = append(procs,
			h.proc(ArgumentsProc(i), steps, append(slices.Clip(args), ir.Nil, before)...),
			h.proc(LeftProc(i), made, append(slices.Clip(args), ir.Nil, results[len(results)-1])...),
			h.proc(OutcomeProc(i), made, results...))
	}
	root := h.proc("Main: observers", nil)
	for _, proc := range procs {
		root.Steps = append(root.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: ir.Call(proc.Name, root.Params...)})
	}
	program := *h.Program
	program.Procs = ir.NewProgram(slices.Concat(h.Program.Reachable(MainProc), procs, []*ir.Proc{root})...).Procs
	return &program, root.Name
}

// leadingTo makes the calls that c follows, and assumes that c is then made.
func leadingTo(c *Call) []ir.Step {
	if c.After == nil {
		return nil
	}
	return append(leadingTo(c.After), ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: c.After.Term}, assume(ir.True, c.when))
}

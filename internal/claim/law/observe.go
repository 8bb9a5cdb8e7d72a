package law

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// observers is a second program, which the core never sees. Its procedures take
// Main's inputs and each do one part of what Main does, so that the parts can be run apart and their outcomes read.
type observers struct {
	program *ir.Program
	space   *value.Space
	machine *interp.Machine
}

const admitProc = "Main: admit"

// outcomeProc makes the i'th call, after those that it follows, and returns what that does. It assumes that the call is made.
func outcomeProc(i int) string { return fmt.Sprint("Main: outcome ", i) }

// argumentsProc stops short of the call, and returns its arguments as if they were results.
func argumentsProc(i int) string { return fmt.Sprint("Main: arguments ", i) }

// leftProc makes the call, and returns its arguments likewise.
func leftProc(i int) string { return fmt.Sprint("Main: left ", i) }

func (h *Harness) observe(assumeNoOverflow bool) *observers {
	procs := []*ir.Proc{h.proc(admitProc, h.admission)}
	for i, c := range h.calls {
		steps := leadingTo(c)
		var args, results []*ir.Term
		for _, arg := range c.args {
			args = append(args, arg.leaves...)
		}
		for _, result := range c.results {
			results = append(results, result.leaves...)
		}
		term, before := c.term, c.before
		if c.after == nil && before != initialState { // the second side under a Post, which can as well start afresh
			var outs []*ir.Term
			term, outs = h.invoke(c.function, c.args, initialState)
			before, results = initialState, outs
		} else {
			results = append(results, c.thrown, c.state)
		}
		made := append(slices.Clip(steps), ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: term})
		procs = append(procs,
			h.proc(argumentsProc(i), steps, append(slices.Clip(args), ir.Nil, before)...),
			h.proc(leftProc(i), made, append(slices.Clip(args), ir.Nil, results[len(results)-1])...),
			h.proc(outcomeProc(i), made, results...))
	}
	root := h.proc("Main: observers", nil)
	for _, proc := range procs {
		root.Steps = append(root.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: ir.Call(proc.Name, root.Params...)})
	}
	program := *h.Program
	program.Procs = ir.NewProgram(slices.Concat(h.Program.Reachable(mainProc), procs, []*ir.Proc{root})...).Procs
	linked, err := link.Link(&program, root.Name, link.Options{AssumeNoOverflow: assumeNoOverflow, KeepOverflow: true, KeepLines: true})
	if err != nil {
		panic(err) // Main has linked, and these are its parts
	}
	return &observers{program: linked, space: value.NewSpace(linked, h.Inputs), machine: interp.New(linked)}
}

// leadingTo makes the calls that c follows, and assumes that c is then made.
func leadingTo(c *call) []ir.Step {
	if c.after == nil {
		return nil
	}
	return append(leadingTo(c.after), ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: c.after.term}, assume(ir.True, c.when))
}

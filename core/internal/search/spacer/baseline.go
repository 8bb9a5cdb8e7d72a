package spacer

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// mostGuards bounds the distinct guards of one procedure's calls: each doubles its clauses.
const mostGuards = 10

// SelfComposition is the baseline that synchronization is measured against. It
// gives Spacer one predicate for each procedure, so the two sides run one after
// the other, and waits until ctx ends. It reports whether Spacer says that the
// first result of main holds over unbounded integers, which is no proof of it.
func SelfComposition(ctx context.Context, program *ir.Program, main string) bool {
	s := newSystem()
	for _, proc := range program.Reachable(main) {
		if proc.Outside == nil && !s.summarize(program, proc) {
			return false
		}
	}
	call := ir.Call(main, program.Procs[main].Params...)
	s.clause(nil, ir.Not(ir.Out(call, 0, ir.Bool)), summary(program, call))
	return z3.Ask(ctx, z3.Request{Script: s.script(), Check: "(check-sat-using horn)"}).Status == z3.Sat
}

func summary(program *ir.Program, call *ir.Term) predicate {
	return predicate{call.Name, slices.Concat(call.Args, program.Procs[call.Name].Outs(call))}
}

// summarize writes a clause for each set of calls that proc may make.
func (s *System) summarize(program *ir.Program, proc *ir.Proc) bool {
	assumed := ir.True
	var guards []*ir.Term
	calls := map[*ir.Term][]predicate{}
	for _, step := range proc.Steps {
		switch {
		case step.Kind == ir.AssumeStep:
			assumed = ir.And(assumed, ir.Implies(step.Guard, step.Term))
		case step.Kind == ir.CallStep && program.Procs[step.Term.Name].Outside == nil:
			if calls[step.Guard] == nil {
				guards = append(guards, step.Guard)
			}
			calls[step.Guard] = append(calls[step.Guard], summary(program, step.Term))
		}
	}
	if len(guards) > mostGuards {
		return false
	}
	head := predicate{proc.Name, slices.Concat(proc.Params, proc.Results)}
	for made := range 1 << len(guards) {
		path := assumed
		var premises []predicate
		for i, guard := range guards {
			if made>>i&1 == 1 {
				path, premises = ir.And(path, guard), append(premises, calls[guard]...)
			} else {
				path = ir.And(path, ir.Not(guard))
			}
		}
		if path != ir.False {
			s.clause(&head, path, premises...)
		}
	}
	return true
}

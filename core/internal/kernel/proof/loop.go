package proof

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Enter and Repeat are Hoare's rule for loops that run side by side. Every round of a loop has the
// loop's outputs, so the calls may stand for any rounds that they reach together. The invariant holds of the
// first ones, and nothing else is known of the variables until Repeat. So what Repeat finds at hand holds of all
// those rounds in turn; and as the run ends, one of them is the last, which the variables then stand for.

type enteredLoops struct {
	tasks                []int
	variables, invariant []*ir.Term
}

func (p *Product) enter(move Move) error {
	loops := enteredLoops{move.Tasks, move.Variables, move.Terms}
	guard := p.Tasks[move.Tasks[0]].Guard
	if slices.ContainsFunc(move.Tasks, func(id int) bool { return p.Tasks[id].Guard != guard }) {
		return errMalformed
	}
	if err := p.establishes(loops, move.Tasks, guard); err != nil {
		return err
	}
	variables := move.Variables
	for _, id := range move.Tasks {
		t := &p.Tasks[id]
		count := len(t.Term.Args)
		t.Term, t.continues, t.advanced = ir.Call(t.Term.Name, variables[:count]...), id, false
		variables = variables[count:]
	}
	for _, fact := range move.Terms {
		p.assume(guard, fact)
	}
	p.entered = append(p.entered, loops)
	return nil
}

func (p *Product) repeat(ctx context.Context, next []int) error {
	if len(p.entered) == 0 {
		return errMalformed
	}
	loops := p.entered[len(p.entered)-1]
	if !slices.EqualFunc(next, loops.tasks, p.Continues) {
		return errMalformed
	}
	allGoOn := p.GuardOf(next)
	if err := p.establishes(loops, next, allGoOn); err != nil {
		return err
	}
	p.noteEnding(ctx, loops.tasks, true)
	p.assume(p.Tasks[loops.tasks[0]].Guard, ir.Not(allGoOn))
	p.entered = p.entered[:len(p.entered)-1]
	return nil
}

// GuardOf holds when all of some ready tasks are taken.
func (p *Product) GuardOf(ids []int) *ir.Term {
	guard := p.Tasks[ids[0]].Guard
	for _, id := range ids[1:] {
		guard = ir.And(guard, p.Tasks[id].Guard)
	}
	return guard
}

// ArgsOf lists the arguments of some ready calls.
func (p *Product) ArgsOf(ids []int) []*ir.Term {
	var args []*ir.Term
	for _, id := range ids {
		args = append(args, p.Tasks[id].Term.Args...)
	}
	return args
}

// establishes requires it to be at hand that the invariant holds of the arguments of some calls, under a guard.
func (p *Product) establishes(loops enteredLoops, calls []int, guard *ir.Term) error {
	args := p.ArgsOf(calls)
	if !slices.EqualFunc(loops.variables, args, func(variable, arg *ir.Term) bool { return variable.Sort == arg.Sort }) {
		return errMalformed
	}
	for _, fact := range ir.Substitution(loops.variables, args).Terms(loops.invariant) {
		if !p.atHand[ir.Implies(guard, fact)] {
			return errUnsupported
		}
	}
	return nil
}

// isTailCall reports whether the outputs of a recursive call, wherever it is made, are the results of proc.
func (c *Checker) isTailCall(ctx context.Context, proc *ir.Proc, call ir.Step) bool {
	var made ir.Rewriter
	made.Assume(call.Guard)
	same := ir.True
	for i, out := range proc.Outs(call.Term) {
		result := proc.Results[i]
		if k := slices.Index(proc.Params, result); !result.IsConst() && (k < 0 || call.Term.Args[k] != result) {
			same = ir.And(same, ir.Eq(made.Term(result), made.Term(out)))
		}
	}
	return same == ir.True || c.upholds(ctx, Cut{Given: call.Guard, Show: []*ir.Term{same}}, smt.Quick)
}

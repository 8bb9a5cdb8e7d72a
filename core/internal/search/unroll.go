package search

import (
	"context"

	"github.com/pequod-go/pequod/core/internal/prepare"
	"github.com/pequod-go/pequod/core/internal/proof"
	"github.com/pequod-go/pequod/core/internal/smt"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

const mostUnrolled = 130

// tripCounts finds the loops that never run for long, and how many rounds cover each.
func (s *Searcher) tripCounts(ctx context.Context, program *prepare.Program) map[string]int {
	observed, longest := s.observedRounds(ctx)
	counts := map[string]int{}
	for _, caller := range program.Reachable(program.Main.Name) {
		for _, step := range caller.Steps {
			name := step.Term.Name
			if step.Kind != ir.CallStep || name == caller.Name {
				continue
			}
			loop := newMember(program.Procs[name], ir.Call(name, program.Procs[name].Params...))
			if !loop.isChain() {
				continue
			}
			const shortTail = 9
			rounds, seen := constantTrips(loop, step.Term), observed[name]
			// A short loop beside a long one mops up after it, which only that one's invariant can show.
			isTail := seen > 0 && seen <= shortTail && longest >= 4*seen
			if rounds == 0 && (isTail || seen > 0 && seen <= mostUnrolled/2 && endsWithin(ctx, program, caller, step, seen+1)) {
				rounds = seen + 1
			}
			if rounds > 0 {
				counts[name] = max(counts[name], rounds)
			}
		}
	}
	return counts
}

// constantTrips runs a loop on the constants among its arguments alone, and counts the rounds if they make it stop.
func constantTrips(loop *member, call *ir.Term) int {
	step := loop.recursive[0]
	args := call.Args
	for rounds := 1; rounds <= mostUnrolled; rounds++ {
		var known ir.Rewriter
		counting := false
		for k, arg := range args {
			if arg.IsConst() {
				known.Bind(loop.variables[k], arg)
				counting = counting || loop.changes(loop.variables[k]) && isInt(arg)
			}
		}
		if known.Term(step.Guard) == ir.False {
			return rounds
		}
		if !counting {
			break
		}
		args = known.Terms(step.Term.Args)
	}
	return 0
}

// endsWithin asks whether a call, in whatever state its caller starts, is over after some rounds.
func endsWithin(ctx context.Context, program *prepare.Program, caller *ir.Proc, call ir.Step, rounds int) bool {
	n := &node{grid: proof.NewGrid(program.Program, []*ir.Term{call.Term})}
	beyond, _ := n.descend(0, rounds)
	if beyond < 0 {
		return true
	}
	facts := []*ir.Term{call.Guard}
	for _, step := range caller.Steps {
		if step.Kind == ir.AssumeStep {
			facts = append(facts, ir.Implies(step.Guard, step.Term))
		}
	}
	return proof.Entails(ctx, facts, []*ir.Term{ir.Not(n.grid.Sites[beyond].Guard)}, smt.Normal)
}

// observedRounds gives the most rounds that each loop took in the samples, and the most of all.
func (s *Searcher) observedRounds(ctx context.Context) (map[string]int, int) {
	observed, longest := map[string]int{}, 0
	var walk func(call *interp.Tree, round int)
	walk = func(call *interp.Tree, round int) {
		observed[call.Proc.Name], longest = max(observed[call.Proc.Name], round), max(longest, round)
		for _, inner := range call.Calls {
			if inner.Proc == call.Proc {
				walk(inner, round+1)
			} else {
				walk(inner, 1)
			}
		}
	}
	for _, r := range s.samples(ctx) {
		var tree interp.Tree
		if _, err := r.machine.Run(ctx, s.question.Main, r.args, interp.Options{Fuel: sampleFuel, World: r.world, Tree: &tree}); err == nil {
			walk(&tree, 1)
		}
	}
	return observed, longest
}

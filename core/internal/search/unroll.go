package search

import (
	"context"
	"math/bits"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

const mostUnrolled = 130

// tripCounts finds the loops that a form unrolls, and how many rounds cover each.
func (s *Searcher) tripCounts(ctx context.Context, program *prepare.Program, f form) map[string]int {
	const fewRounds = 7
	var observed map[string]int
	if f == unrolled {
		observed = s.observedRounds(ctx)
	}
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
			rounds, seen := constantTrips(loop, step.Term), observed[name]
			effort := smt.Quick
			if loop.bitsConsumed() > 0 {
				effort = smt.Normal
			}
			// The samples may miss the longest run, which is often a round for each bit of something.
			for _, bound := range distinct([]int{seen + 1, 1<<bits.Len(uint(max(seen-2, 7))) + 1, loop.bitsConsumed() + 1}) {
				if rounds == 0 && seen > 0 && seen < bound && bound <= mostUnrolled/2 && s.endsWithin(ctx, program, caller, step, bound, effort) {
					rounds = bound
				}
			}
			if f != inlined || rounds <= fewRounds {
				counts[name] = max(counts[name], rounds)
			}
		}
	}
	return counts
}

// bitsConsumed is the width of a variable that the loop tests and shifts, halves or masks, or 0.
func (m *member) bitsConsumed() int {
	for k, next := range m.recursive[0].Term.Args {
		consuming := []ir.Op{ir.OpMul, ir.OpShr, ir.OpDiv, ir.OpBitAnd, ir.OpConv}
		if slices.Contains(consuming, next.Op) && slices.Contains(unknowns(m.recursive[0].Guard), m.variables[k]) {
			return next.Sort.Width
		}
	}
	return 0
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
func (s *Searcher) endsWithin(ctx context.Context, program *prepare.Program, caller *ir.Proc, call ir.Step, rounds int, effort smt.Effort) bool {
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
	return s.checker.Entails(ctx, facts, []*ir.Term{ir.Not(n.grid.Sites[beyond].Guard)}, effort)
}

// observedRounds gives the most rounds that each loop took in the samples.
func (s *Searcher) observedRounds(ctx context.Context) map[string]int {
	observed := map[string]int{}
	var walk func(call *interp.Tree, round int)
	walk = func(call *interp.Tree, round int) {
		observed[call.Proc.Name] = max(observed[call.Proc.Name], round)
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
	return observed
}

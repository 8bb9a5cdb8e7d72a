package interp

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// steering lists the parameters of a loop that can have a say in whether it goes on. Once these
// repeat, it never ends, whatever becomes of the others, such as a count of its rounds.
func steering(proc *ir.Proc, tail *ir.Step) []int {
	var params []int
	seen := map[*ir.Term]bool{}
	var follow func(*ir.Term)
	follow = func(t *ir.Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			follow(arg)
		}
		if i := slices.Index(proc.Params, t); i >= 0 && i < len(tail.Term.Args) && tail.Term.Args[i] != t {
			params = append(params, i)
			follow(tail.Term.Args[i])
		}
	}
	follow(tail.Guard)
	for _, step := range proc.Steps[:len(proc.Steps)-1] {
		if step.Kind == ir.CallStep || step.Kind == ir.AssumeStep { // either can stop the run
			follow(step.Guard)
			follow(step.Term)
		}
	}
	return params
}

// isBackAtMark reports whether the steering parameters are as they were in the marked iteration.
func (f *frame) isBackAtMark() bool {
	for _, i := range f.proc.steering {
		if f.args[i].Bits != f.mark[i].Bits {
			return false
		}
	}
	return !slices.ContainsFunc(f.proc.steering, func(i int) bool { return !f.args[i].Equal(f.mark[i]) })
}

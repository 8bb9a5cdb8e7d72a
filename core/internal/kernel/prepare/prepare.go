// Package prepare simplifies a linked program without changing what it
// computes: equal procedures become one, and calls are inlined until only loops
// and recursion are left. Proofs are about its output, so it is trusted.
package prepare

import (
	"context"

	"github.com/pequod-go/pequod/internal/ir"
)

// Options choose among equivalent forms of a program.
type Options struct {
	// KeepShared leaves as calls the sizeable procedures that several of main's
	// calls reach. Code that both sides share then costs nothing.
	KeepShared bool
	// KeepCalls is for aligning the sides step by step. Main's own calls stay, and so do shared ones that
	// lead outside. Nothing is tidied, so a condition is one term in the guards and in the results.
	KeepCalls bool
	// Unroll says how many rounds of a recursive procedure to inline where it is
	// entered. The call for the remaining rounds stays, unless it is plainly dead.
	Unroll func(proc string) int
}

// Program is a simplified program. Its procedures keep their names, parameters
// and results, so the original can run them.
type Program struct {
	*ir.Program
	Main *ir.Proc
	// Threads gives, for each step of Main, the step of the original that it came from.
	Threads []int
	// CutShort says that less was inlined than the options ask for.
	CutShort bool
}

// Simplify returns the part of program that main reaches, simplified. Past a
// size limit, or once ctx is done, calls stay calls.
func Simplify(ctx context.Context, program *ir.Program, main string, options Options) *Program {
	program = mergeEqual(ctx, program, main)
	in := newInliner(ctx, program, main, options)
	flat, threads := in.flatten(program.Procs[main])
	result := ir.NewProgram(flat)
	for pending := flat.Callees(); len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; result.Procs[name] == nil {
			result.Add(in.flat(name))
			pending = append(pending, result.Procs[name].Callees()...)
		}
	}
	result = mergeEqual(ctx, result, main)
	return &Program{Program: result, Main: result.Procs[main], Threads: threads, CutShort: in.cutShort}
}

// Body returns the steps and results of proc for the arguments of call.
func Body(proc *ir.Proc, call *ir.Term) ([]ir.Step, []*ir.Term) {
	body := proc.Rewritten(ir.Substitution(proc.Params, call.Args))
	return body.Steps, body.Results
}

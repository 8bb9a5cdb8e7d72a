// Package abstract is how a question asks a frontend to leave out the code that both of its sides share.
//
// A callee that is hidden is not translated. It is an outside procedure: an unknown function of its arguments, all
// memory and the world. Its real code is one such function, so what is proved of the abstract program is true of the real one.
package abstract

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// A Plan says what to hide. Only a callee that is unchanged between the two sides, with all that it can reach, may be.
type Plan struct {
	// Accounted holds the full names of changed declarations that count as unchanged, because the asker answers for them.
	Accounted map[string]bool
	// Differing holds those of functions that count as changed, whatever their text.
	Differing map[string]bool
	// Hopeful passes over any change in what a callee reaches. A proof is then conditional on what it has Reached.
	Hopeful bool

	// Spelled is the size, in instructions and with all that it calls, up to which a callee is translated anyway.
	Spelled int
	// Open holds the names of hidden procedures that are to be translated too.
	Open map[string]bool
	// ByBehaviour makes a function value that only one side has stand for what calling it does.
	// No run of such a program is a real one, so it can only be used for a proof.
	ByBehaviour bool
}

// LoopSize is what a loop adds to the size of a callee.
const LoopSize = 150

// Findings are what a translation by a [Plan] came across.
type Findings struct {
	// Called and Reached are the changed declarations that what was left out may come to: by naming
	// them, and by any route. They are sorted, and the second includes the first.
	Called, Reached []string
	// UnmatchedClosures says that one side makes a function value whose code the other does not have.
	UnmatchedClosures bool
}

// HiddenPrefix begins the name of each hidden procedure.
const HiddenPrefix = "unchanged "

// IsHidden reports whether proc stands for a callee that was not translated.
func IsHidden(proc *ir.Proc) bool {
	return proc.Outside != nil && strings.HasPrefix(proc.Name, HiddenPrefix)
}

// Hidden lists the hidden procedures that roots reach.
func Hidden(program *ir.Program, roots ...string) []*ir.Proc {
	return slices.DeleteFunc(program.Reachable(roots...), func(proc *ir.Proc) bool { return !IsHidden(proc) })
}

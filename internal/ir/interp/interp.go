// Package interp runs linked programs.
//
// Each procedure is compiled once, when it is first called, to a tree of closures. A run evaluates only
// the operands of Ite, And and Or that matter, each shared term once a call, and tail calls as loops.
package interp

import (
	"context"
	"errors"
	"fmt"

	"github.com/pequod-go/pequod/internal/ir"
)

// Why a run stops short. Test for them with errors.Is.
var (
	ErrOutOfFuel  = errors.New("out of fuel") // also when calls nest too deep
	ErrAssumption = errors.New("an assumption does not hold")
	ErrNeverEnds  = errors.New("the run never ends") // a call has led to itself, with the same arguments where they matter
	ErrNoWorld    = errors.New("the run leaves the analysed code")
)

// Stop is the error of a run that had begun. It wraps one of this package's
// errors, [ir.ErrTooLarge], the context's error or the World's.
type Stop struct {
	Cause error
	Stack []*ir.Proc // the calls under way, outermost first; only the outer ones of a deep stack
	Step  *ir.Step   // the assumption that failed, if one did
}

func (s *Stop) Error() string {
	return fmt.Sprintf("%v, in %s", s.Cause, s.Stack[len(s.Stack)-1].Name)
}

func (s *Stop) Unwrap() error { return s.Cause }

// DefaultFuel is what a run gets when its options give none.
const DefaultFuel = 1 << 22

// Options limit and observe one run. An observer may keep the values that it is given.
type Options struct {
	// Fuel bounds the number of calls and loop iterations. Work on long sequences and arrays burns it too.
	Fuel int64
	// World answers outside calls and uninterpreted functions. Without it they stop the run.
	World World
	// Memoize remembers the results of recursive calls, so that naive Fibonacci is linear.
	// Observers do not see inside a remembered call again.
	Memoize bool

	// Tree, if set, is filled with the run's calls. After an error, the calls that were under way have no Results.
	Tree *Tree
	// OnCall sees each call as it returns, outside ones too. A loop's iterations are one call.
	OnCall func(caller, callee string, args, results []ir.Value)
	// OnStep sees each step whose guard holds, before it is taken.
	OnStep func(proc *ir.Proc, step ir.Step)
	// OnOverflow sees each OverflowStep whose operation does overflow.
	OnOverflow func(step ir.Step)
	// OnBranch sees each step's guard and Ite's condition that is tested.
	OnBranch func(cond *ir.Term, holds bool)
	// OnCompare sees the operands of each Eq and Lt that is computed.
	OnCompare func(comparison *ir.Term, x, y ir.Value)
}

// Tree is a call and those that it made. The next iteration of a loop is its last child.
type Tree struct {
	Proc          *ir.Proc
	Step          int // the index in the caller's Steps
	Args, Results []ir.Value
	Calls         []*Tree
}

// Machine runs one program. It is safe for concurrent use.
type Machine struct {
	procs map[string]*procedure
}

// New returns a machine for a program, which must not change afterwards.
func New(linked *ir.Program) *Machine {
	m := &Machine{procs: make(map[string]*procedure, len(linked.Procs))}
	for name, proc := range linked.Procs {
		m.procs[name] = &procedure{Proc: proc, machine: m}
	}
	return m
}

// Run calls any procedure of the program.
func (m *Machine) Run(ctx context.Context, proc string, args []ir.Value, options Options) (results []ir.Value, err error) {
	p := m.procs[proc]
	switch {
	case p == nil:
		return nil, fmt.Errorf("the program has no procedure %s", proc)
	case len(args) != len(p.Params):
		return nil, fmt.Errorf("%s takes %d arguments, not %d", proc, len(p.Params), len(args))
	}
	r := newRun(ctx, options)
	defer func() {
		if thrown := recover(); thrown != nil {
			stop, ok := thrown.(*Stop)
			if !ok {
				panic(thrown)
			}
			results, err = nil, stop
		}
	}()
	return r.start(p, args), nil
}

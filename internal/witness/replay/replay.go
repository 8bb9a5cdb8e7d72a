// Package replay runs the calls of a counterexample on the real compiled code.
//
// The input graph is sent to a small reflective driver (package godriver, or Replay.java), which rebuilds it with
// its aliasing, makes the call, and sends back all that the caller could observe. Nothing of the input is ever
// source text. The Go driver is added to the user's module by an overlay, so nothing is written there.
package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// ErrUnavailable is wrapped by every error of [Run] but the context's: the calls cannot be made natively here.
// It says nothing about whether the counterexample is real.
var ErrUnavailable = errors.New("not run natively")

// ErrIllTyped is wrapped too if the compiled code has shown that no program could make the input.
var ErrIllTyped = errors.New(wire.IllTyped)

// defaultLimit is how long a call may run unless it says otherwise.
const defaultLimit = 10 * time.Second

// GoBuild says how to build Go code. Calls that share one, by pointer, share a binary.
type GoBuild struct {
	Dir     string            // a folder of the main module
	Flags   []string          // for the go command, such as -tags
	Env     []string          // likewise, such as GOARCH
	Overlay map[string][]byte // files that read differently, as at an old revision
}

// Func locates a compiled function.
type Func struct {
	Proc string // its source-level procedure in the program

	Go        *GoBuild // nil for a JVM method
	ClassPath []string

	Package    string // a Go import path, which ends in _test for an external test package; or a JVM class's binary name
	Member     string // "f", "T.m", "(*T).m", "f[int]", with types written as in [ir.Type.ID]; or a JVM method's name
	Descriptor string // of a JVM method
}

// A Call is one function applied to a fresh copy of an input.
type Call struct {
	Func  Func
	Input value.Input
	Limit time.Duration // how long to wait for it to end; zero for ten seconds
}

// A Result is how a call ended.
type Result struct {
	// Outcome lists only the calls made on stubs: the compiled code does not show other outside calls, such as locking.
	Outcome value.Outcome
	// Endless says that there is no outcome: the call ran out of time, stack or memory.
	Endless bool
}

// Run makes calls on the compiled code and gives a result for each. The program is the one that the frontends
// made, before linking. Run refuses a function that is not [Safe].
func Run(ctx context.Context, program *ir.Program, calls []Call) ([]Result, error) {
	results, err := run(ctx, program, calls)
	switch {
	case err == nil:
		return results, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
}

func run(ctx context.Context, program *ir.Program, calls []Call) ([]Result, error) {
	groups := map[group][]*job{}
	jobs := make([]*job, len(calls))
	for i, call := range calls {
		if err := Safe(program, call.Func.Proc); err != nil {
			return nil, err
		}
		call.Limit = cmp.Or(call.Limit, defaultLimit)
		jobs[i] = newJob(program, call)
		key := group{call.Func.Go, strings.Join(call.Func.ClassPath, "\x00")}
		groups[key] = append(groups[key], jobs[i])
	}
	done := make(chan error)
	for key, jobs := range groups {
		go func() { done <- key.run(ctx, jobs) }()
	}
	var failure error
	for range groups {
		failure = cmp.Or(<-done, failure)
	}
	results := make([]Result, len(jobs))
	for i, j := range jobs {
		results[i] = j.result
	}
	return results, failure
}

// A group is the calls that one driver can make.
type group struct {
	build     *GoBuild
	classPath string
}

func (g group) run(ctx context.Context, jobs []*job) (err error) {
	defer func() {
		// The code under test shares the driver's memory, so a driver's answer may be malformed.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the driver's answer cannot be read: %v", fault)
		}
	}()
	if g.build != nil {
		return runGo(ctx, g.build, jobs)
	}
	return runJVM(ctx, jobs)
}

// Safe returns an error that says why, if proc might reach files, processes or the network.
// The test is on all the code that proc can reach, not on the path that one input takes.
func Safe(program *ir.Program, proc string) error {
	if program.Procs[proc] == nil {
		return fmt.Errorf("the code of %s is not known", proc)
	}
	reached := program.Reachable(proc)
	if slices.ContainsFunc(reached, isStub) && slices.ContainsFunc(reached, usesUnknownObject) {
		return errors.New("it can call code that a variable's initialiser chose, which might reach files, processes or the network")
	}
	for _, p := range reached {
		if p.Outside != nil && !p.Outside.Harmless && !p.Outside.Stub {
			return fmt.Errorf("it can call %s, which might reach files, processes or the network", displayName(p))
		}
		for _, callee := range p.Callees() {
			if program.Procs[callee] == nil {
				return fmt.Errorf("the code of %s is not known", callee)
			}
		}
	}
	return nil
}

func isStub(p *ir.Proc) bool { return p.Outside != nil && p.Outside.Stub }

// usesUnknownObject reports whether p uses a reference that is neither known nor part of the input, and so cannot be made a stub.
func usesUnknownObject(p *ir.Proc) bool {
	return slices.ContainsFunc(ir.Subterms(p.Terms()...), func(t *ir.Term) bool {
		return t.Op == ir.OpApply && len(t.Args) == 0 && t.Sort.Holds(ir.Ref)
	})
}

func displayName(p *ir.Proc) string {
	if p.Signature != nil {
		return p.Signature.Name
	}
	return p.Name
}

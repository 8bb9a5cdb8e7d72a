// Package replay runs the calls of a counterexample on the real compiled code.
//
// The input graph is sent to a small reflective driver (package godriver, or Replay.java), which rebuilds it with
// its aliasing, makes the call, and sends back all that the caller could observe. Nothing of the input is ever
// source text. The Go driver is added to the user's module by an overlay, so nothing is written there.
//
// A replay must not touch files, processes or the network. Code is run if it is [Safe], or if the kernel
// can be told to stop it at the first attempt, as Linux can for Go code.
package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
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

// CanSandbox says whether Go code that is not [Safe] can be run here.
const CanSandbox = wire.CanSandbox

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

	// Then lists calls of what a Go function returns, and of what that returns. The last is made Repeats times, and gives the results.
	Then    []Application
	Repeats int
}

// An Application calls a function value or, if Method is set, that method of an Interface.
type Application struct {
	Interface *ir.Type
	Method    string
}

// A Call is one function applied to a fresh copy of an input.
type Call struct {
	Func  Func
	Input value.Input
	Limit time.Duration // how long to wait for it to end; zero for ten seconds
	// InitialGlobals leaves the variables that Input lacks as initialisation made them. Otherwise they are zero, as in the model.
	InitialGlobals bool
	Effort         Effort
	// Constants are Go variables, by qualified name, whose objects the outcome is to tell from copies.
	Constants []string
}

// Effort is how much Go code may be compiled for a call. One that needs more fails.
type Effort uint8

// The efforts.
const (
	AnyBuild Effort = iota
	OwnBuild        // the user's packages, but no library
	NoBuild
)

// A Result is how a call ended.
type Result struct {
	// Outcome lists only the calls made on stubs: the compiled code does not show other outside calls, such as locking.
	Outcome value.Outcome
	// Endless says that there is no outcome: the call ran out of time, stack or memory.
	Endless bool
	// Err says why one call of a [Builds.Survey] could not be made.
	Err error
}

// Run is [Builds.Run] with builds of its own.
func Run(ctx context.Context, program *ir.Program, calls []Call) ([]Result, error) {
	var builds Builds
	defer builds.Close()
	return builds.Run(ctx, program, calls)
}

// Run makes calls on the compiled code and gives a result for each. The program is the one that the frontends made, before linking.
func (b *Builds) Run(ctx context.Context, program *ir.Program, calls []Call) ([]Result, error) {
	results := b.run(ctx, program, calls, 1)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, result := range results {
		if result.Err != nil {
			return nil, result.Err
		}
	}
	return results, nil
}

// Survey is for many calls, of which some may fail. It is faster than Run because they share a process.
// So one may see what another left behind, and a finding needs Run to confirm it.
func (b *Builds) Survey(ctx context.Context, program *ir.Program, calls []Call) []Result {
	return b.run(ctx, program, calls, len(calls))
}

func (b *Builds) run(ctx context.Context, program *ir.Program, calls []Call, perProcess int) []Result {
	groups := map[group][]*job{}
	jobs := make([]*job, len(calls))
	facts := newFacts(program)
	for i, call := range calls {
		call.Limit = cmp.Or(call.Limit, defaultLimit)
		j := newJob(facts, call)
		if jobs[i] = j; call.Func.Go == nil || !wire.CanSandbox {
			j.result.Err = j.hazard
		}
		if j.result.Err == nil {
			key := group{call.Func.Go, strings.Join(call.Func.ClassPath, "\x00")}
			groups[key] = append(groups[key], j)
		}
	}
	var running sync.WaitGroup
	for key, jobs := range groups {
		running.Go(func() {
			err := b.runGroup(ctx, key, jobs, perProcess)
			for _, j := range jobs {
				if !j.answered {
					j.result.Err = cmp.Or(j.result.Err, err)
				}
			}
		})
	}
	running.Wait()
	results := make([]Result, len(jobs))
	for i, j := range jobs {
		if results[i] = j.result; j.result.Err != nil {
			results[i] = Result{Err: fmt.Errorf("%w: %w", ErrUnavailable, j.result.Err)}
		}
	}
	return results
}

// A group is the calls that one driver can make.
type group struct {
	build     *GoBuild
	classPath string
}

func (b *Builds) runGroup(ctx context.Context, g group, jobs []*job, perProcess int) (err error) {
	defer func() {
		// The code under test shares the driver's memory, so a driver's answer may be malformed.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the driver's answer cannot be read: %v", fault)
		}
	}()
	if g.build == nil {
		return runJVM(ctx, jobs)
	}
	driver, err := b.driver(driverKey{g.build, jobs[0].Func.Package})
	if err != nil {
		return err
	}
	return driver.run(ctx, jobs, perProcess)
}

// Permitted returns an error that says why, if f can be run neither because it is [Safe] nor in a sandbox.
func Permitted(program *ir.Program, f Func) error {
	if f.Go != nil && wire.CanSandbox {
		return nil
	}
	return Safe(program, f.Proc)
}

// Safe returns an error that says why, if proc might reach files, processes or the network.
// The test is on all the code that proc can reach, not on the path that one input takes.
func Safe(program *ir.Program, proc string) error {
	if program.Procs[proc] == nil {
		return fmt.Errorf("the code of %s is not known", proc)
	}
	reached := program.Reachable(proc)
	isJava := program.Procs[proc].Signature != nil && program.Procs[proc].Signature.JVM // its frontend follows initialisers itself
	if !isJava && slices.ContainsFunc(reached, isStub) && slices.ContainsFunc(reached, usesUnknownObject) {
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

package translate

import (
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An Abstraction is a plan for comparing the first two roots of a program, and what came of it.
type Abstraction struct {
	plan            abstract.Plan
	comparison      *load.Comparison
	fingerprints    *describe.Fingerprints
	called, reached map[string]bool
	isSmall         map[*ssa.Function]bool
	unmatched       bool
	numbering       numbering
}

// NewAbstraction applies plan to functions of the workspaces a and b, which may be one.
func NewAbstraction(plan abstract.Plan, a, b *load.Workspace) *Abstraction {
	abstraction := &Abstraction{
		plan: plan, comparison: load.Compare(a, b, plan, boxedBy),
		called: map[string]bool{}, reached: map[string]bool{}, isSmall: map[*ssa.Function]bool{},
	}
	abstraction.fingerprints = describe.NewFingerprints(abstraction.fingerprint, func(d *load.Decl) string { return abstraction.fingerprintIf(d, false) })
	return abstraction
}

// Findings are those of the translation so far.
func (a *Abstraction) Findings() abstract.Findings {
	return abstract.Findings{Called: slices.Sorted(maps.Keys(a.called)), Reached: slices.Sorted(maps.Keys(a.reached)), UnmatchedClosures: a.unmatched}
}

// takesAsUnchanged reports whether the two versions of d count as one, and notes what that leans on.
func (a *Abstraction) takesAsUnchanged(d *load.Decl) bool { return a.isUnchangedIf(d, true) }

// isUnchangedIf leaves out, unless exposed is set, the methods of d that only an interface could lead to.
func (a *Abstraction) isUnchangedIf(d *load.Decl, exposed bool) bool {
	if a == nil || d == nil {
		return false
	}
	reach := a.comparison.Reach(d, exposed)
	// The asker answers for the functions that use a changed type, but not for a literal or a library that is handed one.
	if reach.Changed || reach.Retyped && !d.IsFunction() && !d.IsVariable() {
		return false
	}
	a.noteLeans(reach)
	return true
}

func (a *Abstraction) noteLeans(reach load.Reach) {
	if reach.Changed {
		return
	}
	for _, name := range reach.Called {
		a.called[name] = true
	}
	for _, name := range reach.Reached {
		a.reached[name] = true
	}
}

// fingerprint is the same for two declarations only if they mean the same, given what is accounted for.
func (a *Abstraction) fingerprint(d *load.Decl) string { return a.fingerprintIf(d, true) }

func (a *Abstraction) fingerprintIf(d *load.Decl, exposed bool) string {
	if a.isUnchangedIf(d, exposed) {
		return load.Digest(d.FullName())
	}
	return d.Fingerprint()
}

// fingerprintOf is fingerprint for a function, which may be a literal or an instance.
func (a *Abstraction) fingerprintOf(function *ssa.Function) string {
	if a == nil {
		return describe.Fingerprint(function)
	}
	return a.fingerprints.Of(function)
}

// noteBoxed is told of each type that goes into an interface. Hidden code may call its methods, so is one
// function in both versions only if they are.
func (s *session) noteBoxed(t types.Type) {
	if s.abstraction == nil {
		return
	}
	for _, d := range describe.Declarations(t) {
		if !s.abstraction.takesAsUnchanged(d) {
			s.boxesChanged = true
		}
	}
}

// separateHiddenCalls has the next session give each version hidden procedures of its own, if they could call changed methods.
func (s *session) separateHiddenCalls() {
	if s.boxesChanged && slices.ContainsFunc(slices.Collect(maps.Values(s.program.Procs)), abstract.IsHidden) {
		s.wanted.sides, s.wanted.hidesApart = true, true
	}
}

// callHidden calls callee without translating it, if the plan allows that.
func (f *frame) callHidden(callee closure, args []value) (result value, ok bool) {
	a, function, d := f.abstraction, callee.function, describe.Decl(callee.function)
	if a == nil || f.job.isExpression || d == nil || function.Parent() != nil || d.Package.IsSnippet() || d.Package == load.Runtime() {
		return value{}, false
	}
	// The library's iterators, searches and sorts mean little without the closure or the local that they are given.
	if d.Package.Standard && (returnsFunction(function) || slices.ContainsFunc(args, func(arg value) bool { return arg.needsFrame() || f.knownClosure(arg) != nil })) {
		return value{}, false
	}
	reach := a.comparison.Reach(d, true)
	if reach.Edited || !a.plan.Accounted[d.FullName()] && f.isSmall(function) || mayRecover(function) {
		return value{}, false
	}
	name := abstract.HiddenPrefix + d.FullName() + a.fingerprints.TypeArguments(function)
	if f.hidesApart {
		name += memory.Mark(f.job.side)
	}
	if reach.Changed { // no proof can use it, but a run need not wait for it
		name += memory.Mark("version", d.Package.Workspace.Version)
	}
	signature := describe.Signature(describe.DisplayName(function), function.Signature)
	if a.plan.Open[name+memory.CallMark(signature)] {
		return value{}, false
	}
	a.noteLeans(reach)
	outside := ir.Outside{Memory: true, Unsupported: signature.Name + " was not edited, and was not looked into"}
	return f.outside(name, signature, outside, function.Signature.Results(), args), true
}

// mayRecover matters because an outside call that is deferred is taken not to.
func mayRecover(function *ssa.Function) bool {
	body, err := load.Body(function)
	return err == nil && usage.Recovers(body)
}

// straightLibraryCode is the size up to which a library function without loops is never hidden. Most are a few steps from a contract.
const straightLibraryCode = 600

// isSmall reports whether function, with all that it names, fits the plan. It looks at no more code than would fit.
func (f *frame) isSmall(function *ssa.Function) bool {
	a := f.abstraction
	if small, known := a.isSmall[function]; known {
		return small
	}
	left, loopSize, seen := a.plan.Spelled, abstract.LoopSize, map[*ssa.Function]bool{}
	if describe.PackageOf(function).Standard && left < straightLibraryCode {
		left, loopSize = straightLibraryCode, straightLibraryCode
	}
	for pending := []*ssa.Function{function}; len(pending) > 0 && left >= 0; pending = pending[1:] {
		if f.isOutside(pending[0]) || f.isKnown(pending[0]) {
			continue
		}
		if body, err := load.Body(pending[0]); err == nil && !seen[body] {
			seen[body], left = true, left-size(body)-loopSize*countLoops(body)
			pending = append(pending, namedFunctions(body)...)
		}
	}
	a.isSmall[function] = left >= 0
	return left >= 0
}

func countLoops(function *ssa.Function) (loops int) {
	for _, block := range function.Blocks {
		if slices.ContainsFunc(block.Preds, block.Dominates) {
			loops++
		}
	}
	return loops
}

func namedFunctions(function *ssa.Function) (named []*ssa.Function) {
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			for _, operand := range instruction.Operands(nil) {
				if other, ok := (*operand).(*ssa.Function); ok {
					named = append(named, other)
				}
			}
		}
	}
	return named
}

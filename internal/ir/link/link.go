// Package link turns what the frontends produce into what the core and the interpreter take.
//
// Frontends pass memory around as one State value. Linking replaces it, in each procedure, by
// just the regions that the procedure touches: as parameters those that it reads or writes,
// and as results those that it writes. A function that only computes is left with no memory at all.
package link

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Options say what becomes of OverflowSteps and LineSteps. By default they are dropped.
type Options struct {
	AssumeNoOverflow bool // each gives an assumption that its operation does not overflow
	KeepOverflow     bool // each is kept, for the interpreter to report
	KeepLines        bool // so is each LineStep
}

// Link returns the part of program that main reaches, free of State. The program is not changed.
//
// In place of a State, a procedure has one parameter or result for each region, in order of name.
// Counters are not parameters of main: they start at zero.
func Link(program *ir.Program, main string, options Options) (linked *ir.Program, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			illSorted, ok := thrown.(ir.IllSorted)
			if !ok {
				panic(thrown)
			}
			linked, err = nil, fmt.Errorf("linking %s: %w", main, illSorted)
		}
	}()
	if err := checkCalls(program, main); err != nil {
		return nil, err
	}
	linked = reachedPart(program, []string{main}, options)
	l := &linker{usage: findUsage(linked, main), program: linked, names: map[string]string{}}
	entry, procs := linked.Procs[main], linked.Reachable(main)
	// Where main is called again, its counters no longer are zero.
	if slices.ContainsFunc(l.inputs[main], isCounter) {
		l.names[main] = main + "#again"
	}
	split := ir.NewProgram()
	for _, proc := range procs {
		if proc != entry || l.names[main] != "" {
			split.Add(l.split(proc, false))
		}
	}
	split.Add(l.split(entry, true))
	linked.Procs = ir.NewProgram(split.Reachable(main)...).Procs
	for i, fixed := range linked.Fixed {
		linked.Fixed[i].Region = l.merged(fixed.Region)
	}
	return linked, nil
}

// Footprint lists, in order of name, the regions that procs may read and those that they may write.
// What is written counts as read too. A family that they access through its Wild region is listed as that one.
func Footprint(program *ir.Program, procs ...string) (read, written []*ir.Region) {
	u := findUsage(reachedPart(program, procs, Options{KeepOverflow: true}), procs...)
	for _, name := range procs {
		read, written = append(read, u.inputs[name]...), append(written, u.outputs[name]...)
	}
	return sorted(read), sorted(written)
}

func checkCalls(program *ir.Program, main string) error {
	if program.Procs[main] == nil {
		return fmt.Errorf("the program has no procedure %s", main)
	}
	for _, proc := range program.Reachable(main) {
		for _, step := range proc.Steps {
			if step.Kind != ir.CallStep {
				continue
			}
			callee := program.Procs[step.Term.Name]
			if callee == nil {
				return fmt.Errorf("%s calls %s, which the program does not define", proc.Name, step.Term.Name)
			}
			if !slices.EqualFunc(step.Term.Args, callee.Params, func(arg, param *ir.Term) bool { return arg.Sort == param.Sort }) {
				return fmt.Errorf("the arguments with which %s calls %s do not fit its parameters", proc.Name, callee.Name)
			}
		}
	}
	return nil
}

// reachedPart copies the procedures that roots reach, with OverflowSteps and Fixed applied.
func reachedPart(program *ir.Program, roots []string, options Options) *ir.Program {
	part := *program
	part.Procs = map[string]*ir.Proc{}
	for _, proc := range program.Reachable(roots...) {
		if !options.KeepLines {
			proc = proc.WithoutLines()
		}
		copied := *proc
		copied.Steps = withOverflow(proc.Steps, options)
		part.Add(&copied)
	}
	resolveFlags(&part)
	applyFixed(&part, roots)
	return &part
}

func withOverflow(steps []ir.Step, options Options) []ir.Step {
	var kept []ir.Step
	for _, step := range steps {
		if step.Kind != ir.OverflowStep || options.KeepOverflow {
			kept = append(kept, step)
		}
		if step.Kind == ir.OverflowStep && options.AssumeNoOverflow {
			step.Kind, step.Term = ir.AssumeStep, ir.Not(step.Term)
			kept = append(kept, step)
		}
	}
	return kept
}

// rewriteSteps gives proc rewritten steps, less those that repeat or come to nothing. Its results must be final.
func rewriteSteps(proc *ir.Proc, r *ir.Rewriter) {
	var steps, unreached []ir.Step
	seen := map[ir.Step]bool{}
	for _, step := range proc.Steps {
		step.Guard, step.Term = r.Term(step.Guard), r.Term(step.Term)
		key := ir.Step{Kind: step.Kind, Guard: step.Guard, Term: step.Term}
		if step.Kind == ir.LineStep {
			key.Pos = step.Pos
		}
		switch {
		case seen[key], step.Kind == ir.AssumeStep && step.Term == ir.True, step.Kind == ir.OverflowStep && step.Term == ir.False:
		case step.Guard != ir.False:
			seen[key], steps = true, append(steps, step)
		case step.Kind == ir.CallStep:
			unreached = append(unreached, step)
		}
	}
	proc.Steps = steps
	if len(unreached) > 0 {
		forgetCalls(proc, unreached)
	}
}

// forgetCalls puts zero for the outputs of calls that are never made, which cannot matter.
func forgetCalls(proc *ir.Proc, unreached []ir.Step) {
	never := map[*ir.Term]bool{}
	for _, step := range unreached {
		never[step.Term] = true
	}
	for _, step := range proc.Steps {
		delete(never, step.Term)
	}
	rewrite(proc, &ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		if t.Op == ir.OpOut && never[t.Args[0]] {
			return ir.Zero(t.Sort)
		}
		return nil
	}})
}

func rewrite(proc *ir.Proc, r *ir.Rewriter) {
	proc.Results = r.Terms(proc.Results)
	rewriteSteps(proc, r)
}

package law

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
)

// without takes out of program what is ignored and is code rather than a part of the comparison.
func without(ignore difference.Kinds, program *ir.Program) *ir.Program {
	if ignore == 0 {
		return program
	}
	// A frontend reads the flag "ignore KIND" where that lets it say less.
	flags := &ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		var kind difference.Kinds
		if t.Op == ir.OpRead && t.Region.Flag && kind.Set(strings.TrimPrefix(t.Region.Name, "ignore ")) == nil && ignore.Has(kind) {
			return ir.True
		}
		return nil
	}}
	less := *program
	less.Procs = maps.Clone(program.Procs)
	for _, proc := range program.Procs {
		if proc = proc.Rewritten(flags); ignore.Has(difference.Logging) {
			proc = withoutLogging(program, proc)
		}
		less.Add(proc)
	}
	return &less
}

var (
	// loggers matches the names of the functions and methods of the usual logging libraries, and of any interface that is called a logger.
	loggers = regexp.MustCompile(`^(log|slog|logrus|zap|klog|glog|java\.util\.logging|org\.slf4j|org\.apache\.(log4j|logging|commons\.logging))\.|(Logger|logger|\bLog)\.\w+$`)
	// logs matches those that only write an entry. Fatal and Panic do more in Go.
	logs = regexp.MustCompile(`\.(Print|Log|Trace|Debug|Info|Warn|Warning|Error|log|trace|debug|info|warn|warning|error|fatal|severe|config|fine|finer|finest)(f|ln|w|S|p|Context|Attrs)?$`)
	// words matches the procedures that only give a value as text.
	words = regexp.MustCompile(`^(outside fmt\.Sprint|fmt\.listText|pequod/rt\.Line$|dispatch Error\(\) string)`)
)

// IsLogging reports whether a call of the function that a report would call name only logs.
func IsLogging(name string) bool {
	name, _, _ = strings.Cut(name, "(")
	return loggers.MatchString(name) && logs.MatchString(name)
}

// withoutLogging drops the calls that log from proc, and then those that only made text for them.
func withoutLogging(program *ir.Program, proc *ir.Proc) *ir.Proc {
	quiet := withoutCalls(proc, func(call *ir.Term) bool {
		s := program.Procs[call.Name].Signature
		return s != nil && len(s.Results) == 0 && IsLogging(s.Name)
	})
	for quiet != proc {
		used := usedTerms(quiet)
		proc, quiet = quiet, withoutCalls(quiet, func(call *ir.Term) bool {
			return words.MatchString(call.Name) && !used[program.Procs[call.Name].Outs(call)[0]]
		})
	}
	return quiet
}

// usedTerms gives all those of proc, but for the facts that it assumes, which are no use of a value.
func usedTerms(proc *ir.Proc) map[*ir.Term]bool {
	working := *proc
	working.Steps = slices.DeleteFunc(slices.Clone(proc.Steps), func(step ir.Step) bool { return step.Kind == ir.AssumeStep })
	used := map[*ir.Term]bool{}
	for _, t := range ir.Subterms(working.Terms()...) {
		used[t] = true
	}
	return used
}

// withoutCalls returns proc with some calls of source-level procedures left out: each gives zeros, and the state that it was given.
func withoutCalls(proc *ir.Proc, drop func(call *ir.Term) bool) *ir.Proc {
	dropped := map[*ir.Term]bool{}
	kept := *proc
	kept.Steps = slices.DeleteFunc(slices.Clone(proc.Steps), func(step ir.Step) bool {
		if step.Kind == ir.CallStep && drop(step.Term) {
			dropped[step.Term] = true
		}
		return dropped[step.Term]
	})
	if len(dropped) == 0 {
		return proc
	}
	r := new(ir.Rewriter)
	r.Replace = func(t *ir.Term) *ir.Term {
		switch {
		case t.Op != ir.OpOut || !dropped[t.Args[0]]:
			return nil
		case t.Sort == ir.State:
			return r.Term(t.Args[0].Args[len(t.Args[0].Args)-1])
		}
		return ir.Zero(t.Sort)
	}
	return kept.Rewritten(r)
}

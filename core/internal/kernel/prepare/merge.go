package prepare

import (
	"context"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

// largestMergedCycle bounds the quadratic work of comparing mutually recursive procedures.
const largestMergedCycle = 48

// mergeEqual redirects the calls of procedures that differ only in names to the first of them.
// Once ctx is done, it merges no more.
func mergeEqual(ctx context.Context, program *ir.Program, main string) *ir.Program {
	m := merger{program: program, standIn: map[string]string{}}
	firstWith, outlines := map[*ir.Term]string{}, map[outline]int{}
	for _, proc := range program.Reachable(main) {
		outlines[outlineOf(proc)]++
	}
	for _, component := range components(program, main) {
		keys := make([]*ir.Term, len(component))
		for i, name := range component {
			proc := program.Procs[name]
			if proc.Outside == nil && name != main && len(component) <= largestMergedCycle && outlines[outlineOf(proc)] > 1 && ctx.Err() == nil {
				keys[i] = m.key(name, component)
			}
		}
		for i, name := range component {
			m.standIn[name] = name
			if first, known := firstWith[keys[i]]; known {
				m.standIn[name] = first
			} else if keys[i] != nil {
				firstWith[keys[i]] = name
			}
		}
	}
	merged := ir.NewProgram()
	for name, standIn := range m.standIn {
		switch proc := program.Procs[name]; {
		case name != standIn:
		case slices.ContainsFunc(proc.Callees(), func(callee string) bool { return m.standIn[callee] != callee }):
			merged.Add(proc.Rewritten(renaming(func(callee string) string { return m.standIn[callee] })))
		default:
			merged.Add(proc)
		}
	}
	return merged
}

// An outline is what equal procedures share that is quick to compare.
type outline struct {
	sorts uint64
	steps int
}

func outlineOf(proc *ir.Proc) outline {
	o := outline{steps: len(proc.Steps)}
	for _, t := range slices.Concat(proc.Params, proc.Results) {
		o.sorts = o.sorts*31 + ir.Zero(t.Sort).Hash()
	}
	return o
}

type merger struct {
	program *ir.Program
	standIn map[string]string
}

// key packs a procedure, and those in its cycle, into one term that does not depend on their names.
func (m *merger) key(root string, component []string) *ir.Term {
	members := []string{root}
	anonymous := func(callee string) string {
		if !slices.Contains(component, callee) {
			return "=" + m.standIn[callee]
		}
		if !slices.Contains(members, callee) {
			members = append(members, callee)
		}
		return strconv.Itoa(slices.Index(members, callee))
	}
	var bodies []*ir.Term
	for len(bodies) < len(members) {
		proc := m.program.Procs[members[len(bodies)]]
		rewriter := renaming(anonymous)
		for i, param := range proc.Params {
			rewriter.Bind(param, ir.Var(strconv.Itoa(i), param.Sort))
		}
		body := proc.Rewritten(rewriter)
		parts := []*ir.Term{pack("params", rewriter.Terms(proc.Params)...), pack("results", body.Results...)}
		for _, step := range body.Steps {
			parts = append(parts, pack(strconv.Itoa(int(step.Kind)), step.Guard, step.Term))
		}
		bodies = append(bodies, pack("proc", parts...))
	}
	return pack("cycle", bodies...)
}

func pack(label string, parts ...*ir.Term) *ir.Term { return ir.Apply(label, ir.Ref, parts...) }

func renaming(rename func(callee string) string) *ir.Rewriter {
	rewriter := &ir.Rewriter{}
	rewriter.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpCall {
			return nil
		}
		return ir.Call(rename(t.Name), rewriter.Terms(t.Args)...)
	}
	return rewriter
}

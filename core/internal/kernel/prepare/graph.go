package prepare

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// components lists the strongly connected parts of the call graph under main, callees first.
func components(program *ir.Program, main string) [][]string {
	const finished = int(^uint(0) >> 1)
	var result [][]string
	var stack []string
	low := map[string]int{}
	var visit func(string) int
	visit = func(name string) int {
		if known, seen := low[name]; seen {
			return known
		}
		depth := len(stack)
		stack, low[name] = append(stack, name), depth
		for _, callee := range program.Procs[name].Callees() {
			low[name] = min(low[name], visit(callee))
		}
		if low[name] == depth {
			result = append(result, slices.Clone(stack[depth:]))
			for _, member := range stack[depth:] {
				low[member] = finished
			}
			stack = stack[:depth]
		}
		return low[name]
	}
	visit(main)
	return result
}

// cycleHeads picks procedures through which every cycle of calls passes: those
// that call themselves, and one in each cycle that is left. All the others can be inlined.
func cycleHeads(program *ir.Program, main string) map[string]bool {
	heads, underWay := map[string]bool{}, map[string]bool{}
	procs := program.Reachable(main)
	for _, proc := range procs {
		heads[proc.Name] = slices.Contains(proc.Callees(), proc.Name)
	}
	var visit func(string)
	visit = func(name string) {
		if active, seen := underWay[name]; seen {
			heads[name] = heads[name] || active
			return
		}
		underWay[name] = true
		for _, callee := range program.Procs[name].Callees() {
			if !heads[callee] {
				visit(callee)
			}
		}
		underWay[name] = false
	}
	for _, proc := range slices.Backward(procs) {
		visit(proc.Name)
	}
	return heads
}

// Loops lists the loops that main reaches, and one procedure of each recursion.
func Loops(program *ir.Program, main string) []*ir.Proc {
	heads := cycleHeads(program, main)
	return slices.DeleteFunc(program.Reachable(main), func(proc *ir.Proc) bool { return !heads[proc.Name] })
}

// sharedProcs finds the procedures that more than one of main's calls reach.
func sharedProcs(program *ir.Program, main string) map[string]bool {
	shared := map[string]bool{}
	for _, step := range program.Procs[main].Steps {
		if step.Kind == ir.CallStep {
			for _, proc := range program.Reachable(step.Term.Name) {
				_, shared[proc.Name] = shared[proc.Name]
			}
		}
	}
	return shared
}

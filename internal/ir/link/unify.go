package link

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

// A Converger makes two versions of a procedure more alike, without changing what
// either computes. It returns the very procedure that it was given if it changed nothing in it.
type Converger func(a, b *ir.Proc) (*ir.Proc, *ir.Proc)

// unifyAll redirects calls among procedures that are, or converge to be, the same. It returns the last mapping of [unify].
// Making two callees one can bring the next edit in their callers to light, so it takes a few rounds.
func unifyAll(program *ir.Program, a, b string, converge Converger) (_ *ir.Program, same map[string]string, rewritten bool) {
	const mostRounds = 6
	settled := map[[2]*ir.Proc]bool{}
	for round := 0; ; round++ {
		same = unify(program.Reachable(b, a))
		if program = Redirect(program, same); round == mostRounds || cmp.Or(same[a], a) == cmp.Or(same[b], b) {
			return program, same, rewritten
		}
		changed := false
		for _, pair := range counterparts(program, a, b) {
			if settled[pair] {
				continue
			}
			x, y := converge(pair[0], pair[1])
			settled[[2]*ir.Proc{x, y}], changed = true, changed || x != pair[0] || y != pair[1]
			program.Add(x, y)
		}
		if rewritten = rewritten || changed; !changed {
			return program, same, rewritten
		}
	}
}

// counterparts pairs a with b, and in turn the callees that only one of a pair has, in their order.
func counterparts(program *ir.Program, a, b string) (pairs [][2]*ir.Proc) {
	paired := map[string]bool{}
	var pair func(a, b string)
	pair = func(a, b string) {
		x, y := program.Procs[a], program.Procs[b]
		if paired[a] || paired[b] || x == nil || y == nil || x.Outside != nil || y.Outside != nil {
			return
		}
		paired[a], paired[b], pairs = true, true, append(pairs, [2]*ir.Proc{x, y})
		left, right := without(x.Callees(), y.Callees()), without(y.Callees(), x.Callees())
		for i := range min(len(left), len(right)) {
			pair(left[i], right[i])
		}
	}
	pair(a, b)
	return pairs
}

func without(names, others []string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(others, name) })
}

// unify maps each of procs to the first that is the same but for names, as are all that the two call.
//
// It starts from classes of procedures with one skeleton, and splits a class until its members call
// procedures of the same classes. What is left are equal by induction on the depth of calls.
func unify(procs []*ir.Proc) map[string]string {
	classes, callees := map[string]int{}, map[string][]string{}
	skeletons := map[*ir.Term]int{}
	for _, proc := range procs {
		callees[proc.Name] = proc.Callees()
		classes[proc.Name] = numberOf(skeletons, skeleton(proc, callees[proc.Name]))
	}
	for before, count := 0, len(skeletons); before != count; {
		refined, numbers := make(map[string]int, len(procs)), map[string]int{}
		for _, proc := range procs {
			key := []int{classes[proc.Name]}
			for _, callee := range callees[proc.Name] {
				key = append(key, classes[callee])
			}
			refined[proc.Name] = numberOf(numbers, fmt.Sprint(key))
		}
		classes, before, count = refined, count, len(numbers)
	}
	firsts, same := map[int]string{}, map[string]string{}
	for _, proc := range procs {
		if first, known := firsts[classes[proc.Name]]; known {
			same[proc.Name] = first
		} else {
			firsts[classes[proc.Name]] = proc.Name
		}
	}
	return same
}

func numberOf[K comparable](numbers map[K]int, key K) int {
	if _, known := numbers[key]; !known {
		numbers[key] = len(numbers)
	}
	return numbers[key]
}

// skeleton packs a procedure into one term, with numbers for the names of its parameters and callees.
func skeleton(proc *ir.Proc, callees []string) *ir.Term {
	if proc.Outside != nil {
		return ir.Call(proc.Name)
	}
	r := &renamer{procs: map[string]string{}}
	r.Replace = r.replace
	for i, callee := range callees {
		r.procs[callee] = strconv.Itoa(i)
	}
	for i, param := range proc.Params {
		r.Bind(param, ir.Var(strconv.Itoa(i), param.Sort))
	}
	shape := []int{len(proc.Params)}
	for _, step := range proc.Steps {
		shape = append(shape, int(step.Kind))
	}
	return ir.Apply(fmt.Sprint(shape), ir.Ref, r.Terms(slices.Concat(proc.Params, proc.Terms()))...)
}

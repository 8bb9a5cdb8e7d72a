package link

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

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

package link

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// usage says which regions each procedure takes and returns in place of a State.
type usage struct {
	wild            map[family]*ir.Region // of the families that are merged
	inputs, outputs map[string][]*ir.Region
}

type family struct {
	name string
	sort *ir.Sort
}

func familyOf(r *ir.Region) family { return family{r.Family, r.Sort} }

// merged is the region that holds r once families are merged.
func (u *usage) merged(r *ir.Region) *ir.Region { return cmp.Or(u.wild[familyOf(r)], r) }

// access is the regions that one procedure touches, as bits that index the program's list of them.
type access struct {
	*ir.Proc
	touched, written big.Int
	callees          []*access
}

func findUsage(program *ir.Program, roots ...string) *usage {
	u := &usage{wild: map[family]*ir.Region{}, inputs: map[string][]*ir.Region{}, outputs: map[string][]*ir.Region{}}
	procs := program.Reachable(roots...)
	operations := map[*ir.Proc][]*ir.Term{}
	for _, proc := range procs {
		operations[proc] = slices.DeleteFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool { return t.Region == nil })
		for _, op := range operations[proc] {
			if op.Region.Wild && op.Region.Family != "" {
				u.wild[familyOf(op.Region)] = op.Region
			}
		}
	}
	regions := u.regions(operations)
	bits := map[*ir.Region]int{}
	for i, region := range regions {
		bits[region] = i
	}
	accesses, byName := make([]*access, len(procs)), map[string]*access{}
	for i, proc := range procs {
		a := &access{Proc: proc}
		for _, op := range operations[proc] {
			if bit, varies := bits[u.merged(op.Region)]; varies {
				a.add(bit, op.Op == ir.OpWrite)
			}
		}
		a.addImplied(regions)
		accesses[i], byName[proc.Name] = a, a
	}
	propagate(accesses, byName)
	for _, a := range accesses {
		u.inputs[a.Name], u.outputs[a.Name] = members(&a.touched, regions), members(&a.written, regions)
	}
	return u
}

// regions lists those in use. It leaves out a counter that nothing advances, which is zero throughout.
func (u *usage) regions(operations map[*ir.Proc][]*ir.Term) []*ir.Region {
	used := map[*ir.Region]bool{ir.World: true}
	for _, ops := range operations {
		for _, op := range ops {
			if !op.Region.Counter || op.Op == ir.OpWrite {
				used[u.merged(op.Region)] = true
			}
		}
	}
	return sorted(slices.Collect(maps.Keys(used)))
}

func (a *access) add(bit int, writes bool) {
	a.touched.SetBit(&a.touched, bit, 1)
	if writes {
		a.written.SetBit(&a.written, bit, 1)
	}
}

// addImplied adds what a procedure changes without a Write. One that is given several
// states may return any of them, and they may differ anywhere.
func (a *access) addImplied(regions []*ir.Region) {
	choosesState := countStates(a.Params) > 1 && countStates(a.Results) > 0
	for i, region := range regions {
		if choosesState || a.Outside != nil && (region == ir.World || a.Outside.Memory && !region.Private) {
			a.add(i, true)
		}
	}
}

// propagate adds to each procedure what its callees do. They come callees first, so few rounds are needed.
func propagate(accesses []*access, byName map[string]*access) {
	for _, a := range accesses {
		for _, step := range a.Steps {
			if step.Kind == ir.CallStep && byName[step.Term.Name] != nil {
				a.callees = append(a.callees, byName[step.Term.Name])
			}
		}
	}
	var before big.Int
	grow := func(set, by *big.Int) bool { return before.Set(set).Cmp(set.Or(set, by)) != 0 }
	for changed := true; changed; {
		changed = false
		for _, a := range accesses {
			for _, callee := range a.callees {
				changed = countStates(callee.Params) > 0 && grow(&a.touched, &callee.touched) || changed
				changed = countStates(callee.Results) > 0 && grow(&a.written, &callee.written) || changed
			}
			grow(&a.touched, &a.written)
		}
	}
}

func members(set *big.Int, regions []*ir.Region) []*ir.Region {
	var found []*ir.Region
	for i := range set.BitLen() {
		if set.Bit(i) == 1 {
			found = append(found, regions[i])
		}
	}
	return found
}

func sorted(regions []*ir.Region) []*ir.Region {
	slices.SortFunc(regions, func(a, b *ir.Region) int {
		if a == b || a.Name != b.Name {
			return cmp.Compare(a.Name, b.Name)
		}
		return cmp.Compare(fmt.Sprint(*a), fmt.Sprint(*b))
	})
	return slices.Compact(regions)
}

func isCounter(r *ir.Region) bool { return r.Counter }

func isState(t *ir.Term) bool { return t.Sort == ir.State }

func countStates(terms []*ir.Term) (count int) {
	for _, t := range terms {
		if isState(t) {
			count++
		}
	}
	return count
}

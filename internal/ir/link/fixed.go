package link

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// applyFixed builds program.Fixed into the loads that can see it, and drops the entries that none can.
//
// The memory itself is left arbitrary at static addresses. That way no invariant has
// to say that a table is still intact, and an outside call cannot be thought to change it.
func applyFixed(program *ir.Program, roots []string) {
	if len(program.Fixed) == 0 {
		program.Fixed = nil
		return
	}
	byKey := map[*ir.Term][]ir.Fixed{}
	for _, fixed := range program.Fixed {
		byKey[fixed.Key] = append(byKey[fixed.Key], fixed)
	}
	rewriteLoads(program, func(region *ir.Region, memory, key *ir.Term) *ir.Term {
		for _, fixed := range byKey[key] {
			if overlap(region, fixed.Region) {
				return fixed.Content
			}
		}
		return ir.Select(memory, key)
	})
	program.Fixed = stillMentioned(program, roots)
	if len(program.Fixed) == 0 {
		return
	}
	byRegion := map[*ir.Region][]ir.Fixed{}
	rewriteLoads(program, func(region *ir.Region, memory, key *ir.Term) *ir.Term {
		if _, known := byRegion[region]; !known {
			byRegion[region] = slices.DeleteFunc(slices.Clone(program.Fixed), func(f ir.Fixed) bool { return !overlap(region, f.Region) })
		}
		return lookUp(byRegion[region], key, ir.Select(memory, key))
	})
}

func overlap(a, b *ir.Region) bool {
	return a == b || (a.Wild || b.Wild) && a.Family != "" && familyOf(a) == familyOf(b)
}

// rewriteLoads replaces each Select from a region's content.
func rewriteLoads(program *ir.Program, load func(region *ir.Region, memory, key *ir.Term) *ir.Term) {
	var r ir.Rewriter
	r.Replace = func(t *ir.Term) *ir.Term {
		if t.Closed() {
			return t
		}
		if t.Op != ir.OpSelect || t.Args[1].Sort != ir.Ref {
			return nil
		}
		memory := t.Args[0]
		for memory.Op == ir.OpStore {
			memory = memory.Args[0]
		}
		if memory.Op != ir.OpRead {
			return nil
		}
		return load(memory.Region, r.Term(t.Args[0]), r.Term(t.Args[1]))
	}
	for _, proc := range program.Procs {
		rewrite(proc, &r)
	}
}

// stillMentioned lists the entries whose static object the code names, or can come to through another entry.
func stillMentioned(program *ir.Program, roots []string) []ir.Fixed {
	byObject := map[*ir.Term][]ir.Fixed{}
	for _, fixed := range program.Fixed {
		object := objectOf(fixed.Key)
		byObject[object] = append(byObject[object], fixed)
	}
	var kept []ir.Fixed
	seen := map[*ir.Term]bool{}
	var visit func(...*ir.Term)
	visit = func(terms ...*ir.Term) {
		for _, t := range terms {
			if seen[t] {
				continue
			}
			seen[t] = true
			visit(t.Args...)
			kept = append(kept, byObject[t]...)
			for _, fixed := range byObject[t] {
				visit(fixed.Content)
			}
		}
	}
	for _, proc := range program.Reachable(roots...) {
		visit(proc.Terms()...)
	}
	return kept
}

// objectOf is the address of the whole that an address is in.
func objectOf(address *ir.Term) *ir.Term {
	for address.Op == ir.OpMake && address.Ctor.Kind == ir.Interior {
		address = address.Args[0]
	}
	return address
}

// lookUp is the content of the entry with that key, if there is one, and otherwise loaded.
func lookUp(entries []ir.Fixed, key, loaded *ir.Term) *ir.Term {
	entries = slices.DeleteFunc(slices.Clone(entries), func(f ir.Fixed) bool { return ir.Eq(key, f.Key) == ir.False })
	const longestChain = 4
	if len(entries) <= longestChain {
		for _, fixed := range entries {
			loaded = ir.Ite(ir.Eq(key, fixed.Key), fixed.Content, loaded)
		}
		return loaded
	}
	has, table := ir.Zero(ir.ArrayOf(ir.Ref, ir.Bool)), ir.Zero(ir.ArrayOf(ir.Ref, loaded.Sort))
	for _, fixed := range entries {
		has, table = ir.Store(has, fixed.Key, ir.True), ir.Store(table, fixed.Key, fixed.Content)
	}
	return ir.Ite(ir.Select(has, key), ir.Select(table, key), loaded)
}

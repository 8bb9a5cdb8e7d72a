package translate

import (
	"fmt"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/confine"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// The objects of one type are numbered by one counter, so a temporary on one side renumbers all that follow it, and
// package confine cannot tell it from the others. Where the sides allocate differently, one translation gives each site
// a constructor of its own, to learn which of them make only temporaries. The next numbers those apart from the rest.
// How objects are numbered changes no behaviour, so nothing here is trusted.

// A site is a place in a procedure that allocates.
type site struct {
	job   string
	outer ssa.Instruction
	pos   token.Pos
	ctor  *ir.Ctor
}

// A numbering says which constructor each site uses. The zero numbering leaves each type its own.
type numbering struct {
	unequal map[*ir.Ctor]bool // the types that the sides allocate differently
	sites   map[site]*ir.Ctor
	settled bool // sites has just those of temporaries
}

// next reports whether to translate again, and readies n for that.
func (n *numbering) next(program *ir.Program, roots []string) bool {
	switch {
	case n.settled:
		return false
	case n.unequal == nil:
		n.unequal, n.sites = allocatedUnequally(program, roots[0], roots[1]), map[site]*ir.Ctor{}
		return len(n.unequal) > 0
	}
	confined := confine.Constructors(program, roots...)
	for s, ctor := range n.sites {
		if delete(n.sites, s); confined[ctor] {
			n.sites[s] = memory.TemporaryCtor(s.ctor)
		}
	}
	n.settled = true
	return true
}

// allocatedUnequally is empty unless outside code could see the difference.
func allocatedUnequally(program *ir.Program, a, b string) map[*ir.Ctor]bool {
	excess, isSeen := map[*ir.Ctor]int{}, false
	for side, root := range []string{a, b} {
		for _, proc := range program.Reachable(root) {
			isSeen = isSeen || proc.Outside != nil && proc.Outside.Memory
			for _, t := range ir.Subterms(proc.Terms()...) {
				if t.Op == ir.OpMake && t.Ctor.Kind == ir.Object && !t.Closed() {
					excess[t.Ctor] += 1 - 2*side
				}
			}
		}
	}
	unequal := map[*ir.Ctor]bool{}
	for ctor, count := range excess {
		if count != 0 && isSeen {
			unequal[ctor] = true
		}
	}
	return unequal
}

// newMemory is for the operations of the instruction that is being translated.
func (f *frame) newMemory() *memory.Memory {
	m := memory.NewMemory(f.state)
	if f.abstraction == nil || len(f.abstraction.numbering.unequal) == 0 {
		return m
	}
	n := &f.abstraction.numbering
	m.HasTemporaries = func(ctor *ir.Ctor) bool { return n.settled && n.unequal[ctor] }
	m.Renumber = func(ctor *ir.Ctor) *ir.Ctor {
		here := site{f.job.name, f.instruction, f.pos, ctor}
		if !n.settled && n.unequal[ctor] && n.sites[here] == nil {
			n.sites[here] = ir.NewCtor(fmt.Sprint(ctor.Name, " at ", len(n.sites)), ctor.Kind, slices.Clone(ctor.Fields)...)
		}
		if n.sites[here] != nil {
			return n.sites[here]
		}
		return ctor
	}
	return m
}

package confine

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// UntilReturned is [Temporaries], but it also keeps private the objects that leave only as a result of the first two roots.
// The candidates are positions among those results, and it returns the ones for which that is so. No two of them are one object, and nothing else that the caller
// gets leads to one. The caller must copy each from the [Twin] regions before it looks at it.
func UntilReturned(program *ir.Program, candidates []int, roots ...string) (*ir.Program, []int) {
	if !callsOut(program, roots) {
		return program, nil
	}
	for {
		flows := analyse(program, roots, candidates)
		if flows == nil {
			return program, nil
		}
		kept := slices.DeleteFunc(slices.Clone(candidates), func(position int) bool { return !flows.isOnlyReturned(roots[:2], candidates, position) })
		if len(kept) == len(candidates) {
			return flows.confined(), kept
		}
		candidates = kept
	}
}

func (f *flows) isOnlyReturned(sides []string, candidates []int, position int) bool {
	for _, name := range sides {
		proc := f.program.Procs[name]
		own := f.of(proc, proc.Results[position])
		isShared := func(other int) bool {
			c := f.of(proc, proc.Results[other])
			return other != position && c != nil && c.root() == own.root()
		}
		if own == nil || own.root() == f.exposed.root() || slices.ContainsFunc(candidates, isShared) {
			return false
		}
	}
	return true
}

// exposeInterface lets the caller have what proc takes and gives. Of a result that is spared, it gets only the content.
func (f *flows) exposeInterface(proc *ir.Proc, spared []int) {
	f.join(f.exposed, proc, proc.Params...)
	for i, result := range proc.Results {
		if slices.Contains(spared, i) {
			unite(f.exposed, f.contentOf(proc, result))
		} else {
			f.join(f.exposed, proc, result)
		}
	}
}

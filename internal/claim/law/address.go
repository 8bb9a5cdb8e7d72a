package law

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// tellsFromCopy reports whether proc might tell a slice of t, whose base is the parameter leaf, from a copy of it.
// That takes doing more with the base than reading from it, and then comparing addresses or writing elements.
func tellsFromCopy(program *ir.Program, proc *ir.Proc, leaf *ir.Term, t *ir.Type) bool {
	if (readers{program, map[reader]bool{}}).onlyReads(proc, leaf) {
		return false
	}
	_, written := link.Footprint(program, proc.Name)
	return slices.ContainsFunc(program.Reachable(proc.Name), comparesAddresses) ||
		slices.ContainsFunc(memory.ElementHome.Regions(t.Elem), func(region *ir.Region) bool { return overlapsAny(region, written) })
}

func comparesAddresses(proc *ir.Proc) bool {
	return proc.Outside != nil && proc.Outside.Memory || slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool {
		return t.Op == ir.OpEq && t.Args[0].Sort == ir.Ref && !isNilTest(t)
	})
}

func overlapsAny(region *ir.Region, others []*ir.Region) bool {
	return slices.ContainsFunc(others, func(r *ir.Region) bool { return r == region || r.Family == region.Family && (r.Wild || region.Wild) })
}

func isNilTest(t *ir.Term) bool { return t.Op == ir.OpEq && slices.Contains(t.Args, ir.Nil) }

// readers follows an address through calls.
type readers struct {
	program *ir.Program
	seen    map[reader]bool
}

type reader struct {
	proc  *ir.Proc
	param *ir.Term
}

// onlyReads reports whether proc, and all that it calls, only loads from the address in param or asks what it is made of.
func (r readers) onlyReads(proc *ir.Proc, param *ir.Term) bool {
	if r.seen[reader{proc, param}] {
		return true
	}
	r.seen[reader{proc, param}] = true
	if proc.Outside != nil || slices.Contains(proc.Results, param) {
		return false
	}
	for _, t := range ir.Subterms(proc.Terms()...) {
		for i, arg := range t.Args {
			if arg == param && !r.isRead(t, i) {
				return false
			}
		}
	}
	return true
}

func (r readers) isRead(t *ir.Term, operand int) bool {
	switch t.Op {
	case ir.OpCall:
		callee := r.program.Procs[t.Name]
		return callee != nil && r.onlyReads(callee, callee.Params[operand])
	case ir.OpSelect:
		return t.Sort.Kind == ir.ArraySort // of a region, not of a map's keys
	case ir.OpGet, ir.OpIs, ir.OpOrigin:
		return true
	default:
		return isNilTest(t)
	}
}

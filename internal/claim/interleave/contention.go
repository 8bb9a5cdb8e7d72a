package interleave

import (
	"cmp"
	"math/bits"
	"regexp"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An epoch is the number of times that a run has synchronised so far. A set of epochs has a bit for each.
// For a state, they are those in which it can arise; for a reference, those in which its object can have been allocated.
type epochs uint32

const (
	first epochs = 1
	late  epochs = 1 << 15 // this epoch, or any later one

	// A reference may have these too.
	given  epochs = 1 << 16 // it is an input or a constant
	loaded epochs = 1 << 17 // it comes from memory or from outside
	shared        = given | loaded
)

func (e epochs) next() epochs { return e<<1&(2*late-1) | e&late }

func (e epochs) isOne() bool { return bits.OnesCount32(uint32(e)) <= 1 && e&late == 0 }

// after reports whether some epoch of e is later than some epoch of other.
func (e epochs) after(other epochs) bool {
	return other != 0 && (e&late != 0 || bits.Len32(uint32(e))-1 > bits.TrailingZeros32(uint32(other)))
}

// An analysis finds the epochs of all the states and references of a program, whatever the path or the caller.
type analysis struct {
	program      *ir.Program
	synchronises map[string]bool // of a procedure, or of any that it calls
	of           map[site]epochs
	grown        bool
}

type site struct {
	proc *ir.Proc
	term *ir.Term
}

// contended lists the regions that sides may use in more than one epoch, where others can see that.
func contended(program *ir.Program, sides []string) []*ir.Region {
	a := &analysis{program: program, synchronises: map[string]bool{}, of: map[site]epochs{}}
	procs := program.Reachable(sides...)
	for _, name := range sides {
		for _, param := range program.Procs[name].Params {
			if a.of[site{program.Procs[name], param}] = given; param.Sort == ir.State {
				a.of[site{program.Procs[name], param}] = first
			}
		}
	}
	for before := -1; before != len(a.synchronises); {
		before = len(a.synchronises)
		for _, proc := range procs {
			if operationOf(proc) != none || slices.ContainsFunc(proc.Callees(), func(name string) bool { return a.synchronises[name] }) {
				a.synchronises[proc.Name] = true
			}
		}
	}
	terms := make([][]*ir.Term, len(procs))
	for i, proc := range procs {
		terms[i] = ir.Subterms(proc.Terms()...)
	}
	for a.grown = true; a.grown; {
		a.grown = false
		for i, proc := range slices.Backward(procs) {
			for _, t := range terms[i] {
				a.visit(proc, t)
			}
		}
	}
	u := uses{analysis: a, regions: map[*ir.Region]*use{}}
	for i, proc := range procs {
		if proc.Outside == nil {
			u.addAll(proc, terms[i])
		}
	}
	return slices.DeleteFunc(visibleRegions(program), func(r *ir.Region) bool { return !u.isContended(r) })
}

func (a *analysis) add(proc *ir.Proc, t *ir.Term, e epochs) {
	if known := a.of[site{proc, t}]; known|e != known {
		a.of[site{proc, t}], a.grown = known|e, true
	}
}

func (a *analysis) visit(proc *ir.Proc, t *ir.Term) {
	switch {
	case t.Op == ir.OpCall:
		for i, arg := range t.Args {
			callee := a.program.Procs[t.Name]
			a.add(callee, callee.Params[i], a.of[site{proc, arg}])
		}
	case t.Op == ir.OpVar, t == ir.Nil, t.Sort != ir.State && t.Sort != ir.Ref:
	case t.Op == ir.OpIte:
		a.add(proc, t, a.choice(proc, t))
	case t.Op == ir.OpOut:
		a.add(proc, t, a.output(proc, t))
	case t.Op == ir.OpWrite, t.Op == ir.OpMake && t.Ctor.Kind == ir.Interior:
		a.add(proc, t, a.of[site{proc, t.Args[0]}])
	case allocatedIn(t) != nil:
		a.add(proc, t, a.of[site{proc, allocatedIn(t)}])
	case t.Closed():
		a.add(proc, t, given)
	default:
		a.add(proc, t, loaded)
	}
}

// choice sees through the test by which the JVM's frontend skips the monitor of a new object.
func (a *analysis) choice(proc *ir.Proc, t *ir.Term) epochs {
	for _, operand := range t.Args[0].Args {
		if operand.Op == ir.OpOrigin && t.Args[0] == ir.IsFresh(operand.Args[0]) && a.of[site{proc, operand.Args[0]}]&^given == 0 {
			return a.of[site{proc, t.Args[2]}]
		}
	}
	return a.of[site{proc, t.Args[1]}] | a.of[site{proc, t.Args[2]}]
}

func (a *analysis) output(proc *ir.Proc, out *ir.Term) epochs {
	callee := a.program.Procs[out.Args[0].Name]
	switch {
	case callee.Outside == nil && (out.Sort == ir.Ref || a.synchronises[callee.Name]):
		return a.of[site{callee, callee.Results[out.Index]}]
	case out.Sort == ir.Ref:
		return loaded
	case a.synchronises[callee.Name]:
		return a.ofCall(proc, out.Args[0]).next()
	}
	return a.ofCall(proc, out.Args[0])
}

func (a *analysis) ofCall(proc *ir.Proc, call *ir.Term) (e epochs) {
	for _, arg := range call.Args {
		if arg.Sort == ir.State {
			e |= a.of[site{proc, arg}]
		}
	}
	return e
}

// allocatedIn returns the state in which t is allocated, if it is a new object, and otherwise nil.
func allocatedIn(t *ir.Term) *ir.Term {
	if t.Op == ir.OpMake && t.Ctor.Kind == ir.Object && t.Args[0].Op == ir.OpAdd {
		for _, summand := range t.Args[0].Args {
			if summand.Op == ir.OpRead && summand.Region.Counter {
				return summand.Args[0]
			}
		}
	}
	return nil
}

// uses are the epochs in which a program touches each region.
type uses struct {
	*analysis
	regions   map[*ir.Region]*use
	published epochs // in which a new object may come within reach of others
}

type use struct {
	shared  epochs // at an address that others may have
	fresh   epochs // in a new object
	resumed epochs // in a new object, perhaps of an earlier epoch
}

func (u *uses) addAll(proc *ir.Proc, terms []*ir.Term) {
	for _, t := range terms {
		if t.Op == ir.OpCall && u.program.Procs[t.Name].Outside != nil && u.program.Procs[t.Name].Outside.Memory {
			u.published |= u.ofCall(proc, t)
		}
		for i, arg := range t.Args {
			if isAddressed := i == 0 && (t.Op == ir.OpSelect || t.Op == ir.OpStore); arg.Op == ir.OpRead && isAddressed {
				u.add(proc, arg, t.Args[1], t.Op == ir.OpStore)
			} else if arg.Op == ir.OpRead {
				u.add(proc, arg, nil, true)
			}
		}
		if t.Op == ir.OpWrite && (t.Args[1].Op != ir.OpStore || t.Args[1].Args[0] != ir.Read(t.Region, t.Args[0])) {
			u.add(proc, ir.Read(t.Region, t.Args[0]), nil, true)
		}
	}
}

// add notes a use of what read gives at address, or anywhere if that is nil.
func (u *uses) add(proc *ir.Proc, read, address *ir.Term, stores bool) {
	if read.Region.Private || read.Region == ir.World {
		return
	}
	own := cmp.Or(u.regions[read.Region], new(use))
	u.regions[read.Region] = own
	now, origin := u.of[site{proc, read.Args[0]}], loaded
	if address != nil {
		origin = u.of[site{proc, address}]
	}
	if origin&shared != 0 {
		if own.shared |= now; stores && memory.HoldsRefs(read.Region.Sort.Elem) {
			u.published |= now
		}
	}
	if origin&^shared != 0 {
		if own.fresh |= now; !(now | origin&^shared).isOne() && !u.isJustAllocated(proc, address, read.Args[0]) {
			own.resumed |= now
		}
	}
}

// isJustAllocated reports whether the run has not synchronised between the allocation of address and state.
func (u *uses) isJustAllocated(proc *ir.Proc, address, state *ir.Term) bool {
	for address.Op == ir.OpMake && address.Ctor.Kind == ir.Interior {
		address = address.Args[0]
	}
	for state.Op == ir.OpWrite && state != allocatedIn(address) {
		state = state.Args[0]
	}
	return allocatedIn(address) != nil && (state == allocatedIn(address) || !u.synchronises[proc.Name])
}

func (u *uses) isContended(r *ir.Region) bool {
	var all use
	for region, other := range u.regions {
		if goTogether(r, region) {
			all = use{all.shared | other.shared, all.fresh | other.fresh, all.resumed | other.resumed}
		}
	}
	// Once a new object is published, a later use of it counts, by whatever address.
	return !all.shared.isOne() || all.resumed.after(u.published) || all.shared.after(u.published) && !(all.shared|all.fresh).isOne()
}

var mapPart = regexp.MustCompile(`^(map\[.*?)\.(has|len|value)`)

// goTogether reports whether two regions can hold the same variable, or parts of the same map.
func goTogether(a, b *ir.Region) bool {
	if a == b || a.Family != "" || b.Family != "" {
		return a == b || a.Family == b.Family && (a.Wild || b.Wild)
	}
	x, y := mapPart.FindStringSubmatch(a.Name), mapPart.FindStringSubmatch(b.Name)
	return x != nil && y != nil && x[1] == y[1]
}

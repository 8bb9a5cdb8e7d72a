package link

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Focused is a program in which only the code that tells two procedures apart is spelled out.
type Focused struct {
	*ir.Program            // not linked
	Hidden      []*ir.Proc // the procedures that are now unknown functions, as they were
	Saved       int        // about how many terms that leaves out
	Same        bool       // the two procedures are one, and so all of it is hidden
	Rewritten   bool       // the Converger changed something
	MayNotEnd   bool       // one of them has a loop or recursion
}

// Focus makes the cost of comparing a and b follow what differs between them, rather than all that they reach.
//
// Procedures that are the same but for names, or that converge can make so, become one.
// Each sizeable one that both sides reach then becomes an unknown function of its arguments and of the
// regions that it touches. Regions that only such functions touch are folded into [ir.World], as is the
// fact that a call which may not end was made.
//
// The real code is one meaning of those functions. So if a and b have identical results, regions and
// World in the focused program, they do in the real one. No weaker claim about them carries over.
func Focus(program *ir.Program, a, b string, converge Converger) *Focused {
	part := Hoist(reachedPart(program, []string{a, b}, Options{}), a, b)
	part.Fixed = nil
	part, same, rewritten := unifyAll(part, a, b, converge)
	// The roots are not called, so they were not redirected.
	for _, root := range []string{a, b} {
		if same[root] != "" {
			part.Procs[root] = forwarding(part.Procs[root], part.Procs[same[root]])
		}
	}
	f := &focuser{usage: findUsage(part, a, b), program: part, shared: sharedBy(part, a, b), sizes: map[string]int{}, looping: map[string]bool{}}
	f.result = &Focused{Rewritten: rewritten, Same: cmp.Or(same[a], a) == cmp.Or(same[b], b)}
	spelled := f.choose(a, b)
	inView := f.regionsOf(spelled)
	focused := *part
	focused.Procs = ir.NewProgram(spelled...).Procs
	for _, proc := range f.result.Hidden {
		focused.Add(f.hide(proc, inView))
	}
	for _, proc := range part.Reachable(a, b) {
		if !slices.Contains(spelled, proc) {
			f.result.Saved += f.size(proc)
		}
	}
	f.result.Program = &focused
	return f.result
}

// forwarding is proc with a body that only calls twin.
func forwarding(proc, twin *ir.Proc) *ir.Proc {
	call, forwarded := ir.Call(twin.Name, proc.Params...), *proc
	forwarded.Steps, forwarded.Results = []ir.Step{{Guard: ir.True, Term: call}}, twin.Outs(call)
	return &forwarded
}

// sharedBy finds what both a and b reach. If they reach each other, hiding them would leave nothing to compare.
func sharedBy(program *ir.Program, a, b string) map[string]bool {
	fromA, shared := map[string]bool{}, map[string]bool{}
	for _, proc := range program.Reachable(a) {
		fromA[proc.Name] = true
	}
	for _, proc := range program.Reachable(b) {
		shared[proc.Name] = fromA[proc.Name]
	}
	if shared[a] && shared[b] && a != b {
		shared[a], shared[b] = false, false
	}
	return shared
}

type focuser struct {
	*usage
	program *ir.Program
	shared  map[string]bool
	sizes   map[string]int
	looping map[string]bool
	result  *Focused
}

// choose lists the procedures that stay spelled out, and notes those to hide.
func (f *focuser) choose(pending ...string) (spelled []*ir.Proc) {
	seen := map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		switch proc := f.program.Procs[pending[0]]; {
		case proc == nil || seen[proc.Name]:
		case f.shared[proc.Name] && proc.Outside == nil && f.canHide(proc) && (f.result.Same || f.isSizeable(proc)):
			seen[proc.Name], f.result.Hidden = true, append(f.result.Hidden, proc)
		default:
			seen[proc.Name], spelled, pending = true, append(spelled, proc), append(pending, proc.Callees()...)
		}
	}
	return spelled
}

// canHide requires one state to record the call in, unless the procedure always ends and changes nothing.
func (f *focuser) canHide(proc *ir.Proc) bool {
	params, results := countStates(proc.Params), countStates(proc.Results)
	return params == 1 && results == 1 || params <= 1 && results == 0 && !f.mayNotEnd(proc.Name)
}

// largestSpelled is the size, callees included, of a helper that may well have been inlined on one side.
const largestSpelled = 150

func (f *focuser) isSizeable(proc *ir.Proc) bool {
	total, seen := 0, map[*ir.Proc]bool{nil: true}
	for pending := []*ir.Proc{proc}; len(pending) > 0 && total <= largestSpelled; pending = pending[1:] {
		if next := pending[0]; !seen[next] {
			seen[next], total = true, total+f.size(next)
			for _, callee := range next.Callees() {
				pending = append(pending, f.program.Procs[callee])
			}
		}
	}
	return total > largestSpelled
}

func (f *focuser) size(proc *ir.Proc) int {
	if f.sizes[proc.Name] == 0 {
		f.sizes[proc.Name] = len(ir.Subterms(proc.Terms()...))
	}
	return f.sizes[proc.Name]
}

// mayNotEnd reports whether a procedure reaches a cycle of calls.
func (f *focuser) mayNotEnd(name string) bool {
	if _, known := f.looping[name]; !known && f.program.Procs[name] != nil {
		f.looping[name] = true // for as long as it is being visited
		f.looping[name] = slices.ContainsFunc(f.program.Procs[name].Callees(), f.mayNotEnd)
	}
	return f.looping[name]
}

func (f *focuser) regionsOf(procs []*ir.Proc) map[*ir.Region]bool {
	regions := map[*ir.Region]bool{}
	for _, proc := range procs {
		for _, t := range ir.Subterms(proc.Terms()...) {
			if t.Region != nil {
				regions[f.merged(t.Region)] = true
			}
		}
	}
	return regions
}

// The unknown functions. In a concrete run a hidden call returns zeros and changes only the World.
const (
	hiddenCall   = "hidden.call"   // of the arguments and regions; it stands for them all
	hiddenResult = "hidden.result" // of that
	hiddenRegion = "hidden.region" // of that and the region's content before
)

func init() {
	token := ir.NewCtor(hiddenCall, ir.Box, ir.U64)
	pure.Define(hiddenCall, false, func(args []ir.Value) ir.Value { return ir.RefValue(token, ir.Value{Bits: ir.SeqValue(args).Hash()}) })
	pure.Define(hiddenResult, false, func([]ir.Value) ir.Value { return ir.Value{} })
	pure.Define(hiddenRegion, false, func(args []ir.Value) ir.Value { return args[1] })
}

// hide returns proc with a body of unknown functions.
func (f *focuser) hide(proc *ir.Proc, inView map[*ir.Region]bool) *ir.Proc {
	visible := func(regions []*ir.Region) (kept []*ir.Region, others bool) {
		kept = slices.DeleteFunc(slices.Clone(regions), func(r *ir.Region) bool { return r == ir.World || !inView[r] })
		return kept, len(kept) < len(regions)
	}
	read, readsWorld := visible(f.inputs[proc.Name])
	written, writesWorld := visible(f.outputs[proc.Name])
	if f.mayNotEnd(proc.Name) {
		f.result.MayNotEnd, readsWorld, writesWorld = true, true, true
	}
	if readsWorld {
		read = append(read, ir.World)
	}
	args, before := slices.DeleteFunc(slices.Clone(proc.Params), isState), unsetState
	if i := slices.IndexFunc(proc.Params, isState); i >= 0 {
		before = proc.Params[i]
		for _, region := range read {
			args = append(args, ir.Read(region, before))
		}
	}
	call, after := ir.Apply(hiddenCall+" "+proc.Name, ir.Ref, args...), before
	if writesWorld {
		after = ir.Write(ir.World, after, call)
	}
	for i, region := range written {
		after = ir.Write(region, after, ir.Apply(fmt.Sprint(hiddenRegion, " ", i, " ", proc.Name), region.Sort, call, ir.Read(region, before)))
	}
	hidden := *proc
	hidden.Steps, hidden.Results = nil, nil
	for i, result := range proc.Results {
		if isState(result) {
			hidden.Results = append(hidden.Results, after)
		} else {
			hidden.Results = append(hidden.Results, ir.Apply(fmt.Sprint(hiddenResult, " ", i, " ", proc.Name), result.Sort, call))
		}
	}
	return &hidden
}

// Package confine moves a program's temporary objects out of the sight of outside code.
//
// An outside call is a function of all the memory that is not private. Without this pass, two sides would
// make different calls merely because one of them has built a slice on the way, say, and the other has not.
//
// The references of the whole program are put in classes, such that a value of one class never flows to a term of
// another (Steensgaard's analysis). A class is exposed if the caller or outside code can give or get one of its
// references. The objects of every other class are accessed in private twins of their regions.
package confine

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Temporaries returns program, which is not linked, with private regions for the objects that never leave it.
// Afterwards only roots and Error methods may be called from elsewhere. The program is not changed.
func Temporaries(program *ir.Program, roots ...string) *ir.Program {
	confined, _ := UntilReturned(program, nil, roots...)
	return confined
}

func callsOut(program *ir.Program, roots []string) bool {
	return slices.ContainsFunc(program.Reachable(roots...), func(proc *ir.Proc) bool { return proc.Outside != nil && proc.Outside.Memory })
}

func (f *flows) confined() *ir.Program {
	confined := *f.program
	confined.Procs = map[string]*ir.Proc{}
	for _, proc := range f.program.Procs {
		confined.Add(rewrite(proc, func(address *ir.Term) bool { return f.isConfined(proc, address) }))
	}
	return &confined
}

// Constructors gives those whose objects never leave program.
func Constructors(program *ir.Program, roots ...string) map[*ir.Ctor]bool {
	confined := map[*ir.Ctor]bool{}
	if flows := analyse(program, roots, nil); flows != nil {
		for ctor, c := range flows.allocations {
			confined[ctor] = c.root() != flows.exposed.root()
		}
	}
	return confined
}

// analyse returns nil if program uses memory in a way that cannot be followed.
func analyse(program *ir.Program, roots []string, spared []int) *flows {
	flows := newFlows(program)
	for _, name := range program.Names() {
		proc := program.Procs[name]
		if !flows.follow(proc) {
			return nil
		}
		switch {
		case proc.Outside != nil || isErrorMethod(proc) || slices.Contains(roots[min(2, len(roots)):], name):
			flows.exposeInterface(proc, nil)
		case slices.Contains(roots, name):
			flows.exposeInterface(proc, spared)
		}
	}
	return flows
}

// isErrorMethod reports whether proc may be run to compare two errors by their text.
func isErrorMethod(proc *ir.Proc) bool {
	return proc.Signature != nil && proc.Signature.Receiver && strings.HasSuffix("."+proc.Signature.Name, ".Error")
}

// rewrite returns proc with its loads and stores at confined addresses moved to private regions.
func rewrite(proc *ir.Proc, isConfined func(address *ir.Term) bool) *ir.Proc {
	var r ir.Rewriter
	moved := false
	r.Replace = func(t *ir.Term) *ir.Term {
		a, ok := accessOf(t)
		if !ok || a.region.Private || !isConfined(a.address) {
			return nil
		}
		moved = true
		twin, state := Twin(a.region), r.Term(a.state)
		if a.stored == nil {
			return ir.Select(ir.Read(twin, state), r.Term(a.address))
		}
		return ir.Write(twin, state, ir.Store(ir.Read(twin, state), r.Term(a.address), r.Term(a.stored)))
	}
	if rewritten := proc.Rewritten(&r); moved {
		return rewritten
	}
	return proc
}

// Twin is the private region that holds what region would of the objects that are confined.
func Twin(region *ir.Region) *ir.Region {
	const prefix = "temporary "
	twin := *region
	if twin.Name, twin.Private = prefix+twin.Name, true; twin.Family != "" {
		twin.Family = prefix + twin.Family
	}
	return ir.NewRegion(twin)
}

// An access is a load or a store of all that one region holds at one address.
type access struct {
	region         *ir.Region
	state, address *ir.Term
	stored         *ir.Term // nil for a load
}

// accessOf recognises the two forms in which the frontends use memory.
func accessOf(t *ir.Term) (access, bool) {
	switch {
	case t.Op == ir.OpSelect && isMemory(t.Args[0]):
		return access{t.Args[0].Region, t.Args[0].Args[0], t.Args[1], nil}, true
	case t.Op == ir.OpWrite && t.Args[1].Op == ir.OpStore && isMemory(t.Args[1].Args[0]) && t.Args[1].Args[0] == ir.Read(t.Region, t.Args[0]):
		return access{t.Region, t.Args[0], t.Args[1].Args[1], t.Args[1].Args[2]}, true
	}
	return access{}, false
}

// isMemory reports whether t is the content of a region that has addresses.
func isMemory(t *ir.Term) bool { return t.Op == ir.OpRead && t.Sort.Key == ir.Ref }

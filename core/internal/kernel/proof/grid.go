package proof

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/internal/ir"
)

// Grid is the calls of a lemma, unfolded some way into their call trees.
// The first sites are the calls themselves.
type Grid struct {
	Sites []Site
	Facts []Fact

	program *ir.Program
	roots   int
}

// Site is a call that is made if its guard holds.
type Site struct {
	Guard, Call *ir.Term
	Path        Path
	Unfolded    bool
}

// Path locates a step: the index of a root, then the index of a step at each level below it.
type Path []int

// Under reports whether p is ancestor, or a step inside it.
func (p Path) Under(ancestor Path) bool {
	return len(p) >= len(ancestor) && slices.Equal(p[:len(ancestor)], ancestor)
}

// Before reports whether p is over by the time that other starts.
func (p Path) Before(other Path) bool { return slices.Compare(p, other) < 0 && !other.Under(p) }

// Fact holds under its guard once the step at its path is over. It is an
// assumption of the program, or says what a call returns.
type Fact struct {
	Guard, Term *ir.Term
	Path        Path
	Assumed     bool
}

// NewGrid starts a grid with nothing unfolded.
func NewGrid(program *ir.Program, calls []*ir.Term) *Grid {
	g := &Grid{program: program, roots: len(calls)}
	for i, call := range calls {
		g.Sites = append(g.Sites, Site{Guard: ir.True, Call: call, Path: Path{i}})
	}
	return g
}

// Unfold adds the calls and assumptions in the body of a site's procedure, and what the site returns.
func (g *Grid) Unfold(index int) {
	site := g.Sites[index]
	proc := g.program.Procs[site.Call.Name]
	if site.Unfolded || proc.Outside != nil {
		return
	}
	g.Sites[index].Unfolded = true
	steps, results := prepare.Body(proc, site.Call)
	for i, step := range steps {
		guard, path := ir.And(site.Guard, step.Guard), slices.Concat(site.Path, Path{i})
		switch {
		case guard == ir.False:
		case step.Kind == ir.AssumeStep:
			g.Facts = append(g.Facts, Fact{Guard: guard, Term: step.Term, Path: path, Assumed: true})
		case step.Kind == ir.CallStep && g.program.Procs[step.Term.Name].Outside == nil:
			g.Sites = append(g.Sites, Site{Guard: guard, Call: step.Term, Path: path})
		}
	}
	g.Facts = append(g.Facts, Fact{Guard: site.Guard, Term: equations(proc.Outs(site.Call), results), Path: site.Path})
}

func equations(outs, results []*ir.Term) *ir.Term {
	equal := make([]*ir.Term, len(outs))
	for i := range outs {
		equal[i] = ir.Eq(outs[i], results[i])
	}
	return ir.And(equal...)
}

// Instance maps the variables of a lemma's calls to the arguments at sites, and
// gives the condition under which all those calls are made.
func (g *Grid) Instance(calls []*ir.Term, sites []int) (instance *ir.Rewriter, made *ir.Term) {
	instance, made = &ir.Rewriter{}, ir.True
	for i, index := range sites {
		site := g.Sites[index]
		for k, variable := range calls[i].Args {
			instance.Bind(variable, site.Call.Args[k])
		}
		made = ir.And(made, site.Guard)
	}
	return instance, made
}

// Hypothesis is what a lemma says about a tuple of sites.
func (g *Grid) Hypothesis(lemma *Lemma, sites []int) *ir.Term {
	instance, made := g.Instance(lemma.Calls, sites)
	return ir.Implies(ir.And(made, instance.Term(ir.And(lemma.Pre...))), instance.Term(ir.And(lemma.Post...)))
}

// Smaller reports whether the runs at sites are smaller than the roots' in the
// multiset order of their heights: at least one root is given up, each root
// that is kept is kept once, and every other site lies under a root that is given up.
func (g *Grid) Smaller(sites []int) bool {
	kept := map[int]bool{}
	for _, index := range sites {
		if index < g.roots {
			if kept[index] {
				return false
			}
			kept[index] = true
		}
	}
	underKept := func(index int) bool { return index >= g.roots && kept[g.Sites[index].Path[0]] }
	return len(kept) < g.roots && !slices.ContainsFunc(sites, underKept)
}

// Definition is the equation that a call satisfies if its procedure always ends.
func Definition(program *ir.Program, call *ir.Term) *ir.Term {
	proc := program.Procs[call.Name]
	_, results := prepare.Body(proc, call)
	return equations(proc.Outs(call), results)
}

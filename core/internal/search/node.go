package search

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

// A node is a lemma in the making: a product of procedures, its edges to the
// products that it leads to, and candidates for what holds before and after it.
type node struct {
	id      int
	members []*member
	calls   []*ir.Term
	grid    *proof.Grid
	unfolds []int
	edges   []*edge
	defined []*ir.Term
	cuts    []proof.Cut // the queries that have succeeded in this round of Syn

	parent    *node
	entry     []int // the sites of the parent that lead here
	isSummary bool  // it serves every call of its one procedure
	entered   int   // by how many edges of other nodes

	samples []*sample
	sampled map[sampleKey]bool

	pre, post invariant
}

// An edge applies the lemma of its target to a tuple of sites.
type edge struct {
	target *node
	sites  []int
	// when is a condition under which the target's precondition must hold at the sites.
	// It is False if the lemma is only there in case it applies.
	when *ir.Term
}

type sampleKey struct {
	run  *run
	args uint64
}

// variableMark ends the source name in the name of a node's variable.
const variableMark = "·"

// SourceName is the name of the parameter that a variable of a lemma stands for.
func SourceName(variable *ir.Term) string {
	name, _, _ := strings.Cut(variable.Name, variableMark)
	return name
}

func (a *attempt) newNode(parent *node, entry []int) *node {
	n := &node{id: len(a.nodes), parent: parent, entry: entry, sampled: map[sampleKey]bool{}}
	for j, site := range entry {
		proc := a.program.Procs[parent.grid.Sites[site].Call.Name]
		variables := make([]*ir.Term, len(proc.Params))
		for k, param := range proc.Params {
			variables[k] = ir.Var(fmt.Sprintf("%s%s%d.%d", param.Name, variableMark, n.id, j), param.Sort)
		}
		n.calls = append(n.calls, ir.Call(proc.Name, variables...))
		n.members = append(n.members, newMember(proc, n.calls[j]))
	}
	n.grid = proof.NewGrid(a.program.Program, n.calls)
	for j := range entry {
		n.unfold(j)
	}
	a.nodes = append(a.nodes, n)
	return n
}

func (n *node) isRoot() bool { return n.parent == nil }

// isRelay reports whether the last of three members waits for the second to end.
func (n *node) isRelay() bool { return len(n.members) == 3 && n.members[2].stride == 0 }

func (n *node) variables() []*ir.Term {
	var variables []*ir.Term
	for _, call := range n.calls {
		variables = append(variables, call.Args...)
	}
	return variables
}

func (n *node) argsAt(sites []int) []*ir.Term {
	var args []*ir.Term
	for _, site := range sites {
		args = append(args, n.grid.Sites[site].Call.Args...)
	}
	return args
}

func (n *node) guardOf(sites []int) *ir.Term {
	guard := ir.True
	for _, site := range sites {
		guard = ir.And(guard, n.grid.Sites[site].Guard)
	}
	return guard
}

// isProductAt reports whether n is about the procedures that are called at sites of from.
func (n *node) isProductAt(from *node, sites []int) bool {
	return slices.EqualFunc(n.calls, sites, func(call *ir.Term, site int) bool { return call.Name == from.grid.Sites[site].Call.Name })
}

// unfold returns the calls that a site makes: those of its own procedure, and the others.
func (n *node) unfold(site int) (recursive, inner []int) {
	if !n.grid.Sites[site].Unfolded {
		n.unfolds = append(n.unfolds, site)
		n.grid.Unfold(site)
	}
	above := n.grid.Sites[site]
	for i, below := range n.grid.Sites {
		switch {
		case len(below.Path) != len(above.Path)+1 || !below.Path.Under(above.Path):
		case below.Call.Name == above.Call.Name:
			recursive = append(recursive, i)
		default:
			inner = append(inner, i)
		}
	}
	return recursive, inner
}

// descend follows a loop for some rounds. It returns the site reached, or -1
// if the loop cannot last that long, and the other calls made on the way.
func (n *node) descend(site, rounds int) (reached int, inner []int) {
	for range rounds {
		recursive, others := n.unfold(site)
		inner = append(inner, others...)
		if len(recursive) == 0 {
			return -1, inner
		}
		site = recursive[0]
	}
	return site, inner
}

// edgeInto is the edge of n by which child is entered.
func (n *node) edgeInto(child *node) *edge {
	for _, e := range n.edges {
		if e.target == child && e.when != ir.False {
			return e
		}
	}
	return nil
}

func (n *node) addEdge(e *edge) {
	n.edges = append(n.edges, e)
	if e.target != n && e.when != ir.False {
		e.target.entered++
	}
	for _, s := range slices.Clone(n.samples) {
		n.follow(e, s)
	}
}

func (n *node) follow(e *edge, s *sample) {
	const mostSamples = 400
	target := e.target
	if s.rounds >= s.run.depth || len(target.samples) >= mostSamples || !s.holds(ir.And(n.guardOf(e.sites), e.when)) {
		return
	}
	args, err := s.EvalAll(n.argsAt(e.sites))
	key := sampleKey{s.run, hashValues(args)}
	if err != nil || target.sampled[key] {
		return
	}
	target.sampled[key] = true
	next := newSample(s.run, s, target.variables(), args)
	target.samples = append(target.samples, next)
	for _, onward := range target.edges {
		target.follow(onward, next)
	}
}

// lemma is the node's present claim, without its proof.
func (n *node) lemma() proof.Lemma {
	return proof.Lemma{Calls: n.calls, Pre: n.pre.claims(), Post: n.post.claims()}
}

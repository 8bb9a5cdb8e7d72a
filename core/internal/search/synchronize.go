package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/internal/ir"
)

const mostNodes = 160

// synchronize lays out the nodes and edges of an attempt: which calls are related, at what offsets and strides.
// It reports false if the program gives the strategy nothing to work on.
func (a *attempt) synchronize(runs []*run) bool {
	theorem := proof.Theorem(a.program.Main)
	root := &node{calls: theorem.Calls, grid: proof.NewGrid(a.program.Program, theorem.Calls)}
	root.post = invariant{proposed(theorem.Post)}
	for _, r := range runs {
		root.samples = append(root.samples, newSample(r, nil, a.program.Main.Params, r.args))
	}
	a.nodes = []*node{root}
	_, sites := root.unfold(0)
	if a.Grouping == eachAlone {
		a.writeOut(root, sites)
		return len(a.nodes) > 1
	}
	if a.Summaries {
		a.summarize(root, sites)
	}
	if (a.Grouping == allTogether || a.Grouping == relays) && len(a.groups(root, sites)) == 0 {
		return false
	}
	a.relate(root, sites)
	if a.Detail >= linear && a.Grouping != noGroups {
		for _, site := range sites {
			if a.isRecursive(root.grid.Sites[site].Call.Name) {
				root.unfold(site)
			}
		}
	}
	for _, n := range a.nodes {
		a.offerSummaries(n)
		// A round's inner calls come before the next round, and their lemmas must be ready by then.
		returns := func(e *edge) bool { return e.target.id <= n.id && !e.target.isSummary || e.target == n }
		n.edges = slices.Concat(filter(n.edges, func(e *edge) bool { return !returns(e) }), filter(n.edges, returns))
	}
	return true
}

// thread tells apart the sites that belong to different runs under comparison.
func (a *attempt) thread(n *node, path proof.Path) int {
	switch {
	case !n.isRoot():
		return path[0]
	case len(path) < 2:
		return -1
	}
	return a.program.Threads[path[1]]
}

// summarize gives each procedure called at sites, and all that it calls, a lemma about itself alone.
func (a *attempt) summarize(n *node, sites []int) {
	for _, site := range sites {
		name := n.grid.Sites[site].Call.Name
		target, known := a.summaries[name]
		if !known && len(a.nodes) >= mostNodes/2 {
			continue
		}
		if !known {
			target = a.newNode(n, []int{site})
			a.summaries[name], target.isSummary = target, true
			recursive, inner := target.unfold(0)
			a.summarize(target, slices.Concat(inner, recursive))
		}
		n.addEdge(&edge{target: target, sites: []int{site}, when: ir.True})
	}
}

// offerSummaries makes a procedure's own lemma available wherever else it is called.
func (a *attempt) offerSummaries(n *node) {
	for i, site := range n.grid.Sites {
		target := a.summaries[site.Call.Name]
		used := func(e *edge) bool { return e.target == target && e.sites[0] == i }
		if target != nil && n.grid.Smaller([]int{i}) && !slices.ContainsFunc(n.edges, used) {
			n.edges = append(n.edges, &edge{target: target, sites: []int{i}, when: ir.False})
		}
	}
}

// relate groups sites into products, and gives each product a node.
func (a *attempt) relate(n *node, sites []int) {
	groups := a.groups(n, sites)
	defer a.relateUnpaired(n, sites, groups)
	for _, group := range groups {
		if known := enclosing(n, group); known != nil {
			n.addEdge(&edge{target: known, sites: group, when: ir.True})
		} else if len(a.nodes) < mostNodes {
			a.enter(n, group, ir.True)
		}
	}
}

// relateUnpaired sees to the loops that run without their partners. One that the samples
// show to do so for long gets a node of its own; one that is soon over is unfolded.
func (a *attempt) relateUnpaired(n *node, sites []int, groups [][]int) {
	if a.Detail == plain || a.Grouping != bestPairs && a.Grouping != everyPair {
		return
	}
	for _, site := range sites {
		call, alone := n.grid.Sites[site].Call, ir.True
		for _, other := range sites {
			if other != site && n.grid.Sites[other].Call == call {
				alone = ir.And(alone, ir.Not(n.grid.Sites[other].Guard))
			}
		}
		for _, group := range filter(groups, func(group []int) bool { return slices.Contains(group, site) }) {
			alone = ir.And(alone, ir.Not(n.guardOf(filter(group, func(other int) bool { return other != site }))))
		}
		if !a.loop(call.Name).isChain() || len(a.nodes) >= mostNodes || enclosing(n, []int{site}) != nil {
			continue
		}
		longest := 0
		for _, h := range a.histories(n, site, alone) {
			longest = max(longest, len(h))
		}
		const long = 3
		if longest >= long && a.Detail >= linear && !a.Summaries {
			a.enter(n, []int{site}, alone)
		} else {
			n.descend(site, min(longest, long))
		}
	}
}

// enclosing finds the node, at or above n, that a recursive group of calls leads back to.
func enclosing(n *node, group []int) *node {
	for above := n; !above.isRoot(); above = above.parent {
		if above.isProductAt(n, group) {
			return above
		}
	}
	return nil
}

// enter gives a group of sites a node, whose precondition they must meet under a condition.
func (a *attempt) enter(n *node, group []int, when *ir.Term) {
	plan := a.align(n, group, when)
	entry := make([]int, len(group))
	var skipped []int
	for j, site := range group {
		var inner []int
		if entry[j], inner = n.descend(site, plan.offsets[j]); entry[j] < 0 {
			return
		}
		skipped = append(skipped, inner...)
	}
	if !plan.enterTogether {
		for j, site := range group {
			n.descend(site, plan.alone[j])
		}
	}
	a.relate(n, skipped)

	target := a.newNode(n, entry)
	inner := target.addSteps(plan)
	n.addEdge(&edge{target: target, sites: entry, when: when})
	a.relate(target, inner)
	a.handOver(target)
	for _, e := range filter(target.edges, func(e *edge) bool { return e.target == target && plan.runsOn }) {
		a.relateUnpaired(target, e.sites, [][]int{e.sites})
	}
	for j, m := range target.members {
		if m.isChain() {
			target.descend(j, plan.lookahead[j])
		}
	}
}

// handOver relates, once the second of three loops ends, the first with the third, which has waited for that.
func (a *attempt) handOver(n *node) {
	if n.isRelay() {
		a.enter(n, []int{0, 2}, ir.Not(n.members[1].recursive[0].Guard))
	}
}

// addSteps adds the edges by which loops advance together. It returns the sites that are still to be related.
func (n *node) addSteps(plan alignment) (inner []int) {
	if slices.ContainsFunc(n.members, func(m *member) bool { return !m.isChain() }) {
		for j := range n.members {
			recursive, others := n.unfold(j)
			inner = slices.Concat(inner, others, recursive)
		}
		slices.Sort(inner)
		return inner
	}
	for _, strides := range plan.strides {
		next := make([]int, len(n.members))
		for j, m := range n.members {
			var others []int
			m.stride = strides[j]
			next[j], others = n.descend(j, strides[j])
			inner = append(inner, others...)
		}
		if !slices.Contains(next, -1) {
			n.addEdge(&edge{target: n, sites: next, when: plan.inStep(n, next)})
		}
	}
	return distinct(inner)
}

package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// groups chooses the tuples of sites to relate: the paper's Part rule.
func (a *attempt) groups(n *node, sites []int) [][]int {
	switch {
	case a.Grouping == noGroups:
		return nil
	case a.Grouping == allTogether && (n.isRoot() || len(n.members) > 2):
		return a.wholeGroups(n, sites)
	case a.Grouping == relays && n.isRoot():
		return a.relays(n, sites)
	}
	return a.pairs(n, sites)
}

// relays finds a loop whose work another thread splits between two, the second going on from where the first stops.
// The three make a group, and the first two a pair, for the runs in which the last is not entered.
func (a *attempt) relays(n *node, sites []int) [][]int {
	at := func(site int) proof.Site { return n.grid.Sites[site] }
	loops := trace.AtMost(filter(sites, func(site int) bool { return a.loop(at(site).Call.Name).isLoop() }), 5)
	for _, whole := range loops {
		for _, first := range loops {
			for _, second := range loops {
				thread := a.thread(n, at(first).Path)
				if first < second && thread == a.thread(n, at(second).Path) && thread != a.thread(n, at(whole).Path) &&
					dependsOnAny(at(second).Call, n, []int{first}) {
					return [][]int{{whole, first, second}, {whole, first}}
				}
			}
		}
	}
	return nil
}

// wholeGroups relates all the calls at once or, where they are many, all those of each procedure.
func (a *attempt) wholeGroups(n *node, sites []int) [][]int {
	const largest = 4
	seen := map[*ir.Term]bool{}
	sites = filter(sites, func(site int) bool {
		call := n.grid.Sites[site].Call
		first := !seen[call]
		seen[call] = true
		return first
	})
	byProc := map[string][]int{}
	var names []string
	for _, site := range sites {
		name := n.grid.Sites[site].Call.Name
		names, byProc[name] = append(names, name), append(byProc[name], site)
	}
	var groups [][]int
	for _, name := range distinct(names) {
		if len(byProc[name]) > 2 {
			groups = append(groups, trace.AtMost(byProc[name], largest))
		}
	}
	if len(groups) == 0 && len(sites) > 2 && len(sites) <= largest {
		return [][]int{sites}
	}
	return groups
}

type pairing struct {
	sites [2]int
	score float64
}

// pairs matches each site with the one of another thread that is most like it,
// in its code and in how long it runs. A site left over may share a partner.
func (a *attempt) pairs(n *node, sites []int) [][]int {
	thread := func(site int) int { return a.thread(n, n.grid.Sites[site].Path) }
	candidates := a.rankPairs(n, sites, func(x, y int) bool { return thread(x) != thread(y) })
	if n.isRoot() && (len(candidates) == 0 || a.Grouping == everyPair) {
		candidates = a.rankPairs(n, sites, func(int, int) bool { return true })
	}
	matched := map[[2]int]bool{} // a site, and the thread of its partner
	var chosen [][]int
	for _, newcomers := range []int{2, 1, 0} {
		for _, c := range candidates {
			x, y := c.sites[0], c.sites[1]
			ends := [][2]int{{x, thread(y)}, {y, thread(x)}}
			fresh := len(filter(ends, func(end [2]int) bool { return !matched[end] }))
			taken := slices.ContainsFunc(chosen, func(pair []int) bool { return pair[0] == x && pair[1] == y })
			if fresh == newcomers && !taken && (fresh > 0 || a.Grouping == everyPair && c.score > 1 && len(chosen) < 8) {
				matched[ends[0]], matched[ends[1]] = true, true
				chosen = append(chosen, []int{x, y})
			}
		}
	}
	slices.SortFunc(chosen, slices.Compare)
	return filter(chosen, func(pair []int) bool { return a.needsLemma(n.grid.Sites[pair[0]].Call, n.grid.Sites[pair[1]].Call) })
}

// needsLemma is false of calls that agree, if at all, because procedures are deterministic.
func (a *attempt) needsLemma(x, y *ir.Term) bool {
	return x != y && (x.Name != y.Name || a.Detail >= linear && a.isRecursive(x.Name))
}

func (a *attempt) rankPairs(n *node, sites []int, allowed func(x, y int) bool) []pairing {
	const mostSites = 120
	sites = trace.AtMost(sites, mostSites)
	profiles := make([]siteProfile, len(sites))
	ranks := map[int]float64{}
	for i, site := range sites {
		profiles[i] = a.profile(n, site)
		thread := a.thread(n, n.grid.Sites[site].Path)
		profiles[i].rank = ranks[thread]
		ranks[thread]++
	}
	var ranked []pairing
	for i, x := range sites {
		for j := i + 1; j < len(sites); j++ {
			if !allowed(x, sites[j]) || n.guardOf([]int{x, sites[j]}) == ir.False {
				continue
			}
			if score, plausible := profiles[i].compare(&profiles[j]); plausible {
				ranked = append(ranked, pairing{[2]int{x, sites[j]}, score})
			}
		}
	}
	slices.SortStableFunc(ranked, func(p, q pairing) int { return cmp.Compare(q.score, p.score) })
	return ranked
}

type siteProfile struct {
	call       *ir.Term
	recursive  bool
	body, args shape
	rank       float64 // among the sites of its thread
	histories  []history
}

func (a *attempt) profile(n *node, site int) siteProfile {
	call := n.grid.Sites[site].Call
	if a.shapes[call.Name] == nil {
		a.shapes[call.Name] = shapeOf(ir.Subterms(a.program.Procs[call.Name].Terms()...))
	}
	return siteProfile{
		call: call, recursive: a.isRecursive(call.Name), histories: a.histories(n, site, ir.True),
		body: a.shapes[call.Name], args: shapeOf(surface(call, 80)),
	}
}

func (p *siteProfile) compare(q *siteProfile) (score float64, plausible bool) {
	if p.call == q.call {
		return math.Inf(1), true
	}
	var onlyP, onlyQ, both, sameLength int
	for i, h := range p.histories {
		switch other := q.histories[i]; {
		case h.made() && other.made():
			both++
			if gap := len(h) - len(other); -1 <= gap && gap <= 1 {
				sameLength++
			}
		case h.made():
			onlyP++
		case other.made():
			onlyQ++
		}
	}
	const convincing = 4
	if both == 0 && min(onlyP, onlyQ) >= convincing || p.recursive != q.recursive {
		return 0, false
	}
	score = p.body.likeness(q.body) + p.args.likeness(q.args)/2 - math.Abs(p.rank-q.rank)/50
	if p.call.Name == q.call.Name {
		score += 0.2
	}
	if seen := both + onlyP + onlyQ; seen > 0 {
		return score + float64(sameLength)/float64(seen), true
	}
	return score + 0.5, true
}

func (a *attempt) isRecursive(name string) bool {
	known, asked := a.recursive[name]
	if !asked {
		callees := a.program.Procs[name].Callees()
		known = slices.Contains(a.program.Reachable(callees...), a.program.Procs[name])
		a.recursive[name] = known
	}
	return known
}

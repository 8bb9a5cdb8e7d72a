package proof

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// lemmasEndTogether reports whether each of two threads of the main procedure was
// shown to end, or else to break an assumption, whenever the other ends.
//
// Suppose that the leader ends and the follower does not. The follower's
// endless branch passes through a site that is not unfolded, after all that
// comes before it has ended. It is enough, then, that each such site lies under
// a call that the leader makes too, or under one that a lemma pairs with a
// smaller call of the leader; that lemma is then examined in the same way.
func (p *Proof) lemmasEndTogether(ctx context.Context, a, b int) bool {
	thread := func(path Path) int {
		if len(path) < 2 {
			return -1
		}
		return p.program.Threads[path[1]]
	}
	s := synchrony{Proof: p, examined: map[pairing]bool{}}
	return s.follows(ctx, 0, thread, a, b) && s.follows(ctx, 0, thread, b, a)
}

type synchrony struct {
	*Proof
	examined map[pairing]bool
}

// A pairing is a lemma about two calls, with the index of the one that is known to end.
type pairing struct{ lemma, leader int }

func (s *synchrony) follows(ctx context.Context, lemma int, thread func(Path) int, leader, follower int) bool {
	grid := s.grids[lemma]
	leads := func(path Path) bool { return thread(path) == leader }
	for _, site := range grid.Sites {
		if thread(site.Path) != follower || site.Unfolded || s.alwaysEnds(ctx, site.Call.Name) {
			continue
		}
		reasons, pairings := s.reasonsToEnd(lemma, site, leads)
		over := func(path Path) bool {
			return leads(path) || path.Before(site.Path) && (lemma == 0 || thread(path) == follower)
		}
		if !s.checker.Entails(ctx, s.factsOnce(lemma, over), []*ir.Term{ir.Implies(site.Guard, reasons)}, smt.Quick) {
			return false
		}
		for _, next := range pairings {
			if s.examined[next] {
				continue
			}
			s.examined[next] = true
			if !s.follows(ctx, next.lemma, func(path Path) int { return path[0] }, next.leader, 1-next.leader) {
				return false
			}
		}
	}
	return true
}

// reasonsToEnd is a condition under which a call at or above site ends, granted the pairings.
func (s *synchrony) reasonsToEnd(lemma int, site Site, leads func(Path) bool) (*ir.Term, []pairing) {
	grid := s.grids[lemma]
	var reasons []*ir.Term
	var pairings []pairing
	for _, use := range s.certificate.Lemmas[lemma].Uses {
		for leader := 0; leader < 2 && len(use.Sites) == 2; leader++ {
			led, above := grid.Sites[use.Sites[leader]], grid.Sites[use.Sites[1-leader]]
			if leads(led.Path) && len(led.Path) > 1 && site.Path.Under(above.Path) {
				used := &s.certificate.Lemmas[use.Lemma]
				instance, made := grid.Instance(used.Calls, use.Sites)
				reasons = append(reasons, ir.And(made, instance.Term(ir.And(used.Pre...))))
				pairings = append(pairings, pairing{use.Lemma, leader})
			}
		}
	}
	for _, led := range grid.Sites {
		for _, above := range grid.Sites {
			if led.Call.Name == above.Call.Name && leads(led.Path) && site.Path.Under(above.Path) {
				reasons = append(reasons, ir.And(led.Guard, equations(led.Call.Args, above.Call.Args)))
			}
		}
	}
	return ir.Or(reasons...), pairings
}

// factsOnce lists what a lemma's proof knows from the steps that are over.
func (s *synchrony) factsOnce(index int, over func(Path) bool) []*ir.Term {
	lemma, grid := &s.certificate.Lemmas[index], s.grids[index]
	facts := slices.Clone(lemma.Pre)
	for _, fact := range grid.Facts {
		if over(fact.Path) {
			facts = append(facts, ir.Implies(fact.Guard, fact.Term))
		}
	}
	for _, use := range lemma.Uses {
		if !slices.ContainsFunc(use.Sites, func(site int) bool { return !over(grid.Sites[site].Path) }) {
			facts = append(facts, grid.Hypothesis(&s.certificate.Lemmas[use.Lemma], use.Sites))
		}
	}
	return facts
}

package search

import (
	"cmp"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// An invariant is the candidates for one end of a node, split into cases.
// It only ever weakens: a state that contradicts it removes what it contradicts.
type invariant []*conjunction

// A conjunction is the candidates that are claimed whenever a mode holds.
// Until a state in that mode is seen, the claim is that there is none.
type conjunction struct {
	mode    *ir.Term
	seen    bool
	classes []class
	atoms   []*ir.Term
	// about reports whether an equation for a term is worth claiming. Nil accepts all.
	about  func(*ir.Term) bool
	banned map[*ir.Term]bool
	cached []*ir.Term
}

// A class holds terms of one sort that are equal once their offsets are taken away.
// For Bool, an offset of 1 is negation.
type class []peer

type peer struct {
	term   *ir.Term
	offset uint64
}

// An observer gives the value of a term in some state, if it knows it.
type observer func(*ir.Term) (ir.Value, bool)

// proposed is the conjunction of atoms, with no modes and no classes.
func proposed(atoms []*ir.Term) *conjunction {
	return &conjunction{mode: ir.True, seen: true, atoms: atoms}
}

// newConjunction starts with all features of a sort in one class. Earlier features are preferred as a class's name.
func newConjunction(mode *ir.Term, features, atoms []*ir.Term, about func(*ir.Term) bool) *conjunction {
	c := &conjunction{mode: mode, atoms: distinct(atoms), about: about}
	type kind struct {
		sort    *ir.Sort
		oldPart bool // samples have no fresh objects in memories that could have some
	}
	index := map[kind]int{}
	for _, feature := range distinct(features) {
		k := kind{feature.Sort, feature.Op == ir.OpOldPart}
		if _, known := index[k]; !known {
			index[k] = len(c.classes)
			c.classes = append(c.classes, nil)
			if feature.Sort.Kind != ir.ArraySort {
				c.classes[index[k]] = class{{term: ir.Zero(feature.Sort)}}
			}
		}
		if i := index[k]; len(c.classes[i]) == 0 || feature != c.classes[i][0].term {
			c.classes[i] = append(c.classes[i], peer{term: feature})
		}
	}
	return c
}

func (c *conjunction) forgetConstants() {
	for i, peers := range c.classes {
		c.classes[i] = filter(peers, func(p peer) bool { return !p.term.IsConst() })
	}
	c.classes = filter(c.classes, func(peers class) bool { return len(peers) > 1 })
}

func hasOffsets(sort *ir.Sort) bool { return sort == ir.Bool || sort.IsInt() }

func (c class) equation(i int) *ir.Term { return ir.Eq(c[i].term, c.value(i)) }

// value is what the class says of its i'th term, in terms of its first.
func (c class) value(i int) *ir.Term {
	first, gap := c[0].term, c[i].offset-c[0].offset
	switch {
	case first.Sort == ir.Bool && gap%2 == 1:
		first = ir.Not(first)
	case first.Sort.IsInt():
		first = ir.Add(first, ir.Uint(first.Sort, gap))
	}
	return first
}

// ban gives up a fact that the solver can neither prove nor refute.
func (c *conjunction) ban(fact *ir.Term) {
	if c.banned == nil {
		c.banned = map[*ir.Term]bool{}
	}
	c.banned[fact], c.cached = true, nil
	var classes []class
	for _, peers := range c.classes {
		// Two that cannot be shown equal to the first may still be equal to each other.
		parts := peers.partition(func(i int) (uint64, bool) { return ir.BoolValue(i > 0 && c.banned[peers.equation(i)]).Bits, true })
		if len(parts) > 0 && parts[len(parts)-1][0] != peers[0] {
			classes = append(classes, parts...)
		} else {
			classes = append(classes, peers)
		}
	}
	c.classes = classes
}

// probes lists the terms whose values weaken needs from a solver's model, leaving out the facts that are not worth it.
func (c *conjunction) probes(worthIt func(fact *ir.Term) bool) []*ir.Term {
	probes, facts := []*ir.Term{c.mode}, filter(c.atoms, c.isAllowed)
	for _, peers := range c.classes {
		for i, p := range peers {
			if hasOffsets(p.term.Sort) {
				probes = append(probes, p.term)
			} else if i > 0 && (!c.seen || slices.Contains(c.facts(), peers.equation(i))) {
				facts = append(facts, peers.equation(i))
			}
		}
	}
	return append(probes, filter(facts, func(fact *ir.Term) bool { return !c.seen || worthIt(fact) })...)
}

// weaken makes the conjunction true of a state.
func (c *conjunction) weaken(value observer) {
	if in, known := value(c.mode); !known || !in.Bool() {
		return
	}
	if !c.seen {
		c.found(value, false)
	}
	c.atoms = filter(c.atoms, func(atom *ir.Term) bool {
		v, known := value(atom)
		return known && v.Bool()
	})
	var classes []class
	for _, peers := range c.classes {
		classes = append(classes, peers.split(value)...)
	}
	c.classes, c.cached = classes, nil
}

// found fixes the offsets from the first state. Unless more states are about
// to follow, only nearby numbers are related: each accident would cost a query.
func (c *conjunction) found(value observer, moreFollow bool) {
	c.seen = true
	var classes []class
	for _, peers := range c.classes {
		sort := peers[0].term.Sort
		for i, p := range peers {
			if v, _ := value(p.term); hasOffsets(sort) {
				peers[i].offset = v.Bits
			}
		}
		if sort.IsInt() && !moreFollow {
			classes = append(classes, peers.nearby()...)
		} else {
			classes = append(classes, peers)
		}
	}
	c.classes = classes
}

func (c class) nearby() []class {
	const small, widestGap = 8, 2
	number := func(p peer) int64 { return signed(p.term.Sort, ir.Value{Bits: p.offset}) }
	sorted := slices.Clone(c)
	slices.SortStableFunc(sorted, func(p, q peer) int { return cmp.Compare(number(p), number(q)) })
	cluster := map[*ir.Term]uint64{}
	for i, p := range sorted[1:] {
		before := sorted[i]
		cluster[p.term] = cluster[before.term]
		if uint64(number(p)-number(before)) > widestGap && (number(before) < -small || number(p) > small) {
			cluster[p.term]++
		}
	}
	return c.partition(func(i int) (uint64, bool) { return cluster[c[i].term], true })
}

func (c class) split(value observer) []class {
	sort := c[0].term.Sort
	_, concrete := value(c[len(c)-1].term)
	return c.partition(func(i int) (uint64, bool) {
		v, known := value(c[i].term)
		switch {
		case sort == ir.Bool:
			return v.Bits ^ c[i].offset, known
		case sort.IsInt():
			return sort.Wrap(v.Bits - c[i].offset), known
		case concrete:
			return v.Hash(), known
		case i == 0:
			return 1, true
		}
		v, known = value(c.equation(i)) // one that was not claimed is left until it is
		return ir.BoolValue(v.Bool() || !known).Bits, true
	})
}

// partition groups the peers by key, and drops those that have none or are left alone.
func (c class) partition(key func(i int) (uint64, bool)) []class {
	var parts []class
	var keys []uint64
	for i, p := range c {
		k, known := key(i)
		if !known {
			continue
		}
		at := slices.Index(keys, k)
		if at < 0 {
			at, keys, parts = len(parts), append(keys, k), append(parts, nil)
		}
		parts[at] = append(parts[at], p)
	}
	return filter(parts, func(part class) bool { return len(part) > 1 })
}

// fit weakens the conjunction by samples that are all in its mode.
func (c *conjunction) fit(samples []*sample) {
	const plenty = 6
	if len(samples) > 0 {
		c.found(samples[0].value, len(samples) >= plenty)
	}
	for _, s := range samples {
		c.weaken(s.value)
	}
}

// representatives keeps the first of the features in each class, and none that is constant.
func (c *conjunction) representatives(features []*ir.Term) []*ir.Term {
	leaders := map[*ir.Term]*ir.Term{}
	for _, peers := range c.classes {
		for _, p := range peers {
			leaders[p.term] = peers[0].term
		}
	}
	taken := map[*ir.Term]bool{}
	return filter(features, func(t *ir.Term) bool {
		leader := cmp.Or(leaders[t], t)
		first := !taken[leader]
		taken[leader] = true
		return first && !leader.Closed()
	})
}

// A claim is one fact of an invariant, with the conjunction that makes it.
type claim struct {
	from *conjunction
	fact *ir.Term
}

func (c claim) term() *ir.Term { return ir.Implies(c.from.mode, c.fact) }

// each lists the claims, leaving out of a mode what is claimed in every mode.
func (inv invariant) each() []claim {
	var claims []claim
	always := map[*ir.Term]bool{}
	for _, c := range inv {
		for _, fact := range c.facts() {
			if !always[fact] && !always[ir.False] {
				claims = append(claims, claim{c, fact})
				always[fact] = c.mode == ir.True
			}
		}
	}
	return claims
}

func (inv invariant) claims() []*ir.Term {
	var terms []*ir.Term
	for _, c := range inv.each() {
		terms = append(terms, c.term())
	}
	return terms
}

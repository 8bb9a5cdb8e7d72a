package condition

import (
	"math/bits"
	"slices"
)

// A Truth is the value of an atom on one input.
type Truth uint8

// The truths.
const (
	Undefined Truth = iota // evaluating it panics, so that neither it nor its negation holds
	True
	False
	Unsure // it rests on a guess
)

// MostSamples is how many inputs of each kind a Learner keeps.
const MostSamples = 192

// A set has a bit for each sample.
type set [MostSamples / 64]uint64

func (s *set) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s set) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s set) within(t set) bool {
	for i, word := range s {
		if word&^t[i] != 0 {
			return false
		}
	}
	return true
}

// A cover is the samples on which a formula holds.
type cover struct{ differing, alike set }

func (c cover) and(d cover) cover {
	for i := range c.alike {
		c.differing[i] &= d.differing[i]
		c.alike[i] &= d.alike[i]
	}
	return c
}

func (c cover) or(d cover) cover {
	for i := range c.alike {
		c.differing[i] |= d.differing[i]
		c.alike[i] |= d.alike[i]
	}
	return c
}

type literal struct {
	Atom
	cover
	atom    int // its index
	negated bool
}

// A Learner finds the formula of at most three clauses that holds on all the inputs known to differ, and on the fewest others.
type Learner struct {
	literals         []*literal
	differing, alike int
	proposed         map[string]bool
	unproved         []Formula
}

// NewLearner starts with no samples.
func NewLearner(atoms []Atom) *Learner {
	l := &Learner{proposed: map[string]bool{}}
	for i, atom := range atoms {
		if l.literals = append(l.literals, &literal{Atom: atom, atom: i}); atom.Kind == Expression {
			l.literals = append(l.literals, &literal{Atom: atom.Negated(), atom: i, negated: true})
		}
	}
	return l
}

// Add takes the truth of each atom on one input.
func (l *Learner) Add(truths []Truth, differs bool) {
	count := &l.alike
	if differs {
		count = &l.differing
	}
	if *count == MostSamples {
		return
	}
	for _, literal := range l.literals {
		truth := truths[literal.atom]
		switch holds := truth == True && !literal.negated || truth == False && literal.negated; {
		case differs && (holds || truth == Unsure):
			literal.differing.add(*count)
		case !differs && (holds || truth == Unsure && *count%4 == 0):
			literal.alike.add(*count)
		}
	}
	*count++
}

const (
	clausePenalty   = 0.05
	letterPenalty   = 0.001
	fewPenalty      = 0.5  // shared among the differing samples: with few of them, an atom that no edit suggests fits by chance
	unprovedPenalty = 0.15 // for each attempt that an atom was part of and that ended in doubt
	retreatPenalty  = 0.5  // likewise, for any atom that the edit does not suggest: what is hard to prove is seldom mended by one
	widest          = 0.8  // a formula that holds on more of the alike samples says too little
)

// Discourage is for a formula that was neither proved nor refuted.
func (l *Learner) Discourage(f Formula) {
	l.unproved = append(l.unproved, f)
	longest := slices.MaxFunc(f.Atoms(), func(a, b Atom) int { return len(a.Text) - len(b.Text) }) // and so the likeliest to be hard
	for _, literal := range l.literals {
		if literal.Text == longest.Text {
			literal.Penalty += unprovedPenalty
		}
	}
}

func (l *Learner) coverOf(f Formula) (whole cover) {
	of := func(a Atom) cover {
		return l.literals[slices.IndexFunc(l.literals, func(known *literal) bool { return known.Text == a.Text })].cover
	}
	for _, atoms := range f {
		part := of(atoms[0])
		for _, atom := range atoms[1:] {
			part = part.and(of(atom))
		}
		whole = whole.or(part)
	}
	return whole
}

// A search keeps the cheapest formula that it is offered.
type search struct {
	*Learner
	best     Formula
	cost     float64
	tooTight []set // the alike samples of each formula that was not proved
}

// Next gives the best formula that it has not given before, or nil.
func (l *Learner) Next() Formula {
	s := &search{Learner: l, cost: 2}
	for _, f := range l.unproved {
		s.tooTight = append(s.tooTight, l.coverOf(f).alike)
	}
	useful := slices.DeleteFunc(slices.Clone(l.literals), func(a *literal) bool {
		return a.differing.count() == 0 || a.differing.count() == l.differing && a.alike.count() == l.alike
	})
	for i, a := range useful {
		s.offer(a.cover, 1, a)
		for j, b := range useful[i+1:] {
			s.offerWith(a, b, useful, useful[i+j+2:])
		}
	}
	l.proposed[s.best.String()] = true
	return s.best
}

// offerWith offers the formulas that have a and b. One that another atom adds nothing to is not extended.
func (s *search) offerWith(a, b *literal, all, later []*literal) {
	if either := a.or(b.cover); either.differing != a.differing && either.differing != b.differing {
		s.offer(either, 1, a, b)
		for _, c := range later {
			s.offer(either.or(c.cover), 1, a, b, c)
		}
	}
	both := a.and(b.cover)
	if a.Kind != Expression || b.Kind != Expression || both.differing.count() == 0 {
		return
	}
	if both.differing.count() < s.differing {
		for _, c := range all {
			s.offer(both.or(c.cover), 2, a, b, c)
		}
		return
	}
	s.offer(both, 2, a, b)
	for _, c := range later {
		if c.Kind == Expression {
			s.offer(both.and(c.cover), 3, a, b, c)
		}
	}
}

// offer considers the formula whose first alternative is the first few literals, and which has each of the rest as another.
func (s *search) offer(c cover, joined int, literals ...*literal) {
	if c.differing.count() < s.differing {
		return
	}
	cost := float64(c.alike.count()) / float64(max(s.alike, 1))
	if cost > widest {
		return
	}
	for _, l := range literals {
		if cost += l.Penalty + clausePenalty + letterPenalty*float64(len(l.Text)); l.Guessed {
			cost += fewPenalty/float64(s.differing) + retreatPenalty*float64(len(s.unproved))
		}
	}
	// A condition that leaves more to prove than one that failed will not do better, unless it is one test of the edit's own.
	ownTerms := len(literals) == 1 && !literals[0].Guessed
	if cost >= s.cost || !ownTerms && slices.ContainsFunc(s.tooTight, c.alike.within) {
		return
	}
	f := Formula{nil}
	for i, l := range literals {
		if i < joined {
			f[0] = append(f[0], l.Atom)
		} else {
			f = append(f, []Atom{l.Atom})
		}
	}
	if !s.proposed[f.String()] {
		s.best, s.cost = f, cost
	}
}

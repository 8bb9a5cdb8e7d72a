package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// variableAfter is what one variable of a loop is after some rounds, or nil.
func (p *progress) variableAfter(x, rounds *ir.Term) *ir.Term {
	if !p.changes(x) || rounds == ir.Zero(ir.I64) {
		return p.start[x]
	}
	if p.underWay[x] {
		return nil
	}
	p.underWay[x] = true
	defer delete(p.underWay, x)
	if value := p.stepped(x, rounds); value != nil {
		return value
	}
	if x.Sort.Kind == ir.ArraySort {
		return p.filled(x, p.next[x], rounds)
	}
	for _, form := range []func(x, rounds *ir.Term) *ir.Term{p.chosen, p.accumulated, p.extended} {
		if value := form(x, rounds); value != nil {
			return value
		}
	}
	return nil
}

// stepped is for a variable that every round changes by as much.
func (p *progress) stepped(x, rounds *ir.Term) *ir.Term {
	if !p.changes(x) {
		return p.start[x]
	}
	if step := p.step(x); step != nil {
		return ir.Add(p.start[x], ir.Mul(ir.Conv(rounds, x.Sort), p.read(step, rounds)))
	}
	return p.shortened(x, rounds)
}

// given is what a round makes of x if it has a value. Other variables are as they are in that round.
func (p *progress) given(x, value, round *ir.Term) *ir.Term {
	return p.substituted(p.next[x], func(variable *ir.Term) *ir.Term {
		if variable == x {
			return value
		}
		return p.read(variable, round)
	})
}

// accumulated is for a sum, a product or the like.
func (p *progress) accumulated(x, rounds *ir.Term) *ir.Term {
	terms := ir.Subterms(p.next[x])
	user := slices.IndexFunc(terms, func(t *ir.Term) bool { return t.Op != ir.OpIte && slices.Contains(t.Args, x) })
	if user < 0 {
		return nil
	}
	return p.atEachPosition(func(position *ir.Term) *ir.Term {
		return smt.Accumulated(terms[user].Op, p.start[x], rounds, position, func(unit *ir.Term) *ir.Term { return p.given(x, unit, position) })
	})
}

// extended is for a text to which every round adds as many elements.
func (p *progress) extended(x, rounds *ir.Term) *ir.Term {
	if x.Sort.Kind != ir.SeqSort || p.next[x].Op == ir.OpSub {
		return nil
	}
	return p.atEachPosition(func(position *ir.Term) *ir.Term {
		width := ir.Minus(likelyLength(p.next[x]), ir.Len(x))
		if !width.IsConst() {
			return nil
		}
		piece := p.given(x, ir.Zero(x.Sort), ir.Div(position, width))
		if piece == nil {
			return nil
		}
		within := ir.Minus(position, ir.Mul(ir.Div(position, width), width))
		return ir.Concat(p.start[x], ir.View(smt.Table(position, ir.At(piece, within)), ir.Zero(ir.I64), ir.Mul(rounds, width)))
	})
}

// likelyLength guesses the length of a sequence by the first of its choices.
func likelyLength(seq *ir.Term) *ir.Term {
	switch seq.Op {
	case ir.OpIte:
		return likelyLength(seq.Args[1])
	case ir.OpConcat:
		return ir.Add(likelyLength(seq.Args[0]), likelyLength(seq.Args[1]))
	}
	return ir.Len(seq)
}

// shortened is for a text that every round cuts by as much.
func (p *progress) shortened(x, rounds *ir.Term) *ir.Term {
	next := p.next[x]
	if next.Op != ir.OpSub || next.Args[0] != x || !next.Args[1].IsConst() || p.pace(ir.Len(x)) == 0 {
		return nil
	}
	return ir.Sub(p.start[x], ir.Mul(rounds, next.Args[1]), ir.Add(ir.Len(p.start[x]), ir.Mul(rounds, p.step(ir.Len(x)))))
}

// chosen is for a variable whose value one round settles: the latest, the last to set it, or the one with the best offer.
func (p *progress) chosen(x, rounds *ir.Term) *ir.Term {
	round := ir.Minus(rounds, ir.Int(ir.I64, 1))
	if slices.Contains(ir.Subterms(p.next[x]), x) {
		round = p.atEachPosition(func(position *ir.Term) *ir.Term {
			if score := p.read(scoreOfRound(x, p.next[x], position), position); score != nil {
				return smt.Peak(position, score, round)
			}
			return nil
		})
	}
	if round == nil {
		return nil
	}
	if value := p.given(x, p.start[x], round); value != nil {
		return ir.Ite(ir.Lt(ir.Zero(ir.I64), rounds), value, p.start[x])
	}
	return nil
}

// scoreOfRound is greatest in the round that settles x. If no one round does, it is x, which cannot be written down.
func scoreOfRound(x, next, position *ir.Term) *ir.Term {
	if score := bestOffer(x, next); score != nil {
		return score
	}
	sets := replaces(x, next)
	if x.Sort == ir.Bool {
		sets = ir.Eq(ir.Given(x, next), ir.Given(ir.Not(x), next))
	}
	if sets == nil {
		return x
	}
	return ir.Ite(sets, position, ir.Int(ir.I64, -1))
}

// bestOffer recognises a maximum or a minimum of x and an offer, and gives a score that is greatest for the best offer.
func bestOffer(x, next *ir.Term) *ir.Term {
	if !isExtreme(next) || !slices.Contains(next.Args, x) {
		return nil
	}
	offer := next.Args[3-slices.Index(next.Args, x)]
	switch compared := next.Args[0].Args; {
	case !slices.Contains(compared, x) || !slices.Contains(compared, offer):
		return nil
	case compared[1] == next.Args[1]:
		return offer
	}
	return ir.Minus(ir.Int(offer.Sort, -1), offer)
}

// replaces holds where a tree of choices gives something other than x. It is nil if some value is made from x.
func replaces(x, next *ir.Term) *ir.Term {
	switch {
	case next == x:
		return ir.False
	case !slices.Contains(ir.Subterms(next), x):
		return ir.True
	case next.Op == ir.OpIte:
		if yes, no := replaces(x, next.Args[1]), replaces(x, next.Args[2]); yes != nil && no != nil {
			return ir.Ite(next.Args[0], yes, no)
		}
	}
	return nil
}

// filled is an array, or a memory of them, after some rounds. Next is what one round makes of it.
func (p *progress) filled(array, next, rounds *ir.Term) *ir.Term {
	const mostStores = 6
	stores := filter(ir.Subterms(p.next[rootOf(array)]), func(t *ir.Term) bool { return t.Op == ir.OpStore && t.Sort == array.Sort })
	var keys []*ir.Term
	for _, store := range stores {
		keys = append(keys, store.Args[1])
	}
	if keys = distinct(keys); len(keys) == 0 || len(keys) > mostStores {
		return nil
	}
	result := p.read(array, rounds)
	for _, key := range keys {
		switch pace := p.pace(key); {
		case pace != 0 && key.Sort == ir.I64:
			result = p.swept(result, next, key, keys, rounds)
		case p.behavior[key] == steady && array.Sort.Elem.Kind == ir.ArraySort:
			inner := p.filled(ir.Select(array, key), ir.Select(next, key), rounds)
			if inner == nil {
				return nil
			}
			result = ir.Store(result, p.read(key, rounds), inner)
		default:
			return nil
		}
		if result == nil {
			return nil
		}
	}
	return result
}

func rootOf(array *ir.Term) *ir.Term {
	for array.Op == ir.OpSelect {
		array = array.Args[0]
	}
	return array
}

// swept puts into array the elements that a moving key has passed. Of neighbouring keys, the hindmost speaks for all.
func (p *progress) swept(array, next, key *ir.Term, keys []*ir.Term, rounds *ir.Term) *ir.Term {
	pace := p.pace(key)
	for _, other := range keys {
		if lead, known := ir.Conv(ir.Minus(key, other), ir.I32).Int64(); known && lead*pace > 0 && lead/pace == 0 {
			return array
		}
	}
	width := max(pace, -pace)
	first, count, direction := p.read(key, ir.Zero(ir.I64)), ir.Mul(rounds, ir.Int(ir.I64, width)), ir.Int(ir.I64, pace/width)
	if first == nil {
		return nil
	}
	table := p.atEachPosition(func(position *ir.Term) *ir.Term {
		round := ir.Div(ir.Mul(ir.Minus(position, first), direction), ir.Int(ir.I64, width))
		if written := p.read(next, round); written != nil {
			return smt.Table(position, ir.Select(written, position))
		}
		return nil
	})
	if table == nil {
		return nil
	}
	if pace < 0 {
		first = ir.Add(ir.Minus(first, count), ir.Int(ir.I64, 1))
	}
	return ir.Copy(array, first, table, first, count)
}

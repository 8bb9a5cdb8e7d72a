package hunt

import (
	"slices"
)

// cutsPerRound limits how many smaller pairs are tried in one batch.
const cutsPerRound = 24

// Reduce shrinks p for as long as it stays faulty. The function faulty gives the index of the first faulty pair in a batch, or -1.
func Reduce(p Pair, faulty func([]Pair) (int, error)) (Pair, error) {
	for cuts := p.cuts(); len(cuts) > 0; {
		round := cuts[:min(len(cuts), cutsPerRound)]
		i, err := faulty(round)
		if err != nil {
			return p, err
		}
		if cuts = cuts[len(round):]; i >= 0 {
			p = round[i]
			cuts = p.cuts()
		}
	}
	return p, nil
}

// cuts lists the pairs that are one cut smaller than p, the smallest first.
// A node that both sides have is cut from both.
func (p Pair) cuts() []Pair {
	if p.shape == serviceShape { // it is small already
		return nil
	}
	var cuts []Pair
	seen := map[string]bool{p.String(): true}
	for side := range p.sides {
		for i := range p.sides[side].slots() {
			for choice := range 3 {
				if cut := p.cut(side, i, choice); cut.size() < p.size() && !seen[cut.String()] {
					seen[cut.String()] = true
					cuts = append(cuts, cut)
				}
			}
		}
	}
	slices.SortStableFunc(cuts, func(a, b Pair) int { return a.size() - b.size() })
	return cuts
}

func (p Pair) cut(side, index, choice int) Pair {
	p.sides = [2]function{p.sides[0].clone(), p.sides[1].clone()}
	chosen := p.sides[side].slots()[index]
	id := (*chosen).id
	for _, slot := range slices.Concat(p.sides[0].slots(), p.sides[1].slots()) {
		if slot == chosen || id != 0 && (*slot).id == id {
			*slot = smaller(*slot, choice)
		}
	}
	return p
}

// smaller gives one of three simpler nodes that can stand where n does, or n itself.
func smaller(n *node, choice int) *node {
	switch {
	case choice == 0 && n.typ == "":
		return statement(block)
	case choice == 0 && n.typ != boolean:
		return number(n.typ, 1)
	case n.form == branch && choice > 0:
		return n.kids[choice]
	case n.typ != "" && choice > 0 && choice <= len(n.kids) && n.kids[choice-1].typ == n.typ:
		return n.kids[choice-1]
	}
	return n
}

func (p Pair) size() int { return len(p.sides[0].slots()) + len(p.sides[1].slots()) }

package search

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// writtenPrefixes finds the parts of arrays that loops have filled so far, and
// that the samples show another member to have built too, perhaps in another way.
func writtenPrefixes(n *node) []*ir.Term {
	type built struct {
		seq    *ir.Term
		member int
		hash   uint64
	}
	var all []built
	for j, m := range n.members {
		sequences := filter(m.changingVariables(), func(t *ir.Term) bool { return t.Sort.Kind == ir.SeqSort })
		for _, seq := range slices.Concat(sequences, m.prefixes()) {
			if hash, varies := contentsHash(n.samples, seq); varies {
				all = append(all, built{seq, j, hash})
			}
		}
	}
	var matched []*ir.Term
	for _, b := range all {
		twin := func(other built) bool {
			return other.hash == b.hash && other.seq.Sort == b.seq.Sort && other.member != b.member
		}
		if slices.ContainsFunc(all, twin) {
			matched = append(matched, b.seq)
		}
	}
	return matched
}

func contentsHash(samples []*sample, seq *ir.Term) (hash uint64, varies bool) {
	const longest = 1000
	var contents []ir.Value
	for _, s := range atMost(samples, 120) {
		if length, ok := s.value(ir.Len(seq)); !ok || length.Bits > longest {
			return 0, false
		}
		v, _ := s.value(seq)
		contents, varies = append(contents, v), varies || !v.IsZero()
	}
	return hashValues(contents), varies
}

// prefixes lists views of the arrays that a round stores into, from a likely start to a likely end.
func (m *member) prefixes() []*ir.Term {
	if !m.isChain() {
		return nil
	}
	var counts []*ir.Term
	for _, variable := range filter(m.changingVariables(), isInt) {
		count := ir.Conv(variable, ir.I64)
		counts = append(counts, count, ir.Add(count, ir.Int(ir.I64, 1)))
	}
	var views []*ir.Term
	for k, memory := range m.variables {
		if memory.Sort.Kind == ir.ArraySort && memory.Sort.Key == ir.I64 && m.changes(memory) {
			for _, count := range counts {
				views = append(views, ir.View(memory, ir.Zero(ir.I64), count))
			}
		}
		if !isMemory(memory) || memory.Sort.Elem.Kind != ir.ArraySort || memory.Sort.Elem.Key != ir.I64 {
			continue
		}
		bases, starts := m.storeTargets(m.recursive[0].Term.Args[k])
		for _, base := range bases {
			for _, start := range starts {
				for _, count := range counts {
					views = append(views, ir.View(ir.Select(memory, base), start, count))
				}
			}
		}
	}
	return atMost(views, 200)
}

// storeTargets lists where the arrays that a memory is updated at lie before the round, and the offsets into them.
func (m *member) storeTargets(memory *ir.Term) (bases, starts []*ir.Term) {
	var unmoved ir.Rewriter // an append stays in its array or moves to a new one: take the first
	unmoved.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpIte || t.Sort != ir.Ref {
			return nil
		}
		if first := unmoved.Term(t.Args[1]); first.Op == ir.OpVar {
			return first
		}
		return unmoved.Term(t.Args[2])
	}
	starts = []*ir.Term{ir.Zero(ir.I64)}
	for _, t := range surface(memory, 300) {
		switch {
		case t.Op == ir.OpStore && t.Sort == memory.Sort:
			bases = append(bases, unmoved.Term(t.Args[1]))
		case (t.Op == ir.OpStore || t.Op == ir.OpCopy) && t.Sort == memory.Sort.Elem && t.Args[1].Op == ir.OpAdd:
			starts = append(starts, filter(t.Args[1].Args, m.isVariable)...)
		}
	}
	return atMost(distinct(bases), 3), atMost(distinct(starts), 3)
}

// isCell reports whether a term reads changing memory at a fixed address.
func (m *member) isCell(t *ir.Term) bool {
	if t.Op != ir.OpSelect || m.behavior[t.Args[1]] != steady {
		return false
	}
	return m.isVariable(t.Args[0]) && m.changes(t.Args[0]) || m.isCell(t.Args[0])
}

// frames proposes that a loop has changed only what its stores can have: one
// object, one element of it, or the elements that an advancing index has passed.
func (n *node) frames() []*ir.Term {
	var frames []*ir.Term
	n.eachLoopInContext(func(m *member, atEntry *ir.Rewriter) {
		var within func(array, updated *ir.Term)
		within = func(array, updated *ir.Term) {
			before := atEntry.Term(array)
			for _, store := range atMost(filter(surface(updated, 40), func(t *ir.Term) bool { return t.Op == ir.OpStore && t.Sort == array.Sort }), 2) {
				key := store.Args[1]
				if m.behavior[key] == steady {
					frames = append(frames, ir.Eq(array, ir.Store(before, key, ir.Select(array, key))))
					if array.Sort.Elem.Kind == ir.ArraySort {
						within(ir.Select(array, key), store.Args[2])
					}
				} else if start := atEntry.Term(key); m.advancesByOne(key) {
					frames = append(frames, ir.Eq(array, ir.Copy(before, start, array, start, ir.Minus(key, start))))
				}
			}
		}
		for k, variable := range m.variables {
			if variable.Sort.Kind == ir.ArraySort && m.changes(variable) {
				within(variable, m.recursive[0].Term.Args[k])
			}
		}
	})
	return frames
}

func (n *node) eachLoopInContext(visit func(m *member, atEntry *ir.Rewriter)) {
	for j, m := range n.members {
		if n.hasContext() && m.isChain() && m.stride > 0 {
			visit(m, ir.Substitution(m.variables, n.parent.grid.Sites[n.entry[j]].Call.Args))
		}
	}
}

func (m *member) advancesByOne(index *ir.Term) bool {
	if index.Sort != ir.I64 {
		return false
	}
	if index.Op == ir.OpConv { // a JVM index
		index = index.Args[0]
	}
	next := ir.Substitution(m.variables, m.recursive[0].Term.Args).Term(index)
	return isInt(index) && ir.Minus(next, index) == ir.Int(index.Sort, 1)
}

// matchedSoFar proposes, where a round compares or copies an element of one sequence with or to
// one of another, that the parts which the loop has passed are equal.
func (n *node) matchedSoFar() []*ir.Term {
	var equal []*ir.Term
	n.eachLoopInContext(func(m *member, atEntry *ir.Rewriter) {
		passed := func(whole, index *ir.Term) *ir.Term {
			start := atEntry.Term(index)
			if whole.Sort.Kind == ir.SeqSort {
				whole = ir.Elems(whole)
			}
			return ir.View(whole, start, ir.Minus(index, start))
		}
		advancing := func(t *ir.Term) bool { return isRead(t) && m.advancesByOne(t.Args[1]) }
		for _, t := range filter(m.terms, func(t *ir.Term) bool { return m.behavior[t] == changing }) {
			switch {
			case t.Op == ir.OpEq && advancing(t.Args[0]) && advancing(t.Args[1]):
				equal = append(equal, ir.Eq(passed(t.Args[0].Args[0], t.Args[0].Args[1]), passed(t.Args[1].Args[0], t.Args[1].Args[1])))
			case t.Op == ir.OpStore && m.advancesByOne(t.Args[1]) && advancing(t.Args[2]):
				equal = append(equal, ir.Eq(passed(t.Args[0], t.Args[1]), passed(atEntry.Term(t.Args[2].Args[0]), t.Args[2].Args[1])))
			}
		}
	})
	return atMost(equal, 4)
}

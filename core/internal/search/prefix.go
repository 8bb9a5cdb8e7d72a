package search

import (
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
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
		mirrored := func(memory *ir.Term) bool { // then the equality of the whole memories says it all
			return slices.ContainsFunc(n.variables(), func(t *ir.Term) bool { return !m.isVariable(t) && varyAlike(n.samples, t, memory) })
		}
		sequences := filter(m.changingVariables(), func(t *ir.Term) bool { return t.Sort.Kind == ir.SeqSort })
		for _, seq := range slices.Concat(sequences, m.prefixes(mirrored)) {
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
	for _, s := range trace.AtMost(samples, 120) {
		if length, ok := s.value(ir.Len(seq)); !ok || length.Bits > longest {
			return 0, false
		}
		v, _ := s.value(seq)
		contents, varies = append(contents, v), varies || !v.IsZero()
	}
	return hashValues(contents), varies
}

// prefixes lists views of the arrays that a round stores into, from a likely start to a likely end.
func (m *member) prefixes(except func(memory *ir.Term) bool) []*ir.Term {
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
		if memory.Sort.Kind != ir.ArraySort || except(memory) {
			continue
		}
		if memory.Sort.Key == ir.I64 && m.changes(memory) {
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
	return trace.AtMost(views, 200)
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
	return trace.AtMost(distinct(bases), 3), trace.AtMost(distinct(starts), 3)
}

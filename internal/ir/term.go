package ir

import (
	"slices"
	"sync"
	"weak"
)

// Term is an immutable expression. Two terms are structurally equal exactly
// when they are one pointer. Build them with this package's functions only.
type Term struct {
	Op     Op
	Sort   *Sort
	Args   []*Term
	Name   string  // of a Var, an Apply's function or a Call's procedure
	Index  int     // of an Out or a Get; the Rounding of an FRound
	Value  Value   // of a Const
	Ctor   *Ctor   // of a Make, an Is or a Get
	Region *Region // of a Read or a Write

	hash   uint64
	closed bool
}

// Hash depends on the term's structure alone, so it is the same in every process.
func (t *Term) Hash() uint64 { return t.hash }

// Closed reports whether t is free of variables, calls and uninterpreted functions.
func (t *Term) Closed() bool { return t.closed }

// IsConst reports whether t is a literal.
func (t *Term) IsConst() bool { return t.Op == OpConst }

// Int64 is the value of t, if t is an integer literal. A U64 past MaxInt64 comes out negative.
func (t *Term) Int64() (int64, bool) {
	if t.Op != OpConst || !t.Sort.IsInt() && t.Sort != Big {
		return 0, false
	}
	return int64(t.Value.Bits), true
}

// The table holds its terms weakly: a long run would otherwise keep every term it ever built.
type termShard struct {
	sync.Mutex
	terms   map[uint64][]weak.Pointer[Term]
	sweepAt int
}

var termTable [16]termShard

func intern(t Term) *Term {
	t.hash, t.closed = t.structuralHash(), t.Op.Computable()
	for _, arg := range t.Args {
		t.closed = t.closed && arg.closed
	}
	shard := &termTable[t.hash%uint64(len(termTable))]
	shard.Lock()
	defer shard.Unlock()
	for _, entry := range shard.terms[t.hash] {
		if known := entry.Value(); known != nil && known.sameNode(&t) {
			return known
		}
	}
	if len(shard.terms) >= shard.sweepAt {
		shard.sweep()
	}
	fresh := new(Term)
	*fresh = t
	fresh.Args = slices.Clip(slices.Clone(t.Args))
	shard.terms[t.hash] = append(slices.DeleteFunc(shard.terms[t.hash], collected), weak.Make(fresh))
	return fresh
}

func collected(entry weak.Pointer[Term]) bool { return entry.Value() == nil }

func (s *termShard) sweep() {
	live := map[uint64][]weak.Pointer[Term]{}
	for hash, entries := range s.terms {
		if entries = slices.DeleteFunc(entries, collected); len(entries) > 0 {
			live[hash] = entries
		}
	}
	s.terms, s.sweepAt = live, 2*len(live)+4096
}

func (t *Term) sameNode(u *Term) bool {
	return t.Op == u.Op && t.Sort == u.Sort && t.Name == u.Name && t.Index == u.Index && t.Ctor == u.Ctor &&
		t.Region == u.Region && slices.Equal(t.Args, u.Args) && t.Value.Equal(u.Value)
}

func (t *Term) structuralHash() uint64 {
	h := combine(uint64(t.Op)<<32|uint64(uint32(t.Index)), hashText(t.Sort.name))
	switch {
	case t.Op == OpConst:
		h = combine(h, t.Value.Hash())
	case t.Ctor != nil:
		h = combine(h, t.Ctor.hash)
	case t.Region != nil:
		h = combine(h, hashText(t.Region.Name))
	case t.Name != "":
		h = combine(h, hashText(t.Name))
	}
	for _, arg := range t.Args {
		h = combine(h, arg.hash)
	}
	return h
}

// node builds a term that no rewrite applies to, folding it when its operands are literals.
func node(op Op, sort *Sort, args ...*Term) *Term {
	return folded(Term{Op: op, Sort: sort, Args: args})
}

func folded(t Term) *Term {
	if !t.Sort.IsScalar() && (t.Sort.Kind != SeqSort || !t.Sort.Elem.IsScalar()) {
		return intern(t)
	}
	for _, arg := range t.Args {
		if !arg.IsConst() {
			return intern(t)
		}
	}
	const longestFoldedSeq = 1 << 12
	values := make([]Value, len(t.Args))
	for i, arg := range t.Args {
		values[i] = arg.Value
	}
	shape := t
	if v, err := Compute(&shape, values); err == nil && len(v.Seq()) <= longestFoldedSeq {
		return Const(t.Sort, v)
	}
	return intern(t)
}

// byHash is the canonical order of the operands of a commutative operator.
func byHash(a, b *Term) int {
	switch {
	case a.IsConst() != b.IsConst():
		if a.IsConst() {
			return 1
		}
		return -1
	case a.hash < b.hash:
		return -1
	case a.hash > b.hash:
		return 1
	}
	return 0
}

func ordered(x, y *Term) (first, second *Term) {
	if byHash(x, y) > 0 {
		return y, x
	}
	return x, y
}

// scramble is a bijection whose every output bit depends on every input bit.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

func combine(h, x uint64) uint64 { return scramble(h*31 + x + 0x9e3779b97f4a7c15) }

func hashText(s string) uint64 {
	h := uint64(len(s))
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * 0x100000001b3
	}
	return h
}

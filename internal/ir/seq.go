package ir

// A sequence is a length and the elements at the indices from 0 up to it. So
// that no rule needs a side condition, the length may be any I64, even a
// negative one; programs assume what they need of it.

// Len is the length of a sequence, as an I64.
func Len(seq *Term) *Term {
	need(seq.Sort.Kind == SeqSort, OpLen, seq)
	switch {
	case seq.Op == OpSub || seq.Op == OpView:
		return seq.Args[2]
	case seq.Op == OpConcat:
		return Add(Len(seq.Args[0]), Len(seq.Args[1]))
	case choosesAmong(seq, (*Term).IsConst):
		return onLeaves(seq, Len)
	}
	return node(OpLen, I64, seq)
}

// At is the element at an index, or zero unless 0 <= index < Len(seq).
func At(seq, index *Term) *Term {
	need(seq.Sort.Kind == SeqSort && index.Sort == I64, OpAt, seq, index)
	if (seq.Op == OpSub || seq.Op == OpView) && index.IsConst() && seq.Args[2].IsConst() {
		inside := And(Le(Zero(I64), index), Lt(index, seq.Args[2]))
		from := seq.Args[0]
		if seq.Op == OpSub {
			from = Elems(from)
		}
		return Ite(inside, Select(from, Add(seq.Args[1], index)), Zero(seq.Sort.Elem))
	}
	return node(OpAt, seq.Sort.Elem, seq, index)
}

// Sub is the sequence of length n whose element i is At(seq, off + i).
func Sub(seq, off, n *Term) *Term {
	need(seq.Sort.Kind == SeqSort && off.Sort == I64 && n.Sort == I64, OpSub, seq, off, n)
	switch {
	case n == Zero(I64):
		return Zero(seq.Sort)
	case off == Zero(I64) && n == Len(seq):
		return seq
	}
	return node(OpSub, seq.Sort, seq, off, n)
}

// Concat has the wrapping sum of the lengths. Its element i is At(x, i) where
// i < Len(x), and At(y, i - Len(x)) elsewhere.
func Concat(x, y *Term) *Term {
	need(x.Sort.Kind == SeqSort && x.Sort == y.Sort, OpConcat, x, y)
	switch empty := Zero(x.Sort); {
	case x == empty:
		return y
	case y == empty:
		return x
	}
	return node(OpConcat, x.Sort, x, y)
}

// View is the sequence of length n whose element i is array[off + i].
func View(array, off, n *Term) *Term {
	need(isIndexed(array) && off.Sort == I64 && n.Sort == I64, OpView, array, off, n)
	sort := SeqOf(array.Sort.Elem)
	switch {
	case n == Zero(I64):
		return Zero(sort)
	case array.Op == OpElems:
		return Sub(array.Args[0], off, n)
	}
	return node(OpView, sort, array, off, n)
}

// Elems is the array whose element i is At(seq, i).
func Elems(seq *Term) *Term {
	need(seq.Sort.Kind == SeqSort, OpElems, seq)
	sort := ArrayOf(I64, seq.Sort.Elem)
	if seq.IsConst() {
		return Const(sort, elemsOf(seq.Value))
	}
	return node(OpElems, sort, seq)
}

// Unit is the sequence of the one element x.
func Unit(x *Term) *Term {
	return View(Store(Zero(ArrayOf(I64, x.Sort)), Zero(I64), x), Zero(I64), Int(I64, 1))
}

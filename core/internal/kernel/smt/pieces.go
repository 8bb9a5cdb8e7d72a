package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A piece says where some of a container's elements come from: at a key that
// it covers, the element is that of source at key + shift.
type piece struct {
	covers func(key *ir.Term) *ir.Term
	source *ir.Term
	shift  *ir.Term // nil for none
}

func isContainer(s *ir.Sort) bool { return s.Kind == ir.ArraySort || s.Kind == ir.SeqSort }

func keySort(container *ir.Sort) *ir.Sort {
	if container.Kind == ir.SeqSort {
		return ir.I64
	}
	return container.Key
}

func readAt(container, key *ir.Term) *ir.Term {
	if container.Sort.Kind == ir.SeqSort {
		return ir.At(container, key)
	}
	return ir.Select(container, key)
}

func within(index, n *ir.Term) *ir.Term {
	return ir.And(ir.Le(ir.Zero(ir.I64), index), ir.Lt(index, n))
}

// isAssembled reports whether t is defined by its [pieces].
func isAssembled(t *ir.Term) bool {
	switch t.Op {
	case ir.OpCopy, ir.OpOldPart, ir.OpElems, ir.OpView, ir.OpSub, ir.OpConcat:
		return true
	}
	return false
}

// pieces defines an assembled container. They do not overlap, and where none covers a key the element is zero.
func pieces(t *ir.Term) []piece {
	first := t.Args[0]
	switch t.Op {
	case ir.OpCopy:
		dstOff, src, srcOff, n := t.Args[1], t.Args[2], t.Args[3], t.Args[4]
		copied := func(k *ir.Term) *ir.Term { return within(ir.Minus(k, dstOff), n) }
		kept := func(k *ir.Term) *ir.Term { return ir.Not(copied(k)) }
		return []piece{{copied, src, ir.Minus(srcOff, dstOff)}, {kept, first, nil}}
	case ir.OpOldPart:
		return []piece{{func(k *ir.Term) *ir.Term { return ir.Not(ir.IsFresh(k)) }, first, nil}}
	case ir.OpElems:
		return []piece{{func(k *ir.Term) *ir.Term { return within(k, ir.Len(first)) }, first, nil}}
	case ir.OpConcat:
		left := func(k *ir.Term) *ir.Term { return ir.And(within(k, ir.Len(t)), ir.Lt(k, ir.Len(first))) }
		right := func(k *ir.Term) *ir.Term { return ir.And(within(k, ir.Len(t)), ir.Le(ir.Len(first), k)) }
		return []piece{{left, first, nil}, {right, t.Args[1], ir.Neg(ir.Len(first))}}
	}
	return []piece{{func(k *ir.Term) *ir.Term { return within(k, t.Args[2]) }, first, t.Args[1]}}
}

func readPieces(t, key *ir.Term) *ir.Term {
	result := ir.Zero(t.Sort.Elem)
	for _, p := range slices.Backward(pieces(t)) {
		at := key
		if p.shift != nil {
			at = ir.Add(key, p.shift)
		}
		result = ir.Ite(p.covers(key), readAt(p.source, at), result)
	}
	return result
}

// A run is a stretch of keys of a literal table that hold one value, from start up to the next run.
type run struct {
	start uint64
	value ir.Value
}

// lookUp reads a literal array or sequence by binary search.
func lookUp(table, key *ir.Term) *ir.Term {
	if table.Sort.Kind == ir.SeqSort {
		table = ir.Elems(table)
	}
	if table.Value.IsZero() {
		return ir.Zero(table.Sort.Elem)
	}
	var search func([]run) *ir.Term
	search = func(runs []run) *ir.Term {
		if len(runs) == 1 {
			return ir.Const(table.Sort.Elem, runs[0].value)
		}
		middle := len(runs) / 2
		return ir.Ite(ir.Lt(key, ir.Uint(key.Sort, runs[middle].start)), search(runs[:middle]), search(runs[middle:]))
	}
	return search(runsOf(table.Value, key.Sort))
}

func runsOf(table ir.Value, keys *ir.Sort) []run {
	least := keys.MinBits()
	offsets := []uint64{0} // from the least key, so that they sort as the keys do
	for key := range table.Entries() {
		offsets = append(offsets, key.Bits-least, keys.Wrap(key.Bits+1)-least)
	}
	slices.Sort(offsets)
	var runs []run
	for _, offset := range offsets {
		value := table.Select(ir.Value{Bits: least + offset})
		if len(runs) == 0 || !runs[len(runs)-1].value.Equal(value) {
			runs = append(runs, run{least + offset, value})
		}
	}
	return runs
}

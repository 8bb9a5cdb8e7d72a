package ir

import (
	"iter"
	"slices"
)

// table is the value of an array: a persistent hash trie of its non-zero elements.
// A node is a branch, or a leaf for the keys with one hash.
type table struct {
	children *[1 << trieBits]*table
	entries  []tableEntry
	size     int
	sum      uint64 // of the entries' hashes, so it does not depend on the order of stores
}

type tableEntry struct {
	keyHash   uint64
	key, elem Value
}

const trieBits = 3

func (v Value) table() *table {
	t, _ := v.Obj.(*table)
	return t
}

// Select is the element of an array at a key.
func (v Value) Select(key Value) Value {
	t := v.table()
	for path := key.Hash(); t != nil && t.children != nil; path >>= trieBits {
		t = t.children[path%(1<<trieBits)]
	}
	if t != nil {
		for i := range t.entries {
			if t.entries[i].key.Equal(key) {
				return t.entries[i].elem
			}
		}
	}
	return Value{}
}

// Store is the array with the element at a key replaced.
func (v Value) Store(key, elem Value) Value {
	if t := v.table().with(tableEntry{key.Hash(), key, elem}, 0); t != nil {
		return Value{Obj: t}
	}
	return Value{}
}

// Count is the number of an array's elements that are not zero.
func (v Value) Count() int { return v.table().count() }

// Entries yields an array's keys and elements that are not zero, in an arbitrary but repeatable order.
func (v Value) Entries() iter.Seq2[Value, Value] {
	return func(yield func(key, elem Value) bool) { v.table().each(yield) }
}

func (t *table) count() int {
	if t == nil {
		return 0
	}
	return t.size
}

func (t *table) hashCode() uint64 {
	if t == nil {
		return 0
	}
	return t.sum
}

func (t *table) with(e tableEntry, shift uint) *table {
	switch {
	case t == nil:
		return leafWith(nil, e)
	case t.children == nil && t.entries[0].keyHash == e.keyHash:
		return leafWith(t.entries, e)
	case t.children == nil && e.elem.IsZero():
		return t
	}
	var children [1 << trieBits]*table
	if t.children != nil {
		children = *t.children
	} else {
		children[t.entries[0].keyHash>>shift%(1<<trieBits)] = t
	}
	slot := e.keyHash >> shift % (1 << trieBits)
	before := children[slot]
	after := before.with(e, shift+trieBits)
	children[slot] = after
	size := t.size - before.count() + after.count()
	if size == 0 {
		return nil
	}
	return &table{children: &children, size: size, sum: t.sum - before.hashCode() + after.hashCode()}
}

func leafWith(entries []tableEntry, e tableEntry) *table {
	var kept []tableEntry
	for _, old := range entries {
		if !old.key.Equal(e.key) {
			kept = append(kept, old)
		}
	}
	if !e.elem.IsZero() {
		kept = append(kept, e)
	}
	if len(kept) == 0 {
		return nil
	}
	leaf := &table{entries: kept, size: len(kept)}
	for _, entry := range kept {
		leaf.sum += combine(entry.keyHash, entry.elem.Hash())
	}
	return leaf
}

func (t *table) each(yield func(key, elem Value) bool) bool {
	if t == nil {
		return true
	}
	if t.children != nil {
		return !slices.ContainsFunc(t.children[:], func(child *table) bool { return !child.each(yield) })
	}
	return !slices.ContainsFunc(t.entries, func(e tableEntry) bool { return !yield(e.key, e.elem) })
}

func (t *table) equal(other Composite) bool {
	u, ok := other.(*table)
	return ok && t.size == u.size && t.sum == u.sum &&
		t.each(func(key, elem Value) bool { return Value{Obj: u}.Select(key).Equal(elem) })
}

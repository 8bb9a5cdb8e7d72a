package search

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

func distinct[T comparable](items []T) []T {
	seen := make(map[T]bool, len(items))
	return filter(items, func(item T) bool {
		first := !seen[item]
		seen[item] = true
		return first
	})
}

func isInt(t *ir.Term) bool { return t.Sort.IsInt() }

func isOutput(t *ir.Term) bool { return t.Op == ir.OpOut }

func isRef(t *ir.Term) bool { return t.Sort == ir.Ref }

func isOverflow(t *ir.Term) bool { return ir.OpAddOverflows <= t.Op && t.Op <= ir.OpMulOverflows }

func isUpdate(t *ir.Term) bool { return t.Op == ir.OpStore || t.Op == ir.OpCopy }

func isRead(t *ir.Term) bool { return t.Op == ir.OpSelect || t.Op == ir.OpAt }

func isMemory(t *ir.Term) bool { return t.Sort.Kind == ir.ArraySort && t.Sort.Key == ir.Ref }

func isCondition(t *ir.Term) bool {
	return t.Sort == ir.Bool && t.Op != ir.OpAnd && t.Op != ir.OpOr && t.Op != ir.OpNot && t.Op != ir.OpIte && !t.IsConst()
}

// surface lists t and the terms under it, up to a limit, without looking into calls.
func surface(t *ir.Term, limit int) []*ir.Term {
	found := []*ir.Term{t}
	for next := 0; next < len(found) && len(found) <= limit; next++ {
		if found[next].Op == ir.OpOut {
			continue
		}
		for _, arg := range found[next].Args {
			if !slices.Contains(found, arg) {
				found = append(found, arg)
			}
		}
	}
	return found
}

// fitsIn reports whether t has at most size distinct subterms, the output of a call counting as one.
func fitsIn(t *ir.Term, size int) bool { return len(surface(t, size)) <= size }

// unknowns lists the variables and outputs in a small term.
func unknowns(t *ir.Term) []*ir.Term {
	return filter(surface(t, 64), isUnknown)
}

// signed reads an integer so that one just below zero is small, whatever its sort.
func signed(sort *ir.Sort, v ir.Value) int64 {
	if sort.Signed || sort.Width == 8 {
		return v.Int()
	}
	return int64(ir.IntOf(sort.Width, true).Wrap(v.Bits))
}

// A shape is a set of fingerprints of code that ignore the names of variables and procedures.
type shape map[uint64]bool

func shapeOf(terms []*ir.Term) shape {
	s := shape{}
	for _, t := range terms {
		h := label(t)
		s[h] = true
		for _, arg := range t.Args {
			h += label(arg) * 31
		}
		s[h] = true
	}
	return s
}

func label(t *ir.Term) uint64 {
	switch {
	case t.IsConst():
		return t.Hash()
	case t.Ctor != nil:
		return ir.Var(t.Ctor.Name, ir.Ref).Hash()
	}
	return ir.Zero(t.Sort).Hash() * (uint64(t.Op)*2 + 3)
}

// likeness is between 0, for shapes with nothing in common, and 1.
func (s shape) likeness(other shape) float64 {
	common := 0
	for h := range s {
		if other[h] {
			common++
		}
	}
	return float64(common) / float64(max(len(s)+len(other)-common, 1))
}

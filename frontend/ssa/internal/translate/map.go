package translate

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/layout"
)

func (f *frame) mapOf(t types.Type, v value) layout.Map {
	if layout.Keyable(describe.Type(t)) != nil {
		f.refuse("uses a map whose keys have floats or blank fields in them")
	}
	return layout.MapOf(describe.Type(t), v.terms[0])
}

// key returns the leaves of a key of the map type t. An interface in it must hold something that is equal only to itself.
func (f *frame) key(t types.Type, key value) []*ir.Term {
	keyType, terms := t.Underlying().(*types.Map).Key(), f.leaves(key)
	f.abandonIf(f.irregular(keyType, terms), "uses a map key that may hold a float or something unhashable")
	return terms
}

func (f *frame) makeMap(in *ssa.MakeMap) value {
	t := f.mapOf(in.Type(), valueOf(ir.Nil)).Type
	return value{terms: f.memory(t, func(m *layout.Memory) []*ir.Term { return []*ir.Term{m.MakeMap(t).Ref} })}
}

func (f *frame) lookup(in *ssa.Lookup) value {
	mp, key := f.mapOf(in.X.Type(), f.value(in.X)), f.key(in.X.Type(), f.value(in.Index))
	terms := f.memory(mp.Type.Elem, func(m *layout.Memory) []*ir.Term {
		found, ok := m.Lookup(mp, key)
		return append(found, ok)
	})
	found, ok := value{terms: terms[:len(terms)-1]}, valueOf(terms[len(terms)-1])
	if in.CommaOk {
		return value{parts: []value{found, ok}}
	}
	return found
}

func (f *frame) mapUpdate(in *ssa.MapUpdate) {
	mp, key, entry := f.mapOf(in.Map.Type(), f.value(in.Map)), f.key(in.Map.Type(), f.value(in.Key)), f.terms(in.Value)
	f.check(ir.Ne(mp.Ref, ir.Nil), "assignment to entry in nil map", ir.True)
	f.update(func(m *layout.Memory) { m.Update(mp, key, entry) })
}

// cloneMap is maps.Clone.
func (f *frame) cloneMap(t types.Type, v value) value {
	mp := f.mapOf(t, v)
	return value{terms: f.choose(ir.Eq(mp.Ref, ir.Nil), func() []*ir.Term { return v.terms }, func() []*ir.Term {
		return f.memory(mp.Type, func(m *layout.Memory) []*ir.Term {
			clone := m.MakeMap(mp.Type)
			for _, region := range mp.Regions() {
				maps := ir.Read(region, m.State)
				m.State = ir.Write(region, m.State, ir.Store(maps, clone.Ref, ir.Select(maps, mp.Ref)))
			}
			return []*ir.Term{clone.Ref}
		})
	})}
}

// startRange returns an iterator over a string or a map: variables that next changes.
func (f *frame) startRange(in *ssa.Range) value {
	name, start := "offset", []*ir.Term{ir.Zero(describe.Int)}
	if describe.Type(in.X.Type()).Kind == ir.MapType {
		mp := f.mapOf(in.X.Type(), f.value(in.X))
		name, start = "seen", f.memory(nil, func(m *layout.Memory) []*ir.Term { return m.StartRange(mp) })
		f.assumed[layout.MapOrder] = true
	}
	iterator := f.variablesLike(name, start)
	f.block.AssignAll(iterator, start)
	return value{terms: iterator}
}

// next gives whether there is a next entry, its key and its value.
func (f *frame) next(in *ssa.Next) value {
	iterator, over := f.value(in.Iter).terms, in.Iter.(*ssa.Range).X
	if in.IsString {
		return f.nextRune(iterator[0], f.value(over))
	}
	mp := f.mapOf(over.Type(), f.value(over))
	terms := f.memory(nil, func(m *layout.Memory) []*ir.Term {
		key, entry, ok, rest := m.Next(mp, iterator)
		return slices.Concat(rest, []*ir.Term{ok}, key, entry)
	})
	f.block.AssignAll(iterator, terms[:len(iterator)])
	terms, keyEnd := terms[len(iterator):], 1+layout.Count(mp.Type.Key)
	return value{parts: []value{valueOf(terms[0]), {terms: terms[1:keyEnd]}, {terms: terms[keyEnd:]}}}
}

// nextRune decodes even past the end, where it does no harm, so that the loop's test is just that of the offset.
func (f *frame) nextRune(offset *ir.Term, text value) value {
	at := f.hold(nil, []*ir.Term{offset})[0]
	decoded := f.enter(closure{function: model(load.Runtime(), "NextRune")}, []value{text, valueOf(at)}, nil).parts
	f.block.Assign(offset, ir.Add(at, decoded[1].terms[0]))
	return value{parts: []value{valueOf(ir.Lt(ir.Conv(at, ir.I64), ir.Len(text.terms[0]))), valueOf(at), decoded[0]}}
}

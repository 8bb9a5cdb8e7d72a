package translate

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func (f *frame) mapOf(t types.Type, ref *ir.Term) memory.Map {
	if memory.Keyable(describe.Type(t)) != nil {
		f.refuse("uses a map whose keys have floats or blank fields in them")
	}
	mp := memory.MapOf(describe.Type(t), ref)
	f.requireOneKeyLayout(mp)
	return mp
}

var localMap = ir.Make(ir.NewCtor("local map", ir.Static))

// onMap applies op to v, a map of type t, and holds the terms that it returns.
// A map that is a cell is put into the state for op, and taken out of all that op makes of that state.
func (f *frame) onMap(t types.Type, v value, op func(*memory.Memory, memory.Map) []*ir.Term) []*ir.Term {
	if v.local == nil {
		mp := f.mapOf(t, v.terms[0])
		return f.memory(nil, func(m *memory.Memory) []*ir.Term { return op(m, mp) })
	}
	mp, variables := f.mapOf(t, localMap), f.contentOf(v.local.cell)
	terms := f.memory(nil, func(m *memory.Memory) []*ir.Term {
		for i, region := range mp.Regions() {
			m.State = ir.Write(region, m.State, ir.Store(ir.Zero(region.Sort), localMap, variables[i]))
		}
		terms := op(m, mp)
		for _, region := range mp.Regions() {
			terms = append(terms, ir.Select(ir.Read(region, m.State), localMap))
		}
		r := withoutRegions(mp.Regions())
		m.State, m.Assumed = r.Term(m.State), r.Term(m.Assumed)
		return r.Terms(terms)
	})
	results, changed := terms[:len(terms)-len(variables)], terms[len(terms)-len(variables):]
	f.block.AssignAll(variables, changed)
	return results
}

// withoutRegions rewrites states to leave out the writes of regions, and reads of those to what was last written.
func withoutRegions(regions []*ir.Region) *ir.Rewriter {
	r := new(ir.Rewriter)
	r.Replace = func(t *ir.Term) *ir.Term {
		if !slices.Contains(regions, t.Region) {
			return nil
		}
		state := t.Args[0]
		if t.Op == ir.OpWrite {
			return r.Term(state)
		}
		for state.Region != t.Region {
			state = state.Args[0]
		}
		return r.Term(state.Args[1])
	}
	return r
}

// changeMap is onMap for an operation without results.
func (f *frame) changeMap(t types.Type, v value, op func(*memory.Memory, memory.Map)) {
	f.onMap(t, v, func(m *memory.Memory, mp memory.Map) []*ir.Term {
		op(m, mp)
		return nil
	})
}

const unhashable = "hash of unhashable type"

// key returns the leaves of a key of m, a map of type t. It panics if an interface in it holds something unhashable.
func (f *frame) key(t types.Type, m, key value) []*ir.Term {
	keyType, terms := t.Underlying().(*types.Map).Key(), f.leaves(key)
	if !describe.Contains(keyType, comparesOddly) {
		return terms
	}
	if describe.Contains(keyType, func(t types.Type) bool {
		return describe.Type(t).Kind == ir.ArrayType || describe.Type(t).Kind == ir.OpaqueType
	}) {
		f.refuse("uses a map whose keys have unsafe.Pointers, or arrays beside interfaces")
	}
	stored, parts := slices.Clone(terms), int64(0)
	memory.EachPart(describe.Type(keyType), stored, func(part *ir.Type, leaves []*ir.Term) {
		if parts++; part.Kind != ir.InterfaceType {
			return
		}
		// An irregular key is not equal to just itself: it may match another, as -0 does +0, or none, as NaN does.
		// It may also hold another interface, and so anything.
		leaves[0] = f.choose(f.checkHashable(leaves[0]), func() []*ir.Term {
			f.check(ir.Not(ir.Apply(holdsUnhashable, ir.Bool, leaves[0])), unhashable, leaves[0])
			has := f.onMap(t, m, func(m *memory.Memory, mp memory.Map) []*ir.Term { return []*ir.Term{m.Keys(mp)} })
			args := slices.Concat([]*ir.Term{leaves[0], number(parts)}, terms, has)
			return []*ir.Term{ir.Apply(signed(irregularKey, args), ir.Ref, args...)}
		}, func() []*ir.Term { return leaves })[0]
	})
	return stored
}

// checkHashable panics if the interface key cannot be hashed, and returns whether its type is irregular.
func (f *frame) checkHashable(key *ir.Term) (irregular *ir.Term) {
	if box := f.knownBox(valueOf(key)); box != nil {
		f.check(ir.Truth(types.Comparable(box.typ)), unhashable, key)
		return ir.Truth(!isRegular(box.typ))
	}
	f.check(ir.Not(f.ask(incomparability{}, key)), unhashable, key)
	return f.ask(irregularity{}, key)
}

func (f *frame) makeMap(in *ssa.MakeMap) value {
	mp := f.mapOf(in.Type(), ir.Nil)
	if f.escapes[in] {
		return value{terms: f.memory(mp.Type, func(m *memory.Memory) []*ir.Term { return []*ir.Term{m.MakeMap(mp.Type).Ref} })}
	}
	c := &cell{origin: in}
	for _, region := range mp.Regions() {
		part := strings.TrimPrefix(region.Name, strings.TrimSuffix(mp.Has.Name, ".has"))
		c.variables = append(c.variables, f.graph.Variable(f.variableName()+part, region.Sort.Elem))
		f.block.Assign(c.variables[len(c.variables)-1], ir.Zero(region.Sort.Elem))
	}
	f.allowMoves(c)
	return value{local: &address{cell: c}}
}

func (f *frame) lookup(in *ssa.Lookup) value {
	key := f.key(in.X.Type(), f.value(in.X), f.value(in.Index))
	terms := f.onMap(in.X.Type(), f.value(in.X), func(m *memory.Memory, mp memory.Map) []*ir.Term {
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
	f.check(ir.Not(f.isNil(f.value(in.Map))), "assignment to entry in nil map", ir.True)
	key, entry := f.key(in.Map.Type(), f.value(in.Map), f.value(in.Key)), f.terms(in.Value)
	f.changeMap(in.Map.Type(), f.value(in.Map), func(m *memory.Memory, mp memory.Map) { m.Update(mp, key, entry) })
}

// cloneMap is maps.Clone.
func (f *frame) cloneMap(t types.Type, v value) value {
	mp := f.mapOf(t, f.leaves(v)[0])
	return value{terms: f.choose(ir.Eq(mp.Ref, ir.Nil), func() []*ir.Term { return []*ir.Term{ir.Nil} }, func() []*ir.Term {
		return f.memory(mp.Type, func(m *memory.Memory) []*ir.Term {
			return []*ir.Term{m.MapWith(mp.Type, m.MapContents(mp)).Ref}
		})
	})}
}

// startRange returns an iterator over a string or a map: variables that next changes.
func (f *frame) startRange(in *ssa.Range) value {
	name, start := "offset", []*ir.Term{ir.Zero(describe.Int)}
	if describe.Type(in.X.Type()).Kind == ir.MapType {
		name, start = "seen", f.onMap(in.X.Type(), f.value(in.X), (*memory.Memory).StartRange)
		f.assumed[memory.MapOrder] = true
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
	terms := f.onMap(over.Type(), f.value(over), func(m *memory.Memory, mp memory.Map) []*ir.Term {
		key, entry, ok, rest := m.Next(mp, iterator)
		if usage.MayPutBack(in) {
			ok = ir.Or(ok, m.ComesAgain(mp, iterator))
		}
		return slices.Concat(rest, []*ir.Term{ok}, key, entry)
	})
	f.block.AssignAll(iterator, terms[:len(iterator)])
	terms, keyEnd := terms[len(iterator):], 1+memory.Count(describe.Type(over.Type()).Key)
	return value{parts: []value{valueOf(terms[0]), {terms: terms[1:keyEnd]}, {terms: terms[keyEnd:]}}}
}

// nextRune decodes even past the end, where it does no harm, so that the loop's test is just that of the offset.
func (f *frame) nextRune(offset *ir.Term, text value) value {
	at := f.hold(nil, []*ir.Term{offset})[0]
	decoded := f.enter(closure{function: model(load.Runtime(), "NextRune")}, []value{text, valueOf(at)}, nil).parts
	f.block.Assign(offset, ir.Add(at, decoded[1].terms[0]))
	return value{parts: []value{valueOf(ir.Lt(ir.Conv(at, ir.I64), ir.Len(text.terms[0]))), valueOf(at), decoded[0]}}
}

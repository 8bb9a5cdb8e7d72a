package memory

import (
	"fmt"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Map is a Go map, with the regions that hold the maps of its type. An absent
// key has the zero value, so that maps with the same entries are the same arrays.
type Map struct {
	Type *ir.Type
	Ref  *ir.Term

	Has    *ir.Region   // [map][key]
	Values []*ir.Region // [map][key], one for each leaf
	Size   *ir.Region   // [map]
	// KeyCtor packs a key into one Ref, as [BoxCtor] would. It is nil when the key's one leaf serves.
	KeyCtor *ir.Ctor
}

// Keyable reports why the maps of type t cannot be modelled, if they cannot.
func Keyable(t *ir.Type) error {
	if t.Kind == ir.MapType {
		t = t.Key
	}
	if !equalIsIdentity(t) {
		return fmt.Errorf("a map whose key, %s, has floats or blank fields in it", t.Name)
	}
	return nil
}

// MapCtor is the constructor of the maps of type t.
func MapCtor(t *ir.Type) *ir.Ctor { return ir.NewCtor(Shape(t), ir.Object, ir.I64) }

// MapOf is the map of type t that ref refers to.
func MapOf(t *ir.Type, ref *ir.Term) Map {
	mp := Map{Type: t, Ref: ref}
	key := ir.Ref
	if leaves := Leaves("", t.Key); len(leaves) == 1 && leaves[0].Sort.Kind != ir.ArraySort {
		key = leaves[0].Sort
	} else {
		mp.KeyCtor = packingCtor("key"+versionMark(t.Key), t.Key)
	}
	name := Shape(t)
	if t.Key.Kind == ir.StructType {
		name += "/" + key.String()
	}
	region := func(part string, content *ir.Sort) *ir.Region {
		return ir.NewRegion(ir.Region{Name: name + part, Sort: ir.ArrayOf(ir.Ref, content)})
	}
	mp.Has, mp.Size = region(".has", ir.ArrayOf(key, ir.Bool)), region(".len", ir.I64)
	namesakes := map[string]int{} // fields go by name, so that two versions of a struct match
	for _, leaf := range Leaves(".value", t.Elem) {
		if namesakes[leaf.Name]++; t.Elem.Kind == ir.StructType || t.Elem.Kind == ir.ArrayType {
			leaf.Name += fmt.Sprintf(":%d:%v", namesakes[leaf.Name], leaf.Sort) // a shape does not tell structs apart
		}
		mp.Values = append(mp.Values, region(leaf.Name, ir.ArrayOf(key, leaf.Sort)))
	}
	return mp
}

// Regions lists every region that holds a part of the map.
func (mp Map) Regions() []*ir.Region { return append([]*ir.Region{mp.Has, mp.Size}, mp.Values...) }

func (mp Map) key(v []*ir.Term) *ir.Term {
	if mp.KeyCtor == nil {
		return v[0]
	}
	return ir.Make(mp.KeyCtor, Trimmed(mp.Type.Key, v)...)
}

// MakeMap is make(t).
func (m *Memory) MakeMap(t *ir.Type) Map {
	mp := MapOf(t, m.Allocate(MapCtor(t)))
	m.ClearMap(mp)
	return mp
}

// MapContents is what each of the [Map.Regions] holds of mp.
func (m *Memory) MapContents(mp Map) (contents []*ir.Term) {
	for _, region := range mp.Regions() {
		contents = append(contents, m.get(region, mp.Ref))
	}
	return contents
}

// MapWith is a new map of type t with the given [Memory.MapContents].
func (m *Memory) MapWith(t *ir.Type, contents []*ir.Term) Map {
	mp := MapOf(t, m.Allocate(MapCtor(t)))
	for i, region := range mp.Regions() {
		m.set(region, mp.Ref, contents[i])
	}
	return mp
}

// ClearMap is clear(mp).
func (m *Memory) ClearMap(mp Map) {
	for _, region := range mp.Regions() {
		m.clear(region, mp.Ref)
	}
}

// MapLen is len(mp).
func (m *Memory) MapLen(mp Map) *ir.Term {
	size := m.get(mp.Size, mp.Ref)
	m.assume(between(zero, size, number(MaxLen)), ir.Implies(isNil(mp.Ref), ir.Eq(size, zero)))
	return size
}

// Keys says of each key whether mp has it.
func (m *Memory) Keys(mp Map) *ir.Term { return m.get(mp.Has, mp.Ref) }

// entry reads a key, and assumes that the map is consistent there.
func (m *Memory) entry(mp Map, key *ir.Term) (v []*ir.Term, ok *ir.Term) {
	ok = ir.Select(m.get(mp.Has, mp.Ref), key)
	var unset []*ir.Term
	for _, region := range mp.Values {
		leaf := ir.Select(m.get(region, mp.Ref), key)
		v, unset = append(v, leaf), append(unset, ir.Eq(leaf, ir.Zero(leaf.Sort)))
	}
	m.assume(ir.Ite(ok, ir.Lt(zero, m.MapLen(mp)), ir.And(unset...)))
	return v, ok
}

// Lookup is v, ok := mp[key].
func (m *Memory) Lookup(mp Map, key []*ir.Term) (v []*ir.Term, ok *ir.Term) {
	v, ok = m.entry(mp, mp.key(key))
	m.Admit(mp.Type.Elem, v)
	return v, ok
}

// Update is mp[key] = v.
func (m *Memory) Update(mp Map, key, v []*ir.Term) { m.setEntry(mp, mp.key(key), v, ir.True) }

// Delete is delete(mp, key).
func (m *Memory) Delete(mp Map, key []*ir.Term) {
	m.setEntry(mp, mp.key(key), Zero(mp.Type.Elem), ir.False)
}

func (m *Memory) setEntry(mp Map, key *ir.Term, v []*ir.Term, present *ir.Term) {
	_, was := m.entry(mp, key)
	one := func(cond *ir.Term) *ir.Term { return ir.Ite(cond, number(1), zero) }
	m.set(mp.Size, mp.Ref, ir.Add(m.get(mp.Size, mp.Ref), one(present), ir.Neg(one(was))))
	m.set(mp.Has, mp.Ref, ir.Store(m.get(mp.Has, mp.Ref), key, present))
	for i, region := range mp.Values {
		m.set(region, mp.Ref, ir.Store(m.get(region, mp.Ref), key, v[i]))
	}
}

// NextKey starts the name of the function that picks the key of a range, from the keys that the map has and those already seen.
const NextKey = "map.next"

var rangeCounter = ir.NewRegion(ir.Region{Name: "#range", Sort: ir.I64, Counter: true})

// MapOrder is the assumption that a report lists when a program ranges over a map.
const MapOrder = "the n-th range over a map takes the same order on both sides, whatever that order is"

// StartRange begins a range over mp. The iterator's leaves are the keys seen, and which range of the run this is.
func (m *Memory) StartRange(mp Map) []*ir.Term {
	return []*ir.Term{ir.Zero(mp.Has.Sort.Elem), m.count(rangeCounter)}
}

// Next takes one step of a range. An uninterpreted function picks the key, and ends the range by picking one that is not left.
func (m *Memory) Next(mp Map, iterator []*ir.Term) (key, v []*ir.Term, ok *ir.Term, rest []*ir.Term) {
	seen, serial, picked := iterator[0], iterator[1], m.pick(mp, iterator)
	v, present := m.entry(mp, picked)
	ok = ir.And(present, ir.Not(ir.Select(seen, picked)))
	key = []*ir.Term{picked}
	if mp.KeyCtor != nil {
		key = unpack(mp.KeyCtor, mp.Type.Key, picked)
	}
	m.Admit(mp.Type.Key, key)
	m.Admit(mp.Type.Elem, v)
	return key, v, ok, []*ir.Term{ir.Store(seen, picked, ir.True), serial}
}

func (m *Memory) pick(mp Map, iterator []*ir.Term) *ir.Term {
	sort := iterator[0].Sort.Key
	return ir.Apply(NextKey+" "+sort.String(), sort, m.Keys(mp), iterator[0], iterator[1])
}

const keyAgain = "map.again"

// ComesAgain holds if the range goes on with the key of [Memory.Next] even though it has seen that.
// It may, if the key was deleted and put back.
func (m *Memory) ComesAgain(mp Map, iterator []*ir.Term) *ir.Term {
	picked := m.pick(mp, iterator)
	return ir.And(ir.Select(m.Keys(mp), picked), ir.Apply(keyAgain+" "+picked.Sort.String(), ir.Bool, picked, iterator[1]))
}

func init() {
	pure.Define(keyAgain, true, func([]ir.Value) ir.Value { return ir.BoolValue(false) })
	// Any order is one that Go may choose.
	pure.Define(NextKey, true, func(args []ir.Value) ir.Value {
		for key := range args[0].Entries() {
			if !args[1].Select(key).Bool() {
				return key
			}
		}
		return ir.Value{}
	})
}

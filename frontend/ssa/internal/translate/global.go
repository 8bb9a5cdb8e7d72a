package translate

import (
	"go/types"
	"maps"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func plainName(v *types.Var) string { return v.Pkg().Path() + "." + v.Name() }

// labelledName is the same in two versions, unless v keeps the value of an initialiser that has changed.
func labelledName(v *types.Var) string {
	if usage.OfGlobal(v).Fixed {
		return plainName(v) + load.DeclOf(v).Label()
	}
	return plainName(v)
}

// initialPlace is where v is while its initialiser runs.
func initialPlace(v *types.Var) memory.Place {
	return memory.Global(plainName(v), describe.Type(v.Type()))
}

// staticPlace is where a constant variable of that name is, for code that needs its address.
func staticPlace(name string, v *types.Var) memory.Place {
	return memory.Static("&"+name, describe.Type(v.Type()))
}

func constantCell(name string, v *types.Var, terms []*ir.Term) value {
	static := staticPlace(name, v)
	return value{local: &address{cell: &cell{typ: static.Type, variables: terms, static: &static}}}
}

// global returns the address of a package-level variable.
func (f *frame) global(g *ssa.Global) value {
	v := g.Object().(*types.Var)
	if f.initialising.has(v) {
		return pointerTo(initialPlace(v))
	}
	used := usage.OfGlobal(v)
	if used.Standard && used.Fixed && used.Inits == nil && f.initialising == nil && usage.AddressHeld(v) != nil {
		f.assumed[used.Assumption] = true
		return constantCell(plainName(v), v, f.leaves(f.global(usage.AddressHeld(v))))
	}
	t := f.initialValues(v)
	if used.Standard && t != nil {
		f.assumed[used.Assumption] = true
	}
	switch frozen := t != nil && t.frozen; {
	case f.initialising != nil && (!frozen || len(used.Inits) > 0):
		f.assume(ir.False) // what an initialiser sees of v is not known
		return pointerTo(initialPlace(v))
	case frozen:
		f.useTable(t)
		if used.Assumption != "" && (v.Exported() || !load.Owner(v.Pkg()).Standard) {
			f.assumed[used.Assumption] = true
		}
		return constantCell(t.nameOf(v), v, t.values[v])
	case t != nil:
		place := f.input(v, t.nameOf(v), t.digest())
		f.assumeShape(place, t.values[v], t.types)
		return pointerTo(place)
	case used.Standard: // a counterexample may choose os.Stdout, where a guess at it would count for nothing
	case used.Fixed && !used.Lent:
		return f.unknownConstant(v)
	case used.Fixed && f.abstraction.takesAsUnchanged(load.DeclOf(v)):
		return pointerTo(f.input(v, plainName(v), ""))
	case used.Fixed:
		return pointerTo(f.input(v, labelledName(v), load.DeclOf(v).Fingerprint()))
	}
	return pointerTo(f.input(v, plainName(v), ""))
}

// input returns the place of a variable that holds any value when the run starts.
// If it is never assigned, origin tells it from the same variable in stored code that initialised it differently.
func (f *frame) input(v *types.Var, name, origin string) memory.Place {
	place := memory.Global(strings.TrimSpace(name+" "+origin), describe.Type(v.Type()))
	if _, known := f.globals[name]; !known {
		f.globals[name] = ir.Global{Name: name, Type: place.Type, Address: place.Pointer()}
	}
	if global := f.globals[name]; !global.Gone && isGone(v) {
		global.Gone = true
		f.globals[name] = global
	}
	return place
}

// unknownConstant returns the address of a variable that keeps its first value, where that cannot be computed.
// It is some value, the same throughout, but not an input: a counterexample may not choose it.
func (f *frame) unknownConstant(v *types.Var) value {
	t, name := describe.Type(v.Type()), plainName(v)+" "+f.abstraction.fingerprint(load.DeclOf(v))
	var terms []*ir.Term
	for _, leaf := range memory.Leaves(name, t) {
		terms = append(terms, ir.Apply("initial "+leaf.Name+" "+leaf.Sort.String(), leaf.Sort))
		if leaf.Sort == ir.Ref {
			f.assume(ir.Not(ir.IsFresh(terms[len(terms)-1])))
		}
	}
	f.admit(t, terms)
	return constantCell(name, v, terms)
}

// assumeShape assumes what stays true of a variable that is never assigned, though what it refers to can change.
func (f *frame) assumeShape(place memory.Place, initial []*ir.Term, boxed []types.Type) {
	f.update(func(m *memory.Memory) {
		now := m.Load(place)
		for i, term := range initial {
			if term.Sort == ir.Ref {
				m.Assumed = ir.And(m.Assumed, ir.Eq(ir.Eq(now[i], ir.Nil), ir.Eq(term, ir.Nil)))
			}
		}
		for _, t := range boxed {
			if place.Type.Kind == ir.InterfaceType && memory.Holds(describe.Type(t), initial[0]) == ir.True {
				f.noteType(t, f.job.side)
				m.Assumed = ir.And(m.Assumed, memory.Holds(describe.Type(t), now[0]))
			}
		}
		if place.Type.Kind == ir.SliceType {
			m.Assumed = ir.And(m.Assumed, ir.Eq(memory.SliceOf(nil, now).Len, memory.SliceOf(nil, initial).Len))
		}
	})
}

// useTable adds t to the program, with all that its values may refer to.
func (f *frame) useTable(t *table) {
	if f.tables[t] {
		return
	}
	f.tables[t] = true
	for _, boxed := range t.types {
		f.noteType(boxed, f.job.side)
	}
	for ctor, function := range t.closures {
		if _, known := f.closures[ctor]; !known {
			f.closures[ctor] = function
		}
	}
	maps.Copy(f.assumed, t.assumed)
	for _, other := range t.uses {
		f.useTable(other)
	}
}

package translate

import (
	"go/types"
	"maps"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/layout"
)

// globalName is the same in two versions, unless v keeps the value of an initialiser that has changed.
func globalName(v *types.Var) string {
	name := v.Pkg().Path() + "." + v.Name()
	if usage.OfGlobal(v).Fixed {
		return name + load.DeclOf(v).Label()
	}
	return name
}

func globalPlace(v *types.Var) layout.Place {
	return layout.Global(globalName(v), describe.Type(v.Type()))
}

// global returns the address of a package-level variable.
func (f *frame) global(g *ssa.Global) value {
	v := g.Object().(*types.Var)
	place := globalPlace(v)
	if f.initialising.has(v) {
		return pointerTo(place)
	}
	used := usage.OfGlobal(v)
	t := f.initialValues(v)
	if f.initialising != nil && (t == nil || !t.frozen || len(used.Inits) > 0) {
		f.assume(ir.False) // what an initialiser sees of v is not known
		return pointerTo(place)
	}
	if t != nil && t.frozen {
		f.useTable(t)
		if used.Assumption != "" && (v.Exported() || !load.Owner(v.Pkg()).Standard) {
			f.assumed[used.Assumption] = true
		}
		static := staticPlace(v)
		return value{local: &address{cell: &cell{typ: place.Type, variables: t.values[v], static: &static}}}
	}
	if t == nil && used.Fixed && len(used.Inits) == 0 {
		return f.unknownConstant(v)
	}
	name := globalName(v)
	if _, known := f.globals[name]; !known {
		f.globals[name] = ir.Global{Name: name, Type: place.Type, Address: place.Pointer()}
	}
	if t != nil {
		f.assumeShape(place, t.values[v])
	}
	return pointerTo(place)
}

// unknownConstant returns the address of a variable that keeps its first value, where that cannot be computed.
// It is some value, the same throughout, but not an input: a counterexample may not choose it.
func (f *frame) unknownConstant(v *types.Var) value {
	t, static := describe.Type(v.Type()), staticPlace(v)
	var terms []*ir.Term
	for _, leaf := range layout.Leaves(globalName(v), t) {
		terms = append(terms, ir.Apply("initial "+leaf.Name+" "+leaf.Sort.String(), leaf.Sort))
		if leaf.Sort == ir.Ref {
			f.assume(ir.Not(ir.IsFresh(terms[len(terms)-1])))
		}
	}
	f.admit(t, terms)
	return value{local: &address{cell: &cell{typ: t, variables: terms, static: &static}}}
}

// staticPlace is where a constant variable is, for code that needs its address.
func staticPlace(v *types.Var) layout.Place {
	return layout.Static("&"+globalName(v), describe.Type(v.Type()))
}

// assumeShape assumes what stays true of a variable that is never assigned, though what it refers to can change.
func (f *frame) assumeShape(place layout.Place, initial []*ir.Term) {
	f.update(func(m *layout.Memory) {
		now := m.Load(place)
		for i, term := range initial {
			if term.Sort == ir.Ref {
				m.Assumed = ir.And(m.Assumed, ir.Eq(ir.Eq(now[i], ir.Nil), ir.Eq(term, ir.Nil)))
			}
		}
		if place.Type.Kind == ir.SliceType {
			m.Assumed = ir.And(m.Assumed, ir.Eq(layout.SliceOf(nil, now).Len, layout.SliceOf(nil, initial).Len))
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

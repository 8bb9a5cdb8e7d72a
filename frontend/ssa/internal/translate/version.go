package translate

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Memory holds fields by name, so two versions of a struct mostly stand in for each other. This file is about where they do not.

// reflectingTrees are the outside packages that look at the fields of what they are given, and at their order.
var reflectingTrees = strings.Fields(`encoding fmt html/template log reflect testing text/template`)

// noteRedefinition is given two versions of a type that goes into interfaces.
func (s *session) noteRedefinition(a, b types.Type) {
	entry := strconv.Quote(describe.Type(a).ID)
	if !strings.Contains(s.wanted.redefined, entry) && !slices.Equal(memory.Definitions(describe.Type(a)), memory.Definitions(describe.Type(b))) {
		s.wanted.redefined, s.wanted.sides = s.wanted.redefined+entry, true
	}
}

// mayShowChange reports whether reflection on the empty interfaces among args may come to a type that has been redefined.
func (f *frame) mayShowChange(argTypes []types.Type, args []value) bool {
	isAny := func(t types.Type) bool { return types.Identical(t.Underlying(), anyType.Underlying()) }
	for i, t := range argTypes {
		if f.redefined == "" || !isAny(t) && !types.Identical(t, types.NewSlice(anyType)) {
			continue
		}
		box := f.knownBox(args[i])
		if box == nil || strings.Contains(f.redefined, strconv.Quote(describe.Type(box.typ).ID)) || leadsToInterface(describe.Type(box.typ), map[*ir.Type]bool{}) {
			return true
		}
	}
	return false
}

func leadsToInterface(t *ir.Type, seen map[*ir.Type]bool) bool {
	if t == nil || seen[t] {
		return false
	}
	seen[t] = true
	return t.Kind == ir.InterfaceType || leadsToInterface(t.Elem, seen) ||
		slices.ContainsFunc(t.Fields, func(field ir.Field) bool { return leadsToInterface(field.Type, seen) })
}

// isGone reports whether the variable v is of an old version, and the current one lacks it or a field that it leads to.
func isGone(v *types.Var) bool {
	d := load.DeclOf(v)
	if d.Label() == "" {
		return false
	}
	current := d.InBase()
	if current == nil {
		return true
	}
	other, err := current.Object(v.Name())
	return err != nil || other == nil || losesField(describe.Type(v.Type()), describe.Type(other.Type()), map[*ir.Type]bool{})
}

func losesField(old, current *ir.Type, seen map[*ir.Type]bool) bool {
	if old == nil || current == nil || seen[old] {
		return false
	}
	seen[old] = true
	return losesField(old.Elem, current.Elem, seen) || slices.ContainsFunc(old.Fields, func(field ir.Field) bool {
		i := slices.IndexFunc(current.Fields, func(other ir.Field) bool { return other.Name == field.Name })
		return i < 0 || losesField(field.Type, current.Fields[i].Type, seen)
	})
}

// requireOneKeyLayout refuses a map whose keys the other version packs differently, as neither could find the other's.
func (f *frame) requireOneKeyLayout(mp memory.Map) {
	if first, known := f.mapKeys[mp.Type.Key.ID]; !known {
		f.mapKeys[mp.Type.Key.ID] = mp.KeyCtor
	} else if first != mp.KeyCtor {
		f.refuse("uses a map whose key type has other fields in the other version")
	}
}

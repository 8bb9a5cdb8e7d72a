package law

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/source/names"
)

// InCommon gives two functions one signature where they take or return two versions of a type.
//
// Memory is by field name, so behind a reference each version's code runs on a struct with the fields of both.
// A field whose type has changed lies in other regions in each version, and no proof relates the two.
func InCommon(f, g *names.Function) (*names.Function, *names.Function) {
	a, b := *f.Signature, *g.Signature
	if a.JVM != b.JVM {
		return withBytesInCommon(f, g)
	}
	if a.JVM || len(a.Params) != len(b.Params) || len(a.Results) != len(b.Results) {
		return f, g
	}
	u := union{merged: map[[2]*ir.Type]*ir.Type{}}
	a.Params, b.Params = u.variables(a.Params, b.Params)
	a.Results, b.Results = u.variables(a.Results, b.Results)
	if len(u.merged) == 0 {
		return f, g
	}
	return f.WithSignature(&a, u.changes), g.WithSignature(&b, u.changes)
}

type union struct {
	merged  map[[2]*ir.Type]*ir.Type // types may be cyclic
	changes names.FieldChanges
}

// variables merges the types that are passed as the same leaves.
func (u *union) variables(as, bs []ir.Field) ([]ir.Field, []ir.Field) {
	as, bs = slices.Clone(as), slices.Clone(bs)
	for i := range as {
		a, b := as[i].Type, bs[i].Type
		if a.ID == b.ID && !spec.SameStructure(a, b) && slices.Equal(memory.Leaves("", a), memory.Leaves("", b)) {
			if merged := u.of(a, b); merged != nil {
				as[i].Type, bs[i].Type = merged, merged
			}
		}
	}
	return as, bs
}

// of returns nil if the two are not versions of one type that lie in the same regions.
func (u *union) of(a, b *ir.Type) *ir.Type {
	pair := [2]*ir.Type{a, b}
	switch merged, known := u.merged[pair]; {
	case known:
		return merged
	case a == b:
		return b
	case a.Kind != b.Kind || a.Sort != b.Sort || a.Len != b.Len:
		return nil
	case a.ID != b.ID && spec.SameStructure(a, b):
		return b
	case a.ID != b.ID || a.Key != nil && !spec.SameStructure(a.Key, b.Key):
		return nil
	}
	merged := *b
	u.merged[pair] = &merged
	if a.Kind == ir.StructType {
		merged.Fields = u.fields(a.Fields, b.Fields)
	} else if a.Elem != nil {
		if elem := u.of(a.Elem, b.Elem); elem != nil {
			merged.Elem = elem
		} else {
			u.merged[pair] = nil
		}
	}
	return u.merged[pair]
}

func (u *union) fields(as, bs []ir.Field) []ir.Field {
	named := func(fields []ir.Field, name string) int {
		return slices.IndexFunc(fields, func(f ir.Field) bool { return f.Name == name })
	}
	merged := slices.Clone(bs)
	for i, b := range bs {
		j := named(as, b.Name)
		switch {
		case b.Name == "_":
		case j < 0:
			u.changes.Unpaired = append(u.changes.Unpaired, b.Name)
		case u.of(as[j].Type, b.Type) == nil:
			u.changes.Retyped = append(u.changes.Retyped, b.Name)
		default:
			merged[i].Type = u.of(as[j].Type, b.Type)
		}
	}
	for _, a := range as {
		if named(bs, a.Name) < 0 {
			merged, u.changes.Unpaired = append(merged, a), append(u.changes.Unpaired, a.Name)
		}
	}
	return merged
}

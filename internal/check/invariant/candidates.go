package invariant

import (
	"go/types"
	"slices"
)

const (
	mostFacts  = 64 // one for each bit of a check's mask
	smallCount = 6  // of private fields: so few are all of interest
)

// privateFields lists those that only an assignment can change: no method of their own can, by taking their address.
func privateFields(fields *types.Struct, ofInterest func(string) bool) (private []*types.Var) {
	for field := range fields.Fields() {
		t := field.Type()
		changesItself := types.NewMethodSet(types.NewPointer(t)).Len() > types.NewMethodSet(t).Len()
		if !field.Exported() && !field.Embedded() && field.Name() != "_" && !changesItself {
			private = append(private, field)
		}
	}
	if len(private) <= smallCount {
		return private
	}
	return slices.DeleteFunc(private, func(field *types.Var) bool { return !ofInterest(field.Name()) })
}

func is(field *types.Var, info types.BasicInfo) bool {
	basic, ok := field.Type().Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// hasLength is false for a map, whose length changes without an assignment.
func hasLength(field *types.Var) bool {
	_, isSlice := field.Type().Underlying().(*types.Slice)
	return isSlice || is(field, types.IsString)
}

// candidates lists facts about one field, and then about two.
func candidates(fields []*types.Var) (facts []Fact) {
	for _, field := range fields {
		facts = append(facts, alone(field)...)
	}
	for i, a := range fields {
		for j, b := range fields {
			if i != j {
				facts = append(facts, between(a, b, i < j)...)
			}
		}
	}
	return facts
}

func alone(field *types.Var) []Fact {
	x, about := "$."+field.Name(), []string{field.Name()}
	switch field.Type().Underlying().(type) {
	case *types.Map, *types.Pointer, *types.Signature, *types.Chan, *types.Interface:
		return []Fact{{x + " != nil", about, false}}
	}
	switch {
	case is(field, types.IsUnsigned):
		return []Fact{{x + " > 0", about, false}}
	case is(field, types.IsInteger):
		return []Fact{{x + " >= 0", about, true}, {x + " > 0", about, false}}
	case hasLength(field):
		return []Fact{{"len(" + x + ") > 0", about, false}}
	}
	return nil
}

func between(a, b *types.Var, inOrder bool) []Fact {
	x, y, about := "$."+a.Name(), "$."+b.Name(), []string{a.Name(), b.Name()}
	switch {
	case is(a, types.IsInteger) && types.Identical(a.Type(), b.Type()):
		return []Fact{{x + " <= " + y, about, true}}
	case types.Identical(a.Type(), types.Typ[types.Int]) && hasLength(b):
		return []Fact{{x + " <= len(" + y + ")", about, true}, {x + " < len(" + y + ")", about, false}}
	case hasLength(a) && hasLength(b) && inOrder:
		return []Fact{{"len(" + x + ") == len(" + y + ")", about, true}}
	}
	return nil
}

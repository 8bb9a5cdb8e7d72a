package law

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// versionDoubt says why a difference may only show that the input suits one version of a type and not the other.
func (e *examination) versionDoubt(d *value.Difference) string {
	if e.unmatched != "" {
		return e.unmatched
	}
	for _, o := range e.in.value.Objects() {
		if o.Kind == value.Boxed && e.twoVersions[o.Type.ID] {
			return "what a " + o.Type.Name + " in an interface is to the other version of that type"
		}
	}
	if d == nil || d.Aspect != value.InMemory || e.from.law.Kind != Equivalent {
		return ""
	}
	steps := strings.FieldsFunc(d.Where, func(r rune) bool { return r == '.' || r == '[' })
	for i, in := range e.Inputs {
		a, b := paramOf(e.Calls[0].Function, i), paramOf(e.Calls[1].Function, i)
		if len(steps) > 1 && strings.TrimLeft(steps[0], "*") == in.Name && a.Kind == ir.PointerType && hasField(a.Elem, steps[1]) != hasField(b.Elem, steps[1]) {
			return "the field " + steps[1] + ", which only one version has"
		}
	}
	return ""
}

func hasField(t *ir.Type, name string) bool {
	return slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return f.Name == name })
}

// unmatched says what in program keeps any run from showing that two versions differ: a variable that may only
// have been renamed, or an outside function that comes in two versions because a type that it takes or gives has changed.
func unmatched(program *ir.Program) string {
	for _, global := range program.Globals {
		if global.Gone {
			return "what has become of " + global.Name + " or its fields"
		}
	}
	seen := map[string]bool{}
	for _, name := range program.Names() {
		if proc := program.Procs[name]; proc.Outside != nil && proc.Signature != nil {
			if seen[memory.Unmarked(name)] {
				return "what " + proc.Signature.Name + " makes of the two versions of a type"
			}
			seen[memory.Unmarked(name)] = true
		}
	}
	return ""
}

// repeatedTypes gives the IDs of the types that program has in two versions.
func repeatedTypes(program *ir.Program) map[string]bool {
	repeated := map[string]bool{}
	for _, t := range program.Types {
		_, repeated[t.ID] = repeated[t.ID]
	}
	return repeated
}

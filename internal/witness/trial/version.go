package trial

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/law"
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
	if e.Law().Kind != law.Equivalent {
		return ""
	}
	changes := e.Calls[0].Function.FieldChanges
	for _, name := range changes.Retyped {
		if e.usesField(name) {
			return "the field " + name + ", whose type has changed"
		}
	}
	if d != nil {
		for _, step := range strings.FieldsFunc(d.Where, func(r rune) bool { return r == '.' || r == '[' }) {
			if slices.Contains(changes.Unpaired, step) || slices.Contains(changes.Retyped, step) {
				return "the field " + step + ", which only one version has"
			}
		}
	}
	return ""
}

// usesField reports whether the code of the sides takes the address of a field of that name.
func (t *Trial) usesField(name string) bool {
	field := memory.FieldCtor(name)
	return slices.ContainsFunc(t.Program.Reachable(t.Calls[0].Term.Name, t.Calls[1].Term.Name), func(proc *ir.Proc) bool {
		return slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(term *ir.Term) bool { return term.Ctor == field })
	})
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

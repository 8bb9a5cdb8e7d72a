package translate

import (
	"context"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// A Reliance is what a method's program takes from the class path by name alone, and so would share with another version.
type Reliance struct {
	Fields    []*cf.Field        // that it reads or writes in memory
	Classes   []*hierarchy.Class // that its code works with
	Inputs    []*hierarchy.Class // that its inputs may lead to
	Overrides []*cf.Method       // that its outside calls may run
}

// RelianceOf returns that of a method.
func (t *Translator) RelianceOf(ctx context.Context, m *cf.Method) (*Reliance, error) {
	a := t.newAssembly([]*cf.Method{m})
	if err := a.run(ctx); err != nil {
		return nil, err
	}
	var inputs []cf.Type
	for input := range a.inputs {
		inputs = append(inputs, t.Described(input))
	}
	r := &Reliance{Classes: t.ownClasses(a.usedTypes()), Inputs: t.ownClasses(inputs)}
	var outside []*cf.Method
	for _, u := range a.allUnits() {
		r.Fields, outside = slices.Concat(r.Fields, u.fields, u.globals), append(outside, u.outside...)
	}
	if len(outside) == 0 {
		return r, nil
	}
	for _, class := range slices.Concat(r.Classes, r.Inputs) {
		r.Overrides = append(r.Overrides, linker.OverridesOfPlatform(class)...)
	}
	for _, called := range outside {
		for _, override := range t.Overrides(t.Owner(called.Class), called) {
			if !slices.Contains(a.methods, override) || a.full {
				r.Overrides = append(r.Overrides, override)
			}
		}
	}
	return r, nil
}

// usedTypes lists the classes whose instances the code makes or handles, even those for which there was no room.
func (a *assembly) usedTypes() (types []cf.Type) {
	for _, u := range a.allUnits() {
		for _, k := range u.kinds {
			types = append(types, k.class)
		}
		for _, o := range u.objects {
			types = append(types, o.Type)
		}
		for _, class := range u.classes {
			if class.IsEnum() {
				types = append(types, class.Type())
			}
		}
	}
	return types
}

// ownClasses picks those of the class path, with the bodies of enum constants.
func (t *Translator) ownClasses(types []cf.Type) (classes []*hierarchy.Class) {
	slices.Sort(types)
	for _, each := range slices.Compact(types) {
		switch class, err := t.ClassOf(each); {
		case err != nil || class.Builtin:
		case class.IsEnum():
			classes = append(classes, t.Descendants(class)...)
		default:
			classes = append(classes, class)
		}
	}
	return classes
}

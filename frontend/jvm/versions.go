package jvm

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// Caveats say where a verdict on two versions of a method cannot be taken at its word. The versions
// share a program in which classes, fields and outside calls match by name, and a name may have changed its meaning.
type Caveats struct {
	Incomparable   string   // why no verdict would mean anything, or ""
	Counterexample string   // why an input may not be the same one to both versions, or ""
	Overrides      []string // the methods that outside calls may run: a proof takes their versions to be alike
	Strangers      []string // the classes of possible inputs that only one version has, as reports spell them

	classes []string // that the code works with
}

// CaveatsOf returns those of two versions of a method.
func CaveatsOf(ctx context.Context, old, new *Method) (*Caveats, error) {
	c := &Caveats{}
	for _, side := range [][2]*Method{{old, new}, {new, old}} {
		if err := c.add(ctx, side[0], side[1].library); err != nil {
			return nil, err
		}
	}
	slices.Sort(c.Overrides)
	c.Overrides = slices.Compact(c.Overrides)
	return c, nil
}

// add asks the other library only for classes, which needs no lock.
func (c *Caveats) add(ctx context.Context, m *Method, other *Library) error {
	m.library.mu.Lock()
	defer m.library.mu.Unlock()
	own := m.library.translator
	reliance, err := own.RelianceOf(ctx, m.method)
	if err != nil {
		return err
	}
	c.Incomparable = cmp.Or(c.Incomparable, changedEnum(reliance.Classes, other))
	c.Counterexample = cmp.Or(c.Counterexample, changedEnum(reliance.Inputs, other))
	c.compareFields(reliance.Fields, other)
	for _, class := range reliance.Inputs {
		if _, err := other.translator.Class(class.Name); err != nil {
			c.Strangers = append(c.Strangers, own.Type(class.Type()).Name)
		}
	}
	for _, class := range reliance.Classes {
		c.classes = append(c.classes, class.Name)
	}
	for _, class := range slices.Concat(reliance.Classes, reliance.Inputs) {
		if twin, err := other.translator.Class(class.Name); err == nil && own.Birthplace(class) != other.translator.Birthplace(twin) {
			c.Counterexample = cmp.Or(c.Counterexample, fmt.Sprintf("the anonymous classes were renumbered, so %s may be another one now", class.Type().Java()))
		}
	}
	for _, override := range reliance.Overrides {
		if _, err := other.translator.Class(override.Class.Name); err != nil {
			continue // its instances are made by one version only, and are like nothing in the other
		}
		written := []*cf.Method{override}
		if linker.IsGenerated(override) {
			written = own.Uses(override)
		}
		for _, method := range written {
			c.Overrides = append(c.Overrides, method.String())
		}
	}
	return nil
}

// changedEnum words a change of the constants of one of these classes, or returns "".
func changedEnum(classes []*hierarchy.Class, other *Library) string {
	sameName := func(f, g *cf.Field) bool { return f.Name == g.Name }
	for _, class := range classes {
		twin, err := other.translator.Class(class.Name)
		if err == nil && !slices.EqualFunc(class.Constants(), twin.Constants(), sameName) {
			return fmt.Sprintf("the constants of %s changed, so the two versions have no value of it in common", class.Type().Java())
		}
	}
	return ""
}

func (c *Caveats) compareFields(fields []*cf.Field, other *Library) {
	for _, f := range fields {
		twin, err := other.translator.Class(f.Class.Name)
		if err != nil || twin.Builtin || twin.Field(f.Name, f.Type) != nil {
			continue
		}
		if slices.ContainsFunc(twin.Fields, func(g *cf.Field) bool { return g.Name == f.Name }) {
			c.Incomparable = cmp.Or(c.Incomparable, fmt.Sprintf("the type of %s changed, so the two versions cannot be given the same value in it", f))
		} else {
			c.Counterexample = cmp.Or(c.Counterexample, fmt.Sprintf("only one version has the field %s, so the two cannot be given the same state", f))
		}
	}
}

// InitialisesAlike reports whether two versions of a static initialiser only compute, and give the same
// values to the fields that both have. Private constants are left out: they show in the methods that read them.
func InitialisesAlike(old, new *Method) bool {
	before, after := locked(old, old.library.translator.InitialValues), locked(new, new.library.translator.InitialValues)
	for name, value := range before {
		if now, kept := after[name]; kept && now != value {
			return false
		}
	}
	return before != nil && after != nil
}

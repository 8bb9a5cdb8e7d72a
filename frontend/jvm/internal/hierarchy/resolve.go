package hierarchy

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// Field returns the field that a reference means (JVMS 5.4.3.2).
func (l *Loader) Field(ref classfile.Member) (*classfile.Field, error) {
	class, err := l.Class(ref.Class)
	if err != nil {
		return nil, err
	}
	if field := class.findField(ref); field != nil {
		return field, nil
	}
	return nil, class.lacks(ref)
}

func (c *Class) findField(ref classfile.Member) *classfile.Field {
	for ; c != nil; c = c.Parent {
		for _, a := range c.Ancestors {
			if a == c || c.Parent == nil || !slices.Contains(c.Parent.Ancestors, a) {
				if field := a.Field(ref.Name, classfile.Type(ref.Descriptor)); field != nil {
					return field
				}
			}
		}
	}
	return nil
}

func (c *Class) lacks(ref classfile.Member) error {
	if c.Missing != nil {
		return c.Missing
	}
	return fmt.Errorf("%s does not exist in %s", ref, c.File())
}

// Method returns the method that a reference means (JVMS 5.4.3.3 and 5.4.3.4). An array has the methods of Object.
func (l *Loader) Method(ref classfile.Member) (*classfile.Method, error) {
	class, err := l.ClassOf(classfile.ObjectType(ref.Class))
	if err != nil {
		return nil, err
	}
	for c := class; c != nil; c = c.Parent {
		// An interface does not inherit Object's protected methods.
		if m := c.Method(ref.Name, ref.Descriptor); m != nil && (c == class || m.Flags.Has(classfile.Public) || !class.Flags.Has(classfile.Interface)) {
			return m, nil
		}
	}
	if candidates := l.mostSpecific(class, ref); len(candidates) > 0 && class.Missing == nil {
		return candidates[max(0, slices.IndexFunc(candidates, (*classfile.Method).HasCode))], nil
	}
	return nil, class.lacks(ref)
}

// ClassOf returns the class whose methods a reference type has.
func (l *Loader) ClassOf(t classfile.Type) (*Class, error) {
	if t.IsArray() {
		t = classfile.Object
	}
	return l.Class(t.ClassName())
}

// mostSpecific returns the interface methods of this name that class inherits and no subinterface redeclares.
func (l *Loader) mostSpecific(class *Class, ref classfile.Member) []*classfile.Method {
	var all, specific []*classfile.Method
	for _, a := range class.Ancestors {
		if m := a.Method(ref.Name, ref.Descriptor); m != nil && a.Flags.Has(classfile.Interface) && !m.Flags.Has(classfile.Private|classfile.Static) {
			all = append(all, m)
		}
	}
	for _, m := range all {
		if !slices.ContainsFunc(all, func(other *classfile.Method) bool { return other != m && l.Owner(other.Class).Extends(m.Class.Name) }) {
			specific = append(specific, m)
		}
	}
	return specific
}

// Select returns the method that runs when resolved is called on an instance of exactly class (JVMS 5.4.6).
// It returns nil where the JVM would throw a linkage error.
func (l *Loader) Select(class *Class, resolved *classfile.Method) *classfile.Method {
	if resolved.Flags.Has(classfile.Private) {
		return resolved
	}
	for c := class; c != nil; c = c.Parent {
		if m := c.Method(resolved.Name, resolved.Descriptor); m != nil && l.overrides(m, resolved) {
			if m.Flags.Has(classfile.Abstract) {
				return nil
			}
			return m
		}
	}
	defaults := slices.DeleteFunc(l.mostSpecific(class, resolved.Member()), func(m *classfile.Method) bool { return !m.HasCode() })
	if len(defaults) != 1 || class.Missing != nil {
		return nil
	}
	return defaults[0]
}

// overrides follows JVMS 5.4.5: a package-private method is overridden only
// from its package, or through a method that overrides it there.
func (l *Loader) overrides(m, base *classfile.Method) bool {
	if m.Flags.Has(classfile.Private | classfile.Static) {
		return false
	}
	if base.Flags.Has(classfile.Public|classfile.Protected) || m.Class.Package() == base.Class.Package() {
		return true
	}
	for c := l.Owner(m.Class).Parent; c != nil && c.Class != base.Class; c = c.Parent {
		if between := c.Method(m.Name, m.Descriptor); between != nil && l.overrides(between, base) && l.overrides(m, between) {
			return true
		}
	}
	return false
}

// Special returns the method that invokespecial runs from caller: the search for
// a superclass's method starts at the direct superclass, whichever class the reference names.
func (l *Loader) Special(caller *Class, ref classfile.Member) (*classfile.Method, error) {
	if ref.Name != "<init>" && caller.Parent != nil && !caller.Flags.Has(classfile.Interface) {
		for c := caller.Parent; c != nil; c = c.Parent {
			if c.Name == ref.Class {
				ref.Class = caller.Parent.Name
				break
			}
		}
	}
	return l.Method(ref)
}

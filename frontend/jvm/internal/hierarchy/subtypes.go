package hierarchy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
)

var arraySupertypes = []classfile.Type{classfile.Object, "Ljava/lang/Cloneable;", "Ljava/io/Serializable;"}

// IsSubtype reports whether every value of type sub is known to be one of type super.
func (l *Loader) IsSubtype(sub, super classfile.Type) bool {
	switch {
	case sub == super:
		return true
	case !sub.IsReference() || !super.IsReference():
		return false
	case sub.IsArray() && super.IsArray():
		return l.IsSubtype(sub.Elem(), super.Elem())
	case sub.IsArray():
		return slices.Contains(arraySupertypes, super)
	case super == classfile.Object:
		return true
	}
	class, err := l.Class(sub.ClassName())
	return err == nil && class.Extends(super.ClassName())
}

// Join returns a type that holds the values of two reference types.
func (l *Loader) Join(a, b classfile.Type) classfile.Type {
	switch {
	case l.IsSubtype(b, a):
		return a
	case l.IsSubtype(a, b):
		return b
	case a.IsArray() && b.IsArray() && a.Elem().IsReference() && b.Elem().IsReference():
		return "[" + l.Join(a.Elem(), b.Elem())
	}
	for class, _ := l.ClassOf(a); class != nil; class = class.Parent {
		if l.IsSubtype(b, class.Type()) {
			return class.Type()
		}
	}
	return classfile.Object
}

// IsConcrete reports whether the class can have instances of its own.
func (c *Class) IsConcrete() bool { return !c.Flags.Has(classfile.Abstract | classfile.Interface) }

// IsEnum reports whether the class is an enum declaration, as opposed to the body of one of its constants.
func (c *Class) IsEnum() bool { return c.Flags.Has(classfile.Enum) && c.Super == "java/lang/Enum" }

// Constants returns the constants of an enum, in order.
func (c *Class) Constants() []*classfile.Field {
	return slices.DeleteFunc(slices.Clone(c.Fields), func(f *classfile.Field) bool { return !f.Flags.Has(classfile.Enum) })
}

// Closed returns every class that an instance of c can have, if no other can ever be written.
// An enum counts as one class, whatever bodies its constants have.
func (l *Loader) Closed(c *Class) (classes []*Class, closed bool) {
	if c.Missing != nil {
		return nil, false
	}
	if c.Parent != nil && c.Parent.IsEnum() {
		return []*Class{c.Parent}, true
	}
	if c.IsEnum() || c.Flags.Has(classfile.Final) {
		return []*Class{c}, true
	}
	children, closed := l.onlyChildren(c)
	if c.IsConcrete() {
		classes = append(classes, c)
	}
	for _, child := range children {
		below, ok := l.Closed(child)
		classes, closed = append(classes, below...), closed && ok
	}
	if !closed {
		return nil, false
	}
	return distinct(classes), true
}

// onlyChildren returns the direct subtypes of a class that is sealed, or whose constructors only its nest can call.
func (l *Loader) onlyChildren(c *Class) (children []*Class, closed bool) {
	for _, name := range c.Permitted {
		child, err := l.Class(name)
		if err != nil || child == c || !child.Extends(c.Name) {
			return nil, false
		}
		children = append(children, child)
	}
	if len(children) > 0 {
		return children, true
	}
	if c.Flags.Has(classfile.Interface) || !c.isAnonymous() && slices.ContainsFunc(c.Methods, isSharedConstructor) {
		return nil, false
	}
	nest, err := l.Nest(c)
	if len(nest) == 1 && slices.ContainsFunc(c.Methods, isAccessConstructor) {
		return nil, false // some tool has stripped the names of the classes that call it
	}
	return slices.DeleteFunc(nest, func(member *Class) bool { return member.Parent != c }), err == nil
}

func isSharedConstructor(m *classfile.Method) bool {
	return m.Name == "<init>" && !m.Flags.Has(classfile.Private) && !isAccessConstructor(m)
}

// isAccessConstructor reports whether m is how a nest reached a private constructor before Java 11.
func isAccessConstructor(m *classfile.Method) bool {
	return m.Name == "<init>" && m.Flags.Has(classfile.Synthetic) && !m.Flags.Has(classfile.Public|classfile.Protected|classfile.Private)
}

func (c *Class) isAnonymous() bool {
	stem := strings.TrimRight(c.Name, "0123456789")
	return stem != c.Name && strings.HasSuffix(stem, "$") && !c.Flags.Has(classfile.Public)
}

// Descendants returns c and its subtypes from the same jar or folder, nearest first.
// The JDK is too large to search, so a Builtin class has none but itself.
func (l *Loader) Descendants(c *Class) []*Class {
	return l.descendants(c, func(parent *Class) []classpath.Source { return []classpath.Source{parent.source} })
}

// Subtypes is like Descendants, but searches the whole class path.
func (l *Loader) Subtypes(c *Class) []*Class {
	return l.descendants(c, func(*Class) []classpath.Source { return l.sources })
}

func (l *Loader) descendants(c *Class, sources func(parent *Class) []classpath.Source) []*Class {
	classes, seen := []*Class{c}, map[*Class]bool{c: true}
	for i := 0; i < len(classes); i++ {
		if classes[i].Builtin || classes[i].Flags.Has(classfile.Final) {
			continue
		}
		for _, source := range sources(classes[i]) {
			for _, name := range l.childrenOf(classes[i], source) {
				if child, err := l.Class(name); err == nil && !seen[child] {
					classes, seen[child] = append(classes, child), true
				}
			}
		}
	}
	return classes
}

// Neighbours returns the Descendants that have instances of their own. An enum stands for the bodies of its constants.
func (l *Loader) Neighbours(c *Class) []*Class {
	return slices.DeleteFunc(l.Descendants(c), func(d *Class) bool {
		return d.Missing != nil || !d.IsEnum() && (!d.IsConcrete() || d.Flags.Has(classfile.Enum))
	})
}

// childrenOf returns the direct subtypes of c in a source, which is indexed on first use.
// A class that cannot be read is left out: callers treat what they do not know as an unknown subclass.
func (l *Loader) childrenOf(c *Class, source classpath.Source) []string {
	l.indexes.Lock()
	defer l.indexes.Unlock()
	index, ok := l.children[source]
	if !ok {
		index = map[string][]string{}
		names, _ := source.Classes()
		for _, name := range slices.Sorted(slices.Values(names)) {
			if file, err := parse(source, name); err == nil {
				for _, super := range supertypes(file) {
					index[super] = append(index[super], name)
				}
			}
		}
		l.children[source] = index
	}
	return index[c.Name]
}

func distinct(classes []*Class) (unique []*Class) {
	for _, c := range classes {
		if !slices.Contains(unique, c) {
			unique = append(unique, c)
		}
	}
	return unique
}

// Birthplace says where an anonymous class is written, which its number does not: as which of
// how many anonymous classes that one method makes. It is empty for a class that has a name.
func (l *Loader) Birthplace(c *Class) string {
	if !c.isAnonymous() {
		return ""
	}
	outer, err := l.Class(c.Name[:strings.LastIndexByte(c.Name, '$')])
	if err != nil {
		return ""
	}
	for _, m := range outer.Methods {
		made := l.anonymousMadeBy(m)
		if i := slices.Index(made, c); i >= 0 {
			return fmt.Sprint(m, i, len(made))
		}
	}
	return ""
}

func (l *Loader) anonymousMadeBy(m *classfile.Method) (made []*Class) {
	code, err := m.Code()
	if err != nil {
		return nil
	}
	for _, in := range code.Instructions {
		if in.Op != classfile.New {
			continue
		}
		if class, err := l.ClassOf(in.Type); err == nil && class.isAnonymous() {
			made = append(made, class)
		}
	}
	return made
}

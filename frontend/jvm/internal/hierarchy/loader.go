// Package hierarchy loads classes and answers the questions that the JVM's
// linker does: which member a reference means, which method a call runs, and
// which type is a subtype of which.
package hierarchy

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
)

// ErrNotFound is the error for a class that no loader has.
var ErrNotFound = errors.New("is not on the class path")

// A Loader reads each class of its sources once. It is safe for concurrent use.
type Loader struct {
	parent  *Loader // asked first, as on the JVM; nil for the JDK's loader
	sources []classpath.Source

	mu       sync.Mutex
	loaded   map[string]loadResult
	indexes  sync.Mutex
	children map[classpath.Source]map[string][]string
}

type loadResult struct {
	class *Class
	err   error
}

// A Class is a class file linked to its supertypes.
type Class struct {
	*classfile.Class
	Parent *Class // the superclass; nil for Object, or if it is Missing
	// Ancestors are the class itself, its superclasses in order, then every interface that they implement.
	Ancestors []*Class
	// Missing is why some supertype could not be loaded, if one could not.
	Missing error
	// Builtin is set for the JDK's classes and Pequod's models of them.
	Builtin bool

	source classpath.Source
}

// NewLoader returns a loader of sources that asks parent first. With no parent, its classes are Builtin.
func NewLoader(parent *Loader, sources ...classpath.Source) *Loader {
	return &Loader{parent: parent, sources: sources, loaded: map[string]loadResult{}, children: map[classpath.Source]map[string][]string{}}
}

// File returns the jar or class file that the class came from.
func (c *Class) File() string { return c.source.File(c.Name) }

// Type returns the class's type.
func (c *Class) Type() classfile.Type { return classfile.ObjectType(c.Name) }

// Extends reports whether the class is the named one or a subtype of it.
func (c *Class) Extends(name string) bool {
	return slices.ContainsFunc(c.Ancestors, func(a *Class) bool { return a.Name == name })
}

// Class loads a class by its internal name.
func (l *Loader) Class(name string) (*Class, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.load(name, 0)
}

// Owner returns the loaded class that a member's class file belongs to.
func (l *Loader) Owner(file *classfile.Class) *Class {
	class, _ := l.Class(file.Name) // it was loaded, or there would be no member
	return class
}

const deepestHierarchy = 200

func (l *Loader) load(name string, depth int) (*Class, error) {
	if known, ok := l.loaded[name]; ok {
		return known.class, known.err
	}
	if depth > deepestHierarchy {
		return nil, fmt.Errorf("class %s has more than %d levels of supertypes", classfile.DottedName(name), deepestHierarchy)
	}
	var class *Class
	err := ErrNotFound
	if l.parent != nil {
		class, err = l.parent.Class(name)
	}
	if errors.Is(err, ErrNotFound) {
		l.loaded[name] = loadResult{err: fmt.Errorf("class %s is its own supertype", classfile.DottedName(name))}
		if class, err = l.read(name); err == nil {
			l.link(class, depth)
		}
	}
	l.loaded[name] = loadResult{class, err}
	return class, err
}

func (l *Loader) read(name string) (*Class, error) {
	for _, source := range l.sources {
		file, err := parse(source, name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, fmt.Errorf("%s, in %s: %w", classfile.DottedName(name), source.File(name), err)
		case file.Name != name:
			return nil, fmt.Errorf("class %s %w: %s holds %s, so the class path should name the folder above its package",
				classfile.DottedName(name), ErrNotFound, source.File(name), classfile.DottedName(file.Name))
		default:
			return &Class{Class: file, Builtin: l.parent == nil, source: source}, nil
		}
	}
	return nil, fmt.Errorf("class %s %w", classfile.DottedName(name), ErrNotFound)
}

func parse(source classpath.Source, name string) (*classfile.Class, error) {
	if !classfile.ValidName(name) {
		return nil, fs.ErrNotExist
	}
	data, err := source.Read(name)
	if err != nil {
		return nil, err
	}
	return classfile.Parse(data)
}

func (l *Loader) link(c *Class, depth int) {
	c.Ancestors = []*Class{c}
	for _, name := range supertypes(c.Class) {
		super, err := l.load(name, depth+1)
		if err != nil {
			c.Missing = err
			continue
		}
		if super.Missing != nil {
			c.Missing = super.Missing
		}
		if name == c.Super {
			c.Parent = super
		}
		for _, ancestor := range super.Ancestors {
			if !slices.Contains(c.Ancestors, ancestor) {
				c.Ancestors = append(c.Ancestors, ancestor)
			}
		}
	}
}

func supertypes(c *classfile.Class) []string {
	if c.Super == "" {
		return c.Interfaces
	}
	return append([]string{c.Super}, c.Interfaces...)
}

// Names lists the classes of the loader's own sources, in order.
func (l *Loader) Names() ([]string, error) {
	var all []string
	for _, source := range l.sources {
		names, err := source.Classes()
		if err != nil {
			return nil, err
		}
		all = append(all, names...)
	}
	slices.Sort(all)
	return slices.Compact(all), nil
}

// Nest returns the classes that can see c's private members: its top-level class and all that is nested in that.
func (l *Loader) Nest(c *Class) ([]*Class, error) {
	host := c
	for i := range c.Name {
		if c.Name[i] == '$' {
			if outer, err := l.Class(c.Name[:i]); err == nil {
				host = outer
				break
			}
		}
	}
	nest := slices.Compact([]*Class{host, c})
	for i := 0; i < len(nest); i++ {
		for _, name := range slices.Concat(nest[i].Nested, nest[i].NestMembers, []string{nest[i].NestHost}) {
			if name == "" {
				continue
			}
			member, err := l.Class(name)
			// Old compilers name classes that they only use as parameter types, and never write.
			if errors.Is(err, ErrNotFound) && !slices.Contains(nest[i].NestMembers, name) {
				continue
			}
			if err != nil {
				return nil, err
			}
			if !slices.Contains(nest, member) {
				nest = append(nest, member)
			}
		}
	}
	return nest, nil
}

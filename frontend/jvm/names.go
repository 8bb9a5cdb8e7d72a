package jvm

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// ErrNoClass is wrapped by the error for a name that fits no class.
var ErrNoClass = hierarchy.ErrNotFound

// Classes returns the binary names of the classes on the class path, in order.
func (l *Library) Classes() ([]string, error) {
	names, err := l.translator.Names()
	for i, name := range names {
		names[i] = cf.DottedName(name)
	}
	return names, err
}

// All returns every method and constructor on the class path that is not abstract, and the static initialisers.
// Those that the compiler generated, such as the bodies of lambdas, count as parts of the methods that use them.
func (l *Library) All() (methods []*Method, err error) {
	names, err := l.translator.Names()
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		class, err := l.translator.Class(name)
		if errors.Is(err, ErrNoClass) {
			continue // a stray file, which the JVM would never load under this name
		}
		if err != nil {
			return nil, err
		}
		for _, m := range class.Methods {
			makesConstant := m.Name == "<init>" && class.Flags.Has(cf.Enum)
			if !m.Flags.Has(cf.Abstract) && !linker.IsGenerated(m) && !class.Flags.Has(cf.Synthetic) && !makesConstant {
				methods = append(methods, &Method{l, m})
			}
		}
	}
	return methods, nil
}

// Methods returns a class's constructors and methods, with those that it inherits but without bridges.
// The class may be named with or without its package; one of the JDK needs its package unless that is java.lang.
func (l *Library) Methods(class string) (methods []*Method, err error) {
	c, err := l.findClass(class)
	if err != nil {
		return nil, err
	}
	hidden := map[string]bool{}
	for _, a := range c.Ancestors {
		for _, m := range a.Methods {
			inherited := m.Name != "<init>" && !m.Flags.Has(cf.Private) && (!m.IsStatic() || !a.Flags.Has(cf.Interface))
			key := m.Name + cf.Descriptor(m.Params, "")
			if (a == c || inherited && !hidden[key]) && !linker.IsGenerated(m) && m.Name != "<clinit>" {
				methods = append(methods, &Method{l, m})
			}
			// A bridge hides the erased method that it implements, unless all it does is make a superclass's method public.
			hidden[key] = hidden[key] || !isVisibilityBridge(m)
		}
	}
	return methods, nil
}

func isVisibilityBridge(m *cf.Method) bool {
	code, err := m.Code()
	return m.Flags.Has(cf.Bridge) && err == nil && slices.ContainsFunc(code.Instructions, func(in cf.Instruction) bool {
		return in.Op == cf.InvokeSpecial && in.Constant.Member.Descriptor == m.Descriptor
	})
}

func (l *Library) findClass(name string) (*hierarchy.Class, error) {
	class, notFound := l.exactClass(name)
	if !errors.Is(notFound, ErrNoClass) {
		return class, notFound
	}
	names, err := l.Classes()
	if err != nil {
		return nil, err
	}
	matches := slices.DeleteFunc(names, func(binary string) bool { return !endsWithName(binary, name) })
	switch {
	case len(matches) == 1:
		return l.exactClass(matches[0])
	case len(matches) > 1:
		return nil, fmt.Errorf("%s fits several classes; name one of:\n\t%s", name, strings.Join(matches, "\n\t"))
	}
	if class, err := l.exactClass("java.lang." + name); err == nil {
		return class, nil
	}
	return nil, notFound
}

// exactClass loads a class by its full name, in which a dot may stand for the $ of a nested class.
func (l *Library) exactClass(name string) (*hierarchy.Class, error) {
	internal := strings.ReplaceAll(name, ".", "/")
	class, firstErr := l.translator.Class(internal)
	for err := firstErr; errors.Is(err, ErrNoClass); {
		last := strings.LastIndexByte(internal, '/')
		if last < 0 {
			break
		}
		internal = internal[:last] + "$" + internal[last+1:]
		if class, err = l.translator.Class(internal); !errors.Is(err, ErrNoClass) {
			return class, err
		}
	}
	return class, firstErr
}

// endsWithName reports whether a binary name is name, or is name qualified by a package or an outer class.
func endsWithName(binary, name string) bool {
	return strings.HasSuffix("."+strings.ReplaceAll(binary, "$", "."), "."+strings.ReplaceAll(name, "$", "."))
}

// Resolve returns the one method that a name fits: A.f, com.acme.A.f, A.f(int,long), or A.<init> for a constructor.
func (l *Library) Resolve(name string) (*Method, error) {
	path, params, hasParams := strings.Cut(strings.Join(strings.Fields(name), ""), "(")
	dot := strings.LastIndexByte(path, '.')
	if dot <= 0 || hasParams && !strings.HasSuffix(params, ")") {
		return nil, fmt.Errorf("%q is not the name of a JVM method: write A.f, com.acme.A.f or A.f(int,long)", name)
	}
	class, member := path[:dot], path[dot+1:]
	methods, err := l.Methods(class)
	if err != nil {
		return nil, err
	}
	named := slices.DeleteFunc(slices.Clone(methods), func(m *Method) bool { return m.Member() != member })
	if len(named) == 0 {
		return nil, fmt.Errorf("class %s has no method %s", class, member)
	}
	fitting := slices.DeleteFunc(slices.Clone(named), func(m *Method) bool { return hasParams && !m.takes(strings.TrimSuffix(params, ")")) })
	switch len(fitting) {
	case 0:
		return nil, fmt.Errorf("no %s has those parameters; name one of:%s", path, listed(named))
	case 1:
		return fitting[0], nil
	}
	return nil, fmt.Errorf("%s fits several methods; name one of:%s", name, listed(fitting))
}

// takes reports whether the method's parameters fit a list of types, whose packages may be left out.
func (m *Method) takes(params string) bool {
	types := strings.FieldsFunc(strings.ReplaceAll(params, "...", "[]"), func(r rune) bool { return r == ',' })
	return slices.EqualFunc(m.method.Params, types, func(t cf.Type, name string) bool { return endsWithName(t.Java(), name) })
}

func listed(methods []*Method) string {
	var list strings.Builder
	for _, m := range methods {
		list.WriteString("\n\t" + m.Name())
	}
	return list.String()
}

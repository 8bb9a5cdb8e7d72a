package diff

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/internal/names"
)

// OfJars is the change from one jar to another. classPath holds what they both depend on.
func OfJars(oldJar, newJar string, classPath []string) (*Change, error) {
	old, closeOld, err := outlineJar(oldJar, "old", classPath)
	if err != nil {
		return nil, err
	}
	new, closeNew, err := outlineJar(newJar, "new", classPath)
	if err != nil {
		closeOld()
		return nil, err
	}
	c := newChange(old, new)
	c.close = func() { closeOld(); closeNew() }
	return c, nil
}

func outlineJar(jar, label string, dependencies []string) (v version, close func(), err error) {
	library, methods, err := names.OpenJar(jar, label, dependencies)
	if err != nil {
		return nil, nil, err
	}
	v = version{}
	for _, m := range methods {
		uses := m.Uses()
		slices.Sort(uses)
		v[m.Name()] = &entry{
			pos: m.Pos(), fingerprint: m.LocalHash(), uses: slices.Compact(uses), private: m.Private(),
			open: func(context.Context) (*names.Function, error) {
				if m.Member() == "<clinit>" {
					return nil, errInitialiser
				}
				return names.FromJava(library, m, m.Signature().Name+"@"+label), nil
			},
		}
	}
	return v, func() { _ = library.Close() }, nil
}

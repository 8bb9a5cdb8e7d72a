package diff

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A jar is one version of a library.
type jar struct {
	library *jvm.Library
	methods map[string]*jvm.Method
	entries version
}

// OfJars is the change from one jar to another. classPath holds what they both depend on.
func OfJars(oldJar, newJar string, classPath []string) (*Change, error) {
	old, err := outlineJar(oldJar, "old", classPath)
	if err != nil {
		return nil, err
	}
	new, err := outlineJar(newJar, "new", classPath)
	if err != nil {
		old.close()
		return nil, err
	}
	for name, before := range old.methods {
		if after := new.methods[name]; after != nil && isInitialiser(before) && jvm.InitialisesAlike(before, after) {
			delete(old.entries, name)
			delete(new.entries, name)
		}
	}
	c := newChange(old.entries, new.entries)
	c.close = func() { old.close(); new.close() }
	c.jars = &jarReview{old: old, new: new, change: c}
	return c, nil
}

func (j *jar) close() { _ = j.library.Close() } // it was only read

func isInitialiser(m *jvm.Method) bool { return m.Member() == "<clinit>" }

func outlineJar(path, label string, dependencies []string) (*jar, error) {
	library, methods, err := names.OpenJar(path, label, dependencies)
	if err != nil {
		return nil, err
	}
	j := &jar{library: library, methods: map[string]*jvm.Method{}, entries: version{}}
	for _, m := range methods {
		uses := m.Uses()
		slices.Sort(uses)
		j.methods[m.Name()] = m
		j.entries[m.Name()] = &entry{
			pos: m.Pos(), fingerprint: m.LocalHash(), uses: slices.Compact(uses), private: m.Private(),
			open: func(context.Context) (*names.Function, error) {
				if isInitialiser(m) {
					return nil, errInitialiser
				}
				return names.FromJava(library, m, m.Signature().Name+"@"+label), nil
			},
		}
	}
	return j, nil
}

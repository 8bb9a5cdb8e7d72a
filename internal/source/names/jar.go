package names

import (
	"errors"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm"
)

// OpenJar opens a jar ahead of the class path that it depends on, and lists the jar's own methods.
// The label is that of [jvm.OpenVersion]. The caller must close the library.
func OpenJar(jar, label string, dependencies []string) (*jvm.Library, []*jvm.Method, error) {
	library, err := jvm.OpenVersion(append([]string{jar}, dependencies...), label)
	if err != nil {
		return nil, nil, err
	}
	methods, err := library.All()
	if err == nil && len(dependencies) > 0 {
		methods, err = declaredIn(jar, methods)
	}
	if err != nil {
		return nil, nil, errors.Join(err, library.Close())
	}
	return library, methods, nil
}

func declaredIn(jar string, methods []*jvm.Method) ([]*jvm.Method, error) {
	alone, err := jvm.Open([]string{jar})
	if err != nil {
		return nil, err
	}
	defer alone.Close()
	classes, err := alone.Classes()
	slices.Sort(classes)
	return slices.DeleteFunc(methods, func(m *jvm.Method) bool {
		_, own := slices.BinarySearch(classes, m.Class())
		return !own
	}), err
}

package names

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/source/store"
	"github.com/pequod-go/pequod/internal/sys/cache"
	"github.com/pequod-go/pequod/internal/sys/testcache"
)

// Both are keyed by stamps, so that a test which rebuilds its classes sees the new ones.
var (
	libraries   memo[string, *jvm.Library]
	storedUnits memo[string, []*store.Unit]
)

// stampOf changes whenever a file of code in or below one of the paths does. So does a test's cached result.
func stampOf(paths ...string) string {
	var stamp strings.Builder
	for _, path := range paths {
		stamp.WriteString(path + "\n")
		root := strings.TrimSuffix(path, "*")
		if resolved, err := filepath.EvalSymlinks(root); err == nil {
			root = resolved
		}
		_ = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil: // opening the path reports what is wrong with it
			case entry.IsDir() && file != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case slices.Contains([]string{".class", ".jar", ".ir"}, filepath.Ext(file)):
				testcache.Watch(file)
				stamp.WriteString(cache.Stamp(file))
			}
			return nil
		})
	}
	return stamp.String()
}

func (s *Scope) openLibrary() (*jvm.Library, error) {
	var err error
	if s.library == nil {
		s.library, err = libraries.get(stampOf(s.classPath...), func() (*jvm.Library, error) { return jvm.Open(s.classPath) })
	}
	return s.library, err
}

// IsClass reports whether a user could write the class of that binary name as written.
func IsClass(binary, written string) bool { return endsWith(binary, written) }

func isPlatformClass(name string) bool {
	root, _, _ := strings.Cut(name, ".")
	return slices.Contains([]string{"java", "javax", "jdk", "sun"}, root) && strings.Count(name, ".") >= 2
}

func startsUpper(ident string) bool {
	first, _ := utf8.DecodeRuneInString(ident)
	return unicode.IsUpper(first)
}

// classes lists the classes of the class path.
func (s *Scope) classes() ([]string, error) {
	if len(s.classPath) == 0 {
		return nil, nil
	}
	library, err := s.openLibrary()
	if err != nil {
		return nil, err
	}
	return library.Classes()
}

// IsJavaClass reports whether written is the JDK's in full, or a class of the class path or the stored files.
func (s *Scope) IsJavaClass(written string) bool {
	classes, _ := s.classes()
	units, _ := s.units()
	for _, unit := range units {
		for _, stored := range unit.Functions {
			if unit.Pin == "" {
				classes = append(slices.Clip(classes), stored.Class)
			}
		}
	}
	return isPlatformClass(written) || slices.ContainsFunc(classes, func(class string) bool { return IsClass(class, written) })
}

// JavaMethods lists the JVM methods that text fits, if any.
func (s *Scope) JavaMethods(text string) []*Function {
	n, err := parse(text)
	if err != nil {
		return nil
	}
	found, _ := s.javaMethods(n)
	if len(found) == 0 && !s.mayBeGo(n, false) {
		found, _ = s.libraryMethods(n)
	}
	return found
}

// javaMethods looks on the class path, and then in the stored files.
func (s *Scope) javaMethods(n name) ([]*Function, error) {
	class, _, ok := n.asMethod()
	if !ok {
		return nil, nil
	}
	classes, err := s.classes()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(classes, func(known string) bool { return IsClass(known, class) }) {
		return s.libraryMethods(n)
	}
	return s.storedMethods(n)
}

// libraryMethods looks on the class path and in the JDK.
func (s *Scope) libraryMethods(n name) ([]*Function, error) {
	var found []*Function
	methods, err := s.methodsOfClass(n)
	for _, method := range methods {
		if n.fits(method.Member(), method.Name()) {
			found = append(found, FromJava(s.library, method, n.text))
		}
	}
	return found, err
}

func (s *Scope) methodsOfClass(n name) ([]*jvm.Method, error) {
	class, _, ok := n.asMethod()
	if !ok {
		return nil, nil
	}
	library, err := s.openLibrary()
	if err != nil {
		return nil, err
	}
	methods, err := library.Methods(class)
	if errors.Is(err, jvm.ErrNoClass) || err != nil && !s.IsJavaClass(class) {
		return nil, nil // without a JDK, a misspelt name is still only a misspelt name
	}
	return methods, err
}

// fits reports whether n ends in this member, and has no parameters or those in the method's full name.
func (n name) fits(member, fullName string) bool {
	if _, method, _ := n.asMethod(); method != member {
		return false
	}
	_, list, _ := strings.Cut(strings.TrimSuffix(fullName, ")"), "(")
	return n.params == nil || slices.EqualFunc(splitParams(list), n.params, endsWith)
}

// storedMethods takes a method that is in several files from the largest that is up to date, where its likely partners are too.
func (s *Scope) storedMethods(n name) ([]*Function, error) {
	units, err := s.units()
	if err != nil {
		return nil, err
	}
	class, _, _ := n.asMethod()
	var found []*Function
	var failure error
	for _, unit := range slices.SortedStableFunc(slices.Values(units), func(a, b *store.Unit) int { return len(b.Functions) - len(a.Functions) }) {
		for _, stored := range unit.Functions {
			seen := slices.ContainsFunc(found, func(f *Function) bool { return f.stored.Name == stored.Name })
			if seen || unit.Pin != "" || !IsClass(stored.Class, class) || !n.fits(stored.Member, stored.Name) {
				continue
			}
			if f, err := fromStore(unit, stored, n.text); err != nil {
				failure = err
			} else {
				found = append(found, f)
			}
		}
	}
	if exact := slices.DeleteFunc(slices.Clone(found), func(f *Function) bool { return f.stored.Class != class }); len(exact) > 0 {
		return exact, nil
	}
	switch {
	case len(found) == 0:
		return nil, failure
	case slices.ContainsFunc(found, func(f *Function) bool { return f.stored.Class != found[0].stored.Class }):
		return nil, ambiguous(n.text, found)
	}
	return found, nil
}

// javaNames lists the names that n might have been meant for, with parameters if it has them.
func (s *Scope) javaNames(n name) []string {
	var known []string
	add := func(full string) {
		if n.params == nil {
			full, _, _ = strings.Cut(full, "(")
		}
		known = append(known, full)
	}
	methods, _ := s.methodsOfClass(n)
	for _, method := range methods {
		add(method.Name())
	}
	units, _ := s.units()
	for _, unit := range units {
		for _, stored := range unit.Functions {
			if unit.Pin == "" {
				add(stored.Name)
			}
		}
	}
	if class, _, ok := n.asMethod(); ok && len(methods) == 0 {
		classes, _ := s.classes()
		for _, near := range Nearest(class, classes) {
			known = append(known, near+strings.TrimPrefix(n.text, class))
		}
	}
	return known
}

// translateJava translates the methods of one library, which are among the functions of a question.
func (t *Translation) translateJava(ctx context.Context, group, all []*Function) (program *ir.Program, procs []string, err error) {
	var methods []*jvm.Method
	for _, f := range group {
		methods, procs = append(methods, f.method), append(procs, f.method.Proc())
	}
	isOfFirstEdition := func(f *Function) bool { return f.unit != nil && f.unit.Pin == "" && f.unit.Edition == 0 }
	switch library := group[0].library; {
	case slices.ContainsFunc(all, isOfFirstEdition):
		program, err = library.TranslateInFirstEdition(ctx, methods...)
	case all[0].plan != nil:
		var findings abstract.Findings
		program, findings, err = library.TranslateAbstractly(ctx, *all[0].plan, methods...)
		t.Findings.UnmatchedClosures = t.Findings.UnmatchedClosures || findings.UnmatchedClosures
		t.Findings.Called = slices.Compact(slices.Sorted(slices.Values(slices.Concat(t.Findings.Called, findings.Called))))
		t.Findings.Reached = slices.Compact(slices.Sorted(slices.Values(slices.Concat(t.Findings.Reached, findings.Reached))))
	default:
		program, _, err = library.Translate(ctx, methods...)
	}
	return program, procs, err
}

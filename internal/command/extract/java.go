package extract

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/source/store"
	"github.com/pequod-go/pequod/internal/sys/jdk"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A build is a class path, after the classes compiled from the request's Java files.
type build struct {
	Request
	library  *jvm.Library
	compiled string   // the folder of those classes
	sources  []string // the Java files that were named
}

func javaUnits(ctx context.Context, r Request) ([]unit, error) {
	b := &build{Request: r}
	classPath := r.ClassPath
	if files := slices.DeleteFunc(slices.Clone(r.Names), func(name string) bool { return !isJavaFile(name) }); len(files) > 0 {
		folder, err := scratch.New()
		if err != nil {
			return nil, err
		}
		defer folder.Close()
		if err := b.compile(ctx, files, folder.Path); err != nil {
			return nil, err
		}
		classPath = append([]string{b.compiled}, classPath...)
	}
	var err error
	if b.library, err = jvm.Open(classPath); err != nil {
		return nil, err
	}
	defer b.library.Close()
	var units []unit
	for _, name := range r.Names {
		u, err := b.unit(ctx, name)
		if err != nil {
			return nil, err
		}
		units = append(units, u)
	}
	return units, nil
}

func (b *build) compile(ctx context.Context, files []string, folder string) error {
	for _, file := range files {
		if _, err := store.NewSource(file); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("there is no file %s; under go generate, paths start from the package's folder", file)
		} else if err != nil {
			return err
		}
	}
	b.compiled, b.sources = filepath.Join(folder, "classes"), files
	if err := os.Mkdir(b.compiled, 0o700); err != nil {
		return err
	}
	installed, err := jdk.Find()
	if err != nil {
		return err
	}
	dependencies, err := jvm.Open(b.ClassPath)
	if err != nil {
		return err
	}
	defer dependencies.Close()
	installed.Encoding = b.Encoding
	return installed.Compile(ctx, files, dependencies.ClassPath(), b.compiled)
}

func (b *build) unit(ctx context.Context, name string) (unit, error) {
	methods, err := b.resolve(name)
	if err != nil {
		return unit{}, err
	}
	if len(methods) == 0 {
		return unit{}, fmt.Errorf("%s has no method with code; name a class that implements them", name)
	}
	program, classFiles, err := b.library.Translate(ctx, methods...)
	if err != nil {
		return unit{}, fmt.Errorf("%s: %w", name, err)
	}
	u := unit{store.Header{Name: name, Args: b.args(name)}, program}
	for _, m := range methods {
		u.Functions = append(u.Functions, store.Function{Name: m.Name(), Proc: m.Proc(), Class: m.Class(), Member: m.Member(), Descriptor: m.Descriptor()})
	}
	for _, entry := range b.lasting(b.library.ClassPath()) {
		if entry, err = filepath.Abs(entry); err != nil {
			return unit{}, err
		}
		u.ClassPath = append(u.ClassPath, entry)
	}
	for _, file := range slices.Concat(b.javaFiles(), b.lasting(classFiles)) {
		source, err := store.NewSource(file)
		if err != nil {
			return unit{}, err
		}
		if !slices.Contains(u.Sources, source) {
			u.Sources = append(u.Sources, source)
		}
	}
	return u, nil
}

// lasting leaves out the paths that were compiled for this run only.
func (b *build) lasting(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(p string) bool { return b.compiled != "" && strings.HasPrefix(p, b.compiled) })
}

// resolve finds the methods of a Java file or of a class, or the one that name names.
func (b *build) resolve(name string) ([]*jvm.Method, error) {
	switch extension := filepath.Ext(name); extension {
	case ".java":
		return b.methodsIn(name)
	case ".class", ".jar":
		if _, err := os.Stat(name); err == nil {
			return nil, fmt.Errorf("%s is compiled code: put it, or the folder of its package tree, on -cp, and name a class or method in it", name)
		}
	}
	methods, err := b.library.Methods(name)
	if err == nil {
		// What it inherits from the JDK is had under the JDK's names.
		classes, err := b.library.Classes()
		return slices.DeleteFunc(methods, func(m *jvm.Method) bool {
			return !names.IsClass(m.Class(), name) && !slices.Contains(classes, m.Class())
		}), err
	}
	if errors.Is(err, jvm.ErrNoClass) && strings.Contains(name, ".") {
		var method *jvm.Method
		if method, err = b.library.Resolve(name); err == nil {
			return []*jvm.Method{method}, nil
		}
	}
	return nil, b.advise(name, err)
}

// advise adds what the user may have meant to the error for a name.
func (b *build) advise(name string, err error) error {
	name, _, _ = strings.Cut(name, "(")
	class := strings.TrimSuffix(name, path.Ext(name))
	known, _ := b.library.Classes()
	methods, _ := b.library.Methods(class)
	for _, m := range methods {
		known = append(known, class+"."+m.Member())
	}
	switch hint := names.DidYouMean(name, known) + names.DidYouMean(class, known); {
	case errors.Is(err, jvm.ErrNoClass) && hint == "":
		return fmt.Errorf("%w; name its .java file, or give its folder or jar with -cp; for a Go function, use -pin LABEL", err)
	case errors.Is(err, jvm.ErrNoClass):
		return fmt.Errorf("%w%s", err, names.DidYouMean(class, known))
	case !slices.Contains(known, name):
		return fmt.Errorf("%w%s", err, names.DidYouMean(name, known))
	}
	return err
}

// compiledClasses lists the classes that javac wrote, as paths such as com/acme/A$B.
func (b *build) compiledClasses() (classes []string) {
	if b.compiled == "" {
		return nil
	}
	_ = fs.WalkDir(os.DirFS(b.compiled), ".", func(file string, _ fs.DirEntry, _ error) error {
		if class, isClass := strings.CutSuffix(file, ".class"); isClass && !strings.HasSuffix(class, "-info") {
			classes = append(classes, class)
		}
		return nil
	})
	return classes
}

// methodsIn lists the methods that came from a Java file.
func (b *build) methodsIn(file string) ([]*jvm.Method, error) {
	absolute, err := filepath.Abs(file)
	if err != nil {
		return nil, err
	}
	var inPlace, sameName []*jvm.Method
	for _, class := range b.compiledClasses() {
		binary := strings.ReplaceAll(class, "/", ".")
		methods, err := b.library.Methods(binary)
		if err != nil {
			return nil, err
		}
		for _, m := range methods {
			switch source := m.Pos().File; {
			case m.Class() != binary || path.Base(source) != filepath.Base(file):
			case strings.HasSuffix(filepath.ToSlash(absolute), "/"+source):
				inPlace = append(inPlace, m)
			default:
				sameName = append(sameName, m)
			}
		}
	}
	if inPlace == nil {
		return sameName, nil // the file is not in the folder of its package
	}
	return inPlace, nil
}

// javaFiles lists the files that were named, and those in the same source trees that javac compiled along with them.
func (b *build) javaFiles() []string {
	files, classes := slices.Clone(b.sources), b.compiledClasses()
	var roots []string
	for _, file := range b.sources {
		dir, _ := filepath.Abs(filepath.Dir(file))
		for _, class := range classes {
			roots = append(roots, strings.TrimSuffix(dir, filepath.FromSlash("/"+path.Dir(class))))
		}
	}
	slices.Sort(roots)
	for _, root := range slices.Compact(roots) {
		for _, class := range classes {
			file := filepath.Join(root, filepath.FromSlash(class)+".java")
			if _, err := os.Stat(file); err == nil {
				files = append(files, file)
			}
		}
	}
	return files
}

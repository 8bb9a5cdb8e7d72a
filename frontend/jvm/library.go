// Package jvm translates JVM methods into Pequod's IR.
//
// Open a class path, find methods in it by name, and translate them:
//
//	library, err := jvm.Open([]string{"target/classes"})
//	method, err := library.Resolve("Tri.tri0")
//	program, files, err := library.Translate(ctx, method)
//
// Class files are read directly, the installed JDK's among them. No JVM is started.
package jvm

import (
	"context"
	"errors"
	"sync"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/translate"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

// A Library is a class path on top of the installed JDK. It is safe for concurrent use.
type Library struct {
	paths   []string
	sources []classpath.Source
	jdk     *jdk.JDK

	mu         sync.Mutex
	translator *translate.Translator
	first      *translate.Translator // for the first edition, once that is needed
	label      string
	other      *Library // see Versus
}

// Open opens a class path. An entry is a folder, a jar, a wildcard such as lib/*,
// the root of a Maven or Gradle project, or a list of these as in CLASSPATH.
func Open(classPath []string) (*Library, error) { return OpenVersion(classPath, "") }

// OpenVersion opens one of several versions of a class path. Its procedures have the suffix @label, so that
// the versions can share a program, in which classes, fields and outside calls match by name.
func OpenVersion(classPath []string, label string) (*Library, error) {
	installed, err := jdk.Find()
	if err != nil {
		return nil, err
	}
	l := &Library{jdk: installed, label: label}
	if l.paths, err = classpath.Expand(classPath); err != nil {
		return nil, err
	}
	for _, path := range l.paths {
		source, err := classpath.Open(path, installed.Release)
		if err != nil {
			return nil, errors.Join(err, l.Close())
		}
		l.sources = append(l.sources, source)
	}
	classes, err := linker.New(installed, l.sources...)
	if err != nil {
		return nil, errors.Join(err, l.Close())
	}
	l.translator = translate.New(classes, label)
	return l, nil
}

// Versus says that l is an old version of the classes of newer. It must come before either translates anything.
// Each then knows which methods no subclass can have overridden, and relies only on the invariants that both keep.
func (l *Library) Versus(newer *Library) error {
	for _, pair := range [][2]*Library{{l, newer}, {newer, l}} {
		other, err := linker.New(pair[1].jdk, pair[1].sources...)
		if err != nil {
			return err
		}
		pair[0].other = pair[1]
		pair[0].translator.Versus(other, pair[0] == newer)
	}
	return nil
}

// Close closes the library's jars.
func (l *Library) Close() (err error) {
	for _, source := range l.sources {
		err = errors.Join(err, source.Close())
	}
	return err
}

// ClassPath returns the plain folders and jars that the class path stands for, as java takes them.
func (l *Library) ClassPath() []string { return l.paths }

// Translate returns a program of methods and all that they reach, and the files of the class path that it rests on.
// Pass all the methods of one question together: a virtual call has a case for each class that the program knows.
func (l *Library) Translate(ctx context.Context, methods ...*Method) (*ir.Program, []string, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.translator.Program(ctx, rootsOf(methods))
}

// TranslateInFirstEdition translates as the first release did, so that the program can meet the files which that stored.
func (l *Library) TranslateInFirstEdition(ctx context.Context, methods ...*Method) (*ir.Program, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.first == nil {
		l.first = translate.New(l.translator.InFirstEdition(), l.label)
	}
	program, _, err := l.first.Program(ctx, rootsOf(methods))
	return program, err
}

// SharesCodeWith reports whether l can tell which methods are the same in other: it is other, or [Library.Versus] has paired them.
func (l *Library) SharesCodeWith(other *Library) bool { return l == other || l.other == other }

// TranslateAbstractly is like Translate, but leaves out the callees that a plan allows it to.
func (l *Library) TranslateAbstractly(ctx context.Context, plan abstract.Plan, methods ...*Method) (*ir.Program, abstract.Findings, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.translator.AbstractProgram(ctx, plan, rootsOf(methods))
}

func rootsOf(methods []*Method) []*cf.Method {
	roots := make([]*cf.Method, len(methods))
	for i, m := range methods {
		roots[i] = m.method
	}
	return roots
}

// Compile compiles Java source files, in any common encoding, into the folder out.
func Compile(ctx context.Context, sources, classPath []string, out string) error {
	installed, err := jdk.Find()
	if err != nil {
		return err
	}
	paths, err := classpath.Expand(classPath)
	if err != nil {
		return err
	}
	return installed.Compile(ctx, sources, paths, out)
}

// Package linker binds the instructions of a method to what they refer to: a
// call to the code that it runs, a field access to its field, a class to its ir.Type.
// It is where the models replace the JDK's methods and invokedynamic becomes a plain call.
package linker

import (
	"fmt"
	"sync"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

// A Linker works on one class path. It remembers its answers, and is not safe for concurrent use.
type Linker struct {
	*hierarchy.Loader
	Models *model.Models
	// FirstEdition asks for the translation of the first release, which is the only one that its stored files can meet.
	FirstEdition bool
	// Other has the classes of the version that this one is compared with, if there is one.
	Other *hierarchy.Loader

	analyses map[*cf.Method]analysis
	calls    map[*frames.Step]*Call
	types    map[cf.Type]*ir.Type
	nodes    map[*cf.Method]*node

	described    map[*ir.Type]cf.Type
	ctors        map[*synth.Lambda]*ir.Ctor
	lambdas      map[*ir.Ctor]*synth.Lambda
	rivals       map[*synth.Lambda][]*synth.Lambda // that it must differ from, even with the same code
	inputTypes   map[*ir.Type]*ir.Type
	instances    map[string]*ir.Type // of generic collection types
	describing   int                 // counts the classes whose descriptions are under way
	pending      []func()
	leaves       map[cf.Type]bool
	classObjects map[*ir.Term]cf.Type
}

type analysis struct {
	method *frames.Method
	err    error
}

// A platform is a JDK's classes with the models. One serves every class path, for the life of the process.
type platform struct {
	loader *hierarchy.Loader
	models *model.Models
}

var platforms = struct {
	sync.Mutex
	byHome map[string]platform
}{byHome: map[string]platform{}}

func platformOf(j *jdk.JDK) (platform, error) {
	platforms.Lock()
	defer platforms.Unlock()
	if known, ok := platforms.byHome[j.Home]; ok {
		return known, nil
	}
	runtime, err := classpath.Runtime(j)
	if err != nil {
		return platform{}, err
	}
	p := platform{loader: hierarchy.NewLoader(nil, runtime, model.Classes())}
	if p.models, err = model.Load(p.loader); err != nil {
		return platform{}, fmt.Errorf("cannot use the JDK in %s; point JAVA_HOME at another: %w", j.Home, err)
	}
	platforms.byHome[j.Home] = p
	return p, nil
}

// New returns a linker for the classes of sources, on top of a JDK's.
func New(j *jdk.JDK, sources ...classpath.Source) (*Linker, error) {
	p, err := platformOf(j)
	if err != nil {
		return nil, err
	}
	return newLinker(hierarchy.NewLoader(p.loader, sources...), p.models), nil
}

// InFirstEdition returns a linker of the same classes for which FirstEdition is set.
func (l *Linker) InFirstEdition() *Linker {
	first := newLinker(l.Loader, l.Models)
	first.FirstEdition = true
	return first
}

func newLinker(loader *hierarchy.Loader, models *model.Models) *Linker {
	return &Linker{
		Loader: loader, Models: models,
		analyses: map[*cf.Method]analysis{}, calls: map[*frames.Step]*Call{}, types: map[cf.Type]*ir.Type{}, nodes: map[*cf.Method]*node{},
		ctors: map[*synth.Lambda]*ir.Ctor{}, lambdas: map[*ir.Ctor]*synth.Lambda{}, rivals: map[*synth.Lambda][]*synth.Lambda{},
		described: map[*ir.Type]cf.Type{}, inputTypes: map[*ir.Type]*ir.Type{},
		instances: map[string]*ir.Type{}, leaves: map[cf.Type]bool{}, classObjects: map[*ir.Term]cf.Type{},
	}
}

// Analyse returns the frames of a method that has code.
func (l *Linker) Analyse(m *cf.Method) (*frames.Method, error) {
	known, ok := l.analyses[m]
	if !ok {
		known.method, known.err = frames.Analyse(m, l.Loader)
		l.analyses[m] = known
	}
	return known.method, known.err
}

// Owner returns the class of a member. A made-up member has a made-up class.
func (l *Linker) Owner(file *cf.Class) *hierarchy.Class {
	if file != synth.Host {
		if class, err := l.Class(file.Name); err == nil && class.Class == file {
			return class
		}
	}
	return &hierarchy.Class{Class: file, Builtin: file == synth.Host}
}

// Field returns the field that a reference means.
func (l *Linker) Field(ref cf.Member) (*cf.Field, error) {
	if f := l.Models.Field(ref); f != nil {
		return f, nil
	}
	return l.Loader.Field(ref)
}

// Pos returns the place of a line of a method, or of its start if line is 0.
func Pos(m *cf.Method, line int) ir.Pos {
	if m.Class == synth.Host || model.Owns(m.Class) {
		return ir.Pos{}
	}
	if code, err := m.Code(); line == 0 && err == nil {
		line = code.Instructions[0].Line
	}
	return ir.Pos{File: m.Class.SourcePath(), Line: line}
}

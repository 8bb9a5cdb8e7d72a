package statics

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// Effects are what a static initialiser does besides setting up its own class.
type Effects struct {
	Throws  bool   // it is sure to fail
	Act     string // something that it does and that the rest of the program can see, such as "assigns A.count"
	Unknown bool   // it does things that could not be followed
}

// OnlySetsUp reports whether the initialiser is seen neither to fail nor to act.
func (e Effects) OnlySetsUp() bool { return !e.Throws && e.Act == "" }

// Effects returns those of a class's static initialiser, and of the others that it starts.
func (s *Statics) Effects(class *hierarchy.Class) (all Effects) {
	run := s.initialise(class)
	all.Throws = run.effects.Throws
	for _, each := range append([]*initialisation{run}, run.triggered...) {
		if all.Act == "" {
			all.Act = each.effects.Act
		}
		all.Unknown = all.Unknown || each.unknown || each.aborted || each.effects.Throws
	}
	return all
}

func (run *initialisation) act(description string) { run.effects.Act = description }

// trigger stands where the JVM would first initialise a class of the class path (JVMS 5.5).
func (run *initialisation) trigger(class *hierarchy.Class) {
	for _, a := range class.Ancestors {
		if a == run.class || a.Builtin || linker.Initialiser(a) == nil || !isInitialisedWith(a, class) {
			continue
		}
		if other := run.initialise(a); !slices.Contains(run.triggered, other) {
			run.follow(other)
		}
	}
}

// isInitialisedWith leaves out the superinterfaces that have no default method.
func isInitialisedWith(ancestor, class *hierarchy.Class) bool {
	if ancestor == class || !ancestor.Flags.Has(cf.Interface) {
		return true
	}
	isDefault := func(m *cf.Method) bool { return !m.Flags.Has(cf.Abstract | cf.Static) }
	return !class.Flags.Has(cf.Interface) && slices.ContainsFunc(ancestor.Methods, isDefault)
}

// follow takes account of another initialisation, which may have run in the middle of this one.
func (run *initialisation) follow(other *initialisation) {
	for _, each := range append([]*initialisation{other}, other.triggered...) {
		if each != run && !slices.Contains(run.triggered, each) {
			run.triggered = append(run.triggered, each)
		}
	}
	if !other.isComplete() {
		run.unknown = true
	}
	if !other.isComplete() || other.unknown || other.aborted {
		run.doubts++
		run.exposeStatics()
	}
}

// isComplete reports whether the run has ended, and is in no cycle with one that has not. Within
// a cycle, what one class finds in the fields of another depends on which the program uses first.
func (run *initialisation) isComplete() bool {
	return run.done && !slices.ContainsFunc(run.triggered, func(other *initialisation) bool { return !other.done })
}

// Package statics finds what the static fields hold once their classes are initialised.
//
// It runs each static initialiser on constants. What it cannot run, such as a
// call that reads a system property, gives an unknown value, and makes unknown
// whatever that code could have changed. A value is then kept only if no code
// outside initialisation can change it.
package statics

import (
	"fmt"
	"maps"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Statics holds the initialised classes of one class path. It is not safe for concurrent use.
type Statics struct {
	*linker.Linker
	classes map[*hierarchy.Class]*initialisation
	nests   map[*hierarchy.Class]*nest
	stable  map[*cf.Field]bool
	frozen  map[level]bool
	byRef   map[*ir.Term]*Object
}

// An initialisation is the run of one class's static initialiser.
type initialisation struct {
	*Statics
	class    *hierarchy.Class
	fields   map[*cf.Field]value   // those that have been assigned
	contents map[*cf.Field]content // by static field, once it is done
	fuel     int
	made     int  // counts strings, boxes and lambdas, to tell them apart
	unknown  bool // it met something that it could not work out
	aborted  bool // and did not get to its end
	done     bool
	guarded  int // counts the handlers around the calls under way
	doubts   int // counts the steps that were taken to succeed, though they may throw
	effects  Effects
	// triggered are the other initialisations that it may start, directly or not.
	triggered []*initialisation
}

// New returns the statics of a linker's classes, which are initialised on demand.
func New(l *linker.Linker) *Statics {
	return &Statics{
		Linker: l, classes: map[*hierarchy.Class]*initialisation{}, nests: map[*hierarchy.Class]*nest{},
		stable: map[*cf.Field]bool{}, frozen: map[level]bool{}, byRef: map[*ir.Term]*Object{},
	}
}

// The families of uninterpreted constants. A concrete run takes an unknown object to be one of no known class.
const (
	unknownValue  = "jvm.constant"
	unknownObject = "jvm.object"
	unknownSink   = "jvm.sink" // a stream or logger: all that matters of it is the calls made on it, so that is no guess
)

func init() {
	stranger := func([]ir.Value) ir.Value { return ir.RefValue(ir.NewCtor("unknown", ir.Box)) }
	pure.Define(unknownObject, false, stranger)
	pure.Define(unknownSink, true, stranger)
}

// Constant returns the value of a static field that nothing changes after initialisation, and otherwise nil.
// A value that could not be worked out is an uninterpreted constant.
func (s *Statics) Constant(f *cf.Field) *ir.Term {
	owner := s.Owner(f.Class)
	if !s.isStable(f) {
		return nil
	}
	if term := s.declared(f); term != nil {
		return term
	}
	if term := s.initialise(owner).read(f).export(); term != nil {
		return narrow(term, f.Type)
	}
	return s.Unknown(f)
}

// Unknown stands for the value of a field that never changes but could not be worked out, in an object if one is given.
func (s *Statics) Unknown(f *cf.Field, object ...*ir.Term) *ir.Term {
	family := unknownValue
	if f.Type.IsReference() && !f.Type.IsArray() && !s.Type(f.Type).Closed {
		if family = unknownObject; model.IsSink(f.Type) {
			family = unknownSink
		}
	}
	owner := s.Owner(f.Class)
	if owner.Parent != nil && owner.Parent.IsEnum() {
		owner = owner.Parent
	}
	return ir.Apply(fmt.Sprint(family, " ", f, " ", s.origin(owner)), arith.Sort(f.Type), object...)
}

// declared returns the value of a final field if its declaration is enough to tell it.
func (s *Statics) declared(f *cf.Field) *ir.Term {
	owner := s.Owner(f.Class)
	switch {
	case f.Constant != nil && f.Flags.Has(cf.Final):
		return narrow(arith.Constant(f.Constant), f.Type)
	case owner.Type() == cf.Boolean.Boxed() && f.Type == owner.Type():
		return memory.NewMemory(nil).BoxValue(s.Type(f.Type), ir.Truth(f.Name == "TRUE"))
	case owner.IsEnum() && f.Flags.Has(cf.Enum):
		for i, constant := range owner.Constants() {
			if constant == f {
				return memory.EnumConstant(s.Type(owner.Type()), arith.Int(i))
			}
		}
	}
	return nil
}

// origin tells two versions of an initialiser apart.
func (s *Statics) origin(class *hierarchy.Class) string {
	if m := linker.Initialiser(class); m != nil && !class.Builtin {
		return s.Fingerprint(m)
	}
	return ""
}

// Object returns the object that initialisation made with this reference, or nil.
func (s *Statics) Object(ref *ir.Term) *Object { return s.byRef[ref] }

// EnumConstants returns the constants of an enum by ordinal, or nil if some could not be worked out.
func (s *Statics) EnumConstants(enum *hierarchy.Class) (objects []*Object) {
	run := s.initialise(enum)
	for i, f := range enum.Constants() {
		o := run.fields[f].object
		if o == nil || o.enumField("ordinal") != arith.Int(i) {
			return nil
		}
		objects = append(objects, o)
	}
	return objects
}

// mostSteps bounds the instructions that one class's initialiser may run, at about a second's worth.
const mostSteps = 1_500_000

func (s *Statics) initialise(class *hierarchy.Class) *initialisation {
	if known := s.classes[class]; known != nil {
		return known
	}
	run := &initialisation{Statics: s, class: class, fields: map[*cf.Field]value{}, contents: map[*cf.Field]content{}, fuel: mostSteps}
	s.classes[class] = run
	for _, f := range class.Fields {
		if f.Constant != nil {
			run.fields[f] = value{term: arith.Constant(f.Constant)}
		}
	}
	run.trigger(class)
	if m := linker.Initialiser(class); m != nil {
		ended := false
		if !model.IsOpaque(class) && !model.IsReplaced(class) {
			_, ended = run.execute(m, nil, 0)
		}
		run.aborted = !ended
	}
	initial := maps.Clone(run.fields)
	run.exposeStatics()
	for f, v := range initial {
		if !run.isStable(f) {
			run.fields[f] = v // no reader takes it for a constant, but a change of it is worth reporting
		}
	}
	for _, f := range class.Fields {
		if f.Flags.Has(cf.Static) {
			run.name(f)
		}
	}
	run.done = true
	return run
}

// read returns the value that one of the class's own fields has now.
func (run *initialisation) read(f *cf.Field) value {
	if v, assigned := run.fields[f]; assigned || run.aborted || run.unknown && !run.isStable(f) {
		return v
	}
	return zero(f.Type)
}

// name gives references to the objects under a field. Two versions of a class
// agree on them just when their initialisers made the same thing.
func (run *initialisation) name(f *cf.Field) {
	lasting := describe(run.read(f), false)
	run.contents[f] = content{initial: describe(run.read(f), true), lasting: lasting}
	version, objects := lasting.hash, lasting.objects
	if len(objects) > 0 && !lasting.settled && (run.unknown || run.aborted) {
		version += run.origin(run.class)
	}
	for i, o := range objects {
		name := fmt.Sprint(f, " ", version, " ", i)
		switch t := run.Type(o.Type); {
		case o.Lambda != nil:
		case t.Kind == ir.JavaArrayType:
			o.ref = memory.StaticArray(t, name, len(o.items))
		case t.Java != ir.JavaEnum:
			o.ref = memory.StaticObject(t, name)
		case o.enumField("ordinal") != nil:
			o.ref = memory.EnumConstant(t, o.enumField("ordinal"))
		}
	}
	for _, o := range objects {
		if o.named = true; (value{object: o}).export() != nil {
			run.byRef[o.ref] = o
		}
	}
}

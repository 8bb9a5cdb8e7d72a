// Package translate turns JVM methods into IR procedures.
//
// A procedure takes the method's inputs and the State, and gives its result, the
// exception that it throws (nil for none) and the State. Each method becomes a
// unit, which depends only on the class path. What depends on the classes that a
// whole program knows, such as a virtual call on an open type, goes through a
// late procedure, made when the program is put together.
//
// Most exceptions are never looked at: a handler or a verdict asks only for their
// class. Those are thrown as constant tokens, with no allocation. A method that
// runs under a handler that does use its exception is translated a second time,
// as observed, and there every exception is a real object.
package translate

import (
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/delta"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/statics"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Translator translates the methods of one class path, each once. It is not safe for concurrent use.
type Translator struct {
	*statics.Statics
	suffix   string
	units    map[unitKey]*unit
	underWay map[string]bool // the methods being translated

	details         map[*cf.Method][]*ir.Region
	identityKeepers map[*hierarchy.Class]bool
	invariants      map[*cf.Field]*ir.Term
	prober          *Translator // translates methods only to find those
	probing         bool
	twin            *Translator // the one that names function objects by their behaviour
	byBehaviour     bool
	// other is the version of the class path that this one is compared with, or nil.
	other   *Translator
	isNewer bool
	version *delta.Version
	changed map[*cf.Method]bool
}

type unitKey struct{ name, variant string }

// New returns a translator. A label, if given, sets its procedures apart from those of another version of the classes.
func New(l *linker.Linker, label string) *Translator {
	t := newTranslator(statics.New(l))
	if label != "" {
		t.suffix = "@" + label
	}
	return t
}

func newTranslator(s *statics.Statics) *Translator {
	return &Translator{
		Statics: s, version: &delta.Version{Statics: s}, units: map[unitKey]*unit{}, underWay: map[string]bool{},
		details: map[*cf.Method][]*ir.Region{}, identityKeepers: map[*hierarchy.Class]bool{}, invariants: map[*cf.Field]*ir.Term{},
		changed: map[*cf.Method]bool{},
	}
}

// Versus names the other version of the class path, in a linker that nothing else uses. It comes before any translation.
func (t *Translator) Versus(other *linker.Linker, isNewer bool) {
	t.other, t.isNewer = New(other, ""), isNewer
	t.Other, other.Other = other.Loader, t.Loader
}

// A unit is a procedure and its loops, with all that a program must have for them.
type unit struct {
	procs       []*ir.Proc
	callees     []callee
	lates       []*late
	kinds       []kind
	objects     []*statics.Object
	globals     []*cf.Field
	fields      []*cf.Field        // of instances
	outside     []*cf.Method       // the outside calls that may call back
	makers      []*cf.Method       // the initialisers that made objects which it may hand to those
	classes     []*hierarchy.Class // whose class files it rests on
	assumptions []string
	// gap says why the unit's own code is left to an outside call, if it is.
	gap string
}

// A callee is a method to translate under a name.
type callee struct {
	name     string
	method   *cf.Method
	observed bool
	shapes   []*shape // by input, if any is known
}

// A late is a procedure with a case for each known class that a value of type static may have.
type late struct {
	name   string
	static cf.Type
	calls  bool // it calls methods, rather than only answering a query
	build  func(kinds []kind) *unit
}

// A kind is the class of some values: a class or array type, or a lambda's.
type kind struct {
	class  cf.Type
	lambda *synth.Lambda
	ctor   *ir.Ctor // of a lambda
}

func (k kind) String() string {
	if k.lambda != nil {
		return k.ctor.Name
	}
	return string(k.class)
}

func (t *Translator) lambdaKind(lambda *synth.Lambda) kind {
	return kind{class: lambda.Interfaces[0], lambda: lambda, ctor: t.LambdaCtor(lambda)}
}

// isA reports whether the values of a kind are instances of a type.
func (t *Translator) isA(k kind, super cf.Type) bool {
	if k.lambda == nil {
		return t.IsSubtype(k.class, super)
	}
	return slices.ContainsFunc(k.lambda.Interfaces, func(i cf.Type) bool { return t.IsSubtype(i, super) })
}

// isComplete reports whether all the supertypes of a type can be loaded, so that what it is not a subtype of is known too.
func (t *Translator) isComplete(class cf.Type) bool {
	for class.IsArray() {
		class = class.Elem()
	}
	if !class.IsReference() {
		return true
	}
	c, err := t.ClassOf(class)
	return err == nil && c.Missing == nil
}

// uniqueName is a method's name, with its result where the class has another that differs only in that.
func uniqueName(m *cf.Method) string {
	twin := func(other *cf.Method) bool {
		return other != m && other.Name == m.Name && slices.Equal(other.Params, m.Params) && !other.Flags.Has(cf.Bridge)
	}
	if m.Flags.Has(cf.Bridge) || slices.ContainsFunc(m.Class.Methods, twin) {
		return m.String() + ":" + m.Result.Java()
	}
	return m.String()
}

func (t *Translator) procName(base string, observed bool) string {
	if observed {
		base += "#observed"
	}
	return base + t.suffix
}

func (t *Translator) calleeFor(m *cf.Method, observed bool) callee {
	return callee{name: t.procName(uniqueName(m), observed), method: m, observed: observed}
}

// root returns the procedure that a user means by a method. That is the method's
// own, unless a call of it is more than a jump to its code.
func (t *Translator) root(m *cf.Method) callee {
	root := t.calleeFor(m, false)
	switch {
	case m.Name == "<init>":
		root.name, root.method = t.procName("new "+m.String(), false), synth.Factory(m.Member())
	case m.Flags.Has(cf.Abstract):
		root.name, root.method = t.procName("virtual "+m.String(), false), synth.Forward(cf.InvokeVirtual, m.Member())
	case t.Implementation(m) == m && model.FormulaFor(m) == nil && !isIntrinsic(m):
	case m.IsStatic():
		root.name, root.method = t.procName("model of "+m.String(), false), synth.Forward(cf.InvokeStatic, m.Member())
	default:
		root.name, root.method = t.procName("model of "+m.String(), false), synth.Forward(cf.InvokeSpecial, m.Member())
	}
	return root
}

// ProcName returns the name of the procedure that [Translator.Program] gives a root.
func (t *Translator) ProcName(m *cf.Method) string { return t.root(m).name }

// RootSignature describes a root. A constructor has no receiver, and returns the new object.
func (t *Translator) RootSignature(m *cf.Method) *ir.Signature {
	signature := t.Signature(m)
	for i, param := range signature.Params {
		signature.Params[i].Type = t.InputType(param.Type)
	}
	generics, _ := m.Generics()
	for i, g := range generics {
		param := &signature.Params[len(signature.Params)-len(generics)+i]
		param.Type = t.WithElements(param.Type, g)
	}
	if m.Name == "<init>" {
		signature.Receiver, signature.Results, signature.Params = false, []ir.Field{{Type: signature.Params[0].Type}}, signature.Params[1:]
	}
	return signature
}

func (t *Translator) cached(key unitKey, build func() *unit) *unit {
	if t.units[key] == nil {
		t.units[key] = build()
	}
	return t.units[key]
}

// body returns the unit of a method that has code: its translation, or else an outside call that says what is wrong.
func (t *Translator) body(c callee) *unit {
	return t.cached(unitKey{c.name, "body"}, func() *unit {
		t.underWay[c.name] = true
		defer delete(t.underWay, c.name)
		u, pos, err := t.translateCode(c)
		if err != nil {
			u = t.standIn(c, pos, err.Error())
		}
		return u
	})
}

// outside returns the unit of a method whose code is not read. A reason is given if that is for lack of room.
func (t *Translator) outside(c callee, reason string) *unit {
	return t.cached(unitKey{c.name, "outside" + reason}, func() *unit {
		owner := t.Owner(c.method.Class)
		switch {
		case reason != "":
		case !owner.Builtin:
			reason = fmt.Sprint(c.method, " is native")
		case !model.IsEffect(owner, c.method.Name):
			reason = fmt.Sprint(c.method, " has no model")
		}
		return t.standIn(c, linker.Pos(c.method, 0), reason)
	})
}

package translate

import (
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// initialise stands where the JVM initialises a class, if it has not yet. Translation
// takes that as done, unless it can tell that the rest of the program would notice.
func (b *methodBuilder) initialise(class *hierarchy.Class) {
	b.unit.classes = appendNew(b.unit.classes, class)
	for _, initialiser := range linker.Initialisers(class) {
		owner := b.Owner(initialiser.Class)
		effects := b.Effects(owner)
		if effects.Throws {
			b.unsupported("the static initialiser of %s throws", owner.Type().Java())
		}
		if effects.Act != "" && b.mayBeFirstUse(owner) {
			b.callInitialiser(initialiser, effects.Act)
		}
		if effects.Act != "" || effects.Unknown {
			b.takeForGranted("static initialisers have already run, without failing")
		}
	}
}

// mayBeFirstUse is false in a class's own methods, and in those that only stand for a root.
func (b *methodBuilder) mayBeFirstUse(class *hierarchy.Class) bool {
	if b.method.Class == synth.Host {
		return synth.IsLambdaBody(b.method.Method)
	}
	return !b.Owner(b.method.Class).Extends(class.Name)
}

// callInitialiser makes an outside call that stands for an initialiser's acts, and for its having run already.
func (b *methodBuilder) callInitialiser(initialiser *cf.Method, act string) {
	reason := fmt.Sprintf("the first use of %s %s", cf.DottedName(initialiser.Class.Name), act)
	b.raise = func(exception operand) {
		b.assume(ir.False)
		b.leave(exception)
	}
	b.callOutside(initialiser, ir.Outside{Memory: true, Unsupported: reason}, b.Fingerprint(initialiser), nil)
	b.raise = b.throw
}

func (b *methodBuilder) accessStatic(f *cf.Field, x []operand) *ir.Term {
	b.initialise(b.Owner(f.Class))
	constant := b.Constant(f)
	switch {
	case constant != nil && len(x) > 0:
		b.unsupported(changesConstant)
	case constant != nil && f.Class.Name == "java/lang/System":
		if !b.FirstEdition && f.Type.IsReference() {
			b.assume(ir.Ne(constant, ir.Nil))
		}
		return b.currentStream(f, constant)
	case constant != nil && isPureResult(constant):
		return b.usePureConstant(f, constant)
	case constant != nil:
		b.useConstant(f, constant)
		return constant
	case len(x) > 0:
		b.unit.globals = append(b.unit.globals, f)
		b.store(func(m *memory.Memory) { m.PutStatic(b.Describe(f), x[0].term) })
	default:
		b.unit.globals = append(b.unit.globals, f)
		return b.load(func(m *memory.Memory) *ir.Term { return m.GetStatic(b.Describe(f)) })
	}
	return nil
}

func (b *methodBuilder) useConstant(f *cf.Field, constant *ir.Term) {
	b.usesStatics = b.usesStatics || f.Type.IsReference()
	switch {
	case f.Name == "$assertionsDisabled" && !b.Owner(f.Class).Builtin:
		b.takeForGranted("assert statements are disabled, as they are without -ea")
	case constant.Op == ir.OpApply:
		if b.admit(constant, f.Type); b.Owner(f.Class).Builtin && model.IsImmutable(f.Type) && f.Flags.Has(cf.Public) && !b.FirstEdition {
			b.assume(ir.Ne(constant, ir.Nil)) // such as Locale.ROOT
		}
	default:
		b.guessUnsettled(constant)
	}
}

// addStaticObjects lists the objects of static initialisers that a unit's terms can lead to.
func (t *Translator) addStaticObjects(u *unit) {
	var terms []*ir.Term
	for _, proc := range u.procs {
		terms = append(terms, proc.Terms()...)
	}
	for len(terms) > 0 {
		found := ir.Subterms(terms...)
		terms = nil
		for _, term := range found {
			o := t.Object(term)
			if o == nil || slices.Contains(u.objects, o) {
				continue
			}
			u.objects = append(u.objects, o)
			for _, fixed := range o.Fixed() {
				terms = append(terms, fixed.Content)
			}
		}
	}
}

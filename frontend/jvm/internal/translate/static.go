package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/layout"
)

// initialise stands where the JVM initialises a class, if it has not yet. Translation
// takes that as done, so it gives up where it can tell that this would be wrong.
func (b *methodBuilder) initialise(class *hierarchy.Class) {
	b.unit.classes = appendNew(b.unit.classes, class)
	for _, initialiser := range linker.Initialisers(class) {
		owner := b.Owner(initialiser.Class)
		effects, name := b.Effects(owner), owner.Type().Java()
		switch {
		case effects.Throws:
			b.unsupported("the static initialiser of %s throws", name)
		case effects.Writes != nil && !b.Owner(b.method.Class).Extends(owner.Name) && b.method.Class != synth.Host:
			b.unsupported("the first use of %s assigns %s", name, effects.Writes)
		case effects.Writes != nil || effects.Unknown:
			b.takeForGranted("static initialisers have already run, without failing")
		}
	}
}

func (b *methodBuilder) accessStatic(f *cf.Field, x []operand) *ir.Term {
	b.initialise(b.Owner(f.Class))
	constant := b.Constant(f)
	switch {
	case constant != nil && len(x) > 0:
		b.unsupported(changesConstant)
	case constant != nil:
		b.useConstant(f, constant)
		return constant
	case len(x) > 0:
		b.unit.globals = append(b.unit.globals, f)
		b.store(func(m *layout.Memory) { m.PutStatic(b.Describe(f), x[0].term) })
	default:
		b.unit.globals = append(b.unit.globals, f)
		return b.load(func(m *layout.Memory) *ir.Term { return m.GetStatic(b.Describe(f)) })
	}
	return nil
}

func (b *methodBuilder) useConstant(f *cf.Field, constant *ir.Term) {
	b.usesStatics = b.usesStatics || f.Type.IsReference()
	switch {
	case f.Name == "$assertionsDisabled" && !b.Owner(f.Class).Builtin:
		b.takeForGranted("assert statements are disabled, as they are without -ea")
	case constant.Op == ir.OpApply:
		b.admit(constant, f.Type)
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

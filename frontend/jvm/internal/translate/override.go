package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/internal/ir"
)

// Any class that is not closed may have a subclass that Pequod has not seen. This file says what such a subclass cannot override.

// noSubclasses is the flag of a question that ignores the subclasses that are not on the class path.
var noSubclasses = ir.NewRegion(ir.Region{Name: "ignore subclasses", Sort: ir.Bool, Flag: true})

// whySealed gives the assumption under which only classes of the class path override m, or "" if there is none.
func (t *Translator) whySealed(m *cf.Method) string {
	owner := t.Owner(m.Class)
	switch {
	case t.FirstEdition || owner.Builtin || owner.Missing != nil || owner.Flags.Has(cf.Interface):
		return ""
	case !m.Flags.Has(cf.Public | cf.Protected):
		return "no class outside the class path overrides a package-private method"
	case t.other == nil:
		return ""
	}
	twin, err := t.other.Class(owner.Name)
	if err != nil || twin.Missing != nil {
		return ""
	}
	inOther, err := t.other.Method(m.Member())
	switch {
	case err != nil && t.isNewer:
		return "no class outside the class path overrides a method that the old version did not have"
	case err == nil && inOther.Flags.Has(cf.Final|cf.Private), twin.Flags.Has(cf.Final):
		return "no class outside the class path overrides a method that either version makes final"
	}
	return ""
}

// sealedTargets lists the methods that a call of m may run, each before those that it overrides, if they are all on the class path.
func (t *Translator) sealedTargets(m *cf.Method) (targets []*cf.Method, assumptions []string) {
	if t.whySealed(m) == "" {
		return nil, nil
	}
	owner := t.Owner(m.Class)
	for _, class := range t.Subtypes(owner) {
		declared := class.Method(m.Name, m.Descriptor)
		switch {
		case declared == nil:
			continue
		case class.Missing != nil || declared.Flags.Has(cf.Private|cf.Static) || class.Package() != owner.Package() && !m.Flags.Has(cf.Public|cf.Protected):
			return nil, nil
		case declared.Flags.Has(cf.Final) || t.IsLeaf(class.Type()):
		case t.whySealed(declared) == "":
			return nil, nil
		default:
			assumptions = appendNew(assumptions, t.whySealed(declared))
		}
		if class.Flags.Has(cf.Enum) {
			return nil, nil // the bodies of constants are told apart by ordinal
		}
		if !declared.Flags.Has(cf.Abstract) {
			targets = append(targets, declared)
		}
	}
	if len(targets) > mostArms {
		return nil, nil
	}
	slices.SortStableFunc(targets, func(a, b *cf.Method) int { return len(t.Owner(b.Class).Ancestors) - len(t.Owner(a.Class).Ancestors) })
	return targets, assumptions
}

// callSealed calls the first of targets whose class the receiver is an instance of. It is one of the last, if of no other.
func (b *builder) callSealed(targets []*cf.Method, args []operand) *ir.Term {
	target, class := targets[0], cf.ObjectType(targets[0].Class.Name)
	if len(targets) > 1 && !b.IsSubtype(class, args[0].Type) && !b.IsSubtype(args[0].Type, class) {
		return b.callSealed(targets[1:], args)
	}
	b.noteTest(args[0], class)
	call := func() *ir.Term { return b.callArm(arm{target: target}, args) }
	is := b.instanceOf(operand{frames.Value{Type: args[0].Type, NonNull: true}, args[0].term}, class)
	if len(targets) == 1 {
		b.assume(is)
		return call()
	}
	return b.choose(target.Result, is, call, func() *ir.Term { return b.callSealed(targets[1:], args) })
}

// knowsEveryClass reports whether kinds include every class of the class path that a value of a type may have.
func (t *Translator) knowsEveryClass(static cf.Type, kinds []kind) bool {
	class, err := t.ClassOf(static)
	if err != nil || class.Builtin {
		return false
	}
	return !slices.ContainsFunc(t.Subtypes(class), func(c *hierarchy.Class) bool {
		return c.Missing != nil || t.mayBeLambda(c) || c.IsConcrete() && !slices.Contains(kinds, kind{class: t.Described(t.Type(c.Type()))})
	})
}

// mayBeLambda reports whether a type is an interface that does not itself declare two methods to be implemented.
func (t *Translator) mayBeLambda(c *hierarchy.Class) bool {
	var names []string
	for _, m := range c.Methods {
		if _, err := t.Method(cf.Member{Class: cf.Object.ClassName(), Name: m.Name, Descriptor: m.Descriptor}); err != nil && m.Flags.Has(cf.Abstract) {
			names = appendNew(names, m.Name)
		}
	}
	return c.Flags.Has(cf.Interface) && len(names) < 2
}

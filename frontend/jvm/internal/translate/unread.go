package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/internal/ir"
)

// Code that is not translated can look at a detail too: a lambda that a stream runs, or a map that an initialiser made.

// detailsIn lists the details that the code of a method of the class path looks at.
func (t *Translator) detailsIn(m *cf.Method) []*ir.Region {
	details, known := t.details[m]
	if known {
		return details
	}
	if t.Owner(m.Class).Builtin {
		details = append(details, detailSeenBy(m))
	} else if method, err := t.Analyse(m); err == nil {
		for i := range method.Steps {
			if t.comparesValues(method, &method.Steps[i]) {
				details = appendNew(details, valueIdentity)
			}
		}
		for _, ref := range membersOf(m) {
			if callee, err := t.Method(ref); err == nil {
				details = appendNew(details, detailSeenBy(callee))
			}
		}
	} else if !m.Flags.Has(cf.Abstract) {
		details = append(details, valueIdentity)
	}
	t.details[m] = slices.DeleteFunc(details, func(detail *ir.Region) bool { return detail == nil })
	return t.details[m]
}

// membersOf lists the fields and methods that a method's code names, those of its method references included.
func membersOf(m *cf.Method) (members []cf.Member) {
	code, err := m.Code()
	if err != nil {
		return nil
	}
	for _, in := range code.Instructions {
		constants := []*cf.Constant{in.Constant}
		if in.Constant != nil && in.Constant.Bootstrap != nil {
			constants = in.Constant.Bootstrap.Args
		}
		for _, c := range constants {
			if c != nil && c.Member.Class != "" {
				members = append(members, c.Member)
			}
		}
	}
	return members
}

// detailsBeyond lists the details that methods, and all that they may lead to, look at.
func (t *Translator) detailsBeyond(methods ...*cf.Method) (details []*ir.Region) {
	for m := range t.Reach(methods...) {
		for _, detail := range t.detailsIn(m) {
			details = appendNew(details, detail)
		}
	}
	return details
}

// callbacks lists the methods that the program's outside calls may run.
func (a *assembly) callbacks() (methods []*cf.Method) {
	for _, u := range a.allUnits() {
		for _, called := range u.outside {
			methods = append(append(methods, called), a.Overrides(a.Owner(called.Class), called)...)
		}
	}
	if len(methods) == 0 {
		return nil
	}
	for _, u := range a.allUnits() {
		methods = append(methods, u.makers...)
		for _, k := range u.kinds {
			if k.lambda == nil {
				continue
			}
			if target, err := a.Method(k.lambda.Target.Member); err == nil {
				methods = append(methods, target)
			}
		}
	}
	for _, class := range a.kindClasses() {
		methods = append(methods, linker.Callbacks(class)...)
	}
	return methods
}

// lookingAt returns the results of a procedure, which now makes some details count.
func lookingAt(details []*ir.Region, results []*ir.Term) []*ir.Term {
	results = slices.Clone(results)
	for _, detail := range details {
		results[len(results)-1] = ir.Write(detail, results[len(results)-1], ir.True)
	}
	return results
}

// noteOrigin takes account of the code that may have made the object in a field, which the question does not run.
func (b *builder) noteOrigin(f *cf.Field) {
	owner := b.Owner(f.Class)
	if owner.Builtin || !isMutable(f.Type) || b.IsLeaf(f.Type) {
		return
	}
	if initialiser := linker.Initialiser(owner); initialiser != nil && f.Flags.Has(cf.Static) {
		b.unit.makers = appendNew(b.unit.makers, initialiser)
	}
	if b.keepsByIdentity(owner) {
		b.lookAt(valueIdentity)
	}
}

// keepsByIdentity reports whether a class's code may make a map or a reference that goes by identity.
func (t *Translator) keepsByIdentity(class *hierarchy.Class) bool {
	if _, known := t.identityKeepers[class]; !known {
		methods := slices.Clone(class.Methods)
		makers := slices.DeleteFunc(slices.Clone(methods), func(m *cf.Method) bool { return m.Name != "<init>" && m.Name != "<clinit>" })
		t.identityKeepers[class] = slices.ContainsFunc(slices.AppendSeq(methods, t.Reach(makers...)), func(m *cf.Method) bool {
			return slices.ContainsFunc(membersOf(m), func(ref cf.Member) bool { return ref.Name == "<init>" && goesByIdentity(ref.Class) })
		})
	}
	return t.identityKeepers[class]
}

package translate

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

const immutableClasses = "BigInteger, BigDecimal, Charset and the JDK's other immutable classes have no subclass that behaves otherwise"

// callPure translates the call of a pure method of the JDK as an unknown function of its inputs.
// The result is then one object for all equal calls, so where identity counts, the call is made as it would be otherwise.
func (b *builder) callPure(m *cf.Method, purity model.Purity, args []operand, otherwise func() *ir.Term) *ir.Term {
	types, values, present := b.InputTypes(m, valuesOf(args)), make([]*ir.Term, len(args)), ir.True
	for i, t := range types {
		if values[i] = b.valueOf(operand{frames.Value{Type: t}, args[i].term}); t.IsReference() {
			present = ir.And(present, ir.Ne(args[i].term, ir.Nil))
		}
		if class, err := b.ClassOf(t); err == nil && model.IsImmutable(t) && !class.Flags.Has(cf.Final) {
			b.takeForGranted(immutableClasses)
		}
	}
	name := m.String()
	for i, t := range types {
		if t.IsArray() && t != m.Inputs()[i] {
			name += " of " + t.Java()
		}
	}
	call := model.NewPureCall(name, b.defaults(), values...)
	identityCounts := ir.False
	if t := m.Result; t.IsArray() && t.Elem().IsReference() || !t.IsArray() && b.mayBeCopied(t) {
		identityCounts = b.counts(valueIdentity)
	}
	return b.choose(m.Result, identityCounts, otherwise, func() *ir.Term {
		b.throwIf(ir.Not(ir.And(ir.Truth(purity.Total), present)), call)
		return b.pureResult(call, m.Result, purity)
	})
}

// mayBeCopied reports whether two objects of a constant type can be equal.
func (t *Translator) mayBeCopied(class cf.Type) bool {
	return class.IsReference() && !model.IsCanonical(class) && t.Type(class).Java != ir.JavaEnum
}

// valueOf returns what a pure method can see of an input.
func (b *builder) valueOf(x operand) *ir.Term {
	switch {
	case x.Type == cf.String:
		return b.byText(x.term)
	case x.Type.IsArray() && !x.Type.Elem().IsReference():
		content := ir.View(b.elements(x), ir.Zero(ir.I64), ir.Conv(memory.ArrayLength(b.Type(x.Type), x.term), ir.I64))
		return ir.Ite(ir.Eq(x.term, ir.Nil), ir.Nil, ir.Make(ir.NewCtor("content of "+x.Type.Java(), ir.Box, content.Sort), content))
	}
	return x.term
}

// defaults stands for the default locale and time zone.
func (b *builder) defaults() *ir.Term {
	return ir.Ite(b.counts(changingDefaults), ir.Read(ir.World, b.state), ir.Nil)
}

func (b *builder) throwIf(possible *ir.Term, call model.PureCall) {
	if possible != ir.False {
		thrown := b.hold(call.Thrown())
		b.when(ir.And(possible, ir.Ne(thrown, ir.Nil)), func() { b.raise(operand{frames.Value{Type: cf.Throwable, NonNull: true}, thrown}) })
	}
}

func (b *builder) pureResult(call model.PureCall, t cf.Type, purity model.Purity) *ir.Term {
	if t.IsArray() {
		length, elements := call.Array(t)
		length, elements = b.hold(length), b.hold(elements)
		b.know(t)
		b.assume(ir.Le(arith.Int(0), length))
		return b.arrayLike(t, length, b.ClassConstant(t), elements)
	}
	result := b.hold(call.Result(t))
	if t.IsReference() {
		b.admit(result, t)
		b.assume(ir.And(ir.Ne(result, ir.Nil), ir.Not(ir.IsFresh(result))))
	}
	if t.IsReference() && purity.Nullable {
		return b.hold(ir.Ite(call.IsNull(), ir.Nil, result))
	}
	return result
}

// usePureConstant reads a constant that pure calls have made, and which is so the same as those calls made again.
func (b *builder) usePureConstant(f *cf.Field, constant *ir.Term) *ir.Term {
	for _, term := range ir.Subterms(constant) {
		if call, ok := model.PureCallOf(term); ok {
			b.assume(ir.And(ir.Eq(call.Thrown(), ir.Nil), ir.Ne(term, ir.Nil), ir.Not(ir.IsFresh(term))))
		}
	}
	return b.hold(ir.Ite(ir.Or(b.counts(valueIdentity), b.counts(changingDefaults)), b.Unknown(f), constant))
}

func isPureResult(x *ir.Term) bool {
	_, ok := model.PureCallOf(x)
	return ok
}

// identityClasses lists the classes whose equal instances are one object, unless identity counts.
func (t *Translator) identityClasses() []cf.Type {
	if t.FirstEdition {
		return valueClasses
	}
	return slices.Concat(valueClasses, copiedImmutables)
}

var copiedImmutables = func() (classes []cf.Type) {
	for _, name := range model.ImmutableClasses() {
		if t := cf.ObjectType(name); model.IsImmutable(t) && !model.IsCanonical(t) {
			classes = append(classes, t)
		}
	}
	return classes
}()

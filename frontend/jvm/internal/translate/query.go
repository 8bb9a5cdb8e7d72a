package translate

import (
	"cmp"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/statics"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A query is a function of a reference that is answered by its class. Its value for null does not matter.
type query struct {
	name    string
	known   func(k kind, ref *ir.Term) *ir.Term
	unknown func(ref *ir.Term) *ir.Term
}

// closedKinds lists the classes that x may have, if its type leaves no others.
func (t *Translator) closedKinds(x operand) (kinds []kind, closed bool) {
	if k, ok := t.lambdaOf(x.term); ok && t.isComplete(k.class) {
		return []kind{k}, true
	}
	if o := t.constantObject(x.term); o != nil {
		x.Type, x.Exact = o.Type, true
	}
	classes, closed := t.Closed(x.Type)
	if x.Exact && !closed && t.isComplete(x.Type) {
		classes, closed = []cf.Type{x.Type}, true
	}
	for _, class := range classes {
		kinds = append(kinds, kind{class: class})
	}
	return kinds, closed && len(kinds) > 0
}

// assumeClosed assumes that x has one of the classes that its type allows.
func (b *builder) assumeClosed(x operand) {
	if t := b.Type(x.Type); t.Closed && (len(t.Subtypes) > 0 || t.Java == ir.JavaEnum) {
		b.assume(memory.WellFormed(t, []*ir.Term{x.term}))
	}
}

func (t *Translator) hasKind(k kind, ref *ir.Term) *ir.Term {
	if k.lambda != nil {
		return ir.Is(k.ctor, ref)
	}
	return memory.IsInstance(t.Type(k.class), ref)
}

func (t *Translator) byKind(q query, kinds []kind, ref, otherwise *ir.Term) *ir.Term {
	var answers []*ir.Term
	tests := map[*ir.Term][]*ir.Term{}
	for _, k := range kinds {
		answer := q.known(k, ref)
		answers, tests[answer] = appendNew(answers, answer), append(tests[answer], t.hasKind(k, ref))
	}
	for _, answer := range slices.Backward(answers) {
		otherwise = ir.Ite(ir.Or(tests[answer]...), answer, otherwise)
	}
	return otherwise
}

func (b *builder) ask(q query, x operand) *ir.Term {
	if kinds, closed := b.closedKinds(x); closed {
		last := len(kinds) - 1
		return b.byKind(q, kinds[:last], x.term, q.known(kinds[last], x.term))
	}
	t := b.Translator
	return b.callLate(q.name, x.Type, q.unknown(x.term).Sort, []*ir.Term{x.term}, func(b *builder, kinds []kind, refs []*ir.Term) *ir.Term {
		return t.byKind(q, kinds, refs[0], q.unknown(refs[0]))
	})
}

// callLate calls a late procedure of references that has one result and no State.
func (b *builder) callLate(purpose string, static cf.Type, sort *ir.Sort, refs []*ir.Term, body func(*builder, []kind, []*ir.Term) *ir.Term) *ir.Term {
	t, name, arity := b.Translator, b.procName(purpose+" on "+static.Java(), false), len(refs)
	b.unit.lates = append(b.unit.lates, &late{name: name, static: static, build: func(kinds []kind) *unit {
		b := t.newPureBuilder(name, ir.Pos{})
		params := make([]*ir.Term, arity)
		for i := range params {
			params[i] = b.graph.Param("object", ir.Ref)
		}
		result := body(b, kinds, params)
		b.block.Return(result)
		u := b.mustFinish()
		t.addStaticObjects(u)
		return u
	}})
	result := b.graph.Variable("t", sort)
	b.block.Call(name, refs, []*ir.Term{result}, b.pos)
	return result
}

func (b *builder) instanceOf(x operand, target cf.Type) *ir.Term {
	present := ir.Or(ir.Truth(x.NonNull), ir.Ne(x.term, ir.Nil))
	if x.Type == frames.Null || b.IsSubtype(x.Type, target) {
		return present
	}
	t := b.Translator
	kinds, closed := b.closedKinds(x)
	if closed {
		kinds = slices.DeleteFunc(kinds, func(k kind) bool { return !t.isA(k, target) })
	} else if kinds, closed = b.closedKinds(operand{frames.Value{Type: target}, ir.Nil}); closed {
		kinds = slices.DeleteFunc(kinds, func(k kind) bool { return x.Type.IsArray() && !t.isA(k, x.Type) })
	}
	switch {
	case closed:
		var tests []*ir.Term
		for _, k := range kinds {
			tests = append(tests, t.hasKind(k, x.term))
		}
		return ir.Or(tests...)
	case target == cf.Objects:
		return t.isReferenceArray(x.term)
	}
	return ir.And(present, b.ask(query{
		name:    "instanceof " + target.Java(),
		known:   func(k kind, _ *ir.Term) *ir.Term { return ir.Truth(t.isA(k, target)) },
		unknown: func(ref *ir.Term) *ir.Term { return t.unknownIs(ref, target) },
	}, x))
}

func (t *Translator) isReferenceArray(ref *ir.Term) *ir.Term {
	return ir.Is(memory.ClassCtor(t.Type(cf.Objects)), ref)
}

// unknownIs says whether an object of no known class is an instance of target, in a way that makes it one of each supertype too.
func (t *Translator) unknownIs(ref *ir.Term, target cf.Type) *ir.Term {
	is := func(class cf.Type) *ir.Term { return unknownExtends(ref, class) }
	class, err := t.ClassOf(target)
	switch {
	case target.IsArray():
		return ir.And(t.isReferenceArray(ref), is(target))
	case err != nil:
		return is(target)
	}
	var facts []*ir.Term
	for _, a := range class.Ancestors {
		if a.Type() != cf.Object {
			facts = append(facts, is(a.Type()))
		}
	}
	return ir.And(facts...)
}

// storable holds when an array of references can take x. The array may be of a narrower type than it seems.
func (b *builder) storable(array, x operand) *ir.Term {
	if x.Type == frames.Null || array.Exact || b.IsLeaf(array.Type) {
		return ir.Or(ir.Eq(x.term, ir.Nil), b.instanceOf(x, array.Type.Elem()))
	}
	b.know(array.Type)
	purpose := "store " + x.Type.Java()
	element := frames.Value{Type: x.Type, NonNull: true}
	fits := b.callLate(purpose, array.Type, ir.Bool, []*ir.Term{array.term, x.term}, func(b *builder, kinds []kind, refs []*ir.Term) *ir.Term {
		fits := ir.Apply("jvm.storable", ir.Bool, memory.ArrayClass(refs[0]), refs[1])
		for _, k := range kinds {
			fits = ir.Ite(b.hasKind(k, refs[0]), b.instanceOf(operand{element, refs[1]}, k.class.Elem()), fits)
		}
		return fits
	})
	return ir.Or(ir.Eq(x.term, ir.Nil), fits)
}

// assumeDeclared assumes that x, even if its class is unknown, is an instance of the open class that it is declared as.
// An equals method needs that, to see that its cast passes. An abstract type is left out, since its stubs have no class.
func (b *builder) assumeDeclared(x operand) {
	if t := b.Type(x.Type); t.Kind == ir.JavaObjectType && t.Java == ir.JavaClass && !t.Closed && !x.Exact && x.Type != cf.Object {
		b.assume(ir.Or(ir.Eq(x.term, ir.Nil), b.instanceOf(operand{frames.Value{Type: cf.Object}, x.term}, x.Type)))
	}
}

// classOf is getClass, or with declaring set, Enum.getDeclaringClass.
func (b *builder) classOf(x operand, declaring bool) *ir.Term {
	if x.Type.IsArray() && x.Type.Elem().IsReference() && !x.Exact {
		return memory.ArrayClass(x.term)
	}
	b.assumeDeclared(x)
	t, name := b.Translator, "getClass"
	if declaring {
		name = "getDeclaringClass"
	}
	unknown := func(ref *ir.Term) *ir.Term { return ir.Apply("jvm."+name, ir.Ref, ref) }
	// A sample has the class that it stands for, except to the JDK's code, which would go on to read that one's fields.
	purpose, inJDK := name, b.inJDK && !b.FirstEdition
	if inJDK {
		purpose += " in the JDK"
	}
	class := b.ask(query{name: purpose, unknown: unknown, known: func(k kind, ref *ir.Term) *ir.Term {
		switch {
		case k.lambda != nil:
			return unknown(ref)
		case model.IsSample(k.class) && !inJDK:
			sample, _ := t.ClassOf(k.class) // it is embedded
			return t.ClassConstant(sample.Parent.Type())
		case declaring || !t.hasBodies(k.class):
			return t.ClassConstant(k.class)
		}
		return t.byOrdinal(k.class, ref, unknown(ref), func(o *statics.Object) *ir.Term { return t.ClassConstant(o.Type) })
	}}, x)
	b.assume(ir.Ne(class, ir.Nil))
	return class
}

// hasBodies reports whether a type is an enum whose constants may have classes of their own.
func (t *Translator) hasBodies(enum cf.Type) bool {
	class, err := t.ClassOf(enum)
	return err == nil && class.IsEnum() && !class.Flags.Has(cf.Final)
}

// byOrdinal chooses a term by which constant of an enum ref is. It takes unknown where each gives nil.
func (t *Translator) byOrdinal(enum cf.Type, ref, unknown *ir.Term, each func(*statics.Object) *ir.Term) *ir.Term {
	class, _ := t.ClassOf(enum) // it is a known kind
	var result *ir.Term
	for i, constant := range slices.Backward(t.EnumConstants(class)) {
		term := cmp.Or(each(constant), unknown)
		result = ir.Ite(ir.Eq(memory.Ordinal(t.Type(enum), ref), arith.Int(i)), term, cmp.Or(result, term))
	}
	return cmp.Or(result, unknown)
}

// enumField reads a final field of an enum constant.
func (b *builder) enumField(constant operand, f *cf.Field) *ir.Term {
	t := b.Translator
	b.assumeClosed(constant)
	unknown := func(ref *ir.Term) *ir.Term { return t.Unknown(f, ref) }
	x := b.ask(query{name: "field " + f.String(), unknown: unknown, known: func(k kind, ref *ir.Term) *ir.Term {
		if f.String() == "java.lang.Enum.ordinal" {
			return memory.Ordinal(t.Type(k.class), ref)
		}
		return t.byOrdinal(k.class, ref, unknown(ref), func(o *statics.Object) *ir.Term { return o.Field(f) })
	}}, constant)
	if f.Type.IsReference() {
		b.admit(x, f.Type)
		b.guessUnsettled(x)
	}
	return x
}

// guessUnsettled marks a run that comes by x as a guess, if x may be a static object whose content is not all known.
func (b *builder) guessUnsettled(x *ir.Term) {
	for _, term := range ir.Subterms(x) {
		if o := b.Object(term); o != nil && !o.IsSettled() {
			b.assume(model.Guess(term))
			return
		}
	}
}

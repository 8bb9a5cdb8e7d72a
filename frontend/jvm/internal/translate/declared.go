package translate

import (
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Generic code takes a value as an Object, and its caller casts it back. For that cast to be seen to pass on an
// object of unknown class, what its type said is assumed where the type is lost, if the question has such a cast.

// The functions that answer for an object of no known class. A concrete run guesses
// that it is no instance, except of the types that the question's values are declared as.
const (
	classFunc      = "jvm.getClass"
	instanceOfFunc = "instanceof"
	declaredFunc   = "jvm.declared"
)

func init() {
	pure.Define(classFunc, false, func([]ir.Value) ir.Value { return ir.RefValue(ir.NewCtor("unknown class", ir.Box)) })
	pure.Define(declaredFunc, false, func([]ir.Value) ir.Value { return ir.BoolValue(true) })
}

func testOf(class cf.Type) *ir.Region        { return newDetail("test of " + class.Java()) }
func declarationOf(class cf.Type) *ir.Region { return newDetail("declaration of " + class.Java()) }

// unknownExtends says whether the unknown class of ref is a subtype of a class.
func unknownExtends(ref *ir.Term, class cf.Type) *ir.Term {
	by := func(function string) *ir.Term {
		return ir.Apply(function+" "+class.Java(), ir.Bool, ir.Apply(classFunc, ir.Ref, ref))
	}
	return ir.Ite(ir.Read(declarationOf(class), ir.Zero(ir.State)), by(declaredFunc), by(instanceOfFunc))
}

// noteTest notes that the code asks whether x is an instance of a class.
func (b *builder) noteTest(x operand, class cf.Type) {
	if _, closed := b.Closed(class); !closed && !class.IsArray() && x.Type != frames.Null && !b.IsSubtype(x.Type, class) {
		b.lookAt(testOf(class))
	}
}

// widen stands where x goes into a variable of a declared type.
func (b *methodBuilder) widen(x operand, declared cf.Type) {
	if x.Type == declared || x.Exact || x.Type.IsArray() || !x.Type.IsReference() || b.Owner(b.method.Class).Builtin && !synth.IsLambdaBody(b.method.Method) {
		return
	}
	class, err := b.ClassOf(x.Type)
	if _, closed := b.Closed(x.Type); closed || err != nil || x.Type == cf.Object {
		return
	}
	var tested []*ir.Term
	for _, a := range class.Ancestors {
		if !b.IsSubtype(declared, a.Type()) {
			tested = append(tested, b.counts(testOf(a.Type())))
		}
		if b.Type(x.Type).Java == ir.JavaAbstract && a.Type() != cf.Object { // its instances may be stubs
			b.lookAt(declarationOf(a.Type()))
		}
	}
	b.provided(ir.Or(tested...), func() {
		b.assume(ir.Or(ir.Eq(x.term, ir.Nil), b.instanceOf(operand{frames.Value{Type: cf.Object}, x.term}, x.Type)))
	})
}

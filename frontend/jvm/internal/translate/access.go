package translate

import (
	"cmp"
	"fmt"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// access translates an instruction that makes, tests, reads or writes an object, or a static field.
func (b *methodBuilder) access(step *frames.Step, x []operand) *ir.Term {
	switch step.Op {
	case cf.New:
		if b.byBehaviour && b.startFunctionObject(step.Type) {
			return ir.Nil
		}
		return b.newObject(step.Type)
	case cf.NewArray:
		if b.startVarargs(step) {
			return ir.Nil
		}
		return b.newArray(step, x)
	case cf.InstanceOf:
		b.noteTest(x[0], step.Type)
		if b.IsLeaf(step.Type) && !b.Owner(b.method.Class).Builtin {
			b.know(step.Type) // so that an input can pass the test
		}
		return b.instanceOf(x[0], step.Type)
	case cf.CheckCast:
		b.noteTest(x[0], step.Type)
		return b.cast(x[0], step.Type)
	case cf.GetStatic, cf.PutStatic:
		return b.accessField(step, x)
	}
	b.checkNotNull(x[0])
	switch step.Op {
	case cf.MonitorEnter:
		b.enterMonitor(x[0].term)
		return nil
	case cf.GetField, cf.PutField:
		return b.accessField(step, x)
	}
	if x[0].Type == frames.Null { // the check has thrown, and any array type will do
		x[0].Type = "[" + cmp.Or(step.Type, cf.Int)
	}
	length := memory.ArrayLength(b.Type(x[0].Type), x[0].term)
	b.assume(ir.Le(arith.Int(0), length))
	if step.Op == cf.ArrayLength {
		return length
	}
	index := x[1].term
	b.check(ir.Or(ir.Lt(index, arith.Int(0)), ir.Le(length, index)), indexException, worded(indexException, index, length))
	if step.Op == cf.LoadElement {
		return b.element(x[0], index)
	}
	b.setElement(x[0], index, x[2])
	return nil
}

func (b *methodBuilder) newObject(class cf.Type) *ir.Term {
	if b.IsCreated(class) {
		return ir.Nil // the constructor's call puts the value in its place
	}
	if b.Type(class).Java == ir.JavaEnum {
		b.unsupported("it makes an enum constant, which only the enum's initialiser may do")
		return nil
	}
	if class == stringBuilder || class == stringBuffer && !b.FirstEdition {
		if local := b.newLocalBuilder(); local != nil {
			return local
		}
	}
	b.know(class)
	if loaded, err := b.ClassOf(class); err == nil {
		b.initialise(loaded)
	}
	if b.IsSubtype(class, cf.Throwable) {
		if b.checkStackTraceHook(class); b.isToken() {
			return b.token(class)
		}
	}
	return b.load(func(m *memory.Memory) *ir.Term { return m.NewObject(b.Type(class)) })
}

func (b *methodBuilder) newArray(step *frames.Step, lengths []operand) *ir.Term {
	b.know(step.Type)
	if step.N > 1 {
		return b.call(b.Link(b.method, step).Method, lengths)
	}
	length := lengths[0].term
	b.check(ir.Lt(length, arith.Int(0)), negativeException, worded(negativeException, length))
	return b.load(func(m *memory.Memory) *ir.Term { return m.NewArray(b.Type(step.Type), length) })
}

func (b *methodBuilder) cast(x operand, to cf.Type) *ir.Term {
	if x.Type == frames.Null || b.IsSubtype(x.Type, to) {
		return x.term
	}
	b.assumeClosed(x)
	misfit := ir.And(ir.Ne(x.term, ir.Nil), ir.Not(b.instanceOf(x, to)))
	if b.isSureOfClass(x, to) {
		b.takeForGranted("a generic collection holds, and a lambda is given, only what its type arguments allow")
		b.assume(ir.Not(misfit))
	} else {
		b.check(misfit, classCastException, about(b.ClassConstant(to), x.term))
	}
	b.admit(x.term, to)
	return x.term
}

// isSureOfClass reports whether the compiler knew x to be of a class, and casts it only because the JVM does not.
func (b *methodBuilder) isSureOfClass(x operand, class cf.Type) bool {
	if b.FirstEdition {
		return false
	}
	declared := b.GenericOf(b.method, x.Value).Type
	return synth.IsLambdaBody(b.method.Method) || declared != "" && b.IsSubtype(declared, class)
}

func (b *builder) place(array operand, index *ir.Term) memory.Place {
	return memory.ArraySlice(b.Type(array.Type), array.term).Element(ir.Conv(index, ir.I64))
}

// table returns the elements of an array, if it is a constant that never changes, and otherwise nil.
func (b *builder) table(array operand) *ir.Term {
	if o := b.Object(array.term); o != nil {
		if fixed := o.Fixed(); len(fixed) > 0 {
			return fixed[0].Content
		}
	}
	return nil
}

func (b *builder) element(array operand, index *ir.Term) *ir.Term {
	if table := b.table(array); table != nil {
		return ir.Select(table, ir.Conv(index, ir.I64))
	}
	return b.load(func(m *memory.Memory) *ir.Term { return m.Load(b.place(array, index))[0] })
}

const changesConstant = "it is part of its class's initialisation, and changes what is a constant afterwards"

func (b *methodBuilder) setElement(array operand, index *ir.Term, x operand) {
	elem := array.Type.Elem()
	if b.table(array) != nil {
		b.unsupported(changesConstant)
	}
	b.widen(x, elem)
	if elem.IsReference() && !b.isElementOf(array, x) {
		b.check(ir.Not(b.storable(array, x)), arrayStoreException, about(ir.Nil, x.term))
	}
	b.store(func(m *memory.Memory) {
		m.Store(b.place(array, index), []*ir.Term{arith.Narrow(x.term, x.Value, elem)})
	})
}

// isElementOf reports whether x was plainly loaded from the array, which can then take it back.
func (b *methodBuilder) isElementOf(array, x operand) bool {
	load, sole := b.method.Origin(x.Value)
	if !sole || load < 0 || b.method.Steps[load].Op != cf.LoadElement {
		return false
	}
	from, fromOne := b.method.Origin(b.method.Steps[load].Operands()[0])
	to, toOne := b.method.Origin(array.Value)
	return fromOne && toOne && from == to
}

func (b *methodBuilder) accessField(step *frames.Step, x []operand) *ir.Term {
	writes := step.Op == cf.PutField || step.Op == cf.PutStatic
	if last := len(x) - 1; writes {
		b.widen(x[last], cf.Type(step.Constant.Member.Descriptor))
		x[last].term = arith.Narrow(x[last].term, x[last].Value, cf.Type(step.Constant.Member.Descriptor))
	}
	f, err := b.Field(step.Constant.Member)
	if err != nil {
		return b.accessElsewhere(step, x, err.Error())
	}
	owner := b.Owner(f.Class)
	b.unit.classes = append(b.unit.classes, owner)
	if !f.Flags.Has(cf.Static) {
		b.unit.fields = appendNew(b.unit.fields, f)
	}
	b.noteOrigin(f)
	if f.Flags.Has(cf.Volatile) && !owner.Builtin {
		b.synchronise(f, x)
	}
	switch {
	case f.Flags.Has(cf.Static) != (step.Op == cf.GetStatic || step.Op == cf.PutStatic):
		b.unsupported("%s is not static where the code expects it to be, or the reverse", f)
	case f.Flags.Has(cf.Static):
		return b.accessStatic(f, x)
	case model.IsOpaque(owner):
		return b.accessElsewhere(step, x, fmt.Sprint(f, " has no model"))
	case writes && (linker.IsValue(owner.Type()) || b.isEnumConstant(f)):
		b.unsupported(changesConstant)
	case writes:
		b.noteWrite(f, x[1].term)
		b.store(func(m *memory.Memory) { m.PutField(x[0].term, b.Describe(f), x[1].term) })
		if owner.Name == "java/lang/StringBuilder" {
			b.record(builderCapacity, "text", x[0].term, x[1].term)
		}
	default:
		if x[0].Type = b.Receiver(step); b.byBehaviour {
			return b.getCarriedField(x[0], f)
		}
		return b.getField(x[0], f)
	}
	return nil
}

// accessElsewhere makes an outside call of an access to a field that cannot be seen.
func (b *methodBuilder) accessElsewhere(step *frames.Step, x []operand, reason string) *ir.Term {
	ref := step.Constant.Member
	params, result := []cf.Type{cf.ObjectType(ref.Class)}, cf.Type(ref.Descriptor)
	if step.Op == cf.GetStatic || step.Op == cf.PutStatic {
		params = nil
	}
	if step.Result.Type == "" {
		params, result = append(params, result), cf.Void
	}
	accessor := cf.NewMethod(&cf.Class{Name: ref.Class}, cf.Static, step.Mnemonic()+" "+ref.Name, params, result, nil)
	return b.callOutside(accessor, ir.Outside{Memory: true, Unsupported: reason}, "", x)
}

// isEnumConstant reports whether f is a final field of an enum's constants.
func (t *Translator) isEnumConstant(f *cf.Field) bool {
	return f.Flags.Has(cf.Final) && t.Owner(f.Class).Extends("java/lang/Enum")
}

func (b *methodBuilder) getField(object operand, f *cf.Field) *ir.Term {
	owner := b.Owner(f.Class)
	switch {
	case owner.Type().Unboxed() != "":
		return memory.BoxedValue(b.Type(owner.Type()), object.term)
	case b.isEnumConstant(f):
		b.usesStatics = true
		return b.enumField(object, f)
	}
	if o := b.Object(object.term); o != nil && o.Field(f) != nil {
		return o.Field(f)
	}
	if owner.Type() == cf.Throwable && f.Name == "detailMessage" {
		b.lookAt(exceptionMessages)
	}
	if b.isFinished(object, f) {
		return b.fieldVariable(f)
	}
	if b.isKeptFinal(f) {
		b.lookAt(finalRead(f))
	}
	x := b.load(func(m *memory.Memory) *ir.Term { return m.GetField(object.term, b.Describe(f)) })
	if owner.Package() == "java/util" && f.Name == "size" && f.Type == cf.Int && !b.FirstEdition {
		b.assume(ir.Le(arith.Int(0), x))
	}
	b.assumeGiven(f, object.term, x)
	b.assumeInvariant(f, object.term)
	return x
}

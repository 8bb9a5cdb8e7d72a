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

func (b *methodBuilder) invoke(step *frames.Step, args []operand) *ir.Term {
	for i, t := range frames.CallInputs(step.Instruction) {
		if !args[i].Range.Fits(t) {
			b.unsupported("it passes an int as a %s, which no Java compiler does", t.Java())
		}
		b.widen(args[i], t)
		args[i].term = arith.Narrow(args[i].term, args[i].Value, t)
	}
	call := b.Link(b.method, step)
	if step.Op == cf.InvokeStatic && call.Err == nil {
		b.initialise(b.Owner(call.Method.Class))
	}
	if call.Err == nil && call.Method != nil && detailSeenBy(call.Method) != nil {
		b.lookAt(detailSeenBy(call.Method))
	}
	switch {
	case call.Lambda != nil:
		if behaviour := b.lambdaBehaviour(call.Lambda, args); behaviour != nil {
			return behaviour
		}
		return b.newLambda(b.lambdaKind(call.Lambda), termsOf(args))
	case call.Creates:
		b.create(call.Method, args)
		return nil
	case step.Op != cf.InvokeStatic && step.Op != cf.InvokeDynamic:
		b.checkNotNull(args[0])
		args[0].Type, args[0].NonNull = b.Receiver(step), true
	}
	if hash := b.switchHash(step, args); hash != nil {
		return hash
	}
	switch {
	case b.builderTexts[b.at] != nil:
		return b.callLocalBuilder(b.builderTexts[b.at], call.Method, args)
	case call.Err != nil:
		return b.callUnlinked(step, args, call.Err)
	case b.isPlainPrint(step):
		return b.choose(cf.Void, b.counts(systemStreams), func() *ir.Term { return b.dispatch(call.Method, args) }, func() *ir.Term {
			return b.callSafely(call.Method, ir.Outside{}, "plain", args)
		})
	case call.Virtual && detailSeenBy(call.Method) != programExit: // Runtime has no subclass
		return b.dispatch(call.Method, args)
	}
	return b.call(call.Method, args)
}

// isPlainPrint reports whether an instruction prints a string or a primitive to System.out or System.err.
func (b *methodBuilder) isPlainPrint(step *frames.Step) bool {
	if ref := step.Constant.Member; b.FirstEdition || ref.Class != "java/io/PrintStream" || ref.Name != "print" && ref.Name != "println" {
		return false
	}
	stream := b.method.Producer(step.Operands()[0])
	return stream != nil && stream.Op == cf.GetStatic && stream.Constant.Member.Class == "java/lang/System" && allPlain(step.Operands()[1:])
}

func (b *builder) newLambda(k kind, captured []*ir.Term) *ir.Term {
	b.unit.kinds = appendNew(b.unit.kinds, k)
	if len(captured) == 0 {
		b.takeForGranted("two lambdas that have the same code and capture nothing are not told apart")
		return ir.Make(k.ctor)
	}
	counter := ir.NewCtor(k.ctor.Name, ir.Object, ir.I64)
	number := b.load(func(m *memory.Memory) *ir.Term { return ir.Get(counter, 0, m.Allocate(counter)) })
	return ir.Make(k.ctor, append(captured, number)...)
}

// create calls what stands for the constructor of a String or a box, and puts the result wherever the unmade object is.
func (b *methodBuilder) create(creator *cf.Method, args []operand) {
	if producer := b.method.Producer(args[0].Value); producer == nil || producer.Op != cf.New {
		b.unsupported("it keeps a %s in a variable before its constructor has run", creator.Result.Java())
		return
	}
	b.replaceUnmade(args[0], b.call(creator, args[1:]))
}

// replaceUnmade puts a term wherever the stack has the object whose constructor the present instruction calls.
func (b *methodBuilder) replaceUnmade(unmade operand, made *ir.Term) {
	for i := range b.stack {
		if slices.Equal(b.method.Steps[b.at].Stack[i].Defs, unmade.Defs) {
			b.stack[i] = made
		}
	}
}

// callUnlinked makes an outside call of a method that is missing, or of an invokedynamic that is not understood.
func (b *methodBuilder) callUnlinked(step *frames.Step, args []operand, cause error) *ir.Term {
	ref, identity := step.Constant.Member, step.Mnemonic()
	if step.Op == cf.InvokeDynamic {
		ref.Class, identity = step.Constant.Bootstrap.Method.Member.Class, b.Fingerprint(b.method.Method)+step.Constant.String()
	}
	params, result := ref.Signature()
	var flags cf.Flags
	if len(args) == len(params) {
		flags = cf.Static
	}
	missing := cf.NewMethod(&cf.Class{Name: ref.Class}, flags, ref.Name, params, result, nil)
	return b.callOutside(missing, ir.Outside{Memory: true, Unsupported: cause.Error()}, identity, args)
}

// call runs exactly m, whose receiver, if it has one, is not null. It returns the result, or nil for void.
func (b *builder) call(m *cf.Method, args []operand) *ir.Term {
	if purity, ok := b.Purity(m, b.InputTypes(m, valuesOf(args))); ok {
		return b.callPure(m, purity, args, func() *ir.Term { return b.callCode(m, args) })
	}
	return b.callCode(m, args)
}

func (b *builder) callCode(m *cf.Method, args []operand) *ir.Term {
	m = b.Implementation(m)
	if formula := model.FormulaFor(m); formula != nil {
		return b.apply(m, formula, args)
	}
	if result, done := b.intrinsic(m, args); done {
		return result
	}
	if field := b.enumAccessor(m); field != nil {
		return b.enumField(args[0], field)
	}
	c := b.shaped(b.calleeFor(b.Specialise(m, valuesOf(args)), b.observed), termsOf(args))
	if u := b.inlinable(c); u != nil {
		return b.inline(u, args)
	}
	b.unit.callees = append(b.unit.callees, c)
	return b.callProc(c.name, args, m.Result)
}

func (b *builder) apply(m *cf.Method, formula model.Formula, args []operand) *ir.Term {
	result := formula(termsOf(args))
	name := model.Intrinsic(m)
	switch {
	case name == "String.length":
		b.assumeText(args[0].term)
	case name == "Native.text":
		b.assumeText(result)
	case m.Name == "hashCode" || m.Name == "identityHashCode":
		b.takeForGranted("an object has the same identity hash code on both sides")
	case m.Name == "floatToRawIntBits" || m.Name == "doubleToRawLongBits":
		b.takeForGranted("all NaNs have the same bits")
	}
	return result
}

// assumeText assumes that a string fits in memory.
func (b *builder) assumeText(s *ir.Term) {
	b.assume(memory.WellFormed(b.Type(cf.String), []*ir.Term{memory.StringLiteral(memory.StringText(s))}))
}

// enumAccessor returns the field that m reads if it is Enum.ordinal or Enum.name. At the call, the enum is usually known.
func (b *builder) enumAccessor(m *cf.Method) *cf.Field {
	if name := model.Intrinsic(m); name != "Enum.ordinal" && name != "Enum.name" {
		return nil
	}
	return m.Class.Field(m.Name, m.Result)
}

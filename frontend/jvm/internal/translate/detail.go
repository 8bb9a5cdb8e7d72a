package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Details that few programs can see, and that would spoil the proofs about all others.
// Each is modelled only in a question that reaches code which looks at it.
var (
	valueIdentity   = memory.ValueIdentity
	heldMonitors    = newDetail("held monitors")
	builderCapacity = newDetail("builder capacity")
	programExit     = newDetail("program exit")
	systemStreams   = newDetail("system streams")
)

func newDetail(name string) *ir.Region {
	return ir.NewRegion(ir.Region{Name: "jvm " + name, Sort: ir.Bool, Flag: true})
}

// These classes of the JDK tell equal objects apart.
var goByIdentity = []string{
	"java/lang/ref/", "java/util/IdentityHashMap", "java/util/concurrent/atomic/AtomicMarkableReference",
	"java/util/concurrent/atomic/AtomicReference", "java/util/concurrent/atomic/AtomicStampedReference", "java/lang/invoke/VarHandle",
}

// detailSeenBy returns the detail that a method of the JDK looks at or changes, or nil.
func detailSeenBy(m *cf.Method) *ir.Region {
	switch model.Intrinsic(m) {
	case "Object.wait", "Object.notify", "Object.notifyAll", "Thread.holdsLock":
		return heldMonitors
	case "StringBuilder.capacity", "AbstractStringBuilder.capacity":
		return builderCapacity
	case "System.setIn", "System.setOut", "System.setErr":
		return systemStreams
	case "System.exit", "Runtime.exit", "Runtime.halt":
		return programExit
	case "System.identityHashCode":
		return valueIdentity
	}
	if slices.ContainsFunc(goByIdentity, func(class string) bool { return strings.HasPrefix(m.Class.Name, class) }) {
		return valueIdentity
	}
	if m.String() == "java.util.concurrent.TimeUnit.timedWait(java.lang.Object,long)" {
		return heldMonitors
	}
	return nil
}

// lookAt makes a detail count throughout the question.
func (b *builder) lookAt(detail *ir.Region) {
	b.block.Assign(b.state, ir.Write(detail, b.state, ir.True))
}

func (b *builder) counts(detail *ir.Region) *ir.Term { return ir.Read(detail, b.state) }

// record lets later outside calls depend on an event, if the detail that it bears on counts.
func (b *builder) record(detail *ir.Region, event string, args ...*ir.Term) {
	recorded := ir.Write(ir.World, b.state, model.Event(event, ir.Read(ir.World, b.state), args...))
	b.block.Assign(b.state, ir.Ite(b.counts(detail), recorded, b.state))
}

// noteComparison notes a == of two references. The JDK's own are only shortcuts to equals.
func (b *methodBuilder) noteComparison(x, y operand) {
	bothMayBe := func(class cf.Type) bool { return b.IsSubtype(class, x.Type) && b.IsSubtype(class, y.Type) }
	if slices.ContainsFunc(valueClasses, bothMayBe) && !b.Owner(b.method.Class).Builtin {
		b.lookAt(valueIdentity)
	}
}

// The strings and boxes of which two can be equal and yet be made apart.
var valueClasses = []cf.Type{cf.String, cf.Char.Boxed(), cf.Short.Boxed(), cf.Int.Boxed(), cf.Long.Boxed(), cf.Float.Boxed(), cf.Double.Boxed()}

// newValue allocates a string or box if identity counts. Otherwise one object stands for all that are equal.
func (b *builder) newValue(class cf.Type, content *ir.Term, allocate func(*memory.Memory) *ir.Term) *ir.Term {
	m := memory.NewMemory(b.state)
	made, shared := allocate(m), ir.Make(memory.ClassCtor(b.Type(class)), ir.Zero(ir.I64), content)
	b.assume(m.Assumed)
	result := b.hold(ir.Ite(b.counts(valueIdentity), made, shared))
	b.block.Assign(b.state, ir.Ite(b.counts(valueIdentity), m.State, b.state))
	return result
}

// byText returns the interned twin of a String, unless identity counts. How a
// string was made then does not set apart two calls of the JDK, which goes by its text.
func (b *builder) byText(s *ir.Term) *ir.Term {
	return ir.Ite(ir.Or(b.counts(valueIdentity), ir.Eq(s, ir.Nil)), s, memory.StringLiteral(memory.StringText(s)))
}

// orLiteral returns the String s, or the literal with its text where some release of a method of the JDK may give that.
func (b *builder) orLiteral(s, method, possible *ir.Term) *ir.Term {
	shared := ir.And(b.counts(valueIdentity), possible, model.GivesLiteral(method, s))
	return b.hold(ir.Ite(shared, memory.StringLiteral(memory.StringText(s)), s))
}

const oneThread = "one thread runs, so synchronized has no effect"

func (b *methodBuilder) enterMonitor(object *ir.Term) {
	b.takeForGranted(oneThread)
	b.record(heldMonitors, "enter", object)
}

// enterMethod takes the monitor of a synchronized method, for exitMethod to give up.
func (b *methodBuilder) enterMethod(params []operand) {
	if !b.method.Flags.Has(cf.Synchronized) {
		return
	}
	if b.monitor = b.ClassConstant(cf.ObjectType(b.method.Class.Name)); !b.method.IsStatic() {
		b.monitor = b.hold(params[0].term)
	}
	b.enterMonitor(b.monitor)
}

func (b *methodBuilder) exitMethod() {
	if b.monitor != nil {
		b.record(heldMonitors, "exit", b.monitor)
	}
}

// exitProgram follows a call that ends the program, and so never returns.
func (b *builder) exitProgram() { b.leave(operand{term: ir.Make(memory.ExitCtor, ir.False)}) }

// passOnExit lets the end of the program go by every handler, finally included.
func (b *builder) passOnExit(thrown operand) {
	if !thrown.Exact {
		b.when(ir.And(b.counts(programExit), ir.Is(memory.ExitCtor, thrown.term)), func() { b.leave(thrown) })
	}
}

// currentStream returns what System.out or its like holds now. These fields are final, and yet have setters.
func (b *builder) currentStream(f *cf.Field, initial *ir.Term) *ir.Term {
	return b.hold(ir.Ite(b.counts(systemStreams), model.Event(f.Name, ir.Read(ir.World, b.state)), initial))
}

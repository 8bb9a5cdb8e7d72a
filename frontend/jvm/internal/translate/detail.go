package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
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
	// exceptionMessages counts where the code reads the message of an exception.
	exceptionMessages = newDetail("exception messages")
	// changingDefaults counts where the default locale or time zone is set.
	changingDefaults = newDetail("changing defaults")
)

func newDetail(name string) *ir.Region {
	return ir.NewRegion(ir.Region{Name: "jvm " + name, Sort: ir.Bool, Flag: true})
}

// These classes of the JDK tell equal objects apart.
var goByIdentity = []string{
	"java/lang/ref/", "java/util/IdentityHashMap", "java/util/concurrent/atomic/AtomicMarkableReference",
	"java/util/concurrent/atomic/AtomicReference", "java/util/concurrent/atomic/AtomicStampedReference", "java/lang/invoke/VarHandle",
}

func goesByIdentity(class string) bool {
	return slices.ContainsFunc(goByIdentity, func(prefix string) bool { return strings.HasPrefix(class, prefix) })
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
	case "Throwable.getMessage", "Throwable.getLocalizedMessage", "Throwable.toString", "NullPointerException.getMessage":
		return exceptionMessages
	case "System.identityHashCode":
		return valueIdentity
	}
	if m.Name == "setDefault" && m.Class.Package() == "java/util" {
		return changingDefaults
	}
	if goesByIdentity(m.Class.Name) {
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

// comparesValues reports whether an instruction of m is a == that may tell two equal strings or boxes apart.
func (t *Translator) comparesValues(m *frames.Method, step *frames.Step) bool {
	if step.Op != cf.If || !step.Reached {
		return false
	}
	x := step.Operands()
	bothMayBe := func(class cf.Type) bool { return t.IsSubtype(class, x[0].Type) && t.IsSubtype(class, x[1].Type) }
	return x[0].Type.IsReference() && slices.ContainsFunc(t.identityClasses(), bothMayBe) && (!t.Owner(m.Class).Builtin || !isShortcut(m, x))
}

// isShortcut reports whether a == in the JDK only spares a call of equals, or looks for a marker of the JDK's own.
func isShortcut(m *frames.Method, operands []frames.Value) bool {
	isEquals := func(name string) bool { return strings.Contains(strings.ToLower(name), "equals") }
	return isEquals(m.Name) ||
		slices.ContainsFunc(m.Body.Instructions, func(in cf.Instruction) bool { return in.Constant != nil && isEquals(in.Constant.Member.Name) }) ||
		slices.ContainsFunc(operands, func(v frames.Value) bool { return m.Producer(v) != nil && m.Producer(v).Op == cf.GetStatic })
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

// internedStrings gives, for the literal with some text, the string that intern has answered with, or nil.
var internedStrings = ir.NewRegion(ir.Region{Name: "jvm interned strings", Sort: ir.ArrayOf(ir.Ref, ir.Ref), Private: true})

// intern is String.intern. Where identity counts, s may be the first string with its text, and is then the answer from now on.
func (b *builder) intern(s *ir.Term) *ir.Term {
	literal, pool := memory.StringLiteral(memory.StringText(s)), ir.Read(internedStrings, b.state)
	earlier := ir.Select(pool, literal)
	isValid := ir.And(memory.IsInstance(b.Type(cf.String), earlier), ir.Eq(memory.StringText(earlier), memory.StringText(s)))
	counts := b.counts(valueIdentity)
	b.assume(ir.Implies(ir.And(counts, isValid, ir.Eq(s, literal)), ir.Eq(earlier, s))) // a literal has been interned
	answer := b.hold(ir.Ite(counts, ir.Ite(isValid, earlier, s), literal))
	b.block.Assign(b.state, ir.Ite(counts, ir.Write(internedStrings, b.state, ir.Store(pool, literal, answer)), b.state))
	return answer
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

package memory

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Two runs that end in a run-time fault agree whatever came first, unless different clean-up was pending.
// Any other panic or exception is an ordinary outcome.

// goFaults name the constructors, without fields, of what the Go runtime panics with.
var goFaults = []string{
	"assignment to entry in nil map", "cannot convert slice to a longer array", "comparing uncomparable type", "growslice: len out of range",
	"hash of unhashable type", "index out of range", "integer divide by zero", "interface conversion",
	"invalid memory address or nil pointer dereference", "makechan: size out of range", "makeslice: len or cap out of range",
	"makeslice: len out of range", "negative shift amount", "slice bounds out of range", "value method called using nil pointer",
}

// goRuntimeError is the type of those panics in a program that looks at what it recovers.
const goRuntimeError = "pequod/rt.Error"

// javaFaults are the classes whose [Token] is a fault.
var javaFaults = []string{
	"java.lang.ArithmeticException", "java.lang.ArrayIndexOutOfBoundsException", "java.lang.ArrayStoreException",
	"java.lang.ClassCastException", "java.lang.IndexOutOfBoundsException", "java.lang.NegativeArraySizeException",
	"java.lang.NullPointerException", "java.lang.StringIndexOutOfBoundsException",
}

// IsFaultOf holds when thrown is a run-time fault that ctor makes.
func IsFaultOf(ctor *ir.Ctor, thrown *ir.Term) *ir.Term {
	switch {
	case ctor.Kind == ir.Box && (slices.Contains(goFaults, ctor.Name) || BoxedID(ctor) == goRuntimeError):
		return ir.Is(ctor, thrown)
	case ctor.Kind == ir.Object && len(ctor.Fields) == 1 && slices.Contains(javaFaults, ctor.Name):
		return ir.Eq(thrown, ir.Make(ctor, zero))
	}
	return ir.False
}

// DeliberateToken is like [Token], for an exception that the program itself creates. It is no fault, whatever its class.
func DeliberateToken(class *ir.Type) *ir.Term { return ir.Make(ClassCtor(class), number(-1)) }

// CleanUps lists the clean-up that has run because of a panic or an exception, latest first.
var CleanUps = ir.NewRegion(ir.Region{Name: "clean-ups", Sort: ir.Ref, Private: true})

// CleanUp notes that a deferred call or a handler starts while the stack unwinds.
// Code is the same only for clean-up that does the same, given the same operands and memory.
func (m *Memory) CleanUp(code string, operands ...*ir.Term) {
	fields := append([]*ir.Term{ir.Read(CleanUps, m.State)}, operands...)
	sorts := make([]*ir.Sort, len(fields))
	for i, field := range fields {
		sorts[i] = field.Sort
	}
	m.State = ir.Write(CleanUps, m.State, ir.Make(ir.NewCtor("clean-up "+code, ir.Box, sorts...), fields...))
}

// The outside procedures that take and give up a JVM monitor. Each has the object as its argument, and no result.
const (
	MonitorEnter = "monitor enter"
	MonitorExit  = "monitor exit"
)

// LocksHeld counts, for each lock or monitor, how many more times the run has taken it than given it up.
var LocksHeld = ir.NewRegion(ir.Region{Name: "locks held", Sort: ir.ArrayOf(ir.Ref, ir.I64), Private: true})

// Endless is the flag of a program that has a loop with no way out. Any of its outside calls may then end in an exit,
// which no handler sees. So the calls of a run that never ends are compared, up to each point at which it can be cut off.
var Endless = ir.NewRegion(ir.Region{Name: "endless loop", Sort: ir.Bool, Flag: true})

// OtherGoroutines is the outside procedure that stands for what others do where a run takes or gives up a lock.
// It takes the lock, whether the run holds none while they do it, and the state.
const OtherGoroutines = "other goroutines"

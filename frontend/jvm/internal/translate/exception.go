package translate

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"unicode/utf16"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// The exceptions that instructions throw.
const (
	arithmeticException  cf.Type = "Ljava/lang/ArithmeticException;"
	arrayStoreException  cf.Type = "Ljava/lang/ArrayStoreException;"
	classCastException   cf.Type = "Ljava/lang/ClassCastException;"
	indexException       cf.Type = "Ljava/lang/ArrayIndexOutOfBoundsException;"
	negativeException    cf.Type = "Ljava/lang/NegativeArraySizeException;"
	nullPointerException cf.Type = "Ljava/lang/NullPointerException;"
)

// stubException is what a generated input throws from its methods.
const stubException cf.Type = "Ljava/lang/RuntimeException;"

// inspectingHandlers lists the handlers that may do more with their exception than throw it out of the method.
func inspectingHandlers(m *frames.Method) []cf.Handler {
	var used, inspecting []cf.Handler
	for _, h := range m.Body.Handlers {
		uses := m.Uses(frames.Caught(h.Target))
		if len(uses) > 0 {
			used = append(used, h)
		}
		if slices.ContainsFunc(uses, func(use frames.Use) bool { return m.Steps[use.At].Op != cf.Throw }) {
			inspecting = append(inspecting, h)
		}
	}
	if len(inspecting) > 0 {
		return used // what one throws again, another may catch
	}
	return nil
}

func (b *methodBuilder) isInspected(at int) bool {
	return slices.ContainsFunc(b.inspecting, func(h cf.Handler) bool { return h.Start <= at && at < h.End })
}

// throw ends the block by going to the handler of an exception, or out of the method.
func (b *methodBuilder) throw(exception operand) {
	handlers := b.method.Handlers(b.at)
	if len(handlers) > 0 {
		b.passOnExit(exception)
		b.know(stubException)
	}
	for _, h := range handlers {
		caught := ir.True
		if !h.CatchesAll() {
			caught = b.instanceOf(exception, cf.ObjectType(h.Class))
		}
		if caught == ir.True {
			b.jumpWith(h.Target, []*ir.Term{exception.term})
			return
		}
		b.when(caught, func() { b.jumpWith(h.Target, []*ir.Term{exception.term}) })
	}
	b.exitMethod()
	b.leave(exception)
}

func (b *methodBuilder) throwOperand(exception operand) {
	b.checkNotNull(exception)
	exception.NonNull = true
	if exception.Exact && exception.Type != frames.Null && !b.observed {
		exception.term = b.token(exception.Type)
	}
	b.throw(exception)
}

func (b *methodBuilder) checkNotNull(x operand) {
	if isNull := ir.Eq(x.term, ir.Nil); !x.NonNull && isNull != ir.False {
		var message *ir.Term
		if b.observed {
			message = b.nullMessage()
		}
		b.check(isNull, nullPointerException, message)
	}
}

// check throws one of the JVM's own exceptions if failed holds. The message matters only where exceptions are observed.
func (b *methodBuilder) check(failed *ir.Term, class cf.Type, message *ir.Term) {
	b.when(failed, func() {
		b.know(class)
		exception := operand{frames.Value{Type: class, Exact: true, NonNull: true}, memory.Token(b.Type(class))}
		if b.observed {
			exception.term = b.newException(class, message)
		}
		b.throw(exception)
	})
}

// worded is the message of an exception that speaks of some numbers.
func worded(class cf.Type, numbers ...*ir.Term) *ir.Term {
	return model.Message(literal(class.Java()), numbers...)
}

// about is the message of an exception that speaks of an object that does not fit a class.
func about(class, object *ir.Term) *ir.Term {
	return model.Message(literal("misfit"), ir.Apply(model.IdentityHashFunc, ir.I32, class), ir.Apply(model.IdentityHashFunc, ir.I32, object))
}

// nullMessage is the message of the present instruction's NullPointerException, which spells out the code that gave null.
func (b *methodBuilder) nullMessage() *ir.Term {
	message := model.Message(literal(fmt.Sprintf("null at %d in %s %x", b.at, b.method.Hash(), sha256.Sum256(fmt.Append(nil, b.method.Body.Locals)))))
	return ir.Ite(ir.Or(ir.Truth(b.FirstEdition), b.counts(exceptionMessages)), message, ir.Nil)
}

func literal(text string) *ir.Term {
	return arith.Constant(cf.StringConstant(utf16.Encode([]rune(text))))
}

func (b *builder) newException(class cf.Type, message *ir.Term) *ir.Term {
	field := func(name string) ir.Field {
		return b.Describe(b.Models.Field(cf.Member{Class: cf.Throwable.ClassName(), Name: name}))
	}
	return b.load(func(m *memory.Memory) *ir.Term {
		exception := m.NewObject(b.Type(class))
		m.PutField(exception, field("detailMessage"), message)
		m.PutField(exception, field("cause"), exception)
		return exception
	})
}

// checkStackTraceHook refuses an exception class that runs code of its own when its stack trace is filled in, since none is.
func (b *methodBuilder) checkStackTraceHook(class cf.Type) {
	const returnThis = 2 // instructions
	hook, err := b.Method(cf.Member{Class: class.ClassName(), Name: "fillInStackTrace", Descriptor: cf.Descriptor(nil, cf.Throwable)})
	if err != nil || b.Owner(hook.Class).Builtin {
		return
	}
	if code, err := hook.Code(); err != nil || len(code.Instructions) > returnThis {
		b.unsupported("%s overrides fillInStackTrace", class.Java())
	}
}

package translate

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An operation is one whose meaning depends on the dynamic type of an interface, or on which function a value is.
// It becomes a procedure with a case for each type or closure that the program has, and one for all others.
type operation interface {
	name() string
	signature() *types.Signature // its first parameter is the value that decides
	// build ends f's block, with f.when for each case.
	build(f *frame, args []value)
}

type dynamic struct {
	operation
	side string
}

// procFor returns the name of the procedure for op, which will be generated in due course.
func (f *frame) procFor(op operation) string {
	name := f.sided(op.name()+memory.CallMark(describe.Signature("", op.signature())), f.job.side)
	if _, known := f.dynamic[name]; !known {
		f.dynamic[name] = dynamic{op, f.job.side}
	}
	return name
}

func (f *frame) callDynamic(op operation, results *types.Tuple, args []value) value {
	return f.callProc(f.procFor(op), results, f.leaves(args...))
}

// ask puts a question about the dynamic type of ref.
func (f *frame) ask(question operation, ref *ir.Term) *ir.Term {
	answer, _ := f.callCatching(f.procFor(question), boolResult, []*ir.Term{ref})
	return answer.terms[0]
}

func (s *session) generate(name string, d dynamic) (err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = fmt.Errorf("translating %s: %v", name, thrown)
		}
	}()
	f := s.begin(&job{name: name, side: d.side}, newLessons(), d.signature().Results())
	var args []value
	for i, param := range describe.Params(d.signature()) {
		args = append(args, f.parameter(fmt.Sprint("arg", i), param.Type()))
	}
	f.start()
	d.build(f, args)
	procs, err := f.graph.Procs()
	s.program.Add(procs...)
	return err
}

// when returns what result gives where cond holds, and otherwise goes on.
func (f *frame) when(cond *ir.Term, result func() value) {
	yes, no := f.graph.NewBlock(), f.graph.NewBlock()
	f.block.Branch(cond, yes, no)
	f.block = yes
	f.leave(result())
	f.block = no
}

func signatureOf(params []types.Type, results *types.Tuple) *types.Signature {
	return types.NewSignatureType(nil, nil, nil, tupleOfTypes(params), results, false)
}

func tupleOfTypes(list []types.Type) *types.Tuple {
	var variables []*types.Var
	for _, t := range list {
		variables = append(variables, types.NewParam(0, nil, "", t))
	}
	return types.NewTuple(variables...)
}

// withReceiver makes signature that of a method of t.
func withReceiver(t types.Type, signature *types.Signature) *types.Signature {
	return types.NewSignatureType(types.NewParam(0, nil, "", t), nil, nil, signature.Params(), signature.Results(), signature.Variadic())
}

var anyType = types.Universe.Lookup("any").Type()

// A methodCall calls a method of an interface. Which interface type it goes through makes no difference.
type methodCall struct {
	receiver types.Type
	method   *types.Func
}

func methodName(method *types.Func) string {
	return method.Id() + strings.TrimPrefix(describe.TypeID(method.Type()), "func")
}

func (c methodCall) name() string { return "dispatch " + methodName(c.method) }
func (c methodCall) signature() *types.Signature {
	return withReceiver(c.receiver, c.method.Signature())
}

const errorTextAssumed = "the Error method of an error from outside has no effects and a fixed result, and is what fmt prints"

func (c methodCall) build(f *frame, args []value) {
	ref := args[0].terms[0]
	f.checkNotNil(ref)
	for _, t := range f.knownTypes(f.job.side) {
		if method, described := describe.MethodOf(t, c.method), describe.Type(t); method != nil {
			f.when(memory.Holds(described, ref), func() value {
				receiver := f.admit(described, memory.Unbox(described, ref))
				return f.callFunction(closure{function: f.method(t, method)}, append([]value{receiver}, args[1:]...))
			})
		}
	}
	if methodName(c.method) == methodName(errorMethod) {
		f.assumed[errorTextAssumed] = true
		f.leave(f.pureText(errorText, ref))
		return
	}
	signature := describe.Signature(describe.Type(c.receiver).Name+"."+c.method.Name(), c.signature())
	f.leave(f.outside("method "+methodName(c.method), signature, ir.Outside{Memory: true, Stub: true}, c.signature().Results(), args))
}

var errorMethod = describe.ErrorType.Underlying().(*types.Interface).Method(0)

// A functionCall calls a function value.
type functionCall struct{ function types.Type }

func (c functionCall) name() string { return "dispatch " + describe.TypeID(c.function.Underlying()) }

func (c functionCall) signature() *types.Signature {
	return withReceiver(c.function, c.function.Underlying().(*types.Signature))
}

func (c functionCall) build(f *frame, args []value) {
	ref, id := args[0].terms[0], describe.TypeID(c.function.Underlying())
	f.checkNotNil(ref)
	for _, ctor := range slices.SortedFunc(maps.Keys(f.closures), func(a, b *ir.Ctor) int { return strings.Compare(a.Name, b.Name) }) {
		if describe.TypeID(f.closures[ctor].function.Signature) == id {
			f.when(ir.Is(ctor, ref), func() value { return f.callFunction(f.openClosure(ctor, ref), args[1:]) })
		}
	}
	signature := describe.Signature(describe.Type(c.function).Name, c.signature())
	f.leave(f.outside("call "+id, signature, ir.Outside{Memory: true, Stub: true}, c.signature().Results(), args))
}

var question = signatureOf([]types.Type{anyType}, boolResult)

// answer returns from f whether the dynamic type of ref has a property. An uninterpreted function says for the unknown types.
func (f *frame) answer(ref *ir.Term, function string, property func(types.Type) bool) {
	yes, unknown := ir.False, ir.Ne(ref, ir.Nil)
	for _, t := range f.knownTypes(f.job.side) {
		if holds := memory.Holds(describe.Type(t), ref); property(t) {
			yes = ir.Or(yes, holds)
		} else {
			unknown = ir.And(unknown, ir.Not(holds))
		}
	}
	f.leave(valueOf(ir.Or(yes, ir.And(unknown, ir.Apply(function, ir.Bool, ref)))))
}

type hasMethod struct{ method *types.Func }

func (q hasMethod) name() string              { return typeHasMethod + " " + methodName(q.method) }
func (hasMethod) signature() *types.Signature { return question }

func (q hasMethod) build(f *frame, args []value) {
	f.answer(args[0].terms[0], q.name(), func(t types.Type) bool { return describe.MethodOf(t, q.method) != nil })
}

type irregularity struct{}

func (irregularity) name() string                { return typeIsIrregular }
func (irregularity) signature() *types.Signature { return question }

func (irregularity) build(f *frame, args []value) {
	f.answer(args[0].terms[0], typeIsIrregular, func(t types.Type) bool { return !isRegular(t) })
}

type incomparability struct{}

func (incomparability) name() string                { return typeIsIncomparable }
func (incomparability) signature() *types.Signature { return question }

func (incomparability) build(f *frame, args []value) {
	f.answer(args[0].terms[0], typeIsIncomparable, func(t types.Type) bool { return !types.Comparable(t) })
}

// equality is == on two interfaces.
type equality struct{}

func (equality) name() string { return "interface ==" }
func (equality) signature() *types.Signature {
	return signatureOf([]types.Type{anyType, anyType}, boolResult)
}

func (equality) build(f *frame, args []value) {
	x, y := args[0].terms[0], args[1].terms[0]
	for _, t := range f.knownTypes(f.job.side) {
		if described := describe.Type(t); !isRegular(t) {
			f.when(memory.Holds(described, x), func() value {
				return valueOf(f.equalToBox(boxed{t, value{terms: memory.Unbox(described, x)}}, args[1]))
			})
			f.when(memory.Holds(described, y), func() value { return valueOf(ir.False) })
		}
	}
	// Of types that the program never names, only that the answer does not depend on the order is known.
	either := func(function string) *ir.Term {
		return ir.Or(ir.Apply(function, ir.Bool, x, y), ir.Apply(function, ir.Bool, y, x))
	}
	f.when(ir.And(f.ask(irregularity{}, x), f.ask(irregularity{}, y)), func() value {
		f.check(ir.Not(either(comparisonPanics)), uncomparable, x)
		return valueOf(either(irregularEqual))
	})
	f.leave(valueOf(ir.Eq(x, y)))
}

package translate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// A lambda is a term named by its code, so one that is edited, or was an anonymous class, never equals its old self.
// For a proof it can instead be named by its behaviour. On a copy of the state, outside calls supply any arguments
// and any memory, the object is called, and a last outside call sees the outcome. Its term is the World after that.
// Two such terms are equal for every meaning of the outside calls only if the objects do the same from any memory.

const (
	onlyCalled = "a lambda, or an instance of a class that could be one, is told from another only by calling it"
	// isCalled is an unknown function of the World, so that an object which never returns hides nothing.
	isCalled     = "jvm.called"
	fieldsPrefix = "fields of "
)

func init() {
	pure.Define(isCalled, false, func(world []ir.Value) ir.Value { return ir.BoolValue(world[0].IsZero() || world[0].Hash()%2 == 0) })
}

// observer is the made-up class of the outside calls around such a call.
var observer = &cf.Class{Name: "the caller of a function object"}

// behavioural returns the translator that names function objects by their behaviour.
func (t *Translator) behavioural() *Translator {
	if t.twin == nil {
		t.twin = newTranslator(t.Statics)
		t.twin.suffix, t.twin.other, t.twin.isNewer, t.twin.byBehaviour = t.suffix, t.other, t.isNewer, true
	}
	return t.twin
}

// namesByBehaviour reports whether the method's function objects are to be. With one version, any method may be one side.
func (b *methodBuilder) namesByBehaviour() bool {
	m := b.method.Method
	return b.byBehaviour && !b.Owner(m.Class).Builtin && (b.other == nil || linker.IsGenerated(m) || b.isChanged(m))
}

// hasUnmatchedFunctions reports whether the two sides' own code makes different function objects.
func (a *assembly) hasUnmatchedFunctions() bool {
	if a.other == nil {
		return len(a.roots) == 2 && !slices.Equal(a.functionsMadeBy(a.roots[0]), a.functionsMadeBy(a.roots[1]))
	}
	return slices.ContainsFunc(a.methods, func(m *cf.Method) bool {
		var before []string
		if twin, err := a.other.Method(m.Member()); err == nil {
			before = a.other.functionsMadeBy(twin)
		}
		return a.isChanged(m) && !slices.Equal(a.functionsMadeBy(m), before)
	})
}

// functionsMadeBy names the code of the function objects that a method makes, other than for streams.
func (t *Translator) functionsMadeBy(m *cf.Method) (names []string) {
	method, err := t.Analyse(m)
	for at := 0; err == nil && at < len(method.Steps); at++ {
		switch step := &method.Steps[at]; {
		case !step.Reached:
		case step.Op == cf.New && t.FunctionClassOf(step.Type) != nil:
			class, _ := t.ClassOf(step.Type) // it has been loaded
			names = append(names, class.Name+t.Fingerprint(t.Select(class, t.FunctionalMethod(t.FunctionClassOf(step.Type).Interface))))
		case step.Op == cf.InvokeDynamic && t.Link(method, step).Lambda != nil && !isForStream(method, at):
			names = append(names, t.LambdaCtor(t.Link(method, step).Lambda).Name)
		}
	}
	return names
}

func isForStream(m *frames.Method, lambda int) bool {
	return slices.ContainsFunc(m.Uses(frames.Def(lambda)), func(use frames.Use) bool { return isStream(m.Steps[use.At].Operands()[0].Type) })
}

// lambdaBehaviour returns the term for a lambda that the present instruction makes, or nil if its code is to name it.
func (b *methodBuilder) lambdaBehaviour(lambda *synth.Lambda, captured []operand) *ir.Term {
	if !b.namesByBehaviour() || len(lambda.Interfaces) > 1 || isForStream(b.method, b.at) {
		return nil
	}
	functional := b.FunctionalMethod(lambda.Interfaces[0])
	if functional == nil || lambda.Bodies[functional.Name+functional.Descriptor] == nil {
		return nil
	}
	return b.behaviourOf(lambda.Interfaces[0], lambda.Bodies[functional.Name+functional.Descriptor], captured)
}

// startFunctionObject reports whether the present instruction allocates an object that is to be named by its behaviour.
func (b *methodBuilder) startFunctionObject(class cf.Type) bool {
	f := b.FunctionClassOf(class)
	if f == nil || !b.namesByBehaviour() {
		return false
	}
	constructor := -1
	for _, use := range b.method.Uses(frames.Def(b.at)) {
		switch step := &b.method.Steps[use.At]; {
		case step.Op == cf.InvokeSpecial && step.Constant.Member.Name == "<init>" && use.Operand == 0:
			if call := b.Link(b.method, step); call.Err != nil || linker.IsGenerated(call.Method) || b.method.Producer(step.Operands()[0]) == nil {
				return false
			}
			constructor = use.At
		case step.Op == cf.Return && b.method.Result != class:
		case step.Constant == nil || step.Op == cf.GetField || strings.Contains(step.Constant.Member.Descriptor, string(class)):
			return false
		case use.Operand == 0 && step.Op != cf.InvokeStatic && step.Op != cf.PutStatic && step.Op != cf.InvokeDynamic:
			return false // what is known of its class would be used
		}
	}
	if constructor < 0 {
		return false
	}
	b.rewritten[constructor] = func(_ *frames.Step, x []operand) *ir.Term {
		fields := make([]*ir.Term, len(f.Fields))
		for i, input := range f.Arguments {
			fields[i] = arith.Narrow(x[input].term, x[input].Value, f.Fields[i].Type)
		}
		owner, _ := b.ClassOf(class) // it has been loaded
		receiver := operand{frames.Value{Type: class, Exact: true, NonNull: true}, ir.Make(fieldsCtor(class, f), fields...)}
		b.replaceUnmade(x[0], b.behaviourOf(f.Interface, b.Select(owner, b.FunctionalMethod(f.Interface)), []operand{receiver}))
		return nil
	}
	return true
}

// fieldsCtor makes the receiver for the one call of such an object. It carries its fields, and is not in memory.
func fieldsCtor(class cf.Type, f *linker.FunctionClass) *ir.Ctor {
	sorts := make([]*ir.Sort, len(f.Fields))
	for i, field := range f.Fields {
		sorts[i] = arith.Sort(field.Type)
	}
	return ir.NewCtor(fieldsPrefix+class.Java(), ir.Box, sorts...)
}

// getCarriedField reads a field of an object that may be such a receiver.
func (b *methodBuilder) getCarriedField(object operand, f *cf.Field) *ir.Term {
	class := cf.ObjectType(f.Class.Name)
	function := b.FunctionClassOf(class)
	if function == nil {
		return b.getField(object, f)
	}
	ctor := fieldsCtor(class, function)
	carried := func() *ir.Term { return ir.Get(ctor, slices.Index(function.Fields, f), object.term) }
	return b.choose(f.Type, ir.Is(ctor, object.term), carried, func() *ir.Term { return b.getField(object, f) })
}

// behaviourOf returns the term for an object of a functional interface whose method is body, given some leading arguments.
func (b *methodBuilder) behaviourOf(functional cf.Type, body *cf.Method, leading []operand) *ir.Term {
	b.takeForGranted(onlyCalled)
	before := b.hold(b.state)
	world := func() *ir.Term { return ir.Read(ir.World, b.state) }
	seen := b.choose(cf.Object, ir.Apply(isCalled, ir.Bool, world()), func() *ir.Term {
		b.observeCall(body, leading)
		return world()
	}, func() *ir.Term { return ir.Nil })
	b.block.Assign(b.state, before)
	b.lookAt(callsOut)
	return ir.Make(ir.NewCtor(functional.Java()+" by behaviour", ir.Box, ir.Ref), seen)
}

func (b *methodBuilder) observeCall(body *cf.Method, args []operand) {
	tell := func(name string, result cf.Type, told ...operand) *ir.Term {
		params := make([]cf.Type, len(told))
		for i, x := range told {
			params[i] = x.Type
		}
		outside := ir.Outside{Memory: true, Unsupported: "a function object is compared by its behaviour"}
		return b.callSafely(cf.NewMethod(observer, cf.Static, name, params, result, nil), outside, "", told)
	}
	args = slices.Clone(args)
	tell("starts", cf.Void)
	for i, t := range body.Inputs()[len(args):] {
		args = append(args, operand{frames.Value{Type: t}, tell(fmt.Sprint("gives argument ", i), t)})
	}
	end := b.graph.NewBlock()
	b.raise = func(thrown operand) {
		tell("catches", cf.Void, operand{frames.Value{Type: cf.Throwable}, thrown.term})
		b.block.Jump(end)
	}
	if result := b.call(body, args); result != nil {
		tell("receives", cf.Void, operand{frames.Value{Type: body.Result}, result})
	} else {
		tell("goes on", cf.Void)
	}
	b.block.Jump(end)
	b.block, b.raise = end, b.throw
}

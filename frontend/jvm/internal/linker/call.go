package linker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Call is what an invoke instruction, or a multianewarray, does.
type Call struct {
	// Method runs, unless the call is Virtual and the receiver's class overrides it.
	Method  *cf.Method
	Virtual bool
	// Creates is set for a constructor of String, a box or another immutable class. Method then takes no receiver, and returns the new value.
	Creates bool
	// Lambda is set if the instruction makes a lambda and calls nothing.
	Lambda *synth.Lambda
	// Err says why the instruction cannot be linked, if it cannot.
	Err error
}

// Link binds a call instruction of caller.
func (l *Linker) Link(caller *frames.Method, step *frames.Step) *Call {
	call, ok := l.calls[step]
	if !ok {
		call = l.link(caller, step)
		l.calls[step] = call
	}
	return call
}

func (l *Linker) link(caller *frames.Method, step *frames.Step) *Call {
	call := &Call{}
	switch {
	case step.Op == cf.NewArray:
		call.Method = synth.MultiArray(step.Type, step.N)
	case step.Op == cf.InvokeDynamic && synth.IsLambda(step.Constant):
		call.Lambda, call.Err = synth.NewLambda(step.Constant)
		l.rivals[call.Lambda] = l.rivalsOf(caller, step)
	case step.Op == cf.InvokeDynamic:
		call.Method, call.Err = synth.Dynamic(step.Constant, l.narrowed(frames.CallInputs(step.Instruction), step.Operands()))
	case step.Op == cf.InvokeSpecial:
		call.Method, call.Err = l.Special(l.Owner(caller.Class), step.Constant.Member)
	default:
		call.Method, call.Err = l.Method(step.Constant.Member)
	}
	switch {
	case call.Err != nil || call.Lambda != nil || call.Method.Class == synth.Host:
	case call.Method.IsStatic() != (step.Op == cf.InvokeStatic):
		call.Err = fmt.Errorf("%s is not static where its caller expects it to be, or the reverse", call.Method)
	case step.Op == cf.InvokeVirtual || step.Op == cf.InvokeInterface:
		l.devirtualise(call, l.Receiver(step), step.Operands()[0].Exact || l.isTakenAsExact(caller, l.Receiver(step)))
	case call.Method.Name == "<init>" && l.IsCreated(cf.ObjectType(call.Method.Class.Name)):
		call.Method, call.Creates = l.creator(call.Method), true
	}
	return call
}

// IsValue reports whether the instances of a class carry all their content in the reference.
func IsValue(t cf.Type) bool { return t == cf.String || t.Unboxed() != "" }

// creator returns a static method in place of a constructor. For a box it is an intrinsic, and where there is no model, an outside call.
func (l *Linker) creator(constructor *cf.Method) *cf.Method {
	if m := l.Models.Creator(constructor); m != nil {
		return m
	}
	return cf.NewMethod(constructor.Class, cf.Static|constructor.Flags&cf.Public, "new", constructor.Params, cf.ObjectType(constructor.Class.Name), nil)
}

// Receiver returns the narrowest type known for the object of a call or field access.
func (l *Linker) Receiver(step *frames.Step) cf.Type {
	return l.narrowed([]cf.Type{cf.ObjectType(step.Constant.Member.Class)}, step.Operands())[0]
}

func (l *Linker) narrowed(declared []cf.Type, operands []frames.Value) []cf.Type {
	types := slices.Clone(declared)
	for i, t := range declared {
		if t.IsReference() && operands[i].Type != frames.Null && l.IsSubtype(operands[i].Type, t) {
			types[i] = operands[i].Type
		}
	}
	return types
}

// isTakenAsExact reports whether a receiver has no subclass to speak of: it is of an immutable class of the JDK, or one that a collector has made.
func (l *Linker) isTakenAsExact(caller *frames.Method, receiver cf.Type) bool {
	class, err := l.ClassOf(receiver)
	if err != nil || l.FirstEdition || !class.IsConcrete() {
		return false
	}
	return model.IsImmutable(receiver) || model.IsPipeline(caller.Class) && class.Package() == "java/util"
}

func (l *Linker) devirtualise(call *Call, receiver cf.Type, exact bool) {
	if call.Method.Flags.Has(cf.Private | cf.Final) {
		return
	}
	call.Virtual = true
	if class, err := l.ClassOf(receiver); err == nil && (exact || receiver.IsArray() || class.Flags.Has(cf.Final)) {
		if target := l.Select(class, call.Method); target != nil {
			call.Method, call.Virtual = target, false
		}
	}
}

// Implementation returns the model of a method if it has one, and otherwise the method.
func (l *Linker) Implementation(m *cf.Method) *cf.Method {
	if replacement := l.Models.For(m); replacement != nil && (!l.FirstEdition || !model.IsRecent(m)) {
		return replacement
	}
	return m
}

// Specialise returns a copy of one of the small generic helpers, such as System.arraycopy or HashMap.get,
// for operands of known final classes, arrays and collections. The copy needs no dispatch. Any other method is returned as it is.
func (l *Linker) Specialise(m *cf.Method, operands []frames.Value) *cf.Method {
	isHelper := m.IsStatic() && (model.Owns(m.Class) || m.Class.Name == "java/util/Objects")
	if !m.HasCode() || !isHelper && (l.FirstEdition || !looksUpKey(m)) {
		return m
	}
	params := l.narrowed(m.Params, operands[len(operands)-len(m.Params):])
	for i, t := range params {
		if class, err := l.ClassOf(t); !t.IsArray() && !l.IsLeaf(t) && (m.Params[i] != iterable || len(l.SamplesOf(t)) == 0) && (err != nil || !class.Flags.Has(cf.Final)) {
			params[i] = m.Params[i]
		}
	}
	code, err := m.Code()
	if err != nil || slices.Equal(params, m.Params) {
		return m
	}
	name := m.Name
	if !m.Flags.Has(cf.Synthetic) {
		name += m.String()[len(cf.DottedName(m.Class.Name))+1+len(m.Name):]
	}
	return cf.NewMethod(m.Class, m.Flags, name, params, m.Result, code)
}

// looksUpKey reports whether m is one of the methods by which a hash table calls hashCode and equals.
func looksUpKey(m *cf.Method) bool {
	return slices.Contains([]string{"java/util/HashMap", "java/util/HashSet", "java/util/LinkedHashMap"}, m.Class.Name) &&
		slices.Contains(strings.Fields("add contains containsKey get getNode getOrDefault hash put putIfAbsent putVal remove removeNode"), m.Name)
}

// IsFollowed reports whether a method's own bytecode may be read.
func (l *Linker) IsFollowed(m *cf.Method) bool {
	owner := l.Owner(m.Class)
	return m.HasCode() && (m.Class == synth.Host || !model.IsOpaque(owner) && !model.IsReplaced(owner))
}

// LambdaCtor returns the constructor of a lambda's instances. Lambdas that behave alike by their code share one.
// Its fields are what the lambda captures and, if that is anything, a number: each evaluation then makes a new object.
func (l *Linker) LambdaCtor(lambda *synth.Lambda) *ir.Ctor {
	if l.ctors[lambda] == nil {
		ctor := l.newLambdaCtor(lambda)
		l.ctors[lambda], l.lambdas[ctor] = ctor, lambda
	}
	return l.ctors[lambda]
}

// LambdaOf returns a lambda whose constructor is ctor, or nil.
func (l *Linker) LambdaOf(ctor *ir.Ctor) *synth.Lambda { return l.lambdas[ctor] }

func (l *Linker) newLambdaCtor(lambda *synth.Lambda) *ir.Ctor {
	identity := lambda.Target.String()
	if target, err := l.Method(lambda.Target.Member); err == nil {
		if target.Flags.Has(cf.Synthetic) && target.Flags.Has(cf.Private) {
			identity = "" // the compiler's name for it does not count
		}
		identity += l.Fingerprint(target)
		if l.Owner(target.Class).Builtin {
			identity = lambda.Target.String() // a fingerprint does not follow the JDK's calls
		}
	}
	sorts := make([]*ir.Sort, len(lambda.Captured))
	for i, t := range lambda.Captured {
		sorts[i] = arith.Sort(t)
	}
	if len(sorts) > 0 {
		sorts = append(sorts, ir.I64)
	}
	name := simpleName(lambda.Interfaces[0]) + " lambda " + digest(lambda.Shape, identity)
	for _, rival := range l.rivals[lambda] {
		if l.LambdaCtor(rival).Name == name {
			name += "'"
		}
	}
	return ir.NewCtor(name, ir.Box, sorts...)
}

// The JDK's methods of these names ask whether their argument equals another object.
var comparingMethods = []string{"contains", "equals", "indexOf", "remove"}

// rivalsOf lists the lambdas that a method makes before the one at site, if that one's identity plainly matters: it
// captures nothing, and is a constant or is compared. Otherwise equal code is one lambda, wherever it has been moved.
func (l *Linker) rivalsOf(m *frames.Method, site *frames.Step) (rivals []*synth.Lambda) {
	var earlier []*frames.Step
	at := 0
	for ; &m.Steps[at] != site; at++ {
		if step := &m.Steps[at]; step.Reached && step.Op == cf.InvokeDynamic && synth.IsLambda(step.Constant) {
			earlier = append(earlier, step)
		}
	}
	compares := func(use frames.Use) bool {
		user := &m.Steps[use.At]
		return user.Op == cf.If || user.Op >= cf.InvokeVirtual && user.Op <= cf.InvokeDynamic && slices.Contains(comparingMethods, user.Constant.Member.Name)
	}
	if site.Pops > 0 || m.Name != "<clinit>" && !slices.ContainsFunc(m.Uses(frames.Def(at)), compares) {
		return nil
	}
	for _, step := range earlier {
		if lambda := l.Link(m, step).Lambda; lambda != nil {
			rivals = append(rivals, lambda)
		}
	}
	return rivals
}

// MakesBox reports whether m is the valueOf, or the stand-in for the constructor, that boxes a primitive.
func MakesBox(m *cf.Method) bool {
	return (m.Name == "valueOf" || m.Name == "new") && len(m.Params) == 1 && m.Params[0].Boxed() == cf.ObjectType(m.Class.Name)
}

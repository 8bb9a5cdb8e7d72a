package translate

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An arm is a method that a virtual call may run, and the receivers for which it does.
type arm struct {
	target *cf.Method
	tests  []*ir.Term
	lambda *kind // set if target is a lambda's body, which takes what the lambda captured in place of a receiver
}

// mostArms bounds the methods that a call on an open type chooses among. Those of lambdas, strings and boxes come first.
const mostArms = 8

// dispatch makes a virtual call.
func (b *builder) dispatch(m *cf.Method, args []operand) *ir.Term {
	if kinds, closed := b.closedKinds(args[0]); closed {
		for _, k := range kinds {
			b.unit.kinds = appendNew(b.unit.kinds, k)
		}
		b.assumeClosed(args[0])
		return b.dispatchOver(m, kinds, true, args)
	}
	if purity, ok := b.Purity(m, b.InputTypes(m, valuesOf(args))); ok { // an abstract class, such as Charset
		return b.callPure(m, purity, args, func() *ir.Term { return b.callOverride(m, args, true) })
	}
	if targets, assumptions := b.sealedTargets(m); len(targets) > 0 {
		for _, assumption := range assumptions {
			b.takeForGranted(assumption)
		}
		return b.callSealed(targets, args)
	}
	if b.hasContract(args[0].Type) {
		return b.dispatchByContract(m, args)
	}
	return b.dispatchLate(m, args, nil)
}

// dispatchLate calls a late procedure with a case for each class that the program knows.
// The receiver can have another class only where the detail strangers counts, or anywhere if that is nil.
func (b *builder) dispatchLate(m *cf.Method, args []operand, strangers *ir.Region) *ir.Term {
	t, static, observed := b.Translator, args[0].Type, b.observed
	name := fmt.Sprint("dispatch ", uniqueName(m), " on ", static.Java())
	if strangers != nil {
		name += " unless " + strangers.Name
	}
	name = t.procName(name, observed)
	b.unit.lates = append(b.unit.lates, &late{name: name, static: static, calls: true, build: func(kinds []kind) *unit {
		b, params := t.newBuilder(name, ir.Pos{}, frames.InputNames(m), m.Inputs(), m.Result)
		b.observed, b.strangers, params[0].Type = observed, strangers, static
		if len(withoutSamples(kinds)) < len(kinds) && strangers == nil {
			b.when(b.isSample(params[0].term), func() { b.ret(b.callUnmodelled(m, params)) })
		}
		if strangers != nil && slices.Contains([]string{"iterator", "keySet", "values", "entrySet"}, m.Name) && slices.ContainsFunc(kinds, t.isOfClassPath) {
			b.lookAt(callsOut) // its code may return any object, which a cursor would take to be of a known class
		}
		b.ret(b.dispatchOver(m, withoutSamples(kinds), false, params))
		return b.mustFinish()
	}})
	return b.callProc(name, args, m.Result)
}

func (t *Translator) isOfClassPath(k kind) bool {
	class, err := t.ClassOf(k.class)
	return err != nil || !class.Builtin
}

// dispatchOver calls the override of m in the receiver's class. Unless the kinds are closed, it may be none of them.
func (b *builder) dispatchOver(m *cf.Method, kinds []kind, closed bool, args []operand) (result *ir.Term) {
	arms, complete := b.arms(m, kinds, args[0].term)
	if !closed && len(arms) > mostArms {
		isClass := func(a arm) bool { return a.lambda == nil && !linker.IsValue(cf.ObjectType(a.target.Class.Name)) }
		others := slices.DeleteFunc(slices.Clone(arms), func(a arm) bool { return !isClass(a) })
		arms, complete = append(slices.DeleteFunc(arms, isClass), others...)[:mostArms], false
	}
	if closed && complete && len(arms) == 1 {
		return b.callArm(arms[0], args)
	}
	if m.Result != cf.Void {
		result = b.graph.Variable("result", arith.Sort(m.Result))
	}
	join := b.graph.NewBlock()
	finish := func(x *ir.Term) {
		if result != nil {
			b.block.Assign(result, x)
		}
		b.block.Jump(join)
	}
	otherwise := func() *ir.Term {
		if complete && b.knowsEveryClass(args[0].Type, kinds) {
			b.dropRuns(b.counts(noSubclasses))
		}
		if complete && !closed && b.strangers != nil {
			b.dropRuns(ir.Not(b.counts(b.strangers)))
			b.quiet = true
		}
		return b.callOverride(m, args, complete)
	}
	if last := len(arms) - 1; closed && complete {
		lastArm := arms[last]
		arms, otherwise = arms[:last], func() *ir.Term { return b.callArm(lastArm, args) }
	}
	for _, a := range arms {
		b.when(ir.Or(a.tests...), func() { finish(b.callArm(a, args)) })
	}
	finish(otherwise())
	b.block = join
	return result
}

// arms groups kinds by what they run for m, and reports whether that is known for them all.
func (b *builder) arms(m *cf.Method, kinds []kind, receiver *ir.Term) (arms []arm, complete bool) {
	complete = true
	add := func(class cf.Type, test *ir.Term) {
		var target *cf.Method
		if c, err := b.ClassOf(class); err == nil {
			target = b.Select(c, m)
		}
		if i := slices.IndexFunc(arms, func(a arm) bool { return a.target == target }); i >= 0 {
			arms[i].tests = append(arms[i].tests, test)
		} else if target != nil {
			arms = append(arms, arm{target: target, tests: []*ir.Term{test}})
		} else {
			complete = false
		}
	}
	for _, k := range kinds {
		switch test := b.hasKind(k, receiver); {
		case k.lambda != nil && k.lambda.Bodies[m.Name+m.Descriptor] != nil:
			arms = append(arms, arm{k.lambda.Bodies[m.Name+m.Descriptor], []*ir.Term{test}, &k})
		case k.lambda != nil && m.Class.Name == "java/lang/Object":
			add(cf.Object, test)
		case k.lambda != nil && len(k.lambda.Interfaces) > 1 && !b.IsSubtype(k.class, cf.ObjectType(m.Class.Name)):
			complete = false
		case b.hasBodies(k.class):
			enum, _ := b.ClassOf(k.class) // hasBodies has loaded it
			constants := b.EnumConstants(enum)
			complete = complete && constants != nil
			for i, constant := range constants {
				add(constant.Type, ir.Eq(receiver, memory.EnumConstant(b.Type(k.class), arith.Int(i))))
			}
		default:
			add(k.class, test)
		}
	}
	return arms, complete
}

func (b *builder) callArm(a arm, args []operand) *ir.Term {
	if a.lambda == nil {
		receiver := args[0]
		if owner := cf.ObjectType(a.target.Class.Name); b.IsSubtype(owner, receiver.Type) {
			receiver.Type = owner
		}
		return b.call(a.target, append([]operand{receiver}, args[1:]...))
	}
	var captured []operand
	for i, t := range a.lambda.lambda.Captured {
		captured = append(captured, operand{frames.Value{Type: t}, ir.Get(a.lambda.ctor, i, args[0].term)})
	}
	return b.call(a.target, append(captured, args[1:]...))
}

// callOverride calls m on an object of a class that the program does not know, if unknown is set, or whose method cannot be found.
func (b *builder) callOverride(m *cf.Method, args []operand, unknown bool) *ir.Term {
	owner := b.Owner(m.Class)
	outside := ir.Outside{Memory: true}
	switch {
	case !unknown:
		outside.Unsupported = fmt.Sprint("some of the methods that override ", m, " are not followed")
	case !model.IsOpaque(owner) || owner.Flags.Has(cf.Interface):
		outside.Stub = true
		if first := b.firstDeclaration(m); first.HasCode() && !b.Owner(first.Class).Builtin && !first.Class.Flags.Has(cf.Interface) {
			outside.Unsupported = fmt.Sprint("a subclass may override ", first, "; if none should, declare the method or its class final")
		}
	case !model.IsEffect(owner, m.Name):
		outside.Unsupported = fmt.Sprint(m, " has no model")
	}
	return b.callOutside(b.firstDeclaration(m), outside, "virtual", args)
}

// firstDeclaration returns the most general method that m overrides, so that List.size and Collection.size are one outside call.
func (t *Translator) firstDeclaration(m *cf.Method) *cf.Method {
	if !m.Flags.Has(cf.Public | cf.Protected) {
		return m
	}
	first := m
	for _, a := range t.Owner(m.Class).Ancestors {
		other := a.Method(m.Name, m.Descriptor)
		if other != nil && other.Flags.Has(cf.Public|cf.Protected) && !other.IsStatic() && t.IsSubtype(cf.ObjectType(first.Class.Name), a.Type()) {
			first = other
		}
	}
	return first
}

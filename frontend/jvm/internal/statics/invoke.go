package statics

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// invoke makes a call. One that cannot be run is taken to return an unknown value.
func (a *activation) invoke(step *frames.Step, args []value) (value, bool) {
	call := a.Link(a.method, step)
	if call.Lambda != nil {
		return value{object: &Object{Type: call.Lambda.Interfaces[0], Lambda: call.Lambda, statics: a.Statics, items: args, number: a.number()}}, true
	}
	if step.Op == cf.InvokeStatic && call.Err == nil {
		a.trigger(a.Owner(call.Method.Class))
	}
	var result value
	ended := false
	if target, inputs := a.target(call, args); target != nil {
		handlers := len(a.method.Handlers(a.at))
		a.guarded += handlers
		if result, ended = a.callPure(target, inputs); !ended {
			result, ended = a.call(a.Implementation(target), inputs)
		}
		a.guarded -= handlers
	}
	if !ended {
		a.abandon(step, args)
	}
	if call.Creates {
		for _, values := range [][]value{a.stack, a.locals} {
			for i, v := range values {
				if v == args[0] && v.object != nil {
					values[i] = result
				}
			}
		}
	}
	return result, true
}

func (a *activation) abandon(step *frames.Step, args []value) {
	a.unknown = true
	a.doubts++
	if callee := step.Constant.Member; step.Result.Type == "" && callee.Name != "<init>" && model.IsSink(cf.ObjectType(callee.Class)) {
		a.act("calls " + callee.String())
	}
	for _, arg := range args {
		a.expose(arg)
	}
	if step.Op == cf.InvokeSpecial && step.Constant.Member.Name == "<init>" && args[0].object != nil {
		args[0].object.broken = true
	}
	a.exposeStatics()
}

// target returns the method that a call runs and its inputs, or nil.
func (a *activation) target(call *linker.Call, args []value) (*cf.Method, []value) {
	switch {
	case call.Err != nil:
		return nil, nil
	case call.Creates:
		return call.Method, args[1:]
	case !call.Method.IsStatic() && args[0].term == ir.Nil:
		return nil, nil
	case !call.Virtual:
		return call.Method, args
	}
	if o := args[0].object; o != nil && o.Lambda != nil {
		if body := o.Lambda.Bodies[call.Method.Name+call.Method.Descriptor]; body != nil {
			return body, slices.Concat(o.items, args[1:])
		}
	}
	class, err := a.ClassOf(a.classOf(args[0]))
	if err != nil {
		return nil, nil
	}
	return a.Select(class, call.Method), args
}

// callPure gives a term for an immutable object that a pure method of the JDK makes from constants.
func (a *activation) callPure(m *cf.Method, args []value) (value, bool) {
	terms, known := termsOf(args)
	purity, pure := a.Purity(m, m.Inputs())
	if !known || !pure || purity.Nullable || !model.IsImmutable(m.Result) || slices.ContainsFunc(m.Inputs(), cf.Type.IsArray) {
		return value{}, false
	}
	for i, t := range m.Inputs() {
		if terms[i] = narrow(terms[i], t); t == cf.String && terms[i] != ir.Nil {
			terms[i] = memory.StringLiteral(memory.StringText(terms[i]))
		}
	}
	a.unknown = true // it may throw
	a.doubts++
	return value{term: model.NewPureCall(m.String(), ir.Nil, terms...).Result(m.Result)}, true
}

func (a *activation) call(m *cf.Method, args []value) (value, bool) {
	terms, known := termsOf(args)
	for i := range terms {
		terms[i] = narrow(terms[i], m.Inputs()[i])
	}
	owner := cf.ObjectType(m.Class.Name)
	switch formula := model.FormulaFor(m); {
	case formula != nil && known:
		return reduce(arith.Widen(formula(terms))), true
	case formula != nil:
		return value{}, true
	case linker.MakesBox(m) && known:
		return a.box(owner, terms[0], m.Name == "valueOf"), true
	case linker.MakesBox(m):
		return value{}, true
	case m.HasCode() && a.IsFollowed(m):
		return a.execute(m, args, a.depth+1)
	}
	return a.native(model.Intrinsic(m), args)
}

func (run *initialisation) box(t cf.Type, x *ir.Term, cached bool) value {
	box := ir.Make(memory.ClassCtor(run.Type(t)), ir.Zero(ir.I64), x)
	if n, known := (value{term: arith.Widen(x)}).int(); cached && !x.Sort.IsFloat() {
		if !known {
			return value{}
		} else if n == int(int8(n)) {
			return value{term: box}
		}
	}
	return run.fresh(box)
}

func (run *initialisation) native(name string, args []value) (value, bool) {
	if len(args) == 0 || slices.Contains(args, value{}) {
		return value{}, false
	}
	o := args[0].object
	switch {
	case name == "Native.fresh", name == "Native.copy":
		return run.fresh(args[0].term), true
	case name == "Native.reserve", name == "Native.hashed":
		return value{}, true
	case name == "Native.orLiteral", name == "Native.orEmptyLiteral" && ir.Len(memory.StringText(args[0].term)) == ir.Zero(ir.I64):
		return value{}, true
	case name == "Native.orEmptyLiteral":
		return args[0], true
	case name == "Object.getClass" && run.classOf(args[0]) != "" && (o == nil || o.Lambda == nil):
		return value{term: run.ClassConstant(run.classOf(args[0]))}, true
	case name == "Object.clone" && o != nil && o.Type.IsArray() && !o.exposed:
		return value{object: &Object{Type: o.Type, statics: run.Statics, items: slices.Clone(o.items)}}, true
	case name == "Native.newArray" && run.TypeOfClass(args[0].term).IsArray():
		return run.newArray(run.TypeOfClass(args[0].term), args[1]), true
	case name == "Native.move":
		elems, known := run.elements(args[0], args[1], args[4])
		return value{}, known && run.overwrite(args[2], args[3], elems)
	case name == "Native.view":
		return run.view(args)
	case name == "Native.spill" && memory.StringText(args[0].term).IsConst():
		var chars []value
		for _, char := range memory.StringText(args[0].term).Value.Seq() {
			chars = append(chars, value{term: arith.Int(int(char.Bits))})
		}
		return value{}, run.overwrite(args[1], args[2], chars)
	}
	return value{}, false
}

// elements copies a part of an array, whose bounds a model has checked.
func (run *initialisation) elements(array, from, length value) ([]value, bool) {
	start, startKnown := from.int()
	n, lengthKnown := length.int()
	if array.object == nil || array.object.exposed || !startKnown || !lengthKnown {
		return nil, false
	}
	run.fuel -= n / 4
	return slices.Clone(array.object.items[start : start+n]), true
}

func (run *initialisation) overwrite(array, at value, elems []value) bool {
	start, known := at.int()
	if array.object == nil || !known {
		return false
	}
	for i, elem := range elems {
		run.setElement(array.object, start+i, elem)
	}
	return true
}

func (run *initialisation) view(args []value) (value, bool) {
	elems, known := run.elements(args[0], args[1], args[2])
	chars := make([]uint16, len(elems))
	for i, elem := range elems {
		char, isConst := elem.int()
		chars[i], known = uint16(char), known && isConst
	}
	return value{term: arith.Constant(cf.StringConstant(chars))}, known
}

package frames

import (
	"errors"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// No compiler comes near this depth, and each instruction keeps a copy of the stack.
const deepestStack = 1024

// execute records what is known at an instruction, and moves f past it.
func (a *analyser) execute(at int, f *frame) error {
	step := &a.Steps[at]
	step.Reached, step.Stack = true, slices.Clone(f.stack)
	switch {
	case len(f.stack) > deepestStack:
		return errors.New("the operand stack is too deep to analyse")
	case step.Op == cf.Subroutine || step.Op == cf.Resume:
		return errors.New("jsr and ret, which only class files from before Java 7 may use")
	case step.Op == cf.Pop || step.Op == cf.Dup || step.Op == cf.Swap:
		return shuffle(step, f)
	}
	takes := a.operandTypes(step.Instruction)
	step.Pops = len(takes)
	if step.Base() < 0 || !slices.EqualFunc(step.Operands(), takes, Value.fits) || !a.wellTyped(step, f) {
		return invalid("%s has operands of the wrong types", step.Mnemonic())
	}
	if step.Op == cf.Load || step.Op == cf.Increment {
		step.Variable = f.locals[step.Local]
	}
	f.stack, step.Result = f.stack[:step.Base()], a.result(step)
	step.Result.Defs = []Def{Def(at)}
	switch {
	case step.Op == cf.Store:
		f.store(step.Local, step.Operands()[0], at)
	case step.Op == cf.Increment:
		f.store(step.Local, valueOf(cf.Int), at)
	case step.Result.Type != "":
		f.stack = append(f.stack, step.Result)
	}
	return nil
}

func (f *frame) store(slot int, v Value, at int) {
	v.Defs = []Def{Def(at)}
	f.locals[slot] = v
	if v.Type.Slots() == 2 {
		f.locals[slot+1] = Value{}
	}
	if slot > 0 && f.locals[slot-1].Type.Slots() == 2 {
		f.locals[slot-1] = Value{}
	}
}

func (a *analyser) wellTyped(step *Step, f *frame) bool {
	switch step.Op {
	case cf.Load, cf.Increment:
		return f.locals[step.Local].fits(step.Type)
	case cf.Return:
		return valueOf(a.Result).fits(step.Type)
	case cf.LoadElement, cf.StoreElement, cf.ArrayLength:
		array := step.Operands()[0].Type
		if !array.IsArray() {
			return array == Null
		}
		elem := array.Elem()
		return step.Op == cf.ArrayLength || elem == step.Type || elem == cf.Boolean && step.Type == cf.Byte || elem.IsReference() && step.Type == cf.Object
	}
	return true
}

// shuffle works out pop, dup and swap, which count slots, in terms of whole values.
func shuffle(step *Step, f *frame) error {
	topSlots, belowSlots := step.N, step.Depth
	if step.Op == cf.Swap {
		topSlots, belowSlots = 1, 1
	}
	top, topOK := entriesIn(f.stack, topSlots)
	below, belowOK := entriesIn(f.stack[:len(f.stack)-top], belowSlots)
	if !topOK || !belowOK {
		return invalid("%s does not fit the stack", step.Mnemonic())
	}
	step.Pops, step.Shuffle = top+below, nil
	switch order := []int{0, 1, 2, 3}[:step.Pops]; step.Op {
	case cf.Dup:
		step.Shuffle = slices.Concat(order[below:], order)
	case cf.Swap:
		step.Shuffle = []int{1, 0}
	}
	f.stack = f.stack[:step.Base()]
	for _, i := range step.Shuffle {
		f.stack = append(f.stack, step.Operands()[i])
	}
	return nil
}

// entriesIn returns how many values at the top of the stack take up exactly this many slots.
func entriesIn(stack []Value, slots int) (n int, ok bool) {
	for ; slots > 0 && n < len(stack); n++ {
		slots -= stack[len(stack)-1-n].Type.Slots()
	}
	return n, slots == 0
}

func (a *analyser) operandTypes(in *cf.Instruction) []cf.Type {
	switch in.Op {
	case cf.Store, cf.Neg, cf.Convert, cf.IfZero:
		return []cf.Type{in.Type}
	case cf.Add, cf.Sub, cf.Mul, cf.Div, cf.Rem, cf.And, cf.Or, cf.Xor, cf.Compare, cf.If:
		return []cf.Type{in.Type, in.Type}
	case cf.Shl, cf.Shr, cf.Ushr:
		return []cf.Type{in.Type, cf.Int}
	case cf.LoadElement:
		return []cf.Type{cf.Object, cf.Int}
	case cf.StoreElement:
		return []cf.Type{cf.Object, cf.Int, in.Type}
	case cf.Switch:
		return []cf.Type{cf.Int}
	case cf.Return:
		return []cf.Type{in.Type}[:min(1, in.Type.Slots())]
	case cf.Throw, cf.GetField, cf.ArrayLength, cf.CheckCast, cf.InstanceOf, cf.MonitorEnter, cf.MonitorExit:
		return []cf.Type{cf.Object}
	case cf.PutStatic:
		return []cf.Type{cf.Type(in.Constant.Member.Descriptor)}
	case cf.PutField:
		return []cf.Type{cf.Object, cf.Type(in.Constant.Member.Descriptor)}
	case cf.InvokeVirtual, cf.InvokeSpecial, cf.InvokeInterface, cf.InvokeStatic, cf.InvokeDynamic:
		return CallInputs(in)
	case cf.NewArray:
		return slices.Repeat([]cf.Type{cf.Int}, in.N)
	}
	return nil
}

// CallInputs returns the declared types of a call instruction's receiver, if any, and arguments.
func CallInputs(in *cf.Instruction) []cf.Type {
	params, _ := in.Constant.Member.Signature()
	if in.Op == cf.InvokeStatic || in.Op == cf.InvokeDynamic {
		return params
	}
	return append([]cf.Type{cf.ObjectType(in.Constant.Member.Class)}, params...)
}

func (a *analyser) result(step *Step) Value {
	operands := step.Operands()
	switch step.Op {
	case cf.PushNull:
		return Value{Type: Null, Exact: true}
	case cf.Push:
		return constant(step.Constant)
	case cf.Load:
		return step.Variable
	case cf.LoadElement:
		return element(operands[0].Type, step.Type)
	case cf.And, cf.Or, cf.Xor:
		if step.Type == cf.Int && operands[0].Range.Fits(cf.Boolean) && operands[1].Range.Fits(cf.Boolean) {
			return valueOf(cf.Boolean)
		}
		return valueOf(step.Type)
	case cf.Add, cf.Sub, cf.Mul, cf.Div, cf.Rem, cf.Neg, cf.Shl, cf.Shr, cf.Ushr:
		return valueOf(step.Type)
	case cf.Convert:
		return valueOf(step.To)
	case cf.Compare, cf.ArrayLength:
		return valueOf(cf.Int)
	case cf.InstanceOf:
		return valueOf(cf.Boolean)
	case cf.GetStatic, cf.GetField:
		return valueOf(cf.Type(step.Constant.Member.Descriptor))
	case cf.InvokeVirtual, cf.InvokeSpecial, cf.InvokeStatic, cf.InvokeInterface, cf.InvokeDynamic:
		if m := step.Constant.Member; m.Class == "java/util/Objects" && m.Name == "requireNonNull" && len(operands) > 0 {
			return operands[0] // so that the cast that javac adds is seen to pass
		}
		if _, result := step.Constant.Member.Signature(); result != cf.Void {
			return valueOf(result)
		}
	case cf.New, cf.NewArray:
		return instanceOf(step.Type)
	case cf.CheckCast:
		if operands[0].Type == Null || a.types.IsSubtype(operands[0].Type, step.Type) {
			return operands[0]
		}
		return Value{Type: step.Type, NonNull: operands[0].NonNull}
	}
	return Value{}
}

func element(array, kind cf.Type) Value {
	switch {
	case array != Null:
		return valueOf(array.Elem())
	case kind == cf.Object:
		return Value{Type: Null, Exact: true}
	}
	return Value{Type: OnStack(kind)} // the load throws, so no value has to fit
}

func constant(c *cf.Constant) Value {
	switch c.Tag {
	case cf.TagInteger:
		return Value{Type: cf.Int, Range: Range{int32(c.Bits), int32(c.Bits)}}
	case cf.TagLong:
		return valueOf(cf.Long)
	case cf.TagFloat:
		return valueOf(cf.Float)
	case cf.TagDouble:
		return valueOf(cf.Double)
	case cf.TagString:
		return instanceOf(cf.String)
	case cf.TagClass:
		return instanceOf(cf.ClassType)
	case cf.TagDynamic:
		return valueOf(cf.Type(c.Member.Descriptor))
	}
	return valueOf(cf.Object)
}

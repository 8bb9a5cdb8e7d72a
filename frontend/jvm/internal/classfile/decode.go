package classfile

import "math"

// Opcodes come in runs that go through the operand types in this order.
var typeOrder = [...]Type{Int, Long, Float, Double, Object, Byte, Char, Short}

// The element types of newarray, whose codes start at 4.
var newArrayTypes = [...]Type{Boolean, Char, Float, Double, Byte, Short, Int, Long}

var conversions = [...]string{"IJ", "IF", "ID", "JI", "JF", "JD", "FI", "FJ", "FD", "DI", "DJ", "DF", "IB", "IC", "IS"}

// readInstruction decodes one instruction. Its targets are left as relative byte offsets.
// The ranges are the categories of the specification's chapter 7.
func (r *reader) readInstruction(offset int) (in Instruction) {
	opcode := r.u1()
	switch {
	case opcode == 0:
	case opcode <= 20:
		in = r.readPush(opcode)
	case opcode <= 53:
		in = r.readAccess(opcode-21, Load, LoadElement)
	case opcode <= 86:
		in = r.readAccess(opcode-54, Store, StoreElement)
	case opcode <= 131:
		in = operator(opcode)
	case opcode == 132:
		in = Instruction{Op: Increment, Type: Int, Local: r.u1(), N: r.s1()}
	case opcode <= 147:
		pair := Type(conversions[opcode-133])
		in = Instruction{Op: Convert, Type: pair[:1], To: pair[1:]}
	case opcode <= 166:
		in = r.readComparison(opcode)
	case opcode <= 177:
		in = r.readControl(opcode, offset)
	case opcode <= 195:
		in = r.readReference(opcode)
	case opcode == 196:
		opcode = r.u1()
		in = r.readWide(opcode)
	default:
		in = r.readExtended(opcode)
	}
	in.Opcode, in.Offset = uint8(opcode), offset
	return in
}

func (r *reader) readPush(opcode int) Instruction {
	in := Instruction{Op: Push}
	switch {
	case opcode == 1:
		in.Op = PushNull
	case opcode <= 8:
		in.Constant = IntConstant(opcode - 3)
	case opcode <= 10:
		in.Constant = &Constant{Tag: TagLong, Bits: uint64(opcode - 9)}
	case opcode <= 13:
		in.Constant = &Constant{Tag: TagFloat, Bits: uint64(math.Float32bits(float32(opcode - 11)))}
	case opcode <= 15:
		in.Constant = &Constant{Tag: TagDouble, Bits: math.Float64bits(float64(opcode - 14))}
	case opcode == 16:
		in.Constant = IntConstant(r.s1())
	case opcode == 17:
		in.Constant = IntConstant(r.s2())
	case opcode == 18:
		in.Constant = r.constantAt(r.u1(), loadable...)
	default:
		in.Constant = r.constant(loadable...)
	}
	return in
}

// readAccess decodes the n-th load or store: five with an index, twenty short forms, eight on arrays.
func (r *reader) readAccess(n int, local, element Op) Instruction {
	switch {
	case n < 5:
		return Instruction{Op: local, Type: typeOrder[n], Local: r.u1()}
	case n < 25:
		return Instruction{Op: local, Type: typeOrder[(n-5)/4], Local: (n - 5) % 4}
	}
	return Instruction{Op: element, Type: typeOrder[n-25]}
}

func operator(opcode int) Instruction {
	switch {
	case opcode <= 88:
		return Instruction{Op: Pop, N: opcode - 86}
	case opcode <= 94:
		return Instruction{Op: Dup, N: 1 + (opcode-89)/3, Depth: (opcode - 89) % 3}
	case opcode == 95:
		return Instruction{Op: Swap}
	case opcode <= 119:
		return Instruction{Op: Add + Op(opcode-96)/4, Type: typeOrder[(opcode-96)%4]}
	}
	return Instruction{Op: Shl + Op(opcode-120)/2, Type: typeOrder[opcode%2]}
}

func (r *reader) readComparison(opcode int) Instruction {
	switch {
	case opcode == 148:
		return Instruction{Op: Compare, Type: Long}
	case opcode <= 152:
		return Instruction{Op: Compare, Type: typeOrder[2+(opcode-149)/2], N: (opcode-149)%2*2 - 1}
	case opcode <= 158:
		return Instruction{Op: IfZero, Type: Int, Test: Test(opcode - 153), Target: r.s2()}
	case opcode <= 164:
		return Instruction{Op: If, Type: Int, Test: Test(opcode - 159), Target: r.s2()}
	}
	return Instruction{Op: If, Type: Object, Test: Test(opcode - 165), Target: r.s2()}
}

func (r *reader) readControl(opcode, offset int) Instruction {
	switch opcode {
	case 167:
		return Instruction{Op: Goto, Target: r.s2()}
	case 168:
		return Instruction{Op: Subroutine, Target: r.s2()}
	case 169:
		return Instruction{Op: Resume, Local: r.u1()}
	case 170, 171:
		r.bytes(3 - offset%4)
		return r.readSwitch(opcode == 170)
	case 177:
		return Instruction{Op: Return, Type: Void}
	}
	return Instruction{Op: Return, Type: typeOrder[opcode-172]}
}

func (r *reader) readSwitch(table bool) Instruction {
	in := Instruction{Op: Switch, Target: r.s4()}
	if table {
		for key, high := int64(r.s4()), int64(r.s4()); key <= high && r.ok(); key++ {
			in.Cases = append(in.Cases, Case{int32(key), r.s4()})
		}
		return in
	}
	for n := r.s4(); n > 0 && r.ok(); n-- {
		in.Cases = append(in.Cases, Case{int32(r.s4()), r.s4()})
	}
	return in
}

func (r *reader) readReference(opcode int) Instruction {
	switch opcode {
	case 178, 179, 180, 181:
		return Instruction{Op: GetStatic + Op(opcode-178), Constant: r.constant(TagField)}
	case 182, 183, 184, 185, 186:
		return r.readInvoke(InvokeVirtual + Op(opcode-182))
	case 187:
		return Instruction{Op: New, Type: ObjectType(r.class())}
	case 188:
		code := r.u1() - 4
		if code < 0 || code >= len(newArrayTypes) {
			r.fail("newarray has an unknown element type")
			return Instruction{}
		}
		return Instruction{Op: NewArray, Type: "[" + newArrayTypes[code], N: 1}
	case 189:
		return Instruction{Op: NewArray, Type: "[" + ObjectType(r.class()), N: 1}
	case 190:
		return Instruction{Op: ArrayLength}
	case 191:
		return Instruction{Op: Throw}
	case 192, 193:
		return Instruction{Op: CheckCast + Op(opcode-192), Type: ObjectType(r.class())}
	}
	return Instruction{Op: MonitorEnter + Op(opcode-194)}
}

func (r *reader) readInvoke(op Op) Instruction {
	in := Instruction{Op: op}
	if op == InvokeDynamic {
		in.Constant = r.constant(TagInvokeDynamic)
	} else {
		in.Constant = r.constant(TagMethod, TagInterfaceMethod)
	}
	if op == InvokeInterface || op == InvokeDynamic {
		r.bytes(2)
	}
	return in
}

func (r *reader) readWide(opcode int) Instruction {
	switch {
	case opcode >= 21 && opcode <= 25:
		return Instruction{Op: Load, Type: typeOrder[opcode-21], Local: r.u2()}
	case opcode >= 54 && opcode <= 58:
		return Instruction{Op: Store, Type: typeOrder[opcode-54], Local: r.u2()}
	case opcode == 132:
		return Instruction{Op: Increment, Type: Int, Local: r.u2(), N: r.s2()}
	case opcode == 169:
		return Instruction{Op: Resume, Local: r.u2()}
	}
	r.fail("opcode %d cannot follow wide", opcode)
	return Instruction{}
}

func (r *reader) readExtended(opcode int) Instruction {
	switch opcode {
	case 197:
		in := Instruction{Op: NewArray, Type: ObjectType(r.class()), N: r.u1()}
		if in.N < 1 || in.N >= len(in.Type) || in.Type[in.N-1] != '[' {
			r.fail("multianewarray gives %d dimensions for %s", in.N, in.Type)
		}
		return in
	case 198, 199:
		return Instruction{Op: IfZero, Type: Object, Test: Test(opcode - 198), Target: r.s2()}
	case 200:
		return Instruction{Op: Goto, Target: r.s4()}
	case 201:
		return Instruction{Op: Subroutine, Target: r.s4()}
	}
	r.fail("it has the unknown opcode %d", opcode)
	return Instruction{}
}

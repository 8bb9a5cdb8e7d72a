package classfile

import "strings"

// An Op is what an instruction does. The JVM's 202 opcodes fall into these few
// once their operand type and short forms are set apart.
type Op uint8

// The operations. Each comment names the fields of Instruction that the operation uses.
const (
	Nop Op = iota
	PushNull
	Push         // Constant
	Load         // Type, Local
	Store        // Type, Local
	Increment    // Local, N
	LoadElement  // Type; Byte stands for boolean too
	StoreElement // Type; Byte stands for boolean too
	Pop          // N slots
	Dup          // N slots, inserted Depth slots further down
	Swap

	Add // Type, as for all the arithmetic that follows
	Sub
	Mul
	Div
	Rem
	Neg
	Shl
	Shr
	Ushr
	And
	Or
	Xor
	Convert // Type, To
	Compare // Type; N is the result for NaN

	IfZero // Type, Test, Target: compares with zero or null
	If     // Type, Test, Target
	Goto   // Target
	Switch // Cases; Target is the default
	Return // Type
	Throw
	Subroutine // jsr: Target
	Resume     // ret: Local

	GetStatic // Constant, as for all the field accesses and calls that follow
	PutStatic
	GetField
	PutField
	InvokeVirtual
	InvokeSpecial
	InvokeStatic
	InvokeInterface
	InvokeDynamic

	New      // Type
	NewArray // Type of the array, N dimensions given
	ArrayLength
	CheckCast  // Type
	InstanceOf // Type
	MonitorEnter
	MonitorExit
)

// A Test is the comparison of a conditional branch.
type Test uint8

// The comparisons, in opcode order.
const (
	Equal Test = iota
	NotEqual
	Less
	GreaterOrEqual
	Greater
	LessOrEqual
)

// Mnemonic returns the name that the specification gives the instruction's opcode.
func (in *Instruction) Mnemonic() string { return mnemonics[in.Opcode] }

var mnemonics = strings.Fields(`
	nop aconst_null iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 lconst_0 lconst_1 fconst_0
	fconst_1 fconst_2 dconst_0 dconst_1 bipush sipush ldc ldc_w ldc2_w iload lload fload dload aload iload_0
	iload_1 iload_2 iload_3 lload_0 lload_1 lload_2 lload_3 fload_0 fload_1 fload_2 fload_3 dload_0 dload_1
	dload_2 dload_3 aload_0 aload_1 aload_2 aload_3 iaload laload faload daload aaload baload caload saload
	istore lstore fstore dstore astore istore_0 istore_1 istore_2 istore_3 lstore_0 lstore_1 lstore_2 lstore_3
	fstore_0 fstore_1 fstore_2 fstore_3 dstore_0 dstore_1 dstore_2 dstore_3 astore_0 astore_1 astore_2 astore_3
	iastore lastore fastore dastore aastore bastore castore sastore pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1
	dup2_x2 swap iadd ladd fadd dadd isub lsub fsub dsub imul lmul fmul dmul idiv ldiv fdiv ddiv irem lrem frem
	drem ineg lneg fneg dneg ishl lshl ishr lshr iushr lushr iand land ior lor ixor lxor iinc i2l i2f i2d l2i l2f
	l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s lcmp fcmpl fcmpg dcmpl dcmpg ifeq ifne iflt ifge ifgt ifle if_icmpeq
	if_icmpne if_icmplt if_icmpge if_icmpgt if_icmple if_acmpeq if_acmpne goto jsr ret tableswitch lookupswitch
	ireturn lreturn freturn dreturn areturn return getstatic putstatic getfield putfield invokevirtual
	invokespecial invokestatic invokeinterface invokedynamic new newarray anewarray arraylength athrow checkcast
	instanceof monitorenter monitorexit wide multianewarray ifnull ifnonnull goto_w jsr_w`)

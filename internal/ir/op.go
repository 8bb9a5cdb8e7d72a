package ir

// Op says what a term computes. Each is documented at its constructor.
type Op uint8

// The operators. OpX is built by the function X.
const (
	OpConst Op = iota
	OpVar
	OpNot
	OpAnd
	OpOr
	OpIte
	OpEq
	OpLt
	OpAdd
	OpMul
	OpDiv
	OpRem
	OpBitAnd
	OpBitOr
	OpBitXor
	OpShl
	OpShr
	OpConv
	OpAddOverflows
	OpSubOverflows
	OpMulOverflows
	OpFAdd
	OpFSub
	OpFMul
	OpFDiv
	OpFNeg
	OpFAbs
	OpFSqrt
	OpFRound
	OpFLt
	OpFLe
	OpFEq
	OpFBits
	OpFFromBits
	OpMake
	OpIs
	OpGet
	OpOrigin
	OpSelect
	OpStore
	OpCopy
	OpOldPart
	OpLen
	OpAt
	OpSub
	OpConcat
	OpView
	OpElems
	OpApply
	OpCall
	OpOut
	OpRead
	OpWrite
	opCount
)

var opNames = [opCount]string{
	"const", "var", "not", "and", "or", "ite", "eq", "lt",
	"add", "mul", "div", "rem", "bitand", "bitor", "bitxor", "shl", "shr", "conv",
	"addoverflows", "suboverflows", "muloverflows",
	"fadd", "fsub", "fmul", "fdiv", "fneg", "fabs", "fsqrt", "fround", "flt", "fle", "feq", "fbits", "ffrombits",
	"make", "is", "get", "origin", "select", "store", "copy", "oldpart",
	"len", "at", "sub", "concat", "view", "elems", "apply", "call", "out", "read", "write",
}

func (op Op) String() string { return opNames[op] }

// OpNamed is the inverse of [Op.String].
func OpNamed(name string) (Op, bool) {
	for op, known := range opNames {
		if known == name {
			return Op(op), true
		}
	}
	return 0, false
}

// Computable reports whether [Compute] gives the operator's value from its operands alone.
func (op Op) Computable() bool { return op != OpVar && op < OpApply }

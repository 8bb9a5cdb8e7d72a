// Package arith gives the JVM's computations on primitive values as terms.
// Translation applies them to variables, and static initialisation to constants.
package arith

import (
	"math"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The floating-point remainder is left uninterpreted: solvers have only IEEE's, which rounds the quotient.
const floatRemainder = "jvm.remainder"

func init() {
	pure.Define(floatRemainder, true, func(args []ir.Value) ir.Value {
		return ir.FloatValue(ir.F64, math.Mod(args[0].Float(), args[1].Float())) // exact, so it fits a float too
	})
}

var sorts = map[cf.Type]*ir.Sort{
	cf.Boolean: ir.Bool, cf.Byte: ir.I8, cf.Char: ir.U16, cf.Short: ir.I16,
	cf.Int: ir.I32, cf.Long: ir.I64, cf.Float: ir.F32, cf.Double: ir.F64,
}

// Sort returns the sort of a field, parameter or result of type t.
func Sort(t cf.Type) *ir.Sort {
	if t.IsReference() {
		return ir.Ref
	}
	return sorts[t]
}

// Int returns n as a Java int.
func Int(n int) *ir.Term { return ir.Int(ir.I32, int64(n)) }

// Widen returns x as the operand stack holds it, where booleans, bytes, chars and shorts are ints.
func Widen(x *ir.Term) *ir.Term {
	switch {
	case x.Sort == ir.Bool:
		return ir.Ite(x, Int(1), Int(0))
	case x.Sort.IsInt() && x.Sort.Width < 32:
		return ir.Conv(x, ir.I32)
	}
	return x
}

// Narrow returns x, a stack entry of which v is known, as a value of type t.
func Narrow(x *ir.Term, v frames.Value, t cf.Type) *ir.Term {
	switch {
	case t == cf.Boolean && v.Range.Fits(t):
		return ir.Ne(x, Int(0))
	case t == cf.Boolean:
		return ir.Ne(ir.BitAnd(x, Int(1)), Int(0))
	case frames.OnStack(t) != t:
		return ir.Conv(x, Sort(t))
	}
	return x
}

// Constant returns a number or string of the constant pool, or nil for any other kind.
func Constant(c *cf.Constant) *ir.Term {
	switch c.Tag {
	case cf.TagInteger:
		return ir.Uint(ir.I32, c.Bits)
	case cf.TagLong:
		return ir.Uint(ir.I64, c.Bits)
	case cf.TagFloat:
		return ir.Float(ir.F32, float64(math.Float32frombits(uint32(c.Bits))))
	case cf.TagDouble:
		return ir.Float(ir.F64, math.Float64frombits(c.Bits))
	case cf.TagString:
		return memory.StringLiteral(ir.Const(Text, TextValue(c.Chars())))
	}
	return nil
}

// Text is the sort of a String's text.
var Text = ir.SeqOf(ir.U16)

// TextValue returns UTF-16 code units as a value of sort Text.
func TextValue(chars []uint16) ir.Value {
	elems := make([]ir.Value, len(chars))
	for i, char := range chars {
		elems[i].Bits = uint64(char)
	}
	return ir.SeqValue(elems)
}

// Operate returns what an instruction from Add to Compare pushes. Division by zero is the caller's to rule out.
func Operate(step *frames.Step, operands []*ir.Term) *ir.Term {
	x, y := operands[0], operands[len(operands)-1]
	switch {
	case step.Op == cf.Convert:
		return Widen(ir.Conv(x, Sort(step.To)))
	case step.Op == cf.Compare:
		test := func(t cf.Test) *ir.Term { return Compare(t, x, y, step.N) }
		return ir.Ite(test(cf.Less), Int(-1), ir.Ite(test(cf.Equal), Int(0), Int(1)))
	case x.Sort.IsFloat():
		return onFloats(step.Op, x, y)
	case step.Result.Range == frames.RangeOf(cf.Boolean):
		return Widen(onBooleans(step.Op, ir.Ne(x, Int(0)), ir.Ne(y, Int(0))))
	}
	return onIntegers(step.Op, x, y)
}

func onIntegers(op cf.Op, x, y *ir.Term) *ir.Term {
	count := func() *ir.Term { return ir.BitAnd(y, Int(x.Sort.Width-1)) }
	switch op {
	case cf.Add:
		return ir.Add(x, y)
	case cf.Sub:
		return ir.Minus(x, y)
	case cf.Mul:
		return ir.Mul(x, y)
	case cf.Div:
		return ir.Div(x, y)
	case cf.Rem:
		return ir.Rem(x, y)
	case cf.Neg:
		return ir.Neg(x)
	case cf.Shl:
		return ir.Shl(x, count())
	case cf.Shr:
		return ir.Shr(x, count())
	case cf.Ushr:
		return ir.Conv(ir.Shr(ir.Conv(x, ir.IntOf(x.Sort.Width, false)), count()), x.Sort)
	case cf.And:
		return ir.BitAnd(x, y)
	case cf.Or:
		return ir.BitOr(x, y)
	default:
		return ir.BitXor(x, y)
	}
}

func onBooleans(op cf.Op, x, y *ir.Term) *ir.Term {
	switch op {
	case cf.And:
		return ir.And(x, y)
	case cf.Or:
		return ir.Or(x, y)
	default:
		return ir.Ne(x, y)
	}
}

func onFloats(op cf.Op, x, y *ir.Term) *ir.Term {
	switch op {
	case cf.Add:
		return ir.FAdd(x, y)
	case cf.Sub:
		return ir.FSub(x, y)
	case cf.Mul:
		return ir.FMul(x, y)
	case cf.Div:
		return ir.FDiv(x, y)
	case cf.Rem:
		return ir.Apply(floatRemainder+" "+x.Sort.String(), x.Sort, x, y)
	default:
		return ir.FNeg(x)
	}
}

// Overflows holds when the true result of an operation on ints or longs is not a value of their type.
func Overflows(op cf.Op, x, y *ir.Term) *ir.Term {
	if !x.Sort.IsInt() {
		return ir.False
	}
	least := ir.Uint(x.Sort, x.Sort.MinBits())
	switch op {
	case cf.Add:
		return ir.AddOverflows(x, y)
	case cf.Sub:
		return ir.SubOverflows(x, y)
	case cf.Mul:
		return ir.MulOverflows(x, y)
	case cf.Div:
		return ir.And(ir.Eq(x, least), ir.Eq(y, ir.Int(x.Sort, -1)))
	case cf.Neg:
		return ir.Eq(x, least)
	default:
		return ir.False
	}
}

// Compare is the condition of a branch. Where x or y is NaN, x counts as the less if onNaN is negative, else the greater.
func Compare(test cf.Test, x, y *ir.Term, onNaN int) *ir.Term {
	switch test {
	case cf.Equal:
		if x.Sort.IsFloat() {
			return ir.FEq(x, y)
		}
		return ir.Eq(x, y)
	case cf.Less:
		switch {
		case !x.Sort.IsFloat():
			return ir.Lt(x, y)
		case onNaN < 0:
			return ir.Not(ir.FLe(y, x))
		}
		return ir.FLt(x, y)
	case cf.Greater:
		return Compare(cf.Less, y, x, -onNaN)
	default:
		return ir.Not(Compare(test-1, x, y, onNaN)) // each of the other tests follows its opposite
	}
}

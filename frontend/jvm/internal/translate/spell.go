package translate

import (
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
)

const spellingDepth = 3

var operators = map[cf.Op]string{
	cf.Add: "+", cf.Sub: "-", cf.Mul: "*", cf.Div: "/", cf.Rem: "%",
	cf.Shl: "<<", cf.Shr: ">>", cf.Ushr: ">>>", cf.And: "&", cf.Or: "|", cf.Xor: "^",
}

// spell writes the expression that an instruction computes much as the source had it, for reports.
func (b *methodBuilder) spell(step *frames.Step, depth int) string {
	if step == nil || depth < 0 {
		return "…"
	}
	operand := func(i int) string {
		producer := b.method.Producer(step.Operands()[i])
		text := b.spell(producer, depth-1)
		if producer != nil && depth > 0 && operators[producer.Op] != "" && step.Op != cf.LoadElement {
			return "(" + text + ")"
		}
		return text
	}
	switch step.Op {
	case cf.Load:
		return b.variables[step.Variable.Defs[0]].Name
	case cf.Push:
		if constant := arith.Constant(step.Constant); constant != nil && constant.IsConst() {
			return formatNumber(constant)
		}
	case cf.Neg:
		return "-" + operand(0)
	case cf.Convert:
		return operand(0)
	case cf.LoadElement:
		return operand(0) + "[" + operand(1) + "]"
	case cf.ArrayLength:
		return operand(0) + ".length"
	case cf.GetField:
		return strings.TrimPrefix(operand(0)+"."+step.Constant.Member.Name, "this.")
	case cf.GetStatic:
		return step.Constant.Member.Name
	case cf.InvokeStatic, cf.InvokeSpecial, cf.InvokeVirtual, cf.InvokeInterface:
		return step.Constant.Member.Name + "(…)"
	default:
		if operator := operators[step.Op]; operator != "" {
			return operand(0) + " " + operator + " " + operand(1)
		}
	}
	return "…"
}

func formatNumber(constant *ir.Term) string {
	if constant.Sort.IsFloat() {
		return strconv.FormatFloat(constant.Value.Float(), 'g', -1, constant.Sort.Width)
	}
	return strconv.FormatInt(constant.Value.Int(), 10)
}

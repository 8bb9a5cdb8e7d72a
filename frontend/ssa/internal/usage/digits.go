package usage

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

// SharesDigits reports whether function can make two big.Ints share their digits, or see those: it copies one, or calls Bits or SetBits.
func SharesDigits(function *ssa.Function) bool {
	if p := describe.PackageOf(function); p != nil && p.Standard && p.ImportPath == "math/big" {
		return false
	}
	for instruction, operand := range operands(function) {
		switch v := (*operand).(type) {
		case nil, *ssa.Const:
		case *ssa.Function:
			if name := describe.Qualified(v); name == "math/big.Int.Bits" || name == "math/big.Int.SetBits" {
				return true
			}
		case *ssa.Builtin:
			call, ok := instruction.(ssa.CallInstruction)
			if ok && (v.Name() == "append" || v.Name() == "copy") && holdsElements(call.Common().Args[0].Type()) {
				return true
			}
		default:
			if holdsBigInt(v.Type()) {
				return true
			}
		}
	}
	return false
}

func holdsElements(t types.Type) bool {
	slice, ok := t.Underlying().(*types.Slice)
	return ok && holdsBigInt(slice.Elem())
}

func holdsBigInt(t types.Type) bool {
	return describe.Contains(t, func(t types.Type) bool {
		fields, ok := t.Underlying().(*types.Struct)
		return ok && fields.NumFields() == 2 && describe.IsNamed(fields.Field(1).Type(), "math/big", "nat")
	})
}

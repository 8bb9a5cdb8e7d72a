package translate

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// schedule returns the instructions of b in the order in which the Go compiler runs them.
//
// The specification leaves open whether "return x, f(&x)" reads x before or after the call. go/ssa reads it before.
// The compiler makes a statement's calls first, and so does this: a read waits for the instruction that needs it.
func schedule(b *ssa.BasicBlock) []ssa.Instruction {
	var order, waiting []ssa.Instruction
	var release func(ssa.Instruction)
	release = func(instruction ssa.Instruction) {
		for _, operand := range instruction.Operands(nil) {
			if needed, ok := (*operand).(ssa.Instruction); ok {
				if at := slices.Index(waiting, needed); at >= 0 {
					waiting = slices.Delete(waiting, at, at+1)
					release(needed)
				}
			}
		}
		order = append(order, instruction)
	}
	for _, instruction := range b.Instrs {
		switch {
		case canWait(instruction):
			waiting = append(waiting, instruction)
		case leavesReadsWaiting(instruction):
			release(instruction)
		default:
			order, waiting = append(append(order, waiting...), instruction), nil
		}
	}
	return order
}

// canWait reports whether the compiler leaves instruction in place when it moves a statement's calls ahead.
func canWait(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.UnOp:
		return in.Op != token.ARROW && len(*in.Referrers()) > 0
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.Lookup:
		return len(*in.(ssa.Value).Referrers()) > 0
	case *ssa.Convert:
		return isNumber(in.Type()) && isNumber(in.X.Type()) && len(*in.Referrers()) > 0
	}
	return false
}

// leavesReadsWaiting reports whether instruction can be in the middle of a statement without assigning to a variable.
func leavesReadsWaiting(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.Call, *ssa.Extract, *ssa.Slice, *ssa.MakeInterface, *ssa.MakeClosure, *ssa.MakeSlice, *ssa.MakeMap,
		*ssa.TypeAssert, *ssa.Convert:
		return true
	case *ssa.Alloc:
		return isTemporary(in)
	case *ssa.Store:
		element, ok := in.Addr.(*ssa.IndexAddr)
		return ok && isVarargs(element.X)
	}
	return false
}

func isTemporary(local *ssa.Alloc) bool {
	return slices.Contains([]string{varargs, compositeLiteral, "slicelit", "makeslice", "new"}, local.Comment)
}

func isVarargs(v ssa.Value) bool {
	local, ok := v.(*ssa.Alloc)
	return ok && local.Comment == varargs
}

package translate

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
)

// schedule returns the instructions of b in the order in which the Go compiler runs them.
//
// The specification leaves open whether "return x, f(&x)" reads x before or after the call. go/ssa reads it before.
// The compiler makes a statement's calls first, and so does this: a read waits for the instruction that needs it.
// Where the order can make a difference, [frame.markOpenOrders] says so.
func schedule(b *ssa.BasicBlock) []ssa.Instruction {
	if !slices.ContainsFunc(b.Instrs, callsOrReceives) {
		return b.Instrs
	}
	var s scheduler
	for _, instruction := range b.Instrs {
		switch {
		case canWait(instruction) && !mustReadEarly(instruction):
			s.waiting = append(s.waiting, instruction)
		case leavesReadsWaiting(instruction):
			s.run(instruction)
		default:
			s.order, s.waiting = append(append(s.order, s.waiting...), instruction), nil
		}
	}
	return s.order
}

type scheduler struct{ order, waiting []ssa.Instruction }

// run schedules instruction after the waiting ones that it needs: its operands, and the stores that fill those.
func (s *scheduler) run(instruction ssa.Instruction) {
	for _, operand := range instruction.Operands(nil) {
		isNeeded := func(other ssa.Instruction) bool {
			if store, ok := other.(*ssa.Store); ok {
				return usage.LocalOf(store.Addr) == usage.LocalOf(*operand) && !selectsPart(instruction)
			}
			return other.(ssa.Value) == *operand
		}
		for at := slices.IndexFunc(s.waiting, isNeeded); at >= 0; at = slices.IndexFunc(s.waiting, isNeeded) {
			needed := s.waiting[at]
			s.waiting = slices.Delete(s.waiting, at, at+1)
			s.run(needed)
		}
	}
	s.order = append(s.order, instruction)
}

func selectsPart(instruction ssa.Instruction) bool {
	switch instruction.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return true
	}
	return false
}

func callsOrReceives(instruction ssa.Instruction) bool {
	_, calls := instruction.(*ssa.Call)
	operation, ok := instruction.(*ssa.UnOp)
	return calls || ok && operation.Op == token.ARROW
}

// canWait reports whether the compiler leaves instruction in place when it moves a statement's calls ahead.
func canWait(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.Store:
		local := usage.LocalOf(in.Addr)
		return local != nil && local != in.Addr && isTemporary(local)
	case *ssa.UnOp, *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup,
		*ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface:
		return !callsOrReceives(in) && hasOneUse(in.(ssa.Value))
	case *ssa.Convert:
		return isNumber(in.Type()) && isNumber(in.X.Type()) && hasOneUse(in)
	}
	return false
}

// hasOneUse reports whether v is an operand of one expression. The tag of a switch is not: it is read before its cases.
func hasOneUse(v ssa.Value) bool {
	users := *v.Referrers()
	if len(users) != 1 {
		return false
	}
	switch user := users[0].(type) {
	case *ssa.BinOp:
		return user.Op != token.EQL || load.ByteAt(user.Pos()) == '='
	case *ssa.MakeInterface, *ssa.ChangeInterface, *ssa.ChangeType: // a tag may be converted to the type of its case
		return hasOneUse(user.(ssa.Value))
	}
	return true
}

// leavesReadsWaiting reports whether instruction can be in the middle of a statement without assigning to a variable.
func leavesReadsWaiting(instruction ssa.Instruction) bool {
	if local, ok := instruction.(*ssa.Alloc); ok {
		return isTemporary(local)
	}
	_, isValue := instruction.(ssa.Value)
	return isValue
}

func isTemporary(local *ssa.Alloc) bool {
	return slices.Contains([]string{usage.Varargs, usage.CompositeLiteral, "slicelit", "makeslice", "new"}, usage.MadeUp(local))
}

package usage

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

// A JoinedSlice is a local []string that starts empty, has single strings appended to it, and is otherwise
// only measured and given to strings.Join, always with the same constant.
type JoinedSlice struct {
	Variable  *ssa.Alloc
	Separator string
}

// JoinedSlices lists those of function.
func JoinedSlices(function *ssa.Function) (joined []JoinedSlice) {
	for _, local := range function.Locals {
		if slice, ok := describe.Elem(local.Type()).(*types.Slice); ok && isText(slice.Elem()) {
			if separators := separatorsOf(local); len(separators) == 1 {
				joined = append(joined, JoinedSlice{local, separators[0]})
			}
		}
	}
	return joined
}

// separatorsOf lists those that local is joined with. It gives none if anything else is done with it.
func separatorsOf(local *ssa.Alloc) (separators []string) {
	for _, user := range *local.Referrers() {
		if store, ok := user.(*ssa.Store); ok && store.Addr == local && (isEmptySlice(store.Val) || appendsTo(store.Val, local)) {
			continue
		}
		read, ok := user.(*ssa.UnOp)
		if !ok || len(*read.Referrers()) != 1 {
			return nil
		}
		call, ok := (*read.Referrers())[0].(*ssa.Call)
		switch {
		case !ok:
			return nil
		case builtinName(call) == "len" || appendsTo(call, local):
		case calleeName(call) == "strings.Join" && isConstant(call.Call.Args[1]):
			separators = append(separators, constant.StringVal(call.Call.Args[1].(*ssa.Const).Value))
		default:
			return nil
		}
	}
	slices.Sort(separators)
	return slices.Compact(separators)
}

func isConstant(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.Value != nil
}

func isZero(v ssa.Value) bool { return isConstant(v) && v.(*ssa.Const).Value.ExactString() == "0" }

// isEmptySlice reports whether v is nil, or a new slice without elements that nothing else refers to.
func isEmptySlice(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Const:
		return true
	case *ssa.MakeSlice:
		return isZero(v.Len) && len(*v.Referrers()) == 1
	case *ssa.Slice: // of a literal, or of what go/ssa makes of a constant capacity
		array, ok := v.X.(*ssa.Alloc)
		return ok && len(*array.Referrers()) == 1 && len(*v.Referrers()) == 1 && (isZero(v.High) || describe.Type(array.Type()).Elem.Len == 0)
	}
	return false
}

// appendsTo reports whether v is the right side of local = append(local, a, b).
func appendsTo(v ssa.Value, local *ssa.Alloc) bool {
	if builtinName(v) != "append" || len(*v.Referrers()) != 1 {
		return false
	}
	call := v.(*ssa.Call)
	parts, isSlice := call.Call.Args[1].(*ssa.Slice)
	store, isStored := (*v.Referrers())[0].(*ssa.Store)
	instructions := call.Block().Instrs
	return isSlice && MadeUp(parts.X) == Varargs && ReadFrom(call.Call.Args[0]) == local && isStored && store.Addr == local &&
		instructions[slices.Index(instructions, ssa.Instruction(call))+1] == store
}

// ReadFrom returns the address that v was loaded from, or nil.
func ReadFrom(v ssa.Value) ssa.Value {
	if read, ok := v.(*ssa.UnOp); ok && read.Op == token.MUL {
		return read.X
	}
	return nil
}

func calleeName(call *ssa.Call) string {
	if callee := call.Call.StaticCallee(); callee != nil {
		return describe.Qualified(callee)
	}
	return ""
}

// IsLastUse reports whether the receiver of call is a local that nothing can use afterwards.
func IsLastUse(call *ssa.Call) bool {
	local, ok := originOf(call.Call.Args[0]).(*ssa.Alloc)
	if !ok {
		return false
	}
	var calls []ssa.Instruction
	for users := usesOf(local); len(users) > 0; users = users[1:] {
		switch user := users[0].(type) {
		case *ssa.MakeInterface:
			users = append(users, usesOf(user)...)
		case *ssa.Call:
			if results := user.Call.Signature().Results(); user != call && slices.ContainsFunc(slices.Collect(results.Variables()), mayHoldAddress) {
				return false
			}
			calls = append(calls, user)
		default:
			return false
		}
	}
	return !leadsTo(call, local, func(instruction ssa.Instruction, _ bool) bool { return slices.Contains(calls, instruction) })
}

// IsCalledOnce reports whether all that is done with the function that made returns is to call it, at most once.
func IsCalledOnce(made *ssa.Call) bool {
	users := usesOf(made)
	if len(users) != 1 {
		return false
	}
	call, ok := users[0].(*ssa.Call)
	return ok && originOf(call.Call.Value) == made && !leadsTo(call, made, func(instruction ssa.Instruction, _ bool) bool { return instruction == call })
}

func mayHoldAddress(result *types.Var) bool {
	return isMutable(result.Type()) || describe.Type(result.Type()).Signature != nil
}

// leadsTo reports whether some path from start comes to an instruction for which found holds, before it comes to stop.
// It tells found whether an instruction on the way may have written to memory.
func leadsTo(start, stop ssa.Instruction, found func(instruction ssa.Instruction, afterWrite bool) bool) bool {
	type visit struct {
		block   *ssa.BasicBlock
		written bool
	}
	seen := map[visit]bool{}
	var follow func(block *ssa.BasicBlock, from int, written bool) bool
	follow = func(block *ssa.BasicBlock, from int, written bool) bool {
		for _, instruction := range block.Instrs[from:] {
			if instruction == stop {
				return false
			}
			if found(instruction, written) {
				return true
			}
			written = written || mayWriteBytes(instruction)
		}
		return slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
			fresh := !seen[visit{next, written}]
			seen[visit{next, written}] = true
			return fresh && follow(next, 0, written)
		})
	}
	return follow(start.Block(), slices.Index(start.Block().Instrs, start)+1, false)
}

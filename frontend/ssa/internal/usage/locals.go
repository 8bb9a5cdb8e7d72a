// Package usage finds out how Go code uses its variables: which locals are set only once,
// and which globals nothing can change after initialisation.
//
// Like package load, it is not safe for concurrent use.
package usage

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

var setOnce = map[ssa.Value]bool{}

// SetOnce reports whether address, a local or a captured variable, is assigned in one place
// before it is ever read or captured, and is otherwise only read. It can then be replaced by that value.
func SetOnce(address ssa.Value) bool {
	answer, known := setOnce[address]
	if !known {
		switch v := address.(type) {
		case *ssa.Alloc:
			answer = allocSetOnce(v)
		case *ssa.FreeVar:
			answer = v.Parent().Parent() != nil && SetOnce(binding(v))
		}
		setOnce[address] = answer
	}
	return answer
}

// binding returns what the enclosing function binds to a captured variable, or nil if that code is dead.
func binding(free *ssa.FreeVar) ssa.Value {
	function := free.Parent()
	for _, block := range function.Parent().Blocks {
		for _, instruction := range block.Instrs {
			if closure, ok := instruction.(*ssa.MakeClosure); ok && closure.Fn == function {
				return closure.Bindings[slices.Index(function.FreeVars, free)]
			}
		}
	}
	return nil
}

func allocSetOnce(local *ssa.Alloc) bool {
	users := *local.Referrers()
	at := slices.IndexFunc(users, func(user ssa.Instruction) bool {
		store, ok := user.(*ssa.Store)
		return ok && store.Addr == local && store.Val != local
	})
	if at < 0 {
		return false
	}
	// A store in another block may run several times, and a closure would see each.
	store := users[at]
	together := store.Block() == local.Block()
	if !together && len(LoopVariables(local.Parent())) > 0 {
		return false
	}
	for _, user := range users {
		_, captures := user.(*ssa.MakeClosure)
		if user != store && (!precedes(store, user) && !isAssignedLiteral(user, store) || !onlyReads(user, local) || captures && !together) {
			return false
		}
	}
	return true
}

// isAssignedLiteral reports whether literal makes a closure that goes nowhere but to store, and so cannot run before that.
func isAssignedLiteral(literal, store ssa.Instruction) bool {
	closure, ok := literal.(*ssa.MakeClosure)
	return ok && slices.Equal(*closure.Referrers(), []ssa.Instruction{store})
}

// IsItself reports whether the captured variable free always holds the closure that captures it, as for a recursive literal.
func IsItself(free *ssa.FreeVar) bool {
	if !SetOnce(free) {
		return false
	}
	local, ok := binding(free).(*ssa.Alloc)
	return ok && slices.ContainsFunc(*local.Referrers(), func(user ssa.Instruction) bool {
		store, ok := user.(*ssa.Store)
		if !ok {
			return false
		}
		closure, ok := store.Val.(*ssa.MakeClosure)
		return ok && closure.Fn == free.Parent()
	})
}

func precedes(first, second ssa.Instruction) bool {
	if block := first.Block(); block == second.Block() {
		return slices.Index(block.Instrs, first) < slices.Index(block.Instrs, second)
	}
	return first.Block().Dominates(second.Block())
}

func onlyReads(user ssa.Instruction, address ssa.Value) bool {
	switch user := user.(type) {
	case *ssa.UnOp:
		return user.Op == token.MUL
	case *ssa.MakeClosure:
		function := user.Fn.(*ssa.Function)
		for i, bound := range user.Bindings {
			free := function.FreeVars[i]
			writes := func(inner ssa.Instruction) bool { return !onlyReads(inner, free) }
			if bound == address && (function.Parent() == nil || slices.ContainsFunc(*free.Referrers(), writes)) {
				return false
			}
		}
		return true
	}
	return false
}

// LoopVariables finds the variables of three-clause loops that have a copy for each iteration.
// It maps the later copies, and the phi that picks the current one, to the first.
func LoopVariables(function *ssa.Function) map[ssa.Value]*ssa.Alloc {
	first := map[ssa.Value]*ssa.Alloc{}
	for _, block := range function.Blocks {
		phi, _ := block.Instrs[0].(*ssa.Phi)
		for i := 1; phi != nil; i++ {
			if outer, ok := phi.Edges[0].(*ssa.Alloc); ok {
				first[phi] = outer
				for _, edge := range phi.Edges {
					first[edge] = outer
				}
			}
			phi, _ = block.Instrs[i].(*ssa.Phi)
		}
	}
	return first
}

// Reachable returns the blocks that can run after block, and block itself.
func Reachable(block *ssa.BasicBlock) map[*ssa.BasicBlock]bool {
	seen := ReachableBefore(block, nil)
	seen[block] = true
	return seen
}

// ReachableBefore returns the blocks that can run after block and before stop next does.
func ReachableBefore(block, stop *ssa.BasicBlock) map[*ssa.BasicBlock]bool {
	seen := map[*ssa.BasicBlock]bool{}
	for queue := slices.Clone(block.Succs); len(queue) > 0; queue = queue[1:] {
		if next := queue[0]; !seen[next] && next != stop {
			seen[next] = true
			queue = append(queue, next.Succs...)
		}
	}
	return seen
}

// InLoop reports whether block can run twice in one call.
func InLoop(block *ssa.BasicBlock) bool { return ReachableBefore(block, nil)[block] }

// MayPutBack reports whether the loop of a range over a map both removes entries from maps of its type and adds some.
func MayPutBack(next *ssa.Next) bool {
	isOfType := func(m ssa.Value) bool {
		return types.Identical(m.Type().Underlying(), next.Iter.(*ssa.Range).X.Type().Underlying())
	}
	removes, adds := false, false
	for block := range ReachableBefore(next.Block(), next.Iter.(*ssa.Range).Block()) {
		for _, instruction := range block.Instrs {
			switch in := instruction.(type) {
			case *ssa.MapUpdate:
				adds = adds || isOfType(in.Map) && leadsBack(block, next)
			case *ssa.Call:
				builtin, ok := in.Call.Value.(*ssa.Builtin)
				removes = removes || ok && (builtin.Name() == "delete" || builtin.Name() == "clear") && isOfType(in.Call.Args[0]) && leadsBack(block, next)
			}
		}
	}
	return removes && adds
}

// leadsBack reports whether the range of next can take another step after block.
func leadsBack(block *ssa.BasicBlock, next *ssa.Next) bool {
	return ReachableBefore(block, next.Iter.(*ssa.Range).Block())[next.Block()]
}

// Recovers reports whether function itself calls recover.
func Recovers(function *ssa.Function) bool {
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			if call, ok := instruction.(ssa.CallInstruction); ok {
				if builtin, ok := call.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
					return true
				}
			}
		}
	}
	return false
}

// Inspected reports whether the code does more with the result of recover than compare it with nil and panic with it.
func Inspected(recovered ssa.Value) bool {
	return slices.ContainsFunc(*recovered.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.BinOp:
			return !isNil(user.X) && !isNil(user.Y)
		case *ssa.Panic:
			return false
		case *ssa.UnOp:
			return Inspected(user)
		case *ssa.Store:
			return user.Val == recovered && (!SetOnce(user.Addr) || Inspected(user.Addr))
		}
		return true
	})
}

func isNil(v ssa.Value) bool {
	constant, ok := v.(*ssa.Const)
	return ok && constant.Value == nil
}

// The kinds of locals that go/ssa makes up.
const (
	Varargs          = "varargs"
	CompositeLiteral = "complit"
	IntegerCounter   = "rangeint.iter"
	IndexCounter     = "rangeindex"
)

// MadeUp returns the kind of v if it is a local that the source does not declare, and otherwise "".
// A variable of the source may have the same name as a kind, but it is placed at that name.
func MadeUp(v ssa.Value) string {
	if local, ok := v.(*ssa.Alloc); ok && strings.IndexByte("\x00(){", load.ByteAt(local.Pos())) >= 0 {
		return local.Comment
	}
	return ""
}

// LocalOf returns the local variable that address is part of, or nil.
func LocalOf(address ssa.Value) *ssa.Alloc {
	local, _ := variableOf(address).(*ssa.Alloc)
	return local
}

// variableOf returns address without the fields and elements that it selects.
func variableOf(address ssa.Value) ssa.Value {
	switch v := address.(type) {
	case *ssa.FieldAddr:
		return variableOf(v.X)
	case *ssa.IndexAddr:
		return variableOf(v.X)
	}
	return address
}

// DefersInRangeBody reports whether function has a defer statement inside a range over a function.
func DefersInRangeBody(function *ssa.Function) bool {
	return slices.ContainsFunc(function.AnonFuncs, func(literal *ssa.Function) bool {
		defers := func(b *ssa.BasicBlock) bool { return slices.ContainsFunc(b.Instrs, IsDefer) }
		return IsRangeBody(literal) && (slices.ContainsFunc(literal.Blocks, defers) || DefersInRangeBody(literal))
	})
}

// IsRangeBody reports whether go/ssa made function from the body of a range over a function.
func IsRangeBody(function *ssa.Function) bool {
	_, ok := function.Syntax().(*ast.RangeStmt)
	return ok
}

// IsDefer reports whether instruction is a defer statement.
func IsDefer(instruction ssa.Instruction) bool {
	_, ok := instruction.(*ssa.Defer)
	return ok
}

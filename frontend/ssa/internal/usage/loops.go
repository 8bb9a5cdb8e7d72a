package usage

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

var mayLoopForEver = map[*ssa.Function]bool{}

// MayLoopForEver reports whether function has a loop that nothing in the loop itself brings nearer to a return:
// it has no way out, or waits for a variable that only other code assigns.
func MayLoopForEver(function *ssa.Function) bool {
	answer, known := mayLoopForEver[function]
	if !known {
		answer = slices.ContainsFunc(function.Blocks, func(b *ssa.BasicBlock) bool {
			jumpsBack := slices.ContainsFunc(b.Succs, func(next *ssa.BasicBlock) bool { return next.Index <= b.Index })
			return jumpsBack && InLoop(b) && !loopAround(b).mayEnd()
		})
		mayLoopForEver[function] = answer
	}
	return answer
}

// A loop is some blocks that all lead to each other.
type loop map[*ssa.BasicBlock]bool

func loopAround(block *ssa.BasicBlock) loop {
	l, later := loop{}, Reachable(block)
	for queue := []*ssa.BasicBlock{block}; len(queue) > 0; queue = queue[1:] {
		if b := queue[0]; later[b] && !l[b] {
			l[b], queue = true, append(queue, b.Preds...)
		}
	}
	return l
}

func (l loop) mayEnd() bool {
	for b := range l {
		test, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If)
		if ok && slices.ContainsFunc(b.Succs, func(next *ssa.BasicBlock) bool { return !l[next] && leadsToReturn(next) }) && l.varies(test.Cond) {
			return true
		}
	}
	return false
}

func leadsToReturn(block *ssa.BasicBlock) bool {
	for b := range Reachable(block) {
		if _, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok {
			return true
		}
	}
	return false
}

// varies reports whether v may differ from one round of the loop to the next, by the loop's own doing.
func (l loop) varies(v ssa.Value) bool {
	instruction, ok := v.(ssa.Instruction)
	if !ok || !l[instruction.Block()] {
		return false
	}
	switch in := instruction.(type) {
	case *ssa.Call, *ssa.Next, *ssa.Select, *ssa.Phi, *ssa.Lookup:
		return true
	case *ssa.UnOp:
		if in.Op == token.ARROW || in.Op == token.MUL && l.assigns(in.X) {
			return true
		}
	}
	return slices.ContainsFunc(instruction.Operands(nil), func(operand *ssa.Value) bool { return l.varies(*operand) })
}

// assigns reports whether the loop stores to address, or to one like it.
func (l loop) assigns(address ssa.Value) bool {
	for b := range l {
		if slices.ContainsFunc(b.Instrs, func(instruction ssa.Instruction) bool {
			store, ok := instruction.(*ssa.Store)
			return ok && LocalOf(store.Addr) == LocalOf(address) && (LocalOf(address) != nil || VariableKind(store.Addr) == VariableKind(address))
		}) {
			return true
		}
	}
	return false
}

package translate

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A variable or a map that escapes stays a cell for as long as it can, and moves to memory just before the instruction
// that needs its address. Where it was declared then makes no difference to the outside calls before that.
// If some code could find it either moved or not, it is in memory from the start.

// A home is where a cell is in all the code that its move, in block, dominates.
type home struct {
	block   *ssa.BasicBlock
	address value
}

// allowMoves lets c move, if the job's own function makes it once for each time that it runs origin.
func (f *frame) allowMoves(c *cell) {
	isArray := func(t types.Type) bool {
		return describe.Type(t).Kind == ir.ArrayType || describe.IsNamed(t, "bytes", "Buffer")
	}
	local, isLocal := c.origin.(*ssa.Alloc)
	if isLocal && (f.loopVariables[local] != nil || describe.Contains(describe.Elem(local.Type()), isArray)) {
		return
	}
	if !f.isInlined() && f.initialising == nil {
		f.movable[c.origin] = c
	}
}

// needAddress notes, for the next attempt, that c must be in memory by now.
func (f *frame) needAddress(c *cell) {
	switch {
	case f.instruction == nil || f.movable[c.origin] != c:
		f.escapes[c.origin] = true
	case !slices.Contains(f.moves[f.instruction], c.origin):
		f.moves[f.instruction] = append(f.moves[f.instruction], c.origin)
		f.planned++
	}
}

// makeMoves comes before each instruction of the job's own function.
func (f *frame) makeMoves() {
	for _, origin := range f.moves[f.instruction] {
		if c := f.movable[origin]; c != nil && f.homeOf(c) == nil {
			address := f.allocateFor(c)
			c.homes = append(c.homes, home{f.instruction.Block(), address})
		}
	}
}

// allocateFor returns a new variable or map that holds what c does.
func (f *frame) allocateFor(c *cell) value {
	content := f.contentOf(c)
	if _, isMap := c.origin.(*ssa.MakeMap); isMap {
		t := describe.Type(c.origin.Type())
		return value{terms: f.memory(t, func(m *memory.Memory) []*ir.Term { return []*ir.Term{m.MapWith(t, content).Ref} })}
	}
	address := f.allocate(c.typ)
	f.store(address, c.typ, value{terms: content})
	return address
}

// homeOf returns where c is if it has moved on every path to here, and otherwise nil.
func (f *frame) homeOf(c *cell) *home {
	for i, h := range c.homes {
		if f.instruction != nil && h.block.Dominates(f.instruction.Block()) {
			return &c.homes[i]
		}
	}
	return nil
}

// atHome returns v as an address in memory if it refers to a cell that has moved, and otherwise as it is.
func (f *frame) atHome(v value) value {
	if v.local == nil || f.homeOf(v.local.cell) == nil {
		return v
	}
	address := f.homeOf(v.local.cell).address
	for _, s := range v.local.path {
		address = pointerTo(address.place.Field(s.field))
	}
	return address
}

// contentOf returns the variables of c, for code that reads or writes them.
func (f *frame) contentOf(c *cell) []*ir.Term {
	var block *ssa.BasicBlock // nil stands for the deferred calls and what follows them
	if f.instruction != nil {
		block = f.instruction.Block()
	}
	if c.origin != nil && !slices.Contains(c.usedIn, block) {
		c.usedIn = append(c.usedIn, block)
	}
	if f.homeOf(c) != nil {
		f.escapes[c.origin] = true
	}
	return c.variables
}

// checkMoves has the next attempt keep in memory each cell whose variables a run could use after it has moved.
func (p *procedure) checkMoves() {
	for _, c := range p.movable {
		for _, h := range c.homes {
			later := usage.ReachableBefore(h.block, c.origin.(ssa.Instruction).Block())
			if slices.ContainsFunc(c.usedIn, func(b *ssa.BasicBlock) bool { return b == nil || later[b] }) {
				p.escapes[c.origin] = true
			}
		}
	}
}

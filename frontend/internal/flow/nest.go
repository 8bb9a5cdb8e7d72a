package flow

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A part is one block, or a loop with a single way in.
type part struct {
	head *Block
	loop []part // in topological order once the jumps back to head are ignored; nil for a lone block
}

// blocksOf lists the blocks of parts, those of inner loops too.
func blocksOf(parts []part) []*Block {
	var blocks []*Block
	for _, p := range parts {
		if p.loop == nil {
			blocks = append(blocks, p.head)
		} else {
			blocks = append(blocks, blocksOf(p.loop)...)
		}
	}
	return blocks
}

func setOf(blocks []*Block) map[*Block]bool {
	set := make(map[*Block]bool, len(blocks))
	for _, b := range blocks {
		set[b] = true
	}
	return set
}

// nest arranges blocks, which head reaches and is the only way into, as parts in topological order.
// With the jumps to head cut, each strongly connected component is a loop, and is arranged in turn.
func (g *Graph) nest(blocks []*Block, head *Block) []part {
	components := components(blocks, head)
	entries := entriesOf(components)
	for i, component := range components {
		if len(entries[i]) > 1 {
			return g.nest(append(blocks, g.dispatch(blocks, entries[i], component)...), head)
		}
	}
	parts := []part{{head: head}}
	for i, component := range components[1:] {
		p := part{head: entries[i+1][0]}
		if len(component) > 1 || slices.Contains(p.head.successors, p.head) {
			p.loop = g.nest(component, p.head)
		}
		parts = append(parts, p)
	}
	return parts
}

// components finds the strongly connected components of blocks, ignoring jumps to head,
// by Tarjan's algorithm. They come in topological order, and a branch's true side first.
func components(blocks []*Block, head *Block) [][]*Block {
	inside := setOf(blocks)
	delete(inside, head)
	var found [][]*Block
	var stack []*Block
	depths := map[*Block]int{} // on the stack; past its end for good once the block has a component
	var visit func(*Block) int
	visit = func(b *Block) (lowest int) {
		if depth, seen := depths[b]; seen {
			return depth
		}
		depth := len(stack)
		depths[b], lowest, stack = depth, depth, append(stack, b)
		for _, next := range slices.Backward(b.successors) {
			if inside[next] {
				lowest = min(lowest, visit(next))
			}
		}
		if lowest == depth {
			for _, member := range stack[depth:] {
				depths[member] = len(blocks)
			}
			found, stack = append(found, slices.Clone(stack[depth:])), stack[:depth]
		}
		return lowest
	}
	visit(head)
	slices.Reverse(found)
	return found
}

// entriesOf lists, for each component, its blocks that an earlier one jumps to.
func entriesOf(components [][]*Block) [][]*Block {
	homes := map[*Block]int{}
	for i, component := range components {
		for _, b := range component {
			homes[b] = i
		}
	}
	entries := make([][]*Block, len(components))
	for i, component := range components {
		for _, b := range component {
			for _, next := range b.successors {
				if home := homes[next]; home > i && !slices.Contains(entries[home], next) {
					entries[home] = append(entries[home], next)
				}
			}
		}
	}
	return entries
}

// dispatch gives a loop with several entries a single one: every jump from blocks to an entry
// now notes which it meant and goes to a new head, which branches. It returns the new blocks.
func (g *Graph) dispatch(blocks, entries, loop []*Block) []*Block {
	first := len(g.blocks)
	which := g.Variable("entry", ir.I32)
	head := g.NewBlock()
	head.Pos = loop[0].Pos
	test := head
	for i, entry := range entries {
		number := ir.Int(ir.I32, int64(i))
		// One block for the jumps from inside and one for those from outside, or it would be an entry itself.
		for _, from := range []map[*Block]bool{setOf(loop), setOf(blocks)} {
			note := g.NewBlock()
			note.Assign(which, number)
			note.Jump(head)
			for b := range from {
				b.redirect(entry, note)
			}
		}
		if i == len(entries)-1 {
			test.Jump(entry)
		} else {
			next := g.NewBlock()
			test.Branch(ir.Eq(which, number), entry, next)
			test = next
		}
	}
	return g.blocks[first:]
}

func (b *Block) redirect(from, to *Block) {
	for i, next := range b.successors {
		if next == from {
			b.successors[i] = to
		}
	}
}

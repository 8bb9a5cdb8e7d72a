package flow

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// longestChain bounds how many blocks one exit is followed through.
const longestChain = 8

// shareExits lets each loop leave to as few blocks as it can. Exits that only set some variables on
// their way to a common block, as panics and breaks do, set them inside the loop and go straight there.
func (g *Graph) shareExits(parts []part) {
	heads := map[*Block]bool{}
	var loops []*part // inner ones first
	var collect func([]part)
	collect = func(parts []part) {
		for i := range parts {
			if p := &parts[i]; p.loop != nil {
				heads[p.head] = true
				collect(p.loop)
				loops = append(loops, p)
			}
		}
	}
	collect(parts)
	for _, loop := range loops {
		g.shareExitsOf(loop, heads)
	}
}

func (g *Graph) shareExitsOf(loop *part, heads map[*Block]bool) {
	blocks := blocksOf(loop.loop)
	chains := exitChains(blocks, heads)
	passing := map[*Block]int{}
	for _, chain := range chains {
		for _, b := range chain {
			passing[b]++
		}
	}
	stopping := map[*Block]int{}
	for i, chain := range chains {
		shared := max(0, slices.IndexFunc(chain, func(b *Block) bool { return passing[b] > 1 }))
		chains[i] = chain[:shared+1]
		stopping[chain[shared]]++
	}
	shortcuts := map[*Block]*Block{}
	for _, chain := range chains {
		skipped, target := chain[:len(chain)-1], chain[len(chain)-1]
		if len(skipped) > 0 && stopping[target] > 1 {
			shortcuts[chain[0]] = g.copyOf(skipped, target)
			loop.loop = append(loop.loop, part{head: shortcuts[chain[0]]})
		}
	}
	for _, b := range blocks {
		for i, next := range b.successors {
			if shortcut := shortcuts[next]; shortcut != nil {
				b.successors[i] = shortcut
			}
		}
	}
}

// exitChains lists, for each block that a loop leaves to, that block and those it merely leads on to.
func exitChains(loop []*Block, heads map[*Block]bool) [][]*Block {
	var chains [][]*Block
	seen := setOf(loop)
	for _, b := range loop {
		for _, next := range b.successors {
			if seen[next] {
				continue
			}
			seen[next] = true
			chain := []*Block{next}
			for len(chain) < longestChain && !heads[next] && next.onlyLeadsOn() {
				next = next.successors[0]
				chain = append(chain, next)
			}
			chains = append(chains, chain)
		}
	}
	return chains
}

// onlyLeadsOn reports whether b jumps on without computing anything.
func (b *Block) onlyLeadsOn() bool {
	computes := func(e expression) bool { return !e.term.Closed() && e.term.Op != ir.OpVar && e.term.Op != ir.OpMake }
	return len(b.successors) == 1 && !slices.ContainsFunc(b.instructions, func(in instruction) bool {
		return in.step != nil && in.step.Kind != ir.LineStep || slices.ContainsFunc(in.operands, computes)
	})
}

// copyOf returns a block that does what blocks do, and jumps to next.
func (g *Graph) copyOf(blocks []*Block, next *Block) *Block {
	joined := g.NewBlock()
	for _, b := range blocks {
		for _, in := range b.instructions {
			in.needed = slices.Clone(in.needed)
			joined.instructions = append(joined.instructions, in)
		}
	}
	joined.Jump(next)
	return joined
}

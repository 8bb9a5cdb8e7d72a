package flow

import "slices"

// liveness works back from what steps, branches and returns read, so a variable that
// only feeds dead ones is dead too. Its cost is the sum of the live ranges.
type liveness struct {
	predecessors map[*Block][]*Block
	writes       map[blockVariable][]write // in program order
	liveOnEntry  map[blockVariable]bool
	pending      []demand
}

type blockVariable struct {
	block    *Block
	variable int
}

// A write is a target of one of a block's instructions.
type write struct{ instruction, target int }

// A demand is for a variable's value just before an instruction.
type demand struct {
	blockVariable
	instruction int
}

// findLiveVariables fills in Block.live and instruction.needed.
func findLiveVariables(blocks []*Block) {
	l := liveness{predecessors: map[*Block][]*Block{}, writes: map[blockVariable][]write{}, liveOnEntry: map[blockVariable]bool{}}
	for _, b := range blocks {
		l.scan(b)
	}
	for len(l.pending) > 0 {
		d := l.pending[len(l.pending)-1]
		l.pending = l.pending[:len(l.pending)-1]
		l.meet(d)
	}
	for _, b := range blocks {
		slices.Sort(b.live)
	}
}

func (l *liveness) scan(b *Block) {
	for _, next := range b.successors {
		l.predecessors[next] = append(l.predecessors[next], b)
	}
	for i, in := range b.instructions {
		for j, v := range in.targets {
			key := blockVariable{b, v}
			l.writes[key] = append(l.writes[key], write{i, j})
		}
		if in.step != nil {
			l.read(b, i, in.operands...)
		}
	}
	l.read(b, len(b.instructions), b.operands...)
}

func (l *liveness) read(b *Block, instruction int, expressions ...expression) {
	for _, e := range expressions {
		for _, v := range e.reads {
			l.pending = append(l.pending, demand{blockVariable{b, v}, instruction})
		}
	}
}

func (l *liveness) meet(d demand) {
	b, writes := d.block, l.writes[d.blockVariable]
	earlier, _ := slices.BinarySearchFunc(writes, d.instruction, func(w write, i int) int { return w.instruction - i })
	if earlier > 0 {
		w := writes[earlier-1]
		in := b.instructions[w.instruction]
		if !in.needed[w.target] && in.step == nil {
			l.read(b, w.instruction, in.operands[w.target])
		}
		in.needed[w.target] = true
		return
	}
	if l.liveOnEntry[d.blockVariable] {
		return
	}
	l.liveOnEntry[d.blockVariable] = true
	b.live = append(b.live, d.variable)
	for _, before := range l.predecessors[b] {
		l.pending = append(l.pending, demand{blockVariable{before, d.variable}, len(before.instructions)})
	}
}

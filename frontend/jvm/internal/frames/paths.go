package frames

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// Successors lists the instructions that may run straight after one, handlers included.
func (m *Method) Successors(at int) (next []int) {
	step := &m.Steps[at]
	if step.FallsThrough() {
		next = append(next, at+1)
	}
	if step.Jumps() {
		next = append(next, step.Target)
	}
	for _, c := range step.Cases {
		next = append(next, c.Target)
	}
	for _, h := range m.Handlers(at) {
		next = append(next, h.Target)
	}
	return next
}

// HasEndlessLoop reports whether the method has a loop from which no return can be reached.
func (m *Method) HasEndlessLoop() bool {
	predecessors, canReturn := make([][]int, len(m.Steps)), make([]bool, len(m.Steps))
	var queue []int
	for at := range m.Steps {
		if m.Steps[at].Op == classfile.Return {
			queue = append(queue, at)
		}
		if !m.Steps[at].Reached {
			continue
		}
		for _, next := range m.Successors(at) {
			// A loop that only an exception ends, such as an interrupt, may well run for ever.
			if !slices.ContainsFunc(m.Handlers(at), func(h classfile.Handler) bool { return h.Target == next }) {
				predecessors[next] = append(predecessors[next], at)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if at := queue[0]; !canReturn[at] {
			canReturn[at], queue = true, append(queue, predecessors[at]...)
		}
	}
	for at := range m.Steps {
		if step := &m.Steps[at]; step.Reached && step.Jumps() && step.Target <= at && !canReturn[at] {
			return true
		}
	}
	return false
}

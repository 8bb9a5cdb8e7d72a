package interp

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
)

// A procedure is a Proc with its compiled form.
type procedure struct {
	*ir.Proc
	machine *Machine
	once    sync.Once

	err       error // why it cannot be run
	hash      uint64
	registers int
	steps     []step // but for the tail call
	tail      *step
	changing  []int // the parameters that the tail call changes
	steering  []int // those of them that bear on whether the loop ends
	results   []value
}

type step struct {
	*ir.Step
	index       int
	guard, cond word
	callee      *procedure
	args        []value
	outputs     int // the first of the call's registers
}

// A compiled term. Scalars have a form of their own, which spares them the pointer in an ir.Value.
type (
	word  func(*frame) uint64
	value func(*frame) ir.Value
)

type compiler struct {
	proc      *procedure
	params    map[*ir.Term]int
	outputs   map[*ir.Term]int // a call's first register
	uses      map[*ir.Term]int
	witnessed map[*ir.Term]bool
	words     map[*ir.Term]word
	values    map[*ir.Term]value
	constants ir.Evaluator
}

func (p *procedure) compile() {
	if p.hash = ir.Call(p.Name).Hash(); p.Outside != nil {
		return
	}
	c := &compiler{
		proc: p, params: map[*ir.Term]int{}, outputs: map[*ir.Term]int{}, uses: map[*ir.Term]int{},
		words: map[*ir.Term]word{}, values: map[*ir.Term]value{}, witnessed: map[*ir.Term]bool{},
	}
	for i, param := range p.Params {
		c.params[param] = i
	}
	c.countUses(p.Terms())
	for i := range p.Steps {
		p.steps = append(p.steps, c.step(i))
	}
	if _, loops := p.TailCall(); loops {
		last := len(p.steps) - 1
		p.steps, p.tail = p.steps[:last], &p.steps[last]
		p.steering = steering(p.Proc, p.tail.Step)
		for i, arg := range p.tail.Term.Args {
			if i < len(p.Params) && arg != p.Params[i] {
				p.changing = append(p.changing, i)
			}
		}
	}
	p.results = c.valuesOf(p.Results)
}

func (c *compiler) failf(format string, args ...any) {
	if c.proc.err == nil {
		c.proc.err = fmt.Errorf(format, args...)
	}
}

func (c *compiler) countUses(terms []*ir.Term) {
	for _, t := range terms {
		if c.uses[t]++; c.uses[t] == 1 && t.Op != ir.OpOut {
			c.countUses(t.Args)
		}
	}
}

func (c *compiler) reserve(registers int) (first int) {
	c.proc.registers += registers
	return c.proc.registers - registers
}

func (c *compiler) step(index int) step {
	s := step{Step: &c.proc.Steps[index], index: index}
	s.guard = c.condition(s.Guard)
	if s.Kind != ir.CallStep {
		if s.cond = c.word(s.Term); s.Kind == ir.AssumeStep && c.hasWitness(s.Term) {
			s.cond = c.word(ir.True)
		}
		return s
	}
	s.callee, s.args, s.outputs = c.proc.machine.procs[s.Term.Name], c.valuesOf(s.Term.Args), c.outputsOf(s.Term, 0)
	if s.callee != nil && len(s.args) != len(s.callee.Params) {
		c.failf("%s takes %d arguments, not %d", s.callee.Name, len(s.callee.Params), len(s.args))
	}
	return s
}

func (c *compiler) hasWitness(t *ir.Term) bool {
	has, known := c.witnessed[t]
	if !known && !t.Closed() && t.Op != ir.OpOut {
		has = t.Op == ir.OpApply && strings.HasPrefix(t.Name, ir.Witness) || slices.ContainsFunc(t.Args, c.hasWitness)
		c.witnessed[t] = has
	}
	return has
}

// outputsOf returns the first register of a call, and checks that it has the given output.
func (c *compiler) outputsOf(call *ir.Term, output int) int {
	callee := c.proc.machine.procs[call.Name]
	if callee == nil || output >= max(1, len(callee.Results)) {
		c.failf("%s is missing, or has no result %d", call.Name, output)
		return 0
	}
	if _, known := c.outputs[call]; !known {
		c.outputs[call] = c.reserve(max(1, len(callee.Results)))
	}
	return c.outputs[call]
}

func (c *compiler) param(t *ir.Term) int {
	i, known := c.params[t]
	if !known {
		c.failf("%v is not a parameter", t)
	}
	return i
}

func (c *compiler) condition(t *ir.Term) word {
	holds := c.word(t)
	if t.IsConst() {
		return holds
	}
	return func(f *frame) uint64 {
		outcome := holds(f)
		if f.run.OnBranch != nil {
			f.run.OnBranch(t, outcome != 0)
		}
		return outcome
	}
}

func (c *compiler) worthKeeping(t *ir.Term) bool {
	return c.uses[t] > 1 && t.Op != ir.OpVar && t.Op != ir.OpOut && !t.IsConst()
}

// word compiles a scalar term.
func (c *compiler) word(t *ir.Term) word {
	if known := c.words[t]; known != nil {
		return known
	}
	compute := c.newWord(t)
	c.words[t] = compute
	if c.worthKeeping(t) {
		slot := c.reserve(1)
		c.words[t] = func(f *frame) uint64 {
			r := &f.registers[slot]
			if r.stamp != f.epoch {
				r.Bits, r.stamp = compute(f), f.epoch
			}
			return r.Bits
		}
	}
	return c.words[t]
}

// value compiles any term.
func (c *compiler) value(t *ir.Term) value {
	if t.Sort.IsScalar() {
		bits := c.word(t)
		return func(f *frame) ir.Value { return ir.Value{Bits: bits(f)} }
	}
	if known := c.values[t]; known != nil {
		return known
	}
	compute := c.newValue(t)
	c.values[t] = compute
	if c.worthKeeping(t) {
		slot := c.reserve(1)
		c.values[t] = func(f *frame) ir.Value {
			r := &f.registers[slot]
			if r.stamp != f.epoch {
				r.Value, r.stamp = compute(f), f.epoch
			}
			return r.Value
		}
	}
	return c.values[t]
}

func (c *compiler) wordsOf(terms []*ir.Term) []word {
	words := make([]word, len(terms))
	for i, t := range terms {
		words[i] = c.word(t)
	}
	return words
}

func (c *compiler) valuesOf(terms []*ir.Term) []value {
	values := make([]value, len(terms))
	for i, t := range terms {
		values[i] = c.value(t)
	}
	return values
}

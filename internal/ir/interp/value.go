package interp

import "github.com/pequod-go/pequod/internal/ir"

// newValue compiles a term that is not a scalar.
func (c *compiler) newValue(t *ir.Term) value {
	if t.Closed() {
		if constant, err := c.constants.Eval(t); err == nil {
			return func(*frame) ir.Value { return constant }
		}
	}
	switch t.Op {
	case ir.OpVar:
		i := c.param(t)
		return func(f *frame) ir.Value { return f.args[i] }
	case ir.OpIte:
		return choice(c.condition(t.Args[0]), c.value(t.Args[1]), c.value(t.Args[2]))
	}
	return c.operator(t)
}

// operator compiles a term, of any sort, that needs all its operands.
func (c *compiler) operator(t *ir.Term) value {
	if t.Op == ir.OpOut {
		return c.output(t)
	}
	operands := c.valuesOf(t.Args)
	switch t.Op {
	case ir.OpSelect:
		array, key := operands[0], operands[1]
		return func(f *frame) ir.Value { return array(f).Select(key(f)) }
	case ir.OpStore:
		array, key, elem := operands[0], operands[1], operands[2]
		return func(f *frame) ir.Value { return array(f).Store(key(f), elem(f)) }
	case ir.OpMake:
		return func(f *frame) ir.Value { return ir.RefValue(t.Ctor, evaluate(f, operands, nil)...) }
	case ir.OpApply:
		return func(f *frame) ir.Value { return f.run.apply(t, evaluate(f, operands, nil)) }
	case ir.OpRead, ir.OpWrite:
		c.failf("the program is not linked")
	}
	return func(f *frame) ir.Value {
		var room [5]ir.Value
		args := evaluate(f, operands, room[:0])
		f.run.burn(elementsTouched(t.Op, args) / elementsPerFuel)
		result, err := ir.Compute(t, args)
		f.run.check(err)
		return result
	}
}

func evaluate(f *frame, operands []value, room []ir.Value) []ir.Value {
	if cap(room) < len(operands) {
		room = make([]ir.Value, 0, len(operands))
	}
	for _, operand := range operands {
		room = append(room, operand(f))
	}
	return room
}

// elementsPerFuel is how many elements of a sequence take about as long to copy as a call takes.
// Storing one in an array takes as long by itself.
const elementsPerFuel = 16

func elementsTouched(op ir.Op, args []ir.Value) int64 {
	switch op {
	case ir.OpConcat:
		return int64(len(args[0].Seq()) + len(args[1].Seq()))
	case ir.OpView:
		return min(max(args[2].Int(), 0), ir.MaxSeqLen)
	case ir.OpElems:
		return elementsPerFuel * int64(len(args[0].Seq()))
	case ir.OpCopy:
		return elementsPerFuel * min(max(args[4].Int(), 0), int64(args[0].Count()+args[2].Count()))
	}
	return 0
}

// output reads zero from a call that was not made. It cannot matter then, but a later step
// may yet make the call, and must not find the terms that were computed from the zero.
func (c *compiler) output(t *ir.Term) value {
	first := c.outputsOf(t.Args[0], t.Index)
	slot := first + t.Index
	return func(f *frame) ir.Value {
		if f.registers[first].stamp != f.iteration {
			f.guessed = true
			return ir.Value{}
		}
		return f.registers[slot].Value
	}
}

func (r *run) apply(function *ir.Term, args []ir.Value) ir.Value {
	if r.World == nil {
		r.stop(ErrNoWorld, nil)
	}
	result, err := r.World.Apply(function, args)
	r.check(err)
	return result
}

package interp

import "github.com/pequod-go/pequod/internal/ir"

// newWord has short cuts for the commonest scalar operators. [ir.Compute] defines them all.
func (c *compiler) newWord(t *ir.Term) word {
	switch t.Op {
	case ir.OpConst:
		bits := t.Value.Bits
		return func(*frame) uint64 { return bits }
	case ir.OpVar:
		i := c.param(t)
		return func(f *frame) uint64 { return f.args[i].Bits }
	case ir.OpNot:
		x := c.word(t.Args[0])
		return func(f *frame) uint64 { return x(f) ^ 1 }
	case ir.OpAnd, ir.OpOr:
		return junction(c.wordsOf(t.Args), bit(t.Op == ir.OpOr))
	case ir.OpIte:
		return choice(c.condition(t.Args[0]), c.word(t.Args[1]), c.word(t.Args[2]))
	case ir.OpEq, ir.OpLt:
		return c.comparison(t)
	}
	if t.Sort.IsInt() {
		if short := c.arithmetic(t); short != nil {
			return short
		}
	}
	general := c.operator(t)
	return func(f *frame) uint64 { return general(f).Bits }
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func junction(operands []word, decisive uint64) word {
	return func(f *frame) uint64 {
		for _, operand := range operands {
			if operand(f) == decisive {
				return decisive
			}
		}
		return decisive ^ 1
	}
}

func choice[T uint64 | ir.Value](cond word, x, y func(*frame) T) func(*frame) T {
	return func(f *frame) T {
		if cond(f) != 0 {
			return x(f)
		}
		return y(f)
	}
}

func (c *compiler) comparison(t *ir.Term) word {
	sort := t.Args[0].Sort
	if !sort.IsScalar() {
		return c.compositeComparison(t)
	}
	var signBit uint64 // flipping it makes a signed comparison an unsigned one
	if sort.Signed {
		signBit = 1 << 63
	}
	x, y, equality := c.word(t.Args[0]), c.word(t.Args[1]), t.Op == ir.OpEq
	return func(f *frame) uint64 {
		a, b := x(f), y(f)
		if f.run.OnCompare != nil {
			f.run.OnCompare(t, ir.Value{Bits: a}, ir.Value{Bits: b})
		}
		if equality {
			return bit(a == b)
		}
		return bit(a^signBit < b^signBit)
	}
}

func (c *compiler) compositeComparison(t *ir.Term) word {
	x, y := c.value(t.Args[0]), c.value(t.Args[1])
	return func(f *frame) uint64 {
		a, b := x(f), y(f)
		if f.run.OnCompare != nil {
			f.run.OnCompare(t, a, b)
		}
		if t.Op == ir.OpEq {
			return bit(a.Equal(b))
		}
		return bit(ir.Big.Number(a).Cmp(ir.Big.Number(b)) < 0)
	}
}

// arithmetic returns nil if it has no short cut for t, a machine integer.
func (c *compiler) arithmetic(t *ir.Term) word {
	switch t.Op {
	case ir.OpAdd, ir.OpMul, ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor, ir.OpShl, ir.OpShr:
		result := c.word(t.Args[0])
		for _, operand := range t.Args[1:] {
			result = c.binary(t, result, operand)
		}
		return wrapped(t.Sort, result)
	case ir.OpConv:
		if t.Args[0].Sort.IsInt() {
			return wrapped(t.Sort, c.word(t.Args[0]))
		}
	case ir.OpLen:
		seq := c.value(t.Args[0])
		return func(f *frame) uint64 { return uint64(len(seq(f).Seq())) }
	}
	return nil
}

func (c *compiler) binary(t *ir.Term, x word, operand *ir.Term) word {
	y, literal := c.word(operand), operand.Value.Bits
	switch {
	case t.Op == ir.OpAdd && operand.IsConst():
		return func(f *frame) uint64 { return x(f) + literal }
	case t.Op == ir.OpAdd:
		return func(f *frame) uint64 { return x(f) + y(f) }
	case t.Op == ir.OpMul:
		return func(f *frame) uint64 { return x(f) * y(f) }
	case t.Op == ir.OpBitAnd:
		return func(f *frame) uint64 { return x(f) & y(f) }
	case t.Op == ir.OpBitOr:
		return func(f *frame) uint64 { return x(f) | y(f) }
	case t.Op == ir.OpBitXor:
		return func(f *frame) uint64 { return x(f) ^ y(f) }
	case t.Op == ir.OpShl:
		return func(f *frame) uint64 { return x(f) << y(f) }
	case t.Sort.Signed:
		return func(f *frame) uint64 { return uint64(int64(x(f)) >> y(f)) }
	}
	return func(f *frame) uint64 { return x(f) >> y(f) }
}

func wrapped(sort *ir.Sort, x word) word {
	if sort.Width == 64 {
		return x
	}
	return func(f *frame) uint64 { return sort.Wrap(x(f)) }
}

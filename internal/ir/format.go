package ir

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// String shows t much as Go would write it, for lemmas in reports and for
// debugging. A large term is cut short. Files use package irtext.
func (t *Term) String() string {
	f := formatter{budget: 400}
	return f.term(t, 0)
}

type formatter struct{ budget int }

// Precedences, as in Go, with a conditional below them all.
const (
	precChoice = iota + 1
	precOr
	precAnd
	precCompare
	precSum
	precProduct
	precOperand
)

type infix struct {
	symbol string
	prec   int
}

var infixes = map[Op]infix{
	OpOr: {"||", precOr}, OpAnd: {"&&", precAnd}, OpEq: {"==", precCompare}, OpLt: {"<", precCompare},
	OpFEq: {"==", precCompare}, OpFLt: {"<", precCompare}, OpFLe: {"<=", precCompare},
	OpBitOr: {"|", precSum}, OpBitXor: {"^", precSum}, OpFAdd: {"+", precSum}, OpFSub: {"-", precSum}, OpConcat: {"+", precSum},
	OpDiv: {"/", precProduct}, OpRem: {"%", precProduct}, OpBitAnd: {"&", precProduct},
	OpShl: {"<<", precProduct}, OpShr: {">>", precProduct}, OpFMul: {"*", precProduct}, OpFDiv: {"/", precProduct},
}

func (f *formatter) term(t *Term, context int) string {
	if f.budget--; f.budget < 0 {
		return "…"
	}
	text, prec := f.operator(t)
	if prec < context {
		return "(" + text + ")"
	}
	return text
}

func (f *formatter) join(ts []*Term, separator string, context int) string {
	parts := make([]string, len(ts))
	for i, t := range ts {
		parts[i] = f.term(t, context)
	}
	return strings.Join(parts, separator)
}

func (f *formatter) operator(t *Term) (string, int) {
	if in, ok := infixes[t.Op]; ok {
		return f.join(t.Args, " "+in.symbol+" ", in.prec+1), in.prec
	}
	switch t.Op {
	case OpNot:
		switch x := t.Args[0]; x.Op {
		case OpEq:
			return f.join(x.Args, " != ", precSum), precCompare
		case OpLt:
			return f.join([]*Term{x.Args[1], x.Args[0]}, " <= ", precSum), precCompare
		}
		return "!" + f.term(t.Args[0], precOperand), precOperand
	case OpIte:
		return f.term(t.Args[0], precOr) + " ? " + f.term(t.Args[1], precOr) + " : " + f.term(t.Args[2], precChoice), precChoice
	case OpAdd:
		return strings.ReplaceAll(f.join(positiveFirst(t.Args), " + ", precSum), "+ -", "- "), precSum
	case OpMul:
		return f.product(t), precProduct
	}
	return f.operand(t), precOperand
}

func coefficientOf(t *Term) int64 {
	factors := operandsOf(OpMul, t)
	if c, ok := factors[len(factors)-1].Int64(); ok {
		return signedForm(t.Sort, c)
	}
	return 1
}

// signedForm reads a coefficient just below the top of an unsigned sort as the subtraction it came from.
func signedForm(sort *Sort, c int64) int64 {
	if sort.IsInt() && !sort.Signed && sort.MaxBits()-uint64(c) < 64 {
		return int64(IntOf(sort.Width, true).Wrap(uint64(c)))
	}
	return c
}

func positiveFirst(addends []*Term) []*Term {
	first := slices.IndexFunc(addends, func(t *Term) bool { return coefficientOf(t) > 0 })
	if first <= 0 {
		return addends
	}
	return slices.Concat(addends[first:first+1], addends[:first], addends[first+1:])
}

func (f *formatter) product(t *Term) string {
	if !t.Args[len(t.Args)-1].IsConst() {
		return f.join(t.Args, "*", precOperand)
	}
	factors := f.join(t.Args[:len(t.Args)-1], "*", precOperand)
	if c := coefficientOf(t); c != -1 {
		return fmt.Sprintf("%d*%s", c, factors)
	}
	return "-" + factors
}

func (f *formatter) operand(t *Term) string {
	name := t.Op.String()
	switch t.Op {
	case OpConst:
		return formatLiteral(t)
	case OpVar:
		return t.Name
	case OpSelect, OpAt:
		return f.term(t.Args[0], precOperand) + "[" + f.term(t.Args[1], 0) + "]"
	case OpSub, OpView:
		return f.term(t.Args[0], precOperand) + "[" + f.term(t.Args[1], 0) + ":" + f.term(Add(t.Args[1], t.Args[2]), 0) + "]"
	case OpOut:
		return f.term(t.Args[0], precOperand) + "." + strconv.Itoa(t.Index)
	case OpConv:
		if t.Sort == Big {
			return f.term(t.Args[0], precOperand)
		}
		name = strings.NewReplacer("i", "int", "u", "uint", "f", "float").Replace(t.Sort.name)
	case OpApply, OpCall:
		name = t.Name
	case OpMake, OpIs, OpGet:
		name += "<" + t.Ctor.Name + ">"
	case OpRead, OpWrite:
		name += "<" + t.Region.Name + ">"
	}
	return name + "(" + f.join(t.Args, ", ", 0) + ")"
}

func formatLiteral(t *Term) string {
	switch sort := t.Sort; {
	case sort == Bool:
		return strconv.FormatBool(t.Value.Bool())
	case sort.IsInt() || sort == Big:
		return sort.Number(t.Value).String()
	case sort.IsFloat():
		return strconv.FormatFloat(t.Value.Float(), 'g', -1, sort.Width)
	case sort == Ref:
		return "nil"
	case sort == SeqOf(U8):
		return strconv.Quote(t.Value.Text())
	case t.Value.IsZero():
		return "{}"
	}
	return "{…}"
}

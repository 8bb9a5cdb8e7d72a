package smt

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// A script is an encoder's output, compiled so that it can be run on every
// input. It follows the SMT-LIB standard for numbers that fit an int64, and
// gives each abstracted function the meaning that its axioms are about.
type script struct {
	t         *testing.T
	inputs    [2]int64
	names     map[string]expression
	functions map[string]symbol
	lets      []func()
	holds     expression
	result    expression
}

type expression struct {
	value func() int64
	width int // of a bit-vector, whose value is unsigned; otherwise 0
}

func compileScript(t *testing.T, e *encoder, result string) *script {
	s := &script{t: t, names: map[string]expression{}, functions: map[string]symbol{}}
	_, isVector := e.numbers.(*vectors)
	for sym, name := range e.symbols {
		s.functions[name] = sym
		if sym.op == ir.OpVar {
			input := &s.inputs[strings.Index("xy", sym.name)]
			s.names[name] = expression{value: func() int64 { return *input }}
			if isVector {
				s.names[name] = expression{func() int64 { return *input & 0xff }, 8}
			}
		}
	}
	for line := range strings.Lines(e.lets.String()) {
		binding := s.parse(line + ")").List[1].List[0]
		bound, slot := s.compile(binding.List[1]), new(int64)
		s.lets = append(s.lets, func() { *slot = bound.value() })
		s.names[binding.Head()] = expression{func() int64 { return *slot }, bound.width}
	}
	s.holds = s.compile(s.parse("(and true " + strings.Join(e.assertions, " ") + ")"))
	s.result = s.compile(s.parse(result))
	return s
}

func (s *script) run(x, y int64) (result int64, holds bool) {
	s.inputs = [2]int64{x, y}
	for _, let := range s.lets {
		let()
	}
	return s.result.value(), s.holds.value() != 0
}

func (s *script) parse(text string) z3.Sexp {
	parsed, err := z3.Parse(text)
	require.NoError(s.t, err, text)
	return parsed
}

func (s *script) number(text string) int {
	n, err := strconv.Atoi(text)
	require.NoError(s.t, err)
	return n
}

func literal(n int64, width int) expression { return expression{func() int64 { return n }, width} }

func truth(b bool) int64 { return ir.BoolValue(b).Int() }

func (s *script) compile(e z3.Sexp) expression {
	switch {
	case e.Atom == "true", e.Atom == "false":
		return literal(truth(e.Atom == "true"), 0)
	case s.names[e.Atom].value != nil:
		return s.names[e.Atom]
	case !e.IsList():
		return literal(int64(s.number(e.Atom)), 0)
	case e.Head() == "_":
		return literal(int64(s.number(e.List[1].Atom[len("bv"):])), s.number(e.List[2].Atom))
	}
	var args []expression
	for _, arg := range e.List[1:] {
		args = append(args, s.compile(arg))
	}
	if indexed := e.List[0]; indexed.IsList() {
		return resized(indexed.List[1].Atom, s.number(indexed.List[2].Atom), args[0])
	}
	return s.apply(e.Head(), args)
}

func signed(n int64, width int) int64 { return n << (64 - width) >> (64 - width) }

func resized(how string, by int, x expression) expression {
	switch how {
	case "extract":
		return expression{func() int64 { return x.value() & (1<<(by+1) - 1) }, by + 1}
	case "sign_extend":
		return expression{func() int64 { return signed(x.value(), x.width) & (1<<(x.width+by) - 1) }, x.width + by}
	}
	return expression{x.value, x.width + by}
}

func (s *script) apply(name string, args []expression) expression {
	x, width := args[0].value, args[0].width
	switch {
	case name == "ite":
		return expression{func() int64 { return args[2-x()].value() }, args[1].width}
	case name == "not":
		return expression{func() int64 { return 1 - x() }, 0}
	case name == "bvneg", name == "-" && len(args) == 1:
		return s.apply("-", []expression{literal(0, width), args[0]})
	case relation(name, width) != nil:
		holds, y := relation(name, width), args[1].value
		first := expression{func() int64 { return truth(holds(x(), y())) }, 0}
		if len(args) == 2 {
			return first
		}
		return s.apply("and", []expression{first, s.apply(name, args[1:])})
	}
	op, mask := s.operator(name, width), int64(-1)
	if width > 0 {
		mask = 1<<width - 1
	}
	return expression{func() int64 {
		n := x()
		for _, arg := range args[1:] {
			n = op(n, arg.value()) & mask
		}
		return n
	}, width}
}

func relation(name string, w int) func(x, y int64) bool {
	return map[string]func(x, y int64) bool{
		"=": func(x, y int64) bool { return x == y }, "=>": func(x, y int64) bool { return x <= y },
		"<": func(x, y int64) bool { return x < y }, "<=": func(x, y int64) bool { return x <= y },
		">": func(x, y int64) bool { return x > y }, ">=": func(x, y int64) bool { return x >= y },
		"bvult": func(x, y int64) bool { return x < y }, "bvule": func(x, y int64) bool { return x <= y },
		"bvslt": func(x, y int64) bool { return signed(x, w) < signed(y, w) },
		"bvsle": func(x, y int64) bool { return signed(x, w) <= signed(y, w) },
	}[name]
}

func quotientOr(x, y, byZero int64) int64 {
	if y == 0 {
		return byZero
	}
	return x / y
}

func (s *script) operator(name string, w int) func(x, y int64) int64 {
	if sym, declared := s.functions[name]; declared && sym.name == "" {
		return shiftOperator(sym)
	} else if declared {
		name = sym.name
	}
	euclidean := func(x, y int64) int64 { return (x%y + y) % y }
	for names, op := range map[string]func(x, y int64) int64{
		" + bvadd ": func(x, y int64) int64 { return x + y }, " - ": func(x, y int64) int64 { return x - y },
		" * times bvmul ": func(x, y int64) int64 { return x * y }, " and bvand ": func(x, y int64) int64 { return x & y },
		" or bvor ": func(x, y int64) int64 { return x | y }, " bvxor ": func(x, y int64) int64 { return x ^ y },
		" mod ": euclidean, " div ": func(x, y int64) int64 { return (x - euclidean(x, y)) / y },
		" quotient ":         func(x, y int64) int64 { return quotientOr(x, y, 0) },
		" remainder bvurem ": func(x, y int64) int64 { return x - y*quotientOr(x, y, 0) },
		" bvudiv ":           func(x, y int64) int64 { return quotientOr(x, y, -1) },
		" bvsdiv ":           func(x, y int64) int64 { return quotientOr(signed(x, w), signed(y, w), -(signed(x, w)>>63 | 1)) },
		" bvsrem ":           func(x, y int64) int64 { return x - y*quotientOr(signed(x, w), signed(y, w), 0) },
		" bvshl ":            func(x, y int64) int64 { return x << y }, " bvlshr ": func(x, y int64) int64 { return x >> y },
		" bvashr ": func(x, y int64) int64 { return signed(x, w) >> y },
	} {
		if strings.Contains(names, " "+name+" ") {
			return op
		}
	}
	require.FailNow(s.t, "unknown function", name)
	return nil
}

func shiftOperator(sym symbol) func(x, y int64) int64 {
	sort := ir.IntOf(8, strings.HasPrefix(sym.signature, "i8"))
	return func(x, y int64) int64 {
		if sym.op == ir.OpShl {
			return int64(sort.Wrap(uint64(x << uint64(y))))
		}
		return x >> uint64(y)
	}
}

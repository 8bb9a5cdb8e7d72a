package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"runtime"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// negate translates !x, ^x and -x.
func (f *frame) negate(in *ssa.UnOp) value {
	x := f.terms(in.X)
	switch {
	case in.Op == token.NOT:
		return valueOf(ir.Not(x[0]))
	case in.Op == token.XOR:
		return valueOf(ir.BitNot(x[0]))
	case len(x) == 2:
		return valueOf(ir.FNeg(x[0]), ir.FNeg(x[1]))
	case x[0].Sort.IsFloat():
		return valueOf(ir.FNeg(x[0]))
	}
	f.overflow(in, ir.SubOverflows, ir.Zero(x[0].Sort), x[0])
	return valueOf(ir.Neg(x[0]))
}

func (f *frame) binary(in *ssa.BinOp) value {
	switch in.Op {
	case token.EQL:
		return valueOf(f.equalOperands(in))
	case token.NEQ:
		return valueOf(ir.Not(f.equalOperands(in)))
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		return valueOf(f.compare(in.Op, f.term(in.X), f.term(in.Y)))
	default:
	}
	x, y := f.terms(in.X), f.terms(in.Y)
	switch t := describe.Type(in.Type()); {
	case t.Kind == ir.StringType:
		return valueOf(f.concat(x[0], y[0]))
	case t.Kind == ir.ComplexType:
		return f.complexArithmetic(in.Op, x, y)
	case t.Sort.IsFloat():
		return valueOf(f.floatArithmetic(in.Op, x[0], y[0]))
	}
	return valueOf(f.integerArithmetic(in, x[0], y[0]))
}

// concat joins strings. A run whose strings outgrow the address space is not spoken of.
func (f *frame) concat(x, y *ir.Term) *ir.Term {
	joined := ir.Concat(x, y)
	f.assume(ir.Le(ir.Len(joined), number(memory.MaxLen)))
	return joined
}

func (f *frame) integerArithmetic(in *ssa.BinOp, x, y *ir.Term) *ir.Term {
	switch in.Op {
	case token.ADD:
		f.overflow(in, ir.AddOverflows, x, y)
		return ir.Add(x, y)
	case token.SUB:
		f.overflow(in, ir.SubOverflows, x, y)
		return ir.Minus(x, y)
	case token.MUL:
		f.overflow(in, ir.MulOverflows, x, y)
		return ir.Mul(x, y)
	case token.QUO, token.REM:
		f.check(ir.Ne(y, ir.Zero(y.Sort)), "integer divide by zero")
		if in.Op == token.REM {
			return ir.Rem(x, y)
		}
		f.overflow(in, divOverflows, x, y)
		return ir.Div(x, y)
	case token.SHL, token.SHR:
		if y.Sort.Signed {
			f.check(ir.Le(ir.Zero(y.Sort), y), "negative shift amount")
		}
		if in.Op == token.SHL {
			return ir.Shl(x, y)
		}
		return ir.Shr(x, y)
	case token.AND:
		return ir.BitAnd(x, y)
	case token.OR:
		return ir.BitOr(x, y)
	case token.XOR:
		return ir.BitXor(x, y)
	default:
		return ir.BitAnd(x, ir.BitNot(y))
	}
}

func divOverflows(x, y *ir.Term) *ir.Term {
	return ir.And(ir.Eq(x, ir.Uint(x.Sort, x.Sort.MinBits())), ir.Eq(y, ir.Int(y.Sort, -1)))
}

// overflow notes when a signed operation of the source overflows. What go/ssa and the models add is not the user's.
func (f *frame) overflow(in ssa.Value, overflows func(x, y *ir.Term) *ir.Term, x, y *ir.Term) {
	if !x.Sort.Signed || !in.Pos().IsValid() {
		return
	}
	if d := describe.Decl(f.function); d == nil || d.IsModel() {
		return
	}
	if cond := overflows(x, y); cond != ir.False {
		f.block.Overflow(cond, describe.Position(in.Pos()), operationAt(f.function, in.Pos())+" overflows "+describe.Type(in.Type()).Name)
	}
}

var operations = map[ast.Node]map[token.Pos]ast.Node{}

// operationAt is the source text of the operation that go/ssa places at pos.
func operationAt(function *ssa.Function, pos token.Pos) string {
	syntax := function.Syntax()
	if operations[syntax] == nil {
		operations[syntax] = map[token.Pos]ast.Node{}
		for node := range ast.Preorder(syntax) {
			switch node := node.(type) {
			case *ast.BinaryExpr:
				operations[syntax][node.OpPos] = node
			case *ast.UnaryExpr:
				operations[syntax][node.OpPos] = node
			case *ast.AssignStmt, *ast.IncDecStmt:
				operations[syntax][node.Pos()] = node
			}
		}
	}
	switch node := operations[syntax][pos].(type) {
	case ast.Expr:
		return types.ExprString(node)
	case *ast.AssignStmt:
		return types.ExprString(node.Lhs[0]) + " " + node.Tok.String() + " " + types.ExprString(node.Rhs[0])
	case *ast.IncDecStmt:
		return types.ExprString(node.X) + node.Tok.String()
	}
	return "an operation"
}

const unfusedAssumed = "each floating-point product is rounded, though on " + runtime.GOARCH + " the compiler may fuse it with a sum"

func (f *frame) floatArithmetic(op token.Token, x, y *ir.Term) *ir.Term {
	switch op {
	case token.ADD:
		return ir.FAdd(x, y)
	case token.SUB:
		return ir.FSub(x, y)
	case token.MUL:
		if mayFuse {
			f.assumed[unfusedAssumed] = true
		}
		return ir.FMul(x, y)
	default:
		return ir.FDiv(x, y)
	}
}

func (f *frame) complexArithmetic(op token.Token, x, y []*ir.Term) value {
	switch op {
	case token.ADD, token.SUB:
		return valueOf(f.floatArithmetic(op, x[0], y[0]), f.floatArithmetic(op, x[1], y[1]))
	case token.MUL: // in float64, even for complex64
		product := func(i, j int) *ir.Term { return f.floatArithmetic(op, ir.Conv(x[i], ir.F64), ir.Conv(y[j], ir.F64)) }
		re, im := ir.FSub(product(0, 0), product(1, 1)), ir.FAdd(product(0, 1), product(1, 0))
		return valueOf(ir.Conv(re, x[0].Sort), ir.Conv(im, x[0].Sort))
	default:
		operands := []*ir.Term{ir.Conv(x[0], ir.F64), ir.Conv(x[1], ir.F64), ir.Conv(y[0], ir.F64), ir.Conv(y[1], ir.F64)}
		re, im := ir.Apply(quotientReal, ir.F64, operands...), ir.Apply(quotientImag, ir.F64, operands...)
		return valueOf(ir.Conv(re, x[0].Sort), ir.Conv(im, x[0].Sort))
	}
}

// compare translates <, <=, > and >=.
func (f *frame) compare(op token.Token, x, y *ir.Term) *ir.Term {
	less, atMost := ir.Lt, ir.Le
	switch {
	case x.Sort.Kind == ir.SeqSort:
		x, y = f.compareStrings(x, y), ir.Zero(describe.Int)
	case x.Sort.IsFloat():
		less, atMost = ir.FLt, ir.FLe
	}
	switch op {
	case token.LSS:
		return less(x, y)
	case token.LEQ:
		return atMost(x, y)
	case token.GTR:
		return less(y, x)
	default:
		return atMost(y, x)
	}
}

// compareStrings is -1, 0 or 1. Beside the loop that computes it, it states what a proof could hardly find out from that:
// the strings of one run are finitely many and in a total order, so some numbering of them has the same order.
func (f *frame) compareStrings(x, y *ir.Term) *ir.Term {
	order := f.callRuntime("compareBytes", valueOf(x), valueOf(y)).terms[0]
	a, b := ir.Apply(stringRank, ir.I64, x), ir.Apply(stringRank, ir.I64, y)
	sign := func(n int64) *ir.Term { return ir.Int(describe.Int, n) }
	f.assume(ir.Eq(order, ir.Ite(ir.Lt(a, b), sign(-1), ir.Ite(ir.Eq(a, b), sign(0), sign(1)))))
	f.assume(ir.Eq(ir.Eq(order, sign(0)), ir.Eq(x, y)))
	return order
}

func (f *frame) callRuntime(name string, args ...value) value {
	return f.callModel(load.Runtime(), name, args...)
}

func (f *frame) callModel(p *load.Package, name string, args ...value) value {
	return f.callFunction(closure{function: model(p, name)}, args)
}

// extreme is min(x, y) or max(x, y). Of floats, NaN wins, and -0 is less than +0.
func (f *frame) extreme(isMax bool, x, y *ir.Term) *ir.Term {
	better := token.LSS
	if isMax {
		better = token.GTR
	}
	if !x.Sort.IsFloat() {
		return ir.Ite(f.compare(better, y, x), y, x)
	}
	betterZero := ir.Zero(x.Sort)
	if !isMax {
		betterZero = ir.FNeg(betterZero)
	}
	takesY := ir.Or(ir.IsNaN(y), f.compare(better, y, x), ir.And(ir.FEq(x, y), ir.Eq(y, betterZero)))
	return ir.Ite(takesY, y, x)
}

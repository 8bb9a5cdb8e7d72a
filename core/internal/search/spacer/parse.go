package spacer

import (
	"maps"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// number is t as the clauses see it: a Bool, or a Big.
func number(t *ir.Term) *ir.Term {
	switch t.Sort {
	case ir.Bool:
		return t
	case ir.Ref:
		return ir.Ite(ir.Eq(t, ir.Nil), ir.Int(ir.Big, 0), ir.Int(ir.Big, 1))
	}
	return ir.Conv(t, ir.Big)
}

// meaning lists the conjuncts of a predicate's definition, leaving out any that the IR cannot express.
func (s solution) meaning(p predicate) []*ir.Term {
	definition, args := s[p.name], onlyModelled(p.args)
	if !definition.IsList() || len(definition.List[2].List) != len(args) {
		return nil
	}
	names := scope{"true": ir.True, "false": ir.False}
	for i, parameter := range definition.List[2].List {
		names[parameter.Head()] = number(args[i])
	}
	return names.conjuncts(definition.List[4])
}

// A scope gives the terms that names stand for.
type scope map[string]*ir.Term

func (names scope) conjuncts(e z3.Sexp) []*ir.Term {
	var parts []*ir.Term
	switch {
	case e.Head() == "let" && len(e.List) == 3:
		return names.extended(e.List[1]).conjuncts(e.List[2])
	case e.Head() == "and":
		for _, part := range e.List[1:] {
			parts = append(parts, names.conjuncts(part)...)
		}
	default:
		if t := names.term(e); t != nil && t.Sort == ir.Bool {
			parts = append(parts, t)
		}
	}
	return parts
}

func (names scope) extended(bindings z3.Sexp) scope {
	inner := maps.Clone(names)
	for _, binding := range bindings.List {
		if len(binding.List) == 2 {
			inner[binding.Head()] = names.term(binding.List[1])
		}
	}
	return inner
}

// term returns nil for what it does not understand.
func (names scope) term(e z3.Sexp) *ir.Term {
	if n, ok := e.Integer(); ok && n.IsInt64() {
		return ir.Int(ir.Big, n.Int64())
	}
	switch {
	case len(e.List) < 2:
		return names[e.Atom]
	case e.Head() == "let" && len(e.List) == 3:
		return names.extended(e.List[1]).term(e.List[2])
	}
	var args []*ir.Term
	for _, operand := range e.List[1:] {
		arg := names.term(operand)
		if arg == nil {
			return nil
		}
		args = append(args, arg)
	}
	return apply(e.Head(), args)
}

var binaries = map[string]func(x, y *ir.Term) *ir.Term{
	"=": ir.Eq, "<": ir.Lt, "<=": ir.Le, "-": ir.Minus, "=>": ir.Implies,
	">":   func(x, y *ir.Term) *ir.Term { return ir.Lt(y, x) },
	">=":  func(x, y *ir.Term) *ir.Term { return ir.Le(y, x) },
	"mod": modulo,
	"div": func(x, y *ir.Term) *ir.Term { return ir.Div(ir.Minus(x, modulo(x, y)), y) },
}

func modulo(x, y *ir.Term) *ir.Term { return ir.Rem(ir.Add(ir.Rem(x, y), y), y) }

// apply returns nil for an unknown function, and for operands that do not fit it.
func apply(function string, args []*ir.Term) (t *ir.Term) {
	defer func() {
		if thrown := recover(); thrown != nil {
			if _, ok := thrown.(ir.IllSorted); !ok {
				panic(thrown)
			}
		}
	}()
	if build := binaries[function]; build != nil && len(args) == 2 {
		return build(args[0], args[1])
	}
	if function == "-" && len(args) == 1 {
		return ir.Neg(args[0])
	}
	for op, name := range operators {
		if name == function {
			return ir.Rebuild(&ir.Term{Op: op}, args)
		}
	}
	return nil
}

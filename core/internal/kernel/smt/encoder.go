package smt

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// boundMark starts the name of a quantifier's variable, and appears nowhere else.
const boundMark = "?"

// numbers is one way to encode integers and floats.
type numbers interface {
	sort(s *ir.Sort) string
	value(t *ir.Term) string      // of a number
	comparison(t *ir.Term) string // of two numbers
	isValue(name string, s *ir.Sort) string
}

// An encoder writes a formula as SMT-LIB. It names each distinct expression
// once, in one chain of lets, so the text is as small as the term graph.
type encoder struct {
	numbers    numbers
	abstracted bool              // some operation was left uninterpreted
	lone       map[*ir.Term]bool // see [formula.loneOutputs]

	tokens string // if set, the sort that stands for every uninterpreted one

	declarations, lets strings.Builder
	assertions         []string
	names              map[string]string // of expressions
	sorts              map[*ir.Sort]string
	symbols            map[symbol]string
	terms              map[*ir.Term]string
}

// A symbol identifies an uninterpreted function.
type symbol struct {
	op        ir.Op
	name      string
	index     int
	ctor      *ir.Ctor
	region    *ir.Region
	literal   *ir.Term
	signature string
}

func symbolOf(t *ir.Term) symbol {
	s := symbol{op: t.Op, name: t.Name, index: t.Index, ctor: t.Ctor, region: t.Region}
	if t.IsConst() {
		s.literal = t
	}
	var signature strings.Builder
	for _, arg := range t.Args {
		signature.WriteString(arg.Sort.String() + " ")
	}
	s.signature = signature.String() + t.Sort.String()
	return s
}

func newEncoder(f *formula) *encoder {
	return &encoder{lone: f.loneOutputs(), names: map[string]string{}, sorts: map[*ir.Sort]string{}, symbols: map[symbol]string{}, terms: map[*ir.Term]string{}}
}

func (e *encoder) assertFormula(f *formula) {
	for _, fact := range f.facts {
		e.assert(e.term(fact))
	}
	for _, q := range f.quantifiers {
		e.quantify(q)
	}
}

// script ends the encoding, giving each probe a name by which to ask for its value.
func (e *encoder) script(probes []*ir.Term) (script string, probeNames []string) {
	for i, probe := range probes {
		name := "p" + strconv.Itoa(i)
		declaration := app("declare-const", name, e.sort(probe.Sort))
		e.declarations.WriteString(declaration + "\n")
		e.assert(app("=", name, e.term(probe)))
		probeNames = append(probeNames, name)
	}
	body := "(and true\n" + strings.Join(e.assertions, "\n") + ")"
	return e.declarations.String() + "(assert\n" + e.lets.String() + body + strings.Repeat(")", len(e.names)) + ")", probeNames
}

func (e *encoder) quantify(q quantifier) {
	variable, sort := e.term(q.variable), q.variable.Sort
	body := e.term(q.body)
	if isNumber(sort) {
		body = app("=>", e.numbers.isValue(variable, sort), body)
	}
	e.assertions = append(e.assertions,
		fmt.Sprintf("(forall ((%s %s)) (! %s :pattern (%s)))", variable, e.sort(sort), body, e.term(q.trigger)))
}

func app(function string, args ...string) string {
	if len(args) == 0 {
		return function
	}
	return "(" + function + " " + strings.Join(args, " ") + ")"
}

// let returns a name for function applied to args, or that text itself under a quantifier.
func (e *encoder) let(function string, args ...string) string {
	text := app(function, args...)
	if len(args) == 0 || strings.Contains(text, boundMark) {
		return text
	}
	name := e.names[text]
	if name == "" {
		name = "t" + strconv.Itoa(len(e.names))
		e.names[text] = name
		e.lets.WriteString("(let ((" + name + " " + text + "))\n")
	}
	return name
}

// assert adds facts, forgetting those about a quantifier's variable.
func (e *encoder) assert(facts ...string) {
	for _, fact := range facts {
		if !strings.Contains(fact, boundMark) {
			e.assertions = append(e.assertions, fact)
		}
	}
}

func isNumber(s *ir.Sort) bool { return isInteger(s) || s.IsFloat() }

func (e *encoder) sort(s *ir.Sort) string {
	switch {
	case s == ir.Bool:
		return "Bool"
	case isNumber(s):
		return e.numbers.sort(s)
	case s.Kind == ir.ArraySort:
		return app("Array", e.sort(s.Key), e.sort(s.Elem))
	}
	if e.tokens != "" {
		return e.tokens
	}
	if e.sorts[s] == "" {
		e.sorts[s] = "S" + strconv.Itoa(len(e.sorts))
		e.declarations.WriteString(app("declare-sort", e.sorts[s], "0") + "\n")
	}
	return e.sorts[s]
}

func (e *encoder) term(t *ir.Term) string {
	text, done := e.terms[t]
	if done {
		return text
	}
	switch {
	case isNumber(t.Sort):
		text = e.numbers.value(t)
	case t.Op == ir.OpLt, t.Op == ir.OpFLt, t.Op == ir.OpFLe, t.Op == ir.OpFEq, t.Op == ir.OpEq && isInteger(t.Args[0].Sort):
		text = e.numbers.comparison(t)
	default:
		text = e.structure(t)
	}
	e.terms[t] = text
	return text
}

func (e *encoder) operands(t *ir.Term) []string {
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = e.term(arg)
	}
	return args
}

var builtIn = map[ir.Op]string{
	ir.OpNot: "not", ir.OpAnd: "and", ir.OpOr: "or", ir.OpIte: "ite", ir.OpEq: "=", ir.OpSelect: "select", ir.OpStore: "store",
}

// structure encodes the operators that do not depend on how numbers are encoded.
func (e *encoder) structure(t *ir.Term) string {
	switch {
	case t == ir.True, t == ir.False:
		return strconv.FormatBool(t == ir.True)
	case t.IsConst() && t.Sort.Kind == ir.ArraySort && t.Value.IsZero():
		return e.let(app("as const", e.sort(t.Sort)), e.term(ir.Zero(t.Sort.Elem)))
	case t.Op == ir.OpVar && t.Name == boundName:
		return boundMark + t.Sort.String()
	case applies(t, sameName):
		return e.let("=", e.operands(t)...)
	case builtIn[t.Op] != "":
		return e.let(builtIn[t.Op], e.operands(t)...)
	case e.lone[t]:
		return e.declare(symbol{literal: t}, e.sort(t.Sort))
	}
	return e.let(e.function(t), e.operands(t)...)
}

// function declares the operator of t as an uninterpreted function.
func (e *encoder) function(t *ir.Term) string {
	s := symbolOf(t)
	if name := e.symbols[s]; name != "" {
		return name
	}
	domain := make([]string, len(t.Args))
	for i, arg := range t.Args {
		domain[i] = e.sort(arg.Sort)
	}
	return e.declare(s, e.sort(t.Sort), domain...)
}

func (e *encoder) declare(s symbol, result string, domain ...string) string {
	if e.symbols[s] == "" {
		e.symbols[s] = "f" + strconv.Itoa(len(e.symbols))
		e.declarations.WriteString(app("declare-fun", e.symbols[s], "("+strings.Join(domain, " ")+")", result) + "\n")
	}
	return e.symbols[s]
}

// abstract forgets all about the operator of t but that it is a function, and commutes if it does.
func (e *encoder) abstract(t *ir.Term) string {
	e.abstracted = true
	function, args := e.function(t), e.operands(t)
	result := e.let(function, args...)
	if len(args) == 2 && (t.Op == ir.OpMul || t.Op == ir.OpFAdd || t.Op == ir.OpFMul) {
		e.assert(app("=", result, app(function, args[1], args[0])))
	}
	return result
}

package spacer

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

const (
	spacerSteps = 1_500_000
	// keepPredicates stops Spacer from inlining away the predicates whose meanings are wanted.
	keepPredicates = "(check-sat-using (using-params horn :xform.inline_linear false :xform.inline_eager false :xform.slice false))"
)

// A System is a set of constrained Horn clauses over integers and Booleans.
type System struct {
	names                 map[string]string // of predicates, as the solver knows them
	declarations, clauses strings.Builder
}

// A predicate is an unknown relation, applied to terms. It ignores those that are not [modelled].
type predicate struct {
	name string
	args []*ir.Term
}

// A solution defines each predicate, in the solver's words.
type solution map[string]z3.Sexp

func newSystem() *System { return &System{names: map[string]string{}} }

// modelled reports whether the clauses can speak of t. A reference is a number, 0 if it is nil.
func modelled(t *ir.Term) bool { return t.Sort == ir.Bool || t.Sort.IsInt() || t.Sort == ir.Ref }

func onlyModelled(terms []*ir.Term) []*ir.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t *ir.Term) bool { return !modelled(t) })
}

func sortName(t *ir.Term) string {
	if t.Sort == ir.Bool {
		return "Bool"
	}
	return "Int"
}

// clause adds: if constraint and the premises hold, so does head. A nil head is false.
func (s *System) clause(head *predicate, constraint *ir.Term, premises ...predicate) {
	w := &writer{names: map[*ir.Term]string{}, variables: []string{"(unused Bool)"}}
	body := []string{w.term(constraint)}
	for _, premise := range premises {
		body = append(body, s.apply(w, premise))
	}
	conclusion := "false"
	if head != nil {
		conclusion = s.apply(w, *head)
	}
	fmt.Fprintf(&s.clauses, "(assert (forall (%s) %s(=> (and %s) %s)%s))\n", strings.Join(w.variables, " "),
		strings.Join(w.lets, ""), strings.Join(body, " "), conclusion, strings.Repeat(")", len(w.lets)))
}

func (s *System) apply(w *writer, p predicate) string {
	var args, sorts []string
	for _, arg := range onlyModelled(p.args) {
		args, sorts = append(args, w.term(arg)), append(sorts, sortName(arg))
	}
	if s.names[p.name] == "" {
		s.names[p.name] = "P" + strconv.Itoa(len(s.names))
		fmt.Fprintf(&s.declarations, "(declare-fun %s (%s) Bool)\n", s.names[p.name], strings.Join(sorts, " "))
	}
	if len(args) == 0 {
		return s.names[p.name]
	}
	return "(" + s.names[p.name] + " " + strings.Join(args, " ") + ")"
}

func (s *System) script() string {
	return "(set-logic HORN)\n" + s.declarations.String() + s.clauses.String()
}

func (s *System) solve(ctx context.Context) (solution, bool) {
	reply := z3.Ask(ctx, z3.Request{Script: s.script(), Check: keepPredicates, Inspect: "(get-model)", Steps: spacerSteps})
	if reply.Status != z3.Sat {
		return nil, false
	}
	definitions := solution{}
	for _, definition := range reply.Output.List {
		if definition.Head() == "define-fun" && len(definition.List) == 5 {
			definitions[definition.List[1].Atom] = definition
		}
	}
	result := solution{}
	for name, known := range s.names {
		result[name] = definitions[known]
	}
	return result, true
}

// A writer spells out the terms of one clause. What it cannot express becomes a variable.
type writer struct {
	names           map[*ir.Term]string
	variables, lets []string
}

var operators = map[ir.Op]string{
	ir.OpNot: "not", ir.OpAnd: "and", ir.OpOr: "or", ir.OpIte: "ite", ir.OpEq: "=", ir.OpLt: "<", ir.OpAdd: "+", ir.OpMul: "*",
}

func (w *writer) term(t *ir.Term) string {
	if name := w.names[t]; name != "" {
		return name
	}
	text := w.expression(t)
	name := "v" + strconv.Itoa(len(w.names))
	switch {
	case text == "":
		w.variables = append(w.variables, "("+name+" "+sortName(t)+")")
	case len(t.Args) == 0:
		name = text
	default:
		w.lets = append(w.lets, "(let (("+name+" "+text+")) ")
	}
	w.names[t] = name
	return name
}

func numeral(n int64) string {
	if n < 0 {
		return fmt.Sprintf("(- %d)", -uint64(n))
	}
	return strconv.FormatInt(n, 10)
}

// expression returns "" for a term that is not linear arithmetic.
func (w *writer) expression(t *ir.Term) string {
	switch {
	case t.Op == ir.OpMake:
		name := fnv.New32a()
		_, _ = name.Write([]byte(t.Ctor.Name)) // a hash cannot fail
		return numeral(1 + int64(name.Sum32()))
	case len(onlyModelled(t.Args)) < len(t.Args), t.Op == ir.OpMul && (len(t.Args) > 2 || !t.Args[1].IsConst()):
		return ""
	case t.Op == ir.OpConst && t.Sort == ir.Bool:
		return strconv.FormatBool(t == ir.True)
	case t.Op == ir.OpConst:
		return numeral(t.Value.Int())
	case t.Op == ir.OpConv:
		return w.term(t.Args[0])
	case t.Op == ir.OpAddOverflows, t.Op == ir.OpSubOverflows, t.Op == ir.OpMulOverflows:
		return "false"
	case t.Op == ir.OpDiv, t.Op == ir.OpRem:
		return w.division(t)
	case operators[t.Op] == "":
		return ""
	}
	parts := []string{operators[t.Op]}
	for _, arg := range t.Args {
		if arg.IsConst() && arg.Sort.IsInt() && (t.Op == ir.OpAdd || t.Op == ir.OpMul) {
			arg = ir.Conv(arg, ir.IntOf(arg.Sort.Width, true)) // the IR writes x - 1 as x + 255 in a byte
		}
		parts = append(parts, w.term(arg))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func (w *writer) division(t *ir.Term) string {
	divisor, ok := t.Args[1].Int64()
	if !ok || divisor <= 0 {
		return ""
	}
	function := "div"
	if t.Op == ir.OpRem {
		function = "mod"
	}
	return fmt.Sprintf("(ite (< %[2]s 0) (- (%[1]s (- %[2]s) %[3]d)) (%[1]s %[2]s %[3]d))", function, w.term(t.Args[0]), divisor)
}

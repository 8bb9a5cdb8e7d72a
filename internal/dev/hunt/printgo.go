package hunt

import (
	"fmt"
	"slices"
	"strings"
)

// goPrelude is what every file of generated Go functions needs.
const goPrelude = `
import ("errors"; "fmt")
type cell struct{ x, y int8 }

// opaque hides a constant from the compiler, which would refuse overflows and divisions by zero.
func opaque[T any](x T) T { return x }
` + servicePrelude

// goFunction prints one side of a pair as a Go function called name.
func (p Pair) goFunction(side int, name string) string {
	if p.shape == serviceShape {
		return p.serviceFunction(side, name)
	}
	f, printer := p.sides[side], goPrinter{helper: name + "Helper"}
	var text strings.Builder
	fmt.Fprintf(&text, "\nfunc %s(%s) int64 {\n", name, p.shape.goParams)
	for i, local := range p.locals {
		fmt.Fprintf(&text, "%s := %s(%d)\n_ = %[1]s\n", local.name, local.typ, i)
	}
	fmt.Fprintf(&text, "%sreturn %s\n}\n", printer.statement(f.body), printer.expression(f.answer))
	if f.body.contains(recurse) {
		fmt.Fprintf(&text, "\nfunc %s(n int32, x %s) %[2]s {\nif n <= 0 {\nreturn %[3]s\n}\nr := %[1]s(n-1, %[4]s)\n_ = r\nreturn %[5]s\n}\n",
			printer.helper, p.helperType, printer.expression(f.base), printer.expression(f.next), printer.expression(f.step))
	}
	return text.String()
}

type goPrinter struct{ helper string }

func (p goPrinter) statement(n *node) string {
	kids := printKids(n, p.statement, p.expression)
	switch n.form {
	case assign:
		return fmt.Sprintf("%s = %s\n", kids...)
	case branch:
		return fmt.Sprintf("if %s {\n%s} else {\n%s}\n", kids...)
	case loopUp:
		return fmt.Sprintf("for %s := %s; %[1]s < %[3]s; %[1]s += %[4]d {\n%[5]s}\n", n.name, kids[0], kids[1], n.value, kids[2])
	case loopDown:
		return fmt.Sprintf("for %s := %s; %[1]s > %[3]s; %[1]s -= %[4]d {\n%[5]s}\n", n.name, kids[1], kids[0], n.value, kids[2])
	case runes:
		return fmt.Sprintf("for _, %s := range s {\n_ = %[1]s\n%s}\n", n.name, kids[0])
	case leave:
		return fmt.Sprintf("if %s {\n%s\n}\n", kids[0], n.name)
	case result:
		return fmt.Sprintf("if %s {\nreturn %s\n}\n", kids...)
	case attempt:
		return fmt.Sprintf("func() {\ndefer func() {\nif recover() != nil {\n%[2]s}\n}()\n%[1]s}()\n", kids...)
	case copyAll:
		return "copy(s, t)\n"
	case remove:
		return fmt.Sprintf("delete(m, %s)\n", kids...)
	default:
		return fmt.Sprint(kids...)
	}
}

func (p goPrinter) expression(n *node) string {
	kids := printKids(n, p.statement, p.expression)
	if last := len(kids) - 1; refusedByCompiler(n) {
		kids[last] = fmt.Sprintf("opaque(%s)", kids[last])
	}
	switch n.form {
	case literal:
		if !n.typ.signed() {
			return fmt.Sprintf("%s(%d)", n.typ, uint64(n.value))
		}
		return fmt.Sprintf("%s(%d)", n.typ, n.value)
	case element:
		return fmt.Sprintf("%s[%s]", n.name, kids[0])
	case length:
		return fmt.Sprintf("int32(len(%s))", n.name)
	case unary:
		return fmt.Sprintf("(%s%s)", n.name, kids[0])
	case binary:
		return fmt.Sprintf("(%s %s %s)", kids[0], strings.Replace(n.name, ">>>", ">>", 1), kids[1])
	case convert:
		return fmt.Sprintf("%s(%s)", n.typ, kids[0])
	case extreme:
		return n.name + fmt.Sprintf("(%s, %s)", kids...)
	case recurse:
		return p.helper + fmt.Sprintf("(%s, %s)", kids...)
	default:
		return n.name
	}
}

// refusedByCompiler says whether the Go compiler might refuse n because its last operand is a constant.
func refusedByCompiler(n *node) bool {
	if len(n.kids) == 0 || n.form == recurse {
		return false
	}
	last := n.kids[len(n.kids)-1]
	switch {
	case last.form != literal:
		return false
	case n.is(binary, "/", "%") && last.value == 0:
		return true
	case n.form == element:
		return last.value < 0
	case n.is(binary, shifts...) && last.value < 0:
		return true
	}
	return !slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.form != literal })
}

// printKids prints the kids of n, as operands for a format.
func printKids(n *node, statement, expression func(*node) string) []any {
	kids := make([]any, len(n.kids))
	for i, kid := range n.kids {
		if kid.typ == "" {
			kids[i] = statement(kid)
		} else {
			kids[i] = expression(kid)
		}
	}
	return kids
}

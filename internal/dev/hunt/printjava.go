package hunt

import (
	"fmt"
	"strings"
)

// javaPrelude is what every file of generated Java methods needs.
const javaPrelude = "final class Cell {\n    byte x;\n    byte y;\n}\n"

var javaTypes = map[typ]string{boolean: "boolean", i8: "byte", i16: "short", u16: "char", i32: "int", i64: "long"}

// javaMethod prints one side of a pair as a static Java method called name.
func (p Pair) javaMethod(side int, name string) string {
	f, printer := p.sides[side], javaPrinter{helper: name + "Helper"}
	var text strings.Builder
	fmt.Fprintf(&text, "static long %s(%s) {\n", name, p.shape.javaParams)
	for i, local := range p.locals {
		fmt.Fprintf(&text, "%s %s = %d;\n", javaTypes[local.typ], local.name, i)
	}
	fmt.Fprintf(&text, "%sreturn %s;\n}\n", printer.statement(f.body), printer.expression(f.answer))
	if f.body.contains(recurse) {
		fmt.Fprintf(&text, "static %[2]s %[1]s(int n, %[2]s x) {\nif (n <= 0) return %[3]s;\n%[2]s r = %[1]s(n - 1, %[4]s);\nreturn %[5]s;\n}\n",
			printer.helper, javaTypes[p.helperType], printer.expression(f.base), printer.expression(f.next), printer.expression(f.step))
	}
	return text.String()
}

type javaPrinter struct{ helper string }

func (p javaPrinter) statement(n *node) string {
	kids := printKids(n, p.statement, p.expression)
	switch n.form {
	case assign:
		return fmt.Sprintf("%s = %s;\n", kids...)
	case branch:
		return fmt.Sprintf("if (%s) {\n%s} else {\n%s}\n", kids...)
	case loopUp:
		return fmt.Sprintf("for (int %s = %s; %[1]s < %[3]s; %[1]s += %[4]d) {\n%[5]s}\n", n.name, kids[0], kids[1], n.value, kids[2])
	case loopDown:
		return fmt.Sprintf("for (int %s = %s; %[1]s > %[3]s; %[1]s -= %[4]d) {\n%[5]s}\n", n.name, kids[1], kids[0], n.value, kids[2])
	case leave:
		return fmt.Sprintf("if (%s) %s;\n", kids[0], n.name)
	case result:
		return fmt.Sprintf("if (%s) return %s;\n", kids...)
	case attempt:
		return fmt.Sprintf("try {\n%s} catch (RuntimeException e) {\n%s}\n", kids...)
	case copyAll:
		return "System.arraycopy(t, 0, s, 0, t.length);\n"
	default:
		return fmt.Sprint(kids...)
	}
}

func (p javaPrinter) expression(n *node) string {
	kids := printKids(n, p.statement, p.expression)
	// Java computes in int, so each result is cast back to the type that it has in Go.
	cast := func(format string, operands ...any) string {
		return fmt.Sprintf("((%s) (%s))", javaTypes[n.typ], fmt.Sprintf(format, operands...))
	}
	switch n.form {
	case literal:
		return cast("%dL", n.value)
	case element:
		return fmt.Sprintf("%s[%s]", n.name, kids[0])
	case length:
		return n.name + ".length"
	case unary:
		return cast("%s%s", strings.Replace(n.name, "^", "~", 1), kids[0])
	case binary:
		return cast("%s %s %s", kids[0], n.name, kids[1])
	case convert:
		return cast("%s", kids[0])
	case extreme:
		return cast("Math.%s(%s, %s)", n.name, kids[0], kids[1])
	case recurse:
		return p.helper + fmt.Sprintf("(%s, %s)", kids...)
	default:
		return n.name
	}
}

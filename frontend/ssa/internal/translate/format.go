package translate

import (
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A piece is a part of what fmt prints: literal text, or an operand under a verb such as "%08x".
type piece struct {
	literal, verb string
	operand       value
}

func (p piece) letter() string { return p.verb[len(p.verb)-1:] }

// printers matches the functions of fmt and log that format: what they do with the text, and how they take their operands.
var printers = regexp.MustCompile(`^(?:Logger\.)?(Sprint|Fprint|Print|Append|Error)(f|ln|)$`)

// formatIntrinsic expands a call that formats, if its format is constant, into a concatenation and what is done with that.
func (f *frame) formatIntrinsic(d *load.Decl, args []value) (value, bool) {
	match := printers.FindStringSubmatch(d.Name())
	if match == nil || f.job.isWrittenIn(d.Package) {
		return value{}, false
	}
	action, operands := match[1], 0
	if action == "Fprint" || action == "Append" || d.ReceiverName() != "" {
		operands = 1
	}
	pieces, ok := f.pieces(match[2], args[operands:])
	if !ok && match[2] == "f" {
		if text, ok := f.anyFormat(action, args[operands], args[operands+1]); ok {
			return f.deliver(d, action, args[:operands], text), true
		}
	}
	wrapped := slices.DeleteFunc(slices.Clone(pieces), func(p piece) bool { return !strings.HasSuffix(p.verb, "w") })
	if !ok || len(wrapped) > 1 || len(wrapped) == 1 && (action != "Error" || !f.isError(wrapped[0].operand) || wrapped[0].verb != "%w") {
		return value{}, false
	}
	text := ir.Text("")
	for _, p := range pieces {
		text = f.concat(text, f.print(p, d.Package))
	}
	if len(wrapped) == 1 {
		return f.callModel(d.Package, "wrapping", valueOf(text), wrapped[0].operand), true
	}
	return f.deliver(d, action, args[:operands], valueOf(text)), true
}

// anyFormat prints under a format that is not constant or not simple, if the operands are of predeclared types.
func (f *frame) anyFormat(action string, format, list value) (text value, ok bool) {
	mayWrap := action == "Error" && list.elements != nil
	if load.FirstEdition || mayWrap || list.elements == nil && f.isNil(list) != ir.True {
		return value{}, false
	}
	var names []string
	args := []*ir.Term{nil, format.terms[0]}
	for _, operand := range list.elements {
		box := f.knownBox(operand)
		if box == nil || predeclared[describe.TypeID(box.typ)] == nil {
			return value{}, false
		}
		names, args = append(names, describe.TypeID(box.typ)), append(args, box.terms[0])
	}
	args[0] = ir.Text(strings.Join(names, " "))
	return f.pureText(signed(sprintfText, args), args...), true
}

// callsNoMethods reports whether fmt prints these operands by only reading them.
func (f *frame) callsNoMethods(operands []value) bool {
	return !load.FirstEdition && !slices.ContainsFunc(operands, func(operand value) bool {
		return f.knownBox(operand) == nil || mayPrintItself(describe.Type(f.knownBox(operand).typ), map[*ir.Type]bool{})
	})
}

func mayPrintItself(t *ir.Type, seen map[*ir.Type]bool) bool {
	if t == nil || seen[t] {
		return false
	}
	seen[t] = true
	return t.Kind == ir.InterfaceType || slices.ContainsFunc([]string{"Format", "GoString", "Error", "String"}, t.HasMethod) ||
		mayPrintItself(t.Elem, seen) || mayPrintItself(t.Key, seen) ||
		slices.ContainsFunc(t.Fields, func(field ir.Field) bool { return mayPrintItself(field.Type, seen) })
}

// forwardsToPrinter reports whether function is a helper like Printf, and the operands in this call of it are in view.
func (f *frame) forwardsToPrinter(function *ssa.Function, args []value) bool {
	if load.FirstEdition || !function.Signature.Variadic() {
		return false
	}
	list := args[len(args)-1]
	return (list.elements != nil || f.isNil(list) == ir.True) && usage.ForwardsOperands(function)
}

// deliver does with formatted text what the function d does. The destination is its writer, buffer or logger, if it has one.
func (f *frame) deliver(d *load.Decl, action string, destination []value, text value) value {
	switch action {
	case "Error":
		return f.callModel(d.Package, "plainError", text)
	case "Append":
		return f.callModel(d.Package, "appendText", destination[0], text)
	case "Fprint":
		if box := f.knownBox(destination[0]); box != nil && isBuffer(box.typ) {
			return f.callFunction(closure{function: f.method(box.typ, methodNamed(box.typ, "WriteString"))}, []value{box.value, text})
		}
		return f.callModel(d.Package, "writeText", destination[0], text)
	case "Print":
		if d.Package.ImportPath == "log" {
			text = f.callRuntime("Line", text)
		}
		plain := strings.TrimPrefix(d.ReceiverName()+".Print", ".")
		return f.callOutside(stub(d.Package, plain), append(slices.Clone(destination), value{elements: []value{boxedString(text)}}))
	}
	return text
}

func boxedString(text value) value { return value{boxed: &boxed{types.Typ[types.String], text}} }

// isError reports whether the translator knows that an operand is an error, or nil.
func (f *frame) isError(operand value) bool {
	t := operand.declared
	if box := f.knownBox(operand); box != nil {
		t = box.typ
	}
	return t != nil && describe.Implements(t, describe.ErrorType)
}

// isBuffer reports whether t is one of the writers for which WriteString does just what Write does.
func isBuffer(t types.Type) bool {
	pointer, ok := types.Unalias(t).(*types.Pointer)
	return ok && (describe.IsNamed(pointer.Elem(), "strings", "Builder") || describe.IsNamed(pointer.Elem(), "bytes", "Buffer"))
}

func methodNamed(t types.Type, name string) *types.Func {
	if selection := describe.MethodSet(t).Lookup(nil, name); selection != nil {
		return selection.Obj().(*types.Func)
	}
	return nil
}

// pieces splits up what the arguments of Sprint, Sprintf or Sprintln ask for.
func (f *frame) pieces(style string, args []value) (pieces []piece, ok bool) {
	list := args[len(args)-1]
	if list.elements == nil && f.isNil(list) != ir.True {
		return nil, false
	}
	if style == "f" {
		if !args[0].terms[0].IsConst() {
			return nil, false
		}
		return parseFormat(args[0].terms[0].Value.Text(), list.elements)
	}
	isString := func(v value) bool {
		return f.knownBox(v) != nil && describe.Type(f.knownBox(v).typ).Kind == ir.StringType
	}
	for i, operand := range list.elements {
		if style == "" && len(list.elements) > 1 && f.knownBox(operand) == nil {
			return nil, false
		}
		if i > 0 && (style == "ln" || !isString(operand) && !isString(list.elements[i-1])) {
			pieces = append(pieces, piece{literal: " "})
		}
		pieces = append(pieces, piece{verb: "%v", operand: operand})
	}
	if style == "ln" {
		pieces = append(pieces, piece{literal: "\n"})
	}
	return pieces, true
}

var verbPattern = regexp.MustCompile(`^%[-+# 0]*([1-9]\d{0,2})?(\.\d{0,3})?[a-zA-Z]`)

// parseFormat fails on indices, on * and on a wrong number of operands.
func parseFormat(format string, operands []value) (pieces []piece, ok bool) {
	literal := ""
	for {
		before, after, found := strings.Cut(format, "%")
		literal += before
		verb := verbPattern.FindString("%" + after)
		switch {
		case !found:
			return append(pieces, piece{literal: literal}), len(operands) == 0
		case strings.HasPrefix(after, "%"):
			literal, format = literal+"%", after[1:]
		case verb == "" || len(operands) == 0:
			return nil, false
		default:
			pieces = append(pieces, piece{literal: literal}, piece{verb: verb, operand: operands[0]})
			literal, format, operands = "", after[len(verb)-1:], operands[1:]
		}
	}
}

// unprintable reports whether printing p takes more of package fmt than is modelled.
func (f *frame) unprintable(p piece) bool {
	box := f.knownBox(p.operand)
	if box == nil {
		return f.formatters || !f.isError(p.operand) ||
			methodNamed(p.operand.declared, "Format") != nil || !slices.Contains([]string{"%v", "%s", "%w"}, p.verb)
	}
	t := describe.Type(box.typ)
	switch {
	case methodNamed(box.typ, "Format") != nil || describe.IsNamed(box.typ, "reflect", "Value") || strings.Contains(p.verb, "#") && p.letter() == "v":
		return true
	case textMethod(box.typ, p) != nil:
		return false
	case t.Kind == ir.StringType:
		return !strings.Contains("vsqxX", p.letter())
	case t.Kind == ir.SliceType:
		return !isList(t, p) && (t.Elem.ID != "uint8" || !strings.Contains("sqxX", p.letter()))
	case t.Kind != ir.ScalarType:
		return true
	case t.Sort == ir.Bool:
		return !strings.Contains("vt", p.letter())
	case t.Sort.IsFloat():
		return !strings.Contains("vbeEfFgGxX", p.letter())
	}
	return !strings.Contains("vdbcoOqxXU", p.letter())
}

// isList reports whether fmt prints a t as its elements, each under p's verb, and they are strings or scalars.
func isList(t *ir.Type, p piece) bool {
	if t.Kind != ir.SliceType || t.Elem.Kind != ir.StringType && t.Elem.Kind != ir.ScalarType {
		return false
	}
	return strings.Contains("vd", p.letter()) || t.Elem.Sort != ir.U8 && strings.Contains("sqxXfg", p.letter())
}

// textMethod returns the Error or String method by which fmt prints a t under p's verb, or nil.
func textMethod(t types.Type, p piece) *types.Func {
	for _, name := range []string{"Error", "String"} {
		method := methodNamed(t, name)
		if method != nil && describe.TypeID(method.Type()) == "func() string" && strings.Contains("vswqxX", p.letter()) {
			return method
		}
	}
	return nil
}

// print returns the text of p, for a function of caller. What is not modelled is a call of fmt.Sprintf on p alone.
func (f *frame) print(p piece, caller *load.Package) *ir.Term {
	box := f.knownBox(p.operand)
	switch {
	case p.verb == "":
		return ir.Text(p.literal)
	case f.unprintable(p):
		format := valueOf(ir.Text(strings.Replace(p.verb, "w", "v", 1)))
		list := value{elements: []value{p.operand}}
		if text, ok := f.anyFormat("Sprint", format, list); ok {
			return text.terms[0]
		}
		return f.callOutside(stub(caller.Imported("fmt"), "Sprintf"), []value{format, list}).terms[0]
	case box == nil:
		missing := map[string]string{"%v": "<nil>", "%s": "%!s(<nil>)", "%w": "%!w(<nil>)"}[p.verb]
		return f.choose(f.isNil(p.operand), func() []*ir.Term { return []*ir.Term{ir.Text(missing)} },
			func() []*ir.Term { return []*ir.Term{f.printByMethod(p, describe.ErrorType, errorMethod)} })[0]
	case textMethod(box.typ, p) != nil:
		return f.printByMethod(p, nil, textMethod(box.typ, p))
	case isList(describe.Type(box.typ), p):
		list := f.instance(caller.Imported("fmt"), "listText", describe.Elem(box.typ))
		return f.callFunction(closure{function: list}, []value{valueOf(ir.Text(p.verb)), box.value}).terms[0]
	case describe.Type(box.typ).Kind == ir.SliceType:
		return f.printPlain(p.verb, f.text(box.value, describe.Type(box.typ).Elem))
	}
	return f.printPlain(p.verb, box.terms[0])
}

// printByMethod prints what a method of the operand returns. fmt catches a panic in it, and prints that instead.
func (f *frame) printByMethod(p piece, t types.Type, method *types.Func) *ir.Term {
	outer, text, joined := f.handler, f.graph.Variable("text", ir.SeqOf(ir.U8)), f.graph.NewBlock()
	caught := handler{f.graph.Variable("panic", ir.Ref), f.graph.NewBlock()}
	f.handler = caught
	defer func() { f.handler = outer }()
	printed := f.printPlain(strings.Replace(p.verb, "w", "v", 1), f.invoke(p.operand, t, method, nil).terms[0])
	f.block.Assign(text, printed)
	f.block.Jump(joined)
	f.block = caught.block
	f.passOnExit(ir.Is(memory.ExitCtor, caught.thrown), caught.thrown, outer)
	isNilPointer := ir.False
	if box := f.knownBox(p.operand); box != nil && describe.Type(box.typ).Kind == ir.PointerType {
		isNilPointer = f.isNil(box.value)
	}
	verb := p.verb
	if !load.FirstEdition {
		verb = strings.Replace(verb, "w", "v", 1)
	}
	f.block.Assign(text, f.pureText(caughtPanicText, caught.thrown, isNilPointer, ir.Text(verb+method.Name())).terms[0])
	f.block.Jump(joined)
	f.block = joined
	return text
}

var plainFloat = regexp.MustCompile(`^%((\.\d+)?[efg]|v)$`)

// floatFormat returns the format and the precision with which strconv prints a float as a verb that is plainFloat does.
func floatFormat(verb string) (format byte, digits int64) {
	format = verb[len(verb)-1]
	switch written, err := strconv.ParseInt(strings.Trim(verb, "%.efg"), 10, 0); {
	case err == nil:
		return format, written
	case format == 'e' || format == 'f':
		return format, 6
	}
	return 'g', -1
}

// printPlain prints a string, a boolean or a number. The commonest verbs give the terms that strconv does.
func (f *frame) printPlain(verb string, x *ir.Term) *ir.Term {
	switch isText := x.Sort.Kind == ir.SeqSort; {
	case x.Sort.IsInt():
		return f.printInteger(verb, x)
	case isText && (verb == "%v" || verb == "%s"):
		return x
	case isText && verb == "%q":
		return f.pureText(quotedText, x).terms[0]
	case x.Sort == ir.Bool && (verb == "%v" || verb == "%t"):
		return ir.Ite(x, ir.Text("true"), ir.Text("false"))
	case x.Sort.IsFloat() && plainFloat.MatchString(verb):
		format, digits := floatFormat(verb)
		return f.pureText(floatText, ir.Conv(x, ir.F64), ir.Uint(ir.U8, uint64(format)), ir.Int(describe.Int, digits), ir.Int(describe.Int, int64(x.Sort.Width))).terms[0]
	}
	return f.pureText(formattedText+" "+x.Sort.String(), ir.Text(verb), x).terms[0]
}

// printInteger gives one term for one number, whatever its type.
func (f *frame) printInteger(verb string, x *ir.Term) *ir.Term {
	if verb == "%v" {
		verb = "%d"
	}
	n := ir.Conv(x, ir.I64)
	isDigit := ir.And(ir.Le(zero, n), ir.Lt(n, number(10)))
	var text *ir.Term
	switch {
	case verb == "%02d":
		return ir.Concat(ir.Ite(isDigit, ir.Text("0"), ir.Text("")), f.printInteger("%d", x))
	case verb == "%c":
		return f.toString(describe.Type(types.Typ[types.Int64]), valueOf(n)).terms[0]
	case verb != "%d":
		text = f.pureText(formattedText+" "+n.Sort.String(), ir.Text(verb), n).terms[0]
	case n.IsConst():
		text = ir.Text(strconv.FormatInt(n.Value.Int(), 10))
	default:
		text = ir.Apply(decimalText, ir.SeqOf(ir.U8), n)
		const longest = int64(len("-9223372036854775808"))
		f.assume(ir.Ite(isDigit,
			ir.And(ir.Eq(ir.Len(text), number(1)), ir.Eq(ir.At(text, zero), ir.Conv(ir.Add(n, number('0')), ir.U8))),
			ir.And(ir.Lt(number(1), ir.Len(text)), ir.Le(ir.Len(text), number(longest)))))
	}
	if x.Sort != ir.U64 {
		return text
	}
	return ir.Ite(ir.Le(zero, n), text, f.pureText(formattedText+" "+x.Sort.String(), ir.Text(verb), x).terms[0])
}

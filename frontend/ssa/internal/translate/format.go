package translate

import (
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// A piece is a part of what fmt prints: literal text, or an operand under a verb such as "%08x".
type piece struct {
	literal, verb string
	operand       value
}

func (p piece) letter() string { return p.verb[len(p.verb)-1:] }

// formatIntrinsic expands a call of package fmt whose format is constant and whose operands are simple.
// Any other is an outside call.
func (f *frame) formatIntrinsic(d *load.Decl, args []value) (value, bool) {
	name, destination := d.Name(), 0
	style, known := map[string]string{"Errorf": "f"}[name], name == "Errorf"
	for i, prefix := range []string{"Sprint", "Fprint", "Append"} {
		if suffix, ok := strings.CutPrefix(name, prefix); ok {
			style, known, destination = suffix, true, min(i, 1)
		}
	}
	if !known || !slices.Contains([]string{"", "f", "ln"}, style) {
		return value{}, false
	}
	pieces, ok := f.pieces(style, args[destination:])
	wrapped := slices.DeleteFunc(slices.Clone(pieces), func(p piece) bool { return !strings.HasSuffix(p.verb, "w") })
	if !ok || slices.ContainsFunc(pieces, f.unprintable) || len(wrapped) > 1 || len(wrapped) == 1 && name != "Errorf" {
		return value{}, false
	}
	text := ir.Text("")
	for _, p := range pieces {
		text = f.concat(text, f.print(p))
	}
	call := func(name string, args ...value) (value, bool) {
		return f.callFunction(closure{function: model(d.Package, name)}, args), true
	}
	switch {
	case len(wrapped) == 1:
		return call("wrapping", valueOf(text), wrapped[0].operand)
	case name == "Errorf":
		return call("plainError", valueOf(text))
	case strings.HasPrefix(name, "Append"):
		return call("appendText", args[0], valueOf(text))
	case strings.HasPrefix(name, "Fprint"):
		if box := f.knownBox(args[0]); box != nil && isBuffer(box.typ) {
			return f.callFunction(closure{function: f.method(box.typ, methodNamed(box.typ, "WriteString"))}, []value{box.value, valueOf(text)}), true
		}
		return call("writeText", args[0], valueOf(text))
	}
	return valueOf(text), true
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
	if p.verb == "" {
		return false
	}
	box := f.knownBox(p.operand)
	if box == nil {
		declared := p.operand.declared
		return declared == nil || !describe.Implements(declared, describe.ErrorType) || methodNamed(declared, "Format") != nil ||
			!slices.Contains([]string{"%v", "%s", "%w"}, p.verb)
	}
	t := describe.Type(box.typ)
	switch {
	case methodNamed(box.typ, "Format") != nil || describe.IsNamed(box.typ, "reflect", "Value") || strings.Contains(p.verb, "#") && strings.Contains("vw", p.letter()):
		return true
	case p.letter() == "w":
		return textMethod(box.typ, p) == nil || !describe.Implements(box.typ, describe.ErrorType)
	case textMethod(box.typ, p) != nil:
		return false
	case t.Kind == ir.StringType:
		return !strings.Contains("vsqxX", p.letter())
	case t.Kind == ir.SliceType:
		return t.Elem.ID != "uint8" || !strings.Contains("sqxX", p.letter())
	case t.Kind != ir.ScalarType:
		return true
	case t.Sort == ir.Bool:
		return !strings.Contains("vt", p.letter())
	case t.Sort.IsFloat():
		return !strings.Contains("vbeEfFgGxX", p.letter())
	}
	return !strings.Contains("vdbcoOqxXU", p.letter())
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

func (f *frame) print(p piece) *ir.Term {
	box := f.knownBox(p.operand)
	switch {
	case p.verb == "":
		return ir.Text(p.literal)
	case box == nil:
		missing := map[string]string{"%v": "<nil>", "%s": "%!s(<nil>)", "%w": "%!w(<nil>)"}[p.verb]
		return f.choose(f.isNil(p.operand), func() []*ir.Term { return []*ir.Term{ir.Text(missing)} },
			func() []*ir.Term { return []*ir.Term{f.printByMethod(p, describe.ErrorType, errorMethod)} })[0]
	case textMethod(box.typ, p) != nil:
		return f.printByMethod(p, nil, textMethod(box.typ, p))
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
	isNilPointer := ir.False
	if box := f.knownBox(p.operand); box != nil && describe.Type(box.typ).Kind == ir.PointerType {
		isNilPointer = f.isNil(box.value)
	}
	f.block.Assign(text, f.pureText(caughtPanicText, caught.thrown, isNilPointer, ir.Text(p.verb+method.Name())).terms[0])
	f.block.Jump(joined)
	f.block = joined
	return text
}

// printPlain prints a string, a boolean or a number. The commonest verbs give the terms that strconv does.
func (f *frame) printPlain(verb string, x *ir.Term) *ir.Term {
	if x.Sort.IsInt() {
		x = ir.Conv(x, ir.IntOf(64, x.Sort.Signed || x.Sort.Width < 64))
	}
	switch isText := x.Sort.Kind == ir.SeqSort; {
	case isText && (verb == "%v" || verb == "%s"):
		return x
	case isText && verb == "%q":
		return f.pureText(quotedText, x).terms[0]
	case x.Sort == ir.Bool && (verb == "%v" || verb == "%t"):
		return ir.Ite(x, ir.Text("true"), ir.Text("false"))
	case x.Sort.IsInt() && (verb == "%v" || verb == "%d"):
		return f.decimal(x).terms[0]
	case x.Sort == ir.I64 && verb == "%c":
		return f.toString(describe.Type(types.Typ[types.Int64]), valueOf(x)).terms[0]
	}
	return f.pureText(formattedText+" "+x.Sort.String(), ir.Text(verb), x).terms[0]
}

// decimal is the decimal text of an I64 or a U64. A number that both can hold has one term.
func (f *frame) decimal(x *ir.Term) value {
	if n, known := x.Int64(); known && (n >= 0 || x.Sort.Signed) {
		return valueOf(ir.Text(strconv.FormatInt(n, 10)))
	}
	asSigned := ir.Conv(x, ir.I64)
	if x.Sort.Signed {
		return f.pureText(decimalText, x)
	}
	return valueOf(ir.Ite(ir.Le(zero, asSigned), f.pureText(decimalText, asSigned).terms[0], f.pureText(unsignedText, x).terms[0]))
}

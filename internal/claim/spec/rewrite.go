package spec

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

const objectClass = "java.lang.Object"

// javaTypeOf gives the type of an expression that is a JVM reference, or nil.
func (f *file) javaTypeOf(e ast.Expr) *ir.Type {
	t, known := f.javaTypes[e]
	if !known {
		if t = f.foreignTypeOf(e); t != nil && !t.IsJava() {
			t = nil
		}
		f.javaTypes[e] = t
	}
	return t
}

func (f *file) foreignTypeOf(e ast.Expr) *ir.Type {
	if i := f.paramOf(e); i >= 0 {
		return f.params[i].Type
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.javaTypeOf(e.X)
	case *ast.IndexExpr:
		if array := f.javaTypeOf(e.X); array != nil && array.Kind == ir.JavaArrayType {
			return array.Elem
		}
	case *ast.SelectorExpr:
		if field, ok := f.javaField(e); ok {
			return field.Type
		}
		enum, _ := f.enumConstant(e)
		return enum
	case *ast.CallExpr:
		if function, _ := f.callee(e); function != nil && len(function.Signature.Results) == 1 {
			return function.Signature.Results[0].Type
		}
	}
	return nil
}

// paramOf gives the index of the parameter that e names, as x or as ret0[1], or -1.
func (f *file) paramOf(e ast.Expr) int {
	index := ""
	if indexed, ok := e.(*ast.IndexExpr); ok {
		literal, ok := indexed.Index.(*ast.BasicLit)
		if !ok {
			return -1
		}
		e, index = indexed.X, "["+literal.Value+"]"
	}
	if ident, ok := e.(*ast.Ident); ok && f.source.locals[ident.Name] == nil {
		return findParam(f.params, ident.Name+index)
	}
	return -1
}

func (f *file) javaField(e *ast.SelectorExpr) (ir.Field, bool) {
	if class := f.javaTypeOf(e.X); class != nil {
		if i := slices.IndexFunc(class.Fields, func(field ir.Field) bool { return field.Name == e.Sel.Name }); i >= 0 {
			return class.Fields[i], true
		}
	}
	return ir.Field{}, false
}

// enumConstant finds a constant such as Heading.NORTH among the enums that the inputs have or hold.
func (f *file) enumConstant(e *ast.SelectorExpr) (enum *ir.Type, ordinal int) {
	parts := dottedName(e)
	if parts == nil || f.isVariable(parts[0]) || f.scope.Declares(parts[0]) {
		return nil, 0
	}
	var pending []*ir.Type
	for _, p := range f.params {
		pending = append(pending, p.Type)
	}
	for seen := map[*ir.Type]bool{nil: true}; len(pending) > 0; pending = pending[1:] {
		t := pending[0]
		if seen[t] || !t.IsJava() {
			continue
		}
		if i := slices.Index(t.Constants, e.Sel.Name); i >= 0 && names.IsClass(t.ID, f.source.textOf(e.X)) {
			return t, i
		}
		seen[t], pending = true, append(pending, t.Elem)
		for _, field := range t.Fields {
			pending = append(pending, field.Type)
		}
	}
	return nil, 0
}

// value writes e as a Go value: a JVM array of primitives as a slice, a String as a string, an Integer as its number.
func (f *file) value(e ast.Expr) {
	t := f.javaTypeOf(e)
	switch {
	case t == nil:
		f.raw(e)
	case isPrimitiveArray(t):
		f.out.call(e, f.helper(view(t)), argument{e, f.raw})
	case t.Java == ir.JavaBoxed:
		f.out.call(e, f.helper(unbox(t)), argument{e, f.raw})
	case t.Java == ir.JavaString:
		f.through(e, f.raw, "string", f.utf16("Decode"), f.helper(characters(t)))
	default:
		f.raw(e)
	}
}

func isPrimitiveArray(t *ir.Type) bool { return t.Kind == ir.JavaArrayType && !t.Elem.IsJava() }

// through writes e inside calls of functions, the outermost first.
func (f *file) through(e ast.Expr, write func(ast.Expr), functions ...string) {
	if len(functions) == 0 {
		write(e)
		return
	}
	f.out.call(e, functions[0], argument{e, func(e ast.Expr) { f.through(e, write, functions[1:]...) }})
}

func (f *file) utf16(function string) string {
	f.imports["pequodUTF16"] = "unicode/utf16"
	return "pequodUTF16." + function
}

// raw writes e, which stays opaque if it is a JVM reference.
func (f *file) raw(e ast.Expr) {
	if f.err != nil || f.rewrite(e) {
		return
	}
	ast.Inspect(e, func(node ast.Node) bool {
		part, ok := node.(ast.Expr)
		if !ok || part == e {
			return true
		}
		f.value(part)
		return false
	})
}

// rewrite writes e and reports true if it needs more than its parts written as values.
func (f *file) rewrite(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident:
		f.usesGo = f.usesGo || f.scope.Declares(e.Name) && findParam(f.params, e.Name) < 0
	case *ast.ParenExpr:
		f.raw(e.X)
	case *ast.SelectorExpr:
		f.selector(e)
	case *ast.IndexExpr:
		return f.index(e)
	case *ast.BinaryExpr:
		return f.comparison(e)
	case *ast.CallExpr:
		return f.length(e) || f.call(e)
	default:
		return false
	}
	return true
}

func (f *file) selector(e *ast.SelectorExpr) {
	class := f.javaTypeOf(e.X)
	ident, _ := e.X.(*ast.Ident)
	if field, ok := f.javaField(e); ok {
		f.out.call(e, f.helper(getField(class, field)), argument{e.X, f.raw})
	} else if enum, ordinal := f.enumConstant(e); enum != nil {
		f.out.call(e, f.helper(enumConstant(enum, ordinal)))
	} else if class != nil {
		f.fail(e.Sel, "%s has no field %s%s", class.Name, e.Sel.Name, fieldHint(class, e.Sel.Name))
	} else if ident == nil || f.isVariable(ident.Name) || f.scope.Declares(ident.Name) || f.importPath(ident, ident.Name) == "" {
		f.value(e.X)
	}
}

func fieldHint(class *ir.Type, wrong string) string {
	if class.Kind == ir.JavaArrayType {
		return "; the length of an array is len(a)"
	}
	var known []string
	for _, field := range class.Fields {
		known = append(known, field.Name)
	}
	return names.DidYouMean(wrong, known)
}

func (f *file) index(e *ast.IndexExpr) bool {
	if i := f.paramOf(e); i >= 0 {
		f.out.replace(e, f.params[i].Name)
		f.result.generated = append(f.result.generated, f.params[i].Name, f.source.textOf(e))
		return true
	}
	t := f.javaTypeOf(e.X)
	if t == nil || isPrimitiveArray(t) || t.Kind != ir.JavaArrayType && t.Java != ir.JavaString {
		return false
	}
	f.out.call(e, f.helper(element(t)), argument{e.X, f.raw}, argument{e.Index, func(i ast.Expr) { f.through(i, f.value, "int64") }})
	return true
}

// length handles len of a String or an array of references.
func (f *file) length(call *ast.CallExpr) bool {
	if !f.isBuiltin(call.Fun, "len") && !f.isBuiltin(call.Fun, "cap") || len(call.Args) != 1 {
		return false
	}
	t := f.javaTypeOf(call.Args[0])
	if t == nil || isPrimitiveArray(t) {
		return false
	}
	if t.Kind != ir.JavaArrayType && t.Java != ir.JavaString {
		f.fail(call, "a %s has no length", t.Name)
		return true
	}
	f.out.call(call, "int", argument{call.Args[0], func(e ast.Expr) { f.through(e, f.raw, f.helper(length(t))) }})
	return true
}

func (f *file) isBuiltin(e ast.Expr, name string) bool {
	ident, ok := ast.Unparen(e).(*ast.Ident)
	return ok && ident.Name == name && !f.isVariable(name) && !f.scope.Declares(name)
}

// comparison handles == and != on JVM references. Strings and boxes compare by value, and the rest as pointers do.
func (f *file) comparison(e *ast.BinaryExpr) bool {
	x, y := f.javaTypeOf(e.X), f.javaTypeOf(e.Y)
	t := x
	if t == nil || y != nil && assignable(x, y) {
		t = y
	}
	as := func(e ast.Expr) { f.reference(e, t) }
	through := func(h helper) {
		function := f.helper(h)
		if e.Op == token.NEQ {
			function = "!" + function
		}
		f.out.call(e, function, argument{e.X, as}, argument{e.Y, as})
	}
	switch {
	case e.Op != token.EQL && e.Op != token.NEQ, t == nil:
		return false
	case f.isBuiltin(e.X, "nil") || f.isBuiltin(e.Y, "nil"):
		f.raw(e.X)
		f.raw(e.Y)
	case t.Java == ir.JavaString, t.Java == ir.JavaBoxed && x != nil && y != nil:
		through(sameContent(t))
	case x == nil || y == nil:
		return false
	case t.ID == objectClass || t.Java == ir.JavaAbstract: // they may be strings or boxes
		through(sameObject(t))
	default:
		as(e.X)
		as(e.Y)
	}
	return true
}

func assignable(from, to *ir.Type) bool {
	isFrom := func(t *ir.Type) bool { return t.ID == from.ID }
	return isFrom(to) || to.ID == objectClass || slices.ContainsFunc(to.Subtypes, isFrom) ||
		from.Kind == ir.JavaArrayType && to.Kind == ir.JavaArrayType && from.Elem.IsJava() && assignable(from.Elem, to.Elem)
}

// reference writes e as a JVM reference of type t. What cannot be one is left for the type checker to refuse.
func (f *file) reference(e ast.Expr, t *ir.Type) {
	from := f.javaTypeOf(e)
	literal, _ := ast.Unparen(e).(*ast.BasicLit)
	switch {
	case from != nil && from.ID != t.ID && assignable(from, t):
		f.through(e, f.raw, f.typeName(f.goType(t)))
	case from != nil, f.isBuiltin(e, "nil"):
		f.raw(e)
	case isPrimitiveArray(t):
		f.through(e, f.value, f.helper(newArray(t)))
	case t.Java == ir.JavaBoxed:
		f.through(e, f.value, f.helper(box(t)))
	case t.Java == ir.JavaString && literal != nil && literal.Kind == token.STRING:
		text, _ := strconv.Unquote(literal.Value) // the parser has accepted it
		f.out.call(e, f.helper(stringLiteral(t, text)))
	case t.Java == ir.JavaString:
		f.through(e, f.value, f.helper(newString(t)), f.utf16("Encode"), "[]rune", f.helper(goString()))
	default:
		f.value(e)
	}
}

func (f *file) call(call *ast.CallExpr) bool {
	function, receiver := f.callee(call)
	if function == nil {
		f.noteGoCall(call)
		return false
	}
	f.result.Calls = append(f.result.Calls, function)
	name := f.declare(function)
	if !function.Signature.JVM {
		f.out.replace(call.Fun, name)
		for _, arg := range call.Args {
			f.value(arg)
		}
		return true
	}
	var args []argument
	for i, arg := range argumentsOf(call, receiver) {
		args = append(args, argument{arg, f.passedTo(function.Signature, i)})
	}
	f.out.call(call, name, args...)
	return true
}

// passedTo says how to write the i'th argument of a JVM method.
func (f *file) passedTo(s *ir.Signature, i int) func(ast.Expr) {
	if i >= len(s.Params) || !s.Params[i].Type.IsJava() {
		return f.value
	}
	t := s.Params[i].Type
	write := func(e ast.Expr) { f.reference(e, t) }
	if i == 0 && s.Receiver {
		return func(e ast.Expr) { f.through(e, write, f.helper(notNull(t))) }
	}
	return write
}

// declare makes function callable from the file.
func (f *file) declare(function *names.Function) string {
	extern := ssa.Extern{Func: function.Go}
	if function.IsCurrentGo() {
		f.usesGo, extern.Signature = true, function.Go.Signature()
	} else {
		extern.Signature = f.signatureOf(function.Signature)
	}
	if function.Go == nil {
		extern.Proc = function.Placeholder()
	}
	return f.extern(function.Name, extern)
}

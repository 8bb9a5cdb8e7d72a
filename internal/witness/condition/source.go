package condition

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/source/names"
)

const (
	longestAtom      = 72 // characters
	deepestLocal     = 4  // definitions that are spelled out one within another
	unchangedPenalty = 0.03
)

// A function is the syntax of one side.
type function struct {
	names.Text
	file   *token.File
	decl   *ast.FuncDecl
	inputs map[string]string // what the question calls each parameter
	locals []local           // in the order of the source
	atoms  []Atom
}

// A local is a variable, with its first value if that is one expression.
type local struct {
	name  *ast.Ident
	value ast.Expr
}

// FromSource gives the tests that a Go function makes, with each local variable replaced by its first value.
// Inputs are the names to use for its parameters. An atom may still fail to compile.
func FromSource(text names.Text, inputs []string) []Atom {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", text.File, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	f := &function{Text: text, file: fset.File(syntax.Pos()), inputs: map[string]string{}}
	for _, decl := range syntax.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil && f.line(decl.Name.Pos()) <= text.From.Line && text.From.Line <= f.line(decl.End()) {
			f.decl = decl
		}
	}
	if f.decl == nil {
		return nil
	}
	f.nameInputs(inputs)
	for node := range ast.Preorder(f.decl.Body) {
		f.noteLocals(node)
		f.noteTests(node)
	}
	return f.atoms
}

func (f *function) line(pos token.Pos) int { return f.file.PositionFor(pos, false).Line }

func (f *function) nameInputs(inputs []string) {
	for _, field := range slices.Concat(cmp.Or(f.decl.Recv, &ast.FieldList{}).List, f.decl.Type.Params.List) {
		for i := 0; i < max(len(field.Names), 1) && len(inputs) > 0; i, inputs = i+1, inputs[1:] {
			if field.Names != nil {
				f.inputs[field.Names[i].Name] = inputs[0]
			}
		}
	}
}

func (f *function) noteLocals(node ast.Node) {
	var declared, values []ast.Expr
	switch node := node.(type) {
	case *ast.AssignStmt:
		if node.Tok == token.DEFINE {
			declared, values = node.Lhs, node.Rhs
		}
	case *ast.RangeStmt:
		declared = []ast.Expr{node.Key, node.Value}
	case *ast.ValueSpec:
		for _, name := range node.Names {
			declared = append(declared, name)
		}
		values = node.Values
	}
	for i, e := range declared {
		if name, ok := e.(*ast.Ident); ok && len(values) == len(declared) {
			f.locals = append(f.locals, local{name, values[i]})
		} else if ok {
			f.locals = append(f.locals, local{name: name})
		}
	}
}

func (f *function) noteTests(node ast.Node) {
	switch node := node.(type) {
	case *ast.IfStmt:
		f.noteLocals(node.Init)
		f.addTest(node.Cond, node)
	case *ast.ForStmt:
		f.noteLocals(node.Init)
		f.addTest(node.Cond, node)
	case *ast.BinaryExpr:
		if _, compares := opposites[node.Op]; compares {
			f.addTest(node, node)
		}
	case *ast.SwitchStmt:
		f.noteLocals(node.Init)
		for _, stmt := range node.Body.List {
			clause, _ := stmt.(*ast.CaseClause)
			for _, e := range clause.List {
				if node.Tag == nil {
					f.addTest(e, clause)
				} else {
					f.addComparison(node.Tag, token.EQL, e, clause)
				}
			}
		}
	}
}

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// addTest splits a condition into atoms. It governs the code in scope.
func (f *function) addTest(test ast.Expr, scope ast.Node) {
	switch e := ast.Unparen(test).(type) {
	case nil:
	case *ast.UnaryExpr:
		f.addTest(e.X, scope)
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			f.addTest(e.X, scope)
			f.addTest(e.Y, scope)
			return
		}
		f.addComparison(e.X, e.Op, e.Y, scope)
		if f.Changed[f.line(e.Pos())] { // an edit to a comparison often moves its boundary
			f.addComparison(e.X, token.EQL, e.Y, scope)
		}
	default:
		if name, ok := e.(*ast.Ident); ok {
			if l := f.localAt(name); l != nil {
				f.addTest(l.value, scope)
				return
			}
		}
		if text, ok := f.spell(e, 0); ok {
			f.add(text, "!"+text, scope)
		}
	}
}

func (f *function) addComparison(x ast.Expr, op token.Token, y ast.Expr, scope ast.Node) {
	left, okLeft := f.operand(x, op.Precedence(), 0)
	right, okRight := f.operand(y, op.Precedence(), 0)
	if okLeft && okRight && left != right {
		f.add(left+" "+op.String()+" "+right, left+" "+opposites[op].String()+" "+right, scope)
	}
}

func (f *function) add(text, negation string, scope ast.Node) {
	atom := Atom{Text: text, Negation: negation, Penalty: unchangedPenalty}
	for line := f.line(scope.Pos()); line <= f.line(scope.End()); line++ {
		if f.Changed[line] {
			atom.Penalty = 0
		}
	}
	if len(text) <= longestAtom && !strings.Contains(text, "\n") {
		f.atoms = append(f.atoms, atom)
	}
}

// localAt gives the latest declaration of a name whose value ends before its use.
func (f *function) localAt(use *ast.Ident) *local {
	for i, l := range slices.Backward(f.locals) {
		if l.name.Name == use.Name && cmp.Or[ast.Expr](l.value, l.name).End() <= use.Pos() {
			return &f.locals[i]
		}
	}
	return nil
}

// operand spells e, in parentheses unless it binds more tightly than precedence.
func (f *function) operand(e ast.Expr, precedence, depth int) (string, bool) {
	if name, ok := e.(*ast.Ident); ok {
		l := f.localAt(name)
		if l == nil {
			return cmp.Or(f.inputs[name.Name], name.Name), true
		}
		if l.value == nil || depth == deepestLocal {
			return "", false
		}
		return f.operand(l.value, precedence, depth+1)
	}
	text, ok := f.spell(e, depth)
	binds := token.HighestPrec + 1
	switch e := e.(type) {
	case *ast.BinaryExpr:
		binds = e.Op.Precedence()
	case *ast.UnaryExpr, *ast.StarExpr:
		binds = token.UnaryPrec
	}
	if binds <= precedence {
		text = "(" + text + ")"
	}
	return text, ok
}

// spell copies the text of e, with its variables replaced.
func (f *function) spell(e ast.Expr, depth int) (string, bool) {
	var text strings.Builder
	copied, ok := e.Pos(), true
	copyTo := func(end token.Pos) { text.WriteString(f.File[f.file.Offset(copied):f.file.Offset(end)]) }
	ast.PreorderStack(e, nil, func(node ast.Node, stack []ast.Node) bool {
		name, isName := node.(*ast.Ident)
		if _, isFunc := node.(*ast.FuncLit); isFunc {
			ok = false
		}
		if !isName {
			return ok
		}
		precedence, isField := contextOf(name, stack)
		if !isField {
			replacement, known := f.operand(name, precedence, depth)
			copyTo(name.Pos())
			text.WriteString(replacement)
			copied, ok = name.End(), ok && known
		}
		return false
	})
	copyTo(e.End())
	return text.String(), ok
}

// contextOf says how tightly the expression around a name binds it, and whether it is a field's name.
func contextOf(name *ast.Ident, stack []ast.Node) (precedence int, isField bool) {
	if len(stack) == 0 {
		return token.UnaryPrec, false
	}
	switch parent := stack[len(stack)-1].(type) {
	case *ast.BinaryExpr:
		return parent.Op.Precedence(), false
	case *ast.SelectorExpr:
		isField = parent.Sel == name
	case *ast.KeyValueExpr:
		isField = parent.Key == name
	case *ast.CallExpr:
		if parent.Fun != name {
			return token.LowestPrec, false
		}
	case *ast.IndexExpr:
		if parent.Index == name {
			return token.LowestPrec, false
		}
	}
	return token.HighestPrec, isField
}

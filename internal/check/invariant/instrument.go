package invariant

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A writer is a declaration that makes structs of the type, or assigns their fields.
type writer struct {
	*survey
	file    *file
	decl    ast.Decl
	written map[string]bool
	updates []update
	made    []*ast.CompositeLit // that are checked as soon as they are made
}

// An update is statements in a row that write the fields of one struct. The facts need not hold
// between them, since no other code can run there: only the first may make a call.
type update struct {
	first, last ast.Stmt
	subject     string
	creates     bool // the first declares subject as a new struct
	inList      bool // it is not the header of an if, a for or a switch
}

func (w *writer) affects(f Fact) bool {
	return slices.ContainsFunc(f.fields, func(field string) bool { return w.written[field] })
}

func (w *writer) writesAll() {
	for _, field := range w.fields {
		w.written[field.Name()] = true
	}
}

// inClosure reports whether the code may run at another time than the declaration's own.
func inClosure(stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(node ast.Node) bool {
		_, isFunc := node.(*ast.FuncLit)
		return isFunc
	})
}

func (w *writer) noteLiteral(literal *ast.CompositeLit, stack []ast.Node) {
	if w.writesAll(); inClosure(stack) {
		w.giveUp()
		return
	}
	var made ast.Expr = literal
	if address, ok := stack[len(stack)-1].(*ast.UnaryExpr); ok {
		made, stack = address, stack[:len(stack)-1]
	}
	if !w.startsUpdate(made, stack) {
		w.made = append(w.made, literal)
	}
}

func (w *writer) noteNew(call *ast.CallExpr, stack []ast.Node) {
	if types.ExprString(call.Fun) == "new" && !inClosure(stack) && w.startsUpdate(call, stack) {
		w.writesAll()
	} else {
		w.hasZero = true
	}
}

// startsUpdate notes a statement such as x := &T{}, whose struct the next statements may complete.
func (w *writer) startsUpdate(made ast.Expr, stack []ast.Node) bool {
	assign, ok := stack[len(stack)-1].(*ast.AssignStmt)
	if !ok || assign.Tok != token.DEFINE || len(assign.Lhs) != 1 || assign.Rhs[0] != made {
		return false
	}
	list := statementsOf(stack[len(stack)-2])
	if !slices.Contains(list, ast.Stmt(assign)) {
		return false
	}
	w.addUpdate(update{first: assign, subject: types.ExprString(assign.Lhs[0]), creates: true}, list)
	return true
}

func statementsOf(node ast.Node) []ast.Stmt {
	switch node := node.(type) {
	case *ast.BlockStmt:
		return node.List
	case *ast.CaseClause:
		return node.Body
	case *ast.CommClause:
		return node.Body
	}
	return nil
}

func targetsOf(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.AssignStmt:
		return node.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{node.X}
	}
	return nil
}

// subjectOf gives the variable whose fields a statement assigns, if it assigns nothing else that could be, or lead to, that variable.
func subjectOf(stmt ast.Node) (subject string) {
	for _, target := range targetsOf(stmt) {
		field, ok := target.(*ast.SelectorExpr)
		if !ok || !isPath(field.X) || subject != "" && subject != types.ExprString(field.X) {
			return ""
		}
		subject = types.ExprString(field.X)
		if slices.Contains(strings.Split(subject, ".")[1:], field.Sel.Name) { // as x.next.next, which may be x.next
			return ""
		}
	}
	return subject
}

func isPath(e ast.Expr) bool {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return isPath(selector.X)
	}
	_, isName := e.(*ast.Ident)
	return isName
}

var runsNoCode = strings.Fields("len cap append make min max int int32 int64 uint uint32 uint64")

// makesCall errs on the side of yes. A receive lets other goroutines run.
func (w *writer) makesCall(stmt ast.Stmt) bool {
	for node := range ast.Preorder(stmt) {
		if call, ok := node.(*ast.CallExpr); ok && !slices.Contains(runsNoCode, types.ExprString(call.Fun)) {
			return true
		}
		if unary, ok := node.(*ast.UnaryExpr); ok && unary.Op == token.ARROW {
			return true
		}
	}
	return false
}

func (w *writer) noteWrite(node ast.Node, stack []ast.Node) {
	stmt, _ := node.(ast.Stmt)
	isWrite := false
	for _, target := range targetsOf(stmt) {
		if field := w.fieldIn(target); field != nil {
			w.written[field.Sel.Name], isWrite = true, true
		}
	}
	if !isWrite {
		return
	}
	subject := subjectOf(stmt)
	clause, inClause := stack[len(stack)-1].(*ast.CommClause)
	// A call might change what a path leads to, though not a variable of the function's own.
	if subject == "" || inClosure(stack) || inClause && clause.Comm == stmt || w.makesCall(stmt) && !w.isSteady(subject) {
		w.unfollow(targetsOf(stmt)...)
		return
	}
	if n := len(w.updates); n == 0 || w.updates[n-1].last.End() < stmt.End() {
		w.addUpdate(update{first: stmt, subject: subject}, statementsOf(stack[len(stack)-1]))
	}
}

// isSteady reports whether subject is a variable that the function declares, and that it neither assigns again nor takes the address of.
func (w *writer) isSteady(subject string) bool {
	declared, changed := false, false
	isSubject := func(e ast.Expr) bool { return types.ExprString(ast.Unparen(e)) == subject }
	function, ok := w.decl.(*ast.FuncDecl)
	if !ok {
		return false
	}
	for node := range ast.Preorder(function) {
		switch node := node.(type) {
		case *ast.Field:
			declared = declared || slices.ContainsFunc(node.Names, func(name *ast.Ident) bool { return name.Name == subject })
		case *ast.AssignStmt:
			if assigns := slices.ContainsFunc(node.Lhs, isSubject); assigns && node.Tok == token.DEFINE {
				declared = true
			} else if assigns {
				changed = true
			}
		case *ast.UnaryExpr:
			changed = changed || node.Op == token.AND && isSubject(node.X)
		}
	}
	return declared && !changed
}

// addUpdate extends u over the statements that follow it in list.
func (w *writer) addUpdate(u update, list []ast.Stmt) {
	at := slices.Index(list, u.first)
	u.last, u.inList = u.first, at >= 0
	for at++; u.inList && at < len(list) && subjectOf(list[at]) == u.subject && !w.makesCall(list[at]); at++ {
		u.last = list[at]
	}
	w.updates = append(w.updates, u)
}

// An insertion is text to put into the copy of a declaration.
type insertion struct {
	at   token.Pos
	text string
}

// violations is statements that set the bit of each fact that does not hold of subject.
func violations(facts []Fact, subject string) string {
	var text strings.Builder
	for i, fact := range facts {
		fmt.Fprintf(&text, "if !(%s) { pequodMask |= 1 << %d }; ", fact.Of(subject), i)
	}
	return text.String()
}

func (w *writer) insertions(facts []Fact) (all []insertion) {
	for i, u := range w.updates {
		before, after := "", "; "+violations(facts, u.subject)
		if !u.creates { // the induction hypothesis; a block of its own lets a goto jump over it
			before, after = fmt.Sprintf("{ pequodHeld%d := %s; ", i, All(facts, u.subject)), fmt.Sprintf("; if pequodHeld%d { %s} }", i, violations(facts, u.subject))
		}
		if !u.inList {
			before, after = "func() "+before, after+"()"
		}
		all = append(all, insertion{u.first.Pos(), before}, insertion{u.last.End(), after})
	}
	for _, literal := range w.made {
		all = append(all, insertion{literal.Pos(), "(*pequodMade(&"}, insertion{literal.End(), "))"})
	}
	slices.SortStableFunc(all, func(a, b insertion) int { return cmp.Compare(a.at, b.at) })
	return all
}

// instrumented is the text of a node with the checks in it.
func (w *writer) instrumented(node ast.Node, facts []Fact) string {
	var text strings.Builder
	copied := node.Pos()
	for _, in := range w.insertions(facts) {
		if node.Pos() <= in.at && in.at <= node.End() {
			text.WriteString(w.file.source(copied, in.at) + in.text)
			copied = in.at
		}
	}
	return text.String() + w.file.source(copied, node.End())
}

// code gives the parameters of the declaration, and statements that do what it does.
func (w *writer) code(facts []Fact) (params []string, body string) {
	function, ok := w.decl.(*ast.FuncDecl)
	if !ok {
		return nil, w.instrumented(w.decl, facts) + "\n" + usesOf(w.decl)
	}
	var args []string
	for _, field := range slices.Concat(cmp.Or(function.Recv, &ast.FieldList{}).List, function.Type.Params.List) {
		t := w.file.source(field.Type.Pos(), field.Type.End())
		if elem, variadic := strings.CutPrefix(t, "..."); variadic {
			t = "[]" + elem
		}
		for _, name := range field.Names {
			params, args = append(params, fmt.Sprintf("pequod%d %s", len(params), t)), append(args, name.Name+" "+t)
		}
	}
	var results, passed string
	if list := function.Type.Results; list != nil {
		results = w.file.source(list.Pos(), list.End())
	}
	for i := range params {
		passed += fmt.Sprintf("pequod%d, ", i)
	}
	return params, fmt.Sprintf("func(%s) %s %s(%s)", strings.Join(args, ", "), results, w.instrumented(function.Body, facts), passed)
}

// usesOf keeps variables that become local from being unused.
func usesOf(decl ast.Decl) (uses string) {
	for node := range ast.Preorder(decl) {
		if spec, ok := node.(*ast.ValueSpec); ok {
			for _, name := range spec.Names {
				if name.Name != "_" {
					uses += "_ = " + name.Name + "; "
				}
			}
		}
	}
	return uses
}

const checkText = `package check
%s
func pequodCheck(pequodBroken *uint64, %s) bool {
	if pequodBroken == nil {
		return true
	}
	var pequodMask uint64
	pequodMade := func(pequodNew *%s) *%[3]s { %sreturn pequodNew }
	_ = pequodMade
	func() {
		defer func() { _ = recover() }()
		%s
	}()
	*pequodBroken = pequodMask
	return pequodMask == 0
}
`

// compile gives a function that runs a copy of the writer and reports whether its checks passed, or nil if that does not compile.
func (w *writer) compile(ctx context.Context, workspace *ssa.Workspace, facts []Fact) *names.Function {
	if function, ok := w.decl.(*ast.FuncDecl); ok && isGeneric(function) {
		return nil
	}
	params, body := w.code(facts)
	text := fmt.Sprintf(checkText, w.imports(strings.Join(params, " ")+" "+body), strings.Join(params, ", "), w.name, violations(facts, "pequodNew"), body)
	pkg, err := workspace.Compile(ctx, ssa.Source{Name: "invariant", Text: text})
	if err != nil {
		return nil
	}
	check, err := pkg.Func(ctx, "pequodCheck")
	if err != nil || check == nil {
		return nil
	}
	return names.FromGo(workspace, check, "invariant")
}

func isGeneric(f *ast.FuncDecl) bool {
	return f.Type.TypeParams != nil || f.Recv != nil && len(f.Recv.List) > 0 && strings.Contains(types.ExprString(f.Recv.List[0].Type), "[")
}

var majorVersion = regexp.MustCompile(`[./]v\d+$`)

// imports repeats those of the file that code seems to use. A wrong guess fails to compile.
func (w *writer) imports(code string) (text string) {
	for _, spec := range w.file.syntax.Imports {
		name := path.Base(majorVersion.ReplaceAllString(strings.Trim(spec.Path.Value, "\"`"), ""))
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if regexp.MustCompile(`(^|[^.\w])` + regexp.QuoteMeta(name) + `\.\pL`).MatchString(code) {
			text += "import " + w.file.source(spec.Pos(), spec.End()) + "\n"
		}
	}
	return text
}

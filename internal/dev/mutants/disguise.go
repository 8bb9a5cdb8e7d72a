package mutants

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// disguise hides a mutation at a line in a harmless refactoring: the body of the nearest function
// that allows it moves into a new private helper, and some unused declarations are added.
func disguise(source []byte, line int) []byte {
	const unused = "\ntype disguiseType struct{ n int }\n\nconst disguiseConstant = 1\n"
	files := token.NewFileSet()
	syntax, err := parser.ParseFile(files, "", source, parser.SkipObjectResolution)
	if err != nil {
		return source
	}
	file := files.File(syntax.Pos())
	var chosen *ast.FuncDecl
	for _, decl := range syntax.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && forwarding(function) != "" && (chosen == nil || file.Line(function.Pos()) <= line) {
			chosen = function
		}
	}
	if chosen == nil {
		return append(slices.Clone(source), unused...)
	}
	name, heading := file.Offset(chosen.Name.Pos()), source[file.Offset(chosen.Pos()):file.Offset(chosen.Body.Pos())]
	return fmt.Appendf(nil, "%sextracted%s\n%s{ %s }\n%s", source[:name], source[name:], heading, forwarding(chosen), unused)
}

// forwarding is the statement that passes a call of function on to its extracted body, or "" if there is none.
func forwarding(function *ast.FuncDecl) string {
	if function.Body == nil || function.Type.TypeParams != nil || function.Name.Name == "init" || function.Name.Name == "_" {
		return ""
	}
	for node := range ast.Preorder(function.Body) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "recover" {
			return ""
		}
	}
	callee, arguments := "extracted"+function.Name.Name, namesOf(function.Type.Params)
	if function.Recv != nil {
		callee = namesOf(function.Recv)[0] + "." + callee
	}
	if slices.Contains(arguments, "_") || strings.HasPrefix(callee, "_.") {
		return ""
	}
	call := callee + "(" + strings.Join(arguments, ", ") + ")"
	if function.Type.Results != nil {
		return "return " + call
	}
	return call
}

// namesOf gives parameters as the arguments that pass them on, with _ for one that has no name.
func namesOf(params *ast.FieldList) (names []string) {
	for _, field := range params.List {
		if len(field.Names) == 0 {
			names = append(names, "_")
		}
		for _, name := range field.Names {
			if _, isVariadic := field.Type.(*ast.Ellipsis); isVariadic && name.Name != "_" {
				names = append(names, name.Name+"...")
			} else {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

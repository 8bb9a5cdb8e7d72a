package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// An edit replaces a few bytes of a file.
type edit struct {
	before      []byte
	from, to    int
	replacement string
	line        int
	description string
}

func (e edit) after() []byte {
	return slices.Concat(e.before[:e.from], []byte(e.replacement), e.before[e.to:])
}

var swaps = map[string]string{
	"<": ">=", "<=": "<", ">": "<=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
	"+": "-", "-": "+", "+=": "-=", "-=": "+=", "<<": ">>", ">>": "<<", "++": "--", "--": "++",
	"min": "max", "max": "min", "true": "false", "false": "true",
}

// editsOf lists the edits that can be made to the function that starts at pos.
func editsOf(pos ir.Pos) (edits []edit) {
	text, _ := os.ReadFile(pos.File)
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, pos.File, text, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	add := func(at token.Pos, old, replacement string) {
		if place := files.PositionFor(at, false); replacement != "" {
			description := fmt.Sprintf("column %d, %s to %s", place.Column, old, replacement)
			edits = append(edits, edit{text, place.Offset, place.Offset + len(old), replacement, place.Line, description})
		}
	}
	swap := func(at token.Pos, old string) { add(at, old, swaps[old]) }
	for _, decl := range file.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok || files.Position(decl.Pos()).Line != pos.Line {
			continue
		}
		for node := range ast.Preorder(function.Body) {
			switch node := node.(type) {
			case *ast.BinaryExpr:
				swap(node.OpPos, node.Op.String())
			case *ast.AssignStmt:
				swap(node.TokPos, node.Tok.String())
			case *ast.IncDecStmt:
				swap(node.TokPos, node.Tok.String())
			case *ast.Ident:
				swap(node.Pos(), node.Name)
			case *ast.BasicLit:
				if node.Kind == token.INT {
					add(node.Pos(), node.Value, "("+node.Value+" + 1)")
				}
			}
		}
	}
	return edits
}

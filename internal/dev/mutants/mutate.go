package mutants

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// A Mutation replaces a few bytes of a Go file. The result may not compile.
type Mutation struct {
	Kind        string // such as "operator" or "tag"
	Line        int
	Function    int // the line of the function that it is in, or 0
	Description string

	source      []byte
	from, to    int
	replacement string
}

// Apply returns the mutated file.
func (m Mutation) Apply() []byte {
	return slices.Concat(m.source[:m.from], []byte(m.replacement), m.source[m.to:])
}

var swaps = map[string]string{
	"<": ">=", "<=": "<", ">": "<=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
	"+": "-", "-": "+", "+=": "-=", "-=": "+=", "<<": ">>", ">>": "<<", "++": "--", "--": "++",
	"min": "max", "max": "min", "true": "false", "false": "true", "break": "continue", "continue": "break",
}

// A mutator collects the mutations of one file.
type mutator struct {
	file     *token.File
	source   []byte
	function int
	found    []Mutation
}

// MutationsOf lists the mutations of a file's statements and declarations.
func MutationsOf(source []byte) ([]Mutation, error) {
	files := token.NewFileSet()
	syntax, err := parser.ParseFile(files, "", source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	m := &mutator{file: files.File(syntax.Pos()), source: source}
	for _, decl := range syntax.Decls {
		m.function = 0
		if function, ok := decl.(*ast.FuncDecl); ok {
			m.function = m.file.Line(function.Pos())
			m.method(function)
		} else if decl.(*ast.GenDecl).Tok == token.IMPORT {
			continue
		}
		for node := range ast.Preorder(decl) {
			m.expression(node)
			m.statement(node)
			m.fields(node)
		}
	}
	return m.found, nil
}

func (m *mutator) text(from, to token.Pos) string {
	return string(m.source[m.file.Offset(from):m.file.Offset(to)])
}

func (m *mutator) replace(kind string, from, to token.Pos, replacement string) {
	if m.function == 0 && (kind == "operator" || kind == "literal") {
		kind = "initial value"
	}
	m.found = append(m.found, Mutation{
		Kind: kind, Line: m.file.Line(from), Function: m.function, Description: fmt.Sprintf("%.40q to %.40q", m.text(from, to), replacement),
		source: m.source, from: m.file.Offset(from), to: m.file.Offset(to), replacement: replacement,
	})
}

func (m *mutator) swap(at token.Pos, old string) {
	if swaps[old] != "" {
		m.replace("operator", at, at+token.Pos(len(old)), swaps[old])
	}
}

func (m *mutator) expression(node ast.Node) {
	switch node := node.(type) {
	case *ast.BinaryExpr:
		m.swap(node.OpPos, node.Op.String())
	case *ast.Ident:
		m.swap(node.Pos(), node.Name)
	case *ast.BasicLit:
		switch {
		case node.Kind == token.INT || node.Kind == token.CHAR:
			m.replace("literal", node.Pos(), node.End(), "("+node.Value+" + 1)")
		case strings.Contains(node.Value, "%w"):
			m.replace("wrapping", node.Pos(), node.End(), strings.ReplaceAll(node.Value, "%w", "%v"))
		case node.Kind == token.STRING:
			m.replace("literal", node.End()-1, node.End()-1, "x")
		}
	}
}

func (m *mutator) statement(node ast.Node) {
	switch node := node.(type) {
	case *ast.AssignStmt:
		if m.swap(node.TokPos, node.Tok.String()); node.Tok != token.DEFINE {
			m.replace("statement", node.Pos(), node.End(), "")
		}
	case *ast.IncDecStmt:
		m.swap(node.TokPos, node.Tok.String())
	case *ast.BranchStmt:
		m.swap(node.TokPos, node.Tok.String())
	case *ast.ExprStmt:
		kind := "statement"
		if strings.HasSuffix(strings.ToLower(m.text(node.Pos(), node.End())), "lock()") {
			kind = "lock"
		}
		m.replace(kind, node.Pos(), node.End(), "")
	case *ast.DeferStmt:
		m.replace("defer", node.Pos(), node.End(), "")
		m.replace("defer", node.Pos(), node.Call.Pos(), "")
	}
}

func (m *mutator) method(function *ast.FuncDecl) {
	if function.Name.Name == "init" {
		m.replace("start-up", function.Name.Pos(), function.Name.End(), "_")
	}
	if function.Recv == nil {
		return
	}
	m.replace("method name", function.Name.End(), function.Name.End(), "x")
	if pointer, ok := function.Recv.List[0].Type.(*ast.StarExpr); ok {
		m.replace("receiver", pointer.Pos(), pointer.X.Pos(), "")
	} else {
		m.replace("receiver", function.Recv.List[0].Type.Pos(), function.Recv.List[0].Type.Pos(), "*")
	}
}

var narrower = map[string]string{"int": "int8", "int64": "int32", "uint": "uint8", "uint32": "uint16", "uint64": "uint32"}

func (m *mutator) fields(node ast.Node) {
	structure, ok := node.(*ast.StructType)
	if !ok {
		return
	}
	for i, field := range structure.Fields.List {
		if field.Tag != nil {
			m.replace("tag", field.Tag.Pos(), field.Tag.End(), "")
		}
		if name, ok := field.Type.(*ast.Ident); ok && narrower[name.Name] != "" {
			m.replace("field", name.Pos(), name.End(), narrower[name.Name])
		}
		if text := m.text(field.Type.Pos(), field.Type.End()); len(field.Names) == 0 { // it keeps its name, but promotes nothing
			m.replace("embedding", field.Pos(), field.Pos(), text[strings.LastIndexAny(text, ".*")+1:]+" ")
		}
		if i > 0 {
			before := structure.Fields.List[i-1]
			m.replace("field", before.Pos(), field.End(), m.text(field.Pos(), field.End())+"\n"+m.text(before.Pos(), before.End()))
		}
	}
}

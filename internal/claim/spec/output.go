package spec

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// An output copies a source from left to right with insertions and omissions, and remembers where each part came from.
type output struct {
	source *source
	text   strings.Builder
	cursor int // in the source
	marks  []mark
	prefix int // the length of what the file puts before the text
}

// A mark says that the text from an offset onwards was copied from, or inserted at, one in the source.
type mark struct {
	offset, from int
	copied       bool
}

func (o *output) copyTo(pos token.Pos) {
	end := max(o.source.offset(pos), o.cursor)
	o.marks = append(o.marks, mark{o.text.Len(), o.cursor, true})
	o.text.WriteString(o.source.text[o.cursor:end])
	o.cursor = end
}

func (o *output) skipTo(pos token.Pos) { o.cursor = o.source.offset(pos) }

func (o *output) insert(text string) {
	o.marks = append(o.marks, mark{o.text.Len(), o.cursor, false})
	o.text.WriteString(text)
}

func (o *output) replace(node ast.Node, text string) {
	o.copyTo(node.Pos())
	o.insert(text)
	o.skipTo(node.End())
}

// call writes node as a call of function, on what each of args writes. The rest of node is left out.
func (o *output) call(node ast.Node, function string, args ...argument) {
	o.copyTo(node.Pos())
	o.insert(function + "(")
	for i, arg := range args {
		if i > 0 {
			o.insert(", ")
		}
		o.skipTo(arg.expr.Pos())
		arg.write(arg.expr)
		o.copyTo(arg.expr.End())
	}
	o.insert(")")
	o.skipTo(node.End())
}

// An argument is a part of the source, and how to write it.
type argument struct {
	expr  ast.Expr
	write func(ast.Expr)
}

// original maps an offset in the generated file to one in the source.
func (o *output) original(offset int) int {
	offset -= o.prefix
	for _, m := range slices.Backward(o.marks) {
		switch {
		case m.offset > offset:
		case m.copied:
			return m.from + offset - m.offset
		default:
			return m.from
		}
	}
	return 0
}

package spec

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"strings"
	"unicode/utf8"
)

// The limits on an expression, far above what anyone writes by hand.
const (
	maxBytes   = 64 << 10
	maxNesting = 500
)

// A source is the user's text, parsed.
type source struct {
	label, text string
	file        *token.File
	shift       int // how many bytes the parser saw before the text
	expr        ast.Expr
	// masked holds the offsets of the names that are not Go, such as f@HEAD~1. The parser saw an identifier of the same length.
	masked map[int]bool
	locals map[string]*ast.Ident // what function literals declare
}

// parseExpression is told which identifiers are Go's, since x/bits.Len(y) is a division where math/bits.Len(y) is a call.
func parseExpression(label, text string, isGo func(ident string) bool) (*source, error) {
	s := &source{label: label, text: text, masked: map[int]bool{}, locals: map[string]*ast.Ident{}}
	if len(text) > maxBytes {
		return nil, fmt.Errorf("%s is longer than %d bytes: move most of it into a Go function, and call that", label, maxBytes)
	}
	fset := token.NewFileSet()
	expr, err := parser.ParseExprFrom(fset, "", s.mask(isGo), parser.SkipObjectResolution)
	if err != nil {
		return nil, s.syntaxError(err, 0)
	}
	if depth(expr) > maxNesting {
		return nil, fmt.Errorf("%s is nested more than %d deep: move parts of it into Go functions, and call those", label, maxNesting)
	}
	s.file, s.expr = fset.File(expr.Pos()), expr
	s.findLocals()
	return s, nil
}

// syntaxError is for a parser that saw prefix bytes before the text.
func (s *source) syntaxError(err error, prefix int) error {
	var list scanner.ErrorList
	if errors.As(err, &list) && len(list) > 0 {
		return s.errorAt(list[0].Pos.Offset-prefix, list[0].Msg)
	}
	return fmt.Errorf("%s: %w", s.label, err)
}

const identifier = `[\pL_][\pL\pN_$]*`

// calledName matches, with its opening parenthesis, a call of any name that package names knows.
var calledName = regexp.MustCompile(`^((?:[\w.\-]+/)*)` + identifier + `(?:\.` + identifier + `|\[[\w.*, \[\]]+\])*` +
	`(\((?:[\pL\pN_$., ]|\[\])*\))?(@[^\s()"'` + "`" + `]+)?\(`)

// mask replaces each called name that Go cannot parse by an identifier.
func (s *source) mask(isGo func(string) bool) string {
	masked := []byte(s.text)
	file := token.NewFileSet().AddFile("", -1, len(s.text))
	var tokens scanner.Scanner
	tokens.Init(file, []byte(s.text), nil, 0)
	done, previous := 0, token.ILLEGAL
	for pos, kind, word := tokens.Scan(); kind != token.EOF; pos, kind, word = tokens.Scan() {
		start, selected := file.Offset(pos), previous == token.PERIOD
		previous = kind
		if kind != token.IDENT || selected || start < done {
			continue
		}
		if end := start + foreignName(s.text[start:], isGo(word)); end > start {
			copy(masked[start:], strings.Repeat("x", end-start))
			s.masked[start], done = true, end
		}
	}
	return string(masked)
}

// foreignName gives the length of the name that text starts with, if it is called and is not Go.
func foreignName(text string, startsAsGo bool) int {
	const longestName = 400
	match := calledName.FindStringSubmatch(text[:min(len(text), longestName)])
	if match == nil {
		return 0
	}
	name, path, params, version := strings.TrimSuffix(match[0], "("), match[1], match[2], match[3]
	qualified := strings.Contains(strings.TrimSuffix(strings.TrimPrefix(name, path), params+version), ".")
	switch {
	case path != "" && (startsAsGo || !qualified): // a division
		return 0
	case version != "", !startsAsGo && qualified && (path != "" || params != "" || strings.Contains(name, "$")):
		return len(name)
	}
	return 0
}

func depth(root ast.Node) int {
	current, deepest := 0, 0
	ast.Inspect(root, func(node ast.Node) bool {
		if node == nil {
			current--
			return true
		}
		current++
		deepest = max(deepest, current)
		return true
	})
	return deepest
}

func (s *source) findLocals() {
	var declared []ast.Expr
	for node := range ast.Preorder(s.expr) {
		switch node := node.(type) {
		case *ast.Field:
			declared = appendIdents(declared, node.Names)
		case *ast.ValueSpec:
			declared = appendIdents(declared, node.Names)
		case *ast.TypeSpec:
			declared = append(declared, node.Name)
		case *ast.RangeStmt:
			declared = append(declared, node.Key, node.Value)
		case *ast.AssignStmt:
			if node.Tok == token.DEFINE {
				declared = append(declared, node.Lhs...)
			}
		}
	}
	for _, e := range declared {
		if ident, ok := e.(*ast.Ident); ok {
			s.locals[ident.Name] = ident
		}
	}
}

func appendIdents(exprs []ast.Expr, idents []*ast.Ident) []ast.Expr {
	for _, ident := range idents {
		exprs = append(exprs, ident)
	}
	return exprs
}

func (s *source) offset(pos token.Pos) int { return s.file.Offset(pos) - s.shift }

// textOf is what the user wrote for node.
func (s *source) textOf(node ast.Node) string {
	return s.text[s.offset(node.Pos()):s.offset(node.End())]
}

// errorAt shows the line of the text that holds offset, with a caret under the place.
func (s *source) errorAt(offset int, message string) error {
	offset = min(max(offset, 0), len(s.text))
	start := strings.LastIndex(s.text[:offset], "\n") + 1
	line, _, _ := strings.Cut(s.text[start:], "\n")
	column := utf8.RuneCountInString(s.text[start:offset]) + 1
	place := fmt.Sprintf("column %d", column)
	if strings.Contains(s.text, "\n") {
		place = fmt.Sprintf("line %d, %s", strings.Count(s.text[:offset], "\n")+1, place)
	}
	shown, before := excerpt([]rune(strings.ReplaceAll(line, "\t", " ")), column-1)
	return fmt.Errorf("%s, %s: %s\n    %s\n    %s^", s.label, place, message, shown, strings.Repeat(" ", before))
}

// excerpt cuts a long line down to what surrounds the rune at index, and gives that rune's new index.
func excerpt(line []rune, index int) (string, int) {
	const margin = 60
	index = min(index, len(line))
	start, end := max(index-margin, 0), min(index+margin, len(line))
	return strings.TrimRight(string(line[start:end]), "\r"), index - start
}

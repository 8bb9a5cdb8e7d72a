// Package text writes an unlinked program as text, and reads it back. docs/ir.md describes the format.
//
// The text depends on the program alone, and names things rather than numbering
// them, so a small change to a function is a small change to its file.
package text

import (
	"fmt"
	"strconv"
	"strings"
)

// Version is the format that Print writes. Parse reads it and every earlier one.
const Version = 1

// Limits on what Parse accepts, far above what Print writes for real code.
const (
	MaxSize      = 256 << 20 // bytes
	MaxNesting   = 64        // of parentheses, and of sorts
	MaxTermDepth = 100_000   // through named terms too
)

const magic = "pequod-ir"

// A node is a bare word, a quoted string, or a word and other nodes in parentheses.
type node struct {
	kind  nodeKind
	text  string // of a list, its first word
	items []node
	line  int
}

type nodeKind uint8

const (
	wordNode nodeKind = iota
	stringNode
	listNode
)

func word(text string) node                { return node{kind: wordNode, text: text} }
func quoted(text string) node              { return node{kind: stringNode, text: text} }
func integer(n int) node                   { return word(strconv.Itoa(n)) }
func list(head string, items ...node) node { return node{kind: listNode, text: head, items: items} }

// write puts each item that is a list on a line of its own, if tall is set.
func (n node) write(out *strings.Builder, tall bool) {
	switch n.kind {
	case wordNode:
		out.WriteString(n.text)
	case stringNode:
		out.WriteString(strconv.Quote(n.text))
	default:
		const itemsInALine = 32
		out.WriteString("(" + n.text)
		for i, item := range n.items {
			switch {
			case tall && item.kind == listNode:
				out.WriteString("\n  ")
			case i%itemsInALine == itemsInALine-1:
				out.WriteString("\n    ")
			default:
				out.WriteByte(' ')
			}
			item.write(out, false)
		}
		out.WriteByte(')')
	}
}

// A syntaxError is thrown by failf and caught by Parse.
type syntaxError struct {
	line    int
	message string
}

func (e syntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.line, e.message) }

func (n node) failf(format string, args ...any) {
	panic(syntaxError{n.line, fmt.Sprintf(format, args...)})
}

func (n node) as(kind nodeKind) string {
	if n.kind != kind {
		n.failf("found %.40q where %s belongs", n.text, [...]string{"a word", "a quoted string", "a list"}[kind])
	}
	return n.text
}

func (n node) number() int64 {
	value, err := strconv.ParseInt(n.as(wordNode), 10, 64)
	if err != nil {
		n.failf("%.40q is not a number", n.text)
	}
	return value
}

// next takes the first item off a list.
func (n *node) next() node {
	if len(n.items) == 0 {
		n.failf("(%.40s ...) ends too soon", n.text)
	}
	first := n.items[0]
	n.items = n.items[1:]
	return first
}

func (n *node) end() {
	if len(n.items) > 0 {
		n.items[0].failf("%.40q does not belong in (%.40s ...)", n.items[0].text, n.text)
	}
}

type scanner struct {
	rest string
	line int
}

func (s *scanner) failf(format string, args ...any) { node{line: s.line}.failf(format, args...) }

// more skips space and comments, and reports whether anything is left.
func (s *scanner) more() bool {
	for s.rest != "" {
		switch s.rest[0] {
		case '#':
			_, s.rest, _ = strings.Cut(s.rest, "\n")
			s.line++
		case '\n':
			s.rest = s.rest[1:]
			s.line++
		case ' ', '\t', '\r':
			s.rest = s.rest[1:]
		default:
			return true
		}
	}
	return false
}

func (s *scanner) node(depth int) node {
	if !s.more() {
		s.failf("the text ends too soon")
	}
	n := node{line: s.line}
	switch s.rest[0] {
	case '(':
		if depth >= MaxNesting {
			s.failf("parentheses nest more than %d deep", MaxNesting)
		}
		s.rest = s.rest[1:]
		n.kind, n.text = listNode, s.node(depth+1).as(wordNode)
		for !s.more() || s.rest[0] != ')' {
			n.items = append(n.items, s.node(depth+1))
		}
		s.rest = s.rest[1:]
	case ')':
		s.failf("a parenthesis closes too soon")
	case '"':
		literal, err := strconv.QuotedPrefix(s.rest)
		if err != nil {
			s.failf("a string is malformed")
		}
		n.kind, s.rest = stringNode, s.rest[len(literal):]
		n.text, _ = strconv.Unquote(literal)
	default:
		end := strings.IndexAny(s.rest, " \t\r\n()\"")
		if end < 0 {
			end = len(s.rest)
		}
		n.text, s.rest = s.rest[:end], s.rest[end:]
	}
	return n
}

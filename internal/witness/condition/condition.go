// Package condition proposes short conditions under which two functions differ, such as len(data) < 4.
//
// Atoms come from the functions' own branches (source.go), from the shape of the inputs (shape.go) and from how the
// runs go. They are evaluated on inputs that are known to differ or not, and combined into the formula that best
// tells the two kinds apart (learn.go). Nothing here is trusted: a condition is reported only once the rest is proved.
package condition

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// A Kind is what an Atom speaks of.
type Kind uint8

// The kinds of atoms.
const (
	Expression   Kind = iota // a Go expression over the inputs is true
	Panics                   // a side ends in a panic or an exception
	ReturnsError             // its last result is an error that is not nil
	Reaches                  // it runs a line
)

// An Atom is one clause of a condition.
type Atom struct {
	Kind     Kind
	Text     string // the Go expression, or else for people
	Negation string // of an Expression
	Side     int
	Line     ir.Pos
	Guessed  bool // it comes from the shape of an input, and not from the code
	// Penalty makes an atom less welcome, because it says less or may fit the samples by chance. One is the cost of covering every input.
	Penalty float64
}

// Negated is the opposite of an Expression.
func (a Atom) Negated() Atom {
	a.Text, a.Negation = a.Negation, a.Text
	return a
}

// A Formula holds when all the atoms of one of its alternatives do. Only Expressions share an alternative.
type Formula [][]Atom

// Atoms lists the clauses of f.
func (f Formula) Atoms() []Atom { return slices.Concat(f...) }

// Expression is the part of f that is about the inputs alone, as Go. It is empty if there is none.
func (f Formula) Expression() string {
	var alternatives []string
	for _, atoms := range f {
		var texts []string
		for _, atom := range atoms {
			if atom.Kind == Expression {
				texts = append(texts, atom.Text)
			}
		}
		if texts != nil {
			alternatives = append(alternatives, strings.Join(texts, " && "))
		}
	}
	return strings.Join(alternatives, " || ")
}

// String is f for people.
func (f Formula) String() string {
	var parts []string
	if expression := f.Expression(); expression != "" {
		parts = append(parts, expression)
	}
	for _, atom := range f.Atoms() {
		if atom.Kind != Expression {
			parts = append(parts, atom.Text)
		}
	}
	return strings.Join(parts, ", or ")
}

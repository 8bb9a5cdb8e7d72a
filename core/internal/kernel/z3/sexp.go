package z3

import (
	"bufio"
	"errors"
	"math/big"
	"strings"
)

const maxNesting = 10_000

// A Sexp is an atom or, if List is not nil, a list.
type Sexp struct {
	Atom string
	List []Sexp
}

// IsList reports whether s is a list.
func (s Sexp) IsList() bool { return s.List != nil }

// Head returns the atom that a list starts with, or "".
func (s Sexp) Head() string {
	if len(s.List) == 0 {
		return ""
	}
	return s.List[0].Atom
}

// String returns s as SMT-LIB text.
func (s Sexp) String() string {
	if !s.IsList() {
		return s.Atom
	}
	parts := make([]string, len(s.List))
	for i, item := range s.List {
		parts[i] = item.String()
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// Integer returns the value of an integer or bit-vector literal.
func (s Sexp) Integer() (*big.Int, bool) {
	if s.Head() == "-" && len(s.List) == 2 {
		n, ok := s.List[1].Integer()
		if !ok {
			return nil, false
		}
		return n.Neg(n), true
	}
	if digits, ok := strings.CutPrefix(s.Atom, "#x"); ok {
		return new(big.Int).SetString(digits, 16)
	}
	if digits, ok := strings.CutPrefix(s.Atom, "#b"); ok {
		return new(big.Int).SetString(digits, 2)
	}
	return new(big.Int).SetString(s.Atom, 10)
}

// Parse reads the expression that text starts with.
func Parse(text string) (Sexp, error) { return read(bufio.NewReader(strings.NewReader(text+"\n")), 0) }

// read parses the next expression, which lies inside depth lists.
func read(r *bufio.Reader, depth int) (Sexp, error) {
	c, err := skipSpace(r)
	switch {
	case err != nil:
		return Sexp{}, err
	case c == ')':
		return Sexp{}, errors.New("unbalanced parenthesis")
	case c == '(':
		return readList(r, depth+1)
	case c == '"' || c == '|':
		rest, err := r.ReadString(c)
		return Sexp{Atom: string(c) + rest}, err
	}
	var atom []byte
	for ; err == nil && c > ' ' && c != '(' && c != ')'; c, err = r.ReadByte() {
		atom = append(atom, c)
	}
	if err != nil {
		return Sexp{}, err
	}
	return Sexp{Atom: string(atom)}, r.UnreadByte()
}

func readList(r *bufio.Reader, depth int) (Sexp, error) {
	if depth > maxNesting {
		return Sexp{}, errors.New("expression nested too deeply")
	}
	list := []Sexp{}
	for {
		c, err := skipSpace(r)
		if err != nil || c == ')' {
			return Sexp{List: list}, err
		}
		if err := r.UnreadByte(); err != nil {
			return Sexp{}, err
		}
		item, err := read(r, depth)
		if err != nil {
			return Sexp{}, err
		}
		list = append(list, item)
	}
}

// skipSpace consumes and returns the first byte outside white space and comments.
func skipSpace(r *bufio.Reader) (byte, error) {
	for {
		c, err := r.ReadByte()
		if c == ';' {
			_, err = r.ReadString('\n')
		} else if c > ' ' {
			return c, err
		}
		if err != nil {
			return 0, err
		}
	}
}

package certificate

import (
	"errors"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/text"
)

// A table lists terms, operands first. Their literals are the results of a procedure in the IR's own format.
type table struct {
	Literals string
	Nodes    []node
}

const literalsProc = "literals"

// A node is a term. It gives a sort as the index of a literal of that sort.
type node struct {
	Op      ir.Op  `json:"o,omitempty"`
	Literal int    `json:"l,omitempty"` // its value if it is a literal, or else its sort
	Args    []int  `json:"a,omitempty"`
	Name    []byte `json:"n,omitempty"` // not always UTF-8
	Index   int    `json:"i,omitempty"`
	Ctor    *ctor  `json:"c,omitempty"`
	Body    *int   `json:"b,omitempty"` // of a tabular term: the node of its [smt.Body]
}

type ctor struct {
	Name   []byte
	Kind   ir.CtorKind
	Fields []int
}

type writer struct {
	index    map[*ir.Term]int
	nodes    []node
	literals []*ir.Term
	numbers  map[*ir.Term]int // of the literals
}

func (w *writer) literal(t *ir.Term) int {
	if _, known := w.numbers[t]; !known {
		if w.numbers == nil {
			w.numbers = map[*ir.Term]int{}
		}
		w.numbers[t], w.literals = len(w.literals), append(w.literals, t)
	}
	return w.numbers[t]
}

func (w *writer) term(t *ir.Term) int {
	if index, known := w.index[t]; known {
		return index
	}
	n := node{Op: t.Op, Name: []byte(t.Name), Index: t.Index}
	for _, arg := range t.Args {
		n.Args = append(n.Args, w.term(arg))
	}
	if smt.IsTabular(t) {
		body := w.term(smt.Body(t))
		n.Body = &body
	}
	switch {
	case t.IsConst():
		n.Literal = w.literal(t)
	case t.Op == ir.OpCall:
		n.Literal = w.literal(ir.False) // its sort goes without saying, and has no literal
	default:
		n.Literal = w.literal(ir.Zero(t.Sort))
	}
	if t.Ctor != nil {
		n.Ctor = &ctor{Name: []byte(t.Ctor.Name), Kind: t.Ctor.Kind}
		for _, field := range t.Ctor.Fields {
			n.Ctor.Fields = append(n.Ctor.Fields, w.literal(ir.Zero(field)))
		}
	}
	w.index[t], w.nodes = len(w.nodes), append(w.nodes, n)
	return w.index[t]
}

func (w *writer) table() table {
	return table{string(text.Print(ir.NewProgram(&ir.Proc{Name: literalsProc, Results: w.literals}))), w.nodes}
}

// terms builds the table's terms with the IR's own constructors. It panics if they do not fit together.
func (t table) terms() ([]*ir.Term, error) {
	program, err := text.Parse([]byte(t.Literals))
	if err != nil {
		return nil, err
	}
	if program.Procs[literalsProc] == nil {
		return nil, errors.New("it has no literals")
	}
	literals := program.Procs[literalsProc].Results
	var terms []*ir.Term
	for _, n := range t.Nodes {
		if n.Op == ir.OpConst {
			terms = append(terms, literals[n.Literal])
			continue
		}
		if n.Body != nil && !smt.Remember(terms[*n.Body]) {
			return nil, errors.New("a table reads a variable that is not among its arguments")
		}
		shape := &ir.Term{Op: n.Op, Sort: literals[n.Literal].Sort, Name: string(n.Name), Index: n.Index}
		if n.Ctor != nil {
			var fields []*ir.Sort
			for _, field := range n.Ctor.Fields {
				fields = append(fields, literals[field].Sort)
			}
			shape.Ctor = ir.NewCtor(string(n.Ctor.Name), n.Ctor.Kind, fields...)
		}
		var args []*ir.Term
		for _, arg := range n.Args {
			args = append(args, terms[arg])
		}
		terms = append(terms, ir.Rebuild(shape, args))
	}
	return terms, nil
}

// Package flow turns a flow graph over mutable variables into guarded procedures.
//
// Blocks are executed symbolically, in topological order, with a term as each variable's value.
// Where paths join, the value is an Ite over the branches taken since they parted.
// Each loop becomes a tail-recursive procedure, so
//
//	sum := 0
//	for i := 0; i < n; i++ { sum += i }
//	return sum
//
// gives
//
//	proc f(n)
//	  call f#loop1(n, 0, 0)
//	  return f#loop1(n, 0, 0).0
//	proc f#loop1(n, sum, i)
//	  if i < n: call f#loop1(n, sum + i, i + 1)
//	  return i < n ? f#loop1(n, sum + i, i + 1).0 : sum
package flow

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Graph is the flow graph of one function. Its first mistake is reported by [Graph.Procs].
type Graph struct {
	name      string
	pos       ir.Pos
	variables []variable
	numbers   map[*ir.Term]int // a variable's index in variables
	names     namer
	params    []*ir.Term
	blocks    []*Block
	results   []*ir.Sort
	returns   bool // whether results is known yet
	err       error
}

type variable struct {
	name string // as the source has it, so not unique
	term *ir.Term
}

// New returns a graph with an empty entry block.
func New(name string, pos ir.Pos) *Graph {
	g := &Graph{name: name, pos: pos, numbers: map[*ir.Term]int{}, names: namer{}}
	g.NewBlock()
	return g
}

// Variable returns a new mutable variable, which is zero until it is assigned.
func (g *Graph) Variable(name string, sort *ir.Sort) *ir.Term {
	v := ir.Var(g.names.unique(name), sort)
	g.numbers[v] = len(g.variables)
	g.variables = append(g.variables, variable{name, v})
	return v
}

// Param returns a new mutable variable that starts as the function's next argument.
func (g *Graph) Param(name string, sort *ir.Sort) *ir.Term {
	v := g.Variable(name, sort)
	g.params = append(g.params, v)
	return v
}

// Entry is the block where the function starts.
func (g *Graph) Entry() *Block { return g.blocks[0] }

// NewBlock returns an empty block. If it can be reached it must end with a Jump, a Branch or a Return.
func (g *Graph) NewBlock() *Block {
	b := &Block{graph: g, index: len(g.blocks)}
	g.blocks = append(g.blocks, b)
	return b
}

// Procs returns the function's procedure, and then one for each loop. It uses the graph up.
func (g *Graph) Procs() ([]*ir.Proc, error) {
	if g.err != nil {
		return nil, g.err
	}
	start := g.NewBlock() // the entry may be the head of a loop
	start.Jump(g.Entry())
	blocks := reachable(start)
	for _, b := range blocks {
		if !b.ended {
			return nil, fmt.Errorf("%s: block %d has no jump, branch or return", g.name, b.index)
		}
	}
	body := g.nest(blocks, start)
	g.shareExits(body)
	findLiveVariables(reachable(start))
	return translate(g, body), nil
}

func (g *Graph) failf(format string, args ...any) {
	if g.err == nil {
		g.err = fmt.Errorf("%s: %s", g.name, fmt.Sprintf(format, args...))
	}
}

func (g *Graph) number(v *ir.Term) int {
	number, known := g.numbers[v]
	if !known {
		g.failf("%v is not a variable of this function", v)
	}
	return number
}

// An expression is a term, with the variables that it reads.
type expression struct {
	term  *ir.Term
	reads []int
}

func (g *Graph) expression(t *ir.Term) expression {
	e := expression{term: t}
	switch {
	case t.Closed():
	case t.Op == ir.OpVar:
		e.reads = []int{g.number(t)}
	default:
		for _, sub := range ir.Subterms(t) {
			if sub.Op == ir.OpVar {
				e.reads = append(e.reads, g.number(sub))
			}
		}
	}
	return e
}

// An instruction is a parallel assignment of operands to targets, or else a step.
type instruction struct {
	step     *ir.Step // its Term is the one operand, and a call's outputs go to targets
	targets  []int
	operands []expression
	needed   []bool // for each target, whether anything reads it
}

// Block is a straight run of instructions. The terms given to it read the variables' current values.
type Block struct {
	// Pos, if it is set on the head of a loop, becomes the place of the loop's procedure.
	Pos ir.Pos

	graph        *Graph
	index        int
	instructions []instruction
	line         ir.Pos // the last that was noted
	ended        bool
	successors   []*Block     // none after a Return, one after a Jump, two after a Branch
	operands     []expression // a Return's results, or a Branch's condition
	live         []int        // the variables whose values on entry matter, in order
}

// Assign sets the variable v.
func (b *Block) Assign(v, value *ir.Term) { b.AssignAll([]*ir.Term{v}, []*ir.Term{value}) }

// AssignAll computes all the values, and then sets the variables.
func (b *Block) AssignAll(vs, values []*ir.Term) {
	if !slices.Equal(sortsOf(vs), sortsOf(values)) {
		b.graph.failf("assigning %v of %v to %v of %v", values, sortsOf(values), vs, sortsOf(vs))
	}
	b.add(nil, vs, values...)
}

// Call calls a procedure and puts all its outputs in the variables results.
func (b *Block) Call(proc string, args, results []*ir.Term, pos ir.Pos) {
	b.add(&ir.Step{Kind: ir.CallStep, Pos: pos}, results, ir.Call(proc, args...))
}

// Assume drops the runs that get here with cond false.
func (b *Block) Assume(cond *ir.Term) {
	b.add(&ir.Step{Kind: ir.AssumeStep}, nil, b.condition(cond))
}

// Overflow notes that the signed operation at pos overflows if cond holds.
func (b *Block) Overflow(cond *ir.Term, pos ir.Pos, note string) {
	b.add(&ir.Step{Kind: ir.OverflowStep, Pos: pos, Note: note}, nil, b.condition(cond))
}

// Line notes that the code that follows is at pos, so that a report can mark the lines of a run.
func (b *Block) Line(pos ir.Pos) {
	if pos.Line > 0 && pos != b.line {
		b.line = pos
		b.add(&ir.Step{Kind: ir.LineStep, Pos: pos}, nil, ir.True)
	}
}

// Jump ends the block by going to another.
func (b *Block) Jump(to *Block) { b.end(nil, to) }

// Branch ends the block by going to one of two.
func (b *Block) Branch(cond *ir.Term, ifTrue, ifFalse *Block) {
	switch {
	case cond == ir.True || ifTrue == ifFalse:
		b.Jump(ifTrue)
	case cond == ir.False:
		b.Jump(ifFalse)
	default:
		b.end([]*ir.Term{b.condition(cond)}, ifTrue, ifFalse)
	}
}

// Return ends the block and the function. Even a Return that cannot be reached
// gives the sorts of the results, which a function that never ends needs.
func (b *Block) Return(results ...*ir.Term) {
	g := b.graph
	if g.returns && !slices.Equal(g.results, sortsOf(results)) {
		g.failf("returning both %v and %v", g.results, sortsOf(results))
	}
	g.results, g.returns = sortsOf(results), true
	b.end(results)
}

// Ended reports whether the block has its Jump, Branch or Return.
func (b *Block) Ended() bool { return b.ended }

func (b *Block) condition(cond *ir.Term) *ir.Term {
	if cond.Sort != ir.Bool {
		b.graph.failf("the condition %v is of %v", cond, cond.Sort)
	}
	return cond
}

func (b *Block) add(step *ir.Step, targets []*ir.Term, operands ...*ir.Term) {
	in := instruction{step: step, operands: b.expressions(operands), needed: make([]bool, len(targets))}
	for _, v := range targets {
		in.targets = append(in.targets, b.graph.number(v))
	}
	b.instructions = append(b.instructions, in)
}

func (b *Block) end(operands []*ir.Term, successors ...*Block) {
	b.operands = b.expressions(operands)
	b.successors, b.ended = successors, true
}

func (b *Block) expressions(terms []*ir.Term) []expression {
	if b.ended {
		b.graph.failf("block %d goes on after its end", b.index)
	}
	expressions := make([]expression, len(terms))
	for i, t := range terms {
		expressions[i] = b.graph.expression(t)
	}
	return expressions
}

func sortsOf(terms []*ir.Term) []*ir.Sort {
	sorts := make([]*ir.Sort, len(terms))
	for i, t := range terms {
		sorts[i] = t.Sort
	}
	return sorts
}

// reachable lists start and the blocks that it can reach.
func reachable(start *Block) []*Block {
	blocks, seen := []*Block{start}, map[*Block]bool{start: true}
	for i := 0; i < len(blocks); i++ {
		for _, next := range blocks[i].successors {
			if !seen[next] {
				seen[next] = true
				blocks = append(blocks, next)
			}
		}
	}
	return blocks
}

// A namer counts the uses of names, and tells repeats apart: i, i#2, i#3.
type namer map[string]int

func (n namer) unique(name string) string {
	n[name]++
	if n[name] == 1 {
		return name
	}
	return n.unique(fmt.Sprintf("%s#%d", name, n[name]))
}

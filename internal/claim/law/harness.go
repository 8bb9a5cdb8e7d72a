package law

import (
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/source/names"
)

// MainProc returns the claim, and whether its failure is certain.
const MainProc = "Main"

var initialState = ir.Var("memory state", ir.State)

// A Harness is one clause of a law, as a procedure over the functions' program.
type Harness struct {
	Name   string // of the clause, if the law has several: "antisymmetry"
	Demand string // what the clause asks, as a sentence
	// Premise is set on a clause that only the proof of another needs. It says what is lacking if this one is not proved.
	Premise     string
	Inputs      []ir.Field
	Program     *ir.Program // not linked
	Assumptions []string

	from      *lowering
	operands  []Operand // of the inputs
	admission []ir.Step // what decides whether an input is admitted, before any call
	admitted  *ir.Term
	Calls     []*Call
	later     []ir.Step // what Main does after the calls

	Sides      []*Call    // the two calls that are to end together, if any
	Outcomes   []*Call    // the two calls whose whole outcomes are compared, if any
	Skolems    []*ir.Term // further parameters of Main, for claims about every element
	Comparison Comparison
	Claim      *spec.Expression // of Forall
}

// HasSides reports whether the clause compares two runs, so that it makes sense to ask whether they end together.
func (h *Harness) HasSides() bool { return h.Sides != nil }

// Law is what h is a clause of.
func (h *Harness) Law() Law { return h.from.law }

// Ignored is the kinds of difference that do not count.
func (h *Harness) Ignored() difference.Kinds { return h.from.spec.Ignore }

// ComparesPanicValues reports whether two deliberate panics of Go code are alike only if their values are.
func (h *Harness) ComparesPanicValues() bool {
	return h.from.spec.PanicValues && !h.Ignored().Has(difference.ErrorText|difference.StateAtPanic) &&
		!slices.ContainsFunc(h.Calls, func(c *Call) bool { return c.Function.Signature.JVM })
}

// Proc is the procedure of a function that h calls.
func (h *Harness) Proc(f *names.Function) *ir.Proc { return h.from.code.Proc(f) }

// An Operand is an input, or a result of a call.
type Operand struct {
	Name   string // "x", "f(x, y)"
	Type   *ir.Type
	leaves []*ir.Term
	state  *ir.Term // in which what it refers to is read
	Call   *Call    // nil for an input
	Index  int      // among the inputs, or the call's results
}

// A Call is one call of a function under test.
type Call struct {
	Function *names.Function
	Text     string // for the report
	Args     []Operand
	After    *Call    // whose final state it starts from; nil for the initial state
	before   *ir.Term // that state
	when     *ir.Term // an admitted input makes the call if this holds
	steps    []ir.Step

	Term     *ir.Term
	results  []Operand
	thrown   *ir.Term
	state    *ir.Term
	unshared alike.Unshared
	needsPre bool
}

func (c *Call) returns() *ir.Term { return isNil(c.thrown) }

// result is the one leaf of a scalar result.
func (c *Call) result() *ir.Term { return c.results[0].leaves[0] }

func isNil(ref *ir.Term) *ir.Term { return ir.Eq(ref, ir.Nil) }

// clause starts a harness.
func (lw *lowering) clause(name, demand string) *Harness {
	program := *lw.code.Program
	program.Procs = maps.Clone(program.Procs)
	h := &Harness{
		Name: name, Demand: demand, Program: &program, from: lw, admitted: ir.True,
		Assumptions: slices.Concat(lw.assumptions, program.Assumptions),
	}
	lw.harnesses = append(lw.harnesses, h)
	return h
}

// input adds an input, under a name that no other has.
func (h *Harness) input(name string, t *ir.Type) Operand {
	name = unusedName(name, func(name string) bool {
		return slices.ContainsFunc(h.Inputs, func(f ir.Field) bool { return f.Name == name })
	})
	in := Operand{Name: name, Type: t, leaves: memory.Vars(name, t), state: initialState, Index: len(h.Inputs)}
	h.Inputs, h.operands = append(h.Inputs, ir.Field{Name: name, Type: t}), append(h.operands, in)
	return in
}

func (h *Harness) inputsFor(params []spec.Param) []Operand {
	var inputs []Operand
	for _, p := range params {
		inputs = append(inputs, h.input(p.Name, p.Type))
	}
	return inputs
}

func assume(guard, fact *ir.Term) ir.Step {
	return ir.Step{Kind: ir.AssumeStep, Guard: guard, Term: fact}
}

// call adds a call of f from the initial state, or from the final state of the last call whose result it takes.
func (h *Harness) call(f *names.Function, args ...Operand) *Call {
	var after *Call
	for _, arg := range args {
		if arg.Call != nil && (after == nil || slices.Index(h.Calls, arg.Call) > slices.Index(h.Calls, after)) {
			after = arg.Call
		}
	}
	return h.callAfter(after, f, args...)
}

// callAfter adds a call of f that is made when after, unless that is nil, has returned.
func (h *Harness) callAfter(after *Call, f *names.Function, args ...Operand) *Call {
	c := &Call{Function: f, Args: args, After: after, before: initialState, when: ir.True}
	if after != nil {
		c.before, c.when = after.state, ir.And(after.when, after.returns())
	}
	return h.add(c)
}

func (h *Harness) add(c *Call) *Call {
	var texts []string
	for _, arg := range c.Args {
		texts = append(texts, arg.Name)
	}
	c.Text = c.Function.Call(texts)
	c.needsPre = len(h.from.functions) == 0 || h.from.code.Proc(c.Function) == h.from.code.Proc(h.from.functions[0])

	var outs []*ir.Term
	c.Term, outs = h.invoke(c.Function, c.Args, c.before)
	c.thrown, c.state = outs[len(outs)-2], outs[len(outs)-1]
	h.from.publish(c, outs)
	for i, field := range c.Function.Signature.Results {
		n := memory.Count(field.Type)
		c.results = append(c.results, Operand{Name: c.Text, Type: field.Type, leaves: outs[:n:n], state: c.state, Call: c, Index: i})
		outs = outs[n:]
	}
	h.Calls = append(h.Calls, c)
	return c
}

// invoke gives the term of a call and its outputs: the leaves of its results, its panic and its state.
func (h *Harness) invoke(f *names.Function, args []Operand, state *ir.Term) (term *ir.Term, outs []*ir.Term) {
	proc := h.from.code.Proc(f)
	term = ir.Call(proc.Name, append(argumentLeaves(f, args), state)...)
	return term, proc.Outs(term)
}

func argumentLeaves(f *names.Function, args []Operand) []*ir.Term {
	var leaves []*ir.Term
	for i, arg := range args {
		leaves = append(leaves, asType(arg.Type, arg.leaves, f.Signature.Params[i].Type)...)
	}
	return leaves
}

// evaluate calls an expression under guard. It holds if it is true and does not panic. What it writes is dropped.
func (h *Harness) evaluate(e *spec.Expression, guard *ir.Term, args []Operand, state *ir.Term) (step ir.Step, holds *ir.Term) {
	term, outs := h.invoke(e.Function, args, state)
	return ir.Step{Kind: ir.CallStep, Guard: guard, Term: term}, ir.And(isNil(outs[1]), outs[0])
}

// admit gives the steps that drop a run in which c would break Pre or have a null receiver, and guard with those conditions added.
func (h *Harness) admit(c *Call, guard *ir.Term) (steps []ir.Step, admitted *ir.Term) {
	if s := c.Function.Signature; s.JVM && s.Receiver && c.Args[0].Type.IsJava() { // in a port, it may be given as a string
		steps = append(steps, assume(guard, ir.Not(isNil(c.Args[0].leaves[0]))))
	}
	if h.from.pre == nil || !c.needsPre {
		return steps, guard
	}
	step, holds := h.evaluate(h.from.pre, guard, c.Args, c.before)
	return append(steps, step, assume(guard, holds)), ir.And(guard, holds)
}

// schedule gives each call its steps, once all the calls are known. What can be admitted on the inputs alone is admitted first.
func (h *Harness) schedule() {
	h.admission = slices.Insert(h.admission, 0, assume(ir.True, alike.Admitted(typedOf(h.operands))))
	onInputs := func(c *Call) bool {
		return c.before == initialState && !slices.ContainsFunc(c.Args, func(arg Operand) bool { return arg.Call != nil })
	}
	for _, c := range h.Calls {
		if onInputs(c) {
			var steps []ir.Step
			steps, h.admitted = h.admit(c, h.admitted)
			h.admission = append(h.admission, steps...)
		}
	}
	guards := map[*Call]*ir.Term{nil: h.admitted}
	for _, c := range h.Calls {
		guard := ir.And(guards[c.After], c.when)
		if !onInputs(c) {
			c.steps, guard = h.admit(c, guard)
		}
		guards[c] = guard
		c.steps = append(c.steps, ir.Step{Kind: ir.CallStep, Guard: guard, Term: c.Term, Pos: h.from.code.Proc(c.Function).Pos})
	}
}

// finish adds Main, whose results are the claim and whether its failure is certain.
// A failure that is not certain is left to the comparison.
func (h *Harness) finish(claim, certain *ir.Term) {
	steps := slices.Clone(h.admission)
	for _, c := range h.Calls {
		steps = append(steps, c.steps...)
	}
	if h.startsAfresh() {
		h.Assumptions = append(h.Assumptions, "calls that do not feed each other start from the same memory, and from the same state of the world")
	}
	if !h.IsAlikeOnly() && h.Law().Kind != Identical {
		claim = ir.And(claim, h.guessesNoOrder())
	}
	main := h.proc(MainProc, append(steps, h.later...), claim, certain)
	main.Params = append(main.Params, h.Skolems...)
	h.Program.Add(main)
}

// guessesNoOrder holds if no call has depended on an order of evaluation in which the compiler may differ from the translation.
func (h *Harness) guessesNoOrder() *ir.Term {
	var facts []*ir.Term
	for _, c := range h.Calls {
		if _, written := link.Footprint(h.Program, c.Term.Name); slices.Contains(written, memory.GuessedOrders) {
			facts = append(facts, ir.Implies(c.when, ir.Eq(ir.Read(memory.GuessedOrders, c.state), ir.Read(memory.GuessedOrders, c.before))))
		}
	}
	return ir.And(facts...)
}

// startsAfresh reports whether the clause of a stock law drops what one of its calls writes before it makes another.
func (h *Harness) startsAfresh() bool {
	first := slices.DeleteFunc(slices.Clone(h.Calls), func(c *Call) bool { return c.After != nil })
	if h.Sides != nil || h.Premise != "" || len(first) < 2 {
		return false
	}
	_, written := link.Footprint(h.Program, first[0].Term.Name, first[1].Term.Name)
	return slices.ContainsFunc(written, func(region *ir.Region) bool { return !region.Private })
}

// proc is a procedure of the harness's inputs.
func (h *Harness) proc(name string, steps []ir.Step, results ...*ir.Term) *ir.Proc {
	var params []*ir.Term
	for _, in := range h.operands {
		params = append(params, in.leaves...)
	}
	return &ir.Proc{Name: name, Params: append(params, initialState), Steps: steps, Results: results}
}

// allReturn holds if no call that is made panics.
func (h *Harness) allReturn() *ir.Term {
	var returns []*ir.Term
	for _, c := range h.Calls {
		returns = append(returns, ir.Implies(c.when, c.returns()))
	}
	return ir.And(returns...)
}

// require finishes a clause that says: no call panics, and fact holds.
func (h *Harness) require(fact *ir.Term) {
	h.schedule()
	claim := ir.And(h.allReturn(), fact)
	h.finish(claim, ir.Not(claim))
}

// Restore undoes the rewriting of expressions in a text that may quote them.
func (h *Harness) Restore(pos ir.Pos, text string) string {
	for _, e := range h.from.expressions {
		if strings.HasSuffix(pos.File, e.Function.Name) {
			return e.Restore(text)
		}
	}
	return text
}

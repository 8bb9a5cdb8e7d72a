package translate

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// unsupported is what the translator panics with at something that it cannot model.
type unsupported struct {
	reason string // continues the function's name: "converts an unsafe.Pointer"
	pos    token.Pos
	always bool // no run of the function can be modelled, whatever path it takes
}

// A procedure is one attempt at the flow graph of a job.
type procedure struct {
	*session
	*lessons
	job     *job
	graph   *flow.Graph
	block   *flow.Block // where the next instruction goes
	state   *ir.Term
	inputs  []*ir.Term // the parameters as they were on entry
	results []*ir.Term // zeros of the results' sorts
	inlined int        // instructions so far

	instruction ssa.Instruction     // of the job's own function, that is being translated; nil from its deferred calls on
	movable     map[ssa.Value]*cell // by origin
}

// lessons are what failed attempts have shown.
type lessons struct {
	escapes  map[ssa.Value]bool
	moves    map[ssa.Instruction][]ssa.Value // what must be in memory before each
	planned  int                             // moves in all
	noInline map[*ssa.Function]bool
}

func newLessons() *lessons {
	return &lessons{escapes: map[ssa.Value]bool{}, moves: map[ssa.Instruction][]ssa.Value{}, noInline: map[*ssa.Function]bool{}}
}

func (l *lessons) count() int { return len(l.escapes) + l.planned + len(l.noInline) }

// translate returns the procedures of j, the function's own first.
func (s *session) translate(j *job) []*ir.Proc {
	for learnt := newLessons(); ; {
		before := learnt.count()
		procs, fault := s.attempt(j, learnt)
		switch {
		case learnt.count() > before:
		case fault != nil:
			return s.unmodelled(j, *fault)
		default:
			procs[0].Signature = j.signature()
			return procs
		}
	}
}

func (s *session) attempt(j *job, learnt *lessons) (procs []*ir.Proc, fault *unsupported) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case unsupported:
			fault = &thrown
		default:
			fault = &unsupported{reason: fmt.Sprintf("trips a bug in Pequod (%v)", thrown)}
		}
	}()
	before := learnt.count()
	f := s.begin(j, learnt, j.function.Signature.Results())
	callee, args := f.parameters()
	f.start()
	result, modelled := f.callIntrinsic(j.function, args)
	if !modelled {
		var err error
		if callee.function, err = load.Body(j.function); err != nil {
			return nil, &unsupported{reason: whyNoBody(err)}
		}
		result = f.enter(callee, args, nil)
	}
	f.leave(result)
	if f.checkMoves(); learnt.count() > before {
		return nil, nil // the graph is of no use
	}
	procs, err := f.graph.Procs()
	if err != nil {
		panic(err)
	}
	return procs, nil
}

func whyNoBody(err error) string {
	switch {
	case errors.Is(err, load.ErrNoBody):
		return "has no Go body: it is assembly, or linked in"
	case errors.Is(err, load.ErrCgo):
		return err.Error()
	}
	return "does not compile: " + err.Error()
}

// begin starts a procedure. The frame that it returns has no function: it is the one that calls the job's.
func (s *session) begin(j *job, learnt *lessons, results *types.Tuple) *frame {
	p := &procedure{session: s, lessons: learnt, job: j, graph: flow.New(j.name, j.pos()), movable: map[ssa.Value]*cell{}}
	p.block = p.graph.Entry()
	for v := range results.Variables() {
		p.results = append(p.results, memory.Zero(describe.Type(v.Type()))...)
	}
	f := &frame{procedure: p, handler: handler{p.graph.Variable("panic", ir.Ref), p.graph.NewBlock()}}
	if j.function != nil {
		f.pos = j.function.Pos()
	}
	return f
}

func (j *job) pos() ir.Pos {
	if j.function == nil {
		return ir.Pos{}
	}
	return describe.Position(j.function.Pos())
}

// start follows the last parameter.
func (f *frame) start() {
	entered := f.graph.Param("memory", ir.State)
	f.inputs = append(f.inputs, entered)
	f.state = f.graph.Variable("state", ir.State)
	f.block.Assign(f.state, entered)
	f.handler.block.Return(slices.Concat(f.results, []*ir.Term{f.handler.thrown, f.state})...)
}

// leave returns result from the procedure.
func (f *frame) leave(result value) {
	f.block.Return(slices.Concat(f.leaves(result), []*ir.Term{ir.Nil, f.state})...)
}

func (p *procedure) parameter(name string, t types.Type) value {
	var v value
	for _, leaf := range memory.Leaves(name, describe.Type(t)) {
		v.terms = append(v.terms, p.graph.Param(leaf.Name, leaf.Sort))
	}
	p.inputs = append(p.inputs, v.terms...)
	return v
}

// parameters declares those of the job: what the function captures, and then its arguments.
func (p *procedure) parameters() (callee closure, args []value) {
	callee = unpackClosure(p.job.function, p.parameter)
	for i, param := range describe.Params(p.job.function.Signature) {
		if i < len(p.job.known) && p.job.known[i] != nil {
			known := unpackClosure(p.job.known[i], p.parameter)
			args = append(args, value{closure: &known})
			continue
		}
		name := param.Name()
		if name == "" || name == "_" {
			name = fmt.Sprint("arg", i)
		}
		args = append(args, p.parameter(name, param.Type()))
	}
	return callee, args
}

// signature describes the job's parameters, those that stand for closures included.
func (j *job) signature() *ir.Signature {
	signature := describe.Signature(describe.DisplayName(j.function), j.function.Signature)
	params := signature.Params
	signature.Params = capturedFields(j.function)
	for i, param := range params {
		if i < len(j.known) && j.known[i] != nil {
			signature.Params = append(signature.Params, capturedFields(j.known[i])...)
		} else {
			signature.Params = append(signature.Params, param)
		}
	}
	return signature
}

func capturedFields(function *ssa.Function) []ir.Field {
	var fields []ir.Field
	for _, free := range function.FreeVars {
		if !usage.IsItself(free) {
			fields = append(fields, ir.Field{Name: free.Name(), Type: describe.Type(capturedType(free))})
		}
	}
	return fields
}

// capturedType is the type of what a closure holds for a variable: its value if that never changes, or else its address.
func capturedType(free *ssa.FreeVar) types.Type {
	if usage.SetOnce(free) {
		return describe.Elem(free.Type())
	}
	return free.Type()
}

// unmodelled returns procedures for j that say only that it is some function, the same one wherever its code is the same.
func (s *session) unmodelled(j *job, fault unsupported) []*ir.Proc {
	outside := s.unmodelledCall(j, fault)
	call := ir.Call(outside.Name, outside.Params...)
	return []*ir.Proc{{
		Name: j.name, Pos: j.pos(), Params: outside.Params, Results: outside.Outs(call), Signature: outside.Signature,
		Steps: []ir.Step{{Kind: ir.CallStep, Guard: ir.True, Term: call, Pos: outside.Pos, Note: wholly}},
	}}
}

// wholly is the note on the one step of a function none of which is modelled.
const wholly = "not modelled"

// unmodelledCall declares the outside procedure that stands for the runs of j that come to fault.
func (s *session) unmodelledCall(j *job, fault unsupported) *ir.Proc {
	code, pos := []string{j.name, fault.reason}, j.pos()
	signature := &ir.Signature{Name: j.name}
	if j.function != nil {
		code, signature = []string{s.abstraction.fingerprintOf(j.function), fault.reason}, j.signature()
	}
	for i, known := range j.known {
		if known != nil {
			code = append(code, fmt.Sprint(i), s.abstraction.fingerprintOf(known))
		}
	}
	if fault.pos.IsValid() {
		pos = describe.Position(fault.pos)
	}
	outside := ir.Outside{Memory: true, Unsupported: signature.Name + " " + fault.reason}
	return s.declareOutside("unmodelled "+signature.Name+" "+load.Digest(code...), pos, signature, outside)
}

// abandonIf makes the runs in which cond holds count as calls of an unmodelled function.
func (f *frame) abandonIf(cond *ir.Term, reason string) {
	if cond == ir.True {
		f.refuse(reason)
	}
	if cond != ir.False {
		abandoned, rest := f.graph.NewBlock(), f.graph.NewBlock()
		f.block.Branch(cond, abandoned, rest)
		f.block = abandoned
		f.abandon(unsupported{reason: reason, pos: f.pos})
		f.block = rest
	}
}

// refuse gives up on the runs that get to this point.
func (f *frame) refuse(reason string) { panic(unsupported{reason: reason, pos: f.pos}) }

// abandon ends the current block with the outcome of an unmodelled function of the procedure's own inputs.
func (f *frame) abandon(fault unsupported) {
	if f.job.function == nil {
		panic(fault)
	}
	if f.isInlined() {
		f.noInline[f.function] = true // on its own it is the same unmodelled function for every caller
	}
	outside := f.unmodelledCall(f.job, fault)
	outs := f.variablesLike("unmodelled", outside.Results)
	f.block.Call(outside.Name, f.inputs, outs, outside.Pos)
	f.block.Return(outs...)
}

func (p *procedure) variablesLike(name string, terms []*ir.Term) []*ir.Term {
	variables := make([]*ir.Term, len(terms))
	for i, t := range terms {
		variables[i] = p.graph.Variable(name, t.Sort)
	}
	return variables
}

func (p *procedure) variables(name string, t *ir.Type) []*ir.Term {
	var variables []*ir.Term
	for _, leaf := range memory.Leaves(name, t) {
		variables = append(variables, p.graph.Variable(leaf.Name, leaf.Sort))
	}
	return variables
}

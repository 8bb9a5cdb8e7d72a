package translate

import (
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

// A frame is one call of a function in a procedure: the job's own, or one that is inlined.
type frame struct {
	*procedure
	function *ssa.Function
	caller   *frame
	deferrer *frame // the frame whose panic this one can recover
	handler  handler
	pos      token.Pos // of the instruction being translated
	test     *ssa.If   // that depends on it alone, if it is a call
	name     string    // for the variables that hold its result

	values        map[ssa.Value]value
	blocks        map[*ssa.BasicBlock]*flow.Block // those that are known to be reached
	loopVariables map[ssa.Value]*ssa.Alloc
	loopHeads     map[*ssa.Alloc]*flow.Block // of ranges over integers, by counter
	defers        *defers
	joined        map[ssa.Value]*joinedText // by the variable that holds the parts

	returned *flow.Block
	result   value
}

// A handler is where a panic goes.
type handler struct {
	thrown *ir.Term
	block  *flow.Block
}

func (f *frame) isInlined() bool { return f.caller != nil && f.caller.caller != nil }

// enter translates the body of callee in place, and returns its result.
func (f *frame) enter(callee closure, args []value, deferrer *frame) value {
	inner := &frame{
		procedure: f.procedure, function: callee.function, caller: f, deferrer: deferrer, handler: f.handler, pos: f.pos,
		values: map[ssa.Value]value{}, blocks: map[*ssa.BasicBlock]*flow.Block{}, loopHeads: map[*ssa.Alloc]*flow.Block{},
		loopVariables: usage.LoopVariables(callee.function), returned: f.graph.NewBlock(),
	}
	for i, param := range callee.function.Params {
		inner.values[param] = args[i]
	}
	for i, free := range callee.function.FreeVars {
		inner.values[free] = callee.bindings[i]
	}
	f.noteSharedDigits(callee.function)
	inner.startJoins()
	inner.result = f.resultVariables(callee.function.Signature.Results())
	inner.prepareDefers()
	f.block.Jump(inner.reach(callee.function.Blocks[0]))
	inner.translateBlocks()
	if !inner.isInlined() {
		f.instruction = nil
	}
	if inner.finishDefers() {
		inner.translateBlocks()
	}
	f.block = inner.returned
	return inner.result
}

// resultVariables returns new variables for the results of a call.
func (f *frame) resultVariables(results *types.Tuple) value {
	var parts []value
	for v := range results.Variables() {
		parts = append(parts, value{terms: f.variables(f.variableName(), describe.Type(v.Type()))})
	}
	return tupleOf(parts)
}

// reach notes that control can get to b.
func (f *frame) reach(b *ssa.BasicBlock) *flow.Block {
	if f.blocks[b] == nil {
		f.blocks[b] = f.graph.NewBlock()
		f.blocks[b].Pos = describe.Position(firstPos(b))
	}
	return f.blocks[b]
}

func firstPos(b *ssa.BasicBlock) token.Pos {
	for _, block := range append([]*ssa.BasicBlock{b}, b.Succs...) {
		for _, instruction := range block.Instrs {
			if instruction.Pos().IsValid() {
				return instruction.Pos()
			}
		}
	}
	return b.Parent().Pos()
}

// translateBlocks translates the blocks that are reached, each after those that dominate it.
// What constants rule out is never looked at.
func (f *frame) translateBlocks() {
	order := f.function.DomPreorder()
	for progress := true; progress; {
		progress = false
		for _, b := range order {
			if f.blocks[b] != nil && !f.blocks[b].Ended() {
				progress, f.block = true, f.blocks[b]
				f.translateBlock(b)
			}
		}
	}
}

func (f *frame) translateBlock(b *ssa.BasicBlock) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case unsupported:
			if fault.always || !f.isInlined() && isUnavoidable(b) {
				panic(fault)
			}
			f.abandon(fault)
		default:
			panic(fault)
		}
	}()
	if f.isInlined() {
		f.inlined += len(b.Instrs)
	}
	instructions := schedule(b)
	for i, instruction := range instructions {
		if instruction.Pos().IsValid() {
			f.pos = instruction.Pos()
			if _, isPhi := instruction.(*ssa.Phi); !isPhi && (!f.isInlined() || f.function.Parent() != nil) {
				f.block.Line(describe.Position(f.pos))
			}
		}
		f.test = testOf(instructions[i:])
		if !f.isInlined() && b != f.function.Recover {
			f.instruction = instruction
			f.makeMoves()
		}
		f.translate(instruction)
	}
}

// testOf returns the If that ends a block, if all that comes before it in rest is a call whose result only it uses.
func testOf(rest []ssa.Instruction) *ssa.If {
	call, isCall := rest[0].(*ssa.Call)
	test, isTest := rest[len(rest)-1].(*ssa.If)
	if len(rest) == 2 && isCall && isTest && test.Cond == call && len(*call.Referrers()) == 1 {
		return test
	}
	return nil
}

// isUnavoidable reports whether every run that returns passes through b.
func isUnavoidable(b *ssa.BasicBlock) bool {
	return !slices.ContainsFunc(b.Parent().Blocks, func(other *ssa.BasicBlock) bool {
		return returns(other) && other != b.Parent().Recover && !b.Dominates(other)
	})
}

func returns(b *ssa.BasicBlock) bool {
	_, ok := last(b).(*ssa.Return)
	return ok
}

func last(b *ssa.BasicBlock) ssa.Instruction { return b.Instrs[len(b.Instrs)-1] }

// edge returns the block to go to for the index'th successor of from, which sets that one's phis.
func (f *frame) edge(from *ssa.BasicBlock, index int) *flow.Block {
	to := from.Succs[index]
	if _, ok := to.Instrs[0].(*ssa.Phi); !ok {
		return f.reach(to)
	}
	var variables, values []*ir.Term
	for _, instruction := range to.Instrs {
		if phi, ok := instruction.(*ssa.Phi); ok {
			incoming := f.value(phi.Edges[slices.Index(to.Preds, from)])
			if incoming.local != nil && f.loopVariables[phi] != nil {
				f.values[phi] = incoming
			} else {
				variables, values = append(variables, f.phiVariables(phi, incoming)...), append(values, f.leaves(incoming)...)
			}
		}
	}
	edge := f.graph.NewBlock()
	edge.AssignAll(variables, values)
	edge.Jump(f.reach(to))
	return edge
}

func (f *frame) phiVariables(phi *ssa.Phi, incoming value) []*ir.Term {
	if _, known := f.values[phi]; !known {
		v := value{terms: f.variables(phi.Comment, describe.Type(phi.Type()))}
		if incoming.place != nil && f.loopVariables[phi] != nil {
			v = pointerTo(incoming.place.At(v.terms[0], v.terms[1]))
		}
		f.values[phi] = v
	}
	return f.values[phi].terms
}

func (f *frame) branch(in *ssa.If) {
	cond := f.term(in.Cond)
	// go/ssa tests a range over an integer before the loop and again at its foot. One test at its head is the usual loop.
	if counter, limit := integerRange(in); counter != nil {
		known := f.loopHeads[counter] != nil
		if !known {
			f.loopHeads[counter] = f.graph.NewBlock()
			f.loopHeads[counter].Pos = describe.Position(firstPos(in.Block().Succs[0]))
		}
		if f.block.Jump(f.loopHeads[counter]); known {
			return
		}
		f.block, cond = f.loopHeads[counter], ir.Lt(f.values[counter].local.cell.variables[0], f.term(limit))
	}
	switch cond {
	case ir.True:
		f.block.Jump(f.edge(in.Block(), 0))
	case ir.False:
		f.block.Jump(f.edge(in.Block(), 1))
	default:
		f.block.Branch(cond, f.edge(in.Block(), 0), f.edge(in.Block(), 1))
	}
}

// integerRange returns the counter and the limit of the range over an integer that in tests, if it does.
func integerRange(in *ssa.If) (counter *ssa.Alloc, limit ssa.Value) {
	test, ok := in.Cond.(*ssa.BinOp)
	if !ok || test.Op != token.LSS || test.Pos().IsValid() {
		return nil, nil
	}
	for _, instruction := range slices.Backward(in.Block().Instrs) {
		switch instruction := instruction.(type) {
		case *ssa.Alloc:
			counter = instruction
		case *ssa.Store:
			counter, _ = instruction.Addr.(*ssa.Alloc)
		default:
			continue
		}
		break
	}
	if counter == nil || counter.Comment != usage.IntegerCounter {
		return nil, nil
	}
	return counter, test.Y
}

// ret returns to the caller. The body of a range goes straight to where the iterator's
// test of its result leads, so that what it does on leaving the loop is not part of the loop.
func (f *frame) ret(in *ssa.Return) {
	parts := make([]value, len(in.Results))
	for i, result := range in.Results {
		parts[i] = f.value(result)
	}
	if test := f.caller.test; test != nil && usage.IsRangeBody(f.function) {
		f.block.Jump(f.caller.edge(test.Block(), slices.Index([]*ir.Term{ir.True, ir.False}, parts[0].terms[0])))
		return
	}
	// The result of the only return keeps what is known about it.
	if f.isInlined() && !slices.ContainsFunc(f.function.Blocks, func(b *ssa.BasicBlock) bool { return b != in.Block() && returns(b) }) {
		f.result = tupleOf(parts)
	} else {
		f.block.AssignAll(f.leaves(f.result), f.leaves(tupleOf(parts)))
	}
	f.block.Jump(f.returned)
}

// throwIf panics with thrown where cond holds.
func (f *frame) throwIf(cond, thrown *ir.Term) {
	if cond == ir.False {
		return
	}
	failed, rest := f.graph.NewBlock(), f.graph.NewBlock()
	failed.Assign(f.handler.thrown, thrown)
	failed.Jump(f.handler.block)
	f.block.Branch(cond, failed, rest)
	f.block = rest
}

// check panics as the runtime does unless ok. The real message may mention the operands.
func (f *frame) check(ok *ir.Term, message string, operands ...*ir.Term) {
	if ok != ir.True {
		f.throwIf(ir.Not(ok), f.runtimeError(message, operands...))
	}
}

func (f *frame) runtimeError(message string, operands ...*ir.Term) *ir.Term {
	if !f.exactPanics {
		return ir.Make(ir.NewCtor(message, ir.Box))
	}
	text := ir.Text("runtime error: " + message)
	if len(operands) > 0 {
		text = ir.Apply(signed(panicText, operands), text.Sort, append([]*ir.Term{text}, operands...)...)
	}
	object, _ := load.Runtime().Lookup("Error").Object("Error")
	f.noteType(object.Type(), "")
	return memory.Box(describe.Type(object.Type()), []*ir.Term{text})
}

const nilDereference = "invalid memory address or nil pointer dereference"

func (f *frame) checkNotNil(ref *ir.Term) { f.check(ir.Ne(ref, ir.Nil), nilDereference) }

func (f *frame) throw(in *ssa.Panic) {
	thrown := f.term(in.X)
	if thrown.Op != ir.OpMake {
		f.throwIf(ir.Eq(thrown, ir.Nil), f.runtimeError("panic called with nil argument", thrown))
	}
	f.block.Assign(f.handler.thrown, thrown)
	f.block.Jump(f.handler.block)
}

// choose runs one of two pieces of translation, as cond has it, and returns the terms that it gives.
func (f *frame) choose(cond *ir.Term, ifTrue, ifFalse func() []*ir.Term) []*ir.Term {
	switch cond {
	case ir.True:
		return ifTrue()
	case ir.False:
		return ifFalse()
	}
	yes, no, joined := f.graph.NewBlock(), f.graph.NewBlock(), f.graph.NewBlock()
	f.block.Branch(cond, yes, no)
	f.block = yes
	terms := ifTrue()
	variables := f.variablesLike(f.variableName(), terms)
	f.block.AssignAll(variables, terms)
	f.block.Jump(joined)
	f.block = no
	terms = ifFalse()
	f.block.AssignAll(variables, terms)
	f.block.Jump(joined)
	f.block = joined
	return variables
}

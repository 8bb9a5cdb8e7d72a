package translate

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An operand is a term, with what the frames know of it.
type operand struct {
	frames.Value
	term *ir.Term
}

// A builder makes one unit.
type builder struct {
	*Translator
	unit  *unit
	graph *flow.Graph
	block *flow.Block
	state *ir.Term // a variable
	// thrown is the variable that uncaught holds the exception in. Having one such exit keeps loops simple.
	thrown   *ir.Term
	uncaught *flow.Block

	pos       ir.Pos
	observed  bool
	strangers *ir.Region // of a late dispatch: the detail without which its receiver is of a class that the program knows
	inJDK     bool       // the code is the JDK's or a model's
	quiet     bool       // its outside calls are made only where callsOut counts anyway
	// raise ends the block by throwing an exception. It is nil while a call is made that throws none.
	raise func(exception operand)
	err   error
}

// newBuilder starts a procedure with the source-level convention, and returns its parameters.
func (t *Translator) newBuilder(name string, pos ir.Pos, names []string, inputs []cf.Type, result cf.Type) (*builder, []operand) {
	b := t.newPureBuilder(name, pos)
	params := make([]operand, len(inputs))
	for i, input := range inputs {
		params[i] = operand{frames.Value{Type: input}, b.graph.Param(names[i], arith.Sort(input))}
	}
	b.state, b.thrown, b.uncaught = b.graph.Param("state", ir.State), b.graph.Variable("thrown", ir.Ref), b.graph.NewBlock()
	if result == cf.Void {
		b.uncaught.Return(b.thrown, b.state)
	} else {
		b.uncaught.Return(ir.Zero(arith.Sort(result)), b.thrown, b.state)
	}
	b.raise = b.leave
	return b, params
}

func (t *Translator) newPureBuilder(name string, pos ir.Pos) *builder {
	graph := flow.New(name, pos)
	return &builder{Translator: t, unit: &unit{}, graph: graph, block: graph.Entry(), pos: pos}
}

func (b *builder) finish() (*unit, error) {
	if b.err != nil {
		return nil, b.err
	}
	procs, err := b.graph.Procs()
	if err != nil {
		return nil, err
	}
	b.unit.procs = append(procs, b.unit.procs...)
	return b.unit, nil
}

// mustFinish finishes a unit that no user's code has gone into, so that an error is a bug.
func (b *builder) mustFinish() *unit {
	u, err := b.finish()
	if err != nil {
		panic(err)
	}
	return u
}

// unsupported gives up on the whole unit.
func (b *builder) unsupported(format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf(format, args...)
	}
}

// leave throws an exception to the caller.
func (b *builder) leave(exception operand) {
	b.block.Assign(b.thrown, exception.term)
	b.block.Jump(b.uncaught)
}

// ret returns normally. The result is nil for void.
func (b *builder) ret(result *ir.Term) {
	if result == nil {
		b.block.Return(ir.Nil, b.state)
	} else {
		b.block.Return(result, ir.Nil, b.state)
	}
}

// when emits what must end its block, under a condition, and goes on where that does not hold.
func (b *builder) when(cond *ir.Term, emit func()) {
	if cond == ir.False {
		return
	}
	taken, rest := b.graph.NewBlock(), b.graph.NewBlock()
	b.block.Branch(cond, taken, rest)
	b.block = taken
	emit()
	b.block = rest
}

// dropRuns leaves the runs in which cond holds out of the question.
func (b *builder) dropRuns(cond *ir.Term) {
	b.when(cond, func() {
		b.assume(ir.False)
		b.leave(operand{term: ir.Nil})
	})
}

// provided emits code that runs only under a condition.
func (b *builder) provided(cond *ir.Term, emit func()) {
	b.choose(cf.Void, cond, func() *ir.Term { emit(); return nil }, func() *ir.Term { return nil })
}

// choose runs one of two pieces of code, each of which gives a value of a type, or nil for void.
func (b *builder) choose(t cf.Type, cond *ir.Term, then, otherwise func() *ir.Term) (result *ir.Term) {
	switch cond {
	case ir.True:
		return then()
	case ir.False:
		return otherwise()
	}
	if t != cf.Void {
		result = b.graph.Variable("result", arith.Sort(t))
	}
	join := b.graph.NewBlock()
	finish := func(x *ir.Term) {
		if result != nil {
			b.block.Assign(result, x)
		}
		b.block.Jump(join)
	}
	b.when(cond, func() { finish(then()) })
	finish(otherwise())
	b.block = join
	return result
}

// hold returns a term for the present value of x, which later assignments leave alone.
func (b *builder) hold(x *ir.Term) *ir.Term {
	if x.Closed() {
		return x
	}
	if _, ok := b.lambdaOf(x); ok { // keep it plain which lambda it is
		captured := make([]*ir.Term, len(x.Args))
		for i, arg := range x.Args {
			captured[i] = b.hold(arg)
		}
		return ir.Make(x.Ctor, captured...)
	}
	v := b.graph.Variable("t", x.Sort)
	b.block.Assign(v, x)
	return v
}

func (b *builder) assume(fact *ir.Term) {
	if fact != ir.True {
		b.block.Assume(fact)
	}
}

// load runs memory operations that give a value.
func (b *builder) load(operate func(m *memory.Memory) *ir.Term) (result *ir.Term) {
	b.store(func(m *memory.Memory) { result = b.hold(operate(m)) })
	return result
}

// store runs memory operations.
func (b *builder) store(operate func(m *memory.Memory)) {
	m := memory.NewMemory(b.state)
	operate(m)
	if b.assume(m.Assumed); m.State != b.state {
		b.block.Assign(b.state, m.State)
	}
}

// admit assumes what holds of every value of a type.
func (b *builder) admit(x *ir.Term, t cf.Type) {
	if t.IsReference() {
		b.store(func(m *memory.Memory) { m.Admit(b.Type(t), []*ir.Term{x}) })
	}
}

// know tells the program that there are values of a class.
func (b *builder) know(class cf.Type) {
	b.unit.kinds = appendNew(b.unit.kinds, kind{class: b.Described(b.Type(class))})
}

func (b *builder) takeForGranted(assumption string) {
	b.unit.assumptions = appendNew(b.unit.assumptions, assumption)
}

// callProc calls a procedure with the source-level convention, and throws what it throws.
func (b *builder) callProc(name string, args []operand, resultType cf.Type) (result *ir.Term) {
	thrown := b.graph.Variable("thrown", ir.Ref)
	outputs := []*ir.Term{thrown, b.state}
	if resultType != cf.Void {
		result = b.graph.Variable("result", arith.Sort(resultType))
		outputs = slices.Insert(outputs, 0, result)
	}
	b.block.Call(name, append(termsOf(args), b.state), outputs, b.pos)
	if b.raise == nil { // an endless run can still be cut off here
		b.when(ir.And(b.counts(memory.Endless), ir.Is(memory.ExitCtor, thrown)), func() { b.leave(operand{term: thrown}) })
	} else {
		b.when(ir.Ne(thrown, ir.Nil), func() { b.raise(operand{frames.Value{Type: cf.Throwable, NonNull: true}, thrown}) })
	}
	return result
}

// callSafely makes an outside call that never throws.
func (b *builder) callSafely(m *cf.Method, outside ir.Outside, identity string, args []operand) *ir.Term {
	defer func(raise func(operand)) { b.raise = raise }(b.raise)
	b.raise = nil
	return b.callOutside(m, outside, identity, args)
}

func termsOf(operands []operand) []*ir.Term {
	terms := make([]*ir.Term, len(operands))
	for i, o := range operands {
		terms[i] = o.term
	}
	return terms
}

func valuesOf(operands []operand) []frames.Value {
	values := make([]frames.Value, len(operands))
	for i, o := range operands {
		values[i] = o.Value
	}
	return values
}

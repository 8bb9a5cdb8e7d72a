package translate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A methodBuilder translates bytecode. Within a block the operand stack is a
// list of terms; between blocks it is passed in one variable for each depth and sort.
type methodBuilder struct {
	*builder
	method *frames.Method
	at     int
	stack  []*ir.Term

	blocks  map[int]*flow.Block // by leader
	pending []int

	variables    map[frames.Def]*frames.Variable
	locals       map[*frames.Variable]*ir.Term
	slots        map[slot]*ir.Term
	known        map[frames.Def]*ir.Term // the stores of terms whose values never change
	builderTexts map[int]*ir.Term        // by call, the variable for the text of its receiver, if that is a local StringBuilder
	rewritten    map[int]rewriting       // the instructions that work on an object which is kept in variables
	compared     []*ir.Term              // the operands of the last lcmp or fcmp

	inspecting  []cf.Handler // the handlers that use the exception that they catch
	skipped     map[int]bool // what would only fill in an exception that is a token
	usesStatics bool
	monitor     *ir.Term // what a synchronized method locks
}

// A rewriting translates an instruction in place of translateStep.
type rewriting func(step *frames.Step, x []operand) *ir.Term

type slot struct {
	depth int
	sort  *ir.Sort
}

// translateCode translates a method, or says where and why it cannot.
func (t *Translator) translateCode(c callee) (u *unit, pos ir.Pos, err error) {
	pos = linker.Pos(c.method, 0)
	method, err := t.Analyse(c.method)
	if at := (*frames.Error)(nil); errors.As(err, &at) {
		pos = linker.Pos(c.method, at.Line)
	}
	if err != nil {
		return nil, pos, err
	}
	base, params := t.newBuilder(c.name, pos, frames.InputNames(c.method), c.method.Inputs(), c.method.Result)
	b := &methodBuilder{
		builder: base, method: method, blocks: map[int]*flow.Block{}, variables: method.Variables(),
		locals: map[*frames.Variable]*ir.Term{}, slots: map[slot]*ir.Term{}, known: map[frames.Def]*ir.Term{},
		inspecting: inspectingHandlers(method), skipped: map[int]bool{}, builderTexts: map[int]*ir.Term{}, rewritten: map[int]rewriting{},
	}
	b.raise, b.inJDK = b.throw, t.isOfJDK(c.method)
	defer func() {
		fault := recover()
		if illSorted, ok := fault.(ir.IllSorted); ok {
			u, pos, err = nil, b.pos, fmt.Errorf("the bytecode is not valid: %w", illSorted)
		} else if fault != nil {
			panic(fault)
		}
	}()
	b.enter(params, c.shapes)
	for len(b.pending) > 0 && b.err == nil {
		b.at, b.pending = b.pending[0], b.pending[1:]
		b.translateBlock(c.observed)
	}
	if u, err = b.finish(); err == nil && b.usesStatics {
		t.addStaticObjects(u)
	}
	return u, b.pos, err
}

func (b *methodBuilder) enter(params []operand, shapes []*shape) {
	b.initialise(b.Owner(b.method.Class))
	if b.method.Name == "<clinit>" {
		b.unsupported("a static initialiser is not compared as a whole, only through the constants that it makes")
	}
	if !b.FirstEdition && !b.Owner(b.method.Class).Builtin && b.method.HasEndlessLoop() {
		b.lookAt(memory.Endless)
		b.lookAt(programExit)
	}
	b.enterMethod(params)
	for i, param := range params {
		variable := b.variables[frames.Param(i)]
		if shapes != nil && shapes[i] != nil && variable.Stores == 1 {
			b.known[frames.Param(i)] = shapes[i].of(param.term)
			b.usesStatics = true
		}
		if arith.Sort(variable.Type) == param.term.Sort {
			b.locals[variable] = param.term
		} else {
			b.block.Assign(b.local(variable), arith.Widen(param.term))
		}
	}
	b.jump(0)
}

func (b *methodBuilder) local(v *frames.Variable) *ir.Term {
	if b.locals[v] == nil {
		b.locals[v] = b.graph.Variable(v.Name, arith.Sort(v.Type))
	}
	return b.locals[v]
}

// entryStack returns the variables that hold the stack on entry to a leader.
func (b *methodBuilder) entryStack(leader int) (variables []*ir.Term) {
	for depth, v := range b.method.Steps[leader].Stack {
		key := slot{depth, arith.Sort(v.Type)}
		if b.slots[key] == nil {
			b.slots[key] = b.graph.Variable("operand", key.sort)
		}
		variables = append(variables, b.slots[key])
	}
	return variables
}

// jumpWith ends the block by going to a leader with a stack. Only code that is jumped to gets translated.
func (b *methodBuilder) jumpWith(leader int, stack []*ir.Term) {
	if b.blocks[leader] == nil {
		b.blocks[leader] = b.graph.NewBlock()
		b.blocks[leader].Pos = linker.Pos(b.method.Method, b.method.Steps[leader].Line)
		b.pending = append(b.pending, leader)
	}
	if len(stack) > 0 {
		b.block.AssignAll(b.entryStack(leader), stack)
	}
	b.block.Jump(b.blocks[leader])
}

func (b *methodBuilder) jump(leader int) { b.jumpWith(leader, b.stack) }

func (b *methodBuilder) translateBlock(observed bool) {
	b.block, b.stack = b.blocks[b.at], b.entryStack(b.at)
	b.noteCleanUp()
	for ; b.err == nil; b.at++ {
		step := &b.method.Steps[b.at]
		b.pos, b.observed = linker.Pos(b.method.Method, step.Line), observed || b.isInspected(b.at)
		if b.pos.Line != 0 {
			b.block.Line(b.pos)
		}
		operands := make([]operand, step.Pops)
		for i, v := range step.Operands() {
			operands[i] = operand{v, b.stack[step.Base()+i]}
		}
		b.stack = b.stack[:step.Base()]
		if b.skipped[b.at] {
			if step.Result.Type != "" {
				b.stack = append(b.stack, ir.Nil) // only what is skipped too will use it
			}
		} else if result := b.translateStep(step, operands); result != nil {
			b.push(step, result)
		}
		if b.block.Ended() {
			return
		}
		if b.method.Steps[b.at+1].Leader {
			b.jump(b.at + 1)
			return
		}
	}
}

func (b *methodBuilder) push(step *frames.Step, x *ir.Term) {
	b.stack = append(b.stack, arith.Widen(x))
	if t := step.Result.Type; t != frames.Null && b.IsLeaf(t) {
		b.know(t)
	}
}

// translateStep returns what the instruction pushes, or nil.
func (b *methodBuilder) translateStep(step *frames.Step, x []operand) *ir.Term {
	if rewrite := b.rewritten[b.at]; rewrite != nil {
		return rewrite(step, x)
	}
	switch step.Op {
	case cf.MonitorExit:
		b.exitMonitor(x[0].term)
	case cf.Nop, cf.Pop, cf.Dup, cf.Swap:
		for _, i := range step.Shuffle {
			b.stack = append(b.stack, x[i].term)
		}
	case cf.PushNull:
		return ir.Nil
	case cf.Push:
		return b.constant(step.Constant)
	case cf.Load:
		return b.read(step)
	case cf.Store:
		b.write(x[0])
	case cf.Increment:
		b.increment(step)
	case cf.IfZero, cf.If, cf.Goto, cf.Switch, cf.Return, cf.Throw:
		b.transfer(step, x)
	case cf.InvokeVirtual, cf.InvokeSpecial, cf.InvokeStatic, cf.InvokeInterface, cf.InvokeDynamic:
		if b.startStream(step) || b.startIterator(step) {
			return b.rewritten[b.at](step, x)
		}
		return b.invoke(step, x)
	default:
		if step.Op >= cf.Add && step.Op <= cf.Compare {
			return b.operate(step, x)
		}
		return b.access(step, x)
	}
	return nil
}

func (b *methodBuilder) constant(c *cf.Constant) *ir.Term {
	if c.Tag == cf.TagClass {
		return b.ClassConstant(cf.ObjectType(c.Text))
	}
	term := arith.Constant(c)
	if term == nil {
		b.unsupported("a method handle, method type or dynamic constant")
	}
	return term
}

func (b *methodBuilder) read(step *frames.Step) *ir.Term {
	defs := step.Variable.Defs
	if term := b.known[defs[0]]; term != nil && len(defs) == 1 {
		return term
	}
	return b.local(b.variables[defs[0]])
}

func (b *methodBuilder) write(x operand) {
	for i, entry := range b.stack { // an entry may have been loaded from the variable
		b.stack[i] = b.hold(entry)
	}
	variable := b.variables[frames.Def(b.at)]
	if _, isLambda := b.lambdaOf(x.term); isLambda || x.term.Closed() {
		b.known[frames.Def(b.at)] = b.hold(x.term)
	} else if b.isFixedLength(x) {
		b.known[frames.Def(b.at)] = x.term
	}
	b.block.Assign(b.local(variable), arith.Narrow(x.term, x.Value, variable.Type))
}

// isFixedLength reports whether x is the length of an array or string in a variable that is assigned only once.
// Saying so at each use spares a proof the invariant that n is still a.length.
func (b *methodBuilder) isFixedLength(x operand) bool {
	length := b.method.Producer(x.Value)
	if length == nil || length != &b.method.Steps[b.at-1] || b.method.Steps[b.at].Leader || length.Leader ||
		length.Op != cf.ArrayLength && (length.Op != cf.InvokeVirtual || length.Constant.Member.String() != "java.lang.String.length()") {
		return false
	}
	load := &b.method.Steps[b.at-2]
	return load.Op == cf.Load && b.variables[load.Variable.Defs[0]].Stores == 1
}

func (b *methodBuilder) increment(step *frames.Step) {
	x, n := arith.Widen(b.read(step)), arith.Int(step.N)
	note := fmt.Sprintf("%s += %d", b.variables[frames.Def(b.at)].Name, step.N)
	if step.N < 0 {
		note = fmt.Sprintf("%s -= %d", b.variables[frames.Def(b.at)].Name, -step.N)
	}
	b.overflow(ir.AddOverflows(x, n), note, cf.Int)
	b.write(operand{term: ir.Add(x, n)})
}

// overflow notes an operation of the user's or the JDK's. A model stands for a whole method, and has no operations of its own.
func (b *methodBuilder) overflow(cond *ir.Term, expression string, t cf.Type) {
	if cond != ir.False && !model.Owns(b.method.Class) && !model.WrapsByDesign(b.method.Method) {
		b.block.Overflow(cond, b.pos, expression+" overflows "+t.Java())
	}
}

func (b *methodBuilder) operate(step *frames.Step, operands []operand) *ir.Term {
	terms := termsOf(operands)
	x, y := terms[0], terms[len(terms)-1]
	if (step.Op == cf.Div || step.Op == cf.Rem) && y.Sort.IsInt() {
		b.check(ir.Eq(y, ir.Zero(y.Sort)), arithmeticException, literal("/ by zero"))
	}
	if cond := arith.Overflows(step.Op, x, y); cond != ir.False {
		b.overflow(cond, b.spell(step, spellingDepth), step.Type)
	}
	if step.Op == cf.Compare {
		b.compared = terms
	}
	return arith.Operate(step, terms)
}

func (b *methodBuilder) transfer(step *frames.Step, x []operand) {
	switch step.Op {
	case cf.Goto:
		b.jump(step.Target)
	case cf.Switch:
		b.switchOn(step, x[0].term)
	case cf.Throw:
		b.throwOperand(x[0])
	case cf.Return:
		var result *ir.Term
		if len(x) > 0 {
			b.widen(x[0], b.method.Result)
			result = arith.Narrow(x[0].term, x[0].Value, b.method.Result)
		}
		b.exitMethod()
		b.ret(result)
	default:
		b.branch(b.condition(step, x), step.Target)
	}
}

func (b *methodBuilder) branch(cond *ir.Term, target int) {
	if cond == ir.True {
		b.jump(target)
	} else {
		b.when(cond, func() { b.jump(target) })
	}
}

func (b *methodBuilder) condition(step *frames.Step, x []operand) *ir.Term {
	if step.Op == cf.If {
		if b.comparesValues(b.method, step) {
			b.lookAt(valueIdentity)
		}
		return arith.Compare(step.Test, x[0].term, x[1].term, 0)
	}
	if previous := b.method.Producer(x[0].Value); !step.Leader && previous == &b.method.Steps[b.at-1] && previous.Op == cf.Compare {
		return arith.Compare(step.Test, b.compared[0], b.compared[1], previous.N)
	}
	if x[0].NonNull {
		return ir.Truth(step.Test == cf.NotEqual)
	}
	return arith.Compare(step.Test, x[0].term, ir.Zero(x[0].term.Sort), 0)
}

func (b *methodBuilder) switchOn(step *frames.Step, key *ir.Term) {
	var targets []int
	tests := map[int][]*ir.Term{}
	for _, c := range step.Cases {
		if c.Target != step.Target && !slices.Contains(targets, c.Target) {
			targets = append(targets, c.Target)
		}
		tests[c.Target] = append(tests[c.Target], ir.Eq(key, arith.Int(int(c.Key))))
	}
	for _, target := range targets {
		b.when(ir.Or(tests[target]...), func() { b.jump(target) })
	}
	b.jump(step.Target)
}

package statics

import (
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

const (
	deepestCall  = 100
	longestArray = 1 << 17
	largestTerm  = 64 // of a number that rests on an uninterpreted function such as Math.log
)

// An activation is one call being run.
type activation struct {
	*initialisation
	method        *frames.Method
	depth, at     int
	locals, stack []value
}

// execute runs a method. It gives up where the code would throw, or branches on something unknown.
func (run *initialisation) execute(m *cf.Method, args []value, depth int) (result value, ended bool) {
	method, err := run.Analyse(m)
	if err != nil || depth > deepestCall {
		run.forgetMentioned(m, 0, map[*cf.Method]bool{})
		return value{}, false
	}
	a := &activation{initialisation: run, method: method, depth: depth, locals: make([]value, method.Body.MaxLocals)}
	slot := 0
	for i, t := range m.Inputs() {
		a.locals[slot] = args[i]
		slot += t.Slots()
	}
	for ; run.fuel > 0; run.fuel-- {
		step := &method.Steps[a.at]
		if step.Op == cf.Return {
			if step.Pops == 0 {
				return value{}, true
			}
			return a.stack[step.Base()].stored(m.Result), true
		}
		if !a.advance(step) {
			break
		}
	}
	for _, v := range slices.Concat(a.locals, a.stack) {
		run.expose(v)
	}
	run.forgetMentioned(m, a.at, map[*cf.Method]bool{})
	return value{}, false
}

// forgetMentioned gives up the class's own fields that the rest of an abandoned initialising method might have changed.
func (run *initialisation) forgetMentioned(m *cf.Method, from int, seen map[*cf.Method]bool) {
	if m.Class != run.class.Class || seen[m] || !run.initialises(m, m.Class) {
		return
	}
	seen[m] = from == 0
	code, err := m.Code()
	if err != nil {
		return // nothing has been assigned: a nest with unreadable code has no helpers that initialise
	}
	for _, in := range code.Instructions[earliestFrom(code, from):] {
		if in.Constant == nil || in.Constant.Member.Class == "" {
			continue
		}
		if f, err := run.Field(in.Constant.Member); err == nil && f.Class == m.Class && f.Flags.Has(cf.Static) {
			if run.expose(run.fields[f]); in.Op == cf.PutStatic && (!f.Flags.Has(cf.Final) || !run.fields[f].known()) {
				run.fields[f] = value{}
			}
		} else if callee, err := run.Method(in.Constant.Member); err == nil {
			run.forgetMentioned(callee, 0, seen)
		}
	}
}

// earliestFrom returns the first instruction that can run after the one at from.
func earliestFrom(code *cf.Code, from int) int {
	for at := len(code.Instructions) - 1; at >= from; at-- {
		in := &code.Instructions[at]
		if in.Jumps() {
			from = min(from, in.Target)
		}
		for _, c := range in.Cases {
			from = min(from, c.Target)
		}
		for _, h := range code.Handlers {
			if h.Start <= at && at < h.End {
				from = min(from, h.Target)
			}
		}
	}
	return from
}

// advance runs one instruction, and reports whether it could.
func (a *activation) advance(step *frames.Step) bool {
	operands := slices.Clone(a.stack[step.Base():])
	if step.Jumps() {
		target, known := branch(step, operands, a.at+1)
		if known {
			a.at, a.stack = target, a.stack[:step.Base()]
		}
		return known
	}
	doubts := a.doubts
	result, ok := a.effect(step, operands)
	unsure := step.Result.Type != "" && !result.known() || slices.Contains(operands, value{})
	a.unknown = a.unknown || unsure
	guarded := a.guarded > 0 || len(a.method.Handlers(a.at)) > 0
	if !ok || guarded && (unsure || a.doubts > doubts) { // what is not known may throw, and the program then goes on elsewhere
		a.effects.Throws = a.effects.Throws || !guarded && isSureToThrow(step, operands)
		return false
	}
	a.stack = a.stack[:step.Base()]
	for _, i := range step.Shuffle {
		a.stack = append(a.stack, operands[i])
	}
	if step.Result.Type != "" {
		a.stack = append(a.stack, result)
	}
	a.at++
	return true
}

// isSureToThrow reports whether an instruction that could not be run throws, rather than wanting something unknown.
func isSureToThrow(step *frames.Step, operands []value) bool {
	isCall := step.Op >= cf.InvokeVirtual && step.Op <= cf.InvokeDynamic
	isUnsure := func(v value) bool { return v.object == nil && (v.term == nil || !v.term.Closed()) }
	return step.Op == cf.Throw || !isCall && !slices.ContainsFunc(operands, isUnsure)
}

func branch(step *frames.Step, operands []value, next int) (target int, known bool) {
	if step.Op == cf.Goto {
		return step.Target, true
	}
	if step.Op == cf.Switch {
		key, known := operands[0].int()
		if i := slices.IndexFunc(step.Cases, func(c cf.Case) bool { return int(c.Key) == key }); i >= 0 {
			return step.Cases[i].Target, known
		}
		return step.Target, known
	}
	if step.Op == cf.IfZero {
		operands = append(operands, zero(step.Type))
	}
	x, y := operands[0], operands[1]
	taken := ir.Truth((x == y) == (step.Test == cf.Equal))
	if x.term != nil && y.term != nil {
		taken = arith.Compare(step.Test, x.term, y.term, 0)
	}
	if taken == ir.True {
		next = step.Target
	}
	isSure := func(v value) bool {
		return v.object != nil || v.term != nil && (v.term.Closed() || v.term.Op == ir.OpMake)
	}
	return next, taken.IsConst() && (isSure(x) && isSure(y))
}

func (a *activation) effect(step *frames.Step, x []value) (result value, ok bool) {
	switch step.Op {
	case cf.Nop, cf.Pop, cf.Dup, cf.Swap, cf.MonitorExit:
	case cf.MonitorEnter:
		return value{}, x[0].term != ir.Nil
	case cf.PushNull:
		result = zero(cf.Object)
	case cf.Push:
		if result.term = arith.Constant(step.Constant); step.Constant.Tag == cf.TagClass {
			result.term = a.ClassConstant(cf.ObjectType(step.Constant.Text))
			a.resolve(cf.ObjectType(step.Constant.Text))
		}
	case cf.Load:
		result = a.locals[step.Local]
	case cf.Store:
		a.locals[step.Local] = x[0]
	case cf.Increment:
		if local := &a.locals[step.Local]; local.term != nil {
			*local = reduce(ir.Add(local.term, arith.Int(step.N)))
		}
	case cf.Throw:
		return value{}, false
	case cf.InvokeVirtual, cf.InvokeSpecial, cf.InvokeStatic, cf.InvokeInterface, cf.InvokeDynamic:
		return a.invoke(step, x)
	default:
		if step.Op >= cf.Add && step.Op <= cf.Compare {
			return operate(step, x)
		}
		return a.access(step, x)
	}
	return result, true
}

// resolve stands where the JVM loads a class, which throws if it is missing.
func (run *initialisation) resolve(t cf.Type) {
	if class, err := run.ClassOf(t); err != nil || class.Missing != nil {
		run.doubts++
	}
}

func operate(step *frames.Step, x []value) (value, bool) {
	terms, known := termsOf(x)
	if !known {
		return value{}, true
	}
	if divisor := terms[len(terms)-1]; (step.Op == cf.Div || step.Op == cf.Rem) && divisor.Sort.IsInt() {
		if n, known := divisor.Int64(); !known || n == 0 {
			return value{}, false
		}
	}
	return reduce(arith.Operate(step, terms)), true
}

func termsOf(values []value) (terms []*ir.Term, known bool) {
	for _, v := range values {
		if v.term == nil {
			return nil, false
		}
		terms = append(terms, v.term)
	}
	return terms, true
}

// reduce computes the functions in t whose values are sure, and gives up on a term that has grown large.
func reduce(t *ir.Term) value {
	if t.Closed() {
		return value{term: t}
	}
	var r ir.Rewriter
	r.Replace = func(t *ir.Term) *ir.Term {
		f, defined := pure.Lookup(t.Name)
		if t.Op != ir.OpApply || !defined || !f.Exact || slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return !arg.IsConst() }) {
			return nil
		}
		args := make([]ir.Value, len(t.Args))
		for i, arg := range t.Args {
			args[i] = arg.Value
		}
		return ir.Const(t.Sort, f.Compute(args))
	}
	if t = r.Term(t); len(ir.Subterms(t)) > largestTerm {
		return value{}
	}
	return value{term: t}
}

// fresh returns a string or box like v that is a different object.
func (run *initialisation) fresh(v *ir.Term) value {
	if v.Op != ir.OpMake {
		return value{}
	}
	return value{term: ir.Make(v.Ctor, run.number(), v.Args[1])}
}

// number returns an object number that nothing else has.
func (run *initialisation) number() *ir.Term {
	run.made++
	return memory.StaticObject(run.Type(cf.Object), run.class.Name+" "+strconv.Itoa(run.made)).Args[0]
}

package translate

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A value is what the translator knows of a Go value. Its terms read only variables that keep their values while it is in use.
type value struct {
	terms   []*ir.Term    // its leaves, unless one of the next three stands in for them
	local   *address      // it points into a local; or it is a slice of one, with terms for all but the base
	closure *closure      // it is this function
	boxed   *boxed        // it is an interface that holds this
	place   *memory.Place // it points to this kind of variable
	parts   []value       // it is a tuple

	elements []value    // it is the slice that a variadic call makes of these
	declared types.Type // it was converted from an interface of this type
}

type closure struct {
	function *ssa.Function
	bindings []value
}

type boxed struct {
	typ types.Type
	value
}

func valueOf(terms ...*ir.Term) value { return value{terms: terms} }

func pointerTo(p memory.Place) value { return value{terms: p.Pointer(), place: &p} }

// tupleOf is the value of a call with these results.
func tupleOf(parts []value) value {
	if len(parts) == 1 {
		return parts[0]
	}
	return value{parts: parts}
}

func (f *frame) value(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value != nil && describe.IsReference(v.Type()) {
			f.refuse(pointerFromNumber)
		}
		return constantValue(v)
	case *ssa.Function:
		return value{closure: &closure{function: v}}
	case *ssa.Global:
		return f.global(v)
	}
	known, ok := f.values[v]
	if !ok {
		panic("no value for " + v.Name() + " in " + f.function.String())
	}
	return f.atHome(known)
}

func (f *frame) valuesOf(operands []ssa.Value) []value {
	values := make([]value, len(operands))
	for i, operand := range operands {
		values[i] = f.value(operand)
	}
	return values
}

// terms returns the leaves of an operand.
func (f *frame) terms(v ssa.Value) []*ir.Term { return f.leaves(f.value(v)) }

// term returns the leaf of an operand that has one.
func (f *frame) term(v ssa.Value) *ir.Term { return f.terms(v)[0] }

// index returns an integer operand as an I64. A uint64 too large for that comes out negative, and fails every bounds check.
func (f *frame) index(v ssa.Value) *ir.Term { return ir.Conv(f.term(v), ir.I64) }

// leaves turns values into terms. Any local that they refer to escapes.
func (f *frame) leaves(values ...value) []*ir.Term {
	var terms []*ir.Term
	for _, v := range values {
		switch {
		case v.local != nil:
			terms = append(terms, f.escape(v)...)
		case v.closure != nil:
			terms = append(terms, f.closureTerm(*v.closure))
		case v.boxed != nil:
			f.requireIdentity(v.boxed.typ)
			f.noteType(v.boxed.typ, f.job.side)
			terms = append(terms, memory.Box(describe.Type(v.boxed.typ), f.leaves(v.boxed.value)))
		default:
			terms = append(append(terms, v.terms...), f.leaves(v.parts...)...)
		}
	}
	return terms
}

// captured returns the leaves of what c holds.
func (f *frame) captured(c closure) []*ir.Term {
	if byBehaviour := f.byBehaviour; isPartOfContract(c.function) { // it only calls the functions that it holds, so needs their code
		f.byBehaviour = ""
		defer func() { f.byBehaviour = byBehaviour }()
	}
	var terms []*ir.Term
	for i, binding := range c.bindings {
		switch free := c.function.FreeVars[i]; {
		case usage.IsItself(free):
		case usage.SetOnce(free):
			terms = append(terms, f.leaves(binding.local.cell.value)...)
		default:
			terms = append(terms, f.leaves(binding)...)
		}
	}
	return terms
}

// unpackClosure is the inverse of captured: next gives the value of each thing that the closure holds.
func unpackClosure(function *ssa.Function, next func(name string, t types.Type) value) closure {
	c := closure{function: function}
	for _, free := range function.FreeVars {
		if usage.IsItself(free) {
			c.bindings = append(c.bindings, value{local: &address{cell: &cell{setOnce: true, value: value{closure: &c}}}})
			continue
		}
		binding := next(free.Name(), capturedType(free))
		switch {
		case usage.SetOnce(free):
			binding = value{local: &address{cell: &cell{setOnce: true, value: binding}}}
		case function.Parent() != nil:
			lone := memory.NewMemory(ir.Var("", ir.State)).New(describe.Type(free.Type()).Elem)
			binding = pointerTo(lone.At(binding.terms[0], binding.terms[1]))
		}
		c.bindings = append(c.bindings, binding)
	}
	return c
}

// closureTerm makes a function value. Its constructor is named by its code, so that equal closures are equal terms.
func (f *frame) closureTerm(c closure) *ir.Term {
	captured := f.captured(c)
	name := "func literal"
	if c.function.Parent() == nil {
		name = "func " + describe.DisplayName(c.function)
	}
	name += " " + f.abstraction.fingerprintOf(c.function)
	for i, free := range c.function.FreeVars { // the same code may hold a variable's value in one place, and its address in another
		if usage.IsItself(free) {
			name += fmt.Sprint(" itself ", i)
		} else if c.function.Parent() != nil && !usage.SetOnce(free) {
			name += fmt.Sprint(" &", i)
		}
	}
	ctor := ir.NewCtor(name, ir.Box, sortsOf(captured)...)
	if behaviour := f.behaviourOf(c.function, ctor, captured); behaviour != nil {
		return behaviour
	}
	if _, known := f.closures[ctor]; !known {
		f.closures[ctor] = sidedFunction{c.function, f.job.side}
	}
	return ir.Make(ctor, captured...)
}

// openClosure returns the closure that ref is, given that ctor made it.
func (f *frame) openClosure(ctor *ir.Ctor, ref *ir.Term) closure {
	field := 0
	return unpackClosure(f.closures[ctor].function, func(_ string, t types.Type) value {
		var v value
		for range memory.Count(describe.Type(t)) {
			v.terms, field = append(v.terms, ir.Get(ctor, field, ref)), field+1
		}
		return v
	})
}

// knownClosure returns the function that v is, if the translator can tell.
func (f *frame) knownClosure(v value) *closure {
	if len(v.terms) == 1 && v.terms[0].Op == ir.OpMake && f.closures[v.terms[0].Ctor].function != nil {
		c := f.openClosure(v.terms[0].Ctor, v.terms[0])
		return &c
	}
	return v.closure
}

// knownBox returns what the interface v holds, if the translator can tell.
func (f *frame) knownBox(v value) *boxed {
	if len(v.terms) == 1 && v.terms[0].Op == ir.OpMake {
		for _, t := range f.versionsOf(memory.BoxedID(v.terms[0].Ctor), f.job.side) {
			if describe.BoxCtor(t) == v.terms[0].Ctor {
				return &boxed{t, valueOf(memory.Unbox(describe.Type(t), v.terms[0])...)}
			}
		}
	}
	return v.boxed
}

// needsFrame reports whether something known about v would be lost, or a local escape, were it passed to a procedure.
func (v value) needsFrame() bool {
	switch {
	case v.local != nil:
		return !v.local.cell.setOnce || v.local.cell.value.needsFrame() || v.local.cell.value.closure != nil
	case v.closure != nil:
		for i, binding := range v.closure.bindings {
			if !usage.IsItself(v.closure.function.FreeVars[i]) && binding.needsFrame() {
				return true
			}
		}
	case v.boxed != nil:
		return v.boxed.needsFrame()
	}
	return false
}

func constantValue(c *ssa.Const) value {
	t := describe.Type(c.Type())
	switch {
	case c.Value == nil:
		return value{terms: memory.Zero(t)}
	case t.Kind == ir.StringType:
		return valueOf(ir.Text(constant.StringVal(c.Value)))
	case t.Kind == ir.ComplexType:
		return valueOf(floatConstant(t.Sort, constant.Real(c.Value)), floatConstant(t.Sort, constant.Imag(c.Value)))
	case t.Sort == ir.Bool:
		return valueOf(ir.Truth(constant.BoolVal(c.Value)))
	case t.Sort.IsFloat():
		return valueOf(floatConstant(t.Sort, c.Value))
	}
	if n, exact := constant.Int64Val(constant.ToInt(c.Value)); exact {
		return valueOf(ir.Int(t.Sort, n))
	}
	return valueOf(ir.Uint(t.Sort, c.Uint64()))
}

// floatConstant rounds c once, straight to its sort. A constant is never -0.
func floatConstant(sort *ir.Sort, c constant.Value) *ir.Term {
	rounded, _ := constant.Float64Val(constant.ToFloat(c))
	if sort == ir.F32 {
		narrow, _ := constant.Float32Val(constant.ToFloat(c))
		rounded = float64(narrow)
	}
	if rounded == 0 {
		return ir.Zero(sort)
	}
	return ir.Float(sort, rounded)
}

var zero = ir.Zero(ir.I64)

func number(n int64) *ir.Term { return ir.Int(ir.I64, n) }

func isNumber(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsNumeric != 0
}

func (f *frame) variableName() string {
	if f.name == "" {
		return "t"
	}
	return f.name
}

// hold returns variables with the values that terms, the leaves of a t, have now. If t is nil the terms are unrelated.
func (f *frame) hold(t *ir.Type, terms []*ir.Term) []*ir.Term {
	var leaves []memory.Leaf
	if t != nil {
		leaves = memory.Leaves(f.variableName(), t)
	}
	held := slices.Clone(terms)
	var variables, values []*ir.Term
	for i, term := range terms {
		if term.Closed() {
			continue
		}
		name := f.variableName()
		if i < len(leaves) {
			name = leaves[i].Name
		}
		held[i] = f.graph.Variable(name, term.Sort)
		variables, values = append(variables, held[i]), append(values, term)
	}
	f.block.AssignAll(variables, values)
	return held
}

// memory applies op to the state, and holds the terms that it returns.
func (f *frame) memory(t *ir.Type, op func(*memory.Memory) []*ir.Term) []*ir.Term {
	m := f.newMemory()
	terms := op(m)
	f.assume(m.Assumed)
	held := f.hold(t, terms)
	if m.State != f.state {
		f.block.Assign(f.state, m.State)
	}
	return held
}

// update applies op to the state.
func (f *frame) update(op func(*memory.Memory)) {
	f.memory(nil, func(m *memory.Memory) []*ir.Term {
		op(m)
		return nil
	})
}

func (f *frame) assume(fact *ir.Term) {
	if fact != ir.True {
		f.block.Assume(fact)
	}
}

// admit assumes what holds of every value of t that a run can come by.
func (f *frame) admit(t *ir.Type, terms []*ir.Term) value {
	f.update(func(m *memory.Memory) { m.Admit(t, terms) })
	return value{terms: terms}
}

// Package frames works out what is on the operand stack and in the local
// variables at each instruction of a method: types, ranges, and where each value
// came from. Like the JVM's verifier, it rejects code that mixes up their kinds.
package frames

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// Types answers questions about reference types.
type Types interface {
	IsSubtype(sub, super classfile.Type) bool
	Join(a, b classfile.Type) classfile.Type
}

// A Step is an instruction with what is known just before it.
type Step struct {
	*classfile.Instruction
	Reached bool
	Leader  bool    // control can arrive here other than from the instruction before
	Stack   []Value // one entry a value, whatever its size
	Pops    int     // how many entries the instruction takes
	// Variable is the local variable that a Load or Increment reads.
	Variable Value
	// Result is what the instruction pushes; its Type is empty if that is nothing.
	Result Value
	// Shuffle says which operands a Dup or Swap pushes back, bottom first.
	Shuffle []int
}

// Base is the depth of the stack below the instruction's operands.
func (s *Step) Base() int { return len(s.Stack) - s.Pops }

// Operands returns the entries that the instruction takes, bottom first.
func (s *Step) Operands() []Value { return s.Stack[s.Base():] }

// A Method is the analysis of one method's code.
type Method struct {
	*classfile.Method
	Body  *classfile.Code
	Steps []Step // one for each instruction
	uses  map[Def][]Use
}

// A Use is an instruction that reads a value: as an operand, or from a local variable if Operand is -1.
type Use struct{ At, Operand int }

// An Error says which instruction cannot be analysed.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

type frame struct{ locals, stack []Value }

type analyser struct {
	*Method
	types   Types
	entries map[int]*frame // by leader
	pending []int          // leaders to go over again, in order
}

// Past this many merges of one local variable, a method is too large to analyse. The JDK's largest needs under a million.
const mostWork = 50_000_000

// Analyse analyses a method that has code.
func Analyse(m *classfile.Method, types Types) (*Method, error) {
	code, err := m.Code()
	if err != nil {
		return nil, err
	}
	a := &analyser{Method: &Method{Method: m, Body: code, Steps: make([]Step, len(code.Instructions))}, types: types, entries: map[int]*frame{}}
	a.markLeaders()
	entry := a.entryFrame()
	if len(entry.locals) > code.MaxLocals {
		return nil, invalid("its parameters do not fit its local variables")
	}
	entry.locals = append(entry.locals, make([]Value, code.MaxLocals-len(entry.locals))...)
	a.entries[0], a.pending = &entry, []int{0}
	for work := 0; len(a.pending) > 0; {
		start := a.pending[0]
		a.pending = a.pending[1:]
		end, err := a.runBlock(start)
		if err != nil {
			return nil, &Error{Line: a.Steps[end].Line, Err: err}
		}
		if work += (end - start + 1) * (1 + code.MaxLocals*(1+len(code.Handlers)/16)); work > mostWork {
			return nil, errors.New("the method is too large to analyse")
		}
	}
	a.indexUses()
	return a.Method, nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("the bytecode is not valid: "+format, args...)
}

func (a *analyser) markLeaders() {
	a.Steps[0].Leader = true
	for i := range a.Steps {
		in := &a.Body.Instructions[i]
		a.Steps[i].Instruction = in
		if in.Jumps() {
			a.Steps[in.Target].Leader = true
		}
		for _, c := range in.Cases {
			a.Steps[c.Target].Leader = true
		}
	}
	for _, h := range a.Body.Handlers {
		a.Steps[h.Target].Leader = true
	}
}

func (a *analyser) entryFrame() (f frame) {
	for i, t := range a.Inputs() {
		v := valueOf(t)
		v.NonNull, v.Defs = i == 0 && !a.IsStatic(), []Def{Param(i)}
		f.locals = append(f.locals, v)
		if t.Slots() == 2 {
			f.locals = append(f.locals, Value{})
		}
	}
	return f
}

// runBlock goes from a leader to the next, and returns the last instruction that it looked at.
func (a *analyser) runBlock(at int) (int, error) {
	f := frame{slices.Clone(a.entries[at].locals), slices.Clone(a.entries[at].stack)}
	for ; ; at++ {
		step := &a.Steps[at]
		if err := a.execute(at, &f); err != nil {
			return at, err
		}
		if err := a.flowOut(at, f); err != nil || !step.FallsThrough() {
			return at, err
		}
		if a.Steps[at+1].Leader {
			return at, a.merge(at+1, f)
		}
	}
}

func (a *analyser) flowOut(at int, f frame) error {
	step := &a.Steps[at]
	var errs []error
	if step.Jumps() {
		errs = append(errs, a.merge(step.Target, f))
	}
	for _, c := range step.Cases {
		errs = append(errs, a.merge(c.Target, f))
	}
	for _, h := range a.Handlers(at) {
		caught := Value{Type: classfile.Throwable, NonNull: true, Defs: []Def{Caught(h.Target)}}
		if h.Class != "" {
			caught.Type = classfile.ObjectType(h.Class)
		}
		errs = append(errs, a.merge(h.Target, frame{f.locals, []Value{caught}}))
	}
	return errors.Join(errs...)
}

func (a *analyser) merge(target int, f frame) error {
	known := a.entries[target]
	changed := known == nil
	if known == nil {
		a.entries[target] = &frame{slices.Clone(f.locals), slices.Clone(f.stack)}
	} else {
		if !slices.EqualFunc(known.stack, f.stack, func(v, w Value) bool { return v.fits(w.Type) }) {
			return invalid("two paths meet with different stacks")
		}
		changed = a.joinAll(known.locals, f.locals)
		changed = a.joinAll(known.stack, f.stack) || changed
	}
	if i, found := slices.BinarySearch(a.pending, target); changed && !found {
		a.pending = slices.Insert(a.pending, i, target)
	}
	return nil
}

func (a *analyser) joinAll(into, from []Value) (changed bool) {
	for i := range into {
		if joined, weaker := into[i].join(from[i], a.types); weaker {
			into[i], changed = joined, true
		}
	}
	return changed
}

// Handlers returns the handlers that may catch what an instruction throws, in the order in which they are tried.
func (m *Method) Handlers(at int) (handlers []classfile.Handler) {
	if !canThrow(m.Steps[at].Instruction) {
		return nil
	}
	for _, h := range m.Body.Handlers {
		if h.Start <= at && at < h.End {
			handlers = append(handlers, h)
			if h.CatchesAll() {
				break
			}
		}
	}
	return handlers
}

// canThrow leaves out linkage errors, running out of memory, and leaving a monitor that was never entered.
func canThrow(in *classfile.Instruction) bool {
	switch in.Op {
	case classfile.LoadElement, classfile.StoreElement, classfile.Throw, classfile.GetField, classfile.PutField,
		classfile.InvokeVirtual, classfile.InvokeSpecial, classfile.InvokeStatic, classfile.InvokeInterface, classfile.InvokeDynamic,
		classfile.NewArray, classfile.ArrayLength, classfile.CheckCast, classfile.MonitorEnter:
		return true
	case classfile.Div, classfile.Rem:
		return in.Type == classfile.Int || in.Type == classfile.Long
	}
	return false
}

func (m *Method) indexUses() {
	m.uses = map[Def][]Use{}
	for at := range m.Steps {
		step := &m.Steps[at]
		for _, def := range step.Variable.Defs {
			m.uses[def] = append(m.uses[def], Use{at, -1})
		}
		if step.Op == classfile.Pop || step.Shuffle != nil {
			continue
		}
		for i, operand := range step.Operands() {
			for _, def := range operand.Defs {
				m.uses[def] = append(m.uses[def], Use{at, i})
			}
		}
	}
}

// Uses returns the instructions that may work on the value made at def.
// It follows the value through local variables and the stack, and leaves those moves out.
func (m *Method) Uses(def Def) (uses []Use) {
	queue, seen := []Def{def}, map[Def]bool{def: true}
	for i := 0; i < len(queue); i++ {
		for _, use := range m.uses[queue[i]] {
			if op := m.Steps[use.At].Op; op != classfile.Load && op != classfile.Store {
				uses = append(uses, use)
			} else if next := Def(use.At); !seen[next] {
				queue, seen[next] = append(queue, next), true
			}
		}
	}
	return uses
}

// Producer returns the one instruction that pushed a stack entry, or nil.
func (m *Method) Producer(v Value) *Step {
	if len(v.Defs) != 1 || v.Defs[0] < 0 {
		return nil
	}
	return &m.Steps[v.Defs[0]]
}

// IsReceiver reports whether a stack entry is the method's own receiver.
func (m *Method) IsReceiver(v Value) bool {
	load := m.Producer(v)
	return !m.IsStatic() && load != nil && slices.Equal(load.Variable.Defs, []Def{Param(0)})
}

// Origin follows a stack entry back through local variables to where it was made, if that is one place.
// The entry is then what that place made last: a path that passed it again would have to repeat those moves.
func (m *Method) Origin(v Value) (def Def, sole bool) {
	for len(v.Defs) == 1 {
		switch step := m.Producer(v); {
		case step != nil && step.Op == classfile.Load:
			v = step.Variable
		case step != nil && step.Op == classfile.Store:
			v = step.Operands()[0]
		default:
			return v.Defs[0], true
		}
	}
	return 0, false
}

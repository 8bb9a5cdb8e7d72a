// Package synth writes, as plain bytecode, the methods that the JVM would spin
// at run time for invokedynamic and multianewarray. Whatever reads bytecode
// then handles them with no further case.
package synth

import (
	"crypto/sha256"
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
)

// Host is the class of every method made here. No loader has it.
var Host = &cf.Class{Name: model.Package + "/Dynamic", Flags: cf.Final}

// An assembler builds one static method.
type assembler struct {
	params []cf.Type
	code   cf.Code
}

func newAssembler(params []cf.Type) *assembler {
	a := &assembler{params: params}
	a.code.MaxLocals = a.slot(len(params))
	return a
}

// finish names the method for its purpose and its code, so that equal code is one method.
func (a *assembler) finish(purpose string, result cf.Type) *cf.Method {
	m := cf.NewMethod(Host, cf.Static, purpose, a.params, result, &a.code)
	m.Name = fmt.Sprintf("%s$%x", purpose, sha256.Sum256([]byte(m.Hash())))[:len(purpose)+17]
	return m
}

func (a *assembler) emit(in cf.Instruction) int {
	a.code.Instructions = append(a.code.Instructions, in)
	return len(a.code.Instructions) - 1
}

func (a *assembler) slot(param int) (slot int) {
	for _, t := range a.params[:param] {
		slot += t.Slots()
	}
	return slot
}

// kind is the type that loads, stores and returns name for a value of type t.
func kind(t cf.Type) cf.Type {
	if t.IsReference() {
		return cf.Object
	}
	return frames.OnStack(t)
}

func (a *assembler) load(param int) {
	a.emit(cf.Instruction{Op: cf.Load, Type: kind(a.params[param]), Local: a.slot(param)})
}

// local stores the top of the stack in a new variable, and returns the instruction that loads it.
func (a *assembler) local(t cf.Type) cf.Instruction {
	in := cf.Instruction{Op: cf.Store, Type: kind(t), Local: a.code.MaxLocals}
	a.code.MaxLocals += t.Slots()
	a.emit(in)
	in.Op = cf.Load
	return in
}

func (a *assembler) push(c *cf.Constant) { a.emit(cf.Instruction{Op: cf.Push, Constant: c}) }

func (a *assembler) pushInt(n int) { a.push(cf.IntConstant(n)) }

func (a *assembler) typed(op cf.Op, t cf.Type) { a.emit(cf.Instruction{Op: op, Type: t}) }

func (a *assembler) ret(t cf.Type) { a.typed(cf.Return, kind(t)) }

func (a *assembler) member(op cf.Op, m cf.Member) {
	a.emit(cf.Instruction{Op: op, Constant: &cf.Constant{Tag: cf.TagMethod, Member: m}})
}

func (a *assembler) call(op cf.Op, class, name string, result cf.Type, params ...cf.Type) {
	a.member(op, cf.Member{Class: class, Name: name, Descriptor: cf.Descriptor(params, result)})
}

// branch emits a forward branch, for land to complete.
func (a *assembler) branch(op cf.Op, t cf.Type, test cf.Test) int {
	return a.emit(cf.Instruction{Op: op, Type: t, Test: test})
}

// ifFalse branches on a boolean.
func (a *assembler) ifFalse() int { return a.branch(cf.IfZero, cf.Int, cf.Equal) }

// land makes the next instruction the target of some branches.
func (a *assembler) land(branches ...int) {
	for _, at := range branches {
		a.code.Instructions[at].Target = len(a.code.Instructions)
	}
}

// Forward returns a static method that makes one call with its own parameters.
func Forward(op cf.Op, ref cf.Member) *cf.Method {
	in := cf.Instruction{Op: op, Constant: &cf.Constant{Tag: cf.TagMethod, Member: ref}}
	a := newAssembler(frames.CallInputs(&in))
	for i := range a.params {
		a.load(i)
	}
	a.emit(in)
	_, result := ref.Signature()
	a.ret(result)
	return a.finish("call", result)
}

// Factory returns a static method that makes an object with a constructor and returns it.
func Factory(constructor cf.Member) *cf.Method {
	params, _ := constructor.Signature()
	a := newAssembler(params)
	class := cf.ObjectType(constructor.Class)
	a.allocate(class)
	for i := range params {
		a.load(i)
	}
	a.member(cf.InvokeSpecial, constructor)
	a.ret(class)
	return a.finish("new", class)
}

func (a *assembler) allocate(class cf.Type) {
	a.typed(cf.New, class)
	a.emit(cf.Instruction{Op: cf.Dup, N: 1})
}

// MultiArray returns the method that does multianewarray, given two or more lengths.
func MultiArray(array cf.Type, dimensions int) *cf.Method {
	a := newAssembler(slices.Repeat([]cf.Type{cf.Int}, dimensions))
	for i := 1; i < dimensions; i++ { // a negative length throws even below a length of zero
		a.load(i)
		fine := a.branch(cf.IfZero, cf.Int, cf.GreaterOrEqual)
		a.load(i)
		a.emit(cf.Instruction{Op: cf.NewArray, Type: array, N: 1})
		a.ret(array)
		a.land(fine)
	}
	a.load(0)
	a.emit(cf.Instruction{Op: cf.NewArray, Type: array, N: 1})
	rows := a.local(array)
	a.pushInt(0)
	index := a.local(cf.Int)
	head := a.emit(index)
	a.load(0)
	done := a.branch(cf.If, cf.Int, cf.GreaterOrEqual)
	a.emit(rows)
	a.emit(index)
	for i := 1; i < dimensions; i++ {
		a.load(i)
	}
	a.emit(cf.Instruction{Op: cf.NewArray, Type: array.Elem(), N: dimensions - 1})
	a.typed(cf.StoreElement, cf.Object)
	a.emit(cf.Instruction{Op: cf.Increment, Type: cf.Int, Local: index.Local, N: 1})
	a.emit(cf.Instruction{Op: cf.Goto, Target: head})
	a.land(done)
	a.emit(rows)
	a.ret(array)
	return a.finish("newArray", array)
}

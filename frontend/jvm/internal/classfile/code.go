package classfile

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
)

// Code is the body of a method. Every place in it is an index into Instructions, not a byte offset.
type Code struct {
	MaxLocals    int
	Instructions []Instruction
	Handlers     []Handler
	Locals       []Local // empty without debug information
}

// An Instruction is one decoded instruction. The comments on Op say which fields count.
type Instruction struct {
	Op     Op
	Opcode uint8
	Test   Test
	Offset int // in bytes
	Line   int // 0 without debug information

	Type, To Type // Object stands for any reference in loads, stores, branches and returns
	Local    int
	N, Depth int
	Target   int
	Cases    []Case
	Constant *Constant
}

// A Case is one arm of a switch.
type Case struct {
	Key    int32
	Target int
}

// A Handler catches exceptions thrown in the instructions from Start up to End.
type Handler struct {
	Start, End, Target int
	Class              string // empty catches everything
}

// CatchesAll reports whether no exception gets past the handler.
func (h Handler) CatchesAll() bool { return h.Class == "" || ObjectType(h.Class) == Throwable }

// A Local names a local variable in the instructions from Start up to End.
type Local struct {
	Start, End, Slot int
	Name             string
	Type             Type
}

// FallsThrough reports whether the next instruction can follow this one.
func (in *Instruction) FallsThrough() bool {
	return in.Op < Goto || in.Op > Resume
}

// Jumps reports whether the instruction has a Target.
func (in *Instruction) Jumps() bool {
	return in.Op >= IfZero && in.Op <= Switch || in.Op == Subroutine
}

// LocalAt returns the variable that a slot holds at an instruction, or nil if it has no name.
func (c *Code) LocalAt(slot, at int) *Local {
	for i := range c.Locals {
		if l := &c.Locals[i]; l.Slot == slot && l.Start <= at && at < l.End {
			return l
		}
	}
	return nil
}

// Hash identifies what the method's own code does. Line numbers, variable
// names and the order of the constant pool do not count.
func (m *Method) Hash() string {
	h := sha256.New()
	fmt.Fprintln(h, m.Descriptor, m.Flags&(Static|Synchronized|Native|Abstract))
	if code, err := m.Code(); err != nil {
		h.Write(m.raw)
	} else {
		for _, in := range code.Instructions {
			fmt.Fprintln(h, in.Op, in.Test, in.Type, in.To, in.Local, in.N, in.Depth, in.Target, in.Cases)
			if in.Constant != nil {
				fmt.Fprintln(h, in.Constant)
			}
		}
		fmt.Fprintln(h, code.Handlers)
	}
	return hex.EncodeToString(h.Sum(nil)[:12])
}

// A codeReader turns the byte offsets of one Code attribute into instruction indexes.
type codeReader struct {
	*reader
	code  *Code
	index []int // by offset: the instruction's index plus one, or 0 inside an instruction
}

const maxCodeSize = 1<<16 - 1

func decodeCode(m *Method) (*Code, error) {
	if !m.HasCode() {
		return nil, fmt.Errorf("%s has no body", m)
	}
	r := codeReader{reader: &reader{data: m.raw, pool: m.Class.pool, err: new(error)}}
	r.u2() // the greatest stack depth
	r.code = &Code{MaxLocals: r.u2()}
	size := r.s4()
	if size <= 0 || size > maxCodeSize {
		r.fail("its code is %d bytes long", size)
	}
	r.readInstructions(r.bytes(size))
	r.repeat(func() {
		r.code.Handlers = append(r.code.Handlers, Handler{r.boundary(r.u2()), r.boundary(r.u2()), r.target(r.u2()), r.optional(TagClass)})
	})
	r.attributes(r.readDebugTable)
	if !r.ok() {
		return nil, fmt.Errorf("%s: %w", m, damaged(*r.err))
	}
	line := 0
	for i := range r.code.Instructions {
		in := &r.code.Instructions[i]
		if in.Line != 0 {
			line = in.Line
		}
		in.Line = line
	}
	return r.code, nil
}

func (r *codeReader) readInstructions(data []byte) {
	body := &reader{data: data, pool: r.pool, err: r.err}
	r.index = make([]int, len(data)+1)
	for len(body.data) > 0 && r.ok() {
		offset := len(data) - len(body.data)
		r.code.Instructions = append(r.code.Instructions, body.readInstruction(offset))
		r.index[offset] = len(r.code.Instructions)
	}
	r.index[len(data)] = len(r.code.Instructions) + 1
	for i := range r.code.Instructions {
		in := &r.code.Instructions[i]
		if in.Jumps() {
			in.Target = r.target(in.Offset + in.Target)
		}
		for j := range in.Cases {
			in.Cases[j].Target = r.target(in.Offset + in.Cases[j].Target)
		}
		if (in.Op == Load || in.Op == Store || in.Op == Increment) && in.Local+max(1, in.Type.Slots()) > r.code.MaxLocals {
			r.fail("local variable %d is out of range", in.Local)
		}
		if i == len(r.code.Instructions)-1 && in.FallsThrough() {
			r.fail("its code runs off the end")
		}
	}
}

// lookup returns the index of the instruction that starts at offset, or of the end, or else -1.
func (r *codeReader) lookup(offset int) int {
	if offset < 0 || offset >= len(r.index) {
		return -1
	}
	return r.index[offset] - 1
}

func (r *codeReader) boundary(offset int) int {
	at := r.lookup(offset)
	if at < 0 {
		r.fail("no instruction starts at offset %d", offset)
	}
	return at
}

func (r *codeReader) target(offset int) int {
	at := r.boundary(offset)
	if at == len(r.code.Instructions) {
		r.fail("it jumps past the end of its code")
	}
	return at
}

// readDebugTable skips entries that point between instructions: obfuscators leave some, and they change no behaviour.
func (r *codeReader) readDebugTable(name string, body *reader) {
	switch name {
	case "LineNumberTable":
		body.repeat(func() {
			if at, line := r.lookup(body.u2()), body.u2(); at >= 0 && at < len(r.code.Instructions) {
				r.code.Instructions[at].Line = line
			}
		})
	case "LocalVariableTable":
		body.repeat(func() {
			start, length := body.u2(), body.u2()
			l := Local{Start: r.lookup(start), End: r.lookup(start + length), Name: body.text(), Type: Type(body.text()), Slot: body.u2()}
			if l.Start >= 0 && l.End >= 0 && validType(string(l.Type)) {
				r.code.Locals = append(r.code.Locals, l)
			}
		})
	}
}

package port

import (
	"math"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// A proof knows the conversions between UTF-8 and UTF-16 as functions that undo each other, and what they make of the program's literals.

const (
	toUTF8  = "port.utf8"
	isValid = "port.valid"
)

func init() {
	pure.Define(isValid, true, func(args []ir.Value) ir.Value { return ir.BoolValue(utf8.ValidString(args[0].Text())) })
	pure.Define(toUTF8, true, func(args []ir.Value) ir.Value { return ir.TextValue(decode(args[0])) })
}

func decode(chars ir.Value) string {
	var units []uint16
	for _, char := range chars.Seq() {
		units = append(units, uint16(char.Bits))
	}
	return string(utf16.Decode(units))
}

func encode(s string) *ir.Term { return ir.Const(ir.SeqOf(ir.U16), memory.UTF16Of(s)) }

// A text is the same characters in Go's bytes and in Java's chars.
type text struct{ bytes, chars *ir.Term }

// literalsOf lists the first few texts that program spells out, in either language.
func literalsOf(program *ir.Program) []text {
	const most = 48
	literals := []text{{ir.Text(""), encode("")}}
	for _, name := range program.Names() {
		for _, t := range ir.Subterms(program.Procs[name].Terms()...) {
			var s string
			switch {
			case !t.IsConst():
			case t.Sort == ir.SeqOf(ir.U8):
				s = t.Value.Text()
			case t.Sort == ir.SeqOf(ir.U16):
				s = decode(t.Value)
			}
			if literal := (text{ir.Text(s), encode(s)}); utf8.ValidString(s) && len(literals) < most && !slices.Contains(literals, literal) {
				literals = append(literals, literal)
			}
		}
	}
	return literals
}

// relate assumes what is true of a text that is valid in both its forms.
func (c *converter) relate(t text) {
	c.assume(ir.And(ir.Eq(memory.UTF16(t.bytes), t.chars), ir.Eq(ir.Apply(toUTF8, t.bytes.Sort, t.chars), t.bytes),
		ir.Le(ir.Zero(ir.I64), ir.Len(t.chars)), ir.Le(ir.Len(t.chars), ir.Len(t.bytes)), ir.Eq(ir.Eq(ir.Len(t.chars), ir.Zero(ir.I64)), ir.Eq(ir.Len(t.bytes), ir.Zero(ir.I64)))))
}

func (c *converter) relateLiterals() {
	c.assumptions = append(c.assumptions, stringsAssumed)
	for _, literal := range c.literals {
		c.relate(literal)
	}
}

// admit assumes that an input is valid. It is then a literal on both sides or on neither.
func (c *converter) admit(t text) {
	c.assume(ir.And(ir.Apply(isValid, ir.Bool, t.bytes), ir.Le(ir.Len(t.chars), ir.Int(ir.I64, math.MaxInt32))))
	c.relate(t)
}

func (c *converter) javaString(bytes *ir.Term, isInput bool) *ir.Term {
	t := text{bytes, memory.UTF16(bytes)}
	if c.relateLiterals(); isInput {
		c.admit(t)
	}
	return c.NewString(t.chars)
}

// null is what a Go string would have to be to pass for Java's null. It is no valid text.
var null = ir.Text("\xffnull")

func (c *converter) goString(ref *ir.Term, isInput bool) *ir.Term {
	chars := memory.StringText(ref)
	t := text{ir.Apply(toUTF8, ir.SeqOf(ir.U8), chars), chars}
	if c.relateLiterals(); !isInput {
		return ir.Ite(ir.Eq(ref, ir.Nil), null, t.bytes)
	}
	c.assume(ir.Ne(ref, ir.Nil))
	c.admit(t)
	return t.bytes
}

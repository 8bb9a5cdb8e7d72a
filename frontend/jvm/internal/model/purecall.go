package model

import (
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The families of functions that stand for pure methods. The first argument of each names the method.
// A concrete run only guesses at them, in a way that tells different calls apart.
const (
	pureObject = "jvm.pure.object"
	pureText   = "jvm.pure.text"
	pureNumber = "jvm.pure.number"
	pureZero   = "jvm.pure.zero" // what it throws, or an array's content
)

func init() {
	object := ir.NewCtor("result of a JDK method", ir.Box, ir.U64)
	pure.Define(pureObject, false, func(x []ir.Value) ir.Value { return ir.RefValue(object, ir.Value{Bits: ir.SeqValue(x).Hash()}) })
	pure.Define(pureNumber, false, func(x []ir.Value) ir.Value { return ir.Value{Bits: ir.SeqValue(x).Hash() >> 63} })
	pure.Define(pureZero, false, func([]ir.Value) ir.Value { return ir.Value{} })
	pure.Define(pureText, false, guessText)
}

func guessText(x []ir.Value) ir.Value {
	method, receiver := x[0].Text(), x[min(2, len(x)-1)].Node()
	for name, convert := range map[string]func(string) string{"String.toLowerCase": strings.ToLower, "String.toUpperCase": strings.ToUpper} {
		if strings.Contains(method, name) && receiver != nil && len(receiver.Args) == 2 {
			var chars []uint16
			for _, char := range receiver.Args[1].Seq() {
				chars = append(chars, uint16(char.Bits))
			}
			return textValue(convert(string(utf16.Decode(chars))))
		}
	}
	return textValue(strconv.FormatUint(ir.SeqValue(x).Hash()>>48, 36))
}

// A PureCall is a pure method applied to values.
type PureCall struct {
	name string
	args []*ir.Term
}

// NewPureCall describes a call. Defaults stands for the default locale and time zone, and is nil while nothing sets them.
func NewPureCall(method string, defaults *ir.Term, values ...*ir.Term) PureCall {
	return PureCall{method, append([]*ir.Term{ir.Const(ir.SeqOf(ir.U8), ir.TextValue(method)), defaults}, values...)}
}

// PureCallOf returns the call that gives an object, if one does.
func PureCallOf(object *ir.Term) (PureCall, bool) {
	name, ok := strings.CutPrefix(object.Name, pureObject+" ")
	return PureCall{name, object.Args}, ok && object.Op == ir.OpApply
}

func (c PureCall) apply(family, part string, sort *ir.Sort) *ir.Term {
	return ir.Apply(family+" "+part+c.name, sort, c.args...)
}

// Thrown is the exception that the call throws, or nil.
func (c PureCall) Thrown() *ir.Term { return c.apply(pureZero, "exception of ", ir.Ref) }

// Result is the call's result, of a type that is no array. A string is the interned one.
func (c PureCall) Result(t cf.Type) *ir.Term {
	switch sort := arith.Sort(t); {
	case t == cf.String:
		return memory.StringLiteral(c.apply(pureText, "", arith.Text))
	case t.IsReference():
		return c.apply(pureObject, "", sort)
	case sort.IsFloat():
		return c.apply(pureZero, "", sort)
	default:
		return c.apply(pureNumber, "", sort)
	}
}

// IsNull holds when the call gives null.
func (c PureCall) IsNull() *ir.Term { return c.apply(pureZero, "absence of ", ir.Bool) }

// Array is the length and the elements of the call's result, which is an array of type t.
func (c PureCall) Array(t cf.Type) (length, elements *ir.Term) {
	return c.apply(pureNumber, "length of ", ir.I32), c.apply(pureZero, "elements of ", ir.ArrayOf(ir.I64, arith.Sort(t.Elem())))
}

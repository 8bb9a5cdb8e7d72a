package translate

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The functions that proofs leave uninterpreted. Concrete runs use the definitions below.
const (
	decimalText        = "strconv.FormatInt"
	floatText          = "strconv.FormatFloat"
	quotedText         = "strconv.Quote"
	formattedText      = "fmt.verb"
	sprintfText        = "fmt.Sprintf"
	caughtPanicText    = "fmt.panic"
	panicText          = "panic.text"
	errorText          = "error.text"
	stringRank         = ir.Witness + "rank"
	nanBits            = "NaN.bits"
	suggested          = "suggested"
	identity           = "pointer.identity"
	addressOf          = "unsafe.address"
	quotientReal       = "complex.quotient.real"
	quotientImag       = "complex.quotient.imag"
	typeHasMethod      = memory.HasMethod
	typeIsIrregular    = "type.irregular"
	typeIsIncomparable = "type.incomparable"
	comparisonPanics   = "interface.incomparable"
	irregularEqual     = "interface.equal"
	irregularKey       = "map.key"
	holdsUnhashable    = "map.unhashable"
)

// What a concrete run may have to guess about, though a proof need not.
const (
	ownSynchroniser = "a lock or channel that the code makes for itself"
	otherGoroutine  = "what another goroutine does"
	reflectedValue  = "what package reflect does"
	selectedCase    = "the cases of a select statement"
)

// guessIf marks the runs in which cond holds: a difference that they show from here on counts only if the compiled code shows it.
func (f *frame) guessIf(cond *ir.Term, subject string) {
	nothing := func() []*ir.Term { return nil }
	f.choose(cond, func() []*ir.Term {
		f.assume(ir.Apply(subject, ir.Bool))
		return nil
	}, nothing)
}

// signed completes the name of a function that comes in several signatures.
func signed(name string, args []*ir.Term) string { return fmt.Sprint(name, " ", sortsOf(args)) }

// pureText applies a function whose result is a string.
func (f *frame) pureText(name string, args ...*ir.Term) value {
	text := ir.Apply(name, ir.SeqOf(ir.U8), args...)
	f.assume(ir.And(ir.Le(zero, ir.Len(text)), ir.Le(ir.Len(text), number(memory.MaxLen))))
	return valueOf(text)
}

func truncation(from, to *ir.Sort) string { return fmt.Sprintf("%v.to.%v", from, to) }

var mathFunctions = map[string]func(float64) float64{
	"Acos": math.Acos, "Acosh": math.Acosh, "Asin": math.Asin, "Asinh": math.Asinh, "Atan": math.Atan, "Atanh": math.Atanh,
	"Cbrt": math.Cbrt, "Cos": math.Cos, "Cosh": math.Cosh, "Erf": math.Erf, "Erfc": math.Erfc, "Erfcinv": math.Erfcinv,
	"Erfinv": math.Erfinv, "Exp": math.Exp, "Exp2": math.Exp2, "Expm1": math.Expm1, "Gamma": math.Gamma, "J0": math.J0,
	"J1": math.J1, "Log": math.Log, "Log10": math.Log10, "Log1p": math.Log1p, "Log2": math.Log2, "Logb": math.Logb,
	"Sin": math.Sin, "Sinh": math.Sinh, "Tan": math.Tan, "Tanh": math.Tanh, "Y0": math.Y0, "Y1": math.Y1,
}

var binaryMathFunctions = map[string]func(x, y float64) float64{
	"Atan2": math.Atan2, "Hypot": math.Hypot, "Mod": math.Mod, "Pow": math.Pow, "Remainder": math.Remainder,
}

func init() {
	defineTexts()
	defineFloats()
	defineTruncations[float32](ir.F32)
	defineTruncations[float64](ir.F64)
	// The types that inputs bring in are pointers with just the methods that they need.
	never := func([]ir.Value) ir.Value { return ir.BoolValue(false) }
	for _, name := range []string{typeHasMethod, typeIsIrregular, typeIsIncomparable, comparisonPanics, irregularEqual} {
		pure.Define(name, true, never)
	}
	pure.Define(suggested, true, func([]ir.Value) ir.Value { return ir.BoolValue(true) })
	pure.Define(identity, true, func(args []ir.Value) ir.Value { return ir.Value{Bits: ir.SeqValue(args).Hash()} })
	pure.Define(holdsUnhashable, false, never)
	pure.Define(irregularKey, false, func(args []ir.Value) ir.Value { return args[0] })
	for _, subject := range []string{ownSynchroniser, otherGoroutine, reflectedValue, selectedCase} {
		pure.Define(subject, false, func([]ir.Value) ir.Value { return ir.BoolValue(true) })
	}
}

func defineText(name string, exact bool, text func(args []ir.Value) string) {
	pure.Define(name, exact, func(args []ir.Value) ir.Value { return ir.TextValue(text(args)) })
}

func defineTexts() {
	defineText(decimalText, true, func(args []ir.Value) string { return strconv.FormatInt(args[0].Int(), 10) })
	defineText(quotedText, true, func(args []ir.Value) string { return strconv.Quote(args[0].Text()) })
	defineText(floatText, true, func(args []ir.Value) string {
		return strconv.FormatFloat(args[0].Float(), byte(args[1].Bits), int(min(args[2].Int(), mostDigits)), int(args[3].Int()))
	})
	operands := map[*ir.Sort]func(ir.Value) any{
		ir.Bool: func(v ir.Value) any { return v.Bool() }, ir.SeqOf(ir.U8): func(v ir.Value) any { return v.Text() },
		ir.I64: func(v ir.Value) any { return v.Int() }, ir.U64: func(v ir.Value) any { return v.Bits },
		ir.F32: func(v ir.Value) any { return float32(v.Float()) }, ir.F64: func(v ir.Value) any { return v.Float() },
	}
	for sort, operand := range operands {
		defineText(formattedText+" "+sort.String(), true, func(args []ir.Value) string { return fmt.Sprintf(args[0].Text(), operand(args[1])) })
	}
	pure.DefinePartial(sprintfText, sprintf)
	// An error from outside may have any text.
	defineText(errorText, true, func(args []ir.Value) string { return fmt.Sprintf("error %x", args[0].Hash()%0x10000) })
	defineText(panicText, false, func(args []ir.Value) string { return args[0].Text() })
	defineText(caughtPanicText, false, func([]ir.Value) string { return "<nil>" })
}

// predeclared makes an operand for fmt of each type that sprintf can print.
var predeclared = map[string]func(ir.Value) any{
	"bool": func(v ir.Value) any { return v.Bool() }, "string": func(v ir.Value) any { return v.Text() },
	"float32": func(v ir.Value) any { return float32(v.Float()) }, "float64": func(v ir.Value) any { return v.Float() },
	"int": integer[int], "int8": integer[int8], "int16": integer[int16], "int32": integer[int32], "int64": integer[int64],
	"uint": integer[uint], "uint8": integer[uint8], "uint16": integer[uint16], "uint32": integer[uint32], "uint64": integer[uint64],
}

func integer[I ~int | ~uint | machineInteger](v ir.Value) any { return I(v.Bits) }

type machineInteger interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

// sprintf takes the names of the operands' types, the format and the operands.
func sprintf(args []ir.Value) (ir.Value, error) {
	var operands []any
	for i, name := range strings.Fields(args[0].Text()) {
		operands = append(operands, predeclared[name](args[2+i]))
	}
	text := fmt.Sprintf(args[1].Text(), operands...)
	if len(text) > ir.MaxSeqLen {
		return ir.Value{}, ir.ErrTooLarge
	}
	return ir.TextValue(text), nil
}

// mostDigits is the greatest precision for which the model of strconv.FormatFloat uses floatText.
const mostDigits = 1000

func defineFloats() {
	float := func(name string, compute func(args []ir.Value) float64) {
		pure.Define(name, true, func(args []ir.Value) ir.Value { return ir.FloatValue(ir.F64, compute(args)) })
	}
	for name, compute := range mathFunctions {
		float("math."+name, func(args []ir.Value) float64 { return compute(args[0].Float()) })
	}
	for name, compute := range binaryMathFunctions {
		float("math."+name, func(args []ir.Value) float64 { return compute(args[0].Float(), args[1].Float()) })
	}
	float("math.FMA", func(args []ir.Value) float64 { return math.FMA(args[0].Float(), args[1].Float(), args[2].Float()) })
	quotient := func(args []ir.Value) complex128 {
		return complex(args[0].Float(), args[1].Float()) / complex(args[2].Float(), args[3].Float())
	}
	float(quotientReal, func(args []ir.Value) float64 { return real(quotient(args)) })
	float(quotientImag, func(args []ir.Value) float64 { return imag(quotient(args)) })
	pure.Define(nanBits+" u64", false, func([]ir.Value) ir.Value { return ir.Value{Bits: math.Float64bits(math.NaN())} })
	pure.Define(nanBits+" u32", false, func([]ir.Value) ir.Value { return ir.Value{Bits: uint64(math.Float32bits(float32(math.NaN())))} })
}

// defineTruncations gives floats that are out of an integer type's range the values that this machine does.
func defineTruncations[F float32 | float64](from *ir.Sort) {
	defineTruncation[F, int8](from, ir.I8)
	defineTruncation[F, int16](from, ir.I16)
	defineTruncation[F, int32](from, ir.I32)
	defineTruncation[F, int64](from, ir.I64)
	defineTruncation[F, uint8](from, ir.U8)
	defineTruncation[F, uint16](from, ir.U16)
	defineTruncation[F, uint32](from, ir.U32)
	defineTruncation[F, uint64](from, ir.U64)
}

func defineTruncation[F float32 | float64, I machineInteger](from, to *ir.Sort) {
	pure.Define(truncation(from, to), true, func(args []ir.Value) ir.Value { return ir.IntValue(to, int64(I(F(args[0].Float())))) })
}

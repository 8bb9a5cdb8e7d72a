package model

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The names of the uninterpreted functions in formulas. Proofs know only that each is a function.
// Concrete runs use the Go code here, and count as guesses where that may differ from the JDK's.
const (
	IdentityHashFunc  = "jvm.identityHashCode"
	stringHashFunc    = "jvm.stringHashCode"
	messageFunc       = "jvm.message"
	classNameFunc     = "jvm.className"
	lineSeparatorFunc = "jvm.lineSeparator"
	nanBitsFunc       = "jvm.nanBits"
	eventFunc         = "jvm.event"
	givesLiteralFunc  = "jvm.givesLiteral"
	guessFunc         = "jvm.staticContent"
)

func textFunc(sort *ir.Sort) string { return "jvm.text." + sort.String() }

func textValue(s string) ir.Value { return arith.TextValue(utf16.Encode([]rune(s))) }

func init() {
	pure.Define(textFunc(ir.I64), true, func(x []ir.Value) ir.Value { return textValue(strconv.FormatInt(x[0].Int(), 10)) })
	for _, sort := range []*ir.Sort{ir.F32, ir.F64} {
		pure.Define(textFunc(sort), false, func(x []ir.Value) ir.Value { return textValue(formatFloat(x[0].Float(), sort.Width)) })
	}
	pure.Define(stringHashFunc, true, func(x []ir.Value) ir.Value {
		hash := int32(0)
		for _, char := range x[0].Seq() {
			hash = 31*hash + int32(char.Bits)
		}
		return ir.IntValue(ir.I32, int64(hash))
	})
	pure.Define(messageFunc, false, func(x []ir.Value) ir.Value { return x[0] })
	pure.Define(lineSeparatorFunc, false, func([]ir.Value) ir.Value { return textValue("\n") })
	pure.Define(nanBitsFunc, false, func([]ir.Value) ir.Value { return ir.Value{} })
	pure.Define(eventFunc, false, func(x []ir.Value) ir.Value { return x[0] })
	pure.Define(givesLiteralFunc, false, func(x []ir.Value) ir.Value {
		return ir.BoolValue(len(x[1].Seq()) == 0 || x[1].Equal(textValue("NaN")))
	})
	pure.Define(guessFunc, false, func([]ir.Value) ir.Value { return ir.BoolValue(true) })
	pure.Define(IdentityHashFunc, false, func(x []ir.Value) ir.Value { return ir.Value{Bits: x[0].Hash() >> 33} })
	pure.Define(classNameFunc, false, func(x []ir.Value) ir.Value {
		if node := x[0].Node(); node != nil {
			return textValue(strings.TrimPrefix(node.Ctor.Name, "class "))
		}
		return ir.Value{}
	})
	defineMath()
	defineUnicode()
}

// formatFloat follows Double.toString. Before Java 19, the JDK gave a few numbers more digits than they need.
func formatFloat(x float64, width int) string {
	if math.IsInf(x, 0) {
		return strings.TrimPrefix(strconv.FormatFloat(x, 'f', -1, width), "+") + "inity"
	}
	format := byte('E')
	if size := math.Abs(x); x == 0 || size >= 1e-3 && size < 1e7 {
		format = 'f'
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(x, format, -1, width), "E")
	if !strings.Contains(digits, ".") && !math.IsNaN(x) {
		digits += ".0"
	}
	if power, _ := strconv.Atoi(exponent); scientific {
		return digits + "E" + strconv.Itoa(power)
	}
	return digits
}

func defineMath() {
	unary := map[string]func(float64) float64{
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "exp": math.Exp, "expm1": math.Expm1,
		"log": math.Log, "log10": math.Log10, "log1p": math.Log1p, "cbrt": math.Cbrt,
	}
	for name, f := range unary {
		floatFormulas["Math."+name] = func(name string, x, _ *ir.Term) *ir.Term { return ir.Apply("java.lang."+name, ir.F64, x) }
		defineInMath(name, func(x []ir.Value) float64 { return f(x[0].Float()) })
	}
	binary := map[string]func(x, y float64) float64{"atan2": math.Atan2, "pow": math.Pow, "hypot": math.Hypot, "IEEEremainder": math.Remainder}
	for name, f := range binary {
		floatFormulas["Math."+name] = func(name string, x, y *ir.Term) *ir.Term { return ir.Apply("java.lang."+name, ir.F64, x, y) }
		defineInMath(name, func(x []ir.Value) float64 { return f(x[0].Float(), x[1].Float()) })
	}
}

func defineInMath(name string, f func([]ir.Value) float64) {
	for _, class := range []string{"java.lang.Math.", "java.lang.StrictMath."} {
		pure.Define(class+name, false, func(x []ir.Value) ir.Value { return ir.FloatValue(ir.F64, f(x)) })
	}
}

func defineUnicode() {
	const caseless = "java.lang.String.equalsIgnoreCase"
	formulas["Native.matchesIgnoringCase"] = func(x []*ir.Term) *ir.Term { return ir.Apply(caseless, ir.Bool, textOf(x[0]), textOf(x[1])) }
	pure.Define(caseless, false, func(x []ir.Value) ir.Value { return ir.BoolValue(x[0].Equal(x[1])) })
	tests := map[string][]*unicode.RangeTable{
		"isLetter":     {unicode.L},
		"isAlphabetic": {unicode.L, unicode.Nl, unicode.Other_Alphabetic},
		"isUpperCase":  {unicode.Lu, unicode.Other_Uppercase},
		"isLowerCase":  {unicode.Ll, unicode.Other_Lowercase},
		"isDigit":      {unicode.Nd},
	}
	for name, tables := range tests {
		defineOnCodePoint(name, ir.Bool, func(r rune) ir.Value { return ir.BoolValue(unicode.In(r, tables...)) })
	}
	for name, f := range map[string]func(rune) rune{"toUpperCase": unicode.ToUpper, "toLowerCase": unicode.ToLower, "digitValue": digitValue} {
		defineOnCodePoint(name, ir.I32, func(r rune) ir.Value { return ir.IntValue(ir.I32, int64(f(r))) })
	}
}

func defineOnCodePoint(name string, result *ir.Sort, f func(rune) ir.Value) {
	function := "java.lang.Character." + name
	formulas["Native."+name] = func(x []*ir.Term) *ir.Term { return ir.Apply(function, result, x[0]) }
	pure.Define(function, false, func(x []ir.Value) ir.Value { return f(rune(x[0].Int())) })
}

// digitValue is Character.digit in radix 36, outside ASCII. Each script's digits are a run of ten.
func digitValue(r rune) rune {
	switch {
	case 'Ａ' <= r && r <= 'Ｚ':
		return r - 'Ａ' + 10
	case 'ａ' <= r && r <= 'ｚ':
		return r - 'ａ' + 10
	case !unicode.IsDigit(r):
		return -1
	}
	first := r
	for unicode.IsDigit(first - 1) {
		first--
	}
	return (r - first) % 10
}

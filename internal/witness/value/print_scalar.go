package value

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/pequod-go/pequod/internal/ir"
)

// scalar spells a scalar or Go string. It also gives the type that Go would take the text to have, if any.
func scalar(v Value) (text, defaultType string) {
	switch sort := v.Type.Sort; {
	case v.Type.Kind == ir.StringType:
		return quote(v.Text), "string"
	case sort == ir.Bool:
		return strconv.FormatBool(v.Bool()), "bool"
	case v.Type.Name == "double", v.Type.Name == "float":
		return javaFloat(v.Float(), sort), ""
	case sort.IsFloat():
		return float(v.Float(), sort), "float64"
	case isCharacter(v):
		return strconv.QuoteRune(rune(v.Bits)), "rune"
	case sort == ir.U8 && v.Type.Name == "byte" && v.Bits > 9:
		return fmt.Sprintf("0x%02x", v.Bits), "int"
	case sort.Signed:
		return strconv.FormatInt(v.Int(), 10), "int"
	}
	return strconv.FormatUint(v.Bits, 10), "int"
}

func isCharacter(v Value) bool {
	printable := v.Bits >= ' ' && v.Bits <= '~'
	return printable && (v.Type.Name == "rune" || v.Type.Name == "byte" || v.Type.Name == "char")
}

func float(f float64, sort *ir.Sort) string {
	var call string
	switch {
	case math.IsNaN(f):
		call = "math.NaN()"
	case math.IsInf(f, 0):
		call = fmt.Sprintf("math.Inf(%.0f)", math.Copysign(1, f))
	case f == 0 && math.Signbit(f):
		call = "math.Copysign(0, -1)"
	default:
		text := strconv.FormatFloat(f, 'g', -1, sort.Width)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return text
	}
	if sort == ir.F32 {
		return "float32(" + call + ")"
	}
	return call
}

func javaFloat(f float64, sort *ir.Sort) string {
	class := "Double"
	if sort == ir.F32 {
		class = "Float"
	}
	switch {
	case math.IsNaN(f):
		return class + ".NaN"
	case math.IsInf(f, 1):
		return class + ".POSITIVE_INFINITY"
	case math.IsInf(f, -1):
		return class + ".NEGATIVE_INFINITY"
	case math.Signbit(f):
		return "-" + float(-f, sort)
	}
	return float(f, sort)
}

// longestText is the length past which a string is folded or cut.
const longestText = 80

// quote spells a string in ASCII, because the runes that tell programs apart often look like others.
func quote(s string) string {
	if len(s) <= longestText {
		return strconv.QuoteToASCII(s)
	}
	var parts []string
	plain := 0
	for i := 0; i < len(s); {
		const shortestRun = 16
		n := len(s[i:]) - len(strings.TrimLeft(s[i:], s[i:i+1]))
		if n >= shortestRun && s[i] <= '~' {
			if plain < i {
				parts = append(parts, strconv.QuoteToASCII(s[plain:i]))
			}
			parts, plain = append(parts, fmt.Sprintf("strings.Repeat(%+q, %d)", s[i:i+1], n)), i+n
		}
		i += max(n, 1)
	}
	if plain < len(s) {
		parts = append(parts, strconv.QuoteToASCII(s[plain:]))
	}
	return strings.Join(parts, " + ")
}

// javaQuote spells a JVM String as Java would.
func javaQuote(chars []uint16) string {
	var text strings.Builder
	for _, c := range chars {
		switch {
		case strings.ContainsRune("\"\\\n\t\r", rune(c)) && !utf16.IsSurrogate(rune(c)):
			text.WriteString(strings.Trim(strconv.Quote(string(rune(c))+" "), `"`)[:2])
		case c < ' ' || c > '~':
			fmt.Fprintf(&text, `\u%04x`, c)
		default:
			text.WriteRune(rune(c))
		}
	}
	return `"` + text.String() + `"`
}

// shortName drops the import path from a qualified name.
func shortName(name string) string { return name[strings.LastIndexByte(name, '/')+1:] }

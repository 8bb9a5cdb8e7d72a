package model

import (
	"math"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A Formula gives a method that cannot throw or touch memory as a term over its inputs.
type Formula func(x []*ir.Term) *ir.Term

// FormulaFor returns the formula of a method of the JDK or of class Native, or nil.
func FormulaFor(m *cf.Method) Formula {
	name := Intrinsic(m)
	if f, ok := formulas[name]; ok {
		return f
	}
	if len(m.Params) > 0 && arith.Sort(m.Params[0]).IsFloat() {
		return floatFormulas[strings.Replace(name, "StrictMath.", "Math.", 1)].on(name)
	}
	return nil
}

// Intrinsic returns the short name, such as Math.sqrt, of a method in java.lang or among the models. Others have none.
func Intrinsic(m *cf.Method) string {
	if pkg := m.Class.Package(); pkg == "java/lang" || pkg == Package {
		return m.Class.Name[len(pkg)+1:] + "." + m.Name
	}
	return ""
}

func textOf(s *ir.Term) *ir.Term { return memory.StringText(s) }

func long(n *ir.Term) *ir.Term { return ir.Conv(n, ir.I64) }

// applyText is an uninterpreted function to interned strings.
func applyText(name string, args ...*ir.Term) *ir.Term {
	return memory.StringLiteral(ir.Apply(name, arith.Text, args...))
}

// Message is the message of an exception that the JVM or the JDK throws. Its wording is nobody's promise.
func Message(kind *ir.Term, details ...*ir.Term) *ir.Term {
	args := []*ir.Term{textOf(kind), ir.Zero(ir.I64), ir.Zero(ir.I64), ir.Zero(ir.I64)}
	for i, detail := range details {
		args[1+i] = long(detail)
	}
	return applyText(messageFunc, args...)
}

var formulas = map[string]Formula{
	"String.length": func(x []*ir.Term) *ir.Term { return ir.Conv(ir.Len(textOf(x[0])), ir.I32) },
	"Native.intern": func(x []*ir.Term) *ir.Term { return memory.StringLiteral(textOf(x[0])) },
	"Native.at":     func(x []*ir.Term) *ir.Term { return ir.At(textOf(x[0]), long(x[1])) },
	"Native.same":   func(x []*ir.Term) *ir.Term { return ir.Eq(textOf(x[0]), textOf(x[1])) },
	"Native.join":   func(x []*ir.Term) *ir.Term { return memory.StringLiteral(ir.Concat(textOf(x[0]), textOf(x[1]))) },
	"Native.part": func(x []*ir.Term) *ir.Term {
		return memory.StringLiteral(ir.Sub(textOf(x[0]), long(x[1]), long(x[2])))
	},
	"Native.text": func(x []*ir.Term) *ir.Term {
		if x[0].Sort == ir.U16 {
			return memory.StringLiteral(ir.Unit(x[0]))
		}
		return applyText(textFunc(x[0].Sort), x[0])
	},
	"Native.message":           func(x []*ir.Term) *ir.Term { return Message(x[0], x[1:]...) },
	"Native.addOverflows":      func(x []*ir.Term) *ir.Term { return ir.AddOverflows(x[0], x[1]) },
	"Native.subtractOverflows": func(x []*ir.Term) *ir.Term { return ir.SubOverflows(x[0], x[1]) },
	"Native.multiplyOverflows": func(x []*ir.Term) *ir.Term { return ir.MulOverflows(x[0], x[1]) },

	"Float.intBitsToFloat":    func(x []*ir.Term) *ir.Term { return ir.FFromBits(ir.Conv(x[0], ir.U32)) },
	"Double.longBitsToDouble": func(x []*ir.Term) *ir.Term { return ir.FFromBits(ir.Conv(x[0], ir.U64)) },

	"Object.hashCode":              identityHash,
	"Enum.hashCode":                identityHash,
	"System.identityHashCode":      identityHash,
	"System.lineSeparator":         func([]*ir.Term) *ir.Term { return applyText(lineSeparatorFunc) },
	"Class.getName":                func(x []*ir.Term) *ir.Term { return applyText(classNameFunc, x[0]) },
	"Class.desiredAssertionStatus": func([]*ir.Term) *ir.Term { return ir.False },
}

func identityHash(x []*ir.Term) *ir.Term {
	return ir.Ite(ir.Eq(x[0], ir.Nil), arith.Int(0), ir.Apply(IdentityHashFunc, ir.I32, x[0]))
}

// A floatFormula is the formula of a method whose first parameter is a float or a double.
// It is told the method's name, since Math and StrictMath may differ in their last digits.
type floatFormula func(name string, x, y *ir.Term) *ir.Term

func (f floatFormula) on(name string) Formula {
	if f == nil {
		return nil
	}
	return func(x []*ir.Term) *ir.Term { return f(name, x[0], x[len(x)-1]) }
}

var floatFormulas = map[string]floatFormula{
	"Math.abs":   func(_ string, x, _ *ir.Term) *ir.Term { return ir.FAbs(x) },
	"Math.sqrt":  func(_ string, x, _ *ir.Term) *ir.Term { return ir.FSqrt(x) },
	"Math.floor": func(_ string, x, _ *ir.Term) *ir.Term { return ir.FRound(x, ir.Downward) },
	"Math.ceil":  func(_ string, x, _ *ir.Term) *ir.Term { return ir.FRound(x, ir.Upward) },
	"Math.rint":  func(_ string, x, _ *ir.Term) *ir.Term { return ir.FRound(x, ir.ToNearestEven) },
	"Math.min":   func(_ string, x, y *ir.Term) *ir.Term { return ir.Ite(ir.Or(ir.IsNaN(x), below(x, y)), x, y) },
	"Math.max":   func(_ string, x, y *ir.Term) *ir.Term { return ir.Ite(ir.Or(ir.IsNaN(x), below(y, x)), x, y) },

	"Float.compare":              compareFloats,
	"Double.compare":             compareFloats,
	"Float.floatToIntBits":       floatBits,
	"Double.doubleToLongBits":    floatBits,
	"Float.floatToRawIntBits":    rawFloatBits,
	"Double.doubleToRawLongBits": rawFloatBits,
}

// below is x < y, where -0 is below +0.
func below(x, y *ir.Term) *ir.Term {
	return ir.Or(ir.FLt(x, y), ir.And(ir.Eq(x, ir.Float(x.Sort, math.Copysign(0, -1))), ir.Eq(y, ir.Zero(y.Sort))))
}

// compareFloats is the total order in which NaN comes last.
func compareFloats(_ string, x, y *ir.Term) *ir.Term {
	return ir.Ite(ir.Eq(x, y), arith.Int(0), ir.Ite(ir.Or(below(x, y), ir.IsNaN(y)), arith.Int(-1), arith.Int(1)))
}

func floatBits(_ string, x, _ *ir.Term) *ir.Term {
	return ir.Conv(ir.FBits(x), ir.IntOf(x.Sort.Width, true))
}

// rawFloatBits leaves the sign and payload of a NaN unknown.
func rawFloatBits(name string, x, _ *ir.Term) *ir.Term {
	bits := floatBits(name, x, x)
	payload := ir.Apply(nanBitsFunc+" "+x.Sort.String(), bits.Sort)
	return ir.Ite(ir.IsNaN(x), ir.BitOr(floatBits(name, ir.Float(x.Sort, math.NaN()), x), payload), bits)
}

// Guess always holds. A concrete run that tests it is marked as resting on a guess about what is under ref.
func Guess(ref *ir.Term) *ir.Term { return ir.Apply(guessFunc, ir.Bool, ref) }

// Event is an unknown function of the World and of what an event was about.
func Event(name string, world *ir.Term, args ...*ir.Term) *ir.Term {
	return ir.Apply(eventFunc+" "+name, world.Sort, append([]*ir.Term{world}, args...)...)
}

// GivesLiteral says whether the installed JDK's method, named by a String, returns the text of s as a literal.
func GivesLiteral(method, s *ir.Term) *ir.Term {
	return ir.Apply(givesLiteralFunc, ir.Bool, textOf(method), textOf(s))
}

// HashOf is the hash code of a String, as a function that proofs know nothing else about.
func HashOf(s *ir.Term) *ir.Term { return ir.Apply(stringHashFunc, ir.I32, textOf(s)) }

package value

import (
	"cmp"
	"math"
	"slices"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pequod-go/pequod/internal/ir"
)

func (g *generator) scalar(sort *ir.Sort) uint64 {
	switch {
	case sort == ir.Bool:
		return uint64(g.upTo(1))
	case sort.IsFloat():
		return ir.FloatValue(sort, g.float(sort)).Bits
	}
	return sort.Wrap(uint64(g.integer(sort)))
}

func (g *generator) smallInteger(sort *ir.Sort) int64 {
	n := int64(g.upTo(2 + 3*min(g.size, SmallSize)))
	if g.signed && sort.Signed && g.odds(30) {
		return -n
	}
	return n
}

// constant is one of the program's integers, or of the hints.
func (g *generator) constant() int64 {
	switch {
	case len(g.hints) > 0 && g.odds(70):
		return pick(g, g.hints...)
	case len(g.mined.ints) == 0:
		return 0
	case len(g.mined.lone) > 0 && g.odds(30):
		return pickEarly(g, g.mined.lone)
	}
	return pickEarly(g, g.mined.ints)
}

func (g *generator) integer(sort *ir.Sort) int64 {
	if g.small() {
		// An element that is never the value it is compared with leaves a branch untaken.
		if g.depth > 0 && g.odds(15) {
			return g.constant()
		}
		return g.smallInteger(sort)
	}
	near := pick[int64](g, 0, 0, 0, 1, -1)
	switch roll := g.random.IntN(100); {
	case roll < 30:
		return g.smallInteger(sort)
	case roll < 50:
		return g.constant() + near
	case roll < 53:
		return pick(g, -g.constant(), g.constant()+g.constant(), g.constant()*g.constant()) + near
	case roll < 65:
		return pick(g, int64(sort.MinBits()), int64(sort.MaxBits()), -1) + pick(g, near, near, g.smallInteger(sort))
	case roll < 75:
		return g.sign(sort)*(1<<g.random.IntN(sort.Width)) + near
	case roll < 85:
		return g.sign(sort) * int64(g.upTo(1<<(g.size+1)))
	case roll < 95:
		return g.sign(sort) * int64(g.random.Uint64()>>(64-1-g.random.IntN(sort.Width)))
	}
	return int64(g.random.Uint64())
}

func (g *generator) sign(sort *ir.Sort) int64 {
	if g.signed && sort.Signed && g.odds(40) {
		return -1
	}
	return 1
}

func (g *generator) float(sort *ir.Sort) float64 {
	sign := float64(g.sign(ir.I64))
	tame := sign * float64(g.upTo(4*min(g.size+1, SmallSize))) / pick(g, 1.0, 1, 2, 4, 10)
	if g.small() {
		return tame
	}
	largest, smallest, exact := math.MaxFloat64, math.SmallestNonzeroFloat64, float64(1<<53)
	if sort == ir.F32 {
		largest, smallest, exact = math.MaxFloat32, math.SmallestNonzeroFloat32, 1<<24
	}
	switch roll := g.random.IntN(100); {
	case roll < 25:
		return tame
	case roll < 50:
		return pick(g, math.NaN(), math.NaN(), 0, math.Copysign(0, -1), math.Copysign(0, -1), math.Inf(1), math.Inf(-1))
	case roll < 62:
		return sign * g.nearFloat(sort, pick(g, largest, smallest, exact, exact/2, 1<<31, 1<<32, 1<<63, 0.5, 1))
	case roll < 77 && len(g.mined.floats) > 0:
		return sign * g.nearFloat(sort, pickEarly(g, g.mined.floats))
	case roll < 85:
		return g.nearFloat(sort, float64(g.integer(ir.I64))+pick(g, 0, 0.5))
	case roll < 95:
		return g.random.NormFloat64() * math.Pow10(g.upTo(12)-4)
	}
	return sign * math.Ldexp(g.random.Float64(), g.upTo(2*math.Ilogb(largest))-math.Ilogb(largest))
}

// nearFloat is f or one of its two neighbours.
func (g *generator) nearFloat(sort *ir.Sort, f float64) float64 {
	toward := pick(g, f, f, math.Inf(1), math.Inf(-1))
	if sort == ir.F32 {
		return float64(math.Nextafter32(float32(f), float32(toward)))
	}
	return math.Nextafter(f, toward)
}

// oddRunes are those that text handling gets wrong: they fold to ASCII, change length with
// their case, are spaces or digits only to Unicode, or lie at the ends of an encoding's ranges.
var oddRunes = []rune{
	'\u017f', '\u212a', '\u0130', '\u0131', '\u00df', '\u01c5', '\u03c2', '\u00e9', '\u0085', '\u00a0', '\u2003', '\u0660',
	0, '\t', '\n', '\r', '\v', 0x7f, 0x80, 0xff, 0x7ff, 0x800, 0xffff, utf8.RuneError, 0x10000, 0x1f600, unicode.MaxRune,
}

// brokenText is not UTF-8: stray, cut short, overlong, a surrogate, and past the last rune.
var brokenText = []string{"\x80", "\xff", "\xc3", "\xe2\x82", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80"}

// newAlphabet picks the few characters that an input's text is made of, so that repeats and matches are likely.
func (g *generator) newAlphabet() []rune {
	alphabet := []rune{pick(g, 'a', 'a', 'b', 'z', 'A', '0', '9')}
	for range 1 + g.upTo(pick(g, 2, 4, 9)) {
		switch roll := g.random.IntN(100); {
		case roll < 15 && len(g.mined.loneChars) > 0:
			alphabet = append(alphabet, pickEarly(g, g.mined.loneChars))
		case roll < 60 && len(g.mined.chars) > 0:
			alphabet = append(alphabet, pickEarly(g, g.mined.chars))
		case roll < 75 && len(g.mined.texts) > 0:
			alphabet = append(alphabet, pick(g, pickEarly(g, g.mined.texts)...))
		case roll < 85 && (!g.small() || g.odds(30)):
			alphabet = append(alphabet, pick(g, oddRunes...))
		default:
			alphabet = append(alphabet, pick(g, ' ', 'b', '1', rune(' '+g.upTo('~'-' '))))
		}
	}
	return alphabet
}

// phrase strings together characters and the program's own texts, which encode spells.
func phrase[T byte | uint16](g *generator, encode func([]T, rune) []T) []T {
	var text []T
	if !g.small() && g.odds(8) {
		for _, r := range pick(g, commonTexts...) {
			text = encode(text, r)
		}
		return text
	}
	n := g.length(nil)
	quoteOdds := pick(g, 0, 0, 30, 90)
	if quoteOdds > 0 && len(g.mined.texts) > 0 {
		n = min(max(n, 1), pick(g, 1, 2, 4))
	}
	foldOdds := pick(g, 0, 0, 30)
	const longestVaried = 40
	letters := g.alphabet
	if n > longestVaried && g.odds(60) {
		letters = []rune{pick(g, letters...)}
	}
	for range n {
		if len(g.mined.texts) == 0 || !g.odds(quoteOdds) {
			text = encode(text, pick(g, letters...))
			continue
		}
		for _, unit := range pickEarly(g, g.mined.texts) {
			if g.small() || unit >= utf8.RuneSelf || !g.odds(foldOdds) {
				text = append(text, T(unit))
			} else {
				text = encode(text, g.otherCase(unit))
			}
		}
	}
	return text
}

// otherCase is a rune that folds to r.
func (g *generator) otherCase(r rune) rune {
	for range 1 + g.upTo(1) {
		r = unicode.SimpleFold(r)
	}
	return r
}

func (g *generator) text() string {
	text := phrase(g, utf8.AppendRune)
	if !g.small() && g.odds(15) {
		text = slices.Insert(text, g.upTo(len(text)), []byte(pick(g, brokenText...))...)
	}
	return string(text)
}

func (g *generator) chars() []uint16 {
	chars := phrase(g, utf16.AppendRune)
	if !g.small() && g.odds(5) {
		chars = slices.Insert(chars, g.upTo(len(chars)), pick[uint16](g, 0xd800, 0xdc00))
	}
	return chars
}

func compareScalars(a, b Value) int {
	switch {
	case a.Type.Kind == ir.StringType:
		return cmp.Compare(a.Text, b.Text)
	case a.Type.Sort.IsFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Type.Sort.Signed:
		return cmp.Compare(a.Int(), b.Int())
	}
	return cmp.Compare(a.Bits, b.Bits)
}

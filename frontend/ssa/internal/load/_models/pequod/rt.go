// Package rt stands for Go's runtime and holds the loops that other models share.
// The translator leaves out bounds checks here: every index is in range by construction.
package rt

// Error is the value of a run-time panic.
type Error struct{ text string }

func (e Error) Error() string { return e.text }
func (e Error) RuntimeError() {}

func NewError(text string) error { return Error{text} }

// Known to the translator by name.

// Know states a fact that a proof would otherwise have to find a loop invariant for. The tests' runs check each.
func Know(fact bool)

// IsConstantASCII is true only of a short string of ASCII that is known while translating.
func IsConstantASCII(s string) bool

// constantIndex is IndexByte, without a loop, for such a string.
func constantIndex(s string, c byte) int

// Format is fmt.Sprintf for a constant verb.
func Format[T int64 | uint64 | string](verb string, operand T) string

func FormatFloat(f float64, format byte, precision, bits int) string
func Quote(s string) string
func Byte(c byte) string
func Reserve(bytes int)
func Compare(a, b string) int
func assumeEqualWhen[E any](equal bool, a, b []E)
func Comparable(x any) bool
func Unspecified(what string, x, y, z uint64) uint64
func IsNegativeZero(x float64) bool

// Package math hides the built-in functions behind its own.
func Max(x, y float64) float64 { return max(x, y) }
func Min(x, y float64) float64 { return min(x, y) }

const replacement = 0xFFFD

// DecodeRune decodes the rune that starts at s[i]. It has no loop and no bit operation, so that solvers like it.
func DecodeRune[Text string | []byte](s Text, i int) (rune, int) {
	first, left := rune(s[i]), len(s)-i
	if first < 0x80 {
		return first, 1
	}
	if left < 2 || first < 0xC2 || first > 0xF4 || !continues(s[i+1]) {
		return replacement, 1
	}
	second := rune(s[i+1]) - 0x80
	if first < 0xE0 {
		return (first-0xC0)*64 + second, 2
	}
	if left < 3 || !continues(s[i+2]) {
		return replacement, 1
	}
	third := rune(s[i+2]) - 0x80
	if first < 0xF0 {
		if first == 0xE0 && second < 0x20 || first == 0xED && second >= 0x20 {
			return replacement, 1
		}
		return (first-0xE0)*4096 + second*64 + third, 3
	}
	if left < 4 || !continues(s[i+3]) || first == 0xF0 && second < 0x10 || first == 0xF4 && second >= 0x10 {
		return replacement, 1
	}
	return (first-0xF0)*262144 + second*4096 + third*64 + rune(s[i+3]) - 0x80, 4
}

func continues(c byte) bool { return 0x80 <= c && c < 0xC0 }

// NextRune is one step of a range over a string.
func NextRune(s string, i int) (rune, int) { return DecodeRune(s, i) }

// EncodeRune is string(r).
func EncodeRune(r rune) string {
	switch {
	case 0 <= r && r < 0x80:
		return Byte(byte(r))
	case r < 0 || r > 0x10FFFF || 0xD800 <= r && r < 0xE000:
		return "\uFFFD"
	case r < 0x800:
		return Byte(byte(0xC0+r/64)) + Byte(byte(0x80+r%64))
	case r < 0x10000:
		return Byte(byte(0xE0+r/4096)) + Byte(byte(0x80+r/64%64)) + Byte(byte(0x80+r%64))
	}
	return Byte(byte(0xF0+r/262144)) + Byte(byte(0x80+r/4096%64)) + Byte(byte(0x80+r/64%64)) + Byte(byte(0x80+r%64))
}

// CountRunes is len([]rune(s)).
func CountRunes(s string) (n int) {
	for range s {
		n++
	}
	Know(0 <= n && n <= len(s) && (n == 0) == (len(s) == 0))
	return n
}

// Runes is []rune(s).
func Runes(s string) []rune {
	n := CountRunes(s)
	runes := Allocate[rune](n)
	n = 0
	for _, r := range s {
		runes[n] = r
		n++
	}
	return runes
}

// Allocate returns n zero elements, with whatever capacity the allocator rounds that up to.
func Allocate[E any](n int) []E { return append([]E{}, make([]E, n)...) }

// Text is string(runes).
func Text(runes []rune) (text string) {
	for _, r := range runes {
		text += EncodeRune(r)
	}
	return text
}

// ValidText reports whether s is UTF-8.
func ValidText[Text string | []byte](s Text) bool {
	for i := 0; i < len(s); {
		r, size := DecodeRune(s, i)
		if r == replacement && size == 1 {
			return false
		}
		i += size
	}
	return true
}

// compareBytes is the loop behind Compare.
func compareBytes(a, b string) int {
	for i := 0; ; i++ {
		switch {
		case i >= len(a) && i >= len(b):
			return 0
		case i >= len(a) || i < len(b) && a[i] < b[i]:
			return -1
		case i >= len(b) || a[i] > b[i]:
			return 1
		}
	}
}

// Equal is a loop, to keep step with one written by hand. It also says what the loop finds, for proofs that have no such loop.
func Equal[E comparable](a, b []E) bool {
	equal := equalElements(a, b)
	assumeEqualWhen(equal, a, b)
	return equal
}

func equalElements[E comparable](a, b []E) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

func IndexByte[Text string | []byte](s Text, c byte) int {
	if text, ok := any(s).(string); ok && IsConstantASCII(text) {
		return constantIndex(text, c)
	}
	i := firstByte(s, c)
	Know(i == -1 || 0 <= i && i < len(s) && s[i] == c)
	return i
}

func firstByte[Text string | []byte](s Text, c byte) int {
	for i := 0; i < len(s); i++ {
		if s[i] == c {
			return i
		}
	}
	return -1
}

func LastIndexByte[Text string | []byte](s Text, c byte) int {
	i := lastByte(s, c)
	Know(i == -1 || 0 <= i && i < len(s) && s[i] == c)
	return i
}

func lastByte[Text string | []byte](s Text, c byte) int {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] == c {
			return i
		}
	}
	return -1
}

func CountByte[Text string | []byte](s Text, c byte) (n int) {
	for i := 0; i < len(s); i++ {
		if s[i] == c {
			n++
		}
	}
	Know(0 <= n && n <= len(s))
	return n
}

func Index[Text string | []byte](s, part Text) int {
	if len(part) == 1 {
		return IndexByte(s, part[0])
	}
	i := firstPart(s, part)
	Know(i == -1 || 0 <= i && i <= len(s)-len(part))
	return i
}

func firstPart[Text string | []byte](s, part Text) int {
	for i := 0; i <= len(s)-len(part); i++ {
		if string(s[i:i+len(part)]) == string(part) {
			return i
		}
	}
	return -1
}

func LastIndex[Text string | []byte](s, part Text) int {
	if len(part) == 1 {
		return LastIndexByte(s, part[0])
	}
	i := lastPart(s, part)
	Know(i == -1 || 0 <= i && i <= len(s)-len(part))
	return i
}

func lastPart[Text string | []byte](s, part Text) int {
	for i := len(s) - len(part); i >= 0; i-- {
		if string(s[i:i+len(part)]) == string(part) {
			return i
		}
	}
	return -1
}

// IndexAny finds the first rune of s that is in set.
func IndexAny(s, set string) int {
	i := firstOfSet(s, set)
	Know(-1 <= i && i < len(s))
	return i
}

func firstOfSet(s, set string) int {
	if IsConstantASCII(set) {
		for i := 0; i < len(s); i++ {
			if constantIndex(set, s[i]) >= 0 {
				return i
			}
		}
		return -1
	}
	for i, r := range s {
		if IndexRune(set, r) >= 0 {
			return i
		}
	}
	return -1
}

// IndexRune finds the first r in s. Invalid UTF-8 counts as the replacement character.
func IndexRune[Text string | []byte](s Text, r rune) int {
	if 0 <= r && r < 0x80 {
		return IndexByte(s, byte(r))
	}
	if text, ok := any(s).(string); ok && IsConstantASCII(text) {
		return -1
	}
	i := firstRune(s, r)
	Know(-1 <= i && i < len(s))
	return i
}

func firstRune[Text string | []byte](s Text, r rune) int {
	for i := 0; i < len(s); {
		found, size := DecodeRune(s, i)
		if found == r {
			return i
		}
		i += size
	}
	return -1
}

// Line is s as package log writes it.
func Line(s string) string {
	if len(s) > 0 && s[len(s)-1] == '\n' {
		return s
	}
	return s + "\n"
}

// Split cuts s into n parts, at the first n-1 places where sep, which is not empty, is.
func Split(s, sep string, n int) []string {
	Know(1 <= n && n <= len(s)+1)
	parts, rest := make([]string, n), s
	for i := range n - 1 {
		at := Index(rest, sep)
		parts[i], rest = rest[:at], rest[at+len(sep):]
	}
	parts[n-1] = rest
	if at := Index(s, sep); at >= 0 {
		Know(n > 1 && parts[0] == s[:at])
	} else {
		Know(n == 1 && parts[0] == s)
	}
	return parts
}

package rt

// Big is a mathematical integer. It has the operators + - * / % and the comparisons.
// Its underlying type is one that no contract converts from, as go/ssa would take that conversion to change nothing.
type Big int32

// Identity is a number that depends only on which variable p points to. The translator knows it by name.
func Identity[T any](p *T) uint64

// Suggest has no effect, but that generated inputs draw on the constants of a program. The translator knows it by name.
func Suggest(examples ...string)

// IsConstantZero is true only of a zero that is known while translating. The translator knows it by name.
func IsConstantZero(n int64) bool

// Searches. A byte is a string of one, and a slice of bytes the string of its content.

func nativeIndex(s, part string) int
func nativeLastIndex(s, part string) int
func nativeCount(s, part string) int
func nativeIndexAny(s, set string) int
func nativeIndexRune(s string, r rune) int
func nativeSplit(s, sep string, n int) []string

func _firstPart[Text string | []byte](s, part Text) int {
	i := nativeIndex(string(s), string(part))
	Know((i == 0) == (len(s) >= len(part) && string(s[:len(part)]) == string(part)))
	return i
}

func _firstByte[Text string | []byte](s Text, c byte) int {
	i := nativeIndex(string(s), Byte(c))
	Know(len(s) == 0 || s[0] != c || i == 0)
	return i
}

func _lastPart[Text string | []byte](s, part Text) int { return lastOf(string(s), string(part)) }

func _lastByte[Text string | []byte](s Text, c byte) int {
	i := lastOf(string(s), Byte(c))
	Know(len(s) == 0 || s[len(s)-1] != c || i == len(s)-1)
	return i
}

func lastOf(s, part string) int {
	first, last := nativeIndex(s, part), nativeLastIndex(s, part)
	Know(first <= last && (first < 0) == (last < 0))
	return last
}

func _CountByte[Text string | []byte](s Text, c byte) int { return Count(string(s), Byte(c)) }

func Count(s, part string) int {
	n := nativeCount(s, part)
	Know(0 <= n && n <= len(s)+1 && (n == 0) == (nativeIndex(s, part) < 0))
	return n
}

func _firstOfSet(s, set string) int {
	if !IsConstantASCII(set) || len(set) == 0 || len(set) > 3 {
		return nativeIndexAny(s, set)
	}
	return earlier(IndexByte(s, set[0]), earlier(IndexByte(s, set[len(set)/2]), IndexByte(s, set[len(set)-1])))
}

// earlier takes -1 for no position at all.
func earlier(i, j int) int {
	if i < 0 || 0 <= j && j < i {
		return j
	}
	return i
}

func _firstRune[Text string | []byte](s Text, r rune) int { return nativeIndexRune(string(s), r) }

// SplitN says where the first two parts and the last one are. The separator is not empty, and n is neither 0 nor 1.
func SplitN(s, sep string, n int) []string {
	count := Count(s, sep) + 1
	if n > 0 && n < count {
		count = n
	}
	parts := nativeSplit(s, sep, n)
	Know(len(parts) == count)
	at := Index(s, sep)
	if at < 0 {
		Know(parts[0] == s)
		return parts
	}
	rest := s[at+len(sep):]
	next := Index(rest, sep)
	Know(parts[0] == s[:at] && Count(rest, sep) == Count(s, sep)-1)
	if count == 2 {
		Know(parts[1] == rest)
	} else {
		Know(parts[1] == rest[:next])
	}
	if n < 0 && len(sep) == 1 {
		Know(parts[count-1] == s[LastIndex(s, sep)+1:])
	}
	return parts
}

func nativeReplace(s, old, new string, n int) string

func Replace(s, old, new string, n int) string {
	replaced := nativeReplace(s, old, new, max(n, -1))
	Know(Index(s, old) >= 0 || replaced == s)
	return replaced
}

func nativeTrimSpace(s string) string

func TrimSpace(s string) string {
	trimmed := nativeTrimSpace(s)
	Know(len(trimmed) <= len(s) && nativeTrimSpace(trimmed) == trimmed)
	return trimmed
}

func nativeToLower(s string) string
func nativeToUpper(s string) string

func ToLower(s string) string {
	lower := nativeToLower(s)
	Know((len(lower) == 0) == (len(s) == 0) && nativeToLower(lower) == lower)
	return lower
}

func ToUpper(s string) string {
	upper := nativeToUpper(s)
	Know((len(upper) == 0) == (len(s) == 0) && nativeToUpper(upper) == upper)
	return upper
}

func nativeValid(s string) bool

func _ValidText[Text string | []byte](s Text) bool { return nativeValid(string(s)) }

func nativeEqualFold(s, t string) bool

func EqualFold(s, t string) bool {
	Suggest("s", "S", "\u017f", "k", "\u212a") // these fold together, but do not change case into each other
	equal := nativeEqualFold(s, t)
	Know(equal == nativeEqualFold(t, s))
	return equal
}

// SortAtOnce sorts integers or strings without a loop, unless it returns false. The translator knows it by name.
func SortAtOnce[E any](x []E) bool

// Sort takes the steps that the real sort does, whatever less and swap do.
func Sort(stable bool, n int, less func(i, j int) bool, swap func(i, j int)) {
	const sorted, compares = 0, 1
	for history := ""; ; {
		action, i, j := nativeSortStep(stable, n, history)
		if action == sorted {
			return
		}
		Know(0 <= i && i < n && 0 <= j && j < n)
		answer := byte('.')
		if action != compares {
			swap(i, j)
		} else if less(i, j) {
			answer = '<'
		}
		history += Byte(answer)
	}
}

func nativeSortStep(stable bool, n int, history string) (action, i, j int)

// Written is what a hash has been given. A contract embeds it in the type that stands for the real hash.
type Written struct{ Text string }

func (w *Written) Reset() { w.Text = "" }

func (w *Written) Write(p []byte) (int, error) {
	w.Text += string(p)
	return len(p), nil
}

// The real hashes have these methods too. They are not modelled.
func (w *Written) MarshalBinary() ([]byte, error)
func (w *Written) UnmarshalBinary([]byte) error
func (w *Written) AppendBinary([]byte) ([]byte, error)

package utf8

import "pequod/rt"

// These give the same terms as a range over a string does.

func DecodeRune(p []byte) (r rune, size int) {
	if len(p) == 0 {
		return RuneError, 0
	}
	return rt.DecodeRune(p, 0)
}

func DecodeRuneInString(s string) (r rune, size int) {
	if len(s) == 0 {
		return RuneError, 0
	}
	return rt.DecodeRune(s, 0)
}

func AppendRune(p []byte, r rune) []byte { return append(p, string(r)...) }
func RuneCount(p []byte) int             { return rt.CountRunes(string(p)) }
func RuneCountInString(s string) (n int) { return rt.CountRunes(s) }
func Valid(p []byte) bool                { return rt.ValidText(p) }
func ValidString(s string) bool          { return rt.ValidText(s) }

package strings

import "pequod/rt"

func _Count(s, substr string) int { return rt.Count(s, substr) }

func _Split(s, sep string) []string { return _SplitN(s, sep, -1) }

func _SplitN(s, sep string, n int) []string {
	switch {
	case n == 0:
		return nil
	case len(sep) == 0:
		return explode(s, n)
	case n < 0:
		return rt.SplitN(s, sep, -1)
	case n == 1:
		return []string{s}
	case n > 2:
		return rt.SplitN(s, sep, n)
	}
	return SplitN(s, sep, n)
}

func nativeReplace(s, old, new string, n int) string

func _Replace(s, old, new string, n int) string {
	replaced := nativeReplace(s, old, new, max(n, -1))
	rt.Know(rt.Index(s, old) >= 0 || replaced == s)
	return replaced
}

func nativeTrimSpace(s string) string
func nativeTrimLeft(s, cutset string) string
func nativeTrimRight(s, cutset string) string

func _TrimSpace(s string) string {
	trimmed := nativeTrimSpace(s)
	rt.Know(len(trimmed) <= len(s) && nativeTrimSpace(trimmed) == trimmed)
	return trimmed
}

func _TrimLeft(s, cutset string) string  { return noLonger(nativeTrimLeft(s, cutset), s) }
func _TrimRight(s, cutset string) string { return noLonger(nativeTrimRight(s, cutset), s) }

func noLonger(trimmed, s string) string {
	rt.Know(len(trimmed) <= len(s))
	return trimmed
}

func _EqualFold(s, t string) bool { return rt.EqualFold(s, t) }

func nativeToLower(s string) string
func nativeToUpper(s string) string

func _ToLower(s string) string {
	lower := nativeToLower(s)
	rt.Know((len(lower) == 0) == (len(s) == 0) && nativeToLower(lower) == lower)
	return lower
}

func _ToUpper(s string) string {
	upper := nativeToUpper(s)
	rt.Know((len(upper) == 0) == (len(s) == 0) && nativeToUpper(upper) == upper)
	return upper
}

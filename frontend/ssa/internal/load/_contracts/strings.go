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

func _Cut(s, sep string) (before, after string, found bool) {
	if i := rt.Index(s, sep); i >= 0 {
		return s[:i], s[i+len(sep):], true
	}
	return s, "", false
}

// splitInTwo is SplitN(s, sep, 2) for a separator that is not empty. It has one return, so its slice can stay out of memory.
func splitInTwo(s, sep string) []string {
	before, after, found := Cut(s, sep)
	n := 1
	if found {
		n = 2
	}
	return []string{before, after}[:n:min(2, len(s)+1)]
}

func _Replace(s, old, new string, n int) string { return rt.Replace(s, old, new, n) }

func nativeTrimLeft(s, cutset string) string
func nativeTrimRight(s, cutset string) string

func _TrimSpace(s string) string         { return rt.TrimSpace(s) }
func _TrimLeft(s, cutset string) string  { return noLonger(nativeTrimLeft(s, cutset), s) }
func _TrimRight(s, cutset string) string { return noLonger(nativeTrimRight(s, cutset), s) }

func noLonger(trimmed, s string) string {
	rt.Know(len(trimmed) <= len(s))
	return trimmed
}

func _EqualFold(s, t string) bool { return rt.EqualFold(s, t) }
func _ToLower(s string) string    { return rt.ToLower(s) }
func _ToUpper(s string) string    { return rt.ToUpper(s) }

func nativeReplacer(pairs []string, built uint64, s string) string

// A real Replacer drops its pairs when it is first used. Only one that comes from outside has been, and is known by its address.
func _Replacer_Replace(r *Replacer, s string) string {
	var built uint64
	if r.oldnew == nil {
		built = rt.Identity(r)
	}
	return nativeReplacer(r.oldnew, built, s)
}

package bytes

import "pequod/rt"

func _IndexAny(s []byte, chars string) int     { return rt.IndexAny(string(s), chars) }
func _ContainsAny(b []byte, chars string) bool { return rt.IndexAny(string(b), chars) >= 0 }
func _EqualFold(s, t []byte) bool              { return rt.EqualFold(string(s), string(t)) }

func _ToLower(s []byte) []byte { return []byte(rt.ToLower(string(s))) }
func _ToUpper(s []byte) []byte { return []byte(rt.ToUpper(string(s))) }

func _TrimSpace(s []byte) []byte {
	trimmed := rt.TrimSpace(string(s))
	if trimmed == "" {
		return nil
	}
	start := nativeLeadingSpace(string(s))
	rt.Know(0 <= start && start <= len(s)-len(trimmed))
	s = s[start : start+len(trimmed)]
	rt.Know(string(s) == trimmed)
	return s
}

func nativeLeadingSpace(s string) int

func _Replace(s, old, new []byte, n int) []byte {
	if len(s) == 0 && (n == 0 || len(old) > 0) {
		return nil
	}
	return []byte(rt.Replace(string(s), string(old), string(new), n))
}

func _Cut(s, sep []byte) (before, after []byte, found bool) {
	if i := rt.Index(s, sep); i >= 0 {
		return s[:i], s[i+len(sep):], true
	}
	return s, nil, false
}

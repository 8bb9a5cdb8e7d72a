package strings

import (
	"pequod/rt"
	"unicode"
)

// The translator refuses code that copies a Builder, so the real one's check for that is not needed.
type Builder struct{ text string }

func (b *Builder) String() string { return b.text }
func (b *Builder) Len() int       { return len(b.text) }
func (b *Builder) Reset()         { b.text = "" }

// The capacity is the allocator's choice, which this model does not track.
func (b *Builder) Cap() int

func (b *Builder) Grow(n int) {
	_ = b.text
	if n < 0 {
		panic("strings.Builder.Grow: negative count")
	}
	rt.Reserve(n)
}

func (b *Builder) WriteString(s string) (int, error) {
	b.text += s
	return len(s), nil
}

func (b *Builder) WriteByte(c byte) error {
	b.text += rt.Byte(c)
	return nil
}

func (b *Builder) Write(p []byte) (int, error)   { return b.WriteString(string(p)) }
func (b *Builder) WriteRune(r rune) (int, error) { return b.WriteString(string(r)) }

func IndexRune(s string, r rune) int { return rt.IndexRune(s, r) }
func LastIndex(s, substr string) int { return rt.LastIndex(s, substr) }

func Repeat(s string, count int) (text string) {
	if count < 0 {
		panic("strings: negative Repeat count")
	}
	if len(s) == 0 {
		return ""
	}
	if count > maxInt/len(s) {
		panic("strings: Repeat output length overflow")
	}
	rt.Reserve(len(s) * count)
	for range count {
		text += s
	}
	return text
}

func Join(elems []string, sep string) (text string) {
	for i, elem := range elems {
		if i > 0 {
			text += sep
		}
		text += elem
	}
	return text
}

func Map(mapping func(rune) rune, s string) (text string) {
	for _, r := range s {
		if r = mapping(r); r >= 0 {
			text += string(r)
		}
	}
	return text
}

func ToLower(s string) (text string) {
	for _, r := range s {
		text += string(unicode.ToLower(r))
	}
	return text
}

func ToUpper(s string) (text string) {
	for _, r := range s {
		text += string(unicode.ToUpper(r))
	}
	return text
}

func ToValidUTF8(s, replacement string) (text string) {
	wasValid := true
	for i := 0; i < len(s); {
		_, size := rt.DecodeRune(s, i)
		isValid := size > 1 || s[i] < 0x80
		if isValid {
			text += s[i : i+size]
		} else if wasValid {
			text += replacement
		}
		i, wasValid = i+size, isValid
	}
	return text
}

func IndexAny(s, chars string) int { return rt.IndexAny(s, chars) }

func Trim(s, cutset string) string { return TrimLeft(TrimRight(s, cutset), cutset) }

func TrimLeft(s, cutset string) string {
	if !rt.IsConstantASCII(cutset) {
		return trimLeftUnicode(s, cutset)
	}
	for len(s) > 0 && rt.IndexByte(cutset, s[0]) >= 0 {
		s = s[1:]
	}
	return s
}

func TrimRight(s, cutset string) string {
	if !rt.IsConstantASCII(cutset) {
		return trimRightUnicode(s, cutset)
	}
	for len(s) > 0 && rt.IndexByte(cutset, s[len(s)-1]) >= 0 {
		s = s[:len(s)-1]
	}
	return s
}

// SplitN has no loop of its own where it does what Cut does.
func SplitN(s, sep string, n int) []string {
	if n < 0 {
		return Split(s, sep)
	}
	if n != 2 || len(sep) == 0 {
		return genSplit(s, sep, 0, n)
	}
	if len(s) == 0 {
		return []string{""}
	}
	parts := make([]string, 2)
	before, after, found := Cut(s, sep)
	parts[0], parts[1] = before, after
	if !found {
		return parts[:1]
	}
	return parts
}

func Split(s, sep string) []string {
	if len(sep) == 0 {
		return explode(s, -1)
	}
	return rt.Split(s, sep, Count(s, sep)+1)
}

func Replace(s, old, new string, n int) (text string) {
	if len(old) == 1 && n < 0 {
		for i := 0; i < len(s); i++ {
			if s[i] == old[0] {
				text += new
			} else {
				text += rt.Byte(s[i])
			}
		}
		return text
	}
	for n != 0 {
		i := Index(s, old)
		if i < 0 {
			break
		}
		text, s, n = text+s[:i]+new, s[i+len(old):], max(n, 0)-1
		if len(old) == 0 { // it matches before each rune, and at the end
			if len(s) == 0 {
				break
			}
			_, size := rt.DecodeRune(s, 0)
			text, s = text+s[:size], s[size:]
		}
	}
	return text + s
}

// eachOf lets a range that was made one over SplitSeq go over the slice after all.
func eachOf(parts []string) func(func(string) bool) {
	return func(yield func(string) bool) {
		for _, part := range parts {
			if !yield(part) {
				return
			}
		}
	}
}

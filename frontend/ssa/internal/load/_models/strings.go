package strings

import "pequod/rt"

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

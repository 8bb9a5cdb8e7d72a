package bytes

import "pequod/rt"

func Equal(a, b []byte) bool         { return rt.Equal(a, b) }
func Index(s, sep []byte) int        { return rt.Index(s, sep) }
func LastIndex(s, sep []byte) int    { return rt.LastIndex(s, sep) }
func IndexRune(s []byte, r rune) int { return rt.IndexRune(s, r) }

// A textBuffer stands for a local Buffer on which only these methods are called.
type textBuffer struct {
	text     string
	hasArray bool // it has been grown or reset, so may have one though it is empty
}

// lastBytes is Bytes, where nothing uses b afterwards.
func (b *textBuffer) lastBytes() []byte {
	if len(b.text) == 0 && !b.hasArray {
		return nil
	}
	return []byte(b.text)
}

func (b *textBuffer) String() string { return b.text }
func (b *textBuffer) Len() int       { return len(b.text) }
func (b *textBuffer) Reset()         { b.text, b.hasArray = "", b.hasArray || len(b.text) > 0 }

func (b *textBuffer) Grow(n int) {
	if n < 0 {
		panic("bytes.Buffer.Grow: negative count")
	}
	rt.Reserve(n)
	b.hasArray = b.hasArray || n > 0
}

func (b *textBuffer) WriteString(s string) (int, error) {
	b.text += s
	return len(s), nil
}

func (b *textBuffer) WriteByte(c byte) error {
	b.text += rt.Byte(c)
	return nil
}

func (b *textBuffer) Write(p []byte) (int, error)   { return b.WriteString(string(p)) }
func (b *textBuffer) WriteRune(r rune) (int, error) { return b.WriteString(string(r)) }

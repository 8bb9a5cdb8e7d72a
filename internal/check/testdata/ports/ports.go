// Package ports has Go ports of Original.java, and near misses of them.
package ports

import "unicode/utf16"

func sum(data []byte) (s int32) {
	for _, b := range data {
		s = 31*s + int32(int8(b))
	}
	return s
}

func sumUnsigned(data []byte) (s int32) {
	for _, b := range data {
		s = 31*s + int32(b)
	}
	return s
}

func mask(data []byte, key byte) {
	for i := range data {
		data[i] ^= key
	}
}

func maskLow(data []byte, key byte) { mask(data, key&127) }

func head(data []byte) []byte       { return []byte{data[0], data[1]} }
func headShared(data []byte) []byte { return data[:2] }

func lookUp(data []byte) int32 { return [...]int32{-1, 2, -3, 4}[data[0]&3] }

func answer(s string) string {
	switch s {
	case "":
		return "none"
	case "é":
		return "accent"
	}
	return s
}

func answerPlain(s string) string {
	if s == "" {
		return "none"
	}
	return s
}

func hash(s string) (h int32) {
	for _, unit := range utf16.Encode([]rune(s)) {
		h = 31*h + int32(unit)
	}
	return h
}

func hashOfRunes(s string) (h int32) {
	for _, r := range s {
		h = 31*h + r
	}
	return h
}

func isEmpty(s string) bool { return s == "" }

func length(s string) int32 { return int32(len(s)) }

type span struct {
	Label      string
	Start, End int32
	Marks      []int32
}

func (s *span) shift(by int32) *span     { s.Start, s.End = s.Start+by, s.End+by; return s }
func (s *span) shiftCopy(by int32) *span { c := *s; return c.shift(by) }
func (s *span) widened() *span           { return &span{s.Label, s.Start - 1, s.End + 1, []int32{s.End}} }
func (s *span) unlabelled() *span        { return &span{"", s.Start - 1, s.End + 1, []int32{s.End}} }
func (s span) width() int32              { return s.End - s.Start }

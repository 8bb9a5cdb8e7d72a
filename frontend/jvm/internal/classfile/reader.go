package classfile

import (
	"errors"
	"fmt"
)

var errTruncated = errors.New("it is truncated")

// A reader consumes big-endian data. After its first error it yields zeros,
// so that callers need to check only once, at the end.
type reader struct {
	data []byte
	pool []Constant
	err  *error // shared with the readers of nested attributes
}

func (r *reader) ok() bool { return *r.err == nil }

func (r *reader) fail(format string, args ...any) {
	if r.ok() {
		*r.err = fmt.Errorf(format, args...)
	}
}

func (r *reader) bytes(n int) []byte {
	if r.ok() && (n < 0 || n > len(r.data)) {
		*r.err = errTruncated
	}
	if !r.ok() {
		return nil
	}
	taken := r.data[:n:n]
	r.data = r.data[n:]
	return taken
}

func (r *reader) unsigned(size int) (v uint64) {
	for _, b := range r.bytes(size) {
		v = v<<8 | uint64(b)
	}
	return v
}

func (r *reader) u1() int { return int(r.unsigned(1)) }
func (r *reader) u2() int { return int(r.unsigned(2)) }
func (r *reader) s1() int { return int(int8(r.unsigned(1))) }
func (r *reader) s2() int { return int(int16(r.unsigned(2))) }
func (r *reader) s4() int { return int(int32(r.unsigned(4))) }

// repeat reads a count, then calls read that many times or until an error.
func (r *reader) repeat(read func()) {
	for n := r.u2(); n > 0 && r.ok(); n-- {
		read()
	}
}

// attributes reads a table of attributes, and hands each one's body to read.
func (r *reader) attributes(read func(name string, body *reader)) {
	r.repeat(func() {
		name := r.text()
		if data := r.bytes(r.s4()); r.ok() {
			read(name, &reader{data: data, pool: r.pool, err: r.err})
		}
	})
}

// constantAt returns a pool entry, which must have one of the given tags.
func (r *reader) constantAt(index int, tags ...Tag) *Constant {
	if index < len(r.pool) {
		for _, tag := range tags {
			if r.pool[index].Tag == tag {
				return &r.pool[index]
			}
		}
	}
	r.fail("constant #%d is missing or of the wrong kind", index)
	return &Constant{}
}

func (r *reader) constant(tags ...Tag) *Constant { return r.constantAt(r.u2(), tags...) }
func (r *reader) text() string                   { return r.constant(TagUTF8).Text }
func (r *reader) class() string                  { return r.constant(TagClass).Text }

// optional reads the text of a constant, where index 0 stands for none.
func (r *reader) optional(tag Tag) string {
	if index := r.u2(); index != 0 {
		return r.constantAt(index, tag).Text
	}
	return ""
}

func (r *reader) classes() (names []string) {
	r.repeat(func() { names = append(names, r.class()) })
	return names
}

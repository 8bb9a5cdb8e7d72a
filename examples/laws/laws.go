// Package laws has everyday functions, each with a property that its callers rely on.
package laws

import (
	"cmp"
	"errors"
	"math"
)

// addCapped adds two counts, and sticks at the top rather than wrapping.
func addCapped(a, b uint32) uint32 {
	if sum := a + b; sum >= a {
		return sum
	}
	return math.MaxUint32
}

// A Permission is a set of flags.
type Permission uint16

func either(p, q Permission) Permission { return p | q }
func both(p, q Permission) Permission   { return p & q }
func covers(p, q Permission) bool       { return p&q == q }

// tax is in cents: a tenth of the first 10,000, and a quarter of the rest.
func tax(income int32) int32 {
	const bracket = 10_000
	if income <= bracket {
		return max(income, 0) / 10
	}
	return bracket/10 + (income-bracket)/4
}

func gray(n uint16) uint16 { return n ^ n>>1 }

// A Span is the half-open range of positions from Start to End.
type Span struct{ Start, End int }

func (s Span) normal() Span { return Span{min(s.Start, s.End), max(s.Start, s.End)} }

func (s Span) overlaps(t Span) bool { return s.Start < t.End && t.Start < s.End }

func bySpan(s, t Span) int {
	if s.Start != t.Start {
		return cmp.Compare(s.Start, t.Start)
	}
	return cmp.Compare(t.End, s.End)
}

// byStart is the comparator that everyone writes once.
func byStart(s, t Span) int { return s.Start - t.Start }

var errPort = errors.New("not a port")

func encodePort(port int) ([]byte, error) {
	if port < 1 || port > math.MaxUint16 {
		return nil, errPort
	}
	return []byte{byte(port >> 8), byte(port)}, nil
}

func decodePort(wire []byte) (int, error) {
	if len(wire) != 2 || wire[0]|wire[1] == 0 {
		return 0, errPort
	}
	return int(wire[0])<<8 | int(wire[1]), nil
}

// An Account is what a log line may show.
type Account struct {
	Name string
	PIN  uint16
}

func redacted(name string, pin uint16) Account {
	account := Account{name, pin}
	account.PIN &^= pin
	return account
}

func alignUp(n uint32) uint32 { return (n + 7) &^ 7 }

func alignsExactly(n uint32) bool { return alignUp(n)%8 == 0 && alignUp(n)-n < 8 }

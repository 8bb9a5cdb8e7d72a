// Package fixes has functions before and after the kind of edit that mends a bug.
package fixes

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"time"
)

func header(data []byte) int { return int(data[0]) + int(data[3]) }

func headerFixed(data []byte) int {
	if len(data) < 4 {
		return 0
	}
	return int(data[0]) + int(data[3])
}

// headerSlipped also changes what happens on one long input, which no sample is likely to be.
func headerSlipped(data []byte) int {
	if len(data) < 4 {
		return 0
	}
	if int(data[1])*int(data[2]) == 251*241 {
		return -1
	}
	return int(data[0]) + int(data[3])
}

func fee(amount, limit int8) int8 {
	if amount > limit {
		return 5
	}
	return 1
}

func feeFixed(total, limit int8) int8 {
	if total >= limit {
		return 5
	}
	return 1
}

func sum(xs []int8) (total int8, err error) {
	for _, x := range xs {
		total += x
	}
	return total, nil
}

func sumChecked(xs []int8) (total int8, err error) {
	for _, x := range xs {
		if x == 7 {
			return 0, errors.New("unlucky")
		}
		total += x
	}
	return total, nil
}

func count(xs []int8) (n int) {
	for _, x := range xs {
		n += int(x)
	}
	return n
}

func countCapped(xs []int8) (n int) {
	for _, x := range xs {
		if x == 7 {
			return n
		}
		n += int(x)
	}
	return n
}

type box struct{ n int8 }

func open(b *box) int8 { return b.n }

// openSafely differs from open when b is nil, on which b.n < 0 is not true but panics.
func openSafely(b *box) int8 {
	if b == nil {
		return 0
	}
	if b.n < 0 {
		return 0
	}
	return b.n
}

func digest(b []byte) string { return fmt.Sprintf("%x", sha256.New().Sum(b)) }

func digestFixed(b []byte) string { return fmt.Sprintf("%x", sha256.Sum256(b)) }

func roll() int { return rand.IntN(2) }

func rollAgain() int { return 1 - int(rand.Int32N(2)) }

func late(t time.Time) bool { return t.Unix() > 86400 }

func lateOrDue(t time.Time) bool { return t.Unix() >= 86400 }

func parse(s string) (n uint64) {
	for _, c := range []byte(s) {
		if c < '0' || c > '9' {
			return 0
		}
		n = n*10 + uint64(c-'0')
	}
	return n
}

func parseSaturating(s string) (n uint64) {
	saturated := false
	for _, c := range []byte(s) {
		if c < '0' || c > '9' {
			return 0
		}
		saturated = saturated || n > 1<<62
		n = n*10 + uint64(c-'0')
	}
	if saturated {
		return 1<<64 - 1
	}
	return n
}

func mix(a int32) int32 { return a*1000003 + 1 }

func mixAgain(a int32) int32 { return a*1000003 + 2 }

var errEmpty = errors.New("empty")

func reject() error { return errors.New("empty") }

func rejectKnowably() error { return errEmpty }

func rejectKindly() error { return errors.New("nothing to do") }

type celsius float32

type reading struct {
	at    time.Time
	wait  time.Duration
	level *celsius
	tags  map[string][]byte
	extra any
}

func isFull(r reading, rest ...int16) bool {
	return r.at.Unix() > 0 && r.wait == time.Minute && r.level != nil && *r.level > 1 && len(r.tags) > 0 && r.extra != nil && len(rest) > 0
}

func never(reading, ...int16) bool { return false }

func isNaN(f float32, c complex64) bool { return f != f && real(c) > 0 }

func isNot(float32, complex64) bool { return false }

func left(r *strings.Reader) bool { return r != nil && r.Len() > 0 }

func noneLeft(*strings.Reader) bool { return false }

func sign(n *big.Int) bool { return n != nil && n.Sign() < 0 }

func noSign(*big.Int) bool { return false }

func size(xs []int8) int { return len(xs) }

func wrap(a int8) int8 { return (a&15 | 64) * 3 }

func counter(step int8) func() int8 {
	var n int8
	return func() int8 { n += step; return n }
}

func stuckCounter(step int8) func() int8 { return func() int8 { return step } }

type Mapper interface{ Map(x int8) int8 }

type mapperFunc func(int8) int8

func (f mapperFunc) Map(x int8) int8 { return f(x) }

func scaler(k int8) Mapper { return mapperFunc(func(x int8) int8 { return x * k }) }

func shifter(k int8) Mapper { return mapperFunc(func(x int8) int8 { return x + k }) }

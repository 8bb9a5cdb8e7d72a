// Package fixes has functions before and after the kind of edit that mends a bug.
package fixes

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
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

func double(n *big.Int) *big.Int { return new(big.Int).Lsh(n, 1) }

func triple(n *big.Int) *big.Int { return new(big.Int).Mul(n, big.NewInt(3)) }

func late(t time.Time) bool { return t.Unix() > 86400 }

func lateOrDue(t time.Time) bool { return t.Unix() >= 86400 }

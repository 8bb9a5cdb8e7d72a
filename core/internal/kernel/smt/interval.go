package smt

import (
	"math/big"

	"github.com/pequod-go/pequod/internal/ir"
)

// An interval is the integers from lo to hi. The zero interval is all of them.
// Its numbers are shared and never changed.
type interval struct{ lo, hi *big.Int }

var zero, one, minusOne = big.NewInt(0), big.NewInt(1), big.NewInt(-1)

func sum(x, y *big.Int) *big.Int        { return new(big.Int).Add(x, y) }
func difference(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func product(x, y *big.Int) *big.Int    { return new(big.Int).Mul(x, y) }
func negation(x *big.Int) *big.Int      { return new(big.Int).Neg(x) }
func powerOfTwo(n int) *big.Int         { return new(big.Int).Lsh(one, uint(n)) }

// floorDiv needs a positive divisor.
func floorDiv(x, y *big.Int) *big.Int { return new(big.Int).Div(x, y) }

func least(x, y *big.Int) *big.Int {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

func greatest(x, y *big.Int) *big.Int {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}

func point(n *big.Int) interval { return interval{n, n} }

// unsigned is the values of that many bits.
func unsigned(bits int) interval { return interval{zero, difference(powerOfTwo(bits), one)} }

var sortIntervals = func() map[*ir.Sort]interval {
	of := map[*ir.Sort]interval{}
	for _, s := range ir.BasicSorts() {
		if s.IsInt() {
			of[s] = interval{s.Number(ir.Value{Bits: s.MinBits()}), s.Number(ir.Value{Bits: s.MaxBits()})}
		}
	}
	return of
}()

func (a interval) bounded() bool     { return a.lo != nil }
func (a interval) nonNegative() bool { return a.bounded() && a.lo.Sign() >= 0 }

func (a interval) inside(b interval) bool {
	return !b.bounded() || a.bounded() && b.lo.Cmp(a.lo) <= 0 && a.hi.Cmp(b.hi) <= 0
}

// magnitude is the greatest absolute value of a bounded interval.
func (a interval) magnitude() *big.Int { return greatest(negation(a.lo), a.hi) }

// signedBits is a width at which a bounded interval fits in two's complement.
func (a interval) signedBits() int { return a.magnitude().BitLen() + 1 }

func (a interval) plus(b interval) interval {
	if !a.bounded() || !b.bounded() {
		return interval{}
	}
	return interval{sum(a.lo, b.lo), sum(a.hi, b.hi)}
}

func (a interval) times(b interval) interval {
	if !a.bounded() || !b.bounded() {
		return interval{}
	}
	return a.scaled(b.lo).hull(a.scaled(b.hi))
}

func (a interval) scaled(c *big.Int) interval {
	switch {
	case !a.bounded():
		return a
	case c.Sign() < 0:
		return interval{product(a.hi, c), product(a.lo, c)}
	}
	return interval{product(a.lo, c), product(a.hi, c)}
}

// floorDiv needs a positive divisor.
func (a interval) floorDiv(c *big.Int) interval {
	if !a.bounded() {
		return a
	}
	return interval{floorDiv(a.lo, c), floorDiv(a.hi, c)}
}

func (a interval) hull(b interval) interval {
	if !a.bounded() || !b.bounded() {
		return interval{}
	}
	return interval{least(a.lo, b.lo), greatest(a.hi, b.hi)}
}

// meet is the intersection, or a if that is empty: then nothing has a value, and any interval will do.
func (a interval) meet(b interval) interval {
	if !a.bounded() {
		return b
	}
	if !b.bounded() || a.lo.Cmp(b.hi) > 0 || b.lo.Cmp(a.hi) > 0 {
		return a
	}
	return interval{greatest(a.lo, b.lo), least(a.hi, b.hi)}
}

// size is the number of values of a bounded interval.
func (a interval) size() *big.Int { return sum(difference(a.hi, a.lo), one) }

// periods says how many times the size of target must be taken from the values of a to land in target.
func (a interval) periods(target interval) interval {
	return a.plus(point(negation(target.lo))).floorDiv(target.size())
}

// wrapped covers the values of a after wrapping into target.
func (a interval) wrapped(target interval) interval {
	if a.inside(target) {
		return a
	}
	if p := a.periods(target); p.bounded() && p.lo.Cmp(p.hi) == 0 {
		return a.plus(point(negation(product(p.lo, target.size()))))
	}
	return target
}

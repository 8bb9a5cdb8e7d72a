package search

import (
	"math/bits"
	"slices"
)

// Linear dependencies are found modulo a large prime, where nothing grows, and
// read back as small fractions.
const prime = 1<<61 - 1

type residue uint64

func residueOf(x int64) residue { return residue((x%prime + prime) % prime) }

func (r residue) minus(s residue) residue { return (r + prime - s) % prime }

func (r residue) times(s residue) residue {
	high, low := bits.Mul64(uint64(r), uint64(s))
	return residue((high<<3|low>>61)+low&prime) % prime
}

func (r residue) inverse() residue {
	result := residue(1)
	for power := uint64(prime - 2); power > 0; power, r = power>>1, r.times(r) {
		if power&1 == 1 {
			result = result.times(r)
		}
	}
	return result
}

// signed is the integer nearest zero that r stands for.
func (r residue) signed() int64 {
	if r > prime/2 {
		return int64(r) - prime
	}
	return int64(r)
}

// A columnSpace is the span of the independent columns added so far, in echelon form.
type columnSpace struct {
	rows  int
	basis []reducedColumn
}

// A reducedColumn has its entries, then the multiples of the added columns that give them.
type reducedColumn struct {
	values []residue
	pivot  int
}

func newColumnSpace(rows int) *columnSpace { return &columnSpace{rows: rows} }

// add takes in a column if it is independent. Otherwise it returns the small
// integer multiples of the independent columns, and lastly of this one, that sum to zero, or nil if they are not small.
func (s *columnSpace) add(column []residue) (coefficients []int64, independent bool) {
	values := slices.Concat(column, make([]residue, len(s.basis)), []residue{1})
	for _, b := range s.basis {
		if factor := values[b.pivot]; factor != 0 {
			for i, v := range b.values {
				values[i] = values[i].minus(factor.times(v))
			}
		}
	}
	pivot := slices.IndexFunc(values[:s.rows], func(r residue) bool { return r != 0 })
	if pivot < 0 {
		return smallMultiple(values[s.rows:]), false
	}
	scale := values[pivot].inverse()
	for i := range values {
		values[i] = values[i].times(scale)
	}
	s.basis = append(s.basis, reducedColumn{values, pivot})
	return nil, true
}

func smallMultiple(fractions []residue) []int64 {
	const largestDenominator, largestCoefficient = 64, 1 << 16
	integers := make([]int64, len(fractions))
	for denominator := residue(1); denominator <= largestDenominator; denominator++ {
		for i, fraction := range fractions {
			integers[i] = fraction.times(denominator).signed()
		}
		if slices.Max(integers) <= largestCoefficient && slices.Min(integers) >= -largestCoefficient {
			return integers
		}
	}
	return nil
}

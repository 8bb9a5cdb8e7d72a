package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// mostChallengers bounds the positions that one peak is compared with.
const mostChallengers = 16

func lastCompeting(peak *ir.Term) *ir.Term { return peak.Args[len(peak.Args)-1] }

func competes(position, peak *ir.Term) *ir.Term {
	return ir.And(ir.Le(ir.Zero(ir.I64), position), ir.Le(position, lastCompeting(peak)))
}

// placePeak says where a peak lies, and brings in what its score reads there.
func (f *formula) placePeak(peak *ir.Term) {
	f.assert(ir.Or(competes(peak, peak), ir.And(ir.Lt(lastCompeting(peak), ir.Zero(ir.I64)), ir.Eq(peak, ir.Zero(ir.I64)))))
	f.visit(f.term(valueAt(peak, peak)))
}

// challengePeaks states that no position outscores a peak, of those positions that the formula has reason to care about.
// Any choice of them would be sound.
func (f *formula) challengePeaks() {
	terms := slices.Clone(f.terms)
	for _, peak := range terms {
		if !isPeak(peak) {
			continue
		}
		best := valueAt(peak, peak)
		for _, position := range f.challengers(peak, terms) {
			score := valueAt(peak, position)
			beaten := ir.Ite(ir.Lt(position, peak), below(score, best), ir.Not(below(best, score)))
			f.assert(ir.Implies(competes(position, peak), beaten))
		}
	}
}

func below(x, y *ir.Term) *ir.Term {
	if x.Sort == ir.Bool {
		return ir.And(ir.Not(x), y)
	}
	return ir.Lt(x, y)
}

// challengers lists the last position, those that the peak is compared with, and
// those at which its score reads an element that the formula reads too.
func (f *formula) challengers(peak *ir.Term, terms []*ir.Term) []*ir.Term {
	positions := []*ir.Term{lastCompeting(peak)}
	add := func(position *ir.Term) {
		if position != nil && position != peak && len(positions) < mostChallengers && !slices.Contains(positions, position) {
			positions = append(positions, position)
		}
	}
	for _, t := range terms {
		if i := slices.Index(t.Args, peak); t.Op == ir.OpLt && i >= 0 {
			add(t.Args[1-i])
		}
	}
	probe := f.variable(ir.I64)
	patterns := slices.DeleteFunc(ir.Subterms(f.term(valueAt(peak, probe))), func(t *ir.Term) bool { return !readsElement(t) })
	for _, sameArray := range []bool{true, false} {
		for _, read := range terms {
			for _, pattern := range patterns {
				if readsElement(read) && read.Sort == pattern.Sort && (read.Args[0] == pattern.Args[0]) == sameArray {
					add(solveFor(probe, pattern.Args[1], read.Args[1]))
				}
			}
		}
	}
	return positions
}

func readsElement(t *ir.Term) bool {
	return (t.Op == ir.OpSelect || applies(t, elementName)) && t.Args[1].Sort == ir.I64
}

// solveFor guesses the value of an I64 variable at which index is wanted. It returns nil unless
// index, perhaps widened from a narrower sum, goes up or down by one with the variable.
func solveFor(variable, index, wanted *ir.Term) *ir.Term {
	if index.Op == ir.OpConv && index.Args[0].Sort.IsInt() {
		index = index.Args[0]
	}
	at := func(n int64) *ir.Term {
		return ir.Substitution([]*ir.Term{variable}, []*ir.Term{ir.Int(ir.I64, n)}).Term(index)
	}
	slope := ir.Minus(at(1), at(0))
	if slope != ir.Int(slope.Sort, 1) && slope != ir.Int(slope.Sort, -1) {
		return nil
	}
	return ir.Conv(ir.Mul(ir.Minus(ir.Conv(wanted, index.Sort), at(0)), slope), ir.I64)
}

package smt

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

const (
	simulations   = 96
	mostSimulated = 20_000 // terms
	mergePatience = 40     // proofs that may fail; one on which the solver gives up counts for several
)

// merge finds subterms of the facts that are always equal, and makes them one.
// After a small edit the two sides differ in a few inner terms, and once those
// are merged all that is computed from them is identical too. Simulation
// suggests the pairs, and the solver proves each, innermost first.
// It reports whether anything changed.
func (s *simplified) merge(ctx context.Context) bool {
	terms := ir.Subterms(s.facts...)
	if s.merged || len(terms) > mostSimulated {
		return false
	}
	s.merged = true
	type class struct {
		sort        *ir.Sort
		fingerprint uint64
	}
	fingerprints, first := simulate(terms), map[class]*ir.Term{}
	var r ir.Rewriter
	changed, patience := false, mergePatience
	for _, t := range terms {
		fingerprint, varies := fingerprints[t]
		if !varies || !t.Sort.IsScalar() {
			continue
		}
		c, now := class{t.Sort, fingerprint}, r.Term(t)
		if first[c] == nil {
			first[c] = now
		} else if first[c] != now && patience > 0 {
			switch canDiffer(ctx, first[c], now) {
			case Unsat:
				r.Bind(t, first[c])
				changed = true
			case Sat:
				patience--
			case Unknown:
				patience -= mergePatience / 3
			}
		}
	}
	if changed {
		s.apply(&r)
	}
	return changed
}

// canDiffer first asks with variables in place of the arithmetic that x and y
// share, which is seldom the reason that they are equal.
func canDiffer(ctx context.Context, x, y *ir.Term) Status {
	underX := map[*ir.Term]bool{}
	for _, t := range ir.Subterms(x) {
		underX[t] = true
	}
	var cut ir.Rewriter
	for i, t := range ir.Subterms(y) {
		if underX[t] && isNumber(t.Sort) && t.Op != ir.OpAdd && t.Op != ir.OpConv && len(t.Args) > 1 {
			cut.Bind(t, ir.Var("\x00shared"+strconv.Itoa(i), t.Sort))
		}
	}
	status := Unknown
	for _, differ := range slices.Compact([]*ir.Term{cut.Term(ir.Ne(x, y)), ir.Ne(x, y)}) {
		if status = Check(ctx, Query{Facts: []*ir.Term{differ}, brief: true}).Status; status != Sat {
			break
		}
	}
	return status
}

// simulate gives each term that is seen to vary a hash of its values in random states.
// Whatever is not a scalar computed from scalars stands for a hash of its operands.
func simulate(terms []*ir.Term) map[*ir.Term]uint64 {
	index := map[*ir.Term]int{}
	literals := []int64{0}
	for i, t := range terms {
		index[t] = i
		if n, ok := t.Int64(); ok {
			literals = append(literals, n)
		}
	}
	values, initial := make([]ir.Value, len(terms)), make([]ir.Value, len(terms))
	hashes, varies := make([]uint64, len(terms)), make([]bool, len(terms))
	var args []ir.Value
	for round := range uint64(simulations) {
		for i, t := range terms {
			args = args[:0]
			for _, arg := range t.Args {
				args = append(args, values[index[arg]])
			}
			if values[i] = simulated(t, args, round, literals); round == 0 {
				initial[i] = values[i]
			}
			hashes[i], varies[i] = hashes[i]*31+values[i].Hash(), varies[i] || !values[i].Equal(initial[i])
		}
	}
	fingerprints := map[*ir.Term]uint64{}
	for i, t := range terms {
		if varies[i] {
			fingerprints[t] = hashes[i]
		}
	}
	return fingerprints
}

func simulated(t *ir.Term, args []ir.Value, round uint64, literals []int64) ir.Value {
	plain := t.Op.Computable() && (t.Sort.IsScalar() || t.Sort == ir.Big) && (len(args) == 0 || t.Args[0].Sort.IsScalar() || t.Args[0].Sort == ir.Big)
	if plain || t.Op == ir.OpIte || t.Op == ir.OpEq || t.IsConst() {
		value, _ := ir.Compute(t, args) // none of these can fail
		return value
	}
	function := uint64(t.Op)<<32 + uint64(t.Index) + ir.TextValue(t.Name).Hash()
	random := rand.New(rand.NewPCG(round+function, ir.SeqValue(args).Hash()))
	n := [...]int64{
		random.Int64N(6) - 1, random.Int64N(6) - 1, literals[random.IntN(len(literals))] + random.Int64N(3) - 1,
		random.Int64N(1 << (1 + random.IntN(20))), int64(random.Uint64()),
	}[random.IntN(5)]
	switch {
	case t.Sort == ir.Bool:
		return ir.BoolValue(random.IntN(2) == 0)
	case isInteger(t.Sort):
		return ir.IntValue(t.Sort, n)
	case t.Sort.IsFloat():
		return ir.FloatValue(t.Sort, float64(n)/2)
	case t.Sort == ir.Ref && n == 0:
		return ir.Value{}
	}
	return ir.Value{Bits: random.Uint64()}
}

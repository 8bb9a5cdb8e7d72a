package smt

import (
	"cmp"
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

// merge sweeps the facts, once, and reports whether anything changed.
func (s *simplified) merge(ctx context.Context) bool {
	if s.merged {
		return false
	}
	s.merged = true
	r, changed := Sweep(ctx, s.facts, Quick)
	if changed {
		s.apply(r)
	}
	return changed
}

// Sweep is SAT sweeping: it finds subterms that are always equal, and returns a rewriter that makes them one.
// After a small edit the two sides differ in a few inner terms, and once those
// are merged all that is computed from them is identical too. Simulation
// suggests the pairs, and the solver proves each, innermost first.
func Sweep(ctx context.Context, roots []*ir.Term, effort Effort) (r *ir.Rewriter, changed bool) {
	terms := ir.Subterms(roots...)
	if len(terms) > mostSimulated {
		return nil, false
	}
	type class struct {
		sort        *ir.Sort
		fingerprint uint64
	}
	fingerprints, first := simulate(terms), map[class]*ir.Term{}
	height := map[*ir.Term]int{}
	for _, t := range terms {
		for _, arg := range t.Args {
			height[t] = max(height[t], height[arg]+1)
		}
	}
	slices.SortStableFunc(terms, func(x, y *ir.Term) int { return height[x] - height[y] })
	equal, patience := map[*ir.Term]*ir.Term{}, mergePatience
	r = replacing(equal)
	for _, t := range terms {
		fingerprint, varies := fingerprints[t]
		if !varies || !t.Sort.IsScalar() {
			continue
		}
		c, now := class{t.Sort, fingerprint}, r.Term(t)
		if first[c] == nil {
			first[c] = now
		} else if first[c] != now && patience > 0 {
			switch canDiffer(ctx, first[c], now, effort) {
			case Unsat:
				r.Bind(t, first[c])
				equal[now] = first[c]
				if addend, value := ownAddend(now, first[c]); addend != nil {
					equal[addend] = value
					r = replacing(equal) // what was rewritten so far may have the addend in it
				}
				changed = true
			case Sat:
				patience--
			case Unknown:
				patience -= mergePatience / 3
			}
		}
	}
	return r, changed
}

// replacing returns a rewriter that puts its equal in place of a term, once its operands are rewritten.
func replacing(equal map[*ir.Term]*ir.Term) *ir.Rewriter {
	r := &ir.Rewriter{}
	r.Replace = func(t *ir.Term) *ir.Term {
		now := r.Operands(t)
		return cmp.Or(equal[now], now)
	}
	return r
}

// ownAddend solves sum == other for an addend that only sum has, or returns nil. The sum
// may have been merged into larger ones, but its addend is whole wherever it occurs.
func ownAddend(sum, other *ir.Term) (addend, value *ir.Term) {
	if sum.Op != ir.OpAdd || !sum.Sort.IsInt() {
		return nil, nil
	}
	for _, addend := range sum.Args {
		value := ir.Minus(other, ir.Minus(sum, addend))
		if addend.Op != ir.OpMul && len(addend.Args) > 1 && !slices.Contains(ir.Subterms(value), addend) {
			return addend, value
		}
	}
	return nil, nil
}

// canDiffer first asks with variables in place of the arithmetic that x and y
// share, which is seldom the reason that they are equal.
func canDiffer(ctx context.Context, x, y *ir.Term, effort Effort) Status {
	underX := map[*ir.Term]bool{}
	for _, t := range ir.Subterms(x) {
		underX[t] = true
	}
	var cut ir.Rewriter
	var sum *ir.Term
	for i, t := range ir.Subterms(y) {
		if underX[t] && t.Op == ir.OpAdd {
			sum = t
		}
		if underX[t] && isNumber(t.Sort) && t.Op != ir.OpAdd && t.Op != ir.OpConv && len(t.Args) > 1 {
			cut.Bind(t, ir.Var("\x00shared"+strconv.Itoa(i), t.Sort))
		}
	}
	queries := []*ir.Term{cut.Term(ir.Ne(x, y)), ir.Ne(x, y)}
	if sum != nil { // its addends are also part of other sums, so it becomes a variable by a change of one of them
		if addend, value := ownAddend(sum, ir.Var("\x00sum", sum.Sort)); addend != nil {
			queries = slices.Insert(queries, 1, ir.Substitution([]*ir.Term{addend}, []*ir.Term{value}).Term(ir.Ne(x, y)))
		}
	}
	status := Unknown
	for _, differ := range slices.Compact(queries) {
		facts := simplify([]*ir.Term{differ})
		facts.merged = true // a sweep within this one would use the same names for its variables
		if status = check(ctx, Query{Facts: []*ir.Term{differ}, Effort: effort, brief: effort == Quick}, facts).Status; status != Sat {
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

package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A method is an encoding of numbers, and a way for Z3 to go about it.
type method struct {
	name    string
	vectors bool   // or else integers, which abstract bit operations and float arithmetic
	exact   bool   // about products and quotients
	options string // for Z3's core
	share   uint32 // of a round's steps, in eighths: the steps of some methods are much slower
}

// Z3's older arithmetic takes steady time for a step. The newer is sometimes
// stronger, but on 64-bit numbers its cuts can grow without bound.
const (
	newArithmetic = ":arith.solver 6 :arith.enable_hnf false"
	oldArithmetic = ":arith.solver 2"
)

var (
	linear       = &method{name: "linear", options: oldArithmetic, share: 32}
	newLinear    = &method{name: "new-linear", options: newArithmetic, share: 4}
	nonlinear    = &method{name: "nonlinear", exact: true, options: newArithmetic, share: 1}
	cheapVectors = &method{name: "cheap-vectors", vectors: true, options: ":relevancy 0", share: 8}
	exactVectors = &method{name: "vectors", vectors: true, exact: true, options: ":relevancy 0", share: 8}
)

func (m *method) encoder(f *formula) *encoder {
	if m.vectors {
		return newVectorEncoder(f, !m.exact)
	}
	return newIntegerEncoder(f, m.exact)
}

func (m *method) sameEncoding(other *method) bool {
	return m.vectors == other.vectors && m.exact == other.exact
}

func (m *method) tactic(f *formula) string {
	const preprocess = "simplify propagate-values solve-eqs"
	core := app("using-params smt :auto_config false :mbqi false :candidate_models true", m.options)
	switch {
	case len(f.quantifiers) > 0:
		return core // preprocessing would rewrite the triggers
	case m.vectors && !f.containers:
		const onlyBits = "(then fpa2bv simplify (if is-qfbv skip ackermannize_bv) (fail-if (not is-qfbv)))"
		return app("then", preprocess, app("or-else", onlyBits, "skip"), app("if is-qfbv qfbv", core))
	}
	return app("then", preprocess, core)
}

// traits are what a formula contains that some method finds hard.
type traits struct {
	bits, products, floats bool // that linear abstracts
	costly                 bool // that cheapVectors abstracts
	divisions              bool
	containers             bool
	gates                  int  // roughly, in the multipliers and dividers of exactVectors
	unbounded              bool // a Big that no bit-vector holds
}

func traitsOf(f *formula) traits {
	tr := traits{containers: f.containers}
	for _, t := range f.terms {
		tr.unbounded = tr.unbounded || !fitsVectors(t, f.ranges)
		tr.note(t)
		if !tr.unbounded {
			tr.gates += gates(t, f.ranges)
		}
	}
	return tr
}

func gates(t *ir.Term, r *ranges) int {
	if t.Op != ir.OpMul && t.Op != ir.OpDiv && t.Op != ir.OpRem {
		return 0
	}
	total, width := 0, r.of(t.Args[0]).signedBits()
	for _, arg := range t.Args[1:] {
		if !arg.IsConst() {
			total += width * r.of(arg).signedBits()
		}
		if width += r.of(arg).signedBits(); t.Sort != ir.Big {
			width = min(width, t.Sort.Width)
		}
	}
	return total
}

func (tr *traits) note(t *ir.Term) {
	switch t.Op {
	case ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor:
		tr.bits = tr.bits || !t.Args[1].IsConst() || len(maskEdges(t.Sort.Number(t.Args[1].Value))) > 2
	case ir.OpShl, ir.OpShr:
		tr.bits = tr.bits || !t.Args[1].IsConst()
	case ir.OpMul:
		factors := 0
		for _, arg := range t.Args {
			if !arg.IsConst() {
				factors++
			} else if c := nearestZero(arg); c.BitLen() > cheapWidth && !isPowerOfTwo(c) {
				tr.costly = true
			}
		}
		tr.products, tr.costly = tr.products || factors > 1, tr.costly || factors > 1
	case ir.OpDiv, ir.OpRem:
		tr.products = tr.products || !t.Args[1].IsConst()
		tr.divisions, tr.costly = true, true
	case ir.OpFMul, ir.OpFDiv, ir.OpFSqrt:
		tr.floats, tr.costly = true, true
	case ir.OpFAdd, ir.OpFSub, ir.OpFRound:
		tr.floats = true
	case ir.OpConv:
		tr.floats = tr.floats || t.Sort.IsFloat() || t.Args[0].Sort.IsFloat()
	}
}

// methods lists those worth trying, the most promising first.
func (tr traits) methods() []*method {
	integers, vectors := []*method{linear}, []*method{exactVectors}
	if tr.products {
		integers = append(integers, nonlinear)
	}
	if (tr.bits || tr.floats) && tr.costly {
		vectors = []*method{cheapVectors, exactVectors}
	}
	switch {
	case tr.unbounded:
		return append(integers, newLinear)
	case tr.divisions && !tr.bits && !tr.floats:
		return slices.Concat(integers, []*method{newLinear}, vectors)
	case tr.bits && !tr.containers && !tr.products && !tr.divisions && !tr.floats:
		return slices.Concat(vectors, integers, []*method{newLinear})
	}
	return slices.Concat(integers, vectors, []*method{newLinear})
}

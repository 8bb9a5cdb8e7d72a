package law

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
)

// A Comparison says: when `when` holds and the given pairs are equal, `also` holds and the same pairs are equal.
// Equal means deeply so, which a term can only approximate; a trial compares the pairs exactly.
type Comparison struct {
	when        *ir.Term
	also        *ir.Term // may be nil
	Given, Same []Pair
}

// A Pair is two values that a law compares.
type Pair struct{ A, B Operand }

func pairs(as, bs []Operand) []Pair {
	list := make([]Pair, len(as))
	for i := range as {
		list[i] = Pair{as[i], bs[i]}
	}
	return list
}

func typedOf(operands []Operand) []alike.Typed {
	values := make([]alike.Typed, len(operands))
	for i, o := range operands {
		values[i] = alike.Typed{Type: o.Type, Leaves: o.leaves}
	}
	return values
}

func (p Pair) values() (a []alike.Typed, stateA *ir.Term, b []alike.Typed, stateB *ir.Term) {
	return typedOf([]Operand{p.A}), p.A.state, typedOf([]Operand{p.B}), p.B.state
}

func (h *Harness) claims() *alike.Claims {
	var procs []string
	for _, c := range h.Calls {
		procs = append(procs, c.Term.Name)
	}
	_, written := link.Footprint(h.Program, procs...)
	claims := alike.New(h.Program, procs, written, initialState, typedOf(h.operands))
	claims.Ignore, claims.PanicValues = h.Ignored(), h.ComparesPanicValues()
	return claims
}

// requireSame finishes a clause that says: no call panics, and c holds.
func (h *Harness) requireSame(c Comparison) {
	h.schedule()
	claims := h.claims()
	premise, conclusion := c.when, ir.True
	for _, p := range c.Given {
		premise = ir.And(premise, alike.MayEqual(p.values()))
	}
	for _, p := range c.Same {
		conclusion = ir.And(conclusion, claims.Values(p.values()))
	}
	exact := h.allReturn()
	if c.also != nil {
		exact = ir.And(exact, ir.Implies(c.when, c.also))
	}
	h.Comparison, h.Skolems = c, claims.Skolems
	h.finish(ir.And(exact, ir.Implies(premise, conclusion)), ir.Not(exact))
}

func (c *Call) outcome() alike.Outcome {
	return alike.Outcome{Results: typedOf(c.results), Panic: c.thrown, State: c.state, Unshared: c.unshared, JVM: c.Function.Signature.JVM}
}

// requireAlike finishes a clause that says: a and b behave alike.
func (h *Harness) requireAlike(a, b *Call) { h.compareOutcomes(a, b, b.outcome(), ir.True) }

// requireSameEffect finishes a clause that says: neither call panics, and the second leaves memory as the first did.
// Outside calls do not count, or no method that takes a lock would do.
func (h *Harness) requireSameEffect(once, twice *Call) {
	second := twice.outcome()
	second.State = ir.Write(ir.World, second.State, ir.Read(ir.World, once.state))
	h.compareOutcomes(once, twice, second, h.allReturn())
}

func (h *Harness) compareOutcomes(a, b *Call, second alike.Outcome, exact *ir.Term) {
	h.schedule()
	claims := h.claims()
	claim := ir.And(exact, claims.Outcomes(a.outcome(), second))
	h.Outcomes, h.Skolems = []*Call{a, b}, claims.Skolems
	h.finish(claim, ir.Not(exact))
}

// IsAlikeOnly reports whether the clause says no more than that its two sides behave alike.
func (h *Harness) IsAlikeOnly() bool { return h.Outcomes != nil && slices.Equal(h.Outcomes, h.Sides) }

package law

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/alike"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
)

// A comparison says: when `when` holds and the given pairs are equal, `also` holds and the same pairs are equal.
// Equal means deeply so, which a term can only approximate; a [Trial] compares the pairs exactly.
type comparison struct {
	when        *ir.Term
	also        *ir.Term // may be nil
	given, same []pair
}

type pair struct{ a, b operand }

func pairs(as, bs []operand) []pair {
	list := make([]pair, len(as))
	for i := range as {
		list[i] = pair{as[i], bs[i]}
	}
	return list
}

func typedOf(operands []operand) []alike.Typed {
	values := make([]alike.Typed, len(operands))
	for i, o := range operands {
		values[i] = alike.Typed{Type: o.typ, Leaves: o.leaves}
	}
	return values
}

func (p pair) values() (a []alike.Typed, stateA *ir.Term, b []alike.Typed, stateB *ir.Term) {
	return typedOf([]operand{p.a}), p.a.state, typedOf([]operand{p.b}), p.b.state
}

func (h *Harness) claims() *alike.Claims {
	var procs []string
	for _, c := range h.calls {
		procs = append(procs, c.term.Name)
	}
	_, written := link.Footprint(h.Program, procs...)
	return alike.New(h.Program, procs, written, initialState, typedOf(h.operands))
}

// requireSame finishes a clause that says: no call panics, and c holds.
func (h *Harness) requireSame(c comparison) {
	h.schedule()
	claims := h.claims()
	premise, conclusion := c.when, ir.True
	for _, p := range c.given {
		premise = ir.And(premise, alike.MayEqual(p.values()))
	}
	for _, p := range c.same {
		conclusion = ir.And(conclusion, claims.Values(p.values()))
	}
	exact := h.allReturn()
	if c.also != nil {
		exact = ir.And(exact, ir.Implies(c.when, c.also))
	}
	h.comparison, h.skolems = c, claims.Skolems
	h.finish(ir.And(exact, ir.Implies(premise, conclusion)), ir.Not(exact))
}

func (c *call) outcome() alike.Outcome {
	return alike.Outcome{Results: typedOf(c.results), Panic: c.thrown, State: c.state, JVM: c.function.Signature.JVM}
}

// requireAlike finishes a clause that says: a and b behave alike, which two panics do.
func (h *Harness) requireAlike(a, b *call) { h.compareOutcomes(a, b, b.outcome(), ir.True) }

// requireSameEffect finishes a clause that says: neither call panics, and the second leaves memory as the first did.
// Outside calls do not count, or no method that takes a lock would do.
func (h *Harness) requireSameEffect(once, twice *call) {
	second := twice.outcome()
	second.State = ir.Write(ir.World, second.State, ir.Read(ir.World, once.state))
	h.compareOutcomes(once, twice, second, h.allReturn())
}

func (h *Harness) compareOutcomes(a, b *call, second alike.Outcome, exact *ir.Term) {
	h.schedule()
	claims := h.claims()
	claim := ir.And(exact, claims.Outcomes(a.outcome(), second))
	h.outcomes, h.skolems = []*call{a, b}, claims.Skolems
	h.finish(claim, ir.Not(exact))
}

// isAlikeOnly reports whether the clause says no more than that its two sides behave alike.
func (h *Harness) isAlikeOnly() bool { return h.outcomes != nil && slices.Equal(h.outcomes, h.sides) }

package laws

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestLaws(t *testing.T) {
	for _, c := range []struct {
		name string
		law  pequodtest.Law
		pre  string
	}{
		{name: "counts merge in any order", law: pequodtest.Commutative("addCapped")},
		{name: "counts merge in any grouping", law: pequodtest.Associative("addCapped")},
		{name: "a mask applies to each grant", law: pequodtest.Distributive("both", "either")},
		{name: "covering is transitive", law: pequodtest.Transitive("covers")},
		{name: "more income is never less tax", law: pequodtest.Monotone("tax")},
		{name: "no two numbers share a code", law: pequodtest.Injective("gray")},
		{name: "normal is normal", law: pequodtest.Idempotent("Span.normal")},
		{name: "overlap is mutual", law: pequodtest.Symmetric("Span.overlaps")},
		{name: "spans can be sorted", law: pequodtest.Comparator("bySpan")},
		{name: "subtracting works on positions", law: pequodtest.Comparator("byStart"), pre: "s.Start >= 0 && t.Start >= 0"},
		{name: "ports survive the wire", law: pequodtest.RoundTrip("encodePort", "decodePort")},
		{name: "the PIN stays out of logs", law: pequodtest.NonInterference("redacted", "pin")},
		{name: "alignment wastes under a word", law: pequodtest.Predicate("alignsExactly")},
		{name: "tax never exceeds income", law: pequodtest.Forall("income int32", "tax(income) <= income"), pre: "income >= 0"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			pequodtest.Holds(t, c.law, pequodtest.Spec{Pre: c.pre})
		})
	}
}

func TestSubtractingBreaksOnNegativeStarts(t *testing.T) {
	result, err := pequodtest.Check(t.Context(), pequodtest.Comparator("byStart"), pequodtest.Spec{})
	require.NoError(t, err)
	assert.Equal(t, pequodtest.Refuted, result.Verdict)
	t.Log(result)
}

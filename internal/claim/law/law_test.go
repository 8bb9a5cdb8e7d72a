package law_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir/sanity"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

func about(kind law.Kind, functions ...string) law.Law {
	return law.Law{Kind: kind, Functions: functions}
}

func secret(f, name string) law.Law {
	return law.Law{Kind: law.NonInterference, Functions: []string{f}, Secrets: []string{name}}
}

func forall(params, claim string) law.Law {
	return law.Law{Kind: law.Forall, Params: params, Claim: claim}
}

func lower(t *testing.T, l law.Law, spec law.Spec) ([]*law.Harness, error) {
	t.Helper()
	return lowerIn(t, "testdata/fixture", l, spec)
}

func lowerIn(t *testing.T, dir string, l law.Law, spec law.Spec) ([]*law.Harness, error) {
	t.Helper()
	if err := l.Validate(spec); err != nil {
		return nil, err
	}
	scope, err := names.NewScope(dir, nil)
	require.NoError(t, err)
	var functions []*names.Function
	for _, name := range l.Functions {
		f, err := scope.Resolve(t.Context(), name)
		require.NoError(t, err)
		functions = append(functions, f)
	}
	return law.Lower(t.Context(), scope, l, functions, spec)
}

func trials(t *testing.T, l law.Law, spec law.Spec) []*trial.Trial {
	t.Helper()
	harnesses, err := lower(t, l, spec)
	require.NoError(t, err)
	var linked []*trial.Trial
	for _, h := range harnesses {
		clause, err := trial.New(h, false)
		require.NoError(t, err)
		require.NoError(t, sanity.Check(clause.Linked))
		linked = append(linked, clause)
	}
	return linked
}

// firstBroken gives the first clause that is refuted, with its evidence, or nil if all are proved.
func firstBroken(t *testing.T, l law.Law, spec law.Spec) (*trial.Trial, *trial.Evidence) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	for _, trial := range trials(t, l, spec) {
		answer, err := core.Decide(ctx, trial.Question())
		require.NoError(t, err)
		if answer.Verdict == core.Refuted {
			evidence := trial.Evidence(ctx, answer.Counterexample)
			require.NotNil(t, evidence)
			return trial, evidence
		}
		require.Equal(t, core.Proved, answer.Verdict, answer.Reason)
	}
	return nil, nil
}

func TestEachLawHoldsAndJustFails(t *testing.T) {
	const both = "p != nil && q != nil"
	for _, c := range []struct {
		holds, fails law.Law
		pre          string
	}{
		{holds: about(law.Equivalent, "itself", "itself"), fails: about(law.Equivalent, "itself", "addZero")},
		{holds: about(law.Equivalent, "fresh", "fresh"), fails: about(law.Equivalent, "fresh", "freshOther")},
		{holds: about(law.Equivalent, "countDown", "countDown"), fails: about(law.Equivalent, "countDown", "stuckAtSeven")},
		{holds: about(law.Identical, "setOne", "setOne"), fails: about(law.Identical, "setOne", "setTwo")},
		{holds: forall("x int8", "half(double(x/2)) == x/2"), fails: forall("x int8", "half(double(x)) == x")},
		{holds: forall("x int8", "x == 0 || x/x == 1"), fails: forall("x int8", "x/x == 1")},
		{holds: about(law.Predicate, "squareIsPositive"), fails: about(law.Predicate, "squareWraps")},
		{holds: about(law.Commutative, "add"), fails: about(law.Commutative, "minus")},
		{holds: about(law.Commutative, "point.plus"), fails: about(law.Commutative, "ratio")},
		{holds: about(law.Commutative, "sum"), fails: about(law.Commutative, "skewed"), pre: both},
		{holds: about(law.Associative, "larger"), fails: about(law.Associative, "average")},
		{holds: about(law.Associative, "sum"), fails: about(law.Associative, "skewed"), pre: both},
		{holds: about(law.Distributive, "times", "add"), fails: about(law.Distributive, "add", "larger")},
		{holds: about(law.Distributive, "larger", "larger"), fails: about(law.Distributive, "add", "add")},
		{holds: about(law.Monotone, "half"), fails: about(law.Monotone, "double")},
		{holds: about(law.Monotone, "average"), fails: about(law.Monotone, "compare")},
		{holds: about(law.Monotone, "itself"), fails: about(law.Monotone, "length")},
		{holds: about(law.Injective, "triple"), fails: about(law.Injective, "double")},
		{holds: about(law.Injective, "fresh"), fails: about(law.Injective, "freshHalf")},
		{holds: about(law.Idempotent, "floor"), fails: about(law.Idempotent, "decrement")},
		{holds: about(law.Idempotent, "clamp"), fails: about(law.Idempotent, "add")},
		{holds: about(law.Idempotent, "point.reset"), fails: about(law.Idempotent, "point.step"), pre: "p != nil"},
		{holds: about(law.Idempotent, "gate.close"), fails: about(law.Idempotent, "gate.toggle"), pre: "g != nil"},
		{holds: about(law.Symmetric, "near"), fails: about(law.Symmetric, "atMost")},
		{holds: about(law.Transitive, "atMost"), fails: about(law.Transitive, "near")},
		{holds: about(law.RoundTrip, "pack", "unpack"), fails: about(law.RoundTrip, "pack", "unpackSigned")},
		{holds: about(law.RoundTrip, "itself", "itself"), fails: about(law.RoundTrip, "pack", "unpackStrictly")},
		{holds: about(law.Comparator, "scale.less"), fails: about(law.Comparator, "atMost")},
		{holds: secret("masked", "secret"), fails: secret("leaks", "secret")},
		{holds: secret("masked", "arg0"), fails: secret("trips", "secret")},
	} {
		t.Run(fmt.Sprint(c.fails.Kind, c.fails.Functions, c.fails.Claim), func(t *testing.T) {
			trial, _ := firstBroken(t, c.holds, law.Spec{Pre: c.pre})
			assert.Nil(t, trial, "%v", c.holds)
			trial, _ = firstBroken(t, c.fails, law.Spec{Pre: c.pre})
			assert.NotNil(t, trial, "%v", c.fails)
		})
	}
}

func TestComparatorNamesTheClauseThatBreaks(t *testing.T) {
	for f, want := range map[string]string{
		"compare": "", "subtract": "antisymmetry", "roundabout": "transitivity", "roughly": "consistency of ties",
		"less": "", "atMost": "antisymmetry", "beats": "transitivity", "muchLess": "consistency of ties",
	} {
		var got string
		if trial, _ := firstBroken(t, about(law.Comparator, f), law.Spec{}); trial != nil {
			got = trial.Name
		}
		assert.Equal(t, want, got, f)
	}
}

func TestPre(t *testing.T) {
	for name, c := range map[string]struct {
		law   law.Law
		pre   string
		holds bool
	}{
		"holds at each call, not only the first": {about(law.Commutative, "ratio"), "a != 0", true},
		"holds at a call on a result":            {about(law.Idempotent, "decrement"), "x == 2 || x == 0", true},
		"a call on a result is admitted":         {about(law.Idempotent, "decrement"), "x > 0 && x < 3", false},
		"an input on which it panics is out":     {about(law.Equivalent, "quotient", "safeDiv"), "a/b == a/b", true},
		"it admits the rest":                     {about(law.Equivalent, "quotient", "safeDiv"), "a != 0", false},
		"what it writes is dropped":              {forall("p *point", "p.x == 1"), "setOne(p) != nil", false},
		"it is not asked of decode":              {about(law.RoundTrip, "double", "half"), "-64 <= x && x < 64", true},
		"it is not asked of decode's argument":   {about(law.RoundTrip, "double", "half"), "0 <= x && x <= 64", false},
	} {
		trial, _ := firstBroken(t, c.law, law.Spec{Pre: c.pre})
		assert.Equal(t, c.holds, trial == nil, name)
	}
}

func TestPost(t *testing.T) {
	for _, c := range []struct {
		a, b, post string
		holds      bool
	}{
		{"widen", "floor", "ret0 <= int16(ret1)", true},
		{"widen", "floor", "ret0 < int16(ret1)", false},
		{"divMod", "quotient", "ret0[0] == ret1[0] && ret0[0]*b+ret0[1] == a && ret1[1]", true},
		{"divMod", "quotient", "ret0[1] == ret1[0]", false},
		{"divMod", "divMod", "func(ret0_0 int8) bool { return ret0[0] == ret0_0 }(5)", false},
		{"quotient", "safeDiv", "true", false}, // one side panics
		{"half", "half", "1/ret0 == 1/ret1", false},
		{"failsA", "failsB", "(ret0 == nil) == (ret1 == nil)", true},
		{"failsA", "failsA", "ret0 != ret1", true}, // each side makes an error of its own
		{"fresh", "freshOther", "ret0.x == ret1.x && ret0.y+1 == ret1.y", true},
		{"fresh", "freshOther", "*ret0 == *ret1", false},
		{"firstOne", "justOne", "ret0[0] == ret1[0]", true},
		{"firstOne", "firstTwo", "ret0[0] == ret1[0]", false}, // each result is as its own side left it
		{"firstOne", "firstOne", "s[0] == ret0[0]", false},    // and the inputs are as they were
	} {
		trial, _ := firstBroken(t, about(law.Equivalent, c.a, c.b), law.Spec{Post: c.post})
		assert.Equal(t, c.holds, trial == nil, "%v", c)
	}
}

func TestPostOnOverwrittenInputIsNotProved(t *testing.T) {
	trial := trials(t, about(law.Equivalent, "setOne", "setTwo"), law.Spec{Pre: "p != nil", Post: "ret0.x == ret1.x"})[0]
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	answer, err := core.Decide(ctx, trial.Question())
	require.NoError(t, err)
	assert.NotEqual(t, core.Proved, answer.Verdict)
}

func TestEvidenceHasEachCallWithItsOwnArguments(t *testing.T) {
	_, evidence := firstBroken(t, about(law.Idempotent, "double"), law.Spec{Pre: "x == 50 || x == 100"})
	require.Len(t, evidence.Runs, 2)
	outer := evidence.Runs[1]
	assert.Equal(t, "double(double(x))", outer.Text)
	assert.EqualValues(t, 100, outer.Input.Args[0].Int())
	assert.EqualValues(t, -56, outer.Outcome.Results[0].Int())
	assert.Empty(t, evidence.Runs[0].Overflows)
	require.Len(t, outer.Overflows, 1)
	assert.Equal(t, "x * 2 overflows int8", outer.Overflows[0].Note)
}

func TestEvidenceTracesAClaim(t *testing.T) {
	_, evidence := firstBroken(t, forall("x int8", "sum(fresh(x), fresh(1)).x > x"), law.Spec{})
	require.Len(t, evidence.Runs, 3)
	last := evidence.Runs[2]
	assert.Equal(t, "sum", last.Function.Name)
	assert.Equal(t, "&point{x: 127}", last.Input.Args[0].String())
	assert.Equal(t, "&point{x: -128}", last.Outcome.Results[0].String())
}

func TestASideThatNeverEnds(t *testing.T) {
	_, evidence := firstBroken(t, about(law.Equivalent, "stuckAtSeven", "countDown"), law.Spec{})
	assert.EqualValues(t, 7, evidence.Input.Args[0].Int())
	assert.True(t, evidence.Runs[0].Endless)
	assert.False(t, evidence.Runs[1].Endless)
}

func TestDependsOnMapOrder(t *testing.T) {
	assert.NotNil(t, trials(t, about(law.Equivalent, "anyKey", "anyKey"), law.Spec{})[0].DependsOnMapOrder(t.Context()))
	assert.Nil(t, trials(t, about(law.Equivalent, "anyKey", "anyKey"), law.Spec{Pre: "len(m) < 2"})[0].DependsOnMapOrder(t.Context()))
	assert.Nil(t, trials(t, about(law.Equivalent, "total", "total"), law.Spec{})[0].DependsOnMapOrder(t.Context()))
}

func TestFunctionsThatDoNotSuit(t *testing.T) {
	for want, l := range map[string]law.Law{
		"they take 2 and 1 inputs":                           about(law.Equivalent, "add", "half"),
		"the input x is int on one side and int64":           about(law.Equivalent, "word", "long"),
		"the result is int8 on one side and int16":           about(law.Equivalent, "half", "widen"),
		"Go's int is not Java's: Java's int is Go's int32":   about(law.Equivalent, "java.lang.Integer.signum", "word"),
		"only primitives and flat arrays":                    about(law.Equivalent, "length", "java.util.ArrayList.size"),
		"they have 1 and 2 results":                          about(law.Equivalent, "add", "divMod"),
		"Predicate needs a function that returns a bool":     about(law.Predicate, "half"),
		"but half is func(int8) int8":                        about(law.Commutative, "half"),
		"Associative needs a function of the form":           about(law.Associative, "less"),
		"Distributive needs a second function":               about(law.Distributive, "add", "less"),
		"Distributive needs a first function":                about(law.Distributive, "ratio", "add"),
		"Monotone needs":                                     about(law.Monotone, "fresh"),
		"Injective needs":                                    about(law.Injective, "point.step"),
		"Idempotent needs":                                   about(law.Idempotent, "widen"),
		"Transitive needs":                                   about(law.Transitive, "add"),
		"Comparator needs":                                   about(law.Comparator, "ratio"),
		"the second function to take what the first returns": about(law.RoundTrip, "widen", "half"),
	} {
		_, err := lower(t, l, law.Spec{})
		assert.ErrorIs(t, err, law.ErrSignature, want)
		assert.ErrorContains(t, err, want)
	}
}

func TestLawsThatCannotBeAsked(t *testing.T) {
	for want, l := range map[string]law.Law{
		"the zero Law":         {},
		"the claim is empty":   forall("x int", " "),
		"at least one secret":  about(law.NonInterference, "leaks"),
		"did you mean secret?": secret("leaks", "secrets"),
	} {
		_, err := lower(t, l, law.Spec{})
		assert.ErrorContains(t, err, want)
	}
	_, err := lower(t, about(law.Commutative, "add"), law.Spec{Post: "true"})
	assert.ErrorContains(t, err, "Commutative has none")
}

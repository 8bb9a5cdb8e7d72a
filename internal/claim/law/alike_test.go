package law_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// pairTrial compares nameA with nameB, in testdata/alike.
func pairTrial(t *testing.T, name string, ignore difference.Kinds) *trial.Trial {
	t.Helper()
	return trialUnder(t, name, law.Spec{Ignore: ignore})
}

func trialUnder(t *testing.T, name string, spec law.Spec) *trial.Trial {
	t.Helper()
	harnesses, err := lowerIn(t, "testdata/alike", about(law.Equivalent, name+"A", name+"B"), spec)
	require.NoError(t, err)
	clause, err := trial.New(harnesses[0], false)
	require.NoError(t, err)
	return clause
}

func decide(t *testing.T, q core.Question) core.Answer {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	answer, err := core.Decide(ctx, q)
	require.NoError(t, err)
	require.Empty(t, answer.Contradiction)
	return answer
}

// requireUnproved asks the prover alone, since a counterexample would come first and hide a claim that is too weak.
func requireUnproved(t *testing.T, name string, ignore difference.Kinds) {
	t.Helper()
	require.False(t, isProved(t, pairTrial(t, name, ignore).Question()))
}

func isProved(t *testing.T, q core.Question) bool {
	t.Helper()
	q.Source = core.ProverAlone
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	answer, err := core.Decide(ctx, q)
	require.NoError(t, err)
	return answer.Verdict == core.Proved
}

func TestPairsThatBehaveAlike(t *testing.T) {
	for _, name := range []string{
		"chain", "wrapSentinel", "carved", "room", "partition", "signs", "fault", "checkedLoop", "sameCleanUp", "sameWorker",
		"settled", "settledAtomic", "deferredUnlock", "snapshot", "doubleChecked", "prepare", "sameOrder", "harmlessOrder", "extracted", "entries",
	} {
		t.Run(name, func(t *testing.T) {
			answer := decide(t, pairTrial(t, name, 0).Question())
			assert.Equal(t, core.Proved, answer.Verdict, answer.Reason)
		})
	}
}

func TestADifferenceIsRefutedUnlessItsKindIsIgnored(t *testing.T) {
	for kind, pairs := range map[difference.Kinds][]string{
		difference.ErrorIdentity:   {"sentinel", "twinSentinel", "verb", "oneError", "verbAfterCall"},
		difference.ErrorText:       {"reword", "rewordAfterCall"},
		difference.Sharing:         {"constant", "grid", "spilling", "emptyHalves", "clone"},
		difference.NilVsEmpty:      {"doubled", "noEntries"},
		difference.StateAtPanic:    {"deliberate", "droppedDefer", "earlyCommit", "callback", "held"},
		difference.OldPanics:       {"guard"},
		difference.Logging:         {"logged"},
		difference.OtherGoroutines: {"lateRead", "lateWrite"},
	} {
		for _, name := range pairs {
			t.Run(fmt.Sprint(kind, " ", name), func(t *testing.T) {
				requireUnproved(t, name, 0)
				clause := pairTrial(t, name, 0)
				answer := decide(t, clause.Question())
				require.Equal(t, core.Refuted, answer.Verdict, answer.Reason)
				assert.Contains(t, clause.Removers(clause.Evidence(t.Context(), answer.Counterexample)), kind)

				clause = pairTrial(t, name, kind)
				answer = decide(t, clause.Question())
				assert.Equal(t, core.Proved, answer.Verdict, answer.Reason)
				assert.Contains(t, clause.Assumptions, kind.Assumptions()[0])
			})
		}
	}
}

func TestIgnoringOneKindKeepsTheOthers(t *testing.T) {
	for name, ignore := range map[string]difference.Kinds{
		"code": difference.ErrorText | difference.Sharing, "sentinel": difference.ErrorText | difference.Sharing,
		"reword": difference.ErrorIdentity, "rewordAfterCall": difference.ErrorIdentity, "verbAfterCall": difference.ErrorText,
		"keptError": difference.ErrorIdentity, "droppedError": difference.All, "oneEntry": difference.All,
		"newPanic": difference.All, "exit": difference.All, "fatal": difference.All,
		"sharedEntry": 0, "otherMap": 0, "worker": 0, "spin": 0, "tick": 0,
	} {
		t.Run(name, func(t *testing.T) {
			requireUnproved(t, name, ignore)
			assert.Equal(t, core.Refuted, decide(t, pairTrial(t, name, ignore).Question()).Verdict)
		})
	}
}

// No run that Pequod makes need show these.
func TestOnlyOtherGoroutinesCouldTellThemApart(t *testing.T) {
	for _, name := range []string{"singleChecked", "publish", "receive"} {
		t.Run(name, func(t *testing.T) {
			requireUnproved(t, name, 0)
			assert.Equal(t, core.Proved, decide(t, pairTrial(t, name, difference.OtherGoroutines).Question()).Verdict)
		})
	}
}

func TestWhatOnlyMakesTextForALogGoesWithIt(t *testing.T) {
	assert.Equal(t, core.Proved, decide(t, pairTrial(t, "loggedValue", difference.Logging).Question()).Verdict)
}

func TestNoProofRestsOnAnOrderThatGoLeavesOpen(t *testing.T) {
	for _, name := range []string{"addInPlace", "convert", "boxed", "bytes", "condition", "plain"} {
		t.Run(name, func(t *testing.T) { requireUnproved(t, name, 0) })
	}
	harnesses, err := lowerIn(t, "testdata/alike", forall("", `func() bool { s, _ := convertA(&machine{top: 1}); return s == "\x00" }()`), law.Spec{})
	require.NoError(t, err)
	clause, err := trial.New(harnesses[0], false)
	require.NoError(t, err)
	assert.False(t, isProved(t, clause.Question()))
}

func TestTheValueOfAPanicCountsOnlyIfThatIsAsked(t *testing.T) {
	strict := law.Spec{PanicValues: true}
	verdict := func(name string, spec law.Spec) core.Verdict {
		return decide(t, trialUnder(t, name, spec).Question()).Verdict
	}
	for _, name := range []string{"panicValue", "checkedLoop"} {
		assert.False(t, isProved(t, trialUnder(t, name, strict).Question()), name)
	}
	assert.Equal(t, core.Refuted, verdict("panicValue", strict))
	assert.Equal(t, core.Proved, verdict("panicValue", law.Spec{}))
	assert.Equal(t, core.Proved, verdict("panicValue", law.Spec{PanicValues: true, Ignore: difference.ErrorText}))
	for _, name := range []string{"samePanicValue", "fault", "sameWorker"} {
		assert.Equal(t, core.Proved, verdict(name, strict), name)
	}
}

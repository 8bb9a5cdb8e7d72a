package check

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/witness/replay"
)

func TestTheCompiledCodeSettlesAGuess(t *testing.T) {
	result := askOfFixes(t, "digest", "digestFixed", Options{Asker: AskedByEquiv, Timeout: 4 * time.Second})
	if !replay.CanSandbox {
		assert.NotEqual(t, report.Proved, result.Verdict)
		return
	}
	require.Equal(t, report.Refuted, result.Verdict, "%v", result)
	assert.True(t, result.Counterexample.Replayed)
}

func TestAReturnedFunctionIsCalledNatively(t *testing.T) {
	for _, pair := range [][2]string{{"counter", "stuckCounter"}, {"scaler", "shifter"}} {
		assert.True(t, counterexampleOf(t, pair[0], pair[1], Options{}).Replayed, pair)
	}
}

func TestChanceRefutesNothing(t *testing.T) {
	result := askOfFixes(t, "roll", "rollAgain", Options{Asker: AskedByEquiv, Timeout: 2 * time.Second})
	assert.Equal(t, report.Unknown, result.Verdict, "%v", result)
}

func TestTheAuditCatchesAMistranslation(t *testing.T) {
	result := askOfFixes(t, "fee", "feeFixed", Options{Audit: true, Pre: "amount != limit"})
	require.Equal(t, report.Proved, result.Verdict, "%v", result)
	assert.Contains(t, result.Proof.Audit, "Audited: the compiled code did as the interpreter said")

	alwaysOne := func(program *ir.Program) *ir.Program {
		for _, proc := range program.Procs {
			if proc.Signature != nil && (proc.Signature.Name == "fee" || proc.Signature.Name == "feeFixed") {
				wrong := *proc
				wrong.Results = append([]*ir.Term{ir.Int(ir.I8, 1)}, proc.Results[1:]...)
				program.Add(&wrong)
			}
		}
		return program
	}
	result = askOfFixes(t, "fee", "feeFixed", Options{Audit: true, Pre: "true", Rewrite: alwaysOne})
	assert.Equal(t, report.Unknown, result.Verdict)
	assert.True(t, result.Fault)
	assert.Contains(t, result.String(), ", compiled,")
}

func TestOnlyACommandBuildsOffTheClock(t *testing.T) {
	for asker, inTime := range map[Asker]bool{AskedByDiff: true, AskedByTest: false} {
		synctest.Test(t, func(t *testing.T) {
			ctx, stop := startClock(t.Context(), time.Second)
			defer stop()
			_, done := (&question{options: Options{Asker: asker}}).offTheClock(ctx)
			time.Sleep(time.Minute)
			done()
			assert.Equal(t, inTime, ctx.Err() == nil)
			time.Sleep(2 * time.Second)
			assert.True(t, timedOut(ctx))
		})
	}
}

package check_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func TestAProofHasLemmasInTheUsersNames(t *testing.T) {
	result := ask(t, equivalent("triangle", "triangleDown"), check.Options{})
	require.Equal(t, report.Proved, result.Verdict, "%v", result)
	require.NotEmpty(t, result.Proof.Lemmas)
	assert.Contains(t, result.String(), "the loop in triangle (fixture.go:")
	assert.Contains(t, result.String(), "final sum")
}

func TestOnlyAProofThatAppendsAssumesHowSlicesGrow(t *testing.T) {
	appending := ask(t, equivalent("withZero", "withZeros"), check.Options{})
	require.Equal(t, report.Proved, appending.Verdict, "%v", appending)
	assert.Contains(t, appending.Assumptions, memory.Growth)
	assert.NotContains(t, ask(t, equivalent("triangle", "triangleDown"), check.Options{}).Assumptions, memory.Growth)
}

func TestOnlyOverflowSeparatesThem(t *testing.T) {
	options := check.Options{Pre: "0 <= lo && lo <= hi", Timeout: 10 * time.Minute}
	assert.Equal(t, "Without overflow they are equivalent.", ask(t, equivalent("mid", "midFast"), options).Counterexample.Overflow)

	options.AssumeNoOverflow = true
	result := ask(t, equivalent("mid", "midFast"), options)
	assert.Equal(t, report.Proved, result.Verdict)
	assert.Contains(t, result.Assumptions[0], "AssumeNoOverflow")

	// These also differ when lo > hi, where nothing overflows.
	options = check.Options{Pre: "lo == 1 && hi == math.MaxInt32 || lo == 1 && hi == 0"}
	assert.Empty(t, ask(t, equivalent("mid", "midFast"), options).Counterexample.Overflow)
}

func TestUnsupportedCodeIsUnknownWithItsPlace(t *testing.T) {
	result := ask(t, equivalent("peek", "second"), check.Options{Pre: "p != nil", Timeout: 10 * time.Second})
	require.Equal(t, report.Unknown, result.Verdict)
	assert.Contains(t, result.Doubt.Reason, "fixture.go:63")
	assert.NotEmpty(t, result.Doubt.Try)
}

func TestCodeThatWritesFilesIsNotRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "left")
	result := ask(t, equivalent("touch", "idle"), check.Options{Pre: fmt.Sprintf("path == %q", path)})
	require.Equal(t, report.Refuted, result.Verdict, "%v", result)
	assert.False(t, result.Counterexample.Replayed)
	assert.Contains(t, result.Counterexample.Evidence, "interpreter")
	assert.NoFileExists(t, path)
}

func TestADifferenceThatTheCompiledCodeDoesNotShowIsUnknown(t *testing.T) {
	mistranslate := func(program *ir.Program) *ir.Program {
		for _, proc := range program.Procs {
			if proc.Signature != nil && proc.Signature.Name == "midFast" {
				wrong := *proc
				wrong.Results = append([]*ir.Term{ir.Int(ir.I32, 7)}, proc.Results[1:]...)
				program.Add(&wrong)
			}
		}
		return program
	}
	for _, l := range []law.Law{equivalent("mid", "midFast"), {Kind: law.Forall, Params: "lo, hi int32", Claim: "midFast(lo, hi) == 0"}} {
		result := ask(t, l, check.Options{Pre: "lo == 0 && hi == 0", Rewrite: mistranslate})
		require.Equal(t, report.Unknown, result.Verdict)
		assert.Contains(t, result.Doubt.Reason, "the compiled code does not show it")
	}
}

func TestGenericFunctionsAreCheckedAtSeveralTypes(t *testing.T) {
	result := ask(t, equivalent("larger", "largest"), check.Options{Pre: "a > 0 || a <= 0"})
	require.Equal(t, report.Refuted, result.Verdict, "%v", result)
	assert.Contains(t, result.Counterexample.Clause, "float")

	result = ask(t, equivalent("larger", "largest"), check.Options{Pre: "a&1 == 0"})
	require.Equal(t, report.Proved, result.Verdict, "%v", result)
	assert.Contains(t, result.Assumptions[0], "[int8]")
}

func TestAnOutcomeThatDependsOnMapOrder(t *testing.T) {
	result := ask(t, equivalent("anyKey", "anyKey"), check.Options{})
	require.Equal(t, report.Unknown, result.Verdict)
	assert.Contains(t, result.Doubt.Reason, "order of a range over a map")
	assert.Contains(t, result.String(), "anyKey, in another,")

	assert.Equal(t, report.Proved, ask(t, equivalent("anyKey", "anyKey"), check.Options{SameMapOrder: true}).Verdict)
}

func TestAFunctionAtARevision(t *testing.T) {
	repository := gittest.New(t, map[string]string{
		"go.mod": "module example.com/m\n\ngo 1.26\n",
		"m.go":   "package m\n\ntype box struct{ n int8 }\n\nfunc f(b box) int8 { return b.n * 2 }\n",
	})
	const now = "package m\n\ntype box struct{ n int8 }\n\nfunc f(b box) int8 { return b.n << 1 }\n\nfunc g(b box) int8 { return b.n << 2 }\n"
	require.NoError(t, os.WriteFile(filepath.Join(repository.Dir, "m.go"), []byte(now), 0o600))
	options := check.Options{Dir: repository.Dir, Pre: "b.n > 0 && f(b) != 0"}

	assert.Equal(t, report.Proved, ask(t, equivalent("f@HEAD", "f"), options).Verdict)
	assert.Equal(t, report.Proved, ask(t, law.Law{Kind: law.Forall, Params: "b box", Claim: "2*f@HEAD(b) == g(b)"}, options).Verdict)
	result := ask(t, equivalent("f@HEAD", "g"), options)
	require.Equal(t, report.Refuted, result.Verdict)
	assert.True(t, result.Counterexample.Replayed, result.Counterexample.Evidence)

	_, err := check.Decide(t.Context(), equivalent("g@HEAD", "g"), options)
	assert.ErrorContains(t, err, "there is no function g at HEAD")
	_, err = check.Decide(t.Context(), equivalent("f@nowhere", "f"), options)
	assert.ErrorContains(t, err, "pequod-gen -pin nowhere f")
}

func TestTheCacheKeepsProofsApart(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", t.TempDir())
	l, options := equivalent("mid", "midFast"), check.Options{Pre: "0 <= lo && lo <= hi", AssumeNoOverflow: true}
	first, second := ask(t, l, options), ask(t, l, options)
	assert.False(t, first.Proof.Cached)
	assert.True(t, second.Proof.Cached)
	assert.Equal(t, first.Assumptions, second.Assumptions)

	options.AssumeNoOverflow = false
	assert.Equal(t, report.Refuted, ask(t, l, options).Verdict)
	options.Pre, options.AssumeNoOverflow = "0 <= lo", true
	assert.Equal(t, report.Refuted, ask(t, l, options).Verdict)
}

func TestQuestionsThatCannotBeAsked(t *testing.T) {
	for want, options := range map[string]check.Options{
		"no input meets the precondition lo > hi && hi > lo": {Pre: "lo > hi && hi > lo"},
		"no input meets the precondition false":              {Pre: "false"},
		"Pre, column 1: undefined: low":                      {Pre: "low > 0"},
		"Post, column 9: undefined: ret2":                    {Post: "ret0 == ret2"},
		"negative":                                           {Timeout: -1},
	} {
		options.Dir = fixture
		_, err := check.Decide(t.Context(), equivalent("mid", "midFast"), options)
		assert.ErrorContains(t, err, want)
	}
	for variable, want := range map[string]string{"PEQUOD_Z3": "PEQUOD_Z3", "PEQUOD_TIMEOUT": "45s", "PEQUOD_SEARCH": "fitted"} {
		t.Run(variable, func(t *testing.T) {
			t.Setenv(variable, "nonsense")
			_, err := check.Decide(t.Context(), equivalent("mid", "mid"), check.Options{Dir: fixture})
			assert.ErrorContains(t, err, want)
		})
	}
}

func TestAnInternalPanicIsUnknown(t *testing.T) {
	result := ask(t, equivalent("mid", "mid"), check.Options{Rewrite: func(*ir.Program) *ir.Program { panic("oops") }})
	require.Equal(t, report.Unknown, result.Verdict)
	assert.Contains(t, result.Doubt.Reason, "oops")
	assert.Contains(t, result.Doubt.Reason, "check_test.go")
}

func TestTheTimeLimitHoldsEvenIfAStepHangs(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	hang := func(program *ir.Program) *ir.Program {
		<-release
		return program
	}
	result := ask(t, equivalent("mid", "mid"), check.Options{Rewrite: hang, Timeout: 200 * time.Millisecond})
	require.Equal(t, report.Unknown, result.Verdict)
	assert.Contains(t, result.String(), "allow more than 200ms")
}

func TestACancelledCheckIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := check.Decide(ctx, equivalent("mid", "midFast"), check.Options{Dir: fixture})
	require.NoError(t, err)
	assert.Contains(t, result.Doubt.Reason, "cancelled")
}

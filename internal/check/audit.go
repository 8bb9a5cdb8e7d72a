package check

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

const (
	auditedCalls = 48
	auditDraws   = 200 // since Pre may admit few
)

// audit tests a proof against the compiled code. The core has run the clause in the interpreter, so it is enough that
// the two agree on each call. Where the interpreter can only guess, the compiled sides are compared with each other.
func (c *clause) audit(ctx context.Context, proved report.Result) *report.Result {
	defer phase.Start(ctx, phase.Audit)()
	runs, calls, whyNot := c.predictions(ctx)
	agreed := 0
	for i, result := range c.options.Builds.Survey(ctx, c.harness.Program, calls) {
		switch {
		case result.Err != nil:
			whyNot = cmp.Or(whyNot, result.Err)
		case result.Endless: // the machine may only be busy
		case foretold(runs[i], result):
			agreed++
		default:
			if alone, err := c.options.Builds.Run(ctx, c.harness.Program, calls[i:i+1]); err == nil && !alone[0].Endless && !foretold(runs[i], alone[0]) {
				return c.mispredicted(runs[i], alone[0])
			}
		}
	}
	compared := c.guesses() && len(proved.Proof.LeansOn) == 0 && c.newHunt(ctx) != nil
	if compared {
		if ev := c.findNatively(ctx, 1); ev != nil {
			fault := internalFault("the audit found that the compiled code differs, although it was proved alike", nil)
			fault.Doubt.Suspect = c.describe(ev)
			return fault
		}
	}
	proof := *proved.Proof
	proof.Audit, proved.Proof = auditSentence(agreed, compared, whyNot), &proof
	return &proved
}

func auditSentence(agreed int, compared bool, whyNot error) string {
	switch {
	case agreed > 0:
		return fmt.Sprintf("Audited: the compiled code did as the interpreter said on %d calls.", agreed)
	case whyNot != nil:
		return "Not audited: " + briefly(whyNot) + "."
	case compared:
		return "Audited in part: the interpreter could foretell no call, and samples showed no difference in the compiled code."
	}
	return "Not audited: the interpreter could foretell no call."
}

// predictions gives runs of the interpreter, and the same calls for the compiled code.
func (c *clause) predictions(ctx context.Context) (runs []trial.Run, calls []replay.Call, whyNot error) {
	if c.trial.RangesOverMap() {
		return nil, nil, nil
	}
	program, random := c.harness.Program, rand.New(rand.NewPCG(5, 6))
	for i := 0; i < auditDraws && len(runs) < auditedCalls && ctx.Err() == nil; i++ {
		in := trial.Value(c.trial.Generate(random, i%(core.MaxSize-2)))
		in.Script = stubScripts(program, in)
		if in = in.Tamed(); !c.trial.Admits(ctx, in) {
			continue
		}
		for _, run := range c.trial.Predict(ctx, in) {
			f, err := c.options.Builds.Locate(ctx, run.Function, run.Proc.Name)
			if whyNot = cmp.Or(whyNot, err); err == nil && !actsOutside(program, run) {
				runs, calls = append(runs, run), append(calls, replay.Call{Func: f, Input: run.Input, Limit: sampleLimit, Effort: replay.OwnBuild})
			}
		}
	}
	return runs, calls, whyNot
}

// actsOutside reports whether a run calls library code whose effects the interpreter only records.
func actsOutside(program *ir.Program, run trial.Run) bool {
	return slices.ContainsFunc(run.Outcome.Calls, func(call value.Call) bool {
		proc := program.Procs[call.Callee]
		return proc == nil || !isRecorded(proc) && !proc.Outside.Harmless
	})
}

// foretold looks past what only the standard library can see, since a model of it need not lay out its values alike.
func foretold(run trial.Run, native replay.Result) bool {
	left := value.Outcome{Results: run.Left}.Tamed()
	run.Outcome, run.Left, native.Outcome = run.Outcome.Tamed(), left.Results, native.Outcome.Tamed()
	return agrees(run, &native)
}

func (c *clause) mispredicted(run trial.Run, native replay.Result) *report.Result {
	compiled := run
	run.Text, compiled.Text = run.Function.Name+", interpreted,", run.Function.Name+", compiled,"
	compiled.Outcome, compiled.Overflows = native.Outcome, nil
	ev := &trial.Evidence{Input: run.Input, Runs: []trial.Run{run, compiled}, Alike: true}
	for _, param := range run.Function.Signature.Params {
		ev.Names = append(ev.Names, param.Name)
	}
	ev.Difference = value.CompareIgnoring(difference.Sharing|difference.ErrorIdentity|difference.StateAtPanic, run.Outcome, compiled.Outcome, ev.Names)
	fault := internalFault("the audit found that the interpreter and the compiled code disagree", nil)
	fault.Doubt.Suspect = c.describe(ev)
	fault.Doubt.Suspect.Clause = ""
	return fault
}

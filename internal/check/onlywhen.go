package check

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/condition"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

const (
	mostConditions = 8 // that are put to the prover
	labelledInputs = 160
	labelFuel      = 5000

	// An atom about a run says less to a reader than one about the inputs, and a line says least.
	endingPenalty = 0.04
	linePenalty   = 0.3
)

// conditionLimit is the time for finding a condition. A test only fails, where a review goes on to read the report.
func (q *question) conditionLimit() time.Duration {
	if q.options.Asker == AskedByTest {
		return q.limit / 15
	}
	return q.limit / 2
}

// A delimiter looks for a condition outside which a refuted pair is alike.
type delimiter struct {
	*finding
	evaluator *condition.Evaluator
	learner   *condition.Learner
}

// delimit gives refuted with a condition, or nil. Each one that fits the samples is put to the prover, whose counterexample is a further sample.
func (f *finding) delimit(ctx context.Context, refuted report.Result, whole *trail) *report.Result {
	if f.law.Kind != law.Equivalent || f.options.Post != "" || !f.isOfTheWhole() || len(f.Input.Args) != len(f.harness.Inputs) {
		return nil
	}
	defer phase.Start(ctx, phase.OnlyWhen)()
	evaluator, err := condition.NewEvaluator(ctx, f.scope, f.params(), f.atoms())
	if err != nil {
		return nil
	}
	d := &delimiter{finding: f, evaluator: evaluator, learner: condition.NewLearner(evaluator.Atoms)}
	d.learner.Add(evaluator.Truths(ctx, f.Input, f.Runs), true)
	d.sample(ctx, f.Input, labelledInputs)
	ends := !slices.ContainsFunc(f.Runs, func(r trial.Run) bool { return r.Endless }) // else a proof about runs that end says nothing
	for range mostConditions {
		formula := d.learner.Next()
		if formula == nil || timeLeft(ctx) < f.options.trail.limit/200 {
			break
		}
		rest, counterexample := d.askOutside(ctx, formula)
		if env.Trace.On() {
			fmt.Fprintf(os.Stderr, "only when %v: %v\n", formula, rest.Verdict)
		}
		switch {
		case rest.Verdict == report.Proved && (ends || rest.Proof.Termination != report.NotTogether):
			if assumed := whole.privateState.Load(); assumed != nil {
				rest.Assumptions = slices.Concat(*assumed, rest.Assumptions)
			}
			refuted.OnlyWhen, refuted.Otherwise = formula.String(), &report.Otherwise{Termination: rest.Proof.Termination, Assumptions: rest.Assumptions}
			return &refuted
		case counterexample != nil && counterexample.typeArguments == f.typeArguments:
			d.learner.Add(evaluator.Truths(ctx, counterexample.Input, counterexample.Runs), true)
			d.sample(ctx, counterexample.Input, labelledInputs/8)
		default:
			d.learner.Discourage(formula)
		}
	}
	return nil
}

// params are the inputs as an expression sees them.
func (c *clause) params() []spec.Param {
	params := make([]spec.Param, len(c.harness.Inputs))
	for i, in := range c.harness.Inputs {
		params[i] = spec.Param{Name: in.Name, Type: in.Type}
		for _, side := range c.harness.Sides {
			if f := side.Function; f.IsCurrentGo() && spec.SameStructure(in.Type, f.Signature.Params[i].Type) {
				params[i].Go = f.Go.Signature().Params().At(i).Type()
			}
		}
	}
	return params
}

func (f *finding) atoms() (atoms []condition.Atom) {
	texts := names.Texts(f.harness.Sides[0].Function, f.harness.Sides[1].Function)
	var source strings.Builder
	for side, text := range slices.Backward(texts[:]) {
		atoms = slices.Concat(atoms, condition.FromSource(text, f.Names), f.runAtoms(side, text))
		source.WriteString(text.Own())
	}
	return append(atoms, condition.FromShape(f.Input, f.Names, source.String())...)
}

// runAtoms are about how one side goes.
func (c *clause) runAtoms(side int, text names.Text) []condition.Atom {
	f := c.harness.Sides[side].Function
	subject, panics := c.sideName(side), " panics"
	if f.Signature.JVM {
		panics = " throws"
	}
	atoms := []condition.Atom{{Kind: condition.Panics, Side: side, Text: subject + panics, Penalty: endingPenalty}}
	if results := f.Signature.Results; len(results) > 0 && results[len(results)-1].Type.ID == "error" {
		atoms = append(atoms, condition.Atom{Kind: condition.ReturnsError, Side: side, Text: subject + " returns an error", Penalty: endingPenalty})
	}
	for _, proc := range ownProcs(c.harness, side) {
		for _, step := range proc.Steps {
			if step.Kind == ir.LineStep && step.Pos.File == text.From.File && text.Changed[step.Pos.Line] {
				atoms = append(atoms, condition.Atom{
					Kind: condition.Reaches, Side: side, Line: step.Pos, Text: subject + " reaches " + c.place(step.Pos), Penalty: linePenalty,
				})
			}
		}
	}
	return atoms
}

func (c *clause) sideName(side int) string {
	a, b := c.harness.Sides[0].Function, c.harness.Sides[1].Function
	switch {
	case c.options.Asker != AskedByDiff && (a.FullName() != b.FullName() || !b.IsCurrentGo()):
		return c.harness.Sides[side].Function.Name
	case side == 0:
		return "the old version"
	}
	return "the new version"
}

// sample labels new inputs and variations on one that differs, for at most a part of the time that is left.
func (d *delimiter) sample(ctx context.Context, differing value.Input, count int) {
	ctx, cancel := context.WithTimeout(ctx, timeLeft(ctx)/5)
	defer cancel()
	random, near := rand.New(rand.NewPCG(7, uint64(count))), []core.Input{d.trial.Input(differing)}
	for i := range count {
		in := d.trial.Mutate(random, near[random.IntN(len(near))], nil)
		if i%2 == 0 {
			in = d.inputs().Generate(random, i/2%(core.MaxSize-2))
		}
		finding := d.trial.Judge(ctx, in, labelFuel)
		if finding != core.Holds && finding != core.Broken {
			continue
		}
		truths := d.evaluator.Truths(ctx, trial.Value(in), d.trial.Runs(ctx, trial.Value(in)))
		if ctx.Err() != nil {
			return
		}
		if d.learner.Add(truths, finding == core.Broken); finding == core.Broken {
			near = append(near, in)
		}
	}
}

func timeLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}

// askOutside asks the whole question again, for the inputs that do not meet a condition. It leans on no other change.
func (d *delimiter) askOutside(ctx context.Context, formula condition.Formula) (_ *report.Result, counterexample *finding) {
	options := d.options
	options.Pre, options.Accounted, options.excluded, options.aside = preOutside(options.Pre, formula), nil, formula, true
	result, trail := d.askAgain(ctx, options, max(timeLeft(ctx)/2, min(timeLeft(ctx), options.trail.limit/5)))
	if result.Verdict == report.Refuted {
		return result, trail.evidence.Load()
	}
	return result, nil
}

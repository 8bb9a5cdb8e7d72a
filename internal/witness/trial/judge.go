package trial

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// An examination is the runs of one input.
type examination struct {
	*Trial
	ctx  context.Context //nolint:containedctx // it lives for one judgement
	in   *input
	fuel int64

	encoded *value.Encoding // for the observers
	runs    map[*law.Call]run
	// rechoose stands between a run and its world, and may decide otherwise what Go leaves open.
	rechoose func(interp.World) interp.World
	// meddlesAfter, unless zero, is the outside call from which on another goroutine writes where a run takes or gives up a lock.
	meddlesAfter int
}

// A run is how one call ended, or why it did not.
type run struct {
	outcome value.Outcome
	err     error
}

// A judgement is a finding and its grounds.
type judgement struct {
	finding    core.Finding
	difference *value.Difference
	pair       *law.Pair // in which the difference is, unless it is between two whole outcomes
	guess      string    // what a Suspect rests on
}

func (t *Trial) examine(ctx context.Context, in *input, fuel int64) *examination {
	if t.endless {
		fuel = min(fuel, interp.DefaultFuel)
	}
	return &examination{Trial: t, ctx: ctx, in: in, fuel: fuel, runs: map[*law.Call]run{}, rechoose: func(w interp.World) interp.World { return w }}
}

func (e *examination) judge() judgement {
	j := e.judgeClause()
	if j.finding == core.Holds && e.interleaves {
		j = e.judgeInterleaved()
	}
	if j.finding == core.Broken {
		if j.guess = e.versionDoubt(j.difference); j.guess != "" {
			j.finding = core.Suspect
		}
	}
	return j
}

// judgeInterleaved is for an input on which undisturbed runs are alike.
func (e *examination) judgeInterleaved() judgement {
	const latest = 3 // the start of a second critical section
	for e.meddlesAfter = 1; e.meddlesAfter <= latest; e.meddlesAfter++ {
		e.runs = map[*law.Call]run{}
		if j := e.judgeSides(); j.finding == core.Broken {
			return j
		}
	}
	return judgement{finding: core.Holds}
}

func (e *examination) judgeClause() judgement {
	if (e.judgesEveryRun() || e.endless) && e.IsAlikeOnly() {
		return e.judgeSides()
	}
	results, err := e.machine.Run(e.ctx, law.MainProc, e.in.Args(), interp.Options{Fuel: e.fuel, World: e.rechoose(e.in.World()), Memoize: true})
	switch {
	case errors.Is(err, interp.ErrNeverEnds) && e.Sides != nil:
		return e.judgeSides()
	case err != nil:
		return stopped(err)
	case results[0].Bool() && e.Skolems == nil:
		return judgement{finding: core.Holds}
	case results[1].Bool():
		return broken(e.guessOfMain())
	case e.IsAlikeOnly():
		return e.judgeSides()
	case e.Outcomes != nil:
		return e.judgeOutcomes(e.guessOfMain())
	case e.Comparison.Same != nil:
		return e.judgePairs()
	}
	return judgement{finding: core.Inconclusive}
}

func stopped(err error) judgement {
	if errors.Is(err, interp.ErrAssumption) {
		return judgement{finding: core.Rejected}
	}
	return judgement{finding: core.Inconclusive}
}

func broken(guess string) judgement {
	if guess != "" {
		return judgement{finding: core.Suspect, guess: guess}
	}
	return judgement{finding: core.Broken}
}

func (e *examination) guessOfMain() string {
	world := e.in.encoding().Record()
	if _, err := e.machine.Run(e.ctx, law.MainProc, e.in.Args(), interp.Options{Fuel: e.fuel, World: e.rechoose(world), Memoize: true}); err != nil {
		return cmp.Or(world.Guess(), "a run that was cut short")
	}
	return world.Guess()
}

// observe runs one of the observers.
func (e *examination) observe(name string, options interp.Options) (*value.Recorder, []ir.Value, error) {
	world := e.encoding().Record()
	options.Fuel, options.Memoize = e.fuel, true
	if options.World == nil {
		options.World = world
	}
	if options.World = e.rechoose(options.World); e.meddlesAfter > 0 {
		options.World = e.encoding().Meddling(options.World, e.meddlesAfter)
	}
	results, err := e.observed().machine.Run(e.ctx, name, e.encoding().Args(e.observed().program.Procs[name]), options)
	return world, results, err
}

func (e *examination) encoding() *value.Encoding {
	if e.encoded == nil {
		e.encoded = e.observed().space.Encode(e.in.value)
	}
	return e.encoded
}

// outcomeOf runs an observer that returns values of these types, a panic and a state.
func (e *examination) outcomeOf(name string, types []ir.Field, options interp.Options) run {
	world, results, err := e.observe(name, options)
	if errors.Is(err, interp.ErrNeverEnds) || e.endless && (errors.Is(err, interp.ErrOutOfFuel) || errors.Is(err, value.ErrTooLarge)) {
		return run{world.Unfinished(), err}
	}
	if err != nil {
		return run{outcome: value.Outcome{Guess: world.Guess()}, err: err}
	}
	outcome, err := world.Outcome(e.observed().program.Procs[name], types, results)
	return run{outcome, err}
}

func (e *examination) run(c *law.Call) run {
	r, known := e.runs[c]
	if !known {
		r = e.outcomeOf(law.OutcomeProc(slices.Index(e.Calls, c)), c.Function.Signature.Results, interp.Options{})
		e.runs[c] = r
	}
	return r
}

// admit runs Pre, and gives the guess that it made, if any.
func (e *examination) admit() (guess string, err error) {
	world, _, err := e.observe(law.AdmitProc, interp.Options{})
	return world.Guess(), err
}

// judgeSides runs the sides apart, since one may never end.
func (e *examination) judgeSides() judgement {
	guess, err := e.admit()
	if err != nil {
		return stopped(err)
	}
	a := e.run(e.Sides[0])
	if !a.hasOutcome() {
		return stopped(a.err)
	}
	switch b := e.run(e.Sides[1]); {
	case a.isEndless() && b.returned(), b.isEndless() && a.returned():
		return broken(cmp.Or(guess, a.outcome.Guess, b.outcome.Guess))
	case !b.hasOutcome():
		return stopped(b.err)
	case e.Outcomes == nil:
		return judgement{finding: core.Inconclusive}
	}
	return e.judgeOutcomes(guess)
}

func (r run) isEndless() bool { return errors.Is(r.err, interp.ErrNeverEnds) }

// hasOutcome reports whether r has ended, or at least has the calls that it made before it was cut off.
func (r run) hasOutcome() bool { return r.err == nil || r.outcome.Unfinished }

func (r run) guessesOrder() bool { return strings.HasPrefix(r.outcome.Guess, memory.OpenOrder) }

func (r run) returned() bool { return r.err == nil && r.outcome.Panic == nil }

func (e *examination) judgeOutcomes(guess string) judgement {
	a, b := e.run(e.Outcomes[0]), e.run(e.Outcomes[1])
	if !a.hasOutcome() || !b.hasOutcome() {
		return stopped(cmp.Or(a.err, b.err))
	}
	if !e.IsAlikeOnly() {
		a.outcome.Calls, b.outcome.Calls = nil, nil
	}
	difference := e.compare(e.Ignored(), a.outcome, b.outcome)
	if difference == nil && cmp.Or(a.err, b.err) != nil {
		return judgement{finding: core.Inconclusive}
	}
	if difference == nil && a.guessesOrder() != b.guessesOrder() { // only the compiled code can tell
		return broken(memory.OpenOrder)
	}
	if difference == nil {
		return judgement{finding: core.Holds}
	}
	j := broken(cmp.Or(guess, difference.Guess))
	j.difference = difference
	return j
}

func (t *Trial) inputNames() []string {
	var names []string
	for _, in := range t.Inputs {
		names = append(names, in.Name)
	}
	return names
}

// judgePairs is for an admitted input on which no call panics.
func (e *examination) judgePairs() judgement {
	for i, p := range slices.Concat(e.Comparison.Given, e.Comparison.Same) {
		a, errA := e.valueOf(p.A)
		b, errB := e.valueOf(p.B)
		if err := cmp.Or(errA, errB); errors.Is(err, interp.ErrAssumption) { // the call is not made
			return judgement{finding: core.Holds}
		} else if err != nil {
			return stopped(err)
		}
		ignore := e.Ignored()
		if i < len(e.Comparison.Given) {
			ignore = 0
		}
		switch difference := value.CompareValuesIgnoring(ignore, a, b); {
		case difference == nil:
		case i < len(e.Comparison.Given):
			return judgement{finding: core.Holds}
		default:
			j := broken(cmp.Or(e.guessOfMain(), difference.Guess))
			j.difference, j.pair = difference, &p
			return j
		}
	}
	return judgement{finding: core.Holds}
}

func (e *examination) valueOf(o law.Operand) (value.Value, error) {
	if o.Call == nil {
		return e.in.value.Args[o.Index], nil
	}
	r := e.run(o.Call)
	if !r.returned() {
		return value.Value{}, cmp.Or(r.err, errors.New("the call panics"))
	}
	return r.outcome.Results[o.Index], nil
}

package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A confirmation is what the compiled code made of some evidence.
type confirmation struct {
	native []*replay.Result // for each run; nil if it was not replayed
	whyNot error            // why one was not
	// objection says why the evidence cannot be trusted, or is empty.
	objection string
}

// endlessLimit is how long to watch a call that provably never ends, or that may wait for the world.
const endlessLimit = 300 * time.Millisecond

// confirm replays the runs of ev. Where the compiled code shows the difference itself, ev takes its outcomes.
func (c *clause) confirm(ctx context.Context, ev *trial.Evidence) confirmation {
	defer phase.Start(ctx, phase.Replay)()
	ctx, done := c.offTheClock(ctx)
	defer done()
	program := c.harness.Program
	confirmed := replayRuns(ctx, c.options.Builds, program, ev)
	switch {
	case ev.Alike && confirmed.complete() && !slices.ContainsFunc(ev.Runs, func(r trial.Run) bool { return r.Endless }):
		confirmed.compareSides(c.trial, ev)
	default:
		confirmed.compareWithInterpreter(ev)
	}
	switch {
	case confirmed.objection != "":
	case ev.BeyondRuns:
		confirmed.objection = restsOn(ev.Guess)
	case errors.Is(confirmed.whyNot, replay.ErrIllTyped):
		confirmed.objection = replay.ErrIllTyped.Error()
	case ev.RestsOnGrowth && !confirmed.complete():
		confirmed.objection = restsOn("the capacity that append picks")
	}
	return confirmed
}

func restsOn(guess string) string {
	return fmt.Sprintf("it rests on a guess about %s", cmp.Or(guess, "code that is not modelled"))
}

func (c *confirmation) complete() bool { return len(c.native) > 0 && !slices.Contains(c.native, nil) }

var errUnseenCalls = errors.New("the compiled code does not show its calls")

// mayReplay says why a run is not worth making on the compiled code, or is not to be believed there.
func mayReplay(program *ir.Program, ev *trial.Evidence, run trial.Run) error {
	hazard := replay.Safe(program, run.Proc.Name)
	switch {
	case ev.WhyNotReplay() != "":
		return errors.New(ev.WhyNotReplay())
	case hazard == nil:
		return nil
	case ev.Guess != "": // library code may read the clock, or meet made-up private state: a hunt takes care over both
		return hazard
	case differsInUnseenCall(program, ev):
		return errUnseenCalls
	}
	return nil
}

func replayRuns(ctx context.Context, builds *Builds, program *ir.Program, ev *trial.Evidence) confirmation {
	runs := ev.Runs
	c := confirmation{native: make([]*replay.Result, len(runs))}
	var calls []replay.Call
	var indices []int
	for i, run := range runs {
		f, err := replay.Func{}, mayReplay(program, ev, run)
		if err == nil {
			f, err = builds.Locate(ctx, run.Function, run.Proc.Name)
		}
		if err == nil {
			err = replay.Permitted(program, f)
		}
		if err != nil {
			c.whyNot = cmp.Or(c.whyNot, err)
			continue
		}
		call := replay.Call{Func: f, Input: run.Input}
		if d := ev.Difference; d != nil && d.Identity {
			call.Constants = slices.DeleteFunc([]string{d.A.ConstantName(), d.B.ConstantName()}, func(name string) bool { return name == "" })
		}
		if run.Endless || actsOutside(program, run) {
			call.Limit = endlessLimit
		}
		calls, indices = append(calls, call), append(indices, i)
	}
	results, err := builds.Run(ctx, program, calls)
	if err != nil {
		c.whyNot = err
		return c
	}
	for j, i := range indices {
		if results[j].Endless && !runs[i].Endless {
			c.whyNot = errors.New("the compiled code ran out of stack, memory or time")
		} else {
			c.native[i] = &results[j]
		}
	}
	return c
}

// compareSides asks whether the compiled sides differ, in whatever way.
func (c *confirmation) compareSides(t *trial.Trial, ev *trial.Evidence) {
	program := t.Program
	a, b := c.native[0].Outcome, c.native[1].Outcome
	if ev.Runs[0].Function == ev.Runs[1].Function { // the arguments differ from the start, and the objects are still compared
		a.After.Args, b.After.Args = nil, nil
	}
	switch difference := t.Compare(ev, a, b); {
	case difference != nil && difference.Guess == "":
		ev.Runs[0].Outcome, ev.Runs[1].Outcome, ev.Difference = a, b, difference
	case ev.Guess != "":
		c.objection = restsOn(ev.Guess) + ", and the compiled code does not show it"
	case ev.Runs[0].Function == ev.Runs[1].Function && ev.Difference != nil && ev.Difference.Aspect == value.InMemory:
		c.compareWithInterpreter(ev) // it may be in an object that only one of the calls is given
	case ev.Difference != nil && ev.Difference.Identity: // the compiled code shows the content, and not which object it is
		c.compareWithInterpreter(ev)
		c.native, c.whyNot = make([]*replay.Result, 2), errors.New("the compiled code does not show which object it is")
	case differsInUnseenCall(program, ev) || actsOutside(program, ev.Runs[0]) || actsOutside(program, ev.Runs[1]):
		c.native, c.whyNot = make([]*replay.Result, 2), errUnseenCalls
	default:
		c.objection = "the compiled code does not show it"
	}
}

// differsInUnseenCall reports whether the difference is in a call, such as of a lock, that replay does not record.
func differsInUnseenCall(program *ir.Program, ev *trial.Evidence) bool {
	return ev.Difference != nil && ev.Difference.Aspect == value.InCalls && slices.ContainsFunc(ev.Runs, func(r trial.Run) bool {
		calls, i := r.Outcome.Calls, ev.Difference.Index
		return i < len(calls) && !isRecorded(program.Procs[calls[i].Callee])
	})
}

// isRecorded reports whether replay sees the calls of an outside procedure. The JVM's driver captures what is printed.
func isRecorded(proc *ir.Proc) bool {
	return proc.Outside.Stub || strings.HasPrefix(proc.Name, "java.io.PrintStream.")
}

// compareWithInterpreter asks whether each compiled call does what the interpreter said.
func (c *confirmation) compareWithInterpreter(ev *trial.Evidence) {
	for i, run := range ev.Runs {
		switch native := c.native[i]; {
		case native == nil && ev.Guess != "" && (run.Outcome.Guess != "" || ev.Alike):
			c.objection = restsOn(ev.Guess)
		case native != nil && ev.Guess == "" && run.Outcome.Guess != "" && !agrees(run, native): // the guess came after what matters
			c.native[i], c.whyNot = nil, errUnseenCalls
		case native != nil && !agrees(run, native):
			c.objection = fmt.Sprintf("the compiled code does not show it: there %s %s", run.Function.Name, outcomeText(native.Outcome, native.Endless, nil))
		case native != nil && native.Outcome.Panic != nil:
			ev.Runs[i].Outcome.Panic = native.Outcome.Panic // it has the real message
		}
	}
}

func agrees(run trial.Run, native *replay.Result) bool {
	if run.Endless || native.Endless {
		return run.Endless == native.Endless
	}
	a, b := run.Outcome, native.Outcome
	if a.Panic != nil || b.Panic != nil {
		return a.Panic != nil && b.Panic != nil
	}
	mayBeSame := func(x, y value.Value) bool {
		difference := value.CompareValues(x, y)
		return difference == nil || difference.Guess != ""
	}
	if !slices.EqualFunc(a.Results, b.Results, mayBeSame) || (run.Left != nil || a.Guess != "") && !slices.EqualFunc(run.Left, b.After.Args, mayBeSame) {
		return false
	}
	// Only a guess needs checking in the globals, which hold locks and the like that replay does not rebuild.
	return a.Guess == "" || !slices.ContainsFunc(a.After.Globals, func(g value.Global) bool {
		i := slices.IndexFunc(b.After.Globals, func(other value.Global) bool { return other.Name == g.Name })
		return i < 0 || !mayBeSame(g.Value(), b.After.Globals[i].Value())
	})
}

const confirmedNatively = "Confirmed by running the compiled code."

// sentence says how far the counterexample was confirmed.
func (c *confirmation) sentence(runs []trial.Run) string {
	if c.complete() {
		return confirmedNatively
	}
	var ran, interpreted []string
	for i, run := range runs {
		if c.native[i] != nil {
			ran = appendNew(ran, run.Function.Name)
		} else {
			interpreted = appendNew(interpreted, run.Function.Name)
		}
	}
	text := "Confirmed in Pequod's interpreter"
	if ran != nil {
		text = fmt.Sprintf("Confirmed by running %s compiled, and %s in Pequod's interpreter", strings.Join(ran, " and "), strings.Join(interpreted, " and "))
	}
	switch {
	case c.whyNot == nil:
		return text + "."
	case errors.Is(c.whyNot, context.DeadlineExceeded), errors.Is(c.whyNot, context.Canceled):
		return text + ": no time was left to compile the code."
	}
	return fmt.Sprintf("%s, not natively: %s.", text, briefly(c.whyNot))
}

// briefly is the first line of an error of package replay.
func briefly(err error) string {
	why, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), replay.ErrUnavailable.Error()+": "), "\n")
	return strings.TrimRight(why, ".:")
}

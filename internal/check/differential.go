package check

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"time"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A hunt looks for a difference by running the compiled code of both sides. It is for code
// about which the interpreter can only guess: libraries, assembly, reflection, callees that were left out.
type hunt struct {
	*clause
	sides  [2]replay.Func
	random *rand.Rand
	agreed map[string]bool // by the key of an input
	effort replay.Effort   // after the first batch, a build would cost more than all the runs
}

const (
	huntBatch      = 100                    // inputs for one process
	huntBatches    = 12                     // at most
	huntShare      = 5                      // the part of the time limit for them, and again for shrinking
	huntDelayShare = 8                      // the part of it that the core has to itself
	sampleLimit    = 150 * time.Millisecond // for one call
	// repeats is how often each side must give the same outcome. A coin that both toss passes with a chance of 2 in 4^repeats.
	repeats = 10
)

func (c *clause) newHunt(ctx context.Context) *hunt {
	ev := c.trial.Unrun(value.Input{})
	if ev == nil || c.options.AssumeNoOverflow { // compiled code does not say when it overflows
		return nil
	}
	h := &hunt{clause: c, agreed: map[string]bool{}, effort: replay.OwnBuild, random: rand.New(rand.NewPCG(3, 4))}
	for i, run := range ev.Runs {
		if run.Function.Signature.JVM != ev.Runs[0].Function.Signature.JVM {
			return nil
		}
		f, err := c.options.Builds.Locate(ctx, run.Function, run.Proc.Name)
		if h.sides[i] = f; err != nil || replay.Permitted(c.harness.Program, f) != nil {
			return nil
		}
	}
	return h
}

// draw gives new inputs, and variations on any that the interpreter suspects.
func (h *hunt) draw(batch int) []value.Input {
	var suspect core.Input
	var inputs []value.Input
	if found := h.options.trail.evidence.Load(); found != nil && found.typeArguments == h.typeArguments {
		if suspect = h.trial.Input(found.Input); batch == 0 {
			inputs = append(inputs, found.Input)
		}
	}
	for i := len(inputs); i < huntBatch; i++ {
		if suspect != nil && i%3 == 0 {
			inputs = append(inputs, trial.Value(h.trial.Mutate(h.random, suspect, nil)))
		} else {
			inputs = append(inputs, trial.Value(h.inputs().Generate(h.random, 1+i%min(core.SmallSize+2+batch, core.MaxSize-2))))
		}
	}
	return inputs
}

// realistic keeps of an input what a real caller could give. Variables start as initialisation leaves them, unless Pre may speak of them.
func (h *hunt) realistic(in value.Input) value.Input {
	in.Script = stubScripts(h.harness.Program, in)
	if in = in.Tamed(); h.options.Pre == "" && h.hasInitialGlobals() {
		return in.WithoutGlobals()
	}
	return in
}

// hasInitialGlobals is false where only zeroed variables keep a run from the world.
func (h *hunt) hasInitialGlobals() bool { return replay.CanSandbox && h.sides[0].Go != nil }

// stubScripts leaves out the replies of library calls, which compiled code works out for itself.
func stubScripts(program *ir.Program, in value.Input) []value.Script {
	return slices.DeleteFunc(slices.Clone(in.Script), func(s value.Script) bool {
		proc := program.Procs[s.Callee]
		return proc == nil || !proc.Outside.Stub
	})
}

func (h *hunt) calls(inputs []value.Input, limit time.Duration) (calls []replay.Call) {
	for _, in := range inputs {
		for _, side := range h.sides {
			calls = append(calls, replay.Call{Func: side, Input: in, Limit: limit, Effort: h.effort, InitialGlobals: h.hasInitialGlobals()})
		}
	}
	return calls
}

// firstDifference also reports whether any of the inputs could be run.
func (h *hunt) firstDifference(ctx context.Context, inputs []value.Input, mayPanic bool) (_ *trial.Evidence, usable bool) {
	for i, in := range inputs {
		inputs[i] = h.realistic(in)
	}
	inputs = slices.DeleteFunc(inputs, func(in value.Input) bool { return !h.trial.Admits(ctx, in) })
	results := h.options.Builds.Survey(ctx, h.harness.Program, h.calls(inputs, sampleLimit))
	h.effort = replay.NoBuild
	var ordinary, panicking []value.Input // a panic is often on an input that no one gives
	for i, in := range inputs {
		a, b := results[2*i], results[2*i+1]
		ran := a.Err == nil && b.Err == nil
		switch usable = usable || ran; {
		case !ran || a.Endless || b.Endless:
		case h.difference(ctx, in, a, b) == nil:
			if key := in.Key(); !h.agreed[key] {
				h.agreed[key] = true
				h.options.trail.agreed.Add(1)
			}
		case !panics(a.Outcome, b.Outcome):
			ordinary = append(ordinary, in)
		case mayPanic:
			panicking = append(panicking, in)
		}
	}
	const mostTried = 2
	differing := append(ordinary[:min(len(ordinary), mostTried)], panicking[:min(len(panicking), 1)]...)
	for _, in := range differing {
		if ev := h.steady(ctx, in); ev != nil {
			return ev, true
		}
	}
	return nil, usable && len(differing) < mostTried
}

func panics(a, b value.Outcome) bool { return a.Panic != nil || b.Panic != nil }

// address matches how Go prints a pointer, which differs between two builds of the same code.
var address = regexp.MustCompile(`0x[0-9a-f]{5,}`)

// difference gives one that a caller could see, or nil.
func (h *hunt) difference(ctx context.Context, in value.Input, a, b replay.Result) *value.Difference {
	if a.Err != nil || b.Err != nil || a.Endless || b.Endless {
		return nil
	}
	d := h.trial.Compare(h.trial.Unrun(in), a.Outcome.Tamed(), b.Outcome.Tamed())
	if d == nil || d.Guess != "" || showsAddress(d.A) && showsAddress(d.B) || !h.trial.SuitsBothVersions(ctx, in, d) {
		return nil
	}
	// What the JVM frontend assumes of objects, such as the values of private fields, is only in the code.
	if h.sides[0].Go == nil && h.trial.Judge(ctx, h.trial.Input(in), labelFuel) == core.Rejected {
		return nil
	}
	return d
}

func showsAddress(v value.Value) bool {
	return v.Type != nil && (v.Type.ID == "uintptr" || address.MatchString(v.String()))
}

// steady runs the sides afresh, in two rounds. It gives evidence if they differ and neither
// varies, as one would with random numbers or the order of a map, or between the rounds with the time.
func (h *hunt) steady(ctx context.Context, in value.Input) *trial.Evidence {
	const rounds = 2
	var first []replay.Result
	for range rounds {
		results, err := h.options.Builds.Run(ctx, h.harness.Program, h.calls(slices.Repeat([]value.Input{in}, repeats/rounds), 10*sampleLimit))
		if err != nil || h.difference(ctx, in, results[0], results[1]) == nil {
			return nil
		}
		if first == nil {
			first = results
		}
		for i, result := range results {
			d := value.Compare(first[i%2].Outcome.Tamed(), result.Outcome.Tamed(), nil)
			if result.Endless || d != nil && d.Guess == "" || h.difference(ctx, in, results[i&^1], results[i|1]) == nil {
				return nil
			}
		}
	}
	ev := h.trial.Unrun(in)
	ev.Runs[0].Outcome, ev.Runs[1].Outcome = first[0].Outcome.Tamed(), first[1].Outcome.Tamed()
	ev.Difference = h.difference(ctx, in, first[0], first[1])
	return ev
}

// shrink takes simpler inputs on the word of a survey, and checks only the last of them with care.
func (h *hunt) shrink(ctx context.Context, ev *trial.Evidence) *trial.Evidence {
	const mostRounds, perRound = 200, 24
	best, end := ev.Input, time.Now().Add(h.options.trail.limit/huntShare)
	seen := map[string]bool{best.Key(): true}
	candidates, mayPanic := value.Shrink(best), panics(ev.Runs[0].Outcome, ev.Runs[1].Outcome)
	for round := 0; len(candidates) > 0 && round < mostRounds && time.Now().Before(end) && ctx.Err() == nil; round++ {
		var inputs []value.Input
		for ; len(candidates) > 0 && len(inputs) < perRound; candidates = candidates[1:] {
			if in := h.realistic(candidates[0]); !seen[in.Key()] && h.trial.Admits(ctx, in) {
				inputs = append(inputs, in)
			}
		}
		results := h.options.Builds.Survey(ctx, h.harness.Program, h.calls(inputs, sampleLimit))
		for i, in := range inputs {
			a, b := results[2*i], results[2*i+1]
			if seen[in.Key()] = true; h.difference(ctx, in, a, b) != nil && (mayPanic || !panics(a.Outcome, b.Outcome)) {
				best, candidates = in, value.Shrink(in)
				break
			}
		}
	}
	if shrunk := h.steady(ctx, best); shrunk != nil {
		return shrunk
	}
	return ev
}

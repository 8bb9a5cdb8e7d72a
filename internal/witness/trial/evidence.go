package trial

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// Evidence is what the interpreter saw on an input that breaks a clause, or seems to.
type Evidence struct {
	Input value.Input
	Names []string // of its arguments
	Runs  []Run
	// Overflows are those of a claim's own operations.
	Overflows []ir.Step
	// Panic is set if a claim itself panics.
	Panic *value.Panic

	// Alike says that Runs are two, and that the clause is that their outcomes are alike.
	Alike      bool
	Difference *value.Difference
	Between    [2]string // the two values that Difference is between, unless it is between whole outcomes

	// Guess names the unmodelled code on which the finding rests, if any. Running
	// the compiled code settles it, unless it lies outside Runs, as in Pre.
	Guess      string
	BeyondRuns bool
	// RestsOnGrowth says that the finding depends on the capacity that append picks, which only the compiled code can tell.
	RestsOnGrowth bool
	// Interleaved says that in Runs another goroutine changes what a lock guards, whenever the lock is free.
	Interleaved bool
}

// WhyNotReplay says why running the compiled code once cannot show the difference, or is empty.
func (ev *Evidence) WhyNotReplay() string {
	switch {
	case ev.Interleaved:
		return "it takes another goroutine or thread, which changes what the lock guards while the lock is free"
	case ev.Difference != nil && slices.ContainsFunc(ev.Runs, Run.goesOn):
		return "the calls do not return"
	}
	return ""
}

func (r Run) goesOn() bool {
	return r.Outcome.Unfinished || r.Outcome.Panic != nil && r.Outcome.Panic.Blocks
}

// A Run is one call of a function.
type Run struct {
	Function  *names.Function
	Proc      *ir.Proc    // not linked
	Text      string      // "f(x, y)"
	Input     value.Input // the arguments, as they stood
	Outcome   value.Outcome
	Left      []value.Value // the arguments as the call left them, if they are inputs or it made a guess
	Endless   bool          // it provably never ends, and has no Outcome
	Overflows []ir.Step
	End       ir.Pos   // the last line of its own that it ran, if that is known
	Path      []ir.Pos // the lines that it ran, in the order of their last visits
}

// evidenceFuel is for a run that the core has already seen end.
const evidenceFuel = 1 << 32

// Evidence runs again an input that the core found. It returns nil if that does not break the clause, as when ctx ends.
func (t *Trial) Evidence(ctx context.Context, in core.Input) *Evidence {
	e := t.examine(ctx, unwrap(in), evidenceFuel)
	j := e.judge()
	if j.finding != core.Broken && j.finding != core.Suspect {
		return nil
	}
	admission, _ := e.admit()
	ev := &Evidence{
		Input: e.in.value, Names: t.inputNames(), Alike: t.IsAlikeOnly(), Difference: j.difference,
		Guess: j.guess, BeyondRuns: admission != "" || t.unmatched != "", RestsOnGrowth: t.restsOnGrowth(ctx, e.in),
		Interleaved: e.meddlesAfter > 0,
	}
	if j.pair != nil {
		ev.BeyondRuns = ev.BeyondRuns || j.difference.Guess != "" // no single run shows whether two values are alike
		ev.Between = [2]string{j.pair.A.Name, j.pair.B.Name}
	}
	if t.Claim != nil {
		e.traceClaim(ev)
		return ev
	}
	inRuns := false
	for _, c := range t.Calls {
		if r, made := e.rerun(c); made {
			ev.Runs, inRuns = append(ev.Runs, r), inRuns || r.Outcome.Guess != ""
		}
	}
	ev.BeyondRuns = ev.BeyondRuns || j.guess != "" && !inRuns && !ev.Alike
	return ev
}

// rerun makes a call once more, to see its overflows and its arguments.
func (e *examination) rerun(c *law.Call) (Run, bool) {
	i := slices.Index(e.Calls, c)
	r := Run{Function: c.Function, Proc: e.Proc(c.Function), Text: c.Text}
	visited, clock := map[ir.Pos]int{}, 0
	result := e.outcomeOf(law.OutcomeProc(i), c.Function.Signature.Results, interp.Options{
		OnStep: func(proc *ir.Proc, step ir.Step) {
			if proc.Name == law.OutcomeProc(i) && step.Kind == ir.CallStep {
				r.Overflows = nil // those of an earlier call
				clear(visited)
			} else if step.Kind == ir.LineStep {
				visited[step.Pos], clock = clock, clock+1
				if own, _, _ := strings.Cut(proc.Name, "#"); own == r.Proc.Name {
					r.End = step.Pos
				}
			}
		},
		OnOverflow: func(step ir.Step) { r.Overflows = addOverflow(r.Overflows, step) },
	})
	r.Path = slices.SortedFunc(maps.Keys(visited), func(a, b ir.Pos) int { return visited[a] - visited[b] })
	r.Outcome, r.Endless = result.outcome, result.isEndless()
	if !result.hasOutcome() {
		return r, false
	}
	var types []ir.Field
	r.Input = value.Input{Globals: e.in.value.Globals, Script: e.in.value.Script}
	for _, arg := range c.Args {
		types = append(types, ir.Field{Type: arg.Type})
		if c.After == nil {
			r.Input.Args = append(r.Input.Args, e.in.value.Args[arg.Index])
		}
	}
	if result.returned() && (c.After == nil || r.Outcome.Guess != "") {
		r.Left = e.outcomeOf(law.LeftProc(i), types, interp.Options{}).outcome.Results
	}
	if c.After != nil {
		before := e.outcomeOf(law.ArgumentsProc(i), types, interp.Options{})
		if before.err != nil {
			return r, false
		}
		r.Input = e.inputFrom(before.outcome)
	}
	for j, param := range c.Function.Signature.Params {
		if r.Input.Args[j].Type.Kind == ir.JavaArrayType && param.Type.Kind == ir.SliceType {
			r.Input.Args[j] = r.Input.Args[j].AsSlice(param.Type)
		}
	}
	return r, true
}

// inputFrom makes the results of an outcome the arguments of a call that starts where it ended.
func (e *examination) inputFrom(o value.Outcome) value.Input {
	in := value.Input{Args: o.Results, Globals: o.After.Globals}.Numbered()
	// A script's objects have the numbers of the first input, and must keep them.
	if len(e.in.value.Script) > 0 && len((value.Input{Script: e.in.value.Script}).Objects()) == 0 {
		in.Script = e.in.value.Script
	}
	return in
}

const mostOverflows = 3

func addOverflow(seen []ir.Step, step ir.Step) []ir.Step {
	if len(seen) == mostOverflows || slices.ContainsFunc(seen, func(s ir.Step) bool { return s.Pos == step.Pos && s.Note == step.Note }) {
		return seen
	}
	return append(seen, step)
}

// A tracer follows a claim, and notes the calls that it makes directly of functions with names.
type tracer struct {
	*examination
	evidence *Evidence
	claim    string
	// world is that of the call under way, or of what the claim does between calls.
	world     *value.Recorder
	overflows []ir.Step
}

const mostTraced = 16

func (e *examination) traceClaim(ev *Evidence) {
	t := &tracer{examination: e, evidence: ev, claim: e.Calls[0].Term.Name, world: e.encoding().Record()}
	_, _, _ = e.observe(law.OutcomeProc(0), interp.Options{ // the judge has seen it end
		World: t,
		OnStep: func(proc *ir.Proc, step ir.Step) {
			if proc.Name == t.claim && step.Kind == ir.CallStep {
				t.unattributed()
			}
		},
		OnOverflow: func(step ir.Step) {
			step.Note = e.Restore(step.Pos, step.Note)
			t.overflows = addOverflow(t.overflows, step)
		},
		OnCall: t.returned,
	})
	t.unattributed()
	if !slices.ContainsFunc(ev.Runs, func(r Run) bool { return r.Outcome.Panic != nil }) {
		ev.Panic = e.run(e.Calls[0]).outcome.Panic
	}
}

func (t *tracer) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	return t.world.Call(proc, args)
}

func (t *tracer) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	return t.world.Apply(function, args)
}

// unattributed charges what has happened since the last traced call to the claim itself.
func (t *tracer) unattributed() {
	t.evidence.BeyondRuns = t.evidence.BeyondRuns || t.world.Guess() != ""
	for _, step := range t.overflows {
		t.evidence.Overflows = addOverflow(t.evidence.Overflows, step)
	}
	t.world, t.overflows = t.encoding().Record(), nil
}

func (t *tracer) returned(caller, callee string, args, results []ir.Value) {
	i := slices.IndexFunc(t.Claim.Calls, func(f *names.Function) bool { return t.Proc(f).Name == callee })
	if caller != t.claim || i < 0 || len(t.evidence.Runs) == mostTraced {
		return
	}
	f, linked := t.Claim.Calls[i], t.observed().program.Procs[callee]
	// What the call only reads is not among its results, but they may refer to it.
	leaves, regions, memory := split(linked.ParamRegions, args)
	before, errBefore := t.encoding().Record().Outcome(returning(len(leaves)+1, regions), f.Signature.Params, slices.Concat(leaves, []ir.Value{{}}, memory))
	outs, written, contents := split(linked.ResultRegions, results)
	regions, memory = slices.Concat(regions, written), slices.Concat(memory, contents)
	left, errLeft := t.encoding().Record().Outcome(returning(len(leaves)+1, regions), f.Signature.Params, slices.Concat(leaves, []ir.Value{{}}, memory))
	after, errAfter := t.world.Outcome(returning(len(outs), regions), f.Signature.Results, slices.Concat(outs, memory))
	if cmp.Or(errBefore, errLeft, errAfter) != nil {
		return
	}
	r := Run{Function: f, Proc: t.Proc(f), Input: t.inputFrom(before), Outcome: after, Overflows: t.overflows}
	if after.Guess != "" {
		r.Left = left.Results
	}
	t.evidence.Runs = append(t.evidence.Runs, r)
	t.world, t.overflows = t.encoding().Record(), nil
}

// split parts the arguments or results of a linked procedure into leaves and regions.
func split(layout []*ir.Region, values []ir.Value) (leaves []ir.Value, regions []*ir.Region, contents []ir.Value) {
	for i, v := range values {
		if layout[i] == nil {
			leaves = append(leaves, v)
		} else {
			regions, contents = append(regions, layout[i]), append(contents, v)
		}
	}
	return leaves, regions, contents
}

// returning is the shape of a procedure whose results are some leaves, and then regions.
func returning(leaves int, regions []*ir.Region) *ir.Proc {
	return &ir.Proc{ResultRegions: append(make([]*ir.Region, leaves), regions...)}
}

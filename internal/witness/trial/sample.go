package trial

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// How much is sampled for a side remark or a safeguard.
const (
	samples    = 300
	sampleFuel = 5000
)

// sample visits admitted inputs, always the same ones, until visit returns false.
func (t *Trial) sample(ctx context.Context, visit func(*examination) bool) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < samples && ctx.Err() == nil; i++ {
		e := t.examine(ctx, unwrap(t.Generate(random, i%(core.MaxSize+1))), sampleFuel)
		if _, err := e.admit(); err == nil && !visit(e) {
			return
		}
	}
}

// Overflows lists operations of the law's code that may overflow: those that were seen to, or else all.
func (t *Trial) Overflows(ctx context.Context) []ir.Step {
	var possible, seen []ir.Step
	for _, proc := range t.Program.Reachable(law.MainProc) {
		for _, step := range proc.Steps {
			if step.Kind == ir.OverflowStep {
				possible = addOverflow(possible, step)
			}
		}
	}
	if possible == nil {
		return nil
	}
	t.sample(ctx, func(e *examination) bool {
		for i := range t.Calls {
			// Overflows count even in a run that is cut short.
			_, _, _ = e.observe(law.OutcomeProc(i), interp.Options{OnOverflow: func(step ir.Step) { seen = addOverflow(seen, step) }})
		}
		return len(seen) < mostOverflows
	})
	if seen == nil {
		seen = possible
	}
	for i, step := range seen {
		seen[i].Note = t.Restore(step.Pos, step.Note)
	}
	return seen
}

// DependsOnMapOrder looks for an input on which one of the calls has two outcomes, according to the order in which it ranges over a map.
// The evidence has the two as its Runs.
func (t *Trial) DependsOnMapOrder(ctx context.Context) (found *Evidence) {
	t.sample(ctx, func(forwards *examination) bool {
		backwards := t.examine(ctx, forwards.in, sampleFuel)
		backwards.rechoose = func(w interp.World) interp.World { return reversed{w} }
		for _, c := range t.Calls {
			a, b := forwards.run(c), backwards.run(c)
			if a.err != nil || b.err != nil {
				continue
			}
			if difference := t.compare(t.Ignored(), a.outcome, b.outcome); difference != nil {
				proc := t.Proc(c.Function)
				found = &Evidence{Input: forwards.in.value, Names: t.inputNames(), Alike: true, Difference: difference, Runs: []Run{
					{Function: c.Function, Proc: proc, Text: c.Text + ", in one order,", Outcome: a.outcome},
					{Function: c.Function, Proc: proc, Text: c.Text + ", in another,", Outcome: b.outcome},
				}}
				return false
			}
		}
		return true
	})
	return found
}

func picksKey(t *ir.Term) bool {
	return t.Op == ir.OpApply && strings.HasPrefix(t.Name, memory.NextKey)
}

// RangesOverMap reports whether the order of a map can play any part.
func (t *Trial) RangesOverMap() bool {
	return slices.ContainsFunc(t.Linked.Reachable(law.MainProc), func(proc *ir.Proc) bool {
		return slices.ContainsFunc(ir.Subterms(proc.Terms()...), picksKey)
	})
}

// reversed is a world in which a range takes the last key that is left, where the usual one takes the first.
type reversed struct{ interp.World }

func (w reversed) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	if !picksKey(function) {
		return w.World.Apply(function, args)
	}
	var last ir.Value
	for key := range args[0].Entries() {
		if !args[1].Select(key).Bool() {
			last = key
		}
	}
	return last, nil
}

// restsOnGrowth reports whether an input that breaks the clause may not do so when append leaves more room, as the compiled code may.
func (t *Trial) restsOnGrowth(ctx context.Context, in *input) bool {
	if !slices.ContainsFunc(t.Linked.Reachable(law.MainProc), memory.Grows) {
		return false
	}
	e := t.examine(ctx, in, evidenceFuel)
	e.rechoose = func(w interp.World) interp.World { return roomy{w, map[*ir.Term]bool{}} }
	finding := e.judge().finding
	return finding == core.Holds || finding == core.Rejected
}

// roomy is a world in which append leaves far more spare capacity than the usual one does.
type roomy struct {
	interp.World
	isGrowth map[*ir.Term]bool
}

func (w roomy) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	const spare = 32
	if _, known := w.isGrowth[function]; !known {
		w.isGrowth[function] = memory.Grows(&ir.Proc{Results: []*ir.Term{ir.Apply(function.Name, function.Sort)}})
	}
	capacity, err := w.World.Apply(function, args)
	if w.isGrowth[function] {
		capacity = ir.IntValue(ir.I64, capacity.Int()+spare)
	}
	return capacity, err
}

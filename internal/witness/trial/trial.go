// Package trial runs the clauses of a law on single inputs. It supplies the core with inputs, judges them by the
// exact comparison, and gathers the evidence for a counterexample. No proof rests on it.
package trial

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A Trial is a linked harness. It supplies the core with inputs, and judges them. It is safe for concurrent use.
type Trial struct {
	*law.Harness
	Linked *ir.Program

	main        *ir.Proc
	space       func() *value.Space
	machine     *interp.Machine
	observed    func() *observers
	twoVersions map[string]bool // by the ID of a type
	unmatched   string
	interleaves bool // other goroutines may change what the sides use
	endless     bool // a side has a loop with no way out
}

var _ core.Inputs = (*Trial)(nil)

// New links h, and so readies it for the core.
func New(h *law.Harness, assumeNoOverflow bool) (*Trial, error) {
	linked, err := link.Link(h.Program, law.MainProc, link.Options{AssumeNoOverflow: assumeNoOverflow})
	if err != nil {
		return nil, err
	}
	return &Trial{
		Harness: h, Linked: linked, main: linked.Procs[law.MainProc], machine: interp.New(linked),
		twoVersions: repeatedTypes(linked), unmatched: unmatched(linked),
		interleaves: h.IsAlikeOnly() && linked.Procs[memory.OtherGoroutines] != nil, endless: h.IsAlikeOnly() && hasEndlessLoop(h.Program),
		space:    sync.OnceValue(func() *value.Space { return value.NewSpace(linked, h.Inputs) }),
		observed: sync.OnceValue(func() *observers { return observe(h, assumeNoOverflow) }),
	}, nil
}

func hasEndlessLoop(program *ir.Program) bool {
	return slices.ContainsFunc(program.Reachable(law.MainProc), func(proc *ir.Proc) bool {
		return slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool { return t.Op == ir.OpWrite && t.Region == memory.Endless })
	})
}

// judgesEveryRun reports whether it says little that Main returns true: it checks only one element of many, or runs undisturbed.
func (t *Trial) judgesEveryRun() bool { return len(t.Skolems) > 0 || t.interleaves }

// Question is what to ask the core.
func (t *Trial) Question() core.Question {
	q := core.Question{Program: t.Linked, Main: law.MainProc, Inputs: t, Quantified: t.judgesEveryRun(), ProofOnly: t.Premise != ""}
	if t.Sides == nil {
		return q
	}
	var calls []int
	for i, step := range t.main.Steps {
		if step.Kind == ir.CallStep && slices.ContainsFunc(t.Sides, func(c *law.Call) bool { return c.Term.Name == step.Term.Name }) {
			calls = append(calls, i)
		}
	}
	if len(calls) > 0 { // one step stands for both if they are the same call
		q.Sides = []int{calls[0], calls[len(calls)-1]}
	}
	return q
}

// An input is encoded only if it is run: most of those that shrinking offers are not.
type input struct {
	value    value.Input
	main     *ir.Proc
	encoding func() *value.Encoding
	endless  bool
}

func (in *input) Args() []ir.Value { return in.encoding().Args(in.main) }

func (in *input) World() interp.World {
	if in.endless { // so that Main ends, and shows whether the input is worth judging
		return in.encoding().Halting()
	}
	return in.encoding()
}

func (in *input) Padding() int { return in.encoding().Padding() }

func (t *Trial) wrap(v value.Input) *input {
	return &input{value: v, main: t.main, endless: t.endless, encoding: sync.OnceValue(func() *value.Encoding { return t.space().Encode(v) })}
}

// unwrap takes back an input that the core was given.
func unwrap(in core.Input) *input {
	own, _ := in.(*input)
	return own
}

// Generate implements [core.Inputs].
func (t *Trial) Generate(random *rand.Rand, size int) core.Input {
	return t.wrap(t.space().Generate(random, size))
}

// Mutate implements [core.Inputs].
func (t *Trial) Mutate(random *rand.Rand, in core.Input, hints []int64) core.Input {
	return t.wrap(t.space().Mutate(random, unwrap(in).value, hints))
}

// Shrink implements [core.Inputs].
func (t *Trial) Shrink(in core.Input) []core.Input {
	var simpler []core.Input
	for _, v := range value.Shrink(unwrap(in).value) {
		simpler = append(simpler, t.wrap(v))
	}
	return simpler
}

// FromModel implements [core.Inputs].
func (t *Trial) FromModel(model core.Model) core.Input {
	v, err := t.space().FromModel(t.main, model)
	if err != nil {
		return nil
	}
	return t.wrap(v)
}

// Judge implements [core.Inputs].
func (t *Trial) Judge(ctx context.Context, in core.Input, fuel int64) core.Finding {
	return t.examine(ctx, unwrap(in), fuel).judge().finding
}

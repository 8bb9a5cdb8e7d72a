package law

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A Trial is a linked harness. It supplies the core with inputs, and judges them. It is safe for concurrent use.
type Trial struct {
	*Harness
	Linked *ir.Program

	main        *ir.Proc
	space       func() *value.Space
	machine     *interp.Machine
	observed    func() *observers
	twoVersions map[string]bool // by the ID of a type
	unmatched   string
}

var _ core.Inputs = (*Trial)(nil)

// Link readies h for the core.
func (h *Harness) Link(assumeNoOverflow bool) (*Trial, error) {
	linked, err := link.Link(h.Program, MainProc, link.Options{AssumeNoOverflow: assumeNoOverflow})
	if err != nil {
		return nil, err
	}
	return &Trial{
		Harness: h, Linked: linked, main: linked.Procs[MainProc], machine: interp.New(linked),
		twoVersions: repeatedTypes(linked), unmatched: unmatched(linked),
		space:    sync.OnceValue(func() *value.Space { return value.NewSpace(linked, h.Inputs) }),
		observed: sync.OnceValue(func() *observers { return observe(h, assumeNoOverflow) }),
	}, nil
}

// Question is what to ask the core.
func (t *Trial) Question() core.Question {
	q := core.Question{Program: t.Linked, Main: MainProc, Inputs: t, Quantified: len(t.Skolems) > 0, ProofOnly: t.Premise != ""}
	if t.Sides == nil {
		return q
	}
	var calls []int
	for i, step := range t.main.Steps {
		if step.Kind == ir.CallStep && slices.ContainsFunc(t.Sides, func(c *Call) bool { return c.Term.Name == step.Term.Name }) {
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
}

func (in *input) Args() []ir.Value { return in.encoding().Args(in.main) }

func (in *input) World() interp.World { return in.encoding() }

func (in *input) Padding() int { return in.encoding().Padding() }

func (t *Trial) wrap(v value.Input) *input {
	return &input{value: v, main: t.main, encoding: sync.OnceValue(func() *value.Encoding { return t.space().Encode(v) })}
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

package check

import (
	"math/rand/v2"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// exampled draws some inputs from the texts that came with a change.
type exampled struct {
	*trial.Trial
	texts []string
}

// inputs are those of the clause's trial, and of the tests that came with the change, if any.
func (c *clause) inputs() core.Inputs {
	trail := c.options.trail
	trail.readExamples.Do(func() {
		if functions := trail.resolved(); len(functions) == 2 {
			trail.examples = names.Examples(functions[0], functions[1])
		}
	})
	if trail.examples == nil {
		return c.trial
	}
	return exampled{c.trial, trail.examples}
}

func (e exampled) Generate(random *rand.Rand, size int) core.Input {
	const oneIn = 3
	in := e.Trial.Generate(random, size)
	if size < core.SmallSize || random.IntN(oneIn) > 0 { // the smallest inputs are for fitting invariants
		return in
	}
	return e.Input(trial.Value(in).WithExamples(random, e.texts))
}

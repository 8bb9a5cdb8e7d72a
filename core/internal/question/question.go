// Package question defines what the core is asked, for its parts to share.
package question

import (
	"context"
	"math/rand/v2"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

// Question asks whether the first result of Main, a Bool, holds in every run
// that ends and meets its assumptions. The claim is sufficient for the user's
// law but need not be necessary: only [Inputs.Judge] can tell that the law is broken.
type Question struct {
	Program *ir.Program // linked
	Main    string
	Inputs  Inputs
	// Sides, for an equivalence, are the indices in Main's Steps of the two calls that are compared.
	Sides []int
	// Quantified says that Main has parameters that an Input does not fix, so a run in which the claim holds must still be judged.
	Quantified bool
	// ProofOnly says that a counterexample is of no use, so only the first quick look for one is made.
	ProofOnly bool
	// Tentative says that the asker has a more exact question to fall back on, so only quick searches are made.
	Tentative bool
	// Source limits where candidate invariants come from, to measure each alone.
	Source Source
}

// Frontier is where the two sides part, in a program that computes the same as the question's.
type Frontier struct {
	Program *ir.Program
	Sides   []int          // as in a Question
	Steps   map[string]int // how many steps of each side's procedure lead up to there
	Places  []ir.Pos       // of the calls or loops that found no partner
	Called  []string       // the outside procedures that those lead to
}

// Source is where candidate invariants come from.
type Source uint8

// The sources.
const (
	AnySource    Source = iota
	FittedSource        // templates fitted to sample runs
	SpacerSource        // Spacer's solution of the bounded program
	ProverAlone         // any, and with no search for a counterexample, which would hide a wrong proof
)

// Input is one well-typed, immutable input of a question.
type Input interface {
	// Args are the arguments of Main.
	Args() []ir.Value
	// World answers the outside calls and uninterpreted functions of a run.
	World() interp.World
}

// Padded is an Input that takes more work to make than its Args show.
type Padded interface {
	// Padding is the number of elements in its long arrays, which count even if Main never looks at them.
	Padding() int
}

// Model is a solver's assignment: it gives a variable, an Out of an outside call or an Apply a value.
// It may be partial and ill-formed.
type Model map[*ir.Term]ir.Value

// Inputs knows the source types behind the parameters of Main.
type Inputs interface {
	// Generate draws an input. Up to SmallSize, integers are small and sequences
	// short; from there to MaxSize come boundaries, the program's constants and long runs.
	Generate(random *rand.Rand, size int) Input
	// Mutate changes a little of an input. Hints are numbers worth trying in it.
	Mutate(random *rand.Rand, in Input, hints []int64) Input
	// Shrink lists inputs that are simpler than in, the simplest first.
	Shrink(in Input) []Input
	// FromModel builds the input nearest to a model, or returns nil.
	FromModel(model Model) Input
	// Judge runs an input within fuel, and says exactly what it shows.
	Judge(ctx context.Context, in Input, fuel int64) Finding
}

// The sizes that [Inputs.Generate] takes, from 0.
const (
	SmallSize = 3
	MaxSize   = 10
)

// Finding is what running one input showed.
type Finding uint8

// The findings.
const (
	Holds        Finding = iota // the law holds on this input
	Rejected                    // the input is not admitted
	Inconclusive                // out of fuel, or the run cannot be carried out
	Suspect                     // the law seems broken, but that rests on a guess about unmodelled code
	Broken                      // a counterexample
)

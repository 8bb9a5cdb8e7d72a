package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Certificate is all that the search hands over: how to simplify the program, and one of three arguments about the result.
type Certificate struct {
	Form Form

	Lemmas    []Lemma // an induction, whose first lemma is the [Theorem]
	Moves     []Move  // or a symbolic run of the [Product]
	Enumerate bool    // or a run of every input
}

// Form chooses among the equivalent programs that [prepare.Simplify] can make.
type Form struct {
	KeepShared, KeepCalls bool
	Unroll                map[string]int
}

// Checker checks certificates for one question. It is for one goroutine at a time.
type Checker struct {
	Solver

	linked   *ir.Program
	main     string
	sides    []int
	prepared map[string]*prepare.Program
	rankers  map[*prepare.Program]*Ranker
}

// NewChecker returns a checker of the claim that the first result of main is true.
// Sides, if there are any, are the two steps of main that an equivalence compares.
func NewChecker(linked *ir.Program, main string, sides []int) *Checker {
	return &Checker{linked: linked, main: main, sides: sides, prepared: map[string]*prepare.Program{}, rankers: map[*prepare.Program]*Ranker{}}
}

// Program builds a form of the question's program, once. The search may read it too.
func (c *Checker) Program(ctx context.Context, form Form) *prepare.Program {
	key := fmt.Sprintf("%#v", form)
	if known := c.prepared[key]; known != nil {
		return known
	}
	options := prepare.Options{KeepShared: form.KeepShared, KeepCalls: form.KeepCalls, Unroll: func(proc string) int { return max(form.Unroll[proc], 0) }}
	program := prepare.Simplify(ctx, c.linked, c.main, options)
	if ctx.Err() == nil {
		c.prepared[key] = program
	}
	return program
}

// Ranker returns the one ranker of a form of the program.
func (c *Checker) Ranker(program *prepare.Program) *Ranker {
	if c.rankers[program] == nil {
		c.rankers[program] = newRanker(&c.Solver, program.Program)
	}
	return c.rankers[program]
}

// Proof is a certificate that was accepted. Only [Checker.Check] makes one.
type Proof struct {
	certificate Certificate
	program     *prepare.Program
	checker     *Checker

	grids      []*Grid  // beside the lemmas
	product    *Product // after the moves
	enumerated uint64
}

// Certificate is what was checked.
func (p *Proof) Certificate() Certificate { return p.certificate }

// Program is the form of the program that the proof speaks of.
func (p *Proof) Program() *prepare.Program { return p.program }

// Check accepts a certificate if it proves the claim. It trusts nothing about it.
func (c *Checker) Check(ctx context.Context, certificate Certificate, effort smt.Effort) (p *Proof, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			illSorted, ok := thrown.(ir.IllSorted)
			if !ok {
				panic(thrown)
			}
			p, err = nil, illSorted
		}
	}()
	p = &Proof{certificate: certificate, program: c.Program(ctx, certificate.Form), checker: c}
	switch {
	case len(certificate.Lemmas) > 0 && len(certificate.Moves) == 0 && !certificate.Enumerate:
		err = p.checkLemmas(ctx, effort)
	case len(certificate.Moves) > 0 && !certificate.Enumerate:
		err = p.checkMoves(ctx, effort)
	case certificate.Enumerate:
		err = p.enumerate(ctx)
	default:
		err = errors.New("the certificate is empty")
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// AlwaysEnds reports whether every run of the program was shown to end.
func (p *Proof) AlwaysEnds(ctx context.Context) bool {
	return p.enumerated > 0 || p.alwaysEnds(ctx, p.program.Main.Name)
}

func (p *Proof) alwaysEnds(ctx context.Context, proc string) bool {
	return p.checker.Ranker(p.program).AlwaysEnds(ctx, proc)
}

// EndTogether reports whether each of the two sides was shown to end, or else to break an assumption, whenever the other ends.
func (p *Proof) EndTogether(ctx context.Context) bool {
	switch {
	case len(p.checker.sides) != 2:
		return false
	case p.product != nil:
		return !p.product.apart
	}
	return p.enumerated > 0 || p.lemmasEndTogether(ctx, p.checker.sides[0], p.checker.sides[1])
}

// Package smt decides whether IR formulas can hold together.
//
// A query goes through three stages. It is simplified by substitution
// (simplify.go). Sequences, references and block copies are lowered to
// uninterpreted functions and axioms (lower.go, axioms.go). Numbers are then
// encoded in several ways in turn (portfolio.go): as mathematical integers
// that wrap only where observed (integers.go), or as bit-vectors (vectors.go).
//
// When the first encoding does not settle a query, it is made easier by merging
// equal subterms (sweep.go) or by cases (split.go), or a model is guessed (guess.go).
//
// Proofs rest on Unsat, and one argument covers every stage: whatever values
// satisfy the facts also satisfy what the stage makes of them, when each
// function that it introduces is read as its comment says. A stage may forget;
// it may never add what is not true. Sat carries no such promise.
//
// Names in the solver's input are numbered, so no text of the user's reaches it.
package smt

import (
	"context"
	"errors"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// Status says whether the facts of a query can hold together.
type Status = z3.Status

// The statuses.
const (
	Unknown = z3.Unknown
	Unsat   = z3.Unsat
	Sat     = z3.Sat
)

// Effort is how much work a query deserves, counted in the solver's steps.
type Effort int

// The efforts. Each allows about twelve times the steps of the one before.
const (
	Quick Effort = iota
	Normal
	Thorough
)

// Query asks whether Facts can all hold. Calls, their outputs and Applies are
// uninterpreted functions.
type Query struct {
	Facts  []*ir.Term
	Watch  []*ir.Term // Bool or integer terms whose values a Sat answer gives
	Effort Effort
	Model  bool // a Sat answer is to give a Model
	Exact  bool // even at Quick, try the other methods before settling for an Approximate Sat

	brief bool // give up as soon as one method does
}

// Model gives values to the variables, Outs and Applies of a query. Arrays,
// sequences and references are rebuilt from what the query reads of them.
type Model = map[*ir.Term]ir.Value

// Answer is the outcome of a query.
type Answer struct {
	Status Status
	// Approximate marks a Sat that holds only of an abstraction of the facts.
	Approximate bool
	Watched     []ir.Value // beside Query.Watch
	Model       Model
	// Fault is set when a solver process failed or the context ended, so that asking again may do better.
	Fault error
}

// Failed reports whether something went wrong, beyond a request that took too long for its steps.
func (a Answer) Failed() bool { return a.Fault != nil && !errors.Is(a.Fault, z3.ErrTooSlow) }

// Check answers a query. Short of a Fault, the answer depends on the query and
// on the version of Z3 alone.
func Check(ctx context.Context, q Query) Answer {
	return check(ctx, q, simplify(q.Facts))
}

func check(ctx context.Context, q Query, s *simplified) Answer {
	if s.contradictory() {
		return Answer{Status: Unsat}
	}
	return newPortfolio(q, s).run(ctx)
}

// Ready returns nil if there is a solver that answers, and otherwise says how to get one.
func Ready(ctx context.Context) error { return z3.Greet(ctx) }

// Path is where the solver's executable is.
func Path() (string, error) { return z3.Path() }

// Package core decides questions about linked IR programs. It knows neither Go nor Java.
//
// Its types come from packages that are internal to this module, so it is of
// use to pequodtest and the commands only.
package core

import (
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/internal/ir"
)

type (
	// Question asks whether the first result of a procedure always holds.
	Question = question.Question
	// Input is one input of a question.
	Input = question.Input
	// Inputs generates, shrinks and judges the inputs of a question.
	Inputs = question.Inputs
	// Model is a solver's partial assignment.
	Model = question.Model
	// Finding is what running one input showed.
	Finding = question.Finding
)

// The findings of [Inputs], and the sizes that it is asked for.
const (
	Holds        = question.Holds
	Rejected     = question.Rejected
	Inconclusive = question.Inconclusive
	Suspect      = question.Suspect
	Broken       = question.Broken
	SmallSize    = question.SmallSize
	MaxSize      = question.MaxSize
)

// The sources of candidate invariants that a [Question] can be limited to.
const (
	FittedSource = question.FittedSource
	SpacerSource = question.SpacerSource
	ProverAlone  = question.ProverAlone
)

// Verdict is what the core concluded.
type Verdict uint8

// The verdicts. The zero one claims nothing.
const (
	Unknown Verdict = iota
	Proved
	Refuted
	Vacuous // no input meets the question's assumptions
)

// Termination is what a proof also shows about runs that might not end.
type Termination uint8

// What may be known of termination.
const (
	MayNotEnd   Termination = iota // nothing was proved
	EndTogether                    // each of Question.Sides ends exactly when the other does
	AlwaysEnds
)

// Lemma is one step of a proof, as a person reads it: whenever the calls start
// with Pre true and all end, Post is true.
type Lemma struct {
	Calls     []LemmaCall
	Pre, Post []string
}

// LemmaCall is one of the calls that a lemma relates.
type LemmaCall struct {
	Proc   string
	Pos    ir.Pos
	Stride int // how many rounds it takes for each step of the induction
}

// Answer is the verdict with its evidence.
type Answer struct {
	Verdict Verdict
	// Counterexample was judged Broken if the verdict is Refuted. With Unknown it may hold a Suspect.
	Counterexample Input
	// Strategy names the way in which the proof or the counterexample was found.
	Strategy string
	// Contradiction, if not empty, is a fault in Pequod: the claim was both proved and seen to fail.
	// The verdict is then Refuted, since a run outranks any argument.
	Contradiction string

	Certificate *Certificate // with Proved
	Lemmas      []Lemma
	Termination Termination
	Enumerated  int // if the proof is that every input was run, how many there are

	// With Unknown: what the search lacked, the loops and recursions that it could not relate, and what was covered.
	Reason string
	Faulty bool // the reason is that the solver failed
	Stuck  []ir.Pos
	// Unsettled is where the two sides part: the first loops or calls, of either side, that could not be matched. It may be empty.
	Unsettled []ir.Pos
	// Unprovable says that the solver has a run in which the claim is false, so more time would not bring a proof.
	Unprovable bool
	// Called names the outside procedures that that run calls or, if there is none, that the unsettled region does.
	Called   []string
	Tested   int // inputs on which the law was run and held
	Explored int // the solver found no counterexample within this many rounds of each loop
}

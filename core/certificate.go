package core

import (
	"context"
	"fmt"

	"github.com/pequod-go/pequod/core/internal/certificate"
	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/search"
)

// Certificate is a proof in a form that can be kept, and checked again without a search.
type Certificate struct{ stored certificate.Stored }

// Encode gives the bytes that [Check] takes.
func (c *Certificate) Encode() ([]byte, error) { return certificate.Encode(c.stored) }

// Check gives the answer Proved if an encoded certificate proves the question's claim, and otherwise an error that says why not.
// It makes no vacuity check, and runs no input.
func Check(ctx context.Context, q Question, encoded []byte) (answer Answer, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			answer, err = Answer{}, fmt.Errorf("the certificate is damaged: %v", cause)
		}
	}()
	stored, err := certificate.Decode(encoded)
	if err != nil {
		return Answer{}, err
	}
	checked, err := proof.NewChecker(q.Program, q.Main, q.Sides).Check(ctx, stored.Certificate, smt.Thorough)
	if err != nil {
		return Answer{}, fmt.Errorf("the certificate does not prove the claim: %w", err)
	}
	found := search.Result{Proof: checked, Lemmas: stored.Told, Strategy: search.Strategy{Name: stored.Strategy}}
	return proved(Answer{}, found, termination(ctx, checked)), nil
}

// proved completes an answer with a proof.
func proved(answer Answer, found search.Result, ending Termination) Answer {
	answer.Verdict, answer.Lemmas, answer.Termination = Proved, describe(found), ending
	answer.Enumerated, answer.Strategy = found.Proof.Enumerated(), found.Strategy.Name
	answer.Certificate = &Certificate{certificate.Stored{Certificate: found.Proof.Certificate(), Strategy: found.Strategy.Name, Told: found.Lemmas}}
	return answer
}

func termination(ctx context.Context, checked *proof.Proof) Termination {
	switch {
	case checked.AlwaysEnds(ctx):
		return AlwaysEnds
	case checked.EndTogether(ctx):
		return EndTogether
	}
	return MayNotEnd
}

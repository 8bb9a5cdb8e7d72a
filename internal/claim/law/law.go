// Package law lowers a law about functions to questions that the core can decide.
//
// Each clause of a law becomes a [Harness]: a procedure Main that admits an input, makes the calls that the
// clause speaks of, and returns whether the clause held. For Commutative(f) with a precondition:
//
//	Main(x, y, state):
//	    assume pre(x, y, state) && pre(y, x, state)
//	    a := f(x, y, state)
//	    b := f(y, x, state)
//	    return !a.panics && !b.panics && same(a.result, b.result)
//
// What Main returns is sufficient for the law but need not be necessary, since deep equality is not a term.
// So package trial judges single inputs exactly, by running the calls and comparing what they give.
package law

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// Kind is the name of a law's constructor in pequodtest.
type Kind string

// The laws.
const (
	Equivalent      Kind = "Equivalent"
	Forall          Kind = "Forall"
	Predicate       Kind = "Predicate"
	Commutative     Kind = "Commutative"
	Associative     Kind = "Associative"
	Distributive    Kind = "Distributive"
	Monotone        Kind = "Monotone"
	Injective       Kind = "Injective"
	Idempotent      Kind = "Idempotent"
	Symmetric       Kind = "Symmetric"
	Transitive      Kind = "Transitive"
	RoundTrip       Kind = "RoundTrip"
	Comparator      Kind = "Comparator"
	NonInterference Kind = "NonInterference"
	// Identical is Equivalent down to addresses and capacities, so that one function may stand in for the other in any caller.
	Identical Kind = "Identical"
)

// A Law is a statement about functions, by name.
type Law struct {
	Kind          Kind
	Functions     []string
	Params, Claim string   // of Forall
	Secrets       []string // of NonInterference
}

// ErrSignature is wrapped by the error for functions whose types do not suit their law, or each other.
var ErrSignature = errors.New("mismatched signatures")

// definitions says how to lower each law.
var definitions = map[Kind]func(*lowering) error{
	Equivalent:      (*lowering).equivalent,
	Identical:       (*lowering).identical,
	Forall:          (*lowering).forall,
	Predicate:       (*lowering).predicate,
	Commutative:     (*lowering).commutative,
	Symmetric:       (*lowering).commutative,
	Associative:     (*lowering).associative,
	Distributive:    (*lowering).distributive,
	Monotone:        (*lowering).monotone,
	Injective:       (*lowering).injective,
	Idempotent:      (*lowering).idempotent,
	Transitive:      (*lowering).transitive,
	RoundTrip:       (*lowering).roundTrip,
	Comparator:      (*lowering).comparator,
	NonInterference: (*lowering).nonInterference,
}

// A Spec narrows or changes a law.
type Spec struct {
	Pre, Post string
	Ignore    difference.Kinds
	// PanicValues makes it count what two Go functions panic with, where both do so deliberately.
	PanicValues bool
	// Rewrite, if set, may replace the program of the functions before a harness is added to it.
	Rewrite func(*ir.Program) *ir.Program
	// Code, if set, is the functions already translated. There must then be no expressions.
	Code *names.Translation
}

// Validate reports what is wrong with l and spec before any name is looked up.
func (l Law) Validate(spec Spec) error {
	switch _, known := definitions[l.Kind]; {
	case !known:
		return errors.New("the zero Law says nothing: make one with Equivalent, Forall or another of pequodtest's constructors")
	case spec.Post != "" && l.Kind != Equivalent:
		return fmt.Errorf("a Post compares the two sides of Equiv, and %s has none: state what you mean with Forall", l.Kind)
	case l.Kind == NonInterference && len(l.Secrets) == 0:
		return errors.New(`NonInterference needs the name of at least one secret parameter, as in NonInterference("f", "password")`)
	case l.Kind == Forall && strings.TrimSpace(l.Claim) == "":
		return errors.New(`the claim is empty: write one as in Forall("x, y int32", "f(x, y) == f(y, x)")`)
	}
	return nil
}

// Lower gives a harness for each clause of a valid law, whose names stand for functions that are not generic.
func Lower(ctx context.Context, scope *names.Scope, l Law, functions []*names.Function, spec Spec) ([]*Harness, error) {
	lw := &lowering{ctx: ctx, scope: scope, law: l, functions: functions, spec: spec}
	if err := definitions[l.Kind](lw); err != nil {
		return nil, err
	}
	return lw.harnesses, nil
}

package pequodtest

import (
	"slices"

	"github.com/pequod-go/pequod/internal/claim/law"
)

// A Law is a statement about functions, made by one of the constructors here.
// Results compare by value, deeply. A law is refuted by a call that panics, unless it compares whole outcomes.
type Law struct{ law law.Law }

func about(kind law.Kind, functions ...string) Law {
	return Law{law.Law{Kind: kind, Functions: functions}}
}

// Equivalent says that a and b, given the same inputs by position, have the same outcome: the same results,
// final memory and calls of outside code, or else both a panic.
func Equivalent(a, b string) Law { return about(law.Equivalent, a, b) }

// Forall says that claim, a Go expression, is true for all values of params:
//
//	Forall("x, y int32", "Mult.mult(x, y) == Mult.mult(y, x)")
func Forall(params, claim string) Law {
	return Law{law.Law{Kind: law.Forall, Params: params, Claim: claim}}
}

// Predicate says that the bool function f returns true on every input.
func Predicate(f string) Law { return about(law.Predicate, f) }

// Commutative says that f(x, y) == f(y, x).
func Commutative(f string) Law { return about(law.Commutative, f) }

// Associative says that f(f(x, y), z) == f(x, f(y, z)).
func Associative(f string) Law { return about(law.Associative, f) }

// Distributive says that f(x, over(y, z)) == over(f(x, y), f(x, z)).
func Distributive(f, over string) Law { return about(law.Distributive, f, over) }

// Monotone says that if no argument of f decreases, its result does not.
func Monotone(f string) Law { return about(law.Monotone, f) }

// Injective says that f gives different results for different arguments.
func Injective(f string) Law { return about(law.Injective, f) }

// Idempotent says that f(f(x)) == f(x) or, if f has no result, that a second call leaves memory as it is.
func Idempotent(f string) Law { return about(law.Idempotent, f) }

// Symmetric says that the relation f holds of x and y exactly when it holds of y and x.
func Symmetric(f string) Law { return about(law.Symmetric, f) }

// Transitive says that f(x, y) and f(y, z) imply f(x, z).
func Transitive(f string) Law { return about(law.Transitive, f) }

// RoundTrip says that decode(encode(x)) == x. Either may have a trailing error result:
// whatever encodes without error must then decode without error.
func RoundTrip(encode, decode string) Law { return about(law.RoundTrip, encode, decode) }

// Comparator says that f, a cmp function (with an integer result) or a less function (with a bool),
// keeps the sort contract: antisymmetry, transitivity and consistency of ties.
func Comparator(f string) Law { return about(law.Comparator, f) }

// NonInterference says that the outcome of f does not depend on the named parameters.
func NonInterference(f string, secret ...string) Law {
	return Law{law.Law{Kind: law.NonInterference, Functions: []string{f}, Secrets: slices.Clone(secret)}}
}

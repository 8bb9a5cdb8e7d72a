// Package pequodtest proves, in a Go test, that two functions behave alike or that a function obeys a law.
// The functions may be Go or JVM code, and the proof covers every input.
//
//	func TestMidpoint(t *testing.T) {
//		pequodtest.Equiv(t, "mid", "midFast", pequodtest.Spec{Pre: "0 <= lo && lo <= hi"})
//	}
//
// Only a proof passes. A counterexample fails the test with an input that shows it, and a question that
// Pequod cannot settle fails it with the reason. Everything here is safe under t.Parallel.
//
// # Names
//
//	f, T.m                       a function or method of the package under test, test files included
//	bits.Len32, math/bits.Len32  a function of another package
//	A.f, com.acme.A.f(int,long)  a JVM method: from pequod-gen's files, Spec.ClassPath or the JDK
//	f@before                     a Go function as pequod-gen -pin before stored it
//	f@HEAD~1, f@origin/main      failing such a pin, a Go function at a git revision
//
// # Environment
//
// PEQUOD_Z3 is the solver's path, PEQUOD_CACHE a folder for proofs or "off", and PEQUOD_TIMEOUT the default for Spec.Timeout.
package pequodtest

import (
	"context"
	"testing"
	"time"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/difference"
)

// A Spec narrows a law and says how to decide it. The zero Spec is the strict, right default.
type Spec struct {
	// Pre is a Go expression over the inputs, by their names or as arg0, arg1 and so on. Empty admits all.
	// In a stock law it speaks of the function's parameters, and must hold at every call that the law makes of it.
	Pre string
	// Post, for Equiv only, replaces "same outcome". It sees the inputs as they were, and the results as ret0 and ret1.
	Post string
	// AssumeNoOverflow speaks only of runs in which no signed operation overflows.
	AssumeNoOverflow bool
	// ClassPath lists class folders and jars to read directly, without pequod-gen.
	ClassPath []string
	// Timeout is the time allowed: 30 s if zero, and never past the test's own deadline.
	// When more questions are asked at once than there are cores, each is timed from its turn.
	Timeout time.Duration
	// Ignore lists the kinds of difference that do not count. A proof lists each as an assumption.
	Ignore Difference
}

// Equiv fails t unless a and b are proved to behave alike on every input that spec admits.
func Equiv(t testing.TB, a, b string, spec Spec) bool {
	t.Helper()
	return Holds(t, Equivalent(a, b), spec)
}

// Holds fails t unless law is proved for every input that spec admits. Under go test -v it logs the proof.
func Holds(t testing.TB, law Law, spec Spec) bool {
	t.Helper()
	ctx, cancel := contextOf(t)
	defer cancel()
	result, err := Check(ctx, law, spec)
	switch {
	case err != nil:
		t.Errorf("pequod: %v", err)
	case result.Verdict != Proved:
		t.Errorf("%v", result)
	case testing.Testing() && testing.Verbose():
		t.Logf("%v", result)
	}
	return result.Verdict == Proved
}

// contextOf ends early enough for the test to report, before go test kills it.
func contextOf(t testing.TB) (context.Context, context.CancelFunc) {
	if timed, ok := t.(interface{ Deadline() (time.Time, bool) }); ok {
		if deadline, ok := timed.Deadline(); ok {
			left := time.Until(deadline)
			return context.WithTimeout(context.Background(), left-min(left/5, 2*time.Second))
		}
	}
	return context.WithCancel(context.Background())
}

// Check decides law and fails nothing. The error is for a question that cannot be asked: an unknown name,
// a type error in spec, a precondition nothing meets, no solver. If ctx ends first, the verdict is Unknown.
func Check(ctx context.Context, law Law, spec Spec) (Result, error) {
	result, err := check.Decide(ctx, law.law, check.Options{
		Pre: spec.Pre, Post: spec.Post, AssumeNoOverflow: spec.AssumeNoOverflow, ClassPath: spec.ClassPath, Timeout: spec.Timeout,
		Ignore: difference.Kinds(spec.Ignore),
	})
	if err != nil {
		return Result{}, err
	}
	return resultOf(result), nil
}

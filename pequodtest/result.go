package pequodtest

import (
	"cmp"

	"github.com/pequod-go/pequod/internal/report"
)

// A Verdict is what Pequod concluded. Only Proved passes a test.
type Verdict int

// The verdicts. The zero Verdict is Unknown.
const (
	Unknown Verdict = iota // neither a proof nor a counterexample was found
	Proved                 // the law holds for every admitted input, with no bound on loops or recursion
	Refuted                // an input was run, and breaks the law
)

// String gives "proved", "refuted" or "unknown".
func (v Verdict) String() string {
	switch v {
	case Proved:
		return "proved"
	case Refuted:
		return "refuted"
	default:
		return "unknown"
	}
}

// A Result is the answer of [Check]. Its texts are for people, and their wording may change.
type Result struct {
	Verdict        Verdict
	Counterexample *Counterexample // if Refuted
	OnlyWhen       string          // if Refuted, and where one was found: a condition outside which the law is proved
	Proof          *Proof          // if Proved
	Reason         string          // if Unknown: why
	Assumptions    []string        // if Proved: all that the proof takes for granted
	Fault          bool            // if Unknown: Pequod itself went wrong, as Reason tells
	Strategy       string          // if Proved or Refuted: the way in which it was settled

	report string
}

// String gives the report that a person reads.
func (r Result) String() string { return cmp.Or(r.report, r.Verdict.String()) }

// A Counterexample is an input on which a law fails.
type Counterexample struct {
	Inputs   []Input
	Calls    []Call
	Replayed bool // the compiled code was run on it; otherwise Pequod's interpreter was
}

// An Input is a parameter or global variable with its value, written as a literal.
type Input struct{ Name, Value string }

// A Call is one call that a law made, such as "add(x, y)", and how it ended, such as "returns 3".
type Call struct{ Text, Outcome string }

// A Proof is what the checker accepted.
type Proof struct {
	// Lemmas relate the loops and recursive calls. Code without those needs none.
	Lemmas []string
	// EndsTogether says that no call can run for ever while another that it is compared with ends.
	// Without it, the proof speaks only of the inputs on which all the calls end.
	EndsTogether bool
}

func resultOf(r *report.Result) Result {
	result := Result{Assumptions: r.Assumptions, OnlyWhen: r.OnlyWhen, Fault: r.Fault, Strategy: r.Phases.Strategy, report: r.String()}
	switch r.Verdict {
	case report.Proved:
		ends := r.Proof.Termination == report.AlwaysEnds || r.Proof.Termination == report.EndTogether
		result.Verdict, result.Proof = Proved, &Proof{Lemmas: r.Proof.Lemmas, EndsTogether: ends}
	case report.Refuted:
		result.Verdict, result.Counterexample = Refuted, counterexampleOf(r.Counterexample)
	case report.Unknown:
		result.Reason = r.Doubt.Reason
	}
	return result
}

func counterexampleOf(c *report.Counterexample) *Counterexample {
	public := &Counterexample{Replayed: c.Replayed}
	for _, input := range c.Inputs {
		public.Inputs = append(public.Inputs, Input(input))
	}
	for _, call := range c.Calls {
		public.Calls = append(public.Calls, Call{call.Text, call.Outcome})
	}
	return public
}

// Package z3 runs the Z3 solver as a pool of child processes that speak
// SMT-LIB.
//
// Every request starts from a reset solver and is bounded by a count of Z3's
// own steps, so its answer depends neither on earlier requests nor on the
// machine's load. Whatever goes wrong with a process makes the answer Unknown.
package z3

import (
	"context"
	"fmt"
	"strings"
	"time"
)

// Status is the solver's answer to "can these assertions hold together?".
type Status int

// The answers. The zero Status claims nothing.
const (
	Unknown Status = iota
	Unsat
	Sat
)

// String returns the status as SMT-LIB spells it.
func (s Status) String() string { return [...]string{"unknown", "unsat", "sat"}[s] }

// A Request is one self-contained question.
type Request struct {
	Script  string // declarations and assertions; it must print nothing
	Check   string // the command that answers, such as "(check-sat)"
	Inspect string // optional: a command such as "(get-model)", run if there is a model
	Steps   uint32 // Z3's resource limit; zero means none
}

// A Reply is what became of a Request.
type Reply struct {
	Status Status
	// Candidate says that Z3 stopped, short of its limit, at a model it could not
	// vouch for. Status is then Unknown.
	Candidate bool
	Output    Sexp   // what Inspect printed, for Sat or a Candidate
	Steps     uint64 // the resources used
	Fault     error  // why the process failed, if it did
}

// Ask puts a request to a solver from the pool, waiting for one to be free.
func Ask(ctx context.Context, r Request) Reply {
	p, err := solvers.acquire(ctx)
	if err != nil {
		return Reply{Fault: err}
	}
	reply, err := p.within(ctx, patience(r.Steps, len(r.Script)), func() (Reply, error) { return p.ask(r) })
	solvers.release(p, err == nil)
	if err != nil {
		return Reply{Fault: err}
	}
	return reply
}

// patience bounds the processor time of a request whose steps should have run out long
// before: a few of Z3's procedures do not count their work.
func patience(steps uint32, scriptSize int) time.Duration {
	if steps == 0 {
		return 24 * time.Hour
	}
	return 200*time.Millisecond + time.Duration(steps)*time.Microsecond + time.Duration(scriptSize)*2*time.Microsecond
}

// ask runs one request and leaves the process reset.
func (p *process) ask(r Request) (Reply, error) {
	out, err := p.exchange(fmt.Sprintf("(set-option :rlimit %d)\n%s\n%s\n(get-info :rlimit)", r.Steps, r.Script, r.Check))
	if err != nil {
		return Reply{}, err
	}
	reply, err := parseVerdict(out)
	if err != nil {
		return Reply{}, err
	}
	gaveUp := reply.Status == Unknown && (r.Steps == 0 || reply.Steps < uint64(r.Steps))
	if r.Inspect != "" && (reply.Status == Sat || gaveUp) {
		out, err := p.exchange("(set-option :rlimit 0)\n" + r.Inspect)
		if err != nil {
			return Reply{}, err
		}
		switch {
		case len(out) == 1 && out[0].IsList() && out[0].Head() != "error":
			reply.Output, reply.Candidate = out[0], gaveUp
		case !gaveUp:
			return Reply{}, unexpected(out)
		}
	}
	return reply, p.send("(reset)\n")
}

// parseVerdict accepts exactly a status and a count of steps. Anything more,
// an error above all, may mean that an assertion was dropped.
func parseVerdict(out []Sexp) (Reply, error) {
	if len(out) != 2 || out[1].Head() != ":rlimit" || len(out[1].List) != 2 {
		return Reply{}, unexpected(out)
	}
	steps, ok := out[1].List[1].Integer()
	if !ok {
		return Reply{}, unexpected(out)
	}
	for _, status := range []Status{Unknown, Unsat, Sat} {
		if out[0].Atom == status.String() {
			return Reply{Status: status, Steps: steps.Uint64()}, nil
		}
	}
	if out[0].Head() == "error" && ranOut(out[0].String()) {
		return Reply{Steps: steps.Uint64()}, nil
	}
	return Reply{}, unexpected(out)
}

// ranOut recognises the error that some tactics print in place of "unknown".
func ranOut(message string) bool {
	return strings.Contains(message, "resource limit") || strings.Contains(message, "canceled")
}

func unexpected(out []Sexp) error {
	return fmt.Errorf("unexpected output from Z3: %.200s", Sexp{List: append([]Sexp{}, out...)})
}

package check

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/witness/trial"
)

// A ladder asks about two functions with the code that they share left out, and lets more of it in each time that fails.
// It is counterexample-guided: the callees that a false difference rests on are the next to be translated.
type ladder struct {
	*question
	plan      abstract.Plan
	asked     map[string]bool // by what was hidden
	rungs     int
	replanned bool // the last proof rested on too much
	hasCalled bool // what the sides return has been called
}

// The sizes of the callees that are translated on the first rung, and on the others.
const (
	trivialCallee = 120
	modestCallee  = 3000
)

const (
	mostRungs    = 8
	mostOneSided = 40 // callees that are translated only because one side lacks them
	rungShare    = 5  // the part of the time limit for the search on one rung
	ladderShare  = 2  // no rung is started after this part of it
)

// A rung is what a question has when its program is abstract.
type rung struct {
	suspects []string // the hidden procedures that a seeming difference called
}

// climb returns nil if the whole program has to be asked about.
func (q *question) climb(ctx context.Context) *report.Result {
	if q.law.Kind != law.Equivalent && q.law.Kind != law.Identical || q.options.Post != "" ||
		!names.CanAbstract(q.functions[0], q.functions[1]) || slices.ContainsFunc(q.functions, (*names.Function).IsGeneric) {
		return nil
	}
	l := &ladder{question: q, asked: map[string]bool{}, plan: abstract.Plan{
		Accounted: map[string]bool{}, Differing: q.options.Differing, Hopeful: true, Spelled: modestCallee, Open: map[string]bool{},
	}}
	maps.Copy(l.plan.Accounted, q.options.Accounted)
	if q.isEdit() { // its own calls of itself are alike by induction
		l.plan.Accounted[q.functions[0].FullName()], l.plan.Spelled = true, trivialCallee
	}
	for start := time.Now(); l.rungs < mostRungs && time.Since(start) < q.limit/ladderShare && ctx.Err() == nil; {
		result, more := l.step(ctx)
		if result != nil || !more {
			return result
		}
	}
	return nil
}

// isEdit reports whether the functions are two versions of one.
func (q *question) isEdit() bool { return q.functions[0].FullName() == q.functions[1].FullName() }

// step asks on one rung, and plans the next if there is one.
func (l *ladder) step(ctx context.Context) (result *report.Result, more bool) {
	l.replanned = false
	sub, err := l.translate(ctx, l.plan)
	if err != nil {
		return nil, false // the whole question meets the same error
	}
	hidden, findings := sub.hidden(), sub.code.Findings
	if findings.UnmatchedClosures {
		if result = l.proveByBehaviour(ctx); result != nil || l.replanned {
			return result, true
		}
	}
	if !l.hasCalled && l.returnsCode() {
		if l.hasCalled = true; !findings.UnmatchedClosures {
			result = l.ask(ctx, sub)
		}
		if result == nil {
			result = l.refuteByCalling(ctx)
		}
		return result, true
	}
	if len(hidden) == 0 && len(findings.Reached) == 0 && l.plan.Spelled >= modestCallee {
		if l.options.Pre != "" {
			return nil, false
		}
		l.functions, l.code = sub.functions, sub.code
		return nil, false
	}
	if len(hidden) > 0 || len(findings.Reached) > 0 {
		result = l.ask(ctx, sub)
	}
	opened := len(l.plan.Open)
	if l.plan.Spelled < modestCallee {
		l.plan.Spelled = modestCallee
		return result, true
	}
	for _, name := range sub.rung.suspects {
		l.plan.Open[name] = true
	}
	return result, len(l.plan.Open) > opened || l.replanned
}

func (l *ladder) proveByBehaviour(ctx context.Context) *report.Result {
	plan := l.plan
	plan.ByBehaviour, plan.Open = true, maps.Clone(plan.Open)
	sub, err := l.translate(ctx, plan)
	if err != nil {
		return nil
	}
	sub.options.Exact = true
	return l.ask(ctx, sub)
}

// translate gives the question for plan. It adds to the plan the callees that only one side has, since no proof could hide those.
func (l *ladder) translate(ctx context.Context, plan abstract.Plan) (*question, error) {
	sub := *l.question
	sub.limit, sub.rung = l.limit/rungShare, &rung{}
	for before := len(plan.Open); ; {
		sub.functions = []*names.Function{l.functions[0].Abstracted(plan), l.functions[1]}
		var err error
		if sub.code, err = names.Translate(ctx, sub.functions); err != nil {
			return nil, err
		}
		oneSided := sub.oneSided()
		if len(oneSided) == 0 || len(plan.Open)+len(oneSided) > before+mostOneSided {
			return &sub, nil
		}
		for _, proc := range oneSided {
			plan.Open[proc.Name] = true
		}
	}
}

func (q *question) hidden() []*ir.Proc {
	return abstract.Hidden(q.code.Program, q.code.Proc(q.functions[0]).Name, q.code.Proc(q.functions[1]).Name)
}

func (q *question) oneSided() []*ir.Proc {
	first, second := abstract.Hidden(q.code.Program, q.code.Proc(q.functions[0]).Name), abstract.Hidden(q.code.Program, q.code.Proc(q.functions[1]).Name)
	return slices.DeleteFunc(q.hidden(), func(proc *ir.Proc) bool { return slices.Contains(first, proc) && slices.Contains(second, proc) })
}

// ask returns a proof or a refutation of sub that holds of the real program, or nil.
func (l *ladder) ask(ctx context.Context, sub *question) *report.Result {
	hidden, findings, own := sub.hidden(), sub.code.Findings, sub.functions[0].FullName()
	key := fmt.Sprint(sub.options.Exact, procNames(hidden), len(sub.code.Program.Procs), findings)
	if l.asked[key] {
		return nil
	}
	l.asked[key], l.rungs = true, l.rungs+1
	if env.Trace.On() {
		fmt.Fprintf(os.Stderr, "rung %d of %s: %d procedures, hiding %v\n", l.rungs, own, len(sub.code.Program.Procs), procNames(hidden))
	}
	result, err := sub.settle(ctx)
	if err != nil || result.Verdict == report.Unknown && !result.Fault {
		return nil
	}
	if result.Verdict != report.Proved {
		return result
	}
	if unproved := slices.DeleteFunc(slices.Clone(findings.Reached), func(name string) bool { return l.plan.Accounted[name] }); len(unproved) > 0 {
		l.alikeIf, l.plan.Hopeful, l.replanned = unproved, false, true
		return nil
	}
	proof := result.Proof
	recurs := l.isEdit() && slices.Contains(findings.Called, own)
	if recurs || l.options.Accounted != nil {
		sub.strengthen(ctx, proof)
	}
	if recurs && !proof.Identical { // behaving alike is too weak a hypothesis: a caller can see a slice's capacity
		delete(l.plan.Accounted, own)
		l.replanned = true
		return nil
	}
	proof.LeansOn = slices.DeleteFunc(slices.Clone(findings.Reached), func(name string) bool { return l.isEdit() && name == own })
	if len(hidden) > 0 {
		if proof.Termination == report.AlwaysEnds {
			proof.Termination = report.EndTogether
		}
		result.Assumptions = slices.Insert(result.Assumptions, max(len(result.Assumptions)-1, 0), sharedCodeAssumed(hidden))
	}
	result.Phases.Strategy = fmt.Sprintf("rung %d: %s", l.rungs, result.Phases.Strategy)
	return result
}

func sharedCodeAssumed(hidden []*ir.Proc) string {
	return "the code that both sides share (" + inBrief(procNames(hidden)) + ") depends only on its arguments, the memory that it can reach and the calls made before it"
}

// strengthen sets proof.Identical if the sides are also proved the same down to addresses and capacities, and end together.
func (q *question) strengthen(ctx context.Context, proof *report.Proof) {
	if !proof.Identical && q.options.Pre == "" && !q.options.AssumeNoOverflow && q.options.Ignore == 0 {
		exact := *q
		exact.law.Kind, exact.options.Exact, exact.rung = law.Identical, true, &rung{}
		result, err := exact.settleClauses(ctx)
		proof.Identical = err == nil && result.Verdict == report.Proved && result.Proof.Termination != report.NotTogether
	}
	proof.Identical = proof.Identical && proof.Termination != report.NotTogether
}

// noteSuspects reports whether the runs of evidence call hidden code, and so show nothing.
func (r *rung) noteSuspects(program *ir.Program, evidence *trial.Evidence) bool {
	for _, run := range evidence.Runs {
		for _, call := range run.Outcome.Calls {
			if abstract.IsHidden(program.Procs[call.Callee]) {
				r.suspects = append(r.suspects, call.Callee)
			}
		}
	}
	return len(r.suspects) > 0
}

// conditionalProof is the answer when the edit was proved harmless, but not what it leads to.
func (q *question) conditionalProof() *report.Result {
	verb := "is"
	if len(q.alikeIf) > 1 {
		verb = "are"
	}
	return unknown(&report.Doubt{
		Reason:  fmt.Sprintf("alike if %s %s", inBrief(q.alikeIf), verb),
		AlikeIf: q.alikeIf,
		Covered: []string{"its own edit is proved harmless, but it may come to other code that has changed"},
		Try:     []string{"settle those first, or make the changes one at a time"},
	})
}

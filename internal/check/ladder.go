package check

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/pequod-go/pequod/core"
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
	plan        abstract.Plan
	asked       map[string]*rung // by what was hidden
	rungs       int
	spent       time.Duration
	hasCalled   bool      // what the sides return has been called
	byBehaviour *question // the last that was about the behaviour of closures, unless it cannot be proved
	inClosures  []string  // the suspects of that question
	replanned   bool      // the last proof rested on too much
	alikeIf     []string  // the other changes without which the functions were proved alike
}

// The sizes of the callees that are translated on the first rung, on the second, and on those after it.
const (
	trivialCallee = 120
	modestCallee  = 3000
	largeCallee   = 10_000
)

const (
	mostRungs    = 8
	mostOneSided = 40 // callees that are translated only because one side lacks them
	rungShare    = 5  // the part of the time limit for the search on one rung
	ladderShare  = 2  // the part of it after which the next rung is the last
)

// A rung is what a question has when a more exact one will follow if it is not settled.
type rung struct {
	isUnprovable bool
	suspects     []string // the hidden procedures that a seeming difference called
}

// newLadder returns nil if all the code has to be translated.
func (q *question) newLadder() *ladder {
	if !q.compares() || q.options.Post != "" || !names.CanAbstract(q.functions[0], q.functions[1]) {
		return nil
	}
	l := &ladder{asked: map[string]*rung{}, plan: abstract.Plan{
		Accounted: map[string]bool{}, Differing: q.options.Differing, Hopeful: true, Spelled: modestCallee, Open: map[string]bool{},
	}}
	maps.Copy(l.plan.Accounted, q.options.Accounted)
	if q.isEdit() { // its own calls of itself are alike by induction
		l.plan.Accounted[q.functions[0].FullName()], l.plan.Spelled = true, trivialCallee
	}
	return l
}

func (q *question) compares() bool {
	return q.law.Kind == law.Equivalent || q.law.Kind == law.Identical
}

// isEdit reports whether the functions are two versions of one.
func (q *question) isEdit() bool { return q.functions[0].FullName() == q.functions[1].FullName() }

// climb asks on one rung after another. It can be resumed, with other library models.
func (q *question) climb(ctx context.Context) (*report.Result, error) {
	l := q.ladder
	if l == nil {
		return q.decideClauses(ctx)
	}
	for {
		start := time.Now()
		l.replanned = false
		result, err := q.step(ctx)
		l.spent += time.Since(start)
		switch undecided := err != nil && ctx.Err() != nil || err == nil && result != nil && result.Verdict == report.Unknown && !result.Fault; {
		case undecided && l.alikeIf != nil:
			return conditionalProof(l.alikeIf), nil
		case result != nil || err != nil:
			return result, err
		}
	}
}

// step asks on one rung. It returns nil if it has planned another.
func (q *question) step(ctx context.Context) (*report.Result, error) {
	l := q.ladder
	sub, err := q.abstracted(ctx, l.plan)
	if err != nil {
		return nil, err
	}
	if result := q.compareClosures(ctx, sub); result != nil || l.replanned {
		return result, nil
	}
	if (len(sub.hidden()) > 0 || len(l.inClosures) > 0) && l.rungs < mostRungs && l.spent < q.limit/ladderShare {
		if result := sub.askBriefly(ctx); result != nil || l.replanned || l.refine(slices.Concat(sub.rung.suspects, l.inClosures)) {
			return result, nil
		}
	}
	if result := q.retryByBehaviour(ctx); result != nil || l.replanned {
		return result, nil
	}
	sub.rung = nil
	return sub.askRung(ctx)
}

// refine reports whether it has planned to translate more.
func (l *ladder) refine(suspects []string) bool {
	if l.plan.Spelled < modestCallee {
		l.plan.Spelled = modestCallee
		return true
	}
	opened := len(l.plan.Open)
	for _, name := range suspects {
		l.plan.Spelled, l.plan.Open[name] = largeCallee, true
	}
	return len(l.plan.Open) > opened
}

// abstracted gives the question for plan. It adds to the plan the callees that only one side has, since no proof could hide those.
func (q *question) abstracted(ctx context.Context, plan abstract.Plan) (*question, error) {
	sub := *q
	sub.rung = &rung{}
	for before := len(plan.Open); ; {
		sub.functions = []*names.Function{q.functions[0].Abstracted(plan), q.functions[1]}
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

func (q *question) hiddenFrom(sides ...*names.Function) []*ir.Proc {
	var roots []string
	for _, side := range sides {
		roots = append(roots, q.code.Proc(side).Name)
	}
	return abstract.Hidden(q.code.Program, roots...)
}

func (q *question) hidden() []*ir.Proc { return q.hiddenFrom(q.functions...) }

func (q *question) oneSided() []*ir.Proc {
	first, second := q.hiddenFrom(q.functions[0]), q.hiddenFrom(q.functions[1])
	return slices.DeleteFunc(q.hidden(), func(proc *ir.Proc) bool { return slices.Contains(first, proc) && slices.Contains(second, proc) })
}

// askBriefly gives a proof, a refutation or a fault, or else nil. It does not ask the same thing twice.
func (q *question) askBriefly(ctx context.Context) *report.Result {
	l := q.ladder
	key := fmt.Sprint(q.options.Exact, procNames(q.hidden()), len(q.code.Program.Procs), q.code.Findings)
	if earlier := l.asked[key]; earlier != nil {
		q.rung = earlier
		return nil
	}
	l.asked[key] = q.rung
	if result, err := q.askRung(ctx); err == nil && result != nil && (result.Verdict != report.Unknown || result.Fault) {
		return result
	}
	return nil
}

// askRung returns what holds of the real program. If a proof rests on too much, it changes the plan and returns nil.
func (q *question) askRung(ctx context.Context) (*report.Result, error) {
	l, hidden, findings, own := q.ladder, q.hidden(), q.code.Findings, q.functions[0].FullName()
	if l.rungs++; env.Trace.On() {
		fmt.Fprintf(os.Stderr, "rung %d of %s (last: %v): %d procedures, hiding %v\n", l.rungs, own, q.rung == nil, len(q.code.Program.Procs), procNames(hidden))
	}
	result, err := q.decideClauses(ctx)
	if err != nil || result.Verdict != report.Proved {
		return result, err
	}
	if unproved := slices.DeleteFunc(slices.Clone(findings.Reached), func(name string) bool { return l.plan.Accounted[name] }); len(unproved) > 0 {
		l.alikeIf, l.plan.Hopeful, l.replanned = unproved, false, true
		return nil, nil
	}
	proof, recurs := result.Proof, q.isEdit() && slices.Contains(findings.Called, own)
	if recurs || q.options.Accounted != nil {
		proof.Identical = proof.Termination != report.NotTogether && q.provesIdentical(ctx)
	}
	if recurs && !proof.Identical { // behaving alike is too weak a hypothesis: a caller can see a slice's capacity
		delete(l.plan.Accounted, own)
		l.replanned = true
		return nil, nil
	}
	proof.LeansOn = slices.DeleteFunc(slices.Clone(findings.Reached), func(name string) bool { return q.isEdit() && name == own })
	if len(hidden) > 0 {
		if proof.Termination == report.AlwaysEnds {
			proof.Termination = report.EndTogether
		}
		assumed := "the code that both sides share (" + inBrief(procNames(hidden)) + ") depends only on its arguments, the memory that it can reach and the calls made before it"
		result.Assumptions = slices.Insert(result.Assumptions, max(len(result.Assumptions)-1, 0), assumed)
		result.Phases.Strategy = fmt.Sprintf("rung %d: %s", l.rungs, result.Phases.Strategy)
	}
	return result, nil
}

// provesIdentical reports whether the sides, which are alike, are the same down to addresses and capacities too.
func (q *question) provesIdentical(ctx context.Context) bool {
	if q.law.Kind == law.Identical {
		return true
	}
	if q.options.Pre != "" || q.options.AssumeNoOverflow || q.options.Ignore != 0 || q.options.aside {
		return false
	}
	exact := *q
	exact.law.Kind, exact.options.Exact, exact.rung = law.Identical, true, &rung{}
	result, err := exact.decideClauses(ctx)
	return err == nil && result.Verdict == report.Proved && result.Proof.Termination != report.NotTogether
}

// noteSuspects reports whether the runs of evidence call hidden code, and so show nothing.
func (r *rung) noteSuspects(program *ir.Program, evidence *trial.Evidence) bool {
	if evidence == nil {
		return false
	}
	for _, run := range evidence.Runs {
		for _, call := range run.Outcome.Calls {
			r.suspect(program, call.Callee)
		}
	}
	return len(r.suspects) > 0
}

// noteObstacle takes the suspects from a run that only the solver has seen.
func (r *rung) noteObstacle(program *ir.Program, answer core.Answer) {
	r.isUnprovable = r.isUnprovable || answer.Unprovable || answer.Counterexample != nil
	if answer.Unprovable && len(r.suspects) == 0 {
		for _, name := range answer.Called {
			r.suspect(program, name)
		}
	}
}

func (r *rung) suspect(program *ir.Program, name string) {
	if proc := program.Procs[name]; proc != nil && abstract.IsHidden(proc) {
		r.suspects = append(r.suspects, name)
	}
}

// conditionalProof is the answer when the edit was proved harmless, but not the changes that it leads to.
func conditionalProof(changes []string) *report.Result {
	verb := "is"
	if len(changes) > 1 {
		verb = "are"
	}
	return unknown(&report.Doubt{
		Reason:  fmt.Sprintf("alike if %s %s", inBrief(changes), verb),
		AlikeIf: changes,
		Covered: []string{"its own edit is proved harmless, but it may come to other code that has changed"},
		Try:     []string{"settle those first, or make the changes one at a time"},
	})
}

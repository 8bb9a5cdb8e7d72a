package smt

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// stepLimits are the resource limits of the rounds. An effort has the rounds up to its own.
var stepLimits = [...]uint32{Quick: 150_000, Normal: 2_000_000, Thorough: 25_000_000}

const (
	stepsPerByte = 4  // of its script: what a large formula gets besides
	stepsPerGate = 20 // below this, multipliers are not worth building
)

// A portfolio tries the methods that suit a query, in rounds of growing limits.
type portfolio struct {
	query      Query
	simplified *simplified
	formula    *formula
	traits     traits
	watch      []*ir.Term // lowered
	wanted     []*ir.Term // the unknowns of the query
	left       []*ir.Term // those after simplifying whose values may be needed

	pending []*method // those that may yet do better
	best    Answer
	nearest Model // of the simplified facts, from the last approximate Sat
}

func newPortfolio(q Query, s *simplified) *portfolio {
	p := &portfolio{query: q, simplified: s, wanted: unknowns(slices.Concat(q.Facts, q.Watch))}
	var extras []*ir.Term
	for _, t := range q.Watch {
		extras = append(extras, s.term(t))
	}
	if p.left = unknowns(slices.Concat(s.facts, extras)); q.Model {
		p.left = s.unknownsLeft(p.wanted)
	}
	p.formula = lower(s.facts, slices.Concat(extras, p.left))
	for _, t := range extras {
		p.watch = append(p.watch, p.formula.term(t))
	}
	p.traits = traitsOf(p.formula)
	return p
}

// insists reports whether an approximate Sat is a reason to try the next method.
func (p *portfolio) insists() bool { return p.query.Effort > Quick || p.query.Exact || p.traits.bits }

func (p *portfolio) run(ctx context.Context) Answer {
	p.pending = p.traits.methods()
	first, others, opening := p.pending[0], slices.Clone(p.pending[1:]), stepLimits[Quick]
	if p.traits.costly {
		if guessed := p.guess(guessWork / 10); guessed.Status == Sat {
			return guessed
		}
	}
	if p.traits.products && !p.traits.containers && !p.query.brief {
		// What is not refuted at once tends to have a model that is quicker to guess.
		others, opening = slices.Clone(p.pending), opening/16
	}
	if p.settles(ctx, first, opening) {
		return p.best
	}
	if guessed := p.guess(guessWork); guessed.Status == Sat {
		return guessed
	}
	if answer, done := p.rework(ctx); done {
		return answer
	}
	for _, limit := range stepLimits[:p.query.Effort+1] {
		for _, m := range others {
			if slices.Contains(p.pending, m) && p.settles(ctx, m, limit) {
				return p.best
			}
		}
		others = slices.Clone(p.pending)
	}
	return p.best
}

// rework tries to make an easier query of one that the first method has not settled.
func (p *portfolio) rework(ctx context.Context) (answer Answer, done bool) {
	switch {
	case p.query.brief, p.best.Status == Sat && p.query.Effort == Quick && !p.query.Exact:
	case p.simplified.merge(ctx):
		return check(ctx, p.query, p.simplified), true
	case p.traits.products && refutedByCases(ctx, p.simplified.facts, deepestSplit):
		return Answer{Status: Unsat}, true
	}
	return Answer{}, false
}

// settles tries a method, keeps the best answer so far, and reports whether to stop at that.
func (p *portfolio) settles(ctx context.Context, m *method, limit uint32) bool {
	if ctx.Err() != nil {
		p.best.Fault = ctx.Err()
		return true
	}
	if m == exactVectors && p.traits.gates*stepsPerGate > int(limit) {
		return false
	}
	answer, abstracted := p.attempt(ctx, m, limit)
	if answer.Status == Unknown {
		p.best.Fault = cmp.Or(p.best.Fault, answer.Fault)
		return p.query.brief
	}
	p.best, p.pending = answer, slices.DeleteFunc(p.pending, m.sameEncoding)
	return !answer.Approximate || !abstracted || !p.insists()
}

func (p *portfolio) guess(work int) Answer {
	if p.traits.containers {
		return Answer{}
	}
	left := guessModel(p.simplified.facts, p.nearest, work)
	if left == nil {
		return Answer{}
	}
	return p.confirmed(Answer{}, left)
}

// confirmed completes a model of the simplified facts. If the query holds in it, the answer is an exact Sat.
func (p *portfolio) confirmed(answer Answer, left Model) Answer {
	model := p.simplified.model(p.wanted, left)
	if answer.Status != Sat || answer.Approximate {
		if watched, ok := confirm(p.query, model); ok {
			answer = Answer{Status: Sat, Watched: watched}
		}
	}
	if p.query.Model {
		answer.Model = model
	}
	return answer
}

// attempt asks the solver once. It also reports whether the method left an operation uninterpreted.
func (p *portfolio) attempt(ctx context.Context, m *method, limit uint32) (answer Answer, abstracted bool) {
	e := m.encoder(p.formula)
	e.assertFormula(p.formula)
	withModel, quantified := p.query.Model || e.abstracted && p.insists(), len(p.formula.quantifiers) > 0
	probes := p.probes(withModel)
	script, names := e.script(probes)
	reply := ask(ctx, m, z3.Request{
		Script: script, Check: app("check-sat-using", m.tactic(p.formula)), Steps: (limit + stepsPerByte*uint32(min(len(script), 1<<18))) / 8 * m.share,
		Inspect: "(get-value (true " + strings.Join(names, " ") + "))",
	})
	incomplete := reply.Candidate && quantified
	switch {
	case reply.Status == Unsat:
		return Answer{Status: Unsat}, e.abstracted
	case reply.Status != Sat && !incomplete, len(reply.Output.List) != len(probes)+1:
		return Answer{Fault: reply.Fault}, e.abstracted
	}
	v := newValuation(p.formula, probes, reply.Output.List[1:])
	answer = Answer{Status: Sat, Approximate: e.abstracted || incomplete}
	for _, t := range p.watch {
		answer.Watched = append(answer.Watched, v.value(t))
	}
	if withModel {
		p.nearest = p.leftUnknowns(v)
		answer = p.confirmed(answer, p.nearest)
	}
	return answer, e.abstracted
}

// leftUnknowns reads the values of the unknowns that simplifying has left.
func (p *portfolio) leftUnknowns(v *valuation) Model {
	left := Model{}
	for _, t := range p.left {
		left[t] = v.value(p.formula.term(t))
	}
	return left
}

func (p *portfolio) probes(forModel bool) []*ir.Term {
	terms := p.watch
	if forModel {
		terms = slices.Concat(terms, modelTerms(p.formula))
	}
	var probes []*ir.Term
	seen := map[*ir.Term]bool{nil: true}
	for _, t := range terms {
		if probe := probeFor(t); !seen[probe] {
			seen[probe], probes = true, append(probes, probe)
		}
	}
	return probes
}

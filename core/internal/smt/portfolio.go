package smt

import (
	"context"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// stepLimits are the resource limits of the rounds. An effort has the rounds up to its own.
var stepLimits = [...]uint32{Quick: 150_000, Normal: 2_000_000, Thorough: 25_000_000}

// stepsPerByte of its script is what a large formula gets besides.
const stepsPerByte = 4

// A portfolio tries the methods that suit a query, in rounds of growing limits.
type portfolio struct {
	query      Query
	simplified *simplified
	formula    *formula
	traits     traits
	watch      []*ir.Term // lowered
	wanted     []*ir.Term // the unknowns of the query
	nearest    Model      // of the simplified facts, from the last approximate Sat
}

func newPortfolio(q Query, s *simplified) *portfolio {
	p := &portfolio{query: q, simplified: s, wanted: unknowns(slices.Concat(q.Facts, q.Watch))}
	var extras []*ir.Term
	for _, t := range q.Watch {
		extras = append(extras, s.term(t))
	}
	if q.Model {
		for _, t := range p.wanted {
			extras = append(extras, unknownLeaves(s.term(t))...)
		}
	}
	p.formula = lower(s.facts, extras)
	for _, t := range extras[:len(q.Watch)] {
		p.watch = append(p.watch, p.formula.term(t))
	}
	p.traits = traitsOf(p.formula)
	return p
}

// insists reports whether an approximate Sat is a reason to try the next method.
func (p *portfolio) insists() bool { return p.query.Effort > Quick || p.query.Exact || p.traits.bits }

func (p *portfolio) run(ctx context.Context) Answer {
	if p.traits.costly {
		if guessed := p.guess(guessWork / 10); guessed.Status == Sat {
			return guessed
		}
	}
	var best Answer
	pending := p.traits.methods()
	for round, limit := range stepLimits[:p.query.Effort+1] {
		for i, m := range slices.Clone(pending) {
			if !slices.Contains(pending, m) || ctx.Err() != nil {
				continue
			}
			answer, abstracted := p.attempt(ctx, m, limit)
			if answer.Status != Unknown && (!answer.Approximate || !abstracted || !p.insists()) {
				return answer
			}
			if answer.Status == Sat || best.Status == Unknown && answer.Fault != nil {
				best = answer
			}
			if answer.Status == Sat {
				pending = slices.DeleteFunc(pending, m.sameEncoding)
			}
			if round == 0 && i == 0 {
				if guessed := p.guess(guessWork); guessed.Status == Sat {
					return guessed
				}
				if (answer.Status == Unknown || p.query.Effort > Quick) && p.simplified.merge(ctx) {
					return check(ctx, p.query, p.simplified)
				}
			}
		}
	}
	return best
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
	for _, t := range p.wanted {
		for _, leaf := range unknownLeaves(p.simplified.term(t)) {
			if _, done := left[leaf]; !done {
				left[leaf] = v.value(p.formula.term(leaf))
			}
		}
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

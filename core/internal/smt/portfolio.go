package smt

import (
	"context"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// A method is one way to encode numbers.
type method int

const (
	linearIntegers    method = iota // products, bit operations and float arithmetic are abstracted
	nonlinearIntegers               // the same, with real products
	cheapVectors                    // wide products and quotients are abstracted
	exactVectors
)

// stepLimits are the resource limits of the rounds. An effort has the rounds up to its own.
var stepLimits = [...]uint32{Quick: 150_000, Normal: 2_000_000, Thorough: 25_000_000}

// A portfolio tries the methods that suit a query, in rounds of growing limits.
type portfolio struct {
	query      Query
	simplified *simplified
	formula    *formula
	ranges     *ranges
	traits     traits
	watch      []*ir.Term // lowered
	wanted     []*ir.Term // the unknowns of the query, if a model may be needed
}

// traits are what a formula contains that some method finds hard.
type traits struct {
	bits, products, floats bool // that linearIntegers abstracts
	costly                 bool // that cheapVectors abstracts
	divisions              bool
	structures             bool // anything but Bools and numbers
	unbounded              bool // a Big that no bit-vector holds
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
	p.ranges = newRanges(p.formula.facts)
	for _, t := range p.formula.terms {
		p.traits.note(t)
		p.traits.unbounded = p.traits.unbounded || !fitsVectors(t, p.ranges)
	}
	return p
}

func (tr *traits) note(t *ir.Term) {
	tr.structures = tr.structures || !t.Sort.IsScalar() && t.Sort != ir.Big || t.Op == ir.OpApply
	variable := len(t.Args) > 1 && !t.Args[0].IsConst() && !t.Args[1].IsConst()
	switch t.Op {
	case ir.OpBitAnd, ir.OpBitOr, ir.OpBitXor:
		tr.bits = tr.bits || variable || t.Args[1].IsConst() && !isPowerOfTwo(sum(t.Sort.Number(t.Args[1].Value), one))
	case ir.OpShl, ir.OpShr:
		tr.bits = tr.bits || !t.Args[1].IsConst()
	case ir.OpMul:
		last := t.Args[len(t.Args)-1]
		tr.products = tr.products || variable
		tr.costly = tr.costly || variable || last.IsConst() && nearestZero(last).BitLen() > cheapWidth && !isPowerOfTwo(nearestZero(last))
	case ir.OpDiv, ir.OpRem:
		tr.products = tr.products || !t.Args[1].IsConst()
		tr.divisions, tr.costly = true, true
	case ir.OpFMul, ir.OpFDiv, ir.OpFSqrt:
		tr.floats, tr.costly = true, true
	case ir.OpFAdd, ir.OpFSub, ir.OpFRound:
		tr.floats = true
	case ir.OpConv:
		tr.floats = tr.floats || t.Sort.IsFloat() || t.Args[0].Sort.IsFloat()
	}
}

// methods lists those worth trying, the most promising first.
func (tr traits) methods() []method {
	methods := []method{linearIntegers}
	if tr.products {
		methods = append(methods, nonlinearIntegers)
	}
	switch {
	case tr.unbounded:
		return methods
	case tr.bits && !tr.structures && !tr.costly && !tr.floats:
		return []method{exactVectors, linearIntegers}
	case (tr.bits || tr.floats) && tr.costly:
		methods = append(methods, cheapVectors)
	}
	return append(methods, exactVectors)
}

func (p *portfolio) run(ctx context.Context) Answer {
	var best Answer
	methods := p.traits.methods()
	for _, limit := range stepLimits[:p.query.Effort+1] {
		var unsettled []method
		for _, m := range methods {
			answer, abstracted := p.attempt(ctx, m, limit)
			switch {
			case answer.Status == Unknown:
				unsettled = append(unsettled, m)
				if best.Status == Unknown && answer.Fault != nil {
					best = answer
				}
			case !answer.Approximate, !abstracted, p.query.Effort == Quick && !p.traits.bits:
				return answer
			default:
				best = answer
			}
			if ctx.Err() != nil {
				return best
			}
		}
		methods = unsettled
	}
	return best
}

func (p *portfolio) encoder(m method) *encoder {
	if m == linearIntegers || m == nonlinearIntegers {
		return newIntegerEncoder(p.ranges, m == nonlinearIntegers)
	}
	return newVectorEncoder(p.ranges, m == cheapVectors)
}

// tactic is how Z3 is to go about the encoding of method m.
func (p *portfolio) tactic(m method) string {
	const core = "(using-params smt :auto_config false :mbqi false :candidate_models true)"
	switch {
	case len(p.formula.quantifiers) > 0:
		return core // preprocessing would rewrite the triggers
	case m == linearIntegers, m == nonlinearIntegers:
		return "(then simplify propagate-values solve-eqs " + core + ")"
	}
	return "(then simplify propagate-values solve-eqs (if is-qffpbv (then fpa2bv simplify) skip) (if is-qfbv qfbv " + core + "))"
}

// attempt asks the solver once. It also reports whether the method lost anything.
func (p *portfolio) attempt(ctx context.Context, m method, limit uint32) (answer Answer, abstracted bool) {
	e := p.encoder(m)
	e.assertFormula(p.formula)
	doubtful := e.abstracted && (p.query.Effort > Quick || p.traits.bits)
	probes := p.probes(p.query.Model || doubtful)
	script, names := e.script(probes)
	request := z3.Request{Script: script, Check: app("check-sat-using", p.tactic(m)), Steps: limit}
	request.Inspect = "(get-value (true " + strings.Join(names, " ") + "))"
	reply := ask(ctx, m, request)
	if reply.Status == Unsat {
		return Answer{Status: Unsat}, e.abstracted
	}
	incomplete := reply.Candidate && len(p.formula.quantifiers) > 0
	if reply.Status != Sat && !incomplete || len(reply.Output.List) != len(probes)+1 {
		return Answer{Fault: reply.Fault}, e.abstracted
	}
	answers := map[*ir.Term]z3.Sexp{}
	for i, pair := range reply.Output.List[1:] {
		if len(pair.List) == 2 {
			answers[probes[i]] = pair.List[1]
		}
	}
	return p.satisfied(newValuation(p.formula, answers), e.abstracted || incomplete, p.query.Model || doubtful), e.abstracted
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

func (p *portfolio) satisfied(v *valuation, approximate, withModel bool) Answer {
	answer := Answer{Status: Sat, Approximate: approximate}
	for _, t := range p.watch {
		answer.Watched = append(answer.Watched, v.value(t))
	}
	if !withModel {
		return answer
	}
	model := v.model(p.simplified, p.formula, p.wanted)
	if approximate {
		if watched, ok := confirm(p.query, model); ok {
			answer.Watched, answer.Approximate = watched, false
		}
	}
	if p.query.Model {
		answer.Model = model
	}
	return answer
}

package regions

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// loops is one loop, or one of each side, with a variable for each parameter.
type loops struct {
	tasks     []int
	variables []*ir.Term
	params    []param    // beside variables
	tests     []*ir.Term // the comparisons that the bodies make of the variables alone
	reads     []*ir.Term // likewise, the cells of memory that they read
}

type param struct {
	variable, entry *ir.Term
	loop            int
	region          *ir.Region
	steady          bool     // every round passes it on unchanged
	step            *ir.Term // if every round adds the same to it
}

// A candidate is a fact about the variables that may be part of an invariant.
type candidate struct {
	claim           *ir.Term
	variable, value *ir.Term // if the claim is that these are equal
	isVital         bool     // little is proved without it, so it is worth a wider query
}

func defining(variable, value *ir.Term) candidate {
	return candidate{claim: ir.Eq(variable, value), variable: variable, value: value}
}

func claimsOf(candidates []candidate) []*ir.Term {
	claims := make([]*ir.Term, len(candidates))
	for i, c := range candidates {
		claims[i] = c.claim
	}
	return claims
}

func (a *aligner) newLoops(ids []int) *loops {
	l := &loops{tasks: ids}
	for j, id := range ids {
		proc, entry := a.callee(id), a.Tasks[id].Term.Args
		next, _ := nextRound(proc)
		var state ir.Rewriter
		changing := map[*ir.Term]bool{}
		first := len(l.params)
		for k, written := range proc.Params {
			p := param{
				variable: ir.Var(fmt.Sprintf("%s·%d.%d", written.Name, id, k), written.Sort), entry: entry[k],
				loop: j, region: slots{regions: proc.ParamRegions}.region(k), steady: next.Term.Args[k] == written,
			}
			if changing[written] = !p.steady; p.steady {
				state.Bind(written, p.entry)
			} else {
				state.Bind(written, p.variable)
			}
			l.params, l.variables = append(l.params, p), append(l.variables, p.variable)
		}
		for k, written := range proc.Params {
			if changing[written] && written.Sort.IsInt() {
				if step := ir.Minus(next.Term.Args[k], written); dependence(step, changing) == none {
					l.params[first+k].step = state.Term(step)
				}
			}
		}
		l.collect(proc, changing, &state)
	}
	return l
}

// A reliance is what a small term of a loop's body depends on.
type reliance uint8

const (
	none      reliance = iota // only on what no round changes
	onState                   // on changing parameters too
	onTooMuch                 // on a call, or it is not small
)

func dependence(t *ir.Term, changing map[*ir.Term]bool) reliance {
	budget := 30
	var of func(*ir.Term) reliance
	of = func(t *ir.Term) reliance {
		if budget--; budget < 0 || t.Op == ir.OpOut {
			return onTooMuch
		}
		most := none
		if changing[t] {
			most = onState
		}
		for _, arg := range t.Args {
			most = max(most, of(arg))
		}
		return most
	}
	return of(t)
}

func (l *loops) collect(proc *ir.Proc, changing map[*ir.Term]bool, state *ir.Rewriter) {
	var roots []*ir.Term
	for _, step := range proc.Steps {
		if step.Kind == ir.CallStep {
			roots = append(roots, step.Guard)
		}
	}
	for _, t := range ir.Subterms(roots...) {
		isTest := t.Op == ir.OpLt || t.Op == ir.OpEq
		if (isTest || t.Op == ir.OpSelect && t.Sort.Kind != ir.ArraySort) && dependence(t, changing) == onState {
			if !isTest {
				l.reads = append(l.reads, state.Term(t))
			} else if !slices.ContainsFunc(ir.Subterms(t), func(t *ir.Term) bool { return t.Op == ir.OpSelect || t.Op == ir.OpAt }) {
				l.tests = append(l.tests, state.Term(t))
			}
		}
	}
}

// generators propose the candidates. Of the values that they give one variable, the first to survive is substituted for it.
var generators = []func(*loops) []candidate{unchanged, equalStates, inductionVariables, cachedReads, ranges}

func (l *loops) candidates() []candidate {
	var all []candidate
	seen := map[*ir.Term]bool{ir.True: true, ir.False: true}
	for _, generate := range generators {
		for _, c := range generate(l) {
			if !seen[c.claim] {
				all, seen[c.claim] = append(all, c), true
			}
		}
	}
	return all
}

// unchanged proposes that a variable keeps its first value, as `found` does in a loop that ends once it is set.
// Memory that both loops change is taken to change.
func unchanged(l *loops) []candidate {
	var list []candidate
	for _, p := range l.params {
		bothChange := p.region != nil && slices.ContainsFunc(l.params, func(q param) bool { return q.loop != p.loop && q.region == p.region && !q.steady })
		if p.steady || p.step == nil && !bothChange {
			c := defining(p.variable, p.entry)
			c.isVital = len(l.tasks) == 1
			list = append(list, c)
		}
	}
	return list
}

// equalStates proposes that variables of the two loops stay as they start: equal, opposite, or as far apart.
func equalStates(l *loops) []candidate {
	var equal, apart []candidate
	for _, p := range l.params {
		for _, q := range l.params {
			switch {
			case q.loop >= p.loop || p.steady || q.steady || p.region != q.region || p.variable.Sort != q.variable.Sort:
			case p.step != nil && q.step != nil && p.step != q.step:
			case p.entry == q.entry:
				c := defining(p.variable, q.variable)
				c.isVital = p.region != nil || p.variable.Sort.Kind != ir.IntSort && p.variable.Sort != ir.Bool
				equal = append(equal, c)
			case p.entry.Sort == ir.Bool && p.entry == ir.Not(q.entry):
				equal = append(equal, defining(p.variable, ir.Not(q.variable)))
			case p.entry.Sort.IsInt() && (p.step == nil) == (q.step == nil):
				apart = append(apart, defining(p.variable, ir.Add(q.variable, ir.Minus(p.entry, q.entry))))
			}
		}
	}
	return append(equal, apart...)
}

// inductionVariables writes each variable that moves by a steady amount in terms of an earlier one whose step
// divides its own: left == n - i. One that moves by more than one has moved by a multiple of that.
func inductionVariables(l *loops) []candidate {
	var list []candidate
	var pivots []param
	for _, p := range l.params {
		if p.step == nil {
			continue
		}
		pace, constant := p.step.Int64()
		i := slices.IndexFunc(pivots, func(q param) bool {
			unit, _ := q.step.Int64()
			return q.step.Sort.Width >= p.step.Sort.Width && (unit == 1 || unit == -1 || constant && pace%unit == 0)
		})
		switch sort := p.step.Sort; {
		case i >= 0:
			unit, _ := pivots[i].step.Int64()
			ratio := ir.Mul(p.step, ir.Int(sort, unit))
			if constant {
				ratio = ir.Int(sort, pace/unit)
			}
			travelled := ir.Conv(ir.Minus(pivots[i].variable, pivots[i].entry), sort)
			list = append(list, defining(p.variable, ir.Add(p.entry, ir.Mul(travelled, ratio))))
		case constant && pace != 0:
			pivots = append(pivots, p)
			if pace > 1 || pace < -1 {
				list = append(list, candidate{claim: ir.Eq(ir.Rem(ir.Minus(p.variable, p.entry), p.step), ir.Zero(sort))})
			}
		}
	}
	return list
}

// cachedReads proposes that a cell keeps its first value, where the other loop is handed that: len(s.items) against a range over them.
func cachedReads(l *loops) []candidate {
	var first ir.Rewriter
	for _, p := range l.params {
		if p.region != nil {
			first.Bind(p.variable, p.entry)
		}
	}
	var list []candidate
	for _, read := range l.reads {
		if before := first.Term(read); slices.ContainsFunc(l.params, func(p param) bool { return p.entry == before }) {
			list = append(list, candidate{claim: ir.Eq(read, before), isVital: true})
		}
	}
	return list
}

// ranges proposes that each test of the bodies always has one outcome, or is passed by at most a step: 0 <= i, i <= n.
func ranges(l *loops) []candidate {
	const mostTests = 16
	var claims []*ir.Term
	atStart := ir.False // a limit may be on the wrong side of a counter from the start
	if i := slices.IndexFunc(l.params, func(p param) bool { return p.step != nil && p.region == nil }); i >= 0 {
		atStart = ir.Eq(l.params[i].variable, l.params[i].entry)
	}
	for _, test := range trace.AtMost(l.tests, mostTests) {
		claims = append(claims, test, ir.Not(test))
		if x, y := test.Args[0], test.Args[1]; x.Sort.IsInt() {
			claims = append(claims, ir.Le(x, y), ir.Le(y, x))
		}
		if test.Op == ir.OpLt {
			claims = append(claims, ir.Or(atStart, ir.Le(test.Args[0], test.Args[1])))
		}
	}
	for _, p := range l.params {
		if p.step != nil && p.region == nil {
			claims = append(claims, ir.Le(p.entry, p.variable), ir.Le(p.variable, p.entry))
		}
	}
	list := make([]candidate, len(claims))
	for i, claim := range claims {
		list[i].claim = claim
	}
	return list
}

// keepWorld reports whether the candidates still say that the loops make the same outside calls, or none.
func (l *loops) keepWorld(candidates []candidate) bool {
	last := -1
	for i, p := range l.params {
		if p.region == ir.World && !p.steady {
			last = i
		}
	}
	return last < 0 || slices.ContainsFunc(candidates, func(c candidate) bool { return c.variable == l.variables[last] })
}

// describe lists, for a person, what the invariant says of the variables that change.
func (l *loops) describe(candidates []candidate, defined *ir.Rewriter) []*ir.Term {
	var named ir.Rewriter
	for _, p := range slices.Backward(l.params) {
		if p.steady && !p.entry.IsConst() {
			named.Bind(p.entry, p.variable)
		}
	}
	var facts []*ir.Term
	for _, p := range l.params {
		if value := defined.Term(p.variable); !p.steady && value != p.variable && p.region == nil {
			facts = append(facts, ir.Eq(p.variable, named.Term(value)))
		}
	}
	for _, c := range candidates {
		if fact := named.Term(defined.Term(c.claim)); c.variable == nil && !slices.Contains(facts, fact) {
			facts = append(facts, fact)
		}
	}
	return facts
}

package smt

import (
	"errors"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/ir"
)

// longestModelSeq cuts short a sequence to which the solver gave a huge length.
const longestModelSeq = 1 << 16

// Constructors for references of which a model tells only the identity and the origin.
var (
	someObject = ir.NewCtor("some object", ir.Object, ir.I64)
	someStatic = ir.NewCtor("some static", ir.Static, ir.I64)
)

func isUnknown(t *ir.Term) bool {
	return t.Op == ir.OpVar || t.Op == ir.OpOut || t.Op == ir.OpApply && !IsTabular(t)
}

func unknowns(roots []*ir.Term) []*ir.Term {
	return slices.DeleteFunc(ir.Subterms(roots...), func(t *ir.Term) bool { return !isUnknown(t) })
}

// probeFor is the term to ask the solver for, to learn about t; nil if there is none.
func probeFor(t *ir.Term) *ir.Term {
	switch {
	case t.Sort.IsFloat():
		return ir.FBits(t)
	case t.Sort.Kind == ir.ArraySort, t.Sort == ir.Outputs, t.IsConst() && t.Sort.IsScalar():
		return nil
	}
	return t
}

// modelTerms lists the terms of f from whose values a model is rebuilt.
func modelTerms(f *formula) []*ir.Term {
	var terms []*ir.Term
	for _, t := range f.terms {
		switch {
		case t.Op == ir.OpSelect, applies(t, elementName):
			terms = append(terms, t, t.Args[0], t.Args[1])
		case t.Op == ir.OpMake:
			terms = append(append(terms, t), t.Args...)
		case applies(t, lengthName), applies(t, originName):
			terms = append(terms, t, t.Args[0])
		case t == ir.Nil, t.IsConst() && t.Sort.Kind == ir.SeqSort, t.Op == ir.OpApply && isProgramFunction(t), t.Op == ir.OpVar, t.Op == ir.OpOut:
			terms = append(terms, t)
		}
	}
	return terms
}

// A valuation turns the solver's answers into IR values. The solver knows a
// reference or a sequence only as a token; its content is pieced together from
// the terms that have that token.
type valuation struct {
	answers map[*ir.Term]z3.Sexp
	about   map[string][]*ir.Term   // by token: the terms that are it, or that inspect it
	reads   map[*ir.Term][]*ir.Term // by array
	values  map[string]ir.Value     // by token
}

// newValuation takes the solver's pairs of a name and a value, beside the probes.
func newValuation(f *formula, probes []*ir.Term, pairs []z3.Sexp) *valuation {
	answers := map[*ir.Term]z3.Sexp{}
	for i, pair := range pairs {
		if len(pair.List) == 2 {
			answers[probes[i]] = pair.List[1]
		}
	}
	v := &valuation{answers: answers, about: map[string][]*ir.Term{}, reads: map[*ir.Term][]*ir.Term{}, values: map[string]ir.Value{}}
	for _, t := range f.terms {
		subject := t
		switch {
		case t.Op == ir.OpSelect:
			v.reads[t.Args[0]] = append(v.reads[t.Args[0]], t)
			continue
		case applies(t, lengthName), applies(t, elementName), applies(t, originName):
			subject = t.Args[0]
		case t.Op != ir.OpMake && !t.IsConst():
			continue
		}
		if token := answers[subject].Atom; token != "" {
			v.about[token] = append(v.about[token], t)
		}
	}
	return v
}

func (v *valuation) value(t *ir.Term) ir.Value {
	switch {
	case t.IsConst():
		return t.Value
	case t.Sort == ir.Bool:
		return ir.BoolValue(v.answers[t].Atom == "true")
	case t.Sort.IsFloat():
		bits := ir.FBits(t)
		return ir.FFromBits(ir.Const(bits.Sort, v.value(bits))).Value
	case isInteger(t.Sort):
		if n, ok := v.answers[t].Integer(); ok {
			return ir.NumberValue(t.Sort, n)
		}
		return ir.Value{}
	case t.Sort.Kind == ir.ArraySort:
		return v.array([]*ir.Term{t})
	}
	token := v.answers[t].Atom
	if _, done := v.values[token]; !done && token != "" {
		v.values[token] = ir.Value{} // in case the model is circular
		if t.Sort == ir.Ref {
			v.values[token] = v.reference(v.about[token])
		} else {
			v.values[token] = v.sequence(v.about[token])
		}
	}
	return v.values[token]
}

// array joins what is read from terms that all stand for one array.
func (v *valuation) array(terms []*ir.Term) ir.Value {
	var result ir.Value
	alike := map[uint64][]*ir.Term{} // by the hash of the key
	var firsts []*ir.Term
	for _, t := range terms {
		for _, read := range v.reads[t] {
			hash := v.value(read.Args[1]).Hash()
			if alike[hash] = append(alike[hash], read); len(alike[hash]) == 1 {
				firsts = append(firsts, read)
			}
		}
	}
	for _, read := range firsts {
		if key := v.value(read.Args[1]); read.Sort.Kind == ir.ArraySort {
			result = result.Store(key, v.array(alike[key.Hash()]))
		} else {
			result = result.Store(key, v.value(read))
		}
	}
	return result
}

func (v *valuation) reference(about []*ir.Term) ir.Value {
	ctor, id := someObject, -int64(len(v.values))-1<<20 // clear of the ids that programs use
	for _, t := range about {
		switch {
		case t == ir.Nil:
			return ir.Value{}
		case t.Op == ir.OpMake:
			args := make([]ir.Value, len(t.Args))
			for i, arg := range t.Args {
				args[i] = v.value(arg)
			}
			return ir.RefValue(t.Ctor, args...)
		case v.value(t).Int() == ir.OriginFresh:
			id = max(id, -id)
		case v.value(t).Int() == ir.OriginStatic:
			ctor = someStatic
		}
	}
	return ir.RefValue(ctor, ir.IntValue(ir.I64, id))
}

func (v *valuation) sequence(about []*ir.Term) ir.Value {
	var elems []ir.Value
	for _, t := range about {
		if t.IsConst() {
			return t.Value
		}
		if applies(t, lengthName) && elems == nil {
			elems = make([]ir.Value, min(max(v.value(t).Int(), 0), longestModelSeq))
		}
	}
	for _, t := range about {
		if applies(t, elementName) {
			if i := v.value(t.Args[1]).Bits; i < uint64(len(elems)) {
				elems[i] = v.value(t)
			}
		}
	}
	return ir.SeqValue(elems)
}

// model gives values to the unknowns of the original query. Those that
// simplifying removed are computed from the others.
func (s *simplified) model(wanted []*ir.Term, left Model) Model {
	var e ir.Evaluator
	for _, leaf := range s.unknownsLeft(wanted) {
		e.Bind(leaf, left[leaf])
	}
	model := Model{}
	for _, t := range wanted {
		if value, err := e.Eval(s.term(t)); err == nil {
			model[t] = value
		}
	}
	return model
}

// unknownsLeft lists the unknowns in what terms have become.
func (s *simplified) unknownsLeft(terms []*ir.Term) []*ir.Term {
	for _, round := range s.rounds {
		terms = round.Terms(terms)
	}
	return unknowns(terms)
}

// confirm evaluates a query in a model that came from an abstraction. If the
// facts really hold, it returns the true values of the watched terms.
func confirm(q Query, model Model) ([]ir.Value, bool) {
	type application struct {
		function symbol
		callee   string
		args     uint64
	}
	results := map[application]ir.Value{}
	e := ir.Evaluator{Free: func(t *ir.Term, args []ir.Value) (ir.Value, error) {
		if IsTabular(t) {
			return ir.Value{}, errors.ErrUnsupported
		}
		key := application{function: symbolOf(t), args: ir.SeqValue(args).Hash()}
		if t.Op == ir.OpOut {
			key.callee = t.Args[0].Name
		}
		if _, seen := results[key]; !seen {
			results[key] = model[t]
		}
		return results[key], nil
	}}
	for _, fact := range q.Facts {
		if holds, err := e.Eval(fact); err != nil || !holds.Bool() {
			return nil, false
		}
	}
	watched, err := e.EvalAll(q.Watch)
	return watched, err == nil
}

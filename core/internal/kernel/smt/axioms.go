package smt

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// These bound how many pairs of containers are compared: for one container, and in all.
const mostRivals, mostComparisons = 8, 120

// A slot is one argument position of one uninterpreted function.
type slot struct {
	function symbol
	position int
}

// visit adds the axioms for each subterm of t that is new.
func (f *formula) visit(t *ir.Term) {
	if f.seen[t] {
		return
	}
	f.seen[t] = true
	for _, arg := range t.Args {
		f.visit(arg)
	}
	f.terms, f.containers = append(f.terms, t), f.containers || isContainer(t.Sort)
	if t.Sort.Kind == ir.ArraySort {
		f.beyondArrays[t] = isAssembled(t) || isTable(t) || t.Op == ir.OpStore && t.Sort.Elem.Kind == ir.SeqSort ||
			slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return f.beyondArrays[arg] })
	}
	switch {
	case t == ir.Nil:
		f.assert(ir.And(ir.Eq(tag(t), ir.Zero(ir.I32)), ir.Eq(origin(t), ir.Origin(t))))
	case t.Op == ir.OpMake:
		f.defineReference(t)
	case applies(t, originName):
		f.assert(ir.And(ir.Le(ir.Int(ir.I8, ir.OriginOld), t), ir.Le(t, ir.Int(ir.I8, ir.OriginStatic))))
	case isAssembled(t):
		f.defineAssembled(t)
	case isTable(t):
		f.defineTable(t)
	case isPeak(t):
		f.placePeak(t)
	case t.IsConst() && isContainer(t.Sort):
		f.defineLiteral(t)
	}
	f.compareArguments(t)
}

// defineReference makes constructors disjoint, injective and free of cycles.
func (f *formula) defineReference(t *ir.Term) {
	f.assert(ir.Eq(tag(t), f.number(t.Ctor)))
	f.assert(ir.Eq(origin(t), ir.Origin(t)))
	for i, arg := range t.Args {
		f.assert(same(f.field(t.Ctor, i, t), arg))
		if arg.Sort == ir.Ref {
			f.assert(ir.Lt(height(arg), height(t)))
		}
	}
}

func (f *formula) defineLiteral(t *ir.Term) {
	if t.Sort.Kind == ir.SeqSort {
		f.assert(ir.Eq(ir.Apply(literalName, ir.I32, t), ir.Int(ir.I32, int64(len(f.terms)))))
		if len(t.Value.Seq()) <= shortLiteral {
			f.assert(spelledOut(t, t, length, element))
			return
		}
		f.assert(ir.Eq(length(t), ir.Len(t)))
	}
	if t.Value.IsZero() {
		f.visit(ir.Zero(t.Sort.Elem))
		return
	}
	key := ir.Var(boundName, keySort(t.Sort))
	here := f.trigger(t, key)
	f.forAll(key, here, same(here, lookUp(t, key)))
}

// defineAssembled states the pieces of a container that is used as a whole,
// so that reads could not all be pushed through it.
func (f *formula) defineAssembled(t *ir.Term) {
	key := ir.Var(boundName, keySort(t.Sort))
	here := f.trigger(t, key)
	covered := ir.False
	for _, p := range pieces(t) {
		covered = ir.Or(covered, p.covers(key))
		f.definePiece(t, p, key)
	}
	if t.Sort.Kind == ir.SeqSort {
		f.assert(ir.Eq(length(t), ir.Len(t)))
	} else if covered != ir.True {
		f.visit(ir.Zero(t.Sort.Elem))
		f.forAll(key, here, ir.Or(covered, same(here, ir.Zero(t.Sort.Elem))))
	}
}

// definePiece carries reads from t to the source of p, and back. Indices that
// would wrap are left out: going there and back then gives the very same term,
// and instantiation stops.
func (f *formula) definePiece(t *ir.Term, p piece, key *ir.Term) {
	shifted := func(combine func(x, y *ir.Term) *ir.Term) (index, guard *ir.Term) {
		if p.shift == nil || p.shift == ir.Zero(ir.I64) {
			return key, ir.True
		}
		exact := combine(ir.Conv(key, ir.Big), ir.Conv(p.shift, ir.Big))
		return ir.Apply(unwrappedName, ir.I64, exact), fits(exact, ir.I64)
	}
	here, there := f.trigger(t, key), f.trigger(p.source, key)
	from, guard := shifted(func(x, y *ir.Term) *ir.Term { return ir.Add(x, y) })
	f.forAll(key, here, ir.Implies(ir.And(guard, p.covers(key)), same(here, f.trigger(p.source, from))))
	to, guard := shifted(ir.Minus)
	f.forAll(key, there, ir.Implies(ir.And(guard, p.covers(to)), same(f.trigger(t, to), there)))
}

// trigger reads a container through a variable, since the solver matches patterns only on plain terms.
func (f *formula) trigger(container, key *ir.Term) *ir.Term {
	alias := f.aliases[container]
	if alias == nil {
		alias = f.variable(container.Sort)
		f.aliases[container] = alias
		f.assert(same(alias, container))
	}
	if container.Sort.Kind == ir.SeqSort {
		return element(alias, key)
	}
	return ir.Select(alias, key)
}

func (f *formula) forAll(variable, trigger, body *ir.Term) {
	f.quantifiers = append(f.quantifiers, quantifier{variable, trigger, f.term(body)})
}

// compareArguments tells the solver that containers with the same content are
// one value, where a function or a map might be given either.
func (f *formula) compareArguments(t *ir.Term) {
	switch {
	case t.Op == ir.OpSelect, t.Op == ir.OpStore:
		f.compare(slot{function: symbol{op: ir.OpSelect, signature: t.Args[0].Sort.String()}}, t.Args[1])
	case t.Op == ir.OpMake, t.Op == ir.OpCall, t.Op == ir.OpApply && isProgramFunction(t):
		for i, arg := range t.Args {
			if isContainer(arg.Sort) {
				f.compare(slot{symbolOf(t), i}, arg)
			}
		}
	}
}

func (f *formula) compare(s slot, x *ir.Term) {
	rivals := f.rivals[s]
	if !isContainer(x.Sort) || slices.Contains(rivals, x) {
		return
	}
	f.rivals[s] = append(rivals, x)
	budget := mostRivals
	for _, y := range slices.Backward(rivals) {
		if budget > 0 && f.comparisons < mostComparisons && f.needsComparing(x, y) {
			budget--
			f.comparisons++
			f.assert(ir.Implies(f.agree(x, y), same(x, y)))
		}
	}
}

// needsComparing leaves out distinct literals, and the arrays that the solver's own theory can tell apart.
func (f *formula) needsComparing(x, y *ir.Term) bool {
	if x.Sort.Kind == ir.SeqSort {
		return !x.IsConst() || !y.IsConst()
	}
	return f.beyondArrays[x] || f.beyondArrays[y]
}

// isProgramFunction reports whether a Var or an Apply came with the query.
func isProgramFunction(t *ir.Term) bool { return t.Name == "" || t.Name[0] != 0 }

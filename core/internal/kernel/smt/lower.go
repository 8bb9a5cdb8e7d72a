package smt

import (
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

// The functions that lowering introduces. No name from a program starts with a zero byte.
const (
	sameName      = "\x00same"      // equality, hidden from the IR's rewrites
	lengthName    = "\x00length"    // ir.Len
	elementName   = "\x00element"   // ir.At
	tagName       = "\x00tag"       // the number of a reference's constructor, 0 for nil
	fieldName     = "\x00field"     // ir.Get, with the constructor's number and the field's appended
	originName    = "\x00origin"    // ir.Origin
	heightName    = "\x00height"    // the rank of a reference, among those of the query, by depth of nesting
	literalName   = "\x00literal"   // a number for each distinct literal sequence
	unwrappedName = "\x00unwrapped" // a Big as an I64; used only under a guard that it fits
	boundName     = "\x00bound"     // the variable of a quantifier
)

const (
	mostPushes   = 20_000 // reads pushed through writes; the solver does the rest
	shortLiteral = 48     // elements up to which a literal sequence is spelled out
)

// A formula is a query in the part of the IR that the encoders interpret:
// logic, numbers, Select and Store. They leave every other operator uninterpreted.
type formula struct {
	facts       []*ir.Term
	quantifiers []quantifier
	terms       []*ir.Term // the subterms of the facts and of the watched terms
	ranges      *ranges
	containers  bool // some term is an array or a sequence

	rewriter    ir.Rewriter
	polarity    map[*ir.Term]polarity
	pushes      int
	comparisons int
	fresh       int
	ctors       map[*ir.Ctor]int64
	aliases     map[*ir.Term]*ir.Term
	rivals      map[slot][]*ir.Term
	seen        map[*ir.Term]bool
	// beyondArrays marks the arrays that are made with more than the solver's theory of arrays knows.
	beyondArrays map[*ir.Term]bool
}

// A quantifier says that body holds for every value of variable. The solver
// instantiates it at the ground terms that match trigger.
type quantifier struct{ variable, trigger, body *ir.Term }

// lower builds the formula for facts, with the axioms that they and extras need.
func lower(facts, extras []*ir.Term) *formula {
	f := &formula{
		polarity: polarities(facts), ctors: map[*ir.Ctor]int64{}, aliases: map[*ir.Term]*ir.Term{},
		rivals: map[slot][]*ir.Term{}, seen: map[*ir.Term]bool{}, beyondArrays: map[*ir.Term]bool{},
	}
	f.rewriter.Replace = f.replace
	for _, fact := range facts {
		f.assert(fact)
	}
	for _, t := range extras {
		f.visit(f.term(t))
	}
	f.visitFacts()
	f.relateTotals()
	f.visitFacts()
	f.challengePeaks()
	f.visitFacts()
	f.ranges = newRanges(f.facts)
	return f
}

func (f *formula) visitFacts() {
	for visited := 0; visited != len(f.facts); visited++ { // visiting adds facts
		f.visit(f.facts[visited])
	}
}

// loneOutputs finds the outputs of each procedure that is called only
// once. They may as well be variables, which suits the solver's bit-blaster.
func (f *formula) loneOutputs() map[*ir.Term]bool {
	calls := map[string]int{}
	for _, t := range f.terms {
		if t.Op == ir.OpCall {
			calls[t.Name]++
		}
	}
	lone := map[*ir.Term]bool{}
	for _, t := range f.terms {
		if t.Op == ir.OpOut && calls[t.Args[0].Name] == 1 {
			lone[t] = true
		}
	}
	return lone
}

func (f *formula) term(t *ir.Term) *ir.Term { return f.rewriter.Term(t) }

func (f *formula) assert(fact *ir.Term) {
	lowered := f.term(fact) // which may add facts of its own
	f.facts = append(f.facts, ir.Conjuncts(lowered)...)
}

func (f *formula) variable(sort *ir.Sort) *ir.Term {
	f.fresh++
	return ir.Var("\x00"+strconv.Itoa(f.fresh), sort)
}

// replace applies step until it applies nowhere, operands first.
func (f *formula) replace(t *ir.Term) *ir.Term {
	next := f.rewriter.Operands(t)
	if next == t {
		next = f.step(t)
	} else if next.Op == ir.OpEq && t.Op == ir.OpEq {
		f.polarity[next] |= f.polarity[t]
	}
	if next == t {
		return t
	}
	return f.term(next)
}

// step rewrites the operator of t, if the encoders do not interpret it and there is a rule.
func (f *formula) step(t *ir.Term) *ir.Term {
	switch t.Op {
	case ir.OpAddOverflows, ir.OpSubOverflows, ir.OpMulOverflows:
		return overflow(t)
	case ir.OpEq:
		return f.equality(t)
	case ir.OpSelect, ir.OpAt:
		return f.read(t)
	case ir.OpLen, ir.OpIs, ir.OpGet, ir.OpOrigin:
		if t.Args[0].Op == ir.OpIte {
			return throughIte(t)
		}
		return f.inspection(t)
	}
	return identity(t)
}

// throughIte applies the operator of t to both branches of its first operand.
func throughIte(t *ir.Term) *ir.Term {
	choice := t.Args[0]
	on := func(branch *ir.Term) *ir.Term { return ir.Rebuild(t, append([]*ir.Term{branch}, t.Args[1:]...)) }
	return ir.Ite(choice.Args[0], on(choice.Args[1]), on(choice.Args[2]))
}

func overflow(t *ir.Term) *ir.Term {
	x, y := ir.Conv(t.Args[0], ir.Big), ir.Conv(t.Args[1], ir.Big)
	exact := ir.Mul(x, y)
	switch t.Op {
	case ir.OpAddOverflows:
		exact = ir.Add(x, y)
	case ir.OpSubOverflows:
		exact = ir.Minus(x, y)
	}
	return ir.Not(fits(exact, t.Args[0].Sort))
}

// fits holds when a Big is a value of an integer sort.
func fits(n *ir.Term, sort *ir.Sort) *ir.Term {
	limit := func(bits uint64) *ir.Term { return ir.Conv(ir.Uint(sort, bits), ir.Big) }
	return ir.And(ir.Le(limit(sort.MinBits()), n), ir.Le(n, limit(sort.MaxBits())))
}

func (f *formula) inspection(t *ir.Term) *ir.Term {
	x := t.Args[0]
	switch t.Op {
	case ir.OpLen:
		return length(x)
	case ir.OpOrigin:
		return origin(x)
	case ir.OpGet:
		return ir.Ite(ir.Is(t.Ctor, x), f.field(t.Ctor, t.Index, x), ir.Zero(t.Sort))
	}
	fields := make([]*ir.Term, len(t.Ctor.Fields))
	for i := range fields {
		fields[i] = f.field(t.Ctor, i, x)
	}
	is := ir.Eq(tag(x), f.number(t.Ctor))
	f.assert(ir.Implies(is, same(x, ir.Make(t.Ctor, fields...))))
	return is
}

// read pushes a Select or an At toward the variables that it comes to read.
func (f *formula) read(t *ir.Term) *ir.Term {
	from, key := t.Args[0], t.Args[1]
	if f.pushes += 1 + from.Value.Count() + len(from.Value.Seq()); f.pushes < mostPushes {
		switch {
		case from.IsConst():
			return lookUp(from, key)
		case from.Op == ir.OpIte:
			return throughIte(t)
		case from.Op == ir.OpStore:
			return ir.Ite(ir.Eq(from.Args[1], key), from.Args[2], ir.Select(from.Args[0], key))
		case isAssembled(from):
			return readPieces(from, key)
		case isTable(from):
			return valueAt(from, key)
		}
	}
	if t.Op == ir.OpSelect {
		return t
	}
	return ir.Ite(within(key, ir.Len(from)), element(from, key), ir.Zero(t.Sort))
}

// equality rewrites an Eq. One between sequences or arrays that the query can only
// want to be false becomes a comparison at one index; see [formula.agree].
func (f *formula) equality(t *ir.Term) *ir.Term {
	x, y := t.Args[0], t.Args[1]
	switch {
	case x.Sort.IsInt():
		return cancelled(t)
	case x.Sort == ir.Ref && x.Op == ir.OpIte && y.Closed():
		return throughIte(t) // the solver would follow each path through the choices
	case !isContainer(x.Sort):
		return t
	case x.Sort.Kind == ir.SeqSort && y.IsConst() && len(y.Value.Seq()) <= shortLiteral:
		return spelledOut(x, y, ir.Len, ir.At)
	case f.polarity[t] == negative:
		return f.agree(x, y)
	case f.polarity[t] != positive:
		f.assert(ir.Implies(f.agree(x, y), same(x, y)))
	}
	return same(x, y)
}

// agree compares two containers at a new variable, read as a key at which
// they differ if there is one. So read, it holds exactly when they are equal.
func (f *formula) agree(x, y *ir.Term) *ir.Term {
	key := f.variable(keySort(x.Sort))
	there := ir.Eq(readAt(x, key), readAt(y, key))
	f.polarity[there] |= negative
	if x.Sort.Kind == ir.ArraySort {
		return there
	}
	return ir.And(ir.Eq(ir.Len(x), ir.Len(y)), ir.Implies(within(key, ir.Len(x)), there))
}

// spelledOut says that x has the length and the elements of a literal.
func spelledOut(x, literal *ir.Term, size func(*ir.Term) *ir.Term, at func(seq, index *ir.Term) *ir.Term) *ir.Term {
	parts := []*ir.Term{ir.Eq(size(x), ir.Len(literal))}
	for i, elem := range literal.Value.Seq() {
		parts = append(parts, ir.Eq(at(x, ir.Int(ir.I64, int64(i))), ir.Const(x.Sort.Elem, elem)))
	}
	return ir.And(parts...)
}

func same(x, y *ir.Term) *ir.Term        { return ir.Apply(sameName, ir.Bool, x, y) }
func length(seq *ir.Term) *ir.Term       { return ir.Apply(lengthName, ir.I64, seq) }
func element(seq, at *ir.Term) *ir.Term  { return ir.Apply(elementName, seq.Sort.Elem, seq, at) }
func tag(ref *ir.Term) *ir.Term          { return ir.Apply(tagName, ir.I32, ref) }
func origin(ref *ir.Term) *ir.Term       { return ir.Apply(originName, ir.I8, ref) }
func height(ref *ir.Term) *ir.Term       { return ir.Apply(heightName, ir.I32, ref) }
func applies(t *ir.Term, fn string) bool { return t.Op == ir.OpApply && t.Name == fn }

func (f *formula) field(ctor *ir.Ctor, i int, ref *ir.Term) *ir.Term {
	f.number(ctor)
	return ir.Apply(fieldName+strconv.FormatInt(f.ctors[ctor], 10)+"."+strconv.Itoa(i), ctor.Fields[i], ref)
}

// number is the tag of the references that ctor makes.
func (f *formula) number(ctor *ir.Ctor) *ir.Term {
	if f.ctors[ctor] == 0 {
		f.ctors[ctor] = int64(len(f.ctors) + 1)
	}
	return ir.Int(ir.I32, f.ctors[ctor])
}

// polarity says whether making a term true (positive) or false (negative) can
// help to satisfy the facts. It only selects among sound rewrites.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
	mixed = positive | negative
)

func polarities(facts []*ir.Term) map[*ir.Term]polarity {
	of := map[*ir.Term]polarity{}
	for _, fact := range facts {
		of[fact] = positive
	}
	for _, t := range slices.Backward(ir.Subterms(facts...)) {
		for i, arg := range t.Args {
			switch {
			case t.Op == ir.OpNot:
				of[arg] |= of[t]&positive<<1 | of[t]&negative>>1
			case t.Op == ir.OpAnd, t.Op == ir.OpOr, t.Op == ir.OpIte && i > 0:
				of[arg] |= of[t]
			default:
				of[arg] = mixed
			}
		}
	}
	return of
}

package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A private or final field holds only what its class's code puts there. Its invariant is the disjunction, over the
// assignments, of what the path to each says about the value. For a final field that may involve the other final ones.
//
// To find it, the methods that assign the field are translated apart, with a probe at each assignment.

const (
	heldInvariant = "a private or final field holds only what its class's constructors and methods can leave there"
	probeFunc     = "jvm.probe "
	fieldPrefix   = "jvm.field "
)

// A probe is one assignment of a field.
type probe struct {
	field        string
	guard, value *ir.Term
}

func (b *builder) noteWrite(f *cf.Field, x *ir.Term) {
	if b.probing {
		b.block.Overflow(ir.Apply(probeFunc+f.String(), ir.Bool, x), b.pos, "")
	}
	if b.hasContract(f.Type) && !f.Flags.Has(cf.Final) {
		b.lookAt(fieldWrite(f))
	}
}

// isFinished reports whether the present instruction of a constructor that is being probed reads a final field that it has assigned.
func (b *methodBuilder) isFinished(object operand, f *cf.Field) bool {
	return b.probing && f.Flags.Has(cf.Final) && b.method.Name == "<init>" && b.method.Class == f.Class && b.method.IsReceiver(object.Value) &&
		!slices.ContainsFunc(b.StoresOf(b.method, f), func(at int) bool { return at > b.at }) && b.IsSetFirst(f) && !isSetByReflection(f)
}

// assumeInvariant leaves out the objects that the run has made, which may be unfinished.
func (b *builder) assumeInvariant(f *cf.Field, object *ir.Term) {
	if b.probing || b.FirstEdition || b.Owner(f.Class).Builtin {
		return
	}
	invariant := b.sharedInvariant(f)
	if invariant == ir.True {
		return
	}
	var fields ir.Rewriter
	for _, each := range f.Class.Fields {
		if !each.Flags.Has(cf.Static) {
			fields.Bind(b.fieldVariable(each), ir.Select(ir.Read(memory.FieldRegion(b.Describe(each)), b.state), object))
		}
	}
	b.assume(ir.Or(ir.IsFresh(object), fields.Term(invariant)))
	b.takeForGranted(heldInvariant)
}

// sharedInvariant gives up one that the other version does not keep: no object might then suit both.
func (t *Translator) sharedInvariant(f *cf.Field) *ir.Term {
	invariant := t.invariantOf(f)
	if t.other == nil || invariant == ir.True {
		return invariant
	}
	twin, err := t.other.Field(cf.Member{Class: f.Class.Name, Name: f.Name, Descriptor: string(f.Type)})
	if err == nil && t.other.invariantOf(twin) != invariant {
		return ir.True
	}
	return invariant
}

// fieldVariable stands for the value of f in an invariant.
func (t *Translator) fieldVariable(f *cf.Field) *ir.Term {
	return ir.Apply(fieldPrefix+f.Name, memory.FieldRegion(t.Describe(f)).Sort.Elem)
}

func (t *Translator) invariantOf(f *cf.Field) *ir.Term {
	if t.invariants[f] == nil {
		t.invariants[f] = t.findInvariant(f)
	}
	return t.invariants[f]
}

func (t *Translator) findInvariant(f *cf.Field) *ir.Term {
	writers, known := t.Writers(f)
	if !known || len(writers) == 0 || isSetByReflection(f) {
		return ir.True
	}
	var cases []*ir.Term
	if !t.IsSetFirst(f) {
		cases = append(cases, ir.Eq(t.fieldVariable(f), ir.Zero(t.fieldVariable(f).Sort)))
	}
	for _, m := range writers {
		probes, ok := t.probesOf(m)
		if !ok {
			return ir.True
		}
		for _, p := range probes {
			if p.field == f.String() {
				cases = append(cases, t.describeValue(f, p.guard, p.value, t.siblings(f, probes), 0))
			}
		}
		if ir.Or(cases...) == ir.True {
			break
		}
	}
	if len(cases) == 0 {
		return ir.True
	}
	return ir.Or(cases...)
}

// isSetByReflection guesses whether a framework or deserialisation fills the field in.
func isSetByReflection(f *cf.Field) bool {
	return f.Flags.Has(cf.Transient) || len(f.Annotations) > 0 && !f.Flags.Has(cf.Final)
}

// siblings lists what a constructor is sure to put into the other final fields, by their variables.
func (t *Translator) siblings(f *cf.Field, probes []probe) (values map[*ir.Term]*ir.Term) {
	values = map[*ir.Term]*ir.Term{}
	for _, g := range f.Class.Fields {
		own := slices.DeleteFunc(slices.Clone(probes), func(p probe) bool { return p.field != g.String() })
		if g != f && f.Flags.Has(cf.Final) && g.Flags.Has(cf.Final) && len(own) == 1 && own[0].value.Op == ir.OpVar && t.IsSetFirst(g) && !isSetByReflection(g) {
			values[own[0].value] = t.fieldVariable(g)
		}
	}
	return values
}

// describeValue says what holds of f once it has been given a value under a guard.
func (t *Translator) describeValue(f *cf.Field, guard, value *ir.Term, siblings map[*ir.Term]*ir.Term, depth int) *ir.Term {
	const deepest = 3
	held := t.fieldVariable(f)
	value = ir.Given(guard, value)
	switch {
	case value.IsConst():
		return ir.Eq(held, value)
	case value.Op == ir.OpIte && depth < deepest:
		return ir.Or(t.describeValue(f, ir.And(guard, value.Args[0]), value.Args[1], siblings, depth+1),
			t.describeValue(f, ir.And(guard, ir.Not(value.Args[0])), value.Args[2], siblings, depth+1))
	}
	facts := ir.Conjuncts(guard)
	if value.Op == ir.OpMake {
		facts = append(facts, t.describeObject(f, value)...)
	}
	r := ir.Rewriter{Replace: func(term *ir.Term) *ir.Term { return siblings[term] }}
	definition := ir.Eq(held, r.Term(value))
	r = ir.Rewriter{Replace: r.Replace}
	r.Bind(value, held)
	if facts = r.Terms(facts); !f.Type.IsReference() {
		facts = append(facts, definition)
	}
	return ir.And(slices.DeleteFunc(facts, func(fact *ir.Term) bool {
		terms := ir.Subterms(fact)
		return !slices.Contains(terms, held) || slices.ContainsFunc(terms, func(term *ir.Term) bool {
			// Any other field may be assigned in another object than the constructor's own.
			isSibling := f.Flags.Has(cf.Final) && term.Op == ir.OpApply && strings.HasPrefix(term.Name, fieldPrefix)
			return !term.Op.Computable() && term != held && !isSibling
		})
	})...)
}

// describeObject lists what lasts of an object that the code makes for a field, as far as an input can have it too.
func (t *Translator) describeObject(f *cf.Field, object *ir.Term) []*ir.Term {
	held := t.fieldVariable(f)
	facts := []*ir.Term{ir.Ne(held, ir.Nil)}
	switch class := cf.ObjectType(strings.ReplaceAll(object.Ctor.Name, ".", "/")); {
	case f.Type.IsArray():
		facts = append(facts, ir.Eq(memory.ArrayLength(t.Type(f.Type), held), memory.ArrayLength(t.Type(f.Type), object)))
	case len(t.SamplesOf(f.Type)) > 0:
		if slices.ContainsFunc(model.SampleTypes, func(sample cf.Type) bool { return t.IsSubtype(sample, class) }) {
			facts = append(facts, ir.Or(ir.Is(object.Ctor, held), t.isSample(held)))
		}
		if f.Flags.Has(cf.Final) && !object.Closed() {
			facts = append(facts, ir.Not(ir.IsFresh(held)))
		}
	case slices.ContainsFunc(memory.Classes(t.Type(f.Type)), func(c *ir.Type) bool { return memory.ClassCtor(c) == object.Ctor }):
		facts = append(facts, ir.Is(object.Ctor, held))
	}
	return facts
}

// probesOf lists the assignments of fields in a method.
func (t *Translator) probesOf(m *cf.Method) (probes []probe, ok bool) {
	if t.prober == nil {
		t.prober = newTranslator(t.Statics)
		t.prober.probing = true
	}
	u := t.prober.body(t.prober.calleeFor(m, false))
	calls := t.prober.callExpander(u, 0)
	for _, proc := range u.procs {
		for _, step := range proc.Steps {
			if field, isProbe := strings.CutPrefix(step.Term.Name, probeFunc); isProbe {
				probes = append(probes, probe{field, calls.Term(step.Guard), calls.Term(step.Term.Args[0])})
			}
		}
	}
	return probes, u.gap == ""
}

// callExpander replaces the outputs of a unit's calls of checks such as Preconditions.checkArgument, which are small and have no loop, by their terms.
func (t *Translator) callExpander(u *unit, depth int) *ir.Rewriter {
	const deepest, longest = 3, 60
	r := &ir.Rewriter{}
	r.Replace = func(term *ir.Term) *ir.Term {
		if term.Op != ir.OpOut || term.Sort == ir.State || depth == deepest {
			return nil
		}
		i := slices.IndexFunc(u.callees, func(c callee) bool { return c.name == term.Args[0].Name })
		if i < 0 || !t.IsFollowed(u.callees[i].method) || u.callees[i].method.Name == "<init>" { // its fields are another object's
			return nil
		}
		if code, err := u.callees[i].method.Code(); err != nil || len(code.Instructions) > longest {
			return nil
		}
		body := t.body(u.callees[i])
		proc := body.procs[0]
		return ir.Substitution(proc.Params, r.Terms(term.Args[0].Args)).Term(t.callExpander(body, depth+1).Term(proc.Results[term.Index]))
	}
	return r
}

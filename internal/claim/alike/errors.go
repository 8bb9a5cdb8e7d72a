package alike

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// longestChain is how many errors that wrap each other are compared by content.
const longestChain = 3

func isError(t *ir.Type) bool { return t.Kind == ir.InterfaceType && t.HasMethod("Error") }

// errorTypes lists those that the runs put in an interface.
func (c *Claims) errorTypes() []*ir.Type {
	var types []*ir.Type
	for _, ctor := range c.made {
		if t := c.types[ctor]; t != nil && !t.IsJava() && t.HasMethod("Error") {
			types = append(types, t)
		}
	}
	return types
}

// messageTypes lists those of them that errors.New and fmt.Errorf make.
func (c *Claims) messageTypes() []*ir.Type {
	return slices.DeleteFunc(c.errorTypes(), func(t *ir.Type) bool {
		_, ok := t.MessageField()
		return !ok
	})
}

// errorAt is the struct that the error x points to, if it is of the type t.
func errorAt(t *ir.Type, x *ir.Term) memory.Place { return memory.Deref(memory.Unbox(t, x), t.Elem) }

func messageOf(t *ir.Type, x *ir.Term) memory.Place {
	field, _ := t.MessageField()
	return errorAt(t, x).Field(field)
}

// errorCases are ways in which two errors can be alike, beyond those of any interface values.
func (d *deep) errorCases(x, y *ir.Term) []*ir.Term {
	present := ir.And(ir.Ne(x, ir.Nil), ir.Ne(y, ir.Nil))
	cases := []*ir.Term{ir.And(ir.Eq(x, y), d.sameErrorMemory(), d.oldAlike)}
	switch {
	case !d.Ignore.Has(difference.ErrorIdentity):
	case d.Ignore.Has(difference.ErrorText):
		cases = append(cases, present)
	default:
		cases = append(cases, d.sameText(x, y))
	}
	return cases
}

// sameText holds when errors.New or fmt.Errorf made both x and y, with one text.
func (d *deep) sameText(x, y *ir.Term) *ir.Term {
	a, b := d.memories()
	var cases []*ir.Term
	for _, t := range d.messageTypes() {
		for _, u := range d.messageTypes() {
			p, q := messageOf(t, x), messageOf(u, y)
			bothNil := ir.Eq(ir.Eq(errorAt(t, x).Base, ir.Nil), ir.Eq(errorAt(u, y).Base, ir.Nil))
			cases = append(cases, ir.And(memory.Holds(t, x), memory.Holds(u, y), bothNil, ir.Eq(a.Load(p)[0], b.Load(q)[0])))
		}
	}
	return ir.Or(cases...)
}

// sameErrorMemory holds when each new error is the same in both states, and leads to no other kind of new object.
// One address is then one chain of errors, however long.
func (d *deep) sameErrorMemory() *ir.Term {
	var facts []*ir.Term
	for _, t := range d.errorTypes() {
		content := t
		if t.Kind == ir.PointerType {
			content = t.Elem
			for _, region := range errorAt(t, ir.Nil).Regions() {
				if d.writes(region) {
					facts = append(facts, ir.Eq(ir.Read(region, d.a), ir.Read(region, d.b)))
				}
			}
		}
		if holds(content, func(part *ir.Type) bool { return refers(part) && !isError(part) }) {
			return ir.False
		}
	}
	return ir.And(facts...)
}

// holds reports whether a value of t has a part, neither a struct nor an array, that passes the test.
func holds(t *ir.Type, test func(*ir.Type) bool) bool {
	if t, _ = memory.Flat(t); t.Kind == ir.StructType {
		return slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return holds(f.Type, test) })
	}
	return test(t)
}

// wrapped compares two errors of the type t, which errors.New or fmt.Errorf makes.
func (d *deep) wrapped(t *ir.Type, x, y *ir.Term, at path) *ir.Term {
	p, q := errorAt(t, x), errorAt(t, y)
	message, _ := t.MessageField()
	facts := []*ir.Term{ir.Eq(ir.Eq(p.Base, ir.Nil), ir.Eq(q.Base, ir.Nil))}
	if !d.Ignore.Has(difference.ErrorText) {
		facts = append(facts, d.places(p.Field(message), q.Field(message), at))
	}
	if !d.seesIdentity(at) && !d.Ignore.Has(difference.ErrorText) {
		return ir.And(facts...)
	}
	facts, at = append(facts, d.neitherExisted(p.Base, q.Base, at)), d.enter(at, partsAt(p, q)...)
	for i := range t.Elem.Fields {
		if i != message {
			facts = append(facts, d.places(p.Field(i), q.Field(i), at))
		}
	}
	return ir.And(facts...)
}

// identicalButForErrors is like identical, but leaves out what is ignored of the errors among the results.
// Unlike the deep comparison, it can hold after an outside call that may keep references.
func (d *deep) identicalButForErrors(a, b []Typed) *ir.Term {
	byAddress := !d.Ignore.Has(difference.ErrorIdentity)
	if byAddress && !d.Ignore.Has(difference.ErrorText) || !d.leaks || len(a) != len(b) ||
		!byAddress && !d.Ignore.Has(difference.ErrorText) && d.mayKeepError(a) {
		return ir.False
	}
	a, b = slices.Clone(a), slices.Clone(b)
	inA, inB := d.a, d.b
	var facts []*ir.Term
	for i := range a {
		if !isError(a[i].Type) || !isError(b[i].Type) {
			continue
		}
		x, y := a[i].Leaves[0], b[i].Leaves[0]
		for _, place := range slices.Concat(d.ignoredParts(x, d.a), d.ignoredParts(y, d.b)) {
			inA, inB = cleared(inA, place), cleared(inB, place)
		}
		if !byAddress {
			facts = append(facts, ir.Or(ir.And(ir.Eq(x, ir.Nil), ir.Eq(y, ir.Nil)), ir.Or(d.errorCases(x, y)...)))
			a[i].Leaves, b[i].Leaves = []*ir.Term{ir.Nil}, []*ir.Term{ir.Nil}
		}
	}
	return ir.And(append(facts, d.identical(a, inA, b, inB))...)
}

// cleared is state with zero in a field of an error, which is alone in its allocation.
func cleared(state *ir.Term, field memory.Place) *ir.Term {
	for _, region := range field.Regions() {
		state = ir.Write(region, state, ir.Store(ir.Read(region, state), field.Base, ir.Zero(region.Sort.Elem)))
	}
	return state
}

// ignoredParts lists the fields of the error x, and of those that it wraps, whose content is not compared by address.
func (d *deep) ignoredParts(x, state *ir.Term) []memory.Place {
	var places []memory.Place
	for range longestChain {
		next := ir.Nil
		for _, t := range d.messageTypes() {
			for i, f := range t.Elem.Fields {
				if f.Type.Kind == ir.StringType || d.Ignore.Has(difference.ErrorIdentity) {
					places = append(places, errorAt(t, x).Field(i))
				}
			}
			if i := slices.IndexFunc(t.Elem.Fields, func(f ir.Field) bool { return isError(f.Type) }); i >= 0 {
				next = ir.Ite(memory.Holds(t, x), memory.NewMemory(state).Load(errorAt(t, x).Field(i))[0], next)
			}
		}
		x = next
	}
	return places
}

// mayKeepError reports whether the runs may leave an error anywhere but in a result of its own or in another that wraps it.
func (c *Claims) mayKeepError(results []Typed) bool {
	boxes := func(t *ir.Type) bool { return t.Kind == ir.InterfaceType || t.Kind == ir.FuncType }
	if slices.ContainsFunc(results, func(v Typed) bool { return !isError(v.Type) && holds(v.Type, boxes) }) {
		return true
	}
	return slices.ContainsFunc(c.stores, func(write *ir.Term) bool {
		r, content := write.Region, write.Args[1]
		if r.Private || !memory.HoldsRefs(r.Sort.Elem) || r.Family != "" && !strings.HasPrefix(r.Family, "interface") && !strings.HasPrefix(r.Family, "func") {
			return false
		}
		return content.Op != ir.OpStore || content.Args[1].Op != ir.OpMake || content.Args[1].Ctor.Kind != ir.Interior ||
			!slices.ContainsFunc(c.messageTypes(), func(t *ir.Type) bool { return content.Args[1].Args[0].Ctor == memory.ObjectCtor(t.Elem) })
	})
}

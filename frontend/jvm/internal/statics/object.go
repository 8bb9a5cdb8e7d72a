package statics

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A value is an Object, or else a term with no variables: a number as the stack
// holds it, null, a string, a box or a class. The zero value is unknown.
type value struct {
	term   *ir.Term
	object *Object
}

// An Object is an instance, array or lambda that a static initialiser made.
type Object struct {
	Type   cf.Type
	Lambda *synth.Lambda

	statics *Statics
	fields  []*cf.Field // of an instance
	items   []value     // its fields' values, its elements, or what it captured
	written []bool      // by field
	exposed bool        // unknown code may have changed whatever can change
	broken  bool        // a constructor did not run to its end
	number  *ir.Term    // sets a lambda apart from others
	named   bool
	ref     *ir.Term
	fixed   []ir.Fixed
	settled *bool
	listed  bool // whether fixed is
}

func zero(t cf.Type) value { return value{term: ir.Zero(arith.Sort(frames.OnStack(t)))} }

func narrow(x *ir.Term, t cf.Type) *ir.Term {
	return arith.Narrow(x, frames.Value{Range: frames.RangeOf(cf.Int)}, t)
}

// stored returns v as a variable of type t would give it back.
func (v value) stored(t cf.Type) value {
	if v.term != nil && frames.OnStack(t) != t {
		v.term = arith.Widen(narrow(v.term, t))
	}
	return v
}

func (v value) known() bool { return v != value{} }

func (v value) int() (int, bool) {
	if v.term == nil {
		return 0, false
	}
	n, ok := v.term.Int64()
	return int(n), ok
}

// export returns v as a term, or nil.
func (v value) export() *ir.Term {
	o := v.object
	if o == nil {
		return v.term
	}
	if o.ref == nil && o.Lambda != nil {
		captured := make([]*ir.Term, len(o.items))
		for i, item := range o.items {
			if captured[i] = item.export(); captured[i] == nil {
				return nil
			}
			captured[i] = narrow(captured[i], o.Lambda.Captured[i])
		}
		if len(captured) > 0 {
			captured = append(captured, o.number)
		}
		o.ref = ir.Make(o.statics.LambdaCtor(o.Lambda), captured...)
	}
	return o.ref
}

// item returns what is known of a field, element or captured value now.
func (o *Object) item(i int) value {
	switch {
	case o.Lambda != nil:
	case o.Type.IsArray():
		if o.exposed {
			return value{}
		}
	case o.broken && (!o.written[i] || !o.fields[i].Flags.Has(cf.Final)), o.exposed && !o.statics.isStable(o.fields[i]):
		return value{}
	}
	return o.items[i]
}

func (o *Object) enumField(name string) *ir.Term {
	return o.closed(slices.IndexFunc(o.fields, func(f *cf.Field) bool { return f.Name == name && f.Class.Name == "java/lang/Enum" }))
}

func (o *Object) closed(i int) *ir.Term {
	if i < 0 {
		return nil
	}
	term := o.item(i).export()
	switch {
	case term == nil || !term.Closed():
		return nil
	case o.Type.IsArray():
		return narrow(term, o.Type.Elem())
	}
	return narrow(term, o.fields[i].Type)
}

// Field returns the value that a field always has, or nil.
func (o *Object) Field(f *cf.Field) *ir.Term { return o.closed(slices.Index(o.fields, f)) }

// Fixed lists what never changes in the object.
func (o *Object) Fixed() []ir.Fixed {
	if !o.listed {
		o.fixed, o.listed = o.listFixed(), true
	}
	return o.fixed
}

func (o *Object) listFixed() (fixed []ir.Fixed) {
	if o.statics.Type(o.Type).Java == ir.JavaEnum {
		return nil // its final fields are functions of its ordinal
	}
	if o.Type.IsArray() {
		elems := make([]*ir.Term, len(o.items))
		for i := range elems {
			if elems[i] = o.closed(i); elems[i] == nil {
				return nil
			}
		}
		return []ir.Fixed{memory.FixElements(o.statics.Type(o.Type), o.ref, elems)}
	}
	for i, f := range o.fields {
		if term := o.closed(i); term != nil {
			fixed = append(fixed, memory.FixField(o.ref, o.statics.Describe(f), term))
		}
	}
	return fixed
}

// IsSettled reports whether all that is under the object is known and never changes. Enum constants count as settled.
func (o *Object) IsSettled() bool {
	if o.settled == nil {
		o.settled = new(o.findSettled())
	}
	return *o.settled
}

func (o *Object) findSettled() bool {
	queue, seen := []*Object{o}, map[*Object]bool{o: true}
	for ; len(queue) > 0; queue = queue[1:] {
		o := queue[0]
		if o.statics.Type(o.Type).Java == ir.JavaEnum {
			continue
		}
		for i := range o.items {
			if o.Lambda == nil && o.closed(i) == nil {
				return false
			}
			if child := o.items[i].object; child != nil && !seen[child] {
				queue, seen[child] = append(queue, child), true
			}
		}
		if o.broken {
			return false
		}
	}
	return true
}

// expose gives up all that unknown code could change, once it has v.
func (s *Statics) expose(v value) { s.exposeUnder(v, nil, 0) }

// exposeUnder is expose for a value that unknown code can get only from a field, through depth levels of arrays.
func (s *Statics) exposeUnder(v value, f *cf.Field, depth int) {
	o := v.object
	if o == nil || o.exposed {
		return
	}
	if f != nil && depth == 0 && o.Lambda == nil && isPlainCollection(o.Type) && s.isOnlyQueried(f) {
		s.exposeElements(o, map[*Object]bool{})
		return
	}
	frozen := f != nil && o.Type.IsArray() && s.isFrozen(f, depth)
	o.exposed = !frozen
	for i, item := range o.items {
		switch {
		case frozen:
			s.exposeUnder(item, f, depth+1)
		case o.fields != nil:
			s.exposeUnder(item, o.fields[i], 0)
		default:
			s.expose(item)
		}
	}
}

// exposeStatics gives up what code other than the initialiser could change through the class's fields.
func (run *initialisation) exposeStatics() {
	for _, f := range run.class.Fields {
		v, assigned := run.fields[f]
		if !assigned {
			continue
		}
		if run.exposeUnder(v, f, 0); !run.isStable(f) {
			run.fields[f] = value{}
		}
	}
}

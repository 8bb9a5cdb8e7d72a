package statics

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// access runs an instruction that makes, tests, reads or writes an object, or a static field.
func (a *activation) access(step *frames.Step, x []value) (value, bool) {
	switch step.Op {
	case cf.New:
		if class, err := a.ClassOf(step.Type); err == nil {
			a.trigger(class)
		}
		return a.allocate(step.Type), true
	case cf.NewArray:
		if step.N > 1 {
			return a.invoke(step, x)
		}
		return a.newArray(step.Type, x[0]), true
	case cf.CheckCast, cf.InstanceOf:
		return a.test(step, x[0])
	case cf.GetStatic, cf.PutStatic:
		return a.accessStatic(step, x), true
	}
	o := x[0].object
	switch {
	case x[0].term == ir.Nil:
		return value{}, false
	case step.Op == cf.GetField || step.Op == cf.PutField:
		return a.accessField(step, x), true
	case step.Op == cf.ArrayLength && o != nil:
		return value{term: arith.Int(len(o.items))}, true
	case step.Op == cf.ArrayLength:
		return value{}, true
	}
	return a.accessElement(x)
}

func (run *initialisation) allocate(t cf.Type) value {
	class, err := run.ClassOf(t)
	if err != nil {
		return value{}
	}
	o := &Object{Type: t, statics: run.Statics, fields: run.InstanceFields(class)}
	o.written = make([]bool, len(o.fields))
	for _, f := range o.fields {
		o.items = append(o.items, zero(f.Type))
	}
	return value{object: o}
}

func (run *initialisation) newArray(t cf.Type, length value) value {
	n, known := length.int()
	if !known || n < 0 || n > longestArray {
		return value{}
	}
	run.fuel -= n / 4
	return value{object: &Object{Type: t, statics: run.Statics, items: slices.Repeat([]value{zero(t.Elem())}, n)}}
}

// classOf returns the class of v, or "" if v is null or not known.
func (run *initialisation) classOf(v value) cf.Type {
	switch {
	case v.object != nil:
		return v.object.Type
	case v.term == nil || v.term.Op != ir.OpMake:
		return ""
	case v.term.Ctor.Kind == ir.Box:
		return cf.ClassType
	}
	for _, t := range []cf.Type{cf.String, cf.Boolean, cf.Byte, cf.Char, cf.Short, cf.Int, cf.Long, cf.Float, cf.Double} {
		if !t.IsReference() {
			t = t.Boxed()
		}
		if memory.ClassCtor(run.Type(t)) == v.term.Ctor {
			return t
		}
	}
	return ""
}

// isInstance says whether v is an instance of t, if that is known.
func (run *initialisation) isInstance(v value, t cf.Type) (is, known bool) {
	if v.term == ir.Nil {
		return false, true
	}
	if v.object != nil && v.object.Lambda != nil {
		return slices.ContainsFunc(v.object.Lambda.Interfaces, func(i cf.Type) bool { return run.IsSubtype(i, t) }), true
	}
	exact := run.classOf(v)
	class, err := run.ClassOf(exact)
	return exact != "" && run.IsSubtype(exact, t), err == nil && class.Missing == nil
}

func (run *initialisation) test(step *frames.Step, v value) (value, bool) {
	is, known := run.isInstance(v, step.Type)
	if run.resolve(step.Type); !known {
		run.doubts++
	}
	switch {
	case step.Op == cf.CheckCast:
		return v, is || !known || v.term == ir.Nil
	case known:
		return value{term: arith.Widen(ir.Truth(is))}, true
	}
	return value{}, true
}

func (run *initialisation) accessStatic(step *frames.Step, x []value) value {
	f, err := run.Field(step.Constant.Member)
	if err == nil {
		run.trigger(run.Owner(f.Class))
	}
	own := err == nil && f.Class == run.class.Class
	switch {
	case step.Op == cf.PutStatic && own:
		run.fields[f] = x[0].stored(f.Type)
	case step.Op == cf.PutStatic:
		run.expose(x[0])
		if err == nil && !run.Owner(f.Class).Builtin {
			run.act("assigns " + f.String())
		}
	case own:
		return run.read(f)
	case err != nil || !run.isStable(f):
	case !f.Flags.Has(cf.Enum) && run.declared(f) != nil:
		return value{term: arith.Widen(run.declared(f))}
	case run.initialise(run.Owner(f.Class)).isComplete():
		return run.initialise(run.Owner(f.Class)).read(f)
	}
	return value{}
}

func (run *initialisation) accessField(step *frames.Step, x []value) value {
	f, err := run.Field(step.Constant.Member)
	o, i := x[0].object, -1
	if err == nil && o != nil {
		i = slices.Index(o.fields, f)
	}
	switch owner := cf.ObjectType(step.Constant.Member.Class); {
	case step.Op == cf.GetField && i >= 0:
		return o.item(i)
	case step.Op == cf.GetField && owner.Unboxed() != "" && x[0].term != nil:
		return value{term: arith.Widen(memory.BoxedValue(run.Type(owner), x[0].term))}
	case step.Op == cf.GetField:
	case i < 0 || o.named:
		if i >= 0 && !run.Owner(f.Class).Builtin {
			run.act("assigns " + f.String())
		}
		run.expose(x[1])
	default:
		if o.items[i], o.written[i] = x[1].stored(f.Type), true; o.exposed {
			run.exposeUnder(x[1], f, 0)
		}
	}
	return value{}
}

// accessElement reads an element, or writes one if it is given a third operand.
func (run *initialisation) accessElement(x []value) (value, bool) {
	o := x[0].object
	i, known := x[1].int()
	switch {
	case o == nil || !known:
		for _, v := range x { // some element is read or written, and which is not known
			if len(x) == 3 || o != nil && o.Type.Elem().IsReference() {
				run.expose(v)
			}
		}
		return value{}, true
	case i < 0 || i >= len(o.items):
		return value{}, false
	case len(x) == 2:
		return o.item(i), true
	case !run.mayStore(o, x[2]):
		return value{}, false
	}
	run.setElement(o, i, x[2].stored(o.Type.Elem()))
	return value{}, true
}

// mayStore is false if the array's class is known to refuse v.
func (run *initialisation) mayStore(array *Object, v value) bool {
	elem := array.Type.Elem()
	if !elem.IsReference() || elem == cf.Object || v.term == ir.Nil {
		return true
	}
	is, known := run.isInstance(v, elem)
	if !known {
		run.doubts++
	}
	return is || !known
}

func (run *initialisation) setElement(array *Object, i int, v value) {
	if array.exposed {
		run.expose(v)
	}
	if array.named {
		run.act("writes to another class's array")
	} else {
		array.items[i] = v
	}
}

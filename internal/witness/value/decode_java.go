package value

import (
	"math"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// admits reports whether a variable of type t is known to be able to hold an instance of class.
func admits(t, class *ir.Type) bool {
	if t.Kind == ir.JavaArrayType && class.Kind == ir.JavaArrayType && t.Elem.IsJava() {
		return t.ID == class.ID || class.Elem.IsJava() && admits(t.Elem, class.Elem)
	}
	return t.ID == "java.lang.Object" || slices.ContainsFunc(memory.Classes(t), func(c *ir.Type) bool { return c.ID == class.ID })
}

// classOf is the class of ref, in a variable of type t, or nil if it is not known.
func (d *decoder) classOf(t *ir.Type, ref ir.Value) *ir.Type {
	node := ref.Node()
	if node.Ctor.Kind == ir.Box { // a lambda, or a tag standing for a java.lang.Class
		return nil
	}
	class := d.types[node.Ctor]
	if last := len(node.Args) - 1; class == nil && last > 0 && node.Args[last].Node() != nil {
		class = d.types[node.Args[last].Node().Ctor] // an array's tag
	}
	if class != nil && class.IsJava() && (!d.repair || admits(t, class)) {
		return class
	}
	for _, class := range memory.Classes(t) {
		if d.form(class).ctor == node.Ctor {
			return class
		}
	}
	return nil
}

func (d *decoder) javaObject(o *Object, t *ir.Type, ref ir.Value) {
	class, args := d.classOf(t, ref), ref.Node().Args
	switch {
	case class != nil:
	case !d.repair:
		return
	case len(memory.Classes(t)) == 0:
		*o = Object{Kind: Stub, Type: t}
		return
	default:
		class, args = append(samplesAmong(memory.Classes(t)), memory.Classes(t)...)[0], []ir.Value{index(-1), {}}
	}
	o.Type, o.Ref = class, ir.Value{}
	switch {
	case class.Kind == ir.JavaArrayType:
		d.javaArray(o, ref, args[1].Int())
	case class.Java == ir.JavaString:
		o.Kind, o.Interned = String, args[0].IsZero()
		for _, c := range args[1].Seq() {
			o.Chars = append(o.Chars, uint16(c.Bits))
		}
	case class.Java == ir.JavaBoxed:
		o.Kind, o.Items = Boxed, []Value{{Type: class.Elem, Bits: args[1].Bits}}
		o.Interned = args[0].IsZero() && isCached(o.Items[0])
	case class.Java == ir.JavaEnum:
		o.Kind, o.Ordinal = Enum, max(0, min(int(args[0].Int()), len(class.Constants)-1))
	default:
		o.Kind = Instance
		d.pending = append(d.pending, func() { d.instance(o, ref) })
	}
}

// isCached reports whether valueOf has one box for x.
func isCached(x Value) bool {
	return !x.Type.Sort.IsFloat() && x.Int() >= math.MinInt8 && x.Int() <= math.MaxInt8
}

func (d *decoder) javaArray(o *Object, ref ir.Value, length int64) {
	if o.Kind = Array; d.repair {
		length = nearestLength(length)
	}
	if sites := d.sites[ref.Hash()]; len(sites) > 0 && sites[0].object == nil {
		sites[0].object = o // a Go slice may share the array
	}
	d.pending = append(d.pending, func() {
		if d.afford(o.Type.Elem, int(length)) {
			o.Items = d.read(o.Type.Elem, ref, 0, int(length), memory.ElementHome)
		}
	})
}

func (d *decoder) instance(o *Object, ref ir.Value) {
	d.cells += len(o.Type.Fields) + 1
	for i, region := range d.form(o.Type).regions {
		o.Items = append(o.Items, d.value(o.Type.Fields[i].Type, []ir.Value{d.get(region, ref)}))
	}
}

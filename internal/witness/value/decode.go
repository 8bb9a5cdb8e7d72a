package value

import (
	"errors"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// ErrTooLarge reports an outcome or a model with more in it than can be compared.
var ErrTooLarge = errors.New("too many values to compare")

// decoder builds values from leaves and the memory that they refer to.
type decoder struct {
	*Space
	memory heap
	// repair is set for a solver's model, where anything may be ill formed, and is replaced by the nearest thing that is not.
	repair bool

	sites   map[uint64][]*site // by the hash of the base
	ids     map[uint64]*Object // the input's other objects, by the hash of the reference
	made    map[refKey]*Object
	pending []func() // fills objects in later, so that neither cycles nor long lists recurse
	cells   int
}

type refKey struct {
	hash uint64
	t    string
}

func (s *Space) decoder(m heap) *decoder {
	return &decoder{Space: s, memory: m, sites: map[uint64][]*site{}, ids: map[uint64]*Object{}, made: map[refKey]*Object{}}
}

// values decodes one value for each field, and returns the leaves that are left.
func (d *decoder) values(fields []ir.Field, leaves []ir.Value) ([]Value, []ir.Value) {
	values := make([]Value, len(fields))
	for i, f := range fields {
		n := len(d.form(f.Type).spans)
		values[i], leaves = d.value(f.Type, leaves[:n]), leaves[n:]
	}
	return values, leaves
}

// finish fills in the objects that the values so far refer to.
func (d *decoder) finish() error {
	for i := 0; i < len(d.pending) && d.cells <= mostCells; i++ {
		d.pending[i]()
	}
	if d.pending = nil; d.cells > mostCells {
		return ErrTooLarge
	}
	return nil
}

// afford counts n values of t against the limit, and reports whether there is room.
func (d *decoder) afford(t *ir.Type, n int) bool {
	if n < 0 || n > mostCells {
		n = mostCells + 1
	}
	d.cells += n * size(t)
	return d.cells <= mostCells
}

func (d *decoder) get(region *ir.Region, ref ir.Value) ir.Value {
	if content := d.fixed[region].Select(ref); !content.IsZero() || ref.Origin() == ir.OriginStatic && d.repair {
		return content
	}
	return d.memory[region].Select(ref)
}

func (d *decoder) value(t *ir.Type, leaves []ir.Value) Value {
	v := Value{Type: t}
	switch t.Kind {
	case ir.ScalarType:
		v.Bits = leaves[0].Bits
	case ir.StringType:
		v.Text = leaves[0].Text()
	case ir.ComplexType:
		v.Items = []Value{d.value(partOf(t), leaves), d.value(partOf(t), leaves[1:])}
	case ir.StructType:
		v.Items, _ = d.values(t.Fields, leaves)
	case ir.ArrayType:
		v.Items = d.array(t, leaves)
	case ir.PointerType:
		v.Object, v.Path = d.locate(view{leaves[0], leaves[1].Int(), memory.Width(t.Elem), flat(t.Elem), t.Elem.Kind == ir.ArrayType})
		d.noteAddress(&v, address{base: leaves[0], at: leaves[1].Int()})
	case ir.SliceType:
		return d.slice(t, leaves)
	default:
		if v.Object = d.object(t, leaves[0]); t.IsJava() && v.Object != nil && leaves[0].Node().Ctor.Kind == ir.Object {
			d.noteAddress(&v, address{base: leaves[0]})
		}
	}
	return v
}

// noteAddress keeps what the exact comparison needs to know of identity and overlap.
func (d *decoder) noteAddress(v *Value, a address) {
	if !d.repair && v.Object != nil && v.Object.ID == 0 {
		v.address = new(a)
	}
}

func (d *decoder) array(t *ir.Type, arrays []ir.Value) []Value {
	elem := flat(t)
	if !d.afford(elem, width(t)) {
		return nil
	}
	f, items := d.form(elem), make([]Value, width(t))
	leaves := make([]ir.Value, len(arrays))
	for j := range items {
		for i, array := range arrays {
			if leaves[i] = array.Select(index(j)); f.isArray[i] {
				leaves[i] = ir.Value{}
				for k := range int(f.spans[i]) {
					leaves[i] = leaves[i].Store(index(k), array.Select(index(j*int(f.spans[i])+k)))
				}
			}
		}
		items[j] = d.value(elem, leaves)
	}
	return items
}

func (d *decoder) slice(t *ir.Type, leaves []ir.Value) Value {
	base, length, capacity := leaves[0], leaves[2].Int(), leaves[3].Int()
	switch {
	case base.IsZero():
		return Value{Type: t}
	case d.repair:
		length, capacity = nearestLength(length), nearestLength(length)+nearestSpare(capacity-length)
	case base.Origin() != ir.OriginOld:
		capacity = length // what is in the spare capacity of a new slice is no part of an outcome
	}
	v := Value{Type: t, Len: int(length), Cap: int(capacity)}
	if capacity > mostCells {
		d.cells = mostCells + 1
		return v
	}
	v.Object, v.Path = d.locate(view{base, leaves[1].Int(), capacity * memory.Width(t.Elem), flat(t.Elem), true})
	d.noteAddress(&v, address{base, leaves[1].Int(), leaves[3].Int() * memory.Width(t.Elem)})
	return v
}

// read decodes n cells of t, which is not an array.
func (d *decoder) read(t *ir.Type, base ir.Value, at int64, n int, home memory.Home) []Value {
	items := make([]Value, n)
	if t.Kind == ir.StructType {
		for j := range items {
			items[j] = d.readStruct(t, base, at+int64(j))
		}
		return items
	}
	regions := d.homeRegions(home, t)
	arrays, leaves := make([]ir.Value, len(regions)), make([]ir.Value, len(regions))
	for i, region := range regions {
		if arrays[i] = d.get(region, base); arrays[i].IsZero() {
			arrays[i] = d.get(d.homeRegions(otherHome(home), t)[i], base)
		}
	}
	for j := range items {
		for i, array := range arrays {
			leaves[i] = array.Select(ir.IntValue(ir.I64, at+int64(j)))
		}
		items[j] = d.value(t, leaves)
	}
	return items
}

// otherHome is where else a variable may be: its address does not show whether it is an element of an array.
func otherHome(home memory.Home) memory.Home {
	if home == memory.ElementHome {
		return memory.LoneHome
	}
	return memory.ElementHome
}

func (d *decoder) readStruct(t *ir.Type, base ir.Value, at int64) Value {
	v := Value{Type: t, Items: make([]Value, len(t.Fields))}
	for i, ctor := range d.form(t).fields {
		field, fieldBase := t.Fields[i].Type, ir.RefValue(ctor, base)
		if field.Kind == ir.ArrayType {
			v.Items[i] = Value{Type: field, Items: d.read(flat(field), fieldBase, at*memory.Width(field), width(field), memory.ElementHome)}
		} else {
			v.Items[i] = d.read(field, fieldBase, at, 1, memory.FieldHome(ctor.Name))[0]
		}
	}
	return v
}

// unpack is the inverse of [Space.pack].
func (d *decoder) unpack(t *ir.Type, packed []ir.Value) Value {
	leaves := make([]ir.Value, len(packed))
	for i, isArray := range d.form(t).isArray {
		if !isArray {
			leaves[i] = packed[i]
			continue
		}
		for j, elem := range packed[i].Seq() {
			leaves[i] = leaves[i].Store(index(j), elem)
		}
	}
	return d.value(t, leaves)
}

// object decodes a reference that is one leaf, in a variable of type t.
func (d *decoder) object(t *ir.Type, ref ir.Value) *Object {
	if ref.IsZero() {
		return nil
	}
	key, old := refKey{hash: ref.Hash()}, d.ids[ref.Hash()]
	if d.repair && !t.IsJava() || t.Kind == ir.MapType && old == nil {
		key.t = t.ID // a model may give one reference to variables that could not share it
	}
	if known := d.made[key]; known != nil && (!d.repair || !t.IsJava() || admits(t, known.Type) || known.Type.ID == t.ID) {
		return known
	}
	o := &Object{Kind: Opaque, Type: t, Ref: ref}
	d.made[key] = o
	if old != nil {
		o.ID, t = old.ID, old.Type
	}
	switch dynamic := d.types[ref.Node().Ctor]; {
	case old != nil && old.Kind == Stub:
		*o = *old
	case t.Kind == ir.MapType:
		o.Kind, o.Type, o.Ref = Map, t, ir.Value{}
		d.pending = append(d.pending, func() { d.entries(o, ref) })
	case t.IsJava():
		d.javaObject(o, t, ref)
	case t.Kind == ir.InterfaceType && dynamic != nil && !dynamic.IsJava() && (!d.repair || implements(dynamic, t)):
		*o = Object{Kind: Boxed, Type: dynamic}
		o.Items = []Value{d.unpack(dynamic, ref.Node().Args)}
	case d.repair:
		*o = Object{Kind: Stub, Type: t}
	}
	return o
}

func (d *decoder) entries(o *Object, ref ir.Value) {
	mp := d.form(o.Type).mapped
	leaves := make([]ir.Value, len(mp.Values))
	for key := range d.get(mp.Has, ref).Entries() {
		if !d.afford(o.Type.Elem, 1) {
			return
		}
		switch {
		case mp.KeyCtor == nil:
			o.Keys = append(o.Keys, d.value(o.Type.Key, []ir.Value{key}))
		case key.Node() != nil && key.Node().Ctor == mp.KeyCtor:
			o.Keys = append(o.Keys, d.unpack(o.Type.Key, key.Node().Args))
		default:
			continue
		}
		for i, region := range mp.Values {
			leaves[i] = d.get(region, ref).Select(key)
		}
		o.Items = append(o.Items, d.value(o.Type.Elem, leaves))
	}
	if d.repair {
		const largest = 1 << 12
		// A model need only name the keys that are looked up.
		padMap(o, int(min(nearestLength(d.get(mp.Size, ref).Int()), largest)))
	}
}

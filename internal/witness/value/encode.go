package value

import (
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A heap is the content of a program's regions.
type heap map[*ir.Region]ir.Value

// with is m overlaid with the values that stand for regions. It also returns the other values.
func (m heap) with(regions []*ir.Region, values []ir.Value) (heap, []ir.Value) {
	changed := heap{}
	maps.Copy(changed, m)
	var plain []ir.Value
	for i, v := range values {
		if i < len(regions) && regions[i] != nil {
			changed[regions[i]] = v
		} else {
			plain = append(plain, v)
		}
	}
	return changed, plain
}

// Encoding is an input in the interpreter's terms. It is safe for concurrent use.
type Encoding struct {
	Input Input
	// Leaves are those of all the arguments, in order.
	Leaves []ir.Value

	space   *Space
	objects []*Object
	memory  heap
}

// Encode lays an input out in the program's memory.
func (s *Space) Encode(in Input) *Encoding {
	e := &Encoding{Input: in, space: s, objects: in.Objects(), memory: heap{}}
	e.Leaves = s.flattenAll(in.Args)
	w := writer{s, e.memory}
	for _, o := range e.objects {
		w.object(o)
	}
	return e
}

// Padding is the number of elements in the long arrays that the input's structs hold.
func (e *Encoding) Padding() (count int) {
	const longestShort = 64
	var visit func([]Value)
	visit = func(values []Value) {
		for _, v := range values {
			if v.Type.Kind == ir.ArrayType && len(v.Items) > longestShort {
				count += len(v.Items)
			} else {
				visit(v.Items)
			}
		}
	}
	for _, o := range e.objects {
		visit(o.Items)
	}
	return count
}

// Args are the arguments for a procedure that takes the input's leaves and then, in any order, regions and skolems.
// Those get small values that vary with the input.
func (e *Encoding) Args(proc *ir.Proc) []ir.Value {
	args, leaves := make([]ir.Value, len(proc.Params)), e.Leaves
	for i := range args {
		switch {
		case i < len(proc.ParamRegions) && proc.ParamRegions[i] != nil:
			args[i] = e.memory[proc.ParamRegions[i]]
		case len(leaves) > 0:
			args[i], leaves = leaves[0], leaves[1:]
		case proc.Params[i].Sort.IsInt():
			choices := uint64(2) << (e.digest(i) % 3)
			args[i].Bits = e.digest(-i-1) % choices
		}
	}
	return args
}

// digest is a hash of the arguments and of salt.
func (e *Encoding) digest(salt int) uint64 {
	return ir.SeqValue(append(slices.Clip(e.Leaves), index(salt))).Hash()
}

func index(i int) ir.Value { return ir.Value{Bits: uint64(i)} }

func (s *Space) flattenAll(values []Value) []ir.Value {
	var leaves []ir.Value
	for _, v := range values {
		leaves = s.flatten(leaves, v)
	}
	return leaves
}

// flatten appends the leaves of v.
func (s *Space) flatten(leaves []ir.Value, v Value) []ir.Value {
	switch v.Type.Kind {
	case ir.ScalarType:
		return append(leaves, ir.Value{Bits: v.Bits})
	case ir.StringType:
		return append(leaves, ir.TextValue(v.Text))
	case ir.StructType, ir.ComplexType:
		return append(leaves, s.flattenAll(v.Items)...)
	case ir.ArrayType:
		return append(leaves, s.flattenArray(v)...)
	case ir.PointerType:
		base, at := s.address(v)
		return append(leaves, base, index(at))
	case ir.SliceType:
		base, at := s.address(v)
		return append(leaves, base, index(at), index(v.Len), index(v.Cap))
	default:
		return append(leaves, s.ref(v.Object))
	}
}

func (s *Space) flattenArray(v Value) []ir.Value {
	f := s.form(flat(v.Type))
	arrays := make([]ir.Value, len(f.spans))
	for j, item := range v.Items {
		for i, leaf := range s.flatten(nil, item) {
			if !f.isArray[i] {
				arrays[i] = arrays[i].Store(index(j), leaf)
				continue
			}
			for key, elem := range leaf.Entries() {
				arrays[i] = arrays[i].Store(index(j*int(f.spans[i])+int(key.Bits)), elem)
			}
		}
	}
	return arrays
}

// address is where a pointer or slice begins.
func (s *Space) address(v Value) (base ir.Value, at int) {
	if v.Object == nil {
		return ir.Value{}, 0
	}
	base, at, t := s.ref(v.Object), v.Path[0], v.Object.Type
	for _, step := range v.Path[1:] {
		if t.Kind == ir.ArrayType {
			at, t = at+step, flat(t)
			continue
		}
		base, t = ir.RefValue(s.form(t).fields[step], base), t.Fields[step].Type
		at *= width(t)
	}
	return base, at
}

// StubCtor makes the references to stubs.
var StubCtor = ir.NewCtor("stub", ir.Object, ir.I64)

func (s *Space) ref(o *Object) ir.Value {
	switch {
	case o == nil:
		return ir.Value{}
	case !o.Ref.IsZero():
		return o.Ref
	case o.Kind == Stub:
		return ir.RefValue(StubCtor, index(-o.ID))
	case o.Kind == Enum:
		return ir.RefValue(s.form(o.Type).ctor, index(o.Ordinal))
	case o.Kind == Boxed && !o.Type.IsJava():
		return s.pack(s.form(o.Type).box, o.Items[0])
	case o.Kind == Cells:
		return ir.RefValue(s.form(o.Type).allocation, index(-o.ID))
	}
	return ir.RefValue(s.form(o.Type).ctor, append([]ir.Value{index(-o.ID)}, payload(o)...)...)
}

// payload is what a JVM reference carries after its number.
func payload(o *Object) []ir.Value {
	switch {
	case o.Kind == Array && o.Type.Elem.IsJava():
		return []ir.Value{index(len(o.Items)), ir.RefValue(memory.ClassTag(o.Type).Ctor)}
	case o.Kind == Array:
		return []ir.Value{index(len(o.Items))}
	case o.Kind == Boxed:
		return []ir.Value{{Bits: o.Items[0].Bits}}
	case o.Kind == String:
		chars := make([]ir.Value, len(o.Chars))
		for i, c := range o.Chars {
			chars[i] = index(int(c))
		}
		return []ir.Value{ir.SeqValue(chars)}
	}
	return nil
}

// pack puts v in a box or a map's key, whose arrays are sequences.
func (s *Space) pack(ctor *ir.Ctor, v Value) ir.Value {
	f, leaves := s.form(v.Type), s.flatten(nil, v)
	for i, leaf := range leaves {
		if f.isArray[i] {
			elems := make([]ir.Value, f.spans[i])
			for j := range elems {
				elems[j] = leaf.Select(index(j))
			}
			leaves[i] = ir.SeqValue(elems)
		}
	}
	return ir.RefValue(ctor, leaves...)
}

// writer stores values in a memory.
type writer struct {
	*Space
	memory heap
}

func (w writer) put(region *ir.Region, ref, content ir.Value) {
	w.memory[region] = w.memory[region].Store(ref, content)
}

func (w writer) object(o *Object) {
	switch o.Kind {
	case Cells, Array:
		base := w.ref(o)
		w.cells(o.Items, base, 0, homeOf(base))
	case Instance:
		ref := w.ref(o)
		for i, region := range w.form(o.Type).regions {
			w.put(region, ref, w.flatten(nil, o.Items[i])[0])
		}
	case Map:
		w.entries(o)
	default:
	}
}

// homeOf tells from an address what kind of variable it is. A lone one passes for an element.
func homeOf(base ir.Value) memory.Home {
	switch node := base.Node(); {
	case node == nil:
	case node.Ctor.Kind == ir.Interior:
		return memory.FieldHome(node.Ctor.Name)
	case memory.IsGlobal(node.Ctor):
		return memory.GlobalHome(node.Ctor)
	}
	return memory.ElementHome
}

// cells stores values of one type, which is not an array, from an index on.
func (w writer) cells(items []Value, base ir.Value, at int, home memory.Home) {
	if len(items) == 0 {
		return
	}
	t := items[0].Type
	if t.Kind == ir.StructType {
		for j, item := range items {
			w.fields(item, base, at+j)
		}
		return
	}
	for i, region := range w.homeRegions(home, t) {
		array := w.memory[region].Select(base)
		var leaves [4]ir.Value
		for j, item := range items {
			array = array.Store(index(at+j), w.flatten(leaves[:0], item)[i])
		}
		w.put(region, base, array)
	}
}

func (w writer) fields(v Value, base ir.Value, at int) {
	for i, ctor := range w.form(v.Type).fields {
		if field := v.Items[i]; field.Type.Kind == ir.ArrayType {
			w.cells(field.Items, ir.RefValue(ctor, base), at*len(field.Items), memory.ElementHome)
		} else {
			w.cells(v.Items[i:i+1], ir.RefValue(ctor, base), at, memory.FieldHome(ctor.Name))
		}
	}
}

func (w writer) entries(o *Object) {
	mp, ref := w.form(o.Type).mapped, w.ref(o)
	w.put(mp.Size, ref, index(len(o.Keys)))
	regions := slices.Concat([]*ir.Region{mp.Has}, mp.Values)
	for i, key := range o.Keys {
		var packed ir.Value
		if mp.KeyCtor == nil {
			packed = w.flatten(nil, key)[0]
		} else {
			packed = w.pack(mp.KeyCtor, key)
		}
		for j, leaf := range w.flatten([]ir.Value{ir.BoolValue(true)}, o.Items[i]) {
			w.put(regions[j], ref, w.memory[regions[j]].Select(ref).Store(packed, leaf))
		}
	}
}

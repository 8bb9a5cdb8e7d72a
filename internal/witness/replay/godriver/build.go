//go:build go1.22

package godriver

import (
	"math"
	"reflect"
	"unsafe"
)

// A world holds the objects of one request. Each is built when it is first referred to, with the type that
// the referring place has. So one input serves two versions of a program, whose types only match in structure.
type world struct {
	links   Links
	objects []Node
	blocks  map[int]block         // the built Cells and Globals
	shared  map[int]reflect.Value // the built maps and stubs
	args    []reflect.Value
	looking bool // a snapshot is being taken
	scripts []script
	calls   []Node
	types   typeTable
	named   map[unsafe.Pointer]string
}

func newWorld(links Links, request Node) *world {
	w := &world{links: links, objects: request.Kids[1].Kids, blocks: map[int]block{}, shared: map[int]reflect.Value{}}
	for _, n := range request.Kids[3].Kids {
		w.scripts = append(w.scripts, script{replies: n.Kids})
	}
	w.types, w.named = newTypeTable(request.Kids[4].Kids), map[unsafe.Pointer]string{}
	for _, n := range request.Kids[5].Kids {
		if v := content(w.variable(n)); v.Kind() == reflect.Pointer && !v.IsNil() && w.named[v.UnsafePointer()] == "" {
			w.named[v.UnsafePointer()] = n.Text
		}
	}
	return w
}

func (w *world) variable(index Node) reflect.Value {
	return reflect.ValueOf(w.links.Variables[index.Num]).Elem()
}

func (w *world) linkedType(index Node) reflect.Type {
	return reflect.TypeOf(w.links.Types[index.Num]).Elem()
}

func (w *world) setGlobals() {
	for i, object := range w.objects {
		if object.Tag == Global {
			w.block(i, nil)
		}
	}
}

func (w *world) make(t reflect.Type, n Node) reflect.Value {
	v := reflect.New(t).Elem()
	w.set(v, n)
	return v
}

func (w *world) set(v reflect.Value, n Node) {
	switch n.Tag {
	case Nil:
		v.SetZero()
	case Bits:
		setScalar(v, n.Num)
	case Text:
		v.SetString(n.Text)
	case List:
		w.setParts(v, n.Kids, n.Text)
	case Boxed:
		if !w.linkedType(n).AssignableTo(v.Type()) {
			fail(IllTyped)
		}
		v.Set(w.make(w.linkedType(n), n.Kids[0]))
	case Constant:
		v.Set(content(w.variable(n)))
	default:
		w.setReference(v, n)
	}
}

// content looks through an interface.
func content(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface && !v.IsNil() {
		return v.Elem()
	}
	return v
}

func setScalar(v reflect.Value, bits uint64) {
	switch {
	case v.CanInt():
		v.SetInt(int64(bits))
	case v.CanUint():
		v.SetUint(bits)
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(bits))
	default:
		v.SetBool(bits != 0)
	}
}

func (w *world) setParts(v reflect.Value, parts []Node, fields string) {
	switch {
	case v.CanComplex():
		v.SetComplex(complex(math.Float64frombits(parts[0].Num), math.Float64frombits(parts[1].Num)))
	case v.Kind() == reflect.Array:
		w.fill(blockOf(v), parts)
	case v.Type().PkgPath() == "sync":
		v.SetZero() // the state of a lock is not modelled, and a made-up one could block for ever
	case v.Type() == regexpType:
		setRegexp(v, parts, fields)
	case fieldNames(v.Type()) != fields:
		fail("the compiled " + v.Type().String() + " has other fields")
	default:
		for i, part := range parts {
			w.set(field(v, i), part)
		}
	}
	if v.Type() == valueType && !v.IsZero() {
		fail("a reflect.Value cannot be built")
	}
}

func fieldNames(t reflect.Type) (names string) {
	for i := range t.NumField() {
		names += t.Field(i).Name + " "
	}
	return names
}

func (w *world) fill(b block, items []Node) {
	if b.count != len(items) {
		fail("a compiled array has another length")
	}
	for i, item := range items {
		w.set(b.at(i), item)
	}
}

func (w *world) setReference(v reflect.Value, ref Node) {
	switch w.objects[ref.Num].Tag {
	case Map:
		v.Set(w.mapOf(ref.Int(), v.Type()).Convert(v.Type()))
	case Stub:
		v.Set(w.stub(ref.Int(), v.Type()).Convert(v.Type()))
	default:
		w.setAddress(v, ref)
	}
}

func (w *world) setAddress(v reflect.Value, ref Node) {
	length, capacity, path := ref.Kids[0].Int(), ref.Kids[1].Int(), ref.Kids[2:]
	elem := v.Type().Elem()
	cell, _ := flat(elem)
	if len(path) > 1 {
		cell = nil
	}
	b := w.block(ref.Int(), cell)
	switch {
	case v.Kind() == reflect.Slice && (capacity == 0 || elem.Size() == 0):
		v.Set(reflect.MakeSlice(v.Type(), length, capacity))
	case v.Kind() == reflect.Slice:
		array := reflect.NewAt(reflect.ArrayOf(capacity, elem), blockOf(b.follow(path)).start)
		v.Set(array.Elem().Slice(0, length).Convert(v.Type()))
	case elem.Size() == 0:
		v.Set(reflect.New(elem).Convert(v.Type()))
	default:
		v.Set(reflect.NewAt(elem, blockOf(b.follow(path)).start).Convert(v.Type()))
	}
}

// block gives the memory of an object. The type of its cells is nil when the reference is to a part of a cell.
func (w *world) block(index int, cell reflect.Type) block {
	if b, built := w.blocks[index]; built {
		if cell != nil && cell.Size() != b.cell.Size() {
			fail("one object is both a " + cell.String() + " and a " + b.cell.String())
		}
		return b
	}
	object := w.objects[index]
	head, items := object.Kids[0], object.Kids[1:]
	switch object.Tag {
	case Table:
		return table(w.variable(head))
	case Global:
		w.blocks[index] = blockOf(w.variable(head))
	default:
		if cell == nil {
			cell = w.linkedType(head)
		}
		w.blocks[index] = block{reflect.MakeSlice(reflect.SliceOf(cell), len(items), len(items)).UnsafePointer(), cell, len(items)}
	}
	w.fill(w.blocks[index], items)
	return w.blocks[index]
}

func table(variable reflect.Value) block {
	if v := content(variable); v.Kind() == reflect.Pointer || v.Kind() == reflect.Slice {
		return target(v)
	}
	return blockOf(variable)
}

func (w *world) mapOf(index int, t reflect.Type) reflect.Value {
	if m, built := w.shared[index]; built {
		return m
	}
	m := addressable(reflect.MakeMap(t))
	w.shared[index] = m
	for entries := w.objects[index].Kids[1:]; len(entries) > 0; entries = entries[2:] {
		m.SetMapIndex(w.make(t.Key(), entries[0]), w.make(t.Elem(), entries[1]))
	}
	return m
}

//go:build go1.22

package godriver

import (
	"math"
	"reflect"
	"slices"
	"unsafe"
)

// cellLimit is how many cells a snapshot may hold.
const cellLimit = 1 << 21

// A camera takes one snapshot. It first finds all the memory that the roots reach and joins what overlaps,
// so that a pointer into a slice, or two views of one array, come out as references to one object.
type camera struct {
	*world
	cells   int
	scanned map[block]bool
	reached []block                // after join: disjoint, by address
	index   map[unsafe.Pointer]int // of the objects taken so far, by their address
	inputs  map[unsafe.Pointer]int // the index in the request of each built object
	objects []Node
}

// snapshot gives a List of the objects and of the roots. With all, it has every input object, reachable or not.
func (w *world) snapshot(roots []reflect.Value, all bool) Node {
	c := &camera{world: w, scanned: map[block]bool{}, index: map[unsafe.Pointer]int{}, inputs: map[unsafe.Pointer]int{}}
	w.looking = true
	defer func() { w.looking = false }()
	var extra []reflect.Value
	for i := range w.objects {
		if b, ok := w.blocks[i]; ok && !b.empty() {
			c.inputs[b.start] = i
			extra = append(extra, reflect.NewAt(reflect.ArrayOf(b.count, b.cell), b.start))
		} else if v, ok := w.shared[i]; ok {
			c.inputs[word(v)] = i
			extra = append(extra, v)
		}
	}
	everything := slices.Clone(roots)
	if all {
		everything = append(everything, extra...)
	}
	for i, v := range everything {
		everything[i] = addressable(v)
		c.scan(everything[i])
	}
	c.join()
	values := make([]Node, len(everything))
	for i, v := range everything {
		values[i] = c.take(v)
	}
	return ListOf(ListOf(c.objects...), ListOf(values[:len(roots)]...))
}

// opaque reports whether v is a stub, or a lock or such, whose inside is no part of the outcome.
func (c *camera) opaque(v reflect.Value) bool {
	if v.Kind() == reflect.Pointer {
		i, isInput := c.inputs[word(v)]
		return isInput && c.world.objects[i].Tag == Stub
	}
	return v.Kind() == reflect.Struct && v.Type().PkgPath() == "sync"
}

func (c *camera) scan(v reflect.Value) {
	if c.cells++; c.cells > cellLimit {
		fail("the outcome is too large to compare")
	}
	v = asModelled(v)
	switch kind := v.Kind(); {
	case v.IsZero() || c.opaque(v):
	case kind == reflect.Pointer || kind == reflect.Slice:
		c.scanBlock(c.widen(target(v)))
	case kind == reflect.Interface:
		c.scan(addressable(v.Elem()))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			c.scan(field(v, i))
		}
	case kind == reflect.Array:
		c.scanCells(blockOf(v))
	case kind == reflect.Map && !c.scanned[block{start: word(v)}]:
		c.scanned[block{start: word(v)}] = true
		for _, part := range entries(v) {
			c.scan(part)
		}
	}
}

// widen gives the whole input object that b is a part of, or else b.
func (c *camera) widen(b block) block {
	for _, input := range c.blocks {
		if !b.empty() && input.from() <= b.from() && b.to() <= input.to() {
			return input
		}
	}
	return b
}

func (c *camera) scanBlock(b block) {
	if !c.scanned[b] {
		c.scanned[b] = true
		if !b.empty() {
			c.reached = append(c.reached, b)
		}
		c.scanCells(b)
	}
}

func (c *camera) scanCells(b block) {
	for i := range b.count {
		c.scan(b.at(i))
	}
}

// entries lists the keys and values of a map in turn.
func entries(m reflect.Value) (parts []reflect.Value) {
	for entry := m.MapRange(); entry.Next(); {
		parts = append(parts, addressable(entry.Key()), addressable(entry.Value()))
	}
	return parts
}

func (c *camera) join() {
	slices.SortFunc(c.reached, func(a, b block) int {
		if a.from() != b.from() {
			return int(a.from() - b.from())
		}
		return int(b.to() - a.to())
	})
	var joined []block
	for _, b := range c.reached {
		if len(joined) == 0 || joined[len(joined)-1].to() <= b.from() {
			joined = append(joined, b)
			continue
		}
		switch last := &joined[len(joined)-1]; {
		case last.pathTo(b) != nil:
		case b.pathTo(*last) != nil:
			*last = b
		case sameLayout(last.cell, b.cell):
			last.count = int((b.to() - last.from()) / last.cell.Size())
		default:
			fail("one object is both a " + b.cell.String() + " and a " + last.cell.String())
		}
	}
	c.reached = joined
}

func (c *camera) take(v reflect.Value) Node {
	v = asModelled(v)
	switch kind := v.Kind(); {
	case v.CanInt():
		return Node{Tag: Bits, Num: uint64(v.Int())}
	case v.CanUint():
		return Node{Tag: Bits, Num: v.Uint()}
	case v.CanFloat():
		return float(v.Float())
	case v.CanComplex():
		return ListOf(float(real(v.Complex())), float(imag(v.Complex())))
	case kind == reflect.String:
		return Node{Tag: Text, Text: v.String()}
	case kind == reflect.Array:
		return ListOf(c.takeCells(blockOf(v))...)
	case v.IsZero() || kind == reflect.Struct && c.opaque(v):
		return Node{Tag: Nil}
	case kind == reflect.Bool:
		return Number(1)
	case kind == reflect.Struct:
		fields := make([]Node, v.NumField())
		for i := range fields {
			fields[i] = c.take(field(v, i))
		}
		return Node{Tag: List, Text: fieldNames(v.Type()), Kids: fields}
	}
	return c.takeReference(v)
}

func float(f float64) Node { return Node{Tag: Bits, Num: math.Float64bits(f)} }

func (c *camera) takeCells(b block) []Node {
	cells := make([]Node, b.count)
	for i := range cells {
		cells[i] = c.take(b.at(i))
	}
	return cells
}

func (c *camera) takeReference(v reflect.Value) Node {
	switch kind := v.Kind(); {
	case kind == reflect.Interface:
		return c.takeInterface(addressable(v.Elem()))
	case kind == reflect.Map:
		return c.object(Map, word(v), v.Type(), func() (parts []Node) {
			for _, part := range entries(v) {
				parts = append(parts, c.take(part))
			}
			return parts
		})
	case kind == reflect.Slice || kind == reflect.Pointer && !c.opaque(v):
		return c.takeAddress(v)
	}
	return c.object(Opaque, word(v), v.Type(), func() []Node { return nil })
}

func (c *camera) takeInterface(held reflect.Value) Node {
	if held.Kind() == reflect.Pointer && c.opaque(held) {
		return c.takeReference(held)
	}
	n := Node{Tag: Boxed, Num: uint64(c.types.indexOf(held.Type())), Kids: []Node{c.take(held)}}
	if message, ok := c.types.message(held); ok {
		n.Kids = append(n.Kids, Node{Tag: Text, Text: message})
	}
	return n
}

func (c *camera) takeAddress(v reflect.Value) Node {
	b, path := target(v), []Node{Number(0)}
	var address unsafe.Pointer // memory of no size has no identity
	if !b.empty() {
		i, _ := slices.BinarySearchFunc(c.reached, b.from(), func(whole block, at uintptr) int {
			if whole.to() <= at {
				return -1
			}
			return 1
		})
		b, path, address = c.reached[i], c.reached[i].pathTo(b), c.reached[i].start
	}
	ref := c.object(Cells, address, b.cell, func() []Node { return c.takeCells(b) })
	if v.Kind() == reflect.Slice {
		ref.Kids = append([]Node{Number(v.Len()), Number(v.Cap())}, path...)
	} else {
		ref.Kids = append([]Node{Number(0), Number(0)}, path...)
	}
	return ref
}

// object takes the object at address, unless it is taken already, and refers to it.
func (c *camera) object(tag byte, address unsafe.Pointer, t reflect.Type, items func() []Node) Node {
	i, taken := c.index[address]
	if !taken || address == nil {
		i = len(c.objects)
		c.index[address] = i
		c.objects = append(c.objects, Node{})
		n := Node{Tag: tag, Text: c.named[address], Kids: append([]Node{Number(c.types.indexOf(t))}, items()...)}
		if input, ok := c.inputs[address]; ok {
			n.Num = uint64(input + 1)
		}
		c.objects[i] = n
	}
	return Node{Tag: Ref, Num: uint64(i)}
}

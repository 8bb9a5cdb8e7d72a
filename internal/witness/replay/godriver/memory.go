//go:build go1.22

package godriver

import (
	"reflect"
	"unsafe"
)

// A block is a stretch of memory that holds count cells. A cell is never an array: arrays are laid flat.
type block struct {
	start unsafe.Pointer
	cell  reflect.Type
	count int
}

// flat gives the type of the cells of t, and how many it has.
func flat(t reflect.Type) (cell reflect.Type, count int) {
	for count = 1; t.Kind() == reflect.Array; t = t.Elem() {
		count *= t.Len()
	}
	return t, count
}

// blockOf is the memory of v, which is addressable.
func blockOf(v reflect.Value) block {
	cell, count := flat(v.Type())
	return block{v.Addr().UnsafePointer(), cell, count}
}

// target is the memory that a pointer or a slice reaches.
func target(v reflect.Value) block {
	cell, count := flat(v.Type().Elem())
	if v.Kind() == reflect.Slice {
		count *= v.Cap()
	}
	return block{v.UnsafePointer(), cell, count}
}

func (b block) from() uintptr { return uintptr(b.start) }
func (b block) to() uintptr   { return b.from() + uintptr(b.count)*b.cell.Size() }
func (b block) empty() bool   { return b.from() == b.to() }

func (b block) at(i int) reflect.Value {
	return reflect.NewAt(b.cell, unsafe.Add(b.start, uintptr(i)*b.cell.Size())).Elem()
}

// follow gives the cell at the end of path.
func (b block) follow(path []Node) reflect.Value {
	v := b.at(path[0].Int())
	for _, step := range path[1:] {
		if v.Kind() == reflect.Array {
			v = blockOf(v).at(step.Int())
		} else {
			v = field(v, step.Int())
		}
	}
	return v
}

// pathTo is the inverse of follow. It gives nil if part is not a part of b.
func (b block) pathTo(part block) []Node {
	if b.empty() || part.from() < b.from() || part.to() > b.to() {
		return nil
	}
	index := int((part.from() - b.from()) / b.cell.Size())
	cell := b.at(index)
	if sameLayout(b.cell, part.cell) {
		return []Node{Number(index)}
	}
	for i := 0; cell.Kind() == reflect.Struct && i < cell.NumField(); i++ {
		f := field(cell, i)
		if inner := blockOf(f).pathTo(part); inner != nil {
			if f.Kind() != reflect.Array {
				inner = inner[1:]
			}
			return append([]Node{Number(index), Number(i)}, inner...)
		}
	}
	return nil
}

func sameLayout(a, b reflect.Type) bool {
	return a == b || a.Kind() == b.Kind() && a.ConvertibleTo(b)
}

// field is a field of an addressable struct, which can be set even if it is unexported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

// addressable copies v into a variable.
func addressable(v reflect.Value) reflect.Value {
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}

// word is the first word of an addressable value. It tells maps, and closures, apart.
func word(v reflect.Value) unsafe.Pointer { return *(*unsafe.Pointer)(v.Addr().UnsafePointer()) }

//go:build go1.22

package godriver

import "reflect"

// A typeTable describes the types that snapshots mention, and those that they are made of.
//
// A description's Num is a [reflect.Kind] and its Text the type's ID. Its Kids are the type as Go prints it,
// whether it is an error, its size or an array's length, and then its parts: the key and element, or the fields.
// A part's Num is an index into the table, and its Text is a field's name.
type typeTable struct {
	index      map[reflect.Type]int
	described  []Node
	safeErrors map[string]bool // by ID
	allSafe    bool            // the sandbox is on
}

func newTypeTable(safeErrors []Node) typeTable {
	table := typeTable{index: map[reflect.Type]int{}, safeErrors: map[string]bool{}}
	for _, id := range safeErrors {
		table.safeErrors[id.Text] = true
	}
	return table
}

func (table *typeTable) indexOf(t reflect.Type) int {
	if i, known := table.index[t]; known {
		return i
	}
	i := len(table.described)
	table.index[t] = i
	table.described = append(table.described, Node{})
	isError, size := Number(0), Number(int(t.Size()))
	if t.Implements(reflect.TypeFor[error]()) {
		isError = Number(1)
	}
	if t.Kind() == reflect.Array {
		size = Number(t.Len())
	}
	kids := append([]Node{{Tag: Text, Text: t.String()}, isError, size}, table.parts(t)...)
	table.described[i] = Node{Tag: List, Num: uint64(t.Kind()), Text: id(t), Kids: kids}
	return i
}

func (table *typeTable) parts(t reflect.Type) (parts []Node) {
	switch t.Kind() {
	case reflect.Map:
		return []Node{Number(table.indexOf(t.Key())), Number(table.indexOf(t.Elem()))}
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return []Node{Number(table.indexOf(t.Elem()))}
	case reflect.Struct:
		for i := range t.NumField() {
			parts = append(parts, Node{Tag: Bits, Num: uint64(table.indexOf(t.Field(i).Type)), Text: t.Field(i).Name})
		}
	default:
	}
	return parts
}

// id spells a type with import paths as qualifiers, as far as reflection allows.
func id(t reflect.Type) string {
	switch {
	case t.PkgPath() != "":
		return t.PkgPath() + "." + t.Name()
	case t.Kind() == reflect.Pointer:
		return "*" + id(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + id(t.Elem())
	case t.Kind() == reflect.Map:
		return "map[" + id(t.Key()) + "]" + id(t.Elem())
	}
	return t.String()
}

// message gives the text of an error whose Error method is safe to call, and returns.
func (table *typeTable) message(v reflect.Value) (text string, ok bool) {
	err, isError := v.Interface().(error)
	if !isError || !table.allSafe && !hasPlainMessage(v.Type()) && !table.safeErrors[id(v.Type())] {
		return "", false
	}
	defer func() { _ = recover() }()
	return err.Error(), true
}

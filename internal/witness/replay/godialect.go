package replay

import (
	"reflect"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A goDialect reads the Go driver's answers. It holds the types that they mention.
type goDialect []*ir.Type

var (
	signedSorts   = map[int]*ir.Sort{1: ir.I8, 2: ir.I16, 4: ir.I32, 8: ir.I64}
	unsignedSorts = map[int]*ir.Sort{1: ir.U8, 2: ir.U16, 4: ir.U32, 8: ir.U64}
	floatSorts    = map[int]*ir.Sort{4: ir.F32, 8: ir.F64}

	typeKinds = map[reflect.Kind]ir.TypeKind{
		reflect.Complex64: ir.ComplexType, reflect.Complex128: ir.ComplexType, reflect.String: ir.StringType,
		reflect.Pointer: ir.PointerType, reflect.Slice: ir.SliceType, reflect.Array: ir.ArrayType,
		reflect.Struct: ir.StructType, reflect.Map: ir.MapType, reflect.Interface: ir.InterfaceType,
		reflect.Func: ir.FuncType, reflect.Chan: ir.ChanType, reflect.UnsafePointer: ir.OpaqueType,
	}
)

// newGoDialect uses the program's own types where it has them, so that native values compare with the interpreter's.
func newGoDialect(descriptions []wire.Node, known map[string]*ir.Type) goDialect {
	d := make(goDialect, len(descriptions))
	for i, n := range descriptions {
		t := known[n.Text]
		if t == nil || t.Kind != typeKinds[reflect.Kind(n.Num)] || t.Kind == ir.StructType && !slices.EqualFunc(t.Fields, n.Kids[3:], sameName) {
			t = &ir.Type{}
		}
		d[i] = t
	}
	for i, n := range descriptions {
		if d[i].ID == "" {
			*d[i] = d.describe(n)
		}
	}
	return d
}

func sameName(f ir.Field, n wire.Node) bool { return f.Name == n.Text }

func (d goDialect) describe(n wire.Node) ir.Type {
	kind, size, parts := reflect.Kind(n.Num), n.Kids[2].Int(), n.Kids[3:]
	t := ir.Type{Kind: typeKinds[kind], ID: n.Text, Name: n.Kids[0].Text, Sort: sortOf(kind, size)}
	if n.Kids[1].Num != 0 {
		t.Methods = []ir.Field{{Name: "Error"}}
	}
	switch kind {
	case reflect.Struct:
		for _, f := range parts {
			t.Fields = append(t.Fields, ir.Field{Name: f.Text, Type: d[f.Num]})
		}
	case reflect.Map:
		t.Key, t.Elem = d[parts[0].Num], d[parts[1].Num]
	case reflect.Array:
		t.Elem, t.Len = d[parts[0].Num], int64(size)
	case reflect.Pointer, reflect.Slice:
		t.Elem = d[parts[0].Num]
	default:
	}
	return t
}

func sortOf(kind reflect.Kind, size int) *ir.Sort {
	switch {
	case kind == reflect.Bool:
		return ir.Bool
	case kind <= reflect.Int64:
		return signedSorts[size]
	case kind <= reflect.Uintptr:
		return unsignedSorts[size]
	case kind <= reflect.Float64:
		return floatSorts[size]
	case kind <= reflect.Complex128:
		return floatSorts[size/2]
	}
	return nil
}

func (d goDialect) object(s *snapshot, n wire.Node) value.Object {
	if n.Tag == wire.Boxed {
		return d.boxed(s, n)
	}
	o, items := value.Object{Kind: value.Opaque, Type: d[n.Kids[0].Num]}, n.Kids[1:]
	switch n.Tag {
	case wire.Cells:
		o.Kind, o.Items = value.Cells, s.values(items, o.Type)
		if o.Name = n.Text; o.Name != "" {
			o.Ref = ir.RefValue(ir.NewCtor(o.Name, ir.Static))
		}
	case wire.Map:
		for o.Kind = value.Map; len(items) > 0; items = items[2:] {
			o.Keys, o.Items = append(o.Keys, s.value(items[0], o.Type.Key)), append(o.Items, s.value(items[1], o.Type.Elem))
		}
	}
	return o
}

func (d goDialect) boxed(s *snapshot, n wire.Node) value.Object {
	o := value.Object{Kind: value.Boxed, Type: d[n.Num], Items: s.values(n.Kids[:1], d[n.Num])}
	if len(n.Kids) > 1 {
		o.Message = &n.Kids[1].Text
	}
	return o
}

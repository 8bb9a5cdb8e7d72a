package replay

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type primitive struct {
	name, descriptor string
	sort             *ir.Sort
}

var primitives = []primitive{
	{"boolean", "Z", ir.Bool}, {"byte", "B", ir.I8}, {"short", "S", ir.I16}, {"char", "C", ir.U16},
	{"int", "I", ir.I32}, {"long", "J", ir.I64}, {"float", "F", ir.F32}, {"double", "D", ir.F64},
	{"byte", "B", ir.U8}, // in a port whose Go side has []byte
}

func findPrimitive(match func(primitive) bool) (primitive, bool) {
	if i := slices.IndexFunc(primitives, match); i >= 0 {
		return primitives[i], true
	}
	return primitive{}, false
}

// className is what Class.getName gives for t.
func className(t *ir.Type) string {
	switch t.Kind {
	case ir.JavaArrayType:
		return "[" + descriptor(t.Elem)
	case ir.ScalarType:
		p, _ := findPrimitive(func(p primitive) bool { return p.sort == t.Sort })
		return p.name
	default:
		return t.ID
	}
}

func descriptor(t *ir.Type) string {
	name := className(t)
	if p, ok := findPrimitive(func(p primitive) bool { return p.name == name }); ok {
		return p.descriptor
	}
	if t.Kind == ir.JavaArrayType {
		return name
	}
	return "L" + name + ";"
}

// A jvmDialect reads the JVM driver's answers. It holds the program's types by their class names.
type jvmDialect map[string]*ir.Type

func newJVMDialect(known map[string]*ir.Type) jvmDialect {
	d := jvmDialect{}
	for _, t := range known {
		if t.IsJava() {
			d[className(t)] = t
		}
	}
	return d
}

// typeNamed gives the type of a class name or of an element's descriptor. A class that the program lacks has no fields.
func (d jvmDialect) typeNamed(name string) *ir.Type {
	if p, ok := findPrimitive(func(p primitive) bool { return p.name == name }); ok {
		return &ir.Type{Kind: ir.ScalarType, ID: p.name, Name: p.name, Sort: p.sort}
	}
	if t := d[name]; t != nil {
		return t
	}
	element, isArray := strings.CutPrefix(name, "[")
	if !isArray {
		return &ir.Type{Kind: ir.JavaObjectType, ID: name, Name: name}
	}
	if p, ok := findPrimitive(func(p primitive) bool { return p.descriptor == element }); ok {
		element = p.name
	} else if element[0] == 'L' {
		element = element[1 : len(element)-1]
	}
	elem := d.typeNamed(element)
	return &ir.Type{Kind: ir.JavaArrayType, ID: elem.ID + "[]", Name: elem.Name + "[]", Elem: elem}
}

func (d jvmDialect) object(s *snapshot, n wire.Node) value.Object {
	o := value.Object{Kind: value.Opaque, Type: d.typeNamed(n.Text)}
	learnt := o.Type // what the answer says of a class that the program lacks goes here
	if known := d[n.Text]; known != nil && n.Tag == wire.Instance && known.Java == ir.JavaAbstract && isSpelled(n) {
		learnt = &ir.Type{Kind: ir.JavaObjectType, ID: known.ID, Name: known.Name}
		o.Type = learnt
	} else if known != nil {
		learnt = &ir.Type{}
	}
	switch n.Tag {
	case wire.Global:
		o.Items = s.values(n.Kids, o.Type)
	case wire.Array:
		o.Kind, o.Items = value.Array, s.values(n.Kids, o.Type.Elem)
	case wire.String:
		o.Kind, learnt.Java = value.String, ir.JavaString
		for _, c := range n.Kids {
			o.Chars = append(o.Chars, uint16(c.Num))
		}
	case wire.Box:
		learnt.Java, learnt.Elem = ir.JavaBoxed, d.typeNamed(n.Kids[0].Text)
		o.Kind, o.Items = value.Boxed, s.values(n.Kids, learnt.Elem)
	case wire.Enum:
		o.Kind, o.Ordinal, learnt.Java = value.Enum, n.Kids[0].Int(), ir.JavaEnum
		for _, constant := range n.Kids[1:] {
			learnt.Constants = append(learnt.Constants, constant.Text)
		}
	case wire.Instance:
		for _, f := range n.Kids {
			owner, name := splitQualified(f.Text)
			learnt.Fields = append(learnt.Fields, ir.Field{Owner: owner, Name: name, Type: d.typeNamed(f.Kids[1].Text), Final: isSpelled(n)})
		}
		o.Kind, o.Items = value.Instance, fieldValues(s, o.Type, n.Kids)
	}
	return o
}

// isSpelled reports whether the driver gave an instance of the JDK's as its text.
func isSpelled(n wire.Node) bool {
	return strings.HasPrefix(n.Text, "java.") && len(n.Kids) == 1 && n.Kids[0].Text == n.Text+".text"
}

// fieldValues picks the fields that the class has in the model. One that reflection hides reads as zero.
func fieldValues(s *snapshot, class *ir.Type, fields []wire.Node) []value.Value {
	values := make([]value.Value, len(class.Fields))
	for i, f := range class.Fields {
		values[i] = value.Zero(f.Type)
		if at := slices.IndexFunc(fields, func(n wire.Node) bool { return n.Text == f.Owner+"."+f.Name }); at >= 0 {
			values[i] = s.value(fields[at].Kids[0], f.Type)
		}
	}
	return values
}

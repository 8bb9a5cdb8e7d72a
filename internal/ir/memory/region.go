package memory

import (
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Home says what kind of variable an address is, which decides the regions that hold it.
// The zero Home is that of an address that could be any of them.
type Home string

// The homes that have no name in them.
const (
	ElementHome Home = "[]"  // an element of a slice or array
	LoneHome    Home = "new" // an allocation of its own
)

// FieldHome is the home of the struct fields of that name.
func FieldHome(name string) Home { return Home("." + name) }

// GlobalHome is the home of the variable that the constructor of its address stands for.
func GlobalHome(address *ir.Ctor) Home { return Home(address.Name) }

// FieldCtor makes the base of a field's address from the base of its struct's.
func FieldCtor(name string) *ir.Ctor { return ir.NewCtor(name, ir.Interior, ir.Ref) }

// Regions lists the regions that hold the leaves of a t, which is neither a struct nor an array.
func (h Home) Regions(t *ir.Type) []*ir.Region { return h.regions(t, "") }

func (h Home) regions(t *ir.Type, private string) []*ir.Region {
	leaves := Leaves(Shape(t), t)
	regions := make([]*ir.Region, len(leaves))
	for i, leaf := range leaves {
		r := ir.Region{Name: string(h) + ":" + leaf.Name, Sort: ir.ArrayOf(ir.Ref, ir.ArrayOf(ir.I64, leaf.Sort))}
		switch {
		case private != "":
			r.Name, r.Private = private+" "+r.Name, true
		case h == "":
			r.Name, r.Family, r.Wild = "*"+r.Name, leaf.Name, true
		default:
			r.Family = leaf.Name
		}
		regions[i] = ir.NewRegion(r)
	}
	return regions
}

// Shape names the structure of t, coarsely. Types whose variables can share an
// address have one shape, as have two versions of a type; so may unrelated types.
func Shape(t *ir.Type) string {
	const depth = 3 // types may be cyclic
	return shape(t, depth)
}

func shape(t *ir.Type, depth int) string {
	if depth == 0 {
		return "_"
	}
	switch t.Kind {
	case ir.ScalarType:
		return t.Sort.String()
	case ir.ComplexType:
		return "complex" + t.Sort.String()
	case ir.PointerType:
		return "*" + shape(t.Elem, depth-1)
	case ir.SliceType:
		return "[]" + shape(t.Elem, depth-1)
	case ir.ArrayType:
		return "[n]" + shape(t.Elem, depth-1)
	case ir.MapType:
		return "map[" + shape(t.Key, depth-1) + "]" + shape(t.Elem, depth-1)
	default:
		return plainShapes[t.Kind]
	}
}

var plainShapes = map[ir.TypeKind]string{
	ir.StringType: "string", ir.StructType: "struct", ir.InterfaceType: "interface", ir.FuncType: "func",
	ir.ChanType: "chan", ir.OpaqueType: "opaque", ir.JavaObjectType: "object", ir.JavaArrayType: "object",
}

// ObjectCtor is the constructor of the Go allocations whose elements are of type t.
// Each constructor has a counter of its own, so that allocating one type does not renumber another.
func ObjectCtor(t *ir.Type) *ir.Ctor {
	t, _ = Flat(t)
	name := Shape(t)
	if t.Kind == ir.StructType {
		fields := make([]string, len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = f.Name
		}
		name += "{" + strings.Join(fields, ",") + "}"
	}
	return ir.NewCtor("new "+name, ir.Object, ir.I64)
}

// TemporaryCtor numbers, apart from the other objects that ctor makes, those that never leave the program.
func TemporaryCtor(ctor *ir.Ctor) *ir.Ctor {
	return ir.NewCtor("temporary "+ctor.Name, ctor.Kind, ctor.Fields...)
}

func counterOf(ctor *ir.Ctor) *ir.Region {
	return ir.NewRegion(ir.Region{Name: "#" + ctor.Name, Sort: ir.I64, Counter: true})
}

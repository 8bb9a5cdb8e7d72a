package memory

import (
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Place is the address of a variable of Type. Unlike a pointer, it remembers
// how it was made, which lets an access name one region rather than a whole family.
type Place struct {
	Type        *ir.Type
	Base, Index *ir.Term

	home    Home
	private string
}

// Deref is the variable of type t that a pointer points to.
func Deref(pointer []*ir.Term, t *ir.Type) Place {
	return Place{Type: t, Base: pointer[0], Index: pointer[1]}
}

// DerefPrivate is Deref for a pointer that [Memory.NewPrivate] made under that name.
func DerefPrivate(name string, pointer []*ir.Term, t *ir.Type) Place {
	return Place{Type: t, Base: pointer[0], Index: pointer[1], home: LoneHome, private: name}
}

// Global is a package-level or static variable. List it in Program.Globals, with its Pointer as Address.
func Global(name string, t *ir.Type) Place {
	ctor := ir.NewCtor(globalPrefix+name, ir.Object, ir.I64)
	return Place{Type: t, Base: ir.Make(ctor, zero), Index: zero, home: GlobalHome(ctor)}
}

const globalPrefix = "var "

// IsGlobal reports whether ctor makes the address of a [Global].
func IsGlobal(ctor *ir.Ctor) bool {
	return ctor.Kind == ir.Object && strings.HasPrefix(ctor.Name, globalPrefix)
}

// Static is a variable that nothing changes after initialisation. [Place.Fix] gives it its value.
func Static(name string, t *ir.Type) Place {
	return Place{Type: t, Base: ir.Make(ir.NewCtor(name, ir.Static)), Index: zero, home: LoneHome}
}

// Fix says that the static variable p holds the closed value v.
func (p Place) Fix(v []*ir.Term) []ir.Fixed {
	var fixed []ir.Fixed
	for i, c := range p.cells() {
		content := v[i]
		if content.Sort.Kind != ir.ArraySort {
			content = ir.Store(ir.Zero(c.region.Sort.Elem), zero, content)
		}
		fixed = append(fixed, ir.Fixed{Region: c.region, Key: c.base, Content: content})
	}
	return fixed
}

// At is the same kind of variable as p, at another address.
func (p Place) At(base, index *ir.Term) Place {
	p.Base, p.Index = base, index
	return p
}

// Pointer is the leaves of a pointer to p.
func (p Place) Pointer() []*ir.Term { return []*ir.Term{p.Base, p.Index} }

// Field is a field of the struct p.
func (p Place) Field(i int) Place {
	f := p.Type.Fields[i]
	p.Type, p.home = f.Type, FieldHome(f.Name)
	return p.At(ir.Make(FieldCtor(f.Name), p.Base), times(p.Index, Width(f.Type)))
}

// Element is an element of the array p.
func (p Place) Element(i *ir.Term) Place { return p.Slice().Element(i) }

// Slice is the whole of the array p.
func (p Place) Slice() Slice {
	n := number(p.Type.Len)
	return Slice{Elem: p.Type.Elem, Base: p.Base, Off: p.Index, Len: n, Cap: n, private: p.private}
}

// cell is where one leaf of a variable lives: region[base], from scale times the variable's index.
type cell struct {
	region *ir.Region
	base   *ir.Term
	scale  int64
}

// cells lists a cell for each leaf of p.
func (p Place) cells() []cell {
	var cells []cell
	switch p.Type.Kind {
	case ir.ArrayType:
		return p.Element(zero).cells()
	case ir.StructType:
		for i, f := range p.Type.Fields {
			for _, c := range p.Field(i).cells() {
				c.scale *= Width(f.Type)
				cells = append(cells, c)
			}
		}
	default:
		for _, region := range p.home.regions(p.Type, p.private) {
			cells = append(cells, cell{region, p.Base, 1})
		}
	}
	return cells
}

// Regions lists the region that holds each leaf of p.
func (p Place) Regions() []*ir.Region {
	var regions []*ir.Region
	for _, c := range p.cells() {
		regions = append(regions, c.region)
	}
	return regions
}

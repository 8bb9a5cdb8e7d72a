package translate

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// isIntrinsic reports whether calls of a JDK method are translated in place.
func isIntrinsic(m *cf.Method) bool {
	return linker.MakesBox(m) || slices.Contains([]string{"Object.getClass", "Enum.getDeclaringClass"}, model.Intrinsic(m))
}

// intrinsic translates the calls that touch memory or depend on an object's class, and have no bytecode that could be read.
func (b *builder) intrinsic(m *cf.Method, x []operand) (result *ir.Term, done bool) {
	if linker.MakesBox(m) {
		return b.box(m.Result, x[0].term, m.Name == "valueOf"), true
	}
	switch model.Intrinsic(m) {
	case "Object.getClass":
		result = b.classOf(x[0], false)
	case "Enum.getDeclaringClass":
		result = b.classOf(x[0], true)
	case "Object.clone":
		result = b.clone(x[0])
		return result, result != nil
	case "Native.fresh":
		text := memory.StringText(x[0].term)
		result = b.newValue(cf.String, text, func(m *memory.Memory) *ir.Term { return m.NewString(text) })
	case "Native.canonical":
		result = b.intern(x[0].term)
	case "Native.hashed":
		b.assume(ir.Eq(x[1].term, model.HashOf(x[0].term)))
	case "Native.copy":
		result = b.load(func(m *memory.Memory) *ir.Term { return m.NewString(memory.StringText(x[0].term)) })
	case "Native.orLiteral":
		result = b.orLiteral(x[0].term, x[1].term, ir.True)
	case "Native.orEmptyLiteral":
		result = b.orLiteral(x[0].term, x[1].term, ir.Eq(ir.Len(memory.StringText(x[0].term)), ir.Zero(ir.I64)))
	case "Native.reserve":
		b.record(builderCapacity, "reserve", x[0].term, x[1].term)
	case "Native.view":
		result = b.load(func(m *memory.Memory) *ir.Term {
			return memory.StringLiteral(m.Text(b.part(x[0], x[1].term, x[2].term)))
		})
	case "Native.spill":
		text := memory.StringText(x[0].term)
		b.setElements(x[1], x[2].term, ir.Elems(text), arith.Int(0), ir.Len(text))
	case "Native.move":
		b.setElements(x[2], x[3].term, b.elements(x[0]), x[1].term, x[4].term)
	case "Native.newArray":
		result = b.arrayLike(cf.Objects, x[1].term, x[0].term, nil)
	default:
		return b.contractIntrinsic(model.Intrinsic(m), x)
	}
	return result, true
}

func (b *builder) box(class cf.Type, x *ir.Term, cached bool) *ir.Term {
	b.know(class)
	if !cached {
		return b.load(func(m *memory.Memory) *ir.Term { return m.NewBoxed(b.Type(class), x) })
	}
	return b.newValue(class, x, func(m *memory.Memory) *ir.Term { return m.BoxValue(b.Type(class), x) })
}

func (b *builder) part(array operand, from, length *ir.Term) memory.Slice {
	s := memory.ArraySlice(b.Type(array.Type), array.term)
	s.Off, s.Len = ir.Conv(from, ir.I64), ir.Conv(length, ir.I64)
	return s
}

func (b *builder) elementRegion(array cf.Type) *ir.Region {
	return memory.ElementHome.Regions(b.Type(array.Elem()))[0]
}

// elements returns all of an array's elements as they are now.
func (b *builder) elements(array operand) *ir.Term {
	if table := b.table(array); table != nil {
		return table
	}
	return b.hold(ir.Select(ir.Read(b.elementRegion(array.Type), b.state), array.term))
}

func (b *builder) replaceElements(array cf.Type, ref, elements *ir.Term) {
	region := b.elementRegion(array)
	b.block.Assign(b.state, ir.Write(region, b.state, ir.Store(ir.Read(region, b.state), ref, elements)))
}

func (b *builder) setElements(array operand, at, source, from, length *ir.Term) {
	copied := ir.Copy(b.elements(array), ir.Conv(at, ir.I64), source, ir.Conv(from, ir.I64), ir.Conv(length, ir.I64))
	b.replaceElements(array.Type, array.term, copied)
}

// arrayLike allocates an array with these elements, or zeros. An array of references is given its class.
func (b *builder) arrayLike(array cf.Type, length, class, elements *ir.Term) *ir.Term {
	payload := []*ir.Term{length}
	if array.Elem().IsReference() {
		payload = append(payload, class)
	}
	if elements == nil {
		elements = ir.Zero(b.elementRegion(array).Sort.Elem)
	}
	ref := b.load(func(m *memory.Memory) *ir.Term { return m.Allocate(memory.ClassCtor(b.Type(array)), payload...) })
	b.replaceElements(array, ref, elements)
	return ref
}

// clone copies an array, or an object of one known class. It returns nil for anything else.
func (b *builder) clone(x operand) *ir.Term {
	t := b.Type(x.Type)
	if x.Type.IsArray() {
		return b.arrayLike(x.Type, memory.ArrayLength(t, x.term), memory.ArrayClass(x.term), b.elements(x))
	}
	if !b.IsLeaf(x.Type) || !b.IsSubtype(x.Type, "Ljava/lang/Cloneable;") || t.Java != ir.JavaClass || b.hasOpaqueParent(x.Type) {
		return nil
	}
	return b.load(func(m *memory.Memory) *ir.Term {
		twin := m.NewObject(t)
		for _, f := range t.Fields {
			m.PutField(twin, f, m.GetField(x.term, f))
		}
		return twin
	})
}

func (b *builder) hasOpaqueParent(t cf.Type) bool {
	for class, _ := b.ClassOf(t); class != nil; class = class.Parent {
		if model.IsOpaque(class) {
			return true
		}
	}
	return false
}

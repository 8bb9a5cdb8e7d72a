package spec

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
)

// javaPackage holds the Go types that stand for JVM references. Each is a named
// channel, the one kind of type that is a single Ref and compares both with nil and with its like.
var (
	javaPackage = types.NewPackage("pequod/jvm", "pequodjvm")
	reference   = types.NewChan(types.SendRecv, types.NewStruct(nil, nil))
)

var basicKinds = map[*ir.Sort]types.BasicKind{
	ir.Bool: types.Bool, ir.F32: types.Float32, ir.F64: types.Float64,
	ir.I8: types.Int8, ir.I16: types.Int16, ir.I32: types.Int32, ir.I64: types.Int64,
	ir.U8: types.Uint8, ir.U16: types.Uint16, ir.U32: types.Uint32, ir.U64: types.Uint64,
}

// GoName is the name of the Go type that a JVM primitive or array of them reads as, or "".
func GoName(t *ir.Type) string {
	switch {
	case t.Kind == ir.ScalarType:
		return types.Typ[basicKinds[t.Sort]].Name()
	case t.Kind == ir.JavaArrayType && GoName(t.Elem) != "":
		return "[]" + GoName(t.Elem)
	}
	return ""
}

// scalar is the type of a JVM primitive as an expression sees it. Its name must not say int, which is Go's.
func scalar(sort *ir.Sort) *ir.Type {
	name := types.Typ[basicKinds[sort]].Name()
	return &ir.Type{Kind: ir.ScalarType, ID: name, Name: name, Sort: sort}
}

// ForGo gives the type of a JVM method's parameter or result as an expression sees it.
func ForGo(t *ir.Type) *ir.Type {
	if t.Kind == ir.ScalarType {
		return scalar(t.Sort)
	}
	return t
}

// goType finds a Go type with the leaves of t, which comes from the JVM, a pin or an old revision.
// A named Go type is today's, if that still has the same structure.
func (f *file) goType(t *ir.Type) types.Type {
	if t.IsJava() {
		return f.javaType(t)
	}
	if builtin, ok := types.Universe.Lookup(t.ID).(*types.TypeName); ok {
		return builtin.Type()
	}
	if t.Package == "" {
		return f.underlying(t)
	}
	if known := f.named[t.ID]; known != nil {
		return known
	}
	if current := f.currentType(t); current != nil {
		return current
	}
	pkg := types.NewPackage(t.Package, t.Package[strings.LastIndex(t.Package, "/")+1:])
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, localName(t), nil), nil, nil)
	f.named[t.ID] = named
	named.SetUnderlying(f.underlying(t))
	return named
}

func localName(t *ir.Type) string { return strings.TrimPrefix(t.ID, t.Package+".") }

func (f *file) javaType(t *ir.Type) types.Type {
	if f.named[t.ID] == nil {
		f.named[t.ID] = types.NewNamed(types.NewTypeName(token.NoPos, javaPackage, t.Name, nil), reference, nil)
	}
	return f.named[t.ID]
}

func (f *file) currentType(t *ir.Type) types.Type {
	w, err := f.scope.Workspace(f.ctx)
	if err != nil {
		return nil
	}
	f.usesGo = true
	for _, pkg := range w.Known() {
		if pkg.Path() != t.Package {
			continue
		}
		object, _ := pkg.Object(f.ctx, localName(t))
		if name, ok := object.(*types.TypeName); ok && SameStructure(ssa.TypeOf(name.Type()), t) {
			return name.Type()
		}
	}
	return nil
}

func (f *file) underlying(t *ir.Type) types.Type {
	switch t.Kind {
	case ir.ScalarType:
		return types.Typ[basicKinds[t.Sort]]
	case ir.ComplexType:
		if t.Sort == ir.F32 {
			return types.Typ[types.Complex64]
		}
		return types.Typ[types.Complex128]
	case ir.StringType:
		return types.Typ[types.String]
	case ir.PointerType:
		return types.NewPointer(f.goType(t.Elem))
	case ir.SliceType:
		return types.NewSlice(f.goType(t.Elem))
	case ir.ArrayType:
		return types.NewArray(f.goType(t.Elem), t.Len)
	case ir.MapType:
		return types.NewMap(f.goType(t.Key), f.goType(t.Elem))
	case ir.StructType:
		return f.structOf(t)
	case ir.FuncType:
		return f.signatureOf(t.Signature)
	case ir.InterfaceType:
		return types.NewInterfaceType(nil, nil).Complete()
	case ir.ChanType:
		if t.Elem != nil {
			return types.NewChan(types.SendRecv, f.goType(t.Elem))
		}
	default:
	}
	return reference
}

// structOf declares the fields in the package under test, so that the expression can read the unexported ones.
func (f *file) structOf(t *ir.Type) types.Type {
	pkg := types.NewPackage("spec", "spec")
	if w, err := f.scope.Workspace(f.ctx); err == nil && len(w.Packages()) > 0 {
		f.usesGo, pkg = true, types.NewPackage(w.Packages()[0].Path(), w.Packages()[0].Name())
	}
	fields := make([]*types.Var, len(t.Fields))
	for i, field := range t.Fields {
		fields[i] = types.NewField(token.NoPos, pkg, field.Name, f.goType(field.Type), false)
	}
	return types.NewStruct(fields, nil)
}

// SameStructure reports whether a value of one type is, leaf for leaf and field for field, a value of the other.
// The names of Go types do not count, so that two versions of a type match. Nor does the order of the fields
// behind a pointer or slice, since memory is by field name.
func SameStructure(a, b *ir.Type) bool { return structures{}.same(structure{a, b, false}) }

// A structure is two types to compare.
type structure struct {
	a, b     *ir.Type
	inMemory bool
}

// structures holds the pairs under comparison, which are taken to match: types may be cyclic.
type structures map[structure]bool

func (s structures) same(p structure) bool {
	a, b := p.a, p.b
	if a == b || s[p] {
		return true
	}
	if a == nil || b == nil || a.Kind != b.Kind || a.Sort != b.Sort || a.Len != b.Len {
		return false
	}
	s[p] = true
	switch a.Kind {
	case ir.JavaObjectType:
		return a.ID == b.ID
	case ir.InterfaceType:
		return s.sameFields(a.Methods, b.Methods, false)
	case ir.FuncType:
		sameType := func(x, y ir.Field) bool { return s.same(structure{x.Type, y.Type, false}) }
		return slices.EqualFunc(a.Signature.Params, b.Signature.Params, sameType) && slices.EqualFunc(a.Signature.Results, b.Signature.Results, sameType)
	case ir.StructType:
		return s.sameFields(a.Fields, b.Fields, p.inMemory)
	default:
		inMemory := a.Kind == ir.PointerType || a.Kind == ir.SliceType || a.Kind == ir.ArrayType && p.inMemory
		return s.same(structure{a.Elem, b.Elem, inMemory}) && s.same(structure{a.Key, b.Key, false})
	}
}

func (s structures) sameFields(a, b []ir.Field, inMemory bool) bool {
	if inMemory {
		byName := func(x, y ir.Field) int { return strings.Compare(x.Name, y.Name) }
		a, b = slices.SortedStableFunc(slices.Values(a), byName), slices.SortedStableFunc(slices.Values(b), byName)
	}
	return slices.EqualFunc(a, b, func(x, y ir.Field) bool { return x.Name == y.Name && s.same(structure{x.Type, y.Type, inMemory}) })
}

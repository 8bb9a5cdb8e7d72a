// Package describe gives Go types and functions their descriptions and names in the IR.
//
// Names decide what counts as the same in two versions of a module. A type keeps its ID from one version to
// the next. A function or a constant keeps its name only if nothing that it reaches has changed.
//
// Like package load, it is not safe for concurrent use.
package describe

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Int is the sort of Go's int.
var Int = ir.IntOf(8*int(load.Sizes.Sizeof(types.Typ[types.Int])), true)

var (
	namedTypes   typeutil.Map              // identical instances of a generic type are different objects
	pointerTypes = map[*ir.Type]*ir.Type{} // by element: go/ssa makes a new one for each address
	otherTypes   = map[types.Type]*ir.Type{}
	methodSets   typeutil.MethodSetCache
)

// Position converts a position of loaded source.
func Position(pos token.Pos) ir.Pos {
	position := load.Fset.Position(pos)
	return ir.Pos{File: position.Filename, Line: position.Line}
}

// Type describes t.
func Type(t types.Type) *ir.Type {
	t = types.Default(types.Unalias(t))
	if known := otherTypes[t]; known != nil {
		return known
	}
	named, isNamed := t.(*types.Named)
	if isNamed {
		if known, ok := namedTypes.At(t).(*ir.Type); ok {
			return known
		}
	}
	pointer, isPointer := t.(*types.Pointer)
	if isPointer && pointerTypes[Type(pointer.Elem())] != nil {
		return pointerTypes[Type(pointer.Elem())]
	}
	described := &ir.Type{ID: TypeID(t), Name: types.TypeString(t, qualifier)}
	otherTypes[t] = described
	if isPointer {
		pointerTypes[Type(pointer.Elem())] = described
	}
	if isNamed {
		namedTypes.Set(t, described)
		described.Underlying = TypeID(t.Underlying())
		if pkg := named.Obj().Pkg(); pkg != nil {
			described.Package = pkg.Path()
		}
	}
	if fill(described, t.Underlying()); IsNamed(t, "pequod/rt", "Big") {
		described.Sort = ir.Big
	}
	if !types.IsInterface(t) {
		for method := range MethodSet(t).Methods() {
			described.Methods = append(described.Methods, ir.Field{Name: method.Obj().Name()})
		}
	}
	return described
}

// MethodSet returns the methods of t.
func MethodSet(t types.Type) *types.MethodSet { return methodSets.MethodSet(t) }

// qualifier spells a package as the package under test would.
func qualifier(pkg *types.Package) string {
	if p := load.Owner(pkg); p != nil && (p.IsSnippet() || slices.Contains(p.Workspace.Roots, p)) {
		return ""
	}
	return pkg.Name()
}

func fill(described *ir.Type, underlying types.Type) {
	switch u := underlying.(type) {
	case *types.Basic:
		fillBasic(described, u)
	case *types.Pointer:
		described.Kind, described.Elem = ir.PointerType, Type(u.Elem())
	case *types.Slice:
		described.Kind, described.Sort, described.Elem = ir.SliceType, narrowInt(), Type(u.Elem())
	case *types.Array:
		described.Kind, described.Len, described.Elem = ir.ArrayType, u.Len(), Type(u.Elem())
	case *types.Map:
		described.Kind, described.Key, described.Elem = ir.MapType, Type(u.Key()), Type(u.Elem())
	case *types.Chan:
		described.Kind, described.Elem = ir.ChanType, Type(u.Elem())
	case *types.Struct:
		described.Kind = ir.StructType
		for field := range u.Fields() {
			described.Fields = append(described.Fields, ir.Field{Name: field.Name(), Type: Type(field.Type())})
		}
	case *types.Signature:
		described.Kind, described.Signature = ir.FuncType, &ir.Signature{Params: fields(u.Params()), Results: fields(u.Results())}
	case *types.Interface:
		described.Kind = ir.InterfaceType
		for method := range u.Methods() {
			described.Methods = append(described.Methods, ir.Field{Name: method.Name(), Type: Type(method.Type())})
		}
	default:
		described.Kind = ir.OpaqueType
	}
}

func narrowInt() *ir.Sort {
	if Int == ir.I32 {
		return Int
	}
	return nil
}

func fillBasic(described *ir.Type, t *types.Basic) {
	switch info := t.Info(); {
	case info&types.IsBoolean != 0:
		described.Sort = ir.Bool
	case info&types.IsInteger != 0:
		described.Sort = ir.IntOf(8*int(load.Sizes.Sizeof(t)), info&types.IsUnsigned == 0)
	case t.Kind() == types.Float32:
		described.Sort = ir.F32
	case info&types.IsFloat != 0:
		described.Sort = ir.F64
	case t.Kind() == types.Complex64:
		described.Kind, described.Sort = ir.ComplexType, ir.F32
	case info&types.IsComplex != 0:
		described.Kind, described.Sort = ir.ComplexType, ir.F64
	case info&types.IsString != 0:
		described.Kind, described.Sort = ir.StringType, narrowInt()
	default:
		described.Kind = ir.OpaqueType
	}
}

func fields(tuple *types.Tuple) []ir.Field {
	var described []ir.Field
	for v := range tuple.Variables() {
		described = append(described, ir.Field{Name: v.Name(), Type: Type(v.Type())})
	}
	return described
}

// Signature describes a function of that name, with any receiver as its first parameter.
func Signature(name string, signature *types.Signature) *ir.Signature {
	return &ir.Signature{
		Name: name, Receiver: signature.Recv() != nil,
		Params: fields(types.NewTuple(Params(signature)...)), Results: fields(signature.Results()),
	}
}

// Params lists the receiver, if there is one, and the parameters.
func Params(signature *types.Signature) []*types.Var {
	params := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		return slices.Insert(params, 0, signature.Recv())
	}
	return params
}

// Contains reports whether a value of t holds, in itself rather than behind a reference, one whose type matches.
func Contains(t types.Type, matches func(types.Type) bool) bool {
	if matches(types.Unalias(t)) {
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return Contains(u.Elem(), matches)
	case *types.Struct:
		for field := range u.Fields() {
			if Contains(field.Type(), matches) {
				return true
			}
		}
	}
	return false
}

// IsReference reports whether a value of t refers to something that might change.
func IsReference(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Kind() == types.UnsafePointer
	case *types.Struct, *types.Array:
		return false
	}
	return true
}

// IsNamed reports whether t is the type of that name in the package of that path.
func IsNamed(t types.Type, path, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == path
}

// ErrorType is the predeclared type error.
var ErrorType = types.Universe.Lookup("error").Type()

// MethodOf returns t's method with the name and type of method, or nil. It sees across versions of a module.
func MethodOf(t types.Type, method *types.Func) *types.Func {
	selection := MethodSet(t).Lookup(method.Pkg(), method.Name())
	if selection == nil || TypeID(selection.Obj().Type()) != TypeID(method.Type()) {
		return nil
	}
	return selection.Obj().(*types.Func)
}

// Implements reports whether t has the methods of the interface type wanted.
func Implements(t, wanted types.Type) bool {
	for method := range wanted.Underlying().(*types.Interface).Methods() {
		if MethodOf(t, method) == nil {
			return false
		}
	}
	return true
}

// BoxCtor is the constructor of the interface values that hold a t.
func BoxCtor(t types.Type) *ir.Ctor { return memory.BoxCtor(Type(t)) }

// Elem returns the element type of a pointer, slice, array, map or channel type.
func Elem(t types.Type) types.Type { return t.Underlying().(interface{ Elem() types.Type }).Elem() }

// Package memorytest helps to test the memory model without a frontend.
package memorytest

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// TypeOf describes a Go type, as the Go frontend would.
func TypeOf[T any]() *ir.Type { return Describe(reflect.TypeFor[T]()) }

// Describe is TypeOf for a type that cannot be named.
func Describe(r reflect.Type) *ir.Type { return describe(r, map[reflect.Type]*ir.Type{}) }

var kinds = map[reflect.Kind]ir.TypeKind{
	reflect.String: ir.StringType, reflect.Pointer: ir.PointerType, reflect.Slice: ir.SliceType, reflect.Array: ir.ArrayType,
	reflect.Struct: ir.StructType, reflect.Map: ir.MapType, reflect.Interface: ir.InterfaceType, reflect.Func: ir.FuncType,
	reflect.Complex128: ir.ComplexType,
}

var sorts = map[reflect.Kind]*ir.Sort{
	reflect.Bool: ir.Bool, reflect.Int: ir.I64, reflect.Int8: ir.I8, reflect.Int32: ir.I32, reflect.Int64: ir.I64,
	reflect.Uint8: ir.U8, reflect.Float32: ir.F32, reflect.Float64: ir.F64, reflect.Complex128: ir.F64,
}

var unqualified = strings.NewReplacer("layout_test.", "", "value_test.", "", "alike_test.", "", "uint8", "byte", "interface {}", "any")

func describe(r reflect.Type, known map[reflect.Type]*ir.Type) *ir.Type {
	if t := known[r]; t != nil {
		return t
	}
	t := &ir.Type{Kind: kinds[r.Kind()], ID: r.String(), Name: unqualified.Replace(r.String()), Package: r.PkgPath(), Sort: sorts[r.Kind()]}
	known[r] = t
	if t.Package != "" && t.Kind == ir.ScalarType {
		t.Underlying = r.Kind().String()
	}
	for method := range r.Methods() {
		t.Methods = append(t.Methods, ir.Field{Name: method.Name})
	}
	switch t.Kind {
	case ir.StructType:
		for f := range r.Fields() {
			t.Fields = append(t.Fields, ir.Field{Name: f.Name, Type: describe(f.Type, known)})
		}
	case ir.MapType:
		t.Key, t.Elem = describe(r.Key(), known), describe(r.Elem(), known)
	case ir.ArrayType:
		t.Len, t.Elem = int64(r.Len()), describe(r.Elem(), known)
	case ir.PointerType, ir.SliceType:
		t.Elem = describe(r.Elem(), known)
	default:
	}
	return t
}

// Class describes a final JVM class with these fields.
func Class(name string, fields ...ir.Field) *ir.Type {
	for i := range fields {
		fields[i].Owner = name
	}
	return &ir.Type{Kind: ir.JavaObjectType, ID: name, Name: name, Fields: fields, Closed: true}
}

// JavaArray describes the JVM array of elem.
func JavaArray(elem *ir.Type) *ir.Type {
	return &ir.Type{Kind: ir.JavaArrayType, ID: "[" + elem.ID, Name: elem.Name + "[]", Elem: elem}
}

// Some types of the JVM.
var (
	JavaInt     = &ir.Type{ID: "I", Name: "int", Sort: ir.I32}
	JavaString  = &ir.Type{Kind: ir.JavaObjectType, Java: ir.JavaString, ID: "java.lang.String", Name: "String"}
	JavaInteger = &ir.Type{Kind: ir.JavaObjectType, Java: ir.JavaBoxed, ID: "java.lang.Integer", Name: "Integer", Elem: JavaInt}
	JavaSuit    = &ir.Type{Kind: ir.JavaObjectType, Java: ir.JavaEnum, ID: "Suit", Name: "Suit", Constants: []string{"CLUBS", "HEARTS"}}
)

// State is the parameter that a Proc's memory starts from.
var State = ir.Var("state", ir.State)

// Body computes the leaves of a procedure's results from its arguments.
type Body func(m *memory.Memory, args [][]*ir.Term) []*ir.Term

// Args are the variables that stand for params.
func Args(params []ir.Field) (args [][]*ir.Term, leaves []*ir.Term) {
	for _, param := range params {
		arg := memory.Vars(param.Name, param.Type)
		args, leaves = append(args, arg), append(leaves, arg...)
	}
	return args, leaves
}

// Proc is a source-level procedure that never panics.
func Proc(name string, params []ir.Field, body Body) *ir.Proc {
	args, leaves := Args(params)
	m := memory.NewMemory(State)
	results := body(m, args)
	return &ir.Proc{
		Name: name, Params: append(leaves, State), Results: append(results, ir.Nil, m.State),
		Steps: []ir.Step{{Kind: ir.AssumeStep, Guard: ir.True, Term: m.Assumed}},
	}
}

// Link links a program for one of its procedures, and returns that as linked.
func Link(t testing.TB, program *ir.Program, main string) (*ir.Program, *ir.Proc) {
	t.Helper()
	linked, err := link.Link(program, main, link.Options{})
	require.NoError(t, err)
	return linked, linked.Procs[main]
}

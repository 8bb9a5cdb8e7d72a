package memory_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

func TestVersionsOfATypeShareABoxOnlyIfItMeansTheSame(t *testing.T) {
	number := &ir.Type{Kind: ir.ScalarType, ID: "int", Sort: ir.I64}
	version := func(underlying string, names ...string) *ir.Type {
		described := &ir.Type{Kind: ir.StructType, ID: "p.T", Underlying: underlying}
		for _, name := range names {
			described.Fields = append(described.Fields, ir.Field{Name: name, Type: number})
		}
		return described
	}
	pointer := func(to *ir.Type) *ir.Ctor {
		return memory.BoxCtor(&ir.Type{Kind: ir.PointerType, ID: "*p.T", Elem: to})
	}
	plain, reordered := version("struct{a int; b int}", "a", "b"), version("struct{b int; a int}", "b", "a")
	tagged := version(`struct{a int "json"; b int}`, "a", "b")

	assert.Same(t, memory.BoxCtor(plain), memory.BoxCtor(version(plain.Underlying, "a", "b")))
	assert.NotSame(t, memory.BoxCtor(plain), memory.BoxCtor(reordered))
	assert.NotSame(t, memory.BoxCtor(plain), memory.BoxCtor(tagged))
	assert.Same(t, pointer(plain), pointer(reordered), "memory holds fields by name")
	assert.NotSame(t, pointer(plain), pointer(tagged))
	assert.Equal(t, "p.T", memory.BoxedID(memory.BoxCtor(tagged)))
	assert.Equal(t, "*p.T", memory.BoxedID(pointer(plain)))
}

func TestACallIsMarkedByTheLeavesThatItPasses(t *testing.T) {
	number := &ir.Type{Kind: ir.ScalarType, ID: "int", Sort: ir.I64}
	passing := func(first, second string) string {
		point := &ir.Type{Kind: ir.StructType, ID: "p.T", Fields: []ir.Field{{Name: first, Type: number}, {Name: second, Type: number}}}
		return "f" + memory.CallMark(&ir.Signature{Params: []ir.Field{{Type: point}}})
	}
	assert.NotEqual(t, passing("a", "b"), passing("b", "a"))
	assert.Equal(t, "f", memory.Unmarked(passing("a", "b")+memory.Mark("HEAD")))
	assert.Empty(t, memory.CallMark(&ir.Signature{Params: []ir.Field{{Type: number}}}))
}

package replay

import (
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/value"
)

var (
	javaInt     = &ir.Type{Kind: ir.ScalarType, ID: "int32", Sort: ir.I32}
	javaBoolean = &ir.Type{Kind: ir.ScalarType, ID: "bool", Sort: ir.Bool}
	javaInts    = &ir.Type{Kind: ir.JavaArrayType, ID: "int[]", Elem: javaInt}
)

func class(name string, classFields ...ir.Field) *ir.Type {
	return &ir.Type{Kind: ir.JavaObjectType, ID: name, Fields: classFields}
}

func object(o value.Object) value.Value { return value.Value{Type: o.Type, Object: &o} }

func TestJVM(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", t.TempDir())
	classes := t.TempDir()
	out, err := exec.Command("javac", "-d", classes, "testdata/java/Shop.java").CombinedOutput()
	require.NoError(t, err, string(out))
	f := func(name, descriptor string) Func {
		return Func{ClassPath: []string{classes}, Package: "Shop", Member: name, Descriptor: descriptor}
	}
	operator := class("java.util.function.IntUnaryOperator")
	s := session{program: ir.NewProgram(stubProc("IntUnaryOperator.applyAsInt", fields(operator, javaInt), fields(javaInt)))}
	one := scalar(javaInt, 1)

	outlet := class("Shop$Outlet", ir.Field{Owner: "Shop", Name: "till", Type: javaInt})
	shop := object(value.Object{Kind: value.Instance, Type: outlet, ID: 1, Items: []value.Value{one}})
	input := args(shop, shop)
	input.Globals = []value.Global{{Name: "Shop.sales", Type: javaInt, Home: intCells(2, "Shop.sales", 41)}}
	s.add(f("pay", "(LShop;)I"), input, fields(javaInt), func(t *testing.T, r Result) {
		returns(42)(t, r)
		assert.Equal(t, []int64{10}, ints(r.Outcome.After.Args[1].Object.Items))
		assert.Equal(t, int64(42), r.Outcome.After.Globals[0].Value().Int())
	})
	s.add(f("pay", "(LShop;)I"), args(shop, shop), fields(javaInt), returns(6))
	s.add(f("pay", "(LShop;)I"), args(shop, value.Zero(outlet)), fields(javaInt), func(t *testing.T, r Result) {
		assert.Equal(t, "java.lang.NullPointerException", r.Outcome.Panic.Class)
	})

	size, text := class("Shop$Size"), class("java.lang.String")
	order := class("Shop$Order", ir.Field{Owner: "Shop$Order", Name: "count", Type: javaInt},
		ir.Field{Owner: "Shop$Order", Name: "size", Type: size}, ir.Field{Owner: "Shop$Order", Name: "note", Type: text})
	s.add(f("upsize", "(LShop$Order;)LShop$Order;"), args(object(value.Object{Kind: value.Instance, Type: order, ID: 1, Items: []value.Value{
		one, object(value.Object{Kind: value.Enum, Type: size, Ordinal: 1}), object(value.Object{Kind: value.String, Type: text, Chars: []uint16{0xD800}}),
	}})), fields(order), func(t *testing.T, r Result) {
		made := r.Outcome.Results[0].Object
		assert.Equal(t, []int{0, 2, 1}, []int{made.ID, int(made.Items[0].Int()), made.Items[1].Object.Ordinal})
		assert.Equal(t, []uint16{0xD800, '!'}, made.Items[2].Object.Chars)
	})

	input = args(object(value.Object{Kind: value.Stub, Type: operator, ID: 1}),
		object(value.Object{Kind: value.Array, Type: javaInts, ID: 2, Items: []value.Value{one, scalar(javaInt, -7)}}))
	input.Script = []value.Script{{Callee: "IntUnaryOperator.applyAsInt", Replies: []value.Reply{{Results: []value.Value{scalar(javaInt, 5)}}}}}
	s.add(f("rate", "(Ljava/util/function/IntUnaryOperator;[I)I"), input, fields(javaInt), func(t *testing.T, r Result) {
		assert.Equal(t, []int64{5, -7}, ints(r.Outcome.After.Args[1].Elements()))
		require.Len(t, r.Outcome.Calls, 1)
		assert.Equal(t, int64(-7), r.Outcome.Calls[0].Args[1].Int())
	})
	input.Script = []value.Script{{Callee: "IntUnaryOperator.applyAsInt", Replies: []value.Reply{{Panics: true}}}}
	s.add(s.calls[len(s.calls)-1].Func, input, fields(javaInt), func(t *testing.T, r Result) {
		assert.Equal(t, "java.lang.RuntimeException", r.Outcome.Panic.Class)
	})

	for want, interned := range []bool{false, true} {
		box := value.Object{Kind: value.Boxed, Type: class("java.lang.Integer"), Items: []value.Value{one}, Interned: interned}
		s.add(f("same", "(Ljava/lang/Integer;Ljava/lang/Integer;)Z"), args(object(box), object(box)), fields(javaBoolean), returns(int64(want)))
	}
	buffer := class("java.lang.StringBuilder", ir.Field{Owner: "java.lang.StringBuilder", Name: "text", Type: text})
	input = args(object(value.Object{Kind: value.Instance, Type: buffer, ID: 1, Items: []value.Value{
		object(value.Object{Kind: value.String, Type: text, Chars: []uint16{'a'}}),
	}}))
	s.add(f("<init>", "(Ljava/lang/StringBuilder;)V"), input, fields(class("Shop", outlet.Fields...)), func(t *testing.T, r Result) {
		assert.Equal(t, []int64{2}, ints(r.Outcome.Results[0].Object.Items))
		assert.Equal(t, []uint16{'a', '!'}, r.Outcome.After.Args[0].Object.Items[0].Object.Chars)
	})
	s.add(Func{Package: "java.lang.Integer", Member: "bitCount", Descriptor: "(I)I"}, args(scalar(javaInt, -1)), fields(javaInt), returns(32))
	s.add(f("dive", "(I)I"), args(one), fields(javaInt), neverEnds).Limit = time.Hour
	s.add(f("spin", "(I)I"), args(one), fields(javaInt), neverEnds).Limit = time.Millisecond
	s.run(t)
}

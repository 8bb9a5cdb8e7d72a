package library

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// A native function takes one term for each argument, and each of its results is an [ir.Apply]. A slice or an array is a sequence.

// ResultName names the function that gives the n'th result of a native one.
func ResultName(name string, n int) string { return fmt.Sprint("go ", name, " ", n) }

// Run calls the real function of a Native entry. It fails if that panics, which is how one declines its arguments.
func (e Entry) Run(args []ir.Value) (results []ir.Value, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			results, err = nil, fmt.Errorf("%w: %v", ir.ErrTooLarge, cause)
		}
	}()
	function := reflect.ValueOf(e.Func)
	in := make([]reflect.Value, len(args))
	for i, arg := range args {
		in[i] = toGo(arg, function.Type().In(i))
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	for _, out := range call(in) {
		results = append(results, fromGo(out))
	}
	return results, nil
}

// A call is remembered, as each of its results is asked for in turn.
type call struct {
	args, results []ir.Value
	err           error
}

// define lets concrete runs compute the results of a native function.
func define(name string, function any) {
	var latest atomic.Pointer[call]
	for n := range reflect.TypeOf(function).NumOut() {
		pure.DefinePartial(ResultName(name, n), func(args []ir.Value) (ir.Value, error) {
			c := latest.Load()
			if c == nil || !slices.EqualFunc(c.args, args, ir.Value.Equal) {
				c = &call{args: slices.Clone(args)}
				c.results, c.err = Entry{Func: function}.Run(args)
				latest.Store(c)
			}
			if c.err != nil {
				return ir.Value{}, c.err
			}
			return c.results[n], nil
		})
	}
}

var bigInt = reflect.TypeFor[*big.Int]()

func toGo(v ir.Value, t reflect.Type) reflect.Value {
	built := reflect.New(t).Elem()
	switch {
	case t == bigInt:
		return reflect.ValueOf(ir.Big.Number(v))
	case built.CanInt():
		built.SetInt(v.Int())
	case built.CanUint():
		built.SetUint(v.Bits)
	case built.CanFloat():
		built.SetFloat(v.Float())
	case t.Kind() == reflect.Bool:
		built.SetBool(v.Bool())
	case t.Kind() == reflect.String:
		built.SetString(v.Text())
	default:
		built = reflect.MakeSlice(t, len(v.Seq()), len(v.Seq()))
		for i, elem := range v.Seq() {
			built.Index(i).Set(toGo(elem, t.Elem()))
		}
	}
	return built
}

func fromGo(v reflect.Value) ir.Value {
	switch {
	case v.Type() == bigInt:
		return ir.NumberValue(ir.Big, v.Interface().(*big.Int))
	case v.CanInt():
		return ir.IntValue(ir.I64, v.Int())
	case v.CanUint():
		return ir.Value{Bits: v.Uint()}
	case v.CanFloat():
		return ir.FloatValue(ir.F64, v.Float())
	case v.Kind() == reflect.Bool:
		return ir.BoolValue(v.Bool())
	case v.Len() > ir.MaxSeqLen:
		panic("the result is too long")
	case v.Kind() == reflect.String:
		return ir.TextValue(v.String())
	}
	elems := make([]ir.Value, v.Len())
	for i := range elems {
		elems[i] = fromGo(v.Index(i))
	}
	return ir.SeqValue(elems)
}

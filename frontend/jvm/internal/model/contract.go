package model

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The classes that hold the methods of objects known only by their contracts, and of the samples of those.
const (
	Contracts = Package + "/Contracts"
	Samples   = Package + "/Samples"
)

// SampleTypes are the classes from which inputs are drawn for the collection types that they extend, in order of preference.
var SampleTypes = []cf.Type{sampleType("List"), sampleType("Set"), sampleType("Deque"), sampleType("Map")}

func sampleType(name string) cf.Type { return cf.ObjectType(Samples + "$Of" + name) }

// IsSample reports whether t is one of SampleTypes.
func IsSample(t cf.Type) bool { return slices.Contains(SampleTypes, t) }

// MethodFor finds, in Contracts or Samples, what stands for m on a receiver of a type. It also returns the index of its key, or -1.
func MethodFor(loader *hierarchy.Loader, holder string, receiver cf.Type, m *cf.Method) (found *cf.Method, key int) {
	class, _ := loader.Class(holder) // it is embedded
	for _, each := range class.Methods {
		if each.Flags.Has(cf.Public) && each.Name == m.Name && each.Result == m.Result &&
			slices.Equal(each.Params[1:], m.Params) && loader.IsSubtype(receiver, each.Params[0]) {
			return each, slices.Index(frames.InputNames(each), "key")
		}
	}
	return nil, -1
}

const (
	positionFunc    = "jvm.position"
	refusesNullFunc = "jvm.refusesNull"
	touchFunc       = "jvm.touch"
	runnableFunc    = "jvm.runnable"
)

func init() {
	pure.Define(refusesNullFunc, true, func([]ir.Value) ir.Value { return ir.BoolValue(false) })
	pure.Define(touchFunc, true, func(x []ir.Value) ir.Value { return x[0] })
	pure.Define(positionFunc, true, func(x []ir.Value) ir.Value {
		return ir.IntValue(ir.I32, int64(position(x[1], int(x[2].Int()), x[3], int(x[4].Int()))))
	})
	pure.Define(runnableFunc, true, func(x []ir.Value) ir.Value { return ir.BoolValue(isRunnable(x[0].Node(), x[1], int(x[2].Int()))) })
}

// Position is where a holder with these elements has a key, or -1. The holder counts since it decides which keys are equal.
func Position(holder, elements, length, key, stride *ir.Term) *ir.Term {
	return ir.Apply(positionFunc, ir.I32, holder, elements, length, key, stride)
}

// RefusesNull holds of a collection that throws when it is asked for null.
func RefusesNull(holder *ir.Term) *ir.Term { return ir.Apply(refusesNullFunc, ir.Bool, holder) }

// Touched is the World after a map has given the value for a key.
func Touched(world, holder, key *ir.Term) *ir.Term {
	return ir.Apply(touchFunc, world.Sort, world, holder, key)
}

// Runnable always holds. In a concrete run it fails for an input that stands for no real collection.
func Runnable(holder, elements, length *ir.Term) *ir.Term {
	return ir.Apply(runnableFunc, ir.Bool, holder, elements, length)
}

func isRunnable(holder *ir.Node, elements ir.Value, length int) bool {
	const longest = 1 << 10
	if holder == nil || length > longest {
		return false
	}
	stride := 1
	switch holder.Ctor.Name {
	case sampleType("List").Java(), sampleType("Deque").Java():
		return true
	case sampleType("Map").Java():
		stride = 2
	case sampleType("Set").Java():
	default:
		return holder.Ctor.Kind == ir.Box // a guess has made it up
	}
	for i := 0; i < length; i += stride {
		if position(elements, length, elements.Select(ir.IntValue(ir.I64, int64(i))), stride) != i {
			return false
		}
	}
	return length%stride == 0
}

func position(elements ir.Value, length int, key ir.Value, stride int) int {
	for i := 0; i+stride <= length; i += stride {
		if isEqualKey(elements.Select(ir.IntValue(ir.I64, int64(i))), key) {
			return i
		}
	}
	return -1
}

// isEqualKey is equals, for a key that is a string, a box or a constant.
func isEqualKey(a, b ir.Value) bool {
	x, y := a.Node(), b.Node()
	if x != nil && y != nil && x.Ctor == y.Ctor && strings.HasPrefix(x.Ctor.Name, "java.lang.") && x.Ctor.Kind == ir.Object && len(x.Args) == 2 {
		return x.Args[1].Equal(y.Args[1])
	}
	return a.Equal(b)
}

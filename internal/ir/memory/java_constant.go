package memory

import (
	"hash/fnv"

	"github.com/pequod-go/pequod/internal/ir"
)

// The objects that static initialisers make have their classes' ordinary
// constructors, and numbers below firstReserved that come from their names.
const firstReserved = -1 << 40

func reservedNumber(name string) *ir.Term {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name)) // a hash never fails
	return number(firstReserved - int64(hash.Sum64()>>2))
}

// StaticObject is the instance of class that initialisation makes under that name.
func StaticObject(class *ir.Type, name string) *ir.Term {
	return ir.Make(ClassCtor(class), reservedNumber(name))
}

// StaticArray is the array of type t that initialisation makes under that name.
func StaticArray(t *ir.Type, name string, length int) *ir.Term {
	return ir.Make(ClassCtor(t), append([]*ir.Term{reservedNumber(name)}, arrayPayload(t, ir.Int(ir.I32, int64(length)))...)...)
}

// FixElements says that ref, a StaticArray of type t, always holds these closed elements.
func FixElements(t *ir.Type, ref *ir.Term, elems []*ir.Term) ir.Fixed {
	region := ElementHome.Regions(t.Elem)[0]
	var content ir.Value
	for i, elem := range elems {
		if elem.IsConst() {
			content = content.Store(ir.IntValue(ir.I64, int64(i)), elem.Value)
		}
	}
	table := ir.Const(region.Sort.Elem, content) // one literal, however long
	for i, elem := range elems {
		if !elem.IsConst() {
			table = ir.Store(table, number(int64(i)), elem)
		}
	}
	return ir.Fixed{Region: region, Key: ref, Content: table}
}

// FixField says that a field of ref, a StaticObject or an enum constant, always holds the closed value x.
func FixField(ref *ir.Term, f ir.Field, x *ir.Term) ir.Fixed {
	return ir.Fixed{Region: FieldRegion(f), Key: ref, Content: x}
}

// Token stands for an instance of class of which nothing but the class is ever looked at.
func Token(class *ir.Type) *ir.Term { return ir.Make(ClassCtor(class), zero) }

// IsInput holds when ref, an instance of class, was made neither by the run nor by a static initialiser that Pequod has followed.
func IsInput(class *ir.Type, ref *ir.Term) *ir.Term {
	return between(number(firstReserved+1), ir.Get(ClassCtor(class), 0, ref), zero)
}

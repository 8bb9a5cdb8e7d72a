package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A reflect.Type is a token for its type, and its methods are functions of that.

const (
	reflectedType = "reflect.TypeOf"
	typesAssumed  = "each reflect.Type was made by package reflect"
)

func (f *frame) reflectIntrinsic(d *load.Decl, function *ssa.Function, args []value) (value, bool) {
	switch name := d.Name(); {
	case load.FirstEdition || f.job.isWrittenIn(d.Package):
		return value{}, false
	case name == "DeepEqual":
		return f.deepEqual(d.Package, f.knownBox(args[0]), f.knownBox(args[1]))
	case name != "TypeFor" && name != "TypeOf":
		return value{}, false
	}
	f.usesOutsidePackage = true
	f.guessIf(ir.Truth(f.initialising == nil), reflectedValue) // a token lacks the methods that an assertion would find
	if d.Name() == "TypeFor" {
		return f.typeToken(function.TypeArgs()[0]), true
	}
	if box := f.knownBox(args[0]); box != nil {
		return f.typeToken(box.typ), true
	}
	return valueOf(f.callDynamic(dynamicType{}, anyResult, args).terms...), true
}

// deepEqual compares two values of one type that has neither references nor floats in it, or two slices of such.
func (f *frame) deepEqual(reflect *load.Package, a, b *boxed) (value, bool) {
	isPlain := func(t types.Type) bool { return isRegular(t) && !describe.Contains(t, describe.IsReference) }
	if a == nil || b == nil || !types.Identical(a.typ, b.typ) {
		return value{}, false
	}
	if slice, ok := a.typ.Underlying().(*types.Slice); ok && isPlain(slice.Elem()) {
		return f.callFunction(closure{function: f.instance(reflect, "slicesDeepEqual", a.typ, slice.Elem())}, []value{a.value, b.value}), true
	}
	if !isPlain(a.typ) {
		return value{}, false
	}
	return valueOf(f.equal(a.typ, a.value, b.value)), true
}

// typeToken differs between two versions of t if reflection can tell them apart.
func (f *frame) typeToken(t types.Type) value {
	f.requireIdentity(t)
	if !types.IsInterface(t) {
		f.noteType(t, f.job.side)
	}
	described := describe.Type(t)
	ctor := ir.NewCtor("reflect.Type "+described.ID+" "+load.Digest(append(memory.Definitions(described), described.Underlying)...), ir.Box)
	if f.tokens == nil {
		f.tokens = map[*ir.Ctor]types.Type{}
	}
	f.tokens[ctor] = t
	return valueOf(ir.Make(ctor))
}

var anyResult = tupleOfTypes([]types.Type{anyType})

// dynamicType is reflect.TypeOf.
type dynamicType struct{}

func (dynamicType) name() string                { return reflectedType }
func (dynamicType) signature() *types.Signature { return signatureOf([]types.Type{anyType}, anyResult) }

func (dynamicType) build(f *frame, args []value) {
	ref := args[0].terms[0]
	f.when(ir.Eq(ref, ir.Nil), func() value { return valueOf(ir.Nil) })
	for _, t := range f.knownTypes(f.job.side) {
		f.when(memory.Holds(describe.Type(t), ref), func() value { return f.typeToken(t) })
	}
	name := reflectedType
	if f.redefined != "" {
		name += memory.Mark(f.job.side)
	}
	token := ir.Apply(name, ir.Ref, ref)
	f.assume(ir.Ne(token, ir.Nil))
	f.leave(valueOf(token))
}

// isReflectType reports whether the methods of an interface of type t are to go through callOnType.
func isReflectType(t types.Type) bool {
	return !load.FirstEdition && t != nil && describe.IsNamed(t, "reflect", "Type")
}

// callOnType calls a method of a reflect.Type, which is the first of args.
func (f *frame) callOnType(t types.Type, method *types.Func, args []value) value {
	token := f.leaves(args[0])[0]
	if pointer, ok := f.tokens[token.Ctor].(*types.Pointer); ok && token.Op == ir.OpMake && method.Name() == "Elem" {
		return f.typeToken(pointer.Elem()) // which is how code named an interface type before TypeFor
	}
	f.checkNotNil(token)
	f.assumed[typesAssumed] = true
	name, signature := "reflect.Type."+method.Name(), withReceiver(t, method.Signature())
	if entry := library.Lookup(name); entry.Effect == library.Pure {
		return f.callPure(name, signature, entry, args)
	}
	outside := ir.Outside{Memory: true, Unsupported: name + notLookedInto}
	return f.outside("outside "+name, describe.Signature(name, signature), outside, signature.Results(), args)
}

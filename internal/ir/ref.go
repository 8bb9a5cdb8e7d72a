package ir

import (
	"fmt"
	"slices"
	"sync"
)

// CtorKind says what the references that a constructor makes stand for.
type CtorKind uint8

// The kinds of constructors.
const (
	Box      CtorKind = iota // a plain value: an interface's content, a closure, a composite key
	Object                   // an allocation; field 0 is an I64, positive if the run itself allocated it
	Interior                 // a part of the address in field 0
	Static                   // data that nothing changes after initialisation
)

// Ctor is one constructor of the open algebraic sort Ref. Constructors are
// interned, injective and disjoint from each other and from nil.
type Ctor struct {
	Name   string
	Kind   CtorKind
	Fields []*Sort
	hash   uint64
}

var ctors sync.Map // signature to *Ctor

// NewCtor returns the one constructor with this name, kind and fields.
func NewCtor(name string, kind CtorKind, fields ...*Sort) *Ctor {
	if kind == Object && (len(fields) == 0 || fields[0] != I64) || kind == Interior && (len(fields) == 0 || fields[0] != Ref) {
		panic(IllSorted(fmt.Sprintf("constructor %s has fields %v", name, fields)))
	}
	signature := fmt.Sprint(kind, fields, " ", name)
	known, _ := ctors.LoadOrStore(signature, &Ctor{Name: name, Kind: kind, Fields: slices.Clone(fields), hash: hashText(signature)})
	ctor, _ := known.(*Ctor)
	return ctor
}

// Make is the reference that ctor builds from args.
func Make(ctor *Ctor, args ...*Term) *Term {
	need(slices.EqualFunc(args, ctor.Fields, func(arg *Term, field *Sort) bool { return arg.Sort == field }), OpMake, args...)
	return intern(Term{Op: OpMake, Sort: Ref, Ctor: ctor, Args: args})
}

func isConstructed(t *Term) bool { return t.Op == OpMake || t.IsConst() }

// Is holds when ctor made x.
func Is(ctor *Ctor, x *Term) *Term {
	need(x.Sort == Ref, OpIs, x)
	switch {
	case isConstructed(x):
		return Truth(x.Ctor == ctor)
	case choosesAmong(x, isConstructed):
		return onLeaves(x, func(leaf *Term) *Term { return Is(ctor, leaf) })
	}
	return intern(Term{Op: OpIs, Sort: Bool, Ctor: ctor, Args: []*Term{x}})
}

// Get is a field of x if ctor made x, and zero otherwise.
func Get(ctor *Ctor, field int, x *Term) *Term {
	need(x.Sort == Ref && field >= 0 && field < len(ctor.Fields), OpGet, x)
	switch {
	case x.Op == OpMake && x.Ctor == ctor:
		return x.Args[field]
	case isConstructed(x):
		return Zero(ctor.Fields[field])
	case choosesAmong(x, isConstructed):
		return onLeaves(x, func(leaf *Term) *Term { return Get(ctor, field, leaf) })
	}
	return intern(Term{Op: OpGet, Sort: ctor.Fields[field], Ctor: ctor, Index: field, Args: []*Term{x}})
}

// The values of [Origin].
const (
	OriginOld    = 0 // nil, a Box, or an Object that existed before the run
	OriginFresh  = 1 // an Object that the run allocated
	OriginStatic = 2
)

// Origin says, as an I8, where x comes from. An Interior has the origin of what encloses it.
func Origin(x *Term) *Term {
	need(x.Sort == Ref, OpOrigin, x)
	switch {
	case choosesAmong(x, isConstructed):
		return onLeaves(x, Origin)
	case x.Op != OpMake:
		return node(OpOrigin, I8, x)
	case x.Ctor.Kind == Object:
		return Ite(Lt(Zero(I64), x.Args[0]), Int(I8, OriginFresh), Int(I8, OriginOld))
	case x.Ctor.Kind == Interior:
		return Origin(x.Args[0])
	case x.Ctor.Kind == Static:
		return Int(I8, OriginStatic)
	}
	return Int(I8, OriginOld)
}

// IsFresh holds when x is, or is inside, an object that the run allocated.
func IsFresh(x *Term) *Term { return Eq(Origin(x), Int(I8, OriginFresh)) }

// IsOld holds when x is neither fresh nor static.
func IsOld(x *Term) *Term { return Eq(Origin(x), Int(I8, OriginOld)) }

func refEq(x, y *Term) *Term {
	if !isConstructed(x) || !isConstructed(y) {
		return node(OpEq, Bool, x, y)
	}
	if x.Ctor != y.Ctor {
		return False
	}
	fields := make([]*Term, len(x.Args))
	for i := range fields {
		fields[i] = Eq(x.Args[i], y.Args[i])
	}
	return And(fields...)
}

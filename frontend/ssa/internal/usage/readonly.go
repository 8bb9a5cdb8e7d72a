package usage

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// A tracker follows the references into a table, to see that none is written through or gets away.
type tracker struct {
	met     map[tracked]bool
	returns map[*ssa.Function]bool      // those that return a reference
	calls   map[*ssa.Function][]tracked // that are given one
	names   map[types.Object]bool       // the private fields and functions that hold or return one

	written    bool // a reference has been seen to be written through, rather than lost from view
	inspected  bool // a library reads a reference by reflection
	hasMethods bool // one in an interface leads to methods, which that library might call
}

func newTracker() *tracker {
	return &tracker{
		met: map[tracked]bool{}, returns: map[*ssa.Function]bool{}, calls: map[*ssa.Function][]tracked{}, names: map[types.Object]bool{},
	}
}

type tracked struct {
	value     ssa.Value
	mayReturn bool // the caller follows what this function returns
	holder    bool // value is a variable's address or a map, which may change but holds a reference
}

const mostTracked = 2000

// isMutable reports whether a value of t can be used to change a table. Functions
// cannot, since a table's may capture no variable; errors are not meant to.
func isMutable(t types.Type) bool {
	if tuple, ok := t.(*types.Tuple); ok {
		return slices.ContainsFunc(slices.Collect(tuple.Variables()), func(v *types.Var) bool { return isMutable(v.Type()) })
	}
	return describe.Contains(t, func(t types.Type) bool {
		_, isFunc := t.Underlying().(*types.Signature)
		return describe.IsReference(t) && !isFunc && !isErrorInterface(t) && !isImmutable(t)
	})
}

func isErrorInterface(t types.Type) bool { return types.IsInterface(t) && isError(t) }

// WritesThroughReceiver reports whether method is seen to change what its receiver refers to.
func WritesThroughReceiver(method *ssa.Function) bool {
	body, err := load.Body(method)
	t := newTracker()
	return err == nil && !t.readOnly(body.Params[0], true) && t.written
}

// all reports whether ok holds of every use of a value that has not been met before.
func (t *tracker) all(key tracked, ok func(ssa.Instruction) bool) bool {
	if t.met[key] {
		return true
	}
	t.met[key] = true
	return len(t.met) < mostTracked && !slices.ContainsFunc(*key.value.Referrers(), func(user ssa.Instruction) bool { return !ok(user) })
}

func (t *tracker) readOnly(v ssa.Value, mayReturn bool) bool {
	_, iterates := v.(*ssa.Range)
	if isMutable(v.Type()) || iterates {
		return t.all(tracked{v, mayReturn, false}, func(user ssa.Instruction) bool { return t.harmless(user, v, mayReturn) })
	}
	return !isErrorInterface(v.Type()) || t.openedOnlyToRead(v)
}

// openedOnlyToRead reports whether what is asserted from an error, here or through a local, is only read.
// Errors go everywhere, so it is an assumption that no other code changes one.
func (t *tracker) openedOnlyToRead(v ssa.Value) bool {
	return t.all(tracked{value: v}, func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.TypeAssert:
			return t.readOnly(user, false)
		case *ssa.UnOp, *ssa.ChangeInterface:
			return t.openedOnlyToRead(user.(ssa.Value))
		case *ssa.Store:
			local, ok := user.Addr.(*ssa.Alloc)
			return !ok || t.openedOnlyToRead(local)
		}
		return true
	})
}

// harmless reports whether one use of the reference v keeps the table as it is.
func (t *tracker) harmless(user ssa.Instruction, v ssa.Value, mayReturn bool) bool {
	switch user := user.(type) {
	case *ssa.UnOp:
		return user.Op == token.MUL && t.readOnly(user, mayReturn)
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup, *ssa.Slice, *ssa.Range, *ssa.Next,
		*ssa.Extract, *ssa.Phi, *ssa.ChangeType, *ssa.TypeAssert, *ssa.SliceToArrayPointer:
		return t.readOnly(user.(ssa.Value), mayReturn)
	case *ssa.MakeInterface:
		t.hasMethods = t.hasMethods || leadsToMethods(v.Type(), map[types.Type]bool{})
		return t.readOnly(user, mayReturn)
	case *ssa.Convert:
		return describe.Type(user.Type()).Kind == ir.StringType
	case *ssa.BinOp:
		return true
	case *ssa.Return:
		return isError(v.Type()) || t.returned(user.Parent(), mayReturn)
	case *ssa.Store:
		t.written = t.written || user.Addr == v
		return user.Addr != v && t.stored(user, mayReturn)
	case *ssa.MapUpdate:
		made, ok := user.Map.(*ssa.MakeMap)
		t.written = t.written || user.Map == v
		return ok && t.keeps(made, mayReturn)
	case *ssa.Call:
		return t.harmlessCall(user, v, mayReturn)
	}
	return false
}

// stored follows a reference into a variable, if all the code that reads that variable is in view.
func (t *tracker) stored(store *ssa.Store, mayReturn bool) bool {
	if global, ok := variableOf(store.Addr).(*ssa.Global); ok && describe.IsInitializer(store.Parent()) {
		holder := OfGlobal(global.Object().(*types.Var))
		return holder.Frozen && holder.Inits == nil && !holder.Obscure
	}
	local := LocalOf(store.Addr)
	if field, ok := store.Addr.(*ssa.FieldAddr); ok && (local == nil || local.Heap) && isPrivate(fieldOf(field.X, field.Field)) {
		return t.fieldKeeps(fieldOf(field.X, field.Field))
	}
	return local != nil && t.keeps(local, mayReturn)
}

// keeps reports whether whatever is read from holder is only read in turn.
func (t *tracker) keeps(holder ssa.Value, mayReturn bool) bool {
	return t.all(tracked{holder, mayReturn, true}, func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Store:
			return user.Val != holder || t.stored(user, mayReturn)
		case *ssa.MapUpdate:
			return user.Key != holder && user.Value != holder || t.harmless(user, holder, mayReturn)
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return t.keeps(user.(ssa.Value), mayReturn)
		case *ssa.MakeClosure:
			literal := user.Fn.(*ssa.Function)
			return literal.Parent() != nil && t.keeps(literal.FreeVars[slices.Index(user.Bindings, holder)], false)
		}
		return t.harmless(user, holder, mayReturn)
	})
}

func (t *tracker) harmlessCall(call *ssa.Call, v ssa.Value, mayReturn bool) bool {
	args := call.Call.Args
	if builtin, ok := call.Call.Value.(*ssa.Builtin); ok {
		switch builtin.Name() {
		case "len", "cap":
			return true
		case "copy", "append":
			slice, ok := v.Type().Underlying().(*types.Slice)
			return ok && args[0] != v && !isMutable(slice.Elem())
		}
		return false
	}
	callee, ok := call.Call.Value.(*ssa.Function)
	if !ok {
		return false
	}
	if inspects(callee, args, v) {
		t.inspected = true
		return true
	}
	if readsOnly(callee, args, v) {
		return true
	}
	body, err := bodyOrContract(callee, call.Parent())
	if err != nil { // the translator knows these by name
		return describe.PackageOf(callee) == load.Runtime() || describe.Qualified(callee) == "maps.Clone" && !isMutable(describe.Elem(v.Type()))
	}
	for i, arg := range args {
		if arg == v && !t.readOnly(body.Params[i], true) {
			return false
		}
	}
	t.calls[body] = append(t.calls[body], tracked{value: call, mayReturn: mayReturn})
	return !t.returns[body] || t.readOnly(call, mayReturn)
}

// returned follows the results of the calls of function, now that it is known to return a reference.
// If its caller did not give it that reference, that is every call.
func (t *tracker) returned(function *ssa.Function, fromCaller bool) bool {
	if !fromCaller {
		return t.callersOnlyRead(function)
	}
	t.returns[function] = true
	return !slices.ContainsFunc(t.calls[function], func(call tracked) bool { return !t.readOnly(call.value, call.mayReturn) })
}

package usage

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

// SetOnlyWhenNew reports whether a field of the struct type owner is set when one is made, and by no other code.
// A field that nothing here sets at all is there for code that is out of sight.
//
// Only a struct that holds a lock qualifies. Any other may be overwritten whole, in a statement that names neither it nor the field.
func SetOnlyWhenNew(owner *types.TypeName, name string) bool {
	fields, _ := owner.Type().Underlying().(*types.Struct)
	if fields == nil {
		return false
	}
	all := slices.Collect(fields.Fields())
	at := slices.IndexFunc(all, func(field *types.Var) bool { return field.Name() == name })
	if at < 0 || !isPrivate(all[at]) || !slices.ContainsFunc(all, isLock) {
		return false
	}
	set := false
	keepsField := func(instruction ssa.Instruction) bool {
		address, ok := instruction.(*ssa.FieldAddr)
		if !ok {
			return true
		}
		if field := fieldOf(address.X, address.Field); field != nil && field.Origin() != all[at] && !sameFields(describe.Elem(address.X.Type()), fields) ||
			field != nil && field.Name() != name {
			return true
		}
		return !slices.ContainsFunc(*address.Referrers(), func(user ssa.Instruction) bool {
			store, stores := user.(*ssa.Store)
			constructs := stores && store.Addr == address && isUnderConstruction(address.X)
			set = set || constructs
			return !constructs && !isLoad(user)
		})
	}
	keepsWhole := func(instruction ssa.Instruction) bool {
		store, ok := instruction.(*ssa.Store)
		return !ok || !describe.Contains(store.Val.Type(), func(t types.Type) bool { return sameFields(t, fields) }) || isUnderConstruction(store.Addr)
	}
	return everyUse(all[at], keepsField) && everyUse(owner, keepsWhole) && set
}

func isLock(field *types.Var) bool {
	return describe.IsNamed(field.Type(), "sync", "Mutex") || describe.IsNamed(field.Type(), "sync", "RWMutex")
}

func isLoad(instruction ssa.Instruction) bool {
	load, ok := instruction.(*ssa.UnOp)
	return ok && load.Op == token.MUL
}

// sameFields reports whether t is a struct that a conversion or type arguments might make of fields.
func sameFields(t types.Type, fields *types.Struct) bool {
	other, ok := t.Underlying().(*types.Struct)
	return ok && slices.EqualFunc(slices.Collect(other.Fields()), slices.Collect(fields.Fields()), func(a, b *types.Var) bool { return a.Name() == b.Name() })
}

// isUnderConstruction reports whether pointer is to a struct that its own function has made, and that function neither locks nor starts a goroutine.
func isUnderConstruction(pointer ssa.Value) bool {
	if pointer.Parent() == nil || synchronises(pointer.Parent()) {
		return false
	}
	if _, isNew := pointer.(*ssa.Alloc); isNew {
		return true
	}
	load, ok := pointer.(*ssa.UnOp)
	if !ok {
		return false
	}
	local, ok := load.X.(*ssa.Alloc)
	return ok && !slices.ContainsFunc(*local.Referrers(), func(user ssa.Instruction) bool {
		if store, stores := user.(*ssa.Store); stores && store.Addr == local {
			_, isNew := store.Val.(*ssa.Alloc)
			return !isNew
		}
		return !isLoad(user)
	})
}

func synchronises(function *ssa.Function) bool {
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			switch in := instruction.(type) {
			case *ssa.Go, *ssa.Send, *ssa.Select:
				return true
			case *ssa.Call:
				if callee := in.Call.StaticCallee(); callee != nil && callee.Name() == "Lock" {
					return true
				}
			}
		}
	}
	return false
}

// VariableKind is the same for two addresses that plainly may be those of one variable.
func VariableKind(address ssa.Value) string {
	kind := describe.TypeID(address.Type())
	switch in := address.(type) {
	case *ssa.FieldAddr:
		return fmt.Sprint(describe.TypeID(in.X.Type()), in.Field)
	case *ssa.IndexAddr:
		return "element " + kind
	case *ssa.Global:
		return in.String()
	}
	return kind
}

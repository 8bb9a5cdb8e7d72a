package usage

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

var printer = regexp.MustCompile(`^(fmt|log|log\.Logger)\.(Sprint|Fprint|Print|Append|Error|Fatal|Panic)(f|ln)?$`)

// ForwardsOperands reports whether all that function does with its variadic parameter is to
// count it, and to hand it on whole to a function of fmt or log, or to another such helper.
func ForwardsOperands(function *ssa.Function) bool {
	const deepest = 3
	return forwards(function, deepest)
}

func forwards(function *ssa.Function, depth int) bool {
	if printer.MatchString(describe.Qualified(function)) {
		return true
	}
	params := function.Signature.Params()
	if depth == 0 || !function.Signature.Variadic() || !types.IsInterface(describe.Elem(params.At(params.Len()-1).Type())) {
		return false
	}
	body, err := load.Body(function)
	if err != nil {
		return false
	}
	list := body.Params[len(body.Params)-1]
	return !slices.ContainsFunc(usesOf(list), func(user ssa.Instruction) bool {
		call, ok := user.(*ssa.Call)
		if !ok || builtinName(call) == "len" {
			return !ok
		}
		callee, args := call.Call.StaticCallee(), call.Call.Args
		return callee == nil || slices.IndexFunc(args, func(arg ssa.Value) bool { return originOf(arg) == list }) != len(args)-1 || !forwards(callee, depth-1)
	})
}

// usesOf lists the instructions that use v, itself or through variables that are set once.
func usesOf(v ssa.Value) (users []ssa.Instruction) {
	for _, user := range *v.Referrers() {
		store, ok := user.(*ssa.Store)
		if !ok || store.Val != v || !SetOnce(store.Addr) || !isLocal(store.Addr) {
			users = append(users, user)
			continue
		}
		for _, reader := range *store.Addr.Referrers() {
			if read, ok := reader.(*ssa.UnOp); ok {
				users = append(users, usesOf(read)...)
			} else if reader != store {
				users = append(users, reader)
			}
		}
	}
	return users
}

func isLocal(address ssa.Value) bool {
	_, ok := address.(*ssa.Alloc)
	return ok
}

// originOf sees through variables that are set once.
func originOf(v ssa.Value) ssa.Value {
	if read, ok := v.(*ssa.UnOp); ok && read.Op == token.MUL && isLocal(read.X) && SetOnce(read.X) {
		return originOf(storedIn(read.X)[0])
	}
	return v
}

// storedIn lists the values that are stored straight at address.
func storedIn(address ssa.Value) (values []ssa.Value) {
	for _, user := range *address.Referrers() {
		if store, ok := user.(*ssa.Store); ok && store.Addr == address {
			values = append(values, store.Val)
		}
	}
	return values
}

// builtinName is that of the built-in function that v is a call of, or "".
func builtinName(v ssa.Value) string {
	if call, ok := v.(*ssa.Call); ok {
		if builtin, ok := call.Call.Value.(*ssa.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

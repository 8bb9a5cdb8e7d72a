package usage

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// isImmutable reports whether t is a library type that has no operation to change what it refers to.
func isImmutable(t types.Type) bool {
	return !load.FirstEdition && describe.IsNamed(t, "reflect", "Type")
}

// readsOnly reports whether function is known to keep nothing of v, which is among args, and to leave it alone.
func readsOnly(function *ssa.Function, args []ssa.Value, v ssa.Value) bool {
	name := describe.Qualified(function)
	onRegexp := strings.HasPrefix(name, "regexp.Regexp.") && !slices.Contains(args[1:], v) && !slices.Contains([]string{"Longest", "UnmarshalText"}, function.Name())
	return !load.FirstEdition && (onRegexp || library.Lookup(name).Effect == library.Native)
}

// bodyOrContract returns the code that says what callee does with its arguments. A contract says so more plainly than the source.
func bodyOrContract(callee, caller *ssa.Function) (*ssa.Function, error) {
	if d := describe.Decl(callee); d != nil && callee.Parent() == nil {
		if contract := d.Contract(); contract != nil && !contract.Generic() && describe.Decl(caller) != contract {
			return contract.Build()
		}
	}
	return load.Body(callee)
}

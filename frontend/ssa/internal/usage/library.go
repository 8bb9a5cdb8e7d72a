package usage

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// isImmutable reports whether t is a library type that has no operation to change what it refers to.
func isImmutable(t types.Type) bool {
	return !load.FirstEdition && describe.IsNamed(t, "reflect", "Type")
}

// readsOnly reports whether function is known to keep nothing of its arguments, and to leave them alone.
func readsOnly(function *ssa.Function) bool {
	return !load.FirstEdition && library.Lookup(describe.Qualified(function)).Effect == library.Native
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

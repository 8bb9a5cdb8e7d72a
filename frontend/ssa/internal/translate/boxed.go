package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// boxedBy lists the types that the code of d puts into interfaces, or gives to generic code.
func boxedBy(d *load.Decl) (boxed []*load.Decl, err error) {
	code, err := d.Code()
	if code == nil || err != nil {
		return nil, err
	}
	add := func(list ...types.Type) {
		for _, t := range list {
			boxed = append(boxed, describe.Declarations(t)...)
		}
	}
	for pending := []*ssa.Function{code}; len(pending) > 0; pending = pending[1:] {
		pending = append(pending, pending[0].AnonFuncs...)
		for _, named := range namedFunctions(pending[0]) {
			add(named.TypeArgs()...)
			add(wrappedTypes(named)...)
		}
		for _, block := range pending[0].Blocks {
			for _, instruction := range block.Instrs {
				if box, ok := instruction.(*ssa.MakeInterface); ok {
					add(box.X.Type())
				}
			}
		}
	}
	return boxed, nil
}

// wrappedTypes gives all that a wrapper takes, since the method behind it may be generic. Other functions have none.
func wrappedTypes(function *ssa.Function) []types.Type {
	if describe.Decl(function) != nil {
		return nil
	}
	receivers := typesOf(describe.Params(function.Signature))
	for _, free := range function.FreeVars {
		receivers = append(receivers, free.Type())
	}
	return receivers
}
